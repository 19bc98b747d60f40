//! Maps a large file, and copies it to memory that no write to the file can reach.
//!
//! A private mapping is no such memory: it shows later writes, and truncating the file takes its pages away.

use std::fs::File;
use std::ops::Range;
use std::sync::Mutex;
use std::{io, thread};

use memmap2::{Mmap, MmapMut, UncheckedAdvice};

/// Below this size one `read` is quicker than a mapping.
const LEAST_MAPPED: u64 = 256 << 10;
/// From this size on, a second thread repays its start.
const LEAST_SHARED: usize = 4 << 20;
/// How much is copied before the file's pages are let go. It is a multiple of every page size.
const BLOCK: usize = 512 << 10;

/// Maps a file, unless it is small or the system will not map it.
pub(super) fn map(file: &File) -> Option<Mmap> {
    let metadata = file.metadata().ok()?;
    if !metadata.is_file() || metadata.len() < LEAST_MAPPED {
        return None;
    }
    // SAFETY: the file must not be written in place while it is mapped. Pila itself only replaces files by
    // renaming, and the manual asks other tools to wait until a file is loaded.
    unsafe { Mmap::map(file) }.ok()
}

/// Brings in the pages of a range with one call, instead of a fault for each.
pub(super) fn populate(map: &Mmap, range: Range<usize>) {
    // It is only advice, so a refusal changes nothing.
    #[cfg(target_os = "linux")]
    let _ = map.advise_range(memmap2::Advice::PopulateRead, range.start, range.len());
    #[cfg(not(target_os = "linux"))]
    let _ = (map, range);
}

/// Copies a mapped file, without ever holding much more than one copy in memory.
pub(super) fn private_copy(file: &Mmap) -> io::Result<Mmap> {
    let mut copy = MmapMut::map_anon(file.len())?;
    #[cfg(target_os = "linux")]
    let _ = copy.advise(memmap2::Advice::HugePage);
    let blocks = Mutex::new(copy.chunks_mut(BLOCK).enumerate());
    let blocks = || blocks.lock().expect("taking a block cannot panic");
    // The threads work from opposite ends, so that they do not both clear the same large page.
    let (first, last) = (|| blocks().next(), || blocks().next_back());
    thread::scope(|scope| {
        if file.len() >= LEAST_SHARED {
            // If the system refuses the thread, this one copies everything.
            let _ = thread::Builder::new().spawn_scoped(scope, || copy_blocks(file, last));
        }
        copy_blocks(file, first);
    });
    copy.make_read_only()
}

fn copy_blocks<'a>(file: &Mmap, next_block: impl Fn() -> Option<(usize, &'a mut [u8])>) {
    while let Some((index, block)) = next_block() {
        let range = index * BLOCK..index * BLOCK + block.len();
        populate(file, range.clone());
        // SAFETY: the block is page-aligned memory of our own, and populating it leaves its bytes as they are.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::madvise(block.as_mut_ptr().cast(), block.len(), libc::MADV_POPULATE_WRITE)
        };
        block.copy_from_slice(&file[range.clone()]);
        // SAFETY: the dropped pages of a shared file mapping would read the same again.
        let _ = unsafe { file.unchecked_advise_range(UncheckedAdvice::DontNeed, range.start, range.len()) };
    }
}
