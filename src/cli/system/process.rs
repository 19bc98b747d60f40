//! The process's abrupt ends: signals, and a lack of memory. Each restores the terminal and keeps the output.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use libc::c_int;

use super::spool::{self, Salvage};
use super::{Descriptor, alarm, signal, terminal};
use crate::cli::{Status, locale};
use crate::messages::command::Fatal;

/// The signals with which people and graders end a run. `ulimit -t` sends the last.
const ENDING_SIGNALS: [c_int; 5] = [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGXCPU];

const TIME_TO_NOTICE_HANG_UP: Duration = Duration::from_secs(1);

/// Whether the user's program has started, so that a lack of memory is a run-time error.
static RUNNING: AtomicBool = AtomicBool::new(false);

/// The programs start without Rust's own `main`, so this also does what they need of its work.
pub(in crate::cli) fn prepare() {
    extern "C" fn mapped_file_shrank(_: c_int) {
        die(Fatal::FileCutShort, Status::Usage);
    }
    open_standard_descriptors();
    // A write to a closed pipe then fails, and ends the command quietly.
    signal::ignore(libc::SIGPIPE);
    // A write past `ulimit -f` then fails like one to a full disk.
    signal::ignore(libc::SIGXFSZ);
    signal::handle_and_interrupt(libc::SIGBUS, mapped_file_shrank);
}

/// Gives `/dev/null` the place of each that is closed. A file that is opened later would otherwise take it.
fn open_standard_descriptors() {
    for descriptor in [libc::STDIN_FILENO, libc::STDOUT_FILENO, libc::STDERR_FILENO] {
        // SAFETY: the path ends in a zero byte. The lower descriptors are open, so `open` gives this one.
        let is_open = unsafe {
            libc::fcntl(descriptor, libc::F_GETFD) != -1
                || libc::open(c"/dev/null".as_ptr(), libc::O_RDWR) != -1
        };
        if !is_open {
            exit_at_once(Status::Usage.code().into());
        }
    }
}

/// From here on there may be output to keep, and a terminal to restore.
pub(in crate::cli) fn note_program_start() {
    RUNNING.store(true, Ordering::Relaxed);
    for ending in ENDING_SIGNALS {
        signal::handle_unless_ignored(ending, end_by_signal);
    }
}

/// Ends the process if it is still there a while after its keyboard has hung up.
pub(in crate::cli) fn end_soon_after_hang_up(keyboard: Descriptor<'static>) -> io::Result<()> {
    let watch = move || {
        signal::block_all();
        keyboard.wait_until_closed();
        thread::sleep(TIME_TO_NOTICE_HANG_UP);
        die(Fatal::TerminalGone, Status::Usage);
    };
    thread::Builder::new().spawn(watch).map(drop)
}

extern "C" fn end_by_signal(ending: c_int) {
    signal::preserving_errno(|| {
        alarm::set(Duration::ZERO);
        terminal::restore();
        if spool::salvage(Some(ending)) == Salvage::Done {
            signal::take_default_action(ending);
            // The first process of a container cannot be ended by its own signal.
            exit_at_once(128 + ending);
        }
    });
}

/// Ends the process without allocating or locking.
fn die(cause: Fatal, status: Status) -> ! {
    terminal::restore();
    spool::salvage(None);
    let mut stderr = Descriptor::STDERR;
    let _ = writeln!(stderr, "error: {}", cause.text(locale::current()));
    exit_at_once(status.code().into())
}

fn exit_at_once(status: c_int) -> ! {
    // SAFETY: the call takes no pointer.
    unsafe { libc::_exit(status) }
}

/// The system's allocator, but a lack of memory is an error message instead of an abort.
#[derive(Debug)]
pub struct Allocator;

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        let status = if RUNNING.load(Ordering::Relaxed) { Status::RunTimeError } else { Status::Usage };
        die(Fatal::OutOfMemory, status);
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
