//! Lexers and parsers. Each language is a [`Grammar`] table and a small parser over shared parts, and all
//! of them turn text into the same stream of [`Node`]s. Nothing here recurses, or knows types or P-code.

mod advice;
mod calc;
mod detect;
mod expression;
mod grammar;
mod guarded;
mod irregular;
mod lexer;
mod minipascal;
mod names;
mod node;
mod number;
mod parser;
mod regroup;
mod show;
mod tiny;
mod token;
mod window;

pub(crate) use advice::{closest, standard_pascal};
pub(crate) use detect::{language_of_name, language_of_text};
pub(crate) use grammar::Grammar;
pub(crate) use names::Symbol;
pub(crate) use node::{Basic, BinaryOp, Bounds, Node, Role, Sink, UnaryOp};
pub(crate) use parser::{Ending, Parsed, Parser, Progress};
pub(crate) use regroup::regrouped_operands;
pub(crate) use show::{Tree, TreeFormat, write_tokens};
pub(crate) use token::Kind;
