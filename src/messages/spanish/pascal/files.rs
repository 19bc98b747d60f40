//! Spanish for failed operations on files.

use crate::messages::pascal::files::{
    FileActivity, FileError, FileName, FileProblem, FileSummary, PastVariable,
};
use crate::messages::run::{Cause, InputType};
use crate::messages::spanish::run::cause;

/// Always masculine, so that the sentences agree with it.
fn name(file: &FileName) -> String {
    match file {
        FileName::Unnamed => "el archivo".into(),
        FileName::Input => "el archivo de entrada".into(),
        FileName::Output => "el archivo de salida".into(),
        FileName::Named(name) | FileName::Header(name) => format!("el archivo {name}"),
    }
}

pub(in crate::messages) fn file_error(error: &FileError) -> String {
    let file = name(&error.file);
    match &error.problem {
        FileProblem::NotAssigned => "la variable de archivo no tiene nombre; llama antes a `assign`".into(),
        FileProblem::NotOpen => format!("{file} no está abierto; llama antes a `reset` o a `rewrite`"),
        FileProblem::NotOpenForReading => {
            format!("{file} está abierto para escribir; llama a `reset` para leerlo")
        }
        FileProblem::NotOpenForWriting => {
            format!("{file} está abierto para leer; llama a `rewrite` para escribirlo")
        }
        FileProblem::StillOpen => format!("{file} sigue abierto; llama antes a `close`"),
        FileProblem::NeverWritten if matches!(error.file, FileName::Header(_)) => {
            format!("{file} está indefinido: ningún argumento del programa lo nombra, y nunca se escribió")
        }
        FileProblem::NeverWritten => format!("{file} está indefinido; llama a `rewrite` antes que a `reset`"),
        FileProblem::Missing => format!("{file} no existe"),
        FileProblem::OutsideFolders => {
            format!("{file} está fuera de las carpetas que el programa puede usar")
        }
        FileProblem::NoFolders => format!("{file} es inaccesible: el programa no puede usar archivos"),
        FileProblem::NotARegularFile => format!("{file} es una carpeta o un dispositivo"),
        FileProblem::Refused { reason, .. } => format!("no se puede usar {file}: {reason}"),
        FileProblem::NoRoomInMemory => format!("memoria agotada: {file} no puede crecer más"),
        FileProblem::TooManyFiles => "el programa tiene demasiados archivos".into(),
        FileProblem::PastEnd => format!("se lee cuando {file} ya ha terminado"),
        FileProblem::NoLineAtEnd => {
            format!("`eoln` está indefinido cuando {file} ha terminado; comprueba antes `eof`")
        }
        FileProblem::NegativePosition(position) => {
            format!("{file} no tiene la posición {position}, que es negativa")
        }
        FileProblem::NoPositions => format!("{file} no tiene posiciones ni tamaño"),
        FileProblem::EndBefore(wanted) if error.file == FileName::Input => cause(&Cause::EndOfInput(*wanted)),
        FileProblem::EndBefore(InputType::Integer) => format!("{file} termina donde se esperaba un entero"),
        FileProblem::EndBefore(InputType::Real) => format!("{file} termina donde se esperaba un real"),
        FileProblem::EndBefore(InputType::Boolean) => format!("{file} termina donde se esperaba un booleano"),
        FileProblem::InUtf16 => format!("{file} está en UTF-16; guárdalo como UTF-8"),
        FileProblem::EndBeforeName => format!("{file} termina donde se esperaba un valor de una enumeración"),
        FileProblem::InvalidNumber(mistake) if error.file == FileName::Input => cause(mistake),
        FileProblem::InvalidNumber(mistake) => format!("en {file}: {}", cause(mistake)),
        FileProblem::UnknownName { word } if error.file == FileName::Input => {
            format!("entrada no válida: {word} no es un valor de la enumeración")
        }
        FileProblem::UnknownName { word } => {
            format!("en {file}: entrada no válida: {word} no es un valor de la enumeración")
        }
        FileProblem::NegativeForUnsigned { word } => {
            format!("entrada no válida: {word} es negativo, y el tipo de la variable no tiene signo")
        }
        FileProblem::ValueWithoutName(value) => {
            format!("la enumeración no tiene nombre para el valor {value}")
        }
        FileProblem::WidthNotPositive(width) => {
            format!("la anchura del campo es {width}, y debe ser al menos 1")
        }
        FileProblem::DecimalsNotPositive(decimals) => {
            format!("el número de decimales es {decimals}, y debe ser al menos 1")
        }
        FileProblem::Neglected(earlier) => {
            format!("un error anterior bajo `{{$I-}}` no se recogió con `ioresult`: {}", file_error(earlier))
        }
    }
}

pub(in crate::messages) fn past_variable(&PastVariable { count, room }: &PastVariable) -> String {
    format!("{count} bytes sobrepasan el final de la variable, que tiene {room} desde ahí")
}

pub(in crate::messages) fn summary(summary: &FileSummary) -> String {
    let file = match &summary.file {
        FileName::Unnamed => "archivo",
        FileName::Input => "input",
        FileName::Output => "output",
        FileName::Named(name) | FileName::Header(name) => name,
    };
    match summary.activity {
        FileActivity::Closed => format!("{file} (cerrado)"),
        FileActivity::Reading => format!("{file} (en lectura)"),
        FileActivity::Writing => format!("{file} (en escritura)"),
        FileActivity::AtComponent(position) => format!("{file} (en {position})"),
    }
}
