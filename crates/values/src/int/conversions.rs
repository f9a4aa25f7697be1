//! Operators on owned integers, and conversions.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_bigint::{BigInt, TryFromBigIntError};

use super::Int;

/// The operator on owned operands, by the one on references.
macro_rules! owned {
    ($operator:ident::$method:ident, $assign:ident::$assign_method:ident) => {
        impl $operator for Int {
            type Output = Int;

            fn $method(self, other: Int) -> Int {
                (&self).$method(&other)
            }
        }

        impl $operator<&Int> for Int {
            type Output = Int;

            fn $method(self, other: &Int) -> Int {
                (&self).$method(other)
            }
        }

        impl $operator<Int> for &Int {
            type Output = Int;

            fn $method(self, other: Int) -> Int {
                self.$method(&other)
            }
        }

        impl $assign for Int {
            fn $assign_method(&mut self, other: Int) {
                self.$assign_method(&other);
            }
        }

        impl $assign<&Int> for Int {
            fn $assign_method(&mut self, other: &Int) {
                *self = (&*self).$method(other);
            }
        }
    };
}

owned!(Add::add, AddAssign::add_assign);
owned!(Sub::sub, SubAssign::sub_assign);
owned!(Mul::mul, MulAssign::mul_assign);

impl Neg for Int {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl Sum for Int {
    fn sum<I: Iterator<Item = Self>>(numbers: I) -> Self {
        numbers.fold(0.into(), Add::add)
    }
}

impl Product for Int {
    fn product<I: Iterator<Item = Self>>(numbers: I) -> Self {
        numbers.fold(1.into(), Mul::mul)
    }
}

impl From<BigInt> for Int {
    fn from(number: BigInt) -> Self {
        Self::from_big(number)
    }
}

impl From<&Int> for BigInt {
    fn from(number: &Int) -> Self {
        number.to_big().into_owned()
    }
}

impl From<Int> for BigInt {
    fn from(number: Int) -> Self {
        Self::from(&number)
    }
}

impl TryFrom<Int> for i64 {
    type Error = TryFromBigIntError<()>;

    fn try_from(number: Int) -> Result<Self, Self::Error> {
        Self::try_from(&*number.to_big())
    }
}

/// A number if it fits 64 bits, and otherwise a string of its digits.
#[cfg(feature = "serde")]
impl serde::Serialize for Int {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_i64() {
            Some(number) => serializer.serialize_i64(number),
            None => serializer.collect_str(self),
        }
    }
}
