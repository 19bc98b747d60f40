//! The names of the source languages, and of Pascal's modes.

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
    /// The Pascal of Free Pascal's console programs, in any of its [modes](PascalMode).
    Pascal,
    /// Standard Pascal, ISO 7185 at level 1, with no extension.
    IsoPascal,
}

impl Language {
    #[cfg(any(feature = "cli", test))]
    pub(crate) const ALL: [Self; 6] =
        [Self::Calc, Self::Guarded, Self::MiniPascal, Self::Tiny, Self::Pascal, Self::IsoPascal];

    /// The small languages of the compiler courses.
    pub(crate) const COURSE: [Self; 4] = [Self::Calc, Self::Guarded, Self::MiniPascal, Self::Tiny];

    /// Whether this is `pascal` or `iso-pascal`.
    pub(crate) fn is_pascal(self) -> bool {
        matches!(self, Self::Pascal | Self::IsoPascal)
    }

    /// The name that `--lang` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Calc => "calc",
            Self::Guarded => "guarded",
            Self::MiniPascal => "minipascal",
            Self::Tiny => "tiny",
            Self::Pascal => "pascal",
            Self::IsoPascal => "iso-pascal",
        }
    }

    /// The usual extension of the language's files, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Calc => "calc",
            Self::Guarded => "guard",
            Self::MiniPascal | Self::Pascal | Self::IsoPascal => "pas",
            Self::Tiny => "tiny",
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// One of Free Pascal's modes, which `{$mode}` also selects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PascalMode {
    /// A 16-bit `integer`, and short strings.
    #[default]
    Fpc,
    /// A 32-bit `integer`, `Result`, and `out` and default parameters.
    ObjFpc,
    /// As `objfpc`, with long strings.
    Delphi,
    /// Turbo Pascal.
    Tp,
    /// The standard's default widths, `mod`, file buffers and jumps out of a procedure, with some extensions.
    Iso,
}

impl PascalMode {
    pub(crate) const ALL: [Self; 5] = [Self::Fpc, Self::ObjFpc, Self::Delphi, Self::Tp, Self::Iso];

    /// The name that `--mode` and `{$mode}` take.
    pub fn name(self) -> &'static str {
        match self {
            Self::Fpc => "fpc",
            Self::ObjFpc => "objfpc",
            Self::Delphi => "delphi",
            Self::Tp => "tp",
            Self::Iso => "iso",
        }
    }
}

impl fmt::Display for PascalMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
