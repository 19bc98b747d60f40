//! Sets. A *small* one lies within 0 to 63 and is an integer on the stack. A *large* one is four cells at an address.

use super::arithmetic::integer_comparison;
use super::interval::Interval;
use super::order::is_same;
use super::places::Place;
use super::storage::Class;
use super::temporaries::TemporaryKind;
use super::{Generator, point};
use crate::compile::pascal::tree::{
    BinaryOp, Constant, Conversion, Expr, ExprKind, Relation, SetMember, VariableId,
};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::messages::pascal::checks::Violation;
use crate::pcode::{Op, SET_CELLS};

const WORD_BITS: i64 = 64;
const SMALL_MEMBERS: Interval = Interval { low: 0, high: WORD_BITS - 1 };
const MEMBERS: Interval = Interval { low: 0, high: 255 };

/// The members of an interval among the 64 from `first` on, as the bits of a word.
fn word_of(members: Interval, first: i64) -> i64 {
    (0..WORD_BITS).filter(|bit| members.contains(first + bit)).fold(0, |word, bit| word | 1 << bit)
}

impl<'a> Generator<'a> {
    fn set_bounds(&self, set: TypeId) -> Interval {
        match *self.types.kind(set) {
            TypeKind::Set { low, high, .. } => Interval { low: low.into(), high: high.into() },
            _ => unreachable!("the operand is a set"),
        }
    }

    pub(super) fn combine_small_sets(&mut self, op: BinaryOp, at: u32) {
        if op == BinaryOp::Difference {
            self.op(Op::BitNot, at);
        }
        self.op(if op == BinaryOp::Union { Op::BitOr } else { Op::BitAnd }, at);
    }

    /// Compares the top with another small set.
    pub(super) fn compare_small_sets(&mut self, relation: Relation, right: &Expr<'a>, at: u32) {
        if relation == Relation::GreaterOrEqual {
            self.op(Op::BitNot, at);
        }
        self.value(right);
        match relation {
            Relation::LessOrEqual => self.combine_small_sets(BinaryOp::Difference, at),
            Relation::GreaterOrEqual => self.op(Op::BitAnd, at),
            _ => return self.op(integer_comparison(relation), at),
        }
        self.apply(Op::EqInt, 0, at);
    }

    pub(super) fn compare_large_sets(&mut self, relation: Relation, operands: [&Expr<'a>; 2], at: u32) {
        let mut operands = operands.map(|operand| self.settle(operand));
        if relation == Relation::GreaterOrEqual {
            operands.reverse();
        }
        operands.iter().for_each(|operand| self.address(operand));
        self.op(
            if matches!(relation, Relation::Equal | Relation::NotEqual) {
                Op::SetEqual
            } else {
                Op::SetSubset
            },
            at,
        );
        if relation == Relation::NotEqual {
            self.booleans.negate(point(at));
        }
    }

    /// `element in set`.
    pub(super) fn membership(&mut self, element: &Expr<'a>, set: &Expr<'a>, at: u32) {
        if let ExprKind::Constant(Constant::Set(words)) = set.kind {
            return self.constant_membership(element, words, at);
        }
        let (element, set) = (self.settle(element), self.settle(set));
        if Class::of(self.types, set.ty) == Class::Int {
            self.value(&set);
            self.value(&element);
            self.op(Op::BitHas, at);
        } else {
            self.address(&set);
            self.value(&element);
            self.op(Op::SetHas, at);
        }
    }

    /// One comparison for a range, and otherwise one test for each stretch of 64 values that has members.
    fn constant_membership(&mut self, element: &Expr<'a>, words: &[u64; 4], at: u32) {
        let has = |value: i64| {
            words.get(value as usize / 64).is_some_and(|word| word >> (value % WORD_BITS) & 1 == 1)
        };
        let first_from = |start: i64| (start..256).find(|&value| has(value));
        let count: u32 = words.iter().map(|word| word.count_ones()).sum();
        let first = first_from(0).unwrap_or(0);
        if (first..first + i64::from(count)).all(has) {
            self.value(element);
            return self.is_in_range(first, count.into(), at);
        }
        let element = self.repeatable(element).0;
        let mut next = Some(if words[1..] == [0; 3] { 0 } else { first });
        while let Some(start) = next {
            let word = (0..WORD_BITS).filter(|bit| has(start + bit)).fold(0, |word, bit| word | 1i64 << bit);
            self.push(word, at);
            self.value(&element);
            if start > 0 {
                self.apply(Op::SubInt, start, at);
            }
            self.op(Op::BitHas, at);
            if start > first {
                self.op(Op::BitOr, at);
            }
            next = first_from(start + WORD_BITS);
        }
    }

    /// Whether the top is one of so many values from `first` on.
    pub(super) fn is_in_range(&mut self, first: i64, count: i64, at: u32) {
        if first != 0 {
            self.apply(Op::SubInt, first, at);
        }
        self.apply(Op::LtUnsigned, count, at);
    }

    /// Pushes the members of a constructor that lie within 0 to 63.
    pub(super) fn small_set(&mut self, members: &[SetMember<'a>], checked: bool, at: u32) {
        if members.is_empty() || members.iter().any(|member| member.last.is_some()) {
            let set = self.empty_large_set(at);
            self.add_members(set, members, checked);
            return self.load_word(set, 0, at);
        }
        for (index, member) in members.iter().enumerate() {
            let at = member.first.span.start;
            let (value, interval) = self.repeatable(&member.first);
            if interval.is_within(SMALL_MEMBERS) {
                self.push(1, at);
            } else {
                self.value(&value);
                self.check_bounds(interval, if checked { MEMBERS } else { Interval::ANY }, at);
                self.is_in_range(0, WORD_BITS, at);
            }
            self.value(&value);
            self.op(Op::ShiftLeft, at);
            if index > 0 {
                self.op(Op::BitOr, at);
            }
        }
    }

    /// Fails unless the small set at the top fits another type.
    pub(super) fn check_small_set(&mut self, from: TypeId, to: TypeId, at: u32) {
        if !self.set_bounds(from).is_within(self.set_bounds(to)) {
            self.op(Op::Dup, at);
            self.apply(Op::BitAnd, !word_of(self.set_bounds(to), 0), at);
            self.fail_on_members(at);
        }
    }

    /// Pushes a set of either size as a small one.
    pub(super) fn narrow_large_set(&mut self, large: &Expr<'a>, to: TypeId, checked: bool, at: u32) {
        match large.kind {
            ExprKind::Set { checked: checks_members, members } if !checked => {
                return self.small_set(members, checks_members, large.span.start);
            }
            _ if Class::of(self.types, large.ty) == Class::Int => {
                self.value(large);
                return;
            }
            ExprKind::Convert {
                conversion: Conversion::Set { checked: false } | Conversion::Retype,
                operand,
                ..
            } if !checked => {
                return self.narrow_large_set(operand, to, false, at);
            }
            // A chain may be too long for recursion, and goes the general way.
            ExprKind::Binary { op, at, operands }
                if !checked && !matches!(operands[0].kind, ExprKind::Binary { .. }) =>
            {
                operands.iter().for_each(|operand| self.narrow_large_set(operand, to, false, at));
                return self.combine_small_sets(op, at);
            }
            _ => {}
        }
        let set = self.large_set(large);
        if checked {
            self.check_large_set(set, to, at);
        }
        self.load_word(set, 0, at);
    }

    fn check_large_set(&mut self, set: VariableId, to: TypeId, at: u32) {
        for word in 0..SET_CELLS {
            self.load_word(set, word, at);
            self.apply(Op::BitAnd, !word_of(self.set_bounds(to), WORD_BITS * i64::from(word)), at);
            if word > 0 {
                self.op(Op::BitOr, at);
            }
        }
        self.fail_on_members(at);
    }

    fn fail_on_members(&mut self, at: u32) {
        let fits = self.jump_forward(Op::JumpIfFalse, None, at);
        self.push(0, at);
        self.op_with(Op::Fail, Violation::SetOutOfRange as i64, at);
        self.code.land(fits);
    }

    fn load_word(&mut self, set: VariableId, word: u32, at: u32) {
        let part = self.part_of(set, word, TypeId::INT64, point(at));
        self.value(&part);
    }

    pub(super) fn assign_large_set(&mut self, target: &Expr<'a>, value: &Expr<'a>, at: u32) {
        match value.kind {
            ExprKind::Constant(constant) => return self.assign_constant(target, constant, at),
            ExprKind::Binary { op, operands: [left, right], .. }
                if !value.has_call && is_same(left, target) =>
            {
                self.address(target);
                self.address(right);
                return self.combine_large_sets(op, at);
            }
            ExprKind::Binary { .. } | ExprKind::Set { .. } | ExprKind::Convert { .. }
                if !value.is_place() =>
            {
                let set = self.large_set(value);
                self.address(target);
                self.address_of_variable(set, at);
            }
            _ => {
                self.address(target);
                self.address(value);
            }
        }
        self.op_with(Op::Copy, SET_CELLS, at);
    }

    fn combine_large_sets(&mut self, op: BinaryOp, at: u32) {
        let instruction = match op {
            BinaryOp::Union => Op::SetUnion,
            BinaryOp::Intersection => Op::SetIntersect,
            _ => Op::SetSubtract,
        };
        self.op(instruction, at);
    }

    /// Evaluates a large set into a new temporary. It follows left operands without recursion.
    fn large_set(&mut self, value: &Expr<'a>) -> VariableId {
        let (mut operators, mut first) = (Vec::new(), value);
        while let ExprKind::Binary { operands: [operand, _], .. }
        | ExprKind::Convert {
            conversion: Conversion::Set { .. } | Conversion::Retype, operand, ..
        } = first.kind
            && Class::of(self.types, first.ty) == Class::Block
        {
            operators.push(first);
            first = operand;
        }
        let set = self.first_large_set(first);
        for operator in operators.into_iter().rev() {
            let mark = self.temporaries.mark();
            match operator.kind {
                ExprKind::Binary { op, at, operands: [_, right] } => match right.kind {
                    ExprKind::Set { checked, members } if op == BinaryOp::Union => {
                        self.add_members(set, members, checked);
                    }
                    _ => {
                        self.address_of_variable(set, at);
                        self.address(right);
                        self.combine_large_sets(op, at);
                    }
                },
                ExprKind::Convert { conversion: Conversion::Set { checked: true }, at, operand }
                    if !self.set_bounds(operand.ty).is_within(self.set_bounds(operator.ty)) =>
                {
                    self.check_large_set(set, operator.ty, at);
                }
                _ => {}
            }
            self.temporaries.take_back(mark);
        }
        set
    }

    /// A new temporary with the members of a set of either size that is no operator.
    fn first_large_set(&mut self, value: &Expr<'a>) -> VariableId {
        let at = value.span.start;
        if let ExprKind::Set { checked, members } = value.kind {
            let set = self.empty_large_set(at);
            self.add_members(set, members, checked);
            return set;
        }
        let is_small = Class::of(self.types, value.ty) == Class::Int;
        let set = if is_small {
            self.empty_large_set(at)
        } else {
            self.borrow_cells(TemporaryKind::Block(SET_CELLS), at)
        };
        self.assign(&Expr::new(ExprKind::Variable(set), value.ty, value.span), value, at);
        set
    }

    fn empty_large_set(&mut self, at: u32) -> VariableId {
        let set = self.borrow_cells(TemporaryKind::Block(SET_CELLS), at);
        self.address_of_variable(set, at);
        self.op_with(Op::Zero, SET_CELLS, at);
        set
    }

    fn add_members(&mut self, set: VariableId, members: &[SetMember<'a>], checked: bool) {
        for member in members {
            let (at, mark) = (member.first.span.start, self.temporaries.mark());
            match &member.last {
                None if checked => {
                    self.address_of_variable(set, at);
                    let value = self.value(&member.first);
                    self.check_bounds(value, MEMBERS, at);
                    self.op(Op::SetAdd, at);
                }
                last => {
                    let first = self.saved(&member.first);
                    let ends = [first, last.as_ref().map_or(first, |last| self.saved(last))];
                    self.add_range(set, ends, if checked { MEMBERS } else { Interval::ANY }, at);
                }
            }
            self.temporaries.take_back(mark);
        }
    }

    /// An empty range may have any ends.
    fn add_range(&mut self, set: VariableId, ends: [(Expr<'a>, Interval); 2], bounds: Interval, at: u32) {
        let mut is_empty = None;
        if ends.iter().any(|(_, interval)| !interval.is_within(bounds)) {
            self.values(&ends.map(|(end, _)| end));
            self.op(Op::LeInt, at);
            is_empty = self.jump_forward(Op::JumpIfFalse, None, at);
        }
        self.address_of_variable(set, at);
        for (end, interval) in ends {
            self.value(&end);
            self.check_bounds(interval, bounds, end.span.start);
        }
        self.op(Op::SetAddRange, at);
        self.code.land(is_empty);
    }

    /// `include`, which is a union, or `exclude`, which is a difference.
    pub(super) fn change_member(&mut self, set: &Expr<'a>, member: &Expr<'a>, op: BinaryOp, at: u32) {
        if Class::of(self.types, set.ty) == Class::Block {
            self.address(set);
            self.value(member);
            return self.op(if op == BinaryOp::Union { Op::SetAdd } else { Op::SetRemove }, at);
        }
        let place = self.target(set);
        if let Place::Address { .. } = place {
            self.op(Op::Dup, at);
        }
        self.load_from(place, set.ty, set.span.start);
        self.push(1, at);
        self.value(member);
        self.op(Op::ShiftLeft, at);
        self.combine_small_sets(op, at);
        self.store_to(place, set.ty, at);
    }
}
