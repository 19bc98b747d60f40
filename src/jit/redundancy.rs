//! Common-subexpression elimination, by the expressions that are available on every way to a block. It also forwards
//! stores to loads, and drops the checks that cannot fail.
//!
//! Cranelift merges repeated arithmetic itself, but not the branches of repeated checks, and it knows less of aliases.

use super::interval::Interval;
use super::ir::*;
use super::survey::Exposure;
use crate::runtime::CELL;

/// What a node computes, in terms of the first nodes with the same values as its operands.
#[derive(Clone, Copy, PartialEq)]
enum Expression {
    Int(i64),
    Get(CellId),
    Load(Bytes, Object),
    CheckIndex(Value, Bounds),
    CheckBelow(Value, Value),
    Element(Pointer, Value, u64),
    Unary(UnaryOp, Value),
    Checked(BinaryOp, Signedness, Value, Value),
    Binary(BinaryOp, Value, Value),
    Follow(Value, u32),
    /// No node computes this. A branch has shown that the value is a multiple of this power of two.
    IsMultiple(Value, i64),
}

/// What one load or store reaches.
#[derive(Clone, Copy, PartialEq)]
struct Bytes {
    pointer: Pointer,
    offset: i64,
    count: u64,
}

impl Bytes {
    fn lie_beside(self, other: Self) -> bool {
        let is_apart =
            |gap: i32| i64::from(gap) >= self.count as i64 || i64::from(gap) <= -(other.count as i64);
        self.pointer == other.pointer
            && i32::try_from(other.offset.wrapping_sub(self.offset)).is_ok_and(is_apart)
    }
}

/// The latest expressions that are still good. Older ones are forgotten, which bounds both the search and how long
/// values stay in registers.
type Available = Vec<(Expression, Value)>;
const MOST_REMEMBERED: usize = 48;

struct Pass<'a> {
    graph: &'a mut Graph,
    ranges: &'a [Interval],
    /// For each node, the first one with the same value.
    firsts: Vec<Value>,
    available: Available,
}

/// Gives, for each node, the first one with the same value.
pub(super) fn eliminate(graph: &mut Graph, ranges: &[Interval], loop_tests: &[bool]) -> Vec<Value> {
    let mut inherited: Vec<Option<Available>> = vec![None; graph.blocks.len()];
    graph.loops().iter().for_each(|blocks| inherited[*blocks.start()] = Some(Available::new()));
    let mut pass =
        Pass { firsts: (0..graph.nodes.len()).collect(), graph, ranges, available: Available::new() };
    for id in 0..inherited.len() {
        pass.available = inherited[id].take().unwrap_or_default();
        let mut nodes = std::mem::take(&mut pass.graph.blocks[id].nodes);
        nodes.retain(|&value| pass.keeps(value));
        pass.graph.blocks[id].nodes = nodes;
        // A loop's test is emitted more than once, so its values are not good outside it.
        if loop_tests[id] {
            pass.available.clear();
        }
        let multiple = pass.multiple_shown_by(id);
        for next in pass.graph.blocks[id].terminator.successors().filter(|&next| next > id) {
            match &mut inherited[next] {
                Some(common) => common.retain(|entry| pass.available.contains(entry)),
                None => {
                    let learnt = multiple.filter(|&(_, only_in)| only_in == next && !loop_tests[id]);
                    let learnt = learnt.map(|(fact, _)| (fact, Value::MAX));
                    inherited[next] = Some(pass.available.iter().copied().chain(learnt).collect());
                }
            }
        }
    }
    pass.firsts
}

impl Pass<'_> {
    /// Whether a node is still needed. One that repeats a value becomes a name for it.
    fn keeps(&mut self, value: Value) -> bool {
        self.simplify(value);
        let first = |value: Value| self.firsts[value];
        let expression = match *self.graph.operation(value) {
            Operation::Int(constant) => Expression::Int(constant),
            Operation::Get(cell) => Expression::Get(cell),
            Operation::Load(place, _) => Expression::Load(self.bytes(place, CELL), place.object()),
            Operation::LoadByte(place) => Expression::Load(self.bytes(place, 1), place.object()),
            Operation::CheckIndex(index, bounds) | Operation::CheckRange(index, bounds) => {
                if self.ranges[index].lies_within(bounds) {
                    return false;
                }
                Expression::CheckIndex(first(index), bounds)
            }
            Operation::CheckBelow { index, limit, .. } => {
                if self.ranges[index].least >= 0 && self.ranges[index].most < self.ranges[limit].least {
                    return false;
                }
                Expression::CheckBelow(first(index), first(limit))
            }
            Operation::Require(condition, _) if !self.ranges[condition].contains(0) => return false,
            Operation::Unary(op, operand) => Expression::Unary(op, first(operand)),
            Operation::Checked(op, signedness, left, right) => {
                Expression::Checked(op, signedness, first(left), first(right))
            }
            Operation::Element { array, index, stride } => {
                Expression::Element(array.renamed(&self.firsts), first(index), stride)
            }
            Operation::Binary(BinaryOp::Divide(Division::Quotient), left, right)
                if let Some(power) = self.graph.power_of_two(right)
                    && self.find(Expression::IsMultiple(first(left), power)).is_some() =>
            {
                let exact = BinaryOp::Divide(Division::ExactQuotient);
                self.graph.nodes[value].operation = Operation::Binary(exact, left, right);
                Expression::Binary(exact, self.firsts[left], self.firsts[right])
            }
            Operation::Binary(op, left, right) => Expression::Binary(op, first(left), first(right)),
            Operation::Follow(pointer, cells) => Expression::Follow(first(pointer), cells),
            Operation::Same(earlier) | Operation::Assume(earlier, _) => {
                self.firsts[value] = self.firsts[earlier];
                return true;
            }
            _ => {
                self.note_effects(value);
                return true;
            }
        };
        let Some(earlier) = self.find(expression) else {
            self.remember(expression, value);
            return true;
        };
        self.firsts[value] = self.firsts[earlier];
        match expression {
            Expression::CheckIndex(..) | Expression::CheckBelow(..) => return false,
            // A constant stays one, for whoever looks for it.
            Expression::Int(_) => {}
            _ => self.graph.nodes[value].operation = Operation::Same(earlier),
        }
        true
    }

    /// Makes an operation cheaper, as far as the ranges of its operands allow.
    fn simplify(&mut self, value: Value) {
        let ranges = self.ranges;
        self.graph.nodes[value].operation = match *self.graph.operation(value) {
            Operation::Checked(op, signedness, left, right)
                if Interval::always_fits(op, signedness, ranges[left], ranges[right]) =>
            {
                Operation::Binary(op, left, right)
            }
            Operation::Unary(UnaryOp::SignExtend(_), operand)
                if ranges[operand] == ranges[value] && ranges[value] != Interval::ANY =>
            {
                Operation::Same(operand)
            }
            Operation::Binary(BinaryOp::BitAnd, left, right)
                if let Some(high @ 0..) = self.graph.constant(right)
                    && high & high.wrapping_add(1) == 0
                    && ranges[left].lies_within(Bounds { low: 0, high }) =>
            {
                Operation::Same(left)
            }
            _ => return,
        };
    }

    fn bytes(&self, place: Place, count: u64) -> Bytes {
        Bytes { pointer: place.pointer.renamed(&self.firsts), offset: place.offset, count }
    }

    fn find(&self, expression: Expression) -> Option<Value> {
        self.available.iter().find(|(available, _)| *available == expression).map(|&(_, value)| value)
    }

    fn remember(&mut self, expression: Expression, value: Value) {
        if self.available.len() >= MOST_REMEMBERED {
            self.available.remove(0);
        }
        self.available.push((expression, value));
    }

    /// If a block branches on `x % power == 0`, what that shows, and in which block.
    fn multiple_shown_by(&self, block: BlockId) -> Option<(Expression, BlockId)> {
        let Terminator::Branch { condition, then, otherwise } = self.graph.blocks[block].terminator else {
            return None;
        };
        let (dividend, power, comparison) = self.graph.tested_multiple(condition)?;
        if then == otherwise {
            return None;
        }
        let block = if comparison == Comparison::Equal { then } else { otherwise };
        Some((Expression::IsMultiple(self.firsts[dividend], power), block))
    }

    /// Forgets what a node may make untrue, and notes what it stores.
    fn note_effects(&mut self, value: Value) {
        let operation = self.graph.operation(value).clone();
        match (operation.change(), &operation) {
            (_, &Operation::Set(id, stored)) => {
                self.available.retain(|&(expression, _)| expression != Expression::Get(id));
                let cell = &self.graph.cells[id];
                if !cell.in_register && cell.exposure != Exposure::Hidden {
                    self.forget(cell.object(), None);
                }
                self.remember(Expression::Get(id), stored);
            }
            (Change::Memory(object), &Operation::Store(place, stored)) => {
                self.forget(object, Some(self.bytes(place, CELL)));
                self.remember(Expression::Load(self.bytes(place, CELL), object), stored);
            }
            (Change::Memory(object), &Operation::StoreByte(place, stored)) => {
                self.forget(object, Some(self.bytes(place, 1)));
                if self.ranges[stored].hull(Interval::BYTE) == Interval::BYTE {
                    self.remember(Expression::Load(self.bytes(place, 1), object), stored);
                }
            }
            // Little would stay in a register across a call anyway.
            _ if operation.is_call() => self.available.clear(),
            (Change::Memory(object), _) => self.forget(object, None),
            (Change::Heap, _) => {
                self.forget(Object::Heap, None);
                if let Operation::Delete(..) = operation {
                    self.available.retain(|(expression, _)| !matches!(expression, Expression::Follow(..)));
                }
            }
            (Change::Nothing, _) => {}
            (Change::Anything, _) => self.available.clear(),
        }
    }

    /// Forgets what was read from an object, which is written: in some bytes only, if those are given.
    fn forget(&mut self, written: Object, only: Option<Bytes>) {
        let cells = &self.graph.cells;
        self.available.retain(|&(expression, _)| match expression {
            Expression::Get(id) => {
                cells[id].in_register
                    || cells[id].exposure == Exposure::Hidden
                    || !cells[id].object().may_overlap(written)
            }
            Expression::Load(read, object) => {
                !object.may_overlap(written) || only.is_some_and(|bytes| bytes.lie_beside(read))
            }
            _ => true,
        });
    }
}
