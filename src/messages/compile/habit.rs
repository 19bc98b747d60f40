//! The rules of a course language that people break out of habit from other languages.

use crate::language::Language;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Habit {
    NoShorthand,
    Assignment,
    OtherSign,
    OtherKeyword,
    OtherLogic,
    OtherComment,
    OtherTypeName,
    BasicTypes,
    DecimalPoint,
    DigitBeforePoint,
    TruthIsNumber,
    Cast,
    NoPowers,
    NoFunctions,
    NoComments,
    NoControl,
    NoInputOrOutput,
    Heading,
    Separator,
    OneNameEach,
    NoInitialValue,
    TypeBeforeName,
    TypeAfterName,
    DeclarationsBeforeBlock,
    ArrayForm,
    OneIndex,
    PointerForm,
    SubprogramForm,
    EmptyParentheses,
    NoResults,
    BlockInBraces,
    GuardedCases,
    GuardedLoop,
    NoParentheses,
    OneValueEach,
    InAndOut,
    ReadAndWrite,
}

/// The language's own words that a rule quotes.
pub(in crate::messages) struct Vocabulary {
    pub types: &'static str,
    pub integer: &'static str,
    pub reference: &'static str,
    pub logic: &'static str,
}

impl Vocabulary {
    pub fn of(language: Language) -> Self {
        let (types, integer, reference) = match language {
            Language::Calc => ("`int`, `real`", "int", ""),
            Language::Guarded => ("`int`, `double`, `boolean`", "int", "&"),
            Language::Tiny => ("`num`, `bool`", "num", ""),
            Language::MiniPascal | Language::Pascal | Language::IsoPascal => {
                ("`integer`, `boolean`", "integer", "var")
            }
        };
        let logic = if language == Language::Calc { "`&&`, `||`, `!`" } else { "`and`, `or`, `not`" };
        Self { types, integer, reference, logic }
    }
}
