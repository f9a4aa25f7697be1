use std::fmt;

use plkit_diagnostics::{ErrorKind, Limits};
use plkit_semantics::{Language, Variant};
use plkit_syntax::{Node, Part};
use plkit_values::Int;

use crate::annotations::{subterms, with_random_change};
use crate::enumerate::{size_of_tree, with_sizes};
use crate::{Dice, Plan, Probe, probes::probes, repair::has_one_error, shrink::Shrinker};

/// The percentage of the programs with annotations that get one change, which most often makes them
/// ill typed.
const CHANGED_PERCENTAGE: usize = 35;
/// How often to ask for another program, when the language cannot read one.
const TRIES_TO_BE_READABLE: usize = 100;

/// A language that can make up programs.
///
/// `crates/cose212/src/mfae/generator.rs` implements it for an extension of FVAE.
pub trait Generate: Language {
    /// The shortest expressions of each sort, which shrinking tries in the place of longer ones.
    const SIMPLEST: &[&str] = &["0", "1"];

    /// A random program of about `size` nodes. One that the language cannot read is not used, so an
    /// extension may leave out a form that an inherited generator makes.
    ///
    /// In a typed language, make mostly well-typed programs. A [`Generator`] changes an annotation in
    /// some of them, to a type from the program or from [`SIMPLEST`](Self::SIMPLEST).
    fn generate(dice: &mut Dice, size: usize) -> Node<Self::Form>;

    /// Tells what can happen in the language, beyond what follows from its forms.
    fn plan(_plan: &mut Plan) {}
}

/// The generator and the shrinker of some language, from text to text.
///
/// ```
/// use plkit_check::Generator;
/// use plkit_fvae::Fvae;
///
/// let generator = Generator::of::<Fvae>();
/// assert!(generator.programs(0).take(20).all(|source| plkit_fvae::parse(&source).is_ok()));
///
/// let smallest = generator.shrink("val x = 1 + 2; x * (3 + 4)", |source| source.contains('*'));
/// assert_eq!(smallest, "0 * 0");
/// ```
#[derive(Clone, Copy)]
pub struct Generator {
    generate: fn(&mut Dice, usize) -> String,
    shrink: fn(&str, Fails<'_>) -> String,
    probes: fn(&Variant) -> Vec<Probe>,
    has_one_error: fn(&Variant, &str) -> bool,
    pub(crate) renumber: Renumber,
    pub(crate) enumerate: fn(usize) -> SizedSources,
    pub(crate) size_of: fn(&str) -> Option<usize>,
    size: usize,
}

/// Programs, each with its size.
type SizedSources = Box<dyn Iterator<Item = (usize, String)>>;

/// A program in which each number gives way to the program that a function makes of it.
type Renumber = fn(&str, &mut dyn FnMut(&Int) -> String) -> String;

/// Whether a program shows the fault, or `None` to stop looking.
type Fails<'a> = &'a mut dyn FnMut(&str) -> Option<bool>;

impl Generator {
    /// The size of the largest programs, unless [`with_size`](Self::with_size) sets another.
    pub const SIZE: usize = 40;

    /// The generator of `L`.
    pub fn of<L: Generate>() -> Self {
        let probes = probes::<L>;
        let has_one_error = has_one_error::<L>;
        Self {
            generate: generate::<L>,
            shrink: shrink::<L>,
            probes,
            has_one_error,
            renumber: renumber::<L>,
            enumerate: enumerate::<L>,
            size_of: |source| L::parse(source, &Limits::default()).ok().as_ref().map(size_of_tree),
            size: Self::SIZE,
        }
    }

    /// Makes programs of up to about `size` nodes.
    pub fn with_size(self, size: usize) -> Self {
        Self { size, ..self }
    }

    /// Programs without end, each on one line, and the same ones for the same seed. The first are
    /// the smallest.
    pub fn programs(self, seed: u64) -> impl Iterator<Item = String> {
        let mut dice = Dice::new(seed);
        (0_usize..).map(move |index| {
            let largest = self.size.min(4 + index * self.size.div_ceil(Self::SIZE));
            let size = some_size(&mut dice, largest);
            (self.generate)(&mut dice, size)
        })
    }

    /// Every program up to the generator's size, the smallest first.
    /// [`all_programs`](crate::all_programs) says what counts as every.
    pub fn all_programs(self) -> impl Iterator<Item = String> {
        (self.enumerate)(self.size).map(|(_, source)| source)
    }

    /// Short programs that go through every form, every position in it, and everything that can
    /// happen there. Those that tell the most come first. They depend only on the language's
    /// [`Plan`], and on which values `reference` takes in each position.
    pub fn probes(self, reference: &Variant) -> Vec<Probe> {
        (self.probes)(reference)
    }

    /// Whether `source` is sure to have just one error, so that all interpreters report that one.
    /// `0(1)` has, and `0(x)` has two.
    pub fn has_one_error(self, reference: &Variant, source: &str) -> bool {
        (self.has_one_error)(reference, source)
    }

    /// The smallest program that simplifying `source` leads to and that still `fails`.
    pub fn shrink(self, source: &str, mut fails: impl FnMut(&str) -> bool) -> String {
        self.shrink_until(source, &mut |source| Some(fails(source)))
    }

    pub(crate) fn shrink_until(self, source: &str, fails: Fails<'_>) -> String {
        (self.shrink)(source, fails)
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator").field("size", &self.size).finish_non_exhaustive()
    }
}

pub(crate) fn some_size(dice: &mut Dice, largest: usize) -> usize {
    largest.min(3 + dice.below(largest))
}

/// A random program of `L`. If it has annotations, one type or one expression may have been changed.
pub(crate) fn random_program<L: Generate>(dice: &mut Dice, size: usize) -> Node<L::Form> {
    let program = readable_program::<L>(dice, size);
    let types = subterms(&program);
    if types.is_empty() || !dice.chance(CHANGED_PERCENTAGE) {
        return program;
    }
    // A changed type leaves the run as it was. A changed expression can make the run fail, as a test of
    // type soundness needs.
    let changed = if dice.chance(50) {
        with_random_change::<L>(&program, &types, dice)
    } else {
        with_other_expression::<L>(&program, dice)
    };
    changed.unwrap_or(program)
}

/// `program` with one of the simplest expressions in the place of one of its own.
fn with_other_expression<L: Generate>(
    program: &Node<L::Form>,
    dice: &mut Dice,
) -> Option<Node<L::Form>> {
    let text = L::SIMPLEST.get(dice.below(L::SIMPLEST.len()))?;
    let simple = L::parse(text, &Limits::default()).ok()?;
    let index = dice.below(program.walk().count());
    Some(program.with_node_at(index, &simple))
}

/// A random program that `L` can read. If the generator makes none, it is the default form.
pub(crate) fn readable_program<L: Generate>(dice: &mut Dice, size: usize) -> Node<L::Form> {
    let is_readable = |program: &Node<L::Form>| {
        let parsed = L::parse(&program.to_string(), &Limits::default());
        !parsed.is_err_and(|error| error.kind() == ErrorKind::Syntax)
    };
    // Each further try is smaller, and so less likely to have the form that is missing.
    let sizes = (0..TRIES_TO_BE_READABLE).map(|tries| size / (1 + tries / 10));
    sizes.map(|size| L::generate(dice, size)).find(is_readable).unwrap_or_default()
}

fn generate<L: Generate>(dice: &mut Dice, size: usize) -> String {
    random_program::<L>(dice, size).to_string()
}

fn enumerate<L: Generate>(largest: usize) -> SizedSources {
    Box::new(with_sizes::<L>(largest).map(|(size, program)| (size, program.source)))
}

fn shrink<L: Generate>(source: &str, fails: Fails<'_>) -> String {
    let Ok(tree) = L::parse(source, &Limits::default()) else { return source.into() };
    let mut smallest = source.to_owned();
    let mut shrinker = Shrinker::<L>::new(tree);
    while let Some((tree, text)) = shrinker.propose() {
        match fails(&text) {
            Some(true) => {
                shrinker.accept(tree);
                smallest = text;
            }
            Some(false) => {}
            None => break,
        }
    }
    smallest
}

fn renumber<L: Generate>(source: &str, change: &mut dyn FnMut(&Int) -> String) -> String {
    fn in_tree<L: Generate>(
        tree: &Node<L::Form>,
        change: &mut dyn FnMut(&Int) -> String,
    ) -> Node<L::Form> {
        // The number of a form with children is no operand, but such as the index of a projection.
        let mut changed = None;
        if tree.children().is_empty() {
            tree.rewrite(|part| {
                if let Part::Number(number) = part {
                    changed = L::parse(&change(number), &Limits::default()).ok();
                }
            });
        }
        changed.unwrap_or_else(|| tree.map_children(|child| in_tree::<L>(child, change)))
    }
    L::parse(source, &Limits::default())
        .map_or(source.into(), |tree| in_tree::<L>(&tree, change).to_string())
}
