//! Bounds the process's waits for other processes: at the time limit, and after a signal to end.
//!
//! Once the alarm is due, it rings again and again. So it also interrupts a wait that began just after a ring.

use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::Duration;

use super::signal;

/// The time from one ring to the next.
pub(super) const PERIOD: Duration = Duration::from_millis(20);

static IS_SET: AtomicBool = AtomicBool::new(false);
static RINGS: AtomicU32 = AtomicU32::new(0);

/// Makes the alarm due after `delay`. A signal handler may call it.
pub(in crate::cli) fn set(delay: Duration) {
    extern "C" fn ring(_: libc::c_int) {
        RINGS.fetch_add(1, Ordering::Relaxed);
    }
    IS_SET.store(true, Ordering::Relaxed);
    signal::handle_and_interrupt(libc::SIGALRM, ring);
    // A delay of zero would stop the timer, and macOS refuses more than 10⁸ seconds.
    let delay = delay.clamp(Duration::from_micros(1), Duration::from_secs(100_000_000));
    let time =
        |time: Duration| libc::timeval { tv_sec: time.as_secs() as _, tv_usec: time.subsec_micros() as _ };
    let timer = libc::itimerval { it_value: time(delay), it_interval: time(PERIOD) };
    // SAFETY: the pointer is that of a live value.
    unsafe { libc::setitimer(libc::ITIMER_REAL, &raw const timer, null_mut()) };
}

pub(super) fn is_set() -> bool {
    IS_SET.load(Ordering::Relaxed)
}

/// How many times the alarm has rung.
pub(super) fn rings() -> u32 {
    RINGS.load(Ordering::Relaxed)
}
