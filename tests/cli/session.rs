//! Commands on pseudo-terminals.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus};
use std::ptr::null_mut;

use crate::Folder;
use crate::running::{Running, TIMEOUT};

pub struct PseudoTerminal {
    /// The end at which a person would sit.
    user: File,
    device: File,
    first_modes: [libc::tcflag_t; 3],
    /// What the terminal was sent since the last thing that was waited for.
    unseen: Vec<u8>,
}

impl PseudoTerminal {
    pub fn new(columns: u16, rows: u16) -> Self {
        let (mut user, mut device) = (0, 0);
        let mut size = libc::winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: a call that succeeds gives two new descriptors. Their copies are not inherited.
        let [user, device] = unsafe {
            assert_eq!(
                libc::openpty(&raw mut user, &raw mut device, null_mut(), null_mut(), &raw mut size),
                0
            );
            [user, device].map(|descriptor| File::from_raw_fd(descriptor).try_clone().unwrap())
        };
        Self { first_modes: modes(&device), user, device, unseen: Vec::new() }
    }

    pub fn device(&self) -> File {
        self.device.try_clone().unwrap()
    }

    pub fn has_first_modes(&self) -> bool {
        modes(&self.device) == self.first_modes
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        loop {
            if let Some(at) = self.unseen.windows(text.len()).position(|window| window == text.as_bytes()) {
                self.unseen.drain(..at + text.len());
                return self;
            }
            let mut wanted = libc::pollfd { fd: self.user.as_raw_fd(), events: libc::POLLIN, revents: 0 };
            // SAFETY: the pointer is that of one `pollfd`.
            let ready = unsafe { libc::poll(&raw mut wanted, 1, TIMEOUT.as_millis() as i32) };
            assert!(ready > 0, "{text:?} is not in {:?}", String::from_utf8_lossy(&self.unseen));
            let mut chunk = [0; 4096];
            let count = self.user.read(&mut chunk).unwrap();
            self.unseen.extend(&chunk[..count]);
        }
    }
}

fn modes(terminal: &File) -> [libc::tcflag_t; 3] {
    // SAFETY: zero bytes are a valid `termios`, and the descriptor is open.
    unsafe {
        let mut modes: libc::termios = std::mem::zeroed();
        assert_eq!(libc::tcgetattr(terminal.as_raw_fd(), &raw mut modes), 0);
        [modes.c_iflag, modes.c_oflag, modes.c_lflag]
    }
}

/// A command whose controlling terminal is a pseudo-terminal of its own.
pub struct Session {
    pub running: Running,
    pub terminal: PseudoTerminal,
}

impl Session {
    pub fn start(folder: &Folder, script: &str) -> Self {
        Self::start_with(folder, script, |command| command)
    }

    /// `redirect` may send standard output and standard error elsewhere.
    pub fn start_with(
        folder: &Folder,
        script: &str,
        redirect: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Self {
        let terminal = PseudoTerminal::new(80, 24);
        let mut command = folder.shell(script);
        command.stdin(terminal.device()).stdout(terminal.device()).stderr(terminal.device());
        // SAFETY: these calls are allowed between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                for signal in [libc::SIGHUP, libc::SIGTSTP, libc::SIGTTIN, libc::SIGTTOU] {
                    libc::signal(signal, libc::SIG_DFL);
                }
                Ok(())
            });
        }
        Self { running: Running::start(command, redirect), terminal }
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        self.terminal.sees(text);
        self
    }

    pub fn types(&mut self, keys: &str) -> &mut Self {
        self.terminal.user.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn gets(&mut self, signal: i32) -> &mut Self {
        self.running.gets(signal);
        self
    }

    /// Waits for the end, which must leave the terminal as it was.
    #[track_caller]
    pub fn ends(&mut self) -> ExitStatus {
        let status = self.running.ends();
        assert!(self.terminal.has_first_modes());
        status
    }
}
