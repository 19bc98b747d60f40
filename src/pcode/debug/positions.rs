//! The table from instruction addresses to source positions, as small deltas.

use crate::pcode::wire::{Reader, Writer};
use crate::pcode::{Address, Section};
use crate::source::Position;

/// The position of the instruction at `address`, and of those after it up to the next mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Mark {
    pub address: Address,
    pub position: Position,
    /// Whether this instruction is the first of a statement or condition.
    pub starts_statement: bool,
}

const STARTS_STATEMENT: u64 = 1;
const CHANGES_LINE: u64 = 2;
const FLAG_BITS: u32 = 2;

/// The encoded marks, in order of address. They are decoded only when someone asks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions(pub(in crate::pcode) Section);

impl Positions {
    pub fn marks(&self) -> Marks<'_> {
        Marks { input: Reader(&self.0), last: Mark::default() }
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

#[derive(Debug, Default)]
pub(crate) struct PositionsBuilder {
    out: Writer,
    last: Mark,
}

impl PositionsBuilder {
    /// Adds a mark whose address is not below the last one's.
    #[inline]
    pub fn push(&mut self, mark: Mark) {
        let (from, to) = (self.last.position, mark.position);
        let changes_line = from.line != to.line;
        self.out.number(
            u64::from(mark.address.wrapping_sub(self.last.address)) << FLAG_BITS
                | (u64::from(changes_line) * CHANGES_LINE)
                | (u64::from(mark.starts_statement) * STARTS_STATEMENT),
        );
        if changes_line {
            self.out.signed(i64::from(to.line) - i64::from(from.line));
            self.out.number(to.column);
        } else {
            self.out.signed(i64::from(to.column) - i64::from(from.column));
        }
        self.last = mark;
    }

    pub fn finish(self) -> Positions {
        Positions(self.out.0.into())
    }
}

/// Decodes marks, and ends early at a malformed one. A clone resumes from the same place.
#[derive(Clone, Debug)]
pub(crate) struct Marks<'a> {
    input: Reader<'a>,
    last: Mark,
}

impl Iterator for Marks<'_> {
    type Item = Mark;

    #[inline]
    fn next(&mut self) -> Option<Mark> {
        let moved = |from: u32, by: i64| u32::try_from(i64::from(from).checked_add(by)?).ok();
        let head: u64 = self.input.number()?;
        let Position { line, column } = self.last.position;
        let position = if head & CHANGES_LINE == 0 {
            Position { line, column: moved(column, self.input.signed()?)? }
        } else {
            Position { line: moved(line, self.input.signed()?)?, column: self.input.number()? }
        };
        let address = moved(self.last.address, (head >> FLAG_BITS) as i64)?;
        self.last = Mark { address, position, starts_statement: head & STARTS_STATEMENT != 0 };
        Some(self.last)
    }
}
