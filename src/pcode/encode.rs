//! Turns plain instructions into bytes, choosing the shortest forms and fusing where a form exists.
//!
//! The bytes depend only on the instructions and on where the labels are, so the compiler and the
//! assembler produce the same ones.

use std::hint::select_unpredictable;

use super::form::{self, Encoding, FUSIBLE_LIMIT, Form, Opcode};
use super::{Address, Instruction, Op};

/// A jump whose target is not known yet.
#[derive(Debug)]
#[must_use = "a pending jump needs its target"]
pub(crate) struct PendingJump {
    /// The address of the jump instruction.
    pub address: Address,
    operand: usize,
}

/// A growing code section. Each method that adds an instruction returns its address.
#[derive(Debug, Default)]
pub(crate) struct Encoder {
    /// The code, and then slack, so that an operand of any width is written as one word.
    buffer: Vec<u8>,
    size: usize,
    /// The form that the next instruction may join, where it starts, and the address of its last part.
    open: u8,
    open_start: usize,
    last_address: usize,
}

/// For an instruction with at most one operand: the opcode and operand size that serve when
/// the operand, read as unsigned, needs 0 to 8 bytes.
static BY_WIDTH: [[(Opcode, u8); 9]; Op::ALL.len()] = {
    let mut table = [[(0, 0); 9]; Op::ALL.len()];
    let mut entry = 0;
    while entry < 9 * Op::ALL.len() {
        let (op, width) = (entry / 9, entry % 9);
        let forms = form::opcodes_of(Op::ALL[op]);
        let mut opcode = *forms.start();
        while opcode < *forms.end() && Form::of(opcode).size - form::opcode_size(opcode) < width as u8 {
            opcode += 1;
        }
        table[op][width] = (opcode, Form::of(opcode).size - form::opcode_size(opcode));
        entry += 1;
    }
    table
};

impl Encoder {
    /// The size of the code so far. Addresses mean nothing once it passes [`Address::MAX`].
    pub fn size(&self) -> usize {
        self.size
    }

    /// Adds an instruction that has one operand, which is no real and fits the widest form, or none and 0.
    ///
    /// It takes no branch that depends on the instruction.
    #[inline(always)]
    pub fn emit_with(&mut self, op: Op, operand: i64) -> Address {
        debug_assert!(op != Op::PushReal && op.describe().operands.len() <= 1);
        let width = (71 - operand.leading_zeros()) / 8;
        let (opcode, size) = BY_WIDTH[op as usize][width as usize];
        self.start(opcode);
        self.operand(operand as u64, size);
        self.last_address as Address
    }

    /// Adds `push.r`.
    #[inline]
    pub fn push_real(&mut self, value: f64) -> Address {
        let bits = value.to_bits() as i64;
        let shortest = *form::opcodes_of(Op::PushReal).start();
        let (opcode, stored, encoding) = (shortest..)
            .zip([Encoding::Decimal16, Encoding::Decimal32, Encoding::I64])
            .find_map(|(opcode, encoding)| Some((opcode, encoding.pack(bits)?, encoding)))
            .expect("eight bytes hold any real");
        self.start(opcode);
        self.operand(stored, encoding.size());
        self.last_address as Address
    }

    /// Adds any instruction, or returns `None` if an operand is too large for every form.
    pub fn instruction(&mut self, instruction: Instruction) -> Option<Address> {
        let [a, b, c] = instruction.operands;
        let (opcode, stored, encodings) = form::opcodes_of(instruction.op).find_map(|opcode| {
            let encodings @ [first, second, third] = Form::of(opcode).parts()[0].encodings;
            Some((opcode, [first.pack(a)?, second.pack(b)?, third.pack(c)?], encodings))
        })?;
        self.start(opcode);
        for (stored, encoding) in stored.into_iter().zip(encodings) {
            self.operand(stored, encoding.size());
        }
        Some(self.last_address as Address)
    }

    /// The address of the next instruction, which is kept from joining the form before it.
    ///
    /// Take a label where a jump lands and where a procedure starts or ends, and nowhere else: the
    /// assembler must be able to repeat the choice.
    pub fn label(&mut self) -> Address {
        self.open = 0;
        self.size as Address
    }

    /// Adds a jump whose target [`Self::resolve`] sets later. A backward jump can use [`Self::emit_with`].
    pub fn jump_forward(&mut self, op: Op) -> PendingJump {
        debug_assert!(op.is_jump());
        let address = self.emit_with(op, 0);
        PendingJump { address, operand: self.size - size_of::<Address>() }
    }

    pub fn resolve(&mut self, jump: PendingJump, target: Address) {
        self.buffer[jump.operand..][..size_of::<Address>()].copy_from_slice(&target.to_le_bytes());
    }

    /// Adds code without jumps that was encoded apart. The code so far must end in a `pop`, a store or a
    /// write: only a jump can join those, so the result is what one encoder would give.
    pub fn append(&mut self, other: &Self) {
        self.buffer.truncate(self.size);
        self.buffer.extend_from_slice(&other.buffer[..other.size]);
        self.size = self.buffer.len();
        self.open = 0;
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.buffer.truncate(self.size);
        self.buffer
    }

    /// Writes the opcode of a single form, or turns the open form into the one that ends in it.
    #[inline(always)]
    fn start(&mut self, opcode: Opcode) {
        /// An opcode, and a word for each operand.
        const ROOM: usize = 2 + 3 * 8;
        if self.buffer.len() < self.size + ROOM {
            self.grow();
        }
        if opcode >= FUSIBLE_LIMIT {
            return self.start_alone(opcode);
        }
        let opcode = opcode as u8;
        let fused = form::fuse(self.open, opcode);
        let joins = fused != 0;
        self.open = select_unpredictable(joins, fused, opcode);
        self.open_start = select_unpredictable(joins, self.open_start, self.size);
        self.last_address = select_unpredictable(joins, self.last_address + 1, self.size);
        self.size += usize::from(!joins);
        self.buffer[self.open_start] = self.open;
    }

    /// Writes an opcode that is never fused, which may be a long one.
    #[cold]
    fn start_alone(&mut self, opcode: Opcode) {
        let size = usize::from(form::opcode_size(opcode));
        self.buffer[self.size..][..size].copy_from_slice(&opcode.to_be_bytes()[2 - size..]);
        self.open = 0;
        self.last_address = self.size;
        self.size += size;
    }

    #[inline(always)]
    fn operand(&mut self, stored: u64, size: u8) {
        self.buffer[self.size..self.size + 8].copy_from_slice(&stored.to_le_bytes());
        self.size += usize::from(size);
    }

    /// Zeroes only a little ahead, so that memory follows the code's size.
    #[cold]
    fn grow(&mut self) {
        self.buffer.resize(self.size + self.size.clamp(256, 32 << 10), 0);
    }
}
