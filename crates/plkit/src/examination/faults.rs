//! From many wrong answers to one fault for each cause.

use std::collections::HashSet;
use std::mem::discriminant;

use plkit_check::{Answer, Implementation, test_limits};

use super::Fault;
use super::diagnosis::{Breadth, Theory};
use super::sitting::{Kind, Phase, Question, Record, Sitting};
use crate::Span;
use crate::mistakes::{Mistake, sentence};
use crate::semantics::{Observer, Text};

/// The further programs that a mistake is put to: those that are left of the probes, and variations.
const FURTHER_PROBES: usize = 30;
const VARIATIONS: usize = 4;
/// The wrong answers without a name that are shrunk.
const UNNAMED: usize = 12;

/// The rules that a run applies, in order.
#[derive(Default)]
struct Rules(Vec<&'static str>);

impl Sitting<'_> {
    pub(super) fn faults(&mut self, breadth: Breadth) -> Vec<Fault> {
        let mut tested = Vec::new();
        let (mut theory, mut faults) = self.all_named(breadth, &mut tested);
        let (known, mut unnamed) = (self.records.len(), self.unnamed(&theory));
        // A random program may tell its mistake once it has been shrunk.
        if self.records.len() > known {
            (theory, faults) = self.all_named(breadth, &mut tested);
            unnamed = self.unnamed(&theory);
        }
        faults.extend(unnamed);
        faults.sort_by_key(|(index, _)| *index);
        let mut shown = HashSet::new();
        faults.retain(|(_, it)| shown.insert(it.source.clone()) || it.mistake.is_some());
        faults.into_iter().map(|(_, fault)| fault).collect()
    }

    /// The mistakes that stand further programs, each with the index of its first wrong answer.
    fn all_named(
        &mut self,
        breadth: Breadth,
        tested: &mut Vec<Vec<Mistake>>,
    ) -> (Theory, Vec<(usize, Fault)>) {
        let marking = &self.examination.marking;
        let mut theory = Theory::of(marking, &self.records, breadth);
        while let Some(cause) = causes(&theory.mistakes).into_iter().find(|it| !tested.contains(it))
        {
            if !self.confirm(&theory, &cause) {
                theory = Theory::of(marking, &self.records, breadth);
            }
            tested.push(cause);
        }
        let mut faults = Vec::new();
        for cause in causes(&theory.mistakes) {
            match self.named(&theory, &cause) {
                Some(fault) => faults.push(fault),
                None => theory.mistakes = theory.without(&cause),
            }
        }
        (theory, faults)
    }

    /// Asks further programs on which `cause` has an effect, and tells whether all answers show it.
    fn confirm(&mut self, theory: &Theory, cause: &[Mistake]) -> bool {
        let Some((_, witness)) = self.witness(theory, cause) else { return true };
        let mut variations = Vec::new();
        self.examination.shrink(&witness.question.source, |variation| {
            variations.push(variation.to_owned());
            false
        });
        let surround =
            |[before, after]: &[&str; 2]| format!("{before}{}{after}", witness.question.source);
        variations.extend(self.examination.marking.surroundings.iter().map(surround));
        variations.sort_by_key(|it| std::cmp::Reverse(it.len()));
        let variations =
            variations.into_iter().map(|source| Question { source, ..witness.question.clone() });

        let asked =
            HashSet::<String>::from_iter(self.records.iter().map(|it| it.question.source.clone()));
        let tells = |it: &Question| {
            !asked.contains(&it.source)
                && theory.read(&it.source).is_some_and(|it| theory.effect_of(cause, &it).is_some())
        };
        let probes = self.examination.probes().iter().map(Question::probe).filter(tells);
        let further = probes.take(FURTHER_PROBES).chain(variations.filter(tells).take(VARIATIONS));
        let mut holds = true;
        for question in further.take(if witness.is_costly() { 1 } else { usize::MAX }) {
            if let Some(record) = self.ask_in_time(Phase::Confirming, question) {
                holds &= theory.is_shown_by(cause, &record);
                self.records.push(record);
            }
        }
        holds
    }

    /// The index of the first answer that shows `cause`, and the plainest such answer.
    fn witness(&self, theory: &Theory, cause: &[Mistake]) -> Option<(usize, Record)> {
        let shown = self
            .records
            .iter()
            .enumerate()
            .filter(|(_, it)| it.is_wrong && theory.is_shown_by(cause, it));
        let shown = Vec::from_iter(shown);
        let plainest = shown.iter().map(|(_, it)| *it).min_by_key(|it| {
            (it.question.kind, !matches!(it.expected, Answer::Value(_)), it.question.source.len())
        });
        Some((shown.first()?.0, plainest?.clone()))
    }

    fn named(&mut self, theory: &Theory, cause: &[Mistake]) -> Option<(usize, Fault)> {
        let (index, mut witness) = self.witness(theory, cause)?;
        // One answer may fit by chance.
        self.records.iter().filter(|it| it.is_wrong && theory.is_shown_by(cause, it)).nth(1)?;
        if !witness.is_costly() {
            // The model stands in for the interpreter, which is asked only about the result.
            let (mut reference, others) =
                (self.examination.reference.clone(), theory.without(cause));
            let source = self.examination.shrink(&witness.question.source, |source| {
                is_alike(&reference.answer(source), &witness.expected)
                    && theory
                        .read(source)
                        .is_some_and(|it| it.is_affected_by(cause) && !it.is_affected_by(&others))
            });
            let smaller =
                self.ask_in_time(Phase::Shrinking, Question { source, ..witness.question.clone() });
            witness = smaller
                .filter(|it| !it.is_costly() && theory.is_shown_by(cause, it))
                .unwrap_or(witness);
        }
        let rule = theory.read(&witness.question.source).and_then(|it| it.trial(cause).rule);
        let mistake = Some(sentence(cause, self.examination.marking.is_dynamic));
        Some((index, Fault { rule, mistake, ..witness.into_fault() }))
    }

    /// A fault for each rule that seems to be behind the wrong answers that `theory` leaves.
    fn unnamed(&mut self, theory: &Theory) -> Vec<(usize, Fault)> {
        let is_affected = |source: &str| {
            theory.read(source).is_some_and(|it| it.is_affected_by(&theory.mistakes))
        };
        let is_plain = self.records.iter().any(|it| it.is_wrong && !it.is_murky);
        let tells = |it: &Record| it.is_wrong && !(is_plain && it.is_murky);
        let wrong = self.records.iter().cloned().enumerate().filter(|(_, it)| tells(it));
        let mut left = Vec::from_iter(wrong.filter(|(_, it)| !is_affected(&it.question.source)));
        if left.is_empty() {
            return Vec::new();
        }
        let rules = Vec::from_iter(self.records.iter().map(|it| self.rules(&it.question.source)));
        left.sort_by_key(|(_, it)| std::cmp::Reverse((it.question.kind, it.question.source.len())));

        let mut faults = Vec::new();
        for _ in 0..UNNAMED {
            let Some((index, record)) = left.last().cloned() else { break };
            let smallest = self.shrunk(record, |source| !is_affected(source));
            let is_slow = smallest.question.kind == Kind::SlowProbe;
            // The rule whose use goes best with a wrong answer, by Ochiai's measure.
            let suspicion = |rule: &&'static str| {
                let wrong = left.iter().filter(|(index, _)| rules[*index].contains(rule)).count();
                let is_comparable = |it: &Record| !is_slow || it.question.kind == Kind::SlowProbe;
                let records = rules.iter().zip(&self.records).filter(|(_, it)| is_comparable(it));
                let right = records.filter(|(used, it)| !it.is_wrong && used.contains(rule));
                1_000_000 * wrong * wrong / (wrong + right.count()).max(1)
            };
            let rule =
                self.rules(&smallest.question.source).into_iter().rev().max_by_key(suspicion);
            let is_alike = |(at, _): &(usize, Record)| {
                *at == index || rule.is_none_or(|it| rules[*at].contains(&it))
            };
            let first =
                left.iter().filter(|it| is_alike(it)).map(|(at, _)| *at).min().unwrap_or(index);
            left.retain(|it| !is_alike(it));

            // A known mistake may be made a little otherwise than the model makes it.
            if theory
                .read(&smallest.question.source)
                .is_some_and(|it| it.trial(&theory.mistakes).has_slipped)
            {
                continue;
            }
            let needs_earlier_programs =
                self.has_time(Phase::Shrinking) && self.goes_away(&smallest);
            let rule = rule.filter(|rule| {
                !needs_earlier_programs && !rules.iter().all(|it| it.contains(rule))
            });
            faults.push((first, Fault { rule, needs_earlier_programs, ..smallest.into_fault() }));
            if needs_earlier_programs {
                break;
            }
        }
        faults
    }

    /// The smallest program that is `allowed` and goes wrong as that of `record` does.
    fn shrunk(&mut self, mut record: Record, allowed: impl Fn(&str) -> bool) -> Record {
        let (examination, Question { source, kind }) = (self.examination, record.question.clone());
        // A smaller recursion would only be less slow.
        if kind == Kind::SlowProbe {
            return record;
        }
        examination.shrink(&source, |source| {
            let question = Question { source: source.into(), kind: Kind::Probe };
            let smaller =
                allowed(source).then(|| self.ask_in_time(Phase::Shrinking, question)).flatten();
            let smaller = smaller.filter(|it| {
                it.is_wrong && it.is_murky <= record.is_murky && is_alike(&it.got, &record.got)
            });
            smaller.map(|it| record = it).is_some()
        });
        if kind == Kind::Random && record.question.kind == Kind::Probe {
            self.records.push(record.clone());
        }
        record
    }

    fn ask_in_time(&mut self, phase: Phase, question: Question) -> Option<Record> {
        self.has_time(phase).then(|| self.ask(question))?
    }

    fn rules(&self, source: &str) -> Vec<&'static str> {
        let mut rules = Rules::default();
        let _ = self.examination.reference.observe(source, &test_limits(), &mut rules);
        rules.0
    }
}

/// `mistakes`, in groups that one change is likely to mend.
fn causes(mistakes: &[Mistake]) -> Vec<Vec<Mistake>> {
    let mut causes = Vec::<Vec<Mistake>>::new();
    for &mistake in mistakes {
        match causes.iter_mut().find(|cause| cause.iter().any(|it| it.goes_with(mistake, mistakes)))
        {
            Some(cause) => cause.push(mistake),
            None => causes.push(vec![mistake]),
        }
    }
    causes.iter_mut().for_each(|cause| cause.sort());
    causes
}

fn is_alike(one: &Answer, other: &Answer) -> bool {
    discriminant(one) == discriminant(other)
}

impl Observer for Rules {
    fn enter(&mut self, rule: &'static str, _: Span, _: Text<'_>) {
        // A step in brackets finishes what a named rule has started.
        if !self.0.contains(&rule) && !rule.starts_with('(') {
            self.0.push(rule);
        }
    }

    fn state(&mut self, rule: &'static str, span: Span, state: Text<'_>) {
        self.enter(rule, span, state);
    }
}
