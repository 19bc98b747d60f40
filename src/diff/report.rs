//! Tells how two engines differed, and leaves the files that show it again.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::comparison::{EngineComparison, Mismatch, Subject};
use super::record::accounts;
use super::{Origin, Setting};
use crate::messages::command::{Account, Message};
use crate::source::escaped;
use crate::{Locale, RunOptions};

/// A program that two engines run differently.
#[derive(Debug)]
pub(crate) struct Disagreement {
    name: String,
    suspect: String,
    /// Those of the reference and of the suspect.
    accounts: [Account; 2],
    /// The shrunk source, or the object file if there was no source.
    pub(super) program: Vec<u8>,
    extension: &'static str,
    /// Those of the command line that compile it as it was.
    flags: String,
    input: Vec<u8>,
    memory: u64,
    time_limit: Duration,
}

impl Disagreement {
    /// `mismatch` is of runs of `program`.
    pub(super) fn new(
        subject: Subject<'_>,
        time_limit: Duration,
        mismatch: Mismatch,
        extension: &'static str,
        program: Vec<u8>,
    ) -> Self {
        Self {
            name: subject.name.to_owned(),
            suspect: mismatch.suspect,
            accounts: accounts(&mismatch.expected, &mismatch.found),
            program,
            extension,
            flags: subject.source.map(Origin::flags).unwrap_or_default(),
            input: subject.input.to_vec(),
            memory: subject.memory,
            time_limit,
        }
    }

    /// A few lines that say how the engines differ.
    pub fn report(&self, locale: Locale) -> String {
        let headline = Message::EnginesDisagree { program: &escaped(&self.name) }.text(locale);
        let [expected, found] = self.accounts.each_ref().map(|account| account.text(locale));
        format!("{headline}\n  {}: {expected}\n  {}: {found}", Setting::REFERENCE, self.suspect)
    }

    /// Writes the program and its input to new files in `folder`, and gives the command that compares the
    /// engines on them. An empty path is the current folder.
    pub fn save(&self, folder: &Path) -> io::Result<String> {
        let mut command = format!("pila diff {}", quoted(&create(folder, self.extension, &self.program)?));
        command += &self.flags;
        if !self.input.is_empty() {
            command += &format!(" --input {}", quoted(&create(folder, "in", &self.input)?));
        }
        if self.memory != RunOptions::default().memory {
            command += &format!(" --memory {}", self.memory);
        }
        if self.time_limit != EngineComparison::DEFAULT_TIME_LIMIT {
            command += &format!(" --time-limit {}", self.time_limit.as_secs_f64());
        }
        Ok(command)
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
