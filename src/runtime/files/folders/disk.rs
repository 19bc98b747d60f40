//! The granted folders on disk.
//!
//! A name is first resolved as the system would, only to choose a folder. Every operation then goes through that
//! folder's descriptor, by cap-std, which no `..`, symbolic link or race leads out of.

use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions, OpenOptionsExt};

use super::{EntryKind, Failure, FileProblem, Purpose};

/// As in C, a name ends at a zero byte.
pub(super) fn path_of(name: &[u8]) -> PathBuf {
    OsStr::from_bytes(&name[..memchr::memchr(0, name).unwrap_or(name.len())]).into()
}

struct Folder {
    /// Absolute, and without symbolic links.
    path: PathBuf,
    descriptor: Dir,
}

/// Whether a name stands for the file that its symbolic link leads to, or for the link.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LastLink {
    Followed,
    Kept,
}

pub(super) struct Disk {
    granted: Vec<PathBuf>,
    /// Empty until the program first names a file.
    folders: Vec<Folder>,
}

impl Disk {
    pub fn new(granted: &[PathBuf]) -> Self {
        Self { granted: granted.to_vec(), folders: Vec::new() }
    }

    pub fn has_folders(&self) -> bool {
        !self.granted.is_empty()
    }

    pub fn open(&mut self, path: &Path, purpose: Purpose) -> Result<File, Failure> {
        let (folder, within) = self.locate(path, LastLink::Followed)?;
        let mut options = OpenOptions::new();
        match purpose {
            Purpose::Read => options.read(true),
            Purpose::Write => options.write(true),
            Purpose::Update => options.read(true).write(true),
            Purpose::Append => options.append(true),
            Purpose::Create => options.read(true).write(true).create(true).truncate(true),
        };
        // Opening a named pipe would wait. On a regular file these flags mean nothing.
        options.custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY);
        let file = self.folders[folder].descriptor.open_with(within, &options)?.into_std();
        if file.metadata()?.is_file() { Ok(file) } else { Err(FileProblem::NotARegularFile.into()) }
    }

    pub fn kind_at(&mut self, path: &Path) -> Option<EntryKind> {
        let (folder, within) = self.locate(path, LastLink::Followed).ok()?;
        let metadata = self.folders[folder].descriptor.metadata(within).ok()?;
        Some(if metadata.is_dir() { EntryKind::Folder } else { EntryKind::File })
    }

    pub fn remove(&mut self, path: &Path, kind: EntryKind) -> Result<(), Failure> {
        let (folder, within) = self.locate(path, LastLink::Kept)?;
        let folder = &self.folders[folder].descriptor;
        Ok(match kind {
            EntryKind::File => folder.remove_file(within),
            EntryKind::Folder => folder.remove_dir(within),
        }?)
    }

    pub fn rename(&mut self, path: &Path, new_path: &Path) -> Result<(), Failure> {
        let (folder, within) = self.locate(path, LastLink::Kept)?;
        let (new_folder, new_within) = self.locate(new_path, LastLink::Kept)?;
        Ok(self.folders[folder].descriptor.rename(
            within,
            &self.folders[new_folder].descriptor,
            new_within,
        )?)
    }

    pub fn create_folder(&mut self, path: &Path) -> Result<(), Failure> {
        let (folder, within) = self.locate(path, LastLink::Kept)?;
        Ok(self.folders[folder].descriptor.create_dir(within)?)
    }

    /// The absolute path that a name leads to, if that is in a granted folder.
    pub fn real_path(&mut self, path: &Path) -> Result<PathBuf, Failure> {
        let (folder, within) = self.locate(path, LastLink::Followed)?;
        Ok(self.folders[folder].path.join(within).components().collect())
    }

    /// The index of the granted folder that holds a path, and the path from there.
    fn locate(&mut self, path: &Path, last_link: LastLink) -> Result<(usize, PathBuf), Failure> {
        self.open_folders()?;
        let path = self.folders.first().ok_or(FileProblem::NoFolders)?.path.join(path);
        // The file, and even its folder, may not exist.
        let resolve = |start: &Path| Some((start.canonicalize().ok()?, path.strip_prefix(start).ok()?));
        let resolved = path.ancestors().skip(usize::from(last_link == LastLink::Kept)).find_map(resolve);
        let (mut real, rest) = resolved.ok_or(FileProblem::OutsideFolders)?;
        real.extend(rest);
        let within = |(index, folder): (usize, &Folder)| {
            Some((index, Path::new(".").join(real.strip_prefix(&folder.path).ok()?)))
        };
        Ok(self.folders.iter().enumerate().find_map(within).ok_or(FileProblem::OutsideFolders)?)
    }

    fn open_folders(&mut self) -> Result<(), Failure> {
        for granted in &self.granted[self.folders.len()..] {
            let path = granted.canonicalize()?;
            let descriptor = Dir::open_ambient_dir(&path, ambient_authority())?;
            self.folders.push(Folder { path, descriptor });
        }
        Ok(())
    }
}
