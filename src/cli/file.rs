//! The file that a command is given: opened once, and told to be source or P-code by its content.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::time::Duration;

use super::args::{MachineArgs, SourceArgs};
use super::system::Descriptor;
use super::{EarlyExit, Outcome, console, locale};
use crate::bytes::Bytes;
use crate::compile::reads_otherwise_as_pascal;
use crate::messages::command::Message;
use crate::pcode::file::is_object;
use crate::source::escaped;
use crate::{CompileErrors, CompileOptions, Fault, Program, Source, SourceError, assemble, compile};

pub(super) const OBJECT_EXTENSION: &str = "pcode";
const ASSEMBLY_EXTENSIONS: [&str; 2] = ["asm", "pasm"];

/// Whether a path stands for standard input or output.
pub(super) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What a command can make a program of.
#[derive(Clone, Copy)]
pub(super) enum Accept<'a> {
    Object,
    Either(&'a SourceArgs),
}

pub(super) struct Opened<'a> {
    path: &'a Path,
    /// The path as the user typed it.
    pub name: String,
    pub bytes: Bytes,
}

pub(super) struct Loaded {
    /// The path as the user typed it.
    pub name: String,
    pub program: Program,
    /// Whether the file was source, and not P-code.
    pub compiled: bool,
    /// The text that the program was compiled from, if that is at hand.
    pub source: Option<Source>,
}

impl<'a> Opened<'a> {
    pub fn new(path: &'a Path) -> Outcome<Self> {
        Self::with(path, Bytes::open)
    }

    /// Opens a file without copying it, for a command that only translates it and ends.
    pub fn in_place(path: &'a Path) -> Outcome<Self> {
        Self::with(path, Bytes::open_in_place)
    }

    fn with(path: &'a Path, open: fn(&Path) -> io::Result<Bytes>) -> Outcome<Self> {
        let (name, bytes) = if is_standard(path) {
            ("<stdin>".to_owned(), Bytes::read(Descriptor::STDIN))
        } else {
            (path.display().to_string(), open(path))
        };
        let bytes = bytes.map_err(|cause| EarlyExit::unreadable(&name, cause))?;
        Ok(Self { path, name, bytes })
    }

    pub fn into_source(self) -> Outcome<Source> {
        if is_object(&self.bytes) {
            return Err(EarlyExit::usage(Message::ObjectInsteadOfText { file: &escaped(&self.name) }));
        }
        Ok(source_at(self.path, &self.name, self.bytes)?)
    }

    /// Verifies P-code, assembles its text, or compiles source.
    pub fn load(self, accept: Accept<'_>, strip: bool) -> Outcome<Loaded> {
        let Self { path, name, bytes } = self;
        if bytes.is_empty() && (has_object_name(path) || matches!(accept, Accept::Object))
            || is_object(&bytes)
        {
            let program = Program::from_object(bytes)
                .map_err(|cause| EarlyExit::invalid_object(&name, cause.message(locale::current())))?;
            return Ok(Loaded { name, program, compiled: false, source: None });
        }
        let source = source_at(path, &name, bytes);
        let refuse = |why: Message<'_>| EarlyExit::invalid_object(&name, why.text(locale::current()));
        let Accept::Either(args) = accept else {
            return Err(refuse(if source.is_ok() {
                Message::SourceInsteadOfObject
            } else {
                Message::NoMagicNumber
            }));
        };
        if args.lang.is_none() && ASSEMBLY_EXTENSIONS.iter().any(|extension| has_extension(path, extension)) {
            let program = assemble_text(&source?, &args.options(strip))?;
            return Ok(Loaded { name, program, compiled: false, source: None });
        }
        let compiled = source.map_err(EarlyExit::from).and_then(|source| {
            let options = args.options(strip);
            let program = compile(&source, &options)?;
            note_if_also_pascal(&source, &options);
            Ok(Loaded { name: name.clone(), program, compiled: true, source: Some(source) })
        });
        compiled
            .map_err(|failure| if has_object_name(path) { refuse(Message::NoMagicNumber) } else { failure })
    }
}

/// Tells someone at a terminal that a valid source may not be in the language that it is taken for.
pub(super) fn note_if_also_pascal(source: &Source, options: &CompileOptions) {
    if Descriptor::STDERR.is_terminal() && reads_otherwise_as_pascal(source, options) {
        console::tell(Message::AlsoPascal { file: &escaped(source.name()) }.text(locale::current()));
    }
}

/// Assembles a text. If it fails only for being the course's own P-code, the help says so.
pub(super) fn assemble_text(text: &Source, options: &CompileOptions) -> Result<Program, CompileErrors> {
    assemble(text, options).map_err(|mut errors| {
        if !options.course && assemble(text, &CompileOptions { course: true, ..options.clone() }).is_ok() {
            errors.replace_help(&Message::TryCourse.text(locale::current()));
        }
        errors
    })
}

/// Its units and included files lie beside it, or for standard input in the current folder.
fn source_at(path: &Path, name: &str, bytes: Bytes) -> Result<Source, SourceError> {
    Ok(Source::from_bytes(name, bytes)?.lying_at(path))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn has_object_name(path: &Path) -> bool {
    has_extension(path, OBJECT_EXTENSION)
}

impl Loaded {
    /// Loads a file for people to look at: with names and positions, and with its source if that can be found.
    pub fn with_source(path: &Path, accept: Accept<'_>) -> Outcome<Self> {
        let mut loaded = Opened::new(path)?.load(accept, false)?;
        loaded.find_source(path);
        Ok(loaded)
    }

    pub fn find_source(&mut self, path: &Path) {
        if self.source.is_none() {
            self.source = self.source_beside(path);
        }
    }

    /// The name of the file that positions refer to.
    pub fn source_name(&self) -> &str {
        match &self.program.module().debug {
            Some(debug) if !self.compiled => &debug.source_name,
            _ => &self.name,
        }
    }

    /// The source that an object file names, if it lies in the same folder and has not changed.
    fn source_beside(&self, object: &Path) -> Option<Source> {
        let debug = self.program.module().debug.as_ref()?;
        unchanged_source(
            &object.with_file_name(Path::new(&debug.source_name).file_name()?),
            debug.source_checksum,
        )
    }

    /// The source line of a fault with a caret under its place, if that text is at hand. `path` is this file's.
    pub fn drawn_place(&mut self, path: &Path, fault: &Fault) -> Option<String> {
        let (position, has_colour) = (fault.position()?, console::takes_colour(Descriptor::STDERR));
        let Some(name) = fault.further_file() else {
            self.find_source(path);
            return self.source.as_ref()?.drawn_place(position, has_colour);
        };
        let file =
            self.program.module().debug.as_ref()?.further_files.iter().find(|file| file.name == name)?;
        unchanged_source(&path.with_file_name(name), file.checksum)?.drawn_place(position, has_colour)
    }
}

fn unchanged_source(path: &Path, checksum: u32) -> Option<Source> {
    // Opening a named pipe would wait.
    if !path.is_file() {
        return None;
    }
    Source::open(path).ok().filter(|source| crc32fast::hash(source.text().as_bytes()) == checksum)
}

/// The program's input, to be read through a [`Descriptor`].
pub(super) fn program_input(args: &MachineArgs, time_limit: Option<Duration>) -> Outcome<File> {
    let Some(path) = args.input.as_deref().filter(|path| !is_standard(path)) else {
        return standard_input().map_err(|cause| EarlyExit::usage(Message::CannotReadStandardInput(&cause)));
    };
    let mut options = File::options();
    options.read(true);
    if time_limit.is_some() {
        // Waiting for a named pipe's writer then falls to the first read, which the limit bounds.
        options.custom_flags(libc::O_NONBLOCK);
    }
    let opened = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { options.open(path) };
    opened.map_err(|cause| EarlyExit::unreadable(&path.display().to_string(), cause))
}

pub(super) fn standard_input() -> io::Result<File> {
    Descriptor::STDIN.as_fd().try_clone_to_owned().map(File::from)
}
