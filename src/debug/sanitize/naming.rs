//! The name and type of cells that the sanitizer is about to report. Finding them is slow.

use super::origins::Run;
use crate::debug::inspect::{Inspector, NamedCells, Root, Route, Sought, visible_frames};
use crate::debug::values::ValueSpeller;
use crate::interp::Stepper;
use crate::messages::watch::Finding;
use crate::pcode::debug::Type;
use crate::pcode::text::Mnemonics;
use crate::runtime::{Location, Runtime};
use crate::source::escaped;

/// How many variables and objects are looked through for a pointer to the cells.
const SEARCHED: usize = 1000;
/// How deep a variable's first parts are followed.
const DEEPEST: usize = 12;

pub(super) struct Named<'a> {
    pub name: String,
    /// Whether the cells are the result of a function.
    pub is_result: bool,
    cells: NamedCells,
    path: String,
    inspector: Inspector<'a>,
    runtime: &'a Runtime<'a>,
}

fn inspector<'a>(stepper: &Stepper<'a>) -> Inspector<'a> {
    Inspector::new(stepper.runtime().module, Mnemonics::default(), stepper.runtime().locale)
}

pub(super) fn procedure_name(stepper: &Stepper<'_>, procedure: u32) -> String {
    inspector(stepper).procedure_name(procedure)
}

impl<'a> Named<'a> {
    pub fn find(stepper: &Stepper<'a>, run: &Run) -> Self {
        let (runtime, inspector, frames) = (stepper.runtime(), inspector(stepper), visible_frames(stepper));
        let pointer = meet_object(&inspector, runtime, run);
        if pointer.is_none() && matches!(run.start, Location::Heap(_)) {
            // Following the pointers in sight tells the inspector the types of their objects.
            ValueSpeller { inspector: &inspector, runtime, changes: &[], room: 200 }
                .reachable(&frames, SEARCHED);
        }
        let is_named = stepper.instruction().op.describe().names_a_cell();
        let sought = run.byte.map_or(Sought::Cells(run.cells), Sought::Byte);
        let mut cells =
            inspector.find(stepper, run.start, sought, if is_named { Route::Named } else { Route::Address });
        if let (Root::Object(_), Some(pointer)) = (&cells.root, pointer) {
            cells.root = Root::Variable(pointer + "^");
        }
        let results = frames.iter().filter_map(|frame| {
            let result = runtime.module.debug.as_ref()?.result_of(frame.procedure)?;
            Some(frame.place.offset(result.cell.into()))
        });
        let is_result = cells.path.is_empty() && results.into_iter().any(|place| place == cells.place);
        Self { name: inspector.name(&cells), path: cells.path_text(), is_result, cells, inspector, runtime }
    }

    pub fn value(&self) -> String {
        ValueSpeller { inspector: &self.inspector, runtime: self.runtime, changes: &[], room: 0 }
            .spell(&self.cells)
            .text()
    }

    pub fn is_pointer(&self) -> bool {
        matches!(self.inspector.type_of(&self.cells), Some(Type::Pointer(_)))
    }

    /// Whether a Pascal program must assign the cells before it reads them. Long strings and dynamic arrays start
    /// empty, a file knows its own state, an empty record has nothing to assign, and the compiler's temporaries are not
    /// the program's.
    pub fn needs_assignment(&self) -> bool {
        if !matches!(self.cells.root, Root::Variable(_) | Root::Object(_)) {
            return false;
        }
        let mut first = self.cells.clone();
        for _ in 0..DEEPEST {
            match self.inspector.type_of(&first) {
                Some(Type::LongString | Type::DynamicArray(_) | Type::File { .. }) => return false,
                Some(Type::Record { fields, .. }) if fields.is_empty() => return false,
                _ if self.inspector.part_count(self.runtime, &first) == 0 => break,
                _ => first = self.inspector.part(self.runtime, &first, 0),
            }
        }
        true
    }

    /// Says that the cells were never assigned.
    pub fn unassigned(&self) -> Finding<'_> {
        match self.cells {
            NamedCells { root: Root::Object(_), .. } if self.path.is_empty() => Finding::UnassignedObject,
            NamedCells { root: Root::Object(_), .. } => Finding::UnassignedPartOfObject(&self.path),
            NamedCells { root: Root::Variable(_), .. } => Finding::UnassignedVariable(&self.name),
            NamedCells { place: Location::Heap(_), ty: None, .. } => Finding::UnassignedCellOfObject,
            _ => Finding::UnassignedVariable(&self.name),
        }
    }
}

/// Tells the inspector the type of the object that the cells lie in, if the debug section names the pointer that was
/// followed to it. Gives that name.
fn meet_object(inspector: &Inspector<'_>, runtime: &Runtime<'_>, run: &Run) -> Option<String> {
    let debug = runtime.module.debug.as_ref().filter(|_| run.origin.pointer != 0)?;
    let position = debug.positions.find(&[run.origin.followed_at])[0]?;
    debug.subjects.iter().filter(|subject| subject.position == position).find_map(|subject| {
        let &Type::Pointer(base) = debug.ty(subject.ty) else { return None };
        inspector.pointee(runtime, run.origin.pointer, base)?;
        if subject.name.is_empty() { None } else { Some(escaped(&subject.name).into_owned()) }
    })
}
