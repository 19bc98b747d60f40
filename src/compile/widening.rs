//! Copies of arrays and structs in which some integers land in reals.
//!
//! Each pair of types gets one generated procedure, which calls those of its parts. So the code is as small
//! as the types' declarations, however many cells they have.

use rustc_hash::FxHashMap;

use super::relations::Fit;
use super::translator::Translator;
use super::types::{Shape, TypeId};
use crate::pcode::{MAIN, Op, Param, Procedure};
use crate::source::Span;

/// The addresses that a generated procedure takes. With two it copies first; then it converts the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operands {
    TargetThenValue,
    ValueThenTarget,
    TargetOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Widening {
    value: TypeId,
    target: TypeId,
    operands: Operands,
}

#[derive(Debug, Default)]
pub(super) struct Helpers {
    procedures: FxHashMap<Widening, u32>,
    /// Those that have no code yet, each with the place that first needed it.
    unwritten: Vec<(Widening, Span)>,
}

impl Translator<'_> {
    pub(super) fn call_widening(&mut self, value: TypeId, target: TypeId, operands: Operands, span: Span) {
        let widening = Widening { value, target, operands };
        let procedure = *self.helpers.procedures.entry(widening).or_insert_with(|| {
            self.helpers.unwritten.push((widening, span));
            self.procedures.push(Procedure::default());
            self.procedures.len() as u32 - 1
        });
        self.code.op_with(Op::Call, procedure, span);
    }

    /// Writes the generated procedures, after all other code.
    pub(super) fn emit_helpers(&mut self) {
        while let Some((widening, span)) = self.helpers.unwritten.pop() {
            let start = self.code.label();
            let extent = self.types[widening.target].cells;
            let (target, value) = match widening.operands {
                Operands::TargetThenValue => (0, Some(1)),
                Operands::ValueThenTarget => (1, Some(0)),
                Operands::TargetOnly => (0, None),
            };
            if let Some(value) = value {
                self.code.op_with(Op::Reference, target, span);
                self.code.op_with(Op::Reference, value, span);
                self.code.op_with(Op::Copy, extent, span);
            }
            let params = vec![Param::Reference { extent }; 1 + usize::from(value.is_some())];
            let counter = params.len() as u32;
            self.widen_parts(widening, target, counter, span);
            self.code.op(Op::Return, span);
            let procedure =
                Procedure { parent: MAIN, code: start..self.code.label(), cells: counter + 1, params };
            self.procedures[self.helpers.procedures[&widening] as usize] = procedure;
        }
    }

    /// Converts what the parameter `place` refers to. The cell `counter` is free for a loop.
    fn widen_parts(
        &mut self,
        Widening { value, target, .. }: Widening,
        place: u32,
        counter: u32,
        span: Span,
    ) {
        if let (&Shape::Array { element: from, .. }, &Shape::Array { element: to, .. }) =
            (&self.types[value].shape, &self.types[target].shape)
        {
            let stride = self.types[to].cells;
            let length = i64::from(self.types[target].cells / stride);
            self.ops(&[(Op::PushInt, 0), (Op::StoreInt, counter.into())], span);
            let head = self.code.label();
            self.ops(&[(Op::LoadInt, counter.into()), (Op::PushInt, length), (Op::LtInt, 0)], span);
            let done = self.code.jump_forward(Op::JumpIfFalse, span);
            self.ops(&[(Op::Reference, place.into()), (Op::LoadInt, counter.into())], span);
            self.code.instruction(Op::Index, &[0, length - 1, stride.into()], span);
            self.widen_part(from, to, span);
            self.ops(&[(Op::LoadInt, counter.into()), (Op::PushInt, 1), (Op::AddInt, 0)], span);
            self.ops(&[(Op::StoreInt, counter.into()), (Op::Jump, head.into())], span);
            self.code.land([done]);
        }
        for index in 0..self.types.fields(target).len() {
            let (from, to) = (self.types.fields(value)[index], self.types.fields(target)[index]);
            if self.relations.fit(&self.types, from.ty, to.ty) == Fit::Widened {
                self.ops(&[(Op::Reference, place.into()), (Op::Field, to.offset.into())], span);
                self.widen_part(from.ty, to.ty, span);
            }
        }
    }

    /// Converts the part whose address is on the stack.
    fn widen_part(&mut self, value: TypeId, target: TypeId, span: Span) {
        if target == TypeId::REAL {
            self.code.op(Op::Widen, span);
        } else {
            self.call_widening(value, target, Operands::TargetOnly, span);
        }
    }

    fn ops(&mut self, ops: &[(Op, i64)], span: Span) {
        for &(op, operand) in ops {
            self.code.op_with(op, operand, span);
        }
    }
}
