//! The text of all of a program's files, in the one numbering of lines that its positions have.

use std::borrow::Cow;
use std::path::Path;

use crate::pcode::Verified;
use crate::pcode::debug::FurtherFile;
use crate::source::{Lines, Source};

/// The most lines that are left empty for files that are missing.
const MOST_MISSING_LINES: u32 = 1 << 22;

/// A unit or included file, if it lies where it did when it was compiled, and has not changed.
fn further_source(main_path: &Path, file: &FurtherFile) -> Option<Source> {
    let path = main_path.with_file_name(&file.name);
    // Opening a named pipe would wait.
    if file.is_library() || !path.is_file() {
        return None;
    }
    Source::open(path).ok().filter(|source| crc32fast::hash(source.text().as_bytes()) == file.checksum)
}

/// The main text, and then each further file from its first line on.
pub(crate) fn joined_text<'a>(module: &Verified, main_path: &Path, main_text: &'a str) -> Cow<'a, str> {
    let line_ends = |text: &str| Lines::new(text).line_at(u32::MAX) - 1;
    let (mut text, mut line, mut missing) = (Cow::from(main_text), line_ends(main_text) + 1, 0u32);
    for file in module.debug.iter().flat_map(|debug| &debug.further_files) {
        let Some(source) = further_source(main_path, file) else { continue };
        let Some(gap) = file.first_line.checked_sub(line) else { continue };
        missing = missing.saturating_add(gap);
        if missing > MOST_MISSING_LINES {
            break;
        }
        // Unlike a line feed, this cannot join a carriage return before it.
        text.to_mut().extend(std::iter::repeat_n("\r\n", gap as usize));
        text.to_mut().push_str(source.text());
        line = file.first_line.saturating_add(line_ends(source.text()));
    }
    text
}
