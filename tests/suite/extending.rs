//! An extension of FVAE with operators, values and a generator unlike BFAE's or MFAE's.

use std::fmt;

use plkit::check::{Dice, Generate, Generator, Scope, laws};
use plkit::diagnostics::Result;
use plkit::fvae::extension::{self, Builder, Grow, Rules, Type, impl_value};
use plkit::semantics::{BigStep, Conclusion, Step};
use plkit::syntax::grammar::{Grammar, Parser, Rule, name, token};
use plkit::syntax::{Level, Lexicon, Node, Operator, Part, Print, Printer, Tree};
use plkit::values::Shared;
use plkit::{Env, Int, Language, Limits, Run, fiber, fvae};

type Form = fvae::Form<Op>;
type Expr = Node<Form>;

#[derive(Clone, PartialEq)]
struct Op(Operator, Expr, Expr);

const SUB: Operator = Operator::left("-", 1);
const LESS: Operator = Operator::left("<", 2).loose();
const FIRST: Operator = Operator::right("<|", 1).loose();

#[derive(Clone)]
enum Value {
    Int(Int),
    Closure(Shared<fvae::Closure<Form, Value>>),
    Bool(bool),
}

impl_value!(Value<Form>: Bool);

struct Compare;

impl Tree<Form> for Op {
    fn label(&self) -> &'static str {
        "Op"
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Form>)) {
        [&mut self.1, &mut self.2].into_iter().map(Part::Child).for_each(visit);
    }
}

impl Print for Op {
    fn level(&self) -> Level {
        self.0.level()
    }

    fn print(&self, out: &mut Printer) -> fmt::Result {
        out.infix(&self.1, self.0, &self.2)
    }
}

impl Rules for Compare {}

impl BigStep for Compare {
    type Form = Form;
    type Value = Value;

    fn rule(&mut self, expr: &Expr, env: &Env<Value>, run: &mut Run) -> Conclusion<Self> {
        let Form::Extension(Op(op @ (SUB | LESS), left, right)) = expr.form() else {
            return self.inherited(expr, env, run);
        };
        let (left, right) = self.integers(op.symbol(), [left, right], env, run)?;
        Ok(Step::Value(if *op == SUB { (left - right).into() } else { Value::Bool(left < right) }))
    }
}

impl Language for Compare {
    type Form = Form;
    type Value = Value;

    const LEXICON: Lexicon = extension::LEXICON.extended().with_symbols(&["-", "<|"]);

    fn name(&self) -> String {
        "compare".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(|grammar| {
            extension::add_forms(grammar);
            for op in [SUB, LESS, FIRST] {
                grammar.infix(op, move |left, right| Form::Extension(Op(op, left, right)));
            }
        })
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Value> {
        Compare.eval_program(program, &Env::new(), run)
    }
}

/// It has a type that it never makes, and often asks for no less than it was given.
impl Grow for Op {
    fn form(
        builder: &mut Builder<Self>,
        ty: &Type,
        size: usize,
        scope: &Scope<Type>,
    ) -> Option<Form> {
        (*ty == Type::Int && builder.dice.chance(60)).then(|| {
            let op = builder.dice.pick(&[SUB, LESS, FIRST]);
            Form::Extension(Op(op, builder.expr(ty, size, scope), builder.expr(ty, size, scope)))
        })
    }

    fn own_type(_: &mut Builder<Self>, _: usize) -> Option<Type> {
        Some(Type::Own("never", [].into()))
    }
}

impl Generate for Compare {
    fn generate(dice: &mut Dice, size: usize) -> Expr {
        Builder::program(dice, size)
    }
}

fn run(source: &str) -> Result<String> {
    Compare.run(source, &Limits::default()).map(|value| value.to_string())
}

#[test]
fn own_operators_go_beside_and_below_the_inherited_ones() {
    assert_eq!(run("val n = 5; n-1 + 2 * -3").unwrap(), "-2");
    assert_eq!(run("1 + 2 < 2 * 2").unwrap(), "true");
    assert_eq!(run("(1 < 2) + 1").unwrap_err().labels().next().unwrap().1, "this is a boolean");
    let tree = Compare::parse("(a < b) <| ((c <| d) <| (e + f))", &Limits::default()).unwrap();
    assert_eq!(tree.to_string(), "a < b <| (c <| d) <| e + f");
}

#[test]
fn a_form_without_a_rule_is_an_error_that_names_it() {
    assert!(run("1 <| 2").unwrap_err().to_string().contains("no rule for its form `Op`"));
}

#[test]
fn an_inherited_hint_that_is_no_longer_true_is_not_given() {
    assert_eq!(run("1 + - x").unwrap_err().hint(), None);
}

#[test]
fn no_generator_hook_makes_a_program_endless() {
    crate::support::on_small_stack(|| {
        let mut dice = Dice::new(0);
        for _ in 0..20 {
            assert!(laws::printing_parses_back::<Compare>(&Compare::generate(&mut dice, 10)));
        }
        assert_eq!(
            Generator::of::<Compare>().shrink("(1 + 2) * 3 < x", |source| source.contains('<')),
            "0 < 0"
        );

        struct Nested(fiber::Expr<Nested>);
        impl fiber::extension::Grow for Nested {
            fn form(
                builder: &mut fiber::extension::Builder<Self>,
                shape: &fiber::extension::Shape,
                size: usize,
                place: &fiber::extension::Place,
            ) -> Option<fiber::Expr<Self>> {
                Some(fiber::Form::Extension(Nested(builder.expr(shape, size, place))).into())
            }
        }
        let depths = (0..20).map(|_| {
            let program = fiber::extension::Builder::<Nested>::program(&mut dice, 40);
            let inner = |expr: &fiber::Expr<Nested>| match expr.form() {
                fiber::Form::Extension(Nested(inner)) => Some(inner.clone()),
                _ => None,
            };
            std::iter::successors(Some(program), inner).count()
        });
        assert!((1_000..10_000).contains(&depths.max().unwrap()));
    });
}

#[test]
fn a_token_that_the_lexicon_cannot_produce_is_reported_for_any_program() {
    let grammar = |lexicon: Lexicon, source| {
        let tokens = lexicon.scan(source, &Limits::default())?;
        tokens.parse_program(|| {
            Grammar::<fvae::Form>::build(|grammar| {
                grammar.form(name().then_ignore(token(":=")).map(fvae::Form::Id));
                extension::add_forms(grammar);
            })
        })
    };
    assert!(grammar(extension::LEXICON, "1").unwrap_err().to_string().contains("the token `:=`"));
    assert!(grammar(extension::LEXICON.extended().with_symbols(&[":="]), "x :=").is_ok());

    let tokens = Lexicon::new(&[]).scan("a b", &Limits::default()).unwrap();
    assert!(tokens.parse(token("a b")).unwrap_err().to_string().contains("the token `a b`"));
}

#[test]
fn a_minus_after_a_constant_is_an_operator() {
    const MINUS: Lexicon =
        Compare::LEXICON.with_keywords(&["true", "else"]).with_constants(&["true"]);
    let tokens = MINUS.scan("true -1 else -1", &Limits::default()).unwrap();
    let texts = Vec::from_iter(tokens.as_slice().iter().map(|token| token.text()));
    assert_eq!(texts, ["true", "-", "1", "else", "-1"]);
}

#[test]
fn a_function_that_is_defined_sees_itself() {
    let parse = |source| Compare::parse(source, &Limits::default()).unwrap();
    let env = extension::define(&"f".into(), &"n".into(), &parse("m => f"), &Env::new());
    let value = Compare.eval_program(&parse("f(1)(2)(3)(4)"), &env, &mut Run::default());
    assert_eq!(value.unwrap().to_string(), "<function>");
}

#[test]
fn scopes_of_sugar_that_repeats_its_operand_are_held_to_the_limits() {
    let (source, mut limits) = ("x".to_owned() + &" < x".repeat(60), Limits::default());
    limits.memory = 1 << 20;
    let tokens = Compare::LEXICON.scan(&source, &limits).unwrap();
    let occurrences = tokens.occurrences(|tokens| {
        tokens.parse_tree(Grammar::<Form>::build(|grammar| {
            extension::add_forms(grammar);
            grammar.infix(LESS, |left, _| Form::Add(left.clone(), left));
        }))
    });
    assert_eq!(occurrences.unwrap_err().limit(), Some(plkit::diagnostics::Limit::Memory));
}

#[test]
fn a_language_does_not_lack_what_it_has_a_keyword_for() {
    struct Unexplained;
    impl Language for Unexplained {
        type Form = fvae::Form;
        type Value = fvae::Value;

        const LEXICON: Lexicon = Lexicon::new(&["val"]);

        fn name(&self) -> String {
            "unexplained".into()
        }

        fn grammar<'t>() -> Rule<'t, fvae::Expr> {
            <fvae::Fvae>::grammar()
        }

        fn eval(&self, program: &fvae::Expr, run: &mut Run) -> Result<fvae::Value> {
            fvae::Fvae::new().eval(program, run)
        }
    }
    let comparison = plkit::compare(&[Unexplained.into()], "val x = 2 / 1; x", &Limits::default());
    let lacks = comparison.rows[0].lacks.unwrap();
    assert!(lacks.contains("division"), "{lacks}");
}
