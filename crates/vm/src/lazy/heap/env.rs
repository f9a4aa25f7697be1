//! Environments: a row of slots, or for wide code a tree that is searched by symbol.

use plkit_diagnostics::Result;
use plkit_syntax::LimitChecker;

use super::{Heap, Kind, Thunk, Word};
use crate::lazy::code::{Code, FEW_FIELDS, Program, Shape, Symbol, Use};
use crate::lazy::state::Application;
use plkit_lazyrec::engine::Operation;

/// The branches of a node of a tree.
pub(super) const BRANCHES: usize = 4;
/// The most links that a search follows.
const MOST_LINKS: usize = 16;

/// An odd number has the index of a row's first slot. Any other is the word of a tree.
///
/// A row keeps only the slots that the code which goes with it uses. Others may have been freed.
#[derive(Clone, Copy)]
pub(crate) struct Env(pub(super) u32);

impl Env {
    #[inline(always)]
    pub(super) fn row(self) -> Option<usize> {
        (self.0 & 1 == 1).then_some(self.0 as usize / 2)
    }

    #[inline(always)]
    fn of_row(index: usize) -> Self {
        Self(index as u32 * 2 + 1)
    }
}

pub(super) fn levels(program: &Program) -> u32 {
    program.symbol_count().ilog(BRANCHES) + 1
}

impl Heap<'_> {
    /// The operations and the initial bindings.
    pub(crate) fn initial_env(&mut self) -> Env {
        let program = self.program;
        let mut env = Env(Word::NOTHING.0);
        for operation in Operation::ALL {
            if let Some(symbol) = program.symbol(operation.name()) {
                env = self.bind(env, symbol, Word::operation(operation));
            }
        }
        program.bindings.iter().fold(env, |env, field| self.bind_field(env, *field).0)
    }

    /// The thunk of `name`, or else what stands for a name that is not bound.
    #[inline(always)]
    pub(crate) fn lookup(&self, env: Env, name: Use) -> Result<Thunk, Word> {
        let word = self.get(env, name);
        if self.is_unbound(word) { Err(word) } else { Ok(word) }
    }

    /// The body of `function`, and its environment in a call of a closure over `env`.
    #[inline(always)]
    pub(crate) fn call(&mut self, function: Code, env: Env, argument: Thunk) -> (Code, Env) {
        let node = &self.program[function];
        let Shape::Fun(parameter, body) = node.shape else { return (function, env) };
        let Some(uses) = &node.uses else { return (body, self.bind(env, parameter, argument)) };
        let row = self.space.allocate(uses.len() + 1);
        self.capture(uses, env, row);
        self.space.words[row + uses.len()] = argument.0;
        (body, Env::of_row(row))
    }

    /// Each field sees `env`, the fields to its left, and itself.
    pub(crate) fn record(
        &mut self,
        code: Code,
        mut env: Env,
        checker: &LimitChecker,
    ) -> Result<Word> {
        let uses = self.program[code].uses.as_deref();
        let fields = self.program.fields(code);
        let captured = self.captured(code);
        let row = self.space.allocate(1 + captured + fields.len()) + 1;
        self.space.words[row - 1] = Kind::Record.header(code);
        match uses {
            Some(uses) => self.capture(uses, env, row),
            None => self.space.words[row] = env.0,
        }
        for (field, at) in fields.iter().zip(row + captured..) {
            let thunk;
            if uses.is_some() {
                thunk = self.object(Kind::Delayed, field.1, [Env::of_row(row).0]);
            } else if checker.allows(self.program[field.1].expr.span()) {
                (env, thunk) = self.bind_field(env, *field);
            } else {
                checker.verdict()?;
                break;
            }
            self.space.words[at] = thunk.0;
        }
        Ok(Word::object(row - 1))
    }

    /// The environment of the `rest` of an application, with the fields of `record` in front.
    pub(crate) fn open(&mut self, record: Word, rest: Application) -> Env {
        let (program, Some(code)) = (self.program, self.as_record(record)) else { return rest.env };
        let meaning = |heap: &mut Self, name: Use| {
            let found =
                heap.field(record, name.symbol).map_or_else(|| heap.lookup(rest.env, name), Ok);
            found.unwrap_or_else(|unbound| heap.object(Kind::Unbound, code, [unbound.0]))
        };
        let Some(uses) = program.uses_onwards(rest.next) else {
            let others = meaning(self, Use { symbol: Symbol::OTHERS, slot: 0 });
            let tree = self.with_fields(rest.env, record, program.fields(code));
            return self.bind(tree, Symbol::OTHERS, others);
        };
        let length = program[rest.next].slots_onwards.checked_ilog2().map_or(0, |last| last + 1);
        let row = self.space.allocate(length as usize);
        for name in uses {
            self.space.words[row + usize::from(name.slot)] = meaning(self, name).0;
        }
        Env::of_row(row)
    }

    /// The field of `record` that `symbol` means.
    #[inline(always)]
    pub(crate) fn field(&self, record: Word, symbol: Symbol) -> Option<Thunk> {
        let (_, code, at) = self.parts(record)?;
        Some(self.word(at + self.captured(code) + self.program.field_index(code, symbol)?))
    }

    /// The fields of `record`, in order.
    pub(crate) fn fields(&self, record: Word) -> Vec<Thunk> {
        let Some((_, code, at)) = self.parts(record) else { return Vec::new() };
        let indices = (at + self.captured(code)..).take(self.program.fields(code).len());
        indices.map(|index| self.word(index)).collect()
    }

    /// The environment in which `record` was written, with each free name in the slot of its index.
    pub(crate) fn outer_env(&self, record: Word) -> Env {
        match self.parts(record) {
            Some((_, code, at)) if self.program[code].uses.is_some() => Env::of_row(at),
            Some((.., at)) => Env(self.space.words[at]),
            None => Env(Word::NOTHING.0),
        }
    }

    /// The records that were opened around a name, and left it `unbound`.
    pub(crate) fn passed_records(&self, unbound: Word) -> impl Iterator<Item = Code> {
        std::iter::successors(self.parts(unbound), |(.., at)| self.parts(self.word(*at)))
            .map(|(_, code, _)| code)
    }

    /// The words of a record before its fields.
    #[inline(always)]
    pub(super) fn captured(&self, record: Code) -> usize {
        self.program[record].uses.as_deref().map_or(1, <[Use]>::len)
    }

    #[inline(always)]
    fn is_unbound(&self, word: Word) -> bool {
        self.parts(word).map_or(word == Word::NOTHING, |(kind, ..)| kind == Kind::Unbound)
    }

    #[inline(always)]
    fn get(&self, env: Env, name: Use) -> Word {
        match env.row() {
            Some(row) => self.word(row + usize::from(name.slot)),
            None => self.search(env, name.symbol),
        }
    }

    #[inline(always)]
    fn capture(&mut self, uses: &[Use], env: Env, row: usize) {
        if let Some(from) = env.row() {
            let words = &mut self.space.words[..];
            uses.iter()
                .zip(row..)
                .for_each(|(name, at)| words[at] = words[from + usize::from(name.slot)]);
        } else {
            uses.iter()
                .zip(row..)
                .for_each(|(name, at)| self.space.words[at] = self.get(env, *name).0);
        }
    }

    #[inline(never)]
    fn search(&self, tree: Env, symbol: Symbol) -> Word {
        let behind =
            |(record, outer)| self.field(record, symbol).or_else(|| self.find(outer, symbol));
        let found = self.find(tree, symbol).or_else(|| self.links(tree).find_map(behind));
        found.or_else(|| self.find(tree, Symbol::OTHERS)).unwrap_or(Word::NOTHING)
    }

    fn find(&self, tree: Env, symbol: Symbol) -> Option<Word> {
        let step = |node: Word, level| Some(self.word(node.index()? + 1 + branch(symbol, level)));
        (0..self.levels).rev().try_fold(Word(tree.0), step).filter(|word| *word != Word::NOTHING)
    }

    /// Each record that `tree` is linked to, with the tree that it was opened in.
    fn links(&self, tree: Env) -> impl Iterator<Item = (Word, Env)> {
        let link = |tree| {
            let at = self.find(tree, Symbol::LINK)?.index()? + 1;
            Some((self.word(at), Env(self.space.words[at + 1])))
        };
        std::iter::successors(link(tree), move |(_, outer)| link(*outer))
    }

    /// `tree` with the `fields` of `record` in front. Many are not bound one by one, but linked.
    fn with_fields(&mut self, tree: Env, record: Word, fields: &[(Symbol, Code)]) -> Env {
        if fields.len() > FEW_FIELDS && self.links(tree).count() < MOST_LINKS {
            let branches: [_; BRANCHES] = [record.0, tree.0, Word::NOTHING.0, Word::NOTHING.0];
            let link = self.object(Kind::Branch, self.program.main, branches);
            return self.bind(Env(Word::NOTHING.0), Symbol::LINK, link);
        }
        let bindings = fields.iter().zip(self.fields(record));
        bindings.fold(tree, |tree, ((symbol, _), thunk)| self.bind(tree, *symbol, thunk))
    }

    /// `tree` with one more name. Only the way to that name is copied.
    #[inline(never)]
    fn bind(&mut self, tree: Env, symbol: Symbol, thunk: Thunk) -> Env {
        Env(self.bind_below(Word(tree.0), self.levels, symbol, thunk).0)
    }

    fn bind_below(&mut self, node: Word, levels: u32, symbol: Symbol, thunk: Thunk) -> Word {
        let Some(level) = levels.checked_sub(1) else { return thunk };
        let mut branches: [_; BRANCHES] = std::array::from_fn(|at| {
            node.index().map_or(Word::NOTHING, |address| self.word(address + 1 + at))
        });
        let way = &mut branches[branch(symbol, level)];
        *way = self.bind_below(*way, level, symbol, thunk);
        self.object(Kind::Branch, self.program.main, branches.map(|branch| branch.0))
    }

    /// `tree` with a field that sees it, and that field's thunk.
    fn bind_field(&mut self, tree: Env, (symbol, code): (Symbol, Code)) -> (Env, Thunk) {
        let thunk = self.object(Kind::Delayed, code, [tree.0]);
        let tree = self.bind(tree, symbol, thunk);
        self.change(thunk, Kind::Delayed, tree.0);
        (tree, thunk)
    }
}

fn branch(symbol: Symbol, level: u32) -> usize {
    symbol.0 as usize / BRANCHES.pow(level) % BRANCHES
}
