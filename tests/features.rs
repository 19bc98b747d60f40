//! What holds with any choice of Cargo features. `.ci/run` tries each.

use pila::{CompileOptions, Engine, Program, RunOptions, Source, StopReason, Stride};

/// Reads a number, and writes the sum of the numbers below it and then the number.
fn program() -> Program {
    let text = "program variables n: int; i: int; sum: int
        { read n; do i < n: { sum = sum + i; i = i + 1 } enddo; write sum; write n }";
    pila::compile(&Source::new("sum.guard", text).unwrap(), &CompileOptions::default()).unwrap()
}

#[test]
fn a_program_is_compiled_loaded_and_run_on_each_engine_that_is_built() {
    let program = Program::from_bytes(program().to_bytes()).unwrap();
    for (engine, is_built) in
        [(Engine::Auto, true), (Engine::Interp, true), (Engine::Jit, cfg!(feature = "jit"))]
    {
        let (mut options, mut output) = (RunOptions::default(), Vec::new());
        options.engine = engine;
        assert_eq!(program.run(&options, "10000".as_bytes(), &mut output).is_ok(), is_built, "{engine}");
        assert_eq!(String::from_utf8(output).unwrap(), if is_built { "49995000\n10000\n" } else { "" });
    }
}

#[test]
fn a_program_is_stepped_both_ways() {
    let mut session = program().debug(&RunOptions::default()).unwrap();
    session.give_input("4\n");
    while session.output().is_empty() {
        assert!(matches!(session.step(Stride::Statement), StopReason::Arrived));
    }
    assert_eq!(session.output(), "6\n");
    session.step_back(Stride::Statement);
    assert_eq!(session.output(), "");
}

#[cfg(feature = "cli")]
#[test]
fn the_command_line_runs_a_program() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.calc"), "out 6 * 7;").unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_pila"));
    assert_eq!(command.args(["run", "a.calc"]).current_dir(&folder).output().unwrap().stdout, b"42\n");
}
