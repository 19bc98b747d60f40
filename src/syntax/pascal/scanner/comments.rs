//! Skips comments, and the text that a conditional directive leaves out.

use memchr::{memchr, memchr2, memchr3};

use super::Scanner;
use crate::messages::compile::{CompileError, Help};
use crate::messages::pascal::syntax::{Extension, SyntaxHelp};
use crate::source::Mistake;
use crate::syntax::characters::first_word;

impl<'a> Scanner<'_, 'a> {
    /// `"{" text "}" | "(*" text "*)" | "//" text`, where a text that starts with `$` is a directive.
    #[inline(never)]
    pub(super) fn comment(&mut self, start: usize) {
        if let Some(directive) = self.pass_comment(start) {
            self.directive(directive, self.span(start, self.at));
            self.pass_inactive_text();
        }
    }

    /// Gives the text after the `$` of a directive.
    fn pass_comment(&mut self, start: usize) -> Option<&'a str> {
        let text = self.file.text;
        let (opening, closing) = match self.byte(start) {
            b'{' => ("{", "}"),
            b'(' => ("(*", "*)"),
            _ => {
                self.extension(Extension::LineComment, self.span(start, start + 2));
                self.at = self.line_end(start);
                return None;
            }
        };
        let body = start + opening.len();
        let Some(end) = self.comment_end(body, [opening, closing]) else {
            let span = self.span(start, body);
            let help = if text[body..].contains(closing) {
                SyntaxHelp::CommentsNest(opening).into()
            } else {
                Help::CommentClosing(closing)
            };
            self.reader.errors.stop_at(span, Mistake::new(span, CompileError::UnclosedComment).help(help));
            self.abandon();
            self.flawed_after = Some(self.previous.span.end);
            return None;
        };
        self.at = end;
        if self.dialect.is_standard { None } else { text[body..end - closing.len()].strip_prefix('$') }
    }

    pub(super) fn line_end(&self, from: usize) -> usize {
        let rest = &self.file.text.as_bytes()[from..];
        from + memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
    }

    /// The text from the next token on, if no other file comes between. It passes directives without obeying them.
    pub fn ahead(&self) -> &'a str {
        let (text, mut at) = (self.file.text, self.at);
        loop {
            at = self.run_end(at, |byte| byte.is_ascii_whitespace());
            let brackets = match (self.byte(at), self.byte(at + 1)) {
                (b'{', _) => ["{", "}"],
                (b'(', b'*') => ["(*", "*)"],
                (b'/', b'/') => {
                    at = self.line_end(at);
                    continue;
                }
                _ => return &text[at..],
            };
            at = self.comment_end(at + brackets[0].len(), brackets).unwrap_or(text.len());
        }
    }

    /// Whether the next token is this word.
    pub fn is_before_word(&self, word: &str) -> bool {
        first_word(self.ahead()).eq_ignore_ascii_case(word)
    }

    pub fn is_before_name(&self) -> bool {
        !first_word(self.ahead()).is_empty()
    }

    pub fn is_before_colon(&self) -> bool {
        self.ahead().strip_prefix(':').is_some_and(|rest| !rest.starts_with('='))
    }

    fn comment_end(&self, body: usize, brackets: [&str; 2]) -> Option<usize> {
        let text = self.file.text.as_bytes();
        if self.dialect.is_standard {
            standard_end(text, body)
        } else {
            matching_end(text, body, brackets, self.dialect.has_nested_comments)
        }
    }

    /// Comments and strings hide directives there too.
    fn pass_inactive_text(&mut self) {
        while !self.directives.is_active() {
            let at = self.at;
            if at == self.file.text.len() {
                let Some(includer) = self.includers.pop() else { return self.end_conditions() };
                (self.file, self.at) = includer;
                continue;
            }
            match (self.byte(at), self.byte(at + 1)) {
                (b'{', _) | (b'(', b'*') | (b'/', b'/') => {
                    if let Some(directive) = self.pass_comment(at) {
                        self.directive(directive, self.span(at, self.at));
                    }
                }
                (b'\'', _) => {
                    let rest = &self.file.text.as_bytes()[at + 1..];
                    self.at = at + 1 + memchr3(b'\'', b'\n', b'\r', rest).map_or(rest.len(), |end| end + 1);
                }
                _ => self.at += 1,
            }
        }
    }
}

/// In the standard, either closing ends either opening.
fn standard_end(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr2(b'}', b'*', &text[at..])? + 1;
        if text[at - 1] == b'}' {
            return Some(at);
        } else if text.get(at) == Some(&b')') {
            return Some(at + 1);
        }
    }
}

fn matching_end(text: &[u8], mut at: usize, brackets: [&str; 2], nests: bool) -> Option<usize> {
    let ([opening, closing], mut depth) = (brackets.map(str::as_bytes), 1usize);
    while depth > 0 {
        let rest = &text[at..];
        at += if nests { memchr2(opening[0], closing[0], rest) } else { memchr(closing[0], rest) }?;
        if text[at..].starts_with(closing) {
            depth -= 1;
            at += closing.len();
        } else if text[at..].starts_with(opening) && !text[at..].starts_with(b"(*)") {
            depth += 1;
            at += opening.len();
        } else {
            at += 1;
        }
    }
    Some(at)
}
