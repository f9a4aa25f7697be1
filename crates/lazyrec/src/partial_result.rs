//! A result whose parts are still being reduced.

use plkit_values::Shared;

use crate::quote::{self, Quoter};
use crate::tree::Expr;
use crate::value::{Parameter, Record, Spine, ThunkRef, Whnf};

/// The result so far, as a tree. The first piece is the root, and a piece names its parts by index.
pub struct PartialResult<T: ThunkRef> {
    pub(crate) pieces: Vec<Piece<T>>,
    /// The index of the piece that the engine is working on.
    pub(crate) current: usize,
}

pub(crate) enum Piece<T: ThunkRef> {
    /// Not reduced yet, or not to be reduced.
    AsWritten(T),
    /// A field of a record that is being forced, which shows as more than its name.
    FieldValue(T),
    /// The engine is reducing it now.
    Running,
    /// A value whose parts are not reduced.
    Value(Whnf<T>),
    /// `…`
    Elided,
    /// The number of the parameter is the index of the body.
    Fun(Parameter),
    /// With the index of the first argument.
    Spine(Shared<Spine<T>>, usize),
    /// With the index of the first field.
    Record(Shared<Record<T>>, usize),
}

impl<T: ThunkRef> PartialResult<T> {
    /// The whole result as a term.
    pub(crate) fn quote(&self, quoter: &mut Quoter<T>) -> Expr {
        self.quote_piece(0, quoter)
    }

    fn quote_piece(&self, index: usize, quoter: &mut Quoter<T>) -> Expr {
        quoter.node(|quoter| match &self.pieces[index] {
            Piece::AsWritten(thunk) => quoter.thunk(thunk),
            Piece::FieldValue(thunk) => quoter.thunk_content(thunk),
            Piece::Running => quoter.running(0),
            Piece::Value(value) => quoter.value(value),
            Piece::Elided => quote::elided(),
            Piece::Fun(parameter) => {
                quoter.function(parameter, |quoter| self.quote_piece(parameter.number, quoter))
            }
            Piece::Spine(spine, first) => {
                quoter.spine(spine, |quoter, index| self.quote_piece(first + index, quoter))
            }
            Piece::Record(record, first) => quoter
                .forced_record(record, |quoter, index| self.quote_piece(first + index, quoter)),
        })
    }
}
