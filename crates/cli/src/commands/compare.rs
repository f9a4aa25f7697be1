use plkit::explain::outcome_json;
use plkit::{Comparison, Registry, Row};
use serde_json::{Map, Value, json};

use crate::destination::Destination;
use crate::input::Input;
use crate::job::Settings;
use crate::output::{Result, Status};

/// Run one program under every variant, and show where the runs part
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  plkit compare -e 'val n = 1; val f = x => x + n; val n = 100; f(0)'
  plkit compare --variants fvae,fiber -e '7(missing)'")]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
    /// The variants to compare [default: every language, under each scoping or other strategy that it compares]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    variants: Vec<String>,
    /// Accepted as by the other commands, though all languages are compared
    #[arg(long, hide = true)]
    lang: Option<String>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        self.destination.refuse_to_replace(self.input.file())?;
        self.lang.as_deref().map(|name| registry.language(name)).transpose()?;
        let chosen = self.variants.iter().map(|name| Ok(registry.variant(name)?));
        let variants = if self.variants.is_empty() {
            registry.all_variants()
        } else {
            chosen.collect::<Result<_>>()?
        };
        let limits = self.settings.limits();
        let source = self.input.read(&limits, self.settings.is_json())?;
        let comparison = plkit::compare(&variants, source.text(), &limits);
        if self.settings.is_json() {
            self.destination.write(Value::from_iter(
                comparison.rows.iter().map(|row| row_json(row, &comparison, source.text())),
            ))?;
        } else {
            self.destination.write(comparison)?;
        }
        Ok(Status::Success)
    }
}

fn row_json(row: &Row, comparison: &Comparison, source: &str) -> Map<String, Value> {
    let mut object = Map::from_iter([("variant".into(), json!(row.variant))]);
    object.extend(outcome_json(&row.outcome, source));
    object.insert("group".into(), json!(row.group));
    object.extend(row.lacks.map(|construct| ("lacks".into(), json!(construct))));
    if let Some(cycle) = &row.cycle {
        object.insert("cycle".into(), cycle.to_json());
    }
    if let Some(divergence) =
        comparison.divergences().iter().find(|divergence| divergence.variants[1] == row.variant)
    {
        let [theirs, ours] = divergence.moments.each_ref().map(ToString::to_string);
        object.insert(
            "parts".into(),
            json!({"from": divergence.variants[0], "this": ours, "that": theirs}),
        );
    }
    object
}
