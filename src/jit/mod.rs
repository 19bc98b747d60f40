//! The native back end.
//!
//! ```text
//! survey -> plan, outline -> lower -> registers, ranges, repeats, selects -> codegen -> store -> native
//! ```
//!
//! Native code keeps frames exactly where the interpreter would, so either can take over from the other.

mod abi;
mod codegen;
mod compiler;
mod constants;
mod ir;
mod lower;
mod native;
mod outline;
mod plan;
mod ranges;
mod registers;
mod repeats;
mod selects;
mod show;
mod store;
mod survey;

use std::ops::Range;

pub(crate) use abi::{Host, Layout};
pub(crate) use compiler::{COMPILER_STACK, Compiler};
pub(crate) use native::{Batch, Native};
pub(crate) use show::{Stage, show};

use crate::pcode::{Address, Verified};

/// Something that can be compiled and then entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Task {
    Procedure(u32),
    /// The loop whose head has this address.
    Loop(Address),
}

/// Choices that never change a result.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// About the most bytes of P-code that become one native function.
    pub piece_size: u32,
    /// Whether a whole program is optimised even where it cannot repeat.
    pub optimise_all: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { piece_size: 4000, optimise_all: false }
    }
}

/// The code of one native function.
#[derive(Debug)]
struct Unit {
    procedure: u32,
    shape: Shape,
    quality: Quality,
}

#[derive(Debug)]
enum Shape {
    /// The whole procedure, from its call to its return.
    Procedure,
    /// A part of an activation that has already begun.
    Piece(outline::Piece),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Quality {
    /// Variables in memory, no inlining, and Cranelift's quickest settings.
    Quick,
    Optimised,
}

impl Unit {
    fn code(&self, module: &Verified) -> Range<Address> {
        match &self.shape {
            Shape::Procedure => module.procedure(self.procedure).code.clone(),
            Shape::Piece(piece) => piece.code.clone(),
        }
    }
}
