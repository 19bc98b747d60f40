//! English for run-time errors and a run's statistics.

use crate::messages::run::{
    Cause, ChainLine, CodePlace, InputMistake, InputType, Obstacle, ProcedureName, StatsLine,
};

pub(in crate::messages) fn cause(cause: &Cause) -> String {
    match cause {
        Cause::DivisionByZero => "division by zero".into(),
        Cause::DivisorNotPositive(divisor) => {
            format!("the right operand of `%` is {divisor}, which is not positive")
        }
        Cause::NoSuchInteger(real) => format!("{real:?} does not fit in an integer"),
        Cause::IndexOutOfBounds { index, low, high } => {
            format!("index {index} is out of range {low}..{high}")
        }
        Cause::IndexOfEmptyArray(index) => format!("index {index} is out of range: the array has length 0"),
        Cause::FollowingNull => "following a null pointer".into(),
        Cause::DeletingNull => "deleting a null pointer".into(),
        Cause::FollowingDeleted => "following a pointer to a deleted object".into(),
        Cause::DeletingDeleted => "deleting a pointer to a deleted object".into(),
        Cause::EndOfInput(InputType::Integer) => "end of input where an integer was expected".into(),
        Cause::EndOfInput(InputType::Real) => "end of input where a real was expected".into(),
        Cause::EndOfInput(InputType::Boolean) => "end of input where a boolean was expected".into(),
        Cause::InvalidInput { word, mistake } => invalid_input(word, *mistake),
        Cause::Check(check) => super::pascal::checks::failed_check(check),
        Cause::Library(failure) => super::pascal::library::failure(failure),
        Cause::StackOverflow => "stack overflow: the calls are too deep or their frames too large".into(),
        Cause::HeapFull { budget } => {
            format!("out of memory: the machine's {budget} bytes have no room for this object")
        }
        Cause::GlobalsTooLarge { bytes, budget } => {
            format!("out of memory: the global variables take {bytes} bytes, and the machine has {budget}")
        }
        Cause::NoRoomForMemory(error) => {
            format!("out of memory: the system has no room for the machine's memory: {error}")
        }
        Cause::NoRoomForInterpreter(error) => {
            format!("out of memory: the system has no room for the interpreter: {error}")
        }
        Cause::NoRoomForNativeStack(error) => {
            format!("out of memory: the system has no room for a stack: {error}")
        }
        Cause::TimeLimit(limit) => {
            format!("time limit exceeded: the program is still running after {} s", limit.as_secs_f64())
        }
        Cause::StepLimit(1) => "step limit exceeded: the program is still running after 1 instruction".into(),
        Cause::StepLimit(limit) => {
            format!("step limit exceeded: the program is still running after {limit} instructions")
        }
        Cause::Cancelled => "the run was cancelled".into(),
    }
}

fn invalid_input(word: &str, mistake: InputMistake) -> String {
    match mistake {
        InputMistake::NotAnInteger => format!("invalid input: {word} is not an integer"),
        InputMistake::NotAReal => format!("invalid input: {word} is not a real"),
        InputMistake::NotABoolean => {
            format!("invalid input: {word} is not a boolean; write `true` or `false`")
        }
        InputMistake::CommaInInteger => {
            format!(
                "invalid input: {word} is not an integer; it has a decimal comma, and an integer has only digits"
            )
        }
        InputMistake::CommaInReal => {
            format!("invalid input: {word} is not a real; write a decimal point, not a decimal comma")
        }
        InputMistake::DashInInteger => {
            format!("invalid input: {word} is not an integer; write the ASCII `-` for a minus sign")
        }
        InputMistake::DashInReal => {
            format!("invalid input: {word} is not a real; write the ASCII `-` for a minus sign")
        }
        InputMistake::HugeInteger => format!("invalid input: {word} is not an integer that fits in 64 bits"),
        InputMistake::HugeReal => format!("invalid input: {word} is not a real that fits in 64 bits"),
    }
}

pub(in crate::messages) fn procedure(name: &ProcedureName) -> String {
    match name {
        ProcedureName::Main => "the main program".into(),
        ProcedureName::Named(name) => name.clone(),
        ProcedureName::Numbered(index) => format!("procedure {index}"),
    }
}

pub(in crate::messages) fn place(place: &CodePlace<'_>) -> String {
    match place {
        CodePlace::Source { file, line, column } => format!("{file}:{line}:{column}"),
        CodePlace::Address(address) => format!("address {address}"),
    }
}

pub(in crate::messages) fn chain_line(line: &ChainLine<'_>) -> String {
    match line {
        ChainLine::In(name) => format!("in {}", procedure(name)),
        ChainLine::CalledFrom(name, call) => format!("called from {} at {}", procedure(name), place(call)),
        ChainLine::Omitted { calls } => format!("... {calls} more calls ..."),
    }
}

pub(in crate::messages) fn obstacle(obstacle: &Obstacle<'_>) -> String {
    match obstacle {
        Obstacle::Input(error) => format!("cannot read the program's input: {error}"),
        Obstacle::Output(error) => format!("cannot write the program's output: {error}"),
        Obstacle::NativeCode(error) => format!("cannot compile to native code: {error}"),
        Obstacle::Timer(error) => format!("cannot start the thread that keeps the time limit: {error}"),
        Obstacle::NoNativeBackEnd => "cannot compile to native code: this build of Pila has no JIT".into(),
        Obstacle::StepLimitOnNativeCode => {
            "only the interpreter counts steps, so the engine `jit` cannot keep a step limit".into()
        }
    }
}

pub(in crate::messages) fn stats_line(line: &StatsLine) -> String {
    match line {
        StatsLine::Steps(1) => "ran 1 instruction".into(),
        StatsLine::Steps(steps) => format!("ran {steps} instructions"),
        StatsLine::CannotCompile(cause) => format!("could not compile to native code: {cause}"),
        StatsLine::AfterExits { continuations, recompiled } => {
            format!("after side exits: continuations {continuations}, recompilations {recompiled}")
        }
        StatsLine::CompiledNothing => "compiled nothing to native code".into(),
        StatsLine::Compiled { bytes, procedures, loops } => {
            format!("compiled to {bytes} bytes of native code: procedures {procedures}, loops {loops}")
        }
        StatsLine::Procedure(name) => procedure(name),
        StatsLine::Loop { address, procedure: name } => {
            format!("the loop at address {address} in {}", procedure(name))
        }
        StatsLine::More(count) => format!("and {count} more"),
    }
}
