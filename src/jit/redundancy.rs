//! Common-subexpression elimination over extended basic blocks. It also drops the checks that cannot fail.
//!
//! Cranelift merges repeated arithmetic itself, but not the branches of repeated checks.

use super::ir::*;
use super::ranges::Interval;

/// What a node computes, in terms of the first nodes with the same values as its operands.
#[derive(Clone, Copy, PartialEq)]
enum Expression {
    Int(i64),
    Get(CellId),
    Load(Pointer, i64, Class),
    CheckIndex(Value, Bounds),
    Element(Pointer, Value, u32),
    Binary(BinaryOp, Value, Value),
    Follow(Value, u32),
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
    let predecessors = graph.predecessor_counts();
    let mut inherited = vec![Available::new(); graph.blocks.len()];
    let mut pass =
        Pass { firsts: (0..graph.nodes.len()).collect(), graph, ranges, available: Available::new() };
    for id in 0..inherited.len() {
        pass.available = std::mem::take(&mut inherited[id]);
        let mut nodes = std::mem::take(&mut pass.graph.blocks[id].nodes);
        nodes.retain(|&value| pass.keeps(value));
        pass.graph.blocks[id].nodes = nodes;
        // A loop's test is emitted more than once, so its values are not good outside it.
        for next in pass.graph.blocks[id]
            .terminator
            .successors()
            .filter(|&next| predecessors[next] == 1 && !loop_tests[id])
        {
            inherited[next].clone_from(&pass.available);
        }
    }
    pass.firsts
}

impl Pass<'_> {
    /// Whether a node is still needed. One that repeats a value becomes a name for it.
    fn keeps(&mut self, value: Value) -> bool {
        let first = |value: Value| self.firsts[value];
        let expression = match *self.graph.operation(value) {
            Operation::Int(constant) => Expression::Int(constant),
            Operation::Get(cell) => Expression::Get(cell),
            Operation::Load(place, class) => {
                Expression::Load(place.pointer.renamed(&self.firsts), place.offset, class)
            }
            Operation::CheckIndex(index, bounds) => {
                if self.ranges[index].least >= bounds.low && self.ranges[index].most <= bounds.high {
                    return false;
                }
                Expression::CheckIndex(first(index), bounds)
            }
            Operation::Element { array, index, stride } => {
                Expression::Element(array.renamed(&self.firsts), first(index), stride)
            }
            Operation::Binary(op, left, right) => Expression::Binary(op, first(left), first(right)),
            Operation::Follow(pointer, cells) => Expression::Follow(first(pointer), cells),
            Operation::Same(earlier) => {
                self.firsts[value] = self.firsts[earlier];
                return true;
            }
            _ => {
                self.note_effects(value);
                return true;
            }
        };
        let Some(&(_, earlier)) = self.available.iter().find(|(available, _)| *available == expression)
        else {
            self.remember(expression, value);
            return true;
        };
        self.firsts[value] = self.firsts[earlier];
        match expression {
            Expression::CheckIndex(..) => return false,
            // A constant stays one, for whoever looks for it.
            Expression::Int(_) => {}
            _ => self.graph.nodes[value].operation = Operation::Same(earlier),
        }
        true
    }

    fn remember(&mut self, expression: Expression, value: Value) {
        if self.available.len() == MOST_REMEMBERED {
            self.available.remove(0);
        }
        self.available.push((expression, value));
    }

    /// Forgets what a node may make untrue.
    fn note_effects(&mut self, value: Value) {
        let (cells, operation) = (&self.graph.cells, self.graph.operation(value));
        let survives_store = |expression: Expression| match expression {
            Expression::Get(cell) => cells[cell].in_register,
            expression => !matches!(expression, Expression::Load(..)),
        };
        if let Operation::Set(cell, stored) = *operation {
            self.available.retain(|&(expression, _)| {
                expression != Expression::Get(cell) && (cells[cell].in_register || survives_store(expression))
            });
            return self.remember(Expression::Get(cell), stored);
        }
        match operation.change() {
            // Little would stay in a register across a call anyway.
            _ if operation.is_call() => self.available.clear(),
            Change::Nothing => {}
            Change::Memory(_) => self.available.retain(|&(expression, _)| survives_store(expression)),
            Change::Heap => self.available.retain(|&(expression, _)| {
                survives_store(expression)
                    && !matches!((expression, operation), (Expression::Follow(..), Operation::Delete(..)))
            }),
            Change::Anything => self.available.clear(),
        }
    }
}
