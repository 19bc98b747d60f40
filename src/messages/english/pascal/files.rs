//! English for failed operations on files.

use crate::messages::english::run::cause;
use crate::messages::pascal::files::{
    FileActivity, FileError, FileName, FileProblem, FileSummary, PastVariable,
};
use crate::messages::run::{Cause, InputType};

fn name(file: &FileName) -> String {
    match file {
        FileName::Unnamed => "the file".into(),
        FileName::Input => "the input".into(),
        FileName::Output => "the output".into(),
        FileName::Named(name) | FileName::Header(name) => format!("the file {name}"),
    }
}

pub(in crate::messages) fn file_error(error: &FileError) -> String {
    let file = name(&error.file);
    match &error.problem {
        FileProblem::NotAssigned => "the file variable has no name; call `assign` first".into(),
        FileProblem::NotOpen => format!("{file} is not open; call `reset` or `rewrite` first"),
        FileProblem::NotOpenForReading => format!("{file} is open for writing; call `reset` to read it"),
        FileProblem::NotOpenForWriting => format!("{file} is open for reading; call `rewrite` to write it"),
        FileProblem::StillOpen => format!("{file} is still open; call `close` first"),
        FileProblem::NeverWritten if matches!(error.file, FileName::Header(_)) => {
            format!("{file} is undefined: no argument of the program names it, and it was never written")
        }
        FileProblem::NeverWritten => format!("{file} is undefined; call `rewrite` before `reset`"),
        FileProblem::Missing => format!("{file} does not exist"),
        FileProblem::OutsideFolders => format!("{file} is outside the folders that the program may use"),
        FileProblem::NoFolders => format!("{file} is out of reach: the program may use no files"),
        FileProblem::NotARegularFile => format!("{file} is a folder or a device"),
        FileProblem::Refused { reason, .. } => format!("cannot use {file}: {reason}"),
        FileProblem::NoRoomInMemory => format!("out of memory: there is no room for more of {file}"),
        FileProblem::TooManyFiles => "the program has too many files".into(),
        FileProblem::PastEnd => format!("reading past the end of {file}"),
        FileProblem::NoLineAtEnd => format!("`eoln` is undefined at the end of {file}; test `eof` first"),
        FileProblem::NegativePosition(position) => {
            format!("position {position} is before the start of {file}")
        }
        FileProblem::NoPositions => format!("{file} has no positions or size"),
        FileProblem::EndBefore(wanted) if error.file == FileName::Input => cause(&Cause::EndOfInput(*wanted)),
        FileProblem::EndBefore(InputType::Integer) => format!("end of {file} where an integer was expected"),
        FileProblem::EndBefore(InputType::Real) => format!("end of {file} where a real was expected"),
        FileProblem::EndBefore(InputType::Boolean) => format!("end of {file} where a boolean was expected"),
        FileProblem::InUtf16 => format!("{file} is in UTF-16; save it as UTF-8"),
        FileProblem::EndBeforeName => format!("end of {file} where a value of an enumeration was expected"),
        FileProblem::InvalidNumber(mistake) if error.file == FileName::Input => cause(mistake),
        FileProblem::InvalidNumber(mistake) => format!("in {file}: {}", cause(mistake)),
        FileProblem::UnknownName { word } if error.file == FileName::Input => {
            format!("invalid input: {word} is not a value of the enumeration")
        }
        FileProblem::UnknownName { word } => {
            format!("in {file}: invalid input: {word} is not a value of the enumeration")
        }
        FileProblem::NegativeForUnsigned { word } => {
            format!("invalid input: {word} is negative, and the variable's type has no sign")
        }
        FileProblem::ValueWithoutName(value) => format!("the enumeration has no name for the value {value}"),
        FileProblem::WidthNotPositive(width) => format!("the field width is {width}, and must be at least 1"),
        FileProblem::DecimalsNotPositive(decimals) => {
            format!("the number of decimals is {decimals}, and must be at least 1")
        }
        FileProblem::Neglected(earlier) => {
            format!(
                "an earlier error under `{{$I-}}` was never taken with `ioresult`: {}",
                file_error(earlier)
            )
        }
    }
}

pub(in crate::messages) fn past_variable(&PastVariable { count, room }: &PastVariable) -> String {
    format!("{count} bytes go past the end of the variable, which has {room} from there on")
}

pub(in crate::messages) fn summary(summary: &FileSummary) -> String {
    let file = match &summary.file {
        FileName::Unnamed => "file",
        FileName::Input => "input",
        FileName::Output => "output",
        FileName::Named(name) | FileName::Header(name) => name,
    };
    match summary.activity {
        FileActivity::Closed => format!("{file} (closed)"),
        FileActivity::Reading => format!("{file} (reading)"),
        FileActivity::Writing => format!("{file} (writing)"),
        FileActivity::AtComponent(position) => format!("{file} (at {position})"),
    }
}
