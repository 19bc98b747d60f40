//! The bytes of a text that have arrived and are still to be read.
//!
//! A routine looks as far ahead as it needs, and passes bytes only once it has its answer. So a read that could not
//! get more input can be tried again.

use super::encoding;
use super::failure::Failure;
use super::storage::Storage;
use crate::runtime::{Problem, Runtime};

const CHUNK: usize = 64 << 10;

enum Origin {
    Input,
    File { storage: Storage, offset: u64 },
}

pub(super) struct Lookahead {
    bytes: Vec<u8>,
    next: usize,
    origin: Origin,
    /// Whether the last byte that arrived is within a line, if such a line must get its end.
    unfinished_line: Option<bool>,
    /// Whether what arrives is converted to Windows-1252.
    pub converts: bool,
    /// What has been typed since `crt` last looked, if it follows the cursor.
    pub typed: Option<Vec<u8>>,
}

impl Lookahead {
    pub fn of_input() -> Self {
        Self::new(Origin::Input)
    }

    pub fn of_file(storage: Storage) -> Self {
        Self::new(Origin::File { storage, offset: 0 })
    }

    fn new(origin: Origin) -> Self {
        Self { bytes: Vec::new(), next: 0, origin, unfinished_line: None, converts: false, typed: None }
    }

    /// Makes the text end with a line end, as every text of ISO 7185 does.
    pub fn complete_last_line(&mut self) {
        self.unfinished_line = Some(false);
    }

    #[inline(always)]
    pub fn arrived(&self) -> &[u8] {
        &self.bytes[self.next..]
    }

    /// Passes bytes that have arrived.
    #[inline(always)]
    pub fn pass(&mut self, count: usize) {
        self.next += count;
    }

    pub fn is_at_start_of_file(&self) -> bool {
        matches!(self.origin, Origin::File { offset, .. } if offset == self.arrived().len() as u64)
    }

    /// The byte that lies `distance` ahead, unless the text ends before it.
    #[inline(always)]
    pub fn peek(&mut self, runtime: &Runtime<'_>, distance: usize) -> Result<Option<u8>, Failure> {
        loop {
            if let Some(&byte) = self.bytes.get(self.next + distance) {
                return Ok(Some(byte));
            }
            if !self.fetch(runtime)? {
                return Ok(None);
            }
        }
    }

    /// Passes bytes as long as they are of a kind, and gives the first that is not.
    #[inline(always)]
    pub fn pass_while(
        &mut self,
        runtime: &Runtime<'_>,
        is_passed: impl Fn(u8) -> bool,
    ) -> Result<Option<u8>, Failure> {
        loop {
            match self.peek(runtime, 0)? {
                Some(byte) if is_passed(byte) => self.pass(1),
                other => return Ok(other),
            }
        }
    }

    /// How many bytes lie before the next line end, but at most `most`.
    pub fn rest_of_line(&mut self, runtime: &Runtime<'_>, most: usize) -> Result<usize, Failure> {
        let mut searched = 0;
        loop {
            let arrived = self.arrived();
            let arrived = &arrived[..arrived.len().min(most)];
            if let Some(end) = memchr::memchr2(b'\n', b'\r', &arrived[searched..]) {
                return Ok(searched + end);
            }
            searched = arrived.len();
            if searched == most || !self.fetch(runtime)? {
                return Ok(searched);
            }
        }
    }

    /// Passes the line end that comes next: LF, CR, or both.
    #[inline]
    pub fn pass_line_end(&mut self, runtime: &Runtime<'_>) -> Result<(), Failure> {
        let is_pair = self.arrived()[0] == b'\r' && self.peek(runtime, 1)? == Some(b'\n');
        self.pass(1 + usize::from(is_pair));
        Ok(())
    }

    /// Drops what has arrived of the current line.
    pub fn discard_line(&mut self) {
        let arrived = self.arrived();
        self.pass(memchr::memchr(b'\n', arrived).map_or(arrived.len(), |end| end + 1));
    }

    /// Waits for more bytes. It gives `false` at the end of the text.
    #[inline(never)]
    pub fn fetch(&mut self, runtime: &Runtime<'_>) -> Result<bool, Failure> {
        self.bytes.drain(..self.next);
        self.next = 0;
        let old = self.bytes.len();
        match &mut self.origin {
            Origin::Input => runtime.console.read_bytes(&mut self.bytes, &runtime.limits)?,
            Origin::File { storage, offset } => {
                if let Some(cause) = runtime.limits.interruption() {
                    return Err(Problem::Fault(cause).into());
                }
                let wanted = storage.length()?.saturating_sub(*offset).min(CHUNK as u64);
                self.bytes.resize(old + wanted as usize, 0);
                let outcome = storage.read_at(*offset, &mut self.bytes[old..]);
                self.bytes.truncate(old + outcome.as_ref().map_or(0, |&count| count));
                *offset += outcome? as u64;
            }
        }
        if let Some(typed) = &mut self.typed {
            typed.extend_from_slice(&self.bytes[old..]);
        }
        if self.converts {
            let converted = encoding::to_windows_1252(&self.bytes[old..]);
            self.bytes.splice(old.., converted);
        }
        if let Some(is_unfinished) = &mut self.unfinished_line {
            if *is_unfinished && self.bytes.len() == old {
                self.bytes.push(b'\n');
            }
            *is_unfinished = self.bytes[old..].last().is_some_and(|last| !matches!(last, b'\n' | b'\r'));
        }
        Ok(self.bytes.len() > old)
    }
}
