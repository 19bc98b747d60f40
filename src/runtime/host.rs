//! What only the process that runs a program can give it: standard error, a terminal, and buffers that outlast a signal.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::time::Duration;

/// A screen's size in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScreenSize {
    pub columns: u16,
    pub rows: u16,
}

impl ScreenSize {
    /// What a program is told where the size is not known.
    pub const USUAL: Self = Self { columns: 80, rows: 25 };
}

/// The provided methods are those of a host that has nothing to give.
pub(crate) trait Host {
    /// Takes what the program writes to `stderr`.
    fn write_errors(&self, _bytes: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn flush_errors(&self) -> io::Result<()> {
        Ok(())
    }

    /// Gives a buffer to a text file that is being written. Dropping the result flushes it.
    fn buffer_file(&self, file: File) -> Box<dyn Write> {
        Box::new(BufWriter::new(file))
    }

    /// Whether a person sees the output, as UTF-8.
    fn shows_output(&self) -> bool {
        false
    }

    /// Whether a person types the input, as UTF-8.
    fn has_typed_input(&self) -> bool {
        false
    }

    /// Lets the program draw with escape sequences, if the output is a terminal. The host restores it afterwards.
    fn claim_screen(&self) -> Option<ScreenSize> {
        None
    }

    /// The keyboard that the input comes from, if its keys can be read one by one.
    fn keyboard(&self) -> Option<&dyn Keyboard> {
        None
    }

    /// Takes the status that the program has ended with.
    fn note_exit_status(&self, _status: u8) {}
}

pub(crate) trait Keyboard {
    /// Has each key arrive at once and unseen, until the input is next read by lines.
    fn take_keys(&self) -> io::Result<()>;

    /// Reads the bytes of the keys that were pressed, 0 of them if the keyboard is gone. It gives `None` if none came
    /// in time.
    fn read_keys(&self, buffer: &mut [u8], timeout: Option<Duration>) -> io::Result<Option<usize>>;
}

/// The host of a library caller's program.
pub(super) struct BareHost;

impl Host for BareHost {}
