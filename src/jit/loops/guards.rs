//! The guards that concern the counter: that it cannot wrap, that each index stays within its bounds, and that no store
//! reaches a cell whose load was hoisted.
//!
//! With a first value and a bound that are far from the ends of the integers, and a modest step in the right direction,
//! the counter moves one way from its first value to its last. An index is `base + slope * counter`, wrapping. Its
//! exact change from first to last is kept below 2^62, and its bounds lie less than 2^62 apart. So if it is within them
//! at both ends then it has not wrapped, and is within them in between.

use super::affine::{Affine, Invariant, Preheader};
use super::plan::{Counting, Plan};
use crate::jit::ir::*;
use crate::runtime::CELL;

pub(super) const FAR_FROM_WRAPPING: Bounds = Bounds { low: -(1 << 60), high: 1 << 60 };
pub(super) const MODEST: i64 = i32::MAX as i64;

/// Adds the guards, and gives the last value of the counter from which the loop makes at least `turns` turns.
pub(super) fn add(preheader: &mut Preheader<'_>, plan: &mut Plan, turns: u32) -> Invariant {
    use {BinaryOp::*, Invariant::Constant};
    let Counting { counter, offset, bound, includes_bound, ascends, step } = plan.counting;
    let direction = if ascends { 1 } else { -1 };
    let first = preheader.get(counter);
    let first = preheader.require_within(first, FAR_FROM_WRAPPING);
    let bound = preheader.require_within(bound, FAR_FROM_WRAPPING);
    let steps = if ascends { Bounds { low: 1, high: MODEST } } else { Bounds { low: -MODEST, high: -1 } };
    let step = preheader.require_within(step, steps);
    plan.counting.step = step;

    let farthest =
        preheader.binary(SubInt, bound, Constant(offset + if includes_bound { 0 } else { direction }));
    let further_turns = preheader.binary(MulInt, step, Constant(i64::from(turns) - 1));
    let limit = preheader.binary(SubInt, farthest, further_turns);
    let (start, end) = (preheader.value(first), preheader.value(limit));
    preheader.guard(Operation::Binary(CompareInt(plan.counting.comparison_with_limit()), start, end));
    if plan.ranges.is_empty() && plan.limits.is_empty() && plan.untouched.is_empty() {
        return limit;
    }

    let (least, most) = if ascends { (first, farthest) } else { (farthest, first) };
    let distance = preheader.binary(SubInt, most, least);
    let distance = preheader.require_within(distance, Bounds { low: 0, high: MODEST });
    // A long step may stop short of the bound. If it is a variable, assuming that it does not is quicker than dividing.
    let last = match step {
        Constant(length @ (..=-2 | 2..)) => {
            let whole_steps =
                preheader.binary(Divide(Division::Quotient), distance, Constant(length.saturating_abs()));
            let travelled = preheader.binary(MulInt, whole_steps, step);
            preheader.binary(AddInt, first, travelled)
        }
        _ => farthest,
    };
    for &(line, bounds) in &plan.ranges {
        preheader.require_within(line.slope, Bounds { low: -MODEST, high: MODEST });
        for counter in [first, last] {
            let index = preheader.at(line, counter);
            preheader.require_within(index, bounds);
        }
    }
    for &(index, below) in &plan.limits {
        preheader.require_within(index.line.slope, Bounds { low: -MODEST, high: MODEST });
        for counter in [first, last] {
            let index = value_at(preheader, index, counter);
            preheader.require_below(index, below);
        }
    }
    for &(cell, store) in &plan.untouched {
        let Constant(slope) = store.line.slope else { unreachable!("the analysis takes no other store") };
        let ends = if (slope > 0) == ascends { [first, last] } else { [last, first] };
        let [lowest, highest] = ends.map(|counter| value_at(preheader, store, counter));
        // The stores start from `lowest` to `highest`, and reach the cell if one starts less than a cell from it.
        let start = preheader.binary(SubInt, lowest, Constant(CELL as i64));
        let (reach, distance) =
            (preheader.binary(SubInt, highest, start), preheader.binary(SubInt, cell, start));
        let distance = preheader.binary(SubInt, distance, Constant(1));
        let reach = preheader.binary(AddInt, reach, Constant(CELL as i64 - 2));
        preheader.require_below(reach, distance);
    }
    limit
}

fn value_at(preheader: &mut Preheader<'_>, form: Affine, counter: Invariant) -> Invariant {
    let on_line = preheader.at(form.line, counter);
    preheader.binary(BinaryOp::AddInt, on_line, Invariant::Constant(form.offset))
}

impl Counting {
    /// How the counter compares with its limit while the fast loop goes on.
    pub fn comparison_with_limit(self) -> Comparison {
        if self.ascends { Comparison::LessOrEqual } else { Comparison::GreaterOrEqual }
    }
}
