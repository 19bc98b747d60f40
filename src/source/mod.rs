//! Source text: decoding, positions, and errors as data. Nothing here knows any language.

mod decode;
mod diagnostic;
mod escape;
mod excerpt;
mod files;
mod fix;
mod lines;
mod mistake;
mod places;
mod position;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::bytes::Bytes;
use crate::messages::Locale;
use crate::messages::compile::{ForeignFormat, SourceMessage};
pub(crate) use decode::detect_encoding;
use decode::{Decoded, LegacyByte};
pub use diagnostic::{CompileErrors, Diagnostic, Related};
pub(crate) use escape::{escaped, quoted};
pub(crate) use files::{File, Files};
pub(crate) use lines::Lines;
pub(crate) use mistake::{Edit, Mistake, Mistakes, Parsed};
pub(crate) use places::Places;
pub use position::Position;
pub(crate) use position::{Locator, Stretch};

/// The largest text whose offsets, and one past its end, fit in 32 bits.
const LARGEST_TEXT: usize = u32::MAX as usize - 1;

/// The decoded text of a program, with the name that its errors show.
#[derive(Debug)]
pub struct Source {
    name: String,
    bytes: Bytes,
    /// The part of `bytes` that is the text. It is valid UTF-8.
    text: Range<usize>,
    legacy_bytes: Vec<LegacyByte>,
    /// Where the file lies, if the files beside it may be read too.
    folder: Option<PathBuf>,
}

/// Why a file could not be taken as source text.
#[derive(Debug)]
#[non_exhaustive]
pub enum SourceError {
    /// The file could not be opened or read.
    Unreadable {
        /// The file's name.
        name: String,
        /// What the system reported.
        cause: io::Error,
    },
    /// The file holds something other than plain text.
    NotText {
        /// The file's name.
        name: String,
        /// What the file seems to be, such as "a PDF document".
        kind: &'static str,
    },
    /// The text takes 4 GiB or more.
    TooLarge {
        /// The file's name.
        name: String,
    },
}

impl SourceError {
    /// The message in a locale. `Display` gives the English one.
    pub fn message(&self, locale: Locale) -> String {
        let (Self::Unreadable { name, .. } | Self::NotText { name, .. } | Self::TooLarge { name }) = self;
        let file = &*escaped(name);
        let message = match self {
            Self::Unreadable { cause, .. } => SourceMessage::Unreadable { file, cause },
            Self::NotText { kind, .. } => {
                let format = ForeignFormat::ALL.into_iter().find(|format| format.public_name() == *kind);
                SourceMessage::NotText { file, format: format.unwrap_or(ForeignFormat::Binary) }
            }
            Self::TooLarge { .. } => SourceMessage::TooLarge { file },
        };
        message.text(locale)
    }
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(Locale::English))
    }
}

impl std::error::Error for SourceError {}

impl Source {
    /// Reads a source file. What happens to the file afterwards does not affect the source.
    ///
    /// A Pascal source may use the units and `{$I}` files of its folder.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, SourceError> {
        let name = path.as_ref().display().to_string();
        match Bytes::open(path.as_ref()) {
            Ok(bytes) => Ok(Self::from_bytes(name, bytes)?.lying_at(path.as_ref())),
            Err(cause) => Err(SourceError::Unreadable { name, cause }),
        }
    }

    /// Takes text in UTF-8, UTF-16 or Windows-1252. The extension of `name` helps to choose the language.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self, SourceError> {
        Self::from_bytes(name, Bytes::Owned(bytes.into()))
    }

    pub(crate) fn from_bytes(name: impl Into<String>, bytes: Bytes) -> Result<Self, SourceError> {
        let name = name.into();
        let Decoded { bytes, mut text, legacy_bytes } = match decode::to_utf8(bytes) {
            Ok(decoded) => decoded,
            Err(format) => return Err(SourceError::NotText { name, kind: format.public_name() }),
        };
        // MS-DOS editors end a file with Ctrl-Z.
        if bytes[text.clone()].ends_with(b"\x1a") {
            text.end -= 1;
        }
        if text.len() > LARGEST_TEXT {
            return Err(SourceError::TooLarge { name });
        }
        Ok(Self { name, bytes, text, legacy_bytes, folder: None })
    }

    /// Takes text that an editor has decoded, as it is.
    #[cfg(feature = "cli")]
    pub(crate) fn of_text(name: &str, mut text: String) -> Self {
        text.truncate(text.floor_char_boundary(LARGEST_TEXT));
        let (name, whole) = (name.to_owned(), 0..text.len());
        Self {
            name,
            bytes: Bytes::Owned(text.into_bytes()),
            text: whole,
            legacy_bytes: Vec::new(),
            folder: None,
        }
    }

    /// The same source, known to come from the file at `path`.
    pub(crate) fn lying_at(self, path: &Path) -> Self {
        Self { folder: path.parent().map(Path::to_owned), ..self }
    }

    /// The folder of its file, which is empty for the current one.
    pub(crate) fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// The name that errors show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text, without a byte-order mark.
    pub fn text(&self) -> &str {
        // SAFETY: this range is a `String`, or `decode::to_utf8` checked it, and only an ASCII byte was cut from it.
        unsafe { std::str::from_utf8_unchecked(&self.bytes[self.text.clone()]) }
    }
}

/// A stretch of source text, as byte offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The same start, and so many more bytes.
    pub fn grown(self, bytes: u32) -> Self {
        Self { start: self.start, end: self.end.saturating_add(bytes) }
    }

    /// The empty span just before this one.
    pub fn before(self) -> Self {
        Self { start: self.start, end: self.start }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Self {
        Self { start: self.end, end: self.end }
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }
}
