//! The messages of run-time errors, and of a run's statistics. Users' text in them is already escaped and quoted.

use std::time::Duration;

use super::{Locale, english, spanish};

/// The type of value that a read asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InputType {
    Integer,
    Real,
    Boolean,
}

/// Why a word of input is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InputMistake {
    NotAnInteger,
    NotAReal,
    NotABoolean,
    CommaInInteger,
    CommaInReal,
    DashInInteger,
    DashInReal,
    HugeInteger,
    HugeReal,
}

/// What a run-time error says after its position.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cause {
    DivisionByZero,
    DivisorNotPositive(i64),
    NoSuchInteger(f64),
    IndexOutOfBounds {
        index: i64,
        low: i64,
        high: i64,
    },
    IndexOfEmptyArray(i64),
    FollowingNull,
    DeletingNull,
    FollowingDeleted,
    DeletingDeleted,
    EndOfInput(InputType),
    InvalidInput {
        word: String,
        mistake: InputMistake,
    },
    Check(super::pascal::checks::FailedCheck),
    Library(super::pascal::library::Failure),
    StackOverflow,
    HeapFull {
        budget: u64,
    },
    GlobalsTooLarge {
        bytes: u64,
        budget: u64,
    },
    /// Each of these three holds the system's own words.
    NoRoomForMemory(String),
    NoRoomForInterpreter(String),
    NoRoomForNativeStack(String),
    TimeLimit(Duration),
    StepLimit(u64),
    Cancelled,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ProcedureName {
    Main,
    Named(String),
    /// A procedure of a stripped program, by its index.
    Numbered(u32),
}

/// Where an instruction is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CodePlace<'a> {
    Source { file: &'a str, line: u32, column: u32 },
    Address(u32),
}

/// A line of the chain of calls under a run-time error.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ChainLine<'a> {
    In(&'a ProcedureName),
    CalledFrom(&'a ProcedureName, CodePlace<'a>),
    Omitted { calls: usize },
}

/// Why a run ended through no fault of the program. The text is the system's or the code generator's own.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Obstacle<'a> {
    Input(&'a str),
    Output(&'a str),
    NativeCode(&'a str),
    Timer(&'a str),
    StepLimitOnNativeCode,
    NoNativeBackEnd,
}

/// A line of a run's statistics.
#[derive(Clone, Debug)]
pub(crate) enum StatsLine {
    Steps(u64),
    CompiledNothing,
    /// In Cranelift's or the system's words.
    CannotCompile(String),
    AfterExits {
        continuations: usize,
        recompiled: usize,
    },
    Compiled {
        bytes: usize,
        procedures: usize,
        loops: usize,
    },
    Procedure(ProcedureName),
    Loop {
        address: u32,
        procedure: ProcedureName,
    },
    More(usize),
}

macro_rules! worded_by {
    ($($message:ty => $function:ident,)*) => {
        $(impl $message {
            pub fn text(&self, locale: Locale) -> String {
                match locale {
                    Locale::English => english::run::$function(self),
                    Locale::Spanish => spanish::run::$function(self),
                }
            }
        })*
    };
}

worded_by! {
    Cause => cause,
    ProcedureName => procedure,
    CodePlace<'_> => place,
    ChainLine<'_> => chain_line,
    Obstacle<'_> => obstacle,
    StatsLine => stats_line,
}
