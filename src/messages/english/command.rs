//! The command line's reports in English.

use crate::messages::command::{Account, EngineFailure, Fatal, Message, OutputSummary, Phase};
use crate::messages::compile::Setting;
use crate::messages::run::InputType;

pub(in crate::messages) fn message(message: &Message<'_>) -> String {
    match *message {
        Message::CannotRead { file, cause } => format!("cannot read {file}: {cause}"),
        Message::NoSuchErrorCode(code) => format!("no compile error has the code `{code}`; a code looks like E301"),
        Message::CannotReadStandardInput(cause) => format!("cannot read standard input: {cause}"),
        Message::CannotWrite { file, cause } => format!("cannot write {file}: {cause}"),
        Message::CannotWriteOutput(cause) => format!("cannot write the output: {cause}"),
        Message::CannotUseTerminal(cause) => format!("cannot use the terminal: {cause}"),
        Message::UnknownMessageLanguage { value } => {
            format!("PILA_MESSAGES is `{value}`, but the languages of messages are `en` and `es`")
        }
        Message::OutputNeedsName => "standard input has no name: give the output one with `-o`".into(),
        Message::BinaryOnTerminal => "P-code is binary, so it is not written to a terminal".into(),
        Message::OutputIsSource { file } => format!("the output {file} is the source file itself: choose another"),
        Message::ObjectInsteadOfText { file } => format!("{file} is a P-code file, and this command reads text"),
        Message::NoMagicNumber => "not a P-code file: it does not start with Pila's magic number".into(),
        Message::SourceInsteadOfObject => {
            "not a P-code file: it looks like source text; translate it with `pilac`, or run it with `pila run`".into()
        }
        Message::DotOnlyForTree => "only `show tree` has `--format dot`".into(),
        Message::TraceNeedsInterpreter => "the trace runs on the interpreter, so not with `--engine jit`".into(),
        Message::SanitizerNeedsInterpreter => {
            "`--sanitize` runs on the interpreter, so not with `--engine jit`".into()
        }
        Message::StepLimitNeedsInterpreter => {
            "`--max-steps` runs on the interpreter, so not with `--engine jit`".into()
        }
        Message::DebuggerNeedsTerminal => "the debugger needs a terminal; `pila run --trace` does not".into(),
        Message::NoNativeCode => "this Pila was built without the feature `jit`, so it makes no native code".into(),
        Message::ImpossibleEnding { language, ending } => format!("a {language} program cannot end in `{ending}`"),
        Message::LanguageAssumed(language) => format!("{language} was assumed from how the text starts; `--lang` chooses another"),
        Message::ErrorsOmitted(1) => "1 more error is not shown; --max-errors sets how many are".into(),
        Message::ErrorsOmitted(count) => format!("{count} more errors are not shown; --max-errors sets how many are"),
        Message::JsonErrorsOmitted(count) => format!("{count} more not shown; --max-errors sets how many errors are"),
        Message::MoreMemoryForData { message } => format!("{message}; `--memory` gives it more"),
        Message::MoreMemoryForCalls { message } => format!("{message}; `--memory` gives them more room"),
        Message::MoreFolders { message } => format!("{message}; `--dir` adds a folder"),
        Message::AlsoPascal { file } => format!(
"note: {file} is taken as minipascal; with `--lang pascal` it is Pascal, and writes something else"),
        Message::AllowedBy(Setting::Language(language)) => format!("add `--lang {language}`, which allows this"),
        Message::AllowedBy(Setting::Mode(mode)) => format!("add `--mode {mode}`, or start the program with `{{$mode {mode}}}`"),
        Message::TryCourse => "this is P-code as the course writes it: assemble it with `--course`".into(),
        Message::WaitingFor(InputType::Integer) => "(waiting for an integer)".into(),
        Message::WaitingFor(InputType::Real) => "(waiting for a real)".into(),
        Message::WaitingFor(InputType::Boolean) => "(waiting for a boolean)".into(),
        Message::TracePrompt => "(any key steps, c runs to the end, q quits)".into(),
        Message::ProgressTemplate => "{wide_bar} {human_pos}/{human_len} programs, {eta} left".into(),
        Message::EnginesAgree { programs: 1 } => "the engines agree on 1 program".into(),
        Message::EnginesAgree { programs } => format!("the engines agree on {programs} programs"),
        Message::ProgramsOutOfTime { programs: 1, limit } => format!(
            "1 program ran out of time on the interpreter, so only the start of its output was compared; \
             `--time-limit` gives more than {limit:?}"
        ),
        Message::ProgramsOutOfTime { programs, limit } => format!(
            "{programs} programs ran out of time on the interpreter, so only the start of their output was \
             compared; `--time-limit` gives more than {limit:?}"
        ),
        Message::EnginesDisagree { program } => format!("the engines disagree on {program}"),
        Message::RepeatWith { command } => format!("to repeat it with the smallest program found:\n  {command}"),
        Message::CannotSaveDisagreement(cause) => format!("cannot write the program to the current folder: {cause}"),
        Message::CannotStartWorker(cause) => format!("cannot start a process to run the engines in: {cause}"),
    }
}

pub(in crate::messages) fn phase(phase: Phase) -> &'static str {
    match phase {
        Phase::Read => "read",
        Phase::Compile => "compile",
        Phase::Verify => "verify",
        Phase::Jit => "jit",
        Phase::Run => "run",
        Phase::Total => "total",
    }
}

pub(in crate::messages) fn fatal(cause: Fatal) -> &'static str {
    match cause {
        Fatal::FileCutShort => "cannot read a file that was cut short while Pila was using it",
        Fatal::TerminalGone => "cannot use the terminal: it has hung up",
        Fatal::OutOfMemory => "out of memory: the system gives Pila no more; `ulimit -v` shows its limit",
    }
}

pub(in crate::messages) fn account(account: &Account) -> String {
    match account {
        Account::Wrote { text, line } => format!("wrote `{text}` as line {line}"),
        Account::Finished(summary) => format!("ended normally, with {}", output(*summary)),
        Account::Stopped { output: summary, report } => {
            format!("stopped, with {}, at {report}", output(*summary))
        }
        Account::StillRunning(time) => format!("was still running after {time:.1?}"),
        Account::Broke(EngineFailure::Error(cause)) => format!("failed: {cause}"),
        Account::Broke(EngineFailure::Panic(cause)) => format!("panicked: {cause}"),
        Account::Broke(EngineFailure::Crash(status)) => format!("crashed ({status})"),
    }
}

fn output(OutputSummary { bytes, checksum }: OutputSummary) -> String {
    match checksum {
        Some(checksum) => format!("{bytes} bytes of output (checksum {checksum:08x})"),
        None => format!("{bytes} bytes of output"),
    }
}
