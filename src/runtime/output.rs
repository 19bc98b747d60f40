//! A program's output: values as lines, and the buffer that gathers them.

use std::io::{self, Write};

use super::{Problem, RunError};

const BUFFER: usize = 64 << 10;

/// A value that a program writes.
#[derive(Clone, Copy)]
pub(super) enum Printed {
    Int(i64),
    Real(f64),
    Bool(bool),
}

/// Takes a program's output a line at a time, and may hold it back until it is flushed.
pub(crate) trait LineSink {
    /// Takes `text` and a line end.
    fn write_line(&mut self, text: &[u8]) -> io::Result<()>;
    /// Takes any bytes, which need not be whole lines.
    fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()>;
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
        self.write_bytes(b"\n")
    }

    #[inline]
    fn write_bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.lines.extend_from_slice(bytes);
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
    /// Room to put a line together.
    line: Vec<u8>,
}

impl<'a> Output<'a> {
    pub fn new(sink: Box<dyn LineSink + 'a>, unbuffered: bool) -> Self {
        Self { sink, unbuffered, line: Vec::new() }
    }

    /// Writes a value on a line of its own.
    #[inline]
    pub fn write(&mut self, value: Printed) -> Result<(), Problem> {
        match value {
            Printed::Int(value) => {
                write_line(&mut *self.sink, itoa::Buffer::new().format(value).as_bytes(), self.unbuffered)
            }
            Printed::Real(_) | Printed::Bool(_) => self.write_after(&[], value),
        }
    }

    /// Writes `LABEL = VALUE`.
    pub fn list(&mut self, label: &str, value: Printed) -> Result<(), Problem> {
        self.write_after(&[label, " = "], value)
    }

    #[inline(never)]
    fn write_after(&mut self, prefix: &[&str], value: Printed) -> Result<(), Problem> {
        self.line.clear();
        prefix.iter().for_each(|text| self.line.extend_from_slice(text.as_bytes()));
        let formatted = match value {
            Printed::Int(value) => write!(self.line, "{value}"),
            Printed::Real(value) => write!(self.line, "{value:?}"),
            Printed::Bool(value) => self.line.write_all(if value { b"true" } else { b"false" }),
        };
        formatted.expect("a vector takes any write");
        write_line(&mut *self.sink, &self.line, self.unbuffered)
    }

    #[inline]
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<(), Problem> {
        Problem::guard(RunError::Output, || {
            self.sink.write_bytes(bytes)?;
            if self.unbuffered { self.sink.flush_lines() } else { Ok(()) }
        })
    }

    pub fn flush(&mut self) -> Result<(), Problem> {
        Problem::guard(RunError::Output, || self.sink.flush_lines())
    }
}

#[inline]
fn write_line(sink: &mut dyn LineSink, text: &[u8], then_flush: bool) -> Result<(), Problem> {
    Problem::guard(RunError::Output, || {
        sink.write_line(text)?;
        if then_flush { sink.flush_lines() } else { Ok(()) }
    })
}
