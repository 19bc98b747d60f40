//! What a node does.

use super::{CellId, Class, Object, Place, Pointer, Target, Value};
use crate::pcode::{Address, Op};
use crate::runtime::Edge;

#[derive(Clone, Debug)]
pub(in crate::jit) enum Operation {
    Int(i64),
    /// The bits of a real.
    Real(u64),
    /// A procedure's argument, or the address at which any other function was entered.
    Argument(usize),
    /// The bits of an earlier value.
    Same(Value),
    /// The second value if the first is not 0, and otherwise the third.
    Select(Value, Value, Value),
    Get(CellId),
    Set(CellId, Value),
    Load(Place, Class),
    Store(Place, Value),
    Copy {
        to: Place,
        from: Place,
        cells: u32,
    },
    Zero(Place, u32),
    AddressOf(Place),
    /// The frame at this level of the display, as a value that stays in a register and is not made anew for each use.
    FrameAddress(u8),
    /// Fails unless the value is within the bounds.
    CheckIndex(Value, Bounds),
    /// 1 if the value is within the bounds, and otherwise 0.
    IsWithin(Value, Bounds),
    /// The value, which is known to be within the bounds.
    Assume(Value, Bounds),
    /// `array + index * stride` cells.
    Element {
        array: Pointer,
        index: Value,
        stride: u32,
    },
    Unary(UnaryOp, Value),
    Binary(BinaryOp, Value, Value),
    /// Two neighbouring cells as one value, or the same operation on both halves of such values.
    LoadPair(Place),
    StorePair(Place, Value),
    Splat(Value),
    Pairwise(BinaryOp, Value, Value),
    /// The address of the header of a live object with so many cells. Fails if there is none.
    Follow(Value, u32),
    /// 1 if that would not fail, and otherwise 0.
    CanFollow(Value, u32),
    New {
        cells: u32,
        stack_top: Place,
        /// How many calls deeper than the function's own procedure it is made.
        depth: u32,
    },
    Delete(Value, u32),
    Routine(Box<RoutineCall>),
    Call(Box<Call>),
    /// Fails if the run has been told to stop.
    Poll,
    /// Adds one to an edge's count in the profile. Its value is 0 once in each period.
    Count(Edge),
    /// Adds one to the count of the edge that a branch takes. `is_taken` is 0 or 1.
    CountBranch {
        jump: Address,
        is_taken: Value,
    },
}

/// The integers from `low` to `high`, which may be none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) struct Bounds {
    pub low: i64,
    pub high: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum UnaryOp {
    NegInt,
    NegReal,
    ToReal,
    ToInt,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum BinaryOp {
    AddInt,
    SubInt,
    MulInt,
    Divide(Division),
    AddReal,
    SubReal,
    MulReal,
    DivReal,
    CompareInt(Comparison),
    CompareReal(Comparison),
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum Division {
    Quotient,
    /// A quotient by a constant power of two, of one of its multiples.
    ExactQuotient,
    Remainder,
    /// A remainder whose divisor must be positive.
    Modulus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl BinaryOp {
    pub fn works_on_pairs(self) -> bool {
        matches!(
            self,
            Self::AddInt | Self::SubInt | Self::AddReal | Self::SubReal | Self::MulReal | Self::DivReal
        )
    }
}

impl Comparison {
    /// The opposite outcome, for integers.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The same outcome, with the operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::jit) struct Call {
    pub procedure: u32,
    pub frame: Place,
    /// How many calls deeper than the function's own procedure the callee is.
    pub depth: u32,
    /// Those that go in registers.
    pub arguments: Vec<Value>,
    /// Where the reference arguments lead.
    pub references: Vec<Target>,
}

#[derive(Clone, Debug)]
pub(in crate::jit) struct RoutineCall {
    pub op: Op,
    /// As [`crate::runtime::Routine`] takes them.
    pub words: Vec<Value>,
    /// Where the addresses among them lead.
    pub references: Vec<Target>,
}

/// What an operation may change, other than a variable that it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::jit) enum Change {
    Nothing,
    Memory(Object),
    /// Which heap objects are alive, and their cells.
    Heap,
    Anything,
}

impl Operation {
    pub fn change(&self) -> Change {
        match self {
            Self::Store(place, _)
            | Self::StorePair(place, _)
            | Self::Copy { to: place, .. }
            | Self::Zero(place, _) => Change::Memory(place.object()),
            Self::New { .. } | Self::Delete(..) => Change::Heap,
            Self::Routine(call) if call.references.is_empty() && call.op.effects().heap.is_none() => {
                Change::Nothing
            }
            Self::Routine(_) | Self::Call(_) => Change::Anything,
            Self::Int(_)
            | Self::Real(_)
            | Self::Argument(_)
            | Self::Same(_)
            | Self::Select(..)
            | Self::Get(_)
            | Self::Set(..)
            | Self::Load(..)
            | Self::LoadPair(_)
            | Self::Splat(_)
            | Self::Pairwise(..)
            | Self::AddressOf(_)
            | Self::FrameAddress(_)
            | Self::CheckIndex(..)
            | Self::IsWithin(..)
            | Self::Assume(..)
            | Self::Element { .. }
            | Self::Unary(..)
            | Self::Binary(..)
            | Self::Follow(..)
            | Self::CanFollow(..)
            | Self::Poll
            | Self::Count(_)
            | Self::CountBranch { .. } => Change::Nothing,
        }
    }

    /// Whether it calls another function, which keeps few registers.
    pub fn is_call(&self) -> bool {
        matches!(self, Self::Call(_) | Self::Routine(_))
    }

    /// Visits each value that it uses.
    pub fn for_each_operand(&mut self, mut visit: impl FnMut(&mut Value)) {
        let mut pointer = |pointer: &mut Pointer| {
            if let Pointer::Computed(value) = pointer {
                visit(value);
            }
        };
        self.for_each_place(|place| pointer(&mut place.pointer));
        match self {
            Self::Element { array, index, .. } => {
                pointer(array);
                visit(index);
            }
            Self::Same(value)
            | Self::Set(_, value)
            | Self::Store(_, value)
            | Self::StorePair(_, value)
            | Self::Splat(value)
            | Self::CheckIndex(value, _)
            | Self::IsWithin(value, _)
            | Self::Assume(value, _)
            | Self::Unary(_, value)
            | Self::Follow(value, _)
            | Self::CanFollow(value, _)
            | Self::Delete(value, _)
            | Self::CountBranch { is_taken: value, .. } => visit(value),
            Self::Select(condition, yes, no) => [condition, yes, no].into_iter().for_each(visit),
            Self::Binary(_, left, right) | Self::Pairwise(_, left, right) => {
                [left, right].into_iter().for_each(visit)
            }
            Self::Routine(call) => call.words.iter_mut().for_each(visit),
            Self::Call(call) => call.arguments.iter_mut().for_each(visit),
            Self::Int(_)
            | Self::Real(_)
            | Self::Argument(_)
            | Self::Get(_)
            | Self::Load(..)
            | Self::LoadPair(_)
            | Self::Copy { .. }
            | Self::Zero(..)
            | Self::AddressOf(_)
            | Self::FrameAddress(_)
            | Self::New { .. }
            | Self::Poll
            | Self::Count(_) => {}
        }
    }

    pub fn for_each_place(&mut self, mut visit: impl FnMut(&mut Place)) {
        match self {
            Self::Load(place, _)
            | Self::Store(place, _)
            | Self::LoadPair(place)
            | Self::StorePair(place, _)
            | Self::Zero(place, _)
            | Self::AddressOf(place)
            | Self::New { stack_top: place, .. } => visit(place),
            Self::Copy { to, from, .. } => [to, from].into_iter().for_each(visit),
            Self::Call(call) => visit(&mut call.frame),
            Self::Int(_)
            | Self::Real(_)
            | Self::Argument(_)
            | Self::Same(_)
            | Self::Select(..)
            | Self::Get(_)
            | Self::Set(..)
            | Self::FrameAddress(_)
            | Self::CheckIndex(..)
            | Self::IsWithin(..)
            | Self::Assume(..)
            | Self::Element { .. }
            | Self::Unary(..)
            | Self::Binary(..)
            | Self::Follow(..)
            | Self::CanFollow(..)
            | Self::Splat(_)
            | Self::Pairwise(..)
            | Self::Delete(..)
            | Self::Routine(_)
            | Self::Poll
            | Self::Count(_)
            | Self::CountBranch { .. } => {}
        }
    }
}
