//! A program's buffered output.

use std::io::Write;

use super::{Problem, RunError};
use crate::pcode::Op;

const BUFFER: usize = 64 << 10;

pub(super) struct Output<'a> {
    sink: &'a mut dyn Write,
    buffer: Vec<u8>,
    /// The buffer is passed on when it holds this much.
    enough: usize,
}

impl<'a> Output<'a> {
    pub fn new(sink: &'a mut dyn Write, unbuffered: bool) -> Self {
        Self { sink, buffer: Vec::new(), enough: if unbuffered { 0 } else { BUFFER } }
    }

    /// Writes the bits of a cell as the `write` or `list` instruction `op` shows them, and a line end.
    pub fn value(&mut self, op: Op, label: Option<&str>, bits: u64) -> Result<(), Problem> {
        if let Some(label) = label {
            self.buffer.extend_from_slice(label.as_bytes());
            self.buffer.extend_from_slice(b" = ");
        }
        match op {
            Op::WriteInt => self.buffer.extend_from_slice(itoa::Buffer::new().format(bits as i64).as_bytes()),
            Op::WriteReal | Op::ListReal => {
                write!(self.buffer, "{:?}", f64::from_bits(bits)).expect("a vector takes any write");
            }
            _ => self.buffer.extend_from_slice(if bits == 0 { b"false" } else { b"true" }),
        }
        self.buffer.push(b'\n');
        if self.buffer.len() >= self.enough { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<(), Problem> {
        if self.buffer.is_empty() {
            return Ok(());
        }
        let written = Problem::guard(RunError::Output, || {
            self.sink.write_all(&self.buffer)?;
            self.sink.flush()
        });
        self.buffer.clear();
        written
    }
}
