//! The trace: before each instruction, the stack and the few cells that matter.

use std::fmt::Write;
use std::io;

use super::inspect::{Inspector, NamedCells, visible_frames};
use super::source_map::SourceMap;
use super::values::{Operand, ValueSpeller};
use super::watch::{Observer, Reply};
use crate::interp::Stepper;
use crate::messages::Locale;
use crate::messages::watch::TraceText;
use crate::pcode::debug::{Position, Type, Variable};
use crate::pcode::text::{Excerpts, Mnemonics};
use crate::pcode::{Control, Verified};
use crate::source::escaped;

/// The column at which the titles of rows end.
const TITLE_WIDTH: usize = 16;
/// The most that one step shows: of the stack's values or a call's parameters, and of an array or source line.
const MOST_VALUES: usize = 8;
const VALUE_WIDTH: usize = 40;
const SOURCE_WIDTH: usize = 100;

/// Whoever reads the trace.
pub(crate) trait Viewer {
    /// Takes the lines that describe the machine before a step, and then, if the reply is to make that step,
    /// the line with its instruction.
    fn show(&mut self, state: &str, instruction: &str) -> io::Result<Reply>;
}

pub(crate) struct Tracer<'a> {
    inspector: Inspector<'a>,
    source_map: SourceMap<'a>,
    source: Option<Excerpts<'a>>,
    shown_line: u32,
    /// What the last instruction wrote, and the value that it had before.
    written: Option<(NamedCells, String)>,
    just_called: bool,
}

impl<'a> Tracer<'a> {
    /// `source` is the text that the module was compiled from, if that is at hand.
    pub fn new(module: &'a Verified, source: Option<&'a str>, mnemonics: Mnemonics, locale: Locale) -> Self {
        Self {
            inspector: Inspector::new(module, mnemonics, locale),
            source_map: SourceMap::new(module),
            source: source.map(Excerpts::new),
            shown_line: 0,
            written: None,
            just_called: false,
        }
    }

    pub fn showing_to(mut self, mut viewer: impl Viewer + 'a) -> Observer<'a> {
        Box::new(move |stepper| self.show(stepper, &mut viewer))
    }

    /// Shows what the last step did, and the next one.
    fn show(&mut self, stepper: &Stepper<'_>, viewer: &mut impl Viewer) -> io::Result<Reply> {
        let (address, instruction, locale) =
            (stepper.address(), stepper.instruction(), self.inspector.locale);
        let row = |title: TraceText<'_>, text: &str| format!("{:>TITLE_WIDTH$} {text}\n", title.text(locale));
        let mut state = String::new();
        if let Some((item, old_value)) = &self.written {
            let (name, value) = (&self.inspector.name(item), &self.value(stepper, item));
            state += &row(TraceText::StoredTitle, &TraceText::Stored { name, value, old_value }.text(locale));
        }
        if self.just_called {
            state += &row(TraceText::EnteredTitle, &self.call(stepper));
        }
        if let Some(position) = self.source_map.position(address)
            && (position.line != self.shown_line || self.source_map.starts_statement(address))
        {
            self.shown_line = position.line;
            let text = self.source.as_ref().and_then(|source| source.line(position, SOURCE_WIDTH));
            let (file, Position { line, .. }) = self.source_map.in_file(position);
            if let Some(file) = file {
                let _ = write!(state, "{}, ", escaped(&file.name));
            }
            state += &TraceText::Line { number: line, text: text.as_deref() }.text(locale);
            state.push('\n');
        }

        let mut stack = self.stack(stepper);
        let [read, written] = self.inspector.touched(stepper);
        let mut cells: Vec<String> =
            read.iter().chain(&written).map(|it| self.equation(stepper, it)).collect();
        cells.dedup();
        if !cells.is_empty() {
            let _ = write!(stack, "   {} {}", TraceText::MemoryTitle.text(locale), cells.join(", "));
        }
        state += &row(TraceText::StackTitle, &stack);

        self.written = written.map(|item| {
            let old_value = self.value(stepper, &item);
            (item, old_value)
        });
        self.just_called = matches!(instruction.op.effects().control, Control::Call | Control::CallValue);
        let (text, comment) =
            (self.inspector.speller.instruction(instruction), self.inspector.comment(address, instruction));
        viewer.show(&state, &format!("{address:>6}  {text}{comment}\n"))
    }

    fn stack(&self, stepper: &Stepper<'_>) -> String {
        let hidden = stepper.stack().len().saturating_sub(MOST_VALUES);
        let top = Operand::all(&self.inspector, stepper, hidden..hidden + MOST_VALUES);
        let mut values: Vec<String> = top.rev().map(|value| value.to_string()).collect();
        if hidden > 0 {
            values.push(TraceText::MoreValues(hidden).text(self.inspector.locale));
        }
        values.reverse();
        format!("[{}]", values.join(", "))
    }

    fn value(&self, stepper: &Stepper<'_>, item: &NamedCells) -> String {
        let speller = ValueSpeller {
            inspector: &self.inspector,
            runtime: stepper.runtime(),
            changes: &[],
            room: VALUE_WIDTH,
        };
        speller.spell(item).text()
    }

    fn equation(&self, stepper: &Stepper<'_>, item: &NamedCells) -> String {
        format!("{} = {}", self.inspector.name(item), self.value(stepper, item))
    }

    /// The procedure that has just been entered, with the parameters that are in place.
    fn call(&self, stepper: &Stepper<'_>) -> String {
        let (runtime, frame) = (stepper.runtime(), visible_frames(stepper)[0]);
        let (debug, params) =
            (runtime.module.debug.as_ref(), runtime.module.procedure(frame.procedure).params.len());
        let result = debug.and_then(|debug| debug.result_of(frame.procedure));
        // Each variable that is a parameter, with how many cells that takes.
        let mut given: Vec<(usize, usize)> = match self.inspector.declared(frame.procedure) {
            Some(variables) => {
                let parameters = variables.iter().enumerate().filter(|(_, it)| (it.cell as usize) < params);
                let width = |it: &Variable| match debug.map(|debug| debug.ty(it.ty)) {
                    Some(Type::ByteReference(_) | Type::OpenArray { .. }) => 2,
                    _ => 1,
                };
                parameters.take(MOST_VALUES).map(|(index, it)| (index, width(it))).collect()
            }
            None => (0..params.min(MOST_VALUES)).map(|index| (index, 1)).collect(),
        };
        let is_whole = given.iter().map(|&(_, cells)| cells).sum::<usize>() >= params;
        given.retain(|&(index, _)| {
            self.inspector.declared(frame.procedure).is_none_or(|it| Some(&it[index]) != result)
        });
        let equation =
            |&(index, _): &_| self.equation(stepper, &self.inspector.variable(runtime, frame, index));
        let mut arguments: Vec<String> = given.iter().map(equation).collect();
        if !is_whole {
            arguments.push("...".to_owned());
        }
        format!("{}({})", self.inspector.procedure_name(frame.procedure), arguments.join(", "))
    }
}
