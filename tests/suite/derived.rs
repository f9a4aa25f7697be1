//! Forms whose `Tree` and `Print` are derived: lists, parts, annotations and groups.

use plkit::semantics::View;
use plkit::syntax::{Includes, Node, Operator, Print, Tree};
use plkit::{Name, fvae};

type Form = fvae::Form<Own>;
type Expr = Node<Form>;

#[derive(Clone, Default, Tree, Print)]
enum Type {
    #[default]
    #[print("Number")]
    Num,
    #[print(infix = Operator::right("=>", 1))]
    Arrow(Node<Type>, Node<Type>),
}

#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
#[print("{name}: {ty}")]
struct Param {
    #[tree(binds)]
    name: Name,
    #[tree(annotation)]
    ty: Node<Type>,
}

#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
#[print("case {constructor}({fields}) => {body}")]
struct Case {
    #[tree(verbatim)]
    constructor: Name,
    #[tree(binds = body)]
    fields: Vec<Name>,
    body: Expr,
}

#[derive(Clone, Tree, Print)]
#[tree(form = F)]
enum Tuples<F: 'static> {
    #[print("({0})")]
    Tuple(Vec<Node<F>>),
}

#[derive(Clone, Tree, Print)]
#[tree(form = Form)]
enum Own {
    #[tree(include)]
    Tuples(Tuples<Form>),
    #[tree(label = "Fun")]
    #[print("({0}) => {1}")]
    Lambda(#[tree(parts)] Vec<Param>, Expr),
    #[print("{subject} match {{ {cases:; } }}")]
    Match {
        subject: Expr,
        #[tree(parts)]
        cases: Vec<Case>,
    },
}

fn id(name: &str) -> Expr {
    Form::Id(name.into()).into()
}

fn tuple(names: &[&str]) -> Expr {
    Form::inject(Tuples::Tuple(names.iter().map(|name| id(name)).collect())).into()
}

fn lambda(body: Expr) -> Expr {
    let arrow = Type::Arrow(Type::Num.into(), Type::Num.into());
    let params = vec![
        Param { name: "f".into(), ty: arrow.into() },
        Param { name: "x".into(), ty: Type::Num.into() },
    ];
    Form::Extension(Own::Lambda(params, body)).into()
}

fn matching(subject: Expr) -> Expr {
    let pair = Case {
        constructor: "Pair".into(),
        fields: vec!["a".into(), "b".into()],
        body: tuple(&["a", "b"]),
    };
    let leaf = Case { constructor: "Leaf".into(), fields: vec![], body: id("a") };
    Form::Extension(Own::Match { subject, cases: vec![pair, leaf] }).into()
}

fn free_names(expr: &Expr) -> Vec<String> {
    let mut names = Vec::from_iter(expr.free_names().iter().map(ToString::to_string));
    names.sort();
    names
}

#[test]
fn a_template_prints_lists_braces_and_the_brackets_that_are_needed() {
    assert_eq!(
        matching(lambda(id("x"))).to_string(),
        "((f: Number => Number, x: Number) => x) match { case Pair(a, b) => (a, b); case Leaf() => a }"
    );
}

#[test]
fn parameters_are_bound_in_the_body_and_no_further() {
    let function = lambda(tuple(&["f", "x", "y"]));
    assert_eq!(free_names(&function), ["y"]);
    assert_eq!(free_names(&Form::App(function, id("x")).into()), ["x", "y"]);
}

#[test]
fn the_names_of_a_case_are_not_bound_in_the_next_one() {
    assert_eq!(free_names(&matching(id("tree"))), ["a", "tree"]);
}

#[test]
fn a_verbatim_name_is_shown_and_never_renamed() {
    let program = Expr::from(Form::Val("Leaf".into(), id("y"), matching(id("Leaf"))));
    let renamed = program.rename_bound(["p", "q", "r"].map(Name::from));
    let expected = "val p = y; p match { case Pair(q, r) => (q, r); case Leaf() => a }";
    assert_eq!(renamed.to_string(), expected);
    assert!(View::Outline.show(&program).contains("Match Pair a b Leaf"));
}

#[test]
fn an_outline_has_labels_names_and_annotations() {
    let outline = View::Outline.show(&lambda(id("x")));
    assert_eq!(outline.trim_end(), "Fun f : Number => Number x : Number\n  Id x");
}

#[test]
fn a_group_maps_each_child_of_a_list() {
    let group: Tuples<Form> = tuple(&["a", "b"]).project().unwrap();
    let doubled = group.map_children(|child| Form::Add(child.clone(), child.clone()).into());
    assert_eq!(Expr::from(Form::inject(doubled)).to_string(), "(a + a, b + b)");
}
