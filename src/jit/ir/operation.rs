//! What a node does.

use super::{
    BinaryOp, Bounds, CellId, Class, Object, Place, Pointer, Signedness, Site, Target, UnaryOp, Value,
};
use crate::pcode::{Address, HeapUse, Op};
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
    LoadByte(Place),
    /// Stores the value's lowest byte.
    StoreByte(Place, Value),
    Copy {
        to: Place,
        from: Place,
        cells: u32,
    },
    Zero(Place, u32),
    /// The same, for a whole array of a new frame, that no other procedure names.
    ZeroLocal(Place, u32),
    /// Notes that no part of an array has been zeroed yet.
    Untouched(LazyArray),
    /// Makes sure that these bytes lie within the part that has.
    Touch {
        array: LazyArray,
        place: Place,
        bytes: u64,
    },
    /// Copies a number of bytes that is known only in the run.
    CopyBytes {
        to: Place,
        from: Place,
        bytes: Value,
    },
    AddressOf(Place),
    /// The address of some bytes that never change.
    Constants(Constants),
    /// The frame at this level of the display, as a value that stays in a register and is not made anew for each use.
    FrameAddress(u8),
    /// Fails unless the value is within the bounds.
    CheckIndex(Value, Bounds),
    /// The same, for a value that no address is made from without a further check.
    CheckRange(Value, Bounds),
    /// Fails unless the value is within `wide`, and then at `later` unless it is within `narrow`, which lies inside that.
    CheckTwice {
        value: Value,
        wide: Bounds,
        narrow: Bounds,
        later: Site,
    },
    /// Fails unless an index is at least 0 and below a limit, which is no more than the bytes of some memory.
    CheckBelow {
        index: Value,
        limit: Value,
        culprits: Culprits,
    },
    /// Fails if the value is 0.
    Require(Value, Culprits),
    /// A sum, difference, product or signed quotient. Fails if there is none that fits in 64 bits.
    Checked(BinaryOp, Signedness, Value, Value),
    /// 1 if the value is within the bounds, and otherwise 0.
    IsWithin(Value, Bounds),
    /// The value, which is known to be within the bounds.
    Assume(Value, Bounds),
    /// `array + index * stride` bytes.
    Element {
        array: Pointer,
        index: Value,
        stride: u64,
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
    /// The size of the view or span that a routine gives.
    SecondResult(Value),
    Call(Box<Call>),
    /// Tells the runtime that the failure which comes next is a jump to this address, in the activation with this frame.
    JumpOut(Place, Address),
    /// The value of a nested procedure, with its environment.
    Closure(u32),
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::jit) enum Constants {
    /// This entry of the module's table.
    Data(u32),
    /// The 256 bytes, in order.
    EveryByte,
}

/// A local array that is zeroed as it is used.
#[derive(Clone, Copy, Debug)]
pub(in crate::jit) struct LazyArray {
    /// No other of the function has it.
    pub number: usize,
    pub start: Place,
    pub cells: u32,
}

/// The operands that a failure's message may show.
pub(in crate::jit) type Culprits = [Value; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::jit) enum Callee {
    Procedure(u32),
    Value { value: Value, signature: u32 },
}

#[derive(Clone, Debug)]
pub(in crate::jit) struct Call {
    pub callee: Callee,
    pub has_result: bool,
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
    /// Where the addresses among them lead, that it only reads through and that it may write through.
    pub read: Vec<Target>,
    pub written: Vec<Target>,
    /// The top of the operand stack, and how many calls deeper than the function's own procedure it is made.
    pub stack_top: Place,
    pub depth: u32,
    pub quick_path: Option<QuickPath>,
}

/// The case of a routine on strings that needs no call.
#[derive(Clone, Copy, Debug)]
pub(in crate::jit) enum QuickPath {
    /// The variable is a single pointer.
    Retain,
    /// The same, and it is not its object's last owner.
    Release,
    /// The variable is not the last owner of what it held.
    Share,
    /// The string has no other owner.
    Unique,
    /// The text is one character, and there is room for it.
    AppendToLong,
    AppendToShort {
        capacity: i64,
    },
    /// The lengths differ.
    Unequal,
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
            | Self::StoreByte(place, _)
            | Self::StorePair(place, _)
            | Self::Copy { to: place, .. }
            | Self::CopyBytes { to: place, .. }
            | Self::Zero(place, _)
            | Self::ZeroLocal(place, _)
            | Self::Touch { place, .. } => Change::Memory(place.object()),
            Self::New { .. } | Self::Delete(..) => Change::Heap,
            Self::Routine(call) if matches!(call.op.effects().heap, None | Some(HeapUse::Reads)) => {
                match call.written[..] {
                    [] => Change::Nothing,
                    [Target::Memory(object)] => Change::Memory(object),
                    _ => Change::Anything,
                }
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
            | Self::LoadByte(_)
            | Self::LoadPair(_)
            | Self::Constants(_)
            | Self::SecondResult(_)
            | Self::CheckRange(..)
            | Self::CheckTwice { .. }
            | Self::CheckBelow { .. }
            | Self::Require(..)
            | Self::Checked(..)
            | Self::JumpOut(..)
            | Self::Closure(_)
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
            | Self::Untouched(_)
            | Self::Poll
            | Self::Count(_)
            | Self::CountBranch { .. } => Change::Nothing,
        }
    }

    /// Whether it calls another function, which keeps few registers.
    pub fn is_call(&self) -> bool {
        matches!(self, Self::Call(_) | Self::Routine(_) | Self::JumpOut(..) | Self::Closure(_))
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
            | Self::StoreByte(_, value)
            | Self::CopyBytes { bytes: value, .. }
            | Self::CheckRange(value, _)
            | Self::CheckTwice { value, .. }
            | Self::SecondResult(value)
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
            Self::CheckBelow { index, limit, culprits } => {
                [index, limit].into_iter().chain(culprits).for_each(visit)
            }
            Self::Require(condition, culprits) => [condition].into_iter().chain(culprits).for_each(visit),
            Self::Binary(_, left, right)
            | Self::Checked(_, _, left, right)
            | Self::Pairwise(_, left, right) => [left, right].into_iter().for_each(visit),
            Self::Routine(call) => call.words.iter_mut().for_each(visit),
            Self::Call(call) => {
                if let Callee::Value { value, .. } = &mut call.callee {
                    visit(value);
                }
                call.arguments.iter_mut().for_each(visit);
            }
            Self::Int(_)
            | Self::Real(_)
            | Self::Argument(_)
            | Self::Get(_)
            | Self::Load(..)
            | Self::LoadByte(_)
            | Self::JumpOut(..)
            | Self::Closure(_)
            | Self::Constants(_)
            | Self::LoadPair(_)
            | Self::Copy { .. }
            | Self::Zero(..)
            | Self::ZeroLocal(..)
            | Self::Touch { .. }
            | Self::AddressOf(_)
            | Self::FrameAddress(_)
            | Self::New { .. }
            | Self::Untouched(_)
            | Self::Poll
            | Self::Count(_) => {}
        }
    }

    pub fn for_each_place(&mut self, mut visit: impl FnMut(&mut Place)) {
        match self {
            Self::Load(place, _)
            | Self::Store(place, _)
            | Self::LoadByte(place)
            | Self::StoreByte(place, _)
            | Self::JumpOut(place, _)
            | Self::LoadPair(place)
            | Self::StorePair(place, _)
            | Self::Zero(place, _)
            | Self::ZeroLocal(place, _)
            | Self::Touch { place, .. }
            | Self::AddressOf(place)
            | Self::New { stack_top: place, .. } => visit(place),
            Self::Copy { to, from, .. } | Self::CopyBytes { to, from, .. } => {
                [to, from].into_iter().for_each(visit)
            }
            Self::Call(call) => visit(&mut call.frame),
            Self::Routine(call) => visit(&mut call.stack_top),
            Self::Int(_)
            | Self::Real(_)
            | Self::Argument(_)
            | Self::Same(_)
            | Self::Select(..)
            | Self::Get(_)
            | Self::Set(..)
            | Self::FrameAddress(_)
            | Self::CheckIndex(..)
            | Self::CheckRange(..)
            | Self::CheckTwice { .. }
            | Self::CheckBelow { .. }
            | Self::Require(..)
            | Self::Checked(..)
            | Self::Closure(_)
            | Self::Constants(_)
            | Self::SecondResult(_)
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
            | Self::Untouched(_)
            | Self::Poll
            | Self::Count(_)
            | Self::CountBranch { .. } => {}
        }
    }
}
