//! Arithmetic, right and wrong.

use super::place::Form;
use super::{MutantRun, Mutation, Prediction};
use plkit_values::Int;

/// Well past the limit for tests, which a right run keeps to.
const MOST_BITS: u64 = 10_000;

impl MutantRun<'_> {
    /// `left ⊕ right`, where `form` is `⊕` and is done as `operator`. It is `None` for a divisor of 0.
    pub(super) fn calculate(
        &mut self,
        form: Form,
        operator: Form,
        operands: [&Int; 2],
    ) -> Result<Option<Int>, Prediction> {
        let [left, right] =
            operands.map(|operand| self.fit(Mutation::WrapsOperands, operand, form));
        let number = match operator {
            Form::Sub => &left - &right,
            Form::Mul => &left * &right,
            Form::Div | Form::Mod => {
                let Some(quotient) = self.quotient(form, &left, &right) else { return Ok(None) };
                if operator == Form::Div && self.makes(Mutation::GivesFloat, form) {
                    return Err(Prediction::Float);
                }
                if operator == Form::Div { quotient } else { &left - &(&quotient * &right) }
            }
            Form::Add => &left + &right,
            _ => return Err(Prediction::Unknown),
        };
        if number.bits() > MOST_BITS {
            Err(Prediction::Endless)
        } else {
            Ok(Some(self.fit(Mutation::WrapsResult, &number, form)))
        }
    }

    /// Whether the parser fails on the literal `number`, as Scala's `toInt` does past 32 bits.
    pub(super) fn refuses_literal(&mut self, number: &Int) -> bool {
        let fits = number.to_i64().is_some_and(|number| i32::try_from(number).is_ok());
        !fits && self.makes(Mutation::RefusesLargeLiterals, Form::Literal)
    }

    /// `number`, or what a machine word keeps of it.
    pub(super) fn fit(&mut self, mutation: fn(u8) -> Mutation, number: &Int, form: Form) -> Int {
        let mut wraps =
            |bits: &u8| number.bits() >= (*bits).into() && self.makes(mutation(*bits), form);
        let Some(bits) = [32, 64].into_iter().find(|bits| wraps(bits)) else {
            return number.clone();
        };
        let half = (1..bits).fold(Int::from(1), |power, _| &power + &power);
        let whole = &half + &half;
        let remainder = |of: Int| of.checked_rem(&whole).unwrap_or_default();
        &remainder(&remainder(number + &half) + &whole) - &half
    }

    fn quotient(&mut self, form: Form, left: &Int, right: &Int) -> Option<Int> {
        let quotient = left.checked_div(right)?;
        let remainder = left.checked_rem(right)?;
        let zero = Int::default();
        let float = |number: &Int| number.to_string().parse::<f64>().ok();
        Some(if &remainder * right < zero && self.makes(Mutation::RoundsDown, form) {
            &quotient - &1.into()
        } else if remainder < zero && self.makes(Mutation::DividesEuclidean, form) {
            &quotient - &if *right < zero { -1 } else { 1 }.into()
        } else if left.bits() > f64::MANTISSA_DIGITS.into()
            && self.makes(Mutation::DividesInFloatingPoint, form)
        {
            format!("{:.0}", (float(left)? / float(right)?).trunc()).parse().ok()?
        } else {
            quotient
        })
    }
}
