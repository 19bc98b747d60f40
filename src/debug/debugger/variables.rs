//! The rows of the variables pane. There may be millions, so each is worked out from its number.

use super::{Debugger, Pane};
use crate::debug::inspect::{Frame, Item, distance, visible_frames};
use crate::debug::values::Values;
use crate::pcode::MAIN;
use crate::pcode::debug::Type;
use crate::runtime::Location;

/// How many heap objects are listed, and how many variables are searched for pointers or for a change.
const SEARCHED: usize = 200;

pub(super) enum Row {
    /// Over the variables of an enclosing procedure, or over the heap's objects.
    Heading(String),
    Item(Item),
}

/// What the pane lists when nothing is opened.
pub(super) struct Overview {
    frames: Vec<Frame>,
    objects: Vec<Item>,
}

impl<'a> Debugger<'a> {
    pub(super) fn values(&self, room: usize) -> Values<'_, 'a> {
        let runtime = self.session.machine.runtime();
        Values { inspector: &self.inspector, runtime, changes: &self.session.changes, room }
    }

    pub(super) fn overview(&self) -> Overview {
        let frames = self.selected_frames();
        Overview { objects: self.values(SEARCHED).reachable(&frames, SEARCHED), frames }
    }

    /// The frames that the selected call sees, its own first.
    fn selected_frames(&self) -> Vec<Frame> {
        let (machine, selected) = (&self.session.machine, self.cursor(Pane::Calls));
        if selected == 0 {
            return visible_frames(machine);
        }
        let mut frames = Vec::new();
        let mut wanted = None;
        // An enclosing procedure's frame is that of its latest call before this one.
        for call in machine.activations().skip(selected) {
            if wanted.is_none_or(|parent| parent == call.procedure) && call.procedure != MAIN {
                frames.push(Frame { procedure: call.procedure, place: call.frame });
                wanted = Some(machine.runtime().module.procedure(call.procedure).parent);
            }
            if wanted == Some(MAIN) {
                break;
            }
        }
        frames.push(Frame { procedure: MAIN, place: machine.frame_of(0) });
        frames
    }

    /// Each frame with the row of its first variable, and then the row of the first heap object.
    fn sections(&self, overview: &Overview) -> (Vec<(Frame, usize)>, usize) {
        let mut row = 0;
        let frames = overview.frames.iter().enumerate().filter_map(|(index, &frame)| {
            let count = self.inspector.variable_count(frame.procedure);
            let first = row + usize::from(index > 0);
            (count > 0).then(|| row = first + count).map(|()| (frame, first))
        });
        (frames.collect(), row + 1)
    }

    pub(super) fn variable_rows(&self, overview: &Overview) -> usize {
        match (self.opened.last(), overview.objects.len()) {
            (Some(item), _) => self.inspector.part_count(item).max(1),
            (None, 0) => self.sections(overview).1 - 1,
            (None, objects) => self.sections(overview).1 + objects,
        }
    }

    /// `row` must be below [`Self::variable_rows`].
    pub(super) fn variable_row(&self, overview: &Overview, row: usize) -> Row {
        if let Some(item) = self.opened.last() {
            let has_parts = self.inspector.part_count(item) > 0;
            return Row::Item(if has_parts { self.inspector.part(item, row) } else { item.clone() });
        }
        let (frames, heap) = self.sections(overview);
        let ends_after =
            |&(frame, first): &(Frame, usize)| row < first + self.inspector.variable_count(frame.procedure);
        match frames.into_iter().find(ends_after) {
            Some((frame, first)) if row < first => {
                Row::Heading(self.inspector.procedure_name(frame.procedure))
            }
            Some((frame, first)) => {
                Row::Item(self.inspector.variable(self.session.machine.runtime(), frame, row - first))
            }
            None if row < heap => Row::Heading("the heap".to_owned()),
            None => Row::Item(overview.objects[row - heap].clone()),
        }
    }

    /// The row of the latest change.
    pub(super) fn changed_row(&self) -> Option<usize> {
        let &(place, _) = self.session.changes.last()?;
        if let Some(item) = self.opened.last() {
            return self.inspector.part_at(item, place);
        }
        let overview = self.overview();
        let (frames, heap) = self.sections(&overview);
        // A reference parameter comes before the variable that it refers to.
        let mut searched = (0..SEARCHED.min(heap - 1)).chain(heap..heap + overview.objects.len());
        let holds = |row: &usize| match self.variable_row(&overview, *row) {
            Row::Item(item) => self.inspector.holds(&item, place),
            Row::Heading(_) => false,
        };
        searched
            .find(holds)
            .or_else(|| frames.iter().find_map(|&(frame, first)| Some(first + self.index_in(frame, place)?)))
    }

    /// Which of a frame's variables a place lies in.
    fn index_in(&self, frame: Frame, place: Location) -> Option<usize> {
        let cell = u32::try_from(distance(frame.place, place)?).ok()?;
        let Some(declared) = self.inspector.declared(frame.procedure) else {
            return Some(cell as usize).filter(|&cell| cell < self.inspector.variable_count(frame.procedure));
        };
        declared.element_offset(self.inspector.speller.variable_at(frame.procedure, cell)?)
    }

    /// Lists the parts of the selected array or struct, or of what the selected pointer points to.
    pub(super) fn open_variable(&mut self) {
        let (overview, row) = (self.overview(), self.cursor(Pane::Variables));
        let selected = (row < self.variable_rows(&overview)).then(|| self.variable_row(&overview, row));
        let Some(Row::Item(item)) = selected else { return };
        let runtime = self.session.machine.runtime();
        let opened = match self.inspector.type_of(&item) {
            Some(&Type::Pointer(base)) => {
                runtime.peek(item.place).and_then(|pointer| self.inspector.pointee(runtime, pointer, base))
            }
            _ if self.inspector.part_count(&item) == 0 => None,
            _ => Some(Item {
                name: self.opened.last().map_or("", |outer| &outer.name).to_owned() + &item.name,
                ..item
            }),
        };
        if let Some(opened) = opened {
            self.opened.push(opened);
            self.set_cursor(Pane::Variables, 0);
        }
    }
}
