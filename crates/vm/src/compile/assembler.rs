//! Instructions, labels and registers while they are being handed out.

use std::collections::HashMap;

use super::scope::Variable;
use crate::code::{Code, FIRST_ARGUMENT, Op, PROLOGUE, Register, Site, Target};
use crate::liveness;
use crate::word::Word;

pub(super) const MOST_REGISTERS: usize = 60_000;
/// A `vcc` copies one frame, so with it a frame has to stay small.
const MOST_CAPTURED_REGISTERS: usize = 1_000;

/// The program is of a shape that the machine would take quadratic time or space over, or a limit
/// has stopped the work.
pub(super) struct Unsuited;

pub(super) type Done<T = ()> = Result<T, Unsuited>;

/// The finished functions.
pub(super) struct Assembler<X: 'static> {
    code: Code<X>,
    /// The instruction at each label.
    labels: Vec<Target>,
    /// The instructions emitted so far, less those that only copy a variable into a closure.
    credit: isize,
}

/// A function, or a group of them, that is being compiled.
pub(super) struct Body<X: 'static> {
    /// How many functions are around it.
    pub(super) level: usize,
    /// The first free register.
    pub(super) top: Register,
    /// The `Catch` of the innermost `try` around the next instruction.
    pub(super) handler: Option<Target>,
    /// The variables of outer functions that it needs, and the place of each in its closure.
    pub(super) captures: HashMap<Variable, u16>,
    instructions: Vec<(Op, Site<X>, Option<Target>)>,
    labels: Vec<(Target, usize)>,
}

impl<X> Body<X> {
    pub(super) fn new(level: usize) -> Self {
        Self {
            level,
            top: FIRST_ARGUMENT,
            handler: None,
            captures: HashMap::default(),
            instructions: Vec::new(),
            labels: Vec::new(),
        }
    }

    /// Makes `label` stand for the next instruction.
    pub(super) fn place(&mut self, label: Target) {
        self.labels.push((label, self.instructions.len()));
    }
}

impl<X> Assembler<X> {
    pub(super) fn new() -> Self {
        let sites = PROLOGUE.map(|_| Site::None).into();
        let handlers = PROLOGUE.map(|_| None).into();
        let needed = Vec::new();
        let constants = Vec::new();
        let largest_frame = FIRST_ARGUMENT.into();
        let code = Code {
            ops: PROLOGUE.into(),
            sites,
            handlers,
            needed,
            constants,
            entry: 0,
            largest_frame,
        };
        Self { code, labels: Vec::new(), credit: 100_000 }
    }

    pub(super) fn label(&mut self) -> Target {
        self.labels.push(0);
        self.labels.len() as Target - 1
    }

    pub(super) fn constant(&mut self, word: Word) -> u32 {
        self.code.constants.push(word);
        self.code.constants.len() as u32 - 1
    }

    pub(super) fn emit(&mut self, body: &mut Body<X>, op: Op, site: Site<X>) -> Done {
        self.credit += 1;
        body.instructions.push((op, site, body.handler));
        // The instruction may write the first free register.
        self.reserve(body, 0).map(drop)
    }

    /// The first of `count` new registers of `body`.
    pub(super) fn reserve(&mut self, body: &mut Body<X>, count: usize) -> Done<Register> {
        let first = body.top;
        let top = usize::from(body.top) + count;
        if top > MOST_REGISTERS {
            return Err(Unsuited);
        }
        body.top = top as Register;
        self.code.largest_frame = self.code.largest_frame.max(top + 1);
        Ok(first)
    }

    /// Adds `body` to the code, and gives what it captures, in order.
    pub(super) fn finish(&mut self, body: Body<X>) -> Done<Vec<Variable>> {
        for (label, offset) in body.labels {
            self.labels[label as usize] = (self.code.ops.len() + offset) as Target;
        }
        for (op, site, handler) in body.instructions {
            self.code.ops.push(op);
            self.code.sites.push(site);
            self.code.handlers.push(handler);
        }
        // Closures nested n deep can each capture n variables.
        self.credit -= 2 * body.captures.len() as isize;
        if self.credit < 0 || self.code.ops.len() >= 1 << 30 {
            return Err(Unsuited);
        }
        let mut captures = Vec::from_iter(body.captures);
        captures.sort_by_key(|(_, index)| *index);
        Ok(captures.into_iter().map(|(variable, _)| variable).collect())
    }

    pub(super) fn link(mut self, main: Body<X>, entry: Target) -> Done<Code<X>> {
        self.finish(main)?;
        let Self { mut code, labels, .. } = self;
        code.entry = entry;
        let targets =
            code.ops.iter_mut().filter_map(Op::target).chain(code.handlers.iter_mut().flatten());
        targets.chain([&mut code.entry]).for_each(|target| *target = labels[*target as usize]);
        if code.ops.iter().any(|op| matches!(op, Op::Capture(_) | Op::CaptureReturn(_))) {
            if code.largest_frame > MOST_CAPTURED_REGISTERS {
                return Err(Unsuited);
            }
            code.needed = liveness::needed(&code.ops, &code.handlers);
        }
        Ok(code)
    }
}
