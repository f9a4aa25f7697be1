//! FIBER into LazyRec, with integers for booleans and records for data.
//!
//! | FIBER | LazyRec |
//! |---|---|
//! | `true`, `false` | `1`, `0` |
//! | `(a, b)`, `t._1` | `{_1 = a, _2 = b}`, `t _1` |
//! | `Nil`, `a :: b`, `l.head` | `{}`, `{head = a, tail = b}`, `l head` |
//! | `(x, y) => e`, `() => e` | `x -> y -> e`, `_ -> e` |
//! | `val x = a; def f(y) = b; c` | `{x = a, f = y -> b} c` |

use plkit_diagnostics::Result;
use plkit_fiber::{BinaryOp, Expr, Form, Lambda, ListOp, UnaryOp};
use plkit_lazyrec::{self as lazyrec, LazyRec};
use plkit_syntax::Tree;
use plkit_values::{Name, recurse};

use crate::support::lazyrec_trees::{
    Fields, Uses, call, cond, is_false, is_true, number, select, variable,
};
use crate::support::names::{NewNames, avoid_names};
use crate::support::operations::Operation;
use crate::support::{helper, untranslatable};

/// `a < b`. Division rounds toward zero, so `3d / (3d + 1)` is 1 if `d` is negative, and otherwise 0.
const LESS: &str = "a -> b -> {d = mult 3 (minus a b)} div d (plus d 1)";
/// `a % b`
const REMAINDER: &str = "a -> b -> minus a (mult b (div a b))";

/// Encodes a FIBER program in LazyRec.
///
/// **Guarantee:** if the program gives an integer, the translation gives the same one. For `true` and
/// `false` it gives 1 and 0. A program that fails or never ends may get a value.
///
/// ```
/// let program = plkit_fiber::parse("val t = (1, 2); if (t._1 == 1) t._2 else 0")?;
/// let translated = plkit_translate::fiber_to_lazyrec(&program)?;
/// assert_eq!(
///     translated.to_string(),
///     "{t = {_1 = 1, _2 = 2}} cond (minus (t _1) 1) 0 (t _2)"
/// );
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
///
/// # Errors
///
/// A syntax error at the first `isInstanceOf`. LazyRec cannot tell what sort of value it has.
pub fn fiber_to_lazyrec(program: &Expr) -> Result<lazyrec::Expr> {
    let program = avoid_names(program, is_reserved);
    let names = NewNames::beside(&program);
    let [less, remainder, unused] = ["less", "remainder", "_unused"].map(|name| names.prefer(name));
    let mut encoding = Encoding { names, uses: Uses::default(), less, remainder, unused };
    let translated = encoding.translate(&program)?;

    let mut helpers = Fields::default();
    for (name, text) in [(&encoding.less, LESS), (&encoding.remainder, REMAINDER)] {
        if encoding.uses.count(name) > 0 {
            helpers.add(name, helper::<LazyRec>(text));
        }
    }
    Ok(if helpers.is_empty() {
        translated
    } else if program.is_definition() {
        helpers.before_definitions(translated).into()
    } else {
        helpers.around(translated).into()
    })
}

/// Whether an operation or a field of a tuple or a list would hide `name`.
fn is_reserved(name: &str) -> bool {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_index = name.strip_prefix('_').is_some_and(is_number);
    is_index || matches!(name, "head" | "tail") || Operation::named(name).is_some()
}

struct Encoding {
    names: NewNames,
    uses: Uses,
    less: Name,
    remainder: Name,
    /// The parameter of a function that has none in FIBER.
    unused: Name,
}

impl Encoding {
    fn translate(&mut self, expr: &Expr) -> Result<lazyrec::Expr> {
        let form = recurse(|| self.translate_form(expr))?;
        Ok(lazyrec::Expr::new(form, expr.span()))
    }

    fn translate_form(&mut self, expr: &Expr) -> Result<lazyrec::Form> {
        Ok(match expr.form() {
            Form::Id(name) => {
                self.uses.note(name);
                lazyrec::Form::Id(name.clone())
            }
            Form::Int(value) => lazyrec::Form::Int(value.clone()),
            Form::Bool(truth) => lazyrec::Form::Int(i64::from(*truth).into()),
            Form::Unary(UnaryOp::Neg, operand) => match operand.form() {
                Form::Int(value) => lazyrec::Form::Int(-value.clone()),
                _ => call("minus", [number(0), self.translate(operand)?]),
            },
            Form::Unary(UnaryOp::Not, operand) => is_false(self.translate(operand)?),
            Form::Binary(op, left, right) => {
                let operands = [self.translate(left)?, self.translate(right)?];
                self.binary(*op, operands)
            }
            Form::If(test, yes, no) => {
                cond(self.translate(test)?, self.translate(yes)?, self.translate(no)?)
            }
            Form::Tuple(elements) => {
                let mut fields = Fields::default();
                for (index, element) in (1..).zip(elements) {
                    fields.add(&format!("_{index}"), self.translate(element)?);
                }
                fields.into_record()
            }
            Form::Proj(tuple, index) => select(self.translate(tuple)?, &format!("_{index}")),
            Form::Nil => Fields::default().into_record(),
            // `cond` takes the empty record for false.
            Form::Member(list, ListOp::IsEmpty) => is_false(self.translate(list)?),
            Form::Member(list, ListOp::NonEmpty) => is_true(self.translate(list)?),
            Form::Member(list, op) => select(self.translate(list)?, op.name()),
            Form::Val(..) | Form::ValTuple(..) | Form::Rec(..) => self.definitions(expr)?,
            Form::Fun(lambda) => self.function(lambda)?,
            Form::App(..) => self.calls(expr)?,
            Form::Test(..) => return Err(untranslatable("`isInstanceOf`", expr.span())),
            Form::Extension(never) => match *never {},
        })
    }

    fn binary(&mut self, op: BinaryOp, [a, b]: [lazyrec::Expr; 2]) -> lazyrec::Form {
        let mut call_helper = |name: &Name, operands| {
            self.uses.note(name);
            call(name, operands)
        };
        match op {
            BinaryOp::Add => call("plus", [a, b]),
            BinaryOp::Sub => call("minus", [a, b]),
            BinaryOp::Mul => call("mult", [a, b]),
            BinaryOp::Div => call("div", [a, b]),
            BinaryOp::Mod => call_helper(&self.remainder, [a, b]),
            BinaryOp::Eq => is_false(difference(a, b)),
            BinaryOp::Ne => is_true(difference(a, b)),
            BinaryOp::Lt => call_helper(&self.less, [a, b]),
            BinaryOp::Gt => call_helper(&self.less, [b, a]),
            BinaryOp::Ge => is_false(call_helper(&self.less, [a, b]).into()),
            BinaryOp::Le => is_false(call_helper(&self.less, [b, a]).into()),
            BinaryOp::And => cond(a, b, number(0)),
            BinaryOp::Or => cond(a, number(1), b),
            BinaryOp::Cons => {
                let mut fields = Fields::default();
                fields.add("head", a);
                fields.add("tail", b);
                fields.into_record()
            }
        }
    }

    /// ⟦(x₁, …, xᵢ) => e⟧ = x₁ -> … -> xᵢ -> ⟦e⟧
    fn function(&mut self, Lambda { params, body }: &Lambda<Form>) -> Result<lazyrec::Form> {
        let mut body = self.translate(body)?;
        let (first, others) = params.split_first().unwrap_or((&self.unused, &[]));
        for param in others.iter().rev() {
            body = lazyrec::Form::Fun(param.clone(), body).into();
        }
        Ok(lazyrec::Form::Fun(first.clone(), body))
    }

    /// ⟦e₀(e₁, e₂)(e₃)⟧ = ⟦e₀⟧ ⟦e₁⟧ ⟦e₂⟧ ⟦e₃⟧, and ⟦e₀()⟧ = ⟦e₀⟧ 0
    fn calls(&mut self, mut expr: &Expr) -> Result<lazyrec::Form> {
        let mut lists = Vec::new();
        while let Form::App(callee, arguments) = expr.form() {
            lists.push(arguments);
            expr = callee;
        }
        let head = self.translate(expr)?;
        let mut all_arguments = Vec::new();
        for arguments in lists.into_iter().rev() {
            if arguments.is_empty() {
                all_arguments.push(number(0));
            }
            for argument in arguments {
                all_arguments.push(self.translate(argument)?);
            }
        }
        Ok(lazyrec::Form::App(head, all_arguments.into()))
    }

    /// A row of definitions becomes the fields of one record.
    fn definitions(&mut self, mut expr: &Expr) -> Result<lazyrec::Form> {
        let mut fields = Fields::default();
        loop {
            expr = match expr.form() {
                Form::Val(name, init, body) => {
                    let earlier_uses = self.uses.count(name);
                    let value = self.translate(init)?;
                    let mentions_name = self.uses.count(name) > earlier_uses;
                    fields.define(name, value, mentions_name, &self.names);
                    body
                }
                // ⟦val (x, y) = e⟧ = tuple = ⟦e⟧, x = tuple _1, y = tuple _2
                Form::ValTuple(names, init, body) => {
                    let tuple = self.names.numbered("tuple");
                    fields.add(&tuple, self.translate(init)?);
                    for (index, name) in (1..).zip(names.iter()) {
                        fields.add(name, select(variable(&tuple), &format!("_{index}")));
                    }
                    body
                }
                Form::Rec(functions, body) => {
                    self.group(functions, &mut fields)?;
                    body
                }
                _ => return Ok(fields.around(self.translate(expr)?)),
            };
        }
    }

    /// A field sees only itself and the fields to its left. So if `f` calls a later `g`, the two go
    /// into a record that declares `g` ahead: `group = {g = group g, f = …, g = …}, f = group f, g = group g`.
    /// That is no cycle, because in `group g` the later field `g` hides the earlier one.
    fn group(&mut self, functions: &[(Name, Lambda<Form>)], fields: &mut Fields) -> Result<()> {
        let earlier_uses = Vec::from_iter(functions.iter().map(|(name, _)| self.uses.count(name)));
        let mut used_ahead = Vec::new();
        let mut translated = Vec::new();
        for ((name, lambda), earlier) in functions.iter().zip(earlier_uses) {
            if self.uses.count(name) > earlier {
                used_ahead.push(name);
            }
            translated.push((name, self.function(lambda)?));
        }
        if used_ahead.is_empty() {
            translated.into_iter().for_each(|(name, function)| fields.add(name, function));
            return Ok(());
        }

        let group = self.names.numbered("group");
        let member = |name: &Name| select(variable(&group), name);
        let mut members = Fields::default();
        used_ahead.into_iter().for_each(|name| members.add(name, member(name)));
        translated.into_iter().for_each(|(name, function)| members.add(name, function));
        fields.add(&group, members.into_record());
        functions.iter().for_each(|(name, _)| fields.add(name, member(name)));
        Ok(())
    }
}

/// A number that is 0 exactly if `a` equals `b`.
fn difference(a: lazyrec::Expr, b: lazyrec::Expr) -> lazyrec::Expr {
    if b == number(0) { a } else { call("minus", [a, b]).into() }
}
