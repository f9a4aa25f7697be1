//! What `distinguish` and `check` share: their flags, and the report of a search.

use plkit::check::{Answer, Report};
use plkit::diagnostics::{aligned, printable};
use serde_json::{Value, json};

use crate::output::{Format, Result, Status, say};

#[derive(clap::Args)]
pub(crate) struct SearchFlags {
    /// How many programs to try
    #[arg(long, value_name = "N", default_value_t = 10_000)]
    pub(crate) count: usize,
    /// Chooses the programs
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,
    #[command(flatten)]
    format: Format,
}

impl SearchFlags {
    /// Prints `report`, in which the two sides have these `names`.
    pub(crate) fn conclude(&self, report: &Report, names: [&str; 2]) -> Result {
        if self.format.is_json() {
            let disagreement = report.disagreement.as_ref().map(|found| {
                let (left, right) = (side(names[0], &found.left), side(names[1], &found.right));
                json!({"source": found.source, "left": left, "right": right, "needs_earlier_programs": found.needs_earlier_programs})
            });
            let Report { programs, inconclusive, seed, .. } = report;
            say(json!({
                "programs": programs, "inconclusive": inconclusive, "seed": seed, "disagreement": disagreement,
            }))?;
        } else {
            say(report)?;
            if let Some(found) = &report.disagreement {
                let [left, right] = names.map(|name| format!("  {}", printable(name)));
                say(format!("\n{}", aligned(&[(left, &found.left), (right, &found.right)])))?;
            }
        }
        Ok(if report.disagreement.is_some() { Status::Failed } else { Status::Success })
    }
}

fn side(name: &str, answer: &Answer) -> Value {
    match answer {
        Answer::Value(value) => json!({"name": name, "value": value}),
        Answer::Error(kind) => {
            json!({"name": name, "error": kind.map_or("runtime", |it| it.name())})
        }
        Answer::Failure(how) => json!({"name": name, "error": "runtime", "message": how}),
        _ => {
            let message = answer.to_string();
            json!({"name": name, "fault": message.split(':').next(), "message": message})
        }
    }
}
