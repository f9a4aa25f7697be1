//! A language from nothing. To extend one instead, see `crates/plkit/extending.md`.
//!
//! Tally counts things, so it has no negative numbers: `2 - 5` is 0. Besides `+`, `-` and `val`
//! it has `sum i to n of e`, which adds up `e` for each `i` from 1 to `n`.

use std::error::Error;

use plkit::check::{Dice, Differential, Generate, Generator};
use plkit::semantics::{BigStep, Conclusion, Step};
use plkit::syntax::grammar::{Grammar, Parser, Rule, before, bracketed, integer, name, token};
use plkit::syntax::{Lexicon, Node, Operator, Print, Tree};
use plkit::{Diagnostic, Env, Int, Language, Limits, Name, Run, Variant};

// 1. Declare the forms, with what they bind and how they print. The printer adds the brackets.
type Expr = Node<Form>;

#[derive(Clone, Tree, Print)]
enum Form {
    #[print("{0}")]
    Num(Int),
    #[print("{0}")]
    Id(#[tree(uses)] Name),
    #[print(infix = ADD)]
    Add(Expr, Expr),
    #[print(infix = SUB)]
    Sub(Expr, Expr),
    #[print("val {0} = {1}; {2}")]
    Val(#[tree(binds = 2)] Name, Expr, Expr),
    #[print("sum {0} to {1} of {2}")]
    Sum(#[tree(binds = 2)] Name, Expr, Expr),
}

const ADD: Operator = Operator::left("+", 1);
const SUB: Operator = Operator::left("-", 1);

/// What the parser puts where it found an error, in order to look for more.
impl Default for Form {
    fn default() -> Self {
        Form::Num(0.into())
    }
}

// 2. Give the grammar. Syntax errors, their wording and recovery come with it.
struct Tally;

impl Language for Tally {
    type Form = Form;
    type Value = Int;

    const LEXICON: Lexicon = Lexicon::new(&["val", "sum", "to", "of"]);

    fn name(&self) -> String {
        "tally".into()
    }

    fn grammar<'t>() -> Rule<'t, Expr> {
        Grammar::build(|grammar| {
            let range = name().then_ignore(token("to")).then(before(grammar.expr(), "of"));
            let sum = range.then(grammar.expr()).map(|((i, last), body)| Form::Sum(i, last, body));
            grammar.form(integer().map(Form::Num).or(name().map(Form::Id)));
            grammar.definition("val", Form::Val);
            grammar.keyword("sum", sum);
            grammar.group(bracketed(grammar.block()));
            grammar.infix(ADD, Form::Add);
            grammar.infix(SUB, Form::Sub);
        })
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Int, Diagnostic> {
        Tally.eval_program(program, &Env::new(), run)
    }
}

// 3. Write one arm for each rule. `eval` brings limits, tail calls and derivations.
impl BigStep for Tally {
    type Form = Form;
    type Value = Int;

    fn rule(&mut self, expr: &Expr, env: &Env<Int>, run: &mut Run) -> Conclusion<Self> {
        let mut eval = |expr, env: &_| BigStep::eval(self, expr, env, run);
        Ok(Step::Value(match expr.form() {
            Form::Num(number) => number.clone(),
            Form::Id(name) => run.lookup(name, env, expr.span())?,
            Form::Add(left, right) => eval(left, env)? + eval(right, env)?,
            Form::Sub(left, right) => (eval(left, env)? - eval(right, env)?).max(0.into()),
            Form::Val(name, init, body) => {
                return Ok(Step::Tail(body.clone(), env.bind(name, eval(init, env)?)));
            }
            Form::Sum(name, last, body) => {
                let last = eval(last, env)?;
                let indices = (1..).map(Int::from).take_while(|index| *index <= last);
                indices.map(|index| eval(body, &env.bind(name, index))).sum::<Result<_, _>>()?
            }
        }))
    }
}

// 4. To be tested, make up programs. These keep to what FIBER can read too.
impl Generate for Tally {
    fn generate(dice: &mut Dice, size: usize) -> Expr {
        if size <= 1 {
            return Form::Num((dice.below(100) as i64).into()).into();
        }
        let [left, right] = dice.split(size).map(|size| Self::generate(dice, size));
        dice.pick(&[Form::Add, Form::Sub])(left, right).into()
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut tally = Variant::new(Tally);
    let mut fiber = plkit::variant("fiber")?;
    assert_eq!(tally.run("sum i to 4 of i + i", &Limits::default())?, "20");
    let report = Differential::new(Generator::of::<Tally>()).run(&mut tally, &mut fiber);
    println!("{report}");
    assert_eq!(report.disagreement.map(|found| found.source), Some("0 - 1".into()));
    Ok(())
}
