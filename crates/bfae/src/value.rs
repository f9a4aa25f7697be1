use plkit_values::{Address, Int, Shared};

use crate::CoreForm;
use crate::extension::BoxValues;

/// What a BFAE expression evaluates to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// An integer.
    Int(Int),
    /// A box, which prints as `<box>`. Its content is in the store.
    Box(Address),
    /// A function, which prints as `<function>`.
    Closure(Shared<Closure>),
}

/// `⟨λx.e, σ⟩`
pub type Closure = plkit_fvae::Closure<CoreForm, Value>;

plkit_fvae::impl_value!(Value<CoreForm>: Box);

impl BoxValues for Value {
    fn from_box(address: Address) -> Self {
        Self::Box(address)
    }

    fn as_box(&self) -> Option<Address> {
        if let Self::Box(address) = self { Some(*address) } else { None }
    }
}

/// An integer as a number, and anything else as it prints.
#[cfg(feature = "serde")]
impl serde::Serialize for Value {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Int(number) => number.serialize(serializer),
            _ => serializer.collect_str(self),
        }
    }
}
