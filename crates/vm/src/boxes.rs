//! FVAE and BFAE in the terms of FIBER's core tree. A box is a tuple of one element, which can change.

use std::any::Any;
use std::convert::Infallible;

use plkit_bfae::Effect;
use plkit_diagnostics::Result;
use plkit_fiber::{BinaryOp, Core, CoreForm, Lambda, Operation, Primitive, Written};
use plkit_fvae::{Expr, Form};
use plkit_semantics::{Run, RuntimeValue, Setup};
use plkit_syntax::{Level, LimitChecker, Node, Part, Print, Printer, Tree};
use plkit_values::{Env, recurse};

use crate::compile::compile;
use crate::dialect::sealed::Forms;
use crate::extension::{Extension, Family, Own};
use crate::{Opaque, SimpleValue, Value, machine};

/// What FIBER has no form for.
#[derive(Clone)]
pub enum Imperative {
    GetBox(Core<Self>),
    SetBox(Core<Self>, Core<Self>),
    Seq(Core<Self>, Core<Self>),
}

/// What FVAE or BFAE adds to the tree they share.
pub trait Effects: Tree<Form<Self>> {
    type Value: RuntimeValue;

    fn lower(&self, checker: &LimitChecker) -> CoreForm<Imperative>;

    fn simplify(value: &Self::Value) -> SimpleValue;
}

impl<X: Effects> Forms for Form<X> {
    type Value = SimpleValue;

    fn execute(
        program: &Node<Self>,
        _: &dyn Any,
        setup: &Setup,
        run: &mut Run,
    ) -> Result<Option<SimpleValue>> {
        let Some(bindings) = setup.static_bindings::<X::Value>() else { return Ok(None) };
        // A program that uses any but an integer goes to the rules, as with a function of FIBER.
        let import = |value: X::Value| {
            value.as_int().cloned().map_or(Value::Function(Opaque::Closure.into()), Value::Int)
        };
        let bindings = Env::from_iter(bindings.iter().map(|(name, value)| (name, import(value))));
        let compiled = compile(
            program,
            &|part| lower(part, run.limit_checker()),
            &bindings,
            run.limit_checker(),
        );
        let value = compiled.map(|(code, heap)| machine::run(&code, heap, program.span(), run));
        value.map(|value| Ok(SimpleValue::of(&value?))).transpose()
    }

    fn adopt(value: &dyn Any, _: &LimitChecker) -> Option<SimpleValue> {
        value.downcast_ref().map(X::simplify)
    }
}

/// A copy of the program, with the same spans. It is cut short if `checker` finds a limit exceeded.
fn lower<X: Effects>(expr: &Expr<X>, checker: &LimitChecker) -> Core<Imperative> {
    let lower = |part| lower(part, checker);
    let operate = |(primitive, op), left, right| {
        let left = lower(left);
        let right = lower(right);
        let written = Written::Binary(op);
        CoreForm::Op(Operation { primitive, left, right, written })
    };
    let form = recurse(|| match expr.form() {
        _ if !checker.allows(expr.span()) => CoreForm::Nil,
        Form::Num(number) => CoreForm::Int(number.clone()),
        Form::Add(left, right) => operate((Primitive::Add, BinaryOp::Add), left, right),
        Form::Mul(left, right) => operate((Primitive::Mul, BinaryOp::Mul), left, right),
        Form::Val(name, init, body) => CoreForm::Val(name.clone(), lower(init), lower(body)),
        Form::Id(name) => CoreForm::Id(name.clone()),
        Form::Fun(param, body) => {
            CoreForm::Fun(Lambda { params: [param.clone()].into(), body: lower(body) })
        }
        Form::App(callee, argument) => CoreForm::App(lower(callee), vec![lower(argument)]),
        Form::Extension(effect) => effect.lower(checker),
    });
    Core::new(form, expr.span())
}

impl Effects for Infallible {
    type Value = plkit_fvae::Value;

    fn lower(&self, _: &LimitChecker) -> CoreForm<Imperative> {
        match *self {}
    }

    fn simplify(value: &Self::Value) -> SimpleValue {
        value.as_int().cloned().map_or(SimpleValue::Function, SimpleValue::Int)
    }
}

impl Effects for Effect {
    type Value = plkit_bfae::Value;

    fn lower(&self, checker: &LimitChecker) -> CoreForm<Imperative> {
        let lower = |part| lower(part, checker);
        CoreForm::Extension(match self {
            Self::NewBox(content) => return CoreForm::Tuple(vec![lower(content)]),
            Self::GetBox(target) => Imperative::GetBox(lower(target)),
            Self::SetBox(target, content) => Imperative::SetBox(lower(target), lower(content)),
            Self::Seq(first, second) => Imperative::Seq(lower(first), lower(second)),
        })
    }

    fn simplify(value: &Self::Value) -> SimpleValue {
        match value {
            plkit_bfae::Value::Int(number) => SimpleValue::Int(number.clone()),
            plkit_bfae::Value::Box(_) => SimpleValue::Box,
            plkit_bfae::Value::Closure(_) => SimpleValue::Function,
        }
    }
}

impl Extension for Imperative {
    type Function = Opaque;

    const FAMILY: Family = Family::Fvae;

    fn own(&self) -> Own<'_, Self> {
        match self {
            Self::GetBox(target) => Own::GetBox(target),
            Self::SetBox(target, content) => Own::SetBox(target, content),
            Self::Seq(first, second) => Own::Seq(first, second),
        }
    }
}

impl Tree<CoreForm<Self>> for Imperative {
    fn label(&self) -> &'static str {
        match self {
            Self::GetBox(..) => "GetBox",
            Self::SetBox(..) => "SetBox",
            Self::Seq(..) => "Seq",
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, CoreForm<Self>>)) {
        match self {
            Self::GetBox(only) => visit(Part::Child(only)),
            Self::SetBox(first, second) | Self::Seq(first, second) => {
                [first, second].map(Part::Child).into_iter().for_each(visit);
            }
        }
    }
}

/// A tree must print, though nobody sees this one.
impl Print for Imperative {
    fn level(&self) -> Level {
        Level::Open
    }

    fn print(&self, out: &mut Printer<'_>) -> std::fmt::Result {
        out.text(self.label()).map(drop)
    }
}
