//! The files of one translation, laid end to end so that one offset tells both a file and a place in it.

use bumpalo::Bump;

use super::decode::LegacyByte;
use super::{Source, Span};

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
        Span {
            start,
            end: if end < start || !self.text.is_char_boundary(end as usize) { start } else { end },
        }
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
    /// The offsets that the user's files may take.
    pub const ROOM: u64 = (1 << u32::BITS) - (1 << 20);

    pub fn new(main: &'a Source) -> Self {
        Self(vec![File::of(main)])
    }

    /// Adds a copy of a source, unless the offsets have run out.
    pub fn add(&mut self, source: &Source, arena: &'a Bump) -> Option<File<'a>> {
        let start = self.next_start();
        if u64::from(start) + source.text().len() as u64 > Self::ROOM {
            return None;
        }
        let (name, text) = (arena.alloc_str(source.name()), arena.alloc_str(source.text()));
        let legacy_bytes = arena.alloc_slice_copy(&source.legacy_bytes);
        self.0.push(File { name, text, start, is_library: false, legacy_bytes });
        self.0.last().copied()
    }

    /// Adds a text that is a part of Pila. Offsets are left for those, however large the sources are.
    pub fn add_library(&mut self, name: &'a str, text: &'a str) -> File<'a> {
        let file = File { name, text, start: self.next_start(), is_library: true, legacy_bytes: &[] };
        self.0.push(file);
        file
    }

    fn next_start(&self) -> u32 {
        self.0.last().map_or(0, |last| last.start + last.text.len() as u32 + 1)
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
        let (arena, mut files) = (Bump::new(), Files::new(&main));
        let start = files.add(&other, &arena).unwrap().start;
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
