//! The full-screen debugger: panes that look at a [`Session`], and keys that move it.

mod code_rows;
mod frames;
mod keys;
mod layout;
mod panes;
#[cfg(test)]
mod tests;
mod variables;

use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::time::{Duration, Instant};

use super::inspect::{Inspector, NamedCells};
use super::session::{Movement, Session, StopReason};
use super::source_map::SourceMap;
use crate::interp::Stepper;
use crate::messages::watch::screen::{Note, ScreenText};
use crate::pcode::debug::{FurtherFile, Position};
use crate::pcode::text::Excerpts;
use crate::pcode::{Address, Verified};
use crate::runtime::{Fault, RunError};
use crate::source::escaped;
use code_rows::CodeRows;
pub(crate) use keys::Reaction;

/// How long the program runs between two looks at the keyboard.
const SLICE: Duration = Duration::from_millis(40);
/// How many instructions run between two looks at the clock.
const BATCH: usize = 256;
/// How long to wait before asking a file or pipe for input again.
const INPUT_POLL_PERIOD: Duration = Duration::from_millis(50);

/// What the screen shows besides the session's state.
pub(crate) struct Surroundings<'a> {
    /// The module that the session runs.
    pub module: &'a Verified,
    pub file_name: &'a str,
    /// The joined text of the files that the module was compiled from, if that is at hand.
    pub source: Option<&'a str>,
    /// It should fail with `WouldBlock` instead of waiting. Without it, input is typed in the debugger.
    pub input: Option<&'a mut dyn Read>,
    /// Words a run-time error, with any advice about the command line.
    pub explain: fn(&Fault) -> String,
}

pub(crate) struct Debugger<'a> {
    session: Session,
    activity: Activity,
    code: CodeRows<'a>,
    source: Option<Excerpts<'a>>,
    title: String,
    input: Option<&'a mut dyn Read>,
    explain: fn(&Fault) -> String,
    focus: Pane,
    /// Whether the pane in focus is the only one shown.
    zoomed: bool,
    /// Whether the variables pane has the view of frames.
    shows_frames: bool,
    scrolls: [Scroll; Pane::ALL.len()],
    /// The arrays, structs and objects that were opened among the variables, each within the one before.
    opened: Vec<NamedCells>,
    overlay: Overlay,
    /// The line that is being typed: input for the program, or a number.
    typing: String,
    /// Why the input that was typed last was refused.
    refusal: Option<String>,
}

/// What the program is doing.
#[derive(Debug)]
enum Activity {
    Paused(Option<Note>),
    Running(Movement),
    /// The next instruction reads, and its input has not come.
    Waiting(Movement),
    Finished,
    /// The next instruction fails, with this message.
    Failed(String),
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

impl<'a> Debugger<'a> {
    pub fn new(session: Session, surroundings: Surroundings<'a>) -> Self {
        let Surroundings { module, file_name, source, input, explain } = surroundings;
        let mut debugger = Self {
            session,
            activity: Activity::Paused(Some(Note::AtStart)),
            code: CodeRows::new(module),
            source: source.map(Excerpts::new),
            title: escaped(file_name).into_owned(),
            input,
            explain,
            focus: if source.is_some() { Pane::Source } else { Pane::Code },
            zoomed: false,
            shows_frames: false,
            scrolls: Default::default(),
            opened: Vec::new(),
            overlay: Overlay::None,
            typing: String::new(),
            refusal: None,
        };
        debugger.follow();
        debugger
    }

    /// How long the caller may wait for a key before it calls [`Self::advance`], if not for ever.
    pub fn time_to_next_advance(&self) -> Option<Duration> {
        match self.activity {
            Activity::Running(_) => Some(Duration::ZERO),
            Activity::Waiting(_) if self.input.is_some() => Some(INPUT_POLL_PERIOD),
            _ => None,
        }
    }

    /// Runs the program for a moment, if it is meant to run.
    pub fn advance(&mut self) {
        let (Activity::Running(movement) | Activity::Waiting(movement)) = self.activity else { return };
        let deadline = Instant::now() + SLICE;
        loop {
            self.activity = match (0..BATCH).find_map(|_| self.session.advance(movement)) {
                None => Activity::Running(movement),
                Some(StopReason::NeedsInput) => self.fetch_input(movement),
                Some(StopReason::Arrived) => Activity::Paused(None),
                Some(StopReason::Breakpoint) => Activity::Paused(Some(Note::AtBreakpoint)),
                Some(StopReason::Watchpoint(name)) => Activity::Paused(Some(Note::Changed(name))),
                Some(StopReason::AtStart) => Activity::Paused(Some(Note::AtStart)),
                Some(StopReason::HistoryEnds) => Activity::Paused(Some(Note::HistoryEnds)),
                Some(StopReason::Finished) => Activity::Finished,
                Some(StopReason::Failed(fault)) if self.input.is_none() && self.session.ask_again() => {
                    self.refusal = Some(fault.message().to_owned());
                    Activity::Running(movement)
                }
                Some(StopReason::Failed(fault)) => Activity::Failed((self.explain)(&fault)),
            };
            if !matches!(self.activity, Activity::Running(_)) || Instant::now() >= deadline {
                break;
            }
        }
        self.follow();
    }

    /// Passes the session what the input has ready, and tells how the movement goes on.
    fn fetch_input(&mut self, movement: Movement) -> Activity {
        let Some(input) = &mut self.input else { return Activity::Waiting(movement) };
        let mut buffer = [0; 4096];
        match input.read(&mut buffer) {
            Ok(0) => self.session.end_input(),
            Ok(count) => self.session.give_input(&buffer[..count]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if error.kind() == ErrorKind::WouldBlock => return Activity::Waiting(movement),
            Err(error) => return Activity::Failed(RunError::Input(error).message(self.inspector().locale)),
        }
        Activity::Running(movement)
    }

    fn stepper(&self) -> &Stepper<'_> {
        &self.session.debuggee().stepper
    }

    fn inspector(&self) -> &Inspector<'_> {
        &self.session.debuggee().inspector
    }

    fn source_map(&self) -> &SourceMap<'_> {
        &self.session.debuggee().source_map
    }

    fn say(&self, text: ScreenText<'_>) -> String {
        text.text(self.inspector().locale)
    }

    /// The further file that a line of the joined text is from, if any, and its number there.
    fn own_line(&self, line: u32) -> (Option<&FurtherFile>, u32) {
        let (file, position) = self.source_map().in_file(Position { line, column: 1 });
        (file, position.line)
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
        if !self.shows_frames
            && let Some(row) = self.changed_row()
        {
            self.set_cursor(Pane::Variables, row);
        }
    }

    /// Turns the source, the code and the variables to one of the active calls. The running one is 0.
    fn select_call(&mut self, call: usize) {
        self.set_cursor(Pane::Calls, call.min(self.stepper().depth()));
        let address = self.selected_address();
        self.set_cursor(Pane::Code, self.code.row_of(address));
        if let Some(position) = self.source_map().position(address) {
            self.set_cursor(Pane::Source, position.line.saturating_sub(1) as usize);
        }
    }

    /// The next instruction of the selected call, or the call that it waits for.
    fn selected_address(&self) -> Address {
        self.stepper().trail().nth(self.cursor(Pane::Calls)).unwrap_or(self.session.address())
    }
}
