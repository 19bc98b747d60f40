//! Regions that are private anonymous mappings.

use std::io;
use std::ops::Range;
use std::ptr;

use super::LARGE_PAGE;

/// The bytes on each side of a region that fault when touched. It is a multiple of every page size.
const GUARD: usize = 64 << 10;

#[derive(Debug)]
pub(crate) struct Region {
    /// The whole mapping, with the guards. An empty region has none.
    mapping: *mut u8,
    mapped: usize,
    start: *mut u8,
    size: usize,
}

pub(super) fn page_size() -> usize {
    // SAFETY: this only asks for a number.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

impl Region {
    pub fn new(bytes: u64) -> io::Result<Self> {
        if bytes == 0 {
            return Ok(Self {
                mapping: ptr::null_mut(),
                mapped: 0,
                start: ptr::dangling_mut::<u64>().cast(),
                size: 0,
            });
        }
        let size = isize::try_from(bytes).map_err(|_| io::ErrorKind::OutOfMemory)?.cast_unsigned();
        let usable = size.next_multiple_of(page_size());
        // The system can give a large page only to memory that is aligned to it.
        let alignment = if size >= LARGE_PAGE { LARGE_PAGE } else { 0 };
        let mapped = usable + 2 * GUARD + alignment;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON | NO_RESERVE;
        // SAFETY: a new mapping at an address of the system's choice disturbs nothing.
        let mapping = unsafe { libc::mmap(ptr::null_mut(), mapped, libc::PROT_NONE, flags, -1, 0) };
        if mapping == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        let first_page =
            mapping.cast::<u8>().map_addr(|start| (start + GUARD).next_multiple_of(alignment.max(1)));
        // Tests and fuzzers should notice even one cell past the end. Other builds gain more from an aligned start.
        let padding = if cfg!(any(test, debug_assertions, fuzzing)) { (usable - size) / 8 * 8 } else { 0 };
        let region = Self { mapping: mapping.cast(), mapped, start: first_page.wrapping_add(padding), size };
        // SAFETY: the pages lie within the new mapping.
        if unsafe { libc::mprotect(first_page.cast(), usable, libc::PROT_READ | libc::PROT_WRITE) } != 0 {
            return Err(io::Error::last_os_error());
        }
        Ok(region)
    }

    #[inline(always)]
    pub fn start<T>(&self) -> *mut T {
        self.start.cast()
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Gives the whole pages among these bytes back to the system. They can still be used, but hold any values.
    pub fn release(&self, bytes: Range<usize>) {
        let pages = self.whole_pages(bytes);
        if pages.is_empty() {
            return;
        }
        // SAFETY: the pages lie in the region, and the caller has no more use for what they hold. If the system
        // refuses, they only stay as they are.
        unsafe { libc::madvise(pages.start as *mut libc::c_void, pages.len(), RELEASE) };
    }

    /// Says that these bytes will be used densely, so that the system may back them with large pages.
    pub fn expect_dense(&self, bytes: Range<usize>) {
        self.allow_large_pages(bytes, true);
    }

    /// Takes back [`Self::expect_dense`], under which the system would fill released pages again.
    pub fn expect_sparse(&self) {
        self.allow_large_pages(0..self.size, false);
    }

    #[cfg(target_os = "linux")]
    fn allow_large_pages(&self, bytes: Range<usize>, allowed: bool) {
        let pages = self.whole_pages(bytes);
        let advice = if allowed { libc::MADV_HUGEPAGE } else { libc::MADV_NOHUGEPAGE };
        // SAFETY: the pages lie in the region, and this advice changes no value. A refusal does no harm.
        unsafe { libc::madvise(pages.start as *mut libc::c_void, pages.len(), advice) };
    }

    #[cfg(not(target_os = "linux"))]
    fn allow_large_pages(&self, _bytes: Range<usize>, _allowed: bool) {}

    /// The addresses of the pages that lie wholly among these bytes and in the region.
    fn whole_pages(&self, bytes: Range<usize>) -> Range<usize> {
        let (page, start) = (page_size(), self.start as usize);
        (start + bytes.start).next_multiple_of(page)..(start + bytes.end.min(self.size)) / page * page
    }
}

#[cfg(target_os = "linux")]
const NO_RESERVE: libc::c_int = libc::MAP_NORESERVE;
#[cfg(not(target_os = "linux"))]
const NO_RESERVE: libc::c_int = 0;

#[cfg(not(target_vendor = "apple"))]
const RELEASE: libc::c_int = libc::MADV_DONTNEED;
#[cfg(target_vendor = "apple")]
const RELEASE: libc::c_int = libc::MADV_FREE;

impl Drop for Region {
    fn drop(&mut self) {
        if self.mapped > 0 {
            // SAFETY: this is the whole mapping, and pointers into a region do not outlive it.
            unsafe { libc::munmap(self.mapping.cast(), self.mapped) };
        }
    }
}

#[cfg(test)]
mod tests {
    use std::os::fd::AsRawFd;

    use super::*;

    /// Asks the system to read the byte, which gives an error where the processor would give a signal.
    fn is_readable(byte: *const u8) -> bool {
        let (_reader, writer) = io::pipe().unwrap();
        // SAFETY: the system checks the address.
        unsafe { libc::write(writer.as_raw_fd(), byte.cast(), 1) == 1 }
    }

    #[test]
    fn the_cell_after_a_region_and_the_page_before_it_are_guarded() {
        for size in [8, 4096, 100_000] {
            let region = Region::new(size as u64).unwrap();
            let start = region.start::<u8>();
            assert!(is_readable(start) && is_readable(start.wrapping_add(size - 1)));
            assert!(!is_readable(start.wrapping_add(size)) && !is_readable(start.wrapping_sub(page_size())));
        }
    }
}
