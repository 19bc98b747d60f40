//! The operand stack across jumps.
//!
//! Pascal's `a[i] := x and y` has an address waiting while it branches. What is the same on every way to a block stays
//! on the symbolic stack, so that it is still known where it leads. Values that differ meet in temporaries.

use super::{Lowering, Operand};
use crate::jit::ir::*;
use crate::jit::region::{BasicBlock, CodeRegion};
use crate::pcode::Address;

/// Only values at so many depths get temporaries, since a function has few of those.
const DEEPEST_CARRIED: usize = 8;

/// One way into a block, with the operand stack that it brings.
pub(super) struct Arrival {
    from: BlockId,
    spilled: u32,
    stack: Vec<Operand>,
}

impl Arrival {
    /// The operand that has `depth` others under it, unless it is in memory.
    fn operand(&self, depth: u32) -> Option<Operand> {
        Some(self.stack[depth.checked_sub(self.spilled)? as usize])
    }
}

impl Lowering<'_> {
    /// A loop may be copied, so no value of it may be used after it.
    pub(super) fn prepare_to_go(&mut self, target: Address) {
        if !self.frame.stack.is_empty()
            && (!self.unit.tier.is_optimised() || self.survey.has_backward_jump(self.frame.address..target))
        {
            self.spill();
        }
    }

    pub(super) fn note_arrival(&mut self, target: Address) {
        if self.frame.stack_depth() > 0 {
            let arrival = Arrival {
                from: self.current_block(),
                spilled: self.frame.spilled,
                stack: self.frame.stack.clone(),
            };
            self.frame.arrivals.entry(target).or_default().push(arrival);
        }
    }

    /// A temporary that is set at the end of blocks, and read at the start of the next.
    pub(super) fn carrier(&mut self, depth: usize, class: Class) -> CellId {
        *self.carriers.entry((depth, class)).or_insert_with(|| self.graph.new_temporary(class))
    }

    /// Sets up the operand stack of a block that has just been begun, after all that lead to it with operands.
    pub(super) fn join(&mut self, region: &CodeRegion, block: &BasicBlock) {
        let arrivals = self.frame.arrivals.remove(&block.code.start).unwrap_or_default();
        let shared = |depth: u32| {
            let first = arrivals.first()?.operand(depth)?;
            if arrivals.iter().all(|arrival| arrival.operand(depth) == Some(first)) {
                Some(first)
            } else {
                None
            }
        };
        let can_carry = |depth: u32| {
            let is_value = |arrival: &Arrival| matches!(arrival.operand(depth), Some(Operand::Value(_)));
            (depth as usize) < DEEPEST_CARRIED && arrivals.iter().all(is_value)
        };
        let is_entry =
            block.depth > 0 && region.entries.iter().any(|entry| entry.address == block.code.start);
        let needs_memory = |&depth: &u32| is_entry || shared(depth).is_none() && !can_carry(depth);
        let spilled = (0..block.depth).rfind(needs_memory).map_or(0, |depth| depth + 1);

        let (site, this_block) = (self.site(), self.block);
        for arrival in &arrivals {
            self.block = Some(arrival.from);
            for (depth, &operand) in (arrival.spilled..spilled).zip(&arrival.stack) {
                let value = self.bits(operand);
                self.add(Operation::Store(self.operand_cell(&self.frame, depth), value));
            }
        }
        self.block = this_block;
        self.frame.spilled = spilled;
        self.frame.stack.clear();
        for depth in spilled..block.depth {
            if let Some(operand) = shared(depth) {
                self.frame.stack.push(operand);
                continue;
            }
            let value_of = |arrival: &Arrival| match arrival.operand(depth) {
                Some(Operand::Value(value)) => value,
                _ => unreachable!("anything else is in memory"),
            };
            let carrier = self.carrier(depth as usize, self.graph.class(value_of(&arrivals[0])));
            for arrival in &arrivals {
                self.graph.add(arrival.from, Operation::Set(carrier, value_of(arrival)), site);
            }
            self.push(Operation::Get(carrier));
        }
    }
}
