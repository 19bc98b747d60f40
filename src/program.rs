//! A verified program: the thing that is compiled or assembled, saved, loaded, listed, run and debugged.

use std::fs;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::sync::Arc;

use crate::bytes::{self, Bytes};
use crate::compile::{CompileOptions, translate};
use crate::debug::{Leak, Session, Watch};
use crate::machine::{self, RunOptions, Stats};
use crate::messages::Locale;
use crate::pcode::file::{self, FormatError};
use crate::pcode::text::{self, Mnemonics};
use crate::pcode::{Module, Verified, VerifyError};
use crate::runtime::{RunError, Streams};
use crate::source::{CompileErrors, Source};

/// P-code that has passed the verifier. Clones share it, and it can run on several threads at once.
#[derive(Clone, Debug)]
pub struct Program(Arc<Verified>);

/// Why an object file could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// The file could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The bytes are not a program.
    #[error(transparent)]
    Invalid(#[from] InvalidObject),
}

/// Bytes that are damaged, refused by the verifier, of a newer format, or no object file at all.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct InvalidObject(pub(crate) FormatError);

impl LoadError {
    /// The cause in words. It displays as this in English. What the system says of a file is not translated.
    pub fn message(&self, locale: Locale) -> String {
        match self {
            Self::Io(error) => error.to_string(),
            Self::Invalid(invalid) => invalid.message(locale),
        }
    }
}

impl InvalidObject {
    /// The cause in words. It displays as this in English.
    pub fn message(&self, locale: Locale) -> String {
        self.0.text(locale)
    }
}

/// Translates a source to a program, or gives its errors.
pub fn compile(source: &Source, options: &CompileOptions) -> Result<Program, CompileErrors> {
    Ok(Program::verify(translate(source, options)?).expect("the compiler emits valid P-code"))
}

/// Assembles P-code text, as [`Program::write_listing`] writes it, or gives its errors.
///
/// Of the options, only `max_errors`, `locale` and `course` apply.
pub fn assemble(source: &Source, options: &CompileOptions) -> Result<Program, CompileErrors> {
    let assemble = if options.course { text::assemble_course_in } else { text::assemble_in };
    assemble(source, options.max_errors, options.locale).map(Program::from_verified)
}

impl Program {
    /// Loads and verifies an object file.
    ///
    /// Once loaded, the program does not depend on the file. The file must not be cut short during the call.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, LoadError> {
        Ok(Self::from_object(Bytes::open(path.as_ref())?)?)
    }

    /// Verifies the bytes of an object file.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self, InvalidObject> {
        Self::from_object(Bytes::Owned(bytes.into()))
    }

    /// Writes an object file. It appears whole or not at all, and a file that it replaces is never changed.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        bytes::replace_file(path.as_ref(), |out: &mut fs::File| file::write(&self.0, out))
    }

    /// The bytes of the object file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        file::write(&self.0, &mut bytes).expect("a vector takes any write, and no section passes 4 GiB");
        bytes
    }

    /// Runs the program to its end. Neither stream needs a buffer, and `input` may be read ahead.
    pub fn run(
        &self,
        options: &RunOptions,
        mut input: impl Read,
        mut output: impl Write,
    ) -> Result<Stats, RunError> {
        let (stats, outcome) = machine::run(&self.0, options, Streams::new(&mut input, &mut output));
        outcome.map(|()| stats)
    }

    /// Runs the program as [`Self::run`] does, but on the interpreter whatever the engine, and under the sanitizer.
    ///
    /// That makes faults of [reading what was never assigned](crate::FaultKind::Unassigned), of
    /// [integer overflow](crate::FaultKind::Overflow), and of using a [deleted](crate::FaultKind::Deleted) object
    /// through a reference parameter. A run that ends gives the objects that were never deleted, in source order.
    pub fn sanitize(
        &self,
        options: &RunOptions,
        mut input: impl Read,
        mut output: impl Write,
    ) -> Result<Vec<Leak>, RunError> {
        let watch = Watch { settings: options.settings(), observer: None, sanitize: true };
        let (_, outcome) = watch.run(&self.0, Streams::new(&mut input, &mut output));
        outcome
    }

    /// Starts a session that stands before the program's first instruction.
    ///
    /// It steps on the interpreter whatever the engine. A time limit counts from this call, and a step limit counts
    /// every step forwards, also one that is later taken back. The locale also chooses the names of instructions.
    pub fn debug(&self, options: &RunOptions) -> Result<Session, RunError> {
        Session::new(Arc::clone(&self.0), &options.settings(), mnemonics_of(options.locale))
    }

    /// Writes the program as P-code text, which [`assemble`] turns back into the same program.
    ///
    /// The locale chooses the names of instructions. The lines of `source` appear as comments, if it is the text that
    /// the program was compiled from.
    pub fn write_listing(
        &self,
        source: Option<&Source>,
        locale: Locale,
        output: impl Write,
    ) -> io::Result<()> {
        let text = source.filter(|source| self.comes_from(source)).map(Source::text);
        let mut output = BufWriter::new(output);
        text::write_listing(&self.0, text, mnemonics_of(locale), &mut output)?;
        output.flush()
    }

    /// Whether the program was compiled from this text. A stripped one cannot tell.
    pub(crate) fn comes_from(&self, source: &Source) -> bool {
        self.0
            .debug
            .as_ref()
            .is_some_and(|debug| debug.source_checksum == crc32fast::hash(source.text().as_bytes()))
    }

    pub(crate) fn from_object(bytes: Bytes) -> Result<Self, InvalidObject> {
        let module = file::read(&bytes.into()).map_err(InvalidObject)?;
        Self::verify(module).map_err(|error| InvalidObject(error.into()))
    }

    pub(crate) fn verify(module: Module) -> Result<Self, VerifyError> {
        Verified::new(module).map(Self::from_verified)
    }

    pub(crate) fn from_verified(module: Verified) -> Self {
        Self(Arc::new(module))
    }

    pub(crate) fn module(&self) -> &Arc<Verified> {
        &self.0
    }
}

fn mnemonics_of(locale: Locale) -> Mnemonics {
    match locale {
        Locale::English => Mnemonics::English,
        Locale::Spanish => Mnemonics::Spanish,
    }
}
