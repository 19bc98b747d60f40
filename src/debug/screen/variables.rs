//! The rows of the variables pane. There may be millions, so each is worked out from its number.

use super::{Debugger, Pane};
use crate::debug::inspect::{NamedCells, ProcedureFrame, distance, frames_seen_by};
use crate::debug::values::ValueSpeller;
use crate::runtime::Location;

/// How many heap objects are listed, and how many variables are searched for pointers or for a change.
const SEARCHED: usize = 200;

pub(super) enum VariableRow {
    /// Over the variables of an enclosing procedure.
    ProcedureHeading(u32),
    HeapHeading,
    Cells(NamedCells),
    /// An element or field of what is opened, which goes by the last step of its path.
    Part(NamedCells),
}

/// What the pane lists when nothing is opened.
pub(super) struct Overview {
    frames: Vec<ProcedureFrame>,
    objects: Vec<NamedCells>,
}

impl Debugger<'_> {
    pub(super) fn values(&self, room: usize) -> ValueSpeller<'_, '_> {
        let runtime = self.stepper().runtime();
        ValueSpeller { inspector: self.inspector(), runtime, changes: self.session.changes(), room }
    }

    pub(super) fn overview(&self) -> Overview {
        let frames = frames_seen_by(self.stepper(), self.cursor(Pane::Calls));
        Overview { objects: self.values(SEARCHED).reachable(&frames, SEARCHED), frames }
    }

    /// Each frame with the row of its first variable, and then the row of the first heap object.
    fn sections(&self, overview: &Overview) -> (Vec<(ProcedureFrame, usize)>, usize) {
        let mut row = 0;
        let mut frames = Vec::new();
        for (index, &frame) in overview.frames.iter().enumerate() {
            let count = self.inspector().variable_count(frame.procedure);
            if count > 0 {
                // Every frame but the selected call's own has a heading.
                let first = row + usize::from(index > 0);
                frames.push((frame, first));
                row = first + count;
            }
        }
        (frames, row + 1)
    }

    pub(super) fn variable_rows(&self, overview: &Overview) -> usize {
        match (self.opened.last(), overview.objects.len()) {
            (Some(item), _) => self.inspector().part_count(self.stepper().runtime(), item).max(1),
            (None, 0) => self.sections(overview).1 - 1,
            (None, objects) => self.sections(overview).1 + objects,
        }
    }

    /// `row` must be below [`Self::variable_rows`].
    pub(super) fn variable_row(&self, overview: &Overview, row: usize) -> VariableRow {
        if let Some(item) = self.opened.last() {
            return match self.inspector().part_count(self.stepper().runtime(), item) {
                0 => VariableRow::Cells(item.clone()),
                _ => VariableRow::Part(self.inspector().part(self.stepper().runtime(), item, row)),
            };
        }
        let (frames, heap) = self.sections(overview);
        let ends_after = |&(frame, first): &(ProcedureFrame, usize)| {
            row < first + self.inspector().variable_count(frame.procedure)
        };
        match frames.into_iter().find(ends_after) {
            Some((frame, first)) if row < first => VariableRow::ProcedureHeading(frame.procedure),
            Some((frame, first)) => {
                VariableRow::Cells(self.inspector().variable(self.stepper().runtime(), frame, row - first))
            }
            None if row < heap => VariableRow::HeapHeading,
            None => VariableRow::Cells(overview.objects[row - heap].clone()),
        }
    }

    /// The row of the latest change.
    pub(super) fn changed_row(&self) -> Option<usize> {
        let &(place, _) = self.session.changes().last()?;
        if let Some(item) = self.opened.last() {
            return self.inspector().part_at(self.stepper().runtime(), item, place, 0);
        }
        let overview = self.overview();
        let (frames, heap) = self.sections(&overview);
        // A reference parameter comes before the variable that it refers to.
        let mut searched = (0..SEARCHED.min(heap - 1)).chain(heap..heap + overview.objects.len());
        let holds = |row: &usize| match self.variable_row(&overview, *row) {
            VariableRow::Cells(item) | VariableRow::Part(item) => {
                let contents = self.inspector().contents(self.stepper().runtime(), &item);
                contents.iter().chain([&item]).any(|cells| self.inspector().holds(cells, place))
            }
            VariableRow::ProcedureHeading(_) | VariableRow::HeapHeading => false,
        };
        searched
            .find(holds)
            .or_else(|| frames.iter().find_map(|&(frame, first)| Some(first + self.index_in(frame, place)?)))
    }

    /// Which of a frame's variables a place lies in.
    fn index_in(&self, frame: ProcedureFrame, place: Location) -> Option<usize> {
        let cell = u32::try_from(distance(frame.place, place)?).ok()?;
        let Some(declared) = self.inspector().declared(frame.procedure) else {
            return Some(cell as usize)
                .filter(|&cell| cell < self.inspector().variable_count(frame.procedure));
        };
        declared.element_offset(self.inspector().speller.variable_at(frame.procedure, cell)?)
    }

    pub(super) fn selected_variable(&self) -> Option<NamedCells> {
        let (overview, row) = (self.overview(), self.cursor(Pane::Variables));
        if self.shows_frames || row >= self.variable_rows(&overview) {
            return None;
        }
        match self.variable_row(&overview, row) {
            VariableRow::Cells(item) | VariableRow::Part(item) => Some(item),
            VariableRow::ProcedureHeading(_) | VariableRow::HeapHeading => None,
        }
    }

    /// Lists the parts of the selected array or struct, or of what the selected pointer points to.
    pub(super) fn open_variable(&mut self) {
        let Some(item) = self.selected_variable() else { return };
        let opened = match self.inspector().part_count(self.stepper().runtime(), &item) {
            0 => self.inspector().target(self.stepper().runtime(), &item),
            _ => Some(item),
        };
        if let Some(opened) = opened {
            self.opened.push(opened);
            self.set_cursor(Pane::Variables, 0);
        }
    }
}
