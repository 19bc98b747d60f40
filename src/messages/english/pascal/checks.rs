//! English for the run-time errors of the checks that Pascal's instructions make.

use crate::messages::pascal::checks::{FailedCheck, Violation};

pub(in crate::messages) fn failed_check(check: &FailedCheck) -> String {
    match check {
        FailedCheck::OutOfRange { value, low: 0, high: i64::MAX } if *value < 0 => {
            format!("value {value} is out of range: it is negative")
        }
        FailedCheck::OutOfRange { value, low, high } => {
            format!("value {value} is out of range {low}..{high}")
        }
        FailedCheck::Overflow { expression, signed: true } => {
            format!("integer overflow: {expression} is out of range {}..{}", i64::MIN, i64::MAX)
        }
        FailedCheck::Overflow { expression, signed: false } => {
            format!("integer overflow: {expression} is out of range 0..{}", u64::MAX)
        }
        FailedCheck::ModulusNotPositive(divisor) => {
            format!("the right operand of `mod` is {divisor}, which is not positive")
        }
        FailedCheck::NegativeRoot(value) => format!("square root of {value:?}, which is negative"),
        FailedCheck::CallingNil => "calling a procedure variable that is nil".into(),
        FailedCheck::NotCallable => {
            "calling a value that is no procedure of this type, or one whose enclosing call has ended".into()
        }
        FailedCheck::Violation(rule, value) => violation(*rule, *value),
        FailedCheck::Assertion(None) => "assertion failed".into(),
        FailedCheck::Assertion(Some(text)) => format!("assertion failed: {text}"),
    }
}

fn violation(rule: Violation, value: i64) -> String {
    match rule {
        Violation::Other => format!("a check failed on the value {value}"),
        Violation::NoCase => format!("no label of this `case` matches the ordinal value {value}"),
        Violation::NoResult => "the function ends, but its result was never assigned".into(),
        Violation::InactiveVariant => {
            format!("this field is not in the active variant: the tag has the ordinal value {value}")
        }
        Violation::SetOutOfRange => "the set has a member outside the base type that it must fit".into(),
        Violation::BoundsDiffer => "these conformant arrays must have the same bounds".into(),
        Violation::NoSuchCharacter => format!("no character has the code {value}"),
        Violation::NoSuccessor => "`succ` of the last value of its type".into(),
        Violation::NoPredecessor => "`pred` of the first value of its type".into(),
        Violation::PackOutOfBounds => {
            format!("from index {value} on, the unpacked array has too few components for the packed one")
        }
    }
}
