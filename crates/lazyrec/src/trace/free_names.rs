//! The names that an expression may look up in its environment.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use plkit_values::{Name, recurse};

use crate::tree::{Expr, Form};

/// An expression with more free names than this is not worth comparing.
const MOST_NAMES: usize = 32;

/// The free names of an expression, or `None` if it has too many.
type Answer = Option<Rc<[Name]>>;

/// Finds free names, and remembers them by the identity of the expression. That identity stays
/// valid, since the program and its bindings outlive the run.
#[derive(Default)]
pub(crate) struct FreeNames(RefCell<HashMap<usize, Answer>>);

impl FreeNames {
    /// The names of `expr` that no function and no record around them binds. A record that is
    /// applied in front of a name does not count as binding it.
    pub(super) fn of(&self, expr: &Expr) -> Answer {
        if let Some(known) = self.0.borrow().get(&expr.identity()) {
            return known.clone();
        }
        let names = recurse(|| self.find(expr));
        self.0.borrow_mut().insert(expr.identity(), names.clone());
        names
    }

    fn find(&self, expr: &Expr) -> Answer {
        let mut free = Vec::new();
        match expr.form() {
            Form::Int(_) => {}
            Form::Id(name) => free.push(name.clone()),
            Form::Fun(parameter, body) => self.add(body, &[parameter], &mut free)?,
            Form::App(head, arguments) => {
                for part in [head].into_iter().chain(arguments.iter()) {
                    self.add(part, &[], &mut free)?;
                }
            }
            Form::Record(fields) if fields.len() > MOST_NAMES => return None,
            Form::Record(fields) => {
                let mut bound = Vec::new();
                for field in fields.iter() {
                    bound.push(&field.name);
                    self.add(&field.value, &bound, &mut free)?;
                }
            }
        }
        Some(free.into())
    }

    /// Adds to `free` the free names of `part` that are not `bound`.
    fn add(&self, part: &Expr, bound: &[&Name], free: &mut Vec<Name>) -> Option<()> {
        for name in self.of(part)?.iter() {
            if !bound.contains(&name) && !free.contains(name) {
                free.push(name.clone());
            }
        }
        (free.len() <= MOST_NAMES).then_some(())
    }
}
