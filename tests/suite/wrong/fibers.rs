//! An interpreter of FIBER and X-FIBER in continuation-passing style, as CS320's students write
//! it, that can be told to make mistakes.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use num_bigint::BigInt;
use plkit::check::Answer;
use plkit::fiber::{Primitive, Type};
use plkit::syntax::Tree;
use plkit::values::{Name, Shared, recurse};
use plkit::xfiber::{Core, CoreControl, CoreForm, Lambda, desugar, parse};
use plkit::{Env, ErrorKind, Int};

use self::Mistake::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mistake {
    DivisionRoundsDown,
    RemainderIsNeverNegative,
    WrapsAt64Bits,
    LessMeansAtMost,
    BooleansCompareEqual,
    ConsTakesAnyTail,
    NonListIsNotEmpty,
    TailOfNilIsNil,
    AnyConditionIsTrue,
    ExtraArgumentsAreIgnored,
    NilIsNoList,
    BothBranchesRun,
    FunctionHidesItsParameter,
    DefsSeeOnlyEarlierDefs,
    OuterNameHidesDef,
    DefDoesNotSeeItself,
    DefsSeeNoOuterName,
    ArityIsNotChecked,
    BindsInReverse,
    ArgumentsBeforeCallee,
    ArityCheckedEarly,
    ContinuationArityCheckedEarly,
    ContinuationIsNoFunction,
    ContinuationTakesAnyArguments,
    ContinuationWorksOnlyOnce,
    JumpKeepsCurrentHandler,
    ClosureKeepsItsHandler,
    HandlerEvaluatedEarly,
    HandlerInThrowersEnv,
    HandlerCatchesItself,
    HandlerResumesAtThrow,
    HandlerMustBeAClosure,
    ErrorsAreCaught,
    ContinuationAsHandlerIsIgnored,
    LongTailRunsTwice,
    /// No model has this one.
    RemainderIsOneMore,
    /// An exception of the host in the place of this error.
    Crashes(ErrorKind),
    /// The message of this error prints the value, or for a name the environment.
    PrintsCycle(ErrorKind),
    // These are in the form with this label, and in its child with this index.
    FromTheRight(&'static str),
    ChecksEarly(&'static str),
    CallsContinuationTwice(&'static str),
    LosesHandler(&'static str, usize),
    Twice(&'static str, usize),
}

#[derive(Clone)]
enum Value {
    Int(Int),
    Bool(bool),
    Tuple(Shared<Vec<Value>>),
    List(Shared<Vec<Value>>),
    /// With the group of `def`s that it belongs to, and the handler of its birthplace.
    Closure(Lambda<CoreForm>, Env<Value>, Group, Option<Shared<Handler>>),
    Continuation(Then, Option<Shared<Handler>>),
}

type Group = Rc<[(Name, Lambda<CoreForm>)]>;
type End = Result<Value, ErrorKind>;
type Next<T> = Shared<Box<dyn Fn(T) -> End>>;
type Then = Next<Value>;

struct Handler {
    expr: Core,
    at: Student,
    then: Then,
}

#[derive(Clone)]
struct Student {
    mistakes: Rc<[Mistake]>,
    env: Env<Value>,
    handler: Option<Shared<Handler>>,
    /// The handler of the last jump, which only `JumpKeepsCurrentHandler` uses.
    stale: Rc<RefCell<Option<Shared<Handler>>>>,
    /// Whether what was looked at last, and so what an error is about, would print for ever.
    saw_cycle: Rc<Cell<bool>>,
    fuel: Rc<Cell<usize>>,
}

pub(super) fn interpret(source: &str, mistakes: &[Mistake]) -> Answer {
    // A mistake often makes a program endless, which should not take long to see.
    let fuel = Rc::new(Cell::new(if mistakes.is_empty() { 2_000_000 } else { 30_000 }));
    let student = Student {
        mistakes: mistakes.into(),
        env: Env::new(),
        handler: None,
        stale: Rc::default(),
        saw_cycle: Rc::default(),
        fuel,
    };
    let end = student.eval(&desugar(&parse(source).unwrap()), then(Ok));
    student.stale.take();
    match end {
        Ok(value) => Answer::Value(show(&value)),
        Err(ErrorKind::LimitExceeded) => Answer::Hang,
        Err(kind) if student.makes(Crashes(kind)) => Answer::Crash("MatchError".into()),
        Err(kind) if student.makes(PrintsCycle(kind)) && student.saw_cycle.get() => {
            Answer::Crash("StackOverflowError".into())
        }
        Err(kind) => Answer::Error(Some(kind)),
    }
}

fn is_cyclic(value: &Value) -> bool {
    match value {
        Value::Closure(_, env, group, _) => {
            !group.is_empty() || env.iter().any(|(_, it)| is_cyclic(&it))
        }
        Value::Tuple(items) | Value::List(items) => items.iter().any(is_cyclic),
        _ => false,
    }
}

fn then<T>(next: impl Fn(T) -> End + 'static) -> Next<T> {
    Shared::new(Box::new(move |value| recurse(|| next(value))))
}

fn show(value: &Value) -> String {
    match value {
        Value::Int(number) => number.to_string(),
        Value::Bool(truth) => truth.to_string(),
        Value::Tuple(items) => format!("({})", Vec::from_iter(items.iter().map(show)).join(", ")),
        Value::List(items) => {
            items.iter().rfold("Nil".into(), |tail, item| format!("({} :: {tail})", show(item)))
        }
        Value::Closure(..) => "<function>".into(),
        Value::Continuation(..) => "<continuation>".into(),
    }
}

impl Student {
    fn makes(&self, mistake: Mistake) -> bool {
        self.mistakes.contains(&mistake)
    }

    fn with(&self, env: Env<Value>) -> Self {
        Self { env, ..self.clone() }
    }

    fn look_at(&self, mut values: impl Iterator<Item = Value>) {
        if self.mistakes.iter().any(|mistake| matches!(mistake, PrintsCycle(_))) {
            self.saw_cycle.set(values.any(|value| is_cyclic(&value)));
        }
    }

    /// Evaluates `expr`, the child at `index` of the form `label`.
    fn child(&self, (label, index): (&'static str, usize), expr: &Core, mut k: Then) -> End {
        let handler = self.handler.clone().filter(|_| !self.makes(LosesHandler(label, index)));
        let me = Self { handler, ..self.clone() };
        if self.makes(Twice(label, index)) {
            let (me, expr) = (me.clone(), expr.clone());
            k = then(move |_| me.eval(&expr, k.clone()));
        }
        if self.makes(LongTailRunsTwice) && (label, index) == ("Cons", 1) {
            let (me, expr) = (me.clone(), expr.clone());
            k = then(move |tail| match &tail {
                Value::List(items) if !items.is_empty() => me.eval(&expr, k.clone()),
                _ => k(tail),
            });
        }
        me.eval(expr, k)
    }

    fn eval(&self, expr: &Core, mut k: Then) -> End {
        if self.makes(CallsContinuationTwice(expr.label())) {
            k = then(move |value: Value| k(value.clone()).and_then(|_| k(value)));
        }
        self.fuel.set(self.fuel.get().checked_sub(1).ok_or(ErrorKind::LimitExceeded)?);
        let (me, node) = (self.clone(), expr.clone());
        recurse(|| match expr.form().clone() {
            CoreForm::Id(name) if let Some(value) = self.env.get(&name) => k(value),
            CoreForm::Id(_) => {
                self.look_at(self.env.iter().map(|(_, value)| value));
                Err(ErrorKind::FreeIdentifier)
            }
            CoreForm::Int(number) => k(Value::Int(number)),
            CoreForm::Bool(truth) => k(Value::Bool(truth)),
            CoreForm::Nil => k(Value::List(Vec::new().into())),
            CoreForm::Fun(it) => k(Value::Closure(it, me.env, Group::default(), me.handler)),
            CoreForm::Rec(group, body) => {
                self.with(self.define(&group.into(), &self.env)).child(("Rec", 0), &body, k)
            }
            CoreForm::Val(name, init, body) => self.child(
                ("Val", 0),
                &init,
                then(move |value| me.with(me.env.bind(&name, value)).eval(&body, k.clone())),
            ),
            CoreForm::If(test, ..) if !self.makes(BothBranchesRun) => self.child(
                ("If", 0),
                &test,
                then(move |test| {
                    let branch = if me.truth(&test)? { 1 } else { 2 };
                    me.child(("If", branch), &node.children()[branch], k.clone())
                }),
            ),
            CoreForm::Extension(control) => self.control(control, k),
            form => {
                let mut operands = Vec::from_iter(expr.children().into_iter().enumerate());
                if self.makes(FromTheRight(expr.label())) {
                    operands.reverse();
                } else if self.makes(ArgumentsBeforeCallee) && matches!(form, CoreForm::App(..)) {
                    operands.rotate_left(1);
                }
                self.operands(
                    expr,
                    operands,
                    Vec::new(),
                    then(move |values| me.finish(&node, values, k.clone())),
                )
            }
        })
    }

    fn operands(
        &self,
        of: &Core,
        mut left: Vec<(usize, Core)>,
        mut done: Vec<(usize, Value)>,
        k: Next<Vec<Value>>,
    ) -> End {
        let is_early = self.makes(ChecksEarly(of.label()));
        match (of.form(), done.first().map(|(_, first)| first)) {
            (CoreForm::Op(_), Some(first)) if is_early && !matches!(first, Value::Int(_)) => {
                return Err(ErrorKind::InvalidOperation);
            }
            (CoreForm::App(..), Some(first))
                if is_early && self.type_of(first) != Some(Type::Function) =>
            {
                return Err(ErrorKind::NotAFunction);
            }
            (CoreForm::App(_, given), Some(Value::Closure(it, ..)))
                if self.makes(ArityCheckedEarly) && it.params.len() != given.len() =>
            {
                return Err(ErrorKind::WrongNumberOfArguments);
            }
            (CoreForm::App(_, given), Some(Value::Continuation(..)))
                if self.makes(ContinuationArityCheckedEarly) && given.len() != 1 =>
            {
                return Err(ErrorKind::WrongNumberOfArguments);
            }
            _ => {}
        }
        if left.is_empty() {
            done.sort_by_key(|(index, _)| *index);
            return k(done.into_iter().map(|(_, value)| value).collect());
        }
        let (me, of, (index, next)) = (self.clone(), of.clone(), left.remove(0));
        self.child(
            (of.label(), index),
            &next,
            then(move |value| {
                me.operands(&of, left.clone(), [&done, &[(index, value)][..]].concat(), k.clone())
            }),
        )
    }

    fn finish(&self, expr: &Core, values: Vec<Value>, k: Then) -> End {
        self.look_at(values.iter().cloned());
        k(match (expr.form(), &values[..]) {
            (CoreForm::App(..), [callee, arguments @ ..]) => {
                return self.call(callee, arguments, k);
            }
            (CoreForm::Op(it), [left, right]) => match self.operate(it.primitive, left, right) {
                Err(_) if self.makes(ErrorsAreCaught) && self.handler.is_some() => {
                    return self.throw(left.clone(), k);
                }
                result => result?,
            },
            (CoreForm::If(..), [test, yes, no]) => if self.truth(test)? { yes } else { no }.clone(),
            (CoreForm::Tuple(_), _) => Value::Tuple(values.into()),
            (CoreForm::Proj(_, index, _), [Value::Tuple(items)]) => items
                .get(index.to_i64().unwrap() as usize - 1)
                .ok_or(ErrorKind::IndexOutOfRange)?
                .clone(),
            (CoreForm::Proj(..), _) => return Err(ErrorKind::NotATuple),
            (CoreForm::Test(_, ty), [value]) => Value::Bool(self.type_of(value) == Some(*ty)),
            (CoreForm::Cons(..), [head, Value::List(tail)]) => {
                Value::List([vec![head.clone()], tail.to_vec()].concat().into())
            }
            (CoreForm::Cons(..), _) if self.makes(ConsTakesAnyTail) => Value::List(values.into()),
            (CoreForm::IsEmpty(..), [Value::List(items)]) => Value::Bool(items.is_empty()),
            (CoreForm::IsEmpty(..), _) if self.makes(NonListIsNotEmpty) => Value::Bool(false),
            (CoreForm::Head(_), [Value::List(items)]) => {
                items.first().ok_or(ErrorKind::EmptyList)?.clone()
            }
            (CoreForm::Tail(_), [Value::List(items)]) => {
                let rest = items.get(1..).or(self.makes(TailOfNilIsNil).then_some(&[]));
                Value::List(rest.ok_or(ErrorKind::EmptyList)?.to_vec().into())
            }
            _ => return Err(ErrorKind::NotAList),
        })
    }

    fn operate(&self, primitive: Primitive, left: &Value, right: &Value) -> End {
        let (a, b) = match (left, right) {
            (Value::Int(a), Value::Int(b)) => (a, b),
            (Value::Bool(a), Value::Bool(b))
                if primitive == Primitive::Eq && self.makes(BooleansCompareEqual) =>
            {
                return Ok(Value::Bool(a == b));
            }
            _ => return Err(ErrorKind::InvalidOperation),
        };
        let (zero, remainder) =
            (Int::default(), || a.checked_rem(b).ok_or(ErrorKind::DivisionByZero));
        let number = match primitive {
            Primitive::Eq => return Ok(Value::Bool(a == b)),
            Primitive::Lt => {
                return Ok(Value::Bool(a < b || a == b && self.makes(LessMeansAtMost)));
            }
            Primitive::Add => a + b,
            Primitive::Mul => a * b,
            Primitive::Div => {
                let down = self.makes(DivisionRoundsDown) && (&remainder()? * b) < zero;
                &a.checked_div(b).ok_or(ErrorKind::DivisionByZero)? - &i64::from(down).into()
            }
            Primitive::Mod if self.makes(RemainderIsNeverNegative) && remainder()? < zero => {
                &remainder()? + &b.clone().max(-b)
            }
            Primitive::Mod => &remainder()? + &i64::from(self.makes(RemainderIsOneMore)).into(),
        };
        match number.to_i64() {
            None if self.makes(WrapsAt64Bits) => {
                let low = BigInt::from(&number) & BigInt::from(u64::MAX);
                Ok(Value::Int(u64::try_from(low).unwrap().cast_signed().into()))
            }
            None if number.bits() > 10_000 => Err(ErrorKind::LimitExceeded),
            _ => Ok(Value::Int(number)),
        }
    }

    fn truth(&self, value: &Value) -> Result<bool, ErrorKind> {
        if let Value::Bool(truth) = value {
            Ok(*truth)
        } else {
            self.makes(AnyConditionIsTrue).then_some(true).ok_or(ErrorKind::NotABoolean)
        }
    }

    fn type_of(&self, value: &Value) -> Option<Type> {
        Some(match value {
            Value::List(items) if items.is_empty() && self.makes(NilIsNoList) => return None,
            Value::Continuation(..) if self.makes(ContinuationIsNoFunction) => return None,
            Value::Int(_) => Type::Int,
            Value::Bool(_) => Type::Boolean,
            Value::Tuple(_) => Type::Tuple,
            Value::List(_) => Type::List,
            Value::Closure(..) | Value::Continuation(..) => Type::Function,
        })
    }

    fn define(&self, group: &Group, outer: &Env<Value>) -> Env<Value> {
        group.iter().enumerate().fold(outer.clone(), |env, (index, (name, lambda))| {
            let seen = if self.makes(DefsSeeOnlyEarlierDefs) {
                group[..=index].into()
            } else {
                group.clone()
            };
            let home = if self.makes(DefsSeeNoOuterName) { Env::new() } else { outer.clone() };
            let closure = Value::Closure(lambda.clone(), home, seen, self.handler.clone());
            env.bind(
                name,
                outer.get(name).filter(|_| self.makes(OuterNameHidesDef)).unwrap_or(closure),
            )
        })
    }

    fn call(&self, callee: &Value, arguments: &[Value], k: Then) -> End {
        match callee {
            Value::Closure(Lambda { params, body }, env, group, born_under) => {
                let tolerated = self.makes(ArityIsNotChecked)
                    || self.makes(ExtraArgumentsAreIgnored) && arguments.len() > params.len();
                if params.len() != arguments.len() && !tolerated {
                    return Err(ErrorKind::WrongNumberOfArguments);
                }
                let hidden = |param: &Name| {
                    self.makes(FunctionHidesItsParameter)
                        && group.iter().any(|(name, _)| name == param)
                };
                let mut arguments = arguments.to_vec();
                if self.makes(BindsInReverse) {
                    arguments.reverse();
                }
                let defined = self.define(group, env);
                let is_seen = |(_, it): &&(Name, Lambda<CoreForm>)| {
                    !self.makes(DefDoesNotSeeItself) || it.body.identity() != body.identity()
                };
                let siblings = group
                    .iter()
                    .filter(is_seen)
                    .map(|(name, _)| (name, defined.get(name).unwrap()));
                let bindings = params.iter().zip(arguments).filter(|(param, _)| !hidden(param));
                let mut inside = self
                    .with(siblings.chain(bindings).fold(env.clone(), |env, (x, v)| env.bind(x, v)));
                if self.makes(ClosureKeepsItsHandler) {
                    inside.handler = born_under.clone();
                }
                inside.eval(body, k)
            }
            Value::Continuation(resume, captured_under) => match arguments {
                [first, more @ ..]
                    if more.is_empty() || self.makes(ContinuationTakesAnyArguments) =>
                {
                    let id = |handler: &Option<Shared<Handler>>| handler.as_ref().map(Shared::id);
                    if self.makes(JumpKeepsCurrentHandler)
                        && id(captured_under) != id(&self.handler)
                    {
                        self.stale.replace(self.handler.clone());
                    }
                    resume(first.clone())
                }
                _ => Err(ErrorKind::WrongNumberOfArguments),
            },
            _ => Err(ErrorKind::NotAFunction),
        }
    }

    fn control(&self, control: CoreControl, k: Then) -> End {
        let me = self.clone();
        match control {
            CoreControl::Vcc(name, body) => {
                let (once, used) = (self.makes(ContinuationWorksOnlyOnce), Cell::new(false));
                let k = then(move |value| {
                    if used.replace(true) && once { Err(ErrorKind::NotAFunction) } else { k(value) }
                });
                self.with(self.env.bind(name, Value::Continuation(k.clone(), me.handler)))
                    .eval(&body, k)
            }
            CoreControl::Throw(_) if self.handler.is_none() && self.makes(ChecksEarly("Throw")) => {
                Err(ErrorKind::UncaughtException)
            }
            CoreControl::Throw(exception) => {
                self.child(("Throw", 0), &exception, then(move |value| me.throw(value, k.clone())))
            }
            CoreControl::Try(body, expr) => {
                let handler = Handler { expr: expr.clone(), at: me.clone(), then: k.clone() };
                let inside = Self { handler: Some(handler.into()), ..me };
                let attempt = then(move |_| inside.eval(&body, k.clone()));
                if self.makes(HandlerEvaluatedEarly) {
                    self.eval(&expr, attempt)
                } else {
                    attempt(Value::Bool(true))
                }
            }
        }
    }

    fn throw(&self, exception: Value, here: Then) -> End {
        self.look_at([exception.clone()].into_iter());
        let handler =
            self.stale.take().or(self.handler.clone()).ok_or(ErrorKind::UncaughtException)?;
        let mut at = handler.at.clone();
        if self.makes(HandlerInThrowersEnv) {
            at.env = self.env.clone();
        } else if self.makes(HandlerCatchesItself) {
            at.handler = Some(handler.clone());
        }
        let k = if self.makes(HandlerResumesAtThrow) { here } else { handler.then.clone() };
        at.clone().eval(
            &handler.expr,
            then(move |function| match function {
                Value::Continuation(..) if at.makes(HandlerMustBeAClosure) => {
                    Err(ErrorKind::NotAFunction)
                }
                Value::Continuation(..) if at.makes(ContinuationAsHandlerIsIgnored) => {
                    k(exception.clone())
                }
                _ => at.call(&function, std::slice::from_ref(&exception), k.clone()),
            }),
        )
    }
}
