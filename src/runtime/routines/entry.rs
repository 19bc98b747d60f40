//! The one way in which every engine calls the function of a row of the routine table.
//!
//! A function takes the runtime, the row's operands and then the values that it pops, deepest first. It gives what the
//! row pushes, notes what it writes in the journal, and changes no memory if it fails. One that does not fit its row
//! does not compile.
//!
//! | In the row | In the function |
//! |---|---|
//! | `Int`, `Real` | `i64`, `f64`. An `Int` operand is from 0 to `u32::MAX`. |
//! | `Local` | `u64`: the bits in the cell |
//! | `Text`, `Data` | `&str`, `&[u8]` |
//! | `Cells`, `Bytes`, `Capacity`, `Layout` | `u32` |
//! | `Address` | `&[Cell<u64>]`, of the instruction's [extent](Instruction::extent) |
//! | `View` | [`View`], or `&[u8]` if the row writes no memory |
//! | `Span` | [`Span`] |
//!
//! A view that a function gives must be static, or a part of its arguments or of the module.

use std::cell::Cell;

use super::{Span, View};
use crate::pcode::routines::with_routines;
use crate::pcode::{HeapUse, Instruction, Op, Reach};
use crate::runtime::Runtime;

/// The most words that a routine's operands and popped values take together.
pub(crate) const MOST_ARGUMENTS: usize = 12;

/// How an engine calls a routine. After `false` the instruction must fail, and the runtime knows why.
///
/// `words` holds the instruction's operands, with the bits in the cell in place of a `Local`, and then the slots that
/// it pops, deepest first. The slots that it pushes replace the first words.
///
/// # Safety
/// The words must be those of a verified instruction in this run, with room for what it pushes. If the row manages the
/// heap, the engine must just have set the stack's use in [`Shared`](crate::runtime::Shared).
pub(crate) type Routine = unsafe extern "C" fn(&Runtime<'_>, words: *mut u64) -> bool;

/// What a function may take a view as, in a row that may write memory or in one that does not.
trait ViewArgument<'a, const ROW_WRITES: bool> {
    fn of(view: View<'a>) -> Self;
}

impl<'a, const ROW_WRITES: bool> ViewArgument<'a, ROW_WRITES> for View<'a> {
    #[inline(always)]
    fn of(view: View<'a>) -> Self {
        view
    }
}

impl<'a> ViewArgument<'a, false> for &'a [u8] {
    #[inline(always)]
    fn of(view: View<'a>) -> Self {
        // SAFETY: the row writes no memory.
        unsafe { view.bytes() }
    }
}

const fn writes_memory(op: Op) -> bool {
    op.effects().writes.is_some()
        || !matches!(op.effects().heap, None | Some(HeapUse::Follows | HeapUse::Reads))
}

/// The cells at an address that a routine with these words pops.
///
/// # Safety
/// As for [`Routine`].
#[inline(always)]
unsafe fn cells_at<'a>(runtime: &'a Runtime<'_>, op: Op, words: &[u64], address: u64) -> &'a [Cell<u64>] {
    let operands = std::array::from_fn(|index| words.get(index).map_or(0, |word| word.cast_signed()));
    let cells = Instruction { op, operands }.extent(runtime.module.layout_facts());
    // SAFETY: the verifier has shown that the address spans these cells.
    unsafe { std::slice::from_raw_parts(address as *const Cell<u64>, cells as usize) }
}

/// Turns the next word or two into an argument.
macro_rules! argument {
    (Int, $word:expr, $($context:tt)*) => {
        $word.cast_signed()
    };
    (Real, $word:expr, $($context:tt)*) => {
        f64::from_bits($word)
    };
    (Local, $word:expr, $($context:tt)*) => {
        $word
    };
    (Text, $word:expr, $runtime:ident, $($context:tt)*) => {
        &$runtime.module.texts[$word as usize]
    };
    (Data, $word:expr, $runtime:ident, $($context:tt)*) => {
        &$runtime.module.data[$word as usize]
    };
    (Address, $word:expr, $runtime:ident, $op:ident, $words:ident) => {
        // SAFETY: the words are those of a verified instruction.
        unsafe { cells_at($runtime, Op::$op, &$words, $word) }
    };
    (View, $word:expr, $runtime:ident, $op:ident, $words:ident) => {
        // SAFETY: the verifier keeps a view together with its size.
        ViewArgument::<{ writes_memory(Op::$op) }>::of(unsafe {
            View::from_raw_parts($word as *const u8, $word as usize)
        })
    };
    (Span, $word:expr, $($context:tt)*) => {
        // SAFETY: the verifier keeps a span together with its size.
        unsafe { Span::from_raw_parts($word as *mut u64, $word as usize) }
    };
    ($count_or_index:ident, $word:expr, $($context:tt)*) => {
        $word as u32
    };
}

/// Turns a function's result into the slots that its instruction pushes.
macro_rules! result {
    () => {
        |()| [0u64; 0]
    };
    (Int) => {
        |value: i64| [value.cast_unsigned()]
    };
    (Real) => {
        |value: f64| [value.to_bits()]
    };
    (View) => {
        |view: View<'_>| [view.as_ptr() as u64, view.len() as u64]
    };
    (Span) => {
        |span: Span<'_>| [span.as_ptr() as u64, span.len() as u64]
    };
}

macro_rules! entries {
    (routines $($opcode:literal $($function:ident)::+: $op:ident $mnemonic:tt $spanish:tt [$($role:ident)*]
        ($($pop:ident)* -> $($push:ident)?) $effects:tt $meaning:tt $spanish_meaning:tt;)*) => {
        /// The entry of an instruction for which [`Op::is_routine`] holds.
        #[inline(always)]
        pub(crate) fn routine(op: Op) -> Routine {
            match op {
                $(Op::$op => {
                    #[inline]
                    unsafe extern "C" fn entry(runtime: &Runtime<'_>, first: *mut u64) -> bool {
                        const COUNT: usize = Op::$op.describe().operands.len() + Op::$op.describe().pops.len();
                        const { assert!(COUNT <= MOST_ARGUMENTS) };
                        const { assert!(!matches!(Op::$op.effects().writes, Some(Reach::Named)), "it gets only a copy") };
                        // SAFETY: the caller vouches for the words.
                        let words = unsafe { first.cast::<[u64; COUNT]>().read() };
                        #[allow(unused, reason = "some routines take no argument")]
                        let mut rest = words.into_iter();
                        let outcome = crate::runtime::$($function)::+(
                            runtime,
                            $(argument!($role, rest.next().unwrap_or(0), runtime, $op, words),)*
                            $(argument!($pop, rest.next().unwrap_or(0), runtime, $op, words),)*
                        );
                        let Some(slots) = runtime.note(outcome).map(result!($($push)?)) else { return false };
                        // SAFETY: there is room for what it pushes.
                        unsafe { first.copy_from_nonoverlapping(slots.as_ptr(), slots.len()) };
                        true
                    }
                    entry
                })*
                _ => unreachable!("{op:?} is no routine"),
            }
        }
    };
}

with_routines! { entries {} }
