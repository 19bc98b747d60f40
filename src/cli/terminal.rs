//! Takes a terminal out of its line mode, and puts it back on every way out: return, panic or signal.

use std::fs::File;
use std::io;
use std::mem::MaybeUninit;
use std::os::fd::AsRawFd;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{panic, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

/// A terminal as it was found.
struct Saved {
    terminal: File,
    modes: libc::termios,
    /// What undoes the changes to its screen.
    farewell: &'static str,
}

static SAVED: OnceLock<Saved> = OnceLock::new();
static TAKEN: AtomicBool = AtomicBool::new(false);

/// The right to change the process's one terminal. Dropping it restores the terminal.
pub(super) struct Terminal(&'static Saved);

impl Terminal {
    pub fn new(terminal: File, farewell: &'static str) -> io::Result<Self> {
        let mut modes = MaybeUninit::uninit();
        // SAFETY: a call that succeeds has filled `modes`.
        let modes = unsafe {
            checked(libc::tcgetattr(terminal.as_raw_fd(), modes.as_mut_ptr()))?;
            modes.assume_init()
        };
        // The message of a panic must reach the restored screen.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
        }));
        // A flag would not do: crossterm never returns from reading a terminal that has hung up.
        let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
        thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                restore();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        })?;
        Ok(Self(SAVED.get_or_init(|| Saved { terminal, modes, farewell })))
    }

    pub fn file(&self) -> &'static File {
        &self.0.terminal
    }

    /// Notes that the terminal needs restoring from now on.
    pub fn will_change(&self) {
        TAKEN.store(true, Ordering::SeqCst);
    }

    /// Has each key arrive at once and unseen, Ctrl-C too. Output is treated as before.
    pub fn take_keys(&self) -> io::Result<()> {
        let mut modes = self.0.modes;
        modes.c_lflag &= !(libc::ICANON | libc::ECHO | libc::ISIG | libc::IEXTEN);
        (modes.c_cc[libc::VMIN], modes.c_cc[libc::VTIME]) = (1, 0);
        self.will_change();
        // SAFETY: the descriptor is open, and `modes` is initialised.
        checked(unsafe { libc::tcsetattr(self.file().as_raw_fd(), libc::TCSANOW, &modes) })
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

/// Puts the terminal back as it was. It neither allocates nor locks, so a signal handler may call it.
pub(super) fn restore() {
    if let Some(Saved { terminal, modes, farewell }) = SAVED.get()
        && TAKEN.swap(false, Ordering::SeqCst)
    {
        // SAFETY: the descriptor is open, and the pointers are those of live values.
        unsafe {
            libc::tcsetattr(terminal.as_raw_fd(), libc::TCSANOW, modes);
            libc::write(terminal.as_raw_fd(), farewell.as_ptr().cast(), farewell.len());
        }
    }
}

fn checked(result: libc::c_int) -> io::Result<()> {
    if result == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}
