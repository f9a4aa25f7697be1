//! The questions of the Practice view, as JSON.

use plkit::{ChoiceError, Registry};
use plkit_practice::{Kind, Mark, NoQuestion, Question, Subject};
use serde::{Deserialize, Serialize};

use crate::program::{Program, Range};
use crate::views::Shown;

/// Which question about a program. A link has just this.
#[derive(Clone, Copy, Deserialize)]
pub(crate) struct Exercise {
    kind: Kind,
    seed: u32,
    /// It counts from 1.
    part: usize,
}

#[derive(Serialize)]
pub(crate) struct Asked {
    question: Option<ShownQuestion>,
    /// Why there is none.
    #[serde(flatten)]
    shown: Shown,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ShownQuestion {
    prompt: String,
    context: String,
    help: String,
    range: Option<Range>,
    fields: Vec<ShownField>,
    part_count: usize,
}

#[derive(Serialize)]
struct ShownField {
    label: String,
    choices: Vec<ShownChoice>,
    solution: String,
}

#[derive(Serialize)]
struct ShownChoice {
    text: String,
    range: Option<Range>,
}

impl Exercise {
    pub(crate) fn ask(self, program: &Program, registry: &Registry) -> Result<Asked, ChoiceError> {
        let (question, shown) = match self.question(program, registry)? {
            Ok(question) => (Some(ShownQuestion::of(question, program)), Shown::default()),
            Err(NoQuestion::Unread(error)) => (None, Shown::failure(&error, program)),
            Err(other) => (None, Shown::text(other)),
        };
        Ok(Asked { question, shown })
    }

    pub(crate) fn mark(
        self,
        answers: &[String],
        program: &Program,
        registry: &Registry,
    ) -> Result<Vec<Mark>, ChoiceError> {
        let question = self.question(program, registry)?;
        Ok(question.map(|question| question.mark(answers)).unwrap_or_default())
    }

    fn question(
        self,
        program: &Program,
        registry: &Registry,
    ) -> Result<Result<Question, NoQuestion>, ChoiceError> {
        let subject =
            Subject::new(registry, program.variant.name(), program.text(), &program.limits)?;
        Ok(subject.question(self.kind, self.seed.into(), self.part.saturating_sub(1)))
    }
}

impl ShownQuestion {
    fn of(question: Question, program: &Program) -> Self {
        let Question { prompt, context, help, span, fields, part_count } = question;
        let mut shown_fields = Vec::new();
        for field in fields {
            let choices = field.choices.into_iter().map(|choice| ShownChoice {
                text: choice.text,
                range: choice.span.map(|span| program.range(span)),
            });
            shown_fields.push(ShownField {
                label: field.label,
                choices: choices.collect(),
                solution: field.solution,
            });
        }
        let range = span.map(|span| program.range(span));
        Self { prompt, context, help, range, fields: shown_fields, part_count }
    }
}
