//! One tree for the four eager languages.

use plkit_values::{Shared, recurse};

use super::value::Value;
use crate::mistakes::place::{Form, Site};
use plkit_bfae as bfae;
use plkit_fiber::{BinaryOp, ListOp, Type, UnaryOp};
use plkit_values::{Int, Name};
use plkit_xfiber as xfiber;

pub(super) type Term = Shared<Parts>;

pub(super) struct Parts {
    pub(super) form: Form,
    /// The name that it uses, or those that it binds.
    pub(super) names: Vec<Name>,
    /// Those of a group of `def`s are its functions, and then its body.
    pub(super) children: Vec<Term>,
    pub(super) detail: Detail,
}

pub(super) enum Detail {
    None,
    Literal(Value),
    Index(Int),
    Type(Type),
}

impl Parts {
    pub(super) fn site(&self, index: usize) -> Site {
        self.form.part(index, self.children.len())
    }
}

fn term(form: Form, names: &[Name], children: Vec<Term>, detail: Detail) -> Term {
    Shared::new(Parts { form, names: names.into(), children, detail })
}

/// An expression of BFAE, and so of FVAE.
pub(super) fn of_bfae(expr: &bfae::Expr) -> Term {
    use bfae::{Effect, Form as Written};
    let children = expr.children().iter().map(|child| recurse(|| of_bfae(child))).collect();
    let (form, name) = match expr.form() {
        Written::Num(number) => {
            return term(Form::Literal, &[], children, Detail::Literal(Value::Int(number.clone())));
        }
        Written::Add(..) => (Form::Add, None),
        Written::Mul(..) => (Form::Mul, None),
        Written::Val(name, ..) => (Form::Val, Some(name.clone())),
        Written::Id(name) => (Form::Name, Some(name.clone())),
        Written::Fun(name, _) => (Form::Fun, Some(name.clone())),
        Written::App(..) => (Form::Call, None),
        Written::Extension(Effect::NewBox(..)) => (Form::NewBox, None),
        Written::Extension(Effect::GetBox(..)) => (Form::GetBox, None),
        Written::Extension(Effect::SetBox(..)) => (Form::SetBox, None),
        Written::Extension(Effect::Seq(..)) => (Form::Seq, None),
    };
    term(form, name.as_slice(), children, Detail::None)
}

/// An expression of X-FIBER, and so of FIBER.
pub(super) fn of_xfiber(expr: &xfiber::Expr) -> Term {
    use xfiber::{Control, Form as Written};
    let mut children =
        Vec::from_iter(expr.children().iter().map(|child| recurse(|| of_xfiber(child))));
    let mut names = Vec::new();
    let mut detail = Detail::None;
    let mut binding = |form, bound: &[Name]| {
        names.extend_from_slice(bound);
        form
    };
    let mut detailed = |form, own| {
        detail = own;
        form
    };
    let one = std::slice::from_ref;
    let form = match expr.form() {
        Written::Id(name) => binding(Form::Name, one(name)),
        Written::Int(number) => {
            detailed(Form::Literal, Detail::Literal(Value::Int(number.clone())))
        }
        Written::Bool(truth) => detailed(Form::Literal, Detail::Literal(Value::Bool(*truth))),
        Written::Nil => detailed(Form::Literal, Detail::Literal(Value::Nil)),
        Written::Unary(UnaryOp::Neg, _) => Form::Neg,
        Written::Unary(UnaryOp::Not, _) => Form::Not,
        Written::Binary(operator, ..) => binary(*operator),
        Written::If(..) => Form::If,
        Written::Tuple(_) => Form::Tuple,
        Written::Proj(_, index) => detailed(Form::Proj, Detail::Index(index.clone())),
        Written::Member(_, ListOp::IsEmpty) => Form::IsEmpty,
        Written::Member(_, ListOp::NonEmpty) => Form::NonEmpty,
        Written::Member(_, ListOp::Head) => Form::Head,
        Written::Member(_, ListOp::Tail) => Form::Tail,
        Written::Val(name, ..) => binding(Form::Val, one(name)),
        Written::ValTuple(pattern, ..) => binding(Form::Pattern, pattern),
        Written::Fun(lambda) => binding(Form::Fun, &lambda.params),
        Written::Rec(functions, _) => {
            for ((name, lambda), body) in functions.iter().zip(&mut children) {
                *body = term(Form::Fun, &lambda.params, vec![body.clone()], Detail::None);
                binding(Form::Def, one(name));
            }
            Form::Def
        }
        Written::App(..) => Form::Call,
        Written::Test(_, tested) => detailed(Form::Test, Detail::Type(*tested)),
        Written::Extension(Control::Vcc(name, _)) => binding(Form::Vcc, one(name)),
        Written::Extension(Control::Return(_)) => Form::Return,
        Written::Extension(Control::Throw(_)) => Form::Throw,
        Written::Extension(Control::Try(..)) => Form::Try,
    };
    term(form, &names, children, detail)
}

fn binary(operator: BinaryOp) -> Form {
    match operator {
        BinaryOp::Mul => Form::Mul,
        BinaryOp::Div => Form::Div,
        BinaryOp::Mod => Form::Mod,
        BinaryOp::Add => Form::Add,
        BinaryOp::Sub => Form::Sub,
        BinaryOp::Eq => Form::Eq,
        BinaryOp::Ne => Form::Ne,
        BinaryOp::Lt => Form::Lt,
        BinaryOp::Le => Form::Le,
        BinaryOp::Gt => Form::Gt,
        BinaryOp::Ge => Form::Ge,
        BinaryOp::And => Form::And,
        BinaryOp::Or => Form::Or,
        BinaryOp::Cons => Form::Cons,
    }
}
