//! The lexer's slow path: comments, the end of the text, unusual words, and characters that start no token.

use super::grammar::{Comment, Numbers};
use super::lexer::Lexer;
use super::window::{Spare, WIDTH, Window};
use super::{Grammar, Kind};
use crate::Language;
use crate::source::{Code, Problem, Span, quoted};

/// The single quotes and the double quotes. Any of a kind opens a string, and any of that kind closes it.
const QUOTES: [&[char]; 2] =
    [&['\'', '\u{2018}', '\u{2019}', '\u{201a}'], &['"', '\u{201c}', '\u{201d}', '\u{201e}']];

impl Lexer<'_> {
    /// Either finds a token at `at`, or skips something and gives the offset after it.
    #[inline(never)]
    pub(super) fn irregular(&mut self, at: usize) -> Option<usize> {
        let Some(first) = self.text[at..].chars().next() else {
            self.found(Kind::EndOfText, at, at, 0);
            return None;
        };
        if is_blank(first) {
            return Some(at + first.len_utf8());
        }
        if let Some(comment) = self.comment_at(at) {
            return Some(self.comment_end(at, comment).unwrap_or_else(|| self.unclosed(at, comment)));
        }
        if self.at_sign(at) {
            self.sign(at);
        } else if first.is_alphabetic() {
            self.irregular_word(at);
        } else if let Some(end) = self.string_end(at) {
            let (span, text, grammar) = (Span::new(at, end), self.text, self.grammar);
            self.report(span, || string_problem(grammar, span, span.of(text)));
            self.stray_end = Some(span.end);
            self.found(Kind::BadLiteral, at, end, 0);
        } else {
            return Some(if self.is_end_mark(at) { self.text.len() } else { self.strays(at) });
        }
        None
    }

    /// A long word, or one that holds or touches a character outside ASCII.
    #[inline(never)]
    pub(super) fn irregular_word(&mut self, start: usize) {
        let (bytes, mut spare) = (self.text.as_bytes(), Spare::default());
        let mut ascii_end = start;
        while let length @ 1.. = Window::at(bytes, ascii_end, &mut spare).word_length() {
            ascii_end += length;
        }
        let rest = &self.text[ascii_end..];
        let foreign = &rest[..rest.find(|c| !continues_word(c)).unwrap_or(rest.len())];
        let end = ascii_end + foreign.len();
        let word = &self.text[start..end];
        if let Some(letter) = foreign.chars().next() {
            let span = Span::new(ascii_end, ascii_end + letter.len_utf8());
            self.report(span, || {
                let message =
                    format!("the name {} holds {}, which is not ASCII", quoted(word), described(letter));
                let help = "names are made of the letters a to z, digits and `_`";
                Problem::new(Code::NonAsciiLetter, span, message).help(help.to_owned())
            });
        }
        if foreign.is_empty() && word.len() < WIDTH {
            return self.short_word(Window::at(bytes, start, &mut spare), start, word.len());
        }
        let symbol = self.names.other(word);
        self.found(Kind::Name, start, end, symbol.into());
    }

    fn comment_at(&self, at: usize) -> Option<Comment> {
        self.grammar.comments.iter().copied().find(|(opening, _)| self.text[at..].starts_with(opening))
    }

    fn comment_end(&self, at: usize, (opening, closing): Comment) -> Option<usize> {
        let inside = at + opening.len();
        let rest = &self.text.as_bytes()[inside..];
        let length = match closing {
            None => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            Some(closing) => memchr::memmem::find(rest, closing.as_bytes())? + closing.len(),
        };
        Some(inside + length)
    }

    fn unclosed(&mut self, at: usize, (opening, closing): Comment) -> usize {
        let span = Span::new(at, at + opening.len());
        let help = closing.map(|closing| format!("end it with `{closing}`"));
        self.report(span, || {
            Problem::new(Code::UnclosedComment, span, "this comment is never closed").help(help)
        });
        self.unclosed_comment = true;
        self.text.len()
    }

    fn at_sign(&self, at: usize) -> bool {
        self.grammar.numbers == Numbers::SignedReals && matches!(self.byte(at), b'+' | b'-')
    }

    /// A sign belongs to the digits that touch it, unless it follows an operand.
    fn sign(&mut self, at: usize) {
        if self.byte(at + 1).is_ascii_digit() && !self.previous_kind.ends_operand() {
            self.general_number(at, at + 1);
        } else {
            self.found(if self.byte(at) == b'+' { Kind::Plus } else { Kind::Minus }, at, at + 1, 0);
        }
    }

    /// The end of a quoted string that starts here and closes on its line.
    fn string_end(&self, at: usize) -> Option<usize> {
        let quotes = QUOTES.iter().find(|quotes| self.text[at..].starts_with(**quotes))?;
        let mut end = None;
        // A doubled quote inside a string reads as two strings that touch.
        while let Some(inside) = self.text[end.unwrap_or(at)..].strip_prefix(*quotes)
            && let Some(length) = inside.find(|c| quotes.contains(&c) || matches!(c, '\n' | '\r'))
            && let Some(after) = inside[length..].strip_prefix(*quotes)
        {
            end = Some(self.text.len() - after.len());
        }
        end
    }

    /// Whether this is a run of `$` in calc that only white space and comments follow.
    fn is_end_mark(&self, at: usize) -> bool {
        if self.grammar.language != Language::Calc || self.byte(at) != b'$' {
            return false;
        }
        let mut rest = self.text[at..].trim_start_matches('$');
        loop {
            rest = rest.trim_start_matches(is_blank);
            let at = self.text.len() - rest.len();
            match self.comment_at(at).and_then(|comment| self.comment_end(at, comment)) {
                Some(end) => rest = &self.text[end..],
                None => return rest.is_empty(),
            }
        }
    }

    /// Reports a run of characters that start no token, and gives its end.
    fn strays(&mut self, start: usize) -> usize {
        let mut later = self.text[start..].char_indices().skip(1).map(|(offset, c)| (start + offset, c));
        let end = later.find(|&(at, c)| !self.is_stray(at, c)).map_or(self.text.len(), |(at, _)| at);
        let (span, text, grammar) = (Span::new(start, end), self.text, self.grammar);
        self.report(span, || stray_problem(grammar, span, span.of(text)));
        self.stray_end = Some(span.end);
        end
    }

    fn is_stray(&self, at: usize, c: char) -> bool {
        let start = &self.grammar.starts[usize::from(self.byte(at))];
        !(is_blank(c)
            || c.is_alphabetic()
            || start.kind != Kind::Irregular
            || start.pair(self.byte(at + 1)).is_some()
            || self.at_sign(at)
            || self.comment_at(at).is_some()
            || self.string_end(at).is_some()
            || self.byte(at - 1) != b'$' && self.is_end_mark(at))
    }
}

pub(super) fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r' | '\x0c' | '\x08' | '\u{a0}')
}

/// Combining accents count as letters, since some systems save `ñ` as `n` and a tilde.
pub(super) fn continues_word(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

/// Characters that arrive by pasting from a PDF or a word processor: their names, and what to type instead.
const LOOKALIKES: &[(&str, &str, &str)] = &[
    ("\u{2212}", "minus sign", "-"),
    ("\u{2010}\u{2011}", "hyphen", "-"),
    ("\u{2012}", "figure dash", "-"),
    ("\u{2013}", "en dash", "-"),
    ("\u{2014}\u{2015}", "em dash", "-"),
    ("\u{2018}\u{2019}\u{201a}", "curly quote", "'"),
    ("\u{201c}\u{201d}\u{201e}", "curly double quote", "\""),
    ("\u{d7}", "multiplication sign", "*"),
    ("\u{2217}", "asterisk operator", "*"),
    ("\u{b7}\u{22c5}", "middle dot", "*"),
    ("\u{f7}", "division sign", "/"),
    ("\u{2044}\u{2215}", "division slash", "/"),
    ("\u{2264}", "less-than-or-equal sign", "<="),
    ("\u{2265}", "greater-than-or-equal sign", ">="),
    ("\u{2192}", "arrow", "->"),
    ("\u{2191}", "upwards arrow", "^"),
    ("\u{2026}", "ellipsis", ".."),
    ("\u{37e}", "Greek question mark", ";"),
    ("\u{2002}\u{2003}\u{2007}\u{2009}\u{200a}\u{202f}\u{3000}", "typographic space", " "),
];

fn lookalike(grammar: &Grammar, c: char) -> Option<(&'static str, String)> {
    match c {
        '\u{2260}' => Some(("not-equal sign", grammar.spelling(Kind::NotEqual).to_owned())),
        '\u{ff01}'..='\u{ff5e}' => Some(("full-width form", char::from((c as u32 - 0xfee0) as u8).into())),
        _ => LOOKALIKES.iter().find(|row| row.0.contains(c)).map(|row| (row.1, row.2.to_owned())),
    }
}

fn described(c: char) -> String {
    match c {
        '!'..='~' => format!("`{c}`"),
        _ if c.is_control() => format!("the control character U+{:04X}", c as u32),
        _ => format!("{} (U+{:04X})", quoted(c.encode_utf8(&mut [0; 4])), c as u32),
    }
}

fn string_problem(grammar: &Grammar, span: Span, string: &str) -> Problem {
    let language = grammar.language;
    if language == Language::MiniPascal && string.starts_with('\'') {
        let message = "strings and characters are standard Pascal, which minipascal does not have";
        let help = "`write` takes an integer or a boolean";
        return Problem::new(Code::StandardPascal, span, message).help(help.to_owned());
    }
    let message = format!("the string {} is no token in {language}", quoted(string));
    Problem::new(Code::StrayCharacter, span, message).help(format!("{language} has no strings"))
}

fn stray_problem(grammar: &Grammar, span: Span, run: &str) -> Problem {
    let language = grammar.language;
    let first = run.chars().next().unwrap_or_default();
    let pasted = run.chars().find_map(|c| Some((c, lookalike(grammar, c)?)));
    let (what, help) = match pasted {
        Some((c, (name, ascii))) => {
            (format!("the {name} {}", described(c)), Some(format!("type the ASCII `{ascii}` instead")))
        }
        None if run.len() > 1 && first.is_ascii_graphic() => (quoted(run), stray_help(grammar, first)),
        None => (described(first), stray_help(grammar, first)),
    };
    Problem::new(Code::StrayCharacter, span, format!("{what} starts no token in {language}")).help(help)
}

fn stray_help(grammar: &Grammar, first: char) -> Option<String> {
    let language = grammar.language;
    let spelt = |what, kind| format!("{language} writes {what} as `{}`", grammar.spelling(kind));
    Some(match first {
        '&' => spelt("\"and\"", Kind::And),
        '|' => spelt("\"or\"", Kind::Or),
        '!' => format!(
            "{}, and \"differs\" as `{}`",
            spelt("\"not\"", Kind::Not),
            grammar.spelling(Kind::NotEqual)
        ),
        '%' if language == Language::MiniPascal => spelt("the remainder", Kind::Remainder),
        '\'' | '"' => format!("{language} has no strings"),
        '_' => "a name starts with a letter".to_owned(),
        '.' => "a real has digits on both sides of its point, as in `0.5`".to_owned(),
        '$' if language == Language::Calc => "`$` may only end the program".to_owned(),
        '#' | '@' => match grammar.comments.first() {
            Some((opening, _)) => format!("a comment starts with `{opening}`"),
            None => format!("{language} has no comments"),
        },
        '\0' => "this looks like a binary file or damaged UTF-16; save it as plain text in UTF-8".to_owned(),
        '\u{feff}' => "this is a byte-order mark, left by joining two files; delete it".to_owned(),
        _ => return None,
    })
}
