//! Compile errors in English.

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

use crate::messages::compile::{Caption, ForeignFormat, NameClass, SourceMessage};

pub(in crate::messages) fn caption(caption: &Caption) -> String {
    match caption {
        Caption::Help => "help".to_owned(),
        Caption::Note => "note".to_owned(),
        Caption::Example(Some(language)) => format!("This program in {language} breaks the rule:"),
        Caption::Example(None) => "This P-code text breaks the rule:".to_owned(),
        Caption::ExampleError => "Pila says:".to_owned(),
        Caption::ExampleMended => "Put right:".to_owned(),
        Caption::ErrorsNotShown(1) => "1 more error is not shown".to_owned(),
        Caption::ErrorsNotShown(count) => format!("{count} more errors are not shown"),
    }
}

pub(in crate::messages) fn source(message: &SourceMessage<'_>) -> String {
    match message {
        SourceMessage::Unreadable { file, cause } => format!("cannot read {file}: {cause}"),
        SourceMessage::NotText { file, format } => {
            format!(
                "{file} is {}, not source text; save the program as plain text in UTF-8",
                foreign_format(*format)
            )
        }
        SourceMessage::TooLarge { file } => format!("{file} is too large: source text must be under 4 GiB"),
    }
}

pub(in crate::messages) fn foreign_format(format: ForeignFormat) -> &'static str {
    match format {
        ForeignFormat::Pdf => "a binary PDF document",
        ForeignFormat::Zip => "a binary ZIP archive or word processor's document",
        ForeignFormat::WordProcessor => "a word processor's binary document",
        ForeignFormat::RichText => "a rich text (RTF) document",
        ForeignFormat::Utf32 => "a UTF-32 file",
        ForeignFormat::Binary => "a binary file",
    }
}

fn noun(class: NameClass) -> &'static str {
    match class {
        NameClass::Variable => "variable",
        NameClass::Type => "type",
        NameClass::Subprogram => "subprogram",
        NameClass::Procedure => "procedure",
    }
}
