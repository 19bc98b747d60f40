//! The contents of a file: mapped when that pays, and read otherwise.

use std::fs::File;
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

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Owned(bytes) => bytes,
            Self::Mapped(map) => map,
        }
    }
}
