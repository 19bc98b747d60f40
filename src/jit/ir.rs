//! The form in which one native function is analysed, between P-code and Cranelift's IR.
//!
//! It has no operand stack and no inlined calls left. Variables are cells, which [`super::registers`] may then
//! keep out of memory. A value is used only where its block has run, and a loop test's only in that test.

use super::survey::Exposure;
use crate::pcode::{self, Address, Op};

/// An index into [`Graph::nodes`], and the value of that node.
pub(super) type Value = usize;
/// An index into [`Graph::blocks`].
pub(super) type BlockId = usize;
/// An index into [`Graph::cells`].
pub(super) type CellId = usize;

/// How many of a procedure's arguments arrive in registers. The others are in its frame.
pub(super) const REGISTER_ARGUMENTS: usize = 4;

const LONGEST_LOOP_TEST: usize = 24;

#[derive(Debug, Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// In the order of their code, so an edge that does not go forward closes a loop. The first one is
    /// the entry, and touches no cell.
    pub blocks: Vec<Block>,
    pub cells: Vec<Cell>,
    /// For each inlined call, where it was made. Instance 0 is the function's own procedure.
    pub instances: Vec<Option<Site>>,
    /// An address was taken from the operand stack in memory, so it may lead to any exposed cell.
    pub has_stray_address: bool,
}

#[derive(Debug, Default)]
pub(super) struct Block {
    pub nodes: Vec<Value>,
    pub exit: Exit,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Exit {
    Jump(BlockId),
    Branch {
        condition: Value,
        then: BlockId,
        otherwise: BlockId,
    },
    /// Goes to the block for the address at which a piece was entered.
    Enter(Vec<(Address, BlockId)>),
    /// Leaves a piece for an address, with this many values on the operand stack.
    Leave(Address, u32),
    Return,
    Stop,
    /// Nothing leads to the block any more.
    #[default]
    Unreachable,
}

impl Exit {
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        let (pair, entries) = match self {
            Self::Jump(to) => ([Some(*to), None], &[][..]),
            Self::Branch { then, otherwise, .. } => ([Some(*then), Some(*otherwise)], &[][..]),
            Self::Enter(entries) => ([None, None], &entries[..]),
            Self::Leave(..) | Self::Return | Self::Stop | Self::Unreachable => ([None, None], &[][..]),
        };
        pair.into_iter().flatten().chain(entries.iter().map(|entry| entry.1))
    }
}

/// An instruction, as a run-time error names it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Site {
    pub address: Address,
    pub instance: usize,
}

/// Which registers suit a value. Cells are untyped, so a value that is used as the other class keeps its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Int,
    Real,
}

impl Class {
    pub fn of(kind: pcode::StackType) -> Self {
        if kind == pcode::StackType::Real { Self::Real } else { Self::Int }
    }
}

/// A variable that the function names.
#[derive(Debug)]
pub(super) struct Cell {
    pub home: Place,
    /// Set by the first typed access.
    pub class: Option<Class>,
    pub exposure: Exposure,
    pub scope: Scope,
    /// Its number in its frame.
    pub number: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Scope {
    /// In the frame at this level, of a procedure that encloses the function's own.
    Enclosing(u8),
    /// In the frame of the function's own procedure.
    Own,
    /// In the frame of this inlined call.
    Inlined(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pointer {
    Globals,
    /// The frame of the function's own procedure. Inlined frames lie after it.
    Frame,
    /// The frame of the enclosing procedure at this level.
    Display(u8),
    Computed(Value),
}

impl Pointer {
    /// The same pointer, under the name that `names` gives its value.
    pub fn renamed(self, names: &[Value]) -> Self {
        if let Self::Computed(value) = self { Self::Computed(names[value]) } else { self }
    }
}

/// An address, with what is known of where it leads.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub pointer: Pointer,
    /// In cells, and wrapping.
    pub offset: i64,
    pub target: Target,
}

impl Place {
    pub fn new(pointer: Pointer, offset: i64) -> Self {
        Self { pointer, offset, target: Target::Memory }
    }

    pub fn moved(self, cells: i64) -> Self {
        Self { offset: self.offset.wrapping_add(cells), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    /// Exactly this variable.
    Cell(CellId),
    /// Part of an array, a struct, a heap object or the operand stack, none of which is ever in a register.
    Memory,
    /// That, or any exposed variable of an enclosing procedure.
    Unknown,
}

#[derive(Debug)]
pub(super) struct Node {
    pub kind: Kind,
    pub site: Site,
}

#[derive(Debug)]
pub(super) enum Kind {
    Int(i64),
    /// The bits of a real.
    Real(u64),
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
    /// Fails unless `low <= index <= high`.
    CheckIndex {
        index: Value,
        low: i64,
        high: i64,
    },
    /// `array + index * stride` cells.
    Element {
        array: Pointer,
        index: Value,
        stride: u32,
    },
    Unary(Op, Value),
    Binary(Op, Value, Value),
    /// The address of a live object's header.
    Follow(Value, u32),
    New {
        cells: u32,
        stack_top: Place,
    },
    Delete(Value, u32),
    Read(Op, Place),
    /// A `write` or `list` instruction, with its text.
    Write(Op, u32, Value),
    Call(Box<Call>),
}

#[derive(Debug)]
pub(super) struct Call {
    pub procedure: u32,
    pub frame: Place,
    /// How many calls deeper than the function's own procedure the callee is.
    pub depth: u32,
    /// Those that go in registers.
    pub arguments: Vec<Value>,
    /// Where the reference arguments lead.
    pub references: Vec<Target>,
}

impl Graph {
    pub fn add(&mut self, block: BlockId, kind: Kind, site: Site) -> Value {
        self.nodes.push(Node { kind, site });
        self.blocks[block].nodes.push(self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    /// The value, if it is a constant and a positive power of two.
    pub fn power_of_two(&self, value: Value) -> Option<i64> {
        let Kind::Int(constant @ 1..) = self.nodes[value].kind else { return None };
        (constant as u64).is_power_of_two().then_some(constant)
    }

    /// How many edges lead to each block.
    pub fn ways_in(&self) -> Vec<u32> {
        let mut ways = vec![0; self.blocks.len()];
        self.blocks.iter().flat_map(|block| block.exit.successors()).for_each(|to| ways[to] += 1);
        ways
    }

    /// Which blocks head a loop and only decide whether to leave it. A jump back to one repeats the test
    /// instead, which saves a jump in each turn.
    pub fn loop_tests(&self) -> Vec<bool> {
        let is_test = |(head, (block, end)): (BlockId, (&Block, Option<BlockId>))| match (&block.exit, end) {
            (&Exit::Branch { then, otherwise, .. }, Some(end)) => {
                block.nodes.len() <= LONGEST_LOOP_TEST
                    && then.min(otherwise) > head
                    && then.max(otherwise) > end
            }
            _ => false,
        };
        self.blocks.iter().zip(self.loop_ends()).enumerate().map(is_test).collect()
    }

    /// For each block that heads a loop, the last block that jumps back to it.
    pub fn loop_ends(&self) -> Vec<Option<BlockId>> {
        let mut ends = vec![None; self.blocks.len()];
        for (from, block) in self.blocks.iter().enumerate() {
            block.exit.successors().filter(|&to| to <= from).for_each(|head| ends[head] = Some(from));
        }
        ends
    }

    /// How many loops each block is in.
    pub fn loop_depths(&self) -> Vec<u32> {
        let mut open: Vec<BlockId> = Vec::new();
        let depth = |(block, end): (BlockId, Option<BlockId>)| {
            open.retain(|&end| end >= block);
            open.extend(end);
            open.len() as u32
        };
        self.loop_ends().into_iter().enumerate().map(depth).collect()
    }
}
