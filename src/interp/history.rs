//! Steps that can be taken back.

use std::collections::VecDeque;
use std::ops::Deref;

use super::calls::{LEAST_ZEROED, Link};
use super::cpu::Registers;
use super::{Step, Stepper};
use crate::pcode::{Control, Instruction, Reach, StackType, Transfer};
use crate::runtime::Undo;

/// The state before one step, but for the memory and the types that the step overwrote.
struct Record {
    registers: Registers,
    link: *mut Link,
    part: u8,
    changes: u32,
    /// How many types the step took from the stack, and how many it put there.
    popped: u32,
    pushed: u8,
}

/// A stepper that remembers its latest steps, within a bound on memory.
pub(crate) struct Rewinder<'a> {
    stepper: Stepper<'a>,
    records: VecDeque<Record>,
    changes: VecDeque<Undo>,
    types: VecDeque<StackType>,
    /// The most records that are kept, and the most changes that one step may make.
    capacity: usize,
}

impl<'a> Rewinder<'a> {
    /// Keeps up to `capacity` steps, in some 100 bytes each. A step that overwrites more cells than
    /// that cannot be taken back.
    pub fn new(stepper: Stepper<'a>, capacity: usize) -> Self {
        stepper.runtime().memory.journal.start(capacity);
        Self { stepper, records: VecDeque::new(), changes: VecDeque::new(), types: VecDeque::new(), capacity }
    }

    pub fn step(&mut self) -> Step {
        let (runtime, instruction) = (self.runtime(), self.instruction());
        let (journal, popped) = (&runtime.memory.journal, self.pops(instruction));
        let overwritten = self.overwritten(instruction);
        let can_be_saved = overwritten.iter().map(|&(_, count)| count).sum::<usize>() <= self.capacity;
        if can_be_saved {
            // SAFETY: these are words that the step is about to write.
            overwritten.into_iter().for_each(|(start, count)| unsafe { journal.save(start, count) });
        }
        self.types.extend(&self.stepper.types[self.stepper.types.len() - popped..]);
        let (registers, link, part) = (self.cpu.registers, self.cpu.link, self.part);

        let step = self.stepper.step();
        match (journal.take(&mut self.changes), &step) {
            (Some(changes), Step::Ran) if can_be_saved => {
                let pushed = Stepper::pushes(instruction).len() as u8;
                self.records.push_back(Record {
                    registers,
                    link,
                    part,
                    changes: changes as u32,
                    popped: popped as u32,
                    pushed,
                });
                self.forget_oldest();
            }
            // An instruction that fails for want of memory may have merged the heap first.
            (Some(changes), Step::Finished | Step::Failed(_)) => {
                self.undo(changes);
                self.types.truncate(self.types.len() - popped);
            }
            _ => {
                self.records.clear();
                self.changes.clear();
                self.types.clear();
            }
        }
        step
    }

    /// Takes back the latest step, and gives its instruction. A value that it read will be read again
    /// without touching the input. A line that it wrote is the caller's to take back.
    pub fn step_back(&mut self) -> Option<Instruction> {
        let record = self.records.pop_back()?;
        self.undo(record.changes as usize);
        let (result, stepper) = (self.stepper.cpu.registers.top, &mut self.stepper);
        stepper.types.truncate(stepper.types.len() - usize::from(record.pushed));
        stepper.types.extend(self.types.drain(self.types.len() - record.popped as usize..));
        (stepper.cpu.registers, stepper.cpu.link, stepper.part) =
            (record.registers, record.link, record.part);
        stepper.runtime().limits.refund_steps(1);
        let instruction = stepper.instruction();
        match instruction.op.effects().transfer {
            Some(Transfer::Input) => stepper.runtime().unread(result),
            Some(Transfer::Output | Transfer::Files) | None => {}
        }
        Some(instruction)
    }

    fn undo(&mut self, count: usize) {
        for undo in self.changes.drain(self.changes.len() - count..).rev() {
            // SAFETY: the latest is undone first, and the stepper borrows the runtime.
            unsafe { undo.apply() };
        }
    }

    fn forget_oldest(&mut self) {
        while (self.records.len() > self.capacity || self.changes.len() > 2 * self.capacity)
            && let Some(oldest) = self.records.pop_front()
        {
            self.changes.drain(..oldest.changes as usize);
            self.types.drain(..oldest.popped as usize);
        }
    }

    /// The runs of words that the interpreter may write for `instruction`. The runtime notes its own changes, such as
    /// those to the heap and a routine's, in the journal.
    fn overwritten(&self, instruction: Instruction) -> [(*mut u64, usize); 5] {
        let (cpu, description) = (&self.cpu, instruction.op.describe());
        let sp = cpu.registers.sp;
        let mut runs = [(sp, 0); 5];
        runs[0] = (sp.wrapping_add(1).wrapping_sub(description.pops.len()), description.pushes.len());
        if let Some(reach) = description.effects.writes
            && !matches!(reach, Reach::Arguments(_) if instruction.op.is_routine())
        {
            let (start, count) = self.cells(instruction, reach);
            runs[1] = (start, count as usize);
        }
        match description.effects.control {
            Control::Next | Control::Jump | Control::Branch | Control::JumpOut | Control::Stop => {}
            Control::Call | Control::CallValue => {
                let Some(procedure) = self.callee() else { return runs };
                // SAFETY: it is one of the module's procedures.
                let callee = unsafe { &*cpu.callees.add(procedure as usize) };
                let sp = sp.wrapping_sub(description.pops.len());
                let stack = cpu.stack_with_call(sp, callee);
                if stack.calls_left >= 0 && cpu.runtime.memory.left_by(stack).is_some() {
                    // The spare cell after the frame is written too.
                    let cells = (callee.cells - callee.params) as usize + 1;
                    runs[2] = (sp.wrapping_add(1), cells.max(LEAST_ZEROED));
                    runs[3] = (cpu.link.wrapping_sub(1).cast(), size_of::<Link>() / size_of::<u64>());
                    runs[4] = word_of(callee.display);
                }
            }
            Control::Return => {
                // SAFETY: a procedure is running, so its link is written.
                runs[2] = word_of(unsafe { (*cpu.link).display });
                // A result takes the place of the frame's first cell.
                runs[3] = (cpu.registers.fp, description.pops.len());
            }
        }
        runs
    }
}

/// The aligned word that holds a pointer, which may be smaller than a word.
fn word_of<T>(place: *const T) -> (*mut u64, usize) {
    (place.map_addr(|address| address & !(size_of::<u64>() - 1)).cast_mut().cast(), 1)
}

impl<'a> Deref for Rewinder<'a> {
    type Target = Stepper<'a>;

    fn deref(&self) -> &Stepper<'a> {
        &self.stepper
    }
}
