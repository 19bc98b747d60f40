//! What the debug adapter tells an editor. Users' text in it is already escaped.

use crate::messages::{Locale, english, spanish};

#[derive(Clone, Copy, Debug)]
pub(crate) enum AdapterText<'a> {
    ThreadName,
    HeapScope,
    StackScope,
    /// `end` is the line that ends the input.
    TypeInput {
        end: &'a str,
    },
    /// The name of a watched variable.
    Changed(&'a str),
    HistoryEnds,
    NoStatement,
    NoSuchVariable,
    NoFault,
    NoProgram,
    NotLaunched,
    NotAFile(&'a str),
    CannotRead {
        file: &'a str,
        cause: &'a str,
    },
    UnknownChoice {
        word: &'a str,
        choices: &'a str,
    },
    UnknownRequest(&'a str),
    /// In the JSON library's words.
    BadArguments(&'a str),
}

impl AdapterText<'_> {
    pub fn text(self, locale: Locale) -> String {
        match locale {
            Locale::English => english::watch::adapter::text(self),
            Locale::Spanish => spanish::watch::adapter::text(self),
        }
    }
}
