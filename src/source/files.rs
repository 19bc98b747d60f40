//! The files of one translation, laid end to end so that one offset tells both a file and a place in it.

use super::decode::LegacyByte;
use super::{LARGEST_TEXT, Source, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) struct File<'a> {
    /// The name that errors show.
    pub name: &'a str,
    pub text: &'a str,
    /// The offset of its first byte.
    pub start: u32,
    /// Whether it is a part of Pila, and lies on no disk.
    pub is_library: bool,
    legacy_bytes: &'a [LegacyByte],
}

impl<'a> File<'a> {
    fn of(source: &'a Source) -> Self {
        let legacy_bytes = &source.legacy_bytes;
        Self { name: source.name(), text: source.text(), start: 0, is_library: false, legacy_bytes }
    }

    /// A span that starts in this file, as offsets into its text. What lies in another file is cut off.
    pub fn local(&self, span: Span) -> Span {
        let (start, end) = (span.start - self.start, span.end.wrapping_sub(self.start));
        Span { start, end: if end < start || end as usize > self.text.len() { start } else { end } }
    }

    /// Appends the bytes that a span had in the file, or its UTF-8 if the file is in UTF-16.
    pub fn append_original(&self, span: Span, bytes: &mut Vec<u8>) {
        let span = self.local(span);
        let (mut at, end) = (span.start as usize, span.end as usize);
        let first = self.legacy_bytes.partition_point(|legacy| legacy.offset < at);
        for legacy in self.legacy_bytes[first..].iter().take_while(|legacy| legacy.offset < end) {
            bytes.extend_from_slice(&self.text.as_bytes()[at..legacy.offset]);
            bytes.push(legacy.byte);
            at = self.text.ceil_char_boundary(legacy.offset + 1);
        }
        bytes.extend_from_slice(&self.text.as_bytes()[at..end]);
    }
}

/// The main source comes first. An unused offset follows each file, so that its end still belongs to it.
#[derive(Clone, Debug)]
pub(crate) struct Files<'a>(Vec<File<'a>>);

impl<'a> Files<'a> {
    pub fn new(main: &'a Source) -> Self {
        Self(vec![File::of(main)])
    }

    /// Adds a file, unless the offsets have run out.
    pub fn add(&mut self, source: &'a Source) -> Option<File<'a>> {
        self.push(File::of(source))
    }

    /// Adds a text that is a part of Pila, unless the offsets have run out.
    pub fn add_library(&mut self, name: &'a str, text: &'a str) -> Option<File<'a>> {
        self.push(File { name, text, start: 0, is_library: true, legacy_bytes: &[] })
    }

    fn push(&mut self, file: File<'a>) -> Option<File<'a>> {
        let last = self.0.last()?;
        let start = u64::from(last.start) + last.text.len() as u64 + 1;
        if start + file.text.len() as u64 > LARGEST_TEXT as u64 {
            return None;
        }
        self.0.push(File { start: start as u32, ..file });
        self.0.last().copied()
    }

    pub fn main(&self) -> &File<'a> {
        &self.0[0]
    }

    /// In the order of their offsets.
    pub fn iter(&self) -> std::slice::Iter<'_, File<'a>> {
        self.0.iter()
    }

    pub fn file_at(&self, offset: u32) -> &File<'a> {
        &self.0[self.0.partition_point(|file| file.start <= offset) - 1]
    }

    /// The text of a span, which is empty if it ends in another file.
    pub fn text(&self, span: Span) -> &'a str {
        let file = self.file_at(span.start);
        file.local(span).of(file.text)
    }

    pub fn main_is_windows_1252(&self) -> bool {
        !self.main().legacy_bytes.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_end_of_a_file_belongs_to_it() {
        let (main, other) = (Source::new("a", "one").unwrap(), Source::new("b", "two").unwrap());
        let mut files = Files::new(&main);
        let start = files.add(&other).unwrap().start;
        assert_eq!([3, start, start + 3].map(|offset| files.file_at(offset).name), ["a", "b", "b"]);
        assert_eq!(files.text(Span { start: start + 1, end: start + 3 }), "wo");
        assert_eq!(files.text(Span { start: 1, end: start + 3 }), "");
        assert_eq!(files.text(Span { start, end: 2 }), "");
    }

    #[test]
    fn the_original_bytes_come_back_whatever_encodings_were_mixed() {
        let original = b"a\xf1o \x80\x81 a\xc3\xb1o\xff";
        let source = Source::new("a", &original[..]).unwrap();
        let mut bytes = Vec::new();
        Files::new(&source).main().append_original(Span::new(1, source.text().len()), &mut bytes);
        assert_eq!(bytes, original[1..]);
    }
}
