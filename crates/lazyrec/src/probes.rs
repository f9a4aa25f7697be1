//! What can happen in LazyRec, beyond what follows from its forms.

use plkit_check::Plan;

const PROGRAMS: &[(&str, &str)] = &[
    ("a closure outlives its binding", "(x -> y -> x) 1 2"),
    ("a closure keeps its own binding", "(x -> (f -> (x -> f 0) 2) (y -> x)) 1"),
    ("a parameter hides a parameter", "(x -> x -> x) 1 2"),
    ("a parameter ends with its call", "(x -> plus ((x -> x) 2) x) 1"),
    ("an argument has the caller's names", "(x -> (f -> (x -> f x) 2) (y -> y)) 1"),
    ("an argument is not captured", "(y -> (x -> y -> x) y 2) 1"),
    ("an argument is not captured by a field", "{y = 1} (x -> {y = 2, z = x} z) y"),
    ("a function that is applied twice", "(f -> x -> f (f x)) (x -> mult x 3) 2"),
    ("an argument that is not used", "(x -> 1) (div 1 0)"),
    ("an argument that is only passed on", "(x -> (y -> 1) x) (div 1 0)"),
    ("a field of a condition", "cond {x = div 1 0} 1 2"),
    ("a field that is not used", "{x = div 1 0, y = 1} y"),
    ("a branch that is not taken", "plus (cond 0 (div 1 0) 1) (cond 1 2 (div 1 0))"),
    ("an empty record is false", "cond {} 1 2"),
    ("any other record is true", "cond {x = 0} 1 2"),
    ("a function is true", "cond (x -> x) 1 2"),
    ("a negative number is true", "cond (minus 0 1) 1 2"),
    ("a negative difference", "minus 2 7"),
    ("a negative product", "mult (minus 0 2) 7"),
    ("a quotient of two negative numbers", "div (minus 0 7) (minus 0 2)"),
    ("an exact negative quotient", "div (minus 0 6) 2"),
    ("a field sees an earlier one", "{x = 1, y = plus x 1} y"),
    ("a field does not see a later one", "{x = 1} {y = x, x = 2} y"),
    ("a field sees itself", "{f = n -> cond n (plus n (f (minus n 1))) 0} f 3"),
    ("a field hides an outer name in itself", "{f = n -> 9} {f = n -> cond n (f 0) 1} f 1"),
    ("a field hides an outer name", "{x = 1} {x = 2} x"),
    ("a field hides a parameter", "(x -> {x = 2} x) 1"),
    ("a parameter hides a field", "{x = 1} (x -> x) 2"),
    ("a field has the names of its record", "(x -> (r -> (x -> r y) 2) {y = x}) 1"),
    ("a record hides only its fields", "(r -> x -> r (plus x y)) ((x -> {y = 10}) 1) 2"),
    ("a record leaves other names", "(x -> {y = 2} plus x y) 1"),
    ("a record reaches over all arguments", "{x = 1} {f = a -> b -> minus a b, x = 5} f x 2"),
    ("brackets end a record's reach", "(x -> ({x = 1, f = y -> y} f) x) 2"),
    ("a record's names end with it", "(x -> plus ({x = 1} x) x) 10"),
    ("a record as an argument", "(x -> (r -> r x) {x = 2}) 1"),
    ("a record in a record", "{r = {s = {x = 1}}} r s x"),
    ("two records of one function", "{m = x -> {y = x}} minus (m 5 y) (m 3 y)"),
    ("an endless list", "{from = n -> {val = n, nxt = from (plus n 1)}} (from 1) nxt nxt val"),
    ("a ring", "{ring = {val = 1, nxt = ring}} ring nxt nxt val"),
];

pub(crate) fn add_probes(plan: &mut Plan) {
    plan.effect("a parameter", "(a -> e) v", "a")
        .effect("a field", "{a = v} e", "a")
        .effect("a hidden name", "(a -> e) 1", "{a = v} a")
        .effect("an argument that is not used", "e", "(x -> v) (div 1 0)")
        .recursion("{r = n -> cond n (cond e v v) v} cond (r 32) 1 0", "r (minus n 1)")
        .place("cond e1 e2 3", &["7", "2"])
        .place("cond 0 2 e1", &["3"])
        .place("(b -> e1) 0", &["7"])
        .place("(b -> b) e1", &["7"])
        .place("(b -> plus b b) e1", &["7"])
        .place("{b = e1} b", &["7"])
        .place("{b = e1} plus b b", &["7"])
        .place("{b = 1} e1", &["7"])
        .programs(PROGRAMS);
    for operation in ["plus", "minus", "mult", "div"] {
        plan.place(&format!("{operation} e1 e2"), &["7", "2"]);
    }
}
