//! Many bytes of text looked at in one step, so that the start and the length of a token cost no branch.

pub(super) const WIDTH: usize = 16;

/// The bytes of a block are as many as the bits of a word.
pub(super) const BLOCK: usize = u64::BITS as usize;

/// The bytes from some offset on. It points into the text, since a copy would delay each byte read from it.
#[derive(Clone, Copy)]
pub(super) struct Window<'a>(pub &'a [u8; WIDTH]);

/// Room for a window that reaches past the end of the text.
pub(super) type Padding = [u8; WIDTH];

impl<'a> Window<'a> {
    /// The window at an offset, with zeros past the end of the text.
    #[inline(always)]
    pub fn at(text: &'a [u8], offset: usize, padding: &'a mut Padding) -> Self {
        let rest = &text[offset..];
        Self(rest.first_chunk().unwrap_or_else(|| Self::padded(rest, padding)))
    }

    #[cold]
    fn padded(rest: &[u8], padding: &'a mut Padding) -> &'a Padding {
        padding.fill(0);
        padding[..rest.len()].copy_from_slice(rest);
        padding
    }

    /// How many bytes at the start are ASCII letters, digits or `_`.
    #[inline(always)]
    pub fn word_length(self) -> usize {
        self.word_bytes().trailing_ones() as usize
    }

    #[inline(always)]
    fn word_bytes(self) -> u32 {
        self.bytes_within([(b'a', b'z'), (b'A', b'Z'), (b'0', b'9'), (b'_', b'_')])
    }

    #[inline(always)]
    fn blank_bytes(self) -> u32 {
        self.bytes_within([(b' ', b' '), (b'\t', b'\n'), (b'\r', b'\r')])
    }

    /// A bit for each byte, lowest first, that is set if the byte lies in one of some ASCII ranges.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn bytes_within<const N: usize>(self, ranges: [(u8, u8); N]) -> u32 {
        use std::arch::x86_64::*;
        // SAFETY: every x86-64 processor has SSE2, and the load reads exactly the array.
        unsafe {
            let bytes = _mm_loadu_si128(self.0.as_ptr().cast());
            let mut inside = _mm_setzero_si128();
            for (low, high) in ranges {
                let in_range = if low == high {
                    _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
                } else {
                    // The addition moves the range to the top of the signed bytes.
                    let moved = _mm_add_epi8(bytes, _mm_set1_epi8((127 - high) as i8));
                    _mm_cmpgt_epi8(moved, _mm_set1_epi8((126 - (high - low)) as i8))
                };
                inside = _mm_or_si128(inside, in_range);
            }
            _mm_movemask_epi8(inside) as u32
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    #[inline(always)]
    fn bytes_within<const N: usize>(self, ranges: [(u8, u8); N]) -> u32 {
        self.bytes_within_portably(ranges)
    }

    #[cfg(any(test, not(target_arch = "x86_64")))]
    #[inline(always)]
    fn bytes_within_portably<const N: usize>(self, ranges: [(u8, u8); N]) -> u32 {
        const EACH: u64 = u64::from_le_bytes([1; 8]);
        let of_half = |half: [u8; 8]| {
            let bytes = u64::from_le_bytes(half);
            // Adding to the lower seven bits of a byte carries into its top bit, and no further.
            let at_least = |least: u8| (bytes & (EACH * 0x7f)) + EACH * u64::from(0x80 - least);
            let inside =
                ranges.iter().fold(0, |inside, &(low, high)| inside | at_least(low) & !at_least(high + 1));
            // The multiplication gathers a bit of each byte in the top one.
            (((inside & !bytes) >> 7 & EACH).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
        };
        let halves = self.0.as_chunks().0;
        of_half(halves[0]) | of_half(halves[1]) << 8
    }
}

/// For each class, a bit for each byte of a block, lowest first.
pub(super) struct ByteClasses {
    /// ASCII letters, digits and `_`.
    pub word: u64,
    /// Spaces, tabs and line ends.
    pub blank: u64,
}

impl ByteClasses {
    #[inline(always)]
    pub fn of(block: &[u8; BLOCK]) -> Self {
        let mut classes = Self { word: 0, blank: 0 };
        for (index, window) in block.as_chunks().0.iter().map(Window).enumerate() {
            classes.word |= u64::from(window.word_bytes()) << (WIDTH * index);
            classes.blank |= u64::from(window.blank_bytes()) << (WIDTH * index);
        }
        classes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_classed_rightly() {
        for byte in 0..=u8::MAX {
            let (text, mut padding) = ([byte; 3], Padding::default());
            let window = Window::at(&text, 1, &mut padding);
            assert_eq!(window.word_length(), 2 * usize::from(byte.is_ascii_alphanumeric() || byte == b'_'));
            let ranges = [(b'a', b'z'), (b'\t', b'\n'), (b'_', b'_')];
            for at in [0, 7, 8, 15, 16, 63] {
                let mut block = [b'+'; BLOCK];
                block[at] = byte;
                let ByteClasses { word, blank } = ByteClasses::of(&block);
                assert_eq!(word, u64::from(byte.is_ascii_alphanumeric() || byte == b'_') << at);
                assert_eq!(blank, u64::from(b" \t\n\r".contains(&byte)) << at);
                let first = Window(block.first_chunk().unwrap());
                assert_eq!(first.bytes_within_portably(ranges), first.bytes_within(ranges));
            }
        }
    }
}
