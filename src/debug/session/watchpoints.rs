//! Watchpoints: noticing that an instruction, run or taken back, has changed a variable.

use crate::debug::inspect::{Extent, NamedCells, distance};
use crate::interp::Activation;
use crate::runtime::{CELL, Location, Runtime};

use super::Debuggee;

/// A variable, a heap object or a part of one, apart from the [`Session`](super::Session) that showed it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct VariableKey(pub(in crate::debug) NamedCells);

/// What some cells held when they were last looked at.
struct Snapshot {
    start: Location,
    cells: Vec<u64>,
    /// The bits of each cell that count.
    mask: u64,
}

impl Snapshot {
    fn take(debuggee: &Debuggee<'_>, item: &NamedCells) -> Self {
        let runtime = debuggee.stepper.runtime();
        let mask =
            if let Extent::Byte(byte) = item.extent { 0xff << (u64::from(byte) * CELL) } else { u64::MAX };
        let places = (0..debuggee.inspector.cells_of(item)).map(|cell| item.place.offset(cell.into()));
        Self {
            start: item.place,
            cells: places.map_while(|it| Some(runtime.peek(it)? & mask)).collect(),
            mask,
        }
    }

    /// The indexes of the cells that a run covers.
    fn covered(&self, (start, count): (Location, u32)) -> std::ops::Range<usize> {
        let index =
            |place| distance(self.start, place).map_or(0, |it| it.min(self.cells.len() as u64) as usize);
        index(start)..index(start.offset(count.into()))
    }

    /// Looks at a run of cells again, and tells whether any differed.
    fn update(&mut self, runtime: &Runtime<'_>, written: (Location, u32)) -> bool {
        let mut has_changed = false;
        for index in self.covered(written) {
            let bits = runtime.peek(self.start.offset(index as u64)).unwrap_or_default() & self.mask;
            has_changed |= std::mem::replace(&mut self.cells[index], bits) != bits;
        }
        has_changed
    }
}

pub(super) struct Watchpoint {
    pub item: NamedCells,
    /// The procedure and the frame of the call that holds the cells, unless they are global or on the heap.
    owner: Option<(u32, Location)>,
    own: Snapshot,
    /// The characters of a long string or the elements of a dynamic array, with their size in bytes.
    contents: Option<(Snapshot, Extent)>,
}

impl Watchpoint {
    pub fn new(debuggee: &Debuggee<'_>, item: NamedCells) -> Self {
        let module = debuggee.stepper.runtime().module;
        let holds = |call: &Activation| {
            distance(call.frame, item.place)
                .is_some_and(|it| it < module.procedure(call.procedure).cells.into())
        };
        let mut calls = debuggee.stepper.activations().take(debuggee.stepper.depth());
        let owner = calls.find(holds).map(|call| (call.procedure, call.frame));
        Self { owner, own: Snapshot::take(debuggee, &item), contents: contents(debuggee, &item), item }
    }

    /// Takes the cells as they are now.
    pub fn reset(&mut self, debuggee: &Debuggee<'_>) {
        (self.own, self.contents) = (Snapshot::take(debuggee, &self.item), contents(debuggee, &self.item));
    }

    /// Notes that the running call is another than before. A frame that comes back holds new variables.
    pub fn follow_call(&mut self, debuggee: &Debuggee<'_>) {
        if self.owner.is_some() && debuggee.stepper.activations().next().is_some_and(|it| self.is_owner(it)) {
            self.reset(debuggee);
        }
    }

    fn is_owner(&self, call: Activation) -> bool {
        self.owner == Some((call.procedure, call.frame))
    }

    /// Whether the value is another now that these cells were written or restored.
    pub fn has_changed(&mut self, debuggee: &Debuggee<'_>, written: (Location, u32)) -> bool {
        let runtime = debuggee.stepper.runtime();
        let has_changed = if self.own.covered(written).is_empty() {
            self.contents.as_mut().is_some_and(|(cells, _)| cells.update(runtime, written))
        } else {
            let (has_changed, now) = (self.own.update(runtime, written), contents(debuggee, &self.item));
            match (std::mem::replace(&mut self.contents, now), &self.contents) {
                (Some((old, old_size)), Some((new, new_size))) => {
                    old_size != *new_size || old.cells != new.cells
                }
                _ => has_changed,
            }
        };
        has_changed
            && (self.owner.is_none() || debuggee.stepper.activations().any(|call| self.is_owner(call)))
    }
}

fn contents(debuggee: &Debuggee<'_>, item: &NamedCells) -> Option<(Snapshot, Extent)> {
    let contents = debuggee.inspector.contents(debuggee.stepper.runtime(), item)?;
    Some((Snapshot::take(debuggee, &contents), contents.extent))
}
