//! Runs a program one plain instruction at a time, with its state open to inspection.

use super::Interpreter;
use super::execute::{Cpu, Exit, Flow, Link, Registers};
use crate::pcode::form::{FORMS, Form};
use crate::pcode::{Address, Instruction, MAIN, Op, StackType};
use crate::runtime::{Location, RunError, Runtime};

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

/// The variable or heap cells that an instruction reads and writes, each as a first cell and a count.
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
    pub(super) kinds: Vec<StackType>,
    outermost: *mut Link,
}

impl<'a> Stepper<'a> {
    /// Stands before the main program's first instruction. Nothing else may run on the interpreter's runtime.
    pub fn new(interpreter: &'a Interpreter<'a>) -> Self {
        let cpu = interpreter.cpu_at_start();
        Self { outermost: cpu.link, cpu, part: 0, kinds: Vec::new() }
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
        (&FORMS[usize::from(bytes[0])], bytes)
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
        let kinds = &self.kinds[self.kinds.len() - depth..];
        kinds.iter().enumerate().map(move |(index, &kind)| (kind, self.operand(depth - 1 - index)))
    }

    /// The value `below` places under the top of the stack.
    pub fn operand(&self, below: usize) -> u64 {
        assert!(below < self.kinds.len());
        // SAFETY: each step leaves the top in memory too, and the region has a cell for each of the kinds.
        unsafe { *self.cpu.registers.sp.sub(below) }
    }

    /// The cells that the next instruction reads and writes if it does not fail. It leaves out the stack,
    /// a reference parameter's own cell, and the cells that `call` and `new` set up.
    pub fn access(&self) -> Access {
        let place = |(start, count): (*mut u64, u32)| (self.runtime().place(start as u64), count);
        let (reads, writes) = self.raw_access(self.instruction());
        Access { reads: reads.map(place), writes: writes.map(place) }
    }

    #[expect(clippy::type_complexity, reason = "the two fields of `Access`, as pointers")]
    pub(super) fn raw_access(
        &self,
        instruction: Instruction,
    ) -> (Option<(*mut u64, u32)>, Option<(*mut u64, u32)>) {
        let [a, b, _] = instruction.operands;
        let cell = |frame: *mut u64, cell: i64| Some((frame.wrapping_add(cell as usize), 1));
        let pointed = |below: usize, count: i64| Some((self.operand(below) as *mut u64, count as u32));
        let fp = self.cpu.registers.fp;
        match instruction.op {
            Op::LoadInt | Op::LoadReal | Op::ListReal | Op::ListBool => (cell(fp, a), None),
            Op::StoreInt | Op::StoreReal | Op::KeepInt | Op::KeepReal => (None, cell(fp, a)),
            Op::LoadGlobalInt | Op::LoadGlobalReal => (cell(self.cpu.globals, a), None),
            Op::StoreGlobalInt | Op::StoreGlobalReal => (None, cell(self.cpu.globals, a)),
            Op::LoadOuterInt | Op::LoadOuterReal => (cell(self.cpu.frame_of(a as u8), b), None),
            Op::StoreOuterInt | Op::StoreOuterReal => (None, cell(self.cpu.frame_of(a as u8), b)),
            Op::LoadIndirectInt | Op::LoadIndirectReal => (pointed(0, 1), None),
            Op::StoreIndirectInt | Op::StoreIndirectReal => (None, pointed(1, 1)),
            Op::Copy => (pointed(0, a), pointed(1, a)),
            Op::Widen => (pointed(0, 1), pointed(0, 1)),
            _ => (None, None),
        }
    }

    /// The next instruction, and then each call that led to it: what a run-time error here would report.
    pub fn trail(&self) -> impl Iterator<Item = Address> {
        [self.address()].into_iter().chain(self.cpu.calls_below(self.outermost).map(|(address, _)| address))
    }

    /// Runs the next instruction.
    pub fn step(&mut self) -> Step {
        let (instruction, (form, _)) = (self.instruction(), self.form());
        let mut r = self.cpu.registers;
        let at = r.ip.wrapping_add(usize::from(self.part));
        // SAFETY: the state is the one that steps of this verified code have led to.
        let flow = unsafe { self.cpu.execute(&mut r, instruction, at) };
        match flow {
            Flow::Next if self.part + 1 < form.count => self.part += 1,
            Flow::Next => (r.ip, self.part) = (r.ip.wrapping_add(usize::from(form.size)), 0),
            Flow::Goto(ip) => (r.ip, self.part) = (ip, 0),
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

        let top = self.kinds.last().copied().unwrap_or(StackType::Any);
        self.kinds.truncate(self.kinds.len() - self.runtime().module.pops(instruction));
        let pushes = instruction.op.describe().pushes;
        self.kinds.extend(pushes.iter().map(|&kind| if kind == StackType::Any { top } else { kind }));
        Step::Ran
    }
}
