//! Records the source position of each instruction as it is emitted.

use crate::pcode::Section;
use crate::pcode::debug::{Positions, PositionsBuilder};
use crate::source::{Locator, Stretch};

#[derive(Debug)]
pub(super) struct PositionRecorder<'a> {
    locator: Locator<'a>,
    table: PositionsBuilder,
    /// The source offset of the last instruction, and the stretch that holds it.
    offset: u32,
    stretch: Stretch,
    /// The length of the stretch, or 0 if the next instruction starts a statement and so must take the slow way.
    quick_length: u32,
    starts_statement: bool,
    first: Option<FirstEntry>,
}

/// The only entry that depends on the code before it, when a table is appended to another.
#[derive(Clone, Copy, Debug)]
struct FirstEntry {
    offset: u32,
    line: u32,
    size: usize,
}

impl<'a> PositionRecorder<'a> {
    pub fn new(locator: Locator<'a>) -> Self {
        let (table, stretch) = Default::default();
        Self { locator, table, offset: 0, stretch, quick_length: 0, starts_statement: false, first: None }
    }

    #[inline(always)]
    pub fn start_statement(&mut self) {
        (self.starts_statement, self.quick_length) = (true, 0);
    }

    /// Within a stretch a column changes as the offset does, so most instructions need no line or column.
    #[inline(always)]
    pub fn record(&mut self, offset: u32) {
        let change = i64::from(offset) - i64::from(self.offset);
        if offset.wrapping_sub(self.stretch.start) < self.quick_length
            && self.table.try_push_column_change(change)
        {
            self.offset = offset;
        } else {
            self.locate_and_record(offset);
        }
    }

    #[cold]
    #[inline(never)]
    fn locate_and_record(&mut self, offset: u32) {
        let last = self.stretch.locate(self.offset);
        if !(self.stretch.start..self.stretch.end).contains(&offset) {
            self.stretch = self.locator.stretch_at(offset);
        }
        let position = self.stretch.locate(offset);
        self.table.push(last, position, std::mem::take(&mut self.starts_statement));
        (self.offset, self.quick_length) = (offset, self.stretch.end - self.stretch.start);
        self.first.get_or_insert(FirstEntry { offset, line: position.line, size: self.table.size() });
    }

    /// Adds what another recorder holds for later statements. No position among those may be asked for again.
    pub fn append(&mut self, later: Self) {
        let Some(first) = later.first else { return };
        self.start_statement();
        self.record(first.offset);
        self.table.append(&later.table, first.size);
        let lines_before = self.stretch.locate(first.offset).line - first.line;
        (self.offset, self.stretch, self.quick_length) =
            (later.offset, later.stretch.moved_down(lines_before), 0);
        self.locator.skip_to(self.stretch);
    }

    pub fn finish(self, code: Section) -> Positions {
        self.table.finish(code)
    }
}
