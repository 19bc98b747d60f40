//! The function of each row of the routine table, and the one way in which every engine calls them.
//!
//! A function takes the runtime, the row's operands and then the values that it pops, deepest first. It gives what the
//! row pushes, and changes no memory if it fails. One that does not fit its row does not compile.
//!
//! | In the row | In the function |
//! |---|---|
//! | `Int`, `Real` | `i64`, `f64` |
//! | `Local` | `u64`: the bits in the cell |
//! | `Text` | `&str` |
//! | `Cells` | `u32` |
//! | `Address` | `&[Cell<u64>]`: the cells that the row's effects say it reaches |

use super::output::Printed;
use super::{Problem, Runtime, Wanted};
use crate::pcode::routines::with_routines;
use crate::pcode::{Op, Reach};

fn read_int(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    runtime.next_input(Wanted::Int).map(u64::cast_signed)
}

fn read_real(runtime: &Runtime<'_>) -> Result<f64, Problem> {
    runtime.next_input(Wanted::Real).map(f64::from_bits)
}

fn read_bool(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    runtime.next_input(Wanted::Bool).map(u64::cast_signed)
}

fn write_int(runtime: &Runtime<'_>, value: i64) -> Result<(), Problem> {
    runtime.console.write(Printed::Int(value))
}

fn write_real(runtime: &Runtime<'_>, value: f64) -> Result<(), Problem> {
    runtime.console.write(Printed::Real(value))
}

fn write_bool(runtime: &Runtime<'_>, value: i64) -> Result<(), Problem> {
    runtime.console.write(Printed::Bool(value != 0))
}

fn list_real(runtime: &Runtime<'_>, bits: u64, label: &str) -> Result<(), Problem> {
    runtime.console.list(label, Printed::Real(f64::from_bits(bits)))
}

fn list_bool(runtime: &Runtime<'_>, bits: u64, label: &str) -> Result<(), Problem> {
    runtime.console.list(label, Printed::Bool(bits != 0))
}

#[cfg(test)]
fn fill_for_tests(
    _: &Runtime<'_>,
    _count: u32,
    cells: &[std::cell::Cell<u64>],
    value: i64,
) -> Result<i64, Problem> {
    Ok(cells.iter().map(|cell| cell.replace(value.cast_unsigned())).fold(0, u64::wrapping_add).cast_signed())
}

/// The most operands and popped values that a routine has together.
pub(crate) const MOST_ARGUMENTS: usize = 8;

/// How an engine calls a routine. After `false` the instruction must fail, and the runtime knows why.
///
/// `words` holds the instruction's operands, with the bits in the cell in place of a `Local`, and then the values that
/// it pops, deepest first. What it pushes replaces the first word.
///
/// # Safety
/// The words must be those of a verified instruction in this run, and there must be at least one.
pub(crate) type Routine = unsafe extern "C" fn(&Runtime<'_>, words: *mut u64) -> bool;

/// Turns the next word into an argument.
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
    (Cells, $word:expr, $($context:tt)*) => {
        $word as u32
    };
    (Text, $word:expr, $runtime:ident, $op:ident, $words:ident) => {
        &$runtime.module.texts[$word as usize]
    };
    (Address, $word:expr, $runtime:ident, $op:ident, $words:ident) => {{
        let cells = Op::$op.describe().operand(crate::pcode::Role::Cells).map_or(1, |index| $words[index]);
        // SAFETY: the verifier has shown that the address spans these cells.
        unsafe { std::slice::from_raw_parts($word as *const std::cell::Cell<u64>, cells as usize) }
    }};
}

/// Turns a function's result into the word that its instruction pushes.
macro_rules! result {
    () => {
        |()| 0
    };
    (Int) => {
        i64::cast_unsigned
    };
    (Real) => {
        f64::to_bits
    };
}

macro_rules! entries {
    (routines $($opcode:literal $function:ident: $op:ident $mnemonic:tt $spanish:tt [$($role:ident)*]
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
                        let outcome = $function(
                            runtime,
                            $(argument!($role, rest.next().unwrap_or(0), runtime, $op, words),)*
                            $(argument!($pop, rest.next().unwrap_or(0), runtime, $op, words),)*
                        );
                        let Some(word) = runtime.note(outcome).map(result!($($push)?)) else { return false };
                        // SAFETY: there is at least one word.
                        unsafe { first.write(word) };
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
