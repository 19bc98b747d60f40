//! Pascal's scanner and recursive-descent parser. A [`Reader`] turns each file of a program into an [`ast::Module`].

pub(crate) mod ast;
mod dialect;
mod errors;
mod folders;
mod names;
mod parser;
mod reader;
mod scanner;
pub(crate) mod show;
#[cfg(test)]
mod tests;
mod token;

pub(crate) use dialect::{Dialect, Switches};
pub(crate) use names::Names;
pub(crate) use reader::{Reader, Settings};
