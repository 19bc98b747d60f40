//! Everything that Pila says to people, as data, and its wording in each human language.
//!
//! A message is a variant of an enum that holds the facts of one whole sentence. `english/` and `spanish/` word
//! each with an exhaustive `match`, so a missing translation does not compile.

pub(crate) mod assembler;
pub(crate) mod command;
pub(crate) mod compile;
mod english;
pub(crate) mod object;
pub(crate) mod pascal;
pub(crate) mod run;
mod spanish;
pub(crate) mod watch;

use std::fmt;

/// The human language of messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Locale {
    /// English, which displays as `en`.
    #[default]
    English,
    /// Spanish, which displays as `es`.
    Spanish,
}

impl fmt::Display for Locale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::English => "en",
            Self::Spanish => "es",
        })
    }
}
