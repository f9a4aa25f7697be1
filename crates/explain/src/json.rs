//! Outcomes, derivations, traces and scopes as JSON.

use plkit_diagnostics::{Diagnostic, Limit};
use plkit_semantics::Outcome;
use plkit_syntax::Role;
use serde_json::{Map, Value, json};

use crate::{Derivation, Judgment, Key, Record, Scopes, Trace};

/// `{"value"}`, or `{"error", "message", "line", "column"}` for a run of the text `source`.
pub fn outcome_json(outcome: &Outcome, source: &str) -> Map<String, Value> {
    match outcome {
        Ok(value) => object([("value", json!(value))]),
        Err(error) => error_json(error, source),
    }
}

impl Derivation {
    /// The root as `{"rule", "judgment", "premises"}`, with the run's `"outcome"` and `"legend"`.
    pub fn to_json(&self) -> Value {
        let source = self.record.source.text();
        let mut root = judgment_json(&self.root, source);
        root.insert("outcome".into(), outcome_json(&self.record.outcome, source).into());
        root.extend(record_json(&self.record));
        root.extend(self.record.outcome.as_ref().err().and_then(endless));
        with_answers(root, &self.answers, &self.answer_legend, self.key)
    }
}

impl Trace {
    /// `{"states", "rules"}`, with the run's outcome and `"legend"`.
    pub fn to_json(&self) -> Value {
        let states = self.states.iter().map(|state| state.text.as_str()).collect();
        let rules = self.states.iter().map(|state| state.rule).collect();
        let mut trace = object([("states", states), ("rules", rules)]);
        if self.states.iter().any(|state| state.redex.is_some()) {
            trace.insert(
                "redexes".into(),
                self.states.iter().map(|state| json!(state.redex)).collect(),
            );
        }
        trace.extend(outcome_json(&self.record.outcome, self.record.source.text()));
        trace.extend(record_json(&self.record));
        with_answers(trace, &self.answers, &self.answer_legend, self.key)
    }
}

impl Scopes {
    /// `{"occurrences": [{"name", "line", "column", "role", "binder", "shadows"}]}`. A use that only a
    /// run can decide also has `"decided_at_run_time"`.
    pub fn to_json(&self) -> Value {
        let occurrences = self.occurrences.iter().map(|(occurrence, at)| {
            let (role, binder, shadows) = match occurrence.role {
                Role::Binding { shadows } => ("binding", None, shadows),
                Role::Bound { binder } => ("bound", Some(binder), None),
                Role::Free => ("free", None, None),
            };
            let mut json = object([
                ("name", json!(*occurrence.name)),
                ("line", json!(at.line)),
                ("column", json!(at.column)),
                ("role", json!(role)),
            ]);
            json.extend(binder.map(|index| ("binder".into(), json!(index))));
            json.extend(shadows.map(|index| ("shadows".into(), json!(index))));
            json.extend(
                occurrence.is_undecided().then(|| ("decided_at_run_time".into(), json!(true))),
            );
            json
        });
        object([("occurrences", occurrences.collect())]).into()
    }
}

/// The fields of the `question`, of its answers or of both, as `key` says.
fn with_answers(
    question: Map<String, Value>,
    answers: &[String],
    legend: &[(String, String)],
    key: Key,
) -> Value {
    let mut json = if key == Key::Only { Map::new() } else { question };
    if !answers.is_empty() && key != Key::Omit {
        json.insert("answers".into(), json!(answers));
        json.insert("answer_legend".into(), legend.iter().cloned().collect());
    }
    json.into()
}

fn error_json(error: &Diagnostic, source: &str) -> Map<String, Value> {
    let position = error.span().position(source);
    let mut json = object([
        ("error", json!(error.kind_name())),
        ("message", json!(error.to_string())),
        ("line", json!(position.line)),
        ("column", json!(position.column)),
    ]);
    json.extend(endless(error));
    json.extend(error.hint().map(|hint| ("hint".into(), hint.into())));
    if !error.others().is_empty() {
        json.insert(
            "others".into(),
            error.others().iter().map(|other| error_json(other, source)).collect(),
        );
    }
    json
}

fn endless(error: &Diagnostic) -> Option<(String, Value)> {
    (error.limit() == Some(Limit::Endless)).then(|| ("endless".into(), true.into()))
}

fn judgment_json(judgment: &Judgment, source: &str) -> Map<String, Value> {
    let mut json = object([("rule", json!(judgment.rule)), ("judgment", json!(judgment.text()))]);
    json.extend(judgment.value.iter().map(|value| ("value".into(), json!(value))));
    json.extend(judgment.error.iter().flat_map(|error| error_json(error, source)));
    json.insert(
        "premises".into(),
        judgment.premises.iter().map(|premise| judgment_json(premise, source)).collect(),
    );
    json.extend(judgment.hidden.iter().map(|(number, _)| ("blank".into(), json!(number))));
    if !judgment.conditions.is_empty() {
        json.insert("conditions".into(), json!(judgment.conditions));
    }
    if judgment.omitted > 0 {
        json.insert("omitted_premises".into(), json!(judgment.omitted));
    }
    json
}

fn record_json(record: &Record) -> Map<String, Value> {
    let legend = record.legend.iter().cloned().collect();
    object([
        ("legend", legend),
        ("omitted", json!(record.omitted)),
        ("omitted_names", json!(record.undefined)),
    ])
}

fn object<const N: usize>(fields: [(&str, Value); N]) -> Map<String, Value> {
    fields.into_iter().map(|(name, value)| (name.into(), value)).collect()
}
