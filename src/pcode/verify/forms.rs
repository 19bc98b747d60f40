//! Checks one form: the operands and stack types of each of its instructions, by their rows of the table alone.
//!
//! Each opcode has its own instance of all this, in which the optimiser has settled whatever the form decides. An
//! instruction's `Op` is passed apart from its operands, so that it copies only what that one needs, which shortens the build.

use super::VerifyError;
use super::body::Checker;
use super::control::control;
use crate::messages::object::{Defect, OperandType, Refusal};
use crate::pcode::form::{
    ByOpcode, Form, MAX_PARTS, Opcode, for_each_opcode, for_each_part, format_version, opcode_at,
};
use crate::pcode::{
    Address, AddressSource, Instruction, Module, Op, Param, Reach, Role, StackType, cells_for_bytes,
};

pub(super) type Check<T = ()> = Result<T, Refusal>;

/// The size of the form, if it is sound.
type FormVerdict = Result<Address, Box<VerifyError>>;

type FormCheck = fn(&mut Checker<'_>, &[u8], Address) -> FormVerdict;

static FORM_CHECKS: ByOpcode<FormCheck> =
    for_each_opcode!(check_form, unused: unknown_opcode, prefix: long_opcode);

/// `code` is the rest of the procedure from `start` on, and is not empty.
#[inline(always)]
pub(super) fn check_next_form(checker: &mut Checker<'_>, code: &[u8], start: Address) -> FormVerdict {
    FORM_CHECKS.short[usize::from(code[0])](checker, code, start)
}

fn long_opcode(checker: &mut Checker<'_>, code: &[u8], start: Address) -> FormVerdict {
    let opcode = opcode_at(code).ok_or_else(|| checker.refuse(start, Defect::OperandsPastEnd))?;
    FORM_CHECKS.get(opcode)(checker, code, start)
}

fn unknown_opcode(checker: &mut Checker<'_>, code: &[u8], start: Address) -> FormVerdict {
    Err(checker.refuse(start, opcode_at(code).map_or(Defect::OperandsPastEnd, Defect::UnknownOpcode)))
}

fn check_form<const OPCODE: Opcode>(checker: &mut Checker<'_>, code: &[u8], start: Address) -> FormVerdict {
    let size = const { Form::of(OPCODE).size as Address };
    let Some(bytes) = code.get(..size as usize) else {
        return Err(checker.refuse(start, Defect::OperandsPastEnd));
    };
    if const { format_version(OPCODE) > 1 } {
        checker.features.format_version = checker.features.format_version.max(format_version(OPCODE));
    }
    let depth = checker.stack.depth();
    let mut form = FormChecker { checker, pushed: [OperandType::Int; _], count: 0, growth: 0, peak: 0 };
    for_each_part!(OPCODE, |index, part, op| {
        let (address, operands) = (start + index, part.decode(bytes).operands);
        let mut outcome = form.operands_and_stack(op, operands);
        if index + 1 == const { Form::of(OPCODE).count as Address } && outcome.is_ok() {
            form.finish(depth);
            outcome = control(form.checker, address, op, operands, start + size);
        }
        if let Err(refusal) = outcome {
            return Err(refuse(form.checker, address, op, refusal));
        }
    });
    Ok(size)
}

#[cold]
#[inline(never)]
fn refuse(checker: &Checker<'_>, address: Address, op: Op, refusal: Refusal) -> Box<VerifyError> {
    checker.refuse(address, Defect::Instruction { mnemonic: op.describe().mnemonic.into(), refusal })
}

/// Holds back what a form pushes, so that a value which it pops again never reaches the checker's stack.
struct FormChecker<'c, 'a> {
    checker: &'c mut Checker<'a>,
    pushed: [OperandType; MAX_PARTS + 1],
    count: usize,
    /// How much deeper the stack is than before the form, and the most that it has been.
    growth: i32,
    peak: i32,
}

impl FormChecker<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operands_and_stack(&mut self, op: Op, operands: [i64; 3]) -> Check {
        let description = op.describe();
        if description.effects.heap.is_some() {
            self.checker.features.heap = true;
        }
        // The table allows one named cell, so its check is made once.
        let named_cells = if description.names_a_cell() { variable(self.checker, op, operands)? } else { 0 };
        for (role, operand) in description.operands.iter().zip(operands) {
            other_operand(self.checker, op, *role, operand, operands)?;
        }
        let extent = needed_extent(self.checker, op, operands)?;
        let mut deepest = OperandType::Int;
        for ty in description.pops.iter().rev() {
            let found = self.pop();
            deepest = match ty {
                StackType::Int => accept(found, OperandType::Int)?,
                StackType::Real => accept(found, OperandType::Real)?,
                StackType::Address => accept(found, OperandType::Address { extent })?,
                StackType::View => accept(found, OperandType::View)?,
                StackType::Span => accept(found, OperandType::Span)?,
                StackType::Size => accept(found, OperandType::Size)?,
                StackType::Any if found == Some(OperandType::Size) => return Err(Refusal::SplitsPair),
                StackType::Any => found.ok_or(Refusal::EmptyStack)?,
            };
        }
        for ty in description.pushes {
            self.push(match ty {
                StackType::Int => OperandType::Int,
                StackType::Real => OperandType::Real,
                StackType::Address => {
                    OperandType::Address { extent: pushed_extent(op, operands, named_cells, deepest) }
                }
                StackType::View => OperandType::View,
                StackType::Span => OperandType::Span,
                StackType::Size => OperandType::Size,
                StackType::Any => deepest,
            });
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, ty: OperandType) {
        self.pushed[self.count] = ty;
        self.count += 1;
        self.growth += 1;
        self.peak = self.peak.max(self.growth);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self) -> Option<OperandType> {
        self.growth -= 1;
        if self.count == 0 {
            return self.checker.stack.pop();
        }
        self.count -= 1;
        Some(self.pushed[self.count])
    }

    /// Passes on what is left, given how deep the stack was before the form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&mut self, depth: u32) {
        for index in 0..self.count {
            self.checker.stack.push(self.pushed[index]);
        }
        if self.peak > 0 {
            self.checker.max_stack = self.checker.max_stack.max(depth + self.peak as u32);
        }
    }
}

/// Checks that a popped value has the wanted type. An address may span more cells than are wanted.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn accept(found: Option<OperandType>, wanted: OperandType) -> Check<OperandType> {
    match (found, wanted) {
        (Some(OperandType::Int), OperandType::Int)
        | (Some(OperandType::Real), OperandType::Real)
        | (Some(OperandType::View), OperandType::View)
        | (Some(OperandType::Span), OperandType::Span)
        | (Some(OperandType::Size), OperandType::Size) => Ok(wanted),
        (Some(found @ OperandType::Address { extent }), OperandType::Address { extent: least })
            if extent >= least =>
        {
            Ok(found)
        }
        (Some(found), _) => Err(Refusal::WrongType { wanted, found }),
        (None, _) => Err(Refusal::Missing(wanted)),
    }
}

pub(super) fn own_level(checker: &Checker<'_>) -> u8 {
    (checker.ancestors.len() - 1) as u8
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn other_operand(checker: &Checker<'_>, op: Op, role: Role, operand: i64, operands: [i64; 3]) -> Check {
    let (module, index) = (checker.module, operand as u32);
    match role {
        Role::Bits => within(index, 1, 63),
        Role::Capacity => within(index, 0, 255),
        Role::Cells if op.effects().address == Some(AddressSource::Span) => within(index, 1, u32::MAX),
        Role::Layout if index as usize >= module.layouts.len() => Err(Refusal::NoLayout(index)),
        Role::Data => data(module, index, op, operands),
        Role::Text if operand as usize >= checker.module.texts.len() => Err(Refusal::NoText(operand as u32)),
        // These are checked as the named cell, with the stack, and with the flow of control.
        Role::Local | Role::Global | Role::Level | Role::Outer => Ok(()),
        Role::Cells | Role::Bytes | Role::Bound => Ok(()),
        Role::Target | Role::Procedure | Role::Signature => Ok(()),
        Role::Int | Role::Real | Role::Text | Role::Layout => Ok(()),
    }
}

fn within(operand: u32, least: u32, most: u32) -> Check {
    if (least..=most).contains(&operand) {
        Ok(())
    } else {
        Err(Refusal::OperandOutOfRange { operand, least, most })
    }
}

/// Checks that the data exists, and fits the instruction's cells if it has any.
fn data(module: &Module, index: u32, op: Op, operands: [i64; 3]) -> Check {
    let data = module.data.get(index as usize).ok_or(Refusal::NoData(index))?;
    match op.describe().operand(Role::Cells) {
        Some(cells) if cells_for_bytes(data.len() as u64) > operands[cells] as u64 => {
            Err(Refusal::DataTooLong(index))
        }
        _ => Ok(()),
    }
}

/// Checks the cells that an instruction names, and gives how many it can reach from there.
#[cfg_attr(not(debug_assertions), inline(always))]
fn variable(checker: &Checker<'_>, op: Op, operands: [i64; 3]) -> Check<u32> {
    let (level, cell) =
        Instruction { op, operands }.cell(own_level(checker)).expect("the instruction names a cell");
    let owner = if op.describe().operands[0] == Role::Local {
        checker.procedure
    } else {
        let owner = checker.ancestors.get(usize::from(level)).ok_or(Refusal::NoLevel(level))?;
        &checker.module.procedures[*owner as usize]
    };
    if op.effects().address == Some(AddressSource::Parameter) {
        return match (op.describe().pushes[0], owner.params.get(cell as usize)) {
            (StackType::Span, Some(Param::Span)) => Ok(0),
            (StackType::Span, _) => Err(Refusal::NoSpan(cell)),
            (_, Some(&Param::Reference { extent })) => Ok(extent),
            _ => Err(Refusal::NoReference(cell)),
        };
    }
    let cells = Instruction { op, operands }.exposed_cells().unwrap_or(1);
    if u64::from(cell) + u64::from(cells) > u64::from(owner.cells) {
        return Err(Refusal::PastFrame { cell, cells: owner.cells });
    }
    match owner.params.get(cell as usize) {
        Some(Param::Reference { .. }) if cells > 0 => Err(Refusal::IsReference(cell)),
        Some(Param::Span | Param::Size) if cells > 0 => Err(Refusal::IsSpan(cell)),
        Some(_) if cells > 1 => Err(Refusal::PastParameter(cell)),
        _ => Ok(cells),
    }
}

/// How many cells each address that an instruction pops must span.
#[cfg_attr(not(debug_assertions), inline(always))]
fn needed_extent(checker: &Checker<'_>, op: Op, operands: [i64; 3]) -> Check<u32> {
    let effects = op.effects();
    match effects.address {
        Some(AddressSource::Field) => Ok(Instruction { op, operands }.cells()),
        Some(AddressSource::Element) => {
            let [low, high, size] = operands.map(i128::from);
            u32::try_from((high - low + 1).max(0) * size).map_err(|_| Refusal::HugeArray)
        }
        Some(
            AddressSource::Variable | AddressSource::Parameter | AddressSource::Object | AddressSource::Span,
        )
        | None => {
            let read = reached_cells(checker, op, operands, effects.reads)?;
            let written = reached_cells(checker, op, operands, effects.writes)?;
            Ok(read.max(written).max(reached_cells(checker, op, operands, effects.borrows)?))
        }
    }
}

// As a closure this is not inlined, and then every form asks the table about itself while it is checked.
#[cfg_attr(not(debug_assertions), inline(always))]
fn reached_cells(checker: &Checker<'_>, op: Op, operands: [i64; 3], reach: Option<Reach>) -> Check<u32> {
    let instruction = Instruction { op, operands };
    match reach {
        Some(Reach::Block(_)) => Ok(instruction.cells()),
        Some(Reach::Indirect(_)) => Ok(1),
        Some(Reach::Byte | Reach::Arguments(_)) => {
            u32::try_from(instruction.wanted_extent(checker.layouts)).map_err(|_| Refusal::HugeArray)
        }
        Some(Reach::Named) | None => Ok(0),
    }
}

/// The extent of the address that an instruction pushes, given the cells that it names and the deepest value that it pops.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pushed_extent(op: Op, operands: [i64; 3], named_cells: u32, deepest: OperandType) -> u32 {
    let cells = Instruction { op, operands }.cells();
    match (op.effects().address, deepest) {
        (Some(AddressSource::Variable | AddressSource::Parameter), _) => named_cells,
        (Some(AddressSource::Element | AddressSource::Object | AddressSource::Span), _) => cells,
        (Some(AddressSource::Field), OperandType::Address { extent }) => extent - cells,
        (Some(AddressSource::Field) | None, _) => unreachable!("the table says where an address comes from"),
    }
}
