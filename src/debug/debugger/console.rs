//! The program's streams while the debugger has the terminal.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, Read, Write};

#[derive(Default)]
pub(super) struct Console {
    /// What was typed for the program and is not read yet.
    pub typed: RefCell<VecDeque<u8>>,
    pub input_ended: Cell<bool>,
    /// What the last instruction wrote.
    pub written: RefCell<Vec<u8>>,
}

impl Read for &Console {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.typed.borrow_mut().read(buffer)? {
            0 if !self.input_ended.get() => Err(io::ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }
}

impl Write for &Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.written.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
