//! The names of the source languages.

use std::fmt;

/// A source language that Pila translates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// `int` and `real` variables and expression statements, with no control flow.
    Calc,
    /// Nested subprograms, arrays, structs, pointers, and guarded `if` and `do`.
    Guarded,
    /// A small Pascal with types, arrays, pointers and nested procedures.
    MiniPascal,
    /// `num` and `bool` variables and assignments.
    Tiny,
}

impl Language {
    pub(crate) const ALL: [Self; 4] = [Self::Calc, Self::Guarded, Self::MiniPascal, Self::Tiny];

    /// The name that `--lang` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Calc => "calc",
            Self::Guarded => "guarded",
            Self::MiniPascal => "minipascal",
            Self::Tiny => "tiny",
        }
    }

    /// The file extension that selects the language, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Calc => "calc",
            Self::Guarded => "guard",
            Self::MiniPascal => "pas",
            Self::Tiny => "tiny",
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
