//! Standard output and standard error, written so that no failure of theirs is a panic.

use std::env;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anstyle::AnsiColor;

use super::system::Descriptor;
use super::{EarlyExit, Outcome};

pub(super) type Stdout = BufWriter<Descriptor<'static>>;

pub(super) fn stdout() -> Stdout {
    BufWriter::with_capacity(64 << 10, Descriptor::STDOUT)
}

/// Writes a command's result to standard output.
pub(super) fn print(write: impl FnOnce(&mut Stdout) -> io::Result<()>) -> Outcome {
    let mut out = stdout();
    write(&mut out).and_then(|()| out.flush()).map_err(EarlyExit::output)
}

/// Writes a line to standard error. If that fails there is nobody left to tell.
pub(super) fn tell(line: impl Display) {
    let mut stderr = Descriptor::STDERR;
    let _ = stderr.write_all(format!("{line}\n").as_bytes());
}

pub(super) fn takes_colour(stream: Descriptor<'_>) -> bool {
    stream.is_terminal() && wants_colour()
}

/// Whether the user's settings allow colour on a terminal.
pub(super) fn wants_colour() -> bool {
    env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// The words in red, if standard error takes colour.
pub(super) fn alarming(words: &str) -> String {
    let red = AnsiColor::Red.on_default().bold();
    if takes_colour(Descriptor::STDERR) { format!("{red}{words}{red:#}") } else { words.to_owned() }
}
