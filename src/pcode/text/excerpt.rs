//! Pieces of source lines to show beside P-code, cheap even where a line is megabytes long.

use std::cell::Cell;

use crate::pcode::debug::Position;
use crate::source::{Lines, escaped};

pub(crate) struct Excerpts<'a> {
    lines: Lines<'a>,
    /// The position that was last looked for, and its offset in its line. The next one is usually near.
    last: Cell<(Position, usize)>,
}

impl<'a> Excerpts<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lines: Lines::new(text), last: Cell::default() }
    }

    /// A last line end starts no further line.
    pub fn line_count(&self) -> u32 {
        let last = self.lines.line_at(u32::MAX);
        (last - u32::from(self.lines.get(last) == Some(""))).max(1)
    }

    /// Whether the line is shown whole in `width` characters.
    pub fn fits(&self, line: u32, width: usize) -> bool {
        self.lines.get(line).is_some_and(|text| text.chars().nth(width).is_none())
    }

    /// A position's line, ready for a terminal and cut in two at the position. Of a line that does not fit
    /// in `width` characters it gives a little before the position, and as much as fits from there on.
    pub fn split(&self, position: Position, width: usize) -> Option<(String, String)> {
        let text = self.lines.get(position.line)?;
        let (before, after) = text.split_at(self.offset(text, position));
        if self.fits(position.line, width) {
            return Some((printable(before), printable(after)));
        }
        let from = before
            .char_indices()
            .nth_back(width * 3 / 4)
            .map_or(0, |_| before.char_indices().nth_back(width / 4).map_or(0, |(offset, _)| offset));
        let room = width.saturating_sub(before[from..].chars().count());
        let to = after.char_indices().nth(room).map_or(after.len(), |(offset, _)| offset);
        let ellipsis = |cut: bool| if cut { "..." } else { "" };
        Some((
            ellipsis(from > 0).to_owned() + &printable(&before[from..]),
            printable(&after[..to]) + ellipsis(to < after.len()),
        ))
    }

    /// The two halves of [`Self::split`], joined and trimmed.
    pub fn line(&self, position: Position, width: usize) -> Option<String> {
        self.split(position, width).map(|(before, after)| (before + &after).trim().to_owned())
    }

    fn offset(&self, text: &str, position: Position) -> usize {
        let (last, offset) = self.last.get();
        let (column, offset) = if last.line == position.line { (last.column, offset) } else { (1, 0) };
        let distance = position.column.abs_diff(column) as usize;
        let found = if position.column >= column {
            text[offset..].char_indices().nth(distance).map(|(further, _)| offset + further)
        } else {
            text[..offset].char_indices().nth_back(distance - 1).map(|(earlier, _)| earlier)
        };
        found.inspect(|&offset| self.last.set((position, offset))).unwrap_or(text.len())
    }
}

fn printable(text: &str) -> String {
    escaped(&text.replace('\t', "  ")).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_is_cut_around_positions_that_come_in_any_order() {
        let excerpts = Excerpts::new("x\nñ123456789é123456789");
        let split = |column| excerpts.split(Position { line: 2, column }, 8).unwrap();
        assert_eq!(split(12), ("...89é".to_owned(), "12345...".to_owned()));
        assert_eq!(split(2), ("ñ".to_owned(), "1234567...".to_owned()));
        assert_eq!(split(20), ("...678".to_owned(), "9".to_owned()));
        assert_eq!(excerpts.split(Position { line: 3, column: 1 }, 8), None);
    }
}
