//! BFAE into FIBER, by store passing.
//!
//! FIBER cannot change anything, so the store becomes a value. Each function takes the store as a
//! second argument, and gives a pair of its result and the new store. `val b = Box(1); b.set(2); b.get`
//! becomes:
//!
//! ```text
//! val (b, store) = newBox(1, store);
//! val (_, store) = setBox(b, 2, store);
//! getBox(b, store)
//! ```
//!
//! Each new store hides the one before it. A store is a pair of the number of boxes and a function
//! from addresses to contents. A box is a list that holds its address, so that `Box(1) + 1` and `1.get`
//! still fail.

use std::collections::BTreeSet;

use plkit_bfae::{Effect, Expr, Form};
use plkit_fiber::{self as fiber, BinaryOp, Fiber};
use plkit_values::{Name, recurse};

use crate::support::fiber_trees::{function, is_atom, number, val, variable};
use crate::support::helper;
use crate::support::names::{NewNames, avoid_keywords};
use crate::support::serious::Serious;

/// Encodes a BFAE program in FIBER, by store passing.
///
/// **Guarantee:** an integer stays the same, a function stays a function, a box becomes a list, and an
/// error stays an error. There is one exception. BFAE fails on `7(e)` and `7.set(e)` at once, but the
/// translation first evaluates `e`, which may never end.
///
/// Reading a box takes one step for each write to the store since that box was last written.
///
/// ```
/// let program = plkit_bfae::parse("val b = Box(1); b.set(b.get + 1); b.get")?;
/// let translated = plkit_translate::bfae_to_fiber(&program);
/// assert_eq!(plkit_fiber::interp(&translated)?.to_string(), "2");
/// # Ok::<(), plkit_fiber::Diagnostic>(())
/// ```
pub fn bfae_to_fiber(program: &Expr) -> fiber::Expr {
    let program = avoid_keywords::<Fiber, _>(program);
    let names = NewNames::beside(&program);
    let translation = StorePassing {
        store: names.prefer("store"),
        new_box: names.prefer("newBox"),
        get_box: names.prefer("getBox"),
        set_box: names.prefer("setBox"),
        unused: names.prefer("_"),
        names,
        serious: Serious::find(&program, is_serious),
        free_names: program.free_names(),
    };
    let mut bindings = Vec::new();
    let result = match translation.definitions(&program, &mut bindings) {
        Gives::Value(value) => value,
        Gives::Pair(pair) => fiber::Form::Proj(pair, 1.into()).into(),
    };
    translation.with_helpers(translation.wrap(bindings, result))
}

/// Whether `expr` needs definitions of its own, most often because it may change the store.
fn is_serious(expr: &Expr, found: &Serious) -> bool {
    match expr.form() {
        Form::Fun(..) => false,
        Form::App(..) => true,
        Form::Extension(Effect::NewBox(_) | Effect::SetBox(..) | Effect::Seq(..)) => true,
        _ => found.contains_child_of(expr),
    }
}

struct StorePassing {
    store: Name,
    new_box: Name,
    get_box: Name,
    set_box: Name,
    unused: Name,
    names: NewNames,
    serious: Serious,
    free_names: BTreeSet<Name>,
}

/// A translated expression, and what it gives.
enum Gives {
    /// Its value. The store stays as it is.
    Value(fiber::Expr),
    /// A pair of its value and the new store.
    Pair(fiber::Expr),
}

/// The bindings that must come before an expression: `val x = value` or `val (x, store) = pair`.
type Bindings = Vec<(Name, Gives)>;

impl StorePassing {
    /// ⟦expr⟧. What must happen before it is added to `bindings`.
    fn translate(&self, expr: &Expr, bindings: &mut Bindings) -> Gives {
        let here = |form| fiber::Expr::new(form, expr.span());
        let call = |callee: fiber::Expr, arguments: &[fiber::Expr]| {
            here(fiber::Form::App(callee, [arguments, &[variable(&self.store)]].concat()))
        };
        recurse(|| match expr.form() {
            Form::Num(value) => Gives::Value(here(number(value))),
            Form::Id(name) => Gives::Value(here(fiber::Form::Id(name.clone()))),
            Form::Add(left, right) => {
                let [left, right] = self.operands(left, right, bindings);
                Gives::Value(here(fiber::Form::Binary(BinaryOp::Add, left, right)))
            }
            Form::Mul(left, right) => {
                let [left, right] = self.operands(left, right, bindings);
                Gives::Value(here(fiber::Form::Binary(BinaryOp::Mul, left, right)))
            }

            // The definitions get a block of their own, so that their scope ends where it should.
            Form::Val(..) if self.serious.contains(expr) => Gives::Pair(self.block(expr)),
            Form::Val(name, init, body) => {
                let [init, body] = self.operands(init, body, bindings);
                Gives::Value(here(fiber::Form::Val(name.clone(), init, body)))
            }

            // ⟦x => e⟧ = (x, store) => ⟦e⟧
            Form::Fun(param, body) => {
                Gives::Value(here(function([param, &self.store], self.block(body))))
            }

            // ⟦e₀(e₁)⟧ = ⟦e₀⟧(⟦e₁⟧, store)
            Form::App(callee, argument) => {
                let [callee, argument] = self.operands(callee, argument, bindings);
                Gives::Pair(call(callee, &[argument]))
            }

            // ⟦Box(e)⟧ = newBox(⟦e⟧, store)
            Form::Extension(Effect::NewBox(content)) => {
                Gives::Pair(call(variable(&self.new_box), &[self.value(content, bindings)]))
            }

            // ⟦e.get⟧ = getBox(⟦e⟧, store)
            Form::Extension(Effect::GetBox(target)) => {
                Gives::Value(call(variable(&self.get_box), &[self.value(target, bindings)]))
            }

            // ⟦e₁.set(e₂)⟧ = setBox(⟦e₁⟧, ⟦e₂⟧, store)
            Form::Extension(Effect::SetBox(target, content)) => Gives::Pair(call(
                variable(&self.set_box),
                &self.operands(target, content, bindings),
            )),

            // ⟦e₁; e₂⟧ = val (_, store) = ⟦e₁⟧; ⟦e₂⟧
            Form::Extension(Effect::Seq(first, second)) => {
                self.bind(&self.unused, first, bindings);
                self.translate(second, bindings)
            }
        })
    }

    /// An expression for the value of `expr` alone.
    fn value(&self, expr: &Expr, bindings: &mut Bindings) -> fiber::Expr {
        match self.translate(expr, bindings) {
            Gives::Value(value) => value,
            pair => self.bind_temporary(pair, bindings),
        }
    }

    /// The values of two operands. The left one is computed before any binding for the right one.
    fn operands(&self, left: &Expr, right: &Expr, bindings: &mut Bindings) -> [fiber::Expr; 2] {
        let mut left = self.value(left, bindings);
        if self.serious.contains(right) && !is_atom(&left, &self.free_names) {
            left = self.bind_temporary(Gives::Value(left), bindings);
        }
        [left, self.value(right, bindings)]
    }

    /// Binds `translated` to a new variable, and gives that variable.
    fn bind_temporary(&self, translated: Gives, bindings: &mut Bindings) -> fiber::Expr {
        let name = self.names.numbered("v");
        let value = variable(&name);
        bindings.push((name, translated));
        value
    }

    /// Binds the program's own `name` to ⟦init⟧.
    fn bind(&self, name: &Name, init: &Expr, bindings: &mut Bindings) {
        let translated = self.translate(init, bindings);
        bindings.push((name.clone(), translated));
    }

    /// ⟦val x = e₁; e₂⟧ = val (x, store) = ⟦e₁⟧; ⟦e₂⟧, for all the definitions at the start of `expr`.
    fn definitions(&self, mut expr: &Expr, bindings: &mut Bindings) -> Gives {
        loop {
            let (name, init, rest) = match expr.form() {
                Form::Val(name, init, body) => (name, init, body),
                Form::Extension(Effect::Seq(first, second)) => (&self.unused, first, second),
                _ => return self.translate(expr, bindings),
            };
            self.bind(name, init, bindings);
            expr = rest;
        }
    }

    /// One expression with all the bindings for `expr`, which gives its value and the store.
    fn block(&self, expr: &Expr) -> fiber::Expr {
        let mut bindings = Vec::new();
        let pair = match self.definitions(expr, &mut bindings) {
            Gives::Value(value) => fiber::Form::Tuple(vec![value, variable(&self.store)]).into(),
            Gives::Pair(pair) => pair,
        };
        self.wrap(bindings, pair)
    }

    /// `result`, with a `val` in front of it for each of the `bindings`.
    fn wrap(&self, bindings: Bindings, result: fiber::Expr) -> fiber::Expr {
        bindings.into_iter().rev().fold(result, |rest, (name, translated)| match translated {
            Gives::Value(value) => val(&name, value, rest),
            Gives::Pair(pair) => {
                fiber::Form::ValTuple([name, self.store.clone()].into(), pair, rest).into()
            }
        })
    }

    /// `program` after the empty store and the operations on boxes, as far as it uses them.
    fn with_helpers(&self, mut program: fiber::Expr) -> fiber::Expr {
        let set_box = &self.set_box;
        let get_box = "(box, store) => store._2(box.head)";
        let set_box_code = "(box, value, store) => val address = box.head; \
            (value, (store._1, other => if (other == address) value else store._2(other)))";
        let new_box = format!(
            "(value, store) => val box = store._1 :: Nil; \
             (box, {set_box}(box, value, (store._1 + 1, store._2))._2)"
        );
        // Each is put in front of the one before, and so may be needed by it: `newBox` needs `setBox`.
        for (name, text) in [
            (&self.store, "(0, address => 0)"),
            (&self.new_box, &new_box),
            (set_box, set_box_code),
            (&self.get_box, get_box),
        ] {
            if program.free_names().contains(name) {
                program = val(name, helper::<Fiber>(text), program);
            }
        }
        program
    }
}
