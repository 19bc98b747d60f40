//! Turns the edits of an error into replacements that can be made as they are.

use std::ops::Range;

use super::{Edit, Files, Span};

/// New text for some bytes of a file.
#[derive(Clone, Debug)]
pub(crate) struct Replacement {
    pub range: Range<usize>,
    pub text: String,
}

/// Gives none unless all the edits lie in the file of the error at `error`.
pub(super) fn replacements(files: &Files, error: Span, mut edits: Vec<Edit>) -> Vec<Replacement> {
    let file = files.file_at(error.start);
    let is_within = |offset| files.file_at(offset).start == file.start;
    if !edits.iter().all(|edit| is_within(edit.span.start) && is_within(edit.span.end)) {
        return Vec::new();
    }
    edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let replacement = |Edit { span, mut text }: Edit| {
        let span = file.local(span);
        let range = span.start as usize..span.end as usize;
        let (before, after) = (&file.text[..range.start], &file.text[range.end..]);
        if text.starts_with(in_word) && before.ends_with(|c| in_word(c) || matches!(c, ')' | ']' | '}')) {
            text.insert(0, ' ');
        }
        if after.starts_with(in_word) && (if text.is_empty() { before } else { &text }).ends_with(in_word) {
            text.push(' ');
        }
        Replacement { range, text }
    };
    edits.into_iter().map(replacement).collect()
}
