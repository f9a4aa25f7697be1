//! Superseded names, which keep programs that were written for an earlier release working.

#[doc(hidden)]
#[deprecated = "renamed to `MemoryReservation`"]
pub type Charge = crate::MemoryReservation;

#[doc(hidden)]
#[deprecated = "renamed to `FixedMemoryReservation`"]
pub type FixedCharge<const BYTES: usize> = crate::FixedMemoryReservation<BYTES>;
