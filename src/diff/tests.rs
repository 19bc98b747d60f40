//! The engines agree, and an engine that does not is caught.

use std::fmt;
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::{Oracle, RANDOM_MEMORY, Setting, Subject, Trial, compare, compare_random, search, translate};
use crate::fuzzing::listing;
use crate::generate::scaled;
use crate::pcode::text::assemble;
use crate::{Language, Program, RunError, Source};

type Run = fn(&Program, &mut dyn Write) -> Result<(), RunError>;

struct WrongEngine(Run);

impl Oracle for WrongEngine {
    fn run(&self, program: &Program, _: u64, _: &[u8], output: &mut dyn Write) -> Result<(), RunError> {
        self.0(program, output)
    }
}

impl fmt::Display for WrongEngine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("wrong")
    }
}

fn wrong(run: Run) -> Arc<dyn Oracle> {
    Arc::new(WrongEngine(run))
}

fn interpret(program: &Program, output: &mut dyn Write) -> Result<(), RunError> {
    Setting::REFERENCE.run(program, RANDOM_MEMORY, b"", output)
}

fn interpret_text(text: &str, output: &mut dyn Write) -> Result<(), RunError> {
    interpret(&guarded(text), output)
}

fn guarded(text: &str) -> Program {
    translate(text, Language::Guarded).unwrap()
}

/// An engine that divides where it should take a remainder.
fn confuse_remainders(program: &Program, output: &mut dyn Write) -> Result<(), RunError> {
    let listing = listing(program).replace("  rem  ", "  div.i  ");
    let confused = assemble(&Source::new("wrong", listing).unwrap(), 0).unwrap();
    interpret(&Program::from_verified(confused), output)
}

fn differs(text: &str, run: Run) -> bool {
    let trial = Trial::new(&guarded(text), b"", RANDOM_MEMORY, Some(Duration::from_secs(600)));
    trial.disagreement(&wrong(run)).is_some()
}

#[test]
fn the_engines_agree_on_random_programs() {
    let done = AtomicU64::new(0);
    let disagreement = compare_random(1_000_000, scaled(60), || _ = done.fetch_add(1, Ordering::Relaxed));
    assert!(disagreement.is_none(), "{}", disagreement.unwrap());
    assert_eq!(done.into_inner(), scaled(60));
}

#[test]
fn a_wrong_engine_is_caught_and_its_program_shrunk() {
    let disagreement = search(0, 100, |_| vec![wrong(confuse_remainders)], || ()).expect("it is caught");
    let shrunk = String::from_utf8(disagreement.program.clone()).unwrap();
    assert!(
        shrunk.len() < 100 && (shrunk.contains('%') || shrunk.to_lowercase().contains("mod")),
        "{shrunk}"
    );

    let folder = tempfile::tempdir().unwrap();
    let commands = [(); 2].map(|()| disagreement.save(folder.path()).unwrap());
    assert_ne!(commands[0], commands[1], "an earlier file is kept");
    let path = commands[0].strip_prefix("pila diff ").unwrap().split(' ').next().unwrap();
    let saved = crate::compile(&Source::open(path).unwrap(), &Default::default()).unwrap();
    assert!(Trial::new(&saved, b"", RANDOM_MEMORY, None).disagreement(&wrong(confuse_remainders)).is_some());
}

#[test]
fn shrinking_passes_over_endless_loops_and_reports_the_first_difference() {
    let text = "program variables i: int; unused: double {
        write 1; do i < 3: { i = i + 1 } enddo; unused = 2.5; write 20 % (i + 4); write 2 }";
    let (program, suspect) = (&guarded(text), &wrong(confuse_remainders));
    let source = Some((text, Language::Guarded));
    let subject = Subject { name: "sample", program, source, input: b"", memory: RANDOM_MEMORY };
    let disagreement = subject.shrunk(suspect, subject.trial(None).disagreement(suspect).unwrap());
    let shrunk = String::from_utf8_lossy(&disagreement.program).replace(char::is_whitespace, "");
    assert_eq!(shrunk, "program{write20%1}");
    let report =
        "the engines disagree on sample\n  interp: wrote `0` as line 1\n  wrong: wrote `20` as line 1";
    assert_eq!(disagreement.to_string(), report);
}

#[test]
fn errors_their_positions_and_panics_are_compared() {
    let text = "program { write 1 / 0 }";
    assert!(!differs(text, interpret));
    assert!(differs(text, |_, _| Ok(())));
    assert!(differs(text, |_, output| interpret_text("program { write 1  / 0 }", output)));
    assert!(differs("program { }", |_, _| panic!("an engine's own fault")));
}

#[test]
fn a_stack_may_overflow_anywhere_but_the_output_until_then_counts() {
    let text = "program subprograms subprogram f() { f() } { write 1; write 2; f() }";
    assert!(!differs(text, |_, output| {
        interpret_text("program subprograms subprogram g() { g() } { write 1; g() }", output)
    }));
    assert!(differs(text, |_, output| {
        interpret_text("program subprograms subprogram f() { f() } { write 1; write 3; f() }", output)
    }));
}

#[test]
fn every_setting_gets_the_input() {
    let program =
        &guarded("program variables n: int { read n; do n > 0: { write 10 / (n - 3); n = n - 1 } enddo }");
    let subject = Subject { name: "sample", program, source: None, input: b"50", memory: RANDOM_MEMORY };
    assert!(compare(&subject).is_none());
    let output = subject.trial(None).run(&Setting::REFERENCE.into_oracle()).output;
    assert!(output.start.ends_with(b"\n3\n5\n10\n"));
}
