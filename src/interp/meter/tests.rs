//! Time limits, step limits and cancellation, in the fast loop and under the stepper.

use std::io::{self, Read, Write};
use std::thread;
use std::time::Duration;

use crate::interp::{Interpreter, Step, Stepper};
use crate::runtime::{Cancel, Runtime, Streams};
use crate::{CompileOptions, Engine, Fault, FaultKind, Program, RunError, RunOptions, Source, machine};

const ENDLESS_LOOP: &str = "program variables i: int subprograms subprogram spin()
    { do true: { i = i + 1 } enddo }
    { write 1; spin() }";

fn compile(name: &str, text: &str) -> Program {
    crate::compile(&Source::new(name, text).unwrap(), &CompileOptions::default()).unwrap()
}

fn interpreting() -> RunOptions {
    RunOptions { engine: Engine::Interp, ..RunOptions::default() }
}

fn within_a_moment() -> RunOptions {
    RunOptions { time_limit: Some(Duration::from_millis(50)), ..interpreting() }
}

fn fault(outcome: Result<impl std::fmt::Debug, RunError>) -> Fault {
    match outcome {
        Err(RunError::Fault(fault)) => fault,
        other => panic!("{other:?}"),
    }
}

/// The output, the error and the count of steps.
type RunRecord = (Vec<u8>, Option<String>, Option<u64>);

fn run_fast(program: &Program, options: &RunOptions) -> RunRecord {
    let (mut input, mut output) = (io::empty(), Vec::new());
    let (stats, outcome) = machine::run(program.module(), options, Streams::new(&mut input, &mut output));
    (output, outcome.err().map(|error| error.to_string()), stats.steps())
}

/// Its count is of the calls of `step` that met no limit, which is how many instructions a trace shows.
fn run_stepping(program: &Program, options: &RunOptions) -> RunRecord {
    let (mut input, mut output) = (io::empty(), Vec::new());
    let runtime =
        Runtime::start(program.module(), &options.settings(), Streams::new(&mut input, &mut output)).unwrap();
    let interpreter = Interpreter::new(&runtime).unwrap();
    let (mut stepper, mut steps) = (Stepper::new(&interpreter), 0);
    let error = loop {
        if let Some(error) = stepper.limit_reached() {
            break Some(error.to_string());
        }
        steps += 1;
        match stepper.step() {
            Step::Ran => {}
            Step::Finished => break None,
            Step::Failed(error) => break Some(error.to_string()),
        }
    };
    drop(interpreter);
    drop(runtime);
    (output, error, Some(steps))
}

#[test]
fn a_step_is_one_plain_instruction() {
    let program = compile("sum.calc", "out 2 + 3;");
    let instructions = program.module().instructions(0).count() as u64;
    let limited = |steps| run_fast(&program, &RunOptions { max_steps: Some(steps), ..RunOptions::default() });
    assert_eq!(limited(u64::MAX), (b"5\n".to_vec(), None, Some(instructions)));
    assert_eq!(limited(instructions), (b"5\n".to_vec(), None, Some(instructions)));
    let message =
        "sum.calc:1:7: runtime error: step limit exceeded: the program is still running after 2 instructions";
    assert_eq!(limited(2), (Vec::new(), Some(message.to_owned()), Some(2)));
    assert_eq!(run_fast(&program, &interpreting()).2, None);
}

#[test]
fn every_step_limit_stops_the_fast_loop_where_it_stops_the_stepper() {
    // It ends by failing in the middle of a fused form.
    let text =
        "program variables i: int; v: array int[3] subprograms subprogram f(n: int) { write n * 2 + 1 }
        { do true: { f(v[i]); i = i + 1 } enddo }";
    let program = compile("steps.guard", text);
    for steps in 0..80 {
        let options = RunOptions { max_steps: Some(steps), ..RunOptions::default() };
        let account = run_fast(&program, &options);
        assert_eq!(account, run_stepping(&program, &options), "{steps}");
        assert!(steps < 79 || account.1.unwrap().contains("out of range"));
    }
    let endless = compile("endless.guard", ENDLESS_LOOP);
    for steps in [16_383, 16_384, 16_385, 40_001] {
        let options = RunOptions { max_steps: Some(steps), ..RunOptions::default() };
        assert_eq!(run_fast(&endless, &options), run_stepping(&endless, &options), "{steps}");
    }
}

#[test]
fn native_code_alone_cannot_keep_a_step_limit() {
    let options = RunOptions { engine: Engine::Jit, max_steps: Some(100), ..RunOptions::default() };
    let outcome = compile("one.calc", "out 1;").run(&options, io::empty(), io::sink());
    assert!(matches!(outcome, Err(RunError::StepLimitOnJit)), "{outcome:?}");
}

#[test]
fn a_time_limit_ends_a_loop_with_its_position_chain_and_output() {
    let (program, mut output) = (compile("endless.guard", ENDLESS_LOOP), Vec::new());
    let options = RunOptions { time_limit: Some(Duration::from_millis(300)), ..interpreting() };
    let fault = fault(program.run(&options, io::empty(), &mut output));
    assert_eq!((fault.kind(), &output[..]), (FaultKind::TimeLimit, &b"1\n"[..]));
    let chain =
        fault.call_chain().iter().map(|call| (call.name(), call.position().unwrap().line, call.depth()));
    assert_eq!(Vec::from_iter(chain), [(Some("spin"), 2, 1), (None, 3, 0)]);
    assert!(run_stepping(&program, &within_a_moment()).1.unwrap().contains("still running after 0.05 s"));
}

#[test]
fn a_time_limit_ends_recursion_straight_code_and_a_read_without_end() {
    let recursion =
        "program subprograms subprogram f(n: int) { if n > 0: { f(n - 1); f(n - 1) } endif } { f(99) }";
    let copies = format!(
        "program variables a: array int[4000000]; b: array int[4000000] {{ {} a = b }}",
        "a = b;".repeat(5000)
    );
    for text in [recursion, &copies, "program variables n: int { read n }"] {
        let outcome = compile("long.guard", text).run(&within_a_moment(), io::repeat(b' '), io::sink());
        assert_eq!(fault(outcome).kind(), FaultKind::TimeLimit);
    }
}

#[test]
fn a_run_within_its_limits_does_not_wait_for_them() {
    let options =
        RunOptions { time_limit: Some(Duration::MAX), cancel: Some(Cancel::new()), ..RunOptions::default() };
    assert_eq!(run_fast(&compile("one.calc", "out 1;"), &options), (b"1\n".to_vec(), None, None));
}

/// Cancels when the program reads.
struct Cancelling(Cancel);

impl Read for Cancelling {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let cancel = self.0.clone();
        thread::spawn(move || cancel.cancel()).join().unwrap();
        b"1 ".as_slice().read(buffer)
    }
}

#[test]
fn cancelling_ends_the_runs_in_progress_and_all_later_ones() {
    let cancel = Cancel::new();
    let options = RunOptions { cancel: Some(cancel.clone()), ..interpreting() };
    let endless = compile("endless.guard", ENDLESS_LOOP);
    let straight = compile("straight.calc", &format!("int n; in n; {}", "n = n + 1;".repeat(10_000)));
    thread::scope(|scope| {
        let other = scope.spawn(|| endless.run(&options, io::empty(), io::sink()));
        assert_eq!(
            fault(straight.run(&options, Cancelling(cancel.clone()), io::sink())).kind(),
            FaultKind::Cancelled
        );
        assert_eq!(fault(other.join().unwrap()).kind(), FaultKind::Cancelled);
    });
    assert!(cancel.is_cancelled());
    let (output, error, _) = run_fast(&endless, &options);
    assert!(output.is_empty() && error.unwrap().ends_with("the run was cancelled"));
}

struct TimingOut;

impl Read for TimingOut {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::TimedOut.into())
    }
}

impl Write for TimingOut {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::ErrorKind::TimedOut.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_stream_that_times_out_has_reached_the_time_limit() {
    let options = RunOptions { time_limit: Some(Duration::from_secs(1000)), ..interpreting() };
    let kind = |text| fault(compile("wait.calc", text).run(&options, TimingOut, TimingOut)).kind();
    assert_eq!(kind("int n; in n;"), FaultKind::TimeLimit);
    assert_eq!(kind("out 1;"), FaultKind::TimeLimit);
    assert_eq!(kind("out 1; out 1 / 0;"), FaultKind::DivisionByZero);
}
