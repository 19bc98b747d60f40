//! Translates the two halves of a large calc or tiny program at the same time.
//!
//! Their statements declare nothing and hold no jumps, so the halves' code simply joins.

use std::thread;

use super::translator::Translator;
use crate::syntax::{Parsed, Parser, Progress};

/// Fewer bytes of statements than this are translated before a thread would pay for itself.
pub(super) const LEAST_SPLIT: usize = 256 << 10;

pub(super) fn statements(parser: &mut Parser<'_, Translator<'_>>) -> Parsed<Progress> {
    let Some(boundary) = boundary(parser) else { return parser.statements(None) };
    let mut fork = parser.fork(boundary, parser.sink.fork());
    let (first, second) = thread::scope(|scope| {
        let second = thread::Builder::new().spawn_scoped(scope, move || {
            let flawless = fork.statements(None).is_ok() && !has_problems(&fork);
            flawless.then_some(fork)
        });
        let first = parser.statements(Some(boundary));
        let joined =
            second.ok().map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        (first, joined.flatten())
    });
    match (first?, second) {
        (Progress::Ended, _) => {}
        // Errors are rare, and only one pass from the start finds them in order.
        (Progress::Paused, None) => return parser.statements(None),
        (Progress::Paused, Some(fork)) => {
            let second_half = parser.join(fork);
            parser.sink.code.append(second_half.code);
        }
    }
    Ok(Progress::Ended)
}

/// Where to split the statements, if that is worth the copy of the names that the second half needs.
fn boundary(parser: &Parser<'_, Translator<'_>>) -> Option<u32> {
    let rest = parser.unparsed();
    let worthwhile = rest.len() >= LEAST_SPLIT.max(2 * rest.start)
        && !has_problems(parser)
        && thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
    worthwhile.then(|| parser.statement_boundary(rest.start.midpoint(rest.end)))?
}

fn has_problems(parser: &Parser<'_, Translator<'_>>) -> bool {
    parser.has_lexical_problems() || !parser.sink.problems.is_empty()
}
