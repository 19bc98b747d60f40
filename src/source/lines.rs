//! The lines of a text, for showing them.

use std::ops::Range;

/// Where each line of a text starts. Lines end in LF, CRLF or CR, and count from 1.
#[derive(Clone, Debug)]
pub(crate) struct Lines<'a> {
    text: &'a str,
    starts: Vec<u32>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        Self { text, starts: std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect() }
    }

    /// The text of a line without its end, or `None` for a line that does not exist.
    pub fn get(&self, line: u32) -> Option<&'a str> {
        if !(1..=self.starts.len()).contains(&(line as usize)) {
            return None;
        }
        Some(self.text[self.range(line)].trim_end_matches(['\n', '\r']))
    }

    /// The line that holds an offset.
    pub fn line_at(&self, offset: u32) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32
    }

    /// The offsets of a line, its end included.
    pub fn range(&self, line: u32) -> Range<usize> {
        let end = self.starts.get(line as usize).map_or(self.text.len(), |&next| next as usize);
        self.starts[line as usize - 1] as usize..end
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once() {
        let lines = Lines::new("a\nb\r\nc\rd");
        let texts: Vec<_> = (0..=5).map(|line| lines.get(line)).collect();
        assert_eq!(texts, [None, Some("a"), Some("b"), Some("c"), Some("d"), None]);
    }
}
