//! Where a lexer's batches come from: its own thread, or a second one that scans ahead of it.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use super::batch::Batch;
use super::scanner::Scanner;
use crate::syntax::grammar::Grammar;

/// The tokens of so many bytes stay in the fastest cache until they are parsed.
pub(super) const BYTES_SCANNED_HERE: usize = 2 << 10;

/// Between threads a batch is larger, because handing one over may need a call to the system.
const BYTES_SCANNED_AHEAD: usize = 32 << 10;
const BATCHES_AHEAD: usize = 6;

pub(super) enum BatchSupply<'a> {
    Here(Box<Scanner<'a>>),
    SecondThread { scanned: Receiver<Batch>, used: Sender<Batch> },
}

impl<'a> BatchSupply<'a> {
    pub fn here(scanner: Scanner<'a>) -> Self {
        Self::Here(Box::new(scanner))
    }

    /// Lends a supply of the whole text. The thread ends with the text, or when the supply is dropped.
    pub fn from_second_thread<T>(
        text: &'a str,
        grammar: &'static Grammar,
        work: impl FnOnce(Self) -> T,
    ) -> T {
        let ((to_parser, scanned), (used, from_parser)) = (channel(), channel());
        let scan_ahead = move || {
            let (mut scanner, mut own) = (Scanner::new(text, grammar, 0), Batch::default());
            for mut shared in (0..BATCHES_AHEAD).map(|_| Batch::default()).chain(from_parser) {
                // Memory that the other core has read is slow to write piecemeal, so it is filled by one copy.
                own = scanner.scan(own, BYTES_SCANNED_AHEAD);
                shared.copy_from(&own);
                if to_parser.send(shared).is_err() || scanner.has_ended() {
                    return;
                }
            }
        };
        thread::scope(|scope| {
            let supply = match thread::Builder::new().spawn_scoped(scope, scan_ahead) {
                Ok(_) => Self::SecondThread { scanned, used },
                Err(_) => Self::here(Scanner::new(text, grammar, 0)),
            };
            work(supply)
        })
    }

    pub fn scanner(&self) -> Option<&Scanner<'a>> {
        match self {
            Self::Here(scanner) => Some(scanner),
            Self::SecondThread { .. } => None,
        }
    }

    /// Gives the next batch, and takes an old one for its memory. The text must not have ended.
    pub fn exchange(&mut self, old: Batch) -> Batch {
        match self {
            Self::Here(scanner) => scanner.scan(old, BYTES_SCANNED_HERE),
            Self::SecondThread { scanned, used } => {
                // A scanner that has reached the end of the text takes nothing back.
                let _ = used.send(old);
                scanned.recv().expect("the scanner goes on to the end of the text")
            }
        }
    }
}
