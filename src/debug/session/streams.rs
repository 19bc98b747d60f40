//! The streams of a program in a session.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::rc::Rc;

use crate::runtime::Host;

/// The bytes between a session and its program. Clones share them, and a read never waits.
#[derive(Clone, Default)]
pub(super) struct Pipes(Rc<RefCell<Buffers>>);

#[derive(Default)]
struct Buffers {
    /// All the input so far, which a restart reads again.
    input: Vec<u8>,
    /// How much of it the program has been given.
    delivered: usize,
    input_has_ended: bool,
    output: Vec<u8>,
}

impl Pipes {
    pub fn give_input(&self, bytes: &[u8]) {
        let mut buffers = self.0.borrow_mut();
        if !buffers.input_has_ended {
            buffers.input.extend(bytes);
        }
    }

    pub fn end_input(&self) {
        self.0.borrow_mut().input_has_ended = true;
    }

    /// New streams, with the same input from its start.
    pub fn rewound(&self) -> Self {
        let Buffers { input, input_has_ended, .. } = &*self.0.borrow();
        let buffers =
            Buffers { input: input.clone(), input_has_ended: *input_has_ended, ..Buffers::default() };
        Self(Rc::new(RefCell::new(buffers)))
    }

    pub fn delivered(&self) -> usize {
        self.0.borrow().delivered
    }

    pub fn input(&self, range: Range<usize>) -> Vec<u8> {
        self.0.borrow().input[range].to_vec()
    }

    pub fn take_output(&self) -> Vec<u8> {
        std::mem::take(&mut self.0.borrow_mut().output)
    }
}

impl Read for Pipes {
    /// Gives a line at most, so that what has been delivered is what the program has begun to read.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let buffers = &mut *self.0.borrow_mut();
        let rest = &buffers.input[buffers.delivered..];
        if rest.is_empty() && !buffers.input_has_ended {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        let rest = &rest[..rest.len().min(buffer.len())];
        let count = memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1);
        buffer[..count].copy_from_slice(&rest[..count]);
        buffers.delivered += count;
        Ok(count)
    }
}

impl Write for Pipes {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What the program writes to `stderr` joins its output.
impl Host for Pipes {
    fn write_errors(&self, bytes: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().output.write_all(bytes)
    }
}
