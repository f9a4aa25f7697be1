//! The definitions at the front of a tree, and the body that they lead to.

use plkit_diagnostics::{Diagnostic, ErrorKind, Limits, Result, Span, brief};
use plkit_syntax::{Node, Part, Tree};
use plkit_values::Name;

use super::protocol::{Input, ProgramContext};
use crate::Language;

pub(super) struct Definitions<F: 'static> {
    pub(super) whole: Node<F>,
    /// Outermost first.
    forms: Vec<Node<F>>,
    /// It is a hole if nothing was written after the definitions.
    pub(super) body: Node<F>,
}

impl<F: Tree + Default> Definitions<F> {
    /// Parses a program, or else definitions with nothing after them.
    pub(super) fn parse<L: Language<Form = F>>(input: Input<'_>, limits: &Limits) -> Result<Self> {
        let tokens = input.tokens(&L::LEXICON, limits)?;
        let end = tokens.as_slice().last().map_or(0, |token| token.span().end);
        let is_at_end =
            |error: &Diagnostic| error.kind() == ErrorKind::Syntax && error.span().start >= end;
        let ends_too_soon =
            |error: &Diagnostic| is_at_end(error) || error.others().iter().any(is_at_end);

        let error_as_program = match tokens.parse_program(L::grammar) {
            Ok(program) => return Ok(Self::of(program)),
            Err(error) if ends_too_soon(&error) => error,
            Err(error) => return Err(error),
        };
        match tokens.with_hole().parse_program(L::grammar).map(Self::of) {
            Ok(definitions) if definitions.has_hole() && !definitions.forms.is_empty() => {
                Ok(definitions)
            }
            // This has the same errors, except for the one that says that nothing follows.
            Err(error) if !ends_too_soon(&error) => Err(error),
            _ => Err(error_as_program),
        }
    }

    pub(super) fn has_hole(&self) -> bool {
        self.body.span().start == self.body.span().end
    }

    /// The names that the body sees, in the order of their definitions.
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

    /// These definitions with a hole in the place of the body.
    pub(super) fn without_body(&self) -> Self {
        let end = self.body.span().end;
        let mut tree = Node::new(F::default(), Span::new(end, end));
        for form in self.forms.iter().rev() {
            tree = with_last_child(form, &tree);
        }
        Self::of(tree)
    }

    /// The texts that put these definitions around an expression.
    pub(super) fn context(&self) -> ProgramContext {
        let Some(last) = self.forms.last() else { return ProgramContext::default() };
        let text = self.without_body().whole.to_string();
        let hole = Node::from(F::default()).to_string();
        let (before, after) = text.rsplit_once(&hole).unwrap_or((&text, ""));
        // A list of definitions, such as a group of `def`s, would take in a `def` that follows it.
        let ambiguous_token = if starts_with_list(last) {
            brief(last).split_whitespace().next().map(String::from)
        } else {
            None
        };
        let before = format!("{}\n", before.trim_end());
        ProgramContext { before, after: after.into(), ambiguous_token }
    }

    fn of(whole: Node<F>) -> Self {
        let mut forms = Vec::new();
        let mut body = whole.clone();
        while body.is_definition()
            && let Some(last_child) = body.children().pop()
        {
            forms.push(body);
            body = last_child;
        }
        Self { whole, forms, body }
    }
}

fn with_last_child<F: Tree>(form: &Node<F>, last_child: &Node<F>) -> Node<F> {
    let mut children_left = form.children().len();
    form.map_children(|child| {
        children_left -= 1;
        if children_left == 0 { last_child.clone() } else { child.clone() }
    })
}

fn starts_with_list<F: Tree>(form: &Node<F>) -> bool {
    let mut first_is_list = None;
    form.inspect(|part| {
        first_is_list.get_or_insert(matches!(part, Part::List(_)));
    });
    first_is_list == Some(true)
}
