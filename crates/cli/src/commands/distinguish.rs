use plkit::check::{Answer, Disagreement, Report};
use plkit::{Registry, diagnostics::aligned};
use serde_json::{Value, json};

use crate::output::{Failure, Result, Status, say};
use crate::search::{SearchFlags, side};

/// Find a smallest program on which two variants differ
#[derive(clap::Args)]
#[command(after_help = "\
It tries random programs and shrinks what it finds. Then it tries every smaller program, up to ten
times --count of them. Only programs that both variants can read count. If the two share no
syntax, one of them runs each program respelled.

Examples:
  plkit distinguish fvae fvae:dynamic
  plkit distinguish fvae fvae:dynamic --values --seed 3
  plkit distinguish fvae lazyrec
  plkit distinguish bfae fiber --seed 7 --json")]
pub(crate) struct Args {
    /// A variant, such as fvae
    #[arg(value_name = "A")]
    left: String,
    /// Another, such as fvae:dynamic
    #[arg(value_name = "B")]
    right: String,
    /// Find a question for an exam: small numbers, two different values, and another for each seed
    #[arg(long)]
    values: bool,
    #[command(flatten)]
    search: SearchFlags,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        let left = registry.variant(&self.left)?;
        let right = registry.variant(&self.right)?;
        let search = if self.values { Registry::distinguish_values } else { Registry::distinguish };
        let report = search(registry, &left, &right, self.search.count, self.search.seed)
            .ok_or_else(|| {
                Failure::usage(format!(
                    "{} and {} share no syntax, and no respelling",
                    left.name(),
                    right.name()
                ))
            })?;
        let Report { programs, inconclusive, seed, disagreement, .. } = &report;
        let [left, right] = [left.name(), right.name()];
        if self.search.is_json() {
            let fields = |found: &Disagreement| {
                let [left_translation, right_translation] = &found.translations;
                json!({
                    "source": found.source,
                    "left": side_json(left, &found.left, left_translation),
                    "right": side_json(right, &found.right, right_translation),
                    "needs_earlier_programs": found.needs_earlier_programs,
                })
            };
            let disagreement = disagreement.as_ref().map(fields);
            say(json!({
                "programs": programs, "inconclusive": inconclusive, "seed": seed, "disagreement": disagreement,
                "agreement_up_to_size": report.agreement_up_to_size, "is_smallest": report.is_smallest,
            }))?;
        } else if let Some(found) = disagreement {
            let rows = [(format!("  {left}"), &found.left), (format!("  {right}"), &found.right)];
            say(format!("{report}\n\n{}", aligned(&rows)))?;
            for (name, translation) in [left, right].iter().zip(&found.translations) {
                if let Some(translation) = translation {
                    say(format!(
                        "\nTranslated for {name}:\n  {}",
                        translation.replace('\n', "\n  ")
                    ))?;
                }
            }
        } else if self.values {
            say(format!("None of {programs} programs gives two different values (seed {seed})."))?;
        } else {
            say(&report)?;
        }
        if !self.search.is_json() {
            say_how_small(&report)?;
        }
        Ok(if disagreement.is_some() { Status::Failed } else { Status::Success })
    }
}

fn side_json(name: &str, answer: &Answer, translation: &Option<String>) -> Value {
    let mut fields = side(name, answer, &answer.to_string());
    if let Some(translation) = translation {
        fields["translation"] = json!(translation);
    }
    fields
}

/// Tells how far every program has been tried.
fn say_how_small(report: &Report) -> Result<()> {
    let size = report.agreement_up_to_size;
    if report.is_smallest {
        say("\nNo smaller program tells them apart.")?;
    } else if size > 0 {
        say(format!("\nNo program up to size {size} tells them apart."))?;
    }
    Ok(())
}
