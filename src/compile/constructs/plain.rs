//! The code of plain stretches, where nothing can be wrong and nothing jumps.

use crate::compile::context::Context;
use crate::compile::parts::{
    Binding, Declaration, Entity, QuickEmitter, ScalarHome, Scopes, TypeStructure, Types,
};
use crate::compile::rules::Rules;
use crate::pcode::{FusibleForms, FusibleOp, IntegerOperand, Op};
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
    let Context { code, scopes, types, frames, rules, .. } = context;
    let (bindings, local) = (scopes.bindings(), ScalarHome::cell_at(frames.level()));
    let mut sink = PlainCode { code: code.quick::<POSITIONS>(), bindings, local, rules, scopes, types };
    let end = stretch.feed(&mut sink);
    sink.code.finish();
    end
}

/// The instructions of one kind of access, for each basic type.
struct ScalarAccess {
    local: [FusibleForms; 3],
    global: [FusibleForms; 3],
    /// For an integer and for a real.
    indirect: [FusibleOp; 2],
}

impl ScalarAccess {
    #[inline(always)]
    fn indirect(&self, ty: BasicType) -> FusibleOp {
        let [for_int, for_real] = self.indirect;
        if ty == BasicType::Real { for_real } else { for_int }
    }
}

const fn by_type(for_int: Op, for_real: Op) -> [FusibleForms; 3] {
    let mut forms = [FusibleForms::of(for_int); 3];
    forms[BasicType::Real as usize] = FusibleForms::of(for_real);
    forms
}

const LOAD: &ScalarAccess = &ScalarAccess {
    local: by_type(Op::LoadInt, Op::LoadReal),
    global: by_type(Op::LoadGlobalInt, Op::LoadGlobalReal),
    indirect: [FusibleOp::of(Op::LoadIndirectInt), FusibleOp::of(Op::LoadIndirectReal)],
};
const STORE: &ScalarAccess = &ScalarAccess {
    local: by_type(Op::StoreInt, Op::StoreReal),
    global: by_type(Op::StoreGlobalInt, Op::StoreGlobalReal),
    indirect: [FusibleOp::of(Op::StoreIndirectInt), FusibleOp::of(Op::StoreIndirectReal)],
};
const KEEP: &[FusibleForms; 3] = &by_type(Op::KeepInt, Op::KeepReal);
const REFERENCE: &FusibleForms = &FusibleForms::of(Op::Reference);
const PUSH: &FusibleForms = &FusibleForms::of(Op::PushInt);

struct PlainCode<'c, 'a> {
    code: QuickEmitter<'c, 'a>,
    bindings: &'c [Binding],
    /// The home of the current procedure's variables.
    local: ScalarHome,
    rules: &'static Rules,
    scopes: &'c Scopes,
    types: &'c Types,
}

impl PlainCode<'_, '_> {
    /// The declaration of a name, if it is an array of a basic type, with its bounds and that type.
    #[inline(always)]
    fn array(&self, name: Symbol) -> Option<(&Declaration, [i64; 2], BasicType)> {
        let found = self.scopes.find(name)?;
        let TypeStructure::Array { low, high, element } = self.types[found.ty].structure else { return None };
        Some((found, [low, high], element.basic()?))
    }

    /// The forms for a scalar in a cell of this frame or of the main program's.
    #[inline(always)]
    fn direct<'f>(&self, scalar: &Binding, access: &'f ScalarAccess) -> Option<&'f FusibleForms> {
        if scalar.home == self.local {
            Some(&access.local[scalar.scalar_type as usize])
        } else if scalar.home == ScalarHome::GLOBAL {
            Some(&access.global[scalar.scalar_type as usize])
        } else {
            None
        }
    }

    /// The instruction for a scalar that a reference parameter of this procedure points to.
    #[inline(always)]
    fn indirect(&self, scalar: &Binding, access: &ScalarAccess) -> Option<FusibleOp> {
        std::hint::cold_path();
        if scalar.home != self.local.by_reference() {
            return None;
        }
        Some(access.indirect(scalar.scalar_type))
    }
}

impl PlainSink for PlainCode<'_, '_> {
    #[inline(always)]
    fn int(&mut self, value: i64, at: u32) -> Option<BasicType> {
        self.code.op_with(PUSH, IntegerOperand::new(value as u64), None, at)?;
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
        let scalar = self.bindings.get(name.index())?;
        let ty = scalar.scalar_type;
        match self.direct(scalar, LOAD) {
            Some(forms) => self.code.op_with(forms, scalar.cell, None, at)?,
            None => self.code.op_with(REFERENCE, scalar.cell, Some(self.indirect(scalar, LOAD)?), at)?,
        }
        Some(ty)
    }

    #[inline(always)]
    fn open_element(&mut self, array: Symbol, at: u32) -> Option<()> {
        let (&Declaration { entity, ty, address, level, .. }, ..) = self.array(array)?;
        let (home, operands) = (ScalarHome::cell_at(level), [address.into(), self.types[ty].cells.into(), 0]);
        match entity {
            Entity::Variable | Entity::ValueParameter if home == self.local => {
                self.code.instruction(Op::AddressLocal, operands, at, None)
            }
            Entity::Variable if home == ScalarHome::GLOBAL => {
                self.code.instruction(Op::AddressGlobal, operands, at, None)
            }
            Entity::ReferenceParameter if home == self.local => {
                self.code.op_with(REFERENCE, IntegerOperand::new(address), None, at)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn element(&mut self, array: Symbol, index: BasicType, name_at: u32, at: u32) -> Option<BasicType> {
        let (_, [low, high], ty) = self.array(array)?;
        if index != BasicType::Int {
            return None;
        }
        self.code.instruction(Op::Index, [low, high, 1], at, Some((LOAD.indirect(ty), name_at)))?;
        Some(ty)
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
        let is_plain =
            |home| home == self.local || home == ScalarHome::GLOBAL || home == self.local.by_reference();
        self.bindings.get(name.index()).is_some_and(|found| is_plain(found.home))
    }

    #[inline(always)]
    fn target(&mut self, name: Symbol, at: u32) -> Option<()> {
        let scalar = self.bindings.get(name.index())?;
        if scalar.home == self.local.by_reference() {
            self.code.op_with(REFERENCE, scalar.cell, None, at)?;
        }
        Some(())
    }

    #[inline(always)]
    fn assign(&mut self, target: Symbol, value: BasicType, at: u32) -> Option<BasicType> {
        let scalar = self.bindings.get(target.index())?;
        if scalar.scalar_type != value {
            return None;
        }
        // A language whose effects yield has only one scope.
        let forms =
            if self.rules.effects_yield { Some(&KEEP[value as usize]) } else { self.direct(scalar, STORE) };
        match forms {
            Some(forms) => self.code.op_with(forms, scalar.cell, None, at)?,
            None => self.code.ops(None, self.indirect(scalar, STORE)?, at)?,
        }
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
