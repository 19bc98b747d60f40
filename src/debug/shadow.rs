//! One flag for each cell of the machine, taking memory only near the flags that are set.

use std::collections::BTreeMap;

use super::inspect::distance;
use crate::runtime::Location;

const PAGE: u64 = 4096;

/// Pages of flags, each under its first cell.
#[derive(Default)]
pub(super) struct Shadow(BTreeMap<Location, Box<[bool; PAGE as usize]>>);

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
    pub fn get(&self, place: Location) -> bool {
        let (page, index) = split(place);
        self.0.get(&page).is_some_and(|flags| flags[index])
    }

    pub fn set(&mut self, place: Location) {
        let (page, index) = split(place);
        self.0.entry(page).or_insert_with(|| Box::new([false; _]))[index] = true;
    }

    pub fn set_all(&mut self, start: Location, cells: u32) {
        (0..cells).for_each(|cell| self.set(start.offset(cell.into())));
    }

    pub fn clear(&mut self, start: Location, cells: u32) {
        for (&page, flags) in self.0.range_mut(split(start).0..start.offset(cells.into())) {
            flags[covered(page, start, cells)].fill(false);
        }
    }

    /// The two runs may overlap.
    pub fn copy(&mut self, from: Location, to: Location, cells: u32) {
        let pages = self.0.range(split(from).0..from.offset(cells.into()));
        let set = pages.flat_map(|(&page, flags)| {
            covered(page, from, cells)
                .filter(|&index| flags[index])
                .map(move |index| page.offset(index as u64))
        });
        let offsets: Vec<u32> =
            set.filter_map(|place| distance(from, place)).map(|offset| offset as u32).collect();
        self.clear(to, cells);
        offsets.into_iter().for_each(|offset| self.set(to.offset(offset.into())));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_are_copied_and_cleared_across_pages() {
        let mut shadow = Shadow::default();
        [4094, 4095, 4097, 4099].into_iter().for_each(|cell| shadow.set(Location::Frames(cell)));
        [8188, 8190, 8193].into_iter().for_each(|cell| shadow.set(Location::Heap(cell)));
        shadow.copy(Location::Frames(4095), Location::Heap(8189), 4);
        shadow.clear(Location::Frames(4095), 3);
        let set = |place: fn(u64) -> Location| {
            (0..9000).filter(|&cell| shadow.get(place(cell))).collect::<Vec<_>>()
        };
        assert_eq!(set(Location::Frames), [4094, 4099]);
        assert_eq!(set(Location::Heap), [8188, 8189, 8191, 8193]);
    }
}
