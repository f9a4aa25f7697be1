use std::{convert::Infallible, fmt};

use plkit_diagnostics::{Result, Span, pad};
use plkit_semantics::{Formula, Notation, Run, RuntimeValue, Step};
use plkit_syntax::{Print, Tree};
use plkit_values::{Env, Group, Name, Scoping, recurse};

use crate::primitives::check_arity;
use crate::{Core, CoreForm, Lambda, Type, Value};

/// A function of FIBER, where every function is a closure. It prints as `<function>`.
///
/// An extension that adds the core forms `X`, but no values, has `Function<X>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function<X: Clone + 'static = Infallible>(pub Closure<X, Self>);

/// `⟨λx₁ … xᵢ.e, σ⟩`, for the extension `X` whose functions are `F`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closure<X: 'static = Infallible, F: Clone + 'static = Function> {
    /// The parameters and the body.
    pub lambda: Lambda<CoreForm<X>>,
    /// The environment of the place where the function was written.
    pub env: Env<Value<F>>,
}

/// What stands in [`Value::Function`]: closures, and any values that an extension adds.
pub trait Callable: RuntimeValue + From<Closure<Self::Core, Self>> {
    /// The forms that the extension adds to the core tree.
    type Core: Tree<CoreForm<Self::Core>>;

    /// The closure, if this is one.
    fn as_closure(&self) -> Option<&Closure<Self::Core, Self>>;

    /// Whether `isInstanceOf[Function]` is true of it.
    fn is_function(&self) -> bool {
        self.as_closure().is_some()
    }
}

/// What the closure of a host's function carries in the place of bindings.
pub(crate) type Host<F> = Box<dyn Fn(&[Value<F>], &mut Run) -> Result<Value<F>>>;

/// `σ′ = σ[x₁ ↦ v₁, …]`, where each `vₖ` is a closure over `σ′` itself.
#[inline(never)]
pub fn define<F: Callable>(
    functions: &[(Name, Lambda<CoreForm<F::Core>>)],
    env: &Env<Value<F>>,
) -> Env<Value<F>> {
    // The group keeps each function without an environment, and `close` adds σ′ at each lookup. So no
    // value points back at its own environment, and reference counting can free them all.
    let open = |(name, lambda): &(Name, _)| (name.clone(), Value::closure(lambda, &Env::new()));
    let close = |member: &Value<F>, env: &Env<Value<F>>| {
        member.as_closure().map_or_else(|| member.clone(), |open| Value::closure(&open.lambda, env))
    };
    env.bind_group(&Group::recursive(functions.iter().map(open), close))
}

impl<F: Callable> Value<F> {
    /// The closure of `lambda` over `env`.
    #[inline(never)]
    pub fn closure(lambda: &Lambda<CoreForm<F::Core>>, env: &Env<Self>) -> Self {
        Self::Function(F::from(Closure { lambda: lambda.clone(), env: env.clone() }).into())
    }

    /// The closure, if the value is one.
    pub fn as_closure(&self) -> Option<&Closure<F::Core, F>> {
        if let Self::Function(function) = self { function.as_closure() } else { None }
    }

    /// What `isInstanceOf` says of the value.
    pub fn has_type(&self, ty: Type) -> bool {
        self.type_of() == ty && !matches!(self, Self::Function(other) if !other.is_function())
    }
}

impl<X: Tree<CoreForm<X>>, F: RuntimeValue> Closure<X, F> {
    /// How a call concludes: with the body, or with the result of a host's function.
    ///
    /// # Errors
    ///
    /// `wrong number of arguments`, or the error of a function of the host.
    #[inline(never)]
    pub fn apply(
        &self,
        callee: &Core<X>,
        arguments: Vec<Value<F>>,
        caller: &Env<Value<F>>,
        scoping: &impl Scoping,
        run: &mut Run,
    ) -> Result<Step<CoreForm<X>, Value<F>>> {
        run.count_call();
        let Some(host) = self.env.payload::<Host<F>>() else {
            let body_env = self.enter(callee, arguments, caller, scoping)?;
            return Ok(Step::Tail(self.lambda.body.clone(), body_env));
        };
        check_arity(callee, self.lambda.params.len(), arguments.len())?;
        let result = recurse(|| host(&arguments, run));
        let result = result
            .map_err(|error| error.moved_to(callee.span(), "in this function of the host"))?;
        // The host may have taken any time.
        run.advance(0, callee.span()).map(|()| Step::Value(result))
    }

    /// The environment of the body, when `callee` calls it from `caller` with `arguments`.
    ///
    /// # Errors
    ///
    /// `wrong number of arguments`.
    pub fn enter(
        &self,
        callee: &Core<X>,
        arguments: Vec<Value<F>>,
        caller: &Env<Value<F>>,
        scoping: &impl Scoping,
    ) -> Result<Env<Value<F>>> {
        check_arity(callee, self.lambda.params.len(), arguments.len())?;
        // Static scoping chooses the closure's environment here, and dynamic scoping the caller's.
        let mut env = scoping.body_env(&self.env, caller);
        for (param, argument) in self.lambda.params.iter().zip(arguments) {
            env = env.bind(param, argument);
        }
        Ok(env)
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

    fn depict(&self, notation: &mut Notation) -> Formula {
        let name = notation.function(&self.lambda.params, &self.lambda.body, &self.env);
        // A function of the host may do anything, and another thing each time.
        if self.env.payload::<Host<F>>().is_some() { name.inexact() } else { name }
    }

    fn describe(&self, notation: &mut Notation) -> String {
        notation.show(&|notation| self.depict(notation))
    }

    fn origin(&self) -> Option<Span> {
        self.env.payload::<Host<F>>().is_none().then(|| self.lambda.body.span())
    }
}

impl<X: Clone> From<Closure<X, Self>> for Function<X> {
    fn from(closure: Closure<X, Self>) -> Self {
        Self(closure)
    }
}

impl<X: Tree<CoreForm<X>>> Callable for Function<X> {
    type Core = X;

    fn as_closure(&self) -> Option<&Closure<X, Self>> {
        Some(&self.0)
    }
}

impl<X: Clone> fmt::Display for Function<X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<X: Print + Clone> RuntimeValue for Function<X> {
    fn sort(&self) -> &'static str {
        self.0.sort()
    }

    fn depict(&self, notation: &mut Notation) -> Formula {
        self.0.depict(notation)
    }

    fn describe(&self, notation: &mut Notation) -> String {
        notation.show(&|notation| self.depict(notation))
    }

    fn origin(&self) -> Option<Span> {
        self.0.origin()
    }
}
