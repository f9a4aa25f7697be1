//! An interpreter of FIBER and X-FIBER in continuation-passing style, as CS320's students write
//! it, that can be told to make one mistake.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use plkit::check::Answer;
use plkit::fiber::{Primitive, Type};
use plkit::values::{Name, Shared, recurse};
use plkit::xfiber::{Core, CoreControl, CoreForm, Lambda, desugar, parse};
use plkit::{Env, ErrorKind, Int, Lang};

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
    DivisorBeforeDividend,
    ElementsRightToLeft,
    ArgumentsBeforeCallee,
    LeftOperandCheckedEarly,
    CalleeCheckedEarly,
    ArityCheckedEarly,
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
}

pub(super) const MISTAKES: &[(Lang, Mistake)] = &[
    (Lang::Fiber, DivisionRoundsDown),
    (Lang::Fiber, RemainderIsNeverNegative),
    (Lang::Fiber, WrapsAt64Bits),
    (Lang::Fiber, LessMeansAtMost),
    (Lang::Fiber, BooleansCompareEqual),
    (Lang::Fiber, ConsTakesAnyTail),
    (Lang::Fiber, NonListIsNotEmpty),
    (Lang::Fiber, TailOfNilIsNil),
    (Lang::Fiber, AnyConditionIsTrue),
    (Lang::Fiber, ExtraArgumentsAreIgnored),
    (Lang::Fiber, NilIsNoList),
    (Lang::Fiber, BothBranchesRun),
    (Lang::Fiber, FunctionHidesItsParameter),
    (Lang::Fiber, DefsSeeOnlyEarlierDefs),
    (Lang::Fiber, OuterNameHidesDef),
    (Lang::XFiber, DivisorBeforeDividend),
    (Lang::XFiber, ElementsRightToLeft),
    (Lang::XFiber, ArgumentsBeforeCallee),
    (Lang::XFiber, LeftOperandCheckedEarly),
    (Lang::XFiber, CalleeCheckedEarly),
    (Lang::XFiber, ArityCheckedEarly),
    (Lang::XFiber, ContinuationIsNoFunction),
    (Lang::XFiber, ContinuationTakesAnyArguments),
    (Lang::XFiber, ContinuationWorksOnlyOnce),
    (Lang::XFiber, JumpKeepsCurrentHandler),
    (Lang::XFiber, ClosureKeepsItsHandler),
    (Lang::XFiber, HandlerEvaluatedEarly),
    (Lang::XFiber, HandlerInThrowersEnv),
    (Lang::XFiber, HandlerCatchesItself),
    (Lang::XFiber, HandlerResumesAtThrow),
    (Lang::XFiber, HandlerMustBeAClosure),
    (Lang::XFiber, ErrorsAreCaught),
];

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
    mistake: Option<Mistake>,
    env: Env<Value>,
    handler: Option<Shared<Handler>>,
    /// The handler of the last jump, which only `JumpKeepsCurrentHandler` uses.
    stale: Rc<RefCell<Option<Shared<Handler>>>>,
    fuel: Rc<Cell<usize>>,
}

pub(super) fn interpret(source: &str, mistake: Option<Mistake>) -> Answer {
    // A mistake often makes a program endless, which should not take long to see.
    let fuel = Rc::new(Cell::new(if mistake.is_some() { 30_000 } else { 2_000_000 }));
    let student = Student { mistake, env: Env::new(), handler: None, stale: Rc::default(), fuel };
    let end = student.eval(&desugar(&parse(source).unwrap()), then(Ok));
    student.stale.take();
    match end {
        Ok(value) => Answer::Value(show(&value)),
        Err(ErrorKind::LimitExceeded) => Answer::Hang,
        Err(kind) => Answer::Error(Some(kind)),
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
            items.iter().rfold("Nil".into(), |tail, it| format!("({} :: {tail})", show(it)))
        }
        Value::Closure(..) => "<function>".into(),
        Value::Continuation(..) => "<continuation>".into(),
    }
}

impl Student {
    fn makes(&self, mistake: Mistake) -> bool {
        self.mistake == Some(mistake)
    }

    fn with(&self, env: Env<Value>) -> Self {
        Self { env, ..self.clone() }
    }

    fn eval(&self, expr: &Core, k: Then) -> End {
        self.fuel.set(self.fuel.get().checked_sub(1).ok_or(ErrorKind::LimitExceeded)?);
        let (me, node) = (self.clone(), expr.clone());
        recurse(|| match expr.form().clone() {
            CoreForm::Id(name) => k(self.env.get(&name).ok_or(ErrorKind::FreeIdentifier)?),
            CoreForm::Int(number) => k(Value::Int(number)),
            CoreForm::Bool(truth) => k(Value::Bool(truth)),
            CoreForm::Nil => k(Value::List(Vec::new().into())),
            CoreForm::Fun(it) => k(Value::Closure(it, me.env, Group::default(), me.handler)),
            CoreForm::Rec(group, body) => {
                self.with(self.define(&group.into(), &self.env)).eval(&body, k)
            }
            CoreForm::Val(name, init, body) => self.eval(
                &init,
                then(move |value| me.with(me.env.bind(&name, value)).eval(&body, k.clone())),
            ),
            CoreForm::If(test, yes, no, _) if !self.makes(BothBranchesRun) => self.eval(
                &test,
                then(move |test| me.eval(if me.truth(&test)? { &yes } else { &no }, k.clone())),
            ),
            CoreForm::Extension(control) => self.control(control, k),
            _ => {
                let mut operands = Vec::from_iter(expr.children().into_iter().enumerate());
                match (self.mistake, expr.form()) {
                    (Some(DivisorBeforeDividend), CoreForm::Op(it))
                        if it.primitive == Primitive::Div =>
                    {
                        operands.reverse()
                    }
                    (Some(ElementsRightToLeft), CoreForm::Tuple(_)) => operands.reverse(),
                    (Some(ArgumentsBeforeCallee), CoreForm::App(..)) => operands.rotate_left(1),
                    _ => {}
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
        match (self.mistake, of.form(), done.first().map(|(_, first)| first)) {
            (Some(LeftOperandCheckedEarly), CoreForm::Op(_), Some(first))
                if !matches!(first, Value::Int(_)) =>
            {
                return Err(ErrorKind::InvalidOperation);
            }
            (Some(CalleeCheckedEarly), CoreForm::App(..), Some(first))
                if self.type_of(first) != Some(Type::Function) =>
            {
                return Err(ErrorKind::NotAFunction);
            }
            (Some(ArityCheckedEarly), CoreForm::App(_, given), Some(Value::Closure(it, ..)))
                if it.params.len() != given.len() =>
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
        self.eval(
            &next,
            then(move |value| {
                me.operands(&of, left.clone(), [&done, &[(index, value)][..]].concat(), k.clone())
            }),
        )
    }

    fn finish(&self, expr: &Core, values: Vec<Value>, k: Then) -> End {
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
            Primitive::Mod => remainder()?,
        };
        match number.to_i64() {
            None if self.makes(WrapsAt64Bits) => {
                Ok(Value::Int(number.checked_rem(&i64::MIN.into()).unwrap()))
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
            let closure = Value::Closure(lambda.clone(), outer.clone(), seen, self.handler.clone());
            env.bind(
                name,
                outer.get(name).filter(|_| self.makes(OuterNameHidesDef)).unwrap_or(closure),
            )
        })
    }

    fn call(&self, callee: &Value, arguments: &[Value], k: Then) -> End {
        match callee {
            Value::Closure(Lambda { params, body }, env, group, born_under) => {
                let tolerated =
                    self.makes(ExtraArgumentsAreIgnored) && arguments.len() > params.len();
                if params.len() != arguments.len() && !tolerated {
                    return Err(ErrorKind::WrongNumberOfArguments);
                }
                let hidden = |param: &Name| {
                    self.makes(FunctionHidesItsParameter)
                        && group.iter().any(|(name, _)| name == param)
                };
                let bindings = params.iter().zip(arguments).filter(|(param, _)| !hidden(param));
                let mut inside = self.with(
                    bindings.fold(self.define(group, env), |env, (x, v)| env.bind(x, v.clone())),
                );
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
            CoreControl::Throw(exception) => {
                self.eval(&exception, then(move |value| me.throw(value, k.clone())))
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
        let handler =
            self.stale.take().or(self.handler.clone()).ok_or(ErrorKind::UncaughtException)?;
        let at = match self.mistake {
            Some(HandlerInThrowersEnv) => handler.at.with(self.env.clone()),
            Some(HandlerCatchesItself) => {
                Self { handler: Some(handler.clone()), ..handler.at.clone() }
            }
            _ => handler.at.clone(),
        };
        let k = if self.makes(HandlerResumesAtThrow) { here } else { handler.then.clone() };
        at.clone().eval(
            &handler.expr,
            then(move |function| match function {
                Value::Continuation(..) if at.makes(HandlerMustBeAClosure) => {
                    Err(ErrorKind::NotAFunction)
                }
                _ => at.call(&function, std::slice::from_ref(&exception), k.clone()),
            }),
        )
    }
}
