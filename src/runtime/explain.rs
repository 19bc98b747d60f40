//! Finds why an instruction failed. An engine reports only addresses and one operand, so engines cannot differ in this.

use super::{FaultKind, Shortage, Wanted};
use crate::messages::run::{Cause, InputMistake};
use crate::pcode::{Failure, HeapUse, Instruction};
use crate::source::quoted;

/// Why `instruction` refused the operand `culprit` in a machine of `budget` bytes, if the table says that it can.
pub(super) fn refusal(instruction: Instruction, culprit: u64, budget: u64) -> Option<Cause> {
    let effects = instruction.op.effects();
    let [low, high, _] = instruction.operands;
    let integer = culprit.cast_signed();
    let deletes = effects.heap == Some(HeapUse::Deletes);
    Some(match effects.failure? {
        Failure::ZeroDivisor => Cause::DivisionByZero,
        Failure::DivisorNotPositive => Cause::DivisorNotPositive(integer),
        Failure::NoSuchInteger => Cause::NoSuchInteger(f64::from_bits(culprit)),
        Failure::IndexOutOfBounds if high < low => Cause::IndexOfEmptyArray(integer),
        Failure::IndexOutOfBounds => Cause::IndexOutOfBounds { index: integer, low, high },
        Failure::DeadPointer if culprit == 0 && deletes => Cause::DeletingNull,
        Failure::DeadPointer if culprit == 0 => Cause::FollowingNull,
        Failure::DeadPointer if deletes => Cause::DeletingDeleted,
        Failure::DeadPointer => Cause::FollowingDeleted,
        Failure::HeapFull => Cause::HeapFull { budget },
        Failure::StackFull => Cause::StackOverflow,
        Failure::Reported => return None,
    })
}

pub(super) fn invalid_input(word: &str, wanted: Wanted) -> Cause {
    let is_number = |word: &str| word.parse::<f64>().is_ok() && word.contains(|c: char| c.is_ascii_digit());
    let has_decimal_comma = word.contains(',') && is_number(&word.replacen(',', ".", 1));
    let has_dash = word.starts_with(['\u{2212}', '\u{2013}', '\u{2014}']);
    let mistake = match wanted {
        Wanted::Int if has_decimal_comma => InputMistake::CommaInInteger,
        Wanted::Int if has_dash => InputMistake::DashInInteger,
        Wanted::Int if is_number(word) && !word.contains(['.', 'e', 'E']) => InputMistake::HugeInteger,
        Wanted::Int => InputMistake::NotAnInteger,
        Wanted::Real if has_decimal_comma => InputMistake::CommaInReal,
        Wanted::Real if has_dash => InputMistake::DashInReal,
        Wanted::Real if is_number(word) => InputMistake::HugeReal,
        Wanted::Real => InputMistake::NotAReal,
        Wanted::Bool => InputMistake::NotABoolean,
    };
    Cause::InvalidInput { word: quoted(word), mistake }
}

pub(super) fn classify(cause: &Cause) -> (FaultKind, Option<Shortage>) {
    let kind = match cause {
        Cause::DivisionByZero => FaultKind::DivisionByZero,
        Cause::DivisorNotPositive(_) => FaultKind::NotPositive,
        Cause::NoSuchInteger(_) => FaultKind::DoesNotFit,
        Cause::IndexOutOfBounds { .. } | Cause::IndexOfEmptyArray(_) => FaultKind::OutOfRange,
        Cause::FollowingNull | Cause::DeletingNull => FaultKind::NullPointer,
        Cause::FollowingDeleted | Cause::DeletingDeleted => FaultKind::Deleted,
        Cause::EndOfInput(_) => FaultKind::EndOfInput,
        Cause::InvalidInput { .. } => FaultKind::InvalidInput,
        Cause::StackOverflow => return (FaultKind::StackOverflow, Some(Shortage::Calls)),
        Cause::HeapFull { .. } | Cause::GlobalsTooLarge { .. } => {
            return (FaultKind::OutOfMemory, Some(Shortage::Data));
        }
        Cause::NoRoomForMemory(_) | Cause::NoRoomForInterpreter(_) | Cause::NoRoomForNativeStack(_) => {
            FaultKind::OutOfMemory
        }
        Cause::TimeLimit(_) => FaultKind::TimeLimit,
        Cause::StepLimit(_) => FaultKind::StepLimit,
        Cause::Cancelled => FaultKind::Cancelled,
    };
    (kind, None)
}
