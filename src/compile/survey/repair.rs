//! Finds the errors of a course language past the first syntax error.
//!
//! Those parsers stop there, and are fast. So a copy of the text is mended, by adding a missing `;` or by blanking the
//! statement, and is read again. Every offset stays as it was.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::compile::context::Keep;
use crate::compile::options::CompileOptions;
use crate::compile::pass;
use crate::messages::compile::ErrorCode;
use crate::source::{Mistake, Mistakes, Source, Span};
use crate::syntax::{self, ParseEnding, grammar_of};

/// The readings of all mended copies together take about so many bytes at most, and so a bounded time.
const BYTES_READ: usize = 6 << 20;
const MOST_READINGS: usize = 120;

pub(super) struct Repaired {
    /// The last copy, which reads furthest.
    pub source: Source,
    pub mistakes: Mistakes,
}

struct Reading {
    source: Source,
    mistakes: Vec<Mistake>,
    /// The error at which the parse ended.
    stop: Option<Mistake>,
}

impl Reading {
    fn of(text: String, options: &CompileOptions) -> Self {
        let source = Source::of_text("", text);
        let (_, mut listed, ending) = pass::attempt(&source, options, Keep::Code);
        let stop = match &ending {
            ParseEnding::SyntaxError(error) => Some((**error).clone()),
            ParseEnding::AfterStray => listed.last_mut().cloned(),
            ParseEnding::Complete | ParseEnding::InComment => None,
        };
        pass::add_ending(&mut listed, ending, None);
        Self { mistakes: listed.finish().0, stop, source }
    }
}

/// Mends nothing from `focus` on. The options state the language.
pub(super) fn repaired(text: &str, options: &CompileOptions, focus: Option<u32>) -> Repaired {
    let mut reading = Reading::of(text.to_owned(), options);
    let grammar = grammar_of(options.first_language(&reading.source));
    let mut readings = (BYTES_READ / text.len().max(1)).min(MOST_READINGS);
    let (mut mistakes, mut seen, mut lost_words) =
        (Mistakes::new(options.max_errors), FxHashSet::default(), FxHashSet::default());
    loop {
        for mistake in reading.mistakes.drain(..) {
            let is_lost =
                mistake.message.code() == ErrorCode::Undeclared && lost_words.contains(mistake.span.of(text));
            if !is_lost && seen.insert(mistake.span.start) {
                mistakes.push(mistake);
            }
        }
        let Some(stop) = reading.stop.take().filter(|stop| focus.is_none_or(|focus| stop.span.start < focus))
        else {
            break;
        };
        let current = reading.source.text();
        let (blanks, statement_end) = syntax::spans_to_skip(current, grammar, stop.span);
        let blanks = blanks.into_iter().map(|span| (span, ""));
        let mended =
            separator(&stop, current).into_iter().chain(blanks).take(readings).find_map(|(span, filling)| {
                readings -= 1;
                let next = Reading::of(overwritten(current, span, filling), options);
                // An error in the rest of the statement, or at the very next token, only follows from the mending.
                let after =
                    if filling.is_empty() { span.end.max(statement_end) } else { stop.span.start } as usize;
                let resumed = current.len() - current[after..].trim_start().len();
                if next.stop.as_ref().is_some_and(|later| later.span.start as usize <= resumed) {
                    None
                } else {
                    Some((span, next))
                }
            });
        let Some((span, next)) = mended else { break };
        lost_words.extend(span.of(text).split(|c: char| !c.is_alphanumeric() && c != '_'));
        reading = next;
    }
    Repaired { source: reading.source, mistakes }
}

/// The blank that a missing sign of one character can take the place of.
fn separator<'m>(stop: &'m Mistake, text: &str) -> Option<(Span, &'m str)> {
    let [edit] = &stop.fix[..] else { return None };
    let is_before_blank = text.as_bytes().get(edit.span.end as usize).is_some_and(u8::is_ascii_whitespace);
    let fits = edit.span.start == edit.span.end && edit.text.len() == 1 && is_before_blank;
    if fits { Some((edit.span.grown(1), &edit.text)) } else { None }
}

fn overwritten(text: &str, span: Span, filling: &str) -> String {
    let (mut text, range): (_, Range<usize>) = (text.to_owned(), span.start as usize..span.end as usize);
    text.replace_range(range.clone(), &(filling.to_owned() + &" ".repeat(range.len() - filling.len())));
    text
}
