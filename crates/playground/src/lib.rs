//! The playground's WebAssembly module. It answers the page's requests with the languages of a
//! [`Registry`] and the command's renderers. `web/protocol.ts` has the page's side of the JSON.

mod languages;
mod practice;
mod program;
mod reading;
mod stepping;
mod suite;
mod views;

use plkit::{ChoiceError, Registry};
use plkit_practice::Kind;
use serde::Deserialize;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::practice::Exercise;
use crate::program::Program;
use crate::reading::Reading;
use crate::stepping::Move;
use crate::suite::Suite;
use crate::views::View;

/// Answers one request. Both are JSON.
#[wasm_bindgen]
pub fn answer(request: &str) -> Result<String, String> {
    let request = serde_json::from_str(request).map_err(|error| error.to_string())?;
    let reply = reply(&plkit_cose212::registry(), request).map_err(|error| error.to_string())?;
    Ok(reply.to_string())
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
    Step { lang: String, source: String, from: usize, by: Move, unfolded: bool },
    Question { lang: String, source: String, exercise: Exercise },
    Mark { lang: String, source: String, exercise: Exercise, answers: Vec<String> },
    Program { lang: String, kind: Kind, seed: u32 },
    Suite { lang: String },
}

fn reply(registry: &Registry, request: Request) -> Result<Value, ChoiceError> {
    let program = |lang: &str, source: &str| Program::new(registry, lang, source);
    Ok(match request {
        Request::Languages => json!(languages::all(registry)),
        Request::Read { lang, source } => json!(Reading::of(&program(&lang, &source)?, registry)?),
        Request::Show { lang, source, view } => {
            json!(view.show(&program(&lang, &source)?, registry))
        }
        Request::Step { lang, source, from, by, unfolded } => {
            json!(stepping::step(&program(&lang, &source)?, from, by, unfolded))
        }
        Request::Question { lang, source, exercise } => {
            json!(exercise.ask(&program(&lang, &source)?, registry)?)
        }
        Request::Mark { lang, source, exercise, answers } => {
            json!(exercise.mark(&answers, &program(&lang, &source)?, registry)?)
        }
        Request::Program { lang, kind, seed } => {
            json!(plkit_practice::program(registry, &lang, kind, seed.into())?)
        }
        Request::Suite { lang } => json!(Suite::new(registry, &lang)?),
    })
}

#[cfg(test)]
mod tests;
