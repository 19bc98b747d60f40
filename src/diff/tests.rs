//! The engines agree, and an engine that does not is caught.

use std::io::Write;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;
use std::{env, fmt, hint};

use super::comparison::RANDOM_MEMORY;
use super::{Conclusion, Disagreement, EngineComparison, Oracle, Origin, Setting, Subject, Trial, serve};
use crate::fuzzing::listing;
use crate::generate::{Random, Recipe, scaled};
use crate::pcode::text::assemble;
use crate::{Language, Locale, Program, RunError, Source};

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
    Origin::new(String::new(), Language::Guarded).translate(text).unwrap()
}

const REMAINDER: &str = "  rem  ";

/// An engine that divides where it should take a remainder.
fn confuse_remainders(program: &Program, output: &mut dyn Write) -> Result<(), RunError> {
    let listing = listing(program).replace(REMAINDER, "  div.i  ");
    let confused = assemble(&Source::new("wrong", listing).unwrap(), 0).unwrap();
    interpret(&Program::from_verified(confused), output)
}

fn crash_on_remainders(program: &Program, output: &mut dyn Write) -> Result<(), RunError> {
    if listing(program).contains(REMAINDER) {
        // SAFETY: no memory of Rust's is at this address. It is never mapped, so the write ends the worker.
        unsafe { std::ptr::without_provenance_mut::<u64>(8).write_volatile(0) };
    }
    interpret(program, output)
}

fn hang_on_remainders(program: &Program, output: &mut dyn Write) -> Result<(), RunError> {
    let has_remainder = listing(program).contains(REMAINDER);
    while hint::black_box(has_remainder) {}
    interpret(program, output)
}

fn oracle_named(name: &str) -> Option<Arc<dyn Oracle>> {
    match name {
        "confused" => Some(wrong(confuse_remainders)),
        "crashing" => Some(wrong(crash_on_remainders)),
        "hanging" => Some(wrong(hang_on_remainders)),
        _ => Setting::named(name).map(Setting::into_oracle),
    }
}

const IS_WORKER: &str = "PILA_TEST_WORKER";

/// Its workers are this test program again, running one test that then serves instead.
fn comparison(time_limit: Duration) -> EngineComparison {
    let worker_command = || {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["--exact", "diff::tests::every_setting_gets_the_input"]).env(IS_WORKER, "1");
        command
    };
    EngineComparison::new(worker_command, time_limit)
}

const AMPLE_TIME: Duration = Duration::from_secs(600);
const SHORT_TIME: Duration = Duration::from_millis(400);

#[test]
fn every_setting_gets_the_input() {
    if env::var_os(IS_WORKER).is_some() {
        return serve(oracle_named).unwrap();
    }
    let program =
        &guarded("program variables n: int { read n; do n > 0: { write 10 / (n - 3); n = n - 1 } enddo }");
    let subject = Subject { name: "sample", program, source: None, input: b"50", memory: RANDOM_MEMORY };
    let comparison = comparison(AMPLE_TIME);
    assert!(matches!(comparison.of_program(subject).unwrap(), Conclusion::Agreement { out_of_time: 0 }));
    // This engine ignores the input, so the report shows what the reference made of it.
    let disagreement = disagreement(comparison.of_program_with(subject, |_| vec!["confused".into()]));
    assert!(disagreement.report(Locale::English).contains("interp: wrote `0` as line 1"));
}

#[track_caller]
fn disagreement(conclusion: std::io::Result<Conclusion>) -> Disagreement {
    match conclusion.unwrap() {
        Conclusion::Disagreement(disagreement) => *disagreement,
        agreement => panic!("{agreement:?}"),
    }
}

/// The smallest program found, without its spaces, and the report.
fn shrunk(text: &str, suspect: &str, time_limit: Duration) -> (String, String) {
    let origin =
        Origin::new(text.into(), if text.ends_with("end.") { Language::Pascal } else { Language::Guarded });
    let (program, source) = (&origin.translate(text).unwrap(), Some(&origin));
    let subject = Subject { name: "sample", program, source, input: b"", memory: RANDOM_MEMORY };
    let disagreement =
        disagreement(comparison(time_limit).of_program_with(subject, |_| vec![suspect.into()]));
    let program = String::from_utf8_lossy(&disagreement.program).replace(char::is_whitespace, "");
    (program, disagreement.report(Locale::English))
}

fn differs(text: &str, suspect: Run) -> bool {
    let trial = Trial::new(&guarded(text), b"", RANDOM_MEMORY, None);
    !trial.run(&wrong(suspect)).agrees_with(&trial.run(&Setting::REFERENCE.into_oracle()))
}

#[test]
fn a_worker_finds_each_setting_by_its_name() {
    let samples = (0..200).flat_map(|seed| Setting::sample(&mut Random::new(seed)));
    for setting in Setting::all_for(&guarded("program { }")).chain(samples).chain([Setting::REFERENCE]) {
        assert_eq!(format!("{:?}", Setting::named(&setting.to_string())), format!("{:?}", Some(setting)));
    }
}

#[test]
fn the_engines_agree_on_random_programs() {
    let done = AtomicU64::new(0);
    let progress = || _ = done.fetch_add(1, Ordering::Relaxed);
    let conclusion = comparison(AMPLE_TIME).of_random(None, 1_000_000, scaled(60), progress).unwrap();
    assert!(matches!(conclusion, Conclusion::Agreement { out_of_time: 0 }), "{conclusion:?}");
    assert_eq!(done.into_inner(), scaled(60));
}

#[test]
fn a_wrong_engine_is_caught_and_its_program_shrunk() {
    // A short program shrinks quickly.
    let is_short = |seed| Recipe::sample(seed).text().len() < 2_000;
    let suspects = |seed| if is_short(seed) { vec!["confused".into()] } else { Vec::new() };
    let disagreement =
        disagreement(comparison(AMPLE_TIME).of_random_with(Recipe::sample, 0, 1_000, suspects, || ()));
    let shrunk = String::from_utf8(disagreement.program.clone()).unwrap();
    assert!(
        shrunk.len() < 100 && (shrunk.contains('%') || shrunk.to_lowercase().contains("mod")),
        "{shrunk}"
    );

    let folder = tempfile::tempdir().unwrap();
    let commands = [(); 2].map(|()| disagreement.save(folder.path()).unwrap());
    assert_ne!(commands[0], commands[1], "an earlier file is kept");
    assert!(commands[0].ends_with(" --time-limit 600"), "{}", commands[0]);
    let path = commands[0].strip_prefix("pila diff ").unwrap().split(' ').next().unwrap();
    let saved = crate::compile(&Source::open(path).unwrap(), &Default::default()).unwrap();
    let trial = Trial::new(&saved, b"", RANDOM_MEMORY, None);
    assert!(!trial.run(&wrong(confuse_remainders)).agrees_with(&trial.run(&wrong(interpret))));
}

const WITH_REMAINDER: &str = "program variables i: int; unused: double {
    write 1; do i < 3: { i = i + 1 } enddo; unused = 2.5; write 20 % (i + 4); write 2 }";

#[test]
fn shrinking_passes_over_endless_loops_and_reports_the_first_difference() {
    let (program, report) = shrunk(WITH_REMAINDER, "confused", AMPLE_TIME);
    assert_eq!(program, "program{write20%1}");
    let expected =
        "the engines disagree on sample\n  interp: wrote `0` as line 1\n  confused: wrote `20` as line 1";
    assert_eq!(report, expected);
}

#[test]
fn pascal_is_shrunk_through_its_blocks_strings_and_comments() {
    let text = "program p; type r = record n: longint end; var a: r; s: string;
        procedure unused; begin writeln('begin (; {') end;
        begin
          s := 'it''s ]'; // end)
          repeat
            case a.n of 0: a.n := 3; else a.n := 9 end;
          until a.n > 0;
          writeln(20 mod (a.n + 4));
        end.";
    let (program, _) = shrunk(text, "confused", AMPLE_TIME);
    assert!(["unused", "repeat", "case", "'", "//"].iter().all(|gone| !program.contains(gone)), "{program}");
    assert!(program.contains("mod"), "{program}");
}

#[test]
fn a_compared_run_changes_no_file_and_shows_its_exit_status() {
    let text = "var f: text; n: longint;
        begin assign(f, 'compared.tmp'); rewrite(f); write(f, 7); reset(f); read(f, n); halt(n) end.";
    let (program, mut output) =
        (Origin::new(String::new(), Language::Pascal).translate(text).unwrap(), Vec::new());
    interpret(&program, &mut output).unwrap();
    assert_eq!(output, b"[exit status 7]\n");
    assert!(!std::path::Path::new("compared.tmp").exists());
}

/// Checks that nothing is left but one statement that writes a remainder of two plain operands.
#[track_caller]
fn assert_is_one_remainder(program: &str) {
    let operands = program.split_once("{write").and_then(|(_, rest)| rest.strip_suffix('}')?.split_once('%'));
    let is_plain = |operand: &str| operand.chars().all(char::is_alphanumeric);
    assert!(operands.is_some_and(|(left, right)| is_plain(left) && is_plain(right)), "{program}");
}

#[test]
fn a_crash_is_survived_and_shrunk() {
    let (program, report) = shrunk(WITH_REMAINDER, "crashing", AMPLE_TIME);
    assert_is_one_remainder(&program);
    assert!(report.contains("crashing: crashed (signal: 11 (SIGSEGV)"), "{report}");
}

#[test]
fn a_hang_is_survived_and_shrunk() {
    let (program, report) = shrunk("program { write 1; write 20 % (3 + 4) }", "hanging", SHORT_TIME);
    assert_is_one_remainder(&program);
    assert!(report.contains("hanging: was still running after"), "{report}");
}

#[test]
fn engines_that_all_run_out_of_time_agree_if_their_output_does() {
    let comparison = comparison(SHORT_TIME);
    let program =
        &guarded("program { do true: { write 900000000000000000 % 700000000 * 1000000000 } enddo }");
    let subject = Subject { name: "sample", program, source: None, input: b"", memory: RANDOM_MEMORY };
    assert!(matches!(comparison.of_program(subject).unwrap(), Conclusion::Agreement { out_of_time: 1 }));
    let disagreement = disagreement(comparison.of_program_with(subject, |_| vec!["confused".into()]));
    assert!(disagreement.report(Locale::English).contains("confused: wrote `1285714285000000000` as line 1"));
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
