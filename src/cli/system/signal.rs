//! The system's calls for handling signals. A handler may use each of them.

use std::mem::zeroed;
use std::ptr::{null, null_mut};

use libc::{c_int, sighandler_t};

/// It may neither allocate nor lock.
pub(super) type SignalHandler = extern "C" fn(c_int);

/// Handles a signal, unless it is ignored, as `nohup` asks. A system call that it interrupts goes on afterwards.
pub(super) fn handle_unless_ignored(signal: c_int, handler: SignalHandler) {
    // SAFETY: zero bytes are a valid `sigaction`, which the call only fills.
    let current = unsafe {
        let mut current: libc::sigaction = zeroed();
        libc::sigaction(signal, null(), &raw mut current);
        current.sa_sigaction
    };
    if current != libc::SIG_IGN {
        set_action(signal, handler as sighandler_t, libc::SA_RESTART);
    }
}

/// Handles a signal, so that a system call that it interrupts fails with `EINTR`.
pub(super) fn handle_and_interrupt(signal: c_int, handler: SignalHandler) {
    set_action(signal, handler as sighandler_t, 0);
    unblock(signal);
}

pub(super) fn ignore(signal: c_int) {
    set_action(signal, libc::SIG_IGN, 0);
}

/// Sends a signal to this thread.
pub(super) fn raise(signal: c_int) {
    // SAFETY: the call takes no pointer.
    unsafe { libc::raise(signal) };
}

/// Removes the handler, and does what the signal would have done without one: ends or stops the process.
pub(super) fn take_default_action(signal: c_int) {
    set_action(signal, libc::SIG_DFL, 0);
    unblock(signal);
    raise(signal);
}

/// Runs the body of a handler that may return, to code that may be about to read `errno`.
pub(super) fn preserving_errno(body: impl FnOnce()) {
    let saved = errno::errno();
    body();
    errno::set_errno(saved);
}

/// Leaves every signal to the other threads.
pub(super) fn block_all() {
    // SAFETY: the pointers are those of one live set.
    unsafe {
        let mut set = zeroed();
        libc::sigfillset(&raw mut set);
        libc::pthread_sigmask(libc::SIG_BLOCK, &raw const set, null_mut());
    }
}

fn set_action(signal: c_int, disposition: sighandler_t, flags: c_int) {
    // SAFETY: zero bytes are a valid `sigaction` with an empty mask, and the disposition is a constant of the
    // system or a `SignalHandler`.
    unsafe {
        let mut action: libc::sigaction = zeroed();
        (action.sa_sigaction, action.sa_flags) = (disposition, flags);
        libc::sigaction(signal, &raw const action, null_mut());
    }
}

fn unblock(signal: c_int) {
    // SAFETY: the pointers are those of one live set.
    unsafe {
        let mut set = zeroed();
        libc::sigemptyset(&raw mut set);
        libc::sigaddset(&raw mut set, signal);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &raw const set, null_mut());
    }
}
