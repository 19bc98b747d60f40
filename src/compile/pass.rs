//! One pass over a source: a parser that feeds a translator, and the errors of both.

use super::context::{Context, Keep};
use super::options::CompileOptions;
use super::parallel;
use super::translator::Translator;
use crate::language::Language;
use crate::messages::compile::{DiagnosticNote, ErrorCode, Label};
use crate::source::{CompileErrors, Mistake, Mistakes, Source};
use crate::syntax::{Lexer, ParseEnding, Parser, Sink, advise_on_habit, grammar_of};

/// Looking for a habit is slow, and nobody reads the help of a flood of errors.
const MOST_ADVISED: usize = 200;

pub(super) type Checked = Result<(), CompileErrors>;

/// Translates as far as the source allows, on several threads if it is large.
pub(super) fn attempt<'a>(
    source: &'a Source,
    options: &CompileOptions,
    keep: Keep,
) -> (Context<'a>, Mistakes, ParseEnding) {
    let (text, grammar) = (source.text(), grammar_of(options.first_language(source)));
    let translator = Translator::new(Context::new(text, grammar, options.max_errors, keep));
    let parse = |lexer| {
        let mut parser = Parser::new(lexer, translator);
        let parsed = parser.program(parallel::statements);
        parser.finish(parsed)
    };
    let (translator, mut mistakes, ending) = if parallel::should_scan_ahead(text, grammar) {
        Lexer::with_second_thread(text, grammar, options.max_errors, parse)
    } else {
        parse(Lexer::new(text, grammar, 0, options.max_errors))
    };
    (close(translator, &mut mistakes, &ending), mistakes, ending)
}

/// Feeds any sink, on this thread. Gives the lexical errors, and how the parse ended.
pub(super) fn parse_into(
    source: &Source,
    options: &CompileOptions,
    sink: &mut dyn Sink,
) -> (Mistakes, ParseEnding) {
    let lexer = Lexer::new(source.text(), grammar_of(options.first_language(source)), 0, options.max_errors);
    let mut parser = Parser::new(lexer, sink);
    let parsed = parser.program(|parser| parser.simple_statements(None));
    let (_, mistakes, ending) = parser.finish(parsed);
    (mistakes, ending)
}

/// Ends a translation, and joins its errors to the parser's.
pub(super) fn finish<'a>(
    source: &Source,
    options: &CompileOptions,
    translator: Translator<'a>,
    mut mistakes: Mistakes,
    ending: ParseEnding,
) -> (Context<'a>, Checked) {
    (close(translator, &mut mistakes, &ending), verdict(source, options, mistakes, ending))
}

fn close<'a>(translator: Translator<'a>, mistakes: &mut Mistakes, ending: &ParseEnding) -> Context<'a> {
    let mut context = translator.finish(ending);
    context.errors.move_listed_to(mistakes);
    context
}

/// Fails if there is any error. The syntax error is the last.
pub(super) fn verdict(
    source: &Source,
    options: &CompileOptions,
    mut mistakes: Mistakes,
    ending: ParseEnding,
) -> Checked {
    if mistakes.is_empty() && matches!(ending, ParseEnding::Complete) {
        return Ok(());
    }
    let language = options.first_language(source);
    let note = match options.stated_language(source) {
        Some(_) => None,
        None => Some(DiagnosticNote::AssumedLanguage(language)),
    };
    add_ending(&mut mistakes, ending, note);
    advise(&mut mistakes, source.text(), language);
    Err(CompileErrors::new(source, mistakes, Some(language), options.locale))
}

/// Lists the error at which a parse ended, if it did, with a note.
pub(super) fn add_ending(mistakes: &mut Mistakes, ending: ParseEnding, note: Option<DiagnosticNote>) {
    match ending {
        ParseEnding::Complete | ParseEnding::InComment => {}
        ParseEnding::SyntaxError(error) if error.message.code() == ErrorCode::EmptyProgram => {
            mistakes.push(*error)
        }
        ParseEnding::SyntaxError(error) => {
            // A word that the syntax error blames has no error of its own.
            if let Some((word, Label::UsedHere)) = error.related {
                mistakes.remove_at(word);
            }
            mistakes.push(Mistake { note: error.note.clone().or(note), ..*error });
        }
        ParseEnding::AfterStray => {
            if let Some(stray) = mistakes.last_mut() {
                stray.note = stray.note.take().or(note);
            }
        }
    }
}

/// Gives better help to the errors that come from a habit of another language.
pub(super) fn advise(mistakes: &mut Mistakes, text: &str, language: Language) {
    for mistake in mistakes.iter_mut().take(MOST_ADVISED) {
        advise_on_habit(mistake, text, grammar_of(language));
    }
}
