//! Zeroes a very long run of cells, such as a large local array at each call.
//!
//! Writing zeros would make all of it resident, and takes time even where it was never touched. Dropping its pages
//! costs a page fault for each that is used again, which is some thirty times the cost of writing it. So the parts that
//! the program has been using are written, and the rest is dropped. Either way the cells become zero, so what is
//! remembered here can only affect speed.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::mapped::page_size;

/// A shorter run is simply written.
pub(super) const LEAST_CELLS: usize = 1 << 20;

/// Once in this many zeroings all pages are dropped, since written pages stay resident even if they are no longer used.
const ZEROINGS_PER_RESET: usize = 1024;
/// The resident pages are looked up once in this many zeroings, and less often where that takes long.
const ZEROINGS_PER_SURVEY: usize = 32;
const SURVEYED_BYTES_PER_ZEROING: usize = 2 << 20;
/// Fewer unused pages than this between used ones are not worth a system call.
const LEAST_DROPPED_PAGES: usize = 8;
const MOST_WRITTEN_PARTS: usize = 8;
const MOST_HABITS: usize = 256;

/// How the program has been using one run of pages.
#[derive(Default)]
struct Habit {
    zeroings: usize,
    /// Addresses, in order.
    used: Vec<Range<usize>>,
    /// What was resident at the last survey. A part counts as used only when it is found twice, since a program that touches
    /// other pages each time gains nothing from keeping them.
    seen: Vec<Range<usize>>,
}

thread_local! {
    static HABITS: RefCell<FxHashMap<Range<usize>, Habit>> = RefCell::default();
}

pub(super) fn forget() {
    let _ = HABITS.try_with(RefCell::take);
}

/// # Safety
/// The bytes must lie in one region, and span a whole page at least.
pub(super) unsafe fn zero_long_run(start: *mut u8, size: usize) {
    let (page, run) = (page_size(), start as usize..start as usize + size);
    let pages = run.start.next_multiple_of(page)..run.end / page * page;
    let used =
        HABITS.try_with(|habits| used_parts(&mut habits.borrow_mut(), pages.clone())).unwrap_or_default();
    // SAFETY: all these ranges lie among the caller's bytes.
    unsafe {
        write_zeros(run.start..pages.start);
        let mut done = pages.start;
        for part in used {
            drop_pages(done..part.start);
            done = part.end;
            write_zeros(part);
        }
        drop_pages(done..pages.end);
        write_zeros(pages.end..run.end);
    }
}

/// Counts a zeroing of these pages, and gives the parts that it should write.
fn used_parts(habits: &mut FxHashMap<Range<usize>, Habit>, pages: Range<usize>) -> Vec<Range<usize>> {
    if habits.len() > MOST_HABITS {
        habits.clear();
    }
    let habit = habits.entry(pages.clone()).or_default();
    let since_reset = habit.zeroings % ZEROINGS_PER_RESET;
    let survey_interval = ZEROINGS_PER_SURVEY.max(pages.len() / SURVEYED_BYTES_PER_ZEROING);
    habit.zeroings += 1;
    if since_reset == 0 {
        habit.used.clear();
    } else if since_reset.is_power_of_two() || since_reset.is_multiple_of(survey_interval) {
        let earlier = std::mem::replace(&mut habit.seen, resident_parts(pages));
        let was_seen =
            |part: &&Range<usize>| earlier.iter().any(|seen| seen.start < part.end && part.start < seen.end);
        habit.used = habit.seen.iter().filter(was_seen).cloned().collect();
    }
    habit.used.clone()
}

/// The largest stretches of these pages that are in memory, in order.
fn resident_parts(pages: Range<usize>) -> Vec<Range<usize>> {
    let page = page_size();
    let mut residency = vec![0u8; pages.len() / page];
    // SAFETY: the vector has a byte for each page, and the system checks the addresses.
    if unsafe { libc::mincore(pages.start as *mut libc::c_void, pages.len(), residency.as_mut_ptr()) } != 0 {
        return Vec::new();
    }
    let mut parts: Vec<Range<usize>> = Vec::new();
    for address in memchr::memchr_iter(1, &residency).map(|index| pages.start + index * page) {
        match parts.last_mut() {
            Some(last) if address - last.end < LEAST_DROPPED_PAGES * page => last.end = address + page,
            _ => parts.push(address..address + page),
        }
    }
    parts.sort_by_key(|part| Reverse(part.len()));
    parts.truncate(MOST_WRITTEN_PARTS);
    parts.sort_by_key(|part| part.start);
    parts
}

unsafe fn write_zeros(bytes: Range<usize>) {
    // SAFETY: the caller vouches for the bytes.
    unsafe { (bytes.start as *mut u8).write_bytes(0, bytes.len()) }
}

unsafe fn drop_pages(pages: Range<usize>) {
    // SAFETY: the caller vouches for the pages. On Linux, dropped pages of a private anonymous mapping read as zero.
    unsafe {
        if !pages.is_empty()
            && libc::madvise(pages.start as *mut libc::c_void, pages.len(), libc::MADV_DONTNEED) != 0
        {
            write_zeros(pages);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::{Region, zero_cells};

    const CELLS: usize = 2 * LEAST_CELLS;

    #[test]
    fn a_run_becomes_zero_and_keeps_only_the_pages_that_are_in_use() {
        let region = Region::new(8 * (CELLS as u64 + 2)).unwrap();
        region.expect_sparse();
        let start = region.start::<u64>().wrapping_add(1);
        let page = page_size();
        let pages = (start as usize).next_multiple_of(page)..(start as usize + 8 * CELLS) / page * page;
        let resident_cells_after = |rounds: usize, used: Range<usize>| {
            // SAFETY: the region holds the run and a cell on each side.
            unsafe {
                let (before, after) = (start.sub(1), start.add(CELLS));
                (*before, *after) = (7, 7);
                for _ in 0..rounds {
                    for cell in used.clone().step_by(500).chain([0, CELLS - 1]) {
                        assert_eq!(start.add(cell).replace(9), 0);
                    }
                    zero_cells(start, CELLS);
                }
                assert_eq!((*before, *after), (7, 7));
            }
            resident_parts(pages.clone()).iter().map(Range::len).sum::<usize>() / 8
        };
        let slack = 4 * page / 8;
        assert!(resident_cells_after(3, 1..1) <= slack);
        assert!(resident_cells_after(6, 1000..301_000).abs_diff(300_000) <= slack);
        assert!(resident_cells_after(8, 1..CELLS - 1) >= CELLS - slack);
        assert!(resident_cells_after(ZEROINGS_PER_RESET, 1..1) <= slack);
    }
}
