//! The short names, such as `x₁`, that a trace gives to shared thunks.

use std::collections::{HashMap, HashSet};

use plkit_semantics::{Formula, Notation, Sort};
use plkit_values::Name;

use super::computation::computation;
use super::naming::without_capture;
use super::{Quoter, Tracing};
use crate::state::{Focus, Frame};
use crate::thunk::{PlainHeap, Thunk};
use crate::tree::{Expr, Form};
use crate::value::{ThunkRef, ThunkState, Whnf};

/// The nodes of one state, or of one definition.
pub(crate) const MOST_NODES: usize = 2_000;
/// The names in one state whose meanings are brought up to date.
const MOST_UPDATES: usize = 16;

/// The names of a program that may mean several things, and so need a number.
pub(crate) struct AmbiguousNames(HashSet<Name>);

/// Quotes one state of a trace, and says what the short names in it stand for.
pub(crate) struct Legend<'a> {
    pub(crate) notation: &'a mut Notation,
    pub(crate) frames: &'a [Frame],
    pub(crate) focus: &'a Focus,
    pub(crate) ambiguous_names: &'a AmbiguousNames,
    /// The index of the frame that is about to reduce, or the number of frames for the focus.
    pub(crate) redex: Option<usize>,
    /// Whether it is making what a name stands for, and not a state.
    pub(crate) is_defining: bool,
    /// The thunks that it has written a name for.
    pub(crate) named: &'a mut Vec<(Formula, Thunk)>,
}

impl AmbiguousNames {
    /// A name that is bound twice, or by a record inside a function, which may be made many times.
    pub(crate) fn of(program: &Expr) -> Self {
        let mut counts = HashMap::<Name, usize>::new();
        let mut function_depth = None;
        for (node, depth) in program.walk() {
            function_depth = function_depth.filter(|outer_depth| *outer_depth < depth);
            match node.form() {
                Form::Fun(parameter, _) => {
                    *counts.entry(parameter.clone()).or_default() += 1;
                    function_depth.get_or_insert(depth);
                }
                Form::Record(fields) => fields.iter().for_each(|field| {
                    *counts.entry(field.name.clone()).or_default() +=
                        1 + usize::from(function_depth.is_some());
                }),
                _ => {}
            }
        }
        Self(counts.into_iter().filter(|(_, count)| *count > 1).map(|(name, _)| name).collect())
    }
}

impl Legend<'_> {
    /// Gives a short name to an `argument` that Beta has put in several places.
    pub(crate) fn name_shared_argument(&mut self, parameter: &Name, argument: &Thunk) {
        if argument.field().is_none() && !is_atom(argument) {
            self.name(parameter, argument);
        }
    }

    /// The state that `build` quotes, followed by what each short name in it now stands for.
    pub(crate) fn state(mut self, build: impl Fn(&mut Quoter<Thunk>) -> Expr) -> Formula {
        let term = self.reborrow().formula(build);
        let mut updates = Vec::new();
        // A definition may use further names, so the list grows while it is read.
        while let Some((name, thunk)) = self.named.get(updates.len()).cloned() {
            let meaning = self.definition(&thunk);
            updates.push(Formula::phrase(Sort::Binding, [name, " ↦ ".into(), meaning]));
        }
        Formula::row([term, Formula::phrase(Sort::Unwritten, updates)])
    }

    /// What stands for `thunk`, if it has a name with a number. A picture of the state gets every thunk
    /// that has a name, also where the term writes a field's plain name or a computed number.
    pub(crate) fn alias(&mut self, thunk: &Thunk) -> Option<Expr> {
        let (name, is_written) = match thunk.field() {
            Some(field) if self.ambiguous_names.0.contains(&field.name) => {
                (self.name(&field.name, thunk), true)
            }
            Some(field) => (Formula::code(&field.name), false),
            None => (self.notation.recall(thunk.identity())?, !is_atom(thunk)),
        };
        let is_new = self.named.iter().all(|(_, named)| named.identity() != thunk.identity());
        if is_new && self.named.len() < MOST_UPDATES {
            self.named.push((name.clone(), thunk.clone()));
        }
        is_written.then(|| self.stand_in(Form::Id(Name::default()), name))
    }

    /// `term`, marked as the redex. As the head of an application it needs no brackets.
    pub(super) fn mark(&mut self, term: &Expr, is_head: bool) -> Expr {
        let marked = Formula::phrase(Sort::Redex, [self.notation.term(term)]);
        self.stand_in(if is_head { Form::Id(Name::default()) } else { term.form().clone() }, marked)
    }

    fn reborrow(&mut self) -> Legend<'_> {
        Legend { notation: self.notation, named: self.named, ..*self }
    }

    fn name(&mut self, name: &Name, thunk: &Thunk) -> Formula {
        let Self { notation, frames, focus, named, ambiguous_names, .. } = self;
        notation.unique(name, (thunk.identity(), thunk.clone()), |notation| {
            let mut legend = Legend {
                notation,
                frames,
                focus,
                ambiguous_names,
                named,
                redex: None,
                is_defining: true,
            };
            legend.definition(thunk)
        })
    }

    fn definition(&mut self, thunk: &Thunk) -> Formula {
        let legend = Legend { redex: None, is_defining: true, ..self.reborrow() };
        legend.formula(|quoter| quoter.thunk_content(thunk))
    }

    fn formula(mut self, build: impl Fn(&mut Quoter<Thunk>) -> Expr) -> Formula {
        let mut has_room = |nodes| nodes <= MOST_NODES;
        let term = without_capture(|names| {
            let tracing = Tracing {
                legend: self.reborrow(),
                alias: |legend, thunk| legend.alias(thunk),
                computation,
                marked: None,
            };
            build(&mut Quoter::new(&PlainHeap, Some(tracing), &mut has_room, names))
        });
        self.notation.term(&term)
    }

    /// A node that gets brackets as `form` would, and shows as `formula`.
    fn stand_in(&mut self, form: Form, formula: Formula) -> Expr {
        let node = Expr::from(form);
        self.notation.shared((node.identity(), node.clone()), |_| formula);
        node
    }
}

/// Whether `thunk` is a number or a name, which is no longer than an alias would be.
fn is_atom(thunk: &Thunk) -> bool {
    match thunk.state() {
        ThunkState::Done(Whnf::Int(_)) => true,
        ThunkState::Done(Whnf::Spine(spine)) => spine.arguments.is_empty(),
        _ => false,
    }
}
