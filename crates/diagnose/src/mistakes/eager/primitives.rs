//! What the metamutant does once a form has its operands.

use super::checks::FailedCheck;
use super::term::Detail;
use super::{Machine, Operands, Step, then, value::Value};
use crate::mistakes::place::Form;
use crate::mistakes::{Check, Mutation, Prediction, ValueKind};
use plkit_fiber::Type;

/// A value, or the check that fails and the index of the operand that fails it.
type Primitive = Result<Value, (Check, usize)>;

impl Machine<'_, '_> {
    pub(super) fn conclude(&mut self, mut of: Operands) -> Step {
        let form = of.term.form;
        let skipped = usize::from(of.term.form == Form::Call);
        if form != Form::If
            && of.values.len() > skipped + 1
            && self.makes(Mutation::SwapsOperands, form)
        {
            of.values[skipped..].reverse();
        }
        let Operands { term, context, values, then: next, .. } = &of;
        let result = match (form, &values[..]) {
            (Form::Call, [callee, arguments @ ..]) => {
                return self.call(form, callee, arguments, context, next.clone());
            }
            (Form::Throw, [exception]) => {
                return self.throw(exception.clone(), context, next.clone());
            }
            (Form::Val, _) => return self.bind_in_body(term, values, context, next.clone()),
            (Form::Pattern, [Value::Tuple(items)]) if items.len() >= term.names.len() => {
                if items.len() > term.names.len() && self.makes(Mutation::NeedsExactLength, form) {
                    return Err(Prediction::Failure);
                }
                return self.bind_in_body(term, items, context, next.clone());
            }
            (Form::If | Form::And | Form::Or, [Value::Bool(truth), ..]) => {
                return self.branch(&of, *truth);
            }
            (form, _) if form.is_operator() => self.operate(form, values)?,
            _ => self.primitive(&of),
        };
        match result {
            Ok(value) => next(self, value),
            Err((check, index)) => {
                // Without its check, a condition leads to a branch, and there is no telling which.
                let is_plain = term.children[1..].iter().all(|child| child.form == Form::Literal);
                let next = if check == Check::IsBoolean && !is_plain {
                    then(|_, _| Err(Prediction::Unknown))
                } else {
                    next.clone()
                };
                let mut values = Vec::from_iter(values);
                values.swap(0, index);
                let site = if check == Check::IsNotZero { form.into() } else { term.site(index) };
                self.refuse(&FailedCheck { check, site, values }, context, next)
            }
        }
    }

    fn branch(&mut self, of: &Operands, truth: bool) -> Step {
        let form = of.term.form;
        let mut next = of.then.clone();
        let index = match form {
            Form::If => 2 - usize::from(truth != self.makes(Mutation::SwapsOperands, form)),
            _ if truth == (form == Form::Or) => return next(self, Value::Bool(truth)),
            _ => 1,
        };
        let site = of.term.site(index);
        if form != Form::If && self.makes(Mutation::NeedsBoolean, form) {
            next = then(move |machine, value| match value {
                Value::Bool(_) | Value::Junk => next(machine, value),
                _ => Err(Prediction::Failure),
            });
        }
        match of.values.get(index) {
            Some(value) => next(self, value.clone()),
            None => self.part(site, &of.term.children[index], of.context.clone(), next),
        }
    }

    fn operate(&mut self, form: Form, values: &[Value]) -> Result<Primitive, Prediction> {
        let [left, right] = match values {
            [Value::Int(left), Value::Int(right)] => [left, right],
            [Value::Int(_), _] => return Ok(Err((Check::IsInteger, 1))),
            _ => return Ok(Err((Check::IsInteger, 0))),
        };
        let operator = self.acting(form, &Form::OPERATORS);
        let [one, other] =
            [left, right].map(|operand| self.run.fit(Mutation::WrapsOperands, operand, form));
        let order = one.cmp(&other);
        Ok(Ok(Value::Bool(match operator {
            Form::Eq => order.is_eq(),
            Form::Ne => order.is_ne(),
            Form::Lt => order.is_lt(),
            Form::Le => order.is_le(),
            Form::Gt => order.is_gt(),
            Form::Ge => order.is_ge(),
            _ => {
                let number = self.run.calculate(form, operator, [left, right])?;
                return Ok(number.map(Value::Int).ok_or((Check::IsNotZero, 1)));
            }
        })))
    }

    /// `form`, or the one of `others` that it is mixed up with.
    fn acting(&mut self, form: Form, others: &[Form]) -> Form {
        let mut others = others.iter().copied().filter(|other| *other != form);
        others.find(|other| self.makes(Mutation::ActsAs(*other), form)).unwrap_or(form)
    }

    fn primitive(&mut self, of: &Operands) -> Primitive {
        let form = of.term.form;
        let values = &of.values;
        let acting = match form {
            Form::Head | Form::Tail => self.acting(form, &[Form::Head, Form::Tail]),
            Form::IsEmpty | Form::NonEmpty => self.acting(form, &[Form::IsEmpty, Form::NonEmpty]),
            _ => form,
        };
        Ok(match (acting, &values[..], &of.term.detail) {
            (Form::Neg, [Value::Int(number)], _) => Value::Int(-number),
            (Form::Neg, ..) => return Err((Check::IsInteger, 0)),
            (Form::Not, [Value::Bool(truth)], _) => Value::Bool(!truth),
            (Form::If | Form::And | Form::Or | Form::Not, ..) => return Err((Check::IsBoolean, 0)),
            (Form::Tuple, ..) => Value::Tuple(values.clone().into()),
            (_, [Value::Tuple(items)], Detail::Index(index)) => {
                let index =
                    index.to_i64().and_then(|index| usize::try_from(index).ok()).unwrap_or(0);
                let is_missed =
                    index == items.len() && self.makes(Mutation::RefusesLastIndex, form);
                let skipped = usize::from(!self.makes(Mutation::CountsFromZero, form));
                let item = index.checked_sub(skipped).and_then(|index| items.get(index));
                item.filter(|_| !is_missed).ok_or((Check::Index, 0))?.clone()
            }
            (Form::Pattern, [Value::Tuple(_)], _) => return Err((Check::Index, 0)),
            (Form::Proj | Form::Pattern, ..) => return Err((Check::IsTuple, 0)),
            (Form::Cons, [_, Value::Nil | Value::Cons(_)], _) => Value::Cons(values.clone().into()),
            (Form::Cons, ..) => return Err((Check::IsList, 1)),
            (Form::IsEmpty | Form::NonEmpty, [list @ (Value::Nil | Value::Cons(_))], _) => {
                Value::Bool(matches!(list, Value::Nil) == (acting == Form::IsEmpty))
            }
            (Form::Head | Form::Tail, [Value::Cons(pair)], _) => {
                pair[usize::from(acting == Form::Tail)].clone()
            }
            (Form::Head | Form::Tail, [Value::Nil], _) => return Err((Check::IsNotEmpty, 0)),
            (_, [value], Detail::Type(tested)) => self.test(value, *tested),
            (Form::NewBox | Form::GetBox | Form::SetBox | Form::Seq, ..) => return self.effect(of),
            _ => return Err((Check::IsList, 0)),
        })
    }

    fn test(&mut self, value: &Value, tested: Type) -> Value {
        let Some(kind) = value.kind() else { return Value::Junk };
        let (wanted, also) = match tested {
            Type::Int => (ValueKind::Integer, None),
            Type::Boolean => (ValueKind::Boolean, None),
            Type::Tuple => (ValueKind::Tuple, None),
            Type::List => (ValueKind::List, Some(ValueKind::Nil)),
            Type::Function => (ValueKind::Function, Some(ValueKind::Continuation)),
        };
        let is_right = kind == wanted || Some(kind) == also;
        Value::Bool(is_right != self.makes(Mutation::MisjudgesType(wanted, kind), Form::Test))
    }

    fn effect(&mut self, of: &Operands) -> Primitive {
        let form = of.term.form;
        Ok(match (form, &of.values[..]) {
            (Form::Seq | Form::SetBox, [first, _])
                if self.makes(Mutation::GivesFirstOperand, form) =>
            {
                if let (Form::SetBox, [Value::Box(address), content]) = (form, &of.values[..]) {
                    *self.cell(*address) = content.clone();
                }
                first.clone()
            }
            (Form::Seq, [_, second]) => second.clone(),
            (Form::NewBox, [content]) => {
                let mut address = self.store.len();
                if address > of.store.len() && self.makes(Mutation::AllocatesEarly, form) {
                    address = of.store.len();
                } else if address > 0 && self.makes(Mutation::ReusesAddress, form) {
                    address = 0;
                }
                self.store.push(content.clone());
                self.store[address] = content.clone();
                Value::Box(address)
            }
            (Form::GetBox, [Value::Box(address)]) if self.makes(Mutation::ReadsOldStore, form) => {
                if *address >= of.store.len() {
                    self.after_lost_box.get_or_insert(Prediction::Unknown);
                }
                of.store.get(*address).cloned().unwrap_or(Value::Junk)
            }
            (Form::GetBox, [Value::Box(address)]) if *address >= self.store.len() => {
                self.after_lost_box.get_or_insert(Prediction::Failure);
                Value::Junk
            }
            (Form::GetBox, [Value::Box(address)]) => self.cell(*address).clone(),
            (Form::SetBox, [Value::Box(_), content])
                if self.makes(Mutation::WritesToCopy, form) =>
            {
                content.clone()
            }
            (Form::SetBox, [Value::Box(address), content]) => {
                let old = std::mem::replace(self.cell(*address), content.clone());
                if self.makes(Mutation::GivesOldContent, form) { old } else { content.clone() }
            }
            _ => return Err((Check::IsBox, 0)),
        })
    }

    /// A box whose store was dropped holds junk.
    fn cell(&mut self, address: usize) -> &mut Value {
        self.store.resize(self.store.len().max(address + 1), Value::Junk);
        if matches!(self.store[address], Value::Junk) {
            self.after_lost_box.get_or_insert(Prediction::Unknown);
        }
        &mut self.store[address]
    }
}
