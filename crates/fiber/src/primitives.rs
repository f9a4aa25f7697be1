//! What the rules do with values, and the errors when they cannot.
//!
//! `inline(never)` keeps one out of the frame of a rule. Deep recursion needs millions of those.

use plkit_diagnostics::{Diagnostic, ErrorKind, Result, Span, brief};
use plkit_semantics::{Formula, Run, RuntimeValue, errors};
use plkit_syntax::{Node, Tree};
use plkit_values::{Env, Int, Name};

use crate::{BinaryOp, CoreForm, List, ListOp, Operation, Primitive, Value, Written};

pub(crate) const CONTROL_HINT: &str =
    "`vcc`, `try`, `throw` and `return` exist only in the language `xfiber`";

/// The value of the variable `name` at `span`.
///
/// # Errors
///
/// `free identifier`.
#[inline(never)]
pub fn lookup<V: RuntimeValue>(name: &Name, env: &Env<V>, span: Span, run: &mut Run) -> Result<V> {
    run.lookup(name, env, span).map_err(|error| advise_on_free(error, name))
}

/// `left ⊕ right`
///
/// # Errors
///
/// `invalid operation`, `division by zero`, or `limit exceeded` for a result that is too large.
#[inline(never)]
pub fn operate<X: Tree<CoreForm<X>>, F: RuntimeValue>(
    operation: &Operation<X>,
    left: &Value<F>,
    right: &Value<F>,
    run: &mut Run,
) -> Result<Value<F>> {
    let written = operation.written;
    let left = integer(left, &operation.left, written)?;
    let right = integer(right, &operation.right, written)?;
    let number = match operation.primitive {
        Primitive::Add => Some(left + right),
        Primitive::Mul => Some(left * right),
        Primitive::Div => left.checked_div(right),
        Primitive::Mod => left.checked_rem(right),
        Primitive::Eq => return Ok(Value::Bool(left == right)),
        Primitive::Lt => return Ok(Value::Bool(left < right)),
    };
    let symbol = || operation.primitive.operator().symbol();
    let number =
        number.ok_or_else(|| errors::division_by_zero(symbol(), operation.right.span()))?;
    if matches!(operation.primitive, Primitive::Div | Primitive::Mod) {
        run.condition(&|_| Formula::row([Formula::code(right), " ≠ ".into(), Formula::code(0)]));
    }
    run.integer(number, operation.left.span().to(operation.right.span())).map(Value::Int)
}

/// Which way a condition goes.
///
/// # Errors
///
/// `not a boolean`.
#[inline(never)]
pub fn truth<F: RuntimeValue>(
    value: &Value<F>,
    test: &Node<impl Tree>,
    written: Written,
) -> Result<bool> {
    match value {
        Value::Bool(truth) => Ok(*truth),
        _ => Err(mismatch(ErrorKind::NotABoolean, written, "a boolean", test, value)),
    }
}

/// `(v₁, …, vᵢ)`
#[inline(never)]
pub(crate) fn tuple<F: RuntimeValue>(elements: Vec<Value<F>>) -> Value<F> {
    Value::Tuple(elements.into_iter().collect())
}

/// The element of a tuple at `index`, counted from 1.
///
/// # Errors
///
/// `not a tuple`, or `index out of range`.
#[inline(never)]
pub fn project<F: RuntimeValue>(
    value: &Value<F>,
    tuple: &Node<impl Tree>,
    index: &Int,
    written: Written,
) -> Result<Value<F>> {
    let Value::Tuple(elements) = value else {
        return Err(mismatch(ErrorKind::NotATuple, written, "a tuple", tuple, value));
    };
    let position = index.to_i64().and_then(|index| usize::try_from(index).ok()?.checked_sub(1));
    position.and_then(|position| elements.get(position)).cloned().ok_or_else(|| {
        let need = format!("an element number {}", brief(index));
        mismatch(ErrorKind::IndexOutOfRange, written, &need, tuple, value)
            .with_label(format!("this tuple has {} elements", elements.len()))
    })
}

/// `head :: rest`
///
/// # Errors
///
/// `not a list`.
#[inline(never)]
pub fn cons<F: RuntimeValue>(
    head: Value<F>,
    rest: &Value<F>,
    tail: &Node<impl Tree>,
) -> Result<Value<F>> {
    let mut elements = elements(rest, tail, Written::Binary(BinaryOp::Cons))
        .map_err(|error| error.with_hint("a list ends in `Nil`, as in `1 :: 2 :: Nil`"))?
        .clone();
    elements.push(head);
    Ok(Value::List(elements))
}

/// Whether a list is `Nil`.
///
/// # Errors
///
/// `not a list`.
#[inline(never)]
pub fn is_empty<F: RuntimeValue>(
    value: &Value<F>,
    list: &Node<impl Tree>,
    written: Written,
) -> Result<bool> {
    elements(value, list, written).map(List::is_empty)
}

/// The head of a list.
///
/// # Errors
///
/// `not a list`, or `empty list`.
#[inline(never)]
pub fn head<F: RuntimeValue>(value: &Value<F>, list: &Node<impl Tree>) -> Result<Value<F>> {
    split(value, list, ListOp::Head).map(|(head, _)| head.clone())
}

/// The tail of a list.
///
/// # Errors
///
/// `not a list`, or `empty list`.
#[inline(never)]
pub fn tail<F: RuntimeValue>(value: &Value<F>, list: &Node<impl Tree>) -> Result<Value<F>> {
    split(value, list, ListOp::Tail).map(|(_, tail)| Value::List(tail.clone()))
}

/// Checks that `callee`, which takes so many `parameters`, gets as many `arguments`.
///
/// # Errors
///
/// `wrong number of arguments`.
pub fn check_arity(callee: &Node<impl Tree>, parameters: usize, arguments: usize) -> Result<()> {
    if parameters == arguments {
        return Ok(());
    }
    // A name that is not ASCII was made up.
    let name = callee.variable().filter(|name| name.is_ascii());
    let name = name.map_or("the function".into(), |name| format!("`{}`", brief(&name)));
    let takes = format!("takes {parameters} argument{}", if parameters == 1 { "" } else { "s" });
    let detail = format!("{name} {takes}, but got {arguments}");
    Err(Diagnostic::new(ErrorKind::WrongNumberOfArguments, detail, callee.span())
        .with_label(format!("this {takes}")))
}

/// Adds advice to a `free identifier` error if `name` was meant as one of X-FIBER's keywords.
#[inline(never)]
pub fn advise_on_free(error: Diagnostic, name: &str) -> Diagnostic {
    match name {
        "return" => error.with_hint("`return` works only inside a function, and only in X-FIBER"),
        "vcc" | "try" | "throw" => error.with_hint(CONTROL_HINT),
        _ => error,
    }
}

fn integer<'v, F: RuntimeValue>(
    value: &'v Value<F>,
    operand: &Node<impl Tree>,
    written: Written,
) -> Result<&'v Int> {
    value.as_int().ok_or_else(|| {
        let error = mismatch(ErrorKind::InvalidOperation, written, "integers", operand, value);
        match (written, value) {
            (Written::Binary(BinaryOp::Eq | BinaryOp::Ne), Value::Bool(_)) => {
                error.with_hint("only integers compare: test a boolean with `b` or `!b`")
            }
            (Written::Binary(BinaryOp::Eq | BinaryOp::Ne), Value::List(_)) => {
                error.with_hint("only integers compare: test a list with `.isEmpty`")
            }
            _ => error,
        }
    })
}

fn elements<'v, F: RuntimeValue>(
    value: &'v Value<F>,
    list: &Node<impl Tree>,
    written: Written,
) -> Result<&'v List<F>> {
    match value {
        Value::List(elements) => Ok(elements),
        _ => Err(mismatch(ErrorKind::NotAList, written, "a list", list, value)),
    }
}

fn split<'v, F: RuntimeValue>(
    value: &'v Value<F>,
    list: &Node<impl Tree>,
    member: ListOp,
) -> Result<(&'v Value<F>, &'v List<F>)> {
    let written = Written::Member(member);
    elements(value, list, written)?.split().ok_or_else(|| {
        mismatch(ErrorKind::EmptyList, written, "an element", list, value)
            .with_label("this list is empty")
            .with_hint("test it with `.isEmpty` first")
    })
}

#[cold]
fn mismatch(
    kind: ErrorKind,
    written: Written,
    need: &str,
    expr: &Node<impl Tree>,
    value: &impl RuntimeValue,
) -> Diagnostic {
    errors::mismatch(kind, &format!("{written} needs {need}"), expr, value)
}
