//! `pila explain` and `pila lsp`, which help with writing a program.

use std::io::Write;

use super::args::SourceArgs;
use super::{EarlyExit, Outcome, Status, console, locale};
use crate::compile::explanation;
use crate::lsp::{self, Parting};
use crate::messages::command::Message;
use crate::source::escaped;

pub(super) fn explain(code: &str) -> Outcome {
    match explanation(code, locale::current()) {
        Some(text) => console::print(|out| writeln!(out, "{text}")),
        None => Err(EarlyExit::usage(Message::NoSuchErrorCode(&escaped(code)))),
    }
}

pub(super) fn serve_editor(args: &SourceArgs) -> Outcome {
    let (connection, threads) = lsp_server::Connection::stdio();
    let parting = lsp::serve(&connection, args.options(true));
    drop(connection);
    threads.join().map_err(|cause| EarlyExit::usage(Message::CannotReadStandardInput(&cause)))?;
    // The protocol asks for 1 when no `shutdown` came first.
    if parting == Parting::Orderly { Ok(()) } else { Err(EarlyExit::silent(Status::CompileErrors)) }
}
