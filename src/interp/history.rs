//! Steps that can be taken back.

use std::collections::VecDeque;
use std::ops::Deref;

use super::execute::{LEAST_ZEROED, Link, Registers};
use super::{Step, Stepper};
use crate::pcode::{Control, HeapUse, Instruction, StackType, Transfer};

/// The state before one step, but for the cells and kinds that the step overwrote.
struct Record {
    registers: Registers,
    link: *mut Link,
    part: u8,
    cells: u32,
    /// How many kinds the step took from the stack, and how many it put there.
    popped: u32,
    pushed: u8,
}

/// A stepper that remembers its latest steps, within a bound on memory.
pub(crate) struct Rewinder<'a> {
    stepper: Stepper<'a>,
    records: VecDeque<Record>,
    cells: VecDeque<(*mut u64, u64)>,
    kinds: VecDeque<StackType>,
    /// The most records, and the most cells, that are kept.
    capacity: usize,
}

impl<'a> Rewinder<'a> {
    /// Keeps up to `capacity` steps, in some 100 bytes each. A step that overwrites more cells than
    /// that cannot be taken back.
    pub fn new(stepper: Stepper<'a>, capacity: usize) -> Self {
        Self { stepper, records: VecDeque::new(), cells: VecDeque::new(), kinds: VecDeque::new(), capacity }
    }

    pub fn step(&mut self) -> Step {
        let instruction = self.instruction();
        let overwritten = self.overwritten(instruction);
        let cells: usize = overwritten.iter().map(|&(_, count)| count).sum();
        if cells > self.capacity {
            let step = self.stepper.step();
            if matches!(step, Step::Ran) {
                self.forget_until(|_| false);
            }
            return step;
        }
        let (capacity, popped) = (self.capacity, self.runtime().module.pops(instruction));
        self.forget_until(|kept| kept.records.len() < capacity && kept.cells.len() + cells <= 2 * capacity);

        for (start, count) in overwritten {
            // SAFETY: these are cells that the step is about to write.
            self.cells.extend((0..count).map(|index| unsafe { (start.add(index), *start.add(index)) }));
        }
        self.kinds.extend(&self.stepper.kinds[self.stepper.kinds.len() - popped..]);
        let record = Record {
            registers: self.cpu.registers,
            link: self.cpu.link,
            part: self.part,
            cells: cells as u32,
            popped: popped as u32,
            pushed: instruction.op.describe().pushes.len() as u8,
        };
        let step = self.stepper.step();
        if matches!(step, Step::Ran) {
            self.records.push_back(record);
        } else {
            self.cells.truncate(self.cells.len() - cells);
            self.kinds.truncate(self.kinds.len() - popped);
        }
        step
    }

    /// Takes back the latest step, and gives its instruction. A value that it read will be read again
    /// without touching the input. A line that it wrote is the caller's to take back.
    pub fn step_back(&mut self) -> Option<Instruction> {
        let record = self.records.pop_back()?;
        let (result, stepper) = (self.stepper.cpu.registers.top, &mut self.stepper);
        for (cell, value) in self.cells.drain(self.cells.len() - record.cells as usize..).rev() {
            // SAFETY: the cell was read before the step, and memory does not move.
            unsafe { *cell = value };
        }
        stepper.kinds.truncate(stepper.kinds.len() - usize::from(record.pushed));
        stepper.kinds.extend(self.kinds.drain(self.kinds.len() - record.popped as usize..));
        (stepper.cpu.registers, stepper.cpu.link, stepper.part) =
            (record.registers, record.link, record.part);
        stepper.runtime().limits.refund_steps(1);
        let instruction = stepper.instruction();
        match instruction.op.effects().transfer {
            Some(Transfer::Input) => stepper.runtime().unread(result),
            Some(Transfer::Output) | None => {}
        }
        Some(instruction)
    }

    fn forget_until(&mut self, enough: impl Fn(&Self) -> bool) {
        while !enough(self)
            && let Some(oldest) = self.records.pop_front()
        {
            self.cells.drain(..oldest.cells as usize);
            self.kinds.drain(..oldest.popped as usize);
        }
    }

    /// The runs of words, in any of the machine's memory, that `instruction` may write.
    fn overwritten(&self, instruction: Instruction) -> [(*mut u64, usize); 5] {
        let (runtime, cpu) = (self.runtime(), &self.cpu);
        let (shared, heap) = (runtime.memory.shared(), &runtime.heap);
        let (sp, operand) = (cpu.registers.sp, instruction.operands[0] as u32);
        let description = instruction.op.describe();
        let mut runs = [(sp, 0); 5];
        runs[0] = (sp.wrapping_add(1).wrapping_sub(description.pops.len()), description.pushes.len());
        if let Some(reach) = description.effects.writes {
            let (start, count) = self.cells(instruction, reach);
            runs[4] = (start, count as usize);
        }
        match description.effects.control {
            Control::Next | Control::Jump | Control::Branch | Control::Stop => {}
            Control::Call => {
                // SAFETY: the verifier has checked the procedure's index.
                let callee = unsafe { &*cpu.callees.add(operand as usize) };
                if cpu.has_room(sp, callee) {
                    // The spare cell after the frame is written too.
                    let cells = (callee.cells - callee.params) as usize + 1;
                    runs[1] = (sp.wrapping_add(1), cells.max(LEAST_ZEROED));
                    runs[2] = (cpu.link.wrapping_sub(1).cast(), size_of::<Link>() / size_of::<u64>());
                    runs[3] = (callee.display.cast_mut().cast(), 1);
                }
            }
            // SAFETY: a procedure is running, so its link is written.
            Control::Return => runs[1] = (unsafe { (*cpu.link).display }.cast_mut().cast(), 1),
        }
        match description.effects.heap {
            Some(HeapUse::Allocates) => {
                let free_list = heap.free_list(&runtime.memory, operand);
                runs[1] = (free_list.as_ptr(), 1);
                runs[2] = match heap.follow_free_list(free_list.get(), operand) {
                    Some(header) => (header, operand as usize + 1),
                    None => (heap.header(shared.heap_next.get()), 1),
                };
                runs[3] = (shared.heap_next.as_ptr(), 1);
            }
            Some(HeapUse::Deletes) => {
                runs[1] = (heap.free_list(&runtime.memory, operand).as_ptr(), 1);
                runs[2] = (heap.header(cpu.registers.top), 1);
            }
            Some(HeapUse::Follows) | None => {}
        }
        runs
    }
}

impl<'a> Deref for Rewinder<'a> {
    type Target = Stepper<'a>;

    fn deref(&self) -> &Stepper<'a> {
        &self.stepper
    }
}
