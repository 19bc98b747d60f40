//! A place among the tokens of one batch, which can stay in registers.

use std::marker::PhantomData;

use crate::syntax::token::{StoredToken, Token, TokenKind};

/// It points to a token of a batch, or to the [`TokenKind::EndOfBatch`] after them, which it never passes.
#[derive(Clone, Copy)]
pub(in crate::syntax) struct TokenCursor<'b> {
    at: *const StoredToken,
    kind: TokenKind,
    batch: PhantomData<&'b [StoredToken]>,
}

impl TokenCursor<'_> {
    /// # Safety
    /// `at` must point into a batch that outlives the cursor, not past its end mark.
    #[inline(always)]
    pub(super) unsafe fn new(at: *const StoredToken) -> Self {
        // SAFETY: the caller vouches for the pointer.
        Self { at, kind: unsafe { (*at).outline.kind }, batch: PhantomData }
    }

    #[inline(always)]
    pub fn kind(self) -> TokenKind {
        self.kind
    }

    #[inline(always)]
    pub fn token(self) -> Token {
        // SAFETY: the cursor points into its batch.
        unsafe { &*self.at }.token()
    }

    #[inline(always)]
    pub fn next(self) -> Self {
        if self.kind == TokenKind::EndOfBatch {
            std::hint::cold_path();
            return self;
        }
        // SAFETY: the end mark has not come yet.
        unsafe { Self::new(self.at.add(1)) }
    }

    /// How many tokens lie between an earlier cursor of the same batch and this one.
    #[inline(always)]
    pub fn distance_from(self, earlier: Self) -> usize {
        (self.at.addr() - earlier.at.addr()) / size_of::<StoredToken>()
    }
}
