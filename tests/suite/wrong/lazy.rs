//! A plain interpreter of LazyRec that can be told to make mistakes. It has an opinion only on
//! programs that give an integer or an error.

use std::cell::RefCell;
use std::rc::Rc;

use plkit::check::Answer;
use plkit::lazyrec::{Expr, Form, parse};
use plkit::values::{Name, recurse};
use plkit::{Env, ErrorKind, Int};

use self::Mistake::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mistake {
    EagerArguments,
    EagerFields,
    EagerCond,
    NothingIsShared,
    EmptyRecordIsTrue,
    ArgumentInCalleesScope,
    FieldsSeeLaterFields,
    FirstFieldWins,
    OuterNameHidesField,
    RecordTakesOneArgument,
    DivisionRoundsDown,
}

#[derive(Clone)]
enum Value {
    Int(Int),
    Closure(Name, Expr, Env<usize>),
    Record(Rc<[(Name, usize)]>),
    Operation(&'static str, Vec<usize>),
}

#[derive(Clone)]
enum Thunk {
    Delayed(Expr, Env<usize>),
    Running,
    Done(Value),
}

struct Student {
    mistakes: Rc<[Mistake]>,
    thunks: RefCell<Vec<Thunk>>,
}

type Outcome = Result<Value, ErrorKind>;

pub(super) fn interpret(source: &str, mistakes: &[Mistake]) -> Answer {
    let student = Student { mistakes: mistakes.into(), thunks: RefCell::default() };
    let operations = ["plus", "add", "minus", "mult", "div", "cond"];
    let env =
        operations.map(|name| (name, student.keep(Thunk::Done(Value::Operation(name, vec![])))));
    match student.eval(&parse(source).unwrap(), &env.into_iter().collect()) {
        Ok(Value::Int(number)) => Answer::Value(number.to_string()),
        Ok(_) => Answer::Inconclusive,
        Err(ErrorKind::LimitExceeded) => Answer::Hang,
        Err(kind) => Answer::Error(Some(kind)),
    }
}

impl Student {
    fn makes(&self, mistake: Mistake) -> bool {
        self.mistakes.contains(&mistake)
    }

    fn keep(&self, thunk: Thunk) -> usize {
        self.thunks.borrow_mut().push(thunk);
        self.thunks.borrow().len() - 1
    }

    fn force(&self, index: usize) -> Outcome {
        let thunk = std::mem::replace(&mut self.thunks.borrow_mut()[index], Thunk::Running);
        let value = match &thunk {
            Thunk::Delayed(expr, env) => self.eval(expr, env)?,
            Thunk::Running => return Err(ErrorKind::CyclicDefinition),
            Thunk::Done(value) => value.clone(),
        };
        self.thunks.borrow_mut()[index] =
            if self.makes(NothingIsShared) { thunk } else { Thunk::Done(value.clone()) };
        Ok(value)
    }

    fn eval(&self, expr: &Expr, env: &Env<usize>) -> Outcome {
        if self.thunks.borrow().len() > 30_000 {
            return Err(ErrorKind::LimitExceeded);
        }
        recurse(|| match expr.form() {
            Form::Int(number) => Ok(Value::Int(number.clone())),
            Form::Id(name) => self.force(env.get(name).ok_or(ErrorKind::FreeIdentifier)?),
            Form::Fun(param, body) => Ok(Value::Closure(param.clone(), body.clone(), env.clone())),
            Form::App(head, arguments) => self.apply(self.eval(head, env)?, arguments, env),
            Form::Record(fields) => {
                let slots: Rc<[_]> = fields
                    .iter()
                    .map(|field| (field.name.clone(), self.keep(Thunk::Running)))
                    .collect();
                for (index, field) in fields.iter().enumerate() {
                    let seen = if self.makes(FieldsSeeLaterFields) {
                        &slots[..]
                    } else {
                        &slots[..=index]
                    };
                    let env =
                        seen.iter().fold(env.clone(), |env, (name, slot)| env.bind(name, *slot));
                    self.thunks.borrow_mut()[slots[index].1] =
                        Thunk::Delayed(field.value.clone(), env);
                }
                for (_, slot) in slots.iter().filter(|_| self.makes(EagerFields)) {
                    self.force(*slot)?;
                }
                Ok(Value::Record(slots))
            }
        })
    }

    fn apply(&self, head: Value, arguments: &[Expr], env: &Env<usize>) -> Outcome {
        let [first, rest @ ..] = arguments else { return Ok(head) };
        let delay = |env: &Env<usize>| self.keep(Thunk::Delayed(first.clone(), env.clone()));
        let result = match head {
            Value::Int(_) => return Err(ErrorKind::NotAFunction),
            Value::Closure(param, body, home) => {
                let argument = delay(if self.makes(ArgumentInCalleesScope) { &home } else { env });
                if self.makes(EagerArguments) {
                    self.force(argument)?;
                }
                self.eval(&body, &home.bind(param, argument))?
            }
            Value::Operation(name, given) => {
                self.operate(name, [given, vec![delay(env)]].concat())?
            }
            Value::Record(fields) => {
                let mut fields = fields.to_vec();
                fields.retain(|(name, _)| {
                    !self.makes(OuterNameHidesField) || env.get(name).is_none()
                });
                if self.makes(FirstFieldWins) {
                    fields.reverse();
                }
                let inside =
                    fields.iter().fold(env.clone(), |env, (name, slot)| env.bind(name, *slot));
                let later = if self.makes(RecordTakesOneArgument) { env } else { &inside };
                return self.apply(self.eval(first, &inside)?, rest, later);
            }
        };
        self.apply(result, rest, env)
    }

    fn operate(&self, name: &'static str, given: Vec<usize>) -> Outcome {
        match (name, &given[..]) {
            ("cond", &[test, yes, no]) => {
                if self.makes(EagerCond) {
                    self.force(yes).and(self.force(no))?;
                }
                self.force(match self.force(test)? {
                    Value::Int(number) if number.is_zero() => no,
                    Value::Record(fields)
                        if fields.is_empty() && !self.makes(EmptyRecordIsTrue) =>
                    {
                        no
                    }
                    _ => yes,
                })
            }
            ("cond", _) | (_, [_]) => Ok(Value::Operation(name, given)),
            _ => match (self.force(given[0])?, self.force(given[1])?) {
                (Value::Int(a), Value::Int(b)) => Ok(Value::Int(match name {
                    "minus" => &a - &b,
                    "mult" => &a * &b,
                    "div" => {
                        let rest = a.checked_rem(&b).ok_or(ErrorKind::DivisionByZero)?;
                        let down = self.makes(DivisionRoundsDown) && &rest * &b < 0.into();
                        &a.checked_div(&b).unwrap() - &i64::from(down).into()
                    }
                    _ => &a + &b,
                })),
                _ => Err(ErrorKind::InvalidOperation),
            },
        }
    }
}
