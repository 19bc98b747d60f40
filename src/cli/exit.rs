//! The ways in which a command ends early, each with its words and its exit status.

use std::fmt::Display;
use std::io;

use super::system::Descriptor;
use super::{console, locale};
use crate::messages::command::Message;
use crate::runtime::Shortage;
use crate::source::escaped;
use crate::{CompileErrors, Fault, RunError, SourceError};

pub(super) type Outcome<T = ()> = Result<T, EarlyExit>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Success,
    CompileErrors,
    /// Also a file that cannot be read or written.
    Usage,
    RunTimeError,
    InvalidObject,
    Disagreement,
    /// The user's program has chosen it.
    Halted(u8),
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::CompileErrors => 1,
            Self::Usage => 2,
            Self::RunTimeError => 3,
            Self::InvalidObject => 4,
            Self::Disagreement => 5,
            Self::Halted(status) => status,
        }
    }
}

#[derive(Debug)]
pub(super) struct EarlyExit {
    status: Status,
    /// What standard error gets, if anything.
    report: Option<String>,
}

impl EarlyExit {
    pub fn new(status: Status, message: impl Display) -> Self {
        Self { status, report: Some(format!("{}: {message}", console::alarming("error"))) }
    }

    /// Nothing more needs to be said.
    pub fn silent(status: Status) -> Self {
        Self { status, report: None }
    }

    pub fn usage(message: Message<'_>) -> Self {
        Self::new(Status::Usage, message.text(locale::current()))
    }

    pub fn unreadable(name: &str, cause: io::Error) -> Self {
        Self::usage(Message::CannotRead { file: &escaped(name), cause: &cause })
    }

    pub fn unwritable(name: &str, cause: io::Error) -> Self {
        Self::of_writing(&cause, Message::CannotWrite { file: &escaped(name), cause: &cause })
    }

    pub fn output(cause: io::Error) -> Self {
        Self::of_writing(&cause, Message::CannotWriteOutput(&cause))
    }

    fn of_writing(cause: &io::Error, message: Message<'_>) -> Self {
        match cause.kind() {
            // Whoever was reading has seen enough.
            io::ErrorKind::BrokenPipe => Self::silent(Status::Success),
            _ => Self::usage(message),
        }
    }

    pub fn invalid_object(name: &str, cause: impl Display) -> Self {
        Self::new(Status::InvalidObject, format_args!("{}: {cause}", escaped(name)))
    }

    /// `place` is the source line with its caret, which goes between the message and the chain of calls.
    pub fn fault(fault: &Fault, place: Option<String>) -> Self {
        let mut report = fault.report(&console::alarming(Fault::TITLE), &advised_message(fault));
        if let Some(place) = place {
            report.insert_str(report.find('\n').unwrap_or(report.len()), &format!("\n{place}"));
        }
        Self { status: Status::RunTimeError, report: Some(report) }
    }

    pub fn report(self) -> Status {
        if let Some(report) = self.report {
            console::tell(report);
        }
        self.status
    }
}

impl From<SourceError> for EarlyExit {
    fn from(error: SourceError) -> Self {
        Self::new(Status::Usage, error.message(locale::current()))
    }
}

impl From<CompileErrors> for EarlyExit {
    fn from(mut errors: CompileErrors) -> Self {
        let locale = locale::current();
        errors.reword_assumed_language(|language| Message::LanguageAssumed(language).text(locale));
        errors.reword_settings(|setting| Message::AllowedBy(setting).text(locale));
        let has_colour = console::takes_colour(Descriptor::STDERR);
        let drawn = |error| if has_colour { format!("{error:#}") } else { format!("{error}") };
        let mut parts: Vec<String> = errors.diagnostics().iter().map(drawn).collect();
        if errors.omitted() > 0 {
            parts.push(Message::ErrorsOmitted(errors.omitted()).text(locale));
        }
        Self { status: Status::CompileErrors, report: Some(parts.join("\n")) }
    }
}

/// A fault's message, with the flag that would help, if any.
pub(super) fn advised_message(fault: &Fault) -> String {
    let (message, locale) = (fault.message(), locale::current());
    match fault.shortage() {
        Some(Shortage::Data) => Message::MoreMemoryForData { message }.text(locale),
        Some(Shortage::Calls) => Message::MoreMemoryForCalls { message }.text(locale),
        Some(Shortage::Folders) => Message::MoreFolders { message }.text(locale),
        None => message.to_owned(),
    }
}

impl From<RunError> for EarlyExit {
    fn from(error: RunError) -> Self {
        let locale = locale::current();
        match error {
            RunError::Fault(fault) => Self::fault(&fault, None),
            RunError::Output(cause) => Self::output(cause),
            RunError::Input(_)
            | RunError::Jit(_)
            | RunError::Timer(_)
            | RunError::StepLimitOnJit
            | RunError::JitNotBuilt => Self::new(Status::Usage, error.message(locale)),
        }
    }
}
