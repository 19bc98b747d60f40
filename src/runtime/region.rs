//! Address space that costs nothing until it is touched.

use std::io;

use memmap2::{MmapOptions, MmapRaw};

/// Zeroed, page-aligned memory that is reached only through raw pointers.
#[derive(Debug)]
pub(crate) struct Region(MmapRaw);

impl Region {
    pub fn new(bytes: u64) -> io::Result<Self> {
        let bytes = usize::try_from(bytes.max(1)).map_err(|_| io::ErrorKind::OutOfMemory)?;
        Ok(Self(MmapOptions::new().len(bytes).no_reserve_swap().map_anon()?.into()))
    }

    pub fn start<T>(&self) -> *mut T {
        self.0.as_mut_ptr().cast()
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Says that these bytes will be used densely, so that the system may back them with large pages.
    pub fn expect_dense(&self, bytes: std::ops::Range<usize>) {
        // It is only advice, so a refusal changes nothing.
        #[cfg(target_os = "linux")]
        let _ = self.0.advise_range(memmap2::Advice::HugePage, bytes.start, bytes.len());
        #[cfg(not(target_os = "linux"))]
        let _ = bytes;
    }
}

/// Calls `reserve` with `wanted` bytes, and with half as many each time the address space has no room,
/// as under `ulimit -v`, down to `least`.
pub(crate) fn reserve_shrinking<T>(
    wanted: u64,
    least: u64,
    reserve: impl Fn(u64) -> io::Result<T>,
) -> io::Result<T> {
    /// What a large reservation must leave for the allocator, threads and native code.
    const HEADROOM: u64 = 384 << 20;
    let mut bytes = wanted;
    while bytes > least {
        if let Ok(reserved) = reserve(bytes)
            && Region::new(HEADROOM.min(bytes * 8)).is_ok()
        {
            return Ok(reserved);
        }
        bytes = least.max(bytes / 2);
    }
    reserve(bytes)
}

/// Sets `count` cells to zero. A very long run is handed back to the system instead of being touched.
///
/// # Safety
/// The cells must lie in one [`Region`].
#[inline(never)]
pub(crate) unsafe fn zero_cells(start: *mut u64, count: usize) {
    #[cfg(target_os = "linux")]
    if count >= 1 << 20 {
        /// A multiple of every page size, in cells.
        const BLOCK: usize = 8 << 10;
        let head = start.align_offset(BLOCK * size_of::<u64>());
        let body = (count - head) / BLOCK * BLOCK;
        // SAFETY: head, body and tail are the caller's cells. Dropped pages of a private anonymous
        // mapping read as zero.
        unsafe {
            if libc::madvise(start.add(head).cast(), body * size_of::<u64>(), libc::MADV_DONTNEED) == 0 {
                start.write_bytes(0, head);
                start.add(head + body).write_bytes(0, count - head - body);
                return;
            }
        }
    }
    // SAFETY: the caller vouches for the cells.
    unsafe { start.write_bytes(0, count) }
}
