use std::sync::{Arc, Mutex, PoisonError};
use std::{any::TypeId, collections::BTreeMap, fmt, marker::PhantomData};

use plkit_diagnostics::Limits;
use plkit_syntax::Node;
use proptest::prelude::{Strategy, any};
use proptest::strategy::{NewTree, ValueTree};
use proptest::test_runner::TestRunner;

use crate::generate::some_size;
use crate::{Dice, Generate, Generator, probes::sample::sample, shrink::Shrinker};

/// The percentage of programs that are probes.
const PROBE_PERCENTAGE: usize = 64;

/// A generated program. It shows as its text, also in proptest's report of a failure.
#[non_exhaustive]
pub struct Program<F: 'static> {
    /// The tree.
    pub tree: Node<F>,
    /// The text, on one line.
    pub source: String,
}

/// A proptest strategy for programs of `L`, which shrink to small counterexamples. A third are
/// random. The others put errors, wrong values and edge cases in each position of each form, if the
/// language's [`Plan`](crate::Plan) has a reference.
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
pub fn programs<L: Generate>() -> impl Strategy<Value = Program<L::Form>> + Clone {
    programs_up_to::<L>(Generator::SIZE)
}

/// A proptest strategy for random programs of up to about `size` nodes.
pub fn programs_up_to<L: Generate>(size: usize) -> impl Strategy<Value = Program<L::Form>> + Clone {
    Programs::<L>(size, PhantomData)
}

struct Programs<L>(usize, PhantomData<L>);

struct Shrinking<L: Generate> {
    failing: Program<L::Form>,
    /// What proptest is trying now, if that is not `failing`.
    proposal: Option<Program<L::Form>>,
    shrinker: Option<Shrinker<L>>,
}

impl<L: Generate> Strategy for Programs<L> {
    type Tree = Shrinking<L>;
    type Value = Program<L::Form>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let mut dice = Dice::new(any::<u64>().new_tree(runner)?.current());
        let size = some_size(&mut dice, self.0);
        let probe = dice.chance(PROBE_PERCENTAGE).then(|| probe::<L>(&mut dice)).flatten();
        let probe = probe.filter(|tree| tree.walk().count() <= self.0);
        let tree = probe.unwrap_or_else(|| L::generate(&mut dice, size));
        let failing = Program { source: tree.to_string(), tree };
        Ok(Shrinking { failing, proposal: None, shrinker: None })
    }
}

fn probe<L: Generate>(dice: &mut Dice) -> Option<Node<L::Form>> {
    // Finding a language's forms takes as long as hundreds of cases, so it is done once.
    static SAMPLES: Mutex<BTreeMap<TypeId, Arc<[String]>>> = Mutex::new(BTreeMap::new());
    let mut samples = SAMPLES.lock().unwrap_or_else(PoisonError::into_inner);
    let sources = samples.entry(TypeId::of::<L>()).or_insert_with(|| sample::<L>().into()).clone();
    drop(samples);
    L::parse(sources.get(dice.below(sources.len()))?, &Limits::default()).ok()
}

impl<L: Generate> Shrinking<L> {
    fn propose(&mut self) -> bool {
        let shrinker =
            self.shrinker.get_or_insert_with(|| Shrinker::new(self.failing.tree.clone()));
        self.proposal = shrinker.propose().map(|(tree, source)| Program { tree, source });
        self.proposal.is_some()
    }
}

impl<L: Generate> ValueTree for Shrinking<L> {
    type Value = Program<L::Form>;

    fn current(&self) -> Self::Value {
        self.proposal.as_ref().unwrap_or(&self.failing).clone()
    }

    /// The current program failed.
    fn simplify(&mut self) -> bool {
        if let (Some(smaller), Some(shrinker)) = (self.proposal.take(), &mut self.shrinker) {
            shrinker.accept(smaller.tree.clone());
            self.failing = smaller;
        }
        self.propose()
    }

    /// The current program passed. When nothing is left to try, it goes back to the failing one.
    fn complicate(&mut self) -> bool {
        let was_proposal = self.proposal.is_some();
        if was_proposal {
            self.propose();
        }
        was_proposal
    }
}

impl<L> Clone for Programs<L> {
    fn clone(&self) -> Self {
        Self(self.0, PhantomData)
    }
}

impl<F> Clone for Program<F> {
    fn clone(&self) -> Self {
        Self { tree: self.tree.clone(), source: self.source.clone() }
    }
}

impl<F> fmt::Debug for Program<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)
    }
}

impl<F> fmt::Display for Program<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        plkit_diagnostics::pad(f, &self.source)
    }
}

impl<L> fmt::Debug for Programs<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "programs_up_to({})", self.0)
    }
}
