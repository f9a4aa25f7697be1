/// The expressions that a generator may still make. It keeps a program finite, whatever sizes an
/// extension asks for.
#[derive(Clone, Copy, Debug)]
pub struct Fuel(usize);

impl Fuel {
    /// Far more than a program of about `size` nodes should need.
    pub fn for_size(size: usize) -> Self {
        Self(size.saturating_mul(50).saturating_add(2_000))
    }

    /// Takes enough for one expression, and tells whether there was any.
    pub fn burn(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 > 0
    }
}
