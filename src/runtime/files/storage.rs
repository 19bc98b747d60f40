//! The bytes of an open file, on disk or in memory.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::rc::Rc;

/// The bytes that files in memory may still take. Clones share it.
#[derive(Clone)]
pub(super) struct Allowance(Rc<Cell<u64>>);

impl Allowance {
    pub fn new(bytes: u64) -> Self {
        Self(Rc::new(Cell::new(bytes)))
    }

    pub fn left(&self) -> u64 {
        self.0.get()
    }
}

/// Clones are the same file.
#[derive(Clone)]
pub(super) struct MemoryFile(Rc<Contents>);

struct Contents {
    bytes: RefCell<Vec<u8>>,
    allowance: Allowance,
}

impl Drop for Contents {
    fn drop(&mut self) {
        self.allowance.0.set(self.allowance.left() + self.bytes.get_mut().len() as u64);
    }
}

impl MemoryFile {
    pub fn new(allowance: &Allowance) -> Self {
        Self(Rc::new(Contents { bytes: RefCell::default(), allowance: allowance.clone() }))
    }

    fn length(&self) -> u64 {
        self.0.bytes.borrow().len() as u64
    }

    pub fn set_length(&self, length: u64) -> io::Result<()> {
        let left = (self.0.allowance.left() + self.length()).checked_sub(length);
        let (Some(left), Ok(length)) = (left, usize::try_from(length)) else {
            return Err(ErrorKind::OutOfMemory.into());
        };
        let mut bytes = self.0.bytes.borrow_mut();
        if length == 0 {
            *bytes = Vec::new();
        }
        bytes.resize(length, 0);
        self.0.allowance.0.set(left);
        Ok(())
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.0.bytes.borrow();
        (&bytes[offset.min(bytes.len() as u64) as usize..]).read(buffer)
    }

    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.set_length(self.length().max(offset.saturating_add(bytes.len() as u64)))?;
        self.0.bytes.borrow_mut()[offset as usize..][..bytes.len()].copy_from_slice(bytes);
        Ok(())
    }
}

/// Appends.
impl Write for MemoryFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_at(self.length(), bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A file without a buffer, so that two variables on one file see each other's changes.
pub(super) enum Storage {
    /// `offset` is where the system's own position is, if that is known.
    Disk {
        file: File,
        offset: Option<u64>,
    },
    Memory(MemoryFile),
}

impl Storage {
    pub fn on_disk(file: File) -> Self {
        Self::Disk { file, offset: Some(0) }
    }

    pub fn length(&self) -> io::Result<u64> {
        match self {
            Self::Disk { file, .. } => Ok(file.metadata()?.len()),
            Self::Memory(file) => Ok(file.length()),
        }
    }

    pub fn set_length(&self, length: u64) -> io::Result<()> {
        match self {
            Self::Disk { file, .. } => file.set_len(length),
            Self::Memory(file) => file.set_length(length),
        }
    }

    /// Fills the buffer, unless the file ends first. Gives the number of bytes.
    pub fn read_at(&mut self, start: u64, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Disk { file, offset } => transfer(file, offset, start, |file| fill(file, buffer)),
            Self::Memory(file) => file.read_at(start, buffer),
        }
    }

    pub fn write_at(&mut self, start: u64, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Disk { file, offset } => {
                transfer(file, offset, start, |file| file.write_all(bytes).map(|()| bytes.len())).map(drop)
            }
            Self::Memory(file) => file.write_at(start, bytes),
        }
    }
}

/// Reads or writes from `start`, and seeks only if the file is elsewhere.
fn transfer(
    file: &mut File,
    offset: &mut Option<u64>,
    start: u64,
    move_bytes: impl FnOnce(&mut File) -> io::Result<usize>,
) -> io::Result<usize> {
    if offset.take() != Some(start) {
        file.seek(SeekFrom::Start(start))?;
    }
    let count = move_bytes(file)?;
    *offset = Some(start + count as u64);
    Ok(count)
}

fn fill(file: &mut File, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match file.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(count) => filled += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
