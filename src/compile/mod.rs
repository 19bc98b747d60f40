//! Checks names and types and emits P-code, in one pass and once for all languages.
//!
//! Each layer imports only from those before it:
//!
//! 1. [`parts`] each keep one thing in private: types, scopes, frames, code, jumps or errors.
//! 2. A [`context::Context`] holds one of each, beside the language's [`rules`].
//! 3. [`constructs`] check and emit one construct each. They take their operands and give their results, so a parser
//!    that recurses can call them directly.
//! 4. The [`translator`] keeps those operands on stacks, for the parsers that hand over nodes in postfix order.
//!
//! Pascal has a checker and an emitter of its own, in [`pascal`], and [`choice`] says when a source is taken as Pascal.

mod analysis;
mod choice;
mod constructs;
mod context;
mod debug_info;
mod examples;
mod explain;
mod options;
mod parallel;
mod parts;
mod pascal;
mod pascal_pass;
mod pass;
mod rules;
pub(crate) mod show;
#[cfg(feature = "cli")]
pub(crate) mod survey;
mod symbols;
#[cfg(test)]
mod tests;
mod translator;

pub use choice::check;
pub(crate) use choice::reads_otherwise_as_pascal;
pub(crate) use examples::explanation;
pub use options::CompileOptions;

use crate::pcode::Module;
use crate::source::{CompileErrors, Source};
use choice::Taken;
use context::Keep;

/// Translates a source to P-code that is not verified yet.
pub(crate) fn translate(source: &Source, options: &CompileOptions) -> Result<Module, CompileErrors> {
    let keep = if options.strip { Keep::Code } else { Keep::DebugInfo };
    match choice::take(&mut None, source, options, keep) {
        Taken::Course(context, verdict) => verdict.map(|()| debug_info::module(*context, source)),
        Taken::Pascal(mut pass) => pass.translate(options).ok_or_else(|| pass.errors(options)),
    }
}
