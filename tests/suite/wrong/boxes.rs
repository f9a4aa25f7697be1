//! A plain interpreter of FVAE and BFAE that can be told to make one mistake.

use plkit::bfae::{Effect, Expr, Form, parse};
use plkit::check::Answer;
use plkit::values::{Name, recurse};
use plkit::{Env, ErrorKind, Int, Lang};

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
    SequenceLosesStore,
    MulLosesLeftStore,
    CallLosesArgumentStore,
    SetLosesValueStore,
    SetGivesOldValue,
    AddressChosenTooEarly,
}

pub(super) const MISTAKES: &[(Lang, Mistake)] = &[
    (Lang::Fvae, DynamicScope),
    (Lang::Fvae, ClosureSeesCallerToo),
    (Lang::Fvae, ValDoesNotShadow),
    (Lang::Fvae, ParameterDoesNotShadow),
    (Lang::Fvae, ArgumentInClosureEnv),
    (Lang::Fvae, WrapsAt32Bits),
    (Lang::Fvae, ZeroSkipsRightFactor),
    (Lang::Bfae, AddsRightFirst),
    (Lang::Bfae, ArgumentBeforeCallee),
    (Lang::Bfae, SequenceLosesStore),
    (Lang::Bfae, MulLosesLeftStore),
    (Lang::Bfae, CallLosesArgumentStore),
    (Lang::Bfae, SetLosesValueStore),
    (Lang::Bfae, SetGivesOldValue),
    (Lang::Bfae, AddressChosenTooEarly),
];

#[derive(Clone)]
enum Value {
    Int(Int),
    Box(usize),
    Closure(Name, Expr, Env<Value>),
}

struct Student {
    mistake: Option<Mistake>,
    store: Vec<Value>,
    fuel: usize,
}

pub(super) fn interpret(source: &str, mistake: Option<Mistake>) -> Answer {
    let mut student = Student { mistake, store: Vec::new(), fuel: 50_000 };
    match student.eval(&parse(source).unwrap(), &Env::new()) {
        Ok(Value::Int(number)) => Answer::Value(number.to_string()),
        Ok(Value::Box(_)) => Answer::Value("<box>".into()),
        Ok(Value::Closure(..)) => Answer::Value("<function>".into()),
        Err(ErrorKind::LimitExceeded) => Answer::Hang,
        Err(kind) => Answer::Error(Some(kind)),
    }
}

impl Student {
    fn makes(&self, mistake: Mistake) -> bool {
        self.mistake == Some(mistake)
    }

    fn eval(&mut self, expr: &Expr, env: &Env<Value>) -> Result<Value, ErrorKind> {
        self.fuel = self.fuel.checked_sub(1).ok_or(ErrorKind::LimitExceeded)?;
        recurse(|| match expr.form() {
            Form::Num(number) => Ok(Value::Int(number.clone())),
            Form::Add(left, right) => {
                let (left, right) =
                    if self.makes(AddsRightFirst) { (right, left) } else { (left, right) };
                let (left, right) = (self.eval(left, env)?, self.eval(right, env)?);
                self.arithmetic(left, right, |a, b| a + b)
            }
            Form::Mul(left, right) => match self.losing(MulLosesLeftStore, left, env)? {
                Value::Int(zero) if zero.is_zero() && self.makes(ZeroSkipsRightFactor) => {
                    Ok(Value::Int(zero))
                }
                left => self
                    .eval(right, env)
                    .and_then(|right| self.arithmetic(left, right, |a, b| a * b)),
            },
            Form::Val(name, init, body) => {
                let value = self.eval(init, env)?;
                self.eval(body, &self.bind(ValDoesNotShadow, env, name, value))
            }
            Form::Id(name) => env.get(name).ok_or(ErrorKind::FreeIdentifier),
            Form::Fun(param, body) => Ok(Value::Closure(param.clone(), body.clone(), env.clone())),
            Form::App(callee, argument) => self.apply(callee, argument, env),
            Form::Extension(effect) => self.effect(effect, env),
        })
    }

    fn apply(
        &mut self,
        callee: &Expr,
        argument: &Expr,
        env: &Env<Value>,
    ) -> Result<Value, ErrorKind> {
        let early =
            self.makes(ArgumentBeforeCallee).then(|| self.eval(argument, env)).transpose()?;
        let Value::Closure(param, body, home) = self.eval(callee, env)? else {
            return Err(ErrorKind::NotAFunction);
        };
        let argument_env = if self.makes(ArgumentInClosureEnv) { &home } else { env };
        let value = early
            .map_or_else(|| self.losing(CallLosesArgumentStore, argument, argument_env), Ok)?;
        let scope = match self.mistake {
            Some(DynamicScope) => env.clone(),
            Some(ClosureSeesCallerToo) => home
                .names()
                .iter()
                .fold(env.clone(), |env, name| env.bind(name, home.get(name).unwrap())),
            _ => home,
        };
        self.eval(&body, &self.bind(ParameterDoesNotShadow, &scope, &param, value))
    }

    fn effect(&mut self, effect: &Effect, env: &Env<Value>) -> Result<Value, ErrorKind> {
        match effect {
            Effect::NewBox(content) => {
                let early = self.store.len();
                let content = self.eval(content, env)?;
                self.store.push(content.clone());
                let address =
                    if self.makes(AddressChosenTooEarly) { early } else { self.store.len() - 1 };
                self.store[address] = content;
                Ok(Value::Box(address))
            }
            Effect::GetBox(target) => self.address(target, env).map(|at| self.store[at].clone()),
            Effect::SetBox(target, content) => {
                let address = self.address(target, env)?;
                let content = self.losing(SetLosesValueStore, content, env)?;
                let old = std::mem::replace(&mut self.store[address], content.clone());
                Ok(if self.makes(SetGivesOldValue) { old } else { content })
            }
            Effect::Seq(first, second) => {
                self.losing(SequenceLosesStore, first, env)?;
                self.eval(second, env)
            }
        }
    }

    fn address(&mut self, target: &Expr, env: &Env<Value>) -> Result<usize, ErrorKind> {
        if let Value::Box(address) = self.eval(target, env)? {
            Ok(address)
        } else {
            Err(ErrorKind::NotABox)
        }
    }

    /// Evaluates `expr`. With `mistake`, its writes to the boxes that were there before get lost.
    fn losing(
        &mut self,
        mistake: Mistake,
        expr: &Expr,
        env: &Env<Value>,
    ) -> Result<Value, ErrorKind> {
        let before = if self.makes(mistake) { self.store.clone() } else { Vec::new() };
        let value = self.eval(expr, env);
        self.store[..before.len()].clone_from_slice(&before);
        value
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
