//! Compiling and running through the public API, for the tests that do so on every engine.

use pila::{CompileErrors, CompileOptions, Engine, Program, RunError, RunOptions, Source};

/// Default options, once for each engine.
pub fn every_engine() -> [RunOptions; 3] {
    [Engine::Interp, Engine::Jit, Engine::Auto].map(|engine| {
        let mut options = RunOptions::default();
        options.engine = engine;
        options
    })
}

/// Compiles `text` as if it were the file `name`.
pub fn compile(name: &str, text: impl Into<Vec<u8>>) -> Result<Program, CompileErrors> {
    pila::compile(&Source::new(name, text).expect("the source is text"), &CompileOptions::default())
}

/// What the program writes, and the error that stops it, if any.
pub fn run(program: &Program, options: &RunOptions, input: &[u8]) -> (String, Option<RunError>) {
    let mut output = Vec::new();
    let error = program.run(options, input, &mut output).err();
    (String::from_utf8(output).expect("the output is text"), error)
}
