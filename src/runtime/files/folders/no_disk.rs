//! The disk of a system on which files cannot be confined: it has no folders, whatever is granted.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::{EntryKind, Failure, FileProblem, Purpose};

pub(super) fn path_of(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}

pub(super) struct Disk;

fn refuse<T>() -> Result<T, Failure> {
    Err(FileProblem::NoFolders.into())
}

impl Disk {
    pub fn new(_granted: &[PathBuf]) -> Self {
        Self
    }

    pub fn has_folders(&self) -> bool {
        false
    }

    pub fn open(&mut self, _: &Path, _: Purpose) -> Result<File, Failure> {
        refuse()
    }

    pub fn kind_at(&mut self, _: &Path) -> Option<EntryKind> {
        None
    }

    pub fn remove(&mut self, _: &Path, _: EntryKind) -> Result<(), Failure> {
        refuse()
    }

    pub fn rename(&mut self, _: &Path, _: &Path) -> Result<(), Failure> {
        refuse()
    }

    pub fn create_folder(&mut self, _: &Path) -> Result<(), Failure> {
        refuse()
    }

    pub fn real_path(&mut self, _: &Path) -> Result<PathBuf, Failure> {
        refuse()
    }
}
