//! Compile errors as users see them: located, with an excerpt of the source, and rendered.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use super::excerpt::{Excerpt, Pen};
use super::fix::{Replacement, replacements};
use super::{Files, Lines, Mistake, Mistakes, Places, Position, Source, Span, escaped};
use crate::language::Language;
use crate::messages::Locale;
use crate::messages::compile::{Caption, DiagnosticNote, ErrorCode, Help, Label, Setting};

/// One compile error. It displays as `FILE:LINE:COLUMN: error[CODE]: MESSAGE`, then indented lines with
/// the source and any help. The alternate form, `{:#}`, adds terminal colours.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    file: String,
    range: Range<Position>,
    code: ErrorCode,
    message: String,
    excerpt: Excerpt,
    related: Vec<Related>,
    help: Option<String>,
    /// What the help advises to choose.
    setting: Option<Setting>,
    /// The change that the help stands for.
    fix: Vec<Replacement>,
    note: Option<String>,
    /// Whether the note says which language was assumed.
    is_assumed: bool,
    locale: Locale,
}

/// Another place that explains a [`Diagnostic`], such as an earlier declaration.
#[derive(Clone, Debug)]
pub struct Related {
    file: String,
    range: Range<Position>,
    message: String,
    excerpt: Excerpt,
    /// Whether it is the place to change, and so is drawn before the error's own.
    comes_first: bool,
}

impl Related {
    /// The name of its source, which for Pascal may be another than the error's.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Where it starts.
    pub fn start(&self) -> Position {
        self.range.start
    }

    /// The place just after its last character.
    pub fn end(&self) -> Position {
        self.range.end
    }

    /// What it has to do with the error, such as "first declared here".
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// Finds the lines of spans, and reads a file only if a span lies in it.
struct Excerpts<'f, 'a> {
    places: Places<'f, 'a>,
    lines: BTreeMap<u32, Lines<'a>>,
}

impl Excerpts<'_, '_> {
    fn find(&mut self, span: Span) -> (String, Range<Position>, Excerpt) {
        let file = self.places.files.file_at(span.start);
        let lines = self.lines.entry(file.start).or_insert_with(|| Lines::new(file.text));
        (file.name.to_owned(), self.places.range(span), Excerpt::new(lines, file.local(span)))
    }
}

impl Diagnostic {
    fn new(excerpts: &mut Excerpts, mistake: Mistake, locale: Locale) -> Self {
        let Mistake { span, message, related, help, note, fix } = mistake;
        let fix = replacements(excerpts.places.files, span, fix);
        let related = related.map(|(span, label)| {
            let (file, range, excerpt) = excerpts.find(span);
            let comes_first = matches!(label, Label::MissingHere(_) | Label::EndsTheIf);
            Related { file, range, message: label.text(locale), excerpt, comes_first }
        });
        let (file, range, excerpt) = excerpts.find(span);
        Self {
            file,
            range,
            code: message.code(),
            message: message.text(locale),
            excerpt,
            related: Vec::from_iter(related),
            setting: if let Some(Help::Choose(setting)) = help { Some(setting) } else { None },
            help: help.map(|help| help.text(locale)),
            fix,
            is_assumed: matches!(note, Some(DiagnosticNote::AssumedLanguage(_))),
            note: note.map(|note| note.text(locale)),
            locale,
        }
    }

    /// The name of the source.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> u32 {
        self.range.start.line
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> u32 {
        self.range.start.column
    }

    /// The line and the column together.
    pub fn start(&self) -> Position {
        self.range.start
    }

    /// The place just after the last character at fault. It equals the start where something is missing.
    pub fn end(&self) -> Position {
        self.range.end
    }

    /// The other places that explain the error.
    pub fn related(&self) -> &[Related] {
        &self.related
    }

    /// The stable code of this kind of error, such as `E301`.
    pub fn code(&self) -> &'static str {
        self.code.as_str()
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to put it right, where Pila can tell.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The change to the error's file that the help stands for, in the order of the text. Most errors have none.
    #[cfg(any(feature = "cli", test))]
    pub(crate) fn fix(&self) -> &[Replacement] {
        &self.fix
    }

    /// What else is worth knowing, such as that the language was guessed.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last_line = self.related.iter().map(|related| related.excerpt.line).fold(self.line(), u32::max);
        let pen @ Pen { bold, red, blue, gutter } = Pen::new(last_line, f.alternate());
        let (Position { line, column }, message) = (self.start(), &self.message);
        let (file, code) = (escaped(&self.file), self.code());
        write!(
            f,
            "{bold}{file}:{line}:{column}:{bold:#} {red}error[{code}]{red:#}: {bold}{message}{bold:#}"
        )?;

        let main = (&self.file, &self.excerpt, "^", red, "");
        let related = |comes_first| {
            let chosen = self.related.iter().filter(move |it| it.comes_first == comes_first);
            chosen.map(|it| (&it.file, &it.excerpt, "-", blue, it.message()))
        };
        let mut shown = None;
        for (file, excerpt, mark, style, label) in related(true).chain([main]).chain(related(false)) {
            if *file != self.file {
                write!(f, "\n{blue}{:gutter$}-->{blue:#} {}", "", escaped(file))?;
            }
            if shown.replace((excerpt.line, &excerpt.text)) != Some((excerpt.line, &excerpt.text)) {
                write!(f, "\n{}", pen.line(excerpt))?;
            }
            write!(f, "\n{}", pen.marks(excerpt, mark, style, label))?;
        }
        for (caption, words) in [(Caption::Help, &self.help), (Caption::Note, &self.note)] {
            if let Some(words) = words {
                let title = caption.text(self.locale);
                write!(f, "\n{blue}{:gutter$} ={blue:#} {bold}{title}{bold:#}: {words}", "")?;
            }
        }
        Ok(())
    }
}

/// The errors of a translation that failed, in source order. There is at least one.
///
/// It displays them all, with a count of those left out. The alternate form, `{:#}`, adds terminal colours.
#[derive(Clone, Debug)]
pub struct CompileErrors {
    diagnostics: Vec<Diagnostic>,
    omitted: usize,
    language: Option<Language>,
    locale: Locale,
}

impl CompileErrors {
    pub(crate) fn new(
        source: &Source,
        mistakes: Mistakes,
        language: Option<Language>,
        locale: Locale,
    ) -> Self {
        Self::in_files(&Files::new(source), mistakes, language, locale)
    }

    pub(crate) fn in_files(
        files: &Files,
        mistakes: Mistakes,
        language: Option<Language>,
        locale: Locale,
    ) -> Self {
        let (kept, omitted) = mistakes.finish();
        let mut excerpts = Excerpts { places: Places::new(files), lines: BTreeMap::new() };
        let located = kept.into_iter().map(|mistake| Diagnostic::new(&mut excerpts, mistake, locale));
        Self { diagnostics: located.collect(), omitted, language, locale }
    }

    /// The first errors, as many as `max_errors` allows.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// How many more errors were found.
    pub fn omitted(&self) -> usize {
        self.omitted
    }

    /// The language that the source was taken to be in, or `None` for P-code text.
    pub fn language(&self) -> Option<Language> {
        self.language
    }

    /// The locale that the errors are worded in.
    pub fn locale(&self) -> Locale {
        self.locale
    }

    /// Replaces each help that advises another language or mode, so that a caller can say how to choose it.
    pub(crate) fn reword_settings(&mut self, help: impl Fn(Setting) -> String) {
        for diagnostic in &mut self.diagnostics {
            diagnostic.help = diagnostic.setting.map(&help).or(diagnostic.help.take());
        }
    }

    /// Gives every error this help, which the caller has worded.
    pub(crate) fn replace_help(&mut self, help: &str) {
        self.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.help = Some(help.to_owned()));
    }

    /// Replaces the note that says which language was assumed, so that a caller can say how to choose another.
    pub(crate) fn reword_assumed_language(&mut self, note: impl Fn(Language) -> String) {
        let Some(language) = self.language else { return };
        for diagnostic in self.diagnostics.iter_mut().filter(|diagnostic| diagnostic.is_assumed) {
            diagnostic.note = Some(note(language));
        }
    }
}

impl fmt::Display for CompileErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            f.write_str(if index > 0 { "\n" } else { "" })?;
            fmt::Display::fmt(diagnostic, f)?;
        }
        if self.omitted > 0 {
            write!(f, "\n{}", Caption::ErrorsNotShown(self.omitted).text(self.locale))?;
        }
        Ok(())
    }
}

impl std::error::Error for CompileErrors {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::messages::compile::CompileError;

    fn errors(text: &str, mistake: Mistake) -> CompileErrors {
        let mut mistakes = Mistakes::new(0);
        mistakes.push(mistake);
        CompileErrors::new(&Source::new("a.calc", text).unwrap(), mistakes, None, Locale::English)
    }

    #[test]
    fn the_caret_stands_under_the_place_after_tabs_and_escapes() {
        let mistake = Mistake::new(Span::new(11, 13), CompileError::DuplicateName("`ab`".to_owned()))
            .related(Span::new(4, 6), Label::FirstDeclaredHere)
            .help(Help::CaseIsIgnored);
        let expected = [
            "a.calc:2:4: error[E303]: `ab` is already declared in this scope",
            "  2 |     \\u{1b} ab;",
            "    |            ^^",
            "  1 | int ab;",
            "    |     -- first declared here",
            "    = help: letter case does not tell names apart in this language",
        ];
        assert_eq!(errors("int ab;\n\t\x1b ab;", mistake).to_string(), expected.join("\n"));
    }

    #[test]
    fn ends_and_related_places_count_characters() {
        let mistake = Mistake::new(Span::new(9, 13), CompileError::DuplicateName("`ab`".to_owned()))
            .related(Span::new(4, 8), Label::FirstDeclaredHere);
        let errors = errors("int año\naño;", mistake);
        let ([error], range) = (errors.diagnostics(), |start, end| format!("{start}-{end}")) else {
            panic!()
        };
        assert_eq!(range(error.start(), error.end()), "2:1-2:4");
        let [first] = error.related() else { panic!() };
        assert_eq!(
            (range(first.start(), first.end()).as_str(), first.message()),
            ("1:5-1:8", "first declared here")
        );
    }

    #[test]
    fn a_long_line_is_shown_only_around_the_error() {
        let errors =
            errors(&"ñ".repeat(100_000), Mistake::new(Span::new(100_000, 200_000), CompileError::EmptyFile));
        assert_eq!(errors.diagnostics()[0].column(), 50_001);
        assert!(errors.to_string().len() < 500);
    }

    #[test]
    fn only_the_alternate_form_has_colour() {
        let errors = errors("x", Mistake::new(Span::new(0, 1), CompileError::EmptyFile));
        assert!(!format!("{errors}").contains('\x1b'));
        assert!(format!("{errors:#}").contains("\x1b[31m"));
    }
}
