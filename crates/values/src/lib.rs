//! What the values of every plkit language are made of, and the strategies that evaluators use.
//!
//! ```
//! use plkit_values::{Dynamic, Env, Int, Scoping, Static};
//!
//! let at_definition = Env::new().bind("n", Int::from(1));
//! let at_call = at_definition.bind("n", Int::from(100));
//!
//! assert_eq!(Static.body_env(&at_definition, &at_call).get("n"), Some(Int::from(1)));
//! assert_eq!(Dynamic.body_env(&at_definition, &at_call).get("n"), Some(Int::from(100)));
//! ```
//!
//! [`Env`] and [`PersistentStore`] use the hash map of the `im` crate. That crate is archived
//! (RUSTSEC-2026-0248) and its `OrdSet` is unsound (RUSTSEC-2023-0126), so plkit uses no ordered
//! collection of it, and names it in no public signature and no other crate. `imbl` is its drop-in
//! successor.

mod compat;
mod env;
mod int;
mod memory;
mod name;
mod scoping;
mod shared;
mod stack;
mod store;

#[doc(hidden)]
#[allow(deprecated)]
pub use compat::{Charge, FixedCharge};
pub use env::{Env, Group};
pub use int::{Int, ParseIntError};
pub use memory::{FixedMemoryReservation, MemoryReservation, live_bytes, recurse, stack_bytes};
pub use name::Name;
pub use num_bigint::BigInt;
pub use scoping::{Dynamic, Scoping, Static};
pub use shared::Shared;
pub use stack::Stack;
pub use store::{Address, InPlaceStore, Memory, PersistentStore, Serial, Store};
