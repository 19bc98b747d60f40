//! Lines and columns, worked out from offsets only when someone asks.

use std::fmt;
use std::ops::Range;

/// A place in a source text. Both numbers count from 1, and a column counts characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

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
        let exists = (1..=self.starts.len()).contains(&(line as usize));
        exists.then(|| self.text[self.range(line)].trim_end_matches(['\n', '\r']))
    }

    /// The line that holds an offset.
    pub fn line_at(&self, offset: u32) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32
    }

    /// The offsets of a line, its end included.
    pub(super) fn range(&self, line: u32) -> Range<usize> {
        let end = self.starts.get(line as usize).map_or(self.text.len(), |&next| next as usize);
        self.starts[line as usize - 1] as usize..end
    }

    pub fn locator(&self) -> Locator<'_> {
        Locator {
            lines: self,
            ascii: self.text.is_ascii(),
            line: 1,
            range: self.range(1),
            offset: 0,
            column: 1,
        }
    }
}

/// Finds lines and columns from the last one found, so that many nearby offsets on a long line stay cheap.
#[derive(Clone, Debug)]
pub(crate) struct Locator<'a> {
    lines: &'a Lines<'a>,
    ascii: bool,
    line: u32,
    range: Range<usize>,
    offset: usize,
    column: u32,
}

impl Locator<'_> {
    /// The line and column of an offset. A column counts characters from 1.
    #[inline]
    pub fn locate(&mut self, offset: u32) -> Position {
        let offset = offset as usize;
        if !self.range.contains(&offset) {
            self.move_to_line_at(offset);
        }
        if self.ascii {
            return Position { line: self.line, column: (offset - self.range.start) as u32 + 1 };
        }
        if offset >= self.offset {
            self.column += self.characters(self.offset..offset);
        } else {
            self.column -= self.characters(offset..self.offset);
        }
        self.offset = offset;
        Position { line: self.line, column: self.column }
    }

    fn move_to_line_at(&mut self, offset: usize) {
        let line_after_next = self.lines.starts.get(self.line as usize + 1);
        let on_next =
            offset >= self.range.end && line_after_next.is_some_and(|&start| offset < start as usize);
        self.line = if on_next { self.line + 1 } else { self.lines.line_at(offset as u32) };
        self.range = self.lines.range(self.line);
        (self.offset, self.column) = (self.range.start, 1);
    }

    fn characters(&self, range: Range<usize>) -> u32 {
        self.lines.text[range].chars().count() as u32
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

    #[test]
    fn columns_count_characters_in_any_order() {
        let lines = Lines::new("x\n\tñ€z\ny");
        let mut locator = lines.locator();
        let found = [8, 3, 5, 11, 0, 9].map(|offset| locator.locate(offset).to_string());
        assert_eq!(found, ["2:4", "2:2", "2:3", "3:2", "1:1", "2:5"]);
    }
}
