//! Copies of arrays and structs in which some integers land in reals.
//!
//! Each pair of types gets one generated procedure, which calls those of its parts. So the code is as small
//! as the types' declarations, however many cells they have.

use rustc_hash::FxHashMap;

use super::emitter::Emitter;
use super::frames::Frames;
use super::relations::{Assignability, TypeRelations};
use super::types::{TypeId, TypeStructure, Types};
use crate::pcode::{MAIN, Op, Param, Procedure};
use crate::source::Span;

/// The addresses that a generated procedure takes. With two it copies first; then it converts the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum WideningOperands {
    TargetThenValue,
    ValueThenTarget,
    TargetOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Widening {
    pub value: TypeId,
    pub target: TypeId,
    pub operands: WideningOperands,
}

#[derive(Debug, Default)]
pub(crate) struct Widenings {
    procedures: FxHashMap<Widening, u32>,
    /// The procedures that have no code yet, each with the place that first needed it.
    unwritten: Vec<(Widening, Span)>,
}

impl Widenings {
    /// Emits a call of the procedure for a widening, whose operands are on the stack.
    pub fn call(&mut self, widening: Widening, frames: &mut Frames, code: &mut Emitter, span: Span) {
        let procedure = *self.procedures.entry(widening).or_insert_with(|| {
            self.unwritten.push((widening, span));
            frames.add_procedure(MAIN)
        });
        code.op_with(Op::Call, procedure, span);
    }

    /// Writes the generated procedures, after all other code.
    pub fn write(
        &mut self,
        types: &Types,
        relations: &mut TypeRelations,
        frames: &mut Frames,
        code: &mut Emitter,
    ) {
        while let Some((widening, span)) = self.unwritten.pop() {
            let procedure =
                WideningWriter { widenings: self, types, relations, frames, code, span }.procedure(widening);
            frames.define(self.procedures[&widening], procedure);
        }
    }
}

/// Writes one generated procedure, all of whose instructions have one position.
struct WideningWriter<'w, 'a> {
    widenings: &'w mut Widenings,
    types: &'w Types,
    relations: &'w mut TypeRelations,
    frames: &'w mut Frames,
    code: &'w mut Emitter<'a>,
    span: Span,
}

impl WideningWriter<'_, '_> {
    fn procedure(&mut self, Widening { value, target, operands }: Widening) -> Procedure {
        let (start, extent) = (self.code.label(), self.types[target].cells);
        let (target_cell, value_cell) = match operands {
            WideningOperands::TargetThenValue => (0, Some(1)),
            WideningOperands::ValueThenTarget => (1, Some(0)),
            WideningOperands::TargetOnly => (0, None),
        };
        if let Some(value_cell) = value_cell {
            self.ops(&[(Op::Reference, target_cell), (Op::Reference, value_cell), (Op::Copy, extent.into())]);
        }
        let params = vec![Param::Reference { extent }; 1 + usize::from(value_cell.is_some())];
        let counter = params.len() as u32;
        self.widen_elements(value, target, target_cell, counter.into());
        self.widen_fields(value, target, target_cell);
        self.code.op(Op::Return, self.span);
        Procedure { parent: MAIN, code: start..self.code.label(), cells: counter + 1, params, result: None }
    }

    /// Converts the array, if it is one, that the parameter in `cell` refers to. The cell `counter` is free.
    fn widen_elements(&mut self, value: TypeId, target: TypeId, cell: i64, counter: i64) {
        let (&TypeStructure::Array { element: from, .. }, &TypeStructure::Array { element: to, .. }) =
            (&self.types[value].structure, &self.types[target].structure)
        else {
            return;
        };
        let stride = self.types[to].cells;
        let length = i64::from(self.types[target].cells / stride);
        self.ops(&[(Op::PushInt, 0), (Op::StoreInt, counter)]);
        let head = self.code.label();
        self.ops(&[(Op::LoadInt, counter), (Op::PushInt, length), (Op::LtInt, 0)]);
        let done = self.code.jump_forward(Op::JumpIfFalse, None, self.span);
        self.ops(&[(Op::Reference, cell), (Op::LoadInt, counter)]);
        self.code.instruction(Op::Index, &[0, length - 1, stride.into()], self.span);
        self.widen_part(from, to);
        self.ops(&[(Op::LoadInt, counter), (Op::PushInt, 1), (Op::AddInt, 0)]);
        self.ops(&[(Op::StoreInt, counter), (Op::Jump, head.into())]);
        self.code.land(done);
    }

    /// Converts the struct, if it is one, that the parameter in `cell` refers to.
    fn widen_fields(&mut self, value: TypeId, target: TypeId, cell: i64) {
        for (from, to) in self.types.fields(value).iter().zip(self.types.fields(target)) {
            if self.relations.fit(self.types, from.ty, to.ty) == Assignability::Widened {
                self.ops(&[(Op::Reference, cell), (Op::Field, to.offset.into())]);
                self.widen_part(from.ty, to.ty);
            }
        }
    }

    /// Converts the part whose address is on the stack.
    fn widen_part(&mut self, value: TypeId, target: TypeId) {
        if target == TypeId::REAL {
            self.code.op(Op::Widen, self.span);
        } else {
            let widening = Widening { value, target, operands: WideningOperands::TargetOnly };
            self.widenings.call(widening, self.frames, self.code, self.span);
        }
    }

    #[inline(never)]
    fn ops(&mut self, ops: &[(Op, i64)]) {
        for &(op, operand) in ops {
            self.code.op_with(op, operand, self.span);
        }
    }
}
