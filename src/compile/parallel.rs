//! Shares the translation of a large program among threads.
//!
//! Simple statements declare nothing and hold no jumps, so a thread translates each part of them and the parts' code
//! simply joins. For any other program a second thread scans the text ahead of the parser.

use std::thread;

use super::translator::Translator;
use crate::source::Parsed;
use crate::syntax::{Grammar, Parser, Progress};

/// Fewer bytes than this are translated before a thread would pay for itself.
pub(super) const LEAST_PART: usize = 128 << 10;

/// Joining the parts takes one thread, so many more would gain nothing.
const MOST_PARTS: usize = 8;

type Translation<'a> = Parser<'a, Translator<'a>>;

/// How many threads so much text can keep busy.
fn threads_for(bytes: usize) -> usize {
    match bytes / LEAST_PART {
        0 | 1 => 1,
        parts => thread::available_parallelism().map_or(1, usize::from).min(parts).min(MOST_PARTS),
    }
}

pub(super) fn should_scan_ahead(text: &str, grammar: &Grammar) -> bool {
    !grammar.has_only_simple_statements && threads_for(text.len()) > 1
}

/// The CRC-32 of a text, whose halves two threads take if it is very large.
pub(super) fn checksum(text: &str) -> u32 {
    /// A checksum is so much quicker than a translation.
    const SPEED_RATIO: usize = 32;
    if threads_for(text.len() / SPEED_RATIO) == 1 {
        return crc32fast::hash(text.as_bytes());
    }
    checksum_in_halves(text.as_bytes())
}

pub(super) fn checksum_in_halves(bytes: &[u8]) -> u32 {
    let hashed = |half: &[u8]| {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(half);
        hasher
    };
    let (first, second) = bytes.split_at(bytes.len() / 2);
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, || hashed(second));
        let mut whole = hashed(first);
        match helper {
            Ok(helper) => {
                whole.combine(&helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            }
            Err(_) => whole.update(second),
        }
        whole.finalize()
    })
}

/// Translates all the simple statements of a program.
pub(super) fn statements(parser: &mut Translation<'_>) -> Parsed<Progress> {
    let rest = parser.unparsed();
    // Each part needs a copy of the declarations, which only longer statements repay.
    let parts = if rest.len() >= 2 * rest.start && is_flawless(parser) { threads_for(rest.len()) } else { 1 };
    statements_in_parts(parser, parts)
}

pub(super) fn statements_in_parts(parser: &mut Translation<'_>, parts: usize) -> Parsed<Progress> {
    let rest = parser.unparsed();
    let cuts = (1..parts).map(|part| rest.start + rest.len() / parts * part);
    let mut boundaries: Vec<u32> = cuts.map_while(|cut| parser.statement_boundary(cut)).collect();
    boundaries.dedup();
    if boundaries.is_empty() {
        return parser.simple_statements(None);
    }
    let progress = thread::scope(|scope| {
        let spawn = |(index, &boundary): (usize, &u32)| {
            let (mut fork, pause) =
                (parser.fork(boundary, parser.sink.fork(boundary))?, boundaries.get(index + 1).copied());
            thread::Builder::new().spawn_scoped(scope, move || (fork.simple_statements(pause), fork)).ok()
        };
        let threads: Vec<_> = boundaries.iter().enumerate().map_while(spawn).collect();
        let mut progress = parser.simple_statements(Some(boundaries[0]))?;
        for thread in threads {
            let (outcome, fork) = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            match outcome {
                Ok(reached) if progress == Progress::Paused && is_flawless(parser) && is_flawless(&fork) => {
                    let part = parser.join(fork);
                    parser.sink.append(part);
                    progress = reached;
                }
                _ => break,
            }
        }
        Parsed::Ok(progress)
    })?;
    match progress {
        Progress::Ended => Ok(Progress::Ended),
        // Errors are rare, and only one thread finds them in order.
        Progress::Paused => parser.simple_statements(None),
    }
}

fn is_flawless(parser: &Translation<'_>) -> bool {
    parser.is_lexically_flawless() && parser.sink.context().errors.is_empty()
}
