//! The three programs, run as a user runs them.

mod commands;
mod objects;
mod sanitizer;
mod streams;
mod terminal;
mod trace;

use std::env;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// Reads 12.75, and writes 12 and 0.75.
const SPLIT: &str = "real amount; int whole;\nout whole = (int)(in amount);\nout amount - whole;\n";
const ENDLESS: &str = "program { do true: { write 1 } enddo }";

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

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn shell(&self, script: &str) -> Command {
        let programs = Path::new(env!("CARGO_BIN_EXE_pila")).parent().unwrap();
        let mut command = Command::new("bash");
        command.args(["-o", "pipefail", "-c", script]).current_dir(&self.0).stdin(Stdio::null());
        command.env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()));
        command.env("TERM", "xterm").env_remove("NO_COLOR");
        command
    }

    /// Runs a shell command, which must end with this status.
    #[track_caller]
    fn run(&self, status: i32, script: &str) -> Ran {
        let output = self.shell(script).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let ran = Ran { status: output.status.code(), out, err };
        assert_eq!(ran.status, Some(status), "{script}: {ran:?}");
        ran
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
