//! Why an operation on a file fails, with the number that `ioresult` gives for it.

use std::io::{self, ErrorKind};

use crate::messages::pascal::files::FileProblem;
use crate::runtime::{FaultKind, Problem, Shortage};

/// It is boxed so that results fit in registers.
#[derive(Debug)]
pub(super) struct Failure(Box<Reason>);

#[derive(Debug)]
enum Reason {
    File(FileProblem),
    /// What `{$I-}` does not hold back, such as a limit or an output that is gone.
    Other(Problem),
}

impl Failure {
    pub fn into_file_problem(self) -> Result<FileProblem, Problem> {
        match *self.0 {
            Reason::File(problem) => Ok(problem),
            Reason::Other(problem) => Err(problem),
        }
    }
}

impl From<FileProblem> for Failure {
    #[cold]
    fn from(problem: FileProblem) -> Self {
        Self(Box::new(Reason::File(problem)))
    }
}

impl From<Problem> for Failure {
    #[cold]
    fn from(problem: Problem) -> Self {
        Self(Box::new(Reason::Other(problem)))
    }
}

impl From<io::Error> for Failure {
    #[cold]
    fn from(error: io::Error) -> Self {
        problem_of(error).into()
    }
}

const ACCESS_DENIED: u16 = 5;
const WRITE_FAILED: u16 = 101;

pub(super) fn problem_of(error: io::Error) -> FileProblem {
    /// `ENFILE` and `EMFILE`, for which Rust has no kind.
    const TOO_MANY_OPEN: [Option<i32>; 2] = [Some(23), Some(24)];
    let number = match error.kind() {
        ErrorKind::NotFound => return FileProblem::Missing,
        ErrorKind::IsADirectory => return FileProblem::NotARegularFile,
        ErrorKind::OutOfMemory => return FileProblem::NoRoomInMemory,
        ErrorKind::InvalidFilename => 3,
        ErrorKind::StorageFull | ErrorKind::FileTooLarge | ErrorKind::QuotaExceeded => WRITE_FAILED,
        _ if TOO_MANY_OPEN.contains(&error.raw_os_error()) => 4,
        _ => ACCESS_DENIED,
    };
    FileProblem::Refused { number, reason: error.to_string() }
}

pub(super) fn number_of(problem: &FileProblem) -> u16 {
    match problem {
        FileProblem::Missing | FileProblem::NeverWritten => 2,
        FileProblem::TooManyFiles => 4,
        FileProblem::OutsideFolders
        | FileProblem::NoFolders
        | FileProblem::NotARegularFile
        | FileProblem::NoPositions => ACCESS_DENIED,
        FileProblem::PastEnd | FileProblem::NoLineAtEnd => 100,
        FileProblem::NoRoomInMemory => WRITE_FAILED,
        FileProblem::NotAssigned | FileProblem::StillOpen => 102,
        FileProblem::NotOpen => 103,
        FileProblem::NotOpenForReading => 104,
        FileProblem::NotOpenForWriting => 105,
        FileProblem::EndBefore(_)
        | FileProblem::EndBeforeName
        | FileProblem::InUtf16
        | FileProblem::InvalidNumber(_)
        | FileProblem::NegativeForUnsigned { .. }
        | FileProblem::UnknownName { .. } => 106,
        FileProblem::ValueWithoutName(_) => 107,
        FileProblem::WidthNotPositive(_) | FileProblem::DecimalsNotPositive(_) => 201,
        FileProblem::NegativePosition(_) => 218,
        FileProblem::Refused { number, .. } => *number,
        FileProblem::Neglected(earlier) => number_of(&earlier.problem),
    }
}

pub(in crate::runtime) fn shortage_of(problem: &FileProblem) -> Option<Shortage> {
    match problem {
        FileProblem::OutsideFolders => Some(Shortage::Folders),
        FileProblem::NoRoomInMemory => Some(Shortage::Data),
        _ => None,
    }
}

pub(in crate::runtime) fn kind_of(problem: &FileProblem) -> FaultKind {
    match problem {
        FileProblem::InvalidNumber(_)
        | FileProblem::NegativeForUnsigned { .. }
        | FileProblem::UnknownName { .. } => FaultKind::InvalidInput,
        FileProblem::PastEnd | FileProblem::EndBefore(_) | FileProblem::EndBeforeName => {
            FaultKind::EndOfInput
        }
        FileProblem::NoRoomInMemory => FaultKind::OutOfMemory,
        _ => FaultKind::File,
    }
}
