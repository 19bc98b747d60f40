//! The words on the debugger's screen. Each must fit its place on 80 by 24 characters in every language.

use crate::messages::run::InputType;
use crate::messages::{Locale, english, spanish};

#[derive(Clone, Copy, Debug)]
pub(crate) enum ScreenText<'a> {
    SourceTitle {
        file: &'a str,
    },
    CodeTitle,
    VariablesTitle {
        procedure: &'a str,
    },
    PartsTitle {
        whole: &'a str,
    },
    FramesTitle,
    /// Each level with the address of its frame.
    Display(&'a str),
    FrameHeading {
        procedure: &'a str,
        level: u8,
        start: &'a str,
    },
    Links {
        return_address: u32,
        caller_frame: &'a str,
    },
    /// In place of the main program's links.
    NoLinks,
    StackTitle,
    CallsTitle,
    ConsoleTitle,
    HelpTitle,
    HelpFooter,
    /// Over the variables of an enclosing procedure.
    ProcedureHeading(&'a str),
    HeapHeading,
    /// Two lines, in place of the source.
    SourceMissing {
        line: u32,
        column: u32,
    },
    /// Two lines, in place of the source.
    Stripped,
    Badge(Badge),
    Status(StatusLine<'a>),
}

/// The word that starts the status line.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Badge {
    GoTo,
    Paused,
    Running,
    Input,
    Finished,
}

/// The status line after its badge.
#[derive(Clone, Copy, Debug)]
pub(crate) enum StatusLine<'a> {
    AskingForLine {
        typed: &'a str,
    },
    AskingForAddress {
        typed: &'a str,
    },
    /// What the selected instruction does.
    Meaning {
        steps: u64,
        meaning: &'a str,
    },
    Paused {
        at: Spot,
        steps: u64,
        note: Option<&'a Note>,
    },
    Running {
        steps: u64,
    },
    AskingForInput {
        /// Pascal reads text, and not a value at a time.
        wanted: Option<InputType>,
        typed: &'a str,
    },
    WaitingForInput(Option<InputType>),
    Finished {
        steps: u64,
    },
    Failed {
        at: Spot,
        message: &'a str,
    },
}

/// Where the program stands.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spot {
    Source { line: u32, column: u32 },
    Address(u32),
}

/// Why the program is paused, or what a key just did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Note {
    AtStart,
    AtBreakpoint,
    HistoryEnds,
    Interrupted,
    BreakpointSetAtLine(u32),
    BreakpointSetAtAddress(u32),
    BreakpointClearedAtLine(u32),
    BreakpointClearedAtAddress(u32),
    NoStatementFromHere,
    /// Each of these three has the name of a watched variable.
    Changed(String),
    WatchpointSet(String),
    WatchpointCleared(String),
    NoVariableSelected,
}

/// A row of the help.
#[derive(Clone, Copy, Debug)]
pub(crate) enum KeyCommand {
    Instruction,
    Statement,
    Over,
    Out,
    Continue,
    Backwards,
    Interrupt,
    Breakpoint,
    Watchpoint,
    Restart,
    Frames,
    GoTo,
    ChoosePane,
    Zoom,
    SelectRow,
    OpenOrClose,
    EndInput,
    Help,
    Quit,
}

/// What the last line says of a key.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hint {
    Instruction,
    Statement,
    Over,
    Continue,
    Backwards,
    Breakpoint,
    Help,
    Quit,
    Send,
    EndInput,
    StopTyping,
}

impl ScreenText<'_> {
    pub fn text(self, locale: Locale) -> String {
        match locale {
            Locale::English => english::watch::screen::text(self),
            Locale::Spanish => spanish::watch::screen::text(self),
        }
    }
}

impl KeyCommand {
    /// The names of the keys, and what they do.
    pub fn keys_and_effect(self, locale: Locale) -> (&'static str, &'static str) {
        match locale {
            Locale::English => english::watch::screen::command(self),
            Locale::Spanish => spanish::watch::screen::command(self),
        }
    }
}

impl Hint {
    /// The name of the key, and a word or two for what it does.
    pub fn keys_and_effect(self, locale: Locale) -> (&'static str, &'static str) {
        match locale {
            Locale::English => english::watch::screen::hint(self),
            Locale::Spanish => spanish::watch::screen::hint(self),
        }
    }
}
