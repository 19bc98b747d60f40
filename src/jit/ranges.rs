//! Value range analysis: the least and greatest value that each integer can have, so that checks that cannot fail are left out.

use super::ir::*;
use super::registers::{self, Registers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Interval {
    pub least: i64,
    pub most: i64,
}

impl Interval {
    pub const ANY: Self = Self::new(i64::MIN, i64::MAX);

    const fn new(least: i64, most: i64) -> Self {
        Self { least, most }
    }

    pub fn contains(self, value: i64) -> bool {
        (self.least..=self.most).contains(&value)
    }

    fn hull(self, other: Self) -> Self {
        Self::new(self.least.min(other.least), self.most.max(other.most))
    }

    /// Both at once. If that is nothing then the code is never reached, and any answer is true.
    fn meet(self, other: Self) -> Self {
        let both = Self::new(self.least.max(other.least), self.most.min(other.most));
        if both.least <= both.most { both } else { self }
    }

    /// A bound that moves round a loop is given up, so that the analysis ends.
    fn widen(self, other: Self) -> Self {
        Self::new(
            if other.least < self.least { i64::MIN } else { self.least },
            if other.most > self.most { i64::MAX } else { self.most },
        )
    }

    /// For an operation that is monotonic in each operand. It tells nothing if a corner overflows.
    fn corners(self, other: Self, operation: fn(i64, i64) -> Option<i64>) -> Self {
        let corner = |x: i64, y: i64| operation(x, y).map_or(Self::ANY, |value| Self::new(value, value));
        let side = |x: i64| corner(x, other.least).hull(corner(x, other.most));
        side(self.least).hull(side(self.most))
    }

    fn of_binary(op: BinaryOp, left: Self, right: Self) -> Self {
        match op {
            BinaryOp::AddInt => left.corners(right, i64::checked_add),
            BinaryOp::SubInt => left.corners(right, i64::checked_sub),
            BinaryOp::MulInt => left.corners(right, i64::checked_mul),
            BinaryOp::Divide(Division::Quotient) if right.least > 0 => left.corners(right, i64::checked_div),
            BinaryOp::Divide(Division::Remainder | Division::Modulus) => {
                let largest =
                    right.least.unsigned_abs().max(right.most.unsigned_abs()).saturating_sub(1) as i64;
                Self::new(left.least.clamp(-largest, 0), left.most.clamp(0, largest))
            }
            BinaryOp::Divide(Division::Quotient | Division::ExactQuotient)
            | BinaryOp::AddReal
            | BinaryOp::SubReal
            | BinaryOp::MulReal
            | BinaryOp::DivReal => Self::ANY,
            BinaryOp::CompareInt(_) | BinaryOp::CompareReal(_) | BinaryOp::And | BinaryOp::Or => {
                Self::new(0, 1)
            }
        }
    }
}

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
}

/// The interval of each node's value.
pub(super) fn analyse(graph: &Graph, registers: &Registers) -> Vec<Interval> {
    /// Each level of nesting takes about two. Past this, knowing nothing is quicker.
    const MOST_SWEEPS: usize = 24;
    let count = registers.cells.len();
    let mut analysis = RangeAnalysis {
        graph,
        registers,
        values: vec![Interval::ANY; graph.nodes.len()],
        entries: vec![None; graph.blocks.len()],
        holders: vec![None; count],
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
                    self.holders[slot] = Some(value);
                    return state[slot];
                }
            }
            Operation::Set(cell, stored) => {
                if let Some(slot) = self.registers.slots[cell] {
                    (state[slot], self.holders[slot]) = (self.values[stored], Some(stored));
                }
            }
            Operation::Call(_) | Operation::Routine(_) => {
                for slot in registers::each(self.registers.around(value).written) {
                    (state[slot], self.holders[slot]) = (Interval::ANY, None);
                }
            }
            Operation::Same(earlier) => return self.values[earlier],
            Operation::Assume(known, Bounds { low, high }) => {
                return self.values[known].meet(Interval::new(low, high));
            }
            Operation::CheckIndex(index, Bounds { low, high }) if low <= high => {
                self.narrow(index, Interval::new(low, high), state)
            }
            Operation::Unary(UnaryOp::NegInt, operand) => {
                return Interval::new(0, 0).corners(self.values[operand], i64::checked_sub);
            }
            Operation::Unary(UnaryOp::Not, _) => return Interval::new(0, 1),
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
        for (known, _) in state.iter_mut().zip(&self.holders).filter(|(_, holder)| **holder == Some(value)) {
            *known = known.meet(bounds);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_result_lies_in_its_interval() {
        let edges = [i64::MIN, i64::MIN + 1, -7, -2, -1, 0, 1, 2, 7, 1 << 32, i64::MAX - 1, i64::MAX];
        let intervals =
            || (0..edges.len()).flat_map(|first| (first..edges.len()).map(move |last| first..=last));
        let result = |op: BinaryOp, x: i64, y: i64| match op {
            BinaryOp::AddInt => Some(x.wrapping_add(y)),
            BinaryOp::SubInt => Some(x.wrapping_sub(y)),
            BinaryOp::MulInt => Some(x.wrapping_mul(y)),
            _ if y == 0 => None,
            BinaryOp::Divide(Division::Quotient) => Some(x.wrapping_div(y)),
            _ => Some(x.wrapping_rem(y)),
        };
        for op in [
            BinaryOp::AddInt,
            BinaryOp::SubInt,
            BinaryOp::MulInt,
            BinaryOp::Divide(Division::Quotient),
            BinaryOp::Divide(Division::Remainder),
        ] {
            for (xs, ys) in intervals().flat_map(|xs| intervals().map(move |ys| (xs.clone(), ys))) {
                let (xs, ys) = (&edges[xs], &edges[ys]);
                let span = |values: &[i64]| Interval::new(values[0], values[values.len() - 1]);
                let interval = Interval::of_binary(op, span(xs), span(ys));
                for value in xs.iter().flat_map(|&x| ys.iter().filter_map(move |&y| result(op, x, y))) {
                    assert!(
                        interval.contains(value),
                        "{op:?} {xs:?} {ys:?} gives {value}, outside {interval:?}"
                    );
                }
            }
        }
    }
}
