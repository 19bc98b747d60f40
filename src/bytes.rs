//! Whole files: mapped when that pays and read otherwise, and replaced in one step.

use std::fs::{self, File};
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use memmap2::{Mmap, MmapOptions};

/// Below this size one `read` is quicker than a mapping, and no later write can disturb it.
const LEAST_MAPPED: u64 = 256 << 10;

/// The most that is read from a pipe or device, which may never end. No source or object file is larger.
const MOST_READ: u64 = u32::MAX as u64;

#[derive(Debug)]
pub(crate) enum Bytes {
    Owned(Vec<u8>),
    Mapped(Mmap),
}

impl Bytes {
    /// Opens a regular file, a pipe or a device.
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder, not a file"));
        }
        if metadata.is_file() && metadata.len() >= LEAST_MAPPED {
            // SAFETY: the file must not be written in place while it is mapped. Pila itself only
            // replaces files by renaming, and the manual asks the same of other tools.
            if let Ok(map) = unsafe { MmapOptions::new().populate().map(&file) } {
                return Ok(Self::Mapped(map));
            }
        }
        Self::read(file)
    }

    /// Reads a stream to its end.
    pub fn read(stream: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        stream.take(MOST_READ).read_to_end(&mut bytes)?;
        if bytes.len() as u64 == MOST_READ {
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, "it holds 4 GiB or more"));
        }
        Ok(Self::Owned(bytes))
    }
}

/// Writes a file under a temporary name and renames it, so that nobody sees it half written or changing.
///
/// A link is followed, and a device or pipe such as `/dev/null` is written as it is.
pub(crate) fn replace_file(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return write(&mut File::options().write(true).open(path)?);
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    let mut temporary = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), create)?;
    write(temporary.as_file_mut())?;
    if let Some(metadata) = existing {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.persist(path).map(drop).map_err(|error| error.error)
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Owned(bytes) => bytes,
            Self::Mapped(map) => map,
        }
    }
}
