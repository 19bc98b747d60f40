//! The first lines of compile errors in Spanish.

use super::{definite, indefinite};
use crate::messages::Locale;
use crate::messages::compile::{
    CELL_LIMIT, Character, CompileError, Expected, Lookalike, LooseOperand, Needed, NeededOperands,
    PascalFeature,
};
use crate::messages::spanish::{assembler, pascal};

pub(in crate::messages) fn error(error: &CompileError) -> String {
    match error {
        CompileError::StrayCharacter { character, language } => {
            format!("{} no inicia ningún símbolo de {language}", described(character))
        }
        CompileError::PastedCharacter { name, character, language } => {
            format!("{} {} no inicia ningún símbolo de {language}", lookalike(*name), described(character))
        }
        CompileError::StrayString { string, language } => {
            format!("la cadena {string} no es un símbolo de {language}")
        }
        CompileError::NonAsciiLetter { name, letter } => {
            format!("el nombre {name} contiene {}, que no es ASCII", described(letter))
        }
        CompileError::MalformedNumber(number) => format!("el número {number} está mal formado"),
        CompileError::IntegerOutOfRange(number) => {
            format!("el número {number} está fuera de rango: el mayor entero es {}", i64::MAX)
        }
        CompileError::RealOutOfRange(number) => {
            format!("el número {number} está fuera de rango: el mayor real es {:?}", f64::MAX)
        }
        CompileError::UnclosedComment => "este comentario no se cierra".to_owned(),

        CompileError::UnexpectedToken { choices, found } => {
            format!("se esperaba {}, pero aparece {found}", alternatives(choices))
        }
        CompileError::UnexpectedEnd { choices } => {
            format!("se esperaba {}, pero el texto se acaba", alternatives(choices))
        }
        CompileError::PrefixNeedsParentheses(operator) => format!("aquí `{operator}` necesita paréntesis"),
        CompileError::CastNeedsParentheses => "aquí el operador de conversión necesita paréntesis".to_owned(),
        CompileError::OperatorNeedsParentheses { operator, after: LooseOperand::Comparison } => {
            format!("{operator} no puede seguir a otra comparación sin paréntesis")
        }
        CompileError::OperatorNeedsParentheses { operator, after: LooseOperand::Operator(left) } => {
            format!("{operator} no puede seguir a `{left}` sin paréntesis")
        }
        CompileError::FieldNeedsDot(field) => format!("se esperaba `.` entre `->` y el campo {field}"),
        CompileError::EmptyFile => "el archivo está vacío".to_owned(),
        CompileError::BlankFile => "el archivo solo contiene espacios en blanco y comentarios".to_owned(),
        CompileError::StandardPascal(PascalFeature::Word(word)) => {
            format!("{word} es de Pascal estándar, y no existe en minipascal")
        }
        CompileError::StandardPascal(PascalFeature::Strings) => {
            "las cadenas y los caracteres son de Pascal estándar, y no existen en minipascal".to_owned()
        }
        CompileError::StandardPascal(PascalFeature::Reals) => {
            "los números reales son de Pascal estándar, y no existen en minipascal".to_owned()
        }
        CompileError::StandardPascal(PascalFeature::ProgramParameters) => {
            "los parámetros del programa son de Pascal estándar, y no existen en minipascal".to_owned()
        }
        CompileError::StandardPascal(PascalFeature::ValueLists) => {
            "las listas de valores son de Pascal estándar, y no existen en minipascal".to_owned()
        }
        CompileError::StandardPascal(PascalFeature::FieldWidths) => {
            "las anchuras de campo son de Pascal estándar, y no existen en minipascal".to_owned()
        }

        CompileError::Undeclared { name, needed } => {
            format!("no se ha declarado {} {name}", definite(*needed))
        }
        CompileError::WrongKindOfName { name, needed, found } => {
            format!("{name} es {}, no {}", indefinite(*found), indefinite(*needed))
        }
        CompileError::DuplicateName(name) => format!("{name} ya se ha declarado en este ámbito"),
        CompileError::DuplicateField(name) => format!("{name} ya se ha declarado en este registro"),
        CompileError::UnknownField { whole, field } => format!("{whole} no tiene ningún campo {field}"),

        CompileError::OperandType { operator, needed, found } => {
            format!("{operator} necesita {}, no {found}", operand(needed))
        }
        CompileError::OperandTypes { operator, needed, left, right } => {
            format!("{operator} necesita {}, no {left} y {right}", operands(needed))
        }
        CompileError::AssignmentTypes { value, target } => format!("no se puede asignar {value} a {target}"),
        CompileError::ConditionType { needed, found } => {
            format!("una condición debe ser de tipo {needed}, pero esta es de tipo {found}")
        }
        CompileError::IndexType { needed, found } => {
            format!("un índice debe ser de tipo {needed}, pero este es de tipo {found}")
        }
        CompileError::ArgumentType { parameter, needed, found } => {
            format!("el parámetro {parameter} necesita {needed}, pero este argumento es de tipo {found}")
        }
        CompileError::ArgumentCount { callee, needed: 1, given } => {
            format!("{callee} recibe 1 argumento, pero la llamada le pasa {given}")
        }
        CompileError::ArgumentCount { callee, needed, given } => {
            format!("{callee} recibe {needed} argumentos, pero la llamada le pasa {given}")
        }
        CompileError::ArgumentNotVariable { parameter } => {
            format!(
                "el parámetro {parameter} se pasa por referencia, así que su argumento debe ser una variable"
            )
        }
        CompileError::StatementOperand { keyword, needed, found } => {
            format!("{keyword} necesita {}, pero esto es de tipo {found}", operand(needed))
        }
        CompileError::ReversedBounds { low, high } => {
            format!("el límite inferior {low} es mayor que el límite superior {high}")
        }

        CompileError::TypeTooLarge => {
            format!("este tipo es demasiado grande: debe ocupar menos de {CELL_LIMIT} celdas de 8 bytes")
        }
        CompileError::VariableTooLarge => {
            format!(
                "con esta variable el marco es demasiado grande: debe ocupar menos de {CELL_LIMIT} celdas de 8 bytes"
            )
        }
        CompileError::ArgumentTooLarge => {
            format!(
                "con una copia de este argumento el marco es demasiado grande: debe ocupar menos de {CELL_LIMIT} celdas de 8 bytes"
            )
        }
        CompileError::CodeTooLarge => {
            "el programa es demasiado grande: su código P debe ocupar menos de 4 GiB".to_owned()
        }
        CompileError::NestingTooDeep(limit) => {
            format!("aquí el programa tiene más de {limit} niveles de anidamiento")
        }
        CompileError::SubprogramsTooDeep(limit) => {
            format!("los subprogramas tienen más de {limit} niveles de anidamiento")
        }

        CompileError::PascalSyntax(error) => pascal::syntax::error(error),
        CompileError::PascalRule(error) => pascal::rules::error(error),

        CompileError::Assembly(error) => assembler::error(error),
        CompileError::Unverifiable(cause) => cause.text(Locale::Spanish),
    }
}

pub(in crate::messages) fn described(character: &Character) -> String {
    match character {
        Character::Plain(shown) => shown.clone(),
        Character::Control(code) => format!("el carácter de control U+{:04X}", u32::from(*code)),
        Character::Foreign(shown, code) => format!("{shown} (U+{:04X})", u32::from(*code)),
    }
}

fn lookalike(name: Lookalike) -> &'static str {
    match name {
        Lookalike::MinusSign => "el signo menos",
        Lookalike::Hyphen => "el guion",
        Lookalike::FigureDash => "el guion numérico",
        Lookalike::EnDash => "la semirraya",
        Lookalike::EmDash => "la raya",
        Lookalike::CurlyQuote => "la comilla tipográfica",
        Lookalike::CurlyDoubleQuote => "la comilla doble tipográfica",
        Lookalike::MultiplicationSign => "el signo de multiplicar",
        Lookalike::AsteriskOperator => "el asterisco matemático",
        Lookalike::MiddleDot => "el punto medio",
        Lookalike::DivisionSign => "el signo de dividir",
        Lookalike::DivisionSlash => "la barra de división",
        Lookalike::LessOrEqualSign => "el signo de menor o igual",
        Lookalike::GreaterOrEqualSign => "el signo de mayor o igual",
        Lookalike::NotEqualSign => "el signo de distinto",
        Lookalike::Arrow => "la flecha",
        Lookalike::UpwardsArrow => "la flecha hacia arriba",
        Lookalike::Ellipsis => "el signo de puntos suspensivos",
        Lookalike::GreekQuestionMark => "el signo de interrogación griego",
        Lookalike::TypographicSpace => "el espacio tipográfico",
        Lookalike::FullWidthForm => "el carácter de ancho completo",
    }
}

fn alternatives(choices: &[Expected]) -> String {
    let described = choices.iter().map(|choice| match choice {
        Expected::Token(spelling) => format!("`{spelling}`"),
        Expected::Name => "un nombre".to_owned(),
        Expected::WholeNumber => "un número natural".to_owned(),
        Expected::EndOfText => "el final del texto".to_owned(),
        Expected::Expression => "una expresión".to_owned(),
        Expected::Type => "un tipo".to_owned(),
        Expected::String => "una cadena".to_owned(),
        Expected::Label => "una etiqueta".to_owned(),
        Expected::Statement => "una instrucción".to_owned(),
        Expected::FirstStatement => "al menos una instrucción".to_owned(),
    });
    described.collect::<Vec<_>>().join(" o ")
}

fn operand(needed: &Needed) -> &str {
    match needed {
        Needed::Type(ty) => ty,
        Needed::Number => "un número",
        Needed::NumberOrBoolean => "un número o un booleano",
        Needed::Array => "un array",
        Needed::Struct => "un registro",
        Needed::Pointer => "un puntero",
    }
}

fn operands(needed: &NeededOperands) -> String {
    match needed {
        NeededOperands::OfType(ty) => format!("dos operandos de tipo {ty}"),
        NeededOperands::OfOneType => "dos operandos del mismo tipo".to_owned(),
        NeededOperands::Numbers => "dos números".to_owned(),
        NeededOperands::NumbersOrBooleans => "dos números o dos booleanos".to_owned(),
        NeededOperands::NumbersBooleansOrPointers => {
            "dos números, dos booleanos o dos punteros equivalentes".to_owned()
        }
    }
}
