use std::fmt;

use plkit_syntax::{Level, Node, Print, Printer};
use plkit_values::{Int, Name};

use crate::{BinaryOp, CoreForm, Form, Lambda, ListOp, Type};

impl<X: Print> Print for Form<X> {
    fn level(&self) -> Level {
        match self {
            Self::If(..) | Self::Val(..) | Self::ValTuple(..) | Self::Fun(..) | Self::Rec(..) => {
                Level::Open
            }
            Self::Binary(op, ..) => op.operator().level(),
            Self::Unary(..) => Level::Prefix,
            Self::Int(number) => number_level(number),
            Self::Extension(form) => form.level(),
            _ => Level::Atom,
        }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Id(name) => out.atom(name),
            Self::Int(number) => out.atom(number),
            Self::Bool(truth) => out.atom(truth),
            Self::Unary(op, operand) => out.text(op.symbol())?.node(operand, Level::Prefix),
            Self::Binary(op, left, right) => out.infix(left, op.operator(), right),
            Self::If(test, yes, no) => {
                conditional(out, [test, yes, no], matches!(no.form(), Self::If(..)))
            }
            Self::Tuple(elements) => out.list(elements),
            Self::Proj(tuple, index) => projection(out, tuple, index),
            Self::Nil => out.atom("Nil"),
            Self::Member(list, op) => member(out, list, *op),
            Self::Val(name, init, body) => val(out, name, init, body),
            Self::ValTuple(pattern, init, body) => val(out, names(pattern), init, body),
            Self::Fun(lambda) => function(out, lambda),
            Self::Rec(functions, body) => {
                group(out, functions, body, matches!(body.form(), Self::Rec(..)))
            }
            Self::App(callee, arguments) => out.call(callee, arguments),
            Self::Test(tested, ty) => test(out, tested, *ty),
            Self::Extension(form) => form.print(out),
        }
    }
}

impl<X: Print> Print for CoreForm<X> {
    fn level(&self) -> Level {
        match self {
            Self::If(..) | Self::Val(..) | Self::Fun(..) | Self::Rec(..) => Level::Open,
            Self::Op(operation) => operation.primitive.operator().operator().level(),
            Self::Cons(..) => BinaryOp::Cons.operator().level(),
            Self::Int(number) => number_level(number),
            Self::Extension(form) => form.level(),
            _ => Level::Atom,
        }
    }

    fn print(&self, out: &mut Printer<'_>) -> fmt::Result {
        match self {
            Self::Id(name) => out.atom(name),
            Self::Int(number) => out.atom(number),
            Self::Bool(truth) => out.atom(truth),
            Self::Op(op) => out.infix(&op.left, op.primitive.operator().operator(), &op.right),
            Self::If(test, yes, no, _) => {
                conditional(out, [test, yes, no], matches!(no.form(), Self::If(..)))
            }
            Self::Tuple(elements) => out.list(elements),
            Self::Proj(tuple, index, _) => projection(out, tuple, index),
            Self::Nil => out.atom("Nil"),
            Self::Cons(head, tail) => out.infix(head, BinaryOp::Cons.operator(), tail),
            Self::IsEmpty(list, _) => member(out, list, ListOp::IsEmpty),
            Self::Head(list) => member(out, list, ListOp::Head),
            Self::Tail(list) => member(out, list, ListOp::Tail),
            Self::Val(name, init, body) => val(out, name, init, body),
            Self::Fun(lambda) => function(out, lambda),
            Self::Rec(functions, body) => {
                group(out, functions, body, matches!(body.form(), Self::Rec(..)))
            }
            Self::App(callee, arguments) => out.call(callee, arguments),
            Self::Test(tested, ty) => test(out, tested, *ty),
            Self::Extension(form) => form.print(out),
        }
    }
}

/// A negative number reads back as a negation.
fn number_level(number: &Int) -> Level {
    if *number < Int::default() { Level::Prefix } else { Level::Atom }
}

/// The two words of an `else if` stay on one line.
fn conditional<F: Print>(
    out: &mut Printer<'_>,
    [test, yes, no]: [&Node<F>; 3],
    is_else_if: bool,
) -> fmt::Result {
    out.text("if (")?.node(test, Level::Open)?;
    out.text(") ")?.wrap().node(yes, Level::Open)?;
    out.text(" ")?.line_break(0).text("else ")?;
    if !is_else_if {
        out.wrap();
    }
    out.node(no, Level::Open)
}

fn projection<F: Print>(out: &mut Printer<'_>, tuple: &Node<F>, index: &Int) -> fmt::Result {
    out.postfix(tuple, "._")?;
    out.atom(index)
}

fn member<F: Print>(out: &mut Printer<'_>, list: &Node<F>, op: ListOp) -> fmt::Result {
    out.postfix(list, format_args!(".{}", op.name()))
}

fn test<F: Print>(out: &mut Printer<'_>, tested: &Node<F>, ty: Type) -> fmt::Result {
    out.postfix(tested, format_args!(".isInstanceOf[{}]", ty.name()))
}

fn val<F: Print>(
    out: &mut Printer<'_>,
    pattern: impl fmt::Display,
    init: &Node<F>,
    body: &Node<F>,
) -> fmt::Result {
    out.text("val ")?.text(pattern)?.text(" = ")?.initial(init)?.node(body, Level::Open)
}

fn function<F: Print>(out: &mut Printer<'_>, lambda: &Lambda<F>) -> fmt::Result {
    match &lambda.params[..] {
        params @ [only] => out.function(format_args!("{only} => "), params, &lambda.body),
        params => out.function(format_args!("{} => ", names(params)), params, &lambda.body),
    }
}

/// A body that is another group needs brackets, or the two would read back as one.
fn group<F: Print>(
    out: &mut Printer<'_>,
    functions: &[(Name, Lambda<F>)],
    body: &Node<F>,
    body_is_group: bool,
) -> fmt::Result {
    for (name, Lambda { params, body }) in functions {
        out.text("def ")?.text(name)?.text(names(params))?.text(" = ")?.initial(body)?;
    }
    out.node(body, if body_is_group { Level::Atom } else { Level::Open })
}

fn names(names: &[Name]) -> String {
    format!("({})", names.join(", "))
}
