//! Checks names and types and emits P-code, in one pass over a parser's nodes and once for all languages.
//! What differs between them is data, in [`rules`].

mod calls;
mod control;
mod debug_info;
mod declarations;
mod emitter;
mod messages;
mod operators;
mod parallel;
mod places;
mod relations;
mod rules;
mod scopes;
pub(crate) mod show;
mod spelling;
mod statements;
#[cfg(test)]
mod tests;
mod translator;
mod types;
mod widening;

use crate::Language;
use crate::messages::Locale;
use crate::pcode::Module;
use crate::source::{Code, CompileErrors, Lines, Problem, Problems, Source};
use crate::syntax::{self, Ending, Parser};
use translator::Translator;

/// How to compile a source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CompileOptions {
    /// The language. If `None`, the extension of the source's name decides, and failing that its text.
    pub language: Option<Language>,
    /// Whether to leave out names and source positions. The code is the same either way.
    pub strip: bool,
    /// How many errors to keep, 100 by default; the rest are only counted. 0 keeps them all.
    pub max_errors: usize,
    /// The human language of the errors.
    pub locale: Locale,
}

impl Default for CompileOptions {
    fn default() -> Self {
        Self { language: None, strip: false, max_errors: 100, locale: Locale::English }
    }
}

impl CompileOptions {
    /// The language that a source is taken to be in, whether or not it compiles.
    pub fn language_of(&self, source: &Source) -> Language {
        self.stated_language(source).unwrap_or_else(|| syntax::language_of_text(source.text()))
    }

    fn stated_language(&self, source: &Source) -> Option<Language> {
        self.language.or_else(|| syntax::language_of_name(source.name()))
    }
}

/// Translates a source to P-code that is not verified yet.
pub(crate) fn translate(source: &Source, options: &CompileOptions) -> Result<Module, CompileErrors> {
    let lines = (!options.strip).then(|| Lines::new(source.text()));
    Ok(analyse(source, options, lines.as_ref())?.into_module(source))
}

/// Finds the errors of a source, without building a program.
pub fn check(source: &Source, options: &CompileOptions) -> Result<(), CompileErrors> {
    analyse(source, options, None).map(drop)
}

/// Runs the whole translation. With `lines` it also keeps every name and position.
fn analyse<'a>(
    source: &'a Source,
    options: &CompileOptions,
    lines: Option<&'a Lines<'a>>,
) -> Result<Translator<'a>, CompileErrors> {
    let (text, language) = (source.text(), options.language_of(source));
    let translator = Translator::new(text, language, options.max_errors, lines.map(Lines::locator));
    let mut parser = Parser::new(text, language, options.max_errors, translator);
    let parsed = parser.program(parallel::statements);
    if parsed.is_ok() {
        parser.sink.finish();
    }
    let (mut translator, mut problems, ending) = parser.finish(parsed);
    problems.take_from(&mut translator.problems);
    conclude(source, options, problems, ending).map(|()| translator)
}

/// Fails if there is any error. The syntax error is the last.
fn conclude(
    source: &Source,
    options: &CompileOptions,
    mut problems: Problems,
    ending: Ending,
) -> Result<(), CompileErrors> {
    let note = options.stated_language(source).is_none().then(|| {
        format!(
            "{} was assumed from how the text starts; `--lang` chooses another",
            options.language_of(source)
        )
    });
    match ending {
        Ending::Complete | Ending::InComment => {}
        Ending::SyntaxError(error) if error.code == Code::EmptyProgram => problems.push(*error),
        Ending::SyntaxError(error) => problems.push(Problem { note, ..*error }),
        Ending::AfterStray => {
            if let Some(stray) = problems.last_mut() {
                stray.note = note;
            }
        }
    }
    if problems.is_empty() {
        return Ok(());
    }
    Err(CompileErrors::new(source, problems, Some(options.language_of(source)), options.locale))
}
