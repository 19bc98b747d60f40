//! Spells the values in a running program's cells, in bounded room however large they are.

use std::collections::VecDeque;
use std::fmt;
use std::ops::Range;

use super::inspect::{
    Extent, Inspector, NamedCells, PathStep, ProcedureFrame, Route, Sought, byte_at, distance,
};
use super::literals;
use crate::interp::Stepper;
use crate::messages::watch::Placeholder;
use crate::pcode::StackType;
use crate::pcode::debug::{Stride, Type, TypeIndex};
use crate::runtime::{CELL, EVERY_BYTE, GENERATION, Location, Runtime};

/// How deep arrays and structs are opened.
const DEEPEST: usize = 4;
/// The most cells of a set that are shown.
const SET_CELLS: u32 = 4;

/// Runs of cells that were just written, the latest last.
pub(super) type Changes = [(Location, u32)];

#[derive(Debug)]
pub(super) struct ValuePiece {
    pub text: String,
    /// Whether it stands for something that has just changed.
    pub has_changed: bool,
}

/// A value in words.
#[derive(Debug, Default)]
pub(super) struct SpeltValue {
    pub pieces: Vec<ValuePiece>,
    /// The objects that the pointers among the pieces point to.
    pub objects: Vec<NamedCells>,
    length: usize,
}

impl SpeltValue {
    fn push(&mut self, text: impl Into<String>, has_changed: bool) {
        let text = text.into();
        self.length += text.chars().count();
        self.pieces.push(ValuePiece { text, has_changed });
    }

    pub fn text(&self) -> String {
        self.pieces.iter().map(|piece| piece.text.as_str()).collect()
    }
}

/// Spells values as they are now.
#[derive(Clone, Copy)]
pub(super) struct ValueSpeller<'v, 'a> {
    pub inspector: &'v Inspector<'a>,
    pub runtime: &'v Runtime<'a>,
    pub changes: &'v Changes,
    /// No further element or field is started past this many characters.
    pub room: usize,
}

impl ValueSpeller<'_, '_> {
    pub fn spell(self, item: &NamedCells) -> SpeltValue {
        let mut spelt = SpeltValue::default();
        self.add(item, 0, &mut spelt);
        spelt
    }

    /// The objects that the first `most` variables of these frames lead to, nearest first, up to as many.
    pub fn reachable(self, frames: &[ProcedureFrame], most: usize) -> Vec<NamedCells> {
        let variables = frames.iter().flat_map(|&frame| {
            let indexes = 0..self.inspector.variable_count(frame.procedure);
            indexes.map(move |index| self.inspector.variable(self.runtime, frame, index))
        });
        let mut waiting: VecDeque<NamedCells> =
            variables.take(most).flat_map(|it| self.spell(&it).objects).collect();
        let mut found: Vec<NamedCells> = Vec::new();
        while found.len() < most
            && let Some(object) = waiting.pop_front()
        {
            if found.iter().all(|known| known.place != object.place) {
                waiting.extend(self.spell(&object).objects);
                found.push(object);
            }
        }
        found
    }

    /// The first cell of the latest change within an item.
    pub fn latest_change(self, item: &NamedCells) -> Option<Location> {
        let within = |item: &NamedCells, &(start, count): &(Location, u32)| match distance(item.place, start)
        {
            Some(offset) if offset < self.inspector.cells_of(item).into() => Some(start),
            None if distance(start, item.place).is_some_and(|offset| offset < count.into()) => {
                Some(item.place)
            }
            _ => None,
        };
        let contents = self.inspector.contents(self.runtime, item);
        self.changes
            .iter()
            .rev()
            .find_map(|change| within(item, change).or_else(|| within(contents.as_ref()?, change)))
    }

    fn add(self, item: &NamedCells, depth: usize, spelt: &mut SpeltValue) {
        let Some(mut bits) = self.runtime.peek(item.place) else { return spelt.push("?", false) };
        if let Extent::Byte(byte) = item.extent {
            bits = bits.to_le_bytes()[usize::from(byte)].into();
        }
        let (inspector, room) = (self.inspector, self.room.saturating_sub(spelt.length));
        let text = match inspector.type_of(item) {
            Some(Type::Array { .. } | Type::Struct(_) | Type::Record { .. }) => {
                return self.add_parts(item, depth, spelt);
            }
            Some(Type::IndexedArray { .. } | Type::DynamicArray(_) | Type::OpenArray { .. }) => {
                let Some(text) = self.characters(item, room) else {
                    return self.add_parts(item, depth, spelt);
                };
                text
            }
            Some(Type::Int | Type::ByteReference(_)) => number(StackType::Int, bits),
            Some(Type::Real) => number(StackType::Real, bits),
            Some(Type::Bool) => (bits != 0).to_string(),
            Some(Type::Unsigned | Type::Char | Type::Enumeration(_) | Type::Subrange { .. }) => {
                inspector.ordinal(item.ty, bits.cast_signed())
            }
            Some(&Type::Set { member, cells }) => self.set(item.place, member, cells, room),
            Some(&Type::ShortString { capacity }) => {
                self.string(item.place, 1..1 + u64::from(capacity.min(bits as u8)), room)
            }
            Some(Type::LongString) => match inspector.contents(self.runtime, item).as_ref().unwrap_or(item) {
                &NamedCells { place, extent: Extent::Open { bytes, .. }, .. } => {
                    self.string(place, 0..bytes, room)
                }
                _ => literals::string(&[]),
            },
            Some(Type::File { .. }) => self.runtime.describe_file(bits).text(inspector.locale),
            Some(Type::Pointer(_) | Type::Procedure) if bits == 0 => {
                if inspector.is_pascal() { "nil" } else { "null" }.to_owned()
            }
            Some(Type::Procedure) => self.procedure(bits),
            Some(&Type::Pointer(base)) => match inspector.pointee(self.runtime, bits, base) {
                Some(object) => inspector.name(spelt.objects.push_mut(object)),
                None if inspector.is_pascal() => {
                    Placeholder::DisposedObject(bits % GENERATION).text(inspector.locale)
                }
                None => Placeholder::DeletedObject(bits % GENERATION).text(inspector.locale),
            },
            // A real of everyday size would be an integer of 19 digits, which is far rarer.
            None if (1e-30..1e30).contains(&f64::from_bits(bits).abs()) => number(StackType::Real, bits),
            None => number(StackType::Int, bits),
        };
        spelt.push(text, self.latest_change(item).is_some());
    }

    /// An array of characters as a string, if it is one.
    fn characters(self, item: &NamedCells, room: usize) -> Option<String> {
        let run =
            self.inspector.elements(self.runtime, item).filter(|run| run.elements.stride == Stride::Byte)?;
        let is_text = *self.runtime.module.debug.as_ref()?.host_of(run.elements.ty) == Type::Char;
        if is_text { Some(self.string(run.start, 0..run.count, room)) } else { None }
    }

    /// Some of the bytes that start at a cell.
    fn string(self, start: Location, indexes: Range<u64>, room: usize) -> String {
        /// Less than this would tell nothing.
        const LEAST_SHOWN: usize = 12;
        let shown = indexes.clone().take(room.max(LEAST_SHOWN));
        let bytes: Vec<u8> = shown.map_while(|index| byte_at(self.runtime, start, index)).collect();
        literals::string(&bytes) + if (bytes.len() as u64) < indexes.end - indexes.start { "..." } else { "" }
    }

    fn set(self, start: Location, member: TypeIndex, cells: u32, room: usize) -> String {
        let is_member = |&ordinal: &i64| {
            byte_at(self.runtime, start, ordinal as u64 / 8)
                .is_some_and(|byte| byte >> (ordinal % 8) & 1 == 1)
        };
        let members: Vec<i64> = (0..i64::from(cells.min(SET_CELLS) * u64::BITS)).filter(is_member).collect();
        literals::set(&members, room, |ordinal| self.inspector.ordinal(Some(member), ordinal))
    }

    fn procedure(self, value: u64) -> String {
        // The low half of a value is the procedure's index.
        match value as u32 {
            index if (index as usize) < self.runtime.module.procedures.len() => {
                self.inspector.procedure_name(index)
            }
            _ => number(StackType::Int, value),
        }
    }

    fn add_parts(self, item: &NamedCells, depth: usize, spelt: &mut SpeltValue) {
        /// About the room that an element takes.
        const ELEMENT_WIDTH: usize = 6;
        let count = self.inspector.part_count(self.runtime, item);
        let is_array = self.inspector.fields(item).is_none();
        let [open, close] = if is_array { ["[", "]"] } else { ["{", "}"] };
        // A change that would lie past the room is shown, and what is well before it is not.
        let changed =
            self.latest_change(item).and_then(|place| self.inspector.part_at(self.runtime, item, place, 0));
        let first = changed.map_or(0, |index| {
            let part = self.inspector.part(self.runtime, item, index);
            let is_flat = self.inspector.part_count(self.runtime, &part) == 0;
            if is_flat && (index + 1) * ELEMENT_WIDTH < self.room.saturating_sub(spelt.length) {
                0
            } else if is_flat && is_array {
                index.saturating_sub(1)
            } else {
                index
            }
        });
        spelt.push(if first > 0 { format!("{open}...") } else { open.to_owned() }, false);
        for index in (first..count).filter(|&index| !self.inspector.is_inactive(self.runtime, item, index)) {
            spelt.push(if index > 0 { ", " } else { "" }, false);
            if spelt.length > self.room || depth == DEEPEST {
                spelt.push("...", changed.is_some_and(|changed| changed >= index));
                break;
            }
            let part = self.inspector.part(self.runtime, item, index);
            match part.path.last() {
                Some(PathStep::Field(name)) => spelt.push(format!("{name}: "), false),
                Some(PathStep::Index(shown)) if index == first && first > 0 => {
                    spelt.push(format!("{shown}: "), false)
                }
                Some(PathStep::Index(_) | PathStep::Buffer) | None => {}
            }
            self.add(&part, depth + 1, spelt);
        }
        spelt.push(close, false);
    }
}

pub(super) fn number(kind: StackType, bits: u64) -> String {
    if kind == StackType::Real { format!("{:?}", f64::from_bits(bits)) } else { (bits as i64).to_string() }
}

/// A value on the operand stack.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Operand {
    /// An integer, a boolean (0 or 1) or a pointer. P-code does not tell them apart.
    Integer(i64),
    /// A real.
    Real(f64),
    /// The address of a variable or a part of one, by its name: `a[3].x`. If it starts a span, the next value is the
    /// size in bytes.
    Address(String),
    /// Bytes to be read, spelt as a string of Pascal's. Their number is the next value.
    Text(String),
}

impl Operand {
    /// Some slots of the running procedure's stack, counted from the deepest.
    pub(super) fn all<'s>(
        inspector: &'s Inspector<'_>,
        stepper: &'s Stepper<'_>,
        slots: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        let count = stepper.stack().len();
        let slots = stepper.stack().enumerate().skip(slots.start).take(slots.len());
        slots.map(move |(slot, (kind, bits))| match kind {
            StackType::Int | StackType::Size | StackType::Any => Self::Integer(bits.cast_signed()),
            StackType::Real => Self::Real(f64::from_bits(bits)),
            StackType::View => Self::Text(viewed(stepper.runtime(), bits, stepper.operand(count - slot - 2))),
            StackType::Address | StackType::Span => {
                let cells =
                    inspector.find(stepper, stepper.runtime().place(bits), Sought::Largest, Route::Address);
                Self::Address(inspector.name(&cells))
            }
        })
    }
}

/// The start of the bytes at an address, which may lie in the machine's memory or in the module's data.
fn viewed(runtime: &Runtime<'_>, address: u64, size: u64) -> String {
    const MOST_SHOWN: u64 = 24;
    let mut constants = runtime.module.data.iter().map(Vec::as_slice).chain([&EVERY_BYTE[..]]);
    let constant = constants.find_map(|data| {
        data.get(usize::try_from(address.checked_sub(data.as_ptr() as u64)?).ok()?..)
            .filter(|rest| !rest.is_empty())
    });
    let byte = |index: u64| match constant {
        Some(data) => data.get(index as usize).copied(),
        None => byte_at(runtime, runtime.place(address), address % CELL + index),
    };
    let bytes: Vec<u8> = (0..size.min(MOST_SHOWN)).map_while(byte).collect();
    literals::string(&bytes) + if (bytes.len() as u64) < size { "..." } else { "" }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(f, "{value}"),
            Self::Real(value) => write!(f, "{value:?}"),
            Self::Address(name) => write!(f, "&{name}"),
            Self::Text(text) => f.write_str(text),
        }
    }
}
