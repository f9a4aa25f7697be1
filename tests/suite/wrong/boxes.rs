//! A plain interpreter of FVAE and BFAE that can be told to make mistakes.

use std::rc::Rc;

use plkit::bfae::{Effect, Expr, Form, parse};
use plkit::check::Answer;
use plkit::syntax::Tree;
use plkit::values::{Name, recurse};
use plkit::{Env, ErrorKind, Int};

use self::Mistake::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mistake {
    DynamicScope,
    ClosureSeesCallerToo,
    ValDoesNotShadow,
    ParameterDoesNotShadow,
    ArgumentInClosureEnv,
    WrapsAt32Bits,
    ZeroSkipsRightFactor,
    AddsRightFirst,
    ArgumentBeforeCallee,
    /// No mistake: it changes only which of two errors is reported.
    ChecksCalleeAfterArgument,
    /// The form with this label gives an error of no kind.
    NoCase(&'static str),
    SetGivesOldValue,
    AddressChosenTooEarly,
    /// An exception of the host in the place of this error.
    Crashes(ErrorKind),
    // These are in the child with this index of the form with this label.
    LosesStore(&'static str, usize),
    /// As with an immutable map, the boxes that the child makes are lost too.
    LosesMap(&'static str, usize),
    Twice(&'static str, usize),
    StaticIn(&'static str, usize),
}

#[derive(Clone)]
enum Value {
    Int(Int),
    Box(usize),
    Closure(Name, Expr, Env<Value>),
}

struct Student {
    mistakes: Rc<[Mistake]>,
    store: Vec<Value>,
    is_dynamic: bool,
    fuel: usize,
    has_met_missing_case: bool,
}

pub(super) fn interpret(source: &str, mistakes: &[Mistake]) -> Answer {
    answer(source, mistakes, mistakes.contains(&DynamicScope))
}

pub(super) fn interpret_dynamically(source: &str, mistakes: &[Mistake]) -> Answer {
    answer(source, mistakes, true)
}

fn answer(source: &str, mistakes: &[Mistake], is_dynamic: bool) -> Answer {
    let mut student = Student {
        mistakes: mistakes.into(),
        store: Vec::new(),
        is_dynamic,
        fuel: 50_000,
        has_met_missing_case: false,
    };
    match student.eval(&parse(source).unwrap(), &Env::new()) {
        Ok(Value::Int(number)) => Answer::Value(number.to_string()),
        Ok(Value::Box(_)) => Answer::Value("<box>".into()),
        Ok(Value::Closure(..)) => Answer::Value("<function>".into()),
        Err(_) if student.has_met_missing_case => Answer::Error(None),
        Err(ErrorKind::LimitExceeded) => Answer::Hang,
        Err(kind) if student.makes(Crashes(kind)) => Answer::Crash("MatchError".into()),
        Err(kind) => Answer::Error(Some(kind)),
    }
}

impl Student {
    fn makes(&self, mistake: Mistake) -> bool {
        self.mistakes.contains(&mistake)
    }

    fn eval(&mut self, expr: &Expr, env: &Env<Value>) -> Result<Value, ErrorKind> {
        self.fuel = self.fuel.checked_sub(1).ok_or(ErrorKind::LimitExceeded)?;
        if self.makes(NoCase(expr.label())) {
            self.has_met_missing_case = true;
            return Err(ErrorKind::InvalidOperation);
        }
        recurse(|| match expr.form() {
            Form::Num(number) => Ok(Value::Int(number.clone())),
            Form::Add(..) => {
                let first = usize::from(self.makes(AddsRightFirst));
                let (one, other) =
                    (self.child(expr, first, env)?, self.child(expr, 1 - first, env)?);
                self.arithmetic(one, other, |a, b| a + b)
            }
            Form::Mul(..) => match self.child(expr, 0, env)? {
                Value::Int(zero) if zero.is_zero() && self.makes(ZeroSkipsRightFactor) => {
                    Ok(Value::Int(zero))
                }
                left => self
                    .child(expr, 1, env)
                    .and_then(|right| self.arithmetic(left, right, |a, b| a * b)),
            },
            Form::Val(name, ..) => {
                let value = self.child(expr, 0, env)?;
                self.child(expr, 1, &self.bind(ValDoesNotShadow, env, name, value))
            }
            Form::Id(name) => env.get(name).ok_or(ErrorKind::FreeIdentifier),
            Form::Fun(param, body) => Ok(Value::Closure(param.clone(), body.clone(), env.clone())),
            Form::App(..) => self.apply(expr, env),
            Form::Extension(effect) => self.effect(expr, effect, env),
        })
    }

    fn child(&mut self, of: &Expr, index: usize, env: &Env<Value>) -> Result<Value, ErrorKind> {
        self.part((of.label(), index), &of.children()[index], env)
    }

    fn part(
        &mut self,
        (label, index): (&'static str, usize),
        expr: &Expr,
        env: &Env<Value>,
    ) -> Result<Value, ErrorKind> {
        let loses_map = self.makes(LosesMap(label, index));
        let loses_store = loses_map || self.makes(LosesStore(label, index));
        let before = if loses_store { self.store.clone() } else { Vec::new() };
        let was_dynamic = self.is_dynamic;
        self.is_dynamic &= !self.makes(StaticIn(label, index));
        if self.makes(Twice(label, index)) {
            self.eval(expr, env)?;
        }
        let value = self.eval(expr, env);
        self.is_dynamic = was_dynamic;
        self.store[..before.len()].clone_from_slice(&before);
        if loses_map {
            self.store.truncate(before.len());
        }
        value
    }

    fn apply(&mut self, call: &Expr, env: &Env<Value>) -> Result<Value, ErrorKind> {
        let early =
            self.makes(ArgumentBeforeCallee).then(|| self.child(call, 1, env)).transpose()?;
        let Value::Closure(param, body, home) = self.child(call, 0, env)? else {
            if self.makes(ChecksCalleeAfterArgument) {
                self.child(call, 1, env)?;
            }
            return Err(ErrorKind::NotAFunction);
        };
        let argument_env = if self.makes(ArgumentInClosureEnv) { &home } else { env };
        let value = early.map_or_else(|| self.child(call, 1, argument_env), Ok)?;
        let scope = match self.is_dynamic {
            true => env.clone(),
            false if self.makes(ClosureSeesCallerToo) => {
                home.iter().fold(env.clone(), |env, (name, value)| env.bind(name, value))
            }
            false => home,
        };
        self.part(("App", 2), &body, &self.bind(ParameterDoesNotShadow, &scope, &param, value))
    }

    fn effect(
        &mut self,
        expr: &Expr,
        effect: &Effect,
        env: &Env<Value>,
    ) -> Result<Value, ErrorKind> {
        let early = self.store.len();
        match (effect, self.child(expr, 0, env)?) {
            (Effect::NewBox(_), content) => {
                self.store.push(content.clone());
                let address =
                    if self.makes(AddressChosenTooEarly) { early } else { self.store.len() - 1 };
                self.store[address] = content;
                Ok(Value::Box(address))
            }
            (Effect::GetBox(_), Value::Box(address)) => {
                Ok(self.store.get(address).ok_or(ErrorKind::NotABox)?.clone())
            }
            (Effect::SetBox(..), Value::Box(address)) => {
                let content = self.child(expr, 1, env)?;
                self.store.resize(self.store.len().max(address + 1), content.clone());
                let old = std::mem::replace(&mut self.store[address], content.clone());
                Ok(if self.makes(SetGivesOldValue) { old } else { content })
            }
            (Effect::Seq(..), _) => self.child(expr, 1, env),
            _ => Err(ErrorKind::NotABox),
        }
    }

    fn bind(&self, mistake: Mistake, env: &Env<Value>, name: &Name, value: Value) -> Env<Value> {
        env.bind(name, env.get(name).filter(|_| self.makes(mistake)).unwrap_or(value))
    }

    fn arithmetic(
        &self,
        left: Value,
        right: Value,
        op: fn(&Int, &Int) -> Int,
    ) -> Result<Value, ErrorKind> {
        let (Value::Int(left), Value::Int(right)) = (left, right) else {
            return Err(ErrorKind::InvalidOperation);
        };
        match op(&left, &right) {
            huge if huge.bits() > 10_000 => Err(ErrorKind::LimitExceeded),
            number if self.makes(WrapsAt32Bits) => {
                let low = number.checked_rem(&(1_i64 << 32).into()).unwrap().to_i64().unwrap();
                Ok(Value::Int(i64::from(low as i32).into()))
            }
            number => Ok(Value::Int(number)),
        }
    }
}
