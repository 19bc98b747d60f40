//! Pascal's front end: [`check`] turns the syntax tree into the typed [`tree`], and [`emit`] turns that into P-code.

mod check;
pub(super) mod emit;
pub(crate) mod tree;
pub(crate) mod types;

pub(crate) use check::{Checked, Declaration, Entity, check};
