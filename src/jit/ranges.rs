//! The least and greatest value that each integer can have, so that checks that cannot fail are left out.

use super::ir::*;
use super::registers::{self, Registers};
use crate::pcode::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Interval {
    pub least: i64,
    pub most: i64,
}

impl Interval {
    const ANY: Self = Self::new(i64::MIN, i64::MAX);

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

    fn of_binary(op: Op, left: Self, right: Self) -> Self {
        match op {
            Op::AddInt => left.corners(right, i64::checked_add),
            Op::SubInt => left.corners(right, i64::checked_sub),
            Op::MulInt => left.corners(right, i64::checked_mul),
            Op::DivInt if right.least > 0 => left.corners(right, i64::checked_div),
            Op::Rem | Op::Mod => {
                let largest =
                    right.least.unsigned_abs().max(right.most.unsigned_abs()).saturating_sub(1) as i64;
                Self::new(left.least.clamp(-largest, 0), left.most.clamp(0, largest))
            }
            Op::DivInt | Op::AddReal | Op::SubReal | Op::MulReal | Op::DivReal => Self::ANY,
            _ => Self::new(0, 1),
        }
    }
}

/// The interval of each register variable.
type State = Vec<Interval>;

struct Analysis<'a> {
    graph: &'a Graph,
    registers: &'a Registers,
    values: Vec<Interval>,
    /// The state on entry to each block that has been reached.
    entries: Vec<Option<State>>,
    /// The value that each register variable was last seen to hold, within the current block.
    holders: Vec<Option<Value>>,
}

/// The interval of each node's value.
pub(super) fn analyse(graph: &Graph, registers: &Registers) -> Vec<Interval> {
    /// Each level of nesting takes about two. Past this, knowing nothing is quicker.
    const MOST_SWEEPS: usize = 24;
    let count = registers.cells.len();
    let mut analysis = Analysis {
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

impl Analysis<'_> {
    /// Passes a block's state on. Tells whether that changed the head of a loop.
    fn block(&mut self, id: BlockId) -> bool {
        let Some(mut state) = self.entries[id].clone() else { return false };
        let block = &self.graph.blocks[id];
        self.holders.fill(None);
        for &value in &block.nodes {
            self.values[value] = self.node(value, &mut state);
        }
        if let Exit::Branch { condition, then, otherwise } = block.exit {
            let mut if_true = state.clone();
            self.assume(condition, true, &mut if_true);
            self.assume(condition, false, &mut state);
            return self.flow(id, then, &if_true) | self.flow(id, otherwise, &state);
        }
        block.exit.successors().fold(false, |unsettled, next| self.flow(id, next, &state) | unsettled)
    }

    fn flow(&mut self, from: BlockId, to: BlockId, state: &State) -> bool {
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

    fn node(&mut self, value: Value, state: &mut State) -> Interval {
        match self.graph.nodes[value].kind {
            Kind::Int(constant) => return Interval::new(constant, constant),
            Kind::Get(cell) => {
                if let Some(slot) = self.registers.slots[cell] {
                    self.holders[slot] = Some(value);
                    return state[slot];
                }
            }
            Kind::Set(cell, stored) => {
                if let Some(slot) = self.registers.slots[cell] {
                    (state[slot], self.holders[slot]) = (self.values[stored], Some(stored));
                }
            }
            Kind::Call(_) => {
                for slot in registers::each(self.registers.calls[&value].written) {
                    (state[slot], self.holders[slot]) = (Interval::ANY, None);
                }
            }
            Kind::CheckIndex { index, low, high } if low <= high => {
                self.narrow(index, Interval::new(low, high), state)
            }
            Kind::Unary(Op::NegInt, operand) => {
                return Interval::new(0, 0).corners(self.values[operand], i64::checked_sub);
            }
            Kind::Unary(Op::Not, _) => return Interval::new(0, 1),
            Kind::Binary(op, left, right) => {
                return Interval::of_binary(op, self.values[left], self.values[right]);
            }
            _ => {}
        }
        Interval::ANY
    }

    /// Narrows the variables that a comparison with a known outcome speaks of.
    fn assume(&self, condition: Value, outcome: bool, state: &mut State) {
        let Kind::Binary(op, left, right) = self.graph.nodes[condition].kind else { return };
        let (lesser, greater, gap) = match (op, outcome) {
            (Op::LtInt, true) | (Op::GeInt, false) => (left, right, 1),
            (Op::LeInt, true) | (Op::GtInt, false) => (left, right, 0),
            (Op::GtInt, true) | (Op::LeInt, false) => (right, left, 1),
            (Op::GeInt, true) | (Op::LtInt, false) => (right, left, 0),
            (Op::EqInt, true) | (Op::NeInt, false) => return self.narrow(left, self.values[right], state),
            _ => return,
        };
        self.narrow(lesser, Interval::new(i64::MIN, self.values[greater].most.saturating_sub(gap)), state);
        self.narrow(greater, Interval::new(self.values[lesser].least.saturating_add(gap), i64::MAX), state);
    }

    fn narrow(&self, value: Value, bounds: Interval, state: &mut State) {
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
        let result = |op: Op, x: i64, y: i64| match op {
            Op::AddInt => Some(x.wrapping_add(y)),
            Op::SubInt => Some(x.wrapping_sub(y)),
            Op::MulInt => Some(x.wrapping_mul(y)),
            Op::DivInt => (y != 0).then(|| x.wrapping_div(y)),
            _ => (y != 0).then(|| x.wrapping_rem(y)),
        };
        for op in [Op::AddInt, Op::SubInt, Op::MulInt, Op::DivInt, Op::Rem] {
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
