//! The playground's WebAssembly module. It answers the page's requests with the languages of a
//! [`Registry`] and the command's renderers. `web/protocol.ts` has the page's side of the JSON.

mod program;
mod suite;
mod tokens;
mod views;

use plkit::{ChoiceError, Registry};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::program::Program;
use crate::suite::Suite;
use crate::tokens::Reading;
use crate::views::{Shown, View};

/// Answers one request. Both are JSON.
#[wasm_bindgen]
pub fn answer(request: &str) -> Result<String, String> {
    let request = serde_json::from_str(request).map_err(|error| error.to_string())?;
    let reply = reply(&plkit_cose212::registry(), request).map_err(|error| error.to_string())?;
    serde_json::to_string(&reply).map_err(|error| error.to_string())
}

/// Makes a panic an exception with its message. It would otherwise be the same trap as a lack of
/// memory.
#[wasm_bindgen(start)]
pub fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
enum Request {
    Languages,
    Read { lang: String, source: String },
    Show { lang: String, source: String, view: View },
    Suite { lang: String },
}

#[derive(Serialize)]
#[serde(untagged)]
enum Reply {
    Languages(Vec<Language>),
    Read(Reading),
    Show(Shown),
    Suite(Suite),
}

#[derive(Serialize)]
struct Language {
    name: &'static str,
    title: &'static str,
    variants: Vec<String>,
    typed: bool,
}

fn reply(registry: &Registry, request: Request) -> Result<Reply, ChoiceError> {
    let program = |lang: &str, source: &str| Program::new(registry, lang, source);
    Ok(match request {
        Request::Languages => Reply::Languages(languages(registry)),
        Request::Read { lang, source } => Reply::Read(Reading::of(&program(&lang, &source)?)),
        Request::Show { lang, source, view } => {
            Reply::Show(view.show(&program(&lang, &source)?, registry))
        }
        Request::Suite { lang } => Reply::Suite(Suite::new(registry, &lang)?),
    })
}

/// Each language with its variants. Those that `compare` runs come first.
fn languages(registry: &Registry) -> Vec<Language> {
    let mut names = registry.variant_names();
    let compared =
        Vec::from_iter(registry.all_variants().iter().map(|variant| variant.name().to_owned()));
    names.sort_by_key(|name| (!compared.contains(name), name.matches(':').count()));
    let languages = registry.languages().iter().map(|language| {
        let name = language.name();
        let title = language.title();
        let is_own = |variant: &&String| {
            registry.language(variant).is_ok_and(|language| language.name() == name)
        };
        let variants = names.iter().filter(is_own).cloned().collect();
        let typed = registry.variant(name).is_ok_and(|variant| variant.typing().is_some());
        Language { name, title, variants, typed }
    });
    languages.collect()
}

#[cfg(test)]
mod tests;
