//! The errors of Pascal's tokens, directives and syntax, and their help.

use crate::messages::compile::{Character, CompileError, ErrorCode, Help, Quoted, Spelling};

#[derive(Clone, Debug)]
pub(crate) enum SyntaxError {
    UnclosedString,
    ForeignQuotes(Character),
    NumberTouchesWord(Quoted),

    UnmatchedDirective(Quoted),
    UnendedCondition(Quoted),
    UnknownCondition(Quoted),
    /// By `{$error}`.
    Requested(Quoted),
    MissingInclude(Quoted),
    UnreadableFile(Quoted),
    IncludesTooDeep(usize),
    TooManyFiles,

    TypeNeedsName,
    SharedInitialValue,
    RoutineParameter,
    UnitIsNoProgram,
    Unsupported(Unsupported),
    Extension(Extension),
}

impl SyntaxError {
    pub fn code(&self) -> ErrorCode {
        match self {
            Self::ForeignQuotes(_) => ErrorCode::StrayCharacter,
            Self::NumberTouchesWord(_) => ErrorCode::MalformedNumber,
            Self::UnclosedString => ErrorCode::UnclosedString,
            Self::UnmatchedDirective(_)
            | Self::UnendedCondition(_)
            | Self::UnknownCondition(_)
            | Self::Requested(_)
            | Self::MissingInclude(_)
            | Self::UnreadableFile(_) => ErrorCode::Directive,
            Self::IncludesTooDeep(_) => ErrorCode::TooDeep,
            Self::TooManyFiles => ErrorCode::TooLarge,
            Self::TypeNeedsName | Self::SharedInitialValue | Self::RoutineParameter => ErrorCode::Syntax,
            Self::UnitIsNoProgram => ErrorCode::EmptyProgram,
            Self::Unsupported(_) => ErrorCode::Unsupported,
            Self::Extension(_) => ErrorCode::Extension,
        }
    }
}

impl From<SyntaxError> for CompileError {
    fn from(error: SyntaxError) -> Self {
        Self::PascalSyntax(error)
    }
}

/// A part of Free Pascal that Pila leaves out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unsupported {
    Classes,
    Generics,
    Exceptions,
    OperatorOverloading,
    Assembler,
    Absolute,
    Segments,
    External,
    Libraries,
    Macros,
    CompilerInformation,
    Mode,
}

/// A form that Free Pascal has and the standard does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extension {
    /// A keyword or an operator.
    Word(Spelling),
    Underscore,
    LineComment,
    Hexadecimal,
    CharacterCode,
    EmptyString,

    NoHeading,
    SectionOrder,
    NamedLabel,
    LargeLabel,
    TypedConstant,
    ConstantExpression,
    InitialValue,
    EnumerationValue,
    DynamicArray,
    ProceduralType,
    UnnamedTagType,
    Modifier,
    EmptyParentheses,
    ConstParameter,
    OpenArray,

    SecondLabel,
    CompoundAssignment,
    CaseElse,
    CaseRange,
    ForIn,
    ChainedRelation,
    SignAfterOperator,
    SelectorAfterValue,
}

#[derive(Clone, Debug)]
pub(crate) enum SyntaxHelp {
    CloseString,
    SingleQuotes(Quoted),
    DoubleTheQuote,
    Separate,
    CommentsNest(Spelling),
    BracesAreComments,
    ConditionParts,
    UsesInsteadOfInclude,

    UsesComesFirst,
    VariablesFollowVar,
    TypeAfterName(Quoted),
    DeclarationTakesEquals,
    DeclareEach,
    NameTheType(Quoted),
    BothBounds(Quoted),
    SquareBrackets,
    SemicolonBetweenParameters,
    ProcedureHasNoResult,
    FunctionNeedsResult,

    StatementsFollowBegin,
    AddBegin,
    AddEnd,
    FinalPoint,
    ProgramEndsHere,
    SemicolonBeforeElse,
    FormOfFor,
    ResultByAssignment,
    ArgumentsInParentheses,
    NotIn,
    UseTheUnit,
}

impl From<SyntaxHelp> for Help {
    fn from(help: SyntaxHelp) -> Self {
        Self::PascalSyntax(help)
    }
}

impl From<SyntaxHelp> for Option<Help> {
    fn from(help: SyntaxHelp) -> Self {
        Some(help.into())
    }
}
