//! The messages of compile errors and their help, and of files that are no source text.

mod code;
#[cfg(feature = "cli")]
mod editor;
mod error;
mod habit;
mod help;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use code::ErrorCode;
#[cfg(feature = "cli")]
pub(crate) use editor::Refusal;
pub(crate) use error::{
    Character, CompileError, Expected, Lookalike, LooseOperand, NameClass, Needed, NeededOperands,
    PascalFeature,
};
pub(crate) use habit::Habit;
pub(super) use habit::Vocabulary;
pub(crate) use help::{DiagnosticNote, Help, Label, PascalRemedy, Setting};
pub(crate) use source::{ForeignFormat, SourceMessage};

use super::{Locale, english, spanish};
use crate::language::Language;

/// Users' text or the name of a type, already escaped and in backquotes.
pub(crate) type Quoted = String;

/// A keyword or symbol as the program's language writes it, without backquotes.
pub(crate) type Spelling = &'static str;

/// No type or frame takes this many cells.
pub(super) const CELL_LIMIT: u64 = 1 << u32::BITS;

/// The fixed words around the messages of a diagnostic.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Caption {
    Help,
    Note,
    ErrorsNotShown(usize),
    /// Of P-code text, if there is no language.
    Example(Option<Language>),
    ExampleError,
    ExampleMended,
}

impl ErrorCode {
    pub fn rule(self, locale: Locale) -> &'static str {
        match locale {
            Locale::English => english::compile::rule(self),
            Locale::Spanish => spanish::compile::rule(self),
        }
    }
}

macro_rules! worded_by {
    ($($message:ty: $function:ident,)*) => {$(
        impl $message {
            pub fn text(&self, locale: Locale) -> String {
                match locale {
                    Locale::English => english::compile::$function(self),
                    Locale::Spanish => spanish::compile::$function(self),
                }
            }
        }
    )*};
}

worded_by! {
    CompileError: error,
    Help: help,
    Label: label,
    DiagnosticNote: note,
    Caption: caption,
    SourceMessage<'_>: source,
}

#[cfg(feature = "cli")]
worded_by! {
    Refusal: refusal,
}
