//! Plugs a scoping and a store of your own into BFAE.

use plkit::bfae::{self, Address, Bfae, Value};
use plkit::{Diagnostic, Env, Run, Scoping, Store};

/// Static scoping, except that a name which the closure lacks comes from the caller.
struct Fallback;

impl Scoping for Fallback {
    fn name(&self) -> &str {
        "fallback"
    }

    fn body_env<V: Clone>(&self, closure: &Env<V>, caller: &Env<V>) -> Env<V> {
        closure.iter().fold(caller.clone(), |env, (name, value)| env.bind(name, value))
    }
}

/// A store that remembers every write.
#[derive(Clone, Default)]
struct Journal {
    boxes: usize,
    writes: Vec<(Address, Value)>,
}

impl Store<Value> for Journal {
    fn name(&self) -> &str {
        "journal"
    }

    fn len(&self) -> usize {
        self.boxes
    }

    fn allocate(&mut self, value: Value) -> Address {
        let address = Address(self.boxes);
        self.boxes += 1;
        self.set(address, value);
        address
    }

    fn get(&self, address: Address) -> Option<Value> {
        self.writes.iter().rfind(|(at, _)| *at == address).map(|(_, value)| value.clone())
    }

    fn set(&mut self, address: Address, value: Value) {
        self.writes.push((address, value));
    }
}

fn main() -> Result<(), Diagnostic> {
    let language = Bfae::new().with_scoping(Fallback).with_store(Journal::default());
    let program = bfae::parse("val add = n => b.set(b.get + n); val b = Box(1); add(2); add(3)")?;

    let (value, journal) = language.eval_with_store(&program, &mut Run::default())?;
    for (Address(address), value) in &journal.writes {
        println!("box {address} := {value}");
    }
    assert_eq!((value, journal.writes.len()), (Value::from(6), 3));
    Ok(())
}
