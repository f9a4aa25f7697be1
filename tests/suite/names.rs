//! What names refer to, and changing them without changing that.

use plkit::check::{Dice, Generate, test_limits};
use plkit::syntax::{Node, Role};
use plkit::{Language, Limits, Run, fiber, fvae, lazyrec, xfiber};

/// The program with a mark after each name: `#n` for the nth occurrence if it binds, and `>m` if it
/// hides the mth; `@n` if it is bound; `!` if it is free; and `?` if a run decides.
fn marked(variant: &str, source: &str) -> String {
    let occurrences =
        plkit::variant(variant).unwrap().occurrences(source, &Limits::default()).unwrap();
    let mut text = source.to_owned();
    for (index, it) in occurrences.iter().enumerate().rev() {
        assert_eq!(source[it.span.start..it.span.end], *it.name);
        let mark = match it.role {
            _ if it.is_undecided() => "?".into(),
            Role::Binding { shadows: None } => format!("#{index}"),
            Role::Binding { shadows: Some(hidden) } => format!("#{index}>{hidden}"),
            Role::Bound { binder } => format!("@{binder}"),
            Role::Free => "!".into(),
        };
        text.insert_str(it.span.end, &mark);
    }
    text
}

#[test]
fn each_occurrence_has_its_role_and_its_place() {
    for (variant, expected) in [
        ("fvae", "val x#0 = x!; (x#2>0 => x@2 + y!)(x@0)"),
        ("bfae", "val get#0 = Box(1); get@0.set(get@0.get); (val y#3 = 1; y@3); y!"),
        ("fiber", "def f#0(g#1>3) = g@1; def g#3(f#4>0) = g@3(f@4); f@0"),
        ("fiber", "val (head#0, b#1) = b!; head@0.head <= b@1"),
        ("xfiber", "vcc k#0; try k@0(e!) catch e#3 => return e@3"),
        ("lazyrec", "x#0 -> {a#1 = b!, b#3 = plus! a@1 x@0, a#7>1 = a@7} minus! a@7 x@0"),
        ("lazyrec", "r#0 -> x#1 -> (r@0 x?) (y#4 -> y@4)"),
        ("lazyrec", "{r#0 = {v#1 = 1}, f#2 = n#3 -> n@3} plus! (r@0 v@1) (f@2 v! w?)"),
        ("lazyrec", "plus#0 -> plus@0 a?"),
    ] {
        let mut is_mark = false;
        let plain = expected.chars().filter(|c| {
            is_mark = "#@!?".contains(*c) || is_mark && (c.is_ascii_digit() || *c == '>');
            !is_mark
        });
        assert_eq!(marked(variant, &String::from_iter(plain)), expected);
    }
}

#[test]
fn free_names_are_those_that_nothing_binds() {
    let tree = fiber::parse("def f(a) = g(a, b); val c = c; f(c)").unwrap();
    assert_eq!(Vec::from_iter(tree.free_names()), ["b".into(), "c".into(), "g".into()]);
}

#[test]
fn substitution_renames_only_what_would_capture() {
    for (source, value, expected) in [
        ("x + (x => x)(x)", "y", "y + (x => x)(y)"),
        ("y => x + y + y1", "y * 2", "y2 => y * 2 + y2 + y1"),
        ("val y = x; y", "y", "val y = y; y"),
        ("y => y => x(y)", "y", "y2 => y1 => y(y1)"),
        ("y => x", "y => y", "y => y => y"),
    ] {
        let [tree, value] = [source, value].map(|text| fvae::parse(text).unwrap());
        assert_eq!(tree.substitute("x", &value).unwrap().to_string(), expected);
    }
}

#[test]
fn substitution_does_not_guess_where_a_spelling_matters() {
    let substitute = |source, value| {
        let [tree, value] = [source, value].map(|text| lazyrec::parse(text).unwrap());
        tree.substitute("x", &value).map(|result| result.to_string())
    };
    assert_eq!(substitute("a -> {b = plus x a}", "a").unwrap(), "a1 -> {b = plus a a1}");
    assert_eq!(substitute("{a = 1, b = x}", "a"), None);
    assert_eq!(substitute("r -> r x", "1"), None);
}

#[test]
fn substituting_a_value_means_what_binding_it_means() {
    let (mut dice, limits) = (Dice::new(3), test_limits());
    let value = xfiber::parse("(z, f) => (x, y, z)").unwrap();
    let run = |tree: &xfiber::Expr| {
        let language = xfiber::XFiber::new().with_binding("x", 1).with_binding("y", 2);
        language
            .eval(tree, &mut Run::new(&limits))
            .map(|value| value.to_string())
            .map_err(|error| error.kind())
    };
    let mut captures = 0;
    for _ in 0..1_000 {
        // A part of a program has free names.
        let (body, _) = <xfiber::XFiber>::generate(&mut dice, 40).walk().take(4).last().unwrap();
        let substituted = body.substitute("z", &value).unwrap();
        captures += usize::from(!substituted.names().is_subset(&(&body.names() | &value.names())));
        assert_eq!(
            run(&substituted),
            run(&xfiber::Form::Val("z".into(), value.clone(), body.clone()).into()),
            "{body}"
        );
    }
    assert!(captures > 0);
}

#[test]
fn trees_are_equal_up_to_bound_names_but_not_free_ones_or_fields() {
    fn equal<L: Language<Form: PartialEq>>(one: &str, other: &str) -> bool {
        let [one, other] = [one, other].map(|text| L::parse(text, &Limits::default()).unwrap());
        one.equals_up_to_bound_names(&other)
    }
    assert!(equal::<fiber::Fiber>("def f(a, b) = f(b, c); f", "def g(b, a) = g(a, c); g"));
    assert!(!equal::<fiber::Fiber>("(a, b) => a", "(a, b) => b"));
    assert!(!equal::<fvae::Fvae>("x => y", "y => y"));
    assert!(equal::<lazyrec::LazyRec>("x -> {a = x}", "y -> {a = y}"));
    assert!(!equal::<lazyrec::LazyRec>("{a = 1}", "{b = 1}"));
    assert!(!equal::<lazyrec::LazyRec>("r -> x -> r x", "r -> y -> r y"));
}

#[test]
fn all_of_it_works_on_a_deep_tree() {
    crate::support::on_small_stack(|| {
        let variable =
            |name: &str| Node::from(fvae::Form::<std::convert::Infallible>::Id(name.into()));
        let deep =
            (0..30_000).fold(variable("x"), |body, _| fvae::Form::Fun("y".into(), body).into());
        let substituted = deep.substitute("x", &variable("y")).unwrap();
        assert_eq!(Vec::from_iter(substituted.free_names()), ["y".into()]);
        assert!(
            substituted.substitute("y", &variable("x")).unwrap().equals_up_to_bound_names(&deep)
        );
        assert_eq!(
            std::collections::HashSet::from([deep.clone(), deep.map_children(Node::clone)]).len(),
            1
        );
    });
}
