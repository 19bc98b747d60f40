//! Spanish for the run-time errors of the checks that Pascal's instructions make.

use crate::messages::pascal::checks::{FailedCheck, Violation};

pub(in crate::messages) fn failed_check(check: &FailedCheck) -> String {
    match check {
        FailedCheck::OutOfRange { value, low: 0, high: i64::MAX } if *value < 0 => {
            format!("el valor {value} está fuera de rango: es negativo")
        }
        FailedCheck::OutOfRange { value, low, high } => format!("el valor {value} está fuera del rango {low}..{high}"),
        FailedCheck::Overflow { expression, signed: true } => {
            format!("desbordamiento de enteros: {expression} está fuera del rango {}..{}", i64::MIN, i64::MAX)
        }
        FailedCheck::Overflow { expression, signed: false } => {
            format!("desbordamiento de enteros: {expression} está fuera del rango 0..{}", u64::MAX)
        }
        FailedCheck::ModulusNotPositive(divisor) => {
            format!("el operando derecho de `mod` es {divisor}, que no es positivo")
        }
        FailedCheck::NegativeRoot(value) => format!("raíz cuadrada de {value:?}, que es negativo"),
        FailedCheck::CallingNil => "se llama a una variable de procedimiento que vale nil".into(),
        FailedCheck::NotCallable => {
            "se llama a un valor que no es un procedimiento de este tipo, o cuya llamada exterior ya ha terminado".into()
        }
        FailedCheck::Violation(rule, value) => violation(*rule, *value),
        FailedCheck::Assertion(None) => "no se cumple un aserto".into(),
        FailedCheck::Assertion(Some(text)) => format!("no se cumple un aserto: {text}"),
    }
}

fn violation(rule: Violation, value: i64) -> String {
    match rule {
        Violation::Other => format!("falla una comprobación con el valor {value}"),
        Violation::NoCase => format!("ninguna etiqueta de este `case` corresponde al valor ordinal {value}"),
        Violation::NoResult => "la función termina sin que se haya asignado su resultado".into(),
        Violation::InactiveVariant => {
            format!("este campo no es de la variante activa: el selector tiene el valor ordinal {value}")
        }
        Violation::SetOutOfRange => {
            "el conjunto tiene un elemento fuera del tipo base en el que debe caber".into()
        }
        Violation::BoundsDiffer => "estos arrays ajustables deben tener los mismos límites".into(),
        Violation::NoSuchCharacter => format!("ningún carácter tiene el código {value}"),
        Violation::NoSuccessor => "`succ` del último valor de su tipo".into(),
        Violation::NoPredecessor => "`pred` del primer valor de su tipo".into(),
        Violation::PackOutOfBounds => {
            format!(
                "desde el índice {value}, el array sin empaquetar tiene menos componentes que el empaquetado"
            )
        }
    }
}
