//! The profile of LazyRec. What its handout settles is in `plkit_lazyrec::handout`.

use plkit_lazyrec::{handout, parse};

use super::LanguageProfile;
use crate::examination::test_run::{ProgramKind, Question};
use crate::mistakes::lazy;

/// These tell a fault of the parser from a fault of the evaluator. The first two have a form that is
/// never evaluated, and the last has no blanks around its arrow.
const PARSER_TIE_BREAKERS: [&str; 3] = ["cond 1 2 (x -> x)", "cond 1 2 {x = 1}", "(x->x) 1"];

impl LanguageProfile {
    pub(super) fn of_lazyrec() -> Self {
        let question = |source: &str| Question { source: source.into(), kind: ProgramKind::Probe };
        Self {
            metamutants: vec![lazy::metamutant()],
            is_dynamic: false,
            surroundings: &[["(z -> z) (", ")"], ["{} (", ")"]],
            tie_breakers: PARSER_TIE_BREAKERS.map(question).into(),
            is_settled,
            tidy,
            is_same_result,
        }
    }
}

fn is_settled(source: &str) -> bool {
    let Ok(program) = parse(source) else { return false };
    handout::is_settled(&program) && lazy::runs_as_settled(&program)
}

fn tidy(source: String) -> String {
    match parse(&source) {
        Ok(program) => handout::without_extras(&program).to_string(),
        Err(_) => source,
    }
}

fn is_same_result(source: &str, right: &str, other: &str) -> bool {
    match [source, right, other].map(parse) {
        [Ok(program), Ok(right), Ok(other)] => handout::is_same_result(&program, &right, &other),
        _ => false,
    }
}
