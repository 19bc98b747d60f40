//! Zeroed memory that is reached only through raw pointers.
//!
//! On Unix a region is address space between two guards, and costs nothing until it is touched. Elsewhere it is a plain
//! allocation.

#[cfg(any(not(unix), test))]
mod allocated;
#[cfg(unix)]
mod mapped;
#[cfg(target_os = "linux")]
mod zeroing;

use std::io;

#[cfg(not(unix))]
pub(crate) use allocated::Region;
#[cfg(unix)]
pub(crate) use mapped::Region;

/// The size of the large pages that a region may get.
pub(super) const LARGE_PAGE: usize = 2 << 20;

/// Calls `reserve` with `wanted` bytes, and with half as many each time the address space has no room,
/// as under `ulimit -v`, down to `least`.
pub(crate) fn reserve_shrinking<T>(
    wanted: u64,
    least: u64,
    reserve: impl Fn(u64) -> io::Result<T>,
) -> io::Result<T> {
    let mut bytes = wanted;
    while bytes > least {
        if let Ok(reserved) = reserve(bytes)
            && leaves_headroom(bytes)
        {
            return Ok(reserved);
        }
        bytes = least.max(bytes / 2);
    }
    reserve(bytes)
}

/// Whether a reservation of this size has left enough address space for the allocator, threads and native code.
pub(super) fn leaves_headroom(reserved: u64) -> bool {
    const MOST_NEEDED: u64 = 384 << 20;
    cfg!(not(unix)) || Region::new(MOST_NEEDED.min(reserved * 8)).is_ok()
}

/// Sets `count` cells to zero. A very long run takes no memory for the parts of it that the program does not use.
///
/// # Safety
/// The cells must lie in one [`Region`].
#[inline(never)]
pub(crate) unsafe fn zero_cells(start: *mut u64, count: usize) {
    #[cfg(target_os = "linux")]
    if count >= zeroing::LEAST_CELLS {
        // SAFETY: the caller vouches for the cells.
        return unsafe { zeroing::zero_long_run(start.cast(), count * size_of::<u64>()) };
    }
    // SAFETY: the caller vouches for the cells.
    unsafe { start.write_bytes(0, count) }
}

/// Drops what [`zero_cells`] has learnt on this thread, which holds only for one run's memory.
pub(super) fn forget_zeroed_runs() {
    #[cfg(target_os = "linux")]
    zeroing::forget();
}

#[cfg(test)]
mod tests {
    /// What the rest of the runtime needs of either kind of region.
    macro_rules! region_test {
        ($name:ident, $region:ty) => {
            #[test]
            fn $name() {
                assert_eq!(<$region>::new(0).unwrap().size(), 0);
                assert!(<$region>::new(u64::MAX).is_err());
                let region = <$region>::new(1 << 20).unwrap();
                region.expect_dense(0..region.size());
                region.expect_sparse();
                // SAFETY: the region is this large, and nothing else refers to it.
                let cells = unsafe { std::slice::from_raw_parts_mut(region.start::<u64>(), 1 << 17) };
                assert!(cells.iter().all(|&cell| cell == 0));
                cells.fill(7);
                region.release(8..region.size() - 8);
                assert_eq!((cells[0], cells[cells.len() - 1]), (7, 7));
            }
        };
    }

    region_test!(an_allocated_region_is_zeroed_and_keeps_what_is_not_released, super::allocated::Region);
    region_test!(this_hosts_region_is_zeroed_and_keeps_what_is_not_released, super::Region);
}
