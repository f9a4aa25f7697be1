//! A program with its names resolved, as far as a record cannot change them.
//!
//! Each call and each record gets a short row of slots: one for each free name, and then those that it
//! binds. A name has its slot even if nothing binds it, since an applied record may yet fill it. Code
//! that would need more than [`SLOTS`] is *wide*, and finds its names by their symbols.

use std::collections::HashMap;
use std::iter::successors;
use std::ops::Index;

use plkit_diagnostics::{Limit, Result};
use plkit_syntax::{LimitChecker, Node};
use plkit_values::{Int, MemoryReservation, Name, recurse};

use plkit_lazyrec::{Expr, Field, Form};

/// The most slots of a row.
const SLOTS: usize = Slots::BITS as usize;
/// A record with no more fields than this is searched one by one.
pub(crate) const FEW_FIELDS: usize = 8;
/// The most nodes that the heap can tell apart.
const MOST_NODES: usize = 1 << 28;

/// One node of a [`Program`]. Its children have lesser numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Code(pub(crate) u32);

/// A name, as a number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Symbol(pub(crate) u32);

/// A bit for each slot of a row.
pub(crate) type Slots = u32;

/// A free name of some code, and its slot where that code runs.
#[derive(Clone, Copy)]
pub(crate) struct Use {
    pub(crate) symbol: Symbol,
    pub(crate) slot: u8,
}

pub(crate) struct Program {
    nodes: Vec<Resolved>,
    symbols: HashMap<Name, Symbol>,
    names: Vec<Name>,
    /// The initial bindings, and the expression that sees them.
    pub(crate) bindings: Vec<(Symbol, Code)>,
    pub(crate) main: Code,
    reservation: MemoryReservation,
}

pub(crate) struct Resolved {
    pub(crate) shape: Shape,
    /// Its free names, unless it is wide.
    pub(crate) uses: Option<Box<[Use]>>,
    /// The slots of those, and in an application the slots from here to its end.
    pub(crate) slots: Slots,
    pub(crate) slots_onwards: Slots,
    /// What follows it in an application.
    pub(crate) next: Option<Code>,
    pub(crate) parent: Option<Code>,
    pub(crate) expr: Expr,
    /// The field that it is the value of.
    pub(crate) field: Option<Node<Field>>,
}

#[repr(u8)]
pub(crate) enum Shape {
    Int(Int),
    Id(Use),
    Fun(Symbol, Code),
    /// The head, from which [`Resolved::next`] leads to each argument.
    App(Code),
    Record(Box<Fields>),
}

pub(crate) struct Fields {
    pub(crate) in_order: Vec<(Symbol, Code)>,
    /// The index of the last field of each name, sorted by symbol.
    by_name: Vec<(Symbol, usize)>,
}

impl Symbol {
    /// These two are no names. Under the first, a tree has what stands for all that it does not bind,
    /// and under the second the link to a record that has been opened.
    pub(crate) const OTHERS: Self = Self(0);
    pub(crate) const LINK: Self = Self(1);
}

impl Program {
    pub(crate) fn new<'b>(
        bindings: impl Iterator<Item = &'b Node<Field>>,
        main: &Expr,
        checker: &LimitChecker,
    ) -> Result<Self> {
        let names = vec![Name::default(); 2];
        let mut program = Self {
            nodes: Vec::new(),
            symbols: HashMap::default(),
            names,
            bindings: Vec::new(),
            main: Code(0),
            reservation: MemoryReservation::default(),
        };
        program.bindings =
            bindings.map(|binding| program.add_field(binding, checker)).collect::<Result<_>>()?;
        program.main = program.add(main, checker)?;
        (0..=program.main.0).rev().for_each(|code| program.place_children(Code(code)));
        Ok(program)
    }

    pub(crate) fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &Name {
        &self.names[symbol.0 as usize]
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.names.len()
    }

    /// `first`, and what follows it in its application.
    pub(crate) fn onwards(&self, first: Code) -> impl Iterator<Item = Code> {
        successors(Some(first), |code| self[*code].next)
    }

    /// The free names of [`onwards`](Self::onwards), unless the application is wide.
    #[inline]
    pub(crate) fn uses_onwards(&self, first: Code) -> Option<impl Iterator<Item = Use>> {
        let Resolved { parent, slots_onwards, .. } = self[first];
        let uses = self[parent?].uses.as_deref()?;
        Some(uses.iter().copied().filter(move |usage| slots_onwards >> usage.slot & 1 == 1))
    }

    /// The fields of `record`.
    #[inline]
    pub(crate) fn fields(&self, record: Code) -> &[(Symbol, Code)] {
        if let Shape::Record(fields) = &self[record].shape { &fields.in_order } else { &[] }
    }

    /// The index of the field of `record` that `symbol` means.
    #[inline(always)]
    pub(crate) fn field_index(&self, record: Code, symbol: Symbol) -> Option<usize> {
        let Shape::Record(fields) = &self[record].shape else { return None };
        if fields.in_order.len() <= FEW_FIELDS {
            return fields.in_order.iter().rposition(|(name, _)| *name == symbol);
        }
        let found = fields.by_name.binary_search_by_key(&symbol, |(symbol, _)| *symbol);
        Some(fields.by_name[found.ok()?].1)
    }

    /// The names that the text binds around `code`.
    pub(crate) fn binders_around(&self, code: Code) -> impl Iterator<Item = &Name> {
        let binders = move |inner: Code| {
            let outer = self[inner].parent;
            let fields = outer.map_or(&self.bindings[..], |outer| self.fields(outer));
            let parameter = outer.and_then(|outer| match self[outer].shape {
                Shape::Fun(parameter, _) => Some(parameter),
                _ => None,
            });
            fields
                .iter()
                .take_while(move |field| field.1 <= inner)
                .map(|field| field.0)
                .chain(parameter)
        };
        successors(Some(code), |child| self[*child].parent)
            .flat_map(binders)
            .map(|symbol| self.name(symbol))
    }

    /// Adds the nodes of `expr`, and finds their free names.
    fn add(&mut self, expr: &Expr, checker: &LimitChecker) -> Result<Code> {
        if self.nodes.len() + 1 >= MOST_NODES {
            return Err(checker.limits().exceeded(Limit::Memory, expr.span()));
        } else if !checker.allows(expr.span()) {
            checker.verdict()?;
        }
        let shape = recurse(|| self.shape(expr, checker))?;
        let code = Code(self.nodes.len() as u32);
        let uses = self.free_names(&shape);
        for child in self.children(&shape) {
            self.nodes[child.0 as usize].parent = Some(code);
        }
        let expr = expr.clone();
        self.nodes.push(Resolved {
            shape,
            uses,
            slots: 0,
            slots_onwards: 0,
            next: None,
            parent: None,
            expr,
            field: None,
        });
        self.reservation.set(2 * size_of_val(&self.nodes[..]));
        Ok(code)
    }

    fn add_field(&mut self, field: &Node<Field>, checker: &LimitChecker) -> Result<(Symbol, Code)> {
        let code = self.add(&field.value, checker)?;
        self.nodes[code.0 as usize].field = Some(field.clone());
        Ok((self.intern(&field.name), code))
    }

    fn shape(&mut self, expr: &Expr, checker: &LimitChecker) -> Result<Shape> {
        Ok(match expr.form() {
            Form::Int(number) => Shape::Int(number.clone()),
            Form::Id(name) => Shape::Id(Use { symbol: self.intern(name), slot: 0 }),
            Form::Fun(parameter, body) => {
                Shape::Fun(self.intern(parameter), self.add(body, checker)?)
            }
            Form::App(head, arguments) => {
                let head = self.add(head, checker)?;
                let mut last = head;
                for argument in arguments.iter() {
                    let next = self.add(argument, checker)?;
                    self.nodes[last.0 as usize].next = Some(next);
                    last = next;
                }
                Shape::App(head)
            }
            Form::Record(fields) => {
                let in_order: Vec<_> = fields
                    .iter()
                    .map(|field| self.add_field(field, checker))
                    .collect::<Result<_>>()?;
                let mut by_name = Vec::from_iter(in_order.iter().map(|field| field.0).zip(0..));
                by_name.sort_by_key(|(symbol, index)| (*symbol, std::cmp::Reverse(*index)));
                by_name.dedup_by_key(|(symbol, _)| *symbol);
                Shape::Record(Box::new(Fields { in_order, by_name }))
            }
        })
    }

    fn intern(&mut self, name: &Name) -> Symbol {
        *self.symbols.entry(name.clone()).or_insert_with(|| {
            self.names.push(name.clone());
            Symbol(self.names.len() as u32 - 1)
        })
    }

    fn children(&self, shape: &Shape) -> Vec<Code> {
        match shape {
            Shape::Int(_) | Shape::Id(_) => Vec::new(),
            Shape::Fun(_, body) => vec![*body],
            Shape::App(head) => self.onwards(*head).collect(),
            Shape::Record(fields) => fields.in_order.iter().map(|(_, code)| *code).collect(),
        }
    }

    /// For now, each is in the slot of its own index.
    fn free_names(&self, shape: &Shape) -> Option<Box<[Use]>> {
        let room = SLOTS.checked_sub(shape.binders().count())?;
        let mut free =
            Vec::from_iter(if let Shape::Id(usage) = shape { Some(usage.symbol) } else { None });
        for (index, child) in self.children(shape).into_iter().enumerate() {
            for Use { symbol, .. } in self[child].uses.as_deref()? {
                if !free.contains(symbol) && shape.binder(*symbol, index).is_none() {
                    free.push(*symbol);
                }
            }
            if free.len() > room {
                return None;
            }
        }
        Some(free.into_iter().zip(0..).map(|(symbol, slot)| Use { symbol, slot }).collect())
    }

    /// Gives the names of the children of `code` their slots, once its own have theirs.
    fn place_children(&mut self, code: Code) {
        let children = self.children(&self[code].shape);
        let (earlier, [node, ..]) = self.nodes.split_at_mut(code.0 as usize) else { return };
        let Some(uses) = node.uses.as_deref() else { return };
        node.slots = uses.iter().fold(0, |slots, usage| slots | 1 << usage.slot);
        if let (Shape::Id(own), [placed]) = (&mut node.shape, uses) {
            *own = *placed;
        }
        let mut onwards = 0;
        for (index, child) in children.into_iter().enumerate().rev() {
            let child = &mut earlier[child.0 as usize];
            for Use { symbol, slot } in child.uses.iter_mut().flatten() {
                let free =
                    uses.iter().position(|usage| usage.symbol == *symbol).unwrap_or_default();
                *slot = match (&node.shape, node.shape.binder(*symbol, index)) {
                    (Shape::App(_), _) => uses[free].slot,
                    (_, Some(bound)) => (uses.len() + bound) as u8,
                    (_, None) => free as u8,
                };
                onwards |= 1 << *slot;
            }
            child.slots_onwards = onwards;
        }
    }
}

impl Shape {
    fn binders(&self) -> impl Iterator<Item = Symbol> {
        let (parameter, fields) = match self {
            Self::Fun(parameter, _) => (Some(*parameter), &[][..]),
            Self::Record(fields) => (None, &fields.in_order[..]),
            _ => (None, &[][..]),
        };
        parameter.into_iter().chain(fields.iter().map(|(symbol, _)| *symbol))
    }

    /// Which of its binders the child at `index` means by `symbol`. A field sees itself and those to
    /// its left.
    fn binder(&self, symbol: Symbol, index: usize) -> Option<usize> {
        let seen = self.binders().take(index + 1).enumerate();
        seen.filter(|(_, binder)| *binder == symbol).map(|(at, _)| at).last()
    }
}

impl Index<Code> for Program {
    type Output = Resolved;

    #[inline]
    fn index(&self, code: Code) -> &Resolved {
        &self.nodes[code.0 as usize]
    }
}
