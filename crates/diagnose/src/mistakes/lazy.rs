//! A metamutant of students' interpreters of LazyRec. It predicts only results that are integers.

use std::rc::Rc;

use plkit_values::recurse;

use super::place::{Form, Role};
use super::{Metamutant, MutantRun, Mutation, Names, Prediction, ValueKind};
use plkit_lazyrec::engine::Operation;
use plkit_lazyrec::{self as lazyrec, Expr, Field, Form as Written};
use plkit_syntax::Node;
use plkit_values::{Env, Int, Name};

/// An index into the machine's thunks.
type Slot = usize;
type Outcome = Result<Value, Prediction>;

#[derive(Clone)]
enum Value {
    Int(Int),
    Closure(Name, Expr, Env<Slot>),
    /// With the environment that it was written in.
    Record(Rc<[(Name, Slot)]>, Env<Slot>),
    /// With the arguments that it has so far.
    Operation(Operation, Vec<Slot>),
}

#[derive(Clone)]
enum Thunk {
    /// An argument of this form, or a field.
    Delayed(Form, Expr, Env<Slot>),
    Running,
    Done(Value),
}

struct Machine<'t, 'm> {
    run: &'t mut MutantRun<'m>,
    thunks: Vec<Thunk>,
    /// Whether the run has rounded a negative quotient, or left an operation without arguments.
    is_unsettled: bool,
}

pub(crate) fn metamutant() -> Metamutant {
    Rc::new(|source| {
        let program = lazyrec::parse(source).ok()?;
        let has_spaced_arrow = source.contains(" -> ");
        Some(Box::new(move |run| {
            let refuses_arrow =
                has_spaced_arrow && run.makes(Mutation::RefusesBlanksAroundArrow, Form::Fun);
            if refuses_arrow || !can_read(&program, run) {
                return Prediction::Unreadable;
            }
            evaluate_program(&program, run).0
        }))
    })
}

fn can_read(program: &Expr, run: &mut MutantRun) -> bool {
    program.walk().all(|(expr, _)| match expr.form() {
        Written::Int(number) => !run.refuses_literal(number),
        Written::Fun(..) => !run.makes(Mutation::LacksSyntax, Form::Fun),
        Written::Record(fields) => {
            fields.is_empty() || !run.makes(Mutation::LacksSyntax, Form::Field)
        }
        Written::Id(_) | Written::App(..) => true,
    })
}

/// Whether `program` gives an integer, by way of nothing that the handout leaves open.
pub(crate) fn runs_as_settled(program: &Expr) -> bool {
    const FUEL: usize = 40_000;
    matches!(
        evaluate_program(program, &mut MutantRun::new(&[], FUEL)),
        (Prediction::Value(_), false)
    )
}

fn evaluate_program(program: &Expr, run: &mut MutantRun) -> (Prediction, bool) {
    let mut machine = Machine { run, thunks: Vec::new(), is_unsettled: false };
    let mut env = Env::new();
    for operation in Operation::ALL {
        let slot = machine.allocate(Thunk::Done(Value::Operation(operation, Vec::new())));
        env = env.bind(operation.name(), slot);
    }
    let prediction = match machine.eval(program, &env) {
        Ok(Value::Int(number)) => Prediction::Value(number.to_string()),
        Ok(_) => Prediction::Unknown,
        Err(prediction) => prediction,
    };
    (prediction, machine.is_unsettled)
}

fn bind_all<'f>(env: &Env<Slot>, fields: impl IntoIterator<Item = &'f (Name, Slot)>) -> Env<Slot> {
    fields.into_iter().fold(env.clone(), |env, (name, slot)| env.bind(name, *slot))
}

impl Value {
    /// The case of an interpreter that applies this value to an argument.
    fn form_of_application(&self) -> Option<Form> {
        match self {
            Self::Int(_) => None,
            Self::Closure(..) => Some(Form::Beta),
            Self::Operation(operation, _) => Some(Form::Operation(operation.name())),
            Self::Record(..) => Some(Form::Record),
        }
    }
}

impl Machine<'_, '_> {
    fn allocate(&mut self, thunk: Thunk) -> Slot {
        self.thunks.push(thunk);
        self.thunks.len() - 1
    }

    fn eval(&mut self, expr: &Expr, env: &Env<Slot>) -> Outcome {
        let value = self.head(expr, env)?;
        self.is_unsettled |= matches!(value, Value::Operation(..));
        Ok(value)
    }

    /// The value of something that is about to be applied.
    fn head(&mut self, expr: &Expr, env: &Env<Slot>) -> Outcome {
        self.run.step()?;
        recurse(|| match expr.form() {
            Written::Int(number) => {
                Ok(Value::Int(self.run.fit(Mutation::WrapsResult, number, Form::Literal)))
            }
            Written::Id(name) => self.force(env.get(name).ok_or(Prediction::Failure)?, env),
            Written::Fun(name, body) => Ok(Value::Closure(name.clone(), body.clone(), env.clone())),
            Written::Record(fields) => self.record(fields, env),
            Written::App(head, arguments) => match head.form() {
                Written::App(inner, first)
                    if self.run.makes(Mutation::ReachesPastBrackets, Form::Record) =>
                {
                    let flat = Written::App(inner.clone(), [&first[..], arguments].concat().into());
                    self.head(&flat.into(), env)
                }
                Written::App(..) => {
                    self.eval(head, env).and_then(|function| self.apply(function, arguments, env))
                }
                _ => self.head(head, env).and_then(|function| self.apply(function, arguments, env)),
            },
        })
    }

    /// The value of the thunk in `slot`, for an expression in the environment `user`.
    fn force(&mut self, slot: Slot, user: &Env<Slot>) -> Outcome {
        let (form, expr, env) = match self.thunks[slot].clone() {
            Thunk::Delayed(form, expr, env) => (form, expr, env),
            Thunk::Running => return Err(Prediction::Failure),
            Thunk::Done(value) => return Ok(value),
        };
        let is_bound = matches!(form, Form::Beta | Form::Field);
        let scope = if is_bound && self.run.makes(Mutation::EvaluatesWhereUsed, form) {
            user
        } else {
            &env
        };
        if !is_bound || self.run.makes(Mutation::LacksSharing, form) {
            return self.eval(&expr, scope);
        }
        self.thunks[slot] = Thunk::Running;
        let value = self.eval(&expr, scope)?;
        self.thunks[slot] = Thunk::Done(value.clone());
        Ok(value)
    }

    fn record(&mut self, fields: &[Node<Field>], env: &Env<Slot>) -> Outcome {
        let slots: Rc<[_]> = fields
            .iter()
            .map(|field| (field.name.clone(), self.allocate(Thunk::Running)))
            .collect();
        let mut makes = |mutation| !fields.is_empty() && self.run.makes(mutation, Form::Field);
        let mut hidden = vec![Names::Own, Names::Earlier, Names::Group];
        hidden.retain(|names| makes(Mutation::LacksNames(*names)));
        let sees_later = makes(Mutation::SeesLaterFields);
        let keeps_outer = makes(Mutation::DoesNotShadow);
        let is_eager = makes(Mutation::EvaluatesEagerly);
        for (own, field) in fields.iter().enumerate() {
            let is_seen = |(other, (name, _)): &(usize, &(Name, Slot))| {
                (*other <= own || sees_later)
                    && !hidden.iter().any(|names| names.include(own, *other))
                    && !(keeps_outer && env.get(name).is_some())
            };
            let scope =
                bind_all(env, slots.iter().enumerate().filter(is_seen).map(|(_, slot)| slot));
            self.thunks[slots[own].1] = Thunk::Delayed(Form::Field, field.value.clone(), scope);
        }
        for (_, slot) in slots.iter().filter(|_| is_eager) {
            self.force(*slot, env)?;
        }
        Ok(Value::Record(slots, env.clone()))
    }

    fn apply(&mut self, head: Value, arguments: &[Expr], env: &Env<Slot>) -> Outcome {
        let [first, rest @ ..] = arguments else { return Ok(head) };
        if let Some(form) = head.form_of_application()
            && self.run.makes(Mutation::LacksCase, form)
        {
            return Err(Prediction::NoCase(form));
        }
        let result = match head {
            Value::Int(_) => return Err(Prediction::Failure),
            Value::Closure(name, body, own_env) => {
                let mut makes = |mutation| self.run.makes(mutation, Form::Beta);
                let written_in =
                    if makes(Mutation::EvaluatesArgumentInClosure) { &own_env } else { env };
                let outer = if makes(Mutation::WrongScoping) { env } else { &own_env };
                let is_eager = makes(Mutation::EvaluatesEagerly);
                let is_ignored = outer.get(&name).is_some() && makes(Mutation::DoesNotShadow);
                let argument =
                    self.allocate(Thunk::Delayed(Form::Beta, first.clone(), written_in.clone()));
                if is_eager {
                    self.force(argument, env)?;
                }
                self.eval(
                    &body,
                    &if is_ignored { outer.clone() } else { outer.bind(name, argument) },
                )?
            }
            Value::Operation(operation, mut given) => {
                given.push(self.allocate(Thunk::Delayed(
                    Form::Operation(operation.name()),
                    first.clone(),
                    env.clone(),
                )));
                if given.len() < operation.arity() {
                    Value::Operation(operation, given)
                } else {
                    self.operate(operation, given, env)?
                }
            }
            Value::Record(fields, own_env) => {
                let inside = self.open(&fields, &own_env, env);
                let later = if self.run.makes(Mutation::ReachesOneExpression, Form::Record) {
                    env
                } else {
                    &inside
                };
                let head = self.head(first, &inside)?;
                return self.apply(head, rest, later);
            }
        };
        recurse(|| self.apply(result, rest, env))
    }

    /// The environment in the reach of a record that was written in `own_env`.
    fn open(&mut self, fields: &[(Name, Slot)], own_env: &Env<Slot>, env: &Env<Slot>) -> Env<Slot> {
        let mut makes = |mutation| self.run.makes(mutation, Form::Record);
        let mut fields = fields.to_vec();
        fields.retain(|(name, _)| env.get(name).is_none() || !makes(Mutation::DoesNotShadow));
        if makes(Mutation::FirstFieldWins) {
            fields.reverse();
        }
        let outer = if makes(Mutation::OpensOnlyFields) {
            own_env.clone()
        } else if makes(Mutation::OpensItsScope) {
            bind_all(env, &Vec::from_iter(own_env.iter()))
        } else {
            env.clone()
        };
        bind_all(&outer, &fields)
    }

    fn operate(&mut self, operation: Operation, mut given: Vec<Slot>, env: &Env<Slot>) -> Outcome {
        let form = Form::Operation(operation.name());
        let count = given.len();
        if self.run.makes(Mutation::SwapsOperands, form) {
            given.swap(count - 1, count - 2);
        }
        let operand = |machine: &mut Self, index: usize| {
            if machine
                .run
                .makes(Mutation::EvaluatesTwice { keeps_writes: true }, form.part(index, count))
            {
                machine.force(given[index], env)?;
            }
            machine.force(given[index], env)
        };
        let first = operand(self, 0)?;
        let operator = match operation {
            Operation::Plus | Operation::Add => Form::Add,
            Operation::Minus => Form::Sub,
            Operation::Mult => Form::Mul,
            Operation::Div => Form::Div,
            Operation::Cond => {
                if self.run.makes(Mutation::EvaluatesAllBranches, form) {
                    operand(self, 1).and(operand(self, 2))?;
                }
                let is_true = self.truth(&first)?;
                return operand(self, if is_true { 1 } else { 2 });
            }
        };
        let (Value::Int(left), Value::Int(right)) = (first, operand(self, 1)?) else {
            return Err(Prediction::Failure);
        };
        let is_rounded =
            left.checked_rem(&right).is_some_and(|remainder| &remainder * &right < Int::default());
        self.is_unsettled |= operator == Form::Div && is_rounded;
        let number = self.run.calculate(form, operator, [&left, &right])?;
        number.map(Value::Int).ok_or(Prediction::Failure)
    }

    fn truth(&mut self, test: &Value) -> Result<bool, Prediction> {
        let (kind, is_true) = match test {
            Value::Int(number) if *number < Int::default() => (ValueKind::Negative, true),
            Value::Int(number) => (ValueKind::Integer, !number.is_zero()),
            Value::Record(fields, _) if fields.is_empty() => (ValueKind::EmptyRecord, false),
            Value::Record(..) => (ValueKind::Record, true),
            Value::Closure(..) | Value::Operation(..) => (ValueKind::Function, true),
        };
        let form = Form::Operation("cond");
        if self.run.makes(Mutation::RefusesValue(kind), form.at(Role::Condition)) {
            return Err(Prediction::Failure);
        }
        Ok(is_true != self.run.makes(Mutation::MisreadsCondition(kind), form))
    }
}
