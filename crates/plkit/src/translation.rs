//! A translation between two languages of a registry, from text to text.

use std::collections::HashMap;
use std::{fmt, rc::Rc};

use plkit_diagnostics::Result;
use plkit_syntax::{Node, Tree};
use plkit_values::MemoryReservation;

use crate::{Language, Limits, Run, Span};

/// The characters in a line of a translated program.
const WIDTH: usize = 80;
/// About the memory and the stack that the most demanding translation takes for each node of a program.
const BYTES_PER_NODE: usize = 2_048;

/// A translation between two languages, as a [`Registry`](crate::Registry) knows it.
///
/// ```
/// use plkit::{Limits, Registration, Registry, Translation, fvae::Fvae, lazyrec::LazyRec};
///
/// let to_lazyrec = Translation::respelling::<Fvae, LazyRec>("mine", "lazyrec", |program| {
///     Ok(plkit::translate::fvae_to_lazyrec(program))
/// });
/// let registry = Registry::builtin()
///     .with(Registration::new("mine", |_| Fvae::new()))
///     .with_translation(to_lazyrec);
/// let translated = registry.translate("mine", "lazyrec", "1 + 2", &Limits::default())?;
/// assert_eq!(translated?, "plus 1 2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Translation {
    pub(crate) from: &'static str,
    pub(crate) to: &'static str,
    pub(crate) is_respelling: bool,
    apply: Rc<Apply>,
}

type OnTrees<F, G> = fn(&Node<F>) -> Result<Node<G>>;
type Apply = dyn Fn(&str, &Limits) -> Result<Translated>;

/// A translated program.
#[derive(Clone)]
pub(crate) struct Translated {
    pub(crate) text: String,
    /// For each node of its tree, parents first, the span of the original that it translates.
    origins: Vec<Span>,
    /// The spans of the nodes of a text of its language, in the same order.
    spans_of: fn(&str, &Limits) -> Vec<Span>,
}

impl Translation {
    /// A translation from the language named `from` to that named `to`, which keeps the meaning of a
    /// program. `translate` gives an error for a form that the target cannot express.
    pub fn new<L: Language, M: Language>(
        from: &'static str,
        to: &'static str,
        translate: OnTrees<L::Form, M::Form>,
    ) -> Self {
        let apply = move |source: &str, limits: &Limits| {
            // Nothing is evaluated, so the limit on steps has no say.
            let mut run = Run::new(&limits.clone().with_steps(u64::MAX));
            let program = L::parse(source, limits)?;
            // A function on trees knows no limits, so its memory is counted before it starts.
            let reserved = MemoryReservation::new(program.walk().count() * BYTES_PER_NODE);
            run.limit_checker().check(program.span())?;
            drop(reserved);
            let translated = translate(&program)?;
            run.limit_checker().check(program.span())?;
            Ok(Translated {
                text: run.print(&translated.pretty(WIDTH), program.span())?,
                origins: spans(&translated),
                spans_of: |text, limits| M::parse(text, limits).map_or(vec![], |tree| spans(&tree)),
            })
        };
        Self { from, to, is_respelling: false, apply: Rc::new(apply) }
    }

    /// A translation that only writes the same constructs in the syntax of the target. A comparison
    /// prefers this kind, because it shows how the two languages differ. `distinguish` needs it.
    pub fn respelling<L: Language, M: Language>(
        from: &'static str,
        to: &'static str,
        respell: OnTrees<L::Form, M::Form>,
    ) -> Self {
        Self { is_respelling: true, ..Self::new::<L, M>(from, to, respell) }
    }

    pub(crate) fn apply(&self, source: &str, limits: &Limits) -> Result<Translated> {
        (self.apply)(source, limits)
    }
}

impl Translated {
    /// For each expression of the translated text, the expression of the original that it translates.
    pub(crate) fn source_map(&self, limits: &Limits) -> HashMap<Span, Span> {
        let spans = (self.spans_of)(&self.text, limits);
        let pairs = spans.into_iter().zip(self.origins.iter().copied());
        pairs.filter(|(_, origin)| *origin != Span::default()).collect()
    }
}

impl fmt::Debug for Translation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Translation").field(&self.from).field(&self.to).finish()
    }
}

fn spans<F: Tree>(tree: &Node<F>) -> Vec<Span> {
    tree.walk().map(|(node, _)| node.span()).collect()
}
