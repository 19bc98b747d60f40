//! The options of a translation, and the choice of its language.

use std::path::PathBuf;

use crate::language::{Language, PascalMode};
use crate::messages::Locale;
use crate::source::Source;
use crate::syntax;
use crate::syntax::pascal::{Dialect, Settings};

/// How to compile a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CompileOptions {
    /// The language. If `None`, the extension of the source's name decides, and failing that its text.
    /// A source that is not valid in that language may then be taken as Pascal.
    pub language: Option<Language>,
    /// Whether to leave out names and source positions. The code is the same either way.
    pub strip: bool,
    /// How many errors to keep, 100 by default; the rest are only counted. 0 keeps them all.
    pub max_errors: usize,
    /// The human language of the errors.
    pub locale: Locale,
    /// The mode of a Pascal file that has no `{$mode}`.
    pub mode: PascalMode,
    /// Whether Pascal's integers wrap, as if each file began with `{$R-}{$Q-}`.
    pub wrap: bool,
    /// Whether to add the bookkeeping with which the sanitizer finds more of Pascal's errors.
    pub sanitize: bool,
    /// The folders that hold Pascal's units and `{$I}` files, after that of a source from [`Source::open`].
    /// With neither, a translation reads no file.
    pub unit_folders: Vec<PathBuf>,
    /// Whether [`assemble`](crate::assemble) gives the course's names the meanings that its own machine does.
    pub course: bool,
}

impl Default for CompileOptions {
    fn default() -> Self {
        Self {
            language: None,
            strip: false,
            max_errors: 100,
            locale: Locale::English,
            mode: PascalMode::Fpc,
            wrap: false,
            sanitize: false,
            unit_folders: Vec::new(),
            course: false,
        }
    }
}

impl CompileOptions {
    /// The language that is tried first. Unless it is stated, it is a course language.
    pub(super) fn first_language(&self, source: &Source) -> Language {
        self.stated_language(source).unwrap_or_else(|| syntax::language_of_text(source.text()))
    }

    /// Whether Pascal is tried if the first language does not take a source.
    pub(super) fn may_be_pascal(&self, source: &Source) -> bool {
        self.language.is_none() && matches!(self.stated_language(source), None | Some(Language::MiniPascal))
    }

    /// How each file of a Pascal program starts out.
    pub(super) fn pascal_settings(&self) -> Settings {
        let is_standard = self.language == Some(Language::IsoPascal);
        let dialect = if is_standard { Dialect::STANDARD } else { Dialect::of(self.mode) };
        Settings { dialect, wrap: self.wrap, folders: self.unit_folders.clone(), max_errors: self.max_errors }
    }

    /// The language, unless it must be guessed from the text.
    pub(super) fn stated_language(&self, source: &Source) -> Option<Language> {
        self.language.or_else(|| syntax::language_of_name(source.name()))
    }
}
