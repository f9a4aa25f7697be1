use plkit_semantics::Variant;

use super::Probe;
use crate::Generate;

/// What can happen in a language, for its [probes](crate::Generator::probes).
///
/// Much follows from the forms that its generator makes: each is tried with a value of each sort, a
/// free name, a shadowed name and an assignment in each position. A plan adds the rest, as templates
/// in the language's own syntax. One that the language cannot read is passed over.
///
/// An event has an `operand`, which takes a position in a form, and a program `around` that form. In
/// both, three names are holes: `e` for the form, `v` for a value that suits the position, and `i`
/// for the number of the position. Forms bind `a`, `b` and `c`. Add the most telling events first.
///
/// ```
/// # let plan = &mut plkit_check::Plan::default();
/// // With the form `e1 + e2`, this gives `try 7 + (throw 2) catch x => x` and more.
/// plan.escape("a throw", "try e catch x => x", "throw i");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub(super) events: Vec<Event<String>>,
    pub(super) places: Vec<(String, Vec<String>)>,
    pub(super) programs: Vec<Probe>,
    pub(super) reference: Option<Variant>,
}

/// An event whose templates are `T`s.
#[derive(Clone, Debug)]
pub(super) struct Event<T> {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) around: T,
    pub(super) operand: T,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Effect,
    Escape,
    Value,
    Recursion,
}

impl Plan {
    /// An operand that does something and then gives `v`. It is tried in each position, and if it has
    /// `i` also in all at once.
    pub fn effect(&mut self, name: &str, around: &str, operand: &str) -> &mut Self {
        self.event(name, Kind::Effect, around, operand)
    }

    /// An operand that leaves its place. It is tried in each position, in each two neighbours, and
    /// after a value of a wrong sort.
    pub fn escape(&mut self, name: &str, around: &str, operand: &str) -> &mut Self {
        self.event(name, Kind::Escape, around, operand)
    }

    /// A sort of value that has no literal.
    pub fn value(&mut self, name: &str, around: &str, operand: &str) -> &mut Self {
        self.event(name, Kind::Value, around, operand)
    }

    /// An operand that gives `v` by way of the form again, 30 or 40 levels deep. It is tried in each
    /// position, with each sort of value that suits it.
    pub fn recursion(&mut self, around: &str, operand: &str) -> &mut Self {
        self.event("a recursion", Kind::Recursion, around, operand)
    }

    /// Positions that one form alone does not evaluate, such as the body in `(x => e1)(0)`. They are
    /// named `e1`, `e2` and `e3`, and each of `values` suits one. A place with more is passed over.
    pub fn place(&mut self, template: &str, values: &[&str]) -> &mut Self {
        self.places.push((template.into(), values.iter().map(|value| value.to_string()).collect()));
        self
    }

    /// Whole programs with their names, for what spans several forms. In a typed language, each that
    /// gives a value is also tried with every change of one type in its annotations.
    pub fn programs(&mut self, programs: &[(&str, &str)]) -> &mut Self {
        programs.iter().fold(self, |plan, (name, source)| plan.program(name, source, false))
    }

    /// A whole program that is slow if a part of it is evaluated twice. Give those that tell apart the
    /// forms around a [recursion](Self::recursion).
    pub fn slow_program(&mut self, name: &str, program: &str) -> &mut Self {
        self.program(name, program, true)
    }

    /// The language with its usual strategies. The proptest strategy has no other way to run a program.
    /// Without this it has no edge cases, and cannot choose the programs that give a value.
    pub fn reference(&mut self, language: impl Into<Variant>) -> &mut Self {
        self.reference = Some(language.into());
        self
    }

    fn program(&mut self, name: &str, source: &str, may_be_slow: bool) -> &mut Self {
        self.programs.push(Probe { name: name.into(), source: source.into(), may_be_slow });
        self
    }

    fn event(&mut self, name: &str, kind: Kind, around: &str, operand: &str) -> &mut Self {
        let name = name.into();
        let around = around.into();
        let operand = operand.into();
        self.events.push(Event { name, kind, around, operand });
        self
    }
}

/// The [reference](Plan::reference) of `L`, if its plan has one. Its results print without types.
pub(crate) fn reference<L: Generate>() -> Option<Variant> {
    let mut plan = Plan::default();
    L::plan(&mut plan);
    plan.reference.map(Variant::with_plain_results)
}
