//! A box from another store is an error, and never another box.

use plkit::bfae::{self, Address, Bfae, Value};
use plkit::{ErrorKind, InPlaceStore, Language, Limits, PersistentStore, Run, Store};

use crate::strategies::History;

const READER: &str = "val c = Box(41); u => c.get";

fn eval<M: Store<Value>>(language: &Bfae<plkit::Static, M>, source: &str) -> (Value, M) {
    language.eval_with_store(&bfae::parse(source).unwrap(), &mut Run::default()).unwrap()
}

#[track_caller]
fn assert_foreign<M: Store<Value>>(language: Bfae<plkit::Static, M>, source: &str) {
    let error = language.run(source, &Limits::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotABox, "{source}");
    assert!(error.to_string().contains("a box of this store"), "{error}");
}

fn in_an_empty_store<M: Store<Value> + Default>() {
    let fresh = || Bfae::new().with_store(M::default());
    let with = |source| fresh().with_binding("f", eval(&fresh(), source).0);
    assert_foreign(with(READER), "val mine = Box(7); f(0)");
    assert_foreign(with("val c = Box(41); u => c.set(u)"), "val mine = Box(7); f(0); mine.get");
    assert_foreign(with("Box(41)"), "val mine = Box(7); f.get");
    assert_foreign(with("Box(41)"), "val held = Box(f); held.get.set(1)");
    let long = format!("val c = Box(41); {} u => c.get", "val n = 0; ".repeat(100));
    assert_foreign(with(&long), "val mine = Box(7); f(0)");

    // What never touches the box still works, and so does the box in its own store.
    assert_eq!(eval(&with("val c = Box(41); u => u + 1"), "Box(7); f(1)").0, 2.into());
    for source in [READER, &long, "val c = Box(Box(41)); u => c.get.get"] {
        let (reader, store) = eval(&fresh(), source);
        let home = fresh().with_store(store).with_binding("f", reader);
        assert_eq!(eval(&home, "val mine = Box(7); f(0)").0, 41.into());
    }
}

fn in_a_store_with_other_boxes<M: Store<Value> + Default>() {
    let fresh = || Bfae::new().with_store(M::default());
    let (reader, other) = (eval(&fresh(), READER).0, eval(&fresh(), "Box(7)").1);
    assert_foreign(fresh().with_store(other).with_binding("f", reader), "f(0)");
}

#[test]
fn a_box_that_the_store_lacks_does_not_become_the_next_one() {
    in_an_empty_store::<PersistentStore<Value>>();
    in_an_empty_store::<InPlaceStore<Value>>();
    in_an_empty_store::<History>();
}

#[test]
fn a_closure_does_not_take_the_box_that_another_store_has_at_its_address() {
    in_a_store_with_other_boxes::<PersistentStore<Value>>();
    in_a_store_with_other_boxes::<InPlaceStore<Value>>();
}

#[test]
fn a_box_that_was_put_into_the_store_by_hand_is_checked_too() {
    let mut store = PersistentStore::default();
    let holder = Value::Box(store.allocate(Value::Box(Address(1))));
    let language = Bfae::new().with_store(store).with_binding("holder", holder);
    assert_eq!(eval(&language, "holder.set(Box(7)); holder.get.get").0, 7.into());
    assert_foreign(language, "Box(7); holder.get.get");
}
