//! Loops, in the shapes that the JIT optimises best.

use std::slice;

use super::Generator;
use super::interval::Interval;
use super::order::root_variable;
use super::storage::Access;
use crate::compile::parts::Jumps;
use crate::compile::pascal::tree::{Branch, Expr, ExprKind, For, Relation, Statement};
use crate::compile::pascal::types::{Ordinal, TypeId};
use crate::pcode::Op;

/// A bound of a `for` loop that has been evaluated.
type Bound<'a> = (Expr<'a>, Interval);

impl<'a> Generator<'a> {
    pub(super) fn while_loop(&mut self, branch: &Branch<'a>, at: u32) {
        let head = self.code.label();
        let done = self.jump_if(&branch.condition, false);
        let breaks = self.loop_body(slice::from_ref(&branch.body), Some(head));
        self.op_with(Op::Jump, head, at);
        self.code.land(done);
        self.land(breaks);
    }

    pub(super) fn repeat_loop(&mut self, body: &[Statement<'a>], until: &Expr<'a>) {
        let head = self.code.label();
        let breaks = self.loop_body(body, None);
        self.code.start_statement();
        let again = self.jump_if(until, false);
        self.code.aim(again, head);
        self.land(breaks);
    }

    /// As in Free Pascal, the variable starts one step before the first value, and takes a step while it has not reached
    /// the last. So it never overflows, keeps the last value, and a routine that changes it changes the loop.
    pub(super) fn for_loop(&mut self, counting: &For<'a>, at: u32) {
        let For { control, downwards, .. } = *counting;
        let (first, last) = self.evaluate_bounds(counting);
        let is_unsigned = self.is_qword(control.ty) && !(first.1.is_natural() && last.1.is_natural());
        let mut done = self.skip_if_empty(first, last, downwards, is_unsigned, at);
        let (first, mut last) = (self.check_bound(first, counting), self.check_bound(last, counting));

        let (back, step, comparison, extreme) = if downwards {
            (Op::AddInt, Op::SubInt, Op::GtInt, i64::MAX)
        } else {
            (Op::SubInt, Op::AddInt, Op::LtInt, i64::MIN)
        };
        let may_wrap = is_unsigned || first.1.contains(extreme);
        if may_wrap && (is_unsigned || last.1.contains(!extreme)) {
            last.0 = self.short_of_every_value(&first.0, &last.0, back, at);
        }
        // A byte in an array could not hold the value before the first.
        let is_direct =
            root_variable(&control).is_some_and(|root| self.storage.home(root).access == Access::Direct);
        let counter = if is_direct { control } else { self.temporary(TypeId::INT64, control.span) };
        match first.0.kind {
            ExprKind::Ordinal(first) => self.push(first.wrapping_add(if downwards { 1 } else { -1 }), at),
            _ => {
                self.value(&first.0);
                self.apply(back, 1, at);
            }
        }
        self.pop_to(&counter, counting.assignment.start);

        let head = self.code.label();
        self.code.start_statement();
        self.values(&[counter, last.0]);
        self.op(if may_wrap { Op::NeInt } else { comparison }, at);
        done = self.jump_forward(Op::JumpIfFalse, done, at);
        self.value(&counter);
        self.apply(step, 1, at);
        self.pop_to(&counter, counting.assignment.start);
        if !is_direct {
            self.assign(&control, &counter, counting.assignment.start);
        }
        let breaks = self.loop_body(slice::from_ref(&counting.body), Some(head));
        self.op_with(Op::Jump, head, at);
        self.code.land(done);
        self.mark_loop_end(&control, at);
        self.land(breaks);
    }

    fn evaluate_bounds(&mut self, counting: &For<'a>) -> (Bound<'a>, Bound<'a>) {
        let first = if counting.last.has_call {
            self.saved(&counting.first)
        } else {
            self.repeatable(&counting.first)
        };
        self.subjects.name_check(&counting.first, counting.control.span);
        let last = self.saved(&counting.last);
        self.subjects.name_check(&counting.last, counting.control.span);
        (first, last)
    }

    fn skip_if_empty(
        &mut self,
        first: Bound<'a>,
        last: Bound<'a>,
        downwards: bool,
        is_unsigned: bool,
        at: u32,
    ) -> Jumps {
        let [lower, upper] = if downwards { [last, first] } else { [first, last] };
        if is_unsigned {
            self.value(&upper.0);
            self.compare_unsigned(Relation::Less, &lower.0, at);
            return self.jump_forward(Op::JumpIfTrue, None, at);
        } else if lower.1.high <= upper.1.low {
            return None;
        }
        self.values(&[lower.0, upper.0]);
        self.op(Op::LeInt, at);
        self.jump_forward(Op::JumpIfFalse, None, at)
    }

    /// Checks a bound of a loop that is known to run, if that is left until then.
    fn check_bound(&mut self, (bound, interval): Bound<'a>, counting: &For<'a>) -> Bound<'a> {
        let (ty, at) = (counting.control.ty, bound.span.start);
        let fits = |ordinal: &Ordinal| {
            ordinal.contains(interval.low.into()) && ordinal.contains(interval.high.into())
        };
        if !counting.checks_bounds_on_entry || self.types.ordinal(ty).is_none_or(fits) {
            return (bound, interval);
        }
        self.value(&bound);
        let checked = self.check_range(interval, bound.ty, ty, at);
        self.subjects.name_check_at(at, counting.control.span);
        self.op(Op::Pop, at);
        (bound, checked)
    }

    /// A loop over all 64-bit values would seem to have ended before it starts. It is given one turn less, which no run
    /// lasts long enough to miss.
    fn short_of_every_value(&mut self, first: &Expr<'a>, last: &Expr<'a>, back: Op, at: u32) -> Expr<'a> {
        self.values(&[*last, *first]);
        self.apply(back, 1, at);
        self.value(last);
        self.op(Op::EqInt, at);
        self.op(back, at);
        self.pop_to_temporary(last.ty, last.span)
    }
}
