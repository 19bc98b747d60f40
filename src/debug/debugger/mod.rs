//! The full-screen debugger: a [`Session`] that runs the program, and panes that look at it.

mod console;
mod keys;
mod listing;
mod panes;
mod screen;
mod session;
#[cfg(test)]
mod tests;
mod variables;

use std::io::Read;
use std::ops::Range;
use std::time::Duration;

use super::Subject;
use super::inspect::{Inspector, Item};
use crate::interp::{Interpreter, Stepper};
use crate::pcode::Address;
use crate::pcode::text::Excerpts;
use crate::runtime::{RunError, Runtime, Streams};
use crate::source::escaped;
use console::Console;
pub(crate) use keys::Reaction;
use listing::Listing;
use session::{Session, State};

/// Sets a program up before its first instruction, and lends its debugger to `drive`.
///
/// `input` should fail with `WouldBlock` instead of waiting. Without it, input is typed in the debugger.
pub(crate) fn debug<T>(
    subject: Subject<'_>,
    title: &str,
    input: Option<&mut dyn Read>,
    drive: impl FnOnce(&mut Debugger<'_>) -> T,
) -> Result<T, RunError> {
    let console = Console::default();
    let (mut keyboard, mut output, is_typed) = (&console, &console, input.is_none());
    let input: &mut dyn Read = match input {
        Some(input) => input,
        None => &mut keyboard,
    };
    let streams = Streams { unbuffered: true, ..Streams::new(input, &mut output) };
    let runtime = Runtime::new(subject.module, subject.memory, streams)?;
    let interpreter = Interpreter::new(&runtime)?;
    let mut debugger = Debugger {
        session: Session::new(Stepper::new(&interpreter), &console),
        inspector: Inspector::new(subject.module, subject.mnemonics),
        listing: Listing::new(subject.module),
        source: subject.source.map(Excerpts::new),
        title: escaped(title).into_owned(),
        is_typed,
        focus: if subject.source.is_some() { Pane::Source } else { Pane::Code },
        zoomed: false,
        scrolls: Default::default(),
        opened: Vec::new(),
        overlay: Overlay::None,
        typing: String::new(),
    };
    debugger.follow();
    Ok(drive(&mut debugger))
}

pub(crate) struct Debugger<'a> {
    session: Session<'a>,
    inspector: Inspector<'a>,
    listing: Listing<'a>,
    source: Option<Excerpts<'a>>,
    title: String,
    /// Whether the program's input is typed here.
    is_typed: bool,
    focus: Pane,
    /// Whether the pane in focus is the only one shown.
    zoomed: bool,
    scrolls: [Scroll; Pane::ALL.len()],
    /// The arrays, structs and objects that were opened among the variables, each within the one before.
    opened: Vec<Item>,
    overlay: Overlay,
    /// The line that is being typed: input for the program, or a number.
    typing: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pane {
    Source,
    Code,
    Variables,
    Stack,
    Calls,
    Console,
}

impl Pane {
    const ALL: [Self; 6] =
        [Self::Source, Self::Code, Self::Variables, Self::Stack, Self::Calls, Self::Console];
}

/// What takes the keys before the panes do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Overlay {
    None,
    Help,
    GoTo,
}

/// A pane's selected row, and the rows in view. Only those are ever spelt.
#[derive(Clone, Debug, Default)]
struct Scroll {
    cursor: usize,
    view: Range<usize>,
}

impl Scroll {
    /// Moves the view as little as brings the cursor in, with some rows around it.
    fn show(&mut self, rows: usize, height: usize) -> Range<usize> {
        self.cursor = self.cursor.min(rows.saturating_sub(1));
        let margin = height / 4;
        let lowest = (self.cursor + margin + 1).saturating_sub(height);
        let top = self
            .view
            .start
            .min(self.cursor.saturating_sub(margin))
            .max(lowest)
            .min(rows.saturating_sub(height));
        self.view = top..rows.min(top + height);
        self.view.clone()
    }
}

impl Debugger<'_> {
    /// How long the caller may wait for a key before it calls [`Self::advance`], if not for ever.
    pub fn patience(&self) -> Option<Duration> {
        match self.session.state {
            State::Running(_) => Some(Duration::ZERO),
            State::Waiting(..) if !self.is_typed => Some(Duration::from_millis(50)),
            _ => None,
        }
    }

    /// Runs the program for a moment, if it is meant to run.
    pub fn advance(&mut self) {
        if self.patience().is_some() {
            self.session.advance();
            self.follow();
        }
    }

    fn cursor(&self, pane: Pane) -> usize {
        self.scrolls[pane as usize].cursor
    }

    fn set_cursor(&mut self, pane: Pane, row: usize) {
        self.scrolls[pane as usize].cursor = row;
    }

    /// Turns every pane to where the program is.
    fn follow(&mut self) {
        self.set_cursor(Pane::Stack, 0);
        self.set_cursor(Pane::Console, usize::MAX);
        self.select_call(0);
        if let Some(row) = self.changed_row() {
            self.set_cursor(Pane::Variables, row);
        }
    }

    /// Turns the source, the code and the variables to one of the active calls. The running one is 0.
    fn select_call(&mut self, call: usize) {
        self.set_cursor(Pane::Calls, call.min(self.session.machine.depth()));
        let address = self.selected_address();
        self.set_cursor(Pane::Code, self.listing.row_of(address));
        if let Some(position) = self.session.places.position(address) {
            self.set_cursor(Pane::Source, position.line.saturating_sub(1) as usize);
        }
    }

    /// The next instruction of the selected call, or the call that it waits for.
    fn selected_address(&self) -> Address {
        let machine = &self.session.machine;
        machine.trail().nth(self.cursor(Pane::Calls)).unwrap_or(machine.address())
    }
}
