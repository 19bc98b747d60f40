//! Spanish for failures of the library's routines.

use crate::messages::pascal::library::{Failure, Wanted, call};

pub(in crate::messages) fn failure(failure: &Failure) -> String {
    match failure {
        Failure::NegativeLength(length) => format!("un array no puede tener longitud {length}"),
        Failure::NoRealResult { function, arguments } => {
            format!("{} no tiene valor real", call(function, arguments))
        }
        Failure::NoFiniteResult { function, arguments } => {
            format!("{} es infinito, o demasiado grande para un real", call(function, arguments))
        }
        Failure::NoValues => "el array está vacío, y hace falta al menos un valor".into(),
        Failure::NotConvertible { text, wanted } => format!("el texto {text} no es {}", kind(*wanted)),
        Failure::RealTooLarge(text) => format!("{text} es demasiado grande para un real"),
        Failure::NoSuchName(value) => format!("ningún miembro de la enumeración tiene el valor {value}"),
        Failure::FormatLacksArgument { format, given } => {
            format!("el formato {format} necesita más valores, y su lista tiene {given}")
        }
        Failure::FormatMismatch { format, argument, wanted } => {
            format!("el formato {format} necesita {} como valor {argument} de su lista", kind(*wanted))
        }
        Failure::NoSuchDate { year, month, day } => {
            format!("no existe el día {day} del mes {month} del año {year}")
        }
        Failure::NoSuchTime { hour, minute, second, millisecond } => {
            format!("{hour}:{minute:02}:{second:02}.{millisecond:03} no es una hora del día")
        }
    }
}

fn kind(wanted: Wanted) -> &'static str {
    match wanted {
        Wanted::Integer => "un entero",
        Wanted::Real => "un real",
        Wanted::Boolean => "un booleano",
        Wanted::Text => "una cadena",
    }
}
