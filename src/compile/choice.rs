//! Chooses between a course language and Pascal for a source whose language is not stated.
//!
//! What ran in a course language must keep its meaning, so that language is tried first, and a valid program pays
//! nothing for Pascal. If neither takes a file with one of Pascal's extensions, the one that reads further decides.

use bumpalo::Bump;

use super::context::{Context, Keep};
use super::options::CompileOptions;
use super::pascal_pass::{self, Pass};
use super::pass::{self, Checked};
use crate::language::Language;
use crate::messages::compile::{DiagnosticNote, ErrorCode};
use crate::source::{CompileErrors, Mistakes, Places, Source};
use crate::syntax::{self, ParseEnding};

/// A source, translated or checked in the language that it is taken to be in.
pub(super) enum Taken<'a> {
    Course(Box<Context<'a>>, Checked),
    Pascal(Box<Pass<'a>>),
}

/// The arena is made only for Pascal.
pub(super) fn take<'a>(
    arena: &'a mut Option<Bump>,
    source: &'a Source,
    options: &CompileOptions,
    keep: Keep,
) -> Taken<'a> {
    let as_pascal = |arena: &'a mut Option<Bump>| {
        Box::new(Pass::new(
            arena.insert(pascal_pass::arena_for(source)),
            source,
            options,
            keep == Keep::Declarations,
        ))
    };
    let first = options.first_language(source);
    if first.is_pascal() {
        return Taken::Pascal(as_pascal(arena));
    }
    let (context, mut mistakes, mut ending) = pass::attempt(source, options, keep);
    let is_valid = mistakes.is_empty() && matches!(ending, ParseEnding::Complete);
    if !is_valid && options.may_be_pascal(source) {
        if syntax::has_pascal_name(source.name()) {
            let pascal = as_pascal(arena);
            if first != Language::MiniPascal
                || pascal.is_valid()
                || pascal.reach() >= reach(&mut mistakes, &ending)
            {
                return Taken::Pascal(pascal);
            }
            explain_choice(&pascal, &mut mistakes, &mut ending);
        } else if syntax::may_start_pascal(source.text()) {
            let pascal = as_pascal(arena);
            if pascal.is_valid() {
                return Taken::Pascal(pascal);
            }
        }
    }
    Taken::Course(Box::new(context), pass::verdict(source, options, mistakes, ending))
}

/// Finds the errors of a source, without building a program. The source may be a Pascal unit.
pub fn check(source: &Source, options: &CompileOptions) -> Result<(), CompileErrors> {
    match take(&mut None, source, options, Keep::Code) {
        Taken::Course(_, verdict) => verdict,
        Taken::Pascal(mut pass) => {
            if pass.is_program() {
                pass.translate(&CompileOptions { strip: true, ..options.clone() });
            }
            if pass.is_valid() { Ok(()) } else { Err(pass.errors(options)) }
        }
    }
}

/// How far minipascal has read: up to a syntax error, or to the first thing that only Pascal has.
fn reach(mistakes: &mut Mistakes, ending: &ParseEnding) -> u32 {
    let stop = match ending {
        ParseEnding::Complete => u32::MAX,
        ParseEnding::SyntaxError(error) => error.span.start,
        ParseEnding::AfterStray | ParseEnding::InComment => {
            mistakes.last_mut().map_or(0, |last| last.span.start)
        }
    };
    let features = mistakes.iter().filter(|mistake| mistake.message.code() == ErrorCode::StandardPascal);
    features.map(|feature| feature.span.start).fold(stop, u32::min)
}

/// If minipascal complains of a part of Pascal, its author may have meant Pascal, and is told where that stops.
fn explain_choice(pascal: &Pass, mistakes: &mut Mistakes, ending: &mut ParseEnding) {
    let mut listed = pascal.reader.errors.listed.clone();
    let Some(stop) = listed.last_mut() else { return };
    let last = if let ParseEnding::SyntaxError(error) = ending { Some(&mut **error) } else { None };
    let features =
        mistakes.iter_mut().chain(last).filter(|it| it.message.code() == ErrorCode::StandardPascal);
    if let Some(feature) = features.min_by_key(|feature| feature.span.start) {
        let place = Places::new(&pascal.reader.files).label(stop.span.start);
        let (error, help) = (Box::new(stop.message.clone()), stop.help.clone().map(Box::new));
        feature.note = Some(DiagnosticNote::PascalStopsSooner { place, error, help });
    }
}

impl CompileOptions {
    /// The language that a source is taken to be in, whether or not it compiles.
    ///
    /// Telling Pascal from a course language takes as long as [`check`](crate::check).
    pub fn language_of(&self, source: &Source) -> Language {
        if self.may_be_pascal(source) && matches!(take(&mut None, source, self, Keep::Code), Taken::Pascal(_))
        {
            return Language::Pascal;
        }
        self.first_language(source)
    }
}

/// Whether a source is taken as minipascal, although Pascal would read it too and write something else.
pub(crate) fn reads_otherwise_as_pascal(source: &Source, options: &CompileOptions) -> bool {
    /// A larger program was written by a tool, and is not worth two more translations.
    const LARGEST: usize = 1 << 20;
    options.language.is_none()
        && options.first_language(source) == Language::MiniPascal
        && source.text().len() <= LARGEST
        // Every `write` differs, since minipascal's ends the line.
        && syntax::minipascal_writes(source.text())
        && options.language_of(source) == Language::MiniPascal
        && pascal_pass::is_valid(source, options)
}
