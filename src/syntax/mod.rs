//! Lexers and parsers. Each language is a [`Grammar`] table and a small parser over shared parts, and all
//! of them turn text into the same stream of [`Node`]s. Nothing here recurses, or knows types or P-code.

mod characters;
mod constructs;
mod detect;
mod errors;
mod expression;
mod first_bytes;
mod grammar;
mod handover;
mod languages;
mod lexer;
mod node;
mod operators;
mod parser;
pub(crate) mod pascal;
mod plain;
mod precedence;
mod show;
mod token;
mod waiting;

pub(crate) use detect::{
    has_pascal_name, language_of_name, language_of_text, may_start_pascal, minipascal_writes,
};
pub(crate) use errors::{advise_on_habit, closest, regrouped_operands, spans_to_skip, standard_pascal};
pub(crate) use grammar::{Grammar, TypeNotation};
pub(crate) use languages::{Progress, grammar_of};
pub(crate) use lexer::Lexer;
pub(crate) use node::{Bounds, Declared, Node, Sink};
pub(crate) use operators::{ArgumentForm, BasicType, BinaryOp, UnaryOp};
pub(crate) use parser::{ParseEnding, Parser};
pub(crate) use plain::{PlainEnd, PlainSink, PlainStretch};
pub(crate) use show::{TokenClass, Tree, TreeFormat, classified_tokens, write_tokens};
pub(crate) use token::{Symbol, TokenKind};
