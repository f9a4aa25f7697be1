//! The fast engine is the same language as the rules.

use plkit::check::{Dice, Generate, test_limits};
use plkit::vm::{SimpleValue, Vm};
use plkit::{
    Dynamic, ErrorKind, Language, Limits, Run, Span, Variant, fiber::Fiber, xfiber::XFiber,
};
use plkit::{InPlaceStore, bfae::Bfae, fvae::Fvae, lazyrec::LazyRec};

use crate::support::{generator, program_count, run, run_within, with_memory};

/// The whole error is compared: its kind, its place, its message and its hint.
fn engines_agree<L: Generate + Default>()
where
    Vm<L>: Language<Form = L::Form>,
{
    let (mut dice, limits, mut inconclusive) = (Dice::new(7), test_limits(), 0);
    let count = program_count(3_000);
    for index in 0..count {
        // Only a parsed tree has places.
        let source = L::generate(&mut dice, 3 + index % 80).to_string();
        let tree = L::parse(&source, &limits).unwrap();
        let (mut slow, mut fast) = (Run::new(&limits), Run::new(&limits));
        let expected = L::default()
            .eval(&tree, &mut slow)
            .and_then(|value| slow.print(&value, Span::default()));
        let got = Vm::<L>::new()
            .eval(&tree, &mut fast)
            .and_then(|value| fast.print(&value, Span::default()));
        if expected.as_ref().is_err_and(|error| error.kind() == ErrorKind::LimitExceeded) {
            inconclusive += 1;
        } else {
            assert_eq!(got, expected, "{source}");
        }
    }
    println!("{}: {count} programs, {inconclusive} inconclusive", L::default().name());
    assert!(inconclusive * 50 < count);
}

#[test]
fn both_engines_agree_on_generated_fvae() {
    engines_agree::<Fvae>();
}

#[test]
fn both_engines_agree_on_generated_bfae() {
    engines_agree::<Bfae>();
}

/// These put a fault or a write in each position, so they pin the order of the checks.
#[test]
fn both_engines_agree_on_the_probes_of_fvae_and_bfae() {
    for lang in ["fvae", "bfae"] {
        let [rules, vm] =
            ["rules", "vm"].map(|engine| plkit::variant(&format!("{lang}:{engine}")).unwrap());
        for probe in generator(lang).probes(&rules) {
            let run = |engine: &Variant| engine.run(&probe.source, &Limits::default());
            assert_eq!(run(&vm), run(&rules), "{}", probe.source);
        }
    }
}

#[test]
fn both_engines_agree_on_generated_fiber() {
    engines_agree::<Fiber>();
}

#[test]
fn both_engines_agree_on_generated_xfiber() {
    engines_agree::<XFiber>();
}

#[test]
fn both_engines_agree_on_generated_lazyrec() {
    engines_agree::<LazyRec>();
}

/// Forcing reduces inside records, and a function around a program turns its errors into stuck terms.
#[test]
fn both_engines_agree_on_forced_and_stuck_lazyrec() {
    let registry = plkit::Registry::builtin();
    let generator = registry.language("lazyrec").unwrap().generator().unwrap();
    let rules = registry.variant("lazyrec:rules:force=20").unwrap();
    let vm = registry.variant("lazyrec:vm:force=20").unwrap();
    let probes = generator.probes(&rules).into_iter().map(|probe| probe.source);
    let random = generator.programs(9).take(program_count(1_000));

    let mut compared = 0;
    for program in probes.chain(random) {
        for source in [format!("x -> {program}"), format!("{{result = {program}}}")] {
            let expected = rules.run(&source, &test_limits());
            if !expected.as_ref().is_err_and(|error| error.kind() == ErrorKind::LimitExceeded) {
                assert_eq!(vm.run(&source, &test_limits()), expected, "{source}");
                compared += 1;
            }
        }
    }
    assert!(compared > 2_000, "{compared}");
}

#[test]
fn the_lazy_vm_ignores_no_forcing_and_no_binding() {
    let limits = Limits::default();
    let five = plkit::lazyrec::parse("plus 2 3").unwrap();
    let language = LazyRec::new().with_force(1).with_binding("n", five);
    assert_eq!(Vm::from(language.clone()).run("{a = n}", &limits).unwrap().to_string(), "{a = 5}");

    let with_other_engine = Variant::new(language).with_engine(Vm::<LazyRec>::new());
    assert_eq!(with_other_engine.run("{a = n}", &limits).unwrap(), "{a = 5}");
}

/// Generated programs are too short to fill the heap, so here a function keeps it full.
#[test]
fn collections_at_any_point_change_nothing() {
    let churn = "def churn(n, v) = if (n == 0) v else churn(n - 1, (n, n, n, n, n, n, v)._7);";
    let mut dice = Dice::new(8);
    for _ in 0..program_count(200) {
        let tree = XFiber::<plkit::Static>::generate(&mut dice, 40);
        let Ok(expected) = run_within("xfiber:rules", &tree.to_string(), &test_limits()) else {
            continue;
        };
        let source = format!("{churn} {}", with_churn(&tree));
        assert_eq!(run("xfiber:vm", &source).unwrap(), expected, "{source}");
    }
}

/// 131,072 calls of a function.
const MANY: &str = "val two = f => x => f(f(x)); val many = f => two(two)(two)(two)(two(f));";

#[test]
fn an_old_box_keeps_a_young_content_and_garbage_boxes_are_freed() {
    for (program, value) in [
        ("val b = Box(Box(0)); many(u => b.set(Box(b.get.get + 1)))(0); b.get.get", "131072"),
        (
            "val b = Box(u => 0); many(u => { val n = b.get(0) + 1; b.set(u => n) })(0); b.get(0)",
            "131072",
        ),
        (
            "val b = Box(18446744073709551616); many(u => b.set(b.get + 1))(0)",
            "18446744073709682688",
        ),
        ("many(u => { val b = Box(0); b.set(b) })(0)", "<box>"),
    ] {
        let source = format!("{MANY} {program}");
        assert_eq!(run_within("bfae", &source, &with_memory(2 << 20)).unwrap(), value);
    }
}

#[test]
fn more_definitions_than_registers_stay_on_the_vm() {
    let definitions = (1..70_000).map(|n| format!("val x{n} = x{} + 1; ", n - 1));
    let program = format!("val x0 = (x => x + x)(0); {}", String::from_iter(definitions));
    // The rules would count more steps than these.
    let limits = Limits::default().with_steps(10);
    for variant in ["fvae", "xfiber"] {
        assert_eq!(
            run_within(variant, &format!("{program} x7 + x69999"), &limits).unwrap(),
            "70006"
        );
    }
    let early = run("fvae", "val total = 1; val a = totl; val totl = 2; a").unwrap_err();
    assert_eq!(early.hint(), Some("did you mean `total`?"));
}

/// `tree`, with every leaf `e` replaced by `churn(3000, e)`.
fn with_churn(tree: &plkit::xfiber::Expr) -> plkit::xfiber::Expr {
    use plkit::{syntax::Part, xfiber::Form};
    if tree.children().is_empty() {
        return Form::App(
            Form::Id("churn".into()).into(),
            vec![Form::Int(3_000.into()).into(), tree.clone()],
        )
        .into();
    }
    tree.rewrite(|part| {
        if let Part::Child(child) = part {
            *child = with_churn(child);
        }
    })
}

#[test]
fn what_the_compiler_treats_specially_keeps_its_meaning() {
    let many =
        |pattern: &str| String::from_iter((0..2_000).map(|n| pattern.replace('#', &n.to_string())));
    for source in [
        // Tail calls that permute, widen and narrow their arguments, or overwrite their callee.
        "def f(n, a, b) = if (n == 0) (a, b) else f(n - 1, b, a); f(3, 1, 2)".into(),
        "def f(a) = g(a + 1, a, a * 2, a); def g(a, b, c, d) = (a, b, c, d); 0 :: f(5) :: Nil".into(),
        "def f(a) = def g(x, y, z) = (a, x, y, z); g(1, 2, a); f(7)".into(),
        "def f(a, b) = (a, b); def g(a) = 1 + (return f(a + 1, return f(0, a))); g(4)".into(),
        // The edges of a small integer.
        "val m = 4611686018427387903; (m + 1, -m - 2, (-m - 1) / -1, (-m - 1) % -1, m + 1 <= m, m + 1 - 1 == m)".into(),
        // A throw from a continuation that is entered again, through frames on the heap.
        "def d(n) = if (n == 0) (val k = vcc c; c; if (k.isInstanceOf[Int]) throw k else k) else (d(n - 1), 0)._1;
         val r = try d(50) catch e => e + 1; if (r.isInstanceOf[Int]) r else r(41)".into(),
        // Registers past the 64 that liveness covers, and shapes that are left to the rules.
        format!("def id(x) = x; {} vcc k; k(v0 + v99)", &many("val v# = id(#); ")[..1_780]),
        format!("def id(x) = x; {} 1 + vcc k; k(v0 + v1999)", many("val v# = id(#); ")),
        format!("val t = (1 :: Nil, vcc k; k); ({}(t, t, 0 {})){}", many("x# => "), many("+ x# "), many("(#)")),
        // A message shows the start of a large value.
        "def f(n) = if (n == 0) Nil else (n, f(n - 1), n); f(500) + 1".into(),
    ] {
        let expected = run("xfiber:rules", &source);
        assert!(expected.as_ref().err().is_none_or(|error| error.kind().is_runtime()), "{expected:?}");
        assert_eq!(run("xfiber:vm", &source), expected, "{source}");
    }
}

#[test]
fn loops_and_generators_run_in_constant_space() {
    let mut limits = with_memory(1 << 20);
    limits.depth = 1_100;
    let generator =
        std::fs::read_to_string(crate::support::root().join("benches/programs/generator.xfiber"));
    for (source, value) in [
        (
            "def f(n, l) = if (n == 0) return l else return f(n - 1, n :: Nil); f(500000, Nil)",
            "(1 :: Nil)",
        ),
        ("def f(n) = vcc k; if (n == 0) k(0) else f(n - 1); f(500000)", "0"),
        ("def f(n) = if (n == 0) 0 else try throw n catch m => f(m - 1); f(500000)", "0"),
        ("def f(n, b) = if (n == 0) 0 else f(n - 1, b + 1); f(200000, 99999999999999999999)", "0"),
        (&generator.unwrap(), "499999500000"),
    ] {
        assert_eq!(run_within("xfiber:vm", source, &limits).unwrap(), value);
    }
}

#[test]
fn the_vm_ignores_no_strategy_and_no_binding() {
    let (source, limits) = ("val n = 1; val f = x => x + n; val n = 100; f(0)", Limits::default());
    assert_eq!(Vm::<Fiber<Dynamic>>::new().run(source, &limits).unwrap(), 100.into());
    assert_eq!(Vm::<XFiber<Dynamic>>::new().run(source, &limits).unwrap(), 100.into());

    let dynamic = Variant::new(Fiber::new().with_scoping(Dynamic));
    assert_eq!(dynamic.with_engine(Vm::<Fiber>::new()).run(source, &limits).unwrap(), "100");
    let lexical = Variant::new(Fiber::new()).with_engine(Vm::<Fiber<Dynamic>>::new());
    assert_eq!(lexical.run(source, &limits).unwrap(), "1");
    assert_eq!(
        Vm::<Fvae<Dynamic>>::new().run(source, &limits).unwrap(),
        SimpleValue::Int(100.into())
    );
    let id = Fvae::new().run("x => x", &limits).unwrap();
    let fvae = Vm::from(Fvae::new().with_binding("n", 5).with_binding("id", id));
    assert_eq!(
        ["n", "id(n)"].map(|source| fvae.run(source, &limits).unwrap().to_string()),
        ["5", "5"]
    );
    let bound = Variant::new(XFiber::new().with_binding("n", 5)).with_engine(Vm::<XFiber>::new());
    assert_eq!(bound.run("n", &limits).unwrap(), "5");
}

#[test]
fn the_vm_still_does_the_runs_that_it_can() {
    // The rules would count more steps than these.
    let limits = Limits::default().with_steps(2);
    for name in ["fvae", "bfae", "bfae:vm", "fiber", "xfiber", "fiber:vm"] {
        assert_eq!(run_within(name, "1 + 2 + 3", &limits).unwrap(), "6");
    }
    for name in ["bfae:persistent", "bfae:in-place", "bfae:rules", "fvae:dynamic"] {
        assert!(run_within(name, "1 + 2 + 3", &limits).is_err(), "{name}");
    }
    let in_place = Vm::from(Bfae::new().with_store(InPlaceStore::default()));
    assert!(in_place.run("1 + 2 + 3", &limits).is_err());
    assert!(plkit::variant("bfae:in-place:vm").is_err());
}
