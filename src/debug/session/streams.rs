//! The streams of a program in a session, and the record of what has passed through them.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::rc::Rc;

use crate::pcode::Transfer;

/// The most values and lines that a transcript keeps, and the most bytes that they may have together.
const MOST_ENTRIES: usize = 250_000;
const MOST_BYTES: usize = 64 << 20;

/// The bytes between a session and its program. Clones share them, and a read never waits.
#[derive(Clone, Default)]
pub(super) struct Pipes(Rc<Buffers>);

#[derive(Default)]
struct Buffers {
    input: RefCell<VecDeque<u8>>,
    input_has_ended: Cell<bool>,
    output: RefCell<Vec<u8>>,
}

impl Pipes {
    pub fn give_input(&self, bytes: &[u8]) {
        if !self.0.input_has_ended.get() {
            self.0.input.borrow_mut().extend(bytes);
        }
    }

    pub fn end_input(&self) {
        self.0.input_has_ended.set(true);
    }

    pub fn take_output(&self) -> String {
        String::from_utf8_lossy(&self.0.output.take()).into_owned()
    }
}

impl Read for Pipes {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.input.borrow_mut().read(buffer)? {
            0 if !self.0.input_has_ended.get() => Err(io::ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }
}

impl Write for Pipes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.output.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The value that one instruction read, or the text that it wrote. It is not escaped.
pub(in crate::debug) struct TranscriptEntry {
    pub transfer: Transfer,
    pub text: String,
}

/// The latest of what the program has read and written.
#[derive(Default)]
pub(super) struct Transcript {
    entries: VecDeque<TranscriptEntry>,
    bytes: usize,
}

impl Transcript {
    pub fn entries(&self) -> &VecDeque<TranscriptEntry> {
        &self.entries
    }

    pub fn record(&mut self, entry: TranscriptEntry) {
        while (self.entries.len() == MOST_ENTRIES || self.bytes + entry.text.len() > MOST_BYTES)
            && let Some(oldest) = self.entries.pop_front()
        {
            self.bytes -= oldest.text.len();
        }
        self.bytes += entry.text.len();
        self.entries.push_back(entry);
    }

    pub fn take_back(&mut self) {
        if let Some(latest) = self.entries.pop_back() {
            self.bytes -= latest.text.len();
        }
    }
}
