//! One linear pass over a procedure's code: opcodes, operands, jump targets and stack types.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::refusal::Refusal;
use super::stack::{Shape, Stack, Value};
use super::{Facts, Features, VerifyError};
use crate::pcode::form::{ByOpcode, Form, Opcode, for_each_opcode, for_each_part, opcode_at};
use crate::pcode::{
    Address, AddressSource, Control, Instruction, MAIN, Module, Param, Procedure, Reach, Role, StackType,
};

type Check<T = ()> = Result<T, Refusal>;

/// Checks the form whose bytes these are, at an address. A failure names the part.
type FormCheck = fn(&mut Checker<'_>, &[u8], Address) -> Result<(), (u8, Refusal)>;

static FORM_CHECKS: ByOpcode<FormCheck> = for_each_opcode!(check_form, unused: no_form, prefix: no_form);

fn no_form(_: &mut Checker<'_>, _: &[u8], _: Address) -> Result<(), (u8, Refusal)> {
    unreachable!("an unknown opcode is refused before its form is checked")
}

fn check_form<const OPCODE: Opcode>(
    checker: &mut Checker<'_>,
    bytes: &[u8],
    start: Address,
) -> Result<(), (u8, Refusal)> {
    let bytes = &bytes[..const { Form::of(OPCODE).size as usize }];
    for_each_part!(OPCODE, |index, part| {
        if let Err(refusal) = checker.instruction(start + Address::from(index), part.decode(bytes)) {
            return Err((index, refusal));
        }
    });
    Ok(())
}

/// A jump to an instruction that the pass has not reached.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ForwardJump {
    target: Address,
    from: Address,
    shape: Shape,
}

pub(super) struct Checker<'a> {
    module: &'a Module,
    facts: &'a [Facts],
    pub features: Features,
    /// The current procedure and those that enclose it, by level.
    ancestors: Vec<u32>,
    stack: Stack,
    max_stack: u32,
    /// Nearest target first.
    forward_jumps: BinaryHeap<Reverse<ForwardJump>>,
    /// Where a form of this procedure starts with an empty stack, in order: a backward jump may land there.
    loop_heads: Vec<Address>,
}

impl<'a> Checker<'a> {
    pub fn new(module: &'a Module, facts: &'a [Facts]) -> Self {
        Self {
            module,
            facts,
            features: Features::default(),
            ancestors: Vec::new(),
            stack: Stack::new(),
            max_stack: 0,
            forward_jumps: BinaryHeap::new(),
            loop_heads: Vec::new(),
        }
    }

    /// Checks a procedure but for its first `skipped` bytes, and gives the greatest depth of its stack.
    pub fn check(&mut self, index: u32, skipped: u32) -> Result<u32, VerifyError> {
        self.enter(index);
        let refuse = |address, cause| VerifyError { procedure: Some(index), address: Some(address), cause };
        let stray = |jump: ForwardJump| {
            refuse(
                jump.from,
                format!("the jump's target {} is no place to land in this procedure", jump.target),
            )
        };
        let range = self.procedure(index).code.clone();
        let code = &self.module.code[..range.end as usize];
        let (mut start, mut last, mut reachable) = (range.start + skipped, range.start, true);
        while (start as usize) < code.len() {
            while self.forward_jumps.peek().is_some_and(|jump| jump.0.target <= start) {
                let Reverse(jump) = self.forward_jumps.pop().expect("it was just seen");
                if jump.target < start {
                    return Err(stray(jump));
                } else if !reachable {
                    self.stack.restore(jump.shape);
                    reachable = true;
                } else if self.stack.shape() != jump.shape {
                    return Err(refuse(start, "the stack differs between the ways that lead here".into()));
                }
            }
            if !reachable {
                self.stack.restore(Shape::EMPTY);
            }
            if self.stack.is_empty() {
                self.loop_heads.push(start);
            }

            let cut_short = || refuse(start, "the operands run past the procedure's end".into());
            let opcode = opcode_at(&code[start as usize..]).ok_or_else(cut_short)?;
            let form = Form::of(opcode);
            if form.count == 0 {
                return Err(refuse(start, format!("the opcode {opcode:#04x} is unknown")));
            }
            let bytes = code[start as usize..].get(..usize::from(form.size)).ok_or_else(cut_short)?;
            FORM_CHECKS.get(opcode)(self, bytes, start).map_err(|(index, refusal)| {
                let name = form.parts[usize::from(index)].op.describe().mnemonic;
                refuse(start + Address::from(index), format!("`{name}` {refusal}"))
            })?;
            last = start + Address::from(form.count - 1);
            reachable = form.parts[usize::from(form.count - 1)].op.falls_through();
            start += Address::from(form.size);
        }
        if let Some(Reverse(jump)) = self.forward_jumps.pop() {
            return Err(stray(jump));
        } else if reachable {
            return Err(refuse(
                last,
                "control runs off the end: `stop`, `return` or `jump` must be last".into(),
            ));
        }
        Ok(self.max_stack)
    }

    fn enter(&mut self, index: u32) {
        self.ancestors.resize(usize::from(self.facts[index as usize].level) + 1, MAIN);
        let mut procedure = index;
        for ancestor in self.ancestors.iter_mut().rev() {
            *ancestor = procedure;
            procedure = self.module.procedures[procedure as usize].parent;
        }
        self.stack.restore(Shape::EMPTY);
        self.max_stack = 0;
        self.loop_heads.clear();
        self.forward_jumps.clear();
    }

    fn procedure(&self, index: u32) -> &'a Procedure {
        &self.module.procedures[index as usize]
    }

    fn level(&self) -> u8 {
        (self.ancestors.len() - 1) as u8
    }

    /// Checks an instruction by its row of the table alone.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn instruction(&mut self, address: Address, instruction: Instruction) -> Check {
        let (effects, first) = (instruction.op.effects(), instruction.operands[0]);
        self.features.heap |= effects.heap.is_some();
        self.operand(instruction, 0)?;
        self.operand(instruction, 1)?;
        self.operand(instruction, 2)?;
        self.stack_effect(instruction)?;
        match effects.control {
            Control::Jump | Control::Branch => self.jump(address, first as Address),
            Control::Call => self.call(first as u32),
            Control::Return if self.level() == 0 => Err(Refusal::ReturnInMain),
            Control::Return if !self.stack.is_empty() => Err(Refusal::ReturnWithValues),
            Control::Stop if self.level() != 0 => Err(Refusal::StopInProcedure),
            Control::Next | Control::Return | Control::Stop => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn operand(&self, instruction: Instruction, index: usize) -> Check {
        let Some(role) = instruction.op.describe().operands.get(index) else { return Ok(()) };
        let operand = instruction.operands[index];
        match role {
            Role::Local | Role::Global | Role::Outer => self.variable(instruction).map(drop),
            Role::Text if operand as usize >= self.module.texts.len() => Err(Refusal::NoText(operand as u32)),
            // A level is checked with its cell, sizes and bounds with the stack, and the rest with the flow of control.
            Role::Level | Role::Cells | Role::Bound | Role::Target | Role::Procedure => Ok(()),
            Role::Int | Role::Real | Role::Text => Ok(()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stack_effect(&mut self, instruction: Instruction) -> Check {
        let description = instruction.op.describe();
        let needed = needed_extent(instruction)?;
        let mut deepest = Value::Int;
        for kind in description.pops.iter().rev() {
            deepest = match kind {
                StackType::Int => self.pop(Value::Int)?,
                StackType::Real => self.pop(Value::Real)?,
                StackType::Address => self.pop(Value::Reference { extent: needed })?,
                StackType::Any => self.stack.pop().ok_or(Refusal::EmptyStack)?,
            };
        }
        for kind in description.pushes {
            self.push(match kind {
                StackType::Int => Value::Int,
                StackType::Real => Value::Real,
                StackType::Address => Value::Reference { extent: self.pushed_extent(instruction, deepest)? },
                StackType::Any => deepest,
            });
        }
        Ok(())
    }

    /// The extent of the address that an instruction pushes, once it has popped `deepest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pushed_extent(&self, instruction: Instruction, deepest: Value) -> Check<u32> {
        match (instruction.op.effects().address, deepest) {
            (Some(AddressSource::Variable | AddressSource::Parameter), _) => self.variable(instruction),
            (Some(AddressSource::Element | AddressSource::Object), _) => Ok(instruction.cells()),
            (Some(AddressSource::Field), Value::Reference { extent }) => Ok(extent - instruction.cells()),
            (Some(AddressSource::Field) | None, _) => {
                unreachable!("the table says where an address comes from")
            }
        }
    }

    /// Checks the cells that an instruction names, and gives how many it can reach from there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variable(&self, instruction: Instruction) -> Check<u32> {
        let (level, cell) = instruction.cell(self.level()).expect("the instruction names a cell");
        let owner = self.ancestors.get(usize::from(level));
        let owner = self.procedure(*owner.ok_or(Refusal::NoLevel(level))?);
        if instruction.op.effects().address == Some(AddressSource::Parameter) {
            return match owner.params.get(cell as usize) {
                Some(&Param::Reference { extent }) => Ok(extent),
                _ => Err(Refusal::NoReference(cell)),
            };
        }
        let cells = instruction.exposed_cells().unwrap_or(1);
        if u64::from(cell) + u64::from(cells) > u64::from(owner.cells) {
            return Err(Refusal::PastFrame { cell, cells: owner.cells });
        }
        match owner.params.get(cell as usize) {
            Some(Param::Reference { .. }) if cells > 0 => Err(Refusal::IsReference(cell)),
            Some(_) if cells > 1 => Err(Refusal::PastParameter(cell)),
            _ => Ok(cells),
        }
    }

    fn call(&mut self, index: u32) -> Check {
        if index == MAIN || index as usize >= self.module.procedures.len() {
            return Err(Refusal::NoProcedure(index));
        }
        let callee = self.procedure(index);
        let level = self.facts[index as usize].level;
        if self.ancestors.get(usize::from(level - 1)) != Some(&callee.parent) {
            return Err(Refusal::OutOfScope(index));
        }
        self.features.calls = true;
        callee.params.iter().rev().try_for_each(|&param| self.pop(param).map(drop))
    }

    fn jump(&mut self, from: Address, target: Address) -> Check {
        if target > from {
            self.forward_jumps.push(Reverse(ForwardJump { target, from, shape: self.stack.shape() }));
            return Ok(());
        }
        self.features.loops = true;
        if !self.stack.is_empty() {
            Err(Refusal::LoopWithValues)
        } else if self.loop_heads.binary_search(&target).is_err() {
            Err(Refusal::NoLoopHead(target))
        } else {
            Ok(())
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, value: Value) {
        self.stack.push(value);
        self.max_stack = self.max_stack.max(self.stack.depth());
    }

    /// Pops a value of the wanted type. An address may span more cells than are wanted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self, wanted: Value) -> Check<Value> {
        match (self.stack.pop(), wanted) {
            (Some(found @ Value::Int), Value::Int) | (Some(found @ Value::Real), Value::Real) => Ok(found),
            (Some(found @ Value::Reference { extent }), Value::Reference { extent: least })
                if extent >= least =>
            {
                Ok(found)
            }
            (Some(found), _) => Err(Refusal::WrongType { wanted, found }),
            (None, _) => Err(Refusal::Missing(wanted)),
        }
    }
}

/// How many cells each address that an instruction pops must span.
#[cfg_attr(not(debug_assertions), inline(always))]
fn needed_extent(instruction: Instruction) -> Check<u32> {
    let effects = instruction.op.effects();
    let reached = |reach| match reach {
        Some(Reach::Block(_)) => instruction.cells(),
        Some(Reach::Indirect(_)) => 1,
        Some(Reach::Named) | None => 0,
    };
    match effects.address {
        Some(AddressSource::Field) => Ok(instruction.cells()),
        Some(AddressSource::Element) => {
            let [low, high, size] = instruction.operands.map(i128::from);
            u32::try_from((high - low + 1).max(0) * size).map_err(|_| Refusal::HugeArray)
        }
        Some(AddressSource::Variable | AddressSource::Parameter | AddressSource::Object) | None => {
            Ok(reached(effects.reads).max(reached(effects.writes)))
        }
    }
}
