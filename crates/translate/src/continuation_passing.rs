//! X-FIBER into FIBER, by continuation passing.
//!
//! No function returns any more. It takes two more arguments, and ends by calling one of them: the
//! handler `h` with an exception, or the continuation `k` with its result. So `f(1) + 2` becomes
//! `f(1, h, v1 => k(v1 + 2))`, and a jump is just a call of another continuation.
//!
//! `⟦e⟧ k` is the translation of `e` that gives its value to `k`. The handler is left out of this
//! notation, since only `try` and a function change it.
//!
//! The translation takes *one pass*. While `e` is being translated, `k` is often a Rust closure that
//! builds the rest of the code. Calling that closure at once leaves no *administrative redex*, such as
//! `(v1 => k(v1 + 2))(3)`, in the output.

use std::collections::BTreeSet;

use plkit_fiber::extension::map_form;
use plkit_fiber::{self as fiber, BinaryOp, Form, Lambda};
use plkit_values::{Name, Stack, recurse};
use plkit_xfiber::{self as xfiber, Control, Expr};

use crate::support::fiber_trees::{function, is_atom, val, variable};
use crate::support::names::NewNames;
use crate::support::serious::Serious;

/// Encodes an X-FIBER program in FIBER, by continuation passing.
///
/// **Guarantee:** the translation gives the same value, except that a continuation becomes a function.
/// An error stays an error. An uncaught exception becomes the free identifier `uncaughtException`.
///
/// ```
/// let program = plkit_xfiber::parse("x => if (x < 0) throw x else x * 2")?;
/// let translated = plkit_translate::xfiber_to_fiber(&program);
/// assert_eq!(translated.to_string(), "(x, h, k) => if (x < 0) h(x) else k(x * 2)");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
pub fn xfiber_to_fiber(program: &Expr) -> fiber::Expr {
    let names = NewNames::beside(program);
    let [h, k, ignored_h, ignored_k] = ["h", "k", "_h", "_k"].map(|name| names.prefer(name));
    let serious = Serious::find(program, is_serious);
    let free_names = program.free_names();
    let cps = Cps { h, k, ignored: [ignored_h, ignored_k], names, serious, free_names };

    let translated = cps.translate(program, Next::End, Jumps { handler: &cps.h, exit: None });
    if !translated.free_names().contains(&cps.h) {
        return translated;
    }
    let fail = variable(&cps.names.prefer("uncaughtException"));
    val(&cps.h, function([&cps.names.prefer("exception")], fail), translated)
}

/// Whether evaluating `expr` may call a function or jump.
fn is_serious(expr: &Expr, found: &Serious) -> bool {
    match expr.form() {
        Form::App(..) | Form::Extension(_) => true,
        Form::Fun(_) => false,
        Form::Rec(_, body) => found.contains(body),
        _ => found.contains_child_of(expr),
    }
}

struct Cps {
    /// The two parameters that each function gets.
    h: Name,
    k: Name,
    /// Their names in the function for a `vcc`, which uses neither.
    ignored: [Name; 2],
    names: NewNames,
    serious: Serious,
    free_names: BTreeSet<Name>,
}

/// A continuation: what happens next with a value.
#[derive(Clone, Copy)]
enum Next<'a> {
    /// It is the value of the program.
    End,
    /// It is passed to the function of this name.
    Call(&'a Name),
    /// It is bound to this name, in the code that the closure builds.
    Bind(&'a Name, &'a dyn Fn() -> fiber::Expr),
    /// It becomes a part of the code that the closure builds.
    Use(&'a dyn Fn(fiber::Expr) -> fiber::Expr),
}

/// The continuations of `throw` and of `return`. Outside a function there is no `exit`.
#[derive(Clone, Copy)]
struct Jumps<'a> {
    handler: &'a Name,
    exit: Option<&'a Name>,
}

/// The children of a form, all of which are evaluated before the form does its own work.
struct Operands<'a> {
    exprs: Vec<Expr>,
    /// The index of the last serious one, or else 0.
    last_serious: usize,
    finish: &'a Finish<'a>,
}

/// Builds the code that goes on with the values of some operands.
type Finish<'a> = dyn Fn(Vec<fiber::Expr>) -> fiber::Expr + 'a;

impl Cps {
    /// ⟦expr⟧ next
    fn translate(&self, expr: &Expr, next: Next, jumps: Jumps) -> fiber::Expr {
        let here = |form| fiber::Expr::new(form, expr.span());
        recurse(|| match expr.form() {
            // ⟦e⟧ k = k(e), if e is trivial
            _ if !self.serious.contains(expr) => next.apply(self.trivial(expr)),

            // ⟦e₀(e₁, …)⟧ k = ⟦e₀⟧ (f => ⟦e₁⟧ (v₁ => … f(v₁, …, h, k)))
            Form::App(..) => self.children(expr, jumps, &|mut values| {
                let callee = values.remove(0);
                values.extend([variable(jumps.handler), self.as_function(next)]);
                here(Form::App(callee, values))
            }),

            Form::If(test, yes, no) => self.conditional([test, yes, no], next, jumps),
            Form::Binary(BinaryOp::And, left, right) => {
                self.conditional([left, right, &Form::Bool(false).into()], next, jumps)
            }
            Form::Binary(BinaryOp::Or, left, right) => {
                self.conditional([left, &Form::Bool(true).into(), right], next, jumps)
            }

            // ⟦val x = e₁; e₂⟧ k = ⟦e₁⟧ (x => ⟦e₂⟧ k)
            Form::Val(name, init, body) => self.with_join_point(next, &|next| {
                let rest = || self.translate(body, next, jumps);
                self.translate(init, Next::Bind(name, &rest), jumps)
            }),
            Form::ValTuple(names, init, body) => self.with_join_point(next, &|next| {
                let rest = |tuple| {
                    here(Form::ValTuple(names.clone(), tuple, self.translate(body, next, jumps)))
                };
                self.translate(init, Next::Use(&rest), jumps)
            }),
            Form::Rec(functions, body) => self.with_join_point(next, &|next| {
                here(Form::Rec(self.group(functions), self.translate(body, next, jumps)))
            }),

            Form::Extension(control) => self.control(control, next, jumps),

            // ⟦e₁ + e₂⟧ k = ⟦e₁⟧ (v₁ => ⟦e₂⟧ (v₂ => k(v₁ + v₂))), and so for the other operations
            operation => self.children(expr, jumps, &|values| {
                // There is one value for each child, and `operation` is one of FIBER's forms.
                let mut values = values.into_iter();
                let form = map_form(operation, |_| values.next().unwrap_or_default());
                next.apply(here(form.unwrap_or_default()))
            }),
        })
    }

    fn control(&self, control: &Control, next: Next, jumps: Jumps) -> fiber::Expr {
        match control {
            // ⟦vcc x; e⟧ k = val x = (v, _h, _k) => k(v); ⟦e⟧ k
            Control::Vcc(name, body) => self.with_named(next, &|k| {
                let value = self.names.numbered("v");
                let [ignored_h, ignored_k] = &self.ignored;
                let jump = Next::Call(k).apply(variable(&value));
                let continuation = function([&value, ignored_h, ignored_k], jump);
                val(name, continuation, self.translate(body, Next::Call(k), jumps))
            }),

            // ⟦return e⟧ k = ⟦e⟧ k′, where k′ is the continuation of the function
            Control::Return(result) => match jumps.exit {
                Some(exit) => self.translate(result, Next::Call(exit), jumps),
                // As in X-FIBER, the error is a free identifier.
                None => variable(&"return".into()),
            },

            // ⟦throw e⟧ k = ⟦e⟧ h
            Control::Throw(exception) => {
                self.translate(exception, Next::Call(jumps.handler), jumps)
            }

            // ⟦try e₁ catch e₂⟧ k = val h₁ = v => ⟦e₂(v)⟧ k; ⟦e₁⟧ k, with h₁ as the handler of e₁
            Control::Try(body, catch) => self.with_named(next, &|k| {
                let handler = self.names.numbered("h");
                let code = self.handler(catch, k, jumps);
                let inside = Jumps { handler: &handler, ..jumps };
                val(&handler, code, self.translate(body, Next::Call(k), inside))
            }),
        }
    }

    /// `v => ⟦catch(v)⟧ k`
    fn handler(&self, catch: &Expr, k: &Name, jumps: Jumps) -> Form {
        // A function that is written right here needs no call.
        if let Form::Fun(Lambda { params, body }) = catch.form()
            && let [exception] = &params[..]
        {
            let inside = Jumps { exit: Some(k), ..jumps };
            return function([exception], self.translate(body, Next::Call(k), inside));
        }
        let exception = self.names.numbered("v");
        let arguments = [&exception, jumps.handler, k].map(variable);
        let call = |callee| Form::App(callee, arguments.to_vec()).into();
        function([&exception], self.translate(catch, Next::Use(&call), jumps))
    }

    /// ⟦if (e₁) e₂ else e₃⟧ k = ⟦e₁⟧ (v => if (v) ⟦e₂⟧ k else ⟦e₃⟧ k)
    fn conditional(&self, [test, yes, no]: [&Expr; 3], next: Next, jumps: Jumps) -> fiber::Expr {
        let branch = |test: fiber::Expr| {
            self.with_join_point(next, &|next| {
                let [yes, no] = [yes, no].map(|branch| self.translate(branch, next, jumps));
                Form::If(test.clone(), yes, no).into()
            })
        };
        self.translate(test, Next::Use(&branch), jumps)
    }

    /// An expression with no call and no jump stays as it is, apart from its functions.
    fn trivial(&self, expr: &Expr) -> fiber::Expr {
        let form = recurse(|| match expr.form() {
            Form::Fun(lambda) => Form::Fun(self.lambda(lambda)),
            Form::Rec(functions, body) => Form::Rec(self.group(functions), self.trivial(body)),
            // X-FIBER's own forms are all serious, so this is one of FIBER's.
            form => map_form(form, |child| self.trivial(child)).unwrap_or_default(),
        });
        fiber::Expr::new(form, expr.span())
    }

    /// ⟦(x₁, …) => e⟧ = (x₁, …, h, k) => ⟦e⟧ k
    fn lambda(&self, Lambda { params, body }: &Lambda<xfiber::Form>) -> Lambda<Form> {
        let params = params.iter().chain([&self.h, &self.k]).cloned().collect();
        let jumps = Jumps { handler: &self.h, exit: Some(&self.k) };
        Lambda { params, body: self.translate(body, Next::Call(&self.k), jumps) }
    }

    fn group(&self, functions: &[(Name, Lambda<xfiber::Form>)]) -> Vec<(Name, Lambda<Form>)> {
        functions.iter().map(|(name, lambda)| (name.clone(), self.lambda(lambda))).collect()
    }

    /// Evaluates `operands` from left to right, after the earlier ones that have given `values`. Then it
    /// goes on with what `finish` builds from all the values.
    ///
    /// An operand that may fail must do so before a later one jumps or loops. So `1 / 0 + f(2)`
    /// becomes `val v1 = 1 / 0; f(2, h, v2 => k(v1 + v2))`.
    fn operands(
        &self,
        operands: &Operands,
        values: &Stack<fiber::Expr>,
        jumps: Jumps,
    ) -> fiber::Expr {
        let index = values.len();
        let Some(operand) = operands.exprs.get(index) else {
            let mut in_order = Vec::from_iter(values.iter().cloned());
            in_order.reverse();
            return (operands.finish)(in_order);
        };
        let go_on = |value: fiber::Expr| {
            let mut more = values.clone();
            more.push(value);
            self.operands(operands, &more, jumps)
        };
        let use_value = |value: fiber::Expr| {
            if index >= operands.last_serious || is_atom(&value, &self.free_names) {
                return go_on(value);
            }
            let name = self.names.numbered("v");
            val(&name, value, go_on(variable(&name)))
        };
        self.translate(operand, Next::Use(&use_value), jumps)
    }

    /// Evaluates the children of `expr`, and goes on with what `finish` builds from their values.
    fn children(&self, expr: &Expr, jumps: Jumps, finish: &Finish) -> fiber::Expr {
        let exprs = expr.children();
        let last_serious =
            exprs.iter().rposition(|child| self.serious.contains(child)).unwrap_or(0);
        self.operands(&Operands { exprs, last_serious, finish }, &Stack::default(), jumps)
    }

    /// Gives `build` a continuation that may be used twice, or under one of the program's binders.
    /// Code that a closure builds may not: it would be copied, or its names would be captured. So that
    /// code becomes a function with a name, which is called a *join point*.
    fn with_join_point(&self, next: Next, build: &dyn Fn(Next) -> fiber::Expr) -> fiber::Expr {
        match next {
            Next::End | Next::Call(_) => build(next),
            Next::Bind(..) | Next::Use(_) => self.with_named(next, &|k| build(Next::Call(k))),
        }
    }

    /// Gives `build` a name for the continuation: `val k1 = v => …; build(k1)`.
    fn with_named(&self, next: Next, build: &dyn Fn(&Name) -> fiber::Expr) -> fiber::Expr {
        if let Next::Call(name) = next {
            return build(name);
        }
        let name = self.names.numbered("k");
        val(&name, self.as_function(next), build(&name))
    }

    /// The continuation as an expression of FIBER.
    fn as_function(&self, next: Next) -> fiber::Expr {
        match next {
            Next::Call(name) => variable(name),
            Next::Bind(name, rest) => function([name], recurse(rest)).into(),
            Next::End | Next::Use(_) => {
                let value = self.names.numbered("v");
                function([&value], next.apply(variable(&value))).into()
            }
        }
    }
}

impl Next<'_> {
    /// The code that goes on with `value`.
    fn apply(self, value: fiber::Expr) -> fiber::Expr {
        recurse(|| match self {
            Self::End => value,
            Self::Call(name) => Form::App(variable(name), vec![value]).into(),
            Self::Bind(name, rest) => val(name, value, rest()),
            Self::Use(rest) => rest(value),
        })
    }
}
