//! What a language can say, apart from how it is written.

/// Something that a language has, however it writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construct {
    /// The sum of two integers.
    Addition,
    /// The product of two integers.
    Multiplication,
    /// The difference of two integers, or the negative of one.
    Subtraction,
    /// The quotient of two integers.
    Division,
    /// The remainder of a division.
    Remainder,
    /// Testing whether one integer equals another, or is less.
    Comparisons,
    /// True and false, and their operators.
    Booleans,
    /// A choice between two expressions.
    Conditionals,
    /// A name for a value.
    Definitions,
    /// A function that can call itself by name.
    Recursion,
    /// A function as a value.
    Functions,
    /// A list of parameters in brackets.
    ParameterLists,
    /// A call of a function.
    Calls,
    /// Several values or arguments with commas between them.
    Tuples,
    /// What follows a dot in FIBER: a projection, a part of a list, or a type test.
    Members,
    /// Lists.
    Lists,
    /// Values with named fields.
    Records,
    /// Mutable cells.
    Boxes,
    /// One expression after another.
    Sequences,
    /// First-class continuations.
    Continuations,
    /// Leaving a function early.
    Return,
    /// Throwing and catching.
    Exceptions,
    /// A construct that only your own languages have, with its name. Keep it in one constant.
    Other(&'static str),
}

/// How one language writes a [`Construct`].
///
/// ```
/// use plkit_syntax::{Construct, Lexicon, Spelling};
///
/// const MINE: Lexicon = Lexicon::new(&["quot"])
///     .with_spellings(&[Spelling::new(Construct::Division, "quot", "a quot b")]);
/// assert_eq!(MINE.spellings()[0].example, "a quot b");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spelling {
    /// What is written.
    pub construct: Construct,
    /// The token by which it shows in a program. It is empty if the construct has none of its own.
    pub token: &'static str,
    /// A short example, such as `a / b`.
    pub example: &'static str,
    /// What this way of writing is called, such as "infix operators".
    pub notation: &'static str,
}

impl Construct {
    /// The words for it, as in "FVAE lacks boxes".
    pub const fn name(self) -> &'static str {
        match self {
            Self::Addition => "addition",
            Self::Multiplication => "multiplication",
            Self::Subtraction => "subtraction or negation",
            Self::Division => "division",
            Self::Remainder => "remainders",
            Self::Comparisons => "comparisons",
            Self::Booleans => "booleans",
            Self::Conditionals => "conditionals",
            Self::Definitions => "definitions",
            Self::Recursion => "recursive definitions",
            Self::Functions => "functions",
            Self::ParameterLists => "parameters in brackets",
            Self::Calls => "calls",
            Self::Tuples => "tuples or several arguments",
            Self::Members => "tuples, lists or type tests",
            Self::Lists => "lists",
            Self::Records => "records",
            Self::Boxes => "boxes",
            Self::Sequences => "sequences",
            Self::Continuations => "continuations",
            Self::Return => "`return`",
            Self::Exceptions => "exceptions",
            Self::Other(name) => name,
        }
    }
}

impl Spelling {
    /// Says that `token` belongs to `construct`, as in the `example`.
    pub const fn new(construct: Construct, token: &'static str, example: &'static str) -> Self {
        Self { construct, token, example, notation: construct.name() }
    }

    /// Names the notation, which is otherwise called as its construct is.
    pub const fn called(self, notation: &'static str) -> Self {
        Self { notation, ..self }
    }
}
