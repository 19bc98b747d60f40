//! The scanner's first pass over one block, for any processor.

use super::window::{BLOCK, ByteClasses};
use crate::syntax::first_bytes::FirstBytes;
use crate::syntax::token::{StoredToken, TokenKind};

/// A block of text and the byte after it.
pub(super) type BlockBytes = [u8; BLOCK + 1];

/// Where the first pass writes. Each list has room for a whole block.
pub(super) struct BlockOutput<'o> {
    pub tokens: &'o mut [StoredToken; BLOCK],
    /// The slots of the words among the tokens.
    pub words: &'o mut [u32; BLOCK],
    /// The slot of the first token.
    pub first_slot: usize,
}

pub(super) struct BlockProgress {
    pub tokens: usize,
    pub words: usize,
    /// The starts of the tokens that were not written.
    pub starts: u64,
}

pub(super) trait BlockReader {
    type Block<'b>;

    fn read<'b>(&self, bytes: &'b BlockBytes) -> (Self::Block<'b>, ByteClasses);

    /// Writes the words and one-byte symbols at the lowest of `starts`, up to any other token, each as one byte long.
    /// The block is at the offset `base`.
    fn simple_tokens(
        &self,
        block: &Self::Block<'_>,
        base: usize,
        starts: u64,
        output: BlockOutput,
    ) -> BlockProgress;
}

/// Writes a token at a time.
pub(super) struct PortableReader(pub &'static FirstBytes);

impl BlockReader for PortableReader {
    type Block<'b> = &'b BlockBytes;

    #[inline(always)]
    fn read<'b>(&self, bytes: &'b BlockBytes) -> (&'b BlockBytes, ByteClasses) {
        (bytes, ByteClasses::of(bytes.first_chunk().expect("a block holds its bytes")))
    }

    #[inline(always)]
    fn simple_tokens(
        &self,
        block: &&BlockBytes,
        base: usize,
        mut starts: u64,
        output: BlockOutput,
    ) -> BlockProgress {
        let (mut tokens, mut words) = (0, 0);
        while starts != 0 {
            let at = starts.trailing_zeros() as usize;
            if !self.0.is_simple(block[at], block[at + 1]) {
                break;
            }
            // A block has no more tokens than bytes. The remainders only spare the checks of the indexes.
            let (token, outline) =
                (&mut output.tokens[tokens % BLOCK], &self.0.alone[usize::from(block[at])]);
            output.words[words % BLOCK] = (output.first_slot + tokens) as u32;
            words += usize::from(outline.kind == TokenKind::Name);
            (token.outline, token.start) = (*outline, (base + at) as u32);
            tokens += 1;
            starts &= starts - 1;
        }
        BlockProgress { tokens, words, starts }
    }
}
