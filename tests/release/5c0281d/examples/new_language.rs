//! The guide to adding a language, in five steps.
//!
//! Tally counts things, so it has no negative numbers: `2 - 5` is 0. Besides `+`, `-` and `val`
//! it has `sum i to n of e`, which adds up `e` for each `i` from 1 to `n`.
//!
//! Run it with `cargo run -p plkit --example new_language`.

use std::{error::Error, fmt};

use plkit::check::{Dice, Differential, Generate, Generator};
use plkit::explain::{Derivation, Options};
use plkit::semantics::{BigStep, Conclusion, Step};
use plkit::syntax::grammar::{Parser, Rule, before, bracketed, choice, infix, integer};
use plkit::syntax::grammar::{name, node, operand, recursive, token};
use plkit::syntax::{Level, Lexicon, Node, Operator, Part, Print, Printer, Tree};
use plkit::{Diagnostic, Env, Int, Language, Limits, Name, Run, Source, Variant};

// 1. List the forms, and their parts in order. `Node` makes a tree of any depth safe to use.

type Expr = Node<Form>;

#[derive(Clone)]
enum Form {
    Num(Int),
    Id(Name),
    Op(Operator, Expr, Expr),
    Val(Name, Expr, Expr),
    Sum(Name, Expr, Expr),
}

const ADD: Operator = Operator::left("+", 1);
const SUB: Operator = Operator::left("-", 1);

/// What the parser puts where it found an error, in order to look for more.
impl Default for Form {
    fn default() -> Self {
        Form::Num(0.into())
    }
}

impl Tree for Form {
    fn label(&self) -> &'static str {
        match self {
            Form::Num(..) => "Num",
            Form::Id(..) => "Id",
            Form::Op(ADD, ..) => "Add",
            Form::Op(..) => "Sub",
            Form::Val(..) => "Val",
            Form::Sum(..) => "Sum",
        }
    }

    fn parts(&mut self, visit: &mut dyn FnMut(Part<'_, Self>)) {
        use Part::{Bind, Child, Number, Use};
        match self {
            Form::Num(number) => visit(Number(number)),
            Form::Id(name) => visit(Use(name)),
            Form::Op(_, left, right) => [Child(left), Child(right)].into_iter().for_each(visit),
            Form::Val(name, first, body) | Form::Sum(name, first, body) => {
                [Child(first), Bind(name), Child(body)].into_iter().for_each(visit);
            }
        }
    }
}

// 2. Say how they print. The printer adds the brackets.

impl Print for Form {
    fn level(&self) -> Level {
        match self {
            Form::Num(..) | Form::Id(..) => Level::Atom,
            Form::Op(operator, ..) => operator.level(),
            Form::Val(..) | Form::Sum(..) => Level::Open,
        }
    }

    fn print(&self, out: &mut Printer) -> fmt::Result {
        match self {
            Form::Num(number) => out.atom(number),
            Form::Id(name) => out.atom(name),
            Form::Op(operator, left, right) => out.infix(left, *operator, right),
            Form::Val(name, init, body) => {
                out.text(format!("val {name} = "))?.before(init, "; ")?.node(body, Level::Open)
            }
            Form::Sum(name, last, body) => {
                out.text(format!("sum {name} to "))?.before(last, " of ")?.node(body, Level::Open)
            }
        }
    }
}

// 3. Give the grammar. Syntax errors, their wording and recovery come with these pieces.

struct Tally;

impl Language for Tally {
    type Form = Form;
    type Value = Int;

    const LEXICON: Lexicon = Lexicon::new(&["val", "sum", "to", "of"]);

    fn name(&self) -> String {
        "tally".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        recursive(|expr| {
            let binding = |start, middle, end, form: fn(Name, Expr, Expr) -> Form| {
                let head = token(start).ignore_then(name()).then_ignore(token(middle));
                let parts = head.then(before(expr.clone(), end)).then(expr.clone());
                parts.map(move |((name, first), body)| form(name, first, body))
            };
            let val = binding("val", "=", ";", Form::Val);
            let sum = binding("sum", "to", "of", Form::Sum);
            let form = choice((integer().map(Form::Num), name().map(Form::Id), val, sum));
            infix(operand(node(form).or(bracketed(expr))), [(ADD, ADD), (SUB, SUB)], Form::Op)
        })
        .boxed()
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Int, Diagnostic> {
        Rules.eval(program, &Env::new(), run)
    }
}

// 4. Write one arm for each rule. `eval` brings limits, tail calls and derivations.

struct Rules;

impl BigStep for Rules {
    type Form = Form;
    type Value = Int;

    fn rule(&mut self, expr: &Expr, env: &Env<Int>, run: &mut Run) -> Conclusion<Self> {
        Ok(Step::Value(match expr.form() {
            Form::Num(number) => number.clone(),
            Form::Id(name) => run.lookup(name, env, expr.span())?,
            Form::Op(operator, left, right) => {
                let (a, b) = (self.eval(left, env, run)?, self.eval(right, env, run)?);
                if *operator == ADD { &a + &b } else { (&a - &b).max(0.into()) }
            }
            Form::Val(name, init, body) => {
                return Ok(Step::Tail(body.clone(), env.bind(name, self.eval(init, env, run)?)));
            }
            Form::Sum(name, last, body) => {
                let last = self.eval(last, env, run)?;
                let mut indices = (1..).map(Int::from).take_while(|index| *index <= last);
                indices.try_fold(Int::from(0), |total, index| {
                    Ok(&total + &self.eval(body, &env.bind(name, index), run)?)
                })?
            }
        }))
    }
}

// 5. To be tested, make up programs. These keep to what FIBER can read too.

impl Generate for Tally {
    fn generate(dice: &mut Dice, size: usize) -> Expr {
        let mut half = || Self::generate(dice, size / 2);
        let Some((left, right)) = (size > 1).then(|| (half(), half())) else {
            return Form::Num((dice.below(100) as i64).into()).into();
        };
        Form::Op(dice.pick(&[ADD, SUB]), left, right).into()
    }
}

// Now every tool works.

fn main() -> Result<(), Box<dyn Error>> {
    let (mut tally, mut fiber) = (Variant::new(Tally), plkit::variant("fiber")?);
    let limits = Limits::default().with_steps(10_000);
    assert_eq!(tally.run("sum i to 4 of i + i", &limits)?, "20");

    for wrong in ["(1 + ) - (2", "val total = 1; totl", "sum i to 1000000 of i"] {
        println!("{}", tally.run(wrong, &limits).unwrap_err().render("example.tally", wrong));
    }

    let source = Source::new("example.tally", "sum i to 2 of i - 1");
    println!("{}\n", Derivation::new(&tally, &source, &Options::default())?);

    let variants = [tally.clone(), fiber.clone()];
    println!("{}\n", plkit::compare(&variants, "val left = 2 - 5; left + 1", &limits));

    let report = Differential::new(Generator::of::<Tally>()).run(&mut tally, &mut fiber);
    println!("{report}");
    assert_eq!(report.disagreement.map(|found| found.source), Some("0 - 1".into()));
    Ok(())
}
