//! The instruction table: every plain instruction with its names, operands, stack effect, other effects and meaning.
//!
//! The rows are in [`basic`] and [`pascal`], and those that the runtime carries out in [`super::routines`]. How
//! instructions become bytes is the job of [`super::form`].

mod basic;
mod description;
mod pascal;

pub(crate) use description::{Description, Role, StackType};

use super::effects::{AddressSource, Control, Effects};
use super::{LayoutFacts, cells_for_bytes};
use description::Slots;

/// Where an instruction is: the offset of its form in the code, plus its index within that form.
pub(crate) type Address = u32;

/// The cells of a set of 256 members. Member `i` is bit `i % 64` of cell `i / 64`.
pub(crate) const SET_CELLS: u32 = 4;

/// Gathers rows from several files. Each macro in the list adds its own rows at the end and comes back here, and
/// `$then` gets them all.
macro_rules! pass_on {
    ([$next:path, $($later:path,)*] $($rows:tt)*) => { $next! { [$($later,)*] $($rows)* } };
    ([] $then:ident $($rows:tt)*) => { $then! { $($rows)* } };
}

pub(crate) use pass_on;

macro_rules! define_ops {
    ($($op:ident $mnemonic:literal $spanish:literal [$($role:ident)*] ($($pop:ident)* -> $($push:ident)*)
        {$($effect:ident($detail:expr))*} $meaning:literal $spanish_meaning:literal;)*) => {
        /// A plain instruction, without its operands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Op { $(#[doc = $meaning] $op,)* }

        impl Op {
            pub const ALL: &[Self] = &[$(Self::$op,)*];

            #[inline(always)]
            pub const fn describe(self) -> &'static Description {
                use super::effects::words::*;
                const TABLE: &[Description] = &[$(Description {
                    mnemonic: $mnemonic,
                    spanish: $spanish,
                    operands: &[$(Role::$role),*],
                    pops: Slots::as_slice(&const { Slots::of(&[$(StackType::$pop),*]) }),
                    pushes: Slots::as_slice(&const { Slots::of(&[$(StackType::$push),*]) }),
                    effects: Effects::NONE$(.$effect($detail))*,
                    meaning: $meaning,
                    spanish_meaning: $spanish_meaning,
                }.checked(),)*];
                &TABLE[self as usize]
            }
        }
    };
}

/// Defines a macro for the pattern that all these rows match.
macro_rules! define_pattern {
    ($name:ident $($op:ident $mnemonic:tt $spanish:tt $roles:tt $stack:tt $effects:tt $meaning:tt
        $spanish_meaning:tt;)*) => {
        macro_rules! $name {
            () => { $($crate::pcode::Op::$op)|* };
        }
        pub(crate) use $name;
    };
}

macro_rules! instructions_and_routines {
    ({$($basic:tt)*} {$($pascal:tt)*} routines $($opcode:literal $($function:ident)::+: $op:ident $mnemonic:tt
        $spanish:tt $roles:tt $stack:tt $effects:tt $meaning:tt $spanish_meaning:tt;)*) => {
        define_ops! {
            $($basic)* $($pascal)* $($op $mnemonic $spanish $roles $stack $effects $meaning $spanish_meaning;)*
        }
        // With these an exhaustive `match` can leave a whole group to another function.
        define_pattern! { any_basic_instruction $($basic)* }
        define_pattern! { any_pascal_instruction $($pascal)* }
        define_pattern! { any_routine $($op $mnemonic $spanish $roles $stack $effects $meaning $spanish_meaning;)* }
    };
}

macro_rules! add_routines {
    ($($instructions:tt)*) => {
        super::routines::with_routines! { instructions_and_routines { $($instructions)* } }
    };
}

pass_on! { [basic::basic_instructions, pascal::pascal_instructions,] add_routines }

impl Op {
    #[inline(always)]
    pub const fn effects(self) -> Effects {
        self.describe().effects
    }

    /// Whether a function of the runtime does its work.
    #[inline(always)]
    pub const fn is_routine(self) -> bool {
        matches!(self, any_routine!())
    }

    #[inline(always)]
    pub const fn is_jump(self) -> bool {
        matches!(self.effects().control, Control::Jump | Control::Branch)
    }

    /// Whether control can pass from this instruction to the one after it.
    #[inline(always)]
    pub const fn falls_through(self) -> bool {
        match self.effects().control {
            Control::Next | Control::Branch | Control::Call | Control::CallValue => true,
            Control::Jump | Control::JumpOut | Control::Return | Control::Stop => false,
        }
    }
}

/// A plain instruction with its operands, in the order of [`Description::operands`]. Unused ones are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub op: Op,
    pub operands: [i64; 3],
}

impl Instruction {
    pub fn new(op: Op, given: &[i64]) -> Self {
        let mut operands = [0; 3];
        operands[..given.len()].copy_from_slice(given);
        Self { op, operands }
    }

    /// Where this goes, if it is a jump within its procedure.
    pub fn target(&self) -> Option<Address> {
        if self.op.is_jump() { Some(self.operands[0] as Address) } else { None }
    }

    /// The level of the frame and the cell that this names, if any, within a procedure of `own_level`.
    #[inline(always)]
    pub fn cell(&self, own_level: u8) -> Option<(u8, u32)> {
        let [first, second, _] = self.operands;
        match self.op.describe().operands {
            [Role::Local, ..] => Some((own_level, first as u32)),
            [Role::Global, ..] => Some((0, first as u32)),
            [Role::Level, Role::Outer, ..] => Some((first as u8, second as u32)),
            _ => None,
        }
    }

    /// How many cells it may reach through each address that it pops, unless it only narrows that address. Its operands
    /// must be verified.
    #[inline(always)]
    pub fn extent(&self, layouts: &[LayoutFacts]) -> u32 {
        self.wanted_extent(layouts) as u32
    }

    /// The same before it is verified, when it may be more than any address has.
    #[inline(always)]
    pub(super) fn wanted_extent(&self, layouts: &[LayoutFacts]) -> u64 {
        let (description, [first, second, _]) = (self.op.describe(), self.operands);
        let bytes = match description.operands {
            [Role::Layout, ..] => return layouts[first as usize].cells.into(),
            [Role::Bytes] => first as u64,
            [Role::Capacity] => first as u64 + 1,
            [Role::Bound, Role::Bound] if first <= second => second.abs_diff(first).saturating_add(1),
            [Role::Bound, Role::Bound] => 0,
            _ => return description.effects.extent.unwrap_or(self.cells()).into(),
        };
        cells_for_bytes(bytes)
    }

    /// Its `cells` operand, or 1 if it has none.
    #[inline(always)]
    pub fn cells(&self) -> u32 {
        self.op.describe().operand(Role::Cells).map_or(1, |index| self.operands[index] as u32)
    }

    /// How many cells this exposes, if it takes the address of a variable.
    #[inline(always)]
    pub fn exposed_cells(&self) -> Option<u32> {
        if self.op.effects().address == Some(AddressSource::Variable) { Some(self.cells()) } else { None }
    }
}
