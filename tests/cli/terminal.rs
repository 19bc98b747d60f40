//! What happens only on a terminal: colour, hints, the trace's keys and the debugger's screen.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ExitStatus};
use std::ptr::null_mut;

use crate::{ENDLESS, Folder, SPLIT};

/// A command on a pseudo-terminal of its own.
struct Session {
    child: Child,
    user: File,
    terminal: File,
    modes: [libc::tcflag_t; 3],
    /// What the terminal was sent since the last thing that was waited for.
    unseen: Vec<u8>,
}

fn modes(terminal: &File) -> [libc::tcflag_t; 3] {
    // SAFETY: zero bytes are a valid `termios`, and the descriptor is open.
    unsafe {
        let mut modes: libc::termios = std::mem::zeroed();
        assert_eq!(libc::tcgetattr(terminal.as_raw_fd(), &raw mut modes), 0);
        [modes.c_iflag, modes.c_oflag, modes.c_lflag]
    }
}

impl Session {
    fn start(folder: &Folder, script: &str) -> Self {
        let (mut user, mut terminal) = (0, 0);
        let mut size = libc::winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: a call that succeeds gives two new descriptors. Their copies are not inherited.
        let [user, terminal] = unsafe {
            assert_eq!(
                libc::openpty(&raw mut user, &raw mut terminal, null_mut(), null_mut(), &raw mut size),
                0
            );
            [user, terminal].map(|descriptor| File::from_raw_fd(descriptor).try_clone().unwrap())
        };
        let (modes, stream) = (modes(&terminal), || terminal.try_clone().unwrap());
        let mut command = folder.shell(script);
        command.stdin(stream()).stdout(stream()).stderr(stream());
        // SAFETY: both calls are allowed between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
        }
        Self { child: command.spawn().unwrap(), user, terminal, modes, unseen: Vec::new() }
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        /// Only a test that has failed waits this long.
        const PATIENCE_MS: i32 = 60_000;
        loop {
            if let Some(at) = self.unseen.windows(text.len()).position(|window| window == text.as_bytes()) {
                self.unseen.drain(..at + text.len());
                return self;
            }
            let mut wanted = libc::pollfd { fd: self.user.as_raw_fd(), events: libc::POLLIN, revents: 0 };
            // SAFETY: the pointer is that of one `pollfd`.
            let ready = unsafe { libc::poll(&raw mut wanted, 1, PATIENCE_MS) };
            assert!(ready > 0, "{text:?} is not in {:?}", String::from_utf8_lossy(&self.unseen));
            let mut chunk = [0; 4096];
            let count = self.user.read(&mut chunk).unwrap();
            self.unseen.extend(&chunk[..count]);
        }
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.user.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn gets(&mut self, signal: i32) -> &mut Self {
        // SAFETY: the child has not been waited for, so the number is still its own.
        unsafe { libc::kill(self.child.id() as i32, signal) };
        self
    }

    /// Waits for the end, which must leave the terminal as it was.
    #[track_caller]
    fn ends(&mut self) -> ExitStatus {
        let status = self.child.wait().unwrap();
        assert_eq!(modes(&self.terminal), self.modes);
        status
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

const PROMPT: &str = "q quits";
const MAIN_SCREEN: &str = "\x1b[?1049l";

#[test]
fn errors_have_colour_only_on_a_terminal_that_wants_it() {
    let folder = Folder::with(&[("a.calc", "out x;")]);
    Session::start(&folder, "pila check a.calc").sees("\x1b[31merror");
    Session::start(&folder, "NO_COLOR=1 pila check a.calc").sees("a.calc:1:5: error");
    assert!(!folder.run(1, "pila check a.calc").err.contains('\x1b'));
}

#[test]
fn a_program_says_what_it_waits_for_after_what_it_wrote() {
    let folder = Folder::with(&[("a.calc", "real x; out 41 + 1; out (in x) * 2;")]);
    let mut session = Session::start(&folder, "pila run a.calc");
    assert!(session.sees("42").sees("a real").types("1.25\r").sees("2.5").ends().success());
}

#[test]
fn the_trace_waits_for_keys_whether_input_is_typed_or_piped() {
    let folder = Folder::with(&[("a.calc", SPLIT)]);
    let mut typed = Session::start(&folder, "pila run --trace a.calc");
    typed.sees(PROMPT).types(" ").sees("read.r").sees("a real").types("12.75\r").sees("stack: [12.75]");
    assert!(typed.sees(PROMPT).types("c").sees("0.75").ends().success());

    let mut piped = Session::start(&folder, "echo 3.5 | pila run --trace a.calc 2>/dev/tty");
    assert!(piped.sees(PROMPT).types("\x1b[B").sees("stack: [3.5]").sees(PROMPT).types("q").ends().success());
}

#[test]
fn the_debugger_takes_keys_from_the_terminal_and_input_from_a_pipe() {
    let folder = Folder::with(&[("a.calc", SPLIT)]);
    let mut session = Session::start(&folder, "echo 12.75 | pila debug a.calc > /dev/null");
    assert!(session.sees("quit").types("c").sees("0.75").types("q").sees(MAIN_SCREEN).ends().success());
}

#[test]
fn every_way_out_restores_the_terminal() {
    let folder = Folder::with(&[("a.guard", ENDLESS)]);
    for (command, farewell) in
        [("exec pila run --trace a.guard", "s"), ("exec pila debug a.guard", MAIN_SCREEN)]
    {
        for key in ["q", "\x03"] {
            assert!(Session::start(&folder, command).sees("quit").types(key).sees(farewell).ends().success());
        }
        for signal in [libc::SIGTERM, libc::SIGHUP] {
            let status = Session::start(&folder, command).sees("quit").gets(signal).sees(farewell).ends();
            assert_eq!(status.signal(), Some(signal));
        }
    }
}
