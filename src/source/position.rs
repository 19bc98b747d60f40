//! Lines and columns, worked out from offsets only when someone asks.

use std::fmt;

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

/// Offsets that lie on one line and each take one column: ASCII characters, and the one character that ends them.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stretch {
    pub start: u32,
    pub end: u32,
    /// The position of `start`.
    position: Position,
}

impl Stretch {
    /// The position of an offset within the stretch.
    #[inline]
    pub fn locate(self, offset: u32) -> Position {
        Position { line: self.position.line, column: self.position.column + (offset - self.start) }
    }

    /// The same stretch, counted with so many more lines before it.
    pub fn moved_down(self, lines: u32) -> Self {
        Self { position: Position { line: self.position.line + lines, ..self.position }, ..self }
    }
}

/// Finds the positions of offsets that come in any order. It reads the text once, and only as far as it must.
#[derive(Debug)]
pub(crate) struct Locator<'a> {
    text: &'a str,
    /// The offset and position where each stretch starts, up to the first that has not been read.
    starts: Vec<(u32, Position)>,
    /// The index of the stretch that was found last.
    latest: usize,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::starting_at(text, 0)
    }

    /// A locator for the offsets from `start` on, which counts lines from the one that holds `start`.
    pub fn starting_at(text: &'a str, start: u32) -> Self {
        let before = &text[..start as usize];
        let line_start = memchr::memrchr2(b'\n', b'\r', before.as_bytes()).map_or(0, |end| end + 1);
        let column = before[line_start..].chars().count() as u32 + 1;
        Self { text, starts: vec![(start, Position { line: 1, column })], latest: 0 }
    }

    /// Goes on from a stretch that another locator has found. The offsets that it skips must never be asked for.
    pub fn skip_to(&mut self, stretch: Stretch) {
        if stretch.start > self.starts[self.starts.len() - 1].0 {
            self.starts.push((stretch.start, stretch.position));
        }
    }

    pub fn locate(&mut self, offset: u32) -> Position {
        self.stretch_at(offset).locate(offset)
    }

    /// The stretch that holds an offset, which may be the end of the text.
    #[inline(always)]
    pub fn stretch_at(&mut self, offset: u32) -> Stretch {
        while let Some(&unread) = self.starts.last()
            && unread.0 <= offset
        {
            self.latest = self.starts.len() - 1;
            let stretch = self.read_stretch(unread);
            if offset < stretch.end {
                return stretch;
            }
        }
        self.known_stretch_at(offset)
    }

    #[inline(never)]
    fn known_stretch_at(&mut self, offset: u32) -> Stretch {
        if !(self.starts[self.latest].0..self.starts[self.latest + 1].0).contains(&offset) {
            self.latest = self.search(offset);
        }
        let (start, position) = self.starts[self.latest];
        Stretch { start, end: self.starts[self.latest + 1].0, position }
    }

    fn search(&self, offset: u32) -> usize {
        /// An operator is seldom further than so many stretches from its operands.
        const NEAR: usize = 4;
        let near = self.latest.saturating_sub(NEAR);
        let (first, last) = match self.starts.get(self.latest + NEAR).or(self.starts.last()) {
            Some(later) if (self.starts[near].0..later.0).contains(&offset) => (near, self.latest + NEAR),
            _ => (0, self.starts.len()),
        };
        first + self.starts[first..last.min(self.starts.len())].partition_point(|start| start.0 <= offset) - 1
    }

    /// Reads the stretch of the last entry.
    #[inline(always)]
    fn read_stretch(&mut self, (start, position): (u32, Position)) -> Stretch {
        let Position { line, column } = position;
        let rest = &self.text.as_bytes()[start as usize..];
        let plain = plain_length(rest);
        let next_line = Position { line: line + 1, column: 1 };
        let next_column = Position { line, column: column.wrapping_add(plain as u32 + 1) };
        let (length, next) = match rest[plain..] {
            [b'\r', b'\n', ..] => (2, next_line),
            [b'\r' | b'\n', ..] => (1, next_line),
            [first, ..] => (first.leading_ones(), next_column),
            [] => (1, next_column),
        };
        let end = start + plain as u32 + length;
        self.starts.push((end, next));
        Stretch { start, end, position }
    }
}

/// How many bytes at the start are ASCII, and no line end.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> usize {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let is_plain = |byte: &u8| byte.is_ascii() && !matches!(byte, b'\n' | b'\r');
    // The lowest bit that is set marks the first byte that is at most a CR, or outside ASCII.
    let unusual = |word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        (word.wrapping_sub(EACH * u64::from(b'\r' + 1)) | word) & (EACH * 0x80)
    };
    let mut length = 0;
    loop {
        let mut words = bytes[length..].as_chunks().0.iter().map(unusual).enumerate();
        let Some((index, marks)) = words.find(|&(_, marks)| marks != 0) else {
            length = bytes.len() - (bytes.len() - length) % 8;
            return length + bytes[length..].iter().take_while(|byte| is_plain(byte)).count();
        };
        length += 8 * index + marks.trailing_zeros() as usize / 8;
        if !is_plain(&bytes[length]) {
            return length;
        }
        length += 1;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn columns_count_characters_in_any_order() {
        let mut locator = Locator::new("x\n\tñ€z\ny");
        let found = [8, 3, 5, 11, 0, 9].map(|offset| locator.locate(offset).to_string());
        assert_eq!(found, ["2:4", "2:2", "2:3", "3:2", "1:1", "2:5"]);
    }

    #[test]
    fn a_later_start_counts_whole_columns_and_its_own_lines() {
        let mut locator = Locator::starting_at("a\nñ; b\nc", 5);
        assert_eq!([6, 8].map(|offset| locator.locate(offset).to_string()), ["1:4", "2:1"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 64, ..ProptestConfig::default() })]

        #[test]
        fn positions_are_those_of_counting(text in "([a-z \t]{0,20}(\n|\r\n|\r|ñ|€|😀)){0,20}[a-z]{0,9}", order: Vec<usize>) {
            let mut locator = Locator::new(&text);
            for offset in order.into_iter().map(|number| text.floor_char_boundary(number % (text.len() + 1))) {
                if text[..offset].ends_with('\r') && text[offset..].starts_with('\n') {
                    continue;
                }
                let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
                let line = before.split('\n').count() as u32;
                let column = before.rsplit('\n').next().unwrap().chars().count() as u32 + 1;
                prop_assert_eq!(locator.locate(offset as u32), Position { line, column });
            }
        }
    }
}
