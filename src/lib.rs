//! A compiler and P-machine for four teaching languages.

mod bytes;
#[doc(hidden)]
pub mod cli;
mod compile;
mod debug;
mod diff;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod generate;
mod interp;
mod jit;
mod language;
mod machine;
mod pcode;
mod program;
mod runtime;
mod source;
mod syntax;

pub use compile::CompileOptions;
pub use language::Language;
pub use machine::{Engine, RunOptions, Stats};
pub use pcode::debug::Position;
pub use program::{InvalidObject, LoadError, Program, compile};
pub use runtime::{Fault, FaultKind, RunError};
pub use source::{CompileErrors, Diagnostic, Source, SourceError};
