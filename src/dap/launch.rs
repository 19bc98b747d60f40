//! Turns a launch configuration into a session.

use std::fs;
use std::path::{self, Path, PathBuf};

use serde::Deserialize;

use crate::debug::Session;
use crate::language::{Language, PascalMode};
use crate::messages::Locale;
use crate::messages::watch::adapter::AdapterText;
use crate::pcode::file::is_object;
use crate::source::{escaped, quoted};
use crate::{CompileOptions, Program, RunOptions, Source, compile};

/// `docs/editors.md` describes each field.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Configuration {
    program: PathBuf,
    cwd: Option<PathBuf>,
    input: Option<PathBuf>,
    args: Vec<String>,
    lang: Option<String>,
    mode: Option<String>,
    wrap: bool,
    pub stop_on_entry: bool,
    pub no_debug: bool,
    /// Whether the program has run before, so that its effects on files must not be repeated.
    #[serde(skip)]
    pub is_restart: bool,
}

/// A program that has been loaded.
pub(super) struct Launched {
    pub session: Session,
    pub configuration: Configuration,
    /// The main source file, as an absolute path.
    pub main_file: PathBuf,
    /// The paths of the units and included files, from the main file's folder.
    further_files: Vec<String>,
}

impl Configuration {
    /// Whether the input is typed in the editor's console.
    pub fn has_typed_input(&self) -> bool {
        self.input.is_none()
    }

    /// Reads the program anew. The error is for the user to read.
    pub fn launch(self, locale: Locale) -> Result<Launched, String> {
        if self.program.as_os_str().is_empty() {
            return Err(AdapterText::NoProgram.text(locale));
        }
        let in_cwd = |path: &Path| {
            let path = self.cwd.as_deref().unwrap_or(Path::new("")).join(path);
            path::absolute(&path).unwrap_or(path)
        };
        let path = in_cwd(&self.program);
        let (program, main_file) = self.load(&path, locale)?;
        let mut options = RunOptions { locale, ..RunOptions::default() };
        let folder = if self.cwd.is_some() { in_cwd(Path::new(".")) } else { path.with_file_name(".") };
        options.environment.folders.push(folder);
        options.environment.arguments.extend(self.args.iter().map(Into::into));
        options.environment.program_name = path.into();
        if self.is_restart {
            options.environment.keep_changes_in_memory();
        }
        let mut session = program.debug(&options).map_err(|error| error.message(locale))?;
        session.take_fresh_output();
        if let Some(input) = &self.input {
            session.give_input(read(&in_cwd(input), locale)?);
            session.end_input();
        }
        let files = program.module().debug.iter().flat_map(|debug| &debug.further_files);
        let further_files = files.filter(|file| !file.is_library()).map(|file| file.name.clone()).collect();
        Ok(Launched { session, configuration: self, main_file, further_files })
    }

    /// The program in a source or P-code file, and where its main source should be.
    fn load(&self, path: &Path, locale: Locale) -> Result<(Program, PathBuf), String> {
        let bytes = read(path, locale)?;
        if is_object(&bytes) {
            let program = Program::from_bytes(bytes).map_err(|error| error.message(locale))?;
            let name = program.module().debug.as_ref().and_then(|it| Path::new(&it.source_name).file_name());
            let main_file = path.with_file_name(name.unwrap_or_default());
            return Ok((program, main_file));
        }
        let options = CompileOptions {
            language: chosen(&self.lang, &Language::ALL, Language::name, locale)?,
            mode: chosen(&self.mode, &PascalMode::ALL, PascalMode::name, locale)?.unwrap_or(PascalMode::Fpc),
            wrap: self.wrap,
            locale,
            ..CompileOptions::default()
        };
        let source = Source::new(path.display().to_string(), bytes).map_err(|error| error.message(locale))?;
        let program = compile(&source.lying_at(path), &options).map_err(|errors| errors.to_string())?;
        Ok((program, path.to_owned()))
    }
}

impl Launched {
    pub fn path_of(&self, further_file: Option<&str>) -> PathBuf {
        further_file.map_or_else(|| self.main_file.clone(), |name| self.main_file.with_file_name(name))
    }

    /// Which of the program's files an editor's path leads to. The inner `None` is the main file.
    pub fn file_at(&self, path: &Path) -> Option<Option<String>> {
        let real = |path: &Path| fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let mut files = [None].into_iter().chain(self.further_files.iter().cloned().map(Some));
        files.find(|file| real(&self.path_of(file.as_deref())) == real(path))
    }
}

/// Only a regular file is read, since a pipe or a device could keep the adapter from answering.
fn read(path: &Path, locale: Locale) -> Result<Vec<u8>, String> {
    let file = &escaped(&path.display().to_string()).into_owned();
    if path.exists() && !path.is_file() {
        return Err(AdapterText::NotAFile(file).text(locale));
    }
    fs::read(path).map_err(|cause| AdapterText::CannotRead { file, cause: &cause.to_string() }.text(locale))
}

fn chosen<T: Copy>(
    word: &Option<String>,
    choices: &[T],
    name: fn(T) -> &'static str,
    locale: Locale,
) -> Result<Option<T>, String> {
    let Some(word) = word else { return Ok(None) };
    let found = choices.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(word));
    found.map(Some).ok_or_else(|| {
        let choices = &choices.iter().copied().map(name).collect::<Vec<_>>().join(", ");
        AdapterText::UnknownChoice { word: &quoted(word), choices }.text(locale)
    })
}
