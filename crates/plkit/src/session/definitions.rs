//! The definitions at the front of a tree, and the rest that they lead to.

use plkit_diagnostics::{Result, brief};
use plkit_syntax::{Node, Part, Tree};

use super::backend::{Frame, Input};
use crate::{Diagnostic, ErrorKind, Language, Limits, Name, Span};

pub(super) struct Definitions<F: 'static> {
    pub(super) whole: Node<F>,
    /// Outermost first.
    forms: Vec<Node<F>>,
    /// It is a hole if nothing was written after the definitions.
    pub(super) rest: Node<F>,
}

impl<F: Tree + Default> Definitions<F> {
    /// Reads a program, or else definitions with nothing after them.
    pub(super) fn read<L: Language<Form = F>>(input: Input<'_>, limits: &Limits) -> Result<Self> {
        let tokens = input.tokens(&L::LEXICON, limits)?;
        let end = tokens.as_slice().last().map_or(0, |token| token.span().end);
        let is_at_end =
            |error: &Diagnostic| error.kind() == ErrorKind::Syntax && error.span().start >= end;
        let error = match tokens.parse_program(L::grammar) {
            Ok(program) => return Ok(Self::of(program)),
            Err(error) if is_at_end(&error) || error.others().iter().any(is_at_end) => error,
            Err(error) => return Err(error),
        };
        match tokens.with_hole().parse_program(L::grammar).map(Self::of) {
            Ok(definitions) if definitions.has_hole() && !definitions.forms.is_empty() => {
                Ok(definitions)
            }
            // These are the same errors, less the complaint that nothing follows.
            Err(own) if !is_at_end(&own) && !own.others().iter().any(is_at_end) => Err(own),
            _ => Err(error),
        }
    }

    pub(super) fn of(whole: Node<F>) -> Self {
        let (mut forms, mut rest) = (Vec::new(), whole.clone());
        while let Some(next) = rest.is_definition().then(|| rest.children().pop()).flatten() {
            forms.push(std::mem::replace(&mut rest, next));
        }
        Self { whole, forms, rest }
    }

    pub(super) fn has_hole(&self) -> bool {
        self.rest.span().start == self.rest.span().end
    }

    /// The names that the rest sees, in the order of their definitions.
    pub(super) fn names(&self) -> Vec<Name> {
        let mut names = Vec::new();
        for form in &self.forms {
            form.inspect(|part| match part {
                Part::Bind(name) => names.push(name.clone()),
                Part::Unbind(count) => names.truncate(names.len().saturating_sub(count)),
                _ => {}
            });
        }
        names
    }

    /// The same definitions with a hole in the place of the rest.
    pub(super) fn alone(&self) -> Self {
        let end = self.rest.span().end;
        let around = |inner: Node<F>, form: &Node<F>| {
            let mut later = form.children().len();
            form.map_children(|child| {
                later -= 1;
                if later == 0 { inner.clone() } else { child.clone() }
            })
        };
        Self::of(self.forms.iter().rfold(Node::new(F::default(), Span::new(end, end)), around))
    }

    /// The texts that put these definitions around an expression.
    pub(super) fn frame(&self) -> Frame {
        let Some(last) = self.forms.last() else { return Frame::default() };
        let (text, hole) = (self.alone().whole.to_string(), Node::from(F::default()).to_string());
        let (before, after) = text.rsplit_once(&hole).unwrap_or((&text, ""));
        // A list of definitions, such as a group of functions, would take in any that follow it.
        let mut is_list = None;
        last.inspect(|part| _ = is_list.get_or_insert(matches!(part, Part::List(_))));
        let keyword = || Some(brief(last).split_whitespace().next()?.to_owned());
        let clash = is_list.filter(|is_list| *is_list).and_then(|_| keyword());
        Frame { before: format!("{}\n", before.trim_end()), after: after.into(), clash }
    }
}
