/// One of the [`Limits`](crate::Limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::source`](crate::Limits::source)
    Source,
    /// [`Limits::nesting`](crate::Limits::nesting)
    Nesting,
    /// [`Limits::depth`](crate::Limits::depth)
    Depth,
    /// [`Limits::integer_bits`](crate::Limits::integer_bits)
    IntegerBits,
    /// [`Limits::memory`](crate::Limits::memory)
    Memory,
    /// [`Limits::stack`](crate::Limits::stack)
    Stack,
    /// [`Limits::output`](crate::Limits::output)
    Output,
    /// [`Limits::steps`](crate::Limits::steps)
    Steps,
    /// [`Limits::timeout`](crate::Limits::timeout)
    Timeout,
    /// [`Limits::cancel`](crate::Limits::cancel)
    Cancel,
    /// Any limit at all: the run is known never to end.
    Endless,
}
