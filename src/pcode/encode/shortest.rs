//! Chooses the shortest single form of an instruction.

use std::num::NonZeroU8;

use crate::pcode::form::{self, Encoding, FUSIBLE_LIMIT, Form, Opcode};
use crate::pcode::{Instruction, Op};

/// For an instruction with at most one operand: the opcode and operand size that serve when
/// the operand, read as unsigned, needs 1 to 8 bytes.
static BY_WIDTH: [[(Opcode, u8); 8]; Op::ALL.len()] = {
    let mut table = [[(0, 0); 8]; Op::ALL.len()];
    let mut entry = 0;
    while entry < 8 * Op::ALL.len() {
        let (op, width) = (entry / 8, entry % 8 + 1);
        let forms = form::opcodes_of(Op::ALL[op]);
        let mut opcode = *forms.start();
        while opcode < *forms.end() && Form::of(opcode).size - form::opcode_size(opcode) < width as u8 {
            opcode += 1;
        }
        let size = Form::of(opcode).size - form::opcode_size(opcode);
        // No size may pass a word, even for the instructions that the table does not serve.
        table[op][width - 1] = (opcode, if size > 8 { 8 } else { size });
        entry += 1;
    }
    table
};

/// An integer operand, and how many bytes it needs when read as unsigned.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct IntegerOperand<T = u64> {
    value: T,
    /// One less than the bytes.
    width: u8,
}

impl<T: Copy + Into<u64>> IntegerOperand<T> {
    #[inline(always)]
    pub fn new(value: T) -> Self {
        Self { value, width: ((value.into() | 1).ilog2() / 8) as u8 }
    }
}

/// A single form and its operand, ready to be written.
#[derive(Clone, Copy, Debug)]
pub(super) struct SingleForm<O> {
    pub opcode: O,
    pub stored: u64,
    /// The operand's size, which is at most that of `stored`.
    pub size: u8,
}

impl SingleForm<Opcode> {
    /// The instruction has one operand, which is no real and fits the widest form, or none and 0.
    #[inline(always)]
    pub fn of(op: Op, operand: IntegerOperand) -> Self {
        debug_assert!(op != Op::PushReal && op.describe().operands.len() <= 1);
        let (opcode, size) = BY_WIDTH[op as usize][usize::from(operand.width) % 8];
        Self { opcode, stored: operand.value, size }
    }
}

/// The second and the third operand of a form, each with its size, which is 0 if it is absent.
type LaterOperands = [(u64, u8); 2];

/// The shortest form of any instruction.
// Where the instruction is a constant, inlining leaves only the tests of its operands.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn any_form(
    Instruction { op, operands }: Instruction,
) -> Option<(SingleForm<Opcode>, LaterOperands)> {
    let opcodes = form::opcodes_of(op);
    for opcode in u32::from(*opcodes.start())..u32::from(*opcodes.end()) + 1 {
        let [first, second, third] = Form::of(opcode as Opcode).parts[0].encodings;
        if let (Some(a), Some(b), Some(c)) =
            (first.pack(operands[0]), second.pack(operands[1]), third.pack(operands[2]))
        {
            let form = SingleForm { opcode: opcode as Opcode, stored: a, size: first.size() };
            return Some((form, [(b, second.size()), (c, third.size())]));
        }
    }
    None
}

impl SingleForm<u8> {
    /// The shortest `push.r` that holds a real exactly.
    #[inline(always)]
    pub fn of_real(value: f64) -> Self {
        const SHORTEST: u8 = {
            assert!(*form::opcodes_of(Op::PushReal).end() < FUSIBLE_LIMIT);
            *form::opcodes_of(Op::PushReal).start() as u8
        };
        let bits = value.to_bits() as i64;
        if let Some(stored) = Encoding::Decimal16.pack(bits) {
            Self { opcode: SHORTEST, stored, size: Encoding::Decimal16.size() }
        } else if let Some(stored) = Encoding::Decimal32.pack(bits) {
            Self { opcode: SHORTEST + 1, stored, size: Encoding::Decimal32.size() }
        } else {
            Self { opcode: SHORTEST + 2, stored: value.to_bits(), size: Encoding::I64.size() }
        }
    }
}

/// An instruction without an operand whose opcode is looked up, and found to be fusible, at compile time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FusibleOp(NonZeroU8);

impl FusibleOp {
    pub const fn of(op: Op) -> Self {
        let opcode = BY_WIDTH[op as usize][0].0;
        assert!(op.describe().operands.is_empty() && opcode < FUSIBLE_LIMIT);
        Self(NonZeroU8::new(opcode as u8).expect("no form has the opcode 0"))
    }

    #[inline(always)]
    pub(super) fn opcode(self) -> u8 {
        self.0.get()
    }
}

/// The forms of an instruction with one integer operand, looked up and found to be fusible at compile time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FusibleForms([(u8, u8); 8]);

impl FusibleForms {
    pub const fn of(op: Op) -> Self {
        assert!(op.describe().operands.len() == 1 && !matches!(op, Op::PushReal));
        let (mut forms, mut width) = ([(0, 0); 8], 0);
        while width < forms.len() {
            let (opcode, size) = BY_WIDTH[op as usize][width];
            assert!(opcode < FUSIBLE_LIMIT);
            forms[width] = (opcode as u8, size);
            width += 1;
        }
        Self(forms)
    }

    /// The operand must fit the widest form.
    #[inline(always)]
    pub(super) fn with(&self, operand: IntegerOperand<impl Into<u64>>) -> SingleForm<u8> {
        let (opcode, size) = self.0[usize::from(operand.width) % 8];
        SingleForm { opcode, stored: operand.value.into(), size }
    }
}
