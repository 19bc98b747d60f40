//! The files that a program can name: those of its granted folders, or copies of them in memory.

#[cfg_attr(not(unix), path = "no_disk.rs")]
mod disk;

use std::collections::BTreeMap;
use std::io::{self, ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

use super::failure::Failure;
use super::storage::{Allowance, MemoryFile, Storage};
use crate::messages::pascal::files::FileProblem;
use crate::runtime::RunSettings;
use disk::{Disk, path_of};

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Read,
    Write,
    Update,
    Append,
    /// It is made or emptied, and can be read and written.
    Create,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EntryKind {
    File,
    Folder,
}

/// What a name has become in memory, whatever is on disk.
#[derive(Clone)]
enum Shadow {
    File(MemoryFile),
    Folder,
    Deleted,
}

pub(super) struct Folders {
    disk: Disk,
    /// It is there if the disk must not change.
    shadows: Option<BTreeMap<PathBuf, Shadow>>,
    pub allowance: Allowance,
}

impl Folders {
    pub fn new(settings: &RunSettings) -> Self {
        let environment = &settings.environment;
        Self {
            disk: Disk::new(&environment.folders),
            shadows: if environment.changes_stay_in_memory { Some(BTreeMap::new()) } else { None },
            allowance: Allowance::new(settings.memory.min(64 << 30)),
        }
    }

    pub fn open(&mut self, name: &[u8], purpose: Purpose) -> Result<Storage, Failure> {
        let path = path_of(name);
        if self.shadows.is_none() {
            return Ok(Storage::on_disk(self.disk.open(&path, purpose)?));
        }
        let file = match self.kind_at(&path) {
            Some(EntryKind::File) => self.copy_in_memory(&path)?,
            Some(EntryKind::Folder) => return Err(FileProblem::NotARegularFile.into()),
            None if purpose == Purpose::Create => {
                let file = MemoryFile::new(&self.allowance);
                self.add_shadow(&path, Shadow::File(file.clone()))?;
                file
            }
            None => return Err(self.absence(&path)),
        };
        if purpose == Purpose::Create {
            file.set_length(0)?;
        }
        Ok(Storage::Memory(file))
    }

    pub fn kind_of(&mut self, name: &[u8]) -> Option<EntryKind> {
        if name.is_empty() { None } else { self.kind_at(&path_of(name)) }
    }

    pub fn remove(&mut self, name: &[u8], kind: EntryKind) -> Result<(), Failure> {
        let path = path_of(name);
        if self.shadows.is_none() {
            return self.disk.remove(&path, kind);
        }
        if self.kind_at(&path) != Some(kind) {
            return Err(self.absence(&path));
        }
        let key = self.key(&path)?;
        let is_within = |(other, shadow): (&PathBuf, &Shadow)| {
            other.parent() == Some(&key) && !matches!(shadow, Shadow::Deleted)
        };
        if self.shadows.iter().flatten().any(is_within) {
            return Err(io::Error::from(ErrorKind::DirectoryNotEmpty).into());
        }
        self.add_shadow(&path, Shadow::Deleted)
    }

    pub fn rename(&mut self, name: &[u8], new_name: &[u8]) -> Result<(), Failure> {
        let (path, new_path) = (path_of(name), path_of(new_name));
        if self.shadows.is_none() {
            return self.disk.rename(&path, &new_path);
        }
        if self.kind_at(&path) != Some(EntryKind::File) {
            return Err(self.absence(&path));
        }
        let file = self.copy_in_memory(&path)?;
        self.add_shadow(&new_path, Shadow::File(file))?;
        if self.key(&path)? == self.key(&new_path)? {
            Ok(())
        } else {
            self.add_shadow(&path, Shadow::Deleted)
        }
    }

    pub fn create_folder(&mut self, name: &[u8]) -> Result<(), Failure> {
        let path = path_of(name);
        if self.shadows.is_none() {
            return self.disk.create_folder(&path);
        }
        if self.kind_at(&path).is_some() {
            return Err(io::Error::from(ErrorKind::AlreadyExists).into());
        }
        self.add_shadow(&path, Shadow::Folder)
    }

    fn kind_at(&mut self, path: &Path) -> Option<EntryKind> {
        match self.shadow(path) {
            Some(Shadow::File(_)) => Some(EntryKind::File),
            Some(Shadow::Folder) => Some(EntryKind::Folder),
            Some(Shadow::Deleted) => None,
            None => self.disk.kind_at(path),
        }
    }

    /// The one spelling of a path under which its shadow is kept.
    fn key(&mut self, path: &Path) -> Result<PathBuf, Failure> {
        if self.disk.has_folders() {
            return self.disk.real_path(path);
        }
        Ok(path.components().filter(|part| *part != Component::CurDir).collect())
    }

    fn shadow(&mut self, path: &Path) -> Option<Shadow> {
        self.shadows.as_ref()?;
        let key = self.key(path).ok()?;
        if key.as_os_str().is_empty() {
            return Some(Shadow::Folder);
        }
        self.shadows.as_ref()?.get(&key).cloned()
    }

    fn add_shadow(&mut self, path: &Path, shadow: Shadow) -> Result<(), Failure> {
        const MOST_SHADOWS: usize = 1 << 16;
        let key = self.key(path)?;
        if key.parent().and_then(|parent| self.kind_at(parent)) != Some(EntryKind::Folder) {
            return Err(FileProblem::Missing.into());
        }
        let shadows = self.shadows.get_or_insert_default();
        if shadows.len() >= MOST_SHADOWS && !shadows.contains_key(&key) {
            return Err(FileProblem::TooManyFiles.into());
        }
        shadows.insert(key, shadow);
        Ok(())
    }

    /// Why nothing is at a path.
    fn absence(&mut self, path: &Path) -> Failure {
        self.key(path).err().unwrap_or_else(|| FileProblem::Missing.into())
    }

    fn copy_in_memory(&mut self, path: &Path) -> Result<MemoryFile, Failure> {
        if let Some(Shadow::File(file)) = self.shadow(path) {
            return Ok(file);
        }
        let mut copy = MemoryFile::new(&self.allowance);
        io::copy(&mut self.disk.open(path, Purpose::Read)?, &mut copy as &mut dyn Write)?;
        self.add_shadow(path, Shadow::File(copy.clone()))?;
        Ok(copy)
    }
}
