//! "Which binding does this name refer to?"

use std::fmt::Display;
use std::iter::successors;

use plkit::diagnostics::Edit;
use plkit::semantics::Observer;
use plkit::syntax::{Occurrence, Role};
use plkit::{Span, Variant};

use crate::question::choose;
use crate::{Choice, Field, NoQuestion, Question, Subject};

const FREE: &str = "None: it is free";
/// The bindings that are offered.
const MOST_CHOICES: usize = 12;
/// The steps of a run that is searched for the lookup of a name.
const STEPS: u64 = 20_000;

pub(crate) fn question(
    subject: &Subject,
    occurrences: Vec<Occurrence>,
    seed: u64,
) -> Result<Question, NoQuestion> {
    let candidates = candidates(&occurrences);
    let asked = *choose(&candidates, seed)
        .ok_or(NoQuestion::Unsuitable("This program uses no name that it also binds."))?;
    let Occurrence { name, span, role, .. } = &occurrences[asked];
    let right = if let Role::Bound { binder } = role { Some(*binder) } else { None };

    let mut binders = binders_of(asked, &occurrences);
    binders.sort_by_key(|binder| (Some(*binder) != right, binder.abs_diff(asked)));
    binders.truncate(MOST_CHOICES);
    binders.sort_unstable();
    let place = |span: Span| {
        let position = span.position(&subject.source);
        format!("line {}, column {}", position.line, position.column)
    };
    let choice = |binder: Option<usize>| {
        let span = binder.map(|binder| occurrences[binder].span);
        let text = span.map_or(FREE.into(), |span| format!("The `{name}` in {}", place(span)));
        Choice { text, span }
    };
    let options = Vec::from_iter(binders.into_iter().map(Some).chain([None]));
    let verdict = |chosen: &Option<usize>| {
        let verdict = if *chosen == right {
            Ok(())
        } else {
            Err(feedback(*chosen, asked, &occurrences, subject))
        };
        (choice(*chosen).text, verdict)
    };
    let verdicts = Vec::from_iter(options.iter().map(verdict));
    let check = move |answer: &str| match verdicts.iter().find(|(text, _)| text == answer) {
        Some((_, verdict)) => verdict.clone(),
        None => Err("Choose one of the answers.".into()),
    };

    let field = Field {
        label: "The binding".into(),
        choices: options.iter().copied().map(choice).collect(),
        solution: choice(right).text,
        check: Box::new(check),
    };
    Ok(Question {
        prompt: format!(
            "Under static scoping, which binding does the `{name}` in {} refer to?",
            place(*span)
        ),
        context: String::new(),
        help: "The name is marked in the program. Point at an answer to see its binding marked."
            .into(),
        span: Some(*span),
        fields: vec![field],
        part_count: 1,
    })
}

/// Whether some use of a name has several bindings to choose from.
pub(crate) fn has_real_choice(occurrences: &[Occurrence]) -> bool {
    candidates(occurrences).first().is_some_and(|first| binders_of(*first, occurrences).len() > 1)
}

/// The uses to ask about: those whose name is bound in several places, if there are any.
fn candidates(occurrences: &[Occurrence]) -> Vec<usize> {
    let mut binder_counts = std::collections::HashMap::<&str, usize>::new();
    for binder in occurrences.iter().filter(|occurrence| is_binding(occurrence)) {
        *binder_counts.entry(&binder.name).or_default() += 1;
    }
    let uses_with = |least: usize| {
        let is_suitable = |index: &usize| {
            let occurrence = &occurrences[*index];
            let has_binders =
                binder_counts.get(&*occurrence.name).is_some_and(|count| *count >= least);
            !is_binding(occurrence) && !occurrence.is_undecided() && has_binders
        };
        Vec::from_iter((0..occurrences.len()).filter(is_suitable))
    };
    Some(uses_with(2)).filter(|uses| !uses.is_empty()).unwrap_or_else(|| uses_with(1))
}

/// The indices of all bindings of the name that is at `index`.
fn binders_of(index: usize, occurrences: &[Occurrence]) -> Vec<usize> {
    let binds_name = |other: &usize| {
        is_binding(&occurrences[*other]) && occurrences[*other].name == occurrences[index].name
    };
    (0..occurrences.len()).filter(binds_name).collect()
}

fn is_binding(occurrence: &Occurrence) -> bool {
    matches!(occurrence.role, Role::Binding { .. })
}

/// Why the `chosen` binding is not that of the name that is `asked` about.
fn feedback(
    chosen: Option<usize>,
    asked: usize,
    occurrences: &[Occurrence],
    subject: &Subject,
) -> String {
    let Some(chosen) = chosen else {
        return "It is not free: it stands in the scope of one of these bindings.".into();
    };
    let hidden_by = |index: &usize| match occurrences[*index].role {
        Role::Bound { binder } => Some(binder),
        Role::Binding { shadows } => shadows,
        Role::Free => None,
    };
    if successors(Some(asked), hidden_by).any(|binder| binder == chosen) {
        return "That binding is shadowed here: another one of the same name is further in.".into();
    }
    let mut feedback = "The name does not stand in the scope of that binding.".to_owned();
    let mut alternatives = subject.alternatives.iter();
    let finder =
        alternatives.find(|other| finds(&other.variant, chosen, asked, occurrences, subject));
    if let Some(other) = finder {
        feedback +=
            &format!(" It is the one that {} would find when the program runs.", other.description);
    }
    feedback
}

/// Whether under `variant`, the name that is `asked` about gets its value from `binder`. To find out,
/// this gives both a new name, along with the binder's own uses, and runs the program again. If the
/// lookup gives the same value as before, no other binding can have supplied it.
fn finds(
    variant: &Variant,
    binder: usize,
    asked: usize,
    occurrences: &[Occurrence],
    subject: &Subject,
) -> bool {
    let old_name = &*occurrences[asked].name;
    let longest = occurrences.iter().map(|occurrence| occurrence.name.len()).max().unwrap_or(0);
    let new_name = format!("{old_name}{}", "_".repeat(longest));
    let is_renamed = |(index, occurrence): &(usize, &Occurrence)| {
        [binder, asked].contains(index) || occurrence.role == Role::Bound { binder }
    };
    let renamed = occurrences.iter().enumerate().filter(is_renamed);
    let edits =
        Vec::from_iter(renamed.map(|(_, occurrence)| Edit::new(occurrence.span, &new_name)));

    let start = occurrences[asked].span.start;
    let shift = longest * edits.iter().filter(|edit| edit.span.start < start).count();
    let first_value = |source: &str, start: usize| {
        let mut lookup = FirstLookup { start, value: None };
        // Only the lookup matters, and not how the run ends.
        let _ = variant.observe(source, &subject.limits.clone().with_steps(STEPS), &mut lookup);
        lookup.value.flatten()
    };
    let value = first_value(&subject.source, start);
    value.is_some() && value == first_value(&Edit::apply(&edits, &subject.source), start + shift)
}

/// The observer that keeps what the name at `start` gives the first time, if it is looked up at all.
struct FirstLookup {
    start: usize,
    value: Option<Option<String>>,
}

impl Observer for FirstLookup {
    fn lookup(&mut self, _: &str, span: Span, value: Option<&dyn Display>, _: Option<Span>) {
        if span.start == self.start && self.value.is_none() {
            self.value = Some(value.map(|value| plkit::diagnostics::brief(&value)));
        }
    }
}
