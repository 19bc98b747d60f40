//! The codes of compile errors, which are the same in every locale.

use super::CompileError;

macro_rules! codes {
    ($($name:ident = $text:literal,)*) => {
        /// The kind of a compile error. A code never changes its meaning; `docs/errors.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum ErrorCode { $($name,)* }

        impl ErrorCode {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn as_str(self) -> &'static str {
                match self { $(Self::$name => $text,)* }
            }
        }
    };
}

codes! {
    StrayCharacter = "E101",
    NonAsciiLetter = "E102",
    MalformedNumber = "E103",
    NumberOutOfRange = "E104",
    UnclosedComment = "E105",
    UnclosedString = "E106",
    Directive = "E107",
    Syntax = "E201",
    EmptyProgram = "E202",
    StandardPascal = "E203",
    Unsupported = "E204",
    Extension = "E205",
    Undeclared = "E301",
    WrongKindOfName = "E302",
    DuplicateName = "E303",
    DuplicateField = "E304",
    UnknownField = "E305",
    Unit = "E306",
    Heading = "E307",
    Label = "E308",
    OperandTypes = "E401",
    AssignmentTypes = "E402",
    ConditionType = "E403",
    IndexType = "E404",
    ArgumentType = "E405",
    ArgumentCount = "E406",
    ArgumentNotVariable = "E407",
    StatementOperand = "E408",
    ReversedBounds = "E409",
    TypeDefinition = "E410",
    Constant = "E411",
    OutOfRange = "E412",
    NotAssignable = "E413",
    ControlVariable = "E414",
    CaseLabel = "E415",
    MisplacedStatement = "E416",
    TooLarge = "E501",
    TooDeep = "E502",
    Assembly = "E601",
    Unverifiable = "E602",
    StandardRule = "E701",
}

impl CompileError {
    pub fn code(&self) -> ErrorCode {
        match self {
            Self::StrayCharacter { .. } | Self::PastedCharacter { .. } | Self::StrayString { .. } => {
                ErrorCode::StrayCharacter
            }
            Self::NonAsciiLetter { .. } => ErrorCode::NonAsciiLetter,
            Self::MalformedNumber(_) => ErrorCode::MalformedNumber,
            Self::IntegerOutOfRange(_) | Self::RealOutOfRange(_) => ErrorCode::NumberOutOfRange,
            Self::UnclosedComment => ErrorCode::UnclosedComment,
            Self::UnexpectedToken { .. }
            | Self::UnexpectedEnd { .. }
            | Self::PrefixNeedsParentheses(_)
            | Self::CastNeedsParentheses
            | Self::OperatorNeedsParentheses { .. }
            | Self::FieldNeedsDot(_) => ErrorCode::Syntax,
            Self::EmptyFile | Self::BlankFile => ErrorCode::EmptyProgram,
            Self::StandardPascal(_) => ErrorCode::StandardPascal,
            Self::Undeclared { .. } => ErrorCode::Undeclared,
            Self::WrongKindOfName { .. } => ErrorCode::WrongKindOfName,
            Self::DuplicateName(_) => ErrorCode::DuplicateName,
            Self::DuplicateField(_) => ErrorCode::DuplicateField,
            Self::UnknownField { .. } => ErrorCode::UnknownField,
            Self::OperandType { .. } | Self::OperandTypes { .. } => ErrorCode::OperandTypes,
            Self::AssignmentTypes { .. } => ErrorCode::AssignmentTypes,
            Self::ConditionType { .. } => ErrorCode::ConditionType,
            Self::IndexType { .. } => ErrorCode::IndexType,
            Self::ArgumentType { .. } => ErrorCode::ArgumentType,
            Self::ArgumentCount { .. } => ErrorCode::ArgumentCount,
            Self::ArgumentNotVariable { .. } => ErrorCode::ArgumentNotVariable,
            Self::StatementOperand { .. } => ErrorCode::StatementOperand,
            Self::ReversedBounds { .. } => ErrorCode::ReversedBounds,
            Self::TypeTooLarge | Self::VariableTooLarge | Self::ArgumentTooLarge | Self::CodeTooLarge => {
                ErrorCode::TooLarge
            }
            Self::NestingTooDeep(_) | Self::SubprogramsTooDeep(_) => ErrorCode::TooDeep,
            Self::PascalSyntax(error) => error.code(),
            Self::PascalRule(error) => error.code(),
            Self::Assembly(_) => ErrorCode::Assembly,
            Self::Unverifiable(_) => ErrorCode::Unverifiable,
        }
    }
}
