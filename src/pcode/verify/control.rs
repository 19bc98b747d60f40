//! Checks how control leaves an instruction: jumps, calls and returns.

use super::body::Checker;
use super::forms::{Check, accept, own_level};
use super::stack::StackMap;
use super::tables::JumpOut;
use crate::messages::object::{OperandType, Refusal};
use crate::pcode::{Address, Control, MAIN, Op, Param, Procedure, StackType};

/// Checks a form's last instruction, the only one that may not go on to the next.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn control(
    checker: &mut Checker<'_>,
    address: Address,
    op: Op,
    operands: [i64; 3],
    form_end: Address,
) -> Check {
    let operand = operands[0] as u32;
    match op.effects().control {
        Control::Jump | Control::Branch => checker.jump(address, operand)?,
        Control::Call => {
            let callee = procedure_in_scope(checker, operand)?;
            call(checker, &callee.params, callee.result)?;
        }
        Control::CallValue => {
            let signature =
                checker.module.signatures.get(operand as usize).ok_or(Refusal::NoSignature(operand))?;
            checker.features.calls_values = true;
            call(checker, &signature.params, signature.result)?;
        }
        Control::JumpOut => jump_out(checker, address, operand as u8, operands[1] as Address)?,
        Control::Return if own_level(checker) == 0 => return Err(Refusal::ReturnInMain),
        Control::Return if checker.stack.depth() > 0 => return Err(Refusal::ReturnWithValues),
        Control::Return if checker.procedure.result != op.describe().pops.first().copied() => {
            return Err(Refusal::WrongResult(checker.procedure.result.map(result_type)));
        }
        Control::Stop if own_level(checker) != 0 => return Err(Refusal::StopInProcedure),
        Control::Next if matches!(op, Op::Landing) => {
            if checker.stack.depth() > 0 {
                return Err(Refusal::LandingWithValues);
            }
            checker.crossings.landings.push(address);
        }
        Control::Next if matches!(op, Op::PushProcedure) => {
            procedure_in_scope(checker, operand)?;
            checker.crossings.values.push(operand);
        }
        Control::Next | Control::Return | Control::Stop => {}
    }
    if !op.falls_through() {
        checker.after_barrier = Some(form_end);
        checker.stack.restore(StackMap::EMPTY);
    }
    Ok(())
}

#[inline]
fn procedure_in_scope<'a>(checker: &Checker<'a>, index: u32) -> Check<&'a Procedure> {
    if index == MAIN || index as usize >= checker.module.procedures.len() {
        return Err(Refusal::NoProcedure(index));
    }
    let (procedure, level) =
        (&checker.module.procedures[index as usize], checker.facts[index as usize].level);
    if checker.ancestors.get(usize::from(level - 1)) != Some(&procedure.parent) {
        return Err(Refusal::OutOfScope(index));
    }
    Ok(procedure)
}

#[inline]
fn call(checker: &mut Checker<'_>, params: &[Param], result: Option<StackType>) -> Check {
    checker.features.calls = true;
    for param in params.iter().rev() {
        let wanted = match *param {
            Param::Int => OperandType::Int,
            Param::Real => OperandType::Real,
            Param::Reference { extent } => OperandType::Address { extent },
            Param::Span => OperandType::Span,
            Param::Size => OperandType::Size,
        };
        accept(checker.stack.pop(), wanted)?;
    }
    if let Some(result) = result {
        checker.stack.push(result_type(result));
        checker.max_stack = checker.max_stack.max(checker.stack.depth());
    }
    Ok(())
}

fn result_type(result: StackType) -> OperandType {
    if result == StackType::Real { OperandType::Real } else { OperandType::Int }
}

fn jump_out(checker: &mut Checker<'_>, address: Address, level: u8, target: Address) -> Check {
    let (&procedure, enclosing) = checker.ancestors.split_last().expect("a procedure is being checked");
    let &destination = enclosing.get(usize::from(level)).ok_or(Refusal::NoLevel(level))?;
    checker.features.jumps_out = true;
    checker.crossings.jumps.push(JumpOut { procedure, address, destination, target });
    Ok(())
}
