//! Finds the names and types of a running program's cells.
//!
//! The debug section may lie, so every cell is read through [`Runtime::peek`] and every descent is bounded.

mod designators;
mod parts;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;

use crate::interp::Stepper;
use crate::messages::Locale;
use crate::messages::watch::Placeholder;
use crate::pcode::debug::{Stride, Type, TypeIndex, Variable, Vocabulary};
use crate::pcode::text::{Mnemonics, Speller};
use crate::pcode::{Instruction, MAIN, Param, Reach, Verified};
use crate::runtime::{CELL, Location, Runtime};
use crate::source::escaped;
pub(super) use parts::byte_at;

/// How many steps a path has at most.
const DEEPEST: usize = 12;
/// How many reference parameters of one procedure are searched for a cell.
const MOST_REFERENCES: usize = 64;
/// How many heap objects' types are remembered.
const MOST_OBJECTS: usize = 4096;
const LONGEST_NAME: usize = 40;

/// A variable, a heap object, or a part of one. Without a type it is one cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct NamedCells {
    pub root: Root,
    /// The way from the root down to these cells.
    pub path: Vec<PathStep>,
    pub place: Location,
    pub ty: Option<TypeIndex>,
    pub extent: Extent,
}

/// How far something reaches from its first cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    OfType,
    /// It is only this byte of the cell.
    Byte(u8),
    /// It is the data of an open or dynamic array, or of a long string.
    Open {
        first_index: i64,
        bytes: u64,
    },
}

/// What a name starts with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Root {
    /// Its name is ready for a terminal.
    Variable(String),
    GlobalCell(u32),
    LocalCell(u32),
    /// A heap object of a known type, by its offset in bytes.
    Object(u64),
    /// A cell of no variable or object in sight.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum PathStep {
    /// Each is ready for a terminal.
    Index(String),
    Field(String),
    /// From a file to its buffer variable.
    Buffer,
}

impl fmt::Display for PathStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Index(index) => write!(f, "[{index}]"),
            Self::Field(name) => write!(f, ".{name}"),
            Self::Buffer => f.write_str("^"),
        }
    }
}

impl NamedCells {
    fn whole(root: Root, place: Location, ty: Option<TypeIndex>) -> Self {
        Self { root, path: Vec::new(), place, ty, extent: Extent::OfType }
    }

    pub fn path_text(&self) -> String {
        self.path.iter().map(PathStep::to_string).collect()
    }
}

/// How an instruction gets at some cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    Named,
    /// Through an address, which may have come from a reference parameter.
    Address,
}

/// How much is looked for at a place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sought {
    /// The largest thing that starts there.
    Largest,
    Cells(u32),
    Byte(u8),
}

/// Which byte of its cell the next instruction reaches in this way, if only one.
pub(super) fn reached_byte(stepper: &Stepper<'_>, reach: Reach) -> Option<u8> {
    if reach != Reach::Byte {
        return None;
    }
    let (instruction, description) = (stepper.instruction(), stepper.instruction().op.describe());
    let index = stepper.operand(description.pops.len() - 1 - description.slot_of(1));
    Some((index.wrapping_sub(instruction.operands[0].cast_unsigned()) % CELL) as u8)
}

/// A procedure's frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct ProcedureFrame {
    pub procedure: u32,
    pub place: Location,
}

/// The frames that the running procedure sees, its own first.
pub(super) fn visible_frames(stepper: &Stepper<'_>) -> Vec<ProcedureFrame> {
    let module = stepper.runtime().module;
    let running = module.procedure_at(stepper.address());
    let frame =
        |level| ProcedureFrame { procedure: module.ancestor(running, level), place: stepper.frame_of(level) };
    (0..=module.facts(running).level).rev().map(frame).collect()
}

/// The frames that an active call sees, its own first. The running call is 0.
pub(super) fn frames_seen_by(stepper: &Stepper<'_>, call: usize) -> Vec<ProcedureFrame> {
    if call == 0 {
        return visible_frames(stepper);
    }
    let mut frames = Vec::new();
    let mut wanted = None;
    // An enclosing procedure's frame is taken to be that of its latest call before this one.
    for call in stepper.activations().skip(call) {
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

/// How many cells after `start` a place is, if it is not before it or in the other memory.
pub(super) fn distance(start: Location, place: Location) -> Option<u64> {
    match (start, place) {
        (Location::Frames(start), Location::Frames(cell)) | (Location::Heap(start), Location::Heap(cell)) => {
            cell.checked_sub(start)
        }
        _ => None,
    }
}

/// A name from the debug section, ready for a terminal.
fn shown(name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((cut, _)) => format!("{}...", escaped(&name[..cut])),
        None => escaped(name).into_owned(),
    }
}

pub(super) struct Inspector<'a> {
    pub speller: Speller<'a>,
    pub locale: Locale,
    /// Heap objects carry no type, so it is noted from the pointers to them that are looked at.
    objects: RefCell<BTreeMap<Location, NamedCells>>,
}

impl<'a> Inspector<'a> {
    pub fn new(module: &'a Verified, mnemonics: Mnemonics, locale: Locale) -> Self {
        Self { speller: Speller::new(module, mnemonics), locale, objects: RefCell::default() }
    }

    pub fn type_of(&self, item: &NamedCells) -> Option<&'a Type> {
        Some(&self.speller.module.debug.as_ref()?.types[item.ty? as usize])
    }

    pub fn cells_of(&self, item: &NamedCells) -> u32 {
        match (item.extent, self.speller.module.debug.as_ref().zip(item.ty)) {
            (Extent::Open { bytes, .. }, _) => u32::try_from(bytes.div_ceil(CELL)).unwrap_or(u32::MAX),
            (Extent::OfType, Some((debug, ty))) => debug.cells_of(ty),
            (Extent::OfType | Extent::Byte(_), _) => 1,
        }
    }

    pub fn is_pascal(&self) -> bool {
        self.speller.module.debug.as_ref().is_some_and(|debug| debug.vocabulary == Vocabulary::Pascal)
    }

    pub fn holds(&self, item: &NamedCells, place: Location) -> bool {
        distance(item.place, place).is_some_and(|offset| offset < self.cells_of(item).into())
    }

    pub fn name(&self, item: &NamedCells) -> String {
        let root = match (&item.root, item.place) {
            (Root::Variable(name), _) => name.clone(),
            (&Root::GlobalCell(cell), _) => Placeholder::GlobalCell(cell).text(self.locale),
            (&Root::LocalCell(cell), _) => Placeholder::LocalCell(cell).text(self.locale),
            (Root::Object(offset), _) => format!("@{offset}"),
            (Root::Unknown, Location::Frames(cell)) => Placeholder::MemoryCell(cell).text(self.locale),
            (Root::Unknown, Location::Heap(cell)) => Placeholder::HeapCell(cell).text(self.locale),
        };
        root + &item.path_text()
    }

    /// The name that the source gives a subprogram. It is not escaped.
    pub fn declared_name(&self, procedure: u32) -> Option<&'a str> {
        let name = &self.speller.module.debug.as_ref()?.scopes[procedure as usize].name;
        if procedure == MAIN || name.is_empty() { None } else { Some(name) }
    }

    pub fn procedure_name(&self, procedure: u32) -> String {
        match self.declared_name(procedure) {
            Some(name) => shown(name),
            None if procedure == MAIN => Placeholder::Main.text(self.locale),
            None => Placeholder::Procedure(procedure).text(self.locale),
        }
    }

    /// What follows an instruction: a comment with the name of the variable or procedure that it uses, or nothing.
    pub fn comment(&self, address: u32, instruction: Instruction) -> String {
        let subject = self.speller.subject(self.speller.module.procedure_at(address), instruction);
        subject.map(|name| format!(" ; {}", shown(name))).unwrap_or_default()
    }

    /// A procedure's variables, unless it has none with a name.
    pub fn declared(&self, procedure: u32) -> Option<&'a [Variable]> {
        let variables = &self.speller.module.debug.as_ref()?.scopes[procedure as usize].variables;
        if variables.is_empty() { None } else { Some(variables) }
    }

    /// How many variables a procedure has. Without names, each cell counts as one.
    pub fn variable_count(&self, procedure: u32) -> usize {
        self.declared(procedure).map_or(self.speller.module.procedure(procedure).cells as usize, <[_]>::len)
    }

    pub fn variable(&self, runtime: &Runtime<'_>, frame: ProcedureFrame, index: usize) -> NamedCells {
        match self.declared(frame.procedure) {
            Some(variables) => self.in_frame(runtime, frame, variables[index].cell, Some(&variables[index])),
            None => self.in_frame(runtime, frame, index as u32, None),
        }
    }

    /// What starts at a cell of a frame. A reference parameter stands for what it refers to.
    fn in_frame(
        &self,
        runtime: &Runtime<'_>,
        frame: ProcedureFrame,
        cell: u32,
        variable: Option<&Variable>,
    ) -> NamedCells {
        let mut place = frame.place.offset(cell.into());
        let params = &runtime.module.procedure(frame.procedure).params;
        if let Some(Param::Reference { .. }) = params.get(cell as usize) {
            place = runtime.place(runtime.peek(place).unwrap_or_default());
        }
        let root = match variable {
            Some(variable) => Root::Variable(shown(&variable.name)),
            None if frame.procedure == MAIN => Root::GlobalCell(cell),
            None => Root::LocalCell(cell),
        };
        let item = NamedCells::whole(root, place, variable.map(|variable| variable.ty));
        let in_cell = |cell: u64| runtime.peek(frame.place.offset(cell)).unwrap_or_default();
        let second = in_cell(u64::from(cell) + 1);
        match self.type_of(&item) {
            Some(&Type::ByteReference(ty)) => {
                NamedCells { ty: Some(ty), extent: Extent::Byte((second % CELL) as u8), ..item }
            }
            Some(&Type::OpenArray { first_index_cell, .. }) => {
                let first_index = first_index_cell.map_or(0, |cell| in_cell(cell.into()).cast_signed());
                let extent = Extent::Open { first_index, bytes: second };
                NamedCells { place: runtime.place(in_cell(cell.into())), extent, ..item }
            }
            _ => item,
        }
    }

    /// The live object that these cells point to, if they are a pointer.
    pub fn target(&self, runtime: &Runtime<'_>, item: &NamedCells) -> Option<NamedCells> {
        let &Type::Pointer(base) = self.type_of(item)? else { return None };
        self.pointee(runtime, runtime.peek(item.place)?, base)
    }

    /// The live object that a pointer to this type points to.
    pub fn pointee(&self, runtime: &Runtime<'_>, pointer: u64, ty: TypeIndex) -> Option<NamedCells> {
        let place @ Location::Heap(cell) = runtime.object(pointer)? else { return None };
        let object = NamedCells::whole(Root::Object((cell - 1) * CELL), place, Some(ty));
        self.remember(&object);
        Some(object)
    }

    fn remember(&self, object: &NamedCells) {
        let mut objects = self.objects.borrow_mut();
        if objects.len() >= MOST_OBJECTS {
            objects.clear();
        }
        objects.insert(object.place, object.clone());
    }

    /// The name and type of what lies at a place.
    /// Through an address, it goes by the name of a reference parameter if one leads to it.
    pub fn find(&self, stepper: &Stepper<'_>, place: Location, sought: Sought, route: Route) -> NamedCells {
        let (runtime, frames) = (stepper.runtime(), visible_frames(stepper));
        let at = |frame: ProcedureFrame, cell: u32| {
            let variable = self.speller.variable_at(frame.procedure, cell);
            self.in_frame(runtime, frame, variable.map_or(cell, |variable| variable.cell), variable)
        };
        let frames_with_references = if route == Route::Address { &frames[..] } else { &[] };
        let references = frames_with_references.iter().flat_map(|&frame| {
            let params = (0..).zip(&runtime.module.procedure(frame.procedure).params).take(MOST_REFERENCES);
            params
                .filter(|(_, param)| matches!(param, Param::Reference { .. } | Param::Span))
                .map(move |(cell, _)| at(frame, cell))
                // Pascal passes some values by their addresses, in parameters without names.
                .filter(|item| item.ty.is_some() || !self.is_pascal())
                .filter(|item| !matches!((item.extent, sought), (Extent::Byte(own), Sought::Byte(it)) if own != it))
        });
        let variables = frames.iter().filter_map(|&frame| {
            let cell = u32::try_from(distance(frame.place, place)?).ok()?;
            if cell < runtime.module.procedure(frame.procedure).cells { Some(at(frame, cell)) } else { None }
        });
        let object = self.objects.borrow().range(..=place).next_back().map(|(_, object)| object.clone());
        let Some(mut item) = references.chain(variables).chain(object).find(|item| self.holds(item, place))
        else {
            return NamedCells::whole(Root::Unknown, place, None);
        };
        for _ in 0..DEEPEST {
            let is_packed =
                self.elements(runtime, &item).is_some_and(|run| run.elements.stride == Stride::Byte);
            let (fits, byte) = match sought {
                Sought::Largest => (is_packed || item.place == place, 0),
                Sought::Cells(cells) => {
                    (is_packed || item.place == place && cells > 1 && self.cells_of(&item) <= cells, 0)
                }
                Sought::Byte(byte) => (false, byte),
            };
            match self.part_at(runtime, &item, place, byte) {
                Some(index) if !fits => item = self.part(runtime, &item, index),
                _ => break,
            }
        }
        item
    }

    /// What the next instruction reads, and what it writes.
    #[cfg(feature = "cli")]
    pub fn touched(&self, stepper: &Stepper<'_>) -> [Option<NamedCells>; 2] {
        let (access, effects) = (stepper.access(), stepper.instruction().op.effects());
        [(access.reads, effects.reads), (access.writes, effects.writes)].map(|(run, reach)| {
            let (place, cells @ 1..) = run? else { return None };
            let sought = reached_byte(stepper, reach?).map_or(Sought::Cells(cells), Sought::Byte);
            let route = match reach? {
                Reach::Named => Route::Named,
                Reach::Indirect(_) | Reach::Block(_) | Reach::Byte | Reach::Arguments(_) => Route::Address,
            };
            Some(self.find(stepper, place, sought, route))
        })
    }
}
