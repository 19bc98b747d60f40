//! What each plain form does to the stack and which cells it names, in a shape that takes no branch to apply.
//!
//! The stack is a word with two bits for each value, the top lowest: one says that there is a value, the other that it
//! is a real.

use crate::pcode::form::{Form, Opcode, Part, format_version};
use crate::pcode::{Control, Effects, Op, Reach, Role, StackType};

/// An opcode and the word after it. No plain form is longer.
pub(super) const WINDOW: usize = 9;

pub(super) const BITS_PER_VALUE: u32 = 2;
const PRESENT: u64 = 0b01;
const REAL: u64 = 0b10;
const VALUE: u64 = PRESENT | REAL;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct FormSummary {
    /// What the stack must hold before the form, in the bits of `checked`.
    pub expected: u64,
    pub checked: u64,
    /// The stack afterwards is the bits in `kept`, rotated left, with `pushed` and the old bits in `repeated`.
    pub kept: u64,
    pub pushed: u64,
    pub repeated: u64,
    pub rotation: u32,
    /// The bits of the word after the opcode that are a cell. The first cell starts the word, and the later one is
    /// masked after a shift.
    pub first_cell: u32,
    pub later_cell: u32,
    pub later_shift: u32,
}

pub(super) static SUMMARIES: [FormSummary; 256] = TABLES.0;

/// The size of each plain form, and 0 for any other. It lies apart, since finding the next form waits only for this.
pub(super) static SIZES: [u8; 256] = TABLES.1;

const TABLES: ([FormSummary; 256], [u8; 256]) = {
    let (mut summaries, mut sizes) = ([FormSummary::NOTHING; 256], [0; 256]);
    let mut opcode = 0;
    while opcode < 256 {
        let form = Form::of(opcode as Opcode);
        // Only the full check notes that a module needs a later format version.
        if format_version(opcode as Opcode) == 1
            && let Some(summary) = FormSummary::of(form)
        {
            (summaries[opcode], sizes[opcode]) = (summary, form.size);
        }
        opcode += 1;
    }
    (summaries, sizes)
};

/// Whether the types on the stack and its operands are all that there is to check of an instruction.
const fn is_plain(op: Op) -> bool {
    matches!(
        op.effects(),
        Effects {
            reads: None | Some(Reach::Named),
            writes: None | Some(Reach::Named),
            borrows: None,
            extent: _,
            address: None,
            heap: None,
            control: Control::Next,
            transfer: _,
            failure: _,
            wraps: _,
        }
    )
}

/// How many values a run of instructions takes from the stack, and how many it leaves there.
struct Counts {
    pops: u32,
    pushes: u32,
}

impl FormSummary {
    const NOTHING: Self = Self {
        expected: 0,
        checked: 0,
        kept: u64::MAX,
        pushed: 0,
        repeated: 0,
        rotation: 0,
        first_cell: 0,
        later_cell: 0,
        later_shift: 0,
    };

    const fn of(form: &Form) -> Option<Self> {
        let mut parts = form.parts();
        if parts.is_empty() || form.size as usize > WINDOW {
            return None;
        } else if let [only] = parts
            && is_plain(only.op)
            && let ([], [StackType::Any], [StackType::Any, StackType::Any]) =
                (only.op.describe().operands, only.op.describe().pops, only.op.describe().pushes)
        {
            let rotation = BITS_PER_VALUE;
            return Some(Self {
                expected: PRESENT,
                checked: PRESENT,
                repeated: VALUE,
                rotation,
                ..Self::NOTHING
            });
        }
        let (mut summary, mut counts) = (Self::NOTHING, Counts { pops: 0, pushes: 0 });
        while let [part, rest @ ..] = parts {
            if !(is_plain(part.op)
                && summary.add_operands(part)
                && summary.add_stack_effect(part.op, &mut counts))
            {
                return None;
            }
            parts = rest;
        }
        summary.kept = u64::MAX << (BITS_PER_VALUE * counts.pops);
        summary.rotation = counts.pushes.wrapping_sub(counts.pops).wrapping_mul(BITS_PER_VALUE) % u64::BITS;
        Some(summary)
    }

    /// Tells whether the operands are constants, or a cell that the summary has a place for.
    const fn add_operands(&mut self, part: &Part) -> bool {
        let (shift, bits) = (8 * (part.offsets[0] as u32 - 1), 8 * part.encodings[0].size() as u32);
        match part.op.describe().operands {
            [] | [Role::Int | Role::Real] => {}
            [Role::Local] if shift == 0 => self.first_cell = u32::MAX >> (u32::BITS - bits),
            [Role::Local] if self.later_cell == 0 && shift + bits <= u64::BITS => {
                (self.later_cell, self.later_shift) = (u32::MAX >> (u32::BITS - bits), shift);
            }
            _ => return false,
        }
        true
    }

    /// Tells whether the instruction handles only numbers, and can follow what is there.
    const fn add_stack_effect(&mut self, op: Op, counts: &mut Counts) -> bool {
        let (mut pops, mut pushes) = (op.describe().pops, op.describe().pushes);
        while let [deeper @ .., ty] = pops {
            let (expected, checked) = match ty {
                StackType::Int => (PRESENT, VALUE),
                StackType::Real => (PRESENT | REAL, VALUE),
                StackType::Any => (PRESENT, PRESENT),
                StackType::Address | StackType::View | StackType::Span | StackType::Size => return false,
            };
            if counts.pushes == 0 {
                self.expected |= expected << (BITS_PER_VALUE * counts.pops);
                self.checked |= checked << (BITS_PER_VALUE * counts.pops);
                counts.pops += 1;
            } else if self.pushed & checked == expected {
                self.pushed >>= BITS_PER_VALUE;
                counts.pushes -= 1;
            } else {
                return false;
            }
            pops = deeper;
        }
        while let [ty, later @ ..] = pushes {
            let bits = match ty {
                StackType::Int => PRESENT,
                StackType::Real => PRESENT | REAL,
                StackType::Address | StackType::View | StackType::Span | StackType::Size | StackType::Any => {
                    return false;
                }
            };
            self.pushed = self.pushed << BITS_PER_VALUE | bits;
            counts.pushes += 1;
            pushes = later;
        }
        true
    }
}
