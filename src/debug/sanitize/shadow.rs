//! One flag for each byte of the machine, taking memory only near the flags that are set.

use std::collections::BTreeMap;

use crate::debug::inspect::distance;
use crate::runtime::Location;

const PAGE: u64 = 4096;
/// The flags of a cell are the bits of a byte.
pub(super) const WHOLE_CELL: u8 = u8::MAX;

/// Pages of flags, each under its first cell.
#[derive(Default)]
pub(super) struct Shadow(BTreeMap<Location, Box<[u8; PAGE as usize]>>);

/// The first cell of a place's page, and its index in the page.
fn split(place: Location) -> (Location, usize) {
    match place {
        Location::Frames(cell) => (Location::Frames(cell - cell % PAGE), (cell % PAGE) as usize),
        Location::Heap(cell) => (Location::Heap(cell - cell % PAGE), (cell % PAGE) as usize),
    }
}

/// The part of a page that some cells cover.
fn covered(page: Location, start: Location, cells: u32) -> std::ops::Range<usize> {
    let index = |place| distance(page, place).map_or(0, |index| index.min(PAGE) as usize);
    index(start)..index(start.offset(cells.into()))
}

impl Shadow {
    pub fn get(&self, place: Location) -> u8 {
        let (page, index) = split(place);
        self.0.get(&page).map_or(0, |flags| flags[index])
    }

    /// Whether any byte of these cells has its flag.
    pub fn any(&self, start: Location, cells: u32) -> bool {
        let mut pages = self.0.range(split(start).0..start.offset(cells.into()));
        pages.any(|(&page, flags)| flags[covered(page, start, cells)].iter().any(|&bytes| bytes != 0))
    }

    /// Adds to a cell's flags.
    pub fn set(&mut self, place: Location, bytes: u8) {
        let (page, index) = split(place);
        self.page(page)[index] |= bytes;
    }

    pub fn set_all(&mut self, start: Location, cells: u32) {
        let (first, index) = split(start);
        for page in (0..index as u64 + u64::from(cells)).step_by(PAGE as usize).map(|cell| first.offset(cell))
        {
            self.page(page)[covered(page, start, cells)].fill(WHOLE_CELL);
        }
    }

    fn page(&mut self, page: Location) -> &mut [u8; PAGE as usize] {
        self.0.entry(page).or_insert_with(|| Box::new([0; _]))
    }

    pub fn clear(&mut self, start: Location, cells: u32) {
        for (&page, flags) in self.0.range_mut(split(start).0..start.offset(cells.into())) {
            flags[covered(page, start, cells)].fill(0);
        }
    }

    /// The two runs may overlap.
    pub fn copy(&mut self, from: Location, to: Location, cells: u32) {
        let pages = self.0.range(split(from).0..from.offset(cells.into()));
        let set = pages.flat_map(|(&page, flags)| {
            covered(page, from, cells).filter(|&index| flags[index] != 0).filter_map(move |index| {
                Some((distance(from, page.offset(index as u64))? as u32, flags[index]))
            })
        });
        let set: Vec<(u32, u8)> = set.collect();
        self.clear(to, cells);
        set.into_iter().for_each(|(offset, bytes)| self.set(to.offset(offset.into()), bytes));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_are_copied_and_cleared_across_pages() {
        let mut shadow = Shadow::default();
        [4094, 4095, 4097, 4099].into_iter().for_each(|cell| shadow.set(Location::Frames(cell), 2));
        [8188, 8190, 8193].into_iter().for_each(|cell| shadow.set_all(Location::Heap(cell), 1));
        shadow.copy(Location::Frames(4095), Location::Heap(8189), 4);
        shadow.clear(Location::Frames(4095), 3);
        let set = |place: fn(u64) -> Location| {
            (0..9000).filter(|&cell| shadow.get(place(cell)) != 0).collect::<Vec<_>>()
        };
        assert_eq!(set(Location::Frames), [4094, 4099]);
        assert_eq!(set(Location::Heap), [8188, 8189, 8191, 8193]);
        assert_eq!([8188, 8189].map(|cell| shadow.get(Location::Heap(cell))), [WHOLE_CELL, 2]);
    }
}
