//! Gathers from the heap what `plkit_lazyrec` needs to word an error.

use plkit_diagnostics::{Diagnostic, Span};
use plkit_lazyrec::engine::{self, Operation};
use plkit_semantics::Run;
use plkit_values::Name;

use super::code::Code;
use super::heap::{Heap, Thunk, Word};
use super::state::{Application, Frame};

/// Looking up the name at `code` gave `unbound`.
#[cold]
pub(crate) fn unbound(code: Code, unbound: Word, heap: &Heap, run: &Run) -> Diagnostic {
    let program = heap.program;
    let mut in_scope = Vec::from_iter(program.binders_around(code).cloned());
    for record in heap.passed_records(unbound) {
        let fields = program.fields(record).iter();
        in_scope.extend(fields.map(|(symbol, _)| program.name(*symbol).clone()));
    }
    in_scope.extend(Operation::ALL.map(|operation| Name::from(operation.name())));
    engine::unbound(&program[code].expr, &in_scope, &program[program.main].expr, run)
}

/// The function of `application` has turned out to be `value`.
#[cold]
pub(crate) fn not_a_function(value: Word, application: Application, heap: &Heap) -> Diagnostic {
    let program = heap.program;
    let arguments = program.onwards(application.head).skip(1);
    let last_taken = arguments.take_while(|argument| *argument != application.next).last();
    let last_argument = last_taken.map(|code| &program[code].expr);
    engine::not_a_function(
        &heap.export(value),
        &program[application.head].expr,
        last_argument,
        heap,
    )
}

/// `operation` has no result for these `operands`, each with where it was written.
#[cold]
pub(crate) fn undefined(
    operation: Operation,
    operands: [(Word, Code); 2],
    heap: &Heap,
) -> Diagnostic {
    let values = operands.map(|(value, _)| heap.export(value));
    let written = operands.map(|(_, code)| &heap.program[code].expr);
    engine::undefined(operation, &values, written, heap)
}

/// `thunk` is needed at `span` while `frames` are computing it.
#[cold]
pub(crate) fn cyclic(
    thunk: Thunk,
    frames: &[Frame],
    span: Span,
    heap: &Heap,
    run: &Run,
) -> Diagnostic {
    let innermost_field = frames.iter().rev().find_map(|frame| match frame {
        Frame::Update(running) => heap.as_field(*running),
        _ => None,
    });
    let program = &heap.program[heap.program.main].expr;
    engine::cyclic(heap.as_field(thunk), innermost_field, span, program, run)
}
