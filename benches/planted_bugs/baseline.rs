//! The baseline: for each language, the `prop_recursive` strategy that its grammar suggests.
//!
//! Each strategy picks forms evenly and names from a small set. It knows nothing of scopes or types.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

/// A strategy for a piece of a program's text.
type Text = BoxedStrategy<String>;

const NAMES: &[&str] = &["x", "y", "z"];
const DEPTH: u32 = 6;
const SIZE: u32 = 64;
const BRANCHES: u32 = 2;

/// Programs of FVAE.
pub(crate) fn fvae() -> Text {
    recursive(prop_oneof![number(), one_of(NAMES)].boxed(), fvae_forms)
}

/// Programs of BFAE.
pub(crate) fn bfae() -> Text {
    recursive(prop_oneof![number(), one_of(NAMES)].boxed(), |expr| {
        let mut forms = fvae_forms(expr);
        forms.extend([
            form("Box(#)", &[expr]),
            form("#.get", &[expr]),
            form("#.set(#)", &[expr, expr]),
            form("#; #", &[expr, expr]),
        ]);
        forms
    })
}

/// Programs of FIBER.
pub(crate) fn fiber() -> Text {
    recursive(fiber_leaf(), fiber_forms)
}

/// Programs of X-FIBER.
pub(crate) fn xfiber() -> Text {
    recursive(fiber_leaf(), |expr| {
        let mut forms = fiber_forms(expr);
        forms.extend([
            form("vcc #; #", &[&one_of(NAMES), expr]),
            form("return #", &[expr]),
            form("throw #", &[expr]),
            form("try # catch #", &[expr, expr]),
        ]);
        forms
    })
}

/// Programs of LazyRec.
pub(crate) fn lazyrec() -> Text {
    let operation = one_of(&["plus", "minus", "mult", "div", "cond"]);
    recursive(prop_oneof![number(), one_of(NAMES), operation].boxed(), |expr| {
        let name = &one_of(NAMES);
        let field =
            (name.clone(), expr.clone()).prop_map(|(name, value)| format!("{name} = {value}"));
        vec![
            form("# -> #", &[name, expr]),
            form("# #", &[expr, &list(expr, 1, " ")]),
            form("{#}", &[&list(&field.boxed(), 0, ", ")]),
        ]
    })
}

fn fvae_forms(expr: &Text) -> Vec<Text> {
    let name = &one_of(NAMES);
    vec![
        form("# + #", &[expr, expr]),
        form("# * #", &[expr, expr]),
        form("val # = #; #", &[name, expr, expr]),
        form("# => #", &[name, expr]),
        form("#(#)", &[expr, expr]),
    ]
}

fn fiber_leaf() -> Text {
    prop_oneof![number(), one_of(NAMES), one_of(&["true", "false", "Nil"])].boxed()
}

fn fiber_forms(expr: &Text) -> Vec<Text> {
    let name = &one_of(NAMES);
    let operator =
        &one_of(&["+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "&&", "||", "::"]);
    let member = &one_of(&["_1", "_2", "isEmpty", "nonEmpty", "head", "tail"]);
    let type_name = &one_of(&["Int", "Boolean", "Tuple", "List", "Function"]);
    let params = &distinct_names(0);
    vec![
        form("# #", &[&one_of(&["-", "!"]), expr]),
        form("# # #", &[expr, operator, expr]),
        form("if (#) # else #", &[expr, expr, expr]),
        form("(#)", &[&list(expr, 2, ", ")]),
        form("#.#", &[expr, member]),
        form("#.isInstanceOf[#]", &[expr, type_name]),
        form("val # = #; #", &[name, expr, expr]),
        form("val (#) = #; #", &[&distinct_names(2), expr, expr]),
        form("(#) => #", &[params, expr]),
        form("def #(#) = #; #", &[name, params, expr, expr]),
        form("def x(#) = #; def y(#) = #; #", &[params, expr, params, expr, expr]),
        form("#(#)", &[expr, &list(expr, 0, ", ")]),
    ]
}

fn recursive(leaf: Text, forms: fn(&Text) -> Vec<Text>) -> Text {
    let branch = move |expr: Text| proptest::strategy::Union::new(forms(&expr));
    leaf.prop_recursive(DEPTH, SIZE, BRANCHES, branch).boxed()
}

/// `template` in brackets, with the next of `parts` in the place of each `#`.
fn form(template: &'static str, parts: &[&Text]) -> Text {
    let parts = Vec::from_iter(parts.iter().copied().cloned());
    let fill = move |texts: Vec<String>| {
        let mut filled = format!("({template})");
        for text in texts {
            filled = filled.replacen('#', &text, 1);
        }
        filled
    };
    parts.prop_map(fill).boxed()
}

/// From `least` to three items.
fn list(item: &Text, least: usize, separator: &'static str) -> Text {
    vec(item.clone(), least..=3).prop_map(move |items| items.join(separator)).boxed()
}

fn distinct_names(least: usize) -> Text {
    subsequence(NAMES, least..=NAMES.len()).prop_map(|names| names.join(", ")).boxed()
}

fn number() -> Text {
    let integer = prop_oneof![9 => -3..10_i64, 1 => any::<i64>()];
    integer.prop_map(|integer| format!("({integer})")).boxed()
}

fn one_of(words: &'static [&'static str]) -> Text {
    select(words).prop_map(str::to_owned).boxed()
}
