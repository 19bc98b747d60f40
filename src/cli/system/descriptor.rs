//! Reads and writes that wait even on a non-blocking descriptor, and stop waiting when the alarm is due.
//!
//! The descriptor's flags are left alone, since they are shared with every process that has it.

use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::alarm;

/// Once the alarm is due, a reader that takes nothing for this long counts as stuck.
const STUCK_AFTER: Duration = Duration::from_secs(2);

/// Whether a write has timed out. Later ones then give up at once, so that their waits do not add up.
static READER_IS_STUCK: AtomicBool = AtomicBool::new(false);

/// An open file without a buffer. It neither allocates nor locks, so a signal handler may use it.
#[derive(Clone, Copy)]
pub(in crate::cli) struct Descriptor<'a>(BorrowedFd<'a>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::cli) enum Readiness {
    Ready,
    /// The other end is gone, so a read or write would not wait either.
    Closed,
    /// The time passed, or a signal came.
    NotYet,
}

impl Descriptor<'static> {
    pub const STDIN: Self = Self::standard(libc::STDIN_FILENO);
    pub const STDOUT: Self = Self::standard(libc::STDOUT_FILENO);
    pub const STDERR: Self = Self::standard(libc::STDERR_FILENO);

    const fn standard(number: libc::c_int) -> Self {
        // SAFETY: the three standard descriptors are open once `process::prepare` has run, and never closed.
        Self(unsafe { BorrowedFd::borrow_raw(number) })
    }
}

impl<'a> Descriptor<'a> {
    pub fn of(file: &'a impl AsFd) -> Self {
        Self(file.as_fd())
    }

    pub fn is_terminal(self) -> bool {
        self.0.is_terminal()
    }

    /// Waits for something to read, but no longer than `timeout`.
    pub fn poll_input(self, timeout: Duration) -> Readiness {
        self.poll(libc::POLLIN, timeout.as_millis().try_into().unwrap_or(libc::c_int::MAX))
    }

    /// Waits until the other end is gone.
    pub fn wait_until_closed(self) {
        while self.wait_for(0) != Readiness::Closed {}
    }

    fn wait_for(self, event: libc::c_short) -> Readiness {
        self.poll(event, -1)
    }

    fn poll(self, event: libc::c_short, timeout_ms: libc::c_int) -> Readiness {
        let mut wanted = libc::pollfd { fd: self.0.as_raw_fd(), events: event, revents: 0 };
        // SAFETY: the pointer is that of one `pollfd`.
        match unsafe { libc::poll(&raw mut wanted, 1, timeout_ms) } {
            ..=0 => Readiness::NotYet,
            _ if wanted.revents & (libc::POLLHUP | libc::POLLERR) != 0 => Readiness::Closed,
            _ => Readiness::Ready,
        }
    }
}

impl AsFd for Descriptor<'_> {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0
    }
}

/// The count of a read or write, or `None` if it has to be tried again.
fn transferred(result: isize) -> Option<io::Result<usize>> {
    match usize::try_from(result).map_err(|_| io::Error::last_os_error()) {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => None,
        outcome => Some(outcome),
    }
}

impl Read for Descriptor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A named pipe that was opened without waiting reads as empty until its writer comes.
        let mut must_wait = alarm::is_set();
        loop {
            if alarm::rings() > 0 {
                return Err(ErrorKind::TimedOut.into());
            }
            if must_wait && self.wait_for(libc::POLLIN) == Readiness::NotYet {
                continue;
            }
            // SAFETY: the pointer and the length are those of one buffer.
            let result = unsafe { libc::read(self.0.as_raw_fd(), buffer.as_mut_ptr().cast(), buffer.len()) };
            if let Some(outcome) = transferred(result) {
                return outcome;
            }
            must_wait = true;
        }
    }
}

impl Write for Descriptor<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        /// macOS refuses a write of 2 GiB.
        const MOST_BYTES: usize = 1 << 30;
        let rings_before = alarm::rings();
        loop {
            // SAFETY: the length is within the bytes.
            let result = unsafe {
                libc::write(self.0.as_raw_fd(), bytes.as_ptr().cast(), bytes.len().min(MOST_BYTES))
            };
            if let Some(outcome) = transferred(result) {
                return outcome;
            }
            let waited = alarm::PERIOD * (alarm::rings() - rings_before);
            if waited >= STUCK_AFTER || READER_IS_STUCK.load(Ordering::Relaxed) {
                READER_IS_STUCK.store(true, Ordering::Relaxed);
                return Err(ErrorKind::TimedOut.into());
            }
            self.wait_for(libc::POLLOUT);
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
