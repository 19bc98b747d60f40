//! The table from instructions to source positions, as small changes. `docs/pcode.md` gives both encodings.

use crate::pcode::wire::{Reader, Writer};
use crate::pcode::{Address, Instructions, Section};
use crate::source::Position;

/// The position of the instruction at `address`, and of those after it up to the next mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark {
    pub address: Address,
    pub position: Position,
    /// Whether this instruction is the first of a statement or condition.
    pub starts_statement: bool,
}

/// The flags of a mark of version 1, and of a long entry of version 2.
const STARTS_STATEMENT: u8 = 1;
const CHANGES_LINE: u8 = 2;
const FLAG_BITS: u32 = 2;

/// The first bytes of the entries of version 2. From 0 on: a small change of the column, plus `NO_CHANGE`.
const NO_CHANGE: u8 = 100;
/// From here on: a statement that starts on the next line, in column 1 and up.
const NEXT_LINE: u8 = 200;
/// From here on: the upper bits of a change of the column plus `WIDE_NO_CHANGE`. The lower eight follow.
const WIDE_CHANGE: u8 = 240;
const WIDE_NO_CHANGE: i64 = 1024;
/// From here on: the flags of a long entry. Its numbers follow.
const LONG: u8 = 248;
const UNUSED: u8 = 252;

/// The encoded table. It is decoded only when someone asks, and only for verified code.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions {
    bytes: Section,
    /// In version 2 each instruction of this code has an entry. In version 1 the marks hold their addresses.
    code: Option<Section>,
}

impl Positions {
    pub(super) fn read(bytes: Section, format_version: u32, code: &Section) -> Self {
        Self { bytes, code: if format_version >= 2 { Some(code.clone()) } else { None } }
    }

    pub(in crate::pcode) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The version of the object file that has this encoding.
    pub(in crate::pcode) fn format_version(&self) -> u32 {
        if self.code.is_some() { 2 } else { 1 }
    }

    /// The marks, in order of address.
    pub fn marks(&self) -> Marks<'_> {
        let instructions = self.code.as_ref().map(|code| Instructions::new(code, 0..code.len() as Address));
        Marks { input: Reader(&self.bytes), instructions, last: Mark::default() }
    }

    /// The position of each address, in one pass over the table.
    pub fn find(&self, addresses: &[Address]) -> Vec<Option<Position>> {
        let mut order: Vec<usize> = (0..addresses.len()).collect();
        order.sort_by_key(|&index| addresses[index]);
        let mut found = vec![None; addresses.len()];
        let mut marks = self.marks().peekable();
        let mut current = None;
        for index in order {
            while let Some(mark) = marks.next_if(|mark| mark.address <= addresses[index]) {
                current = Some(mark.position);
            }
            found[index] = current;
        }
        found
    }
}

/// Takes exactly one entry for each instruction, in order of address.
#[derive(Debug, Default)]
pub(crate) struct PositionsBuilder(Writer);

impl PositionsBuilder {
    pub fn size(&self) -> usize {
        self.0.0.len()
    }

    /// Adds the entry of an instruction that starts no statement and stays on the line, if it takes one byte.
    #[inline(always)]
    pub fn try_push_column_change(&mut self, change: i64) -> bool {
        let byte = change + i64::from(NO_CHANGE);
        let fits = (0..i64::from(NEXT_LINE)).contains(&byte);
        if fits {
            self.0.0.push(byte as u8);
        }
        fits
    }

    /// Adds any entry. `last` is the position of the instruction before, or the default one.
    #[inline]
    pub fn push(&mut self, last: Position, position: Position, starts_statement: bool) {
        let lines = i64::from(position.line) - i64::from(last.line);
        let columns = i64::from(position.column) - i64::from(last.column);
        let flags = if starts_statement { STARTS_STATEMENT } else { 0 };
        match (lines, starts_statement) {
            (1, true) if (1..=u32::from(WIDE_CHANGE - NEXT_LINE)).contains(&position.column) => {
                self.0.0.push(NEXT_LINE + (position.column - 1) as u8);
            }
            (0, false) if self.try_push_column_change(columns) => {}
            (0, false) if (-WIDE_NO_CHANGE..WIDE_NO_CHANGE).contains(&columns) => {
                let [upper, lower] = ((columns + WIDE_NO_CHANGE) as u16).to_be_bytes();
                self.0.0.extend([WIDE_CHANGE + upper, lower]);
            }
            (0, _) => {
                self.0.0.push(LONG + flags);
                self.0.signed(columns);
            }
            _ => {
                self.0.0.push(LONG + flags + CHANGES_LINE);
                self.0.signed(lines);
                self.0.number(position.column);
            }
        }
    }

    /// Adds the entries of another table, from one of its bytes on.
    pub fn append(&mut self, other: &Self, from: usize) {
        self.0.0.extend_from_slice(&other.0.0[from..]);
    }

    pub fn finish(self, code: Section) -> Positions {
        Positions { bytes: self.0.0.into(), code: Some(code) }
    }
}

/// Decodes marks, and ends early at a malformed one. A clone resumes from the same place.
#[derive(Clone, Debug)]
pub(crate) struct Marks<'a> {
    input: Reader<'a>,
    /// The instructions that the entries of version 2 belong to.
    instructions: Option<Instructions<'a>>,
    last: Mark,
}

fn moved(from: u32, by: i64) -> Option<u32> {
    u32::try_from(i64::from(from).checked_add(by)?).ok()
}

impl Marks<'_> {
    fn mark_of_version_1(&mut self) -> Option<Mark> {
        let head: u64 = self.input.number()?;
        self.long_entry(moved(self.last.address, (head >> FLAG_BITS) as i64)?, head as u8)
    }

    #[inline]
    fn entry_of_version_2(&mut self) -> Option<Mark> {
        let (address, _) = self.instructions.as_mut()?.next()?;
        let Position { line, column } = self.last.position;
        let change = match *self.input.0.split_off_first()? {
            first @ ..NEXT_LINE => i64::from(first) - i64::from(NO_CHANGE),
            first @ NEXT_LINE..WIDE_CHANGE => {
                let position =
                    Position { line: line.checked_add(1)?, column: u32::from(first - NEXT_LINE) + 1 };
                return Some(Mark { address, position, starts_statement: true });
            }
            first @ WIDE_CHANGE..LONG => {
                i64::from(u16::from_be_bytes([first - WIDE_CHANGE, *self.input.0.split_off_first()?]))
                    - WIDE_NO_CHANGE
            }
            first @ LONG..UNUSED => return self.long_entry(address, first - LONG),
            UNUSED.. => return None,
        };
        Some(Mark {
            address,
            position: Position { line, column: moved(column, change)? },
            starts_statement: false,
        })
    }

    fn long_entry(&mut self, address: Address, flags: u8) -> Option<Mark> {
        let Position { line, column } = self.last.position;
        let position = if flags & CHANGES_LINE == 0 {
            Position { line, column: moved(column, self.input.signed()?)? }
        } else {
            Position { line: moved(line, self.input.signed()?)?, column: self.input.number()? }
        };
        Some(Mark { address, position, starts_statement: flags & STARTS_STATEMENT != 0 })
    }
}

impl Iterator for Marks<'_> {
    type Item = Mark;

    #[inline]
    fn next(&mut self) -> Option<Mark> {
        if self.instructions.is_none() {
            self.last = self.mark_of_version_1()?;
            return Some(self.last);
        }
        loop {
            let entry = self.entry_of_version_2()?;
            if entry.starts_statement || entry.position != self.last.position {
                self.last = entry;
                return Some(entry);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pcode::{Encoder, Op};

    fn stops(count: usize) -> Section {
        let mut encoder = Encoder::default();
        for _ in 0..count {
            encoder.emit_with(Op::Stop, 0);
        }
        encoder.finish().into()
    }

    #[test]
    fn each_entry_has_the_bytes_that_the_manual_gives() {
        let entries: [((u32, u32), bool, &[u8]); 13] = [
            ((1, 1), true, &[200]),
            ((1, 100), false, &[199]),
            ((1, 200), false, &[244, 100]),
            ((1, 100), false, &[0]),
            ((1, 1123), false, &[247, 255]),
            ((1, 99), false, &[240, 0]),
            ((1, 1123), false, &[248, 0x80, 0x10]),
            ((1, 1123), true, &[249, 0]),
            ((2, 40), true, &[239]),
            ((3, 41), true, &[251, 2, 41]),
            ((4, 1), false, &[250, 2, 1]),
            ((2, 7), false, &[250, 3, 7]),
            ((2, 7), false, &[100]),
        ];
        let (mut builder, mut marks) = (PositionsBuilder::default(), Vec::<Mark>::new());
        for (address, ((line, column), starts_statement, _)) in (0..).zip(entries) {
            let position = Position { line, column };
            builder.push(marks.last().copied().unwrap_or_default().position, position, starts_statement);
            marks.push(Mark { address, position, starts_statement });
        }
        let positions = builder.finish(stops(entries.len()));
        assert_eq!(positions.bytes(), entries.map(|entry| entry.2).concat());
        // The last entry changes nothing, so it is no mark.
        marks.pop();
        assert_eq!(positions.marks().collect::<Vec<_>>(), marks);
    }

    #[test]
    fn a_table_that_is_malformed_or_longer_than_the_code_ends_early() {
        for bytes in [&[200, 252, 200][..], &[200, 0], &[200, 240], &[200, 250, 0x80]] {
            assert_eq!(Positions::read(bytes.to_vec().into(), 2, &stops(3)).marks().count(), 1);
        }
        assert_eq!(Positions::read(vec![200; 9].into(), 2, &stops(3)).marks().count(), 3);
    }
}
