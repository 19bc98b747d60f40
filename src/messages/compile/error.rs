//! What is wrong: the first line of a compile error.

use super::{Quoted, Spelling};
use crate::language::Language;
use crate::messages::assembler::AssemblyError;
use crate::messages::object::Defect;
use crate::messages::pascal::rules::RuleError;
use crate::messages::pascal::syntax::SyntaxError;

#[derive(Clone, Debug)]
pub(crate) enum CompileError {
    StrayCharacter { character: Character, language: Language },
    PastedCharacter { name: Lookalike, character: Character, language: Language },
    StrayString { string: Quoted, language: Language },
    NonAsciiLetter { name: Quoted, letter: Character },
    MalformedNumber(Quoted),
    IntegerOutOfRange(Quoted),
    RealOutOfRange(Quoted),
    UnclosedComment,

    UnexpectedToken { choices: Vec<Expected>, found: Quoted },
    UnexpectedEnd { choices: Vec<Expected> },
    PrefixNeedsParentheses(Spelling),
    CastNeedsParentheses,
    OperatorNeedsParentheses { operator: Quoted, after: LooseOperand },
    FieldNeedsDot(Quoted),
    EmptyFile,
    BlankFile,
    StandardPascal(PascalFeature),

    Undeclared { name: Quoted, needed: NameClass },
    WrongKindOfName { name: Quoted, needed: NameClass, found: NameClass },
    DuplicateName(Quoted),
    DuplicateField(Quoted),
    UnknownField { whole: Quoted, field: Quoted },

    OperandType { operator: Quoted, needed: Needed, found: Quoted },
    OperandTypes { operator: Quoted, needed: NeededOperands, left: Quoted, right: Quoted },
    AssignmentTypes { value: Quoted, target: Quoted },
    ConditionType { needed: Quoted, found: Quoted },
    IndexType { needed: Quoted, found: Quoted },
    ArgumentType { parameter: Quoted, needed: Quoted, found: Quoted },
    ArgumentCount { callee: Quoted, needed: usize, given: usize },
    ArgumentNotVariable { parameter: Quoted },
    StatementOperand { keyword: Quoted, needed: Needed, found: Quoted },
    ReversedBounds { low: i64, high: i64 },

    TypeTooLarge,
    VariableTooLarge,
    ArgumentTooLarge,
    CodeTooLarge,
    NestingTooDeep(usize),
    SubprogramsTooDeep(u8),

    PascalSyntax(SyntaxError),
    PascalRule(RuleError),

    Assembly(AssemblyError),
    Unverifiable(Defect),
}

/// A character that a message points out.
#[derive(Clone, Debug)]
pub(crate) enum Character {
    /// One or more that can be told by sight.
    Plain(Quoted),
    Control(char),
    /// One outside ASCII, which is shown with its code point.
    Foreign(Quoted, char),
}

/// A character that arrives by pasting from a PDF or a word processor.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Lookalike {
    MinusSign,
    Hyphen,
    FigureDash,
    EnDash,
    EmDash,
    CurlyQuote,
    CurlyDoubleQuote,
    MultiplicationSign,
    AsteriskOperator,
    MiddleDot,
    DivisionSign,
    DivisionSlash,
    LessOrEqualSign,
    GreaterOrEqualSign,
    NotEqualSign,
    Arrow,
    UpwardsArrow,
    Ellipsis,
    GreekQuestionMark,
    TypographicSpace,
    FullWidthForm,
}

/// What could have continued a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expected {
    Token(Spelling),
    Name,
    WholeNumber,
    EndOfText,
    Expression,
    Type,
    String,
    Label,
    Statement,
    FirstStatement,
}

/// A left operand that binds too loosely for the operator after it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LooseOperand {
    Comparison,
    Operator(Spelling),
}

/// A part of standard Pascal that minipascal lacks.
#[derive(Clone, Debug)]
pub(crate) enum PascalFeature {
    Word(Quoted),
    Strings,
    Reals,
    ProgramParameters,
    ValueLists,
    FieldWidths,
}

/// What a name stands for, as the program's language calls it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameClass {
    Variable,
    Type,
    Subprogram,
    Procedure,
}

/// What the one operand of an operator or statement must be.
#[derive(Clone, Debug)]
pub(crate) enum Needed {
    Type(Quoted),
    Number,
    NumberOrBoolean,
    Array,
    Struct,
    Pointer,
}

/// What the operands of a binary operator must be.
#[derive(Clone, Debug)]
pub(crate) enum NeededOperands {
    OfType(Quoted),
    OfOneType,
    Numbers,
    NumbersOrBooleans,
    NumbersBooleansOrPointers,
}
