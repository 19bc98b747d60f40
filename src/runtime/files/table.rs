//! The files of a run, by their handles.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::{Index, IndexMut};

use super::encoding::quoted_bytes;
use super::failure::problem_of;
use super::lookahead::Lookahead;
use super::storage::{MemoryFile, Storage};
use crate::messages::pascal::files::{FileActivity, FileError, FileName, FileProblem, FileSummary};

pub(super) enum Name {
    None,
    /// An empty one stands for the input or the output.
    Given(Vec<u8>),
    /// A file of ISO 7185 that lives only in memory. It has contents once it has been rewritten.
    Temporary {
        contents: Option<MemoryFile>,
        header_identifier: Option<Vec<u8>>,
    },
}

pub(super) enum Access {
    Closed,
    Input,
    Output,
    ErrorOutput,
    ReadingText(Box<Lookahead>),
    WritingText(Box<dyn Write>),
    Components(Box<Components>),
}

/// An open file that is not text.
pub(super) struct Components {
    pub storage: Storage,
    /// In bytes.
    pub position: u64,
    pub can_read: bool,
    pub can_write: bool,
}

pub(super) struct PascalFile {
    pub name: Name,
    pub access: Access,
    /// The bytes of a component, or 0 for text.
    pub component: usize,
    /// Whether the buffer variable has got the next component already.
    pub is_buffer_filled: bool,
    /// Whether text has been written since the last line end.
    pub is_within_line: bool,
    /// Why a flush that the program did not ask for failed. The next one that it asks for reports this.
    unreported: Option<io::Error>,
}

impl PascalFile {
    pub fn new(name: Name, access: Access) -> Self {
        Self { name, access, component: 0, is_buffer_filled: false, is_within_line: false, unreported: None }
    }

    pub fn is_temporary(&self) -> bool {
        matches!(self.name, Name::Temporary { .. })
    }

    pub fn flush(&mut self) -> io::Result<()> {
        match (self.unreported.take(), &mut self.access) {
            (Some(error), _) => Err(error),
            (None, Access::WritingText(writer)) => writer.flush(),
            (None, _) => Ok(()),
        }
    }

    pub fn flush_early(&mut self) {
        self.unreported = self.flush().err();
    }

    /// Flushes the file outside any operation on it.
    pub fn flush_finally(&mut self) -> Result<(), FileError> {
        self.flush().map_err(|error| FileError { file: self.shown_name(), problem: problem_of(error) })
    }

    /// Closes the file even if what was written to it cannot be stored.
    pub fn close(&mut self) -> io::Result<()> {
        let flushed = self.flush();
        (self.access, self.is_buffer_filled, self.is_within_line) = (Access::Closed, false, false);
        flushed
    }

    /// Why the file cannot be read, or not in the way that was tried.
    #[cold]
    pub fn not_readable(&self) -> FileProblem {
        if matches!(self.access, Access::Closed) {
            FileProblem::NotOpen
        } else {
            FileProblem::NotOpenForReading
        }
    }

    #[cold]
    pub fn not_writable(&self) -> FileProblem {
        if matches!(self.access, Access::Closed) {
            FileProblem::NotOpen
        } else {
            FileProblem::NotOpenForWriting
        }
    }

    pub fn shown_name(&self) -> FileName {
        match (&self.name, &self.access) {
            (_, Access::Input) => FileName::Input,
            (_, Access::Output) => FileName::Output,
            (Name::Given(name), _) if !name.is_empty() => FileName::Named(quoted_bytes(name)),
            (Name::Temporary { header_identifier: Some(identifier), .. }, _) => {
                FileName::Header(quoted_bytes(identifier))
            }
            _ => FileName::Unnamed,
        }
    }

    pub fn summary(&self) -> FileSummary {
        let activity = match &self.access {
            Access::Closed => FileActivity::Closed,
            Access::Input | Access::ReadingText(_) => FileActivity::Reading,
            Access::Output | Access::ErrorOutput | Access::WritingText(_) => FileActivity::Writing,
            Access::Components(open) => FileActivity::AtComponent(open.position / self.component as u64),
        };
        FileSummary { file: self.shown_name(), activity }
    }
}

/// Any integer indexes it. One that is no handle gives the first entry, which never has a name and is never open.
pub(super) struct Table {
    files: Vec<PascalFile>,
    /// The handle that was last made for the variable at each address.
    made_for: BTreeMap<usize, i64>,
}

impl Table {
    pub fn new() -> Self {
        let standard = |name: &[u8], access| PascalFile::new(Name::Given(name.to_vec()), access);
        let files = vec![
            PascalFile::new(Name::None, Access::Closed),
            standard(b"", Access::Input),
            standard(b"", Access::Output),
            standard(b"/dev/stderr", Access::ErrorOutput),
        ];
        Self { files, made_for: BTreeMap::new() }
    }

    pub fn has(&self, handle: i64) -> bool {
        self.index_of(handle) != 0
    }

    #[inline(always)]
    fn index_of(&self, handle: i64) -> usize {
        if handle.cast_unsigned() < self.files.len() as u64 { handle as usize } else { 0 }
    }

    /// Gives a handle to the file variable at `address`, which has none.
    ///
    /// Nothing tells the runtime when a variable dies. But a new one at its address does, and takes its entry. A named
    /// file may live on in a copy of its record, so its entry is taken only once there are many.
    pub fn add(&mut self, address: usize, name: Name) -> Result<i64, FileProblem> {
        const MANY_FILES: usize = 256;
        const MOST_FILES: usize = 1 << 20;
        let file = PascalFile::new(name, Access::Closed);
        if let Some(&old) = self.made_for.get(&address)
            && (self[old].is_temporary() || self.files.len() >= MANY_FILES)
        {
            self[old] = file;
            return Ok(old);
        }
        if self.files.len() == MOST_FILES {
            return Err(FileProblem::TooManyFiles);
        }
        let handle = self.files.len() as i64;
        self.files.push(file);
        self.made_for.insert(address, handle);
        Ok(handle)
    }

    pub fn flush_early(&mut self) {
        self.files.iter_mut().for_each(PascalFile::flush_early);
    }

    /// Flushes every file, and gives the first error.
    pub fn flush_all(&mut self) -> Result<(), FileError> {
        let mut outcome = Ok(());
        for flushed in self.files.iter_mut().map(PascalFile::flush_finally) {
            outcome = outcome.and(flushed);
        }
        outcome
    }
}

impl Index<i64> for Table {
    type Output = PascalFile;

    #[inline(always)]
    fn index(&self, handle: i64) -> &PascalFile {
        &self.files[self.index_of(handle)]
    }
}

impl IndexMut<i64> for Table {
    #[inline(always)]
    fn index_mut(&mut self, handle: i64) -> &mut PascalFile {
        let index = self.index_of(handle);
        &mut self.files[index]
    }
}
