//! Builds the guards' blocks and the fast loop: copies of the body, unrolled, with addresses strength-reduced.

use rustc_hash::FxHashMap;

use super::affine::{Invariant, Line, Preheader, PreheaderStep};
use super::plan::{Plan, Rewrite};
use super::vectors::{PairOp, VectorBody};
use super::{Blocks, MOST_TEMPORARIES};
use crate::jit::ir::*;
use crate::runtime::CELL;

/// The addresses that share a line, and so a register.
struct Stream {
    line: Line,
    source: StreamBase,
    /// The bytes that it moves in one turn.
    stride: Invariant,
}

enum StreamBase {
    Fixed(Value),
    /// The counter indexes elements of so many bytes from here, which an addressing mode does for nothing.
    Indexed(Value, u64),
    /// This temporary holds it, and grows by this value whenever it is stepped.
    Stepped(CellId, Value),
}

/// Where a stream is in one copy of the body: at a value, and so many bytes on.
type StreamPosition = (Value, i64);

/// How a fast loop is put together.
pub(super) struct Unrolling {
    /// The last value of the counter with which it goes on.
    pub limit: Invariant,
    pub copies: u32,
    /// What each copy is, if not the original body.
    pub vector_body: Option<VectorBody>,
}

struct FastLoopBuilder<'a> {
    graph: &'a mut Graph,
    blocks: &'a Blocks,
    plan: &'a Plan,
    streams: Vec<Stream>,
    /// The new blocks, but for those that leave the function.
    order: Vec<BlockId>,
    copies: u32,
}

/// Gives the new blocks in order. The first is the way in.
pub(super) fn build(
    mut preheader: Preheader<'_>,
    blocks: &Blocks,
    plan: &Plan,
    Unrolling { limit, copies, vector_body }: Unrolling,
) -> Vec<BlockId> {
    let streams = streams(&mut preheader, plan, copies);
    let limit = preheader.value(limit);
    let mut builder =
        FastLoopBuilder { graph: preheader.graph, blocks, plan, streams, order: Vec::new(), copies };
    let last_guard = builder.guards(preheader.steps);
    let (test, start) = builder.test(last_guard, limit);
    let end = match vector_body {
        Some(body) => builder.vector_turns(start, &body),
        None => builder.scalar_turns(start),
    };
    builder.graph.blocks[end].terminator = Terminator::Jump(test);
    builder.order
}

fn streams(preheader: &mut Preheader<'_>, plan: &Plan, copies: u32) -> Vec<Stream> {
    let mut streams: Vec<Stream> = Vec::new();
    let mut temporaries = 0;
    for &(node, pointer) in &plan.pointers {
        let line = pointer.line;
        let is_hoisted = matches!(plan.rewrites.get(&node), Some(Rewrite::Hoisted(_)));
        if is_hoisted || streams.iter().any(|stream| stream.line == line) {
            continue;
        }
        let stride = preheader.binary(BinaryOp::MulInt, line.slope, plan.counting.step);
        let source = if pointer.is_invariant() {
            StreamBase::Fixed(preheader.value(line.base))
        } else if let Invariant::Constant(bytes @ (1 | 8)) = line.slope {
            StreamBase::Indexed(preheader.value(line.base), bytes as u64)
        } else if temporaries < MOST_TEMPORARIES {
            temporaries += 1;
            let (cell, first_count) =
                (preheader.graph.new_temporary(Class::Int), preheader.get(plan.counting.counter));
            let first = preheader.at(line, first_count);
            let first = preheader.value(first);
            preheader.compute(Operation::Set(cell, first));
            let turns = if let Invariant::Constant(_) = stride { copies.into() } else { 1 };
            let increase = preheader.binary(BinaryOp::MulInt, stride, Invariant::Constant(turns));
            StreamBase::Stepped(cell, preheader.value(increase))
        } else {
            continue;
        };
        streams.push(Stream { line, source, stride });
    }
    streams
}

impl FastLoopBuilder<'_> {
    fn head(&self) -> BlockId {
        *self.blocks.start()
    }

    fn new_block(&mut self, weight: f32) -> BlockId {
        self.order.push(self.graph.new_block(weight));
        self.graph.blocks.len() - 1
    }

    fn add(&mut self, block: BlockId, operation: Operation) -> Value {
        self.graph.add(block, operation, Site::default())
    }

    /// Gives the block that all guards lead to.
    fn guards(&mut self, steps: Vec<PreheaderStep>) -> BlockId {
        let Block { weight, turns, .. } = self.graph.blocks[self.head()];
        let entries = weight / turns.max(1.0);
        let mut block = self.new_block(entries);
        for step in steps {
            match step {
                PreheaderStep::Compute(value) => self.graph.blocks[block].nodes.push(value),
                PreheaderStep::Guard(condition) => {
                    let then = self.new_block(entries);
                    self.graph.blocks[block].terminator =
                        Terminator::Branch { condition, then, otherwise: self.head() };
                    block = then;
                }
            }
        }
        block
    }

    /// Gives the fast loop's head, and the first block of its body.
    fn test(&mut self, preheader: BlockId, limit: Value) -> (BlockId, BlockId) {
        let (counting, weight) = (self.plan.counting, self.graph.blocks[self.head()].weight);
        let (test, block) = (self.new_block(weight), self.new_block(weight));
        let count = self.add(test, Operation::Get(counting.counter));
        let goes_on = Operation::Binary(BinaryOp::CompareInt(counting.comparison_with_limit()), count, limit);
        let condition = self.add(test, goes_on);
        self.graph.blocks[test].terminator =
            Terminator::Branch { condition, then: block, otherwise: self.head() };
        self.graph.blocks[preheader].terminator = Terminator::Jump(test);
        (test, block)
    }

    /// Fills `block` with the copies of a vector body, and gives it back. Every stream is an indexed one.
    fn vector_turns(&mut self, block: BlockId, body: &VectorBody) -> BlockId {
        let first = self.positions(block, &[]);
        for copy in 0..i64::from(self.copies) {
            let positions: Vec<StreamPosition> =
                first.iter().map(|&(address, _)| (address, 2 * copy * CELL as i64)).collect();
            let mut values = Vec::new();
            for &operation in &body.operations {
                let place_of = |node: Value| {
                    let mut access = self.graph.operation(node).clone();
                    self.redirect_access(node, &mut access, &positions);
                    let (Operation::Load(place, _) | Operation::Store(place, _)) = access else {
                        unreachable!("it is one")
                    };
                    place
                };
                let operation = match operation {
                    PairOp::Invariant(value) => Operation::Same(value),
                    PairOp::Load(node) => Operation::LoadPair(place_of(node)),
                    PairOp::Store(node, stored) => Operation::StorePair(place_of(node), values[stored]),
                    PairOp::Binary(op, left, right) => Operation::Pairwise(op, values[left], values[right]),
                };
                values.push(self.add(block, operation));
            }
        }
        let counter = self.plan.counting.counter;
        let (count, turns) = (
            self.add(block, Operation::Get(counter)),
            self.add(block, Operation::Int(2 * i64::from(self.copies))),
        );
        let next = self.add(block, Operation::Binary(BinaryOp::AddInt, count, turns));
        self.add(block, Operation::Set(counter, next));
        if let Some(site) = body.poll {
            self.graph.add(block, Operation::Poll, site);
        }
        block
    }

    /// Makes the copies of the original body, from `block` on. Gives the block that they end in.
    fn scalar_turns(&mut self, mut block: BlockId) -> BlockId {
        let mut positions = Vec::new();
        for copy in 1..=self.copies {
            positions = self.positions(block, &positions);
            block = self.copy_body(block, &positions);
            for (stream, &(address, _)) in positions.iter().enumerate() {
                if let Stream { source: StreamBase::Stepped(cell, increase), stride, .. } =
                    self.streams[stream]
                    && (copy == self.copies || matches!(stride, Invariant::Value(_)))
                {
                    let next = self.add(block, Operation::Binary(BinaryOp::AddInt, address, increase));
                    self.add(block, Operation::Set(cell, next));
                }
            }
        }
        block
    }

    /// Where each stream is in the copy that starts at `block`, given where it was in the copy before, if any.
    fn positions(&mut self, block: BlockId, before: &[StreamPosition]) -> Vec<StreamPosition> {
        let index = self.add(block, Operation::Get(self.plan.counting.counter));
        let position = |stream: usize| {
            if let (Some(&(address, bytes)), Invariant::Constant(stride)) =
                (before.get(stream), self.streams[stream].stride)
            {
                return (address, bytes.wrapping_add(stride));
            }
            let operation = match self.streams[stream].source {
                StreamBase::Fixed(address) => Operation::Same(address),
                StreamBase::Indexed(first, stride) => {
                    Operation::Element { array: Pointer::Computed(first), index, stride }
                }
                StreamBase::Stepped(cell, _) => Operation::Get(cell),
            };
            (self.graph.add(block, operation, Site::default()), 0)
        };
        (0..self.streams.len()).map(position).collect()
    }

    /// Makes one turn, whose head goes in `start`. Gives the block that the turn ends in.
    fn copy_body(&mut self, start: BlockId, positions: &[StreamPosition]) -> BlockId {
        let head = self.head();
        let mut copied = vec![start];
        for block in self.blocks.clone().skip(1) {
            copied.push(self.new_block(self.graph.blocks[block].weight));
        }
        let end = self.new_block(self.graph.blocks[head].weight);
        let mut names = FxHashMap::default();
        for (&load, &rewrite) in &self.plan.rewrites {
            if let Rewrite::Carried(cell) = rewrite {
                names.insert(load, self.add(start, Operation::Get(cell)));
            }
        }
        for (block, &copy) in self.blocks.clone().zip(&copied) {
            self.copy_nodes(block, copy, &mut names, positions);
            let mut terminator = self.graph.blocks[block].terminator.clone();
            if block == head {
                terminator = Terminator::Jump(self.plan.body);
            }
            if let Some(operand) = terminator.operand() {
                *operand = names.get(operand).copied().unwrap_or(*operand);
            }
            terminator.redirect(|to| match self.graph.blocks[to].terminator {
                _ if to == head => end,
                _ if self.blocks.contains(&to) => copied[to - head],
                // A side exit stores values of the turn that it interrupts.
                Terminator::Leave { exit, instance } => {
                    let side_exit = self.graph.new_block(0.0);
                    self.copy_nodes(to, side_exit, &mut names, positions);
                    self.graph.blocks[side_exit].terminator = Terminator::Leave { exit, instance };
                    side_exit
                }
                _ => to,
            });
            self.graph.blocks[copy].terminator = terminator;
        }
        end
    }

    /// Has the copy of a load or store take its address from its stream, if it has one.
    fn redirect_access(&self, node: Value, copy: &mut Operation, positions: &[StreamPosition]) {
        if let Some(pointer) = self.plan.pointer_of(node)
            && let Some(stream) = self.streams.iter().position(|stream| stream.line == pointer.line)
        {
            let (address, bytes) = positions[stream];
            let bytes = bytes.wrapping_add(pointer.offset);
            copy.for_each_place(|place| {
                *place = Place { pointer: Pointer::Computed(address), ..place.moved_bytes(bytes) }
            });
        }
    }

    /// `names` has the copy of each node so far.
    fn copy_nodes(
        &mut self,
        from: BlockId,
        to: BlockId,
        names: &mut FxHashMap<Value, Value>,
        positions: &[StreamPosition],
    ) {
        for node in self.graph.blocks[from].nodes.clone() {
            let Node { mut operation, site } = self.graph.nodes[node].clone();
            operation.for_each_operand(|operand| *operand = names.get(operand).copied().unwrap_or(*operand));
            self.redirect_access(node, &mut operation, positions);
            match (self.plan.rewrites.get(&node), &operation) {
                (None, _) => {}
                (Some(Rewrite::Dropped | Rewrite::Carried(_)), _) => continue,
                (Some(Rewrite::Unchecked), &Operation::Checked(op, _, left, right)) => {
                    operation = Operation::Binary(op, left, right);
                }
                (Some(Rewrite::Unchecked), _) => unreachable!("only checked arithmetic loses its check so"),
                (Some(&Rewrite::Hoisted(result)), _) => operation = Operation::Same(result),
                (Some(&Rewrite::Promoted(cell)), &Operation::Store(_, stored)) => {
                    self.add(to, Operation::Set(cell, stored));
                }
                (Some(&Rewrite::Promoted(cell)), _) => operation = Operation::Get(cell),
            }
            names.insert(node, self.graph.add(to, operation, site));
        }
    }
}
