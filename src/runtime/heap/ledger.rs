//! What the heap remembers of headers that were merged away. It lies where no pointer reaches.

use std::cell::Cell;
use std::io;
use std::ops::Range;

use super::BLOCK;
use crate::runtime::{CELL, Journal, Region};

/// The bytes of the heap that one word of a bitmap stands for.
const BYTES_PER_WORD: u64 = 64 * CELL;

/// Three tables, which are not touched until the first merge:
/// - a bit for each cell, set if a header was there and none is now;
/// - a bit for each cell, set during a merge if the cell is free;
/// - for each block, a generation above those of all pointers to the former headers in it. Keeping one for the whole
///   heap would let one busy place use up the generations of all others.
pub(super) struct Ledger {
    region: Region,
    bitmap_words: usize,
}

fn bit(offset: u64) -> u64 {
    1 << (offset / CELL % 64)
}

impl Ledger {
    /// For offsets below `span`, which is a multiple of [`BLOCK`].
    pub fn new(span: u64) -> io::Result<Self> {
        let bitmap_words = span / BYTES_PER_WORD;
        let region = Region::new((2 * bitmap_words + span / BLOCK) * CELL)?;
        Ok(Self { region, bitmap_words: bitmap_words as usize })
    }

    fn words(&self) -> &[Cell<u64>] {
        // SAFETY: the region is zeroed and aligned, and is reached only as cells.
        unsafe { std::slice::from_raw_parts(self.region.start(), self.region.size() / size_of::<u64>()) }
    }

    pub fn former_headers(&self) -> *mut u64 {
        self.region.start()
    }

    fn is_former_header(&self, offset: u64) -> bool {
        self.words()[(offset / BYTES_PER_WORD) as usize].get() & bit(offset) != 0
    }

    fn least_generation(&self, offset: u64) -> &Cell<u64> {
        &self.words()[2 * self.bitmap_words + (offset / BLOCK) as usize]
    }

    /// Notes that a deleted object's header is gone. The next object there would have had this generation.
    pub fn remove_header(&self, journal: &Journal, offset: u64, generation: u64) {
        let (word, least) =
            (&self.words()[(offset / BYTES_PER_WORD) as usize], self.least_generation(offset));
        journal.set(word, word.get() | bit(offset));
        if generation > least.get() {
            journal.set(least, generation);
        }
    }

    /// Notes that a free cell becomes a header, and gives the generation for the next object there.
    pub fn add_header(&self, journal: &Journal, offset: u64) -> u64 {
        if self.is_former_header(offset) {
            let word = &self.words()[(offset / BYTES_PER_WORD) as usize];
            journal.set(word, word.get() & !bit(offset));
        }
        self.least_generation(offset).get()
    }

    fn free_cells(&self) -> &[Cell<u64>] {
        &self.words()[self.bitmap_words..2 * self.bitmap_words]
    }

    pub fn is_marked_free(&self, offset: u64) -> bool {
        self.free_cells()[(offset / BYTES_PER_WORD) as usize].get() & bit(offset) != 0
    }

    pub fn mark_free(&self, bytes: Range<u64>) {
        let mut start = bytes.start;
        while start < bytes.end {
            let end = bytes.end.min((start + 1).next_multiple_of(BYTES_PER_WORD));
            let word = &self.free_cells()[(start / BYTES_PER_WORD) as usize];
            word.set(word.get() | ((u64::MAX >> (64 - (end - start) / CELL)) * bit(start)));
            start = end;
        }
    }

    /// Passes each unbroken run of marked cells to `visit`, in order, and clears the marks. All lie within `bytes`.
    pub fn drain_marked(&self, bytes: Range<u64>, mut visit: impl FnMut(Range<u64>)) {
        let indexes = (bytes.start / BYTES_PER_WORD) as usize..bytes.end.div_ceil(BYTES_PER_WORD) as usize;
        let mut run = 0..0;
        for index in indexes.clone() {
            let word = &self.free_cells()[index];
            let mut marks = word.get();
            if marks != 0 {
                word.set(0);
            }
            while marks != 0 {
                let first = marks.trailing_zeros();
                let count = (marks >> first).trailing_ones();
                marks &= u64::MAX.unbounded_shl(first + count);
                let start = index as u64 * BYTES_PER_WORD + u64::from(first) * CELL;
                if start != run.end {
                    if !run.is_empty() {
                        visit(run);
                    }
                    run = start..start;
                }
                run.end += u64::from(count) * CELL;
            }
        }
        if !run.is_empty() {
            visit(run);
        }
        let byte = |index: usize| (self.bitmap_words + index) * size_of::<u64>();
        self.region.release(byte(indexes.start)..byte(indexes.end));
    }
}
