//! Pascal's scanner and recursive-descent parser.

pub(crate) mod ast;
mod dialect;

pub(crate) use dialect::{Dialect, Switches};
