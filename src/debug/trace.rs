//! The trace: before each instruction, the stack and the few cells that matter.

use std::fmt::Write;
use std::io;

use super::Subject;
use super::inspect::{Inspector, Item, visible_frames};
use super::places::Places;
use super::values::{self, Values};
use crate::interp::Stepper;
use crate::pcode::Op;
use crate::pcode::text::Excerpts;

/// The most that one step shows: of the stack's values or a call's parameters, and of an array or source line.
const MOST_VALUES: usize = 8;
const VALUE_WIDTH: usize = 40;
const SOURCE_WIDTH: usize = 100;

/// How someone who watches wants to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    Step,
    /// Run to the end, without the trace.
    Finish,
    Quit,
}

/// Whoever reads the trace.
pub(crate) trait Viewer {
    /// Takes the lines that describe the machine before a step, and then, if the reply is to make that step,
    /// the line with its instruction.
    fn show(&mut self, state: &str, instruction: &str) -> io::Result<Reply>;
}

pub(super) struct Tracer<'a, 'v> {
    viewer: &'v mut dyn Viewer,
    inspector: Inspector<'a>,
    places: Places<'a>,
    source: Option<Excerpts<'a>>,
    shown_line: u32,
    /// What the last instruction wrote, and the value that it had before.
    written: Option<(Item, String)>,
    just_called: bool,
}

impl<'a, 'v> Tracer<'a, 'v> {
    pub fn new(subject: Subject<'a>, viewer: &'v mut dyn Viewer) -> Self {
        Self {
            viewer,
            inspector: Inspector::new(subject.module, subject.mnemonics),
            places: Places::new(subject.module),
            source: subject.source.map(Excerpts::new),
            shown_line: 0,
            written: None,
            just_called: false,
        }
    }

    /// Shows what the last step did, and the next one.
    pub fn show(&mut self, stepper: &Stepper<'a>) -> io::Result<Reply> {
        let (address, instruction) = (stepper.address(), stepper.instruction());
        let mut state = String::new();
        let mut row = |title: &str, text: String| {
            let _ = writeln!(state, "{title:>16} {text}");
        };
        if let Some((item, before)) = self.written.take() {
            row("stored:", format!("{} (was {before})", self.equation(stepper, &item)));
        }
        if self.just_called {
            row("entered:", self.call(stepper));
        }
        if let Some(position) = self.places.position(address)
            && (position.line != self.shown_line || self.places.starts_statement(address))
        {
            self.shown_line = position.line;
            let text = self.source.as_ref().and_then(|source| source.line(position, SOURCE_WIDTH));
            let _ = writeln!(
                state,
                "line {}{}",
                position.line,
                text.map(|it| format!(": {it}")).unwrap_or_default()
            );
        }

        let hidden = stepper.stack().len().saturating_sub(MOST_VALUES);
        let top =
            stepper.stack().rev().take(MOST_VALUES).map(|it| values::operand(&self.inspector, stepper, it));
        let mut stack: Vec<String> = top.chain((hidden > 0).then(|| format!("({hidden} more)"))).collect();
        stack.reverse();
        let _ = write!(state, "{:>16} [{}]", "stack:", stack.join(", "));

        let [read, written] = self.inspector.touched(stepper);
        let mut cells: Vec<String> =
            read.iter().chain(&written).map(|it| self.equation(stepper, it)).collect();
        cells.dedup();
        if !cells.is_empty() {
            let _ = write!(state, "   memory: {}", cells.join(", "));
        }
        state.push('\n');
        self.written =
            written.map(|item| (self.value(stepper, &item), item)).map(|(value, item)| (item, value));
        self.just_called = instruction.op == Op::Call;
        self.viewer
            .show(&state, &format!("{address:>6}  {}\n", self.inspector.instruction(address, instruction)))
    }

    fn value(&self, stepper: &Stepper<'a>, item: &Item) -> String {
        let values = Values {
            inspector: &self.inspector,
            runtime: stepper.runtime(),
            changes: &[],
            room: VALUE_WIDTH,
        };
        values.spell(item).text()
    }

    fn equation(&self, stepper: &Stepper<'a>, item: &Item) -> String {
        format!("{} = {}", item.name, self.value(stepper, item))
    }

    /// The procedure that has just been entered, with the parameters that are in place.
    fn call(&self, stepper: &Stepper<'a>) -> String {
        let (runtime, frame) = (stepper.runtime(), visible_frames(stepper)[0]);
        let params = runtime.module.procedure(frame.procedure).params.len();
        let declared = self.inspector.declared(frame.procedure);
        let shown = (0..params.min(self.inspector.variable_count(frame.procedure)).min(MOST_VALUES))
            .filter(|&index| declared.is_none_or(|variables| (variables[index].cell as usize) < params))
            .map(|index| self.equation(stepper, &self.inspector.variable(runtime, frame, index)));
        let mut arguments: Vec<String> = shown.collect();
        arguments.extend((arguments.len() < params).then(|| "...".to_owned()));
        format!("{}({})", self.inspector.procedure_name(frame.procedure), arguments.join(", "))
    }
}
