//! The assembler's errors in English.

use crate::messages::assembler::{AssemblyError, WordClass};

pub(super) fn error(error: &AssemblyError) -> String {
    match error {
        AssemblyError::Unexpected { wanted, found } => {
            format!("expected {}, found {found}", described(*wanted))
        }
        AssemblyError::Missing(wanted) => format!("expected {}", described(*wanted)),
        AssemblyError::OutOfRange { wanted, found } => {
            format!("{found} is out of range for {}", described(*wanted))
        }
        AssemblyError::UnknownEscape => "this string has an unknown escape".to_owned(),
        AssemblyError::UnclosedString => "this string has no closing quote".to_owned(),
        AssemblyError::UnknownInstruction(name) => format!("there is no instruction {name}"),
        AssemblyError::UnknownLabel(name) => format!("there is no label {name}"),
        AssemblyError::UnknownVariable(name) => format!("there is no variable {name}"),
        AssemblyError::UnknownProcedure(name) => format!("there is no procedure {name}"),
        AssemblyError::UnknownType(name) => format!("there is no type {name}"),
        AssemblyError::DeclaredTwice(name) => format!("{name} is declared twice"),
        AssemblyError::ProcedureNumbers { last } => {
            format!("procedures need different numbers, from 1 to {last}")
        }
        AssemblyError::FieldOutsideStruct => "a `.field` must follow a `.type NAME struct`".to_owned(),
        AssemblyError::PartOutsideRecord => {
            "a `.part` or an `.alternative` must follow a `.layout record`".to_owned()
        }
        AssemblyError::MainInPieces => {
            "the main program already has code: it must be in one piece".to_owned()
        }
        AssemblyError::OperandTooLarge => "an operand is too large".to_owned(),
    }
}

fn described(class: WordClass) -> &'static str {
    match class {
        WordClass::Integer => "an integer",
        WordClass::Real => "a real",
        WordClass::Cell => "a cell",
        WordClass::Level => "a nesting level",
        WordClass::CellCount => "a number of cells",
        WordClass::ByteCount => "a number of bytes",
        WordClass::BitCount => "a number of bits",
        WordClass::Data => "a string, or the number of a `.data` line",
        WordClass::Layout => "the number of a `.layout` line",
        WordClass::LayoutKind => "a kind of layout, such as `signed`, `string`, `array` or `record`",
        WordClass::Signature => "the number of a `.signature` line",
        WordClass::ResultKind => "`int` or `real`",
        WordClass::Bound => "a bound",
        WordClass::LowerBound => "a lower bound",
        WordClass::UpperBound => "an upper bound",
        WordClass::Label => "a label",
        WordClass::Procedure => "a procedure",
        WordClass::ProcedureName => "the procedure's name",
        WordClass::ProcedureNumber => "a procedure's number",
        WordClass::Text => "a text",
        WordClass::String => "a string",
        WordClass::Name => "a name",
        WordClass::FileName => "a file name",
        WordClass::Checksum => "a checksum",
        WordClass::Type => "a type",
        WordClass::TypeName => "the type's name",
        WordClass::Position => "a position such as `@3:14`",
        WordClass::EndOfLine => "the end of the line",
        WordClass::Directive => "a directive such as `.main`, `.procedure`, `.variable`, `.type` or `.data`",
        WordClass::ParameterKind => "`int`, `real`, `ref` or `span`",
        WordClass::TypeConstructor => "`int`, `real`, `bool`, `pointer`, `array` or `struct`",
    }
}
