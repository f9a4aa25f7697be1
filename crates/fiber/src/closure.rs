use std::{convert::Infallible, fmt};

use plkit_diagnostics::{Result, Span, pad};
use plkit_semantics::{Notation, RuntimeValue};
use plkit_syntax::{Print, Tree};
use plkit_values::{Env, Group, Name, Scoping};

use crate::primitives::check_arity;
use crate::{Core, CoreForm, Lambda, Value};

/// A function of FIBER, where every function is a closure. It prints as `<function>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function(pub Closure);

/// `⟨λx₁ … xᵢ.e, σ⟩`, for the extension `X` whose functions are `F`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closure<X: 'static = Infallible, F: Clone + 'static = Function> {
    /// The parameters and the body.
    pub lambda: Lambda<CoreForm<X>>,
    /// The environment of the place where the function was written.
    pub env: Env<Value<F>>,
}

/// The functions of FIBER or of an extension, some or all of which are closures.
pub trait Callable: RuntimeValue + From<Closure<Self::Core, Self>> {
    /// The forms that the extension adds to the core tree.
    type Core: 'static;

    /// The closure, if the function is one.
    fn as_closure(&self) -> Option<&Closure<Self::Core, Self>>;
}

/// `σ′ = σ[x₁ ↦ v₁, …]`, where each `vₖ` is a closure over `σ′` itself.
#[inline(never)]
pub fn define<F: Callable>(
    functions: &[(Name, Lambda<CoreForm<F::Core>>)],
    env: &Env<Value<F>>,
) -> Env<Value<F>> {
    let open = |(name, lambda): &(Name, _)| (name.clone(), Value::closure(lambda, &Env::new()));
    let close = |member: &Value<F>, env: &Env<Value<F>>| match member {
        Value::Function(function) if let Some(open) = function.as_closure() => {
            Value::closure(&open.lambda, env)
        }
        other => other.clone(),
    };
    env.bind_group(&Group::recursive(functions.iter().map(open), close))
}

impl<F: Callable> Value<F> {
    /// The closure of `lambda` over `env`.
    pub fn closure(lambda: &Lambda<CoreForm<F::Core>>, env: &Env<Self>) -> Self {
        Self::Function(F::from(Closure { lambda: lambda.clone(), env: env.clone() }).into())
    }
}

impl<X: Tree<CoreForm<X>>, F: RuntimeValue> Closure<X, F> {
    /// The environment of the body, when `callee` calls it from `caller` with `arguments`.
    #[inline(never)]
    pub fn enter(
        &self,
        callee: &Core<X>,
        arguments: Vec<Value<F>>,
        caller: &Env<Value<F>>,
        scoping: &impl Scoping,
    ) -> Result<Env<Value<F>>> {
        check_arity(callee, self.lambda.params.len(), arguments.len())?;
        let bindings = self.lambda.params.iter().zip(arguments);
        let scope = scoping.body_env(&self.env, caller);
        Ok(bindings.fold(scope, |scope, (param, argument)| scope.bind(param, argument)))
    }
}

impl<X, F: Clone> fmt::Display for Closure<X, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, "<function>")
    }
}

impl<X: Print + Clone, F: RuntimeValue> RuntimeValue for Closure<X, F> {
    fn sort(&self) -> &'static str {
        "a function"
    }

    fn describe(&self, notation: &mut Notation) -> String {
        notation.closure(&self.lambda.params.join(" "), &self.lambda.body, &self.env)
    }

    fn origin(&self) -> Option<Span> {
        Some(self.lambda.body.span())
    }
}

impl From<Closure> for Function {
    fn from(closure: Closure) -> Self {
        Self(closure)
    }
}

impl Callable for Function {
    type Core = Infallible;

    fn as_closure(&self) -> Option<&Closure> {
        Some(&self.0)
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl RuntimeValue for Function {
    fn sort(&self) -> &'static str {
        self.0.sort()
    }

    fn describe(&self, notation: &mut Notation) -> String {
        self.0.describe(notation)
    }

    fn origin(&self) -> Option<Span> {
        self.0.origin()
    }
}
