//! What the process gives a Pascal program: standard error, its terminal, and buffers that a signal handler flushes.

use std::cell::{Cell, OnceCell, RefCell};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::time::Duration;

use super::system::terminal::{Setup, Terminal};
use super::system::{Descriptor, FileSpool, Readiness, Spool};
use crate::runtime::{Host, Keyboard, ScreenSize};

/// Resets the colours, and shows the cursor.
const RESTORE_SCREEN: &str = "\x1b[0m\x1b[?25h";

/// Dropping it restores the terminal.
pub(super) struct ProcessHost<'a> {
    input: Descriptor<'a>,
    pub input_is_typed: bool,
    pub output_is_shown: bool,
    /// Under a trace the terminal is the trace's, and standard error is in use.
    is_traced: bool,
    /// It is opened when `crt` first needs it.
    terminal: OnceCell<Option<Terminal>>,
    /// It is there once the program has written to a standard error that nobody watches.
    errors: RefCell<Option<Spool>>,
    exit_status: Cell<u8>,
}

impl<'a> ProcessHost<'a> {
    pub fn new(input: Descriptor<'a>, is_traced: bool) -> Self {
        Self {
            input,
            input_is_typed: input.is_terminal(),
            output_is_shown: Descriptor::STDOUT.is_terminal(),
            is_traced,
            terminal: OnceCell::new(),
            errors: RefCell::default(),
            exit_status: Cell::new(0),
        }
    }

    /// Gives the keyboard its echo and its line editing back, if `crt` has taken them.
    pub fn prepare_to_read_line(&self) {
        if let Some(Some(terminal)) = self.terminal.get() {
            terminal.give_back_keys();
        }
    }

    pub fn exit_status(&self) -> u8 {
        self.exit_status.get()
    }

    fn terminal(&self) -> Option<&Terminal> {
        self.terminal.get_or_init(|| if self.is_traced { None } else { self.open_terminal().ok() }).as_ref()
    }

    /// Where only one of the keyboard and the screen is a terminal, it stands for both.
    fn open_terminal(&self) -> io::Result<Terminal> {
        let copy = |descriptor: Descriptor<'_>| descriptor.as_fd().try_clone_to_owned().map(File::from);
        Terminal::new(Setup {
            keyboard: copy(if self.input_is_typed { self.input } else { Descriptor::STDOUT })?,
            screen: copy(if self.output_is_shown { Descriptor::STDOUT } else { self.input })?,
            resume_sequence: String::new(),
            restore_sequence: if self.output_is_shown { RESTORE_SCREEN } else { "" },
        })
    }
}

impl Host for ProcessHost<'_> {
    fn write_errors(&self, bytes: &[u8]) -> io::Result<()> {
        let (mut spool, mut stderr) = (self.errors.borrow_mut(), Descriptor::STDERR);
        if spool.is_none() && (self.is_traced || stderr.is_terminal()) {
            return stderr.write_all(bytes);
        }
        spool.get_or_insert_with(|| Spool::to(stderr)).write_all(bytes)
    }

    fn flush_errors(&self) -> io::Result<()> {
        self.errors.borrow_mut().as_mut().map_or(Ok(()), Write::flush)
    }

    fn buffer_file(&self, file: File) -> Box<dyn Write> {
        Box::new(FileSpool::new(file))
    }

    fn shows_output(&self) -> bool {
        self.output_is_shown
    }

    fn has_typed_input(&self) -> bool {
        self.input_is_typed
    }

    fn claim_screen(&self) -> Option<ScreenSize> {
        if !self.output_is_shown {
            return None;
        }
        let terminal = self.terminal()?;
        terminal.note_drawing();
        Some(terminal.screen_size().map_or(ScreenSize::USUAL, |(columns, rows)| ScreenSize { columns, rows }))
    }

    fn keyboard(&self) -> Option<&dyn Keyboard> {
        if self.input_is_typed { Some(self.terminal()?) } else { None }
    }

    fn note_exit_status(&self, status: u8) {
        self.exit_status.set(status);
    }
}

impl Keyboard for Terminal {
    fn take_keys(&self) -> io::Result<()> {
        self.take_keys_but_signals()
    }

    fn read_keys(&self, buffer: &mut [u8], timeout: Option<Duration>) -> io::Result<Option<usize>> {
        self.take_keys_but_signals()?;
        if timeout.is_some_and(|timeout| self.keyboard().poll_input(timeout) == Readiness::NotYet) {
            return Ok(None);
        }
        self.keyboard().read(buffer).map(Some)
    }
}
