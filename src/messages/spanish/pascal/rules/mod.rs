//! The errors of Pascal's names and types, in Spanish.

mod help;
mod standard;

pub(in crate::messages) use help::help;

use crate::messages::pascal::rules::{NameKind, Needs, Operands, RuleError, Unsupported};
use standard::standard_rule;

pub(in crate::messages) fn error(error: &RuleError) -> String {
    match error {
        RuleError::Undeclared(name) => format!("no se ha declarado {name}"),
        RuleError::WrongKindOfName { name, found, needed } => {
            format!("{name} es {}, no {}", name_kind(*found), name_kind(*needed))
        }
        RuleError::DuplicateField(name) => format!("{name} ya se ha declarado en este registro"),
        RuleError::Unsupported(feature) => format!("Pila no tiene {}", unsupported(*feature)),
        RuleError::MissingFromPila { name, unit } => {
            format!("a Pila le falta {name}, de la unidad `{unit}` de Free Pascal")
        }
        RuleError::ForeignUnit(name) => format!("Pila no tiene la unidad {name}"),
        RuleError::UnitNotFound(name) => format!("no se encuentra la unidad {name}"),
        RuleError::NotAUnit(name) => format!("el archivo de {name} contiene un programa, no una unidad"),
        RuleError::CircularUnit(name) => {
            format!("la unidad {name} depende de sí misma a través de este `uses`")
        }
        RuleError::UnitsTooDeep(limit) => format!("más de {limit} unidades usan cada una la siguiente"),

        RuleError::NoBody(name) => format!("{name} se declara aquí, pero su cuerpo no aparece"),
        RuleError::HeadingDiffers(name) => {
            format!("esta cabecera de {name} difiere de la anterior en sus parámetros o en su resultado")
        }
        RuleError::ResultTypeNeeded(name) => format!("a la función {name} le falta el tipo de su resultado"),
        RuleError::DefaultNeeded(name) => {
            format!("{name} necesita un valor por defecto, porque el parámetro anterior lo tiene")
        }
        RuleError::DefaultOfReference => {
            "un parámetro por referencia no puede tener valor por defecto".to_owned()
        }
        RuleError::TooManyOverloads(limit) => format!("más de {limit} rutinas tienen este nombre"),

        RuleError::LabelNotSet(label) => format!("la etiqueta {label} no precede a ninguna instrucción"),
        RuleError::LabelSetTwice(label) => format!("la etiqueta {label} ya precede a otra instrucción"),
        RuleError::LabelOfOuterBlock(label) => {
            format!("la etiqueta {label} solo puede ponerse en el bloque que la declara")
        }
        RuleError::JumpOutOfRoutine => {
            "en este modo, `goto` no puede salir de un procedimiento o función".to_owned()
        }

        RuleError::NotOrdinalType(ty) => format!(
            "aquí hace falta un tipo ordinal, como un rango de enteros o de caracteres, pero esto es \
             {ty}"
        ),
        RuleError::BoundTypes { low, high } => {
            format!("los límites de un rango deben ser del mismo tipo, no {low} y {high}")
        }
        RuleError::ReversedRange { low, high } => {
            format!("el límite inferior {low} es mayor que el superior {high}")
        }
        RuleError::StringCapacity => "la capacidad de una cadena debe ser un entero de 1 a 255".to_owned(),
        RuleError::SetTooWide(ty) => {
            format!("los elementos de un conjunto tienen ordinales de 0 a 255, y {ty} tiene otros")
        }
        RuleError::FileOfFiles => {
            "los componentes de un archivo no pueden ser archivos ni contenerlos".to_owned()
        }
        RuleError::CountedInFile => {
            "un archivo no puede contener cadenas largas ni arrays dinámicos".to_owned()
        }
        RuleError::CountedInVariant => {
            "una variante no puede contener cadenas largas ni arrays dinámicos".to_owned()
        }

        RuleError::NotConstant(text) => {
            format!("aquí hace falta una constante, y {text} no se conoce antes de ejecutar el programa")
        }
        RuleError::ElementCount { needed, given } => {
            format!("el array tiene {needed} elementos, pero su valor tiene {given}")
        }
        RuleError::FieldOrder(name) => format!("el campo {name} está repetido o fuera de orden"),
        RuleError::MisplacedList => {
            "una lista entre paréntesis solo puede ser el valor de un array o de un registro".to_owned()
        }
        RuleError::OutOfRange { value, low, high } => format!("{value} está fuera del rango {low}..{high}"),
        RuleError::ConstantOverflow => "esta constante no cabe en 64 bits".to_owned(),
        RuleError::DivisionByZero => "esto divide entre cero".to_owned(),
        RuleError::IndexZero => {
            "una cadena larga no tiene carácter 0; su longitud se trata con `length` y `setlength`".to_owned()
        }

        RuleError::Needs { subject, needed, found } => {
            format!("{subject} necesita {}, pero esto es {found}", needs(*needed))
        }
        RuleError::OperandTypes { operator, needed, left, right } => {
            format!("{operator} necesita {}, no {left} y {right}", operands(*needed))
        }
        RuleError::BindsTighter(operator) => format!(
            "{operator} tiene más prioridad que una comparación, así que cada comparación a su lado \
             necesita paréntesis"
        ),
        RuleError::MixedSet { first, other } => {
            format!("los elementos de un conjunto deben ser del mismo tipo, no {first} y {other}")
        }
        RuleError::RangeInArray => {
            "un rango puede formar parte de un conjunto, pero no de un array".to_owned()
        }
        RuleError::SymmetricDifference => "Pila solo admite `><` entre constantes y variables".to_owned(),
        RuleError::BadCast { from, to } => format!("no se puede convertir {from} en {to}"),
        RuleError::NoFileBuffers => "en este modo, un archivo no tiene variable búfer".to_owned(),
        RuleError::NoValue(name) => format!("{name} es un procedimiento, así que no tiene valor"),
        RuleError::RoutineAsValue(name) => format!("en este modo {name} es una llamada, no la propia rutina"),
        RuleError::PredeclaredAsValue(name) => {
            format!("{name} está predeclarado, así que no se puede pasar ni guardar")
        }

        RuleError::ArgumentCount { callee, least, most, given } => {
            format!("{callee} recibe {}, pero la llamada le pasa {given}", argument_count(*least, *most))
        }
        RuleError::NoOverloadTakes { name, given } => {
            format!("ninguna rutina llamada {name} recibe {}", argument_count(*given, *given))
        }
        RuleError::NoOverloadSuits { name, types } => format!("ninguna rutina llamada {name} recibe {types}"),
        RuleError::MisplacedWidth => {
            "solo los valores de `write`, `writeln` y `str` pueden llevar anchura, y solo como texto"
                .to_owned()
        }
        RuleError::DecimalsOfNonReal(ty) => {
            format!("solo un real se escribe con decimales, y el valor es {ty}")
        }
        RuleError::NoSuchVariant(tag) => format!("el registro no tiene aquí ninguna variante para {tag}"),
        RuleError::ElementsDiffer { one, other } => {
            format!("ambos arrays deben tener elementos del mismo tipo, no {one} y {other}")
        }

        RuleError::NotAVariable(text) => format!("aquí hace falta una variable, y {text} no lo es"),
        RuleError::ReadOnly(name) => format!("{name} se ha declarado `const`, así que no se puede modificar"),
        RuleError::ResultOutsideFunction(name) => {
            format!("el resultado de {name} solo se puede asignar dentro de esa función")
        }
        RuleError::FileCopied => "un archivo no se puede copiar, ni nada que contenga uno".to_owned(),
        RuleError::ControlChanged(name) => {
            format!("{name} es el contador de un `for` que rodea esto, así que no se puede modificar aquí")
        }
        RuleError::ControlNotPlain(text) => {
            format!("`for` cuenta con una variable local o global, y {text} no lo es")
        }
        RuleError::LabelType { needed, found } => format!("esta etiqueta debe ser {needed}, pero es {found}"),
        RuleError::RepeatedLabel(value) => format!("el valor {value} ya tiene una etiqueta"),
        RuleError::OutsideLoop(name) => format!("{name} está fuera de todo bucle"),
        RuleError::ExitWithValue => "`exit` solo recibe un valor dentro de una función".to_owned(),

        RuleError::Standard(rule) => standard_rule(rule),
    }
}

fn name_kind(kind: NameKind) -> &'static str {
    match kind {
        NameKind::Constant => "una constante",
        NameKind::Type => "un tipo",
        NameKind::Variable => "una variable",
        NameKind::Value => "un valor",
        NameKind::Procedure => "un procedimiento",
        NameKind::Function => "una función",
        NameKind::Label => "una etiqueta",
        NameKind::Unit => "una unidad",
    }
}

fn needs(needed: Needs) -> &'static str {
    match needed {
        Needs::Integer => "un entero",
        Needs::Longint => "un entero de 32 bits como mucho",
        Needs::Real => "un real",
        Needs::Number => "un número",
        Needs::NumberVariable => "una variable numérica",
        Needs::Boolean => "un booleano",
        Needs::Ordinal => "un entero, un carácter, un booleano o un enumerado",
        Needs::OrdinalVariable => "una variable de tipo entero, carácter, booleano o enumerado",
        Needs::String => "una cadena",
        Needs::StringOrArray => "una cadena o un array",
        Needs::StringOrDynamicArray => "una cadena o un array dinámico",
        Needs::Array => "un array",
        Needs::PackedArray => "aquí un array `packed`",
        Needs::UnpackedArray => "aquí un array que no sea `packed`",
        Needs::Record => "un registro",
        Needs::Set => "un conjunto",
        Needs::Pointer => "un puntero",
        Needs::Bounded => "un ordinal, un array, una cadena o un conjunto",
        Needs::Collection => "un array, una cadena, un conjunto o un tipo ordinal tras `in`",
        Needs::Copyable => "un tipo cuyos valores se puedan copiar",
        Needs::File => "un archivo",
        Needs::TextFile => "un archivo de texto",
        Needs::BinaryFile => "un archivo que no sea de texto",
        Needs::UntypedFile => "un archivo sin tipo",
        Needs::BufferedFile => "un archivo de texto o con tipo",
        Needs::Writable => "un número, un carácter, una cadena, un booleano o un enumerado",
        Needs::Readable => "un número, un carácter, una cadena o un enumerado",
    }
}

fn operands(needed: Operands) -> &'static str {
    match needed {
        Operands::Integers => "dos enteros",
        Operands::Numbers => "dos números",
        Operands::NumbersOrSets => "dos números o dos conjuntos de la misma clase",
        Operands::NumbersStringsOrSets => "dos números, dos cadenas o dos conjuntos de la misma clase",
        Operands::Sets => "dos conjuntos de la misma clase",
        Operands::Booleans => "dos booleanos",
        Operands::BooleansOrIntegers => "dos booleanos o dos enteros",
        Operands::Comparable => {
            "dos números, o dos ordinales, cadenas, conjuntos o punteros de la misma clase"
        }
        Operands::Ordered => "dos números, o dos ordinales o cadenas de la misma clase",
        Operands::MemberAndSet => "un ordinal y un conjunto de esos ordinales",
    }
}

fn unsupported(feature: Unsupported) -> &'static str {
    match feature {
        Unsupported::Addresses => "direcciones de variables",
        Unsupported::PointerArithmetic => "aritmética de punteros",
        Unsupported::UntypedMemory => "memoria sin tipo, como la que da `getmem`",
        Unsupported::UntypedParameters => "parámetros sin tipo",
        Unsupported::ArrayOfConst => "`array of const`, salvo como la lista de `format`",
        Unsupported::TypeHelpers => "los métodos de cadenas, números y tipos, como `s.Trim`",
        Unsupported::Classes => "clases ni objetos",
        Unsupported::Exceptions => "excepciones",
        Unsupported::Threads => "hilos",
    }
}

fn argument_count(least: usize, most: usize) -> String {
    match (least, most) {
        (1, 1) => "1 argumento".to_owned(),
        (1, usize::MAX) => "al menos 1 argumento".to_owned(),
        (_, usize::MAX) => format!("al menos {least} argumentos"),
        _ if least == most => format!("{least} argumentos"),
        _ => format!("de {least} a {most} argumentos"),
    }
}
