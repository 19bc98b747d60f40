//! Assignments of every type.

use super::Generator;
use super::order::root_variable;
use super::places::{Intent, Place};
use super::storage::Class;
use crate::compile::pascal::tree::{BinaryOp, Conversion, Expr, ExprKind, Intrinsic};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::pcode::Op;

impl<'a> Generator<'a> {
    /// As in Free Pascal, the calls of the target come first, then those of the value, and then the target is found.
    pub(super) fn assign(&mut self, target: &Expr<'a>, value: &Expr<'a>, at: u32) {
        let target = &self.settle(target);
        let class = Class::of(self.types, target.ty);
        if class.is_scalar() {
            return self.assign_scalar(target, value, at);
        }
        // These settle their own operands, and settling them here would assign them to a temporary in turn.
        let is_operation =
            matches!(value.kind, ExprKind::Intrinsic(_) | ExprKind::Binary { .. } | ExprKind::Set { .. });
        let value =
            &if is_operation && root_variable(target).is_some() { *value } else { self.settle(value) };
        match self.types.kind(target.ty) {
            TypeKind::ShortString { .. } => self.assign_short_string(target, value, at),
            TypeKind::LongString => self.assign_long_string(target, value, at),
            TypeKind::DynamicArray { .. } => self.assign_dynamic_array(target, value, at),
            TypeKind::Set { .. } => self.assign_large_set(target, value, at),
            _ if class == Class::Open => {
                self.span(target, Intent::Write);
                self.span(value, Intent::Read);
                self.op(Op::SpanCopy, at);
            }
            _ => self.assign_block(target, value, at),
        }
    }

    fn assign_scalar(&mut self, target: &Expr<'a>, value: &Expr<'a>, at: u32) {
        let is_found_late = (value.has_call || has_branches(value)) && root_variable(target).is_none();
        if is_found_late {
            self.value_for(value, target);
            let value = self.pop_to_temporary(target.ty, value.span);
            return self.assign_scalar(target, &value, at);
        }
        let place = self.target(target);
        self.value_for(value, target);
        self.store_to(place, target.ty, at);
    }

    fn value_for(&mut self, value: &Expr<'a>, target: &Expr<'a>) {
        self.value(value);
        self.subjects.name_check(value, target.span);
    }

    /// `inc`, `+=` and their kin.
    pub(super) fn update(&mut self, target: &Expr<'a>, value: &Expr<'a>, at: u32) {
        let target = self.settle(target);
        self.updated = Some(target);
        if value.has_call {
            return self.assign_scalar(&target, value, at);
        }
        let place = self.target(&target);
        if let Place::Address { .. } = place {
            self.op(Op::Dup, at);
            self.load_from(place, target.ty, target.span.start);
            self.updated = None;
        }
        self.value_for(value, &target);
        self.store_to(place, target.ty, at);
    }

    fn assign_block(&mut self, target: &Expr<'a>, value: &Expr<'a>, at: u32) {
        match value.kind {
            ExprKind::Constant(constant) => self.assign_constant(target, constant, at),
            ExprKind::Convert { conversion: Conversion::StringToChars, operand, .. } => {
                self.span(target, Intent::Write);
                self.view(operand);
                self.op(Op::CharsAssign, at);
            }
            _ => {
                self.address(target);
                self.address(value);
                self.copy(target.ty, at);
            }
        }
    }

    /// Copies a value from the top address to the one under it.
    pub(super) fn copy(&mut self, ty: TypeId, at: u32) {
        if self.types[ty].holds_counted {
            return self.op_on(Op::CopyCounted, ty, at);
        }
        let cells = self.cells(ty, at);
        self.op_with(Op::Copy, cells, at);
    }
}

/// Native code keeps what waits on the stack across a jump in memory, so such a value is best computed first.
fn has_branches(value: &Expr) -> bool {
    let unconverted = if let ExprKind::Convert { operand, .. } = value.kind { operand } else { value };
    match unconverted.kind {
        ExprKind::Binary { op, .. } => matches!(op, BinaryOp::AndThen | BinaryOp::OrElse),
        ExprKind::Intrinsic(call) => matches!(call.intrinsic, Intrinsic::Min | Intrinsic::Max),
        _ => false,
    }
}
