//! Compile errors as users see them: located, with an excerpt of the source, and rendered.

use std::fmt;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::{Code, Lines, Locator, Problem, Problems, Source, Span, escaped};

/// The most bytes of a line that an excerpt shows before the marked place, and from it on.
const CONTEXT: usize = 80;

/// One compile error. It displays as `FILE:LINE:COLUMN: error[CODE]: MESSAGE`, then indented lines with
/// the source and any help. The alternate form, `{:#}`, adds terminal colours.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    file: String,
    line: u32,
    column: u32,
    code: Code,
    message: String,
    excerpt: Excerpt,
    related: Option<(Excerpt, String)>,
    help: Option<String>,
    note: Option<String>,
}

impl Diagnostic {
    fn new(source: &Source, lines: &Lines, locator: &mut Locator, problem: Problem) -> Self {
        let Problem { code, span, message, related, help, note } = problem;
        let (line, column) = locator.locate(span.start);
        let excerpt = Excerpt::new(lines, span);
        let related = related.map(|(span, label)| (Excerpt::new(lines, span), label));
        Self { file: source.name().to_owned(), line, column, code, message, excerpt, related, help, note }
    }

    /// The name of the source.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> u32 {
        self.column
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
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let styles = [Style::new(), AnsiColor::Red.on_default(), AnsiColor::Blue.on_default()];
        let [bold, red, blue] = styles.map(|style| if f.alternate() { style.bold() } else { Style::new() });
        let Self { line, column, message, .. } = self;
        let (file, code) = (escaped(&self.file), self.code());
        write!(
            f,
            "{bold}{file}:{line}:{column}:{bold:#} {red}error[{code}]{red:#}: {bold}{message}{bold:#}"
        )?;

        let last_line = self.related.as_ref().map_or(*line, |(excerpt, _)| excerpt.line.max(*line));
        let gutter = last_line.ilog10() as usize + 3;
        let main = (&self.excerpt, "^", red, "");
        let related = self.related.as_ref().map(|(excerpt, label)| (excerpt, "-", blue, label.as_str()));
        let mut shown = None;
        for (excerpt, mark, style, label) in [main].into_iter().chain(related) {
            let Excerpt { line, text, indent, width } = excerpt;
            if shown.replace((line, text)) != Some((line, text)) {
                write!(f, "\n{blue}{line:gutter$} |{blue:#} {text}")?;
            }
            let marks = format!("{} {label}", mark.repeat(*width));
            write!(f, "\n{blue}{:gutter$} |{blue:#} {:indent$}{style}{}{style:#}", "", "", marks.trim_end())?;
        }
        for (title, words) in [("help", &self.help), ("note", &self.note)] {
            if let Some(words) = words {
                write!(f, "\n{blue}{:gutter$} ={blue:#} {bold}{title}{bold:#}: {words}", "")?;
            }
        }
        Ok(())
    }
}

/// The part of a source line around a span, ready for a terminal.
#[derive(Clone, Debug)]
struct Excerpt {
    line: u32,
    text: String,
    /// Terminal columns before the span, and under it.
    indent: usize,
    width: usize,
}

impl Excerpt {
    fn new(lines: &Lines, span: Span) -> Self {
        let line = lines.line_at(span.start);
        let whole = lines.get(line).unwrap_or_default();
        let start = (span.start as usize - lines.range(line).start).min(whole.len());
        let from = whole.floor_char_boundary(start.saturating_sub(CONTEXT));
        let to = whole.floor_char_boundary(start + CONTEXT);
        let end = to.min(start + (span.end - span.start) as usize);
        let ellipsis = |cut| if cut { "..." } else { "" };
        let shown = |part: &str| escaped(&part.replace('\t', "    ")).into_owned();
        let before = ellipsis(from > 0).to_owned() + &shown(&whole[from..start]);
        let marked = shown(&whole[start..end]);
        let text = format!("{before}{marked}{}{}", shown(&whole[end..to]), ellipsis(to < whole.len()));
        Self { line, text, indent: before.width(), width: marked.width().max(1) }
    }
}

/// The errors of a translation that failed, in source order. There is at least one.
///
/// It displays them all, with a count of those left out. The alternate form, `{:#}`, adds terminal colours.
#[derive(Clone, Debug)]
pub struct CompileErrors {
    diagnostics: Vec<Diagnostic>,
    omitted: usize,
}

impl CompileErrors {
    pub(crate) fn new(source: &Source, problems: Problems) -> Self {
        let (kept, omitted) = problems.finish();
        let lines = Lines::new(source.text());
        let mut locator = lines.locator();
        let located = kept.into_iter().map(|problem| Diagnostic::new(source, &lines, &mut locator, problem));
        Self { diagnostics: located.collect(), omitted }
    }

    /// The first errors, as many as `max_errors` allows.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// How many more errors were found.
    pub fn omitted(&self) -> usize {
        self.omitted
    }
}

impl fmt::Display for CompileErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            f.write_str(if index > 0 { "\n" } else { "" })?;
            fmt::Display::fmt(diagnostic, f)?;
        }
        match self.omitted {
            0 => Ok(()),
            1 => f.write_str("\n1 more error is not shown; --max-errors sets how many are"),
            more => write!(f, "\n{more} more errors are not shown; --max-errors sets how many are"),
        }
    }
}

impl std::error::Error for CompileErrors {}

#[cfg(test)]
mod tests {
    use super::*;

    fn errors(text: &str, problem: Problem) -> CompileErrors {
        let mut problems = Problems::new(0);
        problems.push(problem);
        CompileErrors::new(&Source::new("a.calc", text).unwrap(), problems)
    }

    #[test]
    fn the_caret_stands_under_the_place_after_tabs_and_escapes() {
        let problem = Problem::new(Code::DuplicateName, Span::new(11, 13), "twice")
            .related(Span::new(4, 6), "first")
            .help("rename it".to_owned());
        let expected = [
            "a.calc:2:4: error[E303]: twice",
            "  2 |     \\u{1b} ab;",
            "    |            ^^",
            "  1 | int ab;",
            "    |     -- first",
            "    = help: rename it",
        ];
        assert_eq!(errors("int ab;\n\t\x1b ab;", problem).to_string(), expected.join("\n"));
    }

    #[test]
    fn a_long_line_is_shown_only_around_the_error() {
        let errors =
            errors(&"ñ".repeat(100_000), Problem::new(Code::Syntax, Span::new(100_000, 200_000), ""));
        assert_eq!(errors.diagnostics()[0].column(), 50_001);
        assert!(errors.to_string().len() < 500);
    }

    #[test]
    fn only_the_alternate_form_has_colour() {
        let errors = errors("x", Problem::new(Code::Syntax, Span::new(0, 1), "no"));
        assert!(!format!("{errors}").contains('\x1b'));
        assert!(format!("{errors:#}").contains("\x1b[31m"));
    }
}
