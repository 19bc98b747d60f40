//! A compiler and P-machine for four teaching languages: calc, guarded, minipascal and tiny.
//!
//! [`compile()`] turns a [`Source`] into a [`Program`] of verified P-code, which can be saved, loaded again, and run
//! with the caller's own input and output on any [`Engine`]. The library never prints or exits, and installs no
//! signal handler.
//!
//! ```
//! use pila::{CompileOptions, RunOptions, Source};
//!
//! let source = Source::new("square.calc", "int n; out (in n) * n;")?;
//! let program = pila::compile(&source, &CompileOptions::default())?;
//!
//! let mut output = Vec::new();
//! program.run(&RunOptions::default(), "12".as_bytes(), &mut output)?;
//! assert_eq!(output, b"144\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | find a source's errors without building it | [`check`], and each [`Diagnostic`]'s start, end and [`Related`] places |
//! | learn a source's language | [`CompileOptions::language_of`] |
//! | bound a run, or end it from another thread | [`RunOptions::time_limit`], [`RunOptions::max_steps`], [`Cancel`] |
//! | see where a run failed | [`Fault::position`], [`Fault::call_chain`] |
//! | read and write P-code as text | [`assemble`], [`Program::write_listing`] |
//! | find unassigned values, overflows and leaks | [`Program::sanitize`] |
//! | step forwards and backwards | [`Program::debug`], [`Session`] |
//! | get messages in Spanish | [`CompileOptions::locale`], [`RunOptions::locale`] |
//!
//! # Features
//!
//! Both are on by default. Without them the library needs no Unix, and still compiles, interprets and steps.
//!
//! | Feature | What it adds |
//! |---|---|
//! | `jit` | Native code, through Cranelift. |
//! | `cli` | The programs `pila`, `pilac` and `pilavm`, with the trace and the debugger's screen. |

// A smaller build leaves unused what only a missing feature calls. The full build finds what nothing calls.
#![cfg_attr(not(all(feature = "cli", feature = "jit")), allow(dead_code, unused_imports))]

mod bytes;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compile;
#[cfg(feature = "cli")]
mod dap;
mod debug;
#[cfg(any(feature = "cli", test, fuzzing))]
mod diff;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
#[cfg(any(feature = "cli", test, fuzzing))]
mod generate;
mod interp;
#[cfg(feature = "jit")]
mod jit;
mod language;
#[cfg(feature = "cli")]
mod lsp;
mod machine;
mod messages;
mod pcode;
mod program;
mod runtime;
mod source;
mod syntax;

pub use compile::{CompileOptions, check};
pub use debug::{DebugVariable, Leak, Operand, Session, StackFrame, StopReason, Stride};
pub use language::{Language, PascalMode};
pub use machine::{Engine, RunOptions, Stats};
pub use messages::Locale;
pub use pcode::debug::Position;
pub use program::{InvalidObject, LoadError, Program, assemble, compile};
pub use runtime::{ActiveCall, Cancel, Environment, Fault, FaultKind, RunError};
pub use source::{CompileErrors, Diagnostic, Related, Source, SourceError};
