//! Tells how two engines differed, and leaves the files that show it again.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, fs};

use super::oracle::{End, Outcome};
use super::{Oracle, Setting, Subject};
use crate::RunOptions;

/// A program that two engines run differently. It displays as a few lines that say how.
#[derive(Debug)]
pub(crate) struct Disagreement {
    name: String,
    suspect: String,
    /// Those of the reference and of the suspect.
    accounts: [String; 2],
    /// The shrunk source, or the object file if there was no source.
    pub(super) program: Vec<u8>,
    extension: &'static str,
    input: Vec<u8>,
    memory: u64,
}

impl Disagreement {
    /// `outcomes` are those of the reference and of `suspect`, on `program`.
    pub(super) fn new(
        subject: &Subject<'_>,
        suspect: &Arc<dyn Oracle>,
        [expected, found]: &[Outcome; 2],
        extension: &'static str,
        program: Vec<u8>,
    ) -> Self {
        Self {
            name: subject.name.to_owned(),
            suspect: suspect.to_string(),
            accounts: accounts(expected, found),
            program,
            extension,
            input: subject.input.to_vec(),
            memory: subject.memory,
        }
    }

    /// Writes the program and its input to new files in `folder`, and gives the command that compares the
    /// engines on them. An empty path is the current folder.
    pub fn save(&self, folder: &Path) -> io::Result<String> {
        let mut command = format!("pila diff {}", quoted(&create(folder, self.extension, &self.program)?));
        if !self.input.is_empty() {
            command += &format!(" --input {}", quoted(&create(folder, "in", &self.input)?));
        }
        if self.memory != RunOptions::default().memory {
            command += &format!(" --memory {}", self.memory);
        }
        Ok(command)
    }
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [expected, found] = &self.accounts;
        writeln!(f, "the engines disagree on {}", self.name.escape_debug())?;
        write!(f, "  {}: {expected}\n  {}: {found}", Setting::REFERENCE, self.suspect)
    }
}

/// For each of two runs, the first thing that it did differently.
pub(crate) fn accounts(one: &Outcome, other: &Outcome) -> [String; 2] {
    let same_lines = lines(one).zip(lines(other)).take_while(|(one, other)| one == other).count();
    [one, other].map(|outcome| account(outcome, same_lines))
}

fn lines(outcome: &Outcome) -> impl Iterator<Item = &[u8]> {
    outcome.output.start.split_inclusive(|&byte| byte == b'\n')
}

/// What a run did after its first `same_lines` lines of output.
fn account(outcome: &Outcome, same_lines: usize) -> String {
    match (lines(outcome).nth(same_lines), &outcome.end) {
        (_, End::Broke(how)) => how.clone(),
        (Some(line), _) => {
            format!("wrote `{}` as line {}", line.trim_ascii_end().escape_ascii(), same_lines + 1)
        }
        (None, End::Finished) => format!("ended normally, with {}", outcome.output),
        (None, End::Fault(fault)) => {
            format!("stopped, with {}, at {}", outcome.output, fault.to_string().replace('\n', "\n  "))
        }
    }
}

/// Writes `disagreement.EXTENSION`, with a number in the name if that file exists.
fn create(folder: &Path, extension: &str, contents: &[u8]) -> io::Result<PathBuf> {
    let mut path = folder.join(format!("disagreement.{extension}"));
    for number in 2.. {
        match fs::File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                path.set_file_name(format!("disagreement-{number}.{extension}"));
            }
            file => {
                file?.write_all(contents).inspect_err(|_| drop(fs::remove_file(&path)))?;
                break;
            }
        }
    }
    Ok(path)
}

/// A path as a shell takes it.
fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy();
    if text.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        text.into_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
