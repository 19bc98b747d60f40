//! What the assembler adds under the [course's rules](course). Without them none of this does anything.

use super::Assembler;
use crate::pcode::text::course;
use crate::pcode::text::mnemonics::Mnemonic;
use crate::pcode::text::typing::FrameCell;
use crate::pcode::text::words::Words;
use crate::pcode::{Address, Instruction, MAIN, Op};
use crate::source::Parsed;

impl<'a> Assembler<'a> {
    /// Adds what must come before an instruction, and gives what that then is, if anything.
    pub(super) fn prepare_as_course(
        &mut self,
        meaning: Mnemonic,
        mut cell: Option<FrameCell>,
    ) -> Option<Mnemonic> {
        let Some(course) = &self.course else { return Some(meaning) };
        if meaning.op == Op::ReadInt
            && let Some((store, mut operands)) = course.store_after(self.count - 1)
        {
            // The store reports its own mistakes.
            cell =
                self.declared.operands(store, &self.ancestors, &mut operands).ok().and_then(|(_, cell)| cell);
        }
        let declared = cell.and_then(|cell| self.typing.declared_type(cell));
        let (before, meaning) = course::translate(meaning, self.typing.stack(), declared);
        for op in before {
            self.emit(Instruction::new(op, &[]), None);
        }
        meaning
    }

    /// Drops the values that nothing uses after the last instruction.
    pub(super) fn drop_dead_values(&mut self) {
        if self.course.as_ref().is_some_and(|course| course.is_stack_dead(self.count)) {
            self.empty_the_stack();
        }
    }

    /// Lets the jumps that name the next instruction's number land.
    pub(super) fn land_numbered_jumps(&mut self) {
        let Some(course) = &mut self.course else { return };
        for numeral in course.take_numerals(self.section, self.count) {
            self.labels.insert(numeral, self.encoder.label());
            self.typing.land(numeral);
        }
    }

    /// The main program needs no `stop` at its end.
    pub(super) fn imply_stop(&mut self) {
        self.land_numbered_jumps();
        let end = self.encoder.size() as Address;
        let reaches_end = self.falls_through || self.labels.values().any(|&label| label == end);
        if self.course.is_some() && self.procedure() == MAIN && end > self.start && reaches_end {
            self.emit(Instruction::new(Op::Stop, &[]), None);
            self.place(self.last_position, false);
        }
    }

    pub(super) fn branch_leaves_dead_values(&self) -> bool {
        self.typing.stack().len() > 1
            && self.course.as_ref().is_some_and(|course| course.jumps_to_dead_stack(self.count - 1))
    }

    /// Adds a branch that empties the stack only when it is taken.
    pub(super) fn branch_dropping_values(&mut self, op: Op, words: &mut Words<'a>) -> Parsed {
        /// No word of a text is empty.
        const NOT_TAKEN: &str = "";
        let opposite = if op == Op::JumpIfFalse { Op::JumpIfTrue } else { Op::JumpIfFalse };
        let not_taken = self.encoder.jump_forward(opposite);
        self.note_origin(not_taken.address, opposite);
        self.typing.jump(opposite, NOT_TAKEN);
        self.empty_the_stack();
        self.jump(Op::Jump, words)?;
        let next = self.encoder.label();
        self.encoder.resolve(not_taken, next);
        self.typing.land(NOT_TAKEN);
        self.falls_through = true;
        Ok(())
    }

    fn empty_the_stack(&mut self) {
        for _ in 0..self.typing.stack().len() {
            self.emit(Instruction::new(Op::Pop, &[]), None);
        }
    }
}
