//! The three programs, run as a user runs them.

mod assembly;
mod commands;
mod crt;
#[cfg(target_os = "linux")]
mod diff;
mod files;
mod limits;
mod messages;
mod objects;
mod pascal;
mod pascal_files;
mod running;
mod sanitizer;
mod session;
#[cfg(target_os = "linux")]
mod signals;
mod streams;
mod terminal;
mod trace;

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

/// Reads 12.75, and writes 12 and 0.75.
const SPLIT: &str = "real amount; int whole;\nout whole = (int)(in amount);\nout amount - whole;\n";
const ENDLESS: &str = "program { do true: { write 1 } enddo }";
const COUNTING: &str = "program variables i: int { do true: { write i; i = i + 1 } enddo }";

/// Checks that this is the start of what `COUNTING` writes, in whole lines.
#[track_caller]
fn assert_counts(output: &str) {
    assert!(output.ends_with('\n'));
    for (expected, line) in output.lines().enumerate() {
        assert_eq!(line.parse(), Ok(expected));
    }
}

/// A folder to work in, with the three programs on the path.
struct Folder(TempDir);

#[derive(Debug)]
struct Ran {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn shell(&self, script: &str) -> Command {
        let programs = Path::new(env!("CARGO_BIN_EXE_pila")).parent().unwrap();
        let mut command = Command::new("bash");
        command.args(["-o", "pipefail", "-c", script]).current_dir(&self.0).stdin(Stdio::null());
        command.env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()));
        command.env("TERM", "xterm").env("LANG", "C");
        for variable in ["NO_COLOR", "PILA_MESSAGES", "LC_ALL", "LC_MESSAGES", "LANGUAGE"] {
            command.env_remove(variable);
        }
        command
    }

    /// Runs a shell command, which must end with this status.
    #[track_caller]
    fn run(&self, status: i32, script: &str) -> Ran {
        let ran = Ran::from(self.shell(script).output().unwrap());
        assert_eq!(ran.status, Some(status), "{script}: {ran:?}");
        ran
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { status: output.status.code(), out, err }
    }
}

impl Ran {
    #[track_caller]
    fn wrote(&self, out: &str) -> &Self {
        assert_eq!(self.out, out);
        self
    }

    #[track_caller]
    fn said(&self, words: &str) -> &Self {
        assert!(self.err.contains(words), "`{words}` is not in:\n{}", self.err);
        self
    }
}
