//! One linear pass over a procedure's code: opcodes, operands, jump targets and stack types.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::refusal::Refusal;
use super::stack::{Shape, Stack, Value};
use super::{Facts, Features, VerifyError};
use crate::pcode::form::{FORMS, for_each_opcode, for_each_part};
use crate::pcode::{Address, Instruction, MAIN, Module, Op, Param, Procedure, StackType};

type Check<T = ()> = Result<T, Refusal>;

/// Checks the form whose bytes these are, at an address. A failure names the part.
type FormCheck = fn(&mut Checker<'_>, &[u8], Address) -> Result<(), (u8, Refusal)>;

static FORM_CHECKS: [[FormCheck; 16]; 16] = for_each_opcode!(check_form);

fn check_form<const OPCODE: usize>(
    checker: &mut Checker<'_>,
    bytes: &[u8],
    start: Address,
) -> Result<(), (u8, Refusal)> {
    let bytes = &bytes[..const { FORMS[OPCODE].size as usize }];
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
        while let Some(&opcode) = code.get(start as usize) {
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

            let form = &FORMS[usize::from(opcode)];
            if form.count == 0 {
                return Err(refuse(start, format!("the opcode {opcode:#04x} is unknown")));
            }
            let bytes = code[start as usize..].get(..usize::from(form.size));
            let bytes =
                bytes.ok_or_else(|| refuse(start, "the operands run past the procedure's end".into()))?;
            FORM_CHECKS.as_flattened()[usize::from(opcode)](self, bytes, start).map_err(
                |(index, refusal)| {
                    let name = form.parts[usize::from(index)].op.describe().mnemonic;
                    refuse(start + Address::from(index), format!("`{name}` {refusal}"))
                },
            )?;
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn instruction(&mut self, address: Address, instruction: Instruction) -> Check {
        let Instruction { op, operands: [first, second, third] } = instruction;
        if let Some((level, cell)) = instruction.cell(self.level())
            && let Some(extent) = self.variable(instruction, level, cell)?
        {
            self.push(Value::Reference { extent });
            return Ok(());
        }
        match op {
            Op::Pop => drop(self.pop_any()?),
            Op::Dup => {
                let value = self.pop_any()?;
                self.push(value);
                self.push(value);
            }
            Op::Field => {
                let extent = self.pop_address(first as u32)? - first as u32;
                self.push(Value::Reference { extent });
            }
            Op::Index => {
                let length = (i128::from(second) - i128::from(first) + 1).max(0);
                let cells = u32::try_from(length * i128::from(third));
                self.pop(Value::Int)?;
                self.pop_address(cells.map_err(|_| Refusal::HugeArray)?)?;
                self.push(Value::Reference { extent: third as u32 });
            }
            Op::Copy => {
                self.pop_address(first as u32)?;
                self.pop_address(first as u32)?;
            }
            Op::Deref => {
                self.features.heap = true;
                self.pop(Value::Int)?;
                self.push(Value::Reference { extent: first as u32 });
            }
            Op::Call => self.call(first as u32)?,
            Op::Return if self.level() == 0 => {
                return Err(Refusal::ReturnInMain);
            }
            Op::Return if !self.stack.is_empty() => return Err(Refusal::ReturnWithValues),
            Op::Stop if self.level() != 0 => return Err(Refusal::StopInProcedure),
            Op::ListReal | Op::ListBool if second as usize >= self.module.texts.len() => {
                return Err(Refusal::NoText(second as u32));
            }
            _ => {
                self.features.heap |= matches!(op, Op::New | Op::Delete);
                self.fixed_effect(op)?;
                if op.is_jump() {
                    self.jump(address, first as Address)?;
                }
            }
        }
        Ok(())
    }

    /// Applies the stack effect that the instruction table gives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fixed_effect(&mut self, op: Op) -> Check {
        let value = |kind: StackType| match kind {
            StackType::Real => Value::Real,
            StackType::Address => Value::Reference { extent: 1 },
            StackType::Int | StackType::Any => Value::Int,
        };
        for &kind in op.describe().pops.iter().rev() {
            self.pop(value(kind))?;
        }
        for &kind in op.describe().pushes {
            self.push(value(kind));
        }
        Ok(())
    }

    /// Checks the cells that an instruction names. If it pushes an address, gives the extent.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variable(&self, instruction: Instruction, level: u8, cell: u32) -> Check<Option<u32>> {
        let owner = self.ancestors.get(usize::from(level));
        let owner = self.procedure(*owner.ok_or(Refusal::NoLevel(level))?);
        if matches!(instruction.op, Op::Reference | Op::ReferenceOuter) {
            return match owner.params.get(cell as usize) {
                Some(&Param::Reference { extent }) => Ok(Some(extent)),
                _ => Err(Refusal::NoReference(cell)),
            };
        }
        let exposed = instruction.exposed_cells();
        let cells = exposed.unwrap_or(1);
        if u64::from(cell) + u64::from(cells) > u64::from(owner.cells) {
            return Err(Refusal::PastFrame { cell, cells: owner.cells });
        }
        match owner.params.get(cell as usize) {
            Some(Param::Reference { .. }) if cells > 0 => Err(Refusal::IsReference(cell)),
            Some(_) if cells > 1 => Err(Refusal::PastParameter(cell)),
            _ => Ok(exposed),
        }
    }

    fn call(&mut self, index: u32) -> Check {
        let callee = self.module.procedures.get(index as usize).filter(|_| index != MAIN);
        let callee = callee.ok_or(Refusal::NoProcedure(index))?;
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

    fn pop_any(&mut self) -> Check<Value> {
        self.stack.pop().ok_or(Refusal::EmptyStack)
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

    /// Pops the address of at least `least` cells, and gives its extent.
    fn pop_address(&mut self, least: u32) -> Check<u32> {
        let Value::Reference { extent } = self.pop(Value::Reference { extent: least })? else {
            unreachable!("only an address is accepted for one")
        };
        Ok(extent)
    }
}
