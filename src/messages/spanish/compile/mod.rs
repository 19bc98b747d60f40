//! Compile errors in Spanish.

#[cfg(feature = "cli")]
mod editor;
mod error;
mod habit;
mod help;
mod rule;

#[cfg(feature = "cli")]
pub(in crate::messages) use editor::refusal;
pub(in crate::messages) use error::{described, error};
pub(in crate::messages) use help::{help, label, note};
pub(in crate::messages) use rule::rule;

use super::command::system_error;
use crate::messages::compile::{Caption, ForeignFormat, NameClass, SourceMessage};

pub(in crate::messages) fn caption(caption: &Caption) -> String {
    match caption {
        Caption::Help => "ayuda".to_owned(),
        Caption::Note => "nota".to_owned(),
        Caption::Example(Some(language)) => format!("Este programa en {language} incumple la regla:"),
        Caption::Example(None) => "Este texto de código P incumple la regla:".to_owned(),
        Caption::ExampleError => "Pila dice:".to_owned(),
        Caption::ExampleMended => "Corregido:".to_owned(),
        Caption::ErrorsNotShown(1) => "hay 1 error más, que no se muestra".to_owned(),
        Caption::ErrorsNotShown(count) => format!("hay {count} errores más, que no se muestran"),
    }
}

pub(in crate::messages) fn source(message: &SourceMessage<'_>) -> String {
    match message {
        SourceMessage::Unreadable { file, cause } => {
            format!("no se puede leer {file}: {}", system_error(cause))
        }
        SourceMessage::NotText { file, format } => {
            format!(
                "{file} es {}, no texto fuente; guarda el programa como texto sin formato en UTF-8",
                foreign_format(*format)
            )
        }
        SourceMessage::TooLarge { file } => {
            format!("{file} es demasiado grande: el texto fuente debe ocupar menos de 4 GiB")
        }
    }
}

fn foreign_format(format: ForeignFormat) -> &'static str {
    match format {
        ForeignFormat::Pdf => "un documento PDF binario",
        ForeignFormat::Zip => "un archivo ZIP o un documento binario de un procesador de textos",
        ForeignFormat::WordProcessor => "un documento binario de un procesador de textos",
        ForeignFormat::RichText => "un documento de texto enriquecido (RTF)",
        ForeignFormat::Utf32 => "un archivo en UTF-32",
        ForeignFormat::Binary => "un archivo binario",
    }
}

fn definite(class: NameClass) -> &'static str {
    match class {
        NameClass::Variable => "la variable",
        NameClass::Type => "el tipo",
        NameClass::Subprogram => "el subprograma",
        NameClass::Procedure => "el procedimiento",
    }
}

fn indefinite(class: NameClass) -> &'static str {
    match class {
        NameClass::Variable => "una variable",
        NameClass::Type => "un tipo",
        NameClass::Subprogram => "un subprograma",
        NameClass::Procedure => "un procedimiento",
    }
}
