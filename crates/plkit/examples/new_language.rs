//! A language from nothing. To extend one instead, see `crates/cli/examples/cose212`.
//!
//! Tally counts things, so it has no negative numbers: `2 - 5` is 0. Besides `+`, `-` and `val`
//! it has `sum i to n of e`, which adds up `e` for each `i` from 1 to `n`.

use std::{error::Error, fmt};

use plkit::check::{Dice, Differential, Generate, Generator};
use plkit::semantics::{BigStep, Conclusion, Step};
use plkit::syntax::grammar::{Grammar, Parser, Rule, before, bracketed, integer, name, token};
use plkit::syntax::{Level, Lexicon, Node, Operator, Part, Print, Printer, Tree};
use plkit::{Diagnostic, Env, Int, Language, Limits, Name, Run, Variant};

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
            Form::Val(name, init, body) => out.definition("val", name, [init, body]),
            Form::Sum(name, last, body) => {
                out.text(format!("sum {name} to "))?.before(last, " of ")?.node(body, Level::Open)
            }
        }
    }
}

// 3. Give the grammar. Syntax errors, their wording and recovery come with it.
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
            grammar.infix(ADD, |left, right| Form::Op(ADD, left, right));
            grammar.infix(SUB, |left, right| Form::Op(SUB, left, right));
        })
    }

    fn eval(&self, program: &Expr, run: &mut Run) -> Result<Int, Diagnostic> {
        Tally.eval_program(program, &Env::new(), run)
    }
}

// 4. Write one arm for each rule. `eval` brings limits, tail calls and derivations.
impl BigStep for Tally {
    type Form = Form;
    type Value = Int;

    fn rule(&mut self, expr: &Expr, env: &Env<Int>, run: &mut Run) -> Conclusion<Self> {
        let mut eval = |expr, env: &_| BigStep::eval(self, expr, env, run);
        Ok(Step::Value(match expr.form() {
            Form::Num(number) => number.clone(),
            Form::Id(name) => run.lookup(name, env, expr.span())?,
            Form::Op(ADD, left, right) => eval(left, env)? + eval(right, env)?,
            Form::Op(_, left, right) => (eval(left, env)? - eval(right, env)?).max(0.into()),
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

// 5. To be tested, make up programs. These keep to what FIBER can read too.
impl Generate for Tally {
    fn generate(dice: &mut Dice, size: usize) -> Expr {
        if size <= 1 {
            return Form::Num((dice.below(100) as i64).into()).into();
        }
        let [left, right] = dice.split(size).map(|size| Self::generate(dice, size));
        Form::Op(dice.pick(&[ADD, SUB]), left, right).into()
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
