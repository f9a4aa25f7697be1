//! "Fill in the missing subtree of this derivation, judgment by judgment."

use plkit::semantics::{Formula, Sort};

use crate::keyboard::{HELP, squeezed};
use crate::legend::{Legend, parts_of};
use crate::question::choose;
use crate::reader::{Misconception, Reader};
use crate::recording::{Judgment, Recording};
use crate::{Field, NoQuestion, Question, Subject};

/// The judgments of a subtree that is asked for, and the characters of each.
const LARGEST_SUBTREE: usize = 6;
const LONGEST_JUDGMENT: usize = 160;
/// The judgments that are looked at, to choose one.
const MOST_CANDIDATES: usize = 200;

/// What a field of a judgment holds.
#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Environment,
    Store,
    Expression,
    Value,
    NewStore,
}

pub(crate) fn question(subject: &Subject, seed: u64, part: usize) -> Result<Question, NoQuestion> {
    let mut recording = Recording::new(&subject.variant, subject);
    let root = *choose(&candidates(&recording), seed).ok_or(NoQuestion::Unsuitable(
        "This derivation has no finished subtree that is short enough to type.",
    ))?;
    let part_count = recording.judgments[root].size;
    // The judgments of a subtree come one after the other.
    let asked = root + part.min(part_count - 1);

    let mut wrong_slots = Vec::<(Slot, Misconception)>::new();
    for alternative in subject.other_alternatives() {
        let other = Recording::new(&alternative.variant, subject);
        for (slot, formula) in other.counterpart(asked, &recording).map(slots).unwrap_or_default() {
            wrong_slots.push((slot, (formula.clone(), alternative.misconception())));
        }
        recording.adopt_definitions(other);
    }

    let judgment = &recording.judgments[asked];
    let mut legend = Legend::new(&recording.definitions);
    let tree = GivenTree { recording: &recording, root, asked }.write(&mut legend);
    legend.name_dependencies();
    let expected = slots(judgment);
    let solutions = Vec::from_iter(expected.iter().map(|(_, formula)| legend.answer(formula)));
    let context = tree + &legend.lines();
    let reader = Reader::new(legend.into_names(), &subject.parsers);

    let mut fields = vec![rule_field(judgment.rule)];
    for ((slot, formula), solution) in expected.into_iter().zip(solutions) {
        let wrong = wrong_slots.iter().filter(|(other, _)| *other == slot);
        let misconceptions = wrong.map(|(_, misconception)| misconception.clone()).collect();
        let check = reader.check(formula.clone(), misconceptions, slot.feedback());
        fields.push(Field::typed(slot.label(), solution, check));
    }
    Ok(Question {
        prompt: format!(
            "A subtree of the derivation is missing. Fill in its judgment {} of {part_count}, which is marked ▶.",
            asked - root + 1
        ),
        context,
        help: HELP.into(),
        span: recording.judgments[root].parent.map(|parent| recording.judgments[parent].span),
        fields,
        part_count,
    })
}

/// The roots of the subtrees to ask for. The best have a parent and premises, and cannot be copied from
/// elsewhere in the tree.
fn candidates(recording: &Recording) -> Vec<usize> {
    let judgments = &recording.judgments;
    let can_be_typed = |judgment: &Judgment| {
        let mut legend = Legend::new(&recording.definitions);
        let whole =
            Formula::row([judgment.goal.clone()].into_iter().chain(judgment.result.clone()));
        let text = legend.given(&whole);
        !slots(judgment).is_empty()
            && text.chars().count() <= LONGEST_JUDGMENT
            && !text.contains('…')
    };
    let is_suitable = |index: &usize| {
        let Judgment { size, result, .. } = &judgments[*index];
        result.is_some()
            && *size <= LARGEST_SUBTREE
            && judgments[*index..][..*size].iter().all(can_be_typed)
    };
    let mut suitable =
        Vec::from_iter((0..judgments.len().min(MOST_CANDIDATES)).filter(is_suitable));
    let is_repeated = |index: usize| {
        let goal = judgments[index].goal.digest();
        judgments.iter().filter(|other| other.goal.digest() == goal).count() > 1
    };
    let rank = |index: &usize| {
        let Judgment { parent, size, .. } = judgments[*index];
        (parent.is_none(), is_repeated(*index), size == 1)
    };
    let best = suitable.iter().map(rank).min();
    suitable.retain(|index| Some(rank(index)) == best);
    suitable
}

/// The parts of `σ ⊢ e ⇒ v` or `σ, M ⊢ e ⇒ v, M′`. A judgment of another shape has none.
fn slots(judgment: &Judgment) -> Vec<(Slot, &Formula)> {
    let goal = parts_of(&judgment.goal, Sort::Row).unwrap_or_default();
    let result = judgment.result.as_ref();
    let mut slots = Vec::new();
    match goal {
        [env, Formula::Symbol(" ⊢ "), expr] => {
            slots.extend([(Slot::Environment, env), (Slot::Expression, expr)]);
            slots.extend(result.map(|value| (Slot::Value, value)));
        }
        [env, _, store, Formula::Symbol(" ⊢ "), expr] => {
            slots.extend([
                (Slot::Environment, env),
                (Slot::Store, store),
                (Slot::Expression, expr),
            ]);
            if let Some([value, _, new_store]) =
                result.and_then(|result| parts_of(result, Sort::Row))
            {
                slots.extend([(Slot::Value, value), (Slot::NewStore, new_store)]);
            }
        }
        _ => {}
    }
    slots
}

fn rule_field(rule: &'static str) -> Field {
    let check = move |answer: &str| {
        let answer = squeezed(answer).replace(['[', ']', '-', '_'], "");
        let is_right = answer.eq_ignore_ascii_case(&rule.replace('-', ""));
        if is_right {
            Ok(())
        } else {
            Err("That is not the name of the rule for this expression.".to_owned())
        }
    };
    Field::typed("Rule", rule.into(), Box::new(check))
}

impl Slot {
    fn label(self) -> &'static str {
        match self {
            Self::Environment => "Environment",
            Self::Store => "Store before",
            Self::Expression => "Expression",
            Self::Value => "Value",
            Self::NewStore => "Store after",
        }
    }

    /// What to say of a wrong answer, if nothing more is known about it.
    fn feedback(self) -> &'static str {
        match self {
            Self::Expression => {
                "The rule of its conclusion has another expression in this premise."
            }
            Self::Value => "The expression has another value.",
            _ => "That is not right.",
        }
    }
}

/// The part of a derivation that a question shows: the parent of the missing subtree, the conclusions of
/// its other premises, and the judgments that have been filled in.
struct GivenTree<'r> {
    recording: &'r Recording,
    root: usize,
    asked: usize,
}

impl GivenTree<'_> {
    fn write(&self, legend: &mut Legend) -> String {
        let top = self.recording.judgments[self.root].parent.unwrap_or(self.root);
        let mut text = String::new();
        self.write_tree(top, "", legend, &mut text);
        text
    }

    fn write_tree(&self, index: usize, margin: &str, legend: &mut Legend, text: &mut String) {
        let judgment = &self.recording.judgments[index];
        let missing = self.asked..self.root + self.recording.judgments[self.root].size;
        if missing.contains(&index) {
            *text += if index == self.asked { "▶ ?" } else { "?" };
            return;
        }
        let goal = legend.given(&judgment.goal);
        let result = judgment.result.as_ref().map_or("…".into(), |result| legend.given(result));
        *text += &format!("[{}] {goal} ⇒ {result}", judgment.rule);

        let is_unfolded =
            judgment.premises.contains(&self.root) || (self.root..self.asked).contains(&index);
        let premises = if is_unfolded { &judgment.premises[..] } else { &[] };
        for (position, premise) in premises.iter().enumerate() {
            let is_last = position + 1 == premises.len();
            let (branch, stem) = if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            *text += &format!("\n{margin}{branch}");
            self.write_tree(*premise, &format!("{margin}{stem}"), legend, text);
        }
    }
}
