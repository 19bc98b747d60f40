//! Finds why an instruction failed. An engine reports only addresses and operands, so engines cannot differ in this.

use super::{CELL, FaultKind, Shortage, Wanted};
use crate::messages::pascal::checks::{FailedCheck, Violation};
use crate::messages::run::{Cause, InputMistake};
use crate::pcode::{Failure, HeapUse, Instruction, Op, Wrapping};
use crate::source::quoted;

/// Why `instruction` refused these operands in a machine of `budget` bytes, if the table says that it can.
pub(super) fn refusal(instruction: Instruction, [culprit, second]: [u64; 2], budget: u64) -> Option<Cause> {
    let effects = instruction.op.effects();
    let [low, high, _] = instruction.operands;
    let integer = culprit.cast_signed();
    let deletes = effects.heap == Some(HeapUse::Deletes);
    Some(match effects.failure? {
        Failure::ZeroDivisor => Cause::DivisionByZero,
        Failure::DivisorNotPositive if instruction.op == Op::FloorMod => {
            Cause::Check(FailedCheck::ModulusNotPositive(integer))
        }
        Failure::DivisorNotPositive => Cause::DivisorNotPositive(integer),
        Failure::NoSuchInteger => Cause::NoSuchInteger(f64::from_bits(culprit)),
        Failure::IndexOutOfBounds if high < low => Cause::IndexOfEmptyArray(integer),
        Failure::IndexOutOfBounds => Cause::IndexOutOfBounds { index: integer, low, high },
        Failure::OutsideSpan => outside_span(instruction, integer, second),
        Failure::OutOfRange => Cause::Check(FailedCheck::OutOfRange { value: integer.into(), low, high }),
        Failure::TooLargeForSigned => {
            Cause::Check(FailedCheck::OutOfRange { value: culprit.into(), low: i64::MIN, high: i64::MAX })
        }
        Failure::Overflow(Wrapping::Quotient) if second == 0 => Cause::DivisionByZero,
        Failure::Overflow(arithmetic) => {
            overflow(arithmetic, integer.into(), second.cast_signed().into(), true)
        }
        Failure::UnsignedOverflow(arithmetic) => overflow(arithmetic, culprit.into(), second.into(), false),
        Failure::NegativeRoot => Cause::Check(FailedCheck::NegativeRoot(f64::from_bits(culprit))),
        Failure::DeadPointer if culprit == 0 && deletes => Cause::DeletingNull,
        Failure::DeadPointer if culprit == 0 => Cause::FollowingNull,
        Failure::DeadPointer if deletes => Cause::DeletingDeleted,
        Failure::DeadPointer => Cause::FollowingDeleted,
        Failure::HeapFull => Cause::HeapFull { budget },
        Failure::StackFull => Cause::StackOverflow,
        Failure::Reported => return None,
    })
}

fn outside_span(instruction: Instruction, index: i64, bytes: u64) -> Cause {
    let (low, count) = match instruction.op {
        Op::SpanIndex | Op::SpanPart => (0, bytes / (CELL * u64::from(instruction.cells()))),
        _ => (instruction.operands[0], bytes),
    };
    match count.checked_sub(1) {
        Some(last) => Cause::IndexOutOfBounds { index, low, high: low.saturating_add_unsigned(last) },
        None => Cause::IndexOfEmptyArray(index),
    }
}

fn overflow(arithmetic: Wrapping, left: i128, right: i128, signed: bool) -> Cause {
    let right = if right < 0 { format!("({right})") } else { right.to_string() };
    let expression = match arithmetic {
        Wrapping::Sum => format!("{left} + {right}"),
        Wrapping::Difference => format!("{left} - {right}"),
        Wrapping::Product => format!("{left} * {right}"),
        Wrapping::Quotient => format!("{left} div {right}"),
        Wrapping::Negation => format!("-({left})"),
    };
    Cause::Check(FailedCheck::Overflow { expression, signed })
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
        Cause::Check(check) => match check {
            FailedCheck::OutOfRange { .. } => FaultKind::ValueOutOfRange,
            FailedCheck::Overflow { .. } => FaultKind::Overflow,
            FailedCheck::ModulusNotPositive(_) => FaultKind::NotPositive,
            FailedCheck::NegativeRoot(_) => FaultKind::InvalidArgument,
            FailedCheck::CallingNil => FaultKind::NullPointer,
            FailedCheck::Assertion(_) => FaultKind::Assertion,
            FailedCheck::NotCallable => FaultKind::Violation,
            FailedCheck::Violation(rule, _) => match rule {
                Violation::NoCase => FaultKind::NoCase,
                Violation::NoResult => FaultKind::Unassigned,
                Violation::SetOutOfRange
                | Violation::NoSuchCharacter
                | Violation::NoSuccessor
                | Violation::NoPredecessor => FaultKind::ValueOutOfRange,
                Violation::PackOutOfBounds => FaultKind::OutOfRange,
                Violation::Other | Violation::InactiveVariant | Violation::BoundsDiffer => {
                    FaultKind::Violation
                }
            },
        },
        Cause::Library(_) => FaultKind::InvalidArgument,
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
