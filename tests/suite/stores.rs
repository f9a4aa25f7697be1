//! Stores that free boxes, and what a store is asked and charged for.

use std::{cell::Cell, collections::BTreeMap, rc::Rc};

use plkit::bfae::{self, Address, Bfae, Value};
use plkit::diagnostics::Limit;
use plkit::explain::{Derivation, Options};
use plkit::{ErrorKind, Language, Limits, PersistentStore, Run, Source, Store};

use crate::support::{run_within, with_memory};

/// Frees a box when 0 is written to it, and counts how often it is read.
#[derive(Clone, Default)]
struct Freeing {
    boxes: BTreeMap<Address, Value>,
    made: usize,
    reads: Rc<Cell<usize>>,
}

impl Store<Value> for Freeing {
    fn name(&self) -> &str {
        "freeing"
    }

    fn len(&self) -> usize {
        self.boxes.len()
    }

    fn allocate(&mut self, value: Value) -> Address {
        self.made += 1;
        self.boxes.insert(Address(self.made - 1), value);
        Address(self.made - 1)
    }

    fn get(&self, address: Address) -> Option<Value> {
        self.reads.set(self.reads.get() + 1);
        self.boxes.get(&address).cloned()
    }

    fn set(&mut self, address: Address, value: Value) {
        if value == 0.into() {
            self.boxes.remove(&address);
        } else {
            self.boxes.insert(address, value);
        }
    }

    fn is_freed(&self, address: Address) -> bool {
        !self.boxes.contains_key(&address)
    }
}

#[test]
fn a_derivation_shows_the_boxes_that_are_left() {
    let stores = |language: Bfae<_, Freeing>, source| {
        let derivation =
            Derivation::new(&language.into(), &Source::new("test", source), &Options::default());
        let legend = derivation.unwrap().record.legend.into_iter();
        Vec::from_iter(legend.filter(|(name, _)| name.starts_with('M')).map(|(_, boxes)| boxes))
    };
    let (language, source) =
        (Bfae::new().with_store(Freeing::default()), "Box(1).set(Box(2); 0); Box(3)");
    assert_eq!(
        stores(language.clone(), source),
        ["[a₁ ↦ 1]", "[a₁ ↦ 1, a₂ ↦ 2]", "[a₂ ↦ 2]", "[a₂ ↦ 2, a₃ ↦ 3]"]
    );

    let (_, left) =
        language.eval_with_store(&bfae::parse(source).unwrap(), &mut Run::default()).unwrap();
    assert_eq!(stores(Bfae::new().with_store(left), "0"), ["[a₂ ↦ 2, a₃ ↦ 3]"]);
}

#[test]
fn a_freed_box_is_an_error() {
    for access in ["get", "set(1)"] {
        let language = Bfae::new().with_store(Freeing::default());
        let error =
            language.run(&format!("val b = Box(1); b.set(0); b.{access}"), &Limits::default());
        assert_eq!(error.unwrap_err().kind(), ErrorKind::NotABox);
    }
}

#[test]
fn only_get_reads_the_store() {
    let store = Freeing::default();
    let language = Bfae::new().with_store(store.clone());
    language.run("val b = Box(1); b.set(2); b.set(3); b.get", &Limits::default()).unwrap();
    assert_eq!(store.reads.get(), 1);
}

#[test]
fn a_store_is_charged_for_what_it_takes_up() {
    let boxes = |step| format!("val two = f => x => f(f(x)); two(two)(two)(two)(n => {step})(0)");
    let (kept, freed, limits) =
        (boxes("{ Box(1); n + 1 }"), boxes("{ Box(1).set(0); n + 1 }"), with_memory(4 << 20));
    assert_eq!(run_within("bfae:in-place", &kept, &limits).unwrap(), "65536");
    assert_eq!(
        run_within("bfae:persistent", &kept, &limits).unwrap_err().limit(),
        Some(Limit::Memory)
    );

    let (freeing, limits) = (Bfae::new().with_store(Freeing::default()), with_memory(1 << 20));
    assert_eq!(freeing.run(&freed, &limits).unwrap(), 65536.into());
    assert_eq!(freeing.run(&kept, &limits).unwrap_err().limit(), Some(Limit::Memory));
}

#[test]
fn the_caller_keeps_the_store_after_an_error() {
    let (mut store, program) =
        (PersistentStore::default(), bfae::parse("Box(1).set(2); missing").unwrap());
    assert!(Bfae::new().eval_in(&mut store, &program, &mut Run::default()).is_err());
    assert_eq!(store.get(Address(0)), Some(2.into()));
}
