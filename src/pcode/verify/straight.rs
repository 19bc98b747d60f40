//! A quick way to accept the start of a main program that is only arithmetic, input and output.
//!
//! Generated programs of this kind have millions of instructions in no order that a processor could
//! predict. So each form's effect is worked out ahead, and applying it takes no branch. Whatever is
//! not accepted here goes to the full check, which alone refuses and explains.

use crate::pcode::form::{Form, MAX_PARTS, Opcode};
use crate::pcode::{Control, Effects, MAIN, Module, Op, Reach, Role, StackType};

/// What a form does to a stack that is held as one bit a value, 1 for a real, with the top in bit 0
/// and a 1 above the deepest value.
#[derive(Clone, Copy)]
struct Effect {
    pops: u8,
    /// The types that the popped values must have, where `checked` is set.
    popped: u8,
    checked: u8,
    pushes: u8,
    pushed: u8,
    /// 1 if the two values that it pushes have the type that was on top.
    repeats: u8,
    /// Where the cell operands are, as a shift and a mask for the word after the opcode.
    cell_shifts: [u8; 2],
    cell_masks: [u32; 2],
}

impl Effect {
    const NONE: Self = Self {
        pops: 0,
        popped: 0,
        checked: 0,
        pushes: 0,
        pushed: 0,
        repeats: 0,
        cell_shifts: [0; 2],
        cell_masks: [0; 2],
    };

    const fn of(form: &Form) -> Option<Self> {
        let mut effect = Self::NONE;
        let mut cells = 0;
        let mut parts = form.parts();
        if parts.is_empty() {
            return None;
        } else if let [only] = parts
            && is_plain(only.op)
            && let ([], [StackType::Any], [StackType::Any, StackType::Any]) =
                (only.op.describe().operands, only.op.describe().pops, only.op.describe().pushes)
        {
            return Some(Self { pops: 1, pushes: 2, repeats: 1, ..effect });
        }
        while let [part, rest @ ..] = parts {
            let description = part.op.describe();
            match description.operands {
                _ if !is_plain(part.op) => return None,
                [] | [Role::Int | Role::Real] => {}
                [Role::Local] if cells < 2 && part.offsets[0] + part.encodings[0].size() <= 9 => {
                    effect.cell_shifts[cells] = 8 * (part.offsets[0] - 1);
                    effect.cell_masks[cells] = u32::MAX >> (32 - 8 * part.encodings[0].size());
                    cells += 1;
                }
                _ => return None,
            }
            if !effect.apply(description.pops, description.pushes) {
                return None;
            }
            parts = rest;
        }
        Some(effect)
    }

    /// Adds one instruction's stack effect, unless it handles an address or cannot follow what is there.
    const fn apply(&mut self, mut pops: &[StackType], mut pushes: &[StackType]) -> bool {
        while let [deeper @ .., kind] = pops {
            let (real, checked) =
                (matches!(kind, StackType::Real) as u8, !matches!(kind, StackType::Any) as u8);
            if matches!(kind, StackType::Address) || (self.pushes > 0 && (self.pushed ^ real) & checked != 0)
            {
                return false;
            } else if self.pushes > 0 {
                self.pushed >>= 1;
                self.pushes -= 1;
            } else {
                self.popped |= real << self.pops;
                self.checked |= checked << self.pops;
                self.pops += 1;
            }
            pops = deeper;
        }
        while let [kind, later @ ..] = pushes {
            if !matches!(kind, StackType::Int | StackType::Real) {
                return false;
            }
            self.pushed = self.pushed << 1 | matches!(kind, StackType::Real) as u8;
            self.pushes += 1;
            pushes = later;
        }
        true
    }
}

/// Whether the types on the stack and the cell that it names are all that there is to check of an instruction.
const fn is_plain(op: Op) -> bool {
    matches!(
        op.effects(),
        Effects {
            reads: None | Some(Reach::Named),
            writes: None | Some(Reach::Named),
            address: None,
            heap: None,
            control: Control::Next,
            transfer: _,
            failure: _,
            wraps: _,
        }
    )
}

static EFFECTS: [Effect; 256] = {
    let mut effects = [Effect::NONE; 256];
    let mut opcode = 0;
    while opcode < 256 {
        if let Some(effect) = Effect::of(Form::of(opcode as Opcode)) {
            effects[opcode] = effect;
        }
        opcode += 1;
    }
    effects
};

/// The size of each form, or 0 if it is not for this path. Finding the next form waits on nothing else.
static SIZES: [u8; 256] = {
    let mut sizes = [0; 256];
    let mut opcode = 0;
    while opcode < 256 {
        if Effect::of(Form::of(opcode as Opcode)).is_some() {
            sizes[opcode] = Form::of(opcode as Opcode).size;
        }
        opcode += 1;
    }
    sizes
};

/// A stack this deep leaves room in the word for what one form pushes.
const DEEPEST: u32 = 56;

/// How far a prefix of the main program is sound.
pub(super) struct Prefix {
    /// In bytes. The stack is empty there.
    pub size: u32,
    pub max_stack: u32,
}

/// The run of such code that starts the main program, if the stack is empty after it.
#[inline(never)]
pub(super) fn sound_prefix(module: &Module) -> Option<Prefix> {
    /// So near the end, the run stops after the next statement: operands are read a word at a time.
    const TAIL: usize = 1 << 10;
    let main = &module.procedures[MAIN as usize];
    let code = &module.code[main.code.start as usize..main.code.end as usize];
    let last_cell = u64::from(main.cells.checked_sub(1)?);
    // A value that is missing, or a cell past the last, makes a subtraction wrap and so sets the top bit.
    let (mut stack, mut all_stacks, mut all_margins, mut wrong_types) = (1u64, 1u64, 0u64, 0u8);
    let mut at = 0;
    while let Some((&opcode, operands)) = code.get(at..).and_then(<[u8]>::split_first) {
        let (size, effect) = (SIZES[usize::from(opcode)], &EFFECTS[usize::from(opcode)]);
        let Some(word) = operands.first_chunk().filter(|_| size != 0) else { break };
        if operands.len() < TAIL {
            std::hint::cold_path();
            if stack == 1 {
                break;
            }
        }
        for (shift, mask) in effect.cell_shifts.into_iter().zip(effect.cell_masks) {
            all_margins |= last_cell.wrapping_sub((u64::from_le_bytes(*word) >> shift) & u64::from(mask));
        }
        let below = stack >> effect.pops;
        all_margins |= below.wrapping_sub(1);
        wrong_types |= (stack as u8 ^ effect.popped) & effect.checked;
        stack =
            below << effect.pushes | u64::from(effect.pushed) | (0b11 * (stack & u64::from(effect.repeats)));
        all_stacks |= stack;
        at += usize::from(size);
    }
    let sound = stack == 1 && wrong_types == 0 && all_margins >> 63 == 0 && all_stacks >> DEEPEST == 0;
    // A form may push values that it pops again.
    sound.then(|| Prefix { size: at as u32, max_stack: all_stacks.ilog2() + MAX_PARTS as u32 })
}
