//! The view of frames: the display, and each active call's cells by their addresses, with its links.

use std::ops::Range;

use ratatui::style::Stylize;
use ratatui::text::Line;

use super::Debugger;
use crate::debug::inspect::{ProcedureFrame, distance, visible_frames};
use crate::interp::Activation;
use crate::messages::watch::screen::ScreenText;
use crate::runtime::Location;

/// The rows of a call before its variables: its name and level, and its links.
const HEADING_ROWS: usize = 2;

/// A cell's address counts from the first global. One on the heap is told by its offset in bytes, as objects are.
fn address_text(place: Location) -> String {
    match place {
        Location::Frames(cell) => cell.to_string(),
        Location::Heap(cell) => format!("@{}", cell.saturating_mul(crate::runtime::CELL)),
    }
}

impl Debugger<'_> {
    fn rows_of_call(&self, call: Activation) -> usize {
        HEADING_ROWS + self.inspector().variable_count(call.procedure)
    }

    /// One row for the display, and then those of each call, the running one first.
    pub(super) fn frame_row_count(&self) -> usize {
        1 + self.stepper().activations().map(|call| self.rows_of_call(call)).sum::<usize>()
    }

    pub(super) fn frame_rows(&self, rows: Range<usize>, width: usize) -> Vec<Line<'static>> {
        let mut lines = Vec::from_iter(rows.contains(&0).then(|| self.display_line()));
        let (mut calls, mut first) = (self.stepper().activations().peekable(), 1);
        while first < rows.end
            && let Some(call) = calls.next()
        {
            let end = first + self.rows_of_call(call);
            lines.extend((first.max(rows.start)..end.min(rows.end)).map(|row| match row - first {
                0 => self.call_line(call),
                1 => self.links_line(calls.peek().copied()),
                row => self.cell_line(call, row - HEADING_ROWS, width),
            }));
            first = end;
        }
        lines
    }

    fn display_line(&self) -> Line<'static> {
        let frames = visible_frames(self.stepper());
        let entry =
            |(level, frame): (usize, &ProcedureFrame)| format!("{level}: {}", address_text(frame.place));
        let entries: Vec<String> = frames.iter().rev().enumerate().map(entry).collect();
        self.say(ScreenText::Display(&entries.join(", "))).bold().into()
    }

    fn call_line(&self, call: Activation) -> Line<'static> {
        let module = self.inspector().speller.module;
        let heading = ScreenText::FrameHeading {
            procedure: &self.inspector().procedure_name(call.procedure),
            level: module.facts(call.procedure).level,
            start: &address_text(call.frame),
        };
        self.say(heading).bold().into()
    }

    fn links_line(&self, caller: Option<Activation>) -> Line<'static> {
        let Some(caller) = caller else { return self.say(ScreenText::NoLinks).dim().into() };
        let after_call = self.code.starting_at(self.code.row_of(caller.address) + 1).next();
        let links = ScreenText::Links {
            return_address: after_call.map_or(caller.address, |(address, _)| address),
            caller_frame: &address_text(caller.frame),
        };
        self.say(links).dim().into()
    }

    /// A variable under the address of its own cell. A reference parameter also shows the address that it holds.
    fn cell_line(&self, call: Activation, index: usize, width: usize) -> Line<'static> {
        let (inspector, frame) =
            (self.inspector(), ProcedureFrame { procedure: call.procedure, place: call.frame });
        let cell = inspector.declared(call.procedure).map_or(index as u64, |it| it[index].cell.into());
        let item = inspector.variable(self.stepper().runtime(), frame, index);
        let mut name = inspector.name(&item);
        if distance(call.frame, item.place) != Some(cell) {
            name += &format!(" → {}", address_text(item.place));
        }
        let address = format!("{:>5} ", address_text(call.frame.offset(cell))).dim();
        let mut line = self.equation(name, &item, width.saturating_sub(address.width()));
        line.spans.insert(0, address);
        line
    }
}
