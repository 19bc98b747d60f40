//! A program's connections to the world.

use std::cell::RefCell;
use std::io::{Read, Write};

use super::host::{BareHost, Host};
use super::input::Input;
use super::output::{LineBuffer, LineSink, Output, Printed};
use super::{Limits, Problem, Wanted};

/// The caller's input and output.
pub(crate) struct Streams<'a> {
    pub input: &'a mut dyn Read,
    pub output: Box<dyn LineSink + 'a>,
    /// Passes each line on at once, for someone who is watching.
    pub unbuffered: bool,
    /// Called before a read that may wait, with what it wants unless the program does its own prompting.
    pub before_waiting: Option<&'a dyn Fn(Option<Wanted>)>,
    pub host: &'a dyn Host,
}

impl<'a> Streams<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        Self::with_line_sink(input, LineBuffer::new(output))
    }

    /// Streams whose output is buffered by the caller, who can then reach it while the program runs.
    pub fn with_line_sink(input: &'a mut dyn Read, output: impl LineSink + 'a) -> Self {
        Self { input, output: Box::new(output), unbuffered: false, before_waiting: None, host: &BareHost }
    }

    pub(super) fn buffered(self) -> impl Console + 'a {
        Buffered {
            input: RefCell::new(Input::new(self.input)),
            output: RefCell::new(Output::new(self.output, self.unbuffered)),
            before_waiting: self.before_waiting,
        }
    }
}

/// Input and output, in values or in bytes. It is a trait so that the streams' own lifetime does not show in the runtime's type.
pub(super) trait Console {
    fn read(&self, wanted: Wanted, limits: &Limits) -> Result<u64, Problem>;
    fn write(&self, value: Printed) -> Result<(), Problem>;
    fn list(&self, label: &str, value: Printed) -> Result<(), Problem>;
    /// Appends some of the input to `bytes`, and nothing only at its end.
    fn read_bytes(&self, bytes: &mut Vec<u8>, limits: &Limits) -> Result<(), Problem>;
    fn write_bytes(&self, bytes: &[u8]) -> Result<(), Problem>;
    fn discard_input_line(&self);
    fn flush(&self) -> Result<(), Problem>;
}

struct Buffered<'a> {
    input: RefCell<Input<'a>>,
    output: RefCell<Output<'a>>,
    before_waiting: Option<&'a dyn Fn(Option<Wanted>)>,
}

impl Buffered<'_> {
    fn prepare_to_wait(&self, wanted: Option<Wanted>, limits: &Limits) -> Result<(), Problem> {
        self.flush()?;
        // White space without end would keep one read going for ever.
        if let Some(cause) = limits.interruption() {
            return Err(Problem::Fault(cause));
        }
        if let Some(announce) = self.before_waiting {
            announce(wanted);
        }
        Ok(())
    }
}

impl Console for Buffered<'_> {
    fn read(&self, wanted: Wanted, limits: &Limits) -> Result<u64, Problem> {
        self.input.borrow_mut().value(wanted, &|| self.prepare_to_wait(Some(wanted), limits))
    }

    fn read_bytes(&self, bytes: &mut Vec<u8>, limits: &Limits) -> Result<(), Problem> {
        self.input.borrow_mut().take_bytes(bytes, &|| self.prepare_to_wait(None, limits))
    }

    fn write_bytes(&self, bytes: &[u8]) -> Result<(), Problem> {
        self.output.borrow_mut().write_bytes(bytes)
    }

    fn discard_input_line(&self) {
        self.input.borrow_mut().discard_line();
    }

    fn write(&self, value: Printed) -> Result<(), Problem> {
        self.output.borrow_mut().write(value)
    }

    fn list(&self, label: &str, value: Printed) -> Result<(), Problem> {
        self.output.borrow_mut().list(label, value)
    }

    fn flush(&self) -> Result<(), Problem> {
        self.output.borrow_mut().flush()
    }
}
