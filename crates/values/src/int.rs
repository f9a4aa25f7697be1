mod conversions;

use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::{borrow::Cow, cmp::Ordering, error::Error, fmt, rc::Rc, str::FromStr};

use num_bigint::BigInt;

use crate::MemoryReservation;

/// With `{:#}`, a number of more bits than this is abbreviated. That is about 1,000 digits.
const MOST_BITS_IN_FULL: u64 = 3_400;
const ABBREVIATION_START: &str = "<an integer of about ";

/// An unbounded integer. One that fits 64 bits needs no allocation.
///
/// ```
/// use plkit_values::Int;
///
/// assert_eq!((&Int::from(i64::MAX) + &Int::from(1)).to_string(), "9223372036854775808");
/// assert_eq!(Int::from(-7).checked_div(&Int::from(2)), Some(Int::from(-3)));
/// ```
#[derive(Clone)]
pub struct Int(Size);

/// The error of parsing text that is not decimal digits after an optional `-`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseIntError;

#[derive(Clone)]
enum Size {
    Small(i64),
    /// Never a number that fits `Small`.
    Big(Rc<(BigInt, MemoryReservation)>),
}

impl Int {
    /// The quotient, rounded toward zero, or `None` if `divisor` is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_div, |a, b| a / b))
    }

    /// The remainder, with the sign of `self`, or `None` if `divisor` is zero.
    pub fn checked_rem(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_rem, |a, b| a % b))
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    /// The number, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Size::Small(number) => Some(number),
            Size::Big(_) => None,
        }
    }

    /// The number of bits in the magnitude.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Size::Small(number) => (i64::BITS - number.unsigned_abs().leading_zeros()).into(),
            Size::Big(big) => big.0.bits(),
        }
    }

    /// Whether `{:#}` has abbreviated an integer in `text`. `Display` has no other way to say so. This
    /// is for plkit's own crates.
    #[doc(hidden)]
    pub fn is_abbreviated_in(text: &str) -> bool {
        text.contains(ABBREVIATION_START)
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| small(a, b)) {
            Some(number) => number.into(),
            None => Self::from_big(big(&self.to_big(), &other.to_big())),
        }
    }

    fn to_big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Size::Small(number) => Cow::Owned((*number).into()),
            Size::Big(big) => Cow::Borrowed(&big.0),
        }
    }

    fn from_big(big: BigInt) -> Self {
        const OVERHEAD: usize = 96;
        if let Ok(small) = i64::try_from(&big) {
            return small.into();
        }
        let reservation =
            MemoryReservation::new(OVERHEAD + big.iter_u64_digits().len() * size_of::<u64>());
        Self(Size::Big(Rc::new((big, reservation))))
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(number: i64) -> Self {
        Self(Size::Small(number))
    }
}

impl Default for Int {
    fn default() -> Self {
        0.into()
    }
}

impl Add for &Int {
    type Output = Int;

    fn add(self, other: Self) -> Int {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }
}

impl Sub for &Int {
    type Output = Int;

    fn sub(self, other: Self) -> Int {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }
}

impl Mul for &Int {
    type Output = Int;

    fn mul(self, other: Self) -> Int {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }
}

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        &Int::default() - self
    }
}

impl Ord for Int {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Size::Small(a), Size::Small(b)) => a.cmp(b),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Int {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Int {}

impl Hash for Int {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Size::Small(number) => number.hash(state),
            Size::Big(big) => big.0.hash(state),
        }
    }
}

impl FromStr for Int {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseIntError);
        }
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let magnitude = parse_in_halves(digits).ok_or(ParseIntError)?;
        Ok(Self::from_big(if text.starts_with('-') { -magnitude } else { magnitude }))
    }
}

/// num-bigint's own parser takes quadratic time, so it only gets short pieces.
fn parse_in_halves(digits: &str) -> Option<BigInt> {
    if digits.len() <= 2_000 {
        return digits.parse().ok();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let high = parse_in_halves(high)?;
    let shift = u32::try_from(low.len()).ok()?;
    let high = if high.bits() == 0 { high } else { high * BigInt::from(10).pow(shift) };
    Some(high + parse_in_halves(low)?)
}

/// With `{:#}`, a number of more than about 1,000 digits gives its length instead.
impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(number) => number.fmt(f),
            Size::Big(_) if f.alternate() && self.bits() > MOST_BITS_IN_FULL => {
                let digits = (self.bits() as f64 * std::f64::consts::LOG10_2).ceil();
                write!(f, "{ABBREVIATION_START}{digits} digits>")
            }
            Size::Big(big) => big.0.fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl fmt::Display for ParseIntError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer is decimal digits after an optional `-`")
    }
}

impl Error for ParseIntError {}
