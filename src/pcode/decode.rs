//! Turns bytes back into plain instructions.

use std::ops::Range;

use super::form::{Form, Part};
use super::{Address, Instruction};

impl Part {
    /// This part of the form whose bytes start at `bytes[0]`.
    #[inline(always)]
    pub(crate) fn decode(self, bytes: &[u8]) -> Instruction {
        Instruction {
            op: self.op,
            operands: [self.operand(0, bytes), self.operand(1, bytes), self.operand(2, bytes)],
        }
    }

    #[inline(always)]
    fn operand(self, index: usize, bytes: &[u8]) -> i64 {
        self.encodings[index].read(&bytes[usize::from(self.offsets[index])..])
    }
}

/// The plain instructions in a range of verified code, each with its address.
#[derive(Clone, Debug)]
pub(crate) struct Instructions<'a> {
    code: &'a [u8],
    form_start: Address,
    part: u8,
}

impl<'a> Instructions<'a> {
    /// `range` must start and end where forms do, as procedures and jump targets do.
    pub fn new(code: &'a [u8], range: Range<Address>) -> Self {
        Self { code: &code[..range.end as usize], form_start: range.start, part: 0 }
    }

    /// The address of the next instruction, or the end of the range.
    pub fn address(&self) -> Address {
        self.form_start + Address::from(self.part)
    }

    /// Whether the next instruction is the first of its form.
    pub fn at_form_start(&self) -> bool {
        self.part == 0
    }

    /// Passes over the instructions before `address`.
    pub fn skip_to(&mut self, address: Address) {
        while let Some(form) = self.form() {
            if address < self.form_start + Address::from(form.count) {
                self.part = self.part.max(address.saturating_sub(self.form_start) as u8);
                return;
            }
            self.form_start += Address::from(form.size);
            self.part = 0;
        }
    }

    #[inline]
    fn form(&self) -> Option<&'static Form> {
        Form::at(self.code.get(self.form_start as usize..)?)
    }
}

impl Iterator for Instructions<'_> {
    type Item = (Address, Instruction);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let form = self.form()?;
        let address = self.address();
        let instruction = form.parts()[usize::from(self.part)].decode(&self.code[self.form_start as usize..]);
        self.part += 1;
        if self.part == form.count {
            self.form_start += Address::from(form.size);
            self.part = 0;
        }
        Some((address, instruction))
    }
}
