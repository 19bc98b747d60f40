//! A program's output: values as lines, and the buffer that gathers them.

use std::io::{self, Write};

use super::{Problem, RunError};
use crate::pcode::Op;

const BUFFER: usize = 64 << 10;

/// Takes a program's output a line at a time, and may hold it back until it is flushed.
pub(crate) trait LineSink {
    /// Takes `text` and a line end.
    fn write_line(&mut self, text: &[u8]) -> io::Result<()>;
    /// Passes on the lines that are held back. After a failure they are dropped.
    fn flush_lines(&mut self) -> io::Result<()>;
}

/// Gathers lines for a writer that has no buffer of its own.
pub(super) struct LineBuffer<'a> {
    writer: &'a mut dyn Write,
    lines: Vec<u8>,
}

impl<'a> LineBuffer<'a> {
    pub fn new(writer: &'a mut dyn Write) -> Self {
        Self { writer, lines: Vec::new() }
    }
}

impl LineSink for LineBuffer<'_> {
    fn write_line(&mut self, text: &[u8]) -> io::Result<()> {
        self.lines.extend_from_slice(text);
        self.lines.push(b'\n');
        if self.lines.len() >= BUFFER { self.flush_lines() } else { Ok(()) }
    }

    fn flush_lines(&mut self) -> io::Result<()> {
        if self.lines.is_empty() {
            return Ok(());
        }
        // The lines are taken out first, so that a writer that panics does not get them twice.
        let mut lines = std::mem::take(&mut self.lines);
        self.writer.write_all(&lines)?;
        lines.clear();
        self.lines = lines;
        self.writer.flush()
    }
}

pub(super) struct Output<'a> {
    sink: Box<dyn LineSink + 'a>,
    /// Whether each line is flushed at once.
    unbuffered: bool,
    /// Room for the text of a real.
    real_text: Vec<u8>,
}

impl<'a> Output<'a> {
    pub fn new(sink: Box<dyn LineSink + 'a>, unbuffered: bool) -> Self {
        Self { sink, unbuffered, real_text: Vec::new() }
    }

    /// Writes the bits of a cell as the `write` or `list` instruction `op` shows them, and a line end.
    pub fn value(&mut self, op: Op, label: Option<&str>, bits: u64) -> Result<(), Problem> {
        let mut digits = itoa::Buffer::new();
        let text: &[u8] = match op {
            Op::WriteInt => digits.format(bits as i64).as_bytes(),
            Op::WriteReal | Op::ListReal => {
                self.real_text.clear();
                write!(self.real_text, "{:?}", f64::from_bits(bits)).expect("a vector takes any write");
                &self.real_text
            }
            _ if bits == 0 => b"false",
            _ => b"true",
        };
        Problem::guard(RunError::Output, || {
            match label {
                Some(label) => self.sink.write_line(&[label.as_bytes(), b" = ", text].concat())?,
                None => self.sink.write_line(text)?,
            }
            if self.unbuffered { self.sink.flush_lines() } else { Ok(()) }
        })
    }

    pub fn flush(&mut self) -> Result<(), Problem> {
        Problem::guard(RunError::Output, || self.sink.flush_lines())
    }
}
