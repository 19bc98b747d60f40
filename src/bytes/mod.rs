//! Whole files: mapped when that pays and read otherwise, and replaced in one step.

#[cfg(unix)]
mod mapping;
mod replace;

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

pub(crate) use replace::replace_file;

/// The most that is read from a pipe or device, which may never end. No source or object file is larger.
const MOST_READ: u64 = u32::MAX as u64;

#[derive(Debug)]
pub(crate) enum Bytes {
    Owned(Vec<u8>),
    /// A mapping of a file, or an anonymous mapping that holds a copy of one.
    #[cfg(unix)]
    Mapped(memmap2::Mmap),
}

impl Bytes {
    /// Loads a regular file, a pipe or a device. Nothing that happens to the file afterwards affects the bytes.
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = open_file(path)?;
        #[cfg(unix)]
        if let Some(copy) = mapping::map(&file).and_then(|map| mapping::private_copy(&map).ok()) {
            return Ok(Self::Mapped(copy));
        }
        Self::read(file)
    }

    /// Like [`Self::open`], but a large file is not copied, so it must not be written while the bytes live.
    #[cfg(feature = "cli")]
    pub fn open_in_place(path: &Path) -> io::Result<Self> {
        let file = open_file(path)?;
        let Some(map) = mapping::map(&file) else { return Self::read(file) };
        mapping::populate(&map, 0..map.len());
        Ok(Self::Mapped(map))
    }

    /// Reads a stream to its end.
    pub fn read(stream: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        stream.take(MOST_READ).read_to_end(&mut bytes)?;
        if bytes.len() as u64 == MOST_READ {
            return Err(too_large());
        }
        Ok(Self::Owned(bytes))
    }
}

fn open_file(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder, not a file"));
    }
    if metadata.is_file() && metadata.len() > MOST_READ {
        return Err(too_large());
    }
    Ok(file)
}

fn too_large() -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, "it holds 4 GiB or more")
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Owned(bytes) => bytes,
            #[cfg(unix)]
            Self::Mapped(map) => map,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::Bytes;

    #[test]
    fn loaded_bytes_outlast_a_write_in_place() {
        let file = tempfile::NamedTempFile::new().unwrap();
        // One size for each way of loading: read, copied on one thread, and copied on two.
        for size in [1000, 300_001, 9_000_003] {
            let contents = b"0123456789abcdefg".repeat(size / 17);
            fs::write(&file, &contents).unwrap();
            let bytes = Bytes::open(file.path()).unwrap();
            fs::write(&file, "shorter").unwrap();
            assert!(*bytes == contents, "{size}");
        }
    }
}
