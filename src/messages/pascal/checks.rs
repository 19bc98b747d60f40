//! The run-time errors of the checks that Pascal's instructions make.

/// What a `fail` instruction reports. The numbers are its operand, and so part of the file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violation {
    /// A number that no rule has.
    Other = 0,
    /// The value is the selector.
    NoCase = 1,
    /// A function ends before its result is assigned.
    NoResult = 2,
    /// A field of a variant is used while the tag, which is the value, selects another.
    InactiveVariant = 3,
    /// A set has a member outside the base type that it must fit.
    SetOutOfRange = 4,
    /// Two conformant arrays that must have the same bounds do not.
    BoundsDiffer = 5,
    /// The argument of `chr`, which is the value, is no character.
    NoSuchCharacter = 6,
    /// `succ` of the last value.
    NoSuccessor = 7,
    /// `pred` of the first value.
    NoPredecessor = 8,
    /// `pack` or `unpack`, from the index that is the value, runs past the unpacked array.
    PackOutOfBounds = 9,
}

impl Violation {
    pub fn numbered(number: i64) -> Self {
        use Violation::*;
        [
            NoCase,
            NoResult,
            InactiveVariant,
            SetOutOfRange,
            BoundsDiffer,
            NoSuchCharacter,
            NoSuccessor,
            NoPredecessor,
            PackOutOfBounds,
        ]
        .into_iter()
        .find(|&violation| violation as i64 == number)
        .unwrap_or(Other)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum FailedCheck {
    OutOfRange {
        value: i128,
        low: i64,
        high: i64,
    },
    /// The exact result of `expression`, which is made of numbers and operators, has more than 64 bits.
    Overflow {
        expression: String,
        signed: bool,
    },
    ModulusNotPositive(i64),
    NegativeRoot(f64),
    CallingNil,
    /// The value is no procedure of the signature, or the call that enclosed it has ended.
    NotCallable,
    Violation(Violation, i64),
    /// With the program's own text, quoted.
    Assertion(Option<String>),
}
