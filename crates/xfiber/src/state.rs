//! The states of the machine, `k || s`, and their notation.

use std::fmt;

use plkit_fiber::extension::Callable;
use plkit_fiber::{CoreForm, Operation, Primitive, Type, Value, Written};
use plkit_semantics::{self as semantics, Formula, LabelKind, Notation, RuntimeValue, Sort};
use plkit_syntax::{Level, Print, Tree};
use plkit_values::{Env, Int, Name, Shared};

use crate::Function;
use crate::value::WithContinuations;

/// An expression of the language whose functions are `F`.
pub(crate) type Core<F> = plkit_fiber::Core<<F as Callable>::Core>;

/// `k || s`: the work that is left, and the values that it will use. Both stacks are shared, so
/// capturing a continuation copies nothing. `F` is the functions of the language.
#[derive(Clone)]
pub struct Continuation<F: WithContinuations = Function>(
    pub(crate) semantics::Continuation<Task<F>>,
);

/// An item of `k`. Where the appendix has no expression, one here is only for error messages.
#[derive(Clone)]
pub(crate) enum Task<F: WithContinuations> {
    /// `σ, H ⊢ e`
    Eval(Context<F>),
    /// `(+)`, `(×)`, `(÷)`, `(mod)`, `(=)` and `(<)`
    Op(Operation<F::Core>),
    /// `(σ, H, e, e)`, after the condition
    Branch(Context<F>, [Core<F>; 3], Written),
    /// `((i))`
    Tuple(usize),
    /// `(.i)`
    Proj(Core<F>, Int, Written),
    /// `(Cons)`
    Cons(Core<F>),
    /// `(isEmpty)`
    IsEmpty(Core<F>, Written),
    /// `(head)`
    Head(Core<F>),
    /// `(tail)`
    Tail(Core<F>),
    /// `(x, σ, H, e)`
    Bind(Name, Context<F>, Core<F>),
    /// `(@i)`, with the context of the call, whose `H` the body gets
    Call(usize, Context<F>, Core<F>),
    /// `([τ])`
    Test(Type),
    /// `(H)`
    Throw(Option<Shared<Handler<F>>>),
    /// `(↔)`
    Swap,
    /// The task of a form that an extension has added, after so many operands
    Extension(usize, Context<F>),
}

/// `σ, H`
#[derive(Clone)]
pub(crate) struct Context<F: WithContinuations> {
    pub(crate) env: Env<Value<F>>,
    pub(crate) handler: Option<Shared<Handler<F>>>,
}

/// `⟨e, σ, k || s, H⟩`
pub(crate) struct Handler<F: WithContinuations> {
    pub(crate) expr: Core<F>,
    pub(crate) context: Context<F>,
    pub(crate) continuation: semantics::Continuation<Task<F>>,
}

impl<F: WithContinuations> Task<F> {
    /// The name of the step that does this task.
    pub(crate) fn rule(&self, expr: &Core<F>) -> &'static str {
        match self {
            Self::Eval(_) | Self::Extension(..) => expr.label(),
            Self::Op(operation) => match operation.primitive {
                Primitive::Add => "(+)",
                Primitive::Mul => "(×)",
                Primitive::Div => "(÷)",
                Primitive::Mod => "(mod)",
                Primitive::Eq => "(=)",
                Primitive::Lt => "(<)",
            },
            Self::Branch(..) => "(branch)",
            Self::Tuple(..) => "(tuple)",
            Self::Proj(..) => "(.i)",
            Self::Cons(..) => "(Cons)",
            Self::IsEmpty(..) => "(isEmpty)",
            Self::Head(..) => "(head)",
            Self::Tail(..) => "(tail)",
            Self::Bind(..) => "(bind)",
            Self::Call(..) => "(@)",
            Self::Test(..) => "(test)",
            Self::Throw(..) => "(H)",
            Self::Swap => "(↔)",
        }
    }
}

impl<F: WithContinuations> semantics::Task for Task<F> {
    type Form = CoreForm<F::Core>;
    type Value = Value<F>;

    fn environment(&self) -> Option<&Env<Value<F>>> {
        if let Self::Eval(context) = self { Some(&context.env) } else { None }
    }

    fn depict(&self, expr: &Core<F>, notation: &mut Notation) -> Formula {
        let word = |text: String| Formula::code(text);
        match self {
            Self::Eval(context) => {
                Formula::row([context.depict(notation), " ⊢ ".into(), code::<F>(expr, notation)])
            }
            Self::Branch(context, [_, yes, no], _) => {
                tuple(["(", ")"], [context.depict(notation), notation.term(yes), notation.term(no)])
            }
            Self::Tuple(length) => word(format!("(({length}))")),
            Self::Proj(_, index, _) => word(format!("(.{index:#})")),
            Self::Bind(name, context, body) => tuple(
                ["(", ")"],
                [Formula::code(name), context.depict(notation), notation.term(body)],
            ),
            // The appendix leaves the context out, but two states that differ in it go on differently.
            Self::Call(count, context, _) => Formula::row([
                word(format!("(@{count})")),
                Formula::phrase(Sort::Unwritten, [context.depict(notation)]),
            ]),
            Self::Test(ty) => word(format!("([{}])", ty.name())),
            Self::Throw(handler) => tuple(["(", ")"], [handler_name(handler, notation)]),
            Self::Extension(_, context) => Formula::row([
                word(format!("({})", expr.label())),
                Formula::phrase(Sort::Unwritten, [context.depict(notation), notation.term(expr)]),
            ]),
            _ => Formula::code(self.rule(expr)),
        }
    }
}

impl<F: WithContinuations> Context<F> {
    pub(crate) fn with_env(&self, env: Env<Value<F>>) -> Self {
        Self { env, handler: self.handler.clone() }
    }

    fn depict(&self, notation: &mut Notation) -> Formula {
        Formula::row([
            notation.environment(&self.env),
            ", ".into(),
            handler_name(&self.handler, notation),
        ])
    }
}

fn handler_name<F: WithContinuations>(
    handler: &Option<Shared<Handler<F>>>,
    notation: &mut Notation,
) -> Formula {
    let Some(handler) = handler else { return "·".into() };
    notation.shared((handler.id(), handler.clone()), |notation| {
        let Handler { expr, context, continuation } = &**handler;
        let parts = [
            notation.term(expr),
            notation.environment(&context.env),
            continuation.depict_stacks(notation),
            handler_name(&context.handler, notation),
        ];
        notation.object(LabelKind::Handler.stem(), tuple(["⟨", "⟩"], parts))
    })
}

fn tuple<const N: usize>([open, close]: [&'static str; 2], parts: [Formula; N]) -> Formula {
    let separated = parts.into_iter().flat_map(|part| [", ".into(), part]).skip(1);
    Formula::row([open.into()].into_iter().chain(separated).chain([close.into()]))
}

/// An expression, in brackets if the `::` after it could be read as part of it.
fn code<F: Callable>(expr: &Core<F>, notation: &mut Notation) -> Formula {
    let is_open = expr.level() <= Level::Open || matches!(expr.form(), CoreForm::Cons(..));
    Formula::phrase(if is_open { Sort::Bracketed } else { Sort::Row }, [notation.term(expr)])
}

impl<F: WithContinuations> RuntimeValue for Continuation<F> {
    fn sort(&self) -> &'static str {
        self.0.sort()
    }

    fn depict(&self, notation: &mut Notation) -> Formula {
        self.0.depict(notation)
    }
}

/// Two continuations are equal if they share their stacks.
impl<F: WithContinuations> PartialEq for Continuation<F> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<F: WithContinuations> Eq for Continuation<F> {}

impl<F: WithContinuations> fmt::Display for Continuation<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl<F: WithContinuations> fmt::Debug for Continuation<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
