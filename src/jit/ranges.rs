//! Value range analysis: the least and greatest value that each integer can have, so that checks that cannot fail are left out.

use super::interval::Interval;
use super::ir::*;
use super::registers::{self, Registers};

/// The interval of each register variable.
type Intervals = Vec<Interval>;

struct RangeAnalysis<'a> {
    graph: &'a Graph,
    registers: &'a Registers,
    values: Vec<Interval>,
    /// The state on entry to each block that has been reached.
    entries: Vec<Option<Intervals>>,
    /// The value that each register variable was last seen to hold, within the current block.
    holders: Vec<Option<Value>>,
    /// For each node, the earliest one in its block that is known to have the same value.
    originals: Vec<Value>,
}

/// The interval of each node's value.
pub(super) fn analyse(graph: &Graph, registers: &Registers) -> Vec<Interval> {
    /// Each level of nesting takes a few. Past this, knowing nothing is quicker.
    const MOST_SWEEPS: usize = 48;
    let count = registers.cells.len();
    let mut analysis = RangeAnalysis {
        graph,
        registers,
        values: vec![Interval::ANY; graph.nodes.len()],
        entries: vec![None; graph.blocks.len()],
        holders: vec![None; count],
        originals: (0..graph.nodes.len()).collect(),
    };
    analysis.entries[0] = Some(vec![Interval::ANY; count]);
    for _ in 0..MOST_SWEEPS {
        if !(0..graph.blocks.len()).fold(false, |unsettled, block| analysis.block(block) | unsettled) {
            return analysis.values;
        }
    }
    vec![Interval::ANY; graph.nodes.len()]
}

impl RangeAnalysis<'_> {
    /// Passes a block's state on. Tells whether that changed the head of a loop.
    fn block(&mut self, id: BlockId) -> bool {
        let Some(mut state) = self.entries[id].clone() else { return false };
        let block = &self.graph.blocks[id];
        self.holders.fill(None);
        for &value in &block.nodes {
            self.values[value] = self.node(value, &mut state);
        }
        if let Terminator::Branch { condition, then, otherwise } = block.terminator {
            let mut if_true = state.clone();
            self.assume(condition, true, &mut if_true);
            self.assume(condition, false, &mut state);
            return self.flow(id, then, &if_true) | self.flow(id, otherwise, &state);
        }
        block.terminator.successors().fold(false, |unsettled, next| self.flow(id, next, &state) | unsettled)
    }

    fn flow(&mut self, from: BlockId, to: BlockId, state: &Intervals) -> bool {
        let backward = to <= from;
        let Some(known) = &mut self.entries[to] else {
            self.entries[to] = Some(state.clone());
            return backward;
        };
        let mut changed = false;
        for (known, &new) in known.iter_mut().zip(state) {
            let joined = if backward { known.widen(new) } else { known.hull(new) };
            changed |= std::mem::replace(known, joined) != joined;
        }
        changed && backward
    }

    fn node(&mut self, value: Value, state: &mut Intervals) -> Interval {
        match *self.graph.operation(value) {
            Operation::Int(constant) => return Interval::new(constant, constant),
            Operation::Get(cell) => {
                if let Some(slot) = self.registers.slots[cell] {
                    self.originals[value] = *self.holders[slot].get_or_insert(value);
                    return state[slot];
                }
            }
            Operation::Set(cell, stored) => {
                if let Some(slot) = self.registers.slots[cell] {
                    (state[slot], self.holders[slot]) = (self.values[stored], Some(self.originals[stored]));
                }
            }
            ref call if call.is_call() => {
                for slot in registers::each(self.registers.around(value).written) {
                    (state[slot], self.holders[slot]) = (Interval::ANY, None);
                }
            }
            Operation::Same(earlier) => return self.values[earlier],
            Operation::Assume(known, Bounds { low, high }) => {
                self.originals[value] = self.originals[known];
                return self.values[known].meet(Interval::new(low, high));
            }
            Operation::CheckIndex(index, Bounds { low, high })
            | Operation::CheckRange(index, Bounds { low, high })
                if low <= high =>
            {
                self.narrow(index, Interval::new(low, high), state)
            }
            Operation::CheckBelow { index, limit, .. } => {
                self.narrow(index, Interval::new(0, self.values[limit].most.max(1) - 1), state);
            }
            Operation::SecondResult(_) => return Interval::new(0, i64::MAX),
            Operation::LoadByte(_) => return Interval::BYTE,
            Operation::IsWithin(tested, bounds) => {
                return Interval::truth(self.values[tested].lies_within(bounds), false);
            }
            Operation::Select(_, yes, no) => return self.values[yes].hull(self.values[no]),
            Operation::Unary(op, operand) => return Interval::of_unary(op, self.values[operand]),
            Operation::Checked(op, signedness, left, right) => {
                return Interval::of_checked(op, signedness, self.values[left], self.values[right]);
            }
            Operation::Binary(op, left, right) => {
                return Interval::of_binary(op, self.values[left], self.values[right]);
            }
            // Any other operation changes no register variable, and may give any value.
            _ => {}
        }
        Interval::ANY
    }

    /// Narrows the variables that a comparison with a known outcome speaks of.
    fn assume(&self, condition: Value, outcome: bool, state: &mut Intervals) {
        let (comparison, left, right) = match *self.graph.operation(condition) {
            Operation::Binary(BinaryOp::CompareInt(comparison), left, right) => (comparison, left, right),
            Operation::Binary(BinaryOp::IsBelow, left, right) if outcome && self.values[right].least > 0 => {
                return self.narrow(left, Interval::new(0, self.values[right].most - 1), state);
            }
            Operation::IsWithin(value, Bounds { low, high }) if outcome && low <= high => {
                return self.narrow(value, Interval::new(low, high), state);
            }
            _ => return,
        };
        let (lesser, greater, gap) = match if outcome { comparison } else { comparison.negated() } {
            Comparison::Less => (left, right, 1),
            Comparison::LessOrEqual => (left, right, 0),
            Comparison::Greater => (right, left, 1),
            Comparison::GreaterOrEqual => (right, left, 0),
            Comparison::Equal => return self.narrow(left, self.values[right], state),
            Comparison::NotEqual => return,
        };
        self.narrow(lesser, Interval::new(i64::MIN, self.values[greater].most.saturating_sub(gap)), state);
        self.narrow(greater, Interval::new(self.values[lesser].least.saturating_add(gap), i64::MAX), state);
    }

    fn narrow(&self, value: Value, bounds: Interval, state: &mut Intervals) {
        let value = self.originals[value];
        // A sum wraps to a different value for each operand, so its bounds tell the operand's.
        if let Some((operand, addend)) = self.graph.as_sum_with_constant(value)
            && let Some((least, most)) = bounds.least.checked_sub(addend).zip(bounds.most.checked_sub(addend))
        {
            self.narrow_holders(self.originals[operand], Interval::new(least, most), state);
        }
        self.narrow_holders(value, bounds, state);
    }

    fn narrow_holders(&self, value: Value, bounds: Interval, state: &mut Intervals) {
        for (known, _) in state.iter_mut().zip(&self.holders).filter(|(_, holder)| **holder == Some(value)) {
            *known = known.meet(bounds);
        }
    }
}
