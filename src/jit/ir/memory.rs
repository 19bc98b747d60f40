//! Variables and addresses, with what is known of where they lead.

use super::{CellId, Instance, Value};
use crate::jit::survey::Exposure;
use crate::pcode::StackType;
use crate::runtime::CELL;

/// Which registers suit a value. Cells are untyped, so a value that is used as the other class keeps its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum Class {
    Int,
    Real,
}

impl Class {
    pub fn of(stack_type: StackType) -> Self {
        if stack_type == StackType::Real { Self::Real } else { Self::Int }
    }
}

/// A variable that the function names.
#[derive(Debug)]
pub(in crate::jit) struct Cell {
    pub home: Place,
    /// Set by the first typed access.
    pub class: Option<Class>,
    pub exposure: Exposure,
    pub scope: Scope,
    /// Its number in its frame.
    pub number: u32,
    pub in_register: bool,
}

impl Cell {
    pub fn object(&self) -> Object {
        Object::Variable { scope: self.scope, start: self.number, end: self.number + 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum Scope {
    /// In the frame at this level, of a procedure that encloses the function's own.
    Enclosing(u8),
    /// In the frame of the function's own procedure.
    Own,
    /// In the frame of this inlined call.
    Inlined(Instance),
    /// In no frame, so never in memory.
    Temporary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum Pointer {
    /// The frame of the function's own procedure, unless that is the main program. Inlined frames lie after it.
    Frame,
    /// The frame of the enclosing procedure at this level. Level 0 has the globals.
    Display(u8),
    Computed(Value),
}

impl Pointer {
    pub const GLOBALS: Self = Self::Display(0);

    /// The same pointer, under the name that `names` gives its value.
    pub fn renamed(self, names: &[Value]) -> Self {
        if let Self::Computed(value) = self { Self::Computed(names[value]) } else { self }
    }
}

/// An address, with what is known of where it leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::jit) struct Place {
    pub pointer: Pointer,
    /// In bytes, and wrapping.
    pub offset: i64,
    pub target: Target,
}

impl Place {
    pub fn new(pointer: Pointer, cells: i64, object: Object) -> Self {
        Self { pointer, offset: cells.wrapping_mul(CELL as i64), target: Target::Memory(object) }
    }

    pub fn moved(self, cells: i64) -> Self {
        self.moved_bytes(cells.wrapping_mul(CELL as i64))
    }

    pub fn moved_bytes(self, bytes: i64) -> Self {
        Self { offset: self.offset.wrapping_add(bytes), ..self }
    }

    /// How many cells after its pointer a frame starts.
    pub fn frame_offset(self) -> u64 {
        self.offset as u64 / CELL
    }

    pub fn object(self) -> Object {
        match self.target {
            Target::Memory(object) => object,
            Target::Cell(_) | Target::Unknown => Object::Any,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::jit) enum Target {
    /// Exactly this variable.
    Cell(CellId),
    /// Part of an array, a struct, a heap object or the operand stack, none of which is ever in a register.
    Memory(Object),
    /// That, or any exposed variable of an enclosing procedure.
    Unknown,
}

/// What an access stays within, for alias analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::jit) enum Object {
    /// These cells of a frame.
    Variable {
        scope: Scope,
        start: u32,
        end: u32,
    },
    Heap,
    /// The elements of a counted object.
    Elements,
    /// The length of a counted object. Only routines change it, since nothing but a made-up pointer leads a store there.
    Length,
    /// Bytes that nothing writes.
    Constants,
    /// The operand stack.
    Operands,
    Any,
}

impl Object {
    /// Frames of inlined calls, and operands, take the same memory in turn. Each is written before it is read, so a
    /// read never sees another's write.
    pub fn may_overlap(self, other: Self) -> bool {
        match (self, other) {
            (Self::Variable { scope, start, end }, Self::Variable { scope: its, start: from, end: to }) => {
                scope == its && start < to && from < end
            }
            (Self::Constants | Self::Length, _) | (_, Self::Constants | Self::Length) => false,
            (Self::Any, _) | (_, Self::Any) => true,
            (Self::Heap, Self::Elements) | (Self::Elements, Self::Heap) => true,
            (Self::Variable { .. } | Self::Heap | Self::Elements | Self::Operands, _) => self == other,
        }
    }
}
