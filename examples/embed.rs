//! Compiles a program, passes it through an object file's bytes, and runs it on each engine.
//!
//! `cargo run --example embed`

use std::error::Error;

use pila::{CompileOptions, Engine, Program, RunError, RunOptions, Source};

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
    for engine in [Engine::Interp, Engine::Jit, Engine::Auto] {
        options.engine = engine;
        let mut output = Vec::new();
        program.run(&options, "84 36".as_bytes(), &mut output)?;
        print!("{engine}: {}", String::from_utf8(output)?);
    }

    if let Err(RunError::Fault(fault)) = program.run(&options, "84 thirty".as_bytes(), std::io::sink()) {
        println!("{:?}: {fault}", fault.kind());
    }
    Ok(())
}
