//! Draws a source line with marks under a place in it.

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::{Lines, Position, Source, Span, escaped};

/// The most bytes of a long line that an excerpt shows before the marked place, and from it on.
const CONTEXT: usize = 80;

/// The part of a source line around a span, ready for a terminal.
#[derive(Clone, Debug)]
pub(super) struct Excerpt {
    pub line: u32,
    pub text: String,
    /// Terminal columns before the span, and under it.
    indent: usize,
    width: usize,
}

impl Excerpt {
    pub fn new(lines: &Lines, span: Span) -> Self {
        let line = lines.line_at(span.start);
        let whole = lines.get(line).unwrap_or_default();
        let start = (span.start as usize - lines.range(line).start).min(whole.len());
        let context = if whole.len() <= 2 * CONTEXT { whole.len() } else { CONTEXT };
        let from = whole.floor_char_boundary(start.saturating_sub(context));
        let to = whole.floor_char_boundary(start + context);
        let end = to.min(start + (span.end - span.start) as usize);
        let ellipsis = |cut| if cut { "..." } else { "" };
        let shown = |part: &str| escaped(&part.replace('\t', "    ")).into_owned();
        let before = ellipsis(from > 0).to_owned() + &shown(&whole[from..start]);
        let marked = shown(&whole[start..end]);
        let text = format!("{before}{marked}{}{}", shown(&whole[end..to]), ellipsis(to < whole.len()));
        Self { line, text, indent: before.width(), width: marked.width().max(1) }
    }
}

/// The styles of one drawing, and the columns that its line numbers take.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub bold: Style,
    pub red: Style,
    pub blue: Style,
    pub gutter: usize,
}

impl Pen {
    pub fn new(last_line: u32, has_colour: bool) -> Self {
        let styles = [Style::new(), AnsiColor::Red.on_default(), AnsiColor::Blue.on_default()];
        let [bold, red, blue] = styles.map(|style| if has_colour { style.bold() } else { Style::new() });
        Self { bold, red, blue, gutter: last_line.ilog10() as usize + 3 }
    }

    pub fn line(self, Excerpt { line, text, .. }: &Excerpt) -> String {
        let Self { blue, gutter, .. } = self;
        format!("{blue}{line:gutter$} |{blue:#} {text}")
    }

    pub fn marks(
        self,
        Excerpt { indent, width, .. }: &Excerpt,
        mark: &str,
        style: Style,
        label: &str,
    ) -> String {
        let (Self { blue, gutter, .. }, marks) = (self, format!("{} {label}", mark.repeat(*width)));
        format!("{blue}{:gutter$} |{blue:#} {:indent$}{style}{}{style:#}", "", "", marks.trim_end())
    }
}

impl Source {
    /// Two lines, as a compile error has them: the line of a position, and a caret under it.
    pub(crate) fn drawn_place(&self, at: Position, has_colour: bool) -> Option<String> {
        let lines = Lines::new(self.text());
        let line = lines.get(at.line)?;
        let within =
            line.char_indices().nth(at.column.checked_sub(1)? as usize).map_or(line.len(), |found| found.0);
        let offset = lines.range(at.line).start + within;
        let (excerpt, pen) = (Excerpt::new(&lines, Span::new(offset, offset)), Pen::new(at.line, has_colour));
        Some(format!("{}\n{}", pen.line(&excerpt), pen.marks(&excerpt, "^", pen.red, "")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_drawn_only_if_its_line_exists() {
        let source = Source::new("a", "one\n\taño / 0").unwrap();
        let drawn = |line, column| source.drawn_place(Position { line, column }, false);
        assert_eq!(drawn(2, 6).unwrap(), "  2 |     año / 0\n    |         ^");
        assert_eq!(drawn(3, 1), None);
    }
}
