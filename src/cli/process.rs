//! Turns what would kill the process with a signal into a message and an exit status.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Status, terminal};

/// Whether the user's program has started, so that a lack of memory is a run-time error.
static RUNNING: AtomicBool = AtomicBool::new(false);

pub(super) fn prepare() {
    extern "C" fn mapped_file_shrank(_: libc::c_int) {
        die("error: cannot read a file that was cut short while Pila was using it\n", Status::Usage);
    }
    // SAFETY: the handler makes only calls that are allowed in one.
    unsafe {
        // A write past `ulimit -f` then fails like one to a full disk.
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
        libc::signal(libc::SIGBUS, mapped_file_shrank as *const () as libc::sighandler_t);
    }
}

pub(super) fn note_program_start() {
    RUNNING.store(true, Ordering::Relaxed);
}

/// Ends the process without allocating or locking.
fn die(message: &str, status: Status) -> ! {
    terminal::restore();
    // SAFETY: the pointer and the length are those of one string.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(status as libc::c_int)
    }
}

/// The system's allocator, but a lack of memory is an error message instead of an abort.
#[derive(Debug)]
pub struct Allocator;

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        let status = if RUNNING.load(Ordering::Relaxed) { Status::RunTimeError } else { Status::Usage };
        die("error: out of memory: the system gives Pila no more; `ulimit -v` shows its limit\n", status);
    }
    block
}

// SAFETY: every call goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(block, layout) }
    }
}
