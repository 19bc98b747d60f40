//! The messages of the command line's reports. Names of files come escaped.

use std::io;
use std::time::Duration;

use super::compile::Setting;
use super::run::InputType;
use super::{Locale, english, spanish};
use crate::language::Language;

#[derive(Debug)]
pub(crate) enum Message<'a> {
    CannotRead {
        file: &'a str,
        cause: &'a io::Error,
    },
    NoSuchErrorCode(&'a str),
    CannotReadStandardInput(&'a io::Error),
    CannotWrite {
        file: &'a str,
        cause: &'a io::Error,
    },
    CannotWriteOutput(&'a io::Error),
    CannotUseTerminal(&'a io::Error),
    UnknownMessageLanguage {
        value: &'a str,
    },
    OutputNeedsName,
    BinaryOnTerminal,
    OutputIsSource {
        file: &'a str,
    },
    ObjectInsteadOfText {
        file: &'a str,
    },
    NoMagicNumber,
    SourceInsteadOfObject,
    DotOnlyForTree,
    TraceNeedsInterpreter,
    SanitizerNeedsInterpreter,
    StepLimitNeedsInterpreter,
    DebuggerNeedsTerminal,
    NoNativeCode,
    ImpossibleEnding {
        language: Language,
        ending: &'a str,
    },
    /// The note on compile errors where the language was detected.
    LanguageAssumed(Language),
    /// The line after the compile errors that are shown.
    ErrorsOmitted(usize),
    /// The same, where they are written as JSON.
    JsonErrorsOmitted(usize),
    /// A run-time error's own message, with advice on a lack of room for data.
    MoreMemoryForData {
        message: &'a str,
    },
    /// The same, for calls.
    MoreMemoryForCalls {
        message: &'a str,
    },
    /// The same, for a file outside the program's folders.
    MoreFolders {
        message: &'a str,
    },
    /// The program is taken as minipascal, and would write something else as Pascal.
    AlsoPascal {
        file: &'a str,
    },
    /// The help on errors in P-code text that has none under the course's rules.
    TryCourse,
    /// The help on a compile error that another language or mode does not have.
    AllowedBy(Setting),
    WaitingFor(InputType),
    TracePrompt,
    /// The template of a progress bar, with indicatif's placeholders.
    ProgressTemplate,
    EnginesAgree {
        programs: u64,
    },
    ProgramsOutOfTime {
        programs: u64,
        limit: Duration,
    },
    EnginesDisagree {
        program: &'a str,
    },
    RepeatWith {
        command: &'a str,
    },
    CannotSaveDisagreement(&'a io::Error),
    CannotStartWorker(&'a io::Error),
}

/// A row of `--stats`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    Read,
    Compile,
    Verify,
    Jit,
    Run,
    Total,
}

/// Why the process ends at once. It is worded without allocating.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fatal {
    FileCutShort,
    OutOfMemory,
    TerminalGone,
}

/// The first thing that an engine did differently from another.
#[derive(Debug)]
pub(crate) enum Account {
    Wrote { text: String, line: usize },
    Finished(OutputSummary),
    Stopped { output: OutputSummary, report: String },
    StillRunning(Duration),
    Broke(EngineFailure),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct OutputSummary {
    pub bytes: u64,
    /// That of the part that was too long to keep, if there is one.
    pub checksum: Option<u32>,
}

/// How an engine itself went wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum EngineFailure {
    Error(String),
    Panic(String),
    /// Its process ended with this status.
    Crash(String),
}

impl Message<'_> {
    pub fn text(&self, locale: Locale) -> String {
        match locale {
            Locale::English => english::command::message(self),
            Locale::Spanish => spanish::command::message(self),
        }
    }
}

impl Phase {
    pub fn text(self, locale: Locale) -> &'static str {
        match locale {
            Locale::English => english::command::phase(self),
            Locale::Spanish => spanish::command::phase(self),
        }
    }
}

impl Fatal {
    pub fn text(self, locale: Locale) -> &'static str {
        match locale {
            Locale::English => english::command::fatal(self),
            Locale::Spanish => spanish::command::fatal(self),
        }
    }
}

impl Account {
    pub fn text(&self, locale: Locale) -> String {
        match locale {
            Locale::English => english::command::account(self),
            Locale::Spanish => spanish::command::account(self),
        }
    }
}
