//! Runs a program one plain instruction at a time, with its state open to inspection.

use super::Interpreter;
use super::calls::{Link, SLOW_RETURN};
use super::cpu::{Cpu, Exit, Flow, Registers};
use crate::pcode::form::Form;
use crate::pcode::{Address, Control, Instruction, MAIN, MAX_LEVEL, Reach, Role, StackType};
use crate::runtime::{CELL, Location, RunError, Runtime};

/// What a step led to.
#[derive(Debug)]
pub(crate) enum Step {
    Ran,
    /// The instruction is `stop`. Nothing changed, and the output is flushed.
    Finished,
    /// The instruction failed. Nothing changed, and the output is flushed.
    Failed(RunError),
}

/// A procedure that has been called and has not returned, or the main program.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Activation {
    pub procedure: u32,
    pub frame: Location,
    /// Its next instruction, or the call that it waits for.
    pub address: Address,
}

/// The variable or heap cells that an instruction reads and writes, each as a first cell and a count. Where it reaches
/// several runs these are the first, and [`Stepper::reached`] has them all.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Access {
    pub reads: Option<(Location, u32)>,
    pub writes: Option<(Location, u32)>,
}

pub(crate) struct Stepper<'a> {
    pub(super) cpu: Cpu<'a>,
    /// Which part of the form at `ip` is next.
    pub(super) part: u8,
    /// The types on the operand stacks of all activations, outermost first.
    pub(super) types: Vec<StackType>,
    outermost: *mut Link,
}

impl<'a> Stepper<'a> {
    /// Stands before the main program's first instruction. Nothing else may run on the interpreter's runtime.
    pub fn new(interpreter: &'a Interpreter<'a>) -> Self {
        let cpu = interpreter.cpu_at_start();
        Self { outermost: cpu.link, cpu, part: 0, types: Vec::new() }
    }

    pub fn runtime(&self) -> &'a Runtime<'a> {
        self.cpu.runtime
    }

    /// The address of the next instruction.
    pub fn address(&self) -> Address {
        self.cpu.address_of(self.cpu.registers.ip) + Address::from(self.part)
    }

    fn form(&self) -> (&'static Form, &'a [u8]) {
        let bytes = &self.runtime().module.code[self.cpu.address_of(self.cpu.registers.ip) as usize..];
        (Form::at(bytes).expect("a form starts here"), bytes)
    }

    /// The next instruction.
    pub fn instruction(&self) -> Instruction {
        let (form, bytes) = self.form();
        form.parts()[usize::from(self.part)].decode(bytes)
    }

    /// How many calls are active.
    pub fn depth(&self) -> usize {
        (self.outermost as usize - self.cpu.link as usize) / size_of::<Link>()
    }

    /// The running procedure, and then each caller.
    pub fn activations(&self) -> impl Iterator<Item = Activation> {
        let runtime = self.runtime();
        let running = (self.address(), self.cpu.registers.fp);
        [running].into_iter().chain(self.cpu.calls_below(self.outermost)).map(|(address, frame)| Activation {
            procedure: runtime.module.procedure_at(address),
            frame: runtime.place(frame as u64),
            address,
        })
    }

    /// The frame of the procedure of this nesting level that is or encloses the running one.
    pub fn frame_of(&self, level: u8) -> Location {
        self.runtime().place(self.cpu.frame_of(level) as u64)
    }

    /// The running procedure's operand stack, deepest first. [`Runtime::place`] makes sense of an address.
    pub fn stack(&self) -> impl DoubleEndedIterator<Item = (StackType, u64)> + ExactSizeIterator {
        let module = self.runtime().module;
        let procedure = if self.depth() == 0 { MAIN } else { module.procedure_at(self.address()) };
        let Registers { sp, fp, .. } = self.cpu.registers;
        let depth =
            (sp as usize - fp as usize) / size_of::<u64>() - module.procedure(procedure).cells as usize;
        let types = &self.types[self.types.len() - depth..];
        types.iter().enumerate().map(move |(index, &ty)| (ty, self.operand(depth - 1 - index)))
    }

    /// How many slots the operand stacks of all activations hold together.
    pub fn all_slots(&self) -> usize {
        self.types.len()
    }

    /// The value `below` places under the top of the stack.
    pub fn operand(&self, below: usize) -> u64 {
        assert!(below < self.types.len());
        // SAFETY: each step leaves the top in memory too, and the region has a cell for each of the types.
        unsafe { *self.cpu.registers.sp.sub(below) }
    }

    /// The cells that the next instruction reads and writes if it does not fail. It leaves out the stack,
    /// a reference parameter's own cell, and the cells that `call` and `new` set up.
    pub fn access(&self) -> Access {
        let instruction = self.instruction();
        let locate = |reach: Reach| {
            let (start, count) = self.cells(instruction, reach);
            (self.runtime().place(start as u64), count)
        };
        let effects = instruction.op.effects();
        Access { reads: effects.reads.map(locate), writes: effects.writes.map(locate) }
    }

    /// Every run of cells that the next instruction reaches in this way.
    pub fn reached(&self, reach: Reach) -> impl Iterator<Item = (Location, u32)> {
        let instruction = self.instruction();
        let later = if let Reach::Arguments([_, later @ ..]) = reach { later } else { &[] };
        let later = later.iter().map(move |&position| self.argument_cells(instruction, position));
        [self.cells(instruction, reach)]
            .into_iter()
            .chain(later)
            .map(|(start, count)| (self.runtime().place(start as u64), count))
    }

    /// The first run of cells that the next instruction reaches in this way: where it starts, and how many they are.
    pub(super) fn cells(&self, instruction: Instruction, reach: Reach) -> (*mut u64, u32) {
        match reach {
            Reach::Named => {
                let (level, cell) = instruction.cell(0).expect("the instruction names a cell");
                let is_local = instruction.op.describe().operands[0] == Role::Local;
                let frame = if is_local { self.cpu.registers.fp } else { self.cpu.frame_of(level) };
                (frame.wrapping_add(cell as usize), 1)
            }
            Reach::Indirect(depth) => (self.operand(depth.into()) as *mut u64, 1),
            Reach::Block(depth) => (self.operand(depth.into()) as *mut u64, instruction.cells()),
            Reach::Arguments(positions) => self.argument_cells(instruction, positions[0]),
            Reach::Byte => {
                let (description, (start, count)) =
                    (instruction.op.describe(), self.argument_cells(instruction, 0));
                let index = self.operand(description.pops.len() - 1 - description.slot_of(1));
                match index.wrapping_sub(instruction.operands[0] as u64) / CELL {
                    cell if cell < count.into() => (start.wrapping_add(cell as usize), 1),
                    _ => (start, 0),
                }
            }
        }
    }

    /// The cells of the address or span that the next instruction pops, at this position in its row.
    fn argument_cells(&self, instruction: Instruction, position: u8) -> (*mut u64, u32) {
        let description = instruction.op.describe();
        let slot = description.slot_of(position);
        let depth = description.pops.len() - 1 - slot;
        let count = match description.pops[slot] {
            StackType::Span => self.operand(depth - 1).div_ceil(CELL).try_into().unwrap_or(u32::MAX),
            _ => instruction.extent(self.runtime().module.layout_facts()),
        };
        (self.operand(depth) as *mut u64, count)
    }

    /// The procedure that the next instruction calls, unless it is no call or its value is none of the right signature.
    pub fn callee(&self) -> Option<u32> {
        let Instruction { op, operands: [operand, ..] } = self.instruction();
        match op.effects().control {
            Control::Call => Some(operand as u32),
            Control::CallValue => Some(self.operand(0) as u32)
                .filter(|&it| self.runtime().module.is_callable_as(it, operand as u32)),
            _ => None,
        }
    }

    /// How many slots the next instruction takes from the stacks of all activations. A result is pushed by the return.
    pub fn pops(&self, instruction: Instruction) -> usize {
        let module = self.runtime().module;
        if instruction.op.effects().control != Control::JumpOut {
            return module.pops(instruction);
        }
        let Registers { sp, fp, .. } = self.cpu.registers;
        let destination = self.cpu.frame_of(instruction.operands[0] as u8);
        let (mut slots, mut top) = (0, sp);
        for (address, frame) in [(self.address(), fp)].into_iter().chain(self.cpu.calls_below(self.outermost))
        {
            let cells = module.procedure(module.procedure_at(address)).cells as usize;
            slots += (top as usize - frame as usize) / size_of::<u64>() - cells;
            if frame == destination {
                break;
            }
            top = frame.wrapping_sub(1);
        }
        slots
    }

    /// The slots that a step of this instruction pushes. A function's result goes to its caller's stack.
    pub fn pushes(instruction: Instruction) -> &'static [StackType] {
        let description = instruction.op.describe();
        if description.effects.control == Control::Return { description.pops } else { description.pushes }
    }

    /// The next instruction, and then each call that led to it: what a run-time error here would report.
    pub fn trail(&self) -> impl Iterator<Item = Address> {
        [self.address()].into_iter().chain(self.cpu.calls_below(self.outermost).map(|(address, _)| address))
    }

    /// The error that ends the run here, if a limit keeps the next instruction from running. [`Self::step`] asks too.
    pub fn limit_reached(&self) -> Option<RunError> {
        if !self.runtime().stops_at_limit() {
            return None;
        }
        self.trail().for_each(|address| self.runtime().fail(address, 0));
        self.runtime().conclude().err()
    }

    /// Runs the next instruction.
    pub fn step(&mut self) -> Step {
        if let Some(error) = self.limit_reached() {
            return Step::Failed(error);
        }
        self.runtime().limits.grant_steps(1);
        let (instruction, (form, _)) = (self.instruction(), self.form());
        let (mut r, popped) = (self.cpu.registers, self.pops(instruction));
        let at = r.ip.wrapping_add(usize::from(self.part));
        // SAFETY: the state is the one that steps of this verified code have led to.
        let flow = unsafe { self.cpu.execute_any(&mut r, instruction, at) };
        match flow {
            Flow::Next if self.part + 1 < form.count => self.part += 1,
            Flow::Next => (r.ip, self.part) = (r.ip.wrapping_add(usize::from(form.size)), 0),
            Flow::Goto(ip) if ip == &raw const SLOW_RETURN => {
                (r.ip, self.part) = (self.cpu.return_slowly(), 0)
            }
            Flow::Goto(ip) => (r.ip, self.part) = (ip, 0),
            Flow::Leave(..) if self.runtime().is_jumping() => {
                self.runtime().save_display(usize::from(MAX_LEVEL) + 1);
                // SAFETY: the stepper has made every call, so the jump's destination is among their callers.
                unsafe { self.cpu.unwind(self.outermost) };
                (r, self.part) = (self.cpu.registers, 0);
            }
            Flow::Leave(exit, culprit) => {
                if exit == Exit::Failed {
                    self.trail().for_each(|address| self.runtime().fail(address, culprit));
                }
                return self.runtime().conclude().map_or_else(Step::Failed, |()| Step::Finished);
            }
        }
        // SAFETY: `sp` is the top's own cell.
        unsafe { *r.sp = r.top };
        self.cpu.registers = r;

        let top = self.types.last().copied().unwrap_or(StackType::Any);
        self.types.truncate(self.types.len() - popped);
        let pushes = Self::pushes(instruction);
        self.types.extend(pushes.iter().map(|&ty| if ty == StackType::Any { top } else { ty }));
        Step::Ran
    }
}
