use std::any::{Any, TypeId};
use std::{cell::RefCell, collections::HashMap, rc::Rc};

use plkit_diagnostics::{Diagnostic, Limits, Result};

/// A program's text, and the results of parsing it so far. Variants of one language that run
/// it in a row share one parse.
pub struct ParseCache<'s> {
    source: &'s str,
    /// For each language that has tried, its error if it had one.
    tried: RefCell<HashMap<TypeId, Option<Diagnostic>>>,
    /// Only the latest tree is kept, since each may take much of the memory.
    latest: RefCell<Option<(TypeId, Rc<dyn Any>)>>,
}

/// A language's parser, which gives a tree of any type.
#[derive(Clone, Copy)]
pub(crate) struct Parser {
    pub(crate) language: TypeId,
    pub(crate) parse: fn(&str, &Limits) -> Result<Rc<dyn Any>>,
}

impl<'s> ParseCache<'s> {
    /// A text that no language has parsed yet.
    pub fn new(source: &'s str) -> Self {
        Self { source, tried: RefCell::default(), latest: RefCell::default() }
    }

    /// The text.
    pub fn source(&self) -> &'s str {
        self.source
    }

    pub(crate) fn tree(&self, parser: Parser, limits: &Limits) -> Result<Rc<dyn Any>> {
        if let Some(Some(error)) = self.tried.borrow().get(&parser.language) {
            return Err(error.clone());
        }
        // Another language's tree is dropped here, before the new one is made.
        let cached = self.latest.take().filter(|(language, _)| *language == parser.language);
        let result = match cached {
            Some((_, tree)) => Ok(tree),
            None => (parser.parse)(self.source, limits),
        };
        self.tried.borrow_mut().insert(parser.language, result.clone().err());
        if let Ok(tree) = &result {
            self.latest.replace(Some((parser.language, Rc::clone(tree))));
        }
        result
    }

    pub(crate) fn is_accepted_by(&self, parser: Parser, limits: &Limits) -> bool {
        let known = self.tried.borrow().get(&parser.language).map(Option::is_none);
        known.unwrap_or_else(|| self.tree(parser, limits).is_ok())
    }
}
