//! Sets of 256 members, a cell at a time.

use super::Lowering;
use crate::jit::ir::*;
use crate::pcode::SET_CELLS;
use crate::runtime::CELL;

/// What some members do to a set.
#[derive(Clone, Copy)]
pub(super) enum SetChange {
    Add,
    Remove,
    Keep,
    Invert,
}

impl Lowering<'_> {
    /// Pushes the bit of a member, modulo 64, or 0 if the member is not from 0 to `last`.
    pub(super) fn push_membership(&mut self, bits: Value, member: Value, last: i64) {
        let shifted = self.combine(BinaryOp::ShiftRight, bits, member);
        let is_possible = self.add(Operation::IsWithin(member, Bounds { low: 0, high: last }));
        self.push(Operation::Binary(BinaryOp::BitAnd, shifted, is_possible));
    }

    pub(super) fn set_has(&mut self) {
        let (member, set) = (self.pop(Class::Int), self.pop_place());
        let cell = self.cell_of_member(set, member);
        let bits = self.load(cell, Class::Int);
        self.push_membership(bits, member, i64::from(SET_CELLS * u64::BITS) - 1);
    }

    pub(super) fn change_member(&mut self, change: SetChange) {
        let (member, set) = (self.pop(Class::Int), self.pop_place());
        let (cell, one) = (self.cell_of_member(set, member), self.int(1));
        let (bits, bit) = (self.load(cell, Class::Int), self.combine(BinaryOp::ShiftLeft, one, member));
        let changed = self.changed(change, bits, bit);
        self.store(cell, changed, None);
    }

    pub(super) fn change_members(&mut self, change: SetChange) {
        let (set, changed) = self.pop_changed_set(change);
        for (cell, bits) in (0..).zip(changed) {
            self.store(set.moved(cell), bits, None);
        }
    }

    /// Pushes whether the top set, making this change to the one under it, would leave it empty.
    pub(super) fn compare_sets(&mut self, change: SetChange) {
        let (_, [first, rest @ ..]) = self.pop_changed_set(change);
        let any = rest.into_iter().fold(first, |any, bits| self.combine(BinaryOp::BitOr, any, bits));
        self.push(Operation::Unary(UnaryOp::Not, any));
    }

    /// Pops two sets. Gives the lower, and its cells as the top one would change them.
    fn pop_changed_set(&mut self, change: SetChange) -> (Place, [Value; SET_CELLS as usize]) {
        let (members, set) = (self.pop_place(), self.pop_place());
        let changed = std::array::from_fn(|cell| {
            let [bits, others] = [set, members].map(|place| self.load(place.moved(cell as i64), Class::Int));
            self.changed(change, bits, others)
        });
        (set, changed)
    }

    fn changed(&mut self, change: SetChange, bits: Value, members: Value) -> Value {
        match change {
            SetChange::Add => self.combine(BinaryOp::BitOr, bits, members),
            SetChange::Keep => self.combine(BinaryOp::BitAnd, bits, members),
            SetChange::Invert => self.combine(BinaryOp::BitXor, bits, members),
            SetChange::Remove => {
                let others = self.combine_constant(BinaryOp::BitXor, members, -1);
                self.combine(BinaryOp::BitAnd, bits, others)
            }
        }
    }

    /// The cell of a member, modulo 256.
    fn cell_of_member(&mut self, set: Place, member: Value) -> Place {
        let index = self.combine_constant(BinaryOp::ShiftRight, member, u64::BITS.ilog2().into());
        let index = self.combine_constant(BinaryOp::BitAnd, index, i64::from(SET_CELLS) - 1);
        self.element(set, index, 0, CELL)
    }
}
