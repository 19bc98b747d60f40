//! A verified program: the thing that is compiled, saved, loaded and run.

use std::fs;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;

use crate::bytes::{self, Bytes};
use crate::compile::{CompileOptions, translate};
use crate::machine::{self, RunOptions, Stats};
use crate::pcode::file::{self, FormatError};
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

/// Translates a source to a program, or gives its errors.
pub fn compile(source: &Source, options: &CompileOptions) -> Result<Program, CompileErrors> {
    Ok(Program::verify(translate(source, options)?).expect("the compiler emits valid P-code"))
}

impl Program {
    /// Loads and verifies an object file.
    ///
    /// A large file stays mapped while the program lives. It may be deleted, or replaced by renaming as
    /// [`Self::save`] does, but must not be written in place.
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
