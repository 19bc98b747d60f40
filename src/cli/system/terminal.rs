//! Takes the keyboard out of its line mode, and puts it back on every way out: return, panic, signal or Ctrl-Z.

use std::fs::File;
use std::io::{self, Write};
use std::mem::MaybeUninit;
use std::os::fd::AsRawFd;
use std::panic;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Descriptor, signal};

/// Where a person types and looks. The two may be different terminals.
pub(in crate::cli) struct Setup {
    pub keyboard: File,
    pub screen: File,
    /// What the screen is sent when the process is continued after a suspension.
    pub resume_sequence: String,
    /// What undoes the changes to the screen.
    pub restore_sequence: &'static str,
}

struct Saved {
    setup: Setup,
    /// The keyboard's modes as they were found.
    line_modes: libc::termios,
}

static SAVED: OnceLock<Saved> = OnceLock::new();
/// Whether the command is reading keys, even if it is suspended now.
static WANTED: AtomicBool = AtomicBool::new(false);
/// Whether the terminal needs restoring.
static CHANGED: AtomicBool = AtomicBool::new(false);
/// Whether the screen needs restoring, whatever the keyboard's modes are.
static DRAWN: AtomicBool = AtomicBool::new(false);
/// Whether Ctrl-C and Ctrl-\ still send their signals while keys are read.
static KEEPS_SIGNALS: AtomicBool = AtomicBool::new(false);
/// Whether the process was continued since it last asked.
static RESUMED: AtomicBool = AtomicBool::new(false);

/// The right to change the process's keyboard and screen. Dropping it restores them.
pub(in crate::cli) struct Terminal(&'static Saved);

impl Terminal {
    pub fn new(setup: Setup) -> io::Result<Self> {
        let mut modes = MaybeUninit::uninit();
        // SAFETY: a call that succeeds has filled `modes`.
        let line_modes = unsafe {
            // A job in the background is stopped here. It would otherwise save the modes of the shell's own editor.
            libc::tcdrain(setup.keyboard.as_raw_fd());
            checked(libc::tcgetattr(setup.keyboard.as_raw_fd(), modes.as_mut_ptr()))?;
            modes.assume_init()
        };
        // The message of a panic must reach the restored screen.
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
        }));
        signal::handle_unless_ignored(libc::SIGTSTP, suspend);
        signal::handle_unless_ignored(libc::SIGCONT, resume);
        Ok(Self(SAVED.get_or_init(|| Saved { setup, line_modes })))
    }

    pub fn keyboard(&self) -> Descriptor<'static> {
        Descriptor::of(&self.0.setup.keyboard)
    }

    pub fn screen(&self) -> Descriptor<'static> {
        Descriptor::of(&self.0.setup.screen)
    }

    /// The screen's columns and rows, unless it does not know them.
    pub fn screen_size(&self) -> Option<(u16, u16)> {
        let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: this request fills one `winsize`.
        unsafe { libc::ioctl(self.0.setup.screen.as_raw_fd(), libc::TIOCGWINSZ, &raw mut size) };
        if size.ws_col == 0 || size.ws_row == 0 { None } else { Some((size.ws_col, size.ws_row)) }
    }

    /// Has each key arrive at once and unseen, Ctrl-C too, until [`restore`]. Ctrl-Z still suspends the job.
    pub fn take_keys(&self) -> io::Result<()> {
        WANTED.store(true, Ordering::SeqCst);
        self.0.set_key_modes()
    }

    /// As [`Self::take_keys`], but Ctrl-C still ends the process.
    pub fn take_keys_but_signals(&self) -> io::Result<()> {
        KEEPS_SIGNALS.store(true, Ordering::SeqCst);
        if WANTED.load(Ordering::SeqCst) { Ok(()) } else { self.take_keys() }
    }

    /// Puts the keyboard back as it was, and leaves the screen alone.
    pub fn give_back_keys(&self) {
        if WANTED.swap(false, Ordering::SeqCst) {
            let _ = self.0.set_modes(&self.0.line_modes);
            CHANGED.store(false, Ordering::SeqCst);
        }
    }

    /// Has the screen restored even if no key is ever read.
    pub fn note_drawing(&self) {
        DRAWN.store(true, Ordering::SeqCst);
    }

    /// Whether the process was suspended since the last call, so that others may have used the screen.
    pub fn was_resumed(&self) -> bool {
        RESUMED.swap(false, Ordering::SeqCst)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

impl Saved {
    fn set_key_modes(&self) -> io::Result<()> {
        let mut modes = self.line_modes;
        modes.c_lflag &= !(libc::ICANON | libc::ECHO | libc::IEXTEN);
        modes.c_iflag &= !libc::IXON;
        (modes.c_cc[libc::VMIN], modes.c_cc[libc::VTIME]) = (1, 0);
        if !KEEPS_SIGNALS.load(Ordering::SeqCst) {
            (modes.c_cc[libc::VINTR], modes.c_cc[libc::VQUIT]) =
                (libc::_POSIX_VDISABLE, libc::_POSIX_VDISABLE);
        }
        CHANGED.store(true, Ordering::SeqCst);
        self.set_modes(&modes)
    }

    fn set_modes(&self, modes: &libc::termios) -> io::Result<()> {
        // SAFETY: the descriptor is open, and `modes` is initialised.
        checked(unsafe { libc::tcsetattr(self.setup.keyboard.as_raw_fd(), libc::TCSANOW, modes) })
    }

    fn is_in_background(&self) -> bool {
        // SAFETY: neither call takes a pointer.
        let (foreground, own) =
            unsafe { (libc::tcgetpgrp(self.setup.keyboard.as_raw_fd()), libc::getpgrp()) };
        foreground > 0 && foreground != own
    }

    fn undo_changes(&self) {
        let has_key_modes = CHANGED.swap(false, Ordering::SeqCst);
        if !has_key_modes && !DRAWN.load(Ordering::SeqCst) {
            return;
        }
        // The shell has taken the keyboard back from a job in the background, and a change would stop that job.
        if has_key_modes && !self.is_in_background() {
            let _ = self.set_modes(&self.line_modes);
        }
        let _ = Descriptor::of(&self.setup.screen).write_all(self.setup.restore_sequence.as_bytes());
    }
}

/// Puts the terminal back as it was. It neither allocates nor locks, so a signal handler may call it.
pub(in crate::cli) fn restore() {
    WANTED.store(false, Ordering::SeqCst);
    if let Some(saved) = SAVED.get() {
        saved.undo_changes();
    }
    DRAWN.store(false, Ordering::SeqCst);
}

extern "C" fn suspend(stop: libc::c_int) {
    signal::preserving_errno(|| {
        if let Some(saved) = SAVED.get() {
            saved.undo_changes();
        }
        signal::take_default_action(stop);
        signal::handle_unless_ignored(stop, suspend);
        // The system neither stops nor continues a job that has no shell to come back to.
        if !CHANGED.load(Ordering::SeqCst) {
            resume(libc::SIGCONT);
        }
    });
}

extern "C" fn resume(_: libc::c_int) {
    let Some(saved) = SAVED.get() else { return };
    if !WANTED.load(Ordering::SeqCst) {
        return;
    }
    signal::preserving_errno(|| {
        if saved.is_in_background() {
            // After `bg` the job stops again, until `fg` brings another signal.
            signal::raise(libc::SIGTTOU);
        } else if saved.set_key_modes().is_ok() {
            let _ = Descriptor::of(&saved.setup.screen).write_all(saved.setup.resume_sequence.as_bytes());
            RESUMED.store(true, Ordering::SeqCst);
        }
    });
}

fn checked(result: libc::c_int) -> io::Result<()> {
    if result == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}
