//! Finds the names and types of a running program's cells.
//!
//! The debug section may lie, so every cell is read through [`Runtime::peek`] and every descent is bounded.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::interp::Stepper;
use crate::pcode::debug::{Type, TypeIndex, Variable};
use crate::pcode::text::{Mnemonics, Speller};
use crate::pcode::{Instruction, MAIN, Param, Verified};
use crate::runtime::{CELL, Location, Runtime};
use crate::source::escaped;

/// How many selectors a name has at most.
const DEEPEST: usize = 12;
/// How many reference parameters of one procedure are searched for a cell.
const MOST_REFERENCES: usize = 64;
/// How many heap objects' types are remembered.
const MOST_OBJECTS: usize = 4096;
const LONGEST_NAME: usize = 40;

/// A variable, a heap object, or a part of one. Without a type it is one cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Item {
    pub name: String,
    pub place: Location,
    pub ty: Option<TypeIndex>,
}

/// A procedure's frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub procedure: u32,
    pub place: Location,
}

/// The frames that the running procedure sees, its own first.
pub(super) fn visible_frames(stepper: &Stepper<'_>) -> Vec<Frame> {
    let module = stepper.runtime().module;
    let running = module.procedure_at(stepper.address());
    let frame = |level| Frame { procedure: module.ancestor(running, level), place: stepper.frame_of(level) };
    (0..=module.facts(running).level).rev().map(frame).collect()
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
pub(super) fn shown(name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((cut, _)) => format!("{}...", escaped(&name[..cut])),
        None => escaped(name).into_owned(),
    }
}

pub(super) struct Inspector<'a> {
    pub speller: Speller<'a>,
    /// Heap objects carry no type, so it is noted from the pointers to them that are looked at.
    objects: RefCell<BTreeMap<Location, Item>>,
}

impl<'a> Inspector<'a> {
    pub fn new(module: &'a Verified, mnemonics: Mnemonics) -> Self {
        Self { speller: Speller::new(module, mnemonics), objects: RefCell::default() }
    }

    pub fn type_of(&self, item: &Item) -> Option<&'a Type> {
        Some(&self.speller.module.debug.as_ref()?.types[item.ty? as usize])
    }

    pub fn cells_of(&self, item: &Item) -> u32 {
        self.speller.module.debug.as_ref().zip(item.ty).map_or(1, |(debug, ty)| debug.cells_of(ty))
    }

    pub fn holds(&self, item: &Item, place: Location) -> bool {
        distance(item.place, place).is_some_and(|offset| offset < self.cells_of(item).into())
    }

    /// An instruction, and the name of what it uses.
    pub fn instruction(&self, address: u32, instruction: Instruction) -> String {
        let text = self.speller.instruction(instruction).to_string();
        match self.speller.subject(self.speller.module.procedure_at(address), instruction) {
            Some(name) => format!("{text} ; {}", shown(name)),
            None => text,
        }
    }

    pub fn procedure_name(&self, procedure: u32) -> String {
        match &self.speller.module.debug {
            _ if procedure == MAIN => "main".to_owned(),
            Some(debug) if !debug.scopes[procedure as usize].name.is_empty() => {
                shown(&debug.scopes[procedure as usize].name)
            }
            _ => format!("procedure {procedure}"),
        }
    }

    /// A procedure's variables, unless it has none with a name.
    pub fn declared(&self, procedure: u32) -> Option<&'a [Variable]> {
        let variables = &self.speller.module.debug.as_ref()?.scopes[procedure as usize].variables;
        (!variables.is_empty()).then_some(variables)
    }

    /// How many variables a procedure has. Without names, each cell counts as one.
    pub fn variable_count(&self, procedure: u32) -> usize {
        self.declared(procedure).map_or(self.speller.module.procedure(procedure).cells as usize, <[_]>::len)
    }

    pub fn variable(&self, runtime: &Runtime<'_>, frame: Frame, index: usize) -> Item {
        match self.declared(frame.procedure) {
            Some(variables) => self.in_frame(runtime, frame, variables[index].cell, Some(&variables[index])),
            None => self.in_frame(runtime, frame, index as u32, None),
        }
    }

    /// What starts at a cell of a frame. A reference parameter stands for what it refers to.
    fn in_frame(&self, runtime: &Runtime<'_>, frame: Frame, cell: u32, variable: Option<&Variable>) -> Item {
        let mut place = frame.place.offset(cell.into());
        let params = &runtime.module.procedure(frame.procedure).params;
        if let Some(Param::Reference { .. }) = params.get(cell as usize) {
            place = runtime.place(runtime.peek(place).unwrap_or_default());
        }
        let name = match variable {
            Some(variable) => shown(&variable.name),
            None => format!("{}[{cell}]", if frame.procedure == MAIN { "global" } else { "local" }),
        };
        Item { name, place, ty: variable.map(|variable| variable.ty) }
    }

    /// The live object that a pointer points to. It is named `@` and its offset in the heap.
    pub fn pointee(&self, runtime: &Runtime<'_>, pointer: u64, ty: TypeIndex) -> Option<Item> {
        let place @ Location::Heap(cell) = runtime.object(pointer)? else { return None };
        let object = Item { name: format!("@{}", (cell - 1) * CELL), place, ty: Some(ty) };
        let mut objects = self.objects.borrow_mut();
        if objects.len() >= MOST_OBJECTS {
            objects.clear();
        }
        objects.insert(place, object.clone());
        Some(object)
    }

    /// How many elements or fields an item has.
    pub fn part_count(&self, item: &Item) -> usize {
        match self.type_of(item) {
            Some(&Type::Array { low, high, .. }) if low <= high => {
                (high.abs_diff(low) as usize).saturating_add(1)
            }
            Some(Type::Struct(fields)) => fields.len(),
            _ => 0,
        }
    }

    /// An element or field, named by its selector alone.
    pub fn part(&self, item: &Item, index: usize) -> Item {
        let (name, cell, ty) = match self.type_of(item) {
            Some(&Type::Array { low, element, stride, .. }) => {
                let cell = (index as u64).saturating_mul(stride.into());
                (format!("[{}]", low.wrapping_add(index as i64)), cell, element)
            }
            Some(Type::Struct(fields)) => {
                let Variable { name, cell, ty } = &fields[index];
                (format!(".{}", shown(name)), u64::from(*cell), *ty)
            }
            _ => unreachable!("nothing else has parts"),
        };
        Item { name, place: item.place.offset(cell), ty: Some(ty) }
    }

    /// The index of the element or field that a place lies in.
    pub fn part_at(&self, item: &Item, place: Location) -> Option<usize> {
        let offset = distance(item.place, place).filter(|&offset| offset < self.cells_of(item).into())?;
        match self.type_of(item)? {
            Type::Array { stride, .. } => Some(offset.checked_div((*stride).into())? as usize),
            Type::Struct(fields) => {
                fields.partition_point(|field| u64::from(field.cell) <= offset).checked_sub(1)
            }
            _ => None,
        }
    }

    /// The run of `cells` cells at `place`, or without a count the largest thing that starts there.
    /// One that is `addressed` goes by the name of a reference parameter, if one leads to it.
    pub fn find(&self, stepper: &Stepper<'_>, place: Location, cells: Option<u32>, addressed: bool) -> Item {
        let (runtime, frames) = (stepper.runtime(), visible_frames(stepper));
        let at = |frame: Frame, cell: u32| {
            let variable = self.speller.variable_at(frame.procedure, cell);
            self.in_frame(runtime, frame, variable.map_or(cell, |variable| variable.cell), variable)
        };
        let references = frames.iter().filter(|_| addressed).flat_map(|&frame| {
            let params = (0..).zip(&runtime.module.procedure(frame.procedure).params).take(MOST_REFERENCES);
            params
                .filter(|(_, param)| matches!(param, Param::Reference { .. }))
                .map(move |(cell, _)| at(frame, cell))
        });
        let variables = frames.iter().filter_map(|&frame| {
            let cell = u32::try_from(distance(frame.place, place)?).ok()?;
            (cell < runtime.module.procedure(frame.procedure).cells).then(|| at(frame, cell))
        });
        let object = self.objects.borrow().range(..=place).next_back().map(|(_, object)| object.clone());
        let Some(mut item) = references.chain(variables).chain(object).find(|item| self.holds(item, place))
        else {
            let name = match place {
                Location::Frames(cell) => format!("memory[{cell}]"),
                Location::Heap(cell) => format!("heap[{cell}]"),
            };
            return Item { name, place, ty: None };
        };
        for _ in 0..DEEPEST {
            let fits =
                item.place == place && cells.is_none_or(|cells| cells > 1 && self.cells_of(&item) <= cells);
            let Some(index) = self.part_at(&item, place).filter(|_| !fits) else { break };
            let part = self.part(&item, index);
            item = Item { name: item.name + &part.name, ..part };
        }
        item
    }

    /// What the next instruction reads, and what it writes.
    pub fn touched(&self, stepper: &Stepper<'_>) -> [Option<Item>; 2] {
        let (access, addressed) = (stepper.access(), stepper.instruction().cell(0).is_none());
        [access.reads, access.writes].map(|run| {
            run.filter(|&(_, cells)| cells > 0)
                .map(|(place, cells)| self.find(stepper, place, Some(cells), addressed))
        })
    }
}
