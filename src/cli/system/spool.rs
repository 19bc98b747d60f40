//! Buffers for a run's output, trace and text files, which a signal handler can write out before the process ends.
//!
//! Adding to a buffer costs one atomic store, since a handler reads only the bytes below the stored length. Sending
//! a buffer is different: a handler cannot know how much of an interrupted `write` went out. So a signal that comes
//! meanwhile is noted, and raised again when the sending is over.

use std::cell::UnsafeCell;
use std::fs::File;
use std::io::{self, Write};
use std::marker::PhantomData;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr, AtomicUsize, Ordering};
use std::{iter, ptr, slice, thread};

use libc::c_int;

use super::{Descriptor, signal};
use crate::runtime::LineSink;

const CAPACITY: usize = 64 << 10;

static OUTPUT: Buffer = Buffer::new();
static TRACE: Buffer = Buffer::new();
/// The first of a list of further buffers. They are never freed, but taken again.
static FURTHER: AtomicPtr<Buffer> = AtomicPtr::new(ptr::null_mut());
/// Whether the last byte that was sent to standard output is no line end.
static OUTPUT_IS_WITHIN_LINE: AtomicBool = AtomicBool::new(false);

/// `IDLE`, `SENDING`, `SEALED`, or the number of a signal that came while a buffer was being sent.
static STATE: AtomicI32 = AtomicI32::new(IDLE);
const IDLE: i32 = 0;
const SENDING: i32 = -1;
/// The process is ending, and the thread that ends it sends what is left.
const SEALED: i32 = -2;

/// Zero bytes are an empty one.
struct Buffer {
    is_claimed: AtomicBool,
    /// The descriptor that it is sent to, which is open whenever the length is not 0.
    destination: AtomicI32,
    next: AtomicPtr<Buffer>,
    length: AtomicUsize,
    bytes: UnsafeCell<[u8; CAPACITY]>,
}

// SAFETY: only the buffer's one `Spool` writes bytes, and only from `length` on. Others read below `length`,
// and only when the state is `SEALED`, after which it never falls.
unsafe impl Sync for Buffer {}

impl Buffer {
    const fn new() -> Self {
        Self {
            is_claimed: AtomicBool::new(false),
            destination: AtomicI32::new(0),
            next: AtomicPtr::new(ptr::null_mut()),
            length: AtomicUsize::new(0),
            bytes: UnsafeCell::new([0; CAPACITY]),
        }
    }

    /// Writes the contents. The caller must have moved the state from `IDLE`.
    fn send(&self) -> io::Result<()> {
        // SAFETY: the bytes below the length do not change until the state is `IDLE` again.
        let contents =
            unsafe { slice::from_raw_parts(self.bytes.get().cast(), self.length.load(Ordering::Acquire)) };
        let Some(&last) = contents.last() else { return Ok(()) };
        if ptr::eq(self, &OUTPUT) {
            OUTPUT_IS_WITHIN_LINE.store(last != b'\n', Ordering::Relaxed);
        }
        // SAFETY: the buffer is not empty, so its destination is open.
        let destination = unsafe { BorrowedFd::borrow_raw(self.destination.load(Ordering::Relaxed)) };
        Descriptor::of(&destination).write_all(contents)
    }
}

fn further_buffers() -> impl Iterator<Item = &'static Buffer> {
    // SAFETY: a link is null, or leads to a buffer that is never freed.
    let follow = |link: &AtomicPtr<Buffer>| unsafe { link.load(Ordering::Acquire).as_ref() };
    iter::successors(follow(&FURTHER), move |buffer| follow(&buffer.next))
}

fn add_buffer() -> &'static Buffer {
    // SAFETY: zero bytes are a valid buffer.
    let buffer: &'static Buffer = Box::leak(unsafe { Box::new_zeroed().assume_init() });
    buffer.next.store(FURTHER.load(Ordering::Relaxed), Ordering::Relaxed);
    FURTHER.store(ptr::from_ref(buffer).cast_mut(), Ordering::Release);
    buffer
}

/// The right to fill one of the buffers. All spools must stay on one thread.
pub(in crate::cli) struct Spool {
    buffer: &'static Buffer,
    one_thread: PhantomData<*const ()>,
}

impl Spool {
    /// The spool for standard output. A process has only one.
    pub fn for_output() -> Self {
        Self::claim(&OUTPUT, Descriptor::STDOUT)
    }

    /// The spool for standard error. A process has only one.
    pub fn for_trace() -> Self {
        Self::claim(&TRACE, Descriptor::STDERR)
    }

    /// A further spool.
    pub fn to(destination: Descriptor<'static>) -> Self {
        Self::claim_further(destination)
    }

    /// Whether standard output was left within a line.
    pub fn has_unfinished_line() -> bool {
        OUTPUT_IS_WITHIN_LINE.load(Ordering::Relaxed)
    }

    /// The destination must stay open until the spool is dropped.
    fn claim_further(destination: Descriptor<'_>) -> Self {
        let free = further_buffers().find(|buffer| !buffer.is_claimed.load(Ordering::Relaxed));
        Self::claim(free.unwrap_or_else(add_buffer), destination)
    }

    fn claim(buffer: &'static Buffer, destination: Descriptor<'_>) -> Self {
        assert!(!buffer.is_claimed.swap(true, Ordering::Relaxed), "a process makes one run");
        buffer.destination.store(destination.as_fd().as_raw_fd(), Ordering::Relaxed);
        Self { buffer, one_thread: PhantomData }
    }

    /// Adds the bytes if the buffer has room for all of them.
    #[inline(always)]
    fn try_to_add(&mut self, bytes: &[u8]) -> bool {
        let length = self.buffer.length.load(Ordering::Relaxed);
        if bytes.len() > CAPACITY - length {
            return false;
        }
        // SAFETY: the bytes fit after the length, where nobody else reads or writes.
        unsafe {
            let free = self.buffer.bytes.get().cast::<u8>().add(length);
            match *bytes {
                [byte] => free.write(byte),
                _ => free.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()),
            }
        }
        self.buffer.length.store(length + bytes.len(), Ordering::Release);
        true
    }

    #[cold]
    #[inline(never)]
    fn write_overflowing(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write_all(bytes)
    }

    /// Takes a line for which the buffer has no room left.
    #[cold]
    fn write_overflowing_line(&mut self, text: &[u8]) -> io::Result<()> {
        self.write_all(&[text, b"\n"].concat())
    }
}

impl LineSink for Spool {
    fn write_line(&mut self, text: &[u8]) -> io::Result<()> {
        let length = self.buffer.length.load(Ordering::Relaxed);
        if text.len() >= CAPACITY - length {
            return self.write_overflowing_line(text);
        }
        // SAFETY: the text and a line end fit after the length, where nobody else reads or writes.
        unsafe {
            let free = self.buffer.bytes.get().cast::<u8>().add(length);
            free.add(text.len()).write(b'\n');
            free.copy_from_nonoverlapping(text.as_ptr(), text.len());
        }
        self.buffer.length.store(length + text.len() + 1, Ordering::Release);
        Ok(())
    }

    fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.try_to_add(bytes) { Ok(()) } else { self.write_overflowing(bytes) }
    }

    fn flush_lines(&mut self) -> io::Result<()> {
        self.flush()
    }
}

impl Write for Spool {
    /// Takes the bytes whole if a buffer can hold them, so that no signal cuts a line.
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let bytes = &bytes[..bytes.len().min(CAPACITY)];
        while !self.try_to_add(bytes) {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.buffer.length.load(Ordering::Relaxed) == 0 && STATE.load(Ordering::SeqCst) != SEALED {
            return Ok(());
        }
        while STATE.compare_exchange(IDLE, SENDING, Ordering::SeqCst, Ordering::SeqCst).is_err() {
            // Another thread has sealed the buffers, and is about to end the process.
            thread::park();
        }
        let sent = self.buffer.send();
        self.buffer.length.store(0, Ordering::Release);
        let postponed_signal = STATE.swap(IDLE, Ordering::SeqCst);
        if postponed_signal != SENDING {
            signal::raise(postponed_signal);
        }
        sent
    }
}

/// A file with a spool. Dropping it flushes the one, and then closes the other.
pub(in crate::cli) struct FileSpool {
    spool: Spool,
    _file: File,
}

impl FileSpool {
    pub fn new(file: File) -> Self {
        Self { spool: Spool::claim_further(Descriptor::of(&file)), _file: file }
    }
}

impl Write for FileSpool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.spool.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.spool.flush()
    }
}

impl Drop for FileSpool {
    fn drop(&mut self) {
        // Even a flush that fails empties the buffer.
        let _ = self.spool.flush();
        self.spool.buffer.is_claimed.store(false, Ordering::Relaxed);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Salvage {
    /// What could be written was, and the caller must now end the process.
    Done,
    /// Other code is writing, and will end the process or raise the signal again.
    Postponed,
}

/// Writes what the buffers hold, because the process is ending, perhaps by a signal. A handler may call it.
pub(super) fn salvage(signal: Option<c_int>) -> Salvage {
    let next = |state| match state {
        IDLE => Some(SEALED),
        SENDING => signal,
        _ => None,
    };
    if STATE.fetch_update(Ordering::SeqCst, Ordering::SeqCst, next) != Ok(IDLE) {
        return Salvage::Postponed;
    }
    // Under a trace, a line of output waits only while no trace does, so the order is kept.
    for buffer in further_buffers().chain([&OUTPUT, &TRACE]) {
        let _ = buffer.send();
    }
    Salvage::Done
}
