//! Type checkers with the mistakes that students make. They share no typing rule with the real one.

use plkit::check::{Answer, programs, test_limits};
use plkit::{Env, ErrorKind, Language, Run};
use proptest::prop_assert;

use self::Mistake::*;
use super::{runs_soundly, seeded};
use crate::rfae::desugar::desugar_operators;
use crate::rfae::syntax::RfaeForm;
use crate::trfae::Trfae;
use crate::trfae::syntax::{Expr, Form, Own, Type, TypeForm};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mistake {
    AllArrowsAreEqual,
    ArrowsCompareOnlyParameters,
    ArrowsCompareOnlyResults,
    ArrowsCompareCrosswise,
    ArrowsAreNeverEqual,
    InnerArrowsAreEqual,
    BranchesMayBeAnyTwoArrows,
    BodyMayBeAnyArrow,
    ArgumentIsNotCompared,
    BranchesAreNotCompared,
    ConditionIsNotChecked,
    BodyIsNotCompared,
    RightOperandIsNotChecked,
    EqualityTakesAnyTwoOfOneType,
    ComparisonGivesNumber,
    CallGivesParameterType,
    DefinitionIsNotRecursive,
    FunctionHidesParameter,
    ParameterOutlivesDefinition,
    OuterBindingWins,
}

const MISTAKES: [Mistake; 20] = [
    AllArrowsAreEqual,
    ArrowsCompareOnlyParameters,
    ArrowsCompareOnlyResults,
    ArrowsCompareCrosswise,
    ArrowsAreNeverEqual,
    InnerArrowsAreEqual,
    BranchesMayBeAnyTwoArrows,
    BodyMayBeAnyArrow,
    ArgumentIsNotCompared,
    BranchesAreNotCompared,
    ConditionIsNotChecked,
    BodyIsNotCompared,
    RightOperandIsNotChecked,
    EqualityTakesAnyTwoOfOneType,
    ComparisonGivesNumber,
    CallGivesParameterType,
    DefinitionIsNotRecursive,
    FunctionHidesParameter,
    ParameterOutlivesDefinition,
    OuterBindingWins,
];

struct Checker(Option<Mistake>);

impl Checker {
    fn makes(&self, mistake: Mistake) -> bool {
        self.0 == Some(mistake)
    }

    /// What a student's `eval` gives. An error does not tell its kind.
    fn answer(&self, source: &str) -> Answer {
        let Ok(program) = Trfae::parse(source, &test_limits()) else { return Answer::Error(None) };
        let Some(ty) = self.type_of(&desugar_operators(&program), &Env::new()) else {
            return Answer::Error(None);
        };
        match Trfae.eval(&program, &mut Run::new(&test_limits())) {
            Ok(value) => Answer::Value(format!("{value}: {ty}")),
            Err(error) if error.kind() == ErrorKind::LimitExceeded => Answer::Inconclusive,
            Err(_) => Answer::Error(None),
        }
    }

    fn type_of(&self, expr: &Expr, types: &Env<Type>) -> Option<Type> {
        match expr.form() {
            Form::Num(_) => Some(TypeForm::Num.into()),
            Form::Id(name) => types.get(name),
            Form::Add(left, right) | Form::Mul(left, right) => self.numbers(left, right, types),
            Form::Val(name, init, body) => {
                let init_type = self.type_of(init, types)?;
                let outer_type = types.get(name).filter(|_| self.makes(OuterBindingWins));
                self.type_of(body, &types.bind(name, outer_type.unwrap_or(init_type)))
            }
            Form::App(callee, argument) => {
                let callee_type = self.type_of(callee, types)?;
                let TypeForm::Arrow(param, result) = callee_type.form() else { return None };
                let fits = self.are_equal(&self.type_of(argument, types)?, param);
                let result = if self.makes(CallGivesParameterType) { param } else { result };
                (fits || self.makes(ArgumentIsNotCompared)).then(|| result.clone())
            }
            Form::Extension(Own::Fun { param, param_type, body }) => {
                let result = self.type_of(body, &types.bind(param, param_type.clone()))?;
                Some(TypeForm::Arrow(param_type.clone(), result).into())
            }
            Form::Extension(Own::Rec { name, param, param_type, result_type, body, rest }) => {
                let function = Type::from(TypeForm::Arrow(param_type.clone(), result_type.clone()));
                let outside = types.bind(name, function.clone());
                let inside = match self.0 {
                    Some(DefinitionIsNotRecursive) => types.bind(param, param_type.clone()),
                    Some(FunctionHidesParameter) => {
                        types.bind(param, param_type.clone()).bind(name, function)
                    }
                    _ => outside.bind(param, param_type.clone()),
                };
                let body_type = self.type_of(body, &inside)?;
                let fits = self.are_equal(&body_type, result_type)
                    || self.makes(BodyIsNotCompared)
                    || self.makes(BodyMayBeAnyArrow) && are_arrows(&body_type, result_type);
                let rest_types =
                    if self.makes(ParameterOutlivesDefinition) { inside } else { outside };
                self.type_of(rest, &rest_types).filter(|_| fits)
            }
            Form::Extension(Own::Rfae(form)) => self.type_of_rfae(form, types),
            Form::Fun(..) => None,
        }
    }

    fn type_of_rfae(&self, form: &RfaeForm<Form>, types: &Env<Type>) -> Option<Type> {
        match form {
            RfaeForm::Bool(_) => Some(TypeForm::Bool.into()),
            RfaeForm::Div(left, right) | RfaeForm::Mod(left, right) => {
                self.numbers(left, right, types)
            }
            RfaeForm::Eq(left, right) if self.makes(EqualityTakesAnyTwoOfOneType) => {
                let fits = self.type_of(left, types)? == self.type_of(right, types)?;
                fits.then(|| TypeForm::Bool.into())
            }
            RfaeForm::Eq(left, right) | RfaeForm::Lt(left, right) => {
                let number = self.numbers(left, right, types)?;
                Some(if self.makes(ComparisonGivesNumber) { number } else { TypeForm::Bool.into() })
            }
            RfaeForm::If(test, yes, no) => {
                let is_boolean = *self.type_of(test, types)?.form() == TypeForm::Bool;
                let yes_type = self.type_of(yes, types)?;
                let no_type = self.type_of(no, types)?;
                let fits = self.are_equal(&yes_type, &no_type)
                    || self.makes(BranchesAreNotCompared)
                    || self.makes(BranchesMayBeAnyTwoArrows) && are_arrows(&yes_type, &no_type);
                (fits && (is_boolean || self.makes(ConditionIsNotChecked))).then_some(yes_type)
            }
            _ => None,
        }
    }

    fn numbers(&self, left: &Expr, right: &Expr, types: &Env<Type>) -> Option<Type> {
        let is_number = |operand| Some(*self.type_of(operand, types)?.form() == TypeForm::Num);
        let fits = is_number(left)? && (is_number(right)? || self.makes(RightOperandIsNotChecked));
        fits.then(|| TypeForm::Num.into())
    }

    fn are_equal(&self, one: &Type, other: &Type) -> bool {
        let (TypeForm::Arrow(param, result), TypeForm::Arrow(other_param, other_result)) =
            (one.form(), other.form())
        else {
            return one == other;
        };
        let are_alike = |one, other| one == other || are_arrows(one, other);
        match self.0 {
            Some(AllArrowsAreEqual) => true,
            Some(ArrowsAreNeverEqual) => false,
            Some(ArrowsCompareOnlyParameters) => self.are_equal(param, other_param),
            Some(ArrowsCompareOnlyResults) => self.are_equal(result, other_result),
            Some(ArrowsCompareCrosswise) => param == other_result && result == other_param,
            Some(InnerArrowsAreEqual) => {
                are_alike(param, other_param) && are_alike(result, other_result)
            }
            _ => one == other,
        }
    }
}

fn are_arrows(one: &Type, other: &Type) -> bool {
    matches!((one.form(), other.form()), (TypeForm::Arrow(..), TypeForm::Arrow(..)))
}

fn examination() -> plkit::Examination {
    let examination = crate::registry().examination("trfae").unwrap();
    examination.with_count(1_000).with_time_limit(std::time::Duration::MAX)
}

#[test]
fn a_checker_without_a_mistake_passes() {
    let findings = examination().run(&mut |source: &str| Checker(None).answer(source));
    assert!(findings.programs == 1_000 && findings.faults.is_empty(), "{findings:?}");
}

#[test]
fn check_and_the_suite_catch_each_wrong_checker() {
    let examination = examination();
    let suite = examination.suite();
    let mut missed = Vec::new();
    for mistake in MISTAKES {
        let checker = Checker(Some(mistake));
        let findings = examination.run(&mut |source: &str| checker.answer(source));
        if findings.faults.is_empty() {
            missed.push(format!("{mistake:?} passes check"));
        }
        let is_right = |source: &str| {
            examination.accepts(source, &examination.expected(source), &checker.answer(source))
        };
        if suite.iter().all(|probe| is_right(&probe.source)) {
            missed.push(format!("{mistake:?} passes the suite"));
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn the_property_of_soundness_fails_for_an_unsound_checker() {
    for mistake in [ArgumentIsNotCompared, BranchesAreNotCompared, ConditionIsNotChecked] {
        let result = seeded(2_000).run(&programs::<Trfae>(), |program| {
            let core = desugar_operators(&program.tree);
            if let Some(ty) = Checker(Some(mistake)).type_of(&core, &Env::new()) {
                prop_assert!(runs_soundly(&program.tree, &ty));
            }
            Ok(())
        });
        assert!(result.is_err(), "{mistake:?}");
    }
}

#[test]
fn check_names_the_typing_rule_that_is_wrong() {
    for (mistake, rule) in [
        (ConditionIsNotChecked, "τ-If"),
        (BodyIsNotCompared, "τ-Rec"),
        (ArrowsCompareOnlyResults, "τ-App"),
        (EqualityTakesAnyTwoOfOneType, "τ-Eq"),
    ] {
        let findings = examination().run(&mut |source: &str| Checker(Some(mistake)).answer(source));
        assert_eq!(findings.faults[0].rule, Some(rule), "{mistake:?}: {findings:?}");
    }
}
