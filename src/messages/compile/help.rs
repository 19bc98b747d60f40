//! What follows the first line of a compile error: help, labels of related places, and notes.

use super::{CompileError, Habit, NameClass, Quoted, Spelling};
use crate::language::{Language, PascalMode};
use crate::messages::pascal::rules::RuleHelp;
use crate::messages::pascal::syntax::SyntaxHelp;

/// How to put an error right.
#[derive(Clone, Debug)]
pub(crate) enum Help {
    DidYouMean(Quoted),
    Write(Quoted),
    Add(Spelling),
    Remove(Quoted),
    DecimalPoint,
    Choose(Setting),
    Habit { habit: Habit, language: Language, fixed: Option<Quoted> },
    DeclareAs(Quoted),
    PascalSyntax(SyntaxHelp),
    PascalRule(RuleHelp),

    TypeAscii(String),
    SpellingOfAnd { language: Language, and: Spelling },
    SpellingOfOr { language: Language, or: Spelling },
    SpellingOfNot { language: Language, not: Spelling, differs: Spelling },
    SpellingOfRemainder { language: Language, remainder: Spelling },
    NoStrings(Language),
    NoComments(Language),
    CommentOpening(Spelling),
    CommentClosing(Spelling),
    NameStartsWithLetter,
    NameCharacters,
    DigitsAroundPoint,
    EndMarkComesLast(char),
    BinaryFile,
    ByteOrderMark,
    NumberWithoutIdleZeros(Quoted),
    NumberWithoutLeadingZeros(Quoted),
    NumberWithDecimals(Quoted),

    SpareSemicolon,
    SemicolonBetweenSubprograms,
    SubprogramsSection,
    OrderOfSections,
    ProgramHeading,
    SpellingOfAssignment(Spelling),
    SpellingOfEquality(Spelling),
    SingleEqualsSign,
    ElseWithoutIf,
    DeclarationsBeforeStatements,
    DeclarationsBefore(Spelling),
    KeywordAsName(Quoted),
    BareTarget,
    BareTargetAsIn(Quoted),
    EncloseWithOperand,
    EncloseLeftOperand,
    DotAfterArrow(Quoted),
    InsteadOfPascal(PascalRemedy),

    CaseIsIgnored,
    DeclareBeforeUse(NameClass),
    FollowPointerFirst(Spelling),
    CompareWithZero(Spelling),
    SumsBindLoosest { language: Language, fixed: Quoted },
    ComparisonsBindLoosest { language: Language, fixed: Quoted },
    Truncate(Spelling),
    PointerWouldMixNumbers,
    PointerConvertsNothing,
    ReferenceWouldMixNumbers,
    ReferenceConvertsNothing,
    PassVariable,

    DefineLabel(Quoted),
    DeclareVariable,
}

impl Help {
    pub const USE_PASCAL: Self = Self::Choose(Setting::Language(Language::Pascal));
    pub const USE_ISO_MODE: Self = Self::Choose(Setting::Mode(PascalMode::Iso));
}

/// Another way to translate a source. The command line names the flag for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Language(Language),
    Mode(PascalMode),
}

/// What to do in minipascal instead of using a part of standard Pascal.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PascalRemedy {
    WhileLoop,
    IfAndElse,
    IfAndWhile,
    ResultParameter,
    NestProcedures,
    ArrayOrVariables,
    VariableOrNumber,
    BasicTypes,
    RemoveWord,
    Write,
    Read,
    LargestInteger,
    Integer,
    AddOrSubtract,
    NoFunctions,
    OnlyIntegers,
    RemoveParameters,
    OneStatementEach,
    RemoveWidth,
    WriteTakesNoStrings,
}

/// What a second place has to do with an error.
#[derive(Clone, Debug)]
pub(crate) enum Label {
    StillOpen(Quoted),
    MissingHere(Spelling),
    EndsTheIf,
    NoEndAtItsIndentation(Quoted),
    NoBeginAtItsIndentation,
    NotKeyword,
    UsedHere,
    DeclaredHere,
    FirstDeclaredHere,
}

#[derive(Clone, Debug)]
pub(crate) enum DiagnosticNote {
    AssumedLanguage(Language),
    /// Why a file was taken as minipascal: the error at which Pascal stops.
    PascalStopsSooner {
        place: String,
        error: Box<CompileError>,
        help: Option<Box<Help>>,
    },
}
