//! Why a file is no source text.

use std::io;

/// Each `file` is a name that is already escaped.
#[derive(Debug)]
pub(crate) enum SourceMessage<'a> {
    Unreadable { file: &'a str, cause: &'a io::Error },
    NotText { file: &'a str, format: ForeignFormat },
    TooLarge { file: &'a str },
}

/// What people hand in instead of plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ForeignFormat {
    Pdf,
    Zip,
    WordProcessor,
    RichText,
    Utf32,
    Binary,
}

impl ForeignFormat {
    pub const ALL: [Self; 6] =
        [Self::Pdf, Self::Zip, Self::WordProcessor, Self::RichText, Self::Utf32, Self::Binary];

    /// The name that the library's interface gives the format, in any locale.
    pub fn public_name(self) -> &'static str {
        crate::messages::english::compile::foreign_format(self)
    }
}
