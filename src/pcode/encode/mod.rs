//! Turns plain instructions into bytes, choosing the shortest forms and fusing where a form exists.
//!
//! The bytes depend only on the instructions and on where the labels are, so the compiler and the
//! assembler produce the same ones.

mod buffer;
mod shortest;

pub(crate) use buffer::CodeCursor;
pub(crate) use shortest::{FusibleForms, FusibleOp, IntegerOperand};

use super::form::{self, FUSIBLE_LIMIT, Form, Opcode};
use super::{Address, Instruction, Op};
use buffer::CodeBuffer;
use shortest::SingleForm;

/// One or more jumps to one target that is not known yet. Until it is, each one's operand leads to the next one's.
#[derive(Debug)]
#[must_use = "a pending jump needs its target"]
pub(crate) struct PendingJump {
    /// The address of the first jump.
    pub address: Address,
    first_operand: usize,
    last_operand: usize,
}

/// A growing code section. Each method that adds an instruction returns its address.
#[derive(Debug, Default)]
pub(crate) struct Encoder {
    code: CodeBuffer,
}

impl Encoder {
    /// The size of the code so far. Addresses mean nothing once it passes [`Address::MAX`].
    pub fn size(&self) -> usize {
        self.code.len()
    }

    /// Lends the end of the code to a loop that adds many instructions.
    #[inline(always)]
    pub fn cursor(&mut self) -> CodeCursor<'_> {
        self.code.cursor()
    }

    /// Adds an instruction that has one operand, which is no real and fits the widest form, or none and 0.
    #[inline(always)]
    pub fn emit_with(&mut self, op: Op, operand: i64) -> Address {
        self.add(SingleForm::of(op, IntegerOperand::new(operand as u64)))
    }

    /// Adds an instruction whose opcode is known already.
    #[inline(always)]
    pub fn emit_fusible(&mut self, op: FusibleOp) -> Address {
        self.add_fusible(SingleForm { opcode: op.opcode(), stored: 0, size: 0 })
    }

    /// Adds `push.r`.
    #[inline]
    pub fn push_real(&mut self, value: f64) -> Address {
        self.add_fusible(SingleForm::of_real(value))
    }

    /// Adds any instruction, or returns `None` if an operand is too large for every form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn instruction(&mut self, instruction: Instruction) -> Option<Address> {
        let (form, later_operands) = shortest::any_form(instruction)?;
        let address = self.add(form);
        for (stored, size) in later_operands {
            self.code.extend_by_word(stored, size);
        }
        Some(address)
    }

    /// The address of the next instruction, which is kept from joining the form before it.
    ///
    /// Take a label where a jump lands and where a procedure starts or ends, and nowhere else: the
    /// assembler must be able to repeat the choice.
    #[inline]
    pub fn label(&mut self) -> Address {
        self.code.close_form();
        self.code.len() as Address
    }

    /// Adds a jump whose target [`Self::resolve`] sets later. A backward jump can use [`Self::emit_with`].
    #[inline(always)]
    pub fn jump_forward(&mut self, op: Op) -> PendingJump {
        debug_assert!(op.is_jump());
        let address = self.emit_with(op, 0);
        let operand = self.code.len() - size_of::<Address>();
        PendingJump { address, first_operand: operand, last_operand: operand }
    }

    /// Adds a `jump.out` to the procedure of this level, whose target [`Self::resolve`] sets later.
    pub fn jump_out(&mut self, level: u8) -> PendingJump {
        let address =
            self.instruction(Instruction::new(Op::JumpOut, &[level.into()])).expect("any level fits");
        let operand = self.code.len() - size_of::<Address>();
        PendingJump { address, first_operand: operand, last_operand: operand }
    }

    /// Gives two sets of jumps one target.
    #[inline]
    pub fn merge(&mut self, some: PendingJump, others: PendingJump) -> PendingJump {
        // Code that has outgrown its addresses is refused anyway.
        let Ok(link) = Address::try_from(others.first_operand) else { return some };
        *self.jump_operand(some.last_operand) = link.to_le_bytes();
        PendingJump { last_operand: others.last_operand, ..some }
    }

    #[inline]
    pub fn resolve(&mut self, jumps: PendingJump, target: Address) {
        let mut operand = jumps.first_operand;
        loop {
            let link = std::mem::replace(self.jump_operand(operand), target.to_le_bytes());
            if operand == jumps.last_operand {
                return;
            }
            operand = Address::from_le_bytes(link) as usize;
        }
    }

    #[inline]
    fn jump_operand(&mut self, at: usize) -> &mut [u8; size_of::<Address>()] {
        self.code.bytes_mut()[at..].first_chunk_mut().expect("a jump's operand lies within the code")
    }

    /// Adds code without jumps that was encoded apart. The code so far must end in a `pop`, a store or a
    /// write: only a jump can join those, so the result is what one encoder would give.
    pub fn append(&mut self, other: Self) {
        self.code.extend(&other.finish());
        self.code.close_form();
    }

    pub fn finish(self) -> Vec<u8> {
        self.code.into_bytes()
    }

    #[inline(always)]
    fn add(&mut self, SingleForm { opcode, stored, size }: SingleForm<Opcode>) -> Address {
        if opcode >= FUSIBLE_LIMIT {
            return self.add_alone(opcode, stored, size);
        }
        self.add_fusible(SingleForm { opcode: opcode as u8, stored, size })
    }

    #[inline(always)]
    fn add_fusible(&mut self, form: SingleForm<u8>) -> Address {
        self.code.add(form);
        let (start, opcode) = self.code.last_form();
        (start + usize::from(Form::of(opcode.into()).count) - 1) as Address
    }

    /// Adds a form that is never fused, whose opcode may be a long one.
    #[cold]
    fn add_alone(&mut self, opcode: Opcode, stored: u64, size: u8) -> Address {
        let address = self.label();
        self.code.extend(&opcode.to_be_bytes()[2 - usize::from(form::opcode_size(opcode))..]);
        self.code.extend_by_word(stored, size);
        address
    }
}
