//! The states of the machine, `k || s`, and their notation.

use std::fmt;

use plkit_fiber::{Operation, Primitive, Type, Written};
use plkit_semantics::{Formula, LabelKind, Notation, RuntimeValue, Sort};
use plkit_syntax::{Level, Print, Tree};
use plkit_values::{Env, Int, Name, Shared, Stack};

use crate::{Core, CoreControl, CoreForm, Value};

/// `k || s`: the work that is left, and the values that it will use. Both stacks are shared, so
/// capturing a continuation copies nothing.
#[derive(Clone)]
pub struct Continuation {
    /// Each with the expression that it is for.
    pub(crate) tasks: Stack<(Task, Core)>,
    pub(crate) values: Stack<Value>,
}

/// An item of `k`. Where the appendix has no expression, one here is only for error messages.
#[derive(Clone)]
pub(crate) enum Task {
    /// `σ, H ⊢ e`
    Eval(Context),
    /// `(+)`, `(×)`, `(÷)`, `(mod)`, `(=)` and `(<)`
    Op(Operation<CoreControl>),
    /// `(σ, H, e, e)`, after the condition
    Branch(Context, [Core; 3], Written),
    /// `((i))`
    Tuple(usize),
    /// `(.i)`
    Proj(Core, Int, Written),
    /// `(Cons)`
    Cons(Core),
    /// `(isEmpty)`
    IsEmpty(Core, Written),
    /// `(head)`
    Head(Core),
    /// `(tail)`
    Tail(Core),
    /// `(x, σ, H, e)`
    Bind(Name, Context, Core),
    /// `(@i)`, with the context of the call, whose `H` the body gets
    Call(usize, Context, Core),
    /// `([τ])`
    Test(Type),
    /// `(H)`
    Throw(Option<Shared<Handler>>),
    /// `(↔)`
    Swap,
}

/// `σ, H`
#[derive(Clone)]
pub(crate) struct Context {
    pub(crate) env: Env<Value>,
    pub(crate) handler: Option<Shared<Handler>>,
}

/// `⟨e, σ, k || s, H⟩`
pub(crate) struct Handler {
    pub(crate) expr: Core,
    pub(crate) context: Context,
    pub(crate) continuation: Continuation,
}

impl Continuation {
    /// A name such as κ₁, for a continuation that is a value.
    pub(crate) fn name(&self, notation: &mut Notation) -> Formula {
        let state = self.depict(notation);
        notation
            .object(LabelKind::Continuation.stem(), Formula::row(["⟨".into(), state, "⟩".into()]))
    }

    pub(crate) fn depict(&self, notation: &mut Notation) -> Formula {
        let tasks = stack(&self.tasks, (Sort::Tasks, "□"), notation, |(task, expr), notation| {
            task.depict(expr, notation)
        });
        let values = stack(&self.values, (Sort::Values, "■"), notation, Value::depict);
        Formula::row([tasks, " || ".into(), values])
    }

    fn id(&self) -> (usize, usize) {
        (self.tasks.id(), self.values.id())
    }
}

impl Task {
    /// The name of the step that does this task.
    pub(crate) fn rule(&self, expr: &Core) -> &'static str {
        match self {
            Self::Eval(_) => expr.label(),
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

    fn depict(&self, expr: &Core, notation: &mut Notation) -> Formula {
        let word = |text: String| Formula::code(text);
        match self {
            Self::Eval(context) => {
                Formula::row([context.depict(notation), " ⊢ ".into(), code(expr, notation)])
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
            _ => Formula::code(self.rule(expr)),
        }
    }
}

impl Context {
    pub(crate) fn with_env(&self, env: Env<Value>) -> Self {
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

fn stack<T: Clone>(
    items: &Stack<T>,
    (sort, end): (Sort, &'static str),
    notation: &mut Notation,
    depict: fn(&T, &mut Notation) -> Formula,
) -> Formula {
    notation.stack(items, Formula::phrase(sort, [end.into()]), |top, below, notation| {
        Formula::phrase(sort, [depict(top, notation), " :: ".into(), below])
    })
}

fn handler_name(handler: &Option<Shared<Handler>>, notation: &mut Notation) -> Formula {
    let Some(handler) = handler else { return "·".into() };
    notation.shared((handler.id(), handler.clone()), |notation| {
        let Handler { expr, context, continuation } = &**handler;
        let parts = [
            notation.term(expr),
            notation.environment(&context.env),
            continuation.depict(notation),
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
fn code(expr: &Core, notation: &mut Notation) -> Formula {
    let is_open = expr.level() <= Level::Open || matches!(expr.form(), CoreForm::Cons(..));
    Formula::phrase(if is_open { Sort::Bracketed } else { Sort::Row }, [notation.term(expr)])
}

/// Two continuations are equal if they share their stacks.
impl PartialEq for Continuation {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Continuation {}

impl fmt::Debug for Continuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Continuation({} tasks, {} values)", self.tasks.len(), self.values.len())
    }
}
