//! Making formulas of expressions, environments and stores.

mod compat;
mod text;

use std::any::Any;
use std::collections::HashMap;

use plkit_syntax::{Node, Piece, Print, Term};
use plkit_values::{Address, Env, Memory, Name, Stack, Store, recurse};

use self::text::Names;
use crate::formula::Digest;
use crate::{Formula, Label, LabelKind, RuntimeValue, Sort};

/// The boxes of a store that a formula has.
const MOST_BOXES: usize = 500;

/// Makes the [`Formula`]s of one run, and keeps what their names stand for. [`show`](Self::show)
/// gives a formula as text.
#[derive(Default)]
pub struct Notation {
    /// By identity. Each holds on to its owner, so that no other object can take that identity over.
    known: HashMap<usize, (Formula, Box<dyn Any>)>,
    /// For each environment, the sum of the hashes of its bindings.
    contents: HashMap<usize, u128>,
    store: Option<((usize, usize), Formula)>,
    definitions: HashMap<Label, Formula>,
    work: usize,
    names: Names,
}

/// How a finite map to `V`s is written: `σ₁ = [x ↦ 1]`, or `Γ₁ = [x : num]`.
struct Style<V> {
    stem: &'static str,
    arrow: &'static str,
    depict: fn(&V, &mut Notation) -> Formula,
}

impl Notation {
    /// An expression, in the abstract syntax.
    pub fn term<F: Print>(&mut self, node: &Node<F>) -> Formula {
        self.recall(node.identity()).unwrap_or_else(|| self.any_term(Term::of(node)))
    }

    /// The name of `⟨λparameters.body, env⟩`.
    pub fn function<F: Print, V: RuntimeValue>(
        &mut self,
        parameters: &[Name],
        body: &Node<F>,
        env: &Env<V>,
    ) -> Formula {
        let lambda = self.expression(Piece::lambda(parameters, body));
        let env = self.environment(env);
        self.object(
            LabelKind::Closure.stem(),
            Formula::row(["⟨".into(), lambda, ", ".into(), env, "⟩".into()]),
        )
    }

    /// The name of `env`, or `∅`. Environments with the same bindings have one name.
    pub fn environment<V: RuntimeValue>(&mut self, env: &Env<V>) -> Formula {
        let stem = LabelKind::Environment.stem();
        self.any_environment(env, &Style { stem, arrow: " ↦ ", depict: V::depict })
    }

    /// The name of `types`, such as Γ₁ for `[x : num]`, or `∅`.
    pub fn type_environment<T: Print>(&mut self, types: &Env<Node<T>>) -> Formula {
        self.term_environment("Γ", " : ", types)
    }

    /// The name of an environment that binds names to trees, or `∅`. With the `stem` `"Δ"` and the
    /// `separator` `" = "`, that is a name such as Δ₁ for `[t = num]`.
    pub fn term_environment<T: Print>(
        &mut self,
        stem: &'static str,
        separator: &'static str,
        terms: &Env<Node<T>>,
    ) -> Formula {
        let depict = |term: &Node<T>, notation: &mut Self| notation.term(term);
        self.any_environment(terms, &Style { stem, arrow: separator, depict })
    }

    /// The name of `memory` as it is now, or `∅`.
    pub fn memory<V: RuntimeValue>(&mut self, memory: &Memory<V, impl Store<V>>) -> Formula {
        match &self.store {
            Some((version, name)) if *version == memory.version() => name.clone(),
            _ => {
                let name = self.memory_without(memory, Address::FOREIGN);
                self.store = Some((memory.version(), name.clone()));
                name
            }
        }
    }

    /// The formula of `memory` as it was before it got the `newest` box.
    pub fn memory_without<V: RuntimeValue>(
        &mut self,
        memory: &Memory<V, impl Store<V>>,
        newest: Address,
    ) -> Formula {
        let style = Style { stem: LabelKind::Store.stem(), arrow: " ↦ ", depict: V::depict };
        let mut all = memory.boxes().filter(|(at, _)| *at != newest);
        let boxes = all.by_ref().take(MOST_BOXES);
        let mut boxes = Vec::from_iter(
            boxes.map(|(at, value)| self.binding(Formula::Address(at.0), &value, &style)),
        );
        if all.next().is_some() {
            boxes.push(Formula::code("…").inexact());
        }
        if boxes.is_empty() { "∅".into() } else { self.object(style.stem, map(None, boxes)) }
    }

    /// The side condition `a ∉ Domain(M)`, for an `address` that `memory` has just allocated.
    pub fn new_address<V: RuntimeValue>(
        &mut self,
        memory: &Memory<V, impl Store<V>>,
        address: Address,
    ) -> Formula {
        let before = self.memory_without(memory, address);
        Formula::row([Formula::Address(address.0), " ∉ Domain(".into(), before, ")".into()])
    }

    /// A name that starts with `stem`, and is the same whenever `definition` is. With the stem of
    /// a [`LabelKind`], pictures draw it as that kind.
    pub fn object(&mut self, stem: &str, definition: Formula) -> Formula {
        let digest = definition.digest();
        let label = Label::new(stem, Digest::of((stem, digest), digest.is_exact));
        self.work += 1;
        self.definitions.entry(label.clone()).or_insert(definition);
        Formula::Name(label)
    }

    /// A name of its own for the object with this `identity`, which `owner` keeps alive. `define` is
    /// called the first time, and may meet that object again.
    pub fn unique(
        &mut self,
        stem: &str,
        (identity, owner): (usize, impl Any),
        define: impl FnOnce(&mut Self) -> Formula,
    ) -> Formula {
        self.recall(identity).unwrap_or_else(|| {
            let digest = Digest::of((stem, identity), true);
            let label = Label { stem: stem.into(), kind: LabelKind::Other, digest };
            self.known.insert(identity, (Formula::Name(label.clone()), Box::new(owner)));
            let definition = recurse(|| define(self));
            self.definitions.insert(label.clone(), definition);
            Formula::Name(label)
        })
    }

    /// What `depict` makes of the object with this `identity`, which `owner` keeps alive. It is called
    /// only the first time. For a node, that is from then on its [`term`](Self::term).
    pub fn shared(
        &mut self,
        (identity, owner): (usize, impl Any),
        depict: impl FnOnce(&mut Self) -> Formula,
    ) -> Formula {
        self.recall(identity).unwrap_or_else(|| {
            let formula = recurse(|| depict(self));
            self.known.insert(identity, (formula.clone(), Box::new(owner)));
            formula
        })
    }

    /// The formula of `items`, built up from `bottom`. `cell` puts an item on the formula of those below
    /// it, and is called only once for a part that stacks share. A long stack needs no recursion.
    pub fn stack<T: Clone>(
        &mut self,
        items: &Stack<T>,
        bottom: Formula,
        cell: impl Fn(&T, Formula, &mut Self) -> Formula,
    ) -> Formula {
        let mut unknown = Vec::new();
        let mut rest = items;
        let mut formula = loop {
            let Some((top, below)) = rest.split() else { break bottom };
            if let Some(known) = self.recall(rest.id()) {
                break known;
            }
            unknown.push((top, rest));
            rest = below;
        };
        for (top, stack) in unknown.into_iter().rev() {
            formula = recurse(|| cell(top, formula, self));
            self.known.insert(stack.id(), (formula.clone(), Box::new(stack.clone())));
        }
        formula
    }

    /// The formula that the object with this `identity` has been given.
    pub fn recall(&mut self, identity: usize) -> Option<Formula> {
        self.work += 1;
        self.known.get(&identity).map(|(formula, _)| formula.clone())
    }

    /// A measure of the time and the memory that its formulas have taken.
    pub fn work(&self) -> usize {
        self.work
    }

    /// What each name stands for. Of those that wait to be defined in words, only `most` are.
    pub fn into_definitions(mut self, most: usize) -> HashMap<Label, Formula> {
        for index in 0..most {
            let Some(label) = self.names.label(index) else { break };
            self.define_in_words(&label);
        }
        self.definitions
    }

    fn any_environment<V: Clone>(&mut self, env: &Env<V>, style: &Style<V>) -> Formula {
        if let Some(known) = self.recall(env.id()) {
            return known;
        }
        let Some((names, older)) = env.split() else { return "∅".into() };
        let base = recurse(|| self.any_environment(older, style));
        let mut content = self.contents.get(&older.id()).copied().unwrap_or_default();
        for hidden in self.bindings(&names, older, style) {
            content = content.wrapping_sub(hidden.digest().hash);
        }
        let label = |bindings: &[Formula], is_exact| {
            let digests = bindings.iter().map(Formula::digest);
            let hash = digests.clone().fold(content, |sum, digest| sum.wrapping_add(digest.hash));
            let is_exact = is_exact && digests.clone().all(|digest| digest.is_exact);
            style.label(Digest { hash, is_exact })
        };

        // A recursive function has this very environment, which so needs a name before it has one.
        let provisional = style.label(Digest::of("itself", true));
        let itself = Formula::Name(provisional);
        self.known.insert(env.id(), (itself, Box::new(env.clone())));
        let draft = self.bindings(&names, env, style);
        let name = label(&draft, base.digest().is_exact);
        self.known.insert(env.id(), (Formula::Name(name.clone()), Box::new(env.clone())));
        let bindings = self.bindings(&names, env, style);
        self.contents.insert(env.id(), label(&bindings, true).digest.hash);

        let base = Some(base).filter(|_| older.id() != 0);
        self.definitions.entry(name.clone()).or_insert_with(|| map(base, bindings));
        Formula::Name(name)
    }

    fn any_term(&mut self, term: Term) -> Formula {
        self.recall(term.identity()).unwrap_or_else(|| {
            let formula = recurse(|| self.expression(term.pieces()));
            self.known.insert(term.identity(), (formula.clone(), Box::new(term)));
            formula
        })
    }

    fn expression(&mut self, pieces: impl IntoIterator<Item = Piece>) -> Formula {
        let part = |piece| match piece {
            Piece::Text(text) => Formula::code(text),
            Piece::Child { term, is_bracketed: false } => self.any_term(term),
            Piece::Child { term, .. } => Formula::phrase(Sort::Bracketed, [self.any_term(term)]),
        };
        Formula::phrase(Sort::Expression, Vec::from_iter(pieces.into_iter().map(part)))
    }

    fn bindings<V: Clone>(
        &mut self,
        names: &[Name],
        env: &Env<V>,
        style: &Style<V>,
    ) -> Vec<Formula> {
        names
            .iter()
            .flat_map(|name| Some(self.binding(Formula::code(name), &env.get(name)?, style)))
            .collect()
    }

    fn binding<V>(&mut self, key: Formula, value: &V, style: &Style<V>) -> Formula {
        self.work += 1;
        let value = recurse(|| (style.depict)(value, self));
        Formula::phrase(Sort::Binding, [key, style.arrow.into(), value])
    }
}

impl<V> Style<V> {
    /// The label of an environment.
    fn label(&self, digest: Digest) -> Label {
        Label { stem: self.stem.into(), kind: LabelKind::Environment, digest }
    }
}

/// `base[x ↦ v, …]`
fn map(base: Option<Formula>, bindings: Vec<Formula>) -> Formula {
    let separated = bindings.into_iter().flat_map(|binding| [", ".into(), binding]).skip(1);
    Formula::row(base.into_iter().chain(["[".into()]).chain(separated).chain(["]".into()]))
}
