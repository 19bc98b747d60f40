//! `build`, `asm` and `check`: the commands that translate and do not run.

use std::fs;
use std::io::{self, Write};
use std::mem;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use super::args::{AsmArgs, BuildArgs, ErrorFormat, SourceArgs};
use super::file::{self, OBJECT_EXTENSION, Opened};
use super::system::Descriptor;
use super::{EarlyExit, Outcome, Status, console, locale};
use crate::bytes::replace_file;
use crate::messages::command::Message;
use crate::source::escaped;
use crate::{CompileErrors, Diagnostic, Program, Source, compile, pcode};

pub(super) fn build(path: &Path, output: Option<PathBuf>, args: &BuildArgs) -> Outcome {
    let options = args.options();
    translate(path, output, |source| {
        compile(source, &options).inspect(|_| file::note_if_also_pascal(source, &options))
    })
}

pub(super) fn assemble(args: &AsmArgs) -> Outcome {
    translate(&args.file, args.output.clone(), |text| file::assemble_text(text, &args.options()))
}

fn translate(
    path: &Path,
    output: Option<PathBuf>,
    translator: impl FnOnce(&Source) -> Result<Program, CompileErrors>,
) -> Outcome {
    let output = match output {
        Some(output) => output,
        None if file::is_standard(path) => return Err(EarlyExit::usage(Message::OutputNeedsName)),
        None => path.with_extension(OBJECT_EXTENSION),
    };
    let source = Opened::in_place(path)?.into_source()?;
    let name = output.display().to_string();
    if file::is_standard(&output) {
        if Descriptor::STDOUT.is_terminal() {
            return Err(EarlyExit::usage(Message::BinaryOnTerminal));
        }
    } else if is_same_file(path, &output) {
        return Err(EarlyExit::usage(Message::OutputIsSource { file: &escaped(&name) }));
    }
    // The process is about to end, which frees it sooner.
    let program = mem::ManuallyDrop::new(translator(&source)?);
    if file::is_standard(&output) {
        return console::print(|out| pcode::file::write(program.module(), out));
    }
    replace_file(&output, |file| pcode::file::write(program.module(), Descriptor::of(file)))
        .map_err(|cause| EarlyExit::unwritable(&name, cause))
}

fn is_same_file(source: &Path, output: &Path) -> bool {
    let source = if file::is_standard(source) {
        file::standard_input().and_then(|input| input.metadata())
    } else {
        fs::metadata(source)
    };
    matches!((source, fs::metadata(output)), (Ok(a), Ok(b)) if a.is_file() && (a.dev(), a.ino()) == (b.dev(), b.ino()))
}

/// Checks every file, and ends with the worst status of any.
pub(super) fn check(paths: &[PathBuf], format: ErrorFormat, args: &SourceArgs) -> Outcome {
    let (mut worst, options) = (Status::Success, args.options(true));
    let check =
        |source| compile::check(&source, &options).inspect(|()| file::note_if_also_pascal(&source, &options));
    for path in paths {
        let source = Opened::in_place(path).and_then(Opened::into_source);
        let status = match source.map(check) {
            Ok(Ok(())) => Status::Success,
            Ok(Err(errors)) if format == ErrorFormat::Json => {
                print_json(&errors).map(|()| Status::CompileErrors)?
            }
            Ok(Err(errors)) => EarlyExit::from(errors).report(),
            Err(failure) => failure.report(),
        };
        worst = worst.max(status);
    }
    if worst == Status::Success { Ok(()) } else { Err(EarlyExit::silent(worst)) }
}

fn print_json(errors: &CompileErrors) -> Outcome {
    console::print(|out| errors.diagnostics().iter().try_for_each(|error| write_json(out, error)))?;
    if errors.omitted() > 0 {
        console::tell(Message::JsonErrorsOmitted(errors.omitted()).text(locale::current()));
    }
    Ok(())
}

/// Writes only printable ASCII, so that no character of a file's name can disturb a terminal.
fn write_json(out: &mut impl Write, error: &Diagnostic) -> io::Result<()> {
    let object = serde_json::json!({
        "file": error.file(),
        "line": error.line(),
        "column": error.column(),
        "code": error.code(),
        "message": error.message(),
        "help": error.help(),
    });
    for unit in object.to_string().encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') => out.write_all(&[byte])?,
            _ => write!(out, "\\u{unit:04x}")?,
        }
    }
    writeln!(out)
}
