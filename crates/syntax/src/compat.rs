//! Superseded names, which keep programs that were written for an earlier release working.

use crate::{Construct, Lexicon, Spelling};

#[doc(hidden)]
#[deprecated = "renamed to `ErrorContext`"]
pub type Slip<'a> = crate::ErrorContext<'a>;

#[doc(hidden)]
#[deprecated = "renamed to `LimitChecker`"]
pub type Watch = crate::LimitChecker;

/// The words by which the releases knew each construct.
const RELEASED_NAMES: [(Construct, &str); 22] = [
    (Construct::Addition, "infix operators"),
    (Construct::Multiplication, "infix operators"),
    (Construct::Subtraction, "subtraction or negation"),
    (Construct::Division, "division"),
    (Construct::Remainder, "division"),
    (Construct::Comparisons, "comparisons"),
    (Construct::Booleans, "booleans"),
    (Construct::Conditionals, "conditionals"),
    (Construct::Definitions, "`val` definitions"),
    (Construct::Recursion, "recursive definitions"),
    (Construct::Functions, "functions written with `=>`"),
    (Construct::ParameterLists, "parameters in brackets"),
    (Construct::Calls, "application without brackets"),
    (Construct::Tuples, "tuples or several arguments"),
    (Construct::Members, "tuples, lists or type tests"),
    (Construct::Lists, "lists"),
    (Construct::Records, "records"),
    (Construct::Boxes, "boxes"),
    (Construct::Sequences, "sequences"),
    (Construct::Continuations, "continuations"),
    (Construct::Return, "`return`"),
    (Construct::Exceptions, "exceptions"),
];

impl Lexicon {
    #[doc(hidden)]
    #[deprecated = "use `with_spellings`"]
    pub const fn with_constructs(
        mut self,
        constructs: &'static [&'static [(&'static str, &'static str)]],
    ) -> Self {
        self.construct_names = constructs;
        self
    }

    #[doc(hidden)]
    #[deprecated = "use `spellings`"]
    pub fn constructs(&self, token: &str) -> impl Iterator<Item = &'static str> {
        let mut spellings = self.spellings();
        spellings.retain(|spelling| spelling.token == token);
        spellings.into_iter().map(released_name)
    }

    /// What `with_constructs` has set, as spellings whose only example is their token.
    pub(crate) fn spellings_from_names(&self) -> impl Iterator<Item = Spelling> {
        self.construct_names.iter().copied().flatten().map(|&(token, name)| {
            let known = RELEASED_NAMES.iter().find(|(_, released)| *released == name);
            let construct = match (token, known) {
                ("*", Some((Construct::Addition, _))) => Construct::Multiplication,
                ("%", Some((Construct::Division, _))) => Construct::Remainder,
                (_, Some((construct, _))) => *construct,
                ("->", None) if name == "functions written with `->`" => Construct::Functions,
                (_, None) => Construct::Other(name),
            };
            Spelling::new(construct, token, token).called(name)
        })
    }
}

fn released_name(spelling: Spelling) -> &'static str {
    let known = RELEASED_NAMES.iter().find(|(construct, _)| *construct == spelling.construct);
    match known {
        Some((_, name)) if spelling.construct != Construct::Functions => name,
        _ => spelling.notation,
    }
}
