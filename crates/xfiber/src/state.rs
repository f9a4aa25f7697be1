//! The states of the machine, `k || s`, and their notation.

use std::fmt;

use plkit_fiber::{Operation, Primitive, Type, Written};
use plkit_semantics::{Notation, RuntimeValue};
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
    pub(crate) fn name(&self, notation: &mut Notation) -> String {
        let state = self.clone();
        notation
            .name_object('κ', self.id(), move |notation| format!("⟨{}⟩", state.describe(notation)))
    }

    pub(crate) fn describe(&self, notation: &mut Notation) -> String {
        let Self { tasks, values } = self;
        let tasks = notation
            .items(tasks.iter(), tasks.len(), " :: ", |it, (task, expr)| task.describe(expr, it));
        let values =
            notation.items(values.iter(), values.len(), " :: ", |it, value| value.describe(it));
        let link = |items: &str| if items.is_empty() { "" } else { " :: " };
        format!("{tasks}{}□ || {values}{}■", link(&tasks), link(&values))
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

    fn describe(&self, expr: &Core, notation: &mut Notation) -> String {
        match self {
            Self::Eval(context) => format!("{} ⊢ {}", context.describe(notation), code(expr)),
            Self::Branch(context, [_, yes, no], _) => {
                format!("({}, {}, {})", context.describe(notation), code(yes), code(no))
            }
            Self::Tuple(length) => format!("(({length}))"),
            Self::Proj(_, index, _) => format!("(.{})", Notation::code(index)),
            Self::Bind(name, context, body) => {
                format!(
                    "({}, {}, {})",
                    Notation::code(name),
                    context.describe(notation),
                    code(body)
                )
            }
            Self::Call(count, ..) => format!("(@{count})"),
            Self::Test(ty) => format!("([{}])", ty.name()),
            Self::Throw(handler) => format!("({})", handler_name(handler, notation)),
            _ => self.rule(expr).into(),
        }
    }
}

impl Context {
    pub(crate) fn with_env(&self, env: Env<Value>) -> Self {
        Self { env, handler: self.handler.clone() }
    }

    fn describe(&self, notation: &mut Notation) -> String {
        format!("{}, {}", notation.env(&self.env), handler_name(&self.handler, notation))
    }
}

fn handler_name(handler: &Option<Shared<Handler>>, notation: &mut Notation) -> String {
    let Some(handler) = handler.clone() else { return "·".into() };
    notation.name_object('H', (handler.id(), 0), move |notation| {
        let Handler { expr, context, continuation } = &*handler;
        let (env, state) = (notation.env(&context.env), continuation.describe(notation));
        format!("⟨{}, {env}, {state}, {}⟩", code(expr), handler_name(&context.handler, notation))
    })
}

/// An expression, in brackets if the `::` after it could be read as part of it.
fn code(expr: &Core) -> String {
    let open = expr.level() <= Level::Open || matches!(expr.form(), CoreForm::Cons(..));
    if open { format!("({})", Notation::code(expr)) } else { Notation::code(expr) }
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
