//! Regions from the allocator, for hosts without `mmap`. They have no guards, and give nothing back until they are dropped.

use std::alloc::{self, Layout};
use std::io;
use std::ops::Range;
use std::ptr::NonNull;

#[derive(Debug)]
pub(crate) struct Region {
    start: NonNull<u8>,
    layout: Layout,
}

impl Region {
    pub fn new(bytes: u64) -> io::Result<Self> {
        let size = usize::try_from(bytes).map_err(|_| io::ErrorKind::OutOfMemory)?;
        let layout =
            Layout::from_size_align(size, align_of::<u64>()).map_err(|_| io::ErrorKind::OutOfMemory)?;
        if size == 0 {
            return Ok(Self { start: NonNull::<u64>::dangling().cast(), layout });
        }
        // SAFETY: the size is not 0.
        let start = NonNull::new(unsafe { alloc::alloc_zeroed(layout) }).ok_or(io::ErrorKind::OutOfMemory)?;
        Ok(Self { start, layout })
    }

    pub fn start<T>(&self) -> *mut T {
        self.start.as_ptr().cast()
    }

    pub fn size(&self) -> usize {
        self.layout.size()
    }

    pub fn release(&self, _bytes: Range<usize>) {}

    pub fn expect_dense(&self, _bytes: Range<usize>) {}

    pub fn expect_sparse(&self) {}
}

impl Drop for Region {
    fn drop(&mut self) {
        if self.size() > 0 {
            // SAFETY: it was allocated with this layout.
            unsafe { alloc::dealloc(self.start(), self.layout) };
        }
    }
}
