//! The form in which one native function is analysed, between P-code and Cranelift's IR.
//!
//! It has no operand stack and no inlined calls left. Variables are cells, which [`super::registers`] may then
//! keep out of memory. A value is used only in blocks that its own block dominates.

mod memory;
mod operation;
mod operators;

use std::ops::RangeInclusive;

pub(super) use memory::*;
pub(super) use operation::*;
pub(super) use operators::*;

use super::SideExit;
use super::survey::Exposure;
use crate::pcode::Address;
use crate::runtime::FRAME_SLACK;

/// An index into [`Graph::nodes`], and the value of that node.
pub(super) type Value = usize;
/// An index into [`Graph::blocks`].
pub(super) type BlockId = usize;
/// An index into [`Graph::cells`].
pub(super) type CellId = usize;
/// An index into [`Graph::inlined_at`]: the function's own activation, which is 0, or an inlined one.
pub(super) type Instance = usize;

/// How many of a procedure's arguments arrive in registers. The others are in its frame.
pub(super) const REGISTER_ARGUMENTS: usize = 4;

const LONGEST_LOOP_TEST: usize = 24;

#[derive(Debug, Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// In the order of their code, so an edge that does not go forward closes a loop. The first one is the entry, and
    /// touches no cell. Those that leave the function by a side exit come last.
    pub blocks: Vec<Block>,
    pub cells: Vec<Cell>,
    /// For each instance but the first, its call.
    pub inlined_at: Vec<Option<Site>>,
    pub exits: Vec<SideExit>,
    /// How many cells after the start of the function's own frame the last inlined one ends.
    pub reach: u64,
    /// An address was taken from the operand stack in memory, so it may lead to any exposed cell.
    pub has_stray_address: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub nodes: Vec<Value>,
    pub terminator: Terminator,
    /// About how often it runs, each time that the function is entered.
    pub weight: f32,
    /// If it heads a loop, about how many turns that makes.
    pub turns: f32,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Terminator {
    Jump(BlockId),
    Branch {
        condition: Value,
        then: BlockId,
        otherwise: BlockId,
    },
    Switch {
        subject: Value,
        cases: Vec<(i64, BlockId)>,
        default: BlockId,
    },
    /// Takes one of [`Graph::exits`], from within an instance.
    Leave {
        exit: usize,
        instance: Instance,
    },
    /// With the result, if there is one.
    Return(Option<Value>),
    Stop,
    Fail(Site),
    /// Nothing leads to the block any more.
    #[default]
    Unreachable,
}

impl Terminator {
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        let (pair, cases) = match *self {
            Self::Jump(to) => ([Some(to), None], &[][..]),
            Self::Branch { then, otherwise, .. } => ([Some(then), Some(otherwise)], &[][..]),
            Self::Switch { ref cases, default, .. } => ([Some(default), None], &cases[..]),
            Self::Leave { .. } | Self::Return(_) | Self::Stop | Self::Fail(_) | Self::Unreachable => {
                ([None, None], &[][..])
            }
        };
        pair.into_iter().flatten().chain(cases.iter().map(|case| case.1))
    }

    pub fn redirect(&mut self, mut new: impl FnMut(BlockId) -> BlockId) {
        match self {
            Self::Jump(to) => *to = new(*to),
            Self::Branch { then, otherwise, .. } => (*then, *otherwise) = (new(*then), new(*otherwise)),
            Self::Switch { cases, default, .. } => {
                *default = new(*default);
                cases.iter_mut().for_each(|case| case.1 = new(case.1));
            }
            Self::Leave { .. } | Self::Return(_) | Self::Stop | Self::Fail(_) | Self::Unreachable => {}
        }
    }

    /// The value that it uses.
    pub fn operand(&mut self) -> Option<&mut Value> {
        match self {
            Self::Branch { condition: value, .. } | Self::Switch { subject: value, .. } => Some(value),
            Self::Return(result) => result.as_mut(),
            Self::Jump(_) | Self::Leave { .. } | Self::Stop | Self::Fail(_) | Self::Unreachable => None,
        }
    }
}

/// An instruction, as a run-time error names it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Site {
    pub address: Address,
    pub instance: Instance,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub operation: Operation,
    pub site: Site,
}

impl Graph {
    /// How many cells from the start of the function's own frame must lie within the limit of frames, for the sake of the
    /// inlined ones. Most need none, since they fit in the slack after that limit.
    pub fn room_for_inlined(&self) -> u64 {
        self.reach.saturating_sub(FRAME_SLACK.into())
    }

    pub fn new_block(&mut self, weight: f32) -> BlockId {
        self.blocks.push(Block { weight, ..Block::default() });
        self.blocks.len() - 1
    }

    /// A node that is in no block yet.
    pub fn new_node(&mut self, operation: Operation, site: Site) -> Value {
        self.nodes.push(Node { operation, site });
        self.nodes.len() - 1
    }

    pub fn add(&mut self, block: BlockId, operation: Operation, site: Site) -> Value {
        let value = self.new_node(operation, site);
        self.blocks[block].nodes.push(value);
        value
    }

    /// A variable that an optimisation brings in.
    pub fn new_temporary(&mut self, class: Class) -> CellId {
        self.cells.push(Cell {
            home: Place::new(Pointer::Frame, 0, Object::Operands),
            class: Some(class),
            exposure: Exposure::Hidden,
            scope: Scope::Temporary,
            number: 0,
            in_register: true,
        });
        self.cells.len() - 1
    }

    pub fn operation(&self, value: Value) -> &Operation {
        &self.nodes[value].operation
    }

    pub fn operations(&self, block: BlockId) -> impl Iterator<Item = &Operation> {
        self.blocks[block].nodes.iter().map(|&value| self.operation(value))
    }

    pub fn constant(&self, value: Value) -> Option<i64> {
        if let Operation::Int(constant) = *self.operation(value) { Some(constant) } else { None }
    }

    /// The value, if it is a constant and a positive power of two.
    pub fn power_of_two(&self, value: Value) -> Option<i64> {
        self.constant(value).filter(|&constant| constant > 0 && constant.count_ones() == 1)
    }

    /// A value as another value plus a constant, wrapping.
    pub fn as_sum_with_constant(&self, value: Value) -> Option<(Value, i64)> {
        match *self.operation(value) {
            Operation::Binary(BinaryOp::AddInt, left, right) => Some((left, self.constant(right)?)),
            Operation::Binary(BinaryOp::SubInt, left, right) => {
                Some((left, self.constant(right)?.wrapping_neg()))
            }
            _ => None,
        }
    }

    /// If a value is `x % power == 0` or `!= 0` for a power of two: `x`, the power, and which of the two.
    pub fn tested_multiple(&self, value: Value) -> Option<(Value, i64, Comparison)> {
        if let Operation::Binary(BinaryOp::CompareInt(comparison), left, right) = *self.operation(value)
            && let (Comparison::Equal | Comparison::NotEqual, Some(0)) = (comparison, self.constant(right))
            && let Operation::Binary(BinaryOp::Divide(division), dividend, divisor) = *self.operation(left)
            && let Division::Remainder | Division::Modulus | Division::FlooredModulus = division
        {
            return Some((dividend, self.power_of_two(divisor)?, comparison));
        }
        None
    }

    /// Whether a node only gives a value: it changes nothing, and cannot fail.
    pub fn is_pure(&self, value: Value) -> bool {
        match *self.operation(value) {
            Operation::Binary(BinaryOp::Divide(_), _, divisor) => {
                self.constant(divisor).is_some_and(|it| it > 0)
            }
            Operation::Binary(BinaryOp::DivReal, _, divisor) => {
                matches!(*self.operation(divisor), Operation::Real(bits) if f64::from_bits(bits) != 0.0)
            }
            Operation::Unary(op, _) => !op.can_fail(),
            Operation::Int(_)
            | Operation::Real(_)
            | Operation::Argument(_)
            | Operation::Same(_)
            | Operation::Select(..)
            | Operation::Get(_)
            | Operation::Load(..)
            | Operation::LoadByte(_)
            | Operation::Constants(_)
            | Operation::SecondResult(_)
            | Operation::AddressOf(_)
            | Operation::FrameAddress(_)
            | Operation::IsWithin(..)
            | Operation::Assume(..)
            | Operation::Element { .. }
            | Operation::Binary(..)
            | Operation::LoadPair(_)
            | Operation::Splat(_)
            | Operation::Pairwise(..)
            | Operation::CanFollow(..) => true,
            Operation::Set(..)
            | Operation::Store(..)
            | Operation::StorePair(..)
            | Operation::Copy { .. }
            | Operation::Zero(..)
            | Operation::ZeroLocal(..)
            | Operation::Untouched(_)
            | Operation::Touch { .. }
            | Operation::StoreByte(..)
            | Operation::CopyBytes { .. }
            | Operation::CheckIndex(..)
            | Operation::CheckRange(..)
            | Operation::CheckTwice { .. }
            | Operation::CheckBelow { .. }
            | Operation::Require(..)
            | Operation::Checked(..)
            | Operation::JumpOut(..)
            | Operation::Closure(_)
            | Operation::Follow(..)
            | Operation::New { .. }
            | Operation::Delete(..)
            | Operation::Routine(_)
            | Operation::Call(_)
            | Operation::Poll
            | Operation::Count(_)
            | Operation::CountBranch { .. } => false,
        }
    }

    /// The class that a value is likely to be used as.
    pub fn class(&self, value: Value) -> Class {
        match *self.operation(value) {
            Operation::Real(_) | Operation::Unary(UnaryOp::ToReal | UnaryOp::UnsignedToReal, _) => {
                Class::Real
            }
            Operation::Load(_, class) => class,
            Operation::Get(cell) => self.cells[cell].class.unwrap_or(Class::Int),
            Operation::Unary(UnaryOp::ToInt | UnaryOp::Round, _)
            | Operation::Binary(BinaryOp::CompareReal(_), ..) => Class::Int,
            Operation::Unary(op, _) => op.operand_class(),
            Operation::Binary(op, ..) => op.operand_class(),
            _ => Class::Int,
        }
    }

    /// An instance, and then each one that it is inlined in.
    pub fn instance_chain(&self, instance: Instance) -> impl Iterator<Item = Instance> {
        std::iter::successors(Some(instance), |&inner| self.inlined_at[inner].map(|call| call.instance))
    }

    /// Puts the blocks in this order, followed by those that it leaves out, and drops those that nothing leads to.
    pub fn reorder(&mut self, order: impl IntoIterator<Item = BlockId>) {
        let mut is_unplaced = vec![false; self.blocks.len()];
        let mut waiting = vec![0];
        while let Some(block) = waiting.pop() {
            if !std::mem::replace(&mut is_unplaced[block], true) {
                waiting.extend(self.blocks[block].terminator.successors());
            }
        }
        let mut renumbered = vec![0; self.blocks.len()];
        let mut blocks = Vec::with_capacity(self.blocks.len());
        for old in order.into_iter().chain(0..self.blocks.len()) {
            if std::mem::take(&mut is_unplaced[old]) {
                renumbered[old] = blocks.len();
                blocks.push(std::mem::take(&mut self.blocks[old]));
            }
        }
        blocks.iter_mut().for_each(|block| block.terminator.redirect(|old| renumbered[old]));
        self.blocks = blocks;
    }

    /// How many edges lead to each block.
    pub fn predecessor_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.blocks.len()];
        self.blocks.iter().flat_map(|block| block.terminator.successors()).for_each(|to| counts[to] += 1);
        counts
    }

    /// Which blocks head a loop and only decide whether to leave it. Loop rotation repeats such a test in place of each
    /// jump back to it, which saves a jump in each turn.
    pub fn loop_tests(&self) -> Vec<bool> {
        let mut is_test = vec![false; self.blocks.len()];
        let shares_values = self.blocks_that_share_values();
        for blocks in self.loops() {
            let (head, block) = (*blocks.start(), &self.blocks[*blocks.start()]);
            if let Terminator::Branch { then, otherwise, .. } = block.terminator {
                is_test[head] = block.nodes.len() <= LONGEST_LOOP_TEST
                    && !shares_values[head]
                    && then.min(otherwise) > head
                    && then.max(otherwise) > *blocks.end();
            }
        }
        is_test
    }

    /// For each block, whether another one uses any of its values.
    fn blocks_that_share_values(&self) -> Vec<bool> {
        let (mut homes, mut shares) = (vec![0; self.nodes.len()], vec![false; self.blocks.len()]);
        for (id, block) in self.blocks.iter().enumerate() {
            for &value in &block.nodes {
                homes[value] = id;
                self.operation(value)
                    .clone()
                    .for_each_operand(|&mut used| shares[homes[used]] |= homes[used] != id);
            }
            if let Some(&mut used) = block.terminator.clone().operand() {
                shares[homes[used]] |= homes[used] != id;
            }
        }
        shares
    }

    /// From each block that heads a loop to the last that jumps back to it, in the order of the heads.
    pub fn loops(&self) -> Vec<RangeInclusive<BlockId>> {
        let mut latches = vec![None; self.blocks.len()];
        for (from, block) in self.blocks.iter().enumerate() {
            block
                .terminator
                .successors()
                .filter(|&to| to <= from)
                .for_each(|head| latches[head] = Some(from));
        }
        latches.into_iter().enumerate().filter_map(|(head, latch)| Some(head..=latch?)).collect()
    }

    /// For each block, the head of the innermost loop that it lies in, or else the entry.
    pub fn innermost_heads(&self) -> Vec<BlockId> {
        let mut heads = vec![0; self.blocks.len()];
        for blocks in self.loops() {
            let head = *blocks.start();
            heads[blocks].fill(head);
        }
        heads
    }

    /// For each block, whether it runs seldom beside the head of its loop.
    pub fn rare_blocks(&self) -> Vec<bool> {
        const RARE: f32 = 1.0 / 50.0;
        let is_rare = |(block, head): (&Block, BlockId)| block.weight < self.blocks[head].weight * RARE;
        self.blocks.iter().zip(self.innermost_heads()).map(is_rare).collect()
    }
}
