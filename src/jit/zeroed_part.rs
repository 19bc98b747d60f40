//! The part of a local array that has been zeroed, which native code extends as [`super::lazy_zeroing`] describes.

use crate::runtime::{CELL, zero_cells};

/// It grows by at least so many bytes, and by its own size, so that it does so seldom.
const LEAST_GROWTH: u64 = 128;

/// Whole cells, or none.
#[repr(C)]
pub(super) struct ZeroedPart {
    pub start: u64,
    pub bytes: u64,
}

impl ZeroedPart {
    /// Takes in `bytes` bytes at `address`.
    ///
    /// # Safety
    /// They and this part must lie within the `size` bytes at `array`, which must be whole cells of a frame.
    pub unsafe extern "C" fn extend(&mut self, array: u64, size: u64, address: u64, bytes: u64) -> bool {
        let (first, after) = (address - address % CELL, (address + bytes).next_multiple_of(CELL));
        let old = if self.bytes == 0 { first..first } else { self.start..self.start + self.bytes };
        let growth = self.bytes.max(LEAST_GROWTH);
        let start = if first < old.start { first.saturating_sub(growth).max(array) } else { old.start };
        let end = if after > old.end { (after + growth).min(array + size) } else { old.end };
        for added in [start..old.start, old.end..end].into_iter().filter(|added| !added.is_empty()) {
            // SAFETY: these cells lie within the array.
            unsafe { zero_cells(added.start as *mut u64, ((added.end - added.start) / CELL) as usize) };
        }
        *self = Self { start, bytes: end - start };
        true
    }
}
