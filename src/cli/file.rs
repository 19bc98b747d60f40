//! The file that a command is given: opened once, and told to be source or P-code by its content.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::path::Path;

use super::args::{MachineArgs, SourceArgs, SpellingArgs};
use super::{Failure, Outcome};
use crate::bytes::Bytes;
use crate::debug::Subject;
use crate::pcode::file::is_object;
use crate::source::escaped;
use crate::{Program, Source, compile};

pub(super) const OBJECT_EXTENSION: &str = "pcode";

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
        let (name, bytes) = match is_standard(path) {
            true => ("<stdin>".to_owned(), Bytes::read(io::stdin())),
            false => (path.display().to_string(), Bytes::open(path)),
        };
        let bytes = bytes.map_err(|cause| Failure::unreadable(&name, cause))?;
        Ok(Self { path, name, bytes })
    }

    pub fn into_source(self) -> Outcome<Source> {
        if is_object(&self.bytes) {
            let name = escaped(&self.name);
            return Err(Failure::usage(format_args!("{name} is a P-code file, and this command reads text")));
        }
        Ok(Source::from_bytes(self.name, self.bytes)?)
    }

    /// Verifies P-code, or compiles source.
    pub fn load(self, accept: Accept<'_>, strip: bool) -> Outcome<Loaded> {
        let Self { path, name, bytes } = self;
        if bytes.is_empty() && (has_object_name(path) || matches!(accept, Accept::Object))
            || is_object(&bytes)
        {
            let program =
                Program::from_object(bytes).map_err(|cause| Failure::invalid_object(&name, cause))?;
            return Ok(Loaded { name, program, compiled: false, source: None });
        }
        let source = Source::from_bytes(&name, bytes);
        let refuse = |why| Failure::invalid_object(&name, format_args!("not a P-code file: {why}"));
        let no_magic = || refuse("it does not start with Pila's magic number");
        let Accept::Either(args) = accept else {
            return Err(source.map_or_else(
                |_| no_magic(),
                |_| refuse("it looks like source text; translate it with `pilac`, or run it with `pila run`"),
            ));
        };
        let compiled = source.map_err(Failure::from).and_then(|source| {
            let program = compile(&source, &args.options(strip))?;
            Ok(Loaded { name: name.clone(), program, compiled: true, source: Some(source) })
        });
        compiled.map_err(|failure| if has_object_name(path) { no_magic() } else { failure })
    }
}

fn has_object_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(OBJECT_EXTENSION))
}

impl Loaded {
    /// Loads a file for people to look at: with names and positions, and with its source if that can be found.
    pub fn with_source(path: &Path, accept: Accept<'_>) -> Outcome<Self> {
        let mut loaded = Opened::new(path)?.load(accept, false)?;
        loaded.find_source(path);
        Ok(loaded)
    }

    pub fn find_source(&mut self, path: &Path) {
        self.source = self.source.take().or_else(|| self.source_beside(path));
    }

    pub fn subject(&self, machine: &MachineArgs, spelling: &SpellingArgs) -> Subject<'_> {
        let source = self.source.as_ref().map(Source::text);
        Subject {
            module: self.program.module(),
            source,
            mnemonics: spelling.mnemonics,
            memory: machine.memory(),
        }
    }

    /// The source that an object file names, if it lies in the same folder and has not changed.
    fn source_beside(&self, object: &Path) -> Option<Source> {
        let debug = self.program.module().debug.as_ref()?;
        let path = object.with_file_name(Path::new(&debug.source_name).file_name()?);
        let source = path.is_file().then(|| Source::open(path).ok())??;
        (crc32fast::hash(source.text().as_bytes()) == debug.source_checksum).then_some(source)
    }
}

/// The program's input, without a buffer.
pub(super) fn program_input(args: &MachineArgs) -> Outcome<File> {
    let Some(path) = args.input.as_deref().filter(|path| !is_standard(path)) else {
        return standard_input().map_err(|cause| Failure::unreadable("standard input", cause));
    };
    let opened = if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { File::open(path) };
    opened.map_err(|cause| Failure::unreadable(&path.display().to_string(), cause))
}

pub(super) fn standard_input() -> io::Result<File> {
    io::stdin().as_fd().try_clone_to_owned().map(File::from)
}
