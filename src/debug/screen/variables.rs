//! The rows of the variables pane. There may be millions, so each is worked out from its number.

use super::{Debugger, Pane};
use crate::debug::inspect::{NamedCells, ProcedureFrame, distance, visible_frames};
use crate::debug::values::ValueSpeller;
use crate::pcode::MAIN;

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
        let frames = self.selected_frames();
        Overview { objects: self.values(SEARCHED).reachable(&frames, SEARCHED), frames }
    }

    /// The frames that the selected call sees, its own first.
    fn selected_frames(&self) -> Vec<ProcedureFrame> {
        let (stepper, selected) = (self.stepper(), self.cursor(Pane::Calls));
        if selected == 0 {
            return visible_frames(stepper);
        }
        let mut frames = Vec::new();
        let mut wanted = None;
        // An enclosing procedure's frame is that of its latest call before this one.
        for call in stepper.activations().skip(selected) {
            if wanted.is_none_or(|parent| parent == call.procedure) && call.procedure != MAIN {
                frames.push(ProcedureFrame { procedure: call.procedure, place: call.frame });
                wanted = Some(stepper.runtime().module.procedure(call.procedure).parent);
            }
            if wanted == Some(MAIN) {
                break;
            }
        }
        frames.push(ProcedureFrame { procedure: MAIN, place: stepper.frame_of(0) });
        frames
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
            (Some(item), _) => self.inspector().part_count(item).max(1),
            (None, 0) => self.sections(overview).1 - 1,
            (None, objects) => self.sections(overview).1 + objects,
        }
    }

    /// `row` must be below [`Self::variable_rows`].
    pub(super) fn variable_row(&self, overview: &Overview, row: usize) -> VariableRow {
        if let Some(item) = self.opened.last() {
            return match self.inspector().part_count(item) {
                0 => VariableRow::Cells(item.clone()),
                _ => VariableRow::Part(self.inspector().part(item, row)),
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
            return self.inspector().part_at(item, place);
        }
        let overview = self.overview();
        let (frames, heap) = self.sections(&overview);
        // A reference parameter comes before the variable that it refers to.
        let mut searched = (0..SEARCHED.min(heap - 1)).chain(heap..heap + overview.objects.len());
        let holds = |row: &usize| match self.variable_row(&overview, *row) {
            VariableRow::Cells(item) | VariableRow::Part(item) => self.inspector().holds(&item, place),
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

    /// Lists the parts of the selected array or struct, or of what the selected pointer points to.
    pub(super) fn open_variable(&mut self) {
        let (overview, row) = (self.overview(), self.cursor(Pane::Variables));
        if row >= self.variable_rows(&overview) {
            return;
        }
        let (VariableRow::Cells(item) | VariableRow::Part(item)) = self.variable_row(&overview, row) else {
            return;
        };
        let opened = match self.inspector().part_count(&item) {
            0 => self.inspector().target(self.stepper().runtime(), &item),
            _ => Some(item),
        };
        if let Some(opened) = opened {
            self.opened.push(opened);
            self.set_cursor(Pane::Variables, 0);
        }
    }
}
