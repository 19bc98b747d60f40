//! Compiles a program, passes it through an object file's bytes, runs it on each engine, bounds it, and steps it.
//!
//! `cargo run --example embed`

use std::error::Error;
use std::io;
use std::time::Duration;

use pila::{CompileOptions, Engine, Program, RunError, RunOptions, Source, StopReason, Stride};

const GCD: &str = "
program variables a: int; b: int
{
  read a; read b;
  do a > b: { a = a - b } [] b > a: { b = b - a } enddo;
  write a
}";

fn main() -> Result<(), Box<dyn Error>> {
    let compiled = pila::compile(&Source::new("gcd.guard", GCD)?, &CompileOptions::default())?;
    let program = Program::from_bytes(compiled.to_bytes())?;

    let mut options = RunOptions::default();
    options.time_limit = Some(Duration::from_secs(1));
    for engine in [Engine::Interp, Engine::Jit, Engine::Auto] {
        options.engine = engine;
        let mut output = Vec::new();
        match program.run(&options, "84 36".as_bytes(), &mut output) {
            Ok(_) => print!("{engine}: {}", String::from_utf8(output)?),
            Err(error) => println!("{engine}: {error}"),
        }
    }

    // The first input has a wrong word. On the second the loop never ends.
    for input in ["84 thirty", "84 0"] {
        if let Err(RunError::Fault(fault)) = program.run(&options, input.as_bytes(), io::sink()) {
            println!("{:?}: {fault}", fault.kind());
        }
    }

    let mut session = program.debug(&RunOptions::default())?;
    session.give_input("6 4\n");
    while session.step(Stride::Statement) == StopReason::Arrived {
        let variables = session.calls().flat_map(|call| call.variables());
        let values: Vec<String> =
            variables.map(|variable| format!("{} = {}", variable.name(), variable.value())).collect();
        println!("after {:2} instructions: {}", session.steps(), values.join(", "));
    }
    Ok(())
}
