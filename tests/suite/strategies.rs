//! A third `Scoping` and a third `Store`, from outside their crate.

use std::collections::BTreeMap;

use plkit::bfae::{self, Address, Bfae};
use plkit::{Env, Language, Limits, Run, Scoping, Store, Variant};
use plkit::{fiber::Fiber, fvae::Fvae, xfiber::XFiber};

/// A body sees nothing but its parameters.
struct Isolated;

impl Scoping for Isolated {
    fn name(&self) -> &str {
        "isolated"
    }

    fn body_env<V: Clone>(&self, _: &Env<V>, _: &Env<V>) -> Env<V> {
        Env::new()
    }
}

/// Keeps every value that each box has held.
#[derive(Clone, Default)]
pub(crate) struct History(BTreeMap<Address, Vec<bfae::Value>>);

impl Store<bfae::Value> for History {
    fn name(&self) -> &str {
        "history"
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn allocate(&mut self, value: bfae::Value) -> Address {
        let address = Address(self.len());
        self.0.insert(address, vec![value]);
        address
    }

    fn get(&self, address: Address) -> Option<bfae::Value> {
        self.0.get(&address)?.last().cloned()
    }

    fn set(&mut self, address: Address, value: bfae::Value) {
        self.0.entry(address).and_modify(|values| values.push(value));
    }
}

#[test]
fn a_third_scoping_works_in_all_four_languages() {
    let variants = [
        Variant::new(Fvae::new().with_scoping(Isolated)),
        Variant::new(Bfae::new().with_scoping(Isolated)),
        Variant::new(Fiber::new().with_scoping(Isolated)),
        Variant::new(XFiber::new().with_scoping(Isolated)),
    ];
    for variant in variants {
        assert!(variant.name().ends_with(":isolated"));
        assert_eq!(variant.run("(x => x + 1)(2)", &Limits::default()).unwrap(), "3");
        let error = variant.run("val n = 1; (x => x + n)(2)", &Limits::default()).unwrap_err();
        assert_eq!(error.to_string(), "free identifier: `n` is not defined");
    }
}

#[test]
fn a_third_store_sees_every_write_and_is_handed_back() {
    let language = Bfae::new().with_store(History::default());
    let program = bfae::parse("val b = Box(1); Box(7); b.set(2); b.set(b.get * 5) + 1").unwrap();
    let (value, store) = language.eval_with_store(&program, &mut Run::default()).unwrap();
    assert_eq!(value, 11.into());
    assert_eq!(store.0[&Address(0)], [1.into(), 2.into(), 10.into()]);
    assert_eq!(store.0[&Address(1)], [7.into()]);
    assert_eq!(language.name(), "bfae:history");
}

#[test]
fn under_dynamic_scoping_a_handler_is_called_from_its_try() {
    let source = "val x = 1; val h = e => x; val x = 2; try (val x = 3; throw 0) catch h";
    assert_eq!(crate::support::run("xfiber:dynamic", source).unwrap(), "2");
}

#[test]
fn initial_bindings_are_in_scope() {
    let language = Fiber::new().with_binding("n", 20).with_binding("big", true);
    let value = language.run("if (big) n * n else n", &Limits::default()).unwrap();
    assert_eq!(value, 400.into());
}

#[test]
fn a_box_of_another_store_is_an_error() {
    let language = Bfae::new().with_binding("b", bfae::Value::Box(Address(3)));
    let error = language.run("b.set(1)", &Limits::default()).unwrap_err();
    assert_eq!(error.kind(), plkit::ErrorKind::NotABox);
}
