//! Properties that hold for any well-made language. Each is false for a program that breaks it,
//! and true for one that hits a limit.

use plkit_diagnostics::Limits;
use plkit_semantics::{Language, View};
use plkit_syntax::{Node, Part, Tree};
use plkit_values::{Env, Name, recurse};

use crate::{Answer, test_limits};

/// Printing a tree and parsing the text gives the same tree.
pub fn printing_parses_back<L: Language<Form: PartialEq>>(program: &Node<L::Form>) -> bool {
    L::parse(&program.to_string(), &Limits::default()).is_ok_and(|parsed| parsed == *program)
}

/// The printed core tree means what the program means.
pub fn desugaring_keeps_the_meaning<L: Language>(language: &L, program: &Node<L::Form>) -> bool {
    mean_the_same(language, &program.to_string(), &L::show_core(program, View::Text))
}

/// Giving every binding a name of its own changes nothing. Dynamic scoping breaks this law.
pub fn renaming_keeps_the_meaning<L: Language>(language: &L, program: &Node<L::Form>) -> bool {
    let taken = program.names();
    let names = (1_usize..).map(|count| Name::from(format!("renamed_{count}")));
    let renamed = rename(program, Env::new(), &mut names.filter(|name| !taken.contains(name)));
    mean_the_same(language, &program.to_string(), &renamed.to_string())
}

fn mean_the_same(language: &impl Language, one: &str, other: &str) -> bool {
    let limits = test_limits();
    let answers = [one, other].map(|source| {
        let mut run = plkit_semantics::Run::new(&limits);
        Answer::from(
            language.run(source, &limits).and_then(|it| run.print(&it, Default::default())),
        )
    });
    answers.contains(&Answer::Inconclusive) || answers[0].agrees_with(&answers[1])
}

fn rename<F: Tree>(
    node: &Node<F>,
    scope: Env<Name>,
    fresh: &mut dyn Iterator<Item = Name>,
) -> Node<F> {
    let mut scopes = vec![scope];
    node.rewrite(|part| {
        let scope = scopes.last().cloned().unwrap_or_default();
        match part {
            Part::Child(child) => *child = recurse(|| rename(child, scope, fresh)),
            Part::Use(name) => *name = scope.get(name).unwrap_or_else(|| name.clone()),
            Part::Bind(name) => {
                let fresh = fresh.next().unwrap_or_default();
                scopes.push(scope.bind(std::mem::replace(name, fresh.clone()), fresh));
            }
            Part::Unbind(bindings) => scopes.truncate(scopes.len().saturating_sub(bindings)),
            _ => {}
        }
    })
}
