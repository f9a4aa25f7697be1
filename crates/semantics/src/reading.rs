use std::any::{Any, TypeId};
use std::{cell::RefCell, collections::HashMap, rc::Rc};

use plkit_diagnostics::{Diagnostic, Limits, Result};

/// A program's text, and what languages have made of it so far. Variants of one language that run
/// it in a row share one parse.
pub struct Reading<'s> {
    source: &'s str,
    /// For each language that has tried, its error if it had one.
    tried: RefCell<HashMap<TypeId, Option<Diagnostic>>>,
    /// Only the latest tree is kept, since each may take much of the memory.
    latest: RefCell<Option<(TypeId, Rc<dyn Any>)>>,
}

/// The type of a language, and its parser.
#[derive(Clone, Copy)]
pub(crate) struct Reader(pub(crate) TypeId, pub(crate) fn(&str, &Limits) -> Result<Rc<dyn Any>>);

impl<'s> Reading<'s> {
    /// A text that no language has read yet.
    pub fn new(source: &'s str) -> Self {
        Self { source, tried: RefCell::default(), latest: RefCell::default() }
    }

    /// The text.
    pub fn source(&self) -> &'s str {
        self.source
    }

    pub(crate) fn tree(
        &self,
        Reader(language, parse): Reader,
        limits: &Limits,
    ) -> Result<Rc<dyn Any>> {
        if let Some(Some(error)) = self.tried.borrow().get(&language) {
            return Err(error.clone());
        }
        let known = self.latest.take().filter(|(last, _)| *last == language);
        let tree = known.map_or_else(|| parse(self.source, limits), |(_, tree)| Ok(tree));
        self.tried.borrow_mut().insert(language, tree.clone().err());
        self.latest.replace(tree.clone().ok().map(|tree| (language, tree)));
        tree
    }

    pub(crate) fn is_read_by(&self, reader: Reader, limits: &Limits) -> bool {
        let known = self.tried.borrow().get(&reader.0).map(Option::is_none);
        known.unwrap_or_else(|| self.tree(reader, limits).is_ok())
    }
}
