use plkit::explain::outcome_json;
use plkit::{Comparison, Registry, Row, Variant};
use serde_json::{Map, Value, json};

use crate::destination::Destination;
use crate::document::{Format, FormatFlags};
use crate::input::Input;
use crate::limits::LimitFlags;
use crate::output::{self, Failure, Result, Status};

/// Run one program under every variant, and show where the runs part
#[derive(clap::Args)]
#[command(after_help = "\
With two variants, the formats html and latex put the two runs in two columns. --lang says which
language to translate from; by default that is the first that can read the program.

Examples:
  plkit compare -e 'val n = 1; val f = x => x + n; val n = 100; f(0)'
  plkit compare --translate -e '(x => 7)(0(0))'
  plkit compare --variants fvae,fvae:dynamic program.fvae --format html --output scoping.html")]
pub(crate) struct Args {
    #[command(flatten)]
    input: Input,
    /// The variants to compare [default: the five main languages and that of the program, under each scoping or other strategy]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    variants: Vec<String>,
    /// Let a language that cannot read the program run its translation, and count the work of each run
    #[arg(long)]
    translate: bool,
    #[arg(long)]
    lang: Option<String>,
    #[command(flatten)]
    format: FormatFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    destination: Destination,
}

impl Args {
    pub(crate) fn execute(self, registry: &Registry) -> Result {
        self.destination.refuse_to_replace(self.input.file())?;
        let language = self.lang.as_deref().map(|name| registry.language(name)).transpose()?;
        let chosen = self.variants.iter().map(|name| Ok(registry.variant(name)?));
        let mut variants = chosen.collect::<Result<Vec<_>>>()?;
        if self.variants.is_empty() {
            variants = registry.all_variants();
        }
        // Only two variants make a document, so only then does the name of a file ask for one.
        let format = match self.format.page.format_for(&self.destination)? {
            format if format == Format::Json || variants.len() == 2 => format,
            _ => self.format.page.format()?.unwrap_or(Format::Text),
        };
        let pair = match format {
            Format::Text | Format::Json => None,
            Format::Latex | Format::Html => Some(as_pair(&variants)?),
        };
        let limits = self.limits.limits();
        let source = self.input.read(&limits, format == Format::Json)?;
        let source = self.input.fixed(source, &self.readers(&variants, registry), &limits);

        if let Some(pair) = pair {
            match registry.side_by_side(pair, &source, language, &self.format.options(limits)) {
                Ok(runs) if format == Format::Html => self.destination.write(runs.to_html())?,
                Ok(runs) => self.destination.write(self.format.page.latex().side_by_side(&runs))?,
                Err(error) => {
                    return output::conclude(&Err(error), &source, false, &self.destination);
                }
            }
            return Ok(Status::Success);
        }

        if self.variants.is_empty() {
            // The language of the program may be one that is not usually compared.
            let of_file = || registry.language_of_path(self.input.file()?);
            variants = registry.variants_for(source.text(), language.or_else(of_file), &limits);
        }
        let comparison = if self.translate {
            registry.compare_translated(&variants, source.text(), language, &limits)
        } else {
            plkit::compare(&variants, source.text(), &limits)
        };
        if format == Format::Json {
            let rows = comparison.rows.iter().map(|row| row_json(row, &comparison, source.text()));
            self.destination.write(Value::from_iter(rows))?;
        } else {
            self.destination.write(comparison)?;
        }
        Ok(Status::Success)
    }

    /// The variants in whose language the program may be, the likeliest first.
    fn readers(&self, compared: &[Variant], registry: &Registry) -> Vec<Variant> {
        let of_file = || Some(registry.language_of_path(self.input.file()?)?.name());
        let names = match self.lang.as_deref().or_else(of_file) {
            Some(name) => vec![name],
            None if !self.variants.is_empty() => return compared.to_vec(),
            None => registry.languages().iter().map(|language| language.name()).collect(),
        };
        names.into_iter().flat_map(|name| registry.variant(name)).collect()
    }
}

fn as_pair(variants: &[Variant]) -> Result<&[Variant; 2]> {
    let advice = "two columns need two variants, as in --variants fvae,fvae:dynamic";
    variants.try_into().map_err(|_| Failure::usage(advice))
}

fn row_json(row: &Row, comparison: &Comparison, source: &str) -> Map<String, Value> {
    let mut object = Map::from_iter([("variant".into(), json!(row.variant))]);
    object.extend(outcome_json(&row.outcome, row.translation.as_deref().unwrap_or(source)));
    object.insert("group".into(), json!(row.group));
    object.extend(row.lacks.map(|construct| ("lacks".into(), json!(construct))));
    if let Some(spelling) = row.own_spelling {
        let fields = json!({"construct": spelling.construct.name(), "example": spelling.example});
        object.insert("writes_differently".into(), fields);
    }
    if let Some(translation) = &row.translation {
        object.insert("translation".into(), json!(translation));
    }
    if let Some(work) = row.work {
        object.insert("work".into(), json!({"calls": work.calls, "operations": work.operations}));
    }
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
