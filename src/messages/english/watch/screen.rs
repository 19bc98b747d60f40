//! English for the debugger's screen.

use crate::messages::run::InputType;
use crate::messages::watch::screen::{Badge, Hint, KeyCommand, Note, ScreenText, Spot, StatusLine};

pub(in crate::messages) fn text(text: ScreenText<'_>) -> String {
    match text {
        ScreenText::SourceTitle { file } => format!("Source: {file}"),
        ScreenText::CodeTitle => "P-code".into(),
        ScreenText::VariablesTitle { procedure } => format!("Variables: {procedure}"),
        ScreenText::PartsTitle { whole } => format!("Variables: inside {whole}"),
        ScreenText::FramesTitle => "Frames".into(),
        ScreenText::Display(entries) => format!("display  {entries}"),
        ScreenText::FrameHeading { procedure, level, start } => {
            format!("{procedure}: level {level}, frame at {start}")
        }
        ScreenText::Links { return_address, caller_frame } => {
            format!("  returns to L{return_address}, frame {caller_frame}")
        }
        ScreenText::NoLinks => "  has no caller".into(),
        ScreenText::StackTitle => "Stack".into(),
        ScreenText::CallsTitle => "Calls".into(),
        ScreenText::ConsoleTitle => "Input/Output".into(),
        ScreenText::HelpTitle => "Help".into(),
        ScreenText::HelpFooter => "any key closes this".into(),
        ScreenText::ProcedureHeading(name) => format!("in {name}:"),
        ScreenText::HeapHeading => "in the heap:".into(),
        ScreenText::SourceMissing { line, column } => {
            format!("At {line}:{column}.\nThe source is missing or has changed.")
        }
        ScreenText::Stripped => "The file is stripped:\nit has no names or source positions.".into(),
        ScreenText::Badge(state) => badge(state).into(),
        ScreenText::Status(state) => status(state),
    }
}

fn badge(badge: Badge) -> &'static str {
    match badge {
        Badge::GoTo => "go to",
        Badge::Paused => "paused",
        Badge::Running => "running",
        Badge::Input => "input",
        Badge::Finished => "finished",
    }
}

fn status(status: StatusLine<'_>) -> String {
    match status {
        StatusLine::AskingForLine { typed } => format!("line: {typed}"),
        StatusLine::AskingForAddress { typed } => format!("address: {typed}"),
        StatusLine::Meaning { steps, meaning } => format!("step {steps}. {meaning}"),
        StatusLine::Paused { at, steps, note: None } => format!("{}, step {steps}", spot(at)),
        StatusLine::Paused { at, steps, note: Some(why) } => {
            format!("{}, step {steps}: {}", spot(at), note(why))
        }
        StatusLine::Running { steps } => format!("step {steps}; Esc interrupts"),
        StatusLine::AskingForInput { wanted: Some(InputType::Integer), typed } => {
            format!("type an integer: {typed}")
        }
        StatusLine::AskingForInput { wanted: Some(InputType::Real), typed } => {
            format!("type a real: {typed}")
        }
        StatusLine::AskingForInput { wanted: Some(InputType::Boolean), typed } => {
            format!("type a boolean: {typed}")
        }
        StatusLine::WaitingForInput(Some(InputType::Integer)) => {
            "waiting for an integer; Esc interrupts".into()
        }
        StatusLine::WaitingForInput(Some(InputType::Real)) => "waiting for a real; Esc interrupts".into(),
        StatusLine::WaitingForInput(Some(InputType::Boolean)) => {
            "waiting for a boolean; Esc interrupts".into()
        }
        StatusLine::AskingForInput { wanted: None, typed } => format!("type a line: {typed}"),
        StatusLine::WaitingForInput(None) => "waiting for input; Esc interrupts".into(),
        StatusLine::Finished { steps: 1 } => "the program ended after 1 step".into(),
        StatusLine::Finished { steps } => format!("the program ended after {steps} steps"),
        StatusLine::Failed { at, message } => format!("{}: {message}", spot(at)),
    }
}

fn spot(spot: Spot) -> String {
    match spot {
        Spot::Source { line, column } => format!("line {line}, column {column}"),
        Spot::Address(address) => format!("address {address}"),
    }
}

fn note(note: &Note) -> String {
    match note {
        Note::AtStart => "at the start".into(),
        Note::AtBreakpoint => "at a breakpoint".into(),
        Note::HistoryEnds => "the history goes no further back".into(),
        Note::Interrupted => "interrupted".into(),
        Note::BreakpointSetAtLine(line) => format!("breakpoint set at line {line}"),
        Note::BreakpointSetAtAddress(address) => format!("breakpoint set at address {address}"),
        Note::BreakpointClearedAtLine(line) => format!("breakpoint cleared at line {line}"),
        Note::BreakpointClearedAtAddress(address) => format!("breakpoint cleared at address {address}"),
        Note::Changed(name) => format!("`{name}` has changed"),
        Note::WatchpointSet(name) => format!("watching `{name}`"),
        Note::WatchpointCleared(name) => format!("no longer watching `{name}`"),
        Note::NoVariableSelected => "select a variable first".into(),
        Note::NoStatementFromHere => "no statement starts from this line on".into(),
    }
}

pub(in crate::messages) fn command(command: KeyCommand) -> (&'static str, &'static str) {
    match command {
        KeyCommand::Instruction => ("i  Right", "run one instruction"),
        KeyCommand::Statement => ("s  Space", "run one statement, into calls"),
        KeyCommand::Over => ("n", "run one statement, over calls"),
        KeyCommand::Out => ("o", "run out of this procedure"),
        KeyCommand::Continue => ("c", "continue, to a breakpoint or the end"),
        KeyCommand::Backwards => ("I S N O C  Left", "the same, backwards"),
        KeyCommand::Interrupt => ("Esc  Ctrl-C", "interrupt the running program"),
        KeyCommand::Breakpoint => ("b", "set or clear a breakpoint on the selected row"),
        KeyCommand::Watchpoint => ("w", "set or clear a watchpoint on the selected variable"),
        KeyCommand::Restart => ("r", "start the program again"),
        KeyCommand::Frames => ("f", "show the frames and the display, or the variables"),
        KeyCommand::GoTo => ("g", "go to a line, or in the P-code to an address"),
        KeyCommand::ChoosePane => ("Tab  Shift-Tab", "choose a pane"),
        KeyCommand::Zoom => ("z", "give that pane the whole screen, or take it back"),
        KeyCommand::SelectRow => ("Up Down PgUp PgDn", "select a row; Home and End too"),
        KeyCommand::OpenOrClose => ("Enter  Backspace", "open or close an array, struct or pointer"),
        KeyCommand::EndInput => ("Ctrl-D", "end the input that is being typed"),
        KeyCommand::Help => ("?  h", "show this help"),
        KeyCommand::Quit => ("q", "quit"),
    }
}

pub(in crate::messages) fn hint(hint: Hint) -> (&'static str, &'static str) {
    match hint {
        Hint::Instruction => ("i", "instr"),
        Hint::Statement => ("s", "statement"),
        Hint::Over => ("n", "over"),
        Hint::Continue => ("c", "continue"),
        Hint::Backwards => ("ISNC", "back"),
        Hint::Breakpoint => ("b", "break"),
        Hint::Help => ("?", "help"),
        Hint::Quit => ("q", "quit"),
        Hint::Send => ("Enter", "send"),
        Hint::EndInput => ("Ctrl-D", "end the input"),
        Hint::StopTyping => ("Esc", "back to the debugger"),
    }
}
