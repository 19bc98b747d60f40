//! What the scanner finds in one stretch of text.

use crate::source::Span;
use crate::syntax::token::StoredToken;

#[derive(Debug, Default)]
pub(super) struct Batch {
    /// The last token before the batch, the batch's own, an end mark, and then room for more.
    pub slots: Vec<StoredToken>,
    /// How many slots hold tokens.
    pub filled: usize,
    /// The values of the naturals, and the bits of the reals.
    pub numbers: Vec<u64>,
    pub flaws: Vec<Flaw>,
}

impl Batch {
    pub fn copy_from(&mut self, other: &Self) {
        other.slots[..=other.filled].clone_into(&mut self.slots);
        self.filled = other.filled;
        self.numbers.clone_from(&other.numbers);
        self.flaws.clone_from(&other.flaws);
    }
}

/// A lexical error. It becomes a message only once the parser has come past it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Flaw {
    pub kind: FlawKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FlawKind {
    /// A run of characters that start no token.
    Strays,
    String,
    NonAsciiLetter {
        word: Span,
    },
    MalformedNumber,
    IntegerOutOfRange,
    RealOutOfRange,
    UnclosedComment,
}
