//! The assembler's errors in Spanish.

use crate::messages::assembler::{AssemblyError, WordClass};

pub(super) fn error(error: &AssemblyError) -> String {
    match error {
        AssemblyError::Unexpected { wanted, found } => {
            format!("se esperaba {}, pero aparece {found}", described(*wanted))
        }
        AssemblyError::Missing(wanted) => format!("se esperaba {}", described(*wanted)),
        AssemblyError::OutOfRange { wanted, found } => {
            format!("{found} está fuera de rango para {}", described(*wanted))
        }
        AssemblyError::UnknownEscape => "esta cadena tiene una secuencia de escape desconocida".to_owned(),
        AssemblyError::UnclosedString => "a esta cadena le faltan las comillas de cierre".to_owned(),
        AssemblyError::UnknownInstruction(name) => format!("no existe la instrucción {name}"),
        AssemblyError::UnknownLabel(name) => format!("no existe la etiqueta {name}"),
        AssemblyError::UnknownVariable(name) => format!("no existe la variable {name}"),
        AssemblyError::UnknownProcedure(name) => format!("no existe el procedimiento {name}"),
        AssemblyError::UnknownType(name) => format!("no existe el tipo {name}"),
        AssemblyError::DeclaredTwice(name) => format!("{name} se declara dos veces"),
        AssemblyError::ProcedureNumbers { last } => {
            format!("los procedimientos necesitan números distintos, del 1 al {last}")
        }
        AssemblyError::FieldOutsideStruct => "un `.field` debe ir tras un `.type NOMBRE struct`".to_owned(),
        AssemblyError::PartOutsideRecord => {
            "un `.part` o un `.alternative` debe ir tras un `.layout record`".to_owned()
        }
        AssemblyError::MainInPieces => {
            "el programa principal ya tiene código: debe ir todo seguido".to_owned()
        }
        AssemblyError::OperandTooLarge => "un operando es demasiado grande".to_owned(),
    }
}

fn described(class: WordClass) -> &'static str {
    match class {
        WordClass::Integer => "un entero",
        WordClass::Real => "un real",
        WordClass::Cell => "una celda",
        WordClass::Level => "un nivel de anidamiento",
        WordClass::CellCount => "un número de celdas",
        WordClass::ByteCount => "un número de bytes",
        WordClass::BitCount => "un número de bits",
        WordClass::Data => "una cadena, o el número de una línea `.data`",
        WordClass::Layout => "el número de una línea `.layout`",
        WordClass::LayoutKind => "una clase de disposición, como `signed`, `string`, `array` o `record`",
        WordClass::Signature => "el número de una línea `.signature`",
        WordClass::ResultKind => "`int` o `real`",
        WordClass::Bound => "un límite",
        WordClass::LowerBound => "un límite inferior",
        WordClass::UpperBound => "un límite superior",
        WordClass::Label => "una etiqueta",
        WordClass::Procedure => "un procedimiento",
        WordClass::ProcedureName => "el nombre del procedimiento",
        WordClass::ProcedureNumber => "un número de procedimiento",
        WordClass::Text => "un texto",
        WordClass::String => "una cadena",
        WordClass::Name => "un nombre",
        WordClass::FileName => "un nombre de archivo",
        WordClass::Checksum => "una suma de comprobación",
        WordClass::Type => "un tipo",
        WordClass::TypeName => "el nombre del tipo",
        WordClass::Position => "una posición como `@3:14`",
        WordClass::EndOfLine => "el final de la línea",
        WordClass::Directive => "una directiva como `.main`, `.procedure`, `.variable`, `.type` o `.data`",
        WordClass::ParameterKind => "`int`, `real`, `ref` o `span`",
        WordClass::TypeConstructor => "`int`, `real`, `bool`, `pointer`, `array` o `struct`",
    }
}
