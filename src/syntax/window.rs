//! Sixteen bytes of text looked at in one step, so that the length of a token costs no branch.

pub(super) const WIDTH: usize = 16;

/// The bytes from some offset on, with zeros past the end of the text.
#[derive(Clone, Copy)]
pub(super) struct Window(pub [u8; WIDTH]);

impl Window {
    #[inline(always)]
    pub fn at(text: &[u8], offset: usize) -> Self {
        match text.get(offset..offset + WIDTH) {
            Some(bytes) => Self(bytes.try_into().expect("the range has the width of a window")),
            None => Self::padded(text, offset),
        }
    }

    #[cold]
    fn padded(text: &[u8], offset: usize) -> Self {
        let rest = text.get(offset..).unwrap_or_default();
        let mut bytes = [0; WIDTH];
        bytes[..rest.len()].copy_from_slice(rest);
        Self(bytes)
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
            let window = Window::at(&[byte; 3], 1);
            assert_eq!(window.word_length(), 2 * usize::from(byte.is_ascii_alphanumeric() || byte == b'_'));
            assert_eq!(window.blank_length(), 2 * usize::from(b" \t\n\r".contains(&byte)));
        }
    }
}
