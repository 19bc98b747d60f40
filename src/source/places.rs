//! Lines and columns in a set of files.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Files, Locator, Position, Span, escaped};

/// Finds the positions of offsets that come in any order. It reads a file only if an offset lies in it.
pub(crate) struct Places<'f, 'a> {
    pub files: &'f Files<'a>,
    locators: BTreeMap<u32, Locator<'a>>,
}

impl<'f, 'a> Places<'f, 'a> {
    pub fn new(files: &'f Files<'a>) -> Self {
        Self { files, locators: BTreeMap::new() }
    }

    /// The position within the offset's own file.
    pub fn locate(&mut self, offset: u32) -> Position {
        let file = self.files.file_at(offset);
        self.locators.entry(file.start).or_insert_with(|| Locator::new(file.text)).locate(offset - file.start)
    }

    pub fn range(&mut self, span: Span) -> Range<Position> {
        let length = self.files.text(span).len() as u32;
        self.locate(span.start)..self.locate(span.start + length)
    }

    /// `LINE:COLUMN`, after the file's name if that is not the main source.
    pub fn label(&mut self, offset: u32) -> String {
        match self.files.file_at(offset) {
            file if file.start == 0 => self.locate(offset).to_string(),
            file => format!("{}:{}", escaped(file.name), self.locate(offset)),
        }
    }
}
