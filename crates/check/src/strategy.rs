//! The proptest strategy for programs.

mod preparation;
mod value_tree;

use std::{fmt, marker::PhantomData, sync::Arc};

use plkit_diagnostics::Limits;
use plkit_syntax::{Node, Tree};
use plkit_values::Name;
use proptest::prelude::{Strategy, any};
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::{Reason, TestRunner};

use self::preparation::Preparation;
use self::value_tree::Shrinking;
use crate::generate::{random_program, some_size};
use crate::names::is_variable;
use crate::probes::reference;
use crate::{Dice, Generate, Program, test_limits};

/// The size that the generators aim at by default. A program may come out several times as large.
const SIZE: usize = 60;
/// A higher bound than this makes the programs no larger.
const LARGEST_SIZE: usize = 10_000;
/// The percentage of programs that are made as for `plkit gen`, with errors in any place.
const PLAIN_PERCENTAGE: usize = 5;
/// The percentage of programs that get names such as `k` and `tmp`.
const RENAMED_PERCENTAGE: usize = 35;
/// The attempts at one program that meets the options.
const ATTEMPTS: usize = 1_000;

/// A proptest strategy for programs of `L`, which shrink to small counterexamples.
///
/// Most of them are a run of definitions with a result that depends on them all, and each has its
/// own mix of forms, shadowed names and repeated subterms. The rest have an error that is easy to
/// lose, as `0 * (true + 0)` has.
///
/// ```
/// use plkit_check::{laws, programs};
/// use plkit_fvae::Fvae;
/// use proptest::{prop_assert, test_runner::TestRunner};
///
/// let result = TestRunner::deterministic().run(&programs::<Fvae>(), |program| {
///     prop_assert!(laws::printing_parses_back::<Fvae>(&program.tree));
///     Ok(())
/// });
/// assert!(result.is_ok());
/// ```
pub fn programs<L: Generate>() -> Programs<L> {
    Programs { options: Options::default(), language: PhantomData }
}

/// A proptest strategy for programs of about `size` nodes or fewer. For a strict bound, use
/// [`Programs::with_size`].
pub fn programs_up_to<L: Generate>(size: usize) -> Programs<L> {
    Programs { options: Options { size, ..Options::default() }, language: PhantomData }
}

/// The strategy that [`programs`] gives. Its options also hold while a program shrinks.
///
/// If no program meets the options, the test is aborted with the reason.
///
/// ```
/// use plkit_check::programs;
/// use plkit_fvae::{Fvae, interp};
/// use proptest::{prop_assert, test_runner::TestRunner};
///
/// let strategy = programs::<Fvae>().only_values().with_size(15).with_names(["a", "b", "c"]);
/// let result = TestRunner::deterministic().run(&strategy, |program| {
///     prop_assert!(interp(&program.tree).is_ok());
///     prop_assert!(program.tree.walk().count() <= 15);
///     Ok(())
/// });
/// assert!(result.is_ok());
/// ```
#[must_use = "a strategy does nothing until a test draws from it"]
pub struct Programs<L> {
    options: Options,
    language: PhantomData<L>,
}

#[derive(Clone, Debug)]
struct Options {
    size: usize,
    is_size_strict: bool,
    only_values: bool,
    free_names: FreeNames,
    names: Option<Arc<[String]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum FreeNames {
    Allowed,
    Forbidden,
    Required,
}

impl<L: Generate> Programs<L> {
    /// Only programs that give a value, within the [`test_limits`] and under the language's usual
    /// strategies. The language's [`Plan`](crate::Plan) must have a reference.
    pub fn only_values(mut self) -> Self {
        self.options.only_values = true;
        self
    }

    /// Only programs with no free name. A predefined name, such as LazyRec's `plus`, is not free.
    pub fn closed(mut self) -> Self {
        self.options.free_names = FreeNames::Forbidden;
        self
    }

    /// Only programs with a free name, as a test of substitution needs. It replaces `closed`.
    pub fn open(mut self) -> Self {
        self.options.free_names = FreeNames::Required;
        self
    }

    /// Only programs of at most `size` nodes. A large bound also makes the programs larger.
    pub fn with_size(mut self, size: usize) -> Self {
        self.options.size = size;
        self.options.is_size_strict = true;
        self
    }

    /// Only programs whose variables have these names.
    pub fn with_names(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.names = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// This strategy without its pool of names.
    pub(crate) fn with_any_names(&self) -> Self {
        Self { options: Options { names: None, ..self.options.clone() }, language: PhantomData }
    }

    /// One program, and the same one for the same `seed`.
    pub(crate) fn draw(&self, seed: u64) -> Result<Program<L::Form>, Reason> {
        let preparation = Preparation::of::<L>();
        self.check_options(&preparation)?;
        let mut dice = Dice::new(seed);
        let largest = self.options.size.min(LARGEST_SIZE);
        for attempt in 0..ATTEMPTS {
            // A smaller program is likelier to meet a strict size, or to do with few names. So the
            // attempts go round through 100%, 90%, … 10% of the size.
            let size = largest - largest * (attempt % 10) / 10;
            if let Some(program) = self.attempt(&mut dice, size, &preparation)
                && self.admits(&program)
            {
                return Ok(program);
            }
        }
        Err(format!("none of {ATTEMPTS} programs meets the options of the strategy").into())
    }

    /// Whether `program` meets the options.
    pub(crate) fn admits(&self, program: &Program<L::Form>) -> bool {
        let Options { size, is_size_strict, only_values, free_names, names } = &self.options;
        let tree = &program.tree;
        if *is_size_strict && tree.walk().count() > *size {
            return false;
        }
        let is_own = |name: &Name| !Preparation::of::<L>().is_predefined(name);
        if *free_names != FreeNames::Allowed {
            let is_open = tree.free_names().iter().any(is_own);
            if is_open != (*free_names == FreeNames::Required) {
                return false;
            }
        }
        if let Some(pool) = names {
            let is_foreign =
                |name: &Name| !pool.iter().any(|known| **known == **name) && is_own(name);
            if tree.names().iter().any(is_foreign) {
                return false;
            }
        }
        let gives_value = || {
            let reference = reference::<L>();
            reference
                .is_some_and(|reference| reference.run(&program.source, &test_limits()).is_ok())
        };
        !only_values || gives_value()
    }

    fn check_options(&self, preparation: &Preparation) -> Result<(), Reason> {
        if self.options.only_values && reference::<L>().is_none() {
            return Err("`only_values` needs a reference in the language's `Generate::plan`".into());
        }
        let mut names = self.options.names.iter().flat_map(|pool| pool.iter());
        match names.find(|name| !is_variable::<L>(name) || preparation.is_predefined(name)) {
            Some(name) => Err(format!("`{name}` cannot be the name of a new variable").into()),
            None => Ok(()),
        }
    }

    fn attempt(
        &self,
        dice: &mut Dice,
        size: usize,
        preparation: &Preparation,
    ) -> Option<Program<L::Form>> {
        let mut tree = if dice.chance(preparation.edge_cases.percentage()) {
            let source = preparation.edge_cases.draw(dice)?;
            let tree = L::parse(&source, &Limits::default()).ok()?;
            // An edge case has a fixed size, which matters only if small programs were asked for.
            Some(tree).filter(|tree| size >= SIZE || tree.walk().count() <= size)?
        } else if dice.chance(PLAIN_PERCENTAGE) {
            let size = some_size(dice, size / 2);
            random_program::<L>(dice, size)
        } else {
            // These programs double in size when their variables are added to the result. So
            // they aim at about half of the size, but at 8 nodes or so even if that is more.
            let smaller = size / 4 + dice.below(size / 3 + 1);
            let size = smaller.max(some_size(dice, size.min(8)));
            let mut swarm = Dice::for_swarm(dice.rng.u64(..));
            random_program::<L>(&mut swarm, size)
        };
        if self.options.free_names == FreeNames::Required {
            tree = without_first_definition(tree);
        }
        let pool = match &self.options.names {
            Some(pool) => &pool[..],
            None if dice.chance(RENAMED_PERCENTAGE) => &preparation.likely_names,
            None => return Some(tree.into()),
        };
        let (tree, has_merged) = with_names_from(pool, &tree, dice, preparation);
        let program = Program::from(tree);
        // Two parameters of one function must not get the same name.
        let is_valid = !has_merged || L::parse(&program.source, &Limits::default()).is_ok();
        is_valid.then_some(program)
    }
}

impl<L: Generate> Strategy for Programs<L> {
    type Tree = Shrinking<L>;
    type Value = Program<L::Form>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seed = any::<u64>().new_tree(runner)?.current();
        Ok(Shrinking::new(self.clone(), self.draw(seed)?))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            size: SIZE,
            is_size_strict: false,
            only_values: false,
            free_names: FreeNames::Allowed,
            names: None,
        }
    }
}

impl<L> Clone for Programs<L> {
    fn clone(&self) -> Self {
        Self { options: self.options.clone(), language: PhantomData }
    }
}

impl<L> fmt::Debug for Programs<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Programs").field(&self.options).finish()
    }
}

/// What follows the first definition of `tree`, where its name is free. Any other tree stays.
fn without_first_definition<F: Tree>(tree: Node<F>) -> Node<F> {
    let rest = tree.children().pop();
    rest.filter(|_| tree.is_definition()).unwrap_or(tree)
}

/// `tree` with names from the `pool`, and whether two of its names have become one. That happens only
/// when the pool is used up.
fn with_names_from<F: Tree>(
    pool: &[String],
    tree: &Node<F>,
    dice: &mut Dice,
    preparation: &Preparation,
) -> (Node<F>, bool) {
    let mut unused = Vec::from_iter(pool);
    let mut chosen = Vec::<(Name, Name)>::new();
    let mut has_merged = false;
    let tree = tree.map_names(&mut |old| {
        if let Some((_, new)) = chosen.iter().find(|(known, _)| known == old) {
            return new.clone();
        }
        if pool.is_empty() || preparation.is_predefined(old) {
            return old.clone();
        }
        if unused.is_empty() {
            has_merged = true;
            unused.extend(pool);
        }
        let new = dice.pick(&unused);
        unused.retain(|name| *name != new);
        let new = Name::from(new.as_str());
        chosen.push((old.clone(), new.clone()));
        new
    });
    (tree, has_merged)
}
