//! "What is the next state?"

use plkit::semantics::{Formula, Sort};

use crate::keyboard::{HELP, MACHINE_HELP};
use crate::legend::{Legend, parts_of};
use crate::question::choose;
use crate::reader::{Misconception, Reader, has_names, items};
use crate::recording::Recording;
use crate::{Field, NoQuestion, Question, Subject};

/// The characters of an answer that a student is asked to type.
const LONGEST_ANSWER: usize = 160;
/// The states that are looked at, to choose one.
const MOST_CANDIDATES: usize = 200;

const TERM_HELP: &str = "Type the whole term after one reduction.";

pub(crate) fn question(subject: &Subject, seed: u64) -> Result<Question, NoQuestion> {
    let mut recording = Recording::new(&subject.variant, subject);
    let steps = 0..recording.states.len().saturating_sub(1).min(MOST_CANDIDATES);
    let candidates = Vec::from_iter(steps.filter(|index| can_be_typed(*index, &recording)));
    let index = *choose(&candidates, seed).ok_or(NoQuestion::Unsuitable(
        "This program takes no step whose result is short enough to type.",
    ))?;

    // What a student may give instead, each as a whole state.
    let state_at = |index: usize| Some(recording.states.get(index)?.formula.clone());
    let mut wrong_states = Vec::<Misconception>::new();
    wrong_states
        .extend(state_at(index).map(|state| (state, "That is as it was before the step.".into())));
    wrong_states.extend(
        state_at(index + 2).map(|state| (state, "That is two steps on. Take only one.".into())),
    );
    for alternative in subject.other_alternatives() {
        let other = Recording::new(&alternative.variant, subject);
        if let Some([before, after]) = other.states.get(index..index + 2)
            && before.formula.digest() == recording.states[index].formula.digest()
        {
            wrong_states.insert(0, (after.formula.clone(), alternative.misconception()));
        }
        recording.adopt_definitions(other);
    }

    let [state, next] = [index, index + 1].map(|index| &recording.states[index]);
    let mut legend = Legend::new(&recording.definitions);
    let given = legend.given(&state.formula);
    legend.name_dependencies();
    let expected = parts(&next.formula);
    let solutions = Vec::from_iter(expected.iter().map(|(_, part)| legend.answer(part)));
    let context = given + &legend.lines();
    let is_machine = expected.len() > 1;
    let reader = Reader::new(legend.into_names(), &subject.parsers);

    let mut fields = Vec::new();
    for (position, ((label, part), solution)) in expected.into_iter().zip(solutions).enumerate() {
        let wrong_part = |(state, feedback): &Misconception| {
            Some((parts(state).get(position)?.1.clone(), feedback.clone()))
        };
        let mut misconceptions = Vec::from_iter(wrong_states.iter().filter_map(wrong_part));
        misconceptions.extend(with_top_items_swapped(part));
        let check =
            reader.check(part.clone(), misconceptions, "That is not the term after this step.");
        fields.push(Field::typed(label, solution, check));
    }
    let help = if is_machine { format!("{HELP}{MACHINE_HELP}") } else { TERM_HELP.into() };
    Ok(Question {
        prompt: format!("This is state {} of the run. What is the next state?", index + 1),
        context,
        help,
        span: Some(state.span),
        fields,
        part_count: 1,
    })
}

/// The two stacks of a machine's state, or else its one term, each with its label.
fn parts(state: &Formula) -> Vec<(&'static str, &Formula)> {
    let row = parts_of(state, Sort::Row).unwrap_or_default();
    let stack = |sort| row.iter().find(|part| parts_of(part, sort).is_some());
    match (stack(Sort::Tasks), stack(Sort::Values)) {
        (Some(tasks), Some(values)) => {
            vec![("The tasks, before ||", tasks), ("The values, after ||", values)]
        }
        _ => vec![("The next term", state)],
    }
}

/// Whether the state after that at `index` is short. A term must also have no name of a shared thunk,
/// since a student cannot know which one it will get.
fn can_be_typed(index: usize, recording: &Recording) -> bool {
    let [state, next] = [index, index + 1].map(|index| &recording.states[index].formula);
    let mut legend = Legend::new(&recording.definitions);
    let given = legend.given(state);
    legend.name_dependencies();
    let answer = legend.answer(next);
    let is_short = answer.chars().count() <= LONGEST_ANSWER && !answer.contains('…');
    is_short && answer != given && (parts(next).len() > 1 || !has_names(next))
}

/// The stack of a student who takes the operands from right to left.
fn with_top_items_swapped(stack: &Formula) -> Option<Misconception> {
    let Formula::Phrase(phrase) = stack else { return None };
    let mut items = items(stack);
    if items.len() < 2 {
        return None;
    }
    items.swap(0, 1);
    let end = Formula::phrase(phrase.sort(), ["□".into()]);
    let push = |below, item: &Formula| {
        Formula::phrase(phrase.sort(), [item.clone(), " :: ".into(), below])
    };
    let feedback = match phrase.sort() {
        Sort::Tasks => {
            "The first two tasks are the wrong way round: evaluation goes from left to right."
        }
        _ => "The first two values are the wrong way round: the newest value is on top.",
    };
    Some((items.into_iter().rev().fold(end, push), feedback.into()))
}
