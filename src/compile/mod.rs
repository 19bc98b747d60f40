//! Checks names and types and emits P-code, in one pass and once for all languages.
//!
//! Each layer imports only from those before it:
//!
//! 1. [`parts`] each keep one thing in private: types, scopes, frames, code, jumps or errors.
//! 2. A [`context::Context`] holds one of each, beside the language's [`rules`].
//! 3. [`constructs`] check and emit one construct each. They take their operands and give their results, so a parser
//!    that recurses can call them directly.
//! 4. The [`translator`] keeps those operands on stacks, for the parsers that hand over nodes in postfix order.

mod analysis;
mod constructs;
mod context;
mod debug_info;
mod explain;
mod options;
mod parallel;
mod parts;
mod pass;
mod rules;
pub(crate) mod show;
#[cfg(test)]
mod tests;
mod translator;

pub use options::CompileOptions;

use crate::pcode::Module;
use crate::source::{CompileErrors, Source};
use context::Keep;

/// Translates a source to P-code that is not verified yet.
pub(crate) fn translate(source: &Source, options: &CompileOptions) -> Result<Module, CompileErrors> {
    let keep = if options.strip { Keep::Code } else { Keep::DebugInfo };
    let (context, verdict) = pass::run(source, options, keep);
    verdict.map(|()| debug_info::module(context, source))
}

/// Finds the errors of a source, without building a program.
pub fn check(source: &Source, options: &CompileOptions) -> Result<(), CompileErrors> {
    pass::run(source, options, Keep::Code).1
}
