//! When the metamutant checks a value, and what it does when a check fails.

use super::{Context, Family, Machine, Operands, Step, Then, value::Value};
use crate::mistakes::place::{Form, Site};
use crate::mistakes::{Check, Mutation, Offender, Prediction, ValueKind};

/// A check that has failed.
pub(super) struct FailedCheck<'v> {
    pub(super) check: Check,
    pub(super) site: Site,
    /// The value that failed it, if any did, and then the others that were at hand.
    pub(super) values: Vec<&'v Value>,
}

impl Machine<'_, '_> {
    /// Looks at the operand at `index` as soon as it has its value. This may end the form.
    pub(super) fn inspect(
        &mut self,
        of: &Operands,
        index: usize,
    ) -> Result<Option<Value>, Prediction> {
        let site = of.term.site(index);
        let value = &of.values[index];
        let Some(kind) = value.kind() else { return Ok(None) };
        if self.makes(Mutation::RefusesValue(kind), site) {
            return Err(Prediction::Failure);
        } else if of.left.is_empty() && self.makes(Mutation::FailsAfterOperands, site.form) {
            return Err(Prediction::NoCase(site.form));
        } else if of.left.is_empty() {
            return Ok(None);
        }
        let count = of.values.len() - 1;
        let failed = match (site.form, index, value) {
            (Form::Mul, 0, Value::Int(zero)) if zero.is_zero() => {
                return Ok(self.makes(Mutation::SkipsAfterZero, site.form).then(|| value.clone()));
            }
            (Form::Call, 0, Value::Closure(closure)) if closure.function.names.len() != count => {
                Check::Arity
            }
            (Form::Call, 0, Value::Continuation(_)) if count != 1 => Check::Arity,
            (Form::Call, 0, Value::Closure(_) | Value::Continuation(_)) => return Ok(None),
            (Form::Call, 0, _) => Check::IsFunction,
            (Form::SetBox, 0, Value::Box(_)) => return Ok(None),
            (Form::SetBox, 0, _) => Check::IsBox,
            (form, ..) if form.is_operator() && kind != ValueKind::Integer => Check::IsInteger,
            _ => return Ok(None),
        };
        let is_early = match failed {
            Check::Arity => self.makes(Mutation::ChecksArityEarly(kind), site.form),
            Check::IsInteger => self.makes(Mutation::ChecksEarly, site),
            _ if self.family == Family::Bfae => !self.makes(Mutation::ChecksLate, site),
            _ => self.makes(Mutation::ChecksEarly, site),
        };
        let failed_check = FailedCheck { check: failed, site, values: vec![value] };
        if is_early { self.fail(&failed_check, &of.context).map(|()| None) } else { Ok(None) }
    }

    /// Ends the run with an error, unless a mistake lets it go on with `next`.
    pub(super) fn refuse(
        &mut self,
        failed_check: &FailedCheck,
        context: &Context,
        next: Then,
    ) -> Step {
        if context.handler.is_some() && self.makes(Mutation::CatchesErrors, failed_check.site) {
            return self.throw(Value::Junk, context, next);
        }
        self.fail(failed_check, context)?;
        next(self, Value::Junk)
    }

    /// The error, or `Ok` if the check is missing.
    pub(super) fn fail(
        &mut self,
        failed_check: &FailedCheck,
        context: &Context,
    ) -> Result<(), Prediction> {
        let FailedCheck { check, site, values } = failed_check;
        let kinds = values.iter().map(|value| value.kind()).collect::<Option<Vec<_>>>();
        let mut offenders = vec![Offender::Any];
        match (check, &kinds.ok_or(Prediction::Unknown)?[..], &values[..]) {
            (Check::Arity, [callee, given @ ..], [function, ..]) => {
                let wanted = if let Value::Closure(closure) = function {
                    closure.function.names.len()
                } else {
                    1
                };
                let count = if given.len() > wanted { Offender::TooMany } else { Offender::TooFew };
                offenders.extend([Offender::One(*callee), count(None), count(Some(*callee))]);
            }
            (Check::IsInteger, [one, other], _) if one == other => {
                offenders.extend([Offender::AnyPair, Offender::Pair(*one), Offender::One(*one)]);
            }
            (_, [kind, ..], _) => offenders.push(Offender::One(*kind)),
            _ => {}
        }
        let is_cyclic = match values.first() {
            Some(value) => self.scopes.is_cyclic_value(value),
            None => self.scopes.is_cyclic(context.scope),
        };
        if offenders
            .iter()
            .any(|offender| self.makes(Mutation::LacksCheck(*check, *offender), *site))
        {
            Ok(())
        } else if is_cyclic && self.makes(Mutation::PrintsCyclicClosure, *site) {
            Err(Prediction::Overflow)
        } else if offenders
            .iter()
            .any(|offender| self.makes(Mutation::CrashesInCheck(*check, *offender), *site))
        {
            Err(Prediction::Crash)
        } else if values.iter().any(|value| self.scopes.is_cyclic_value(value))
            && self.makes(Mutation::PrintsCyclicClosure, *site)
        {
            // The message may or may not show the other operands.
            Err(Prediction::Failure)
        } else if self.makes(Mutation::ReportsWrongKind(*check), *site) {
            Err(Prediction::OtherError(check.kind()))
        } else {
            Err(Prediction::Error(check.kind()))
        }
    }
}
