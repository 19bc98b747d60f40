//! The scanner's first pass over one block with AVX-512, which writes many tokens at a time.

use std::arch::x86_64::*;
use std::mem::offset_of;

use super::block::{BlockBytes, BlockOutput, BlockProgress, BlockReader};
use super::window::{BLOCK, ByteClasses};
use crate::syntax::first_bytes::{ANY_SECOND, FirstBytes};
use crate::syntax::token::StoredToken;

/// A table with an entry for each ASCII byte.
type AsciiTable = [__m512i; 2];

/// One exists only where the processor has all that [`WideReader::is_supported`] asks for.
pub(super) struct WideReader {
    classes: AsciiTable,
    kinds: AsciiTable,
    as_first: AsciiTable,
    as_second: AsciiTable,
}

pub(super) struct WideBlock {
    /// The kind of token that each byte is alone.
    kinds: __m512i,
    word: u64,
    /// The bytes that start neither a word nor a symbol of one byte, if they start a token.
    not_simple: u64,
}

const WORD: u8 = 1;
const BLANK: u8 = 2;

const CLASSES: [u8; 128] = {
    let (mut classes, mut byte) = ([0; 128], 0u8);
    while byte.is_ascii() {
        classes[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => WORD,
            b' ' | b'\t' | b'\n' | b'\r' => BLANK,
            _ => 0,
        };
        byte += 1;
    }
    classes
};

/// Each byte holds its own index.
const INDEXES: __m512i = {
    let (mut bytes, mut index) = ([0; BLOCK], 0);
    while index < BLOCK {
        bytes[index] = index as u8;
        index += 1;
    }
    vector(bytes)
};

const TOKEN_SIZE: usize = size_of::<StoredToken>();
const TOKENS_PER_VECTOR: usize = BLOCK / TOKEN_SIZE;

/// How a vector of tokens is made from a vector of their offsets in the block and one of their kinds.
struct TokenLayout {
    /// The bytes that come from those two vectors.
    listed: u64,
    /// For each such byte of the first tokens, its index in the two vectors taken together.
    sources: __m512i,
    constants: __m512i,
    /// The lanes of 32 bits that hold a token's start.
    start_fields: u16,
}

const TOKEN_LAYOUT: TokenLayout = {
    let (mut listed, mut sources, mut constants, mut start_fields) = (0, [0; BLOCK], [0; BLOCK], 0);
    let mut token = 0;
    while token < TOKENS_PER_VECTOR {
        let start = token * TOKEN_SIZE + offset_of!(StoredToken, start);
        let kind = token * TOKEN_SIZE + offset_of!(StoredToken, outline.kind);
        listed |= 1 << start | 1 << kind;
        (sources[start], sources[kind]) = (token as u8, (BLOCK + token) as u8);
        constants[token * TOKEN_SIZE + offset_of!(StoredToken, outline.length)] = 1;
        start_fields |= 1 << (start / size_of::<u32>());
        token += 1;
    }
    TokenLayout { listed, sources: vector(sources), constants: vector(constants), start_fields }
};

const fn vector(bytes: [u8; BLOCK]) -> __m512i {
    // SAFETY: any 64 bytes are a vector.
    unsafe { std::mem::transmute(bytes) }
}

impl WideReader {
    pub fn is_supported() -> bool {
        is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt")
    }

    #[target_feature(enable = "avx512vbmi2,avx512vbmi,avx512bw,avx512vl,bmi1,bmi2,popcnt")]
    pub fn new(first_bytes: &FirstBytes) -> Self {
        let table = |bytes: &[u8]| [0, 1].map(|half| vector(bytes.as_chunks().0[half]));
        Self {
            classes: table(&CLASSES),
            kinds: table(&first_bytes.ascii_kinds.map(|kind| kind as u8)),
            as_first: table(&first_bytes.as_first),
            as_second: table(&first_bytes.as_second),
        }
    }
}

impl BlockReader for WideReader {
    type Block<'b> = WideBlock;

    #[inline(always)]
    fn read(&self, bytes: &BlockBytes) -> (WideBlock, ByteClasses) {
        // SAFETY: the reader shows that the processor has the instructions, and both loads lie within the array.
        unsafe {
            let (first, second) =
                (_mm512_loadu_si512(bytes.as_ptr().cast()), _mm512_loadu_si512(bytes[1..].as_ptr().cast()));
            let classes = look_up(self.classes, first, 0);
            let word = _mm512_test_epi8_mask(classes, _mm512_set1_epi8(WORD as i8));
            let blank = _mm512_test_epi8_mask(classes, _mm512_set1_epi8(BLANK as i8));
            let not_simple = _mm512_test_epi8_mask(
                look_up(self.as_first, first, ANY_SECOND),
                look_up(self.as_second, second, ANY_SECOND),
            );
            let kinds = _mm512_permutex2var_epi8(self.kinds[0], first, self.kinds[1]);
            (WideBlock { kinds, word, not_simple }, ByteClasses { word, blank })
        }
    }

    #[inline(always)]
    fn simple_tokens(
        &self,
        block: &WideBlock,
        base: usize,
        starts: u64,
        output: BlockOutput,
    ) -> BlockProgress {
        let others = starts & block.not_simple;
        let simple = starts & others.wrapping_sub(1) & !others;
        let (tokens, words) = (simple.count_ones() as usize, (simple & block.word).count_ones() as usize);
        // SAFETY: the reader shows that the processor has the instructions. Each store fills exactly its array, and
        // each byte that lands in a `kind` is from the table of kinds.
        unsafe {
            let TokenLayout { listed, mut sources, constants, start_fields } = TOKEN_LAYOUT;
            let offsets = _mm512_mask_compress_epi8(INDEXES, simple, INDEXES);
            let kinds = _mm512_mask_compress_epi8(block.kinds, simple, block.kinds);
            let added = _mm512_mask_set1_epi32(constants, start_fields, base as i32);
            // Writing more than is needed costs less than a mispredicted end of the loop.
            for (round, vectors) in output
                .tokens
                .as_chunks_mut::<TOKENS_PER_VECTOR>()
                .0
                .as_chunks_mut::<4>()
                .0
                .iter_mut()
                .enumerate()
            {
                for vector in vectors {
                    let fields = _mm512_maskz_permutex2var_epi8(listed, offsets, sources, kinds);
                    _mm512_storeu_si512(vector.as_mut_ptr().cast(), _mm512_add_epi32(fields, added));
                    sources = _mm512_add_epi8(sources, _mm512_set1_epi8(TOKENS_PER_VECTOR as i8));
                }
                if tokens <= (round + 1) * 4 * TOKENS_PER_VECTOR {
                    break;
                }
            }

            // Two words never touch, so a block has at most two vectors of them.
            let slots = _mm512_mask_compress_epi8(INDEXES, _pext_u64(block.word, simple), INDEXES);
            let first_slot = _mm512_set1_epi32(output.first_slot as i32);
            let [lower, upper, ..] = output.words.as_chunks_mut::<16>().0 else {
                unreachable!("a block has 64 bytes")
            };
            _mm512_storeu_si512(
                lower.as_mut_ptr().cast(),
                _mm512_add_epi32(_mm512_cvtepu8_epi32(_mm512_castsi512_si128(slots)), first_slot),
            );
            if words > lower.len() {
                let slots = _mm512_cvtepu8_epi32(_mm512_extracti32x4_epi32::<1>(slots));
                _mm512_storeu_si512(upper.as_mut_ptr().cast(), _mm512_add_epi32(slots, first_slot));
            }
        }
        BlockProgress { tokens, words, starts: starts & !simple }
    }
}

/// Each byte's entry in a table, or `otherwise` for a byte outside ASCII.
#[inline]
#[target_feature(enable = "avx512vbmi,avx512bw")]
fn look_up([lower, upper]: AsciiTable, bytes: __m512i, otherwise: u8) -> __m512i {
    let entries = _mm512_permutex2var_epi8(lower, bytes, upper);
    _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), entries, _mm512_set1_epi8(otherwise as i8))
}
