//! P-code as text: the listing, and the assembler that turns it back into the same bytes.
//!
//! `docs/assembler.md` describes the notation.

mod assemble;
mod course;
mod debug_directives;
mod debug_listing;
mod declare;
mod excerpt;
mod listing;
mod mnemonics;
mod operands;
mod spell;
mod tables;
#[cfg(test)]
mod tests;
mod typing;
mod words;

#[cfg(any(test, fuzzing))]
pub(crate) use assemble::assemble;
pub(crate) use assemble::{assemble_course_in, assemble_in};
pub(crate) use excerpt::Excerpts;
pub(crate) use listing::write_listing;
pub(crate) use mnemonics::Mnemonics;
pub(crate) use spell::Speller;
