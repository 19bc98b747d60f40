//! The messages that refuse an object file or a module.

use std::borrow::Cow;
use std::fmt;

use super::{Locale, english, spanish};

/// Why some bytes are not a program.
#[derive(Debug)]
pub(crate) enum FormatError {
    Empty,
    NotPcode,
    Magic,
    TooNew { version: u32, newest: u32 },
    DamagedOrTooNew { version: u32, newest: u32 },
    TruncatedHeader,
    Truncated { found: u64, expected: u64 },
    Extended { found: u64, expected: u64 },
    Checksum,
    MalformedVersion,
    MalformedSectionList,
    MalformedProcedureTable,
    MalformedTextTable,
    MalformedDataTable,
    MalformedLayoutTable,
    MalformedSignatureTable,
    MalformedDebugSection,
    Invalid(VerifyError),
}

/// Why the verifier refuses a module.
#[derive(Debug)]
pub(crate) struct VerifyError {
    /// The procedure at fault, if one is.
    pub procedure: Option<u32>,
    /// The address of the instruction at fault, if one is.
    pub address: Option<u32>,
    pub cause: Defect,
}

/// What is wrong with a module, without where.
#[derive(Clone, Debug)]
pub(crate) enum Defect {
    NoMainProgram,
    MainIsNotOutermost,
    FewerCellsThanParameters,
    ParentComesLater,
    NestedTooDeep { deepest: u8 },
    NoInstruction,
    CodeNotContiguous,
    CodeNotCovered,
    InconsistentDebugSection,
    UnsoundLayout(u32),
    UnsoundSignature,
    UnknownOpcode(u16),
    OperandsPastEnd,
    NoPlaceToLand(u32),
    StacksDiffer,
    RunsOffEnd,
    Instruction { mnemonic: Cow<'static, str>, refusal: Refusal },
}

/// The type of a value on the operand stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OperandType {
    Int,
    Real,
    Address {
        extent: u32,
    },
    View,
    Span,
    /// The upper slot of a view or a span.
    Size,
}

/// What is wrong with one instruction.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Refusal {
    WrongType {
        wanted: OperandType,
        found: OperandType,
    },
    Missing(OperandType),
    EmptyStack,
    HugeArray,
    ReturnInMain,
    ReturnWithValues,
    StopInProcedure,
    /// The procedure's own result, if it has one.
    WrongResult(Option<OperandType>),
    SplitsPair,
    OperandOutOfRange {
        operand: u32,
        least: u32,
        most: u32,
    },
    NoText(u32),
    NoData(u32),
    DataTooLong(u32),
    NoLayout(u32),
    NoSignature(u32),
    NoSpan(u32),
    IsSpan(u32),
    NoLanding(u32),
    LandingWithValues,
    NoLevel(u8),
    NoReference(u32),
    PastFrame {
        cell: u32,
        cells: u32,
    },
    IsReference(u32),
    PastParameter(u32),
    NoProcedure(u32),
    OutOfScope(u32),
    LoopWithValues,
    NoLoopHead(u32),
}

impl FormatError {
    pub fn text(&self, locale: Locale) -> String {
        match locale {
            Locale::English => english::object::format_error(self),
            Locale::Spanish => spanish::object::format_error(self),
        }
    }
}

impl Defect {
    pub fn text(&self, locale: Locale) -> String {
        match locale {
            Locale::English => english::object::defect(self),
            Locale::Spanish => spanish::object::defect(self),
        }
    }
}

impl From<VerifyError> for FormatError {
    fn from(error: VerifyError) -> Self {
        Self::Invalid(error)
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Locale::English))
    }
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&english::object::verify_error(self))
    }
}

impl std::error::Error for FormatError {}
