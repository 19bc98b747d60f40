//! The code of plain stretches, where nothing can be wrong and nothing jumps.

use std::hint::cold_path;

use crate::compile::context::Context;
use crate::compile::parts::{Binding, QuickEmitter};
use crate::compile::rules::Rules;
use crate::pcode::{FusibleForms, FusibleOp, IntegerOperand, MAX_LEVEL, Op};
use crate::syntax::{BasicType, BinaryOp, PlainEnd, PlainSink, PlainStretch, Symbol, UnaryOp};

/// Translates as much of a stretch as is plain.
#[inline(always)]
pub(crate) fn translate(context: &mut Context, stretch: &mut PlainStretch) -> PlainEnd {
    if context.code.has_positions() {
        translate_with::<true>(context, stretch)
    } else {
        translate_with::<false>(context, stretch)
    }
}

#[inline(never)]
fn translate_with<const POSITIONS: bool>(context: &mut Context, stretch: &mut PlainStretch) -> PlainEnd {
    // A deeper level has been reported, and no scalar is bound to the one after the deepest.
    let level = context.frames.level().min(u32::from(MAX_LEVEL) + 1) as u16;
    let (bindings, rules) = (context.scopes.bindings(), context.rules);
    let mut sink = PlainCode { code: context.code.quick::<POSITIONS>(), bindings, level, rules };
    let end = stretch.feed(&mut sink);
    sink.code.finish();
    end
}

/// The instructions of one kind of access, for each basic type.
struct ScalarAccess {
    local: [FusibleForms; 3],
    global: [FusibleForms; 3],
}

const fn by_type(for_int: Op, for_real: Op) -> [FusibleForms; 3] {
    let mut forms = [FusibleForms::of(for_int); 3];
    forms[BasicType::Real as usize] = FusibleForms::of(for_real);
    forms
}

const LOAD: &ScalarAccess = &ScalarAccess {
    local: by_type(Op::LoadInt, Op::LoadReal),
    global: by_type(Op::LoadGlobalInt, Op::LoadGlobalReal),
};
const STORE: &ScalarAccess = &ScalarAccess {
    local: by_type(Op::StoreInt, Op::StoreReal),
    global: by_type(Op::StoreGlobalInt, Op::StoreGlobalReal),
};
const KEEP: &[FusibleForms; 3] = &by_type(Op::KeepInt, Op::KeepReal);
const PUSH: &FusibleForms = &FusibleForms::of(Op::PushInt);

struct PlainCode<'c, 'a> {
    code: QuickEmitter<'c, 'a>,
    bindings: &'c [Binding],
    level: u16,
    rules: &'static Rules,
}

impl PlainCode<'_, '_> {
    #[inline(always)]
    fn access(&mut self, scalar: &Binding, access: &ScalarAccess, at: u32) -> Option<BasicType> {
        let forms = if scalar.scalar_level == self.level {
            &access.local
        } else if scalar.scalar_level == 0 {
            &access.global
        } else {
            cold_path();
            return None;
        };
        let ty = scalar.scalar_type;
        self.code.op_with(&forms[ty as usize], scalar.cell, at)?;
        Some(ty)
    }
}

impl PlainSink for PlainCode<'_, '_> {
    #[inline(always)]
    fn int(&mut self, value: i64, at: u32) -> Option<BasicType> {
        self.code.op_with(PUSH, IntegerOperand::new(value as u64), at)?;
        Some(BasicType::Int)
    }

    #[inline(always)]
    fn real(&mut self, value: f64, at: u32) -> Option<BasicType> {
        self.code.real(value, at)?;
        Some(BasicType::Real)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, at: u32) -> Option<BasicType> {
        self.int(value.into(), at)?;
        Some(BasicType::Bool)
    }

    #[inline(always)]
    fn variable(&mut self, name: Symbol, at: u32) -> Option<BasicType> {
        self.access(self.bindings.get(name.index())?, LOAD, at)
    }

    #[inline(always)]
    fn unary(&mut self, op: UnaryOp, operand: BasicType, at: u32) -> Option<BasicType> {
        let (instruction, result) = self.rules.unary(op, operand)?;
        if let Some(instruction) = instruction {
            self.code.ops(None, instruction, at)?;
        }
        Some(result)
    }

    #[inline(always)]
    fn needs_infix(&self, op: BinaryOp) -> bool {
        self.rules.short_circuits(op)
    }

    #[inline(always)]
    fn binary(&mut self, op: BinaryOp, left: BasicType, right: BasicType, at: u32) -> Option<BasicType> {
        let code = self.rules.binary(op, left, right)?;
        self.code.ops(code.conversion, code.op, at)?;
        Some(code.result)
    }

    #[inline(always)]
    fn is_plain_target(&self, name: Symbol) -> bool {
        self.bindings
            .get(name.index())
            .is_some_and(|found| found.scalar_level == self.level || found.scalar_level == 0)
    }

    #[inline(always)]
    fn assign(&mut self, target: Symbol, value: BasicType, at: u32) -> Option<BasicType> {
        let scalar = self.bindings.get(target.index())?;
        if scalar.scalar_type != value {
            return None;
        }
        if !self.rules.effects_yield {
            return self.access(scalar, STORE, at);
        }
        // A language whose effects yield has only one scope.
        self.code.op_with(&KEEP[value as usize], scalar.cell, at)?;
        Some(value)
    }

    #[inline(always)]
    fn next_statement(&mut self, at: u32) -> Option<()> {
        if self.rules.effects_yield {
            self.code.ops(None, const { FusibleOp::of(Op::Pop) }, at)?;
        }
        self.code.start_statement();
        Some(())
    }
}
