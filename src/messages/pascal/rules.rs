//! The errors of Pascal's names and types, and their help.

use crate::messages::compile::{ErrorCode, Help, Quoted};

/// What is wrong with a name, a type or a value.
#[derive(Clone, Debug)]
pub(crate) enum RuleError {
    Undeclared(Quoted),
    WrongKindOfName { name: Quoted, found: NameKind, needed: NameKind },
    DuplicateField(Quoted),
    Unsupported(Unsupported),
    MissingFromPila { name: Quoted, unit: &'static str },
    ForeignUnit(Quoted),
    UnitNotFound(Quoted),
    NotAUnit(Quoted),
    CircularUnit(Quoted),
    UnitsTooDeep(usize),

    NoBody(Quoted),
    HeadingDiffers(Quoted),
    ResultTypeNeeded(Quoted),
    DefaultNeeded(Quoted),
    DefaultOfReference,
    TooManyOverloads(usize),

    LabelNotSet(Quoted),
    LabelSetTwice(Quoted),
    LabelOfOuterBlock(Quoted),
    JumpOutOfRoutine,

    NotOrdinalType(Quoted),
    BoundTypes { low: Quoted, high: Quoted },
    ReversedRange { low: String, high: String },
    StringCapacity,
    SetTooWide(Quoted),
    FileOfFiles,
    CountedInFile,
    CountedInVariant,

    NotConstant(Quoted),
    ElementCount { needed: u128, given: usize },
    FieldOrder(Quoted),
    MisplacedList,
    OutOfRange { value: String, low: String, high: String },
    ConstantOverflow,
    DivisionByZero,
    IndexZero,

    Needs { subject: Quoted, needed: Needs, found: Quoted },
    OperandTypes { operator: Quoted, needed: Operands, left: Quoted, right: Quoted },
    BindsTighter(Quoted),
    MixedSet { first: Quoted, other: Quoted },
    RangeInArray,
    SymmetricDifference,
    BadCast { from: Quoted, to: Quoted },
    NoFileBuffers,
    NoValue(Quoted),
    RoutineAsValue(Quoted),
    PredeclaredAsValue(Quoted),

    ArgumentCount { callee: Quoted, least: usize, most: usize, given: usize },
    NoOverloadTakes { name: Quoted, given: usize },
    NoOverloadSuits { name: Quoted, types: String },
    MisplacedWidth,
    DecimalsOfNonReal(Quoted),
    NoSuchVariant(Quoted),
    ElementsDiffer { one: Quoted, other: Quoted },

    NotAVariable(Quoted),
    ReadOnly(Quoted),
    ResultOutsideFunction(Quoted),
    FileCopied,
    ControlChanged(Quoted),
    ControlNotPlain(Quoted),
    LabelType { needed: Quoted, found: Quoted },
    RepeatedLabel(String),
    OutsideLoop(Quoted),
    ExitWithValue,

    Standard(StandardRule),
}

/// A rule that only ISO 7185 has.
#[derive(Clone, Debug)]
pub(crate) enum StandardRule {
    NoSuchName(Quoted),
    NoCasts,
    UsedBeforeDefinition(Quoted),
    RepeatedInHeading(Quoted),
    HeadingNeedsVariable(Quoted),
    FileNotInHeading(Quoted),
    VariantMissing(String),
    VariantOutsideTag(Quoted),
    ResultType(Quoted),
    ResultNeverAssigned(Quoted),
    HeadingRepeated(Quoted),
    FunctionAsStatement(Quoted),
    SelectsFromValue(Quoted),
    RoutineNameNeeded,
    TagNotPlain,
    TagAsReference,
    PackedAsReference,
    ConformantGroup,
    ConformantByValue,
    ControlNotLocal(Quoted),
    ControlThreatened(Quoted),
    ControlThreatenedByRoutine(Quoted),
    LabelUnused(Quoted),
    JumpIntoStatement,
    JumpFromInnerRoutine,
    NothingToTransfer(Quoted),
    WrittenType(Quoted),
    ReadType(Quoted),
}

/// How to put a [`RuleError`] right.
#[derive(Clone, Debug)]
pub(crate) enum RuleHelp {
    AddUses(&'static str),
    Units,
    UseInImplementation,
    DeclareFirst,
    DeclareLabel,
    AssignToFunction(Quoted),
    SayOverload,
    PlainConstant,
    DeclareAsVariable,
    Longint,
    LongString,
    ShortString,
    PassFileAsVar,
    RoundOrTrunc,
    DivForIntegers,
    OrdOfCharacter,
    TextToNumber,
    NumberToText,
    QuoteDigit,
    OneCharacter,
    NameTheType,
    SameType,
    StringLengths,
    ParenthesizeComparisons,
    CompareEach,
    TwoComparisons,
    CompareParts,
    FollowFirst(Quoted),
    IndexFirst,
    NoPowerOperator,
    SquareBrackets,
    WriteAt,
    WrapRoutine,
    Congruent,
    Conformable,
    ReferenceNeedsSameType,
    OnePartAtATime,
    WritePrompt,
    WhileOrBreak,
    CountWithWhile,
    LocalCounter,
    PlainExit,
}

/// What a name stands for, or should.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameKind {
    Constant,
    Type,
    Variable,
    Value,
    Procedure,
    Function,
    Label,
    Unit,
}

/// What a routine, a statement or a suffix works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Needs {
    Integer,
    Longint,
    Real,
    Number,
    NumberVariable,
    Boolean,
    Ordinal,
    OrdinalVariable,
    String,
    StringOrArray,
    StringOrDynamicArray,
    Array,
    PackedArray,
    UnpackedArray,
    Record,
    Set,
    Pointer,
    Bounded,
    Collection,
    Copyable,
    File,
    TextFile,
    BinaryFile,
    UntypedFile,
    BufferedFile,
    Writable,
    Readable,
}

/// What a binary operator works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operands {
    Integers,
    Numbers,
    NumbersOrSets,
    NumbersStringsOrSets,
    Sets,
    Booleans,
    BooleansOrIntegers,
    Comparable,
    Ordered,
    MemberAndSet,
}

/// A feature of Free Pascal that only names and types reveal, and that Pila lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unsupported {
    Addresses,
    PointerArithmetic,
    UntypedMemory,
    UntypedParameters,
    ArrayOfConst,
    TypeHelpers,
    Classes,
    Exceptions,
    Threads,
}

impl RuleError {
    pub fn code(&self) -> ErrorCode {
        match self {
            Self::Undeclared(_) => ErrorCode::Undeclared,
            Self::WrongKindOfName { .. }
            | Self::NoValue(_)
            | Self::RoutineAsValue(_)
            | Self::PredeclaredAsValue(_) => ErrorCode::WrongKindOfName,
            Self::DuplicateField(_) => ErrorCode::DuplicateField,
            Self::Unsupported(_)
            | Self::MissingFromPila { .. }
            | Self::ForeignUnit(_)
            | Self::SymmetricDifference => ErrorCode::Unsupported,
            Self::UnitNotFound(_) | Self::NotAUnit(_) | Self::CircularUnit(_) => ErrorCode::Unit,
            Self::UnitsTooDeep(_) | Self::TooManyOverloads(_) => ErrorCode::TooDeep,
            Self::NoBody(_)
            | Self::HeadingDiffers(_)
            | Self::ResultTypeNeeded(_)
            | Self::DefaultNeeded(_)
            | Self::DefaultOfReference => ErrorCode::Heading,
            Self::LabelNotSet(_)
            | Self::LabelSetTwice(_)
            | Self::LabelOfOuterBlock(_)
            | Self::JumpOutOfRoutine => ErrorCode::Label,
            Self::NotOrdinalType(_)
            | Self::BoundTypes { .. }
            | Self::StringCapacity
            | Self::SetTooWide(_)
            | Self::FileOfFiles
            | Self::CountedInFile
            | Self::CountedInVariant => ErrorCode::TypeDefinition,
            Self::ReversedRange { .. } => ErrorCode::ReversedBounds,
            Self::NotConstant(_) | Self::ElementCount { .. } | Self::FieldOrder(_) | Self::MisplacedList => {
                ErrorCode::Constant
            }
            Self::OutOfRange { .. } | Self::ConstantOverflow | Self::DivisionByZero | Self::IndexZero => {
                ErrorCode::OutOfRange
            }
            Self::Needs { .. } => ErrorCode::StatementOperand,
            Self::OperandTypes { .. }
            | Self::BindsTighter(_)
            | Self::MixedSet { .. }
            | Self::RangeInArray
            | Self::BadCast { .. }
            | Self::NoFileBuffers => ErrorCode::OperandTypes,
            Self::ArgumentCount { .. } | Self::NoOverloadTakes { .. } => ErrorCode::ArgumentCount,
            Self::NoOverloadSuits { .. }
            | Self::MisplacedWidth
            | Self::DecimalsOfNonReal(_)
            | Self::NoSuchVariant(_)
            | Self::ElementsDiffer { .. } => ErrorCode::ArgumentType,
            Self::NotAVariable(_) | Self::ReadOnly(_) | Self::ResultOutsideFunction(_) | Self::FileCopied => {
                ErrorCode::NotAssignable
            }
            Self::ControlChanged(_) | Self::ControlNotPlain(_) => ErrorCode::ControlVariable,
            Self::LabelType { .. } | Self::RepeatedLabel(_) => ErrorCode::CaseLabel,
            Self::OutsideLoop(_) | Self::ExitWithValue => ErrorCode::MisplacedStatement,
            Self::Standard(StandardRule::NoSuchName(_) | StandardRule::NoCasts) => ErrorCode::Extension,
            Self::Standard(_) => ErrorCode::StandardRule,
        }
    }
}

impl StandardRule {
    /// Whether breaking it is the use of an extension that Free Pascal has.
    pub fn is_lifted_by_free_pascal(&self) -> bool {
        matches!(
            self,
            Self::NoSuchName(_)
                | Self::NoCasts
                | Self::ResultType(_)
                | Self::HeadingRepeated(_)
                | Self::FunctionAsStatement(_)
                | Self::SelectsFromValue(_)
        )
    }
}

impl Unsupported {
    /// The feature that a name of Free Pascal's library belongs to.
    pub fn of_name(name: &str) -> Option<Self> {
        Some(match name {
            "addr" | "ptr" | "ofs" | "seg" => Self::Addresses,
            "getmem" | "freemem" | "allocmem" | "reallocmem" | "getmemory" | "freememory" => {
                Self::UntypedMemory
            }
            "tobject" | "tclass" | "tinterfacedobject" => Self::Classes,
            "exception" | "econverterror" | "edivbyzero" | "einouterror" | "erangeerror" => Self::Exceptions,
            "beginthread" | "endthread" | "tthreadid" | "trtlcriticalsection" => Self::Threads,
            _ => return None,
        })
    }
}

impl From<RuleHelp> for Help {
    fn from(help: RuleHelp) -> Self {
        Self::PascalRule(help)
    }
}
