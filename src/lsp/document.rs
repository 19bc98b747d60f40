//! An open document: its text, its survey, and the protocol's positions, which count UTF-16 units from 0.

use std::cell::{Cell, OnceCell};
use std::path::PathBuf;

use lsp_types::{Location, Position, Range, TextDocumentContentChangeEvent, TextDocumentItem, Uri};

use super::uri::{path_of, uri_of};
use crate::compile::CompileOptions;
use crate::compile::survey::{Mention, Survey};
use crate::language::Language;
use crate::source::{Lines, Source, Span};

pub(super) struct Document {
    pub uri: Uri,
    pub path: Option<PathBuf>,
    pub version: i32,
    pub source: Source,
    pub options: CompileOptions,
    /// Whether the editor has the errors of this very text.
    pub is_published: Cell<bool>,
    survey: OnceCell<Survey>,
}

impl Document {
    pub fn new(
        TextDocumentItem { uri, language_id, version, text }: TextDocumentItem,
        options: &CompileOptions,
    ) -> Self {
        // Editors call every `.pas` file `pascal`, so that name decides nothing.
        let named = Language::ALL
            .into_iter()
            .find(|language| language.name() == language_id && *language != Language::Pascal);
        let mut document = Self {
            path: path_of(&uri),
            uri,
            version,
            source: Source::of_text("", String::new()),
            options: CompileOptions { language: options.language.or(named), ..options.clone() },
            is_published: Cell::new(false),
            survey: OnceCell::new(),
        };
        document.source = document.source_with(text);
        document
    }

    /// The source that this document would be with another text.
    pub fn source_with(&self, text: String) -> Source {
        match &self.path {
            Some(path) => Source::of_text(&path.to_string_lossy(), text).lying_at(path),
            None => Source::of_text(self.uri.path().as_str(), text),
        }
    }

    pub fn text(&self) -> &str {
        self.source.text()
    }

    pub fn change(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let mut text = self.text().to_owned();
        for change in changes {
            match change.range {
                Some(Range { start, end }) => {
                    let positions = Positions::new(&text);
                    let (start, end) = (positions.offset(start) as usize, positions.offset(end) as usize);
                    text.replace_range(start..end.max(start), &change.text);
                }
                None => text = change.text,
            }
        }
        (self.version, self.source) = (version, self.source_with(text));
        self.forget_survey();
    }

    pub fn forget_survey(&mut self) {
        self.survey.take();
        self.is_published.set(false);
    }

    pub fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| Survey::of(&self.source, &self.options, None))
    }

    pub fn positions(&self) -> Positions<'_> {
        Positions::new(self.text())
    }

    pub fn mention_at(&self, position: Position) -> Option<Mention> {
        self.survey().mention_at(self.positions().offset(position))
    }

    /// Spans of the survey, which come in the order of the text, each in its own file.
    pub fn locations(&self, spans: impl Iterator<Item = Span>) -> Vec<Location> {
        let (files, mut current) = (&self.survey().files, (0, Some(self.uri.clone()), self.positions()));
        let locate = |span: Span| {
            if let Some(file) =
                files.iter().rfind(|file| file.start <= span.start).filter(|file| file.start != current.0)
            {
                current = (file.start, uri_of(&file.path), Positions::new(&file.text));
            }
            let (start, uri, positions) = &current;
            Some(Location::new(
                uri.clone()?,
                positions.range(Span { start: span.start - start, end: span.end - start }),
            ))
        };
        spans.filter_map(locate).collect()
    }

    /// Whether a span of the survey lies in this document.
    pub fn holds(&self, span: Span) -> bool {
        span.start <= span.end && span.end as usize <= self.text().len()
    }
}

pub(super) struct Positions<'a> {
    lines: Lines<'a>,
    text: &'a str,
    /// The last answer, from which the next on its line is counted, so that a very long line is walked once.
    latest: Cell<(u32, Position)>,
}

impl<'a> Positions<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lines: Lines::new(text), text, latest: Cell::default() }
    }

    /// A position past the end of its line or of the text stands for that end.
    pub fn offset(&self, Position { line, character }: Position) -> u32 {
        let Some(text) = self.lines.get(line.saturating_add(1)) else { return self.text.len() as u32 };
        let mut units = 0;
        let within = text.find(|c: char| {
            units += c.len_utf16();
            units > character as usize
        });
        (self.lines.range(line + 1).start + within.unwrap_or(text.len())) as u32
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.lines.line_at(offset) - 1;
        let (from, known) = match self.latest.get() {
            (earlier, position) if position.line == line && earlier <= offset => {
                (earlier as usize, position.character)
            }
            _ => (self.lines.range(line + 1).start, 0),
        };
        let position =
            Position::new(line, known + self.text[from..offset as usize].encode_utf16().count() as u32);
        self.latest.set((offset, position));
        position
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The same place as one of Pila's own, which counts characters from 1.
    pub fn converted(&self, place: crate::source::Position) -> Position {
        let before = self.lines.get(place.line).unwrap_or_default().chars().take(place.column as usize - 1);
        Position::new(place.line - 1, before.map(char::len_utf16).sum::<usize>() as u32)
    }
}
