//! That a run changes tiers where it should. The expected outputs are worked out in Rust.

#[cfg(feature = "cli")]
mod instructions;

use std::path::PathBuf;
use std::time::Duration;
use std::{fs, io};

use super::{Engine, RunOptions, Stats, Tuning};
use crate::{CompileOptions, RunError, Source, compile};

const REPEATABLE: Tuning =
    Tuning { period: 4, background: false, frequent_exit: Duration::MAX, ..Tuning::USUAL };

fn run(text: &str, engine: Engine, tuning: Tuning) -> (Result<Stats, RunError>, String) {
    let program = compile(&Source::new("test.guard", text).unwrap(), &CompileOptions::default()).unwrap();
    let mut output = Vec::new();
    let outcome =
        program.run(&RunOptions { engine, tuning, ..RunOptions::default() }, io::empty(), &mut output);
    (outcome, String::from_utf8(output).unwrap())
}

/// `late` is inlined, and its arm first runs when the loop is long compiled. It finds a zeroed array and both arguments.
const LATE_ARM: &str = "program variables i: int; s: int; t: int
    subprograms subprogram late(n: int, & sum: int) variables a: array int[3]; k: int
    { t = t + 1; if n >= 100: { a[k] = a[k] + n; sum = sum + a[0] + a[2] + t } endif }
    { do i < 300: { late(i, s); s = s + 1; i = i + 1 } enddo; write s }";

fn late_arm_output() -> String {
    format!("{}\n", 300 + (100..300).map(|n| n + n + 1).sum::<i64>())
}

#[test]
fn an_arm_that_turns_hot_has_its_function_compiled_again() {
    for engine in [Engine::Auto, Engine::Jit] {
        let (stats, output) = run(LATE_ARM, engine, REPEATABLE);
        assert_eq!(output, late_arm_output());
        assert!(stats.unwrap().recompiled > 0, "{engine}");
    }
}

#[test]
fn an_arm_that_is_reached_now_and_then_gets_a_function_of_its_own() {
    for engine in [Engine::Auto, Engine::Jit] {
        let (stats, output) = run(LATE_ARM, engine, Tuning { frequent_exit: Duration::ZERO, ..REPEATABLE });
        assert_eq!(output, late_arm_output());
        let stats = stats.unwrap();
        assert!(stats.recompiled == 0 && stats.continuations > 0, "{engine}: {stats}");
    }
}

#[test]
fn arms_of_a_table_that_turn_hot_one_by_one_take_few_compilations() {
    let arms: Vec<String> = (0..60).map(|key| format!("j == {key}: {{ s = s + {key} }}")).collect();
    let text = format!(
        "program variables i: int; j: int; s: int
         {{ do i < 3000: {{ j = i / 50; if {} endif; i = i + 1 }} enddo; write s }}",
        arms.join(" [] ")
    );
    let (stats, output) = run(&text, Engine::Auto, REPEATABLE);
    assert_eq!(output, format!("{}\n", 50 * (0..60).sum::<i64>()));
    assert!((1..=2).contains(&stats.unwrap().recompiled));
}

#[test]
fn a_failure_after_a_side_exit_has_its_whole_chain_of_calls() {
    let text = "program variables i: int; s: int subprograms
        subprogram inner(n: int) { if n == 90: { write s; s = 1 / (n - 90) } endif; s = s + 1 };
        subprogram outer(n: int) { inner(n) }
        { do true: { outer(i); i = i + 1 } enddo }";
    for engine in [Engine::Auto, Engine::Jit] {
        let (Err(RunError::Fault(fault)), output) = run(text, engine, REPEATABLE) else {
            panic!("it divides by zero")
        };
        assert_eq!(output, "90\n");
        let expected = "test.guard:2:65: runtime error: division by zero\n  in `inner`\n  \
            called from `outer` at test.guard:3:36\n  called from the main program at test.guard:4:22";
        assert_eq!(fault.to_string(), expected);
    }
}

#[test]
fn the_procedure_around_a_hot_loop_is_compiled_after_a_few_calls() {
    let text = "program variables s: int subprograms subprogram sum() variables i: int { do i < 500: { s = s + i; i = i + 1 } enddo }
                { sum(); sum(); sum(); sum(); write s }";
    let (stats, output) = run(text, Engine::Auto, Tuning { period: 100, ..REPEATABLE });
    assert_eq!(output, format!("{}\n", 4 * (0..500).sum::<i64>()));
    let stats = stats.unwrap();
    assert_eq!((stats.loops, stats.procedures), (1, 1));
}

/// With the usual tuning, a short program may end before its code is ready.
#[test]
fn optimised_code_runs_the_hot_programs_of_the_corpus_as_the_interpreter_does() {
    let folders =
        ["correct", "incorrect"].map(|kind| format!("{}/corpus/guarded/{kind}", env!("CARGO_MANIFEST_DIR")));
    let files =
        folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap()).map(|entry| entry.unwrap().path());
    let is_hot = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("hot-") && name.ends_with(".guard")
    };
    let programs: Vec<PathBuf> = files.filter(is_hot).collect();
    assert!(programs.len() > 40);
    for path in programs {
        let program = compile(&Source::open(&path).unwrap(), &CompileOptions::default()).unwrap();
        let input = fs::read(path.with_extension("in")).unwrap_or_default();
        let result = |engine: Engine, tuning: Tuning| {
            let (options, mut output) =
                (RunOptions { engine, memory: 4 << 20, tuning, ..RunOptions::default() }, Vec::new());
            let ending =
                program.run(&options, &input[..], &mut output).map(drop).map_err(|error| match error {
                    RunError::Fault(fault) => (fault.kind(), fault.position()),
                    other => panic!("{}: {other}", path.display()),
                });
            (ending, String::from_utf8(output).unwrap())
        };
        let tuning = Tuning { period: 32, transform_all_loops: true, ..REPEATABLE };
        assert_eq!(result(Engine::Auto, tuning), result(Engine::Interp, tuning), "{}", path.display());
    }
}
