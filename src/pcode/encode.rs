//! Turns plain instructions into bytes, choosing the shortest forms and fusing where a form exists.
//!
//! The bytes depend only on the instructions and on where the labels are, so the compiler and the
//! assembler produce the same ones.

use std::hint::select_unpredictable;

use super::form::{self, Encoding, FUSIBLE_LIMIT, Form, Opcode};
use super::{Address, Instruction, Op};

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
    code: Vec<u8>,
    /// The opcode of the form that the next instruction may join, or 0.
    open: u8,
    /// Where the last form starts. It is 0 or within the code.
    last_form: usize,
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
        let size = Form::of(opcode).size - form::opcode_size(opcode);
        // No size may pass a word, even for the instructions that the table does not serve.
        table[op][width] = (opcode, if size > 8 { 8 } else { size });
        entry += 1;
    }
    table
};

impl Encoder {
    /// The size of the code so far. Addresses mean nothing once it passes [`Address::MAX`].
    pub fn size(&self) -> usize {
        self.code.len()
    }

    /// Adds an instruction that has no operand.
    #[inline(always)]
    pub fn emit(&mut self, op: Op) -> Address {
        debug_assert!(op.describe().operands.is_empty());
        self.add(BY_WIDTH[op as usize][0].0, None)
    }

    /// Adds an instruction that has one operand, which is no real and fits the widest form, or none and 0.
    ///
    /// It takes no branch that depends on the instruction.
    #[inline(always)]
    pub fn emit_with(&mut self, op: Op, operand: i64) -> Address {
        debug_assert!(op != Op::PushReal && op.describe().operands.len() <= 1);
        let width = (operand as u64 | 1).ilog2() / 8 + 1;
        let (opcode, size) = BY_WIDTH[op as usize][width as usize];
        self.add(opcode, Some((operand as u64, size)))
    }

    /// Adds `push.r`.
    #[inline]
    pub fn push_real(&mut self, value: f64) -> Address {
        let bits = value.to_bits() as i64;
        let shortest = *form::opcodes_of(Op::PushReal).start();
        let (opcode, stored, encoding) = if let Some(stored) = Encoding::Decimal16.pack(bits) {
            (shortest, stored, Encoding::Decimal16)
        } else if let Some(stored) = Encoding::Decimal32.pack(bits) {
            (shortest + 1, stored, Encoding::Decimal32)
        } else {
            (shortest + 2, value.to_bits(), Encoding::I64)
        };
        self.add(opcode, Some((stored, encoding.size())))
    }

    /// Adds any instruction, or returns `None` if an operand is too large for every form.
    pub fn instruction(&mut self, instruction: Instruction) -> Option<Address> {
        let [a, b, c] = instruction.operands;
        let (opcode, stored, encodings) = form::opcodes_of(instruction.op).find_map(|opcode| {
            let encodings @ [first, second, third] = Form::of(opcode).parts()[0].encodings;
            Some((opcode, [first.pack(a)?, second.pack(b)?, third.pack(c)?], encodings))
        })?;
        let address = self.add(opcode, None);
        for (stored, encoding) in stored.into_iter().zip(encodings) {
            self.append_operand(stored, encoding.size());
        }
        Some(address)
    }

    /// The address of the next instruction, which is kept from joining the form before it.
    ///
    /// Take a label where a jump lands and where a procedure starts or ends, and nowhere else: the
    /// assembler must be able to repeat the choice.
    #[inline]
    pub fn label(&mut self) -> Address {
        self.open = 0;
        self.code.len() as Address
    }

    /// Adds a jump whose target [`Self::resolve`] sets later. A backward jump can use [`Self::emit_with`].
    #[inline]
    pub fn jump_forward(&mut self, op: Op) -> PendingJump {
        debug_assert!(op.is_jump());
        let address = self.emit_with(op, 0);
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
        self.code[at..].first_chunk_mut().expect("a jump's operand lies within the code")
    }

    /// Adds code without jumps that was encoded apart. The code so far must end in a `pop`, a store or a
    /// write: only a jump can join those, so the result is what one encoder would give.
    pub fn append(&mut self, other: &Self) {
        self.code.extend_from_slice(&other.code);
        self.open = 0;
    }

    pub fn finish(self) -> Vec<u8> {
        self.code
    }

    /// Writes the opcode of a single form, or turns the open form into the one that ends in it. Then writes the
    /// operand, which is given with its size.
    #[inline(always)]
    fn add(&mut self, opcode: Opcode, operand: Option<(u64, u8)>) -> Address {
        if opcode >= FUSIBLE_LIMIT {
            return self.add_alone(opcode, operand);
        }
        self.code.reserve(1 + size_of::<u64>());
        let (length, fused) = (self.code.len(), form::fuse(self.open, opcode as u8));
        let joins = fused != 0;
        let open = select_unpredictable(joins, fused, opcode as u8);
        let start = select_unpredictable(joins, self.last_form, length);
        let mut end = length + usize::from(!joins);
        (self.open, self.last_form) = (open, start);
        // SAFETY: `start` is at most the length, and there is room for an opcode and a word past that. Every byte
        // up to the new length is written here, since an operand takes at most the word.
        unsafe {
            let code = self.code.as_mut_ptr();
            code.add(start).write(open);
            if let Some((stored, size)) = operand {
                debug_assert!(usize::from(size) <= size_of::<u64>());
                code.add(end).cast::<[u8; 8]>().write(stored.to_le_bytes());
                end += usize::from(size);
            }
            self.code.set_len(end);
        }
        (start + usize::from(Form::of(open.into()).count) - 1) as Address
    }

    /// Adds a form that is never fused, whose opcode may be a long one.
    #[cold]
    fn add_alone(&mut self, opcode: Opcode, operand: Option<(u64, u8)>) -> Address {
        let address = self.label();
        self.code.extend_from_slice(&opcode.to_be_bytes()[2 - usize::from(form::opcode_size(opcode))..]);
        if let Some((stored, size)) = operand {
            self.append_operand(stored, size);
        }
        address
    }

    #[inline]
    fn append_operand(&mut self, stored: u64, size: u8) {
        let end = self.code.len() + usize::from(size);
        self.code.extend_from_slice(&stored.to_le_bytes());
        self.code.truncate(end);
    }
}
