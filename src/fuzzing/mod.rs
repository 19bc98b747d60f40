//! What must hold for any bytes at all. The fuzz targets and the property tests both call these, and each
//! panics if it does not hold.

pub(crate) mod modules;
#[cfg(test)]
mod tests;

use std::time::Duration;

use crate::diff::{Setting, Trial, accounts};
use crate::generate::Random;
use crate::pcode::Op;
use crate::pcode::file::repair_checksum;
use crate::pcode::text::{Mnemonics, assemble, assemble_course_in, write_listing};
use crate::{
    CompileErrors, CompileOptions, Language, Locale, Program, RunError, RunOptions, Source, StopReason,
    Stride, compile,
};

const NAME: &str = "fuzz.txt";
const INPUT: &[u8] = b"3 -7 2.5 true 0";
const MEMORY: u64 = 1 << 20;
/// A program that runs more instructions goes to no engine.
const STEPS: u64 = 5_000;

/// A source text gives errors that can be shown, or else a program that the engines agree on and whose
/// listing assembles to the same bytes.
pub fn front_end(language: Language, bytes: &[u8]) {
    let Ok(source) = Source::new(NAME, bytes) else { return };
    // The text's length chooses the options, so that the fuzzer's input stays a source file.
    let (sanitize, wrap) = (bytes.len() % 4 == 1, bytes.len() % 4 == 2);
    match compile(
        &source,
        &CompileOptions { language: Some(language), sanitize, wrap, ..CompileOptions::default() },
    ) {
        Ok(program) => {
            let object = program.to_bytes();
            let assembled =
                reassemble(&program).unwrap_or_else(|errors| panic!("the listing is refused:\n{errors}"));
            assert!(assembled.to_bytes() == object, "the listing gives other bytes");
            run_everywhere(&Program::from_bytes(object).expect("what was compiled loads"), Demand::Agreement);
        }
        Err(errors) => check_errors(&errors),
    }
}

/// An object file, with its checksum made right, is refused, or else can be listed and runs safely. Tells
/// whether it was accepted.
pub fn loader(bytes: &[u8]) -> bool {
    let mut file = bytes.to_vec();
    repair_checksum(&mut file);
    let loaded = Program::from_bytes(file);
    match &loaded {
        Ok(program) => {
            if let Err(errors) = reassemble(program) {
                check_errors(&errors);
            }
            run_everywhere(program, Demand::Safety);
        }
        Err(error) => {
            assert!(error.to_string().contains("P-code"), "`{error}` does not say what was expected")
        }
    }
    loaded.is_ok()
}

/// P-code as text gives errors that can be shown, or else an object file that loads and runs safely.
pub fn assembler(bytes: &[u8]) {
    let Ok(source) = Source::new(NAME, bytes) else { return };
    for outcome in [assemble(&source, 0), assemble_course_in(&source, 0, Locale::Spanish)] {
        match outcome.map(Program::from_verified) {
            Ok(program) => run_everywhere(
                &Program::from_bytes(program.to_bytes()).expect("what was assembled loads"),
                Demand::Safety,
            ),
            Err(errors) => check_errors(&errors),
        }
    }
}

/// A random module, shaped as no compiler would, passes the verifier and runs safely.
pub fn module(seed: u64) {
    let is_wild = seed % 2 == 1;
    let program = modules::random(seed, is_wild);
    run_everywhere(&program, if is_wild { Demand::Safety } else { Demand::Agreement });
}

fn check_errors(errors: &CompileErrors) {
    let positions = errors.diagnostics().iter().map(|error| (error.line(), error.column()));
    assert!(positions.is_sorted(), "the errors are out of order:\n{errors}");
    assert!(errors.to_string().starts_with(&format!("{NAME}:")), "there is no position:\n{errors}");
}

pub(crate) fn listing(program: &Program) -> String {
    let mut text = Vec::new();
    write_listing(program.module(), None, Mnemonics::English, &mut text).expect("a vector takes any bytes");
    String::from_utf8(text).expect("a listing is text")
}

fn reassemble(program: &Program) -> Result<Program, CompileErrors> {
    assemble_text(&listing(program))
}

pub(crate) fn assemble_text(text: &str) -> Result<Program, CompileErrors> {
    let source = Source::new(NAME, text).expect("any text is a source");
    assemble(&source, 0).map(Program::from_verified)
}

#[derive(Clone, Copy)]
enum Demand {
    Agreement,
    /// Hand-written P-code can see the bits of a NaN or overwrite the heap's own data, and so tell the engines
    /// apart. They must still not crash.
    Safety,
}

/// Routines of which one step may take any time, and those that give another result in each run.
const WAITING: [Op; 2] = [Op::ClockSleep, Op::Delay];
const TIMING: [Op; 3] = [Op::ClockNow, Op::ClockTicks, Op::ChooseSeed];

pub(crate) fn ops_of(program: &Program) -> impl Iterator<Item = Op> {
    let procedures = 0..program.module().procedures.len() as u32;
    procedures.flat_map(|index| program.module().instructions(index)).map(|(_, instruction)| instruction.op)
}

fn holds_any(program: &Program, ops: &[Op]) -> bool {
    ops_of(program).any(|op| ops.contains(&op))
}

/// One step can write gigabytes, as `write(1:maxlongint)` does, which the comparison and the debugger would keep.
fn writes_too_much(program: &Program) -> bool {
    let options = RunOptions { memory: MEMORY, max_steps: Some(STEPS), ..RunOptions::default() };
    matches!(program.run(&options, INPUT, &mut vec![0; 256 << 10][..]), Err(RunError::Output(_)))
}

fn run_everywhere(program: &Program, demand: Demand) {
    let demand = match (holds_any(program, &WAITING), holds_any(program, &TIMING)) {
        (true, _) => return,
        (false, true) => Demand::Safety,
        (false, false) => demand,
    };
    let trial = Trial::new(program, INPUT, MEMORY, Some(Duration::from_secs(60)));
    if writes_too_much(program) || trial.steps(STEPS, drop).is_none() {
        return;
    }
    watch(program);
    let expected = trial.run(&Setting::REFERENCE.into_oracle());
    let mut random = Random::new(crc32fast::hash(&program.module().code).into());
    for setting in Setting::sample(&mut random) {
        let found = trial.run(&setting.into_oracle());
        let holds = match demand {
            Demand::Agreement => found.agrees_with(&expected),
            Demand::Safety => !found.is_broken() && !expected.is_broken(),
        };
        assert!(holds, "interp and {setting} differ: {:#?}", accounts(&expected, &found));
    }
}

/// The sanitizer and the debugger take the program without a crash, and the debugger can show all that it passes.
fn watch(program: &Program) {
    const SHOWN_STEPS: usize = 150;
    let options = RunOptions { memory: MEMORY, max_steps: Some(STEPS), ..RunOptions::default() };
    drop(program.sanitize(&options, INPUT, std::io::sink()));
    let Ok(mut session) = program.debug(&options) else { return };
    session.give_input(INPUT);
    session.end_input();
    let mut shown = String::new();
    for count in 0..SHOWN_STEPS {
        shown = session.instruction();
        shown.extend(session.stack().map(|operand| operand.to_string()));
        if count % 16 == 0 {
            shown.extend(session.calls().flat_map(|call| call.variables()).map(|variable| variable.value()));
        }
        if session.step(Stride::Instruction) != StopReason::Arrived {
            break;
        }
    }
    session.step(Stride::Continue);
    session.step_back(Stride::Continue);
    std::hint::black_box(shown);
}
