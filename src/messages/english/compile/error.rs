//! The first lines of compile errors in English.

use super::noun;
use crate::messages::Locale;
use crate::messages::compile::{
    CELL_LIMIT, Character, CompileError, Expected, Lookalike, LooseOperand, Needed, NeededOperands,
    PascalFeature,
};
use crate::messages::english::{assembler, pascal};

pub(in crate::messages) fn error(error: &CompileError) -> String {
    match error {
        CompileError::StrayCharacter { character, language } => {
            format!("{} starts no token in {language}", described(character))
        }
        CompileError::PastedCharacter { name, character, language } => {
            format!("the {} {} starts no token in {language}", lookalike(*name), described(character))
        }
        CompileError::StrayString { string, language } => {
            format!("the string {string} is no token in {language}")
        }
        CompileError::NonAsciiLetter { name, letter } => {
            format!("the name {name} holds {}, which is not ASCII", described(letter))
        }
        CompileError::MalformedNumber(number) => format!("malformed number {number}"),
        CompileError::IntegerOutOfRange(number) => {
            format!("the number {number} is out of range: the largest integer is {}", i64::MAX)
        }
        CompileError::RealOutOfRange(number) => {
            format!("the number {number} is out of range: the largest real is {:?}", f64::MAX)
        }
        CompileError::UnclosedComment => "this comment is never closed".to_owned(),

        CompileError::UnexpectedToken { choices, found } => {
            format!("expected {}, found {found}", alternatives(choices))
        }
        CompileError::UnexpectedEnd { choices } => {
            format!("expected {}, found the end of the text", alternatives(choices))
        }
        CompileError::PrefixNeedsParentheses(operator) => format!("`{operator}` needs parentheses here"),
        CompileError::CastNeedsParentheses => "a cast needs parentheses here".to_owned(),
        CompileError::OperatorNeedsParentheses { operator, after: LooseOperand::Comparison } => {
            format!("{operator} cannot follow another comparison without parentheses")
        }
        CompileError::OperatorNeedsParentheses { operator, after: LooseOperand::Operator(left) } => {
            format!("{operator} cannot follow `{left}` without parentheses")
        }
        CompileError::FieldNeedsDot(field) => format!("expected `.` between `->` and the field {field}"),
        CompileError::EmptyFile => "the file is empty".to_owned(),
        CompileError::BlankFile => "the file is empty but for white space and comments".to_owned(),
        CompileError::StandardPascal(PascalFeature::Word(word)) => {
            format!("{word} is standard Pascal, which minipascal does not have")
        }
        CompileError::StandardPascal(PascalFeature::Strings) => {
            "strings and characters are standard Pascal, which minipascal does not have".to_owned()
        }
        CompileError::StandardPascal(PascalFeature::Reals) => {
            "real numbers are standard Pascal, which minipascal does not have".to_owned()
        }
        CompileError::StandardPascal(PascalFeature::ProgramParameters) => {
            "program parameters are standard Pascal, which minipascal does not have".to_owned()
        }
        CompileError::StandardPascal(PascalFeature::ValueLists) => {
            "lists of values are standard Pascal, which minipascal does not have".to_owned()
        }
        CompileError::StandardPascal(PascalFeature::FieldWidths) => {
            "field widths are standard Pascal, which minipascal does not have".to_owned()
        }

        CompileError::Undeclared { name, needed } => format!("the {} {name} is not declared", noun(*needed)),
        CompileError::WrongKindOfName { name, needed, found } => {
            format!("{name} is a {}, not a {}", noun(*found), noun(*needed))
        }
        CompileError::DuplicateName(name) => format!("{name} is already declared in this scope"),
        CompileError::DuplicateField(name) => format!("{name} is already declared in this struct"),
        CompileError::UnknownField { whole, field } => format!("{whole} has no field {field}"),

        CompileError::OperandType { operator, needed, found } => {
            format!("{operator} needs {}, not {found}", operand(needed))
        }
        CompileError::OperandTypes { operator, needed, left, right } => {
            format!("{operator} needs {}, not {left} and {right}", operands(needed))
        }
        CompileError::AssignmentTypes { value, target } => format!("cannot assign {value} to {target}"),
        CompileError::ConditionType { needed, found } => {
            format!("a condition must be {needed}, but this is {found}")
        }
        CompileError::IndexType { needed, found } => {
            format!("an index must be {needed}, but this is {found}")
        }
        CompileError::ArgumentType { parameter, needed, found } => {
            format!("the parameter {parameter} needs {needed}, but this is {found}")
        }
        CompileError::ArgumentCount { callee, needed: 1, given } => {
            format!("{callee} takes 1 argument, but the call gives {given}")
        }
        CompileError::ArgumentCount { callee, needed, given } => {
            format!("{callee} takes {needed} arguments, but the call gives {given}")
        }
        CompileError::ArgumentNotVariable { parameter } => {
            format!("the parameter {parameter} is passed by reference, so its argument must be a variable")
        }
        CompileError::StatementOperand { keyword, needed, found } => {
            format!("{keyword} needs {}, but this is {found}", operand(needed))
        }
        CompileError::ReversedBounds { low, high } => {
            format!("the lower bound {low} is above the upper bound {high}")
        }

        CompileError::TypeTooLarge => {
            format!("this type is too large: it must take fewer than {CELL_LIMIT} cells of 8 bytes")
        }
        CompileError::VariableTooLarge => {
            format!(
                "with this variable the frame is too large: it must take fewer than {CELL_LIMIT} cells of 8 bytes"
            )
        }
        CompileError::ArgumentTooLarge => {
            format!(
                "with a copy of this argument the frame is too large: it must take fewer than {CELL_LIMIT} cells of 8 bytes"
            )
        }
        CompileError::CodeTooLarge => "the program is too large: its P-code must be under 4 GiB".to_owned(),
        CompileError::NestingTooDeep(limit) => format!("the program nests more than {limit} deep here"),
        CompileError::SubprogramsTooDeep(limit) => format!("subprograms nest more than {limit} deep"),

        CompileError::PascalSyntax(error) => pascal::syntax::error(error),
        CompileError::PascalRule(error) => pascal::rules::error(error),

        CompileError::Assembly(error) => assembler::error(error),
        CompileError::Unverifiable(cause) => cause.text(Locale::English),
    }
}

pub(in crate::messages) fn described(character: &Character) -> String {
    match character {
        Character::Plain(shown) => shown.clone(),
        Character::Control(code) => format!("the control character U+{:04X}", u32::from(*code)),
        Character::Foreign(shown, code) => format!("{shown} (U+{:04X})", u32::from(*code)),
    }
}

fn lookalike(name: Lookalike) -> &'static str {
    match name {
        Lookalike::MinusSign => "minus sign",
        Lookalike::Hyphen => "hyphen",
        Lookalike::FigureDash => "figure dash",
        Lookalike::EnDash => "en dash",
        Lookalike::EmDash => "em dash",
        Lookalike::CurlyQuote => "curly quote",
        Lookalike::CurlyDoubleQuote => "curly double quote",
        Lookalike::MultiplicationSign => "multiplication sign",
        Lookalike::AsteriskOperator => "asterisk operator",
        Lookalike::MiddleDot => "middle dot",
        Lookalike::DivisionSign => "division sign",
        Lookalike::DivisionSlash => "division slash",
        Lookalike::LessOrEqualSign => "less-than-or-equal sign",
        Lookalike::GreaterOrEqualSign => "greater-than-or-equal sign",
        Lookalike::NotEqualSign => "not-equal sign",
        Lookalike::Arrow => "arrow",
        Lookalike::UpwardsArrow => "upwards arrow",
        Lookalike::Ellipsis => "ellipsis",
        Lookalike::GreekQuestionMark => "Greek question mark",
        Lookalike::TypographicSpace => "typographic space",
        Lookalike::FullWidthForm => "full-width form",
    }
}

fn alternatives(choices: &[Expected]) -> String {
    let described = choices.iter().map(|choice| match choice {
        Expected::Token(spelling) => format!("`{spelling}`"),
        Expected::Name => "a name".to_owned(),
        Expected::WholeNumber => "a whole number".to_owned(),
        Expected::EndOfText => "the end of the text".to_owned(),
        Expected::Expression => "an expression".to_owned(),
        Expected::Type => "a type".to_owned(),
        Expected::String => "a string".to_owned(),
        Expected::Label => "a label".to_owned(),
        Expected::Statement => "a statement".to_owned(),
        Expected::FirstStatement => "at least one statement".to_owned(),
    });
    described.collect::<Vec<_>>().join(" or ")
}

fn operand(needed: &Needed) -> &str {
    match needed {
        Needed::Type(ty) => ty,
        Needed::Number => "a number",
        Needed::NumberOrBoolean => "a number or a boolean",
        Needed::Array => "an array",
        Needed::Struct => "a struct",
        Needed::Pointer => "a pointer",
    }
}

fn operands(needed: &NeededOperands) -> String {
    match needed {
        NeededOperands::OfType(ty) => format!("two operands of type {ty}"),
        NeededOperands::OfOneType => "two operands of one type".to_owned(),
        NeededOperands::Numbers => "two numbers".to_owned(),
        NeededOperands::NumbersOrBooleans => "two numbers or two booleans".to_owned(),
        NeededOperands::NumbersBooleansOrPointers => {
            "two numbers, two booleans or two equivalent pointers".to_owned()
        }
    }
}
