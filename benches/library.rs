//! Criterion benchmarks of the library. Each checks its answer before it is timed.

use criterion::{Criterion, Throughput};
use plkit::bfae::Bfae;
use plkit::check::{Dice, Generate};
use plkit::{Dynamic, InPlaceStore, Language, Limits, Registry, Run, Session, Source};
use plkit::{fiber::Fiber, fvae::Fvae, lazyrec::LazyRec, vm::Vm, xfiber::XFiber};

/// Counts to 2¹² with Church numerals, in the syntax that four of the languages share.
const CHURCH: &str = "val two = f => x => f(f(x)); val three = f => x => f(f(f(x)));
    three(two(two)(two))(n => n + 1)(0)";
/// Calls that mean the same under either scoping.
const CALLS: &str = "val a = x => x + 1; val b = x => a(a(a(a(x)))); val c = x => b(b(b(b(x))));
    val d = x => c(c(c(c(x)))); val e = x => d(d(d(d(x)))); e(e(e(e(0))))";
const BOXES: &str = "val two = f => x => f(f(x)); val total = Box(0);
    two(two(two)(two))(n => total.set(total.get + Box(1).get))(0)";
const FIB: &str = "def fib(n) = if (n < 2) n else fib(n - 1) + fib(n - 2); fib(20)";
const LAZY_SUM: &str = "{sum = n -> cond n (plus n (sum (minus n 1))) 0} sum 1000";

fn parser<L: Generate + Default>(criterion: &mut Criterion) {
    let (mut dice, limits) = (Dice::new(0), Limits::default());
    let sources = Vec::from_iter((0..50).map(|_| L::generate(&mut dice, 400).to_string()));
    let mut group = criterion.benchmark_group("parser");
    group.throughput(Throughput::Bytes(sources.concat().len() as u64));
    group.bench_function(L::default().name(), |bencher| {
        bencher.iter(|| assert!(sources.iter().all(|source| L::parse(source, &limits).is_ok())));
    });
}

fn evaluator<L: Language>(
    criterion: &mut Criterion,
    group: &str,
    language: &L,
    source: &str,
    value: &str,
) {
    let program = L::parse(source, &Limits::default()).unwrap();
    let eval = || language.eval(&program, &mut Run::default()).unwrap();
    criterion.bench_function(&format!("{group}/{}", language.name()), |bencher| {
        assert_eq!(eval().to_string(), value);
        bencher.iter(eval);
    });
}

/// A session of `count` definitions, each of which uses the one before it.
fn session(criterion: &mut Criterion, lang: &str, count: usize) {
    let define = |n| match lang {
        "lazyrec" => format!("x{} = plus x{n} 1", n + 1),
        _ => format!("val x{} = x{n} + 1", n + 1),
    };
    let first = if lang == "lazyrec" { "x0 = 0" } else { "val x0 = 0" };
    let inputs = [first.into()].into_iter().chain((0..count).map(define));
    let (inputs, limits) = (Vec::from_iter(inputs.chain([format!("x{count}")])), Limits::default());
    criterion.bench_function(&format!("session/{lang}/{count}"), |bencher| {
        bencher.iter(|| {
            let mut session = Session::of(&Registry::builtin(), lang).unwrap();
            let last =
                inputs.iter().fold(Vec::new(), |_, input| session.enter(input, &limits).unwrap());
            assert_eq!(last, [count.to_string()]);
        });
    });
}

fn main() {
    let criterion = &mut Criterion::default().sample_size(10).configure_from_args();

    parser::<Fvae>(criterion);
    parser::<Bfae>(criterion);
    parser::<Fiber>(criterion);
    parser::<XFiber>(criterion);
    parser::<LazyRec>(criterion);

    evaluator(criterion, "evaluator", &Fvae::new(), CHURCH, "4096");
    evaluator(criterion, "evaluator", &Bfae::new(), CHURCH, "4096");
    evaluator(criterion, "evaluator", &Fiber::new(), CHURCH, "4096");
    evaluator(criterion, "evaluator", &XFiber::new(), CHURCH, "4096");
    evaluator(criterion, "evaluator", &LazyRec::new(), LAZY_SUM, "500500");

    evaluator(criterion, "scoping", &Fvae::new(), CALLS, "1024");
    evaluator(criterion, "scoping", &Fvae::new().with_scoping(Dynamic), CALLS, "1024");

    evaluator(criterion, "store", &Bfae::new(), BOXES, "256");
    evaluator(criterion, "store", &Bfae::new().with_store(InPlaceStore::default()), BOXES, "256");

    evaluator(criterion, "engine", &Fiber::new(), FIB, "6765");
    evaluator(criterion, "engine", &Vm::<Fiber>::new(), FIB, "6765");
    evaluator(criterion, "engine", &XFiber::new(), FIB, "6765");
    evaluator(criterion, "engine", &Vm::<XFiber>::new(), FIB, "6765");

    for count in [1_000, 10_000] {
        session(criterion, "fiber", count);
        session(criterion, "lazyrec", count);
    }

    for (path, value) in plkit_benches::programs() {
        let (name, source) = (
            path.file_stem().unwrap().to_string_lossy(),
            Source::open(&path, &Limits::default()).unwrap(),
        );
        let source = source.text();
        match path.extension().and_then(|extension| extension.to_str()) {
            Some("fvae") => evaluator(criterion, &name, &Vm::<Fvae>::new(), source, value),
            Some("bfae") => evaluator(criterion, &name, &Vm::<Bfae>::new(), source, value),
            Some("fiber") => evaluator(criterion, &name, &Vm::<Fiber>::new(), source, value),
            Some("lazyrec") => evaluator(criterion, &name, &Vm::<LazyRec>::new(), source, value),
            _ => evaluator(criterion, &name, &Vm::<XFiber>::new(), source, value),
        }
    }
    criterion.final_summary();
}
