//! Reads the files of one program, and keeps what they share: the arena, the names and the errors.

use std::path::{Path, PathBuf};

use bumpalo::Bump;

use super::ast::{Module, UsedUnit};
use super::errors::SyntaxErrors;
use super::parser::Parser;
use super::scanner::Scanner;
use super::{Dialect, Names, Switches, folders};
use crate::language::PascalMode;
use crate::messages::pascal::syntax::SyntaxError;
use crate::source::{File, Files, Mistake, Source, Span, quoted};

/// Files that include each other could otherwise multiply without end.
const MOST_FILES: usize = 10_000;

/// How each of the user's files starts out.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub dialect: Dialect,
    pub wrap: bool,
    /// Where units and included files are looked for, after the folder of the main source.
    pub folders: Vec<PathBuf>,
    pub max_errors: usize,
}

pub(crate) struct Reader<'a> {
    pub names: Names<'a>,
    pub files: Files<'a>,
    pub errors: SyntaxErrors,
    arena: &'a Bump,
    dialect: Dialect,
    switches: Switches,
    folders: Vec<PathBuf>,
}

impl<'a> Reader<'a> {
    pub fn new(arena: &'a Bump, source: &'a Source, settings: Settings) -> Self {
        let Settings { dialect, wrap, mut folders, max_errors } = settings;
        folders.splice(0..0, source.folder().map(Path::to_owned));
        let switches = Switches::at_start(dialect)
            .with(Switches::RANGE_CHECKS, !wrap)
            .with(Switches::OVERFLOW_CHECKS, !wrap);
        let (names, files, errors) = (Names::new(arena), Files::new(source), SyntaxErrors::new(max_errors));
        Self { names, files, errors, arena, dialect, switches, folders }
    }

    pub fn arena(&self) -> &'a Bump {
        self.arena
    }

    /// The tree of the main source. Where there are syntax errors it holds what could be made out.
    pub fn main(&mut self) -> &'a Module<'a> {
        Parser::new(self.scan_main()).module()
    }

    pub(super) fn scan_main(&mut self) -> Scanner<'_, 'a> {
        let (file, dialect, switches) = (*self.files.main(), self.dialect, self.switches);
        Scanner::new(self, file, dialect, switches)
    }

    /// The tree of one of the user's units, or `None` if no folder has a unit of that name.
    pub fn unit(&mut self, used: &UsedUnit) -> Option<&'a Module<'a>> {
        let path = match used.path {
            Some(path) => folders::find(&self.folders, &String::from_utf8_lossy(path), &["", ".pp", ".pas"]),
            None => {
                folders::find(&self.folders, self.names.spelling(used.name.symbol), &[".pp", ".pas", ".p"])
            }
        };
        let file = self.load(&path?, used.name.span)?;
        let (dialect, switches) = (self.dialect, self.switches);
        Parser::new(Scanner::new(self, file, dialect, switches)).module_if_unit()
    }

    /// The tree of one of Pila's own units.
    pub fn library(&mut self, name: &'static str, text: &'static str) -> &'a Module<'a> {
        let file = self.files.add_library(name, text);
        let dialect = Dialect::of(PascalMode::ObjFpc);
        let switches = Switches::at_start(dialect).with(Switches::LONG_STRINGS, true);
        Parser::new(Scanner::new(self, file, dialect, switches)).module()
    }

    /// The file that the directive at `span` includes.
    pub(super) fn include(&mut self, name: &str, span: Span) -> Option<File<'a>> {
        let includer = self.files.file_at(span.start);
        let mut folders = self.folders.clone();
        // The name of the main source need not be a path, but the others were found below the folders.
        if includer.start != 0 {
            folders.splice(0..0, Path::new(includer.name).parent().map(Path::to_owned));
        }
        let Some(path) = folders::find(&folders, name, &["", ".inc", ".pp", ".pas"]) else {
            self.errors.stop_at(span, Mistake::new(span, SyntaxError::MissingInclude(quoted(name)).into()));
            return None;
        };
        self.load(&path, span)
    }

    fn load(&mut self, path: &Path, named_at: Span) -> Option<File<'a>> {
        let error = match Source::open(path) {
            Ok(source) if self.files.iter().len() < MOST_FILES => match self.files.add(&source, self.arena) {
                Some(file) => return Some(file),
                None => SyntaxError::TooManyFiles,
            },
            Ok(_) => SyntaxError::TooManyFiles,
            Err(_) => SyntaxError::UnreadableFile(quoted(&path.to_string_lossy())),
        };
        self.errors.stop_at(named_at, Mistake::new(named_at, error.into()));
        None
    }
}
