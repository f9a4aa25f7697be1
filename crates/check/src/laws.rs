//! Properties that hold for any well-made language. Each is false for a program that breaks it,
//! and true for one that hits a limit.

use plkit_diagnostics::Limits;
use plkit_semantics::{Language, View};
use plkit_syntax::Node;

use crate::{Answer, test_limits};

/// Printing a tree and parsing the text gives the same tree.
///
/// ```
/// let program = plkit_fvae::parse("(x => x)(1 + 2) * 3")?;
/// assert!(plkit_check::laws::printing_parses_back::<plkit_fvae::Fvae>(&program));
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
pub fn printing_parses_back<L: Language<Form: PartialEq>>(program: &Node<L::Form>) -> bool {
    L::parse(&program.to_string(), &Limits::default()).is_ok_and(|parsed| parsed == *program)
}

/// The printed core tree means what the program means.
pub fn desugaring_keeps_the_meaning<L: Language>(language: &L, program: &Node<L::Form>) -> bool {
    mean_the_same(language, &program.to_string(), &L::show_core(program, View::Text))
}

/// Giving every binding a name of its own changes nothing. Dynamic scoping breaks this law.
///
/// ```
/// use plkit_check::laws::renaming_keeps_the_meaning;
/// use plkit_fvae::{Dynamic, Fvae, parse};
///
/// let program = parse("val f = x => n; val n = 1; f(0)")?;
/// assert!(renaming_keeps_the_meaning(&Fvae::new(), &program));
/// assert!(!renaming_keeps_the_meaning(&Fvae::new().with_scoping(Dynamic), &program));
/// # Ok::<(), plkit_diagnostics::Diagnostic>(())
/// ```
pub fn renaming_keeps_the_meaning<L: Language>(language: &L, program: &Node<L::Form>) -> bool {
    let renamed = program.rename_bound((1_usize..).map(|count| format!("renamed_{count}").into()));
    mean_the_same(language, &program.to_string(), &renamed.to_string())
}

fn mean_the_same(language: &impl Language, one: &str, other: &str) -> bool {
    let limits = test_limits();
    let answers = [one, other].map(|source| {
        let mut run = plkit_semantics::Run::new(&limits);
        Answer::from(
            language.run(source, &limits).and_then(|value| run.print(&value, Default::default())),
        )
    });
    answers.contains(&Answer::Inconclusive) || answers[0].agrees_with(&answers[1])
}
