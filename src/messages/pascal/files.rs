//! The messages of failed operations on files. Users' text in them is already escaped and quoted.

use crate::messages::run::{Cause, InputType};
use crate::messages::{Locale, english, spanish};

/// How a message refers to a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FileName {
    Unnamed,
    Input,
    Output,
    Named(String),
    /// A file of the program's header that no argument names, by its identifier.
    Header(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum FileProblem {
    NotAssigned,
    NotOpen,
    NotOpenForReading,
    NotOpenForWriting,
    StillOpen,
    NeverWritten,
    Missing,
    OutsideFolders,
    NoFolders,
    NotARegularFile,
    /// Free Pascal's number for the error, and the system's own words.
    Refused {
        number: u16,
        reason: String,
    },
    NoRoomInMemory,
    TooManyFiles,
    PastEnd,
    NoLineAtEnd,
    NegativePosition(i64),
    NoPositions,
    EndBefore(InputType),
    EndBeforeName,
    InUtf16,
    /// With what is said of such a word of the input.
    InvalidNumber(Cause),
    NegativeForUnsigned {
        word: String,
    },
    UnknownName {
        word: String,
    },
    ValueWithoutName(i64),
    WidthNotPositive(i64),
    DecimalsNotPositive(i64),
    /// The problem arose under `{$I-}`, and `ioresult` was not called.
    Neglected(Box<FileError>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FileError {
    pub file: FileName,
    pub problem: FileProblem,
}

/// `fillchar` or its kin is given more bytes than its variable has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PastVariable {
    pub count: i128,
    pub room: u64,
}

/// What a file variable is doing, as the debugger says it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileActivity {
    Closed,
    Reading,
    Writing,
    AtComponent(u64),
}

/// A file variable's value, as the debugger shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FileSummary {
    pub file: FileName,
    pub activity: FileActivity,
}

macro_rules! worded_by {
    ($($message:ty => $function:ident,)*) => {
        $(impl $message {
            pub fn text(&self, locale: Locale) -> String {
                match locale {
                    Locale::English => english::pascal::files::$function(self),
                    Locale::Spanish => spanish::pascal::files::$function(self),
                }
            }
        })*
    };
}

worded_by! {
    FileError => file_error,
    PastVariable => past_variable,
    FileSummary => summary,
}
