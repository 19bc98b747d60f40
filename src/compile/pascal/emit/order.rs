//! The order of evaluation, which is Free Pascal's wherever a call could tell.
//!
//! To *settle* an expression is to make its calls now, keeping their results in temporaries. What is left reads only
//! variables, so it can be evaluated later and more than once.

use bumpalo::Bump;

use super::Generator;
use super::interval::Interval;
use super::places::Intent;
use super::storage::{Access, Class};
use super::walk;
use crate::compile::pascal::tree::{BinaryOp, Compared, Conversion, Expr, ExprKind, IntegerOp, VariableId};
use crate::compile::pascal::types::TypeId;
use crate::source::Span;

// The arena's methods are always inlined, which in a debug build would add kilobytes to each level of a recursion.
#[inline(never)]
pub(super) fn keep<T>(arena: &Bump, value: T) -> &T {
    arena.alloc(value)
}

#[inline(never)]
fn keep_copy<'a>(arena: &'a Bump, expressions: &[Expr<'a>]) -> &'a mut [Expr<'a>] {
    arena.alloc_slice_copy(expressions)
}

impl<'a> Generator<'a> {
    #[inline]
    pub(super) fn settle(&mut self, expression: &Expr<'a>) -> Expr<'a> {
        if expression.has_call { self.settle_calls(expression) } else { *expression }
    }

    /// Settles operands from left to right.
    pub(super) fn settle_all(&mut self, operands: &'a [Expr<'a>]) -> &'a [Expr<'a>] {
        if !operands.iter().any(|operand| operand.has_call) {
            return operands;
        }
        let settled = keep_copy(self.arena, operands);
        for operand in &mut *settled {
            *operand = self.settle(operand);
        }
        settled
    }

    /// Settles arguments, from right to left as Free Pascal does. The standard leaves the order open.
    pub(super) fn settle_arguments(&mut self, arguments: &'a [Expr<'a>]) -> &'a [Expr<'a>] {
        let Some(first) = arguments.iter().position(|argument| argument.has_call) else { return arguments };
        // The call that comes last can leave its result on the stack, above what it cannot change.
        let stays = Class::of(self.types, arguments[first].ty).is_scalar()
            && !arguments[first].is_place()
            && arguments[..first].iter().all(|earlier| self.is_fixed(earlier));
        let settled = keep_copy(self.arena, arguments);
        for argument in settled[first + usize::from(stays)..].iter_mut().rev() {
            *argument = self.settle(argument);
        }
        settled
    }

    fn settle_calls(&mut self, expression: &Expr<'a>) -> Expr<'a> {
        let arena = self.arena;
        let kind = match expression.kind {
            ExprKind::Index { at, operands } => ExprKind::Index {
                at,
                operands: keep(arena, operands.each_ref().map(|operand| self.settle(operand))),
            },
            ExprKind::Field { field, record } => {
                ExprKind::Field { field, record: keep(arena, self.settle(record)) }
            }
            ExprKind::Follow { at, pointer } => {
                ExprKind::Follow { at, pointer: keep(arena, self.settle(pointer)) }
            }
            ExprKind::Buffer { at, file } => ExprKind::Buffer { at, file: keep(arena, self.settle(file)) },
            ExprKind::Convert { conversion, at, operand }
                if conversion == Conversion::Retype || !Class::of(self.types, expression.ty).is_scalar() =>
            {
                ExprKind::Convert { conversion, at, operand: keep(arena, self.settle(operand)) }
            }
            ExprKind::Concatenation(parts) => ExprKind::Concatenation(keep(arena, self.settle_all(parts))),
            ExprKind::Array(elements) => ExprKind::Array(keep(arena, self.settle_all(elements))),
            _ => return self.spill(expression),
        };
        Expr::new(kind, expression.ty, expression.span)
    }

    /// Evaluates the indexes and pointers of a place, so that it stays the same place whatever changes.
    pub(super) fn pin(&mut self, place: &Expr<'a>) -> Expr<'a> {
        let arena = self.arena;
        let kind = match place.kind {
            ExprKind::Index { at, operands: [whole, index] } => {
                ExprKind::Index { at, operands: keep(arena, [self.pin(whole), self.saved(index).0]) }
            }
            ExprKind::Field { field, record } => {
                ExprKind::Field { field, record: keep(arena, self.pin(record)) }
            }
            ExprKind::Follow { at, pointer } => {
                ExprKind::Follow { at, pointer: keep(arena, self.saved(pointer).0) }
            }
            ExprKind::Convert { conversion, at, operand } => {
                ExprKind::Convert { conversion, at, operand: keep(arena, self.pin(operand)) }
            }
            _ => return *place,
        };
        Expr::new(kind, place.ty, place.span)
    }

    /// Evaluates an expression into a temporary.
    pub(super) fn spill(&mut self, expression: &Expr<'a>) -> Expr<'a> {
        if Class::of(self.types, expression.ty).is_scalar() {
            self.value(expression);
            return self.pop_to_temporary(expression.ty, expression.span);
        }
        let temporary = self.temporary(expression.ty, expression.span);
        match expression.kind {
            ExprKind::Call(call) => self.call_into(call, &temporary),
            _ => self.assign(&temporary, expression, expression.span.start),
        }
        temporary
    }

    pub(super) fn pop_to_temporary(&mut self, ty: TypeId, span: Span) -> Expr<'a> {
        let temporary = self.temporary(ty, span);
        self.pop_to(&temporary, span.start);
        temporary
    }

    /// Stores the top in a direct variable.
    pub(super) fn pop_to(&mut self, variable: &Expr<'a>, at: u32) {
        let place = self.place(variable, Intent::Write);
        self.store_to(place, variable.ty, at);
    }

    /// The present value of a scalar, as an expression that nothing changes.
    pub(super) fn saved(&mut self, expression: &Expr<'a>) -> (Expr<'a>, Interval) {
        match expression.kind {
            ExprKind::Ordinal(value) => (*expression, Interval::exactly(value)),
            _ if self.is_fixed(expression) => (*expression, Interval::of_type(self.types, expression.ty)),
            _ => {
                let interval = self.value(expression);
                (self.pop_to_temporary(expression.ty, expression.span), interval)
            }
        }
    }

    /// A scalar as an expression that is cheap to evaluate again, as long as nothing is assigned.
    pub(super) fn repeatable(&mut self, expression: &Expr<'a>) -> (Expr<'a>, Interval) {
        match expression.kind {
            ExprKind::Variable(_) => (*expression, Interval::of_type(self.types, expression.ty)),
            _ => self.saved(expression),
        }
    }

    /// Whether it is a constant, or a scalar variable that no call can change.
    fn is_fixed(&self, expression: &Expr<'a>) -> bool {
        match expression.kind {
            ExprKind::Ordinal(_) | ExprKind::Real(_) | ExprKind::Constant(_) => true,
            ExprKind::Variable(variable) => {
                let home = self.storage.home(variable);
                home.is_fixed
                    && home.access == Access::Direct
                    && Class::of(self.types, expression.ty).is_scalar()
            }
            _ => false,
        }
    }

    /// Free Pascal reads the variable of `x + f(y)` after the call, unless it must first widen it. `left` is the first
    /// operand of the innermost operator that waits.
    #[inline]
    pub(super) fn call_before_reading(&mut self, left: &Expr<'a>) {
        let Some(&Expr {
            kind: ExprKind::Binary { op, at, operands: [_, right] },
            ty,
            span,
            has_call: true,
            ..
        }) = self.spine.last()
        else {
            return;
        };
        let is_read = matches!(left.kind, ExprKind::Current) || root_variable(left).is_some();
        let (left_size, right_size) = (self.types[left.ty].size, self.types[right.ty].size);
        let is_widened = match op {
            BinaryOp::AndThen | BinaryOp::OrElse | BinaryOp::In => return,
            BinaryOp::Integer(IntegerOp::And | IntegerOp::Or | IntegerOp::Xor, _)
            | BinaryOp::Real(_)
            | BinaryOp::Compare(_, Compared::Signed | Compared::Unsigned | Compared::Reals) => {
                left_size < right_size
            }
            BinaryOp::Integer(..) => left_size < 8,
            BinaryOp::Compare(..) | BinaryOp::Union | BinaryOp::Intersection | BinaryOp::Difference => false,
        };
        if is_read && !is_widened && !self.is_fixed(left) {
            let operands = keep(self.arena, [*left, self.settle(right)]);
            self.spine.pop();
            self.spine.push(Expr::new(ExprKind::Binary { op, at, operands }, ty, span));
        }
    }

    /// Whether assigning to a string or set may change the value of an expression without calls.
    pub(super) fn may_depend_on(&self, expression: &Expr<'a>, target: &Expr<'a>) -> bool {
        let in_frame = self.direct_root(target);
        let mut depends = false;
        walk::parts(expression, &mut |part| {
            depends |= match part.kind {
                ExprKind::Variable(variable) => self.may_overlap(variable, part.ty, in_frame),
                ExprKind::Follow { .. } | ExprKind::Buffer { .. } => in_frame.is_none(),
                ExprKind::Index { operands: [whole, _], .. } => {
                    in_frame.is_none() && Class::of(self.types, whole.ty) == Class::Counted
                }
                _ => false,
            };
        });
        depends
    }

    /// `target` is the variable that is assigned, unless that is reached through a reference or a pointer.
    fn may_overlap(&self, variable: VariableId, ty: TypeId, target: Option<VariableId>) -> bool {
        let (home, class) = (self.storage.home(variable), Class::of(self.types, ty));
        let is_borrowed = home.access != Access::Direct || class == Class::Counted;
        match target {
            Some(target) => {
                variable == target || (is_borrowed && self.storage.home(target).level < home.level)
            }
            None => is_borrowed || (!class.is_scalar() && home.level < self.level),
        }
    }

    /// The variable in whose own cells a place lies. A function's result is always a temporary of its caller.
    fn direct_root(&self, place: &Expr<'a>) -> Option<VariableId> {
        match place.kind {
            ExprKind::Variable(variable) => {
                let is_result = self
                    .program
                    .variables
                    .get(variable.index())
                    .is_some_and(|declared| self.program[declared.owner].result == Some(variable));
                if is_result || self.storage.home(variable).access == Access::Direct {
                    Some(variable)
                } else {
                    None
                }
            }
            ExprKind::Index { operands: [whole, _], .. } | ExprKind::Field { record: whole, .. }
                if Class::of(self.types, whole.ty) == Class::Block =>
            {
                self.direct_root(whole)
            }
            _ => None,
        }
    }
}

/// The variable that a place is, or is a field of.
pub(super) fn root_variable(place: &Expr) -> Option<VariableId> {
    match place.kind {
        ExprKind::Variable(variable) => Some(variable),
        ExprKind::Field { record, .. } => root_variable(record),
        _ => None,
    }
}

/// Whether two expressions without calls are surely the same place or value.
pub(super) fn is_same(one: &Expr, other: &Expr) -> bool {
    match (one.kind, other.kind) {
        (ExprKind::Variable(one), ExprKind::Variable(other)) => one == other,
        (ExprKind::Ordinal(one), ExprKind::Ordinal(other)) => one == other,
        (ExprKind::Field { field, record }, ExprKind::Field { field: other_field, record: other }) => {
            field == other_field && is_same(record, other)
        }
        (ExprKind::Follow { pointer, .. }, ExprKind::Follow { pointer: other, .. }) => {
            is_same(pointer, other)
        }
        (ExprKind::Index { operands, .. }, ExprKind::Index { operands: others, .. }) => {
            operands.iter().zip(others).all(|(one, other)| is_same(one, other))
        }
        _ => false,
    }
}
