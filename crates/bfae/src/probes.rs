//! What can happen in BFAE, beyond what can in FVAE.

use plkit_check::Plan;

const PROGRAMS: &[(&str, &str)] = &[
    ("a write, and then a read", "val m = Box(1); m.set(2); m.get"),
    ("a write, and a read of its box", "val m = Box(1); (m.set(2); m).get"),
    ("two writes in one", "val m = Box(1); (m.set(2); m).set(m.get * 10); m.get"),
    ("the later write counts", "val m = Box(1); m.set(2); m.set(3); m.get"),
    ("two boxes are two", "val m = Box(1); val n = Box(2); m.set(3); m.get * 10 + n.get"),
    ("two boxes of one content", "val m = Box(1); val n = Box(1); m.set(2); n.get"),
    ("a second name for a box", "val m = Box(1); val n = m; n.set(2); m.get"),
    ("a box as an argument", "val m = Box(1); (n => n.set(2))(m); m.get"),
    ("a box in a box", "Box(Box(1)).get.get"),
    ("a write through a box in a box", "val m = Box(1); Box(m).get.set(2); m.get"),
    ("a box in itself", "val m = Box(1); m.set(m); m.get.get"),
    ("a closure sees a later write", "val m = Box(1); val f = y => m.get; m.set(2); f(0)"),
    ("a box outlives its call", "val m = (x => Box(x))(1); val n = Box(2); m.get"),
    ("each call makes its own box", "val f = x => Box(x); val m = f(1); val n = f(2); m.get"),
    ("a counter", "val f = (val m = Box(0); y => m.set(m.get + 1)); f(0); f(0)"),
    ("a read before a write", "val m = Box(1); val x = m.get; m.set(2); x"),
    ("an argument that is not used", "val m = Box(1); (x => 0)(m.set(2)); m.get"),
    ("an argument that is used twice", "val m = Box(1); (x => x + x)(m.set(m.get * 3))"),
    ("a write after a zero factor", "val m = Box(1); 0 * m.set(2); m.get"),
    ("a box after a write", "val m = Box(1); val n = Box(2); m.set(3); val o = Box(4); n.get"),
];

/// Adds BFAE's events and programs to the plan of a language, FVAE's among them.
pub fn add_probes(plan: &mut Plan) {
    // The digits in the box tell which operands ran, how often, and in which order.
    plan.effect("a write", "val m = Box(1); e; m.get", "m.set(m.get * 10 + i); v")
        .effect("a read", "val m = Box(0); m.set(v); e", "m.get")
        .effect("a new box", "val m = Box(0); e; Box(9); m.get.get", "m.set(Box(i)); v")
        .programs(PROGRAMS);
    plkit_fvae::extension::add_probes(plan);
}
