//! Sixteen bytes of text looked at in one step, so that the length of a token costs no branch.

pub(super) const WIDTH: usize = 16;

/// The bytes from some offset on. It points into the text, since a copy would delay each byte read from it.
#[derive(Clone, Copy)]
pub(super) struct Window<'a>(pub &'a [u8; WIDTH]);

/// Room for a window that reaches past the end of the text.
pub(super) type Spare = [u8; WIDTH];

impl<'a> Window<'a> {
    /// The window at an offset, with zeros past the end of the text.
    #[inline(always)]
    pub fn at(text: &'a [u8], offset: usize, spare: &'a mut Spare) -> Self {
        let rest = &text[offset..];
        Self(rest.first_chunk().unwrap_or_else(|| Self::padded(rest, spare)))
    }

    #[cold]
    fn padded(rest: &[u8], spare: &'a mut Spare) -> &'a Spare {
        spare.fill(0);
        spare[..rest.len()].copy_from_slice(rest);
        spare
    }

    /// How many bytes at the start are ASCII letters, digits or `_`.
    #[inline(always)]
    pub fn word_length(self) -> usize {
        self.run([(b'a', b'z'), (b'A', b'Z'), (b'0', b'9'), (b'_', b'_')])
    }

    /// How many bytes at the start are spaces, tabs or line ends.
    #[inline(always)]
    pub fn blank_length(self) -> usize {
        self.run([(b' ', b' '), (b'\t', b'\n'), (b'\r', b'\r')])
    }

    /// How many bytes at the start lie in one of some ASCII ranges.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn run<const N: usize>(self, ranges: [(u8, u8); N]) -> usize {
        use std::arch::x86_64::*;
        // SAFETY: every x86-64 processor has SSE2, and the load reads exactly the array.
        unsafe {
            let bytes = _mm_loadu_si128(self.0.as_ptr().cast());
            let mut inside = _mm_setzero_si128();
            for (low, high) in ranges {
                // The addition moves the range to the top of the signed bytes.
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8((127 - high) as i8));
                inside =
                    _mm_or_si128(inside, _mm_cmpgt_epi8(moved, _mm_set1_epi8((126 - (high - low)) as i8)));
            }
            _mm_movemask_epi8(inside).trailing_ones() as usize
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn run<const N: usize>(self, ranges: [(u8, u8); N]) -> usize {
        self.0
            .iter()
            .take_while(|&byte| ranges.iter().any(|(low, high)| (low..=high).contains(&byte)))
            .count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_classed_rightly() {
        for byte in 0..=u8::MAX {
            let (text, mut spare) = ([byte; 3], Spare::default());
            let window = Window::at(&text, 1, &mut spare);
            assert_eq!(window.word_length(), 2 * usize::from(byte.is_ascii_alphanumeric() || byte == b'_'));
            assert_eq!(window.blank_length(), 2 * usize::from(b" \t\n\r".contains(&byte)));
        }
    }
}
