//! Makes a source text smaller while it still shows something.
//!
//! It knows only words, brackets and `;`, so it works on any file. Most of its edits do not compile, which
//! the caller's test finds out in microseconds.

use std::ops::Range;
use std::time::Instant;

use crate::Language;

/// A word, sign or comment, with the white space before it.
#[derive(Clone, Copy)]
struct Lexeme<'a> {
    space: &'a str,
    text: &'a str,
    /// 1 if it opens a bracket, -1 if it closes one.
    nesting: i8,
}

struct Shrinker<'a, Test> {
    tokens: Vec<Lexeme<'a>>,
    still_shows: Test,
    deadline: Instant,
}

/// Tries smaller texts until `deadline`. Each that passes `still_shows` is smaller than the last that did.
pub(super) fn shrink(
    text: &str,
    language: Language,
    deadline: Instant,
    still_shows: impl FnMut(&str) -> bool,
) {
    let mut shrinker = Shrinker { tokens: tokens(text, language), still_shows, deadline };
    shrinker.remove_runs();
    let edits = [Shrinker::remove_statement, Shrinker::expose, Shrinker::simplify];
    while edits.into_iter().any(|edit| shrinker.sweep(edit)) {}
}

impl<'a, Test: FnMut(&str) -> bool> Shrinker<'a, Test> {
    /// Puts `replacement` in place of `range`, if the text still shows it then.
    fn attempt(&mut self, range: Range<usize>, replacement: &[Lexeme<'a>]) -> bool {
        if replacement.len() >= range.len() || Instant::now() > self.deadline {
            return false;
        }
        let mut candidate = [&self.tokens[..range.start], replacement, &self.tokens[range.end..]].concat();
        // What moves up takes over the line and indentation of what went.
        if let Some(next) = candidate
            .get_mut(range.start)
            .filter(|next| !next.space.contains('\n') && next.nesting >= 0 && next.text != ";")
        {
            next.space = self.tokens[range.start].space;
        }
        let shows = (self.still_shows)(&spell(&candidate));
        if shows {
            self.tokens = candidate;
        }
        shows
    }

    /// Removes long runs of statements or declarations, so that a large file gets small in few attempts.
    fn remove_runs(&mut self) {
        let mut length = self.tokens.len() / 2;
        while length >= 16 {
            let mut from = 0;
            while let Some(start) = (from..self.tokens.len()).find(|&at| self.tokens[at].text == ";") {
                let ends = self.ends(start).take_while(|&end| end <= start + length);
                let end = ends.filter(|&end| self.ends_statement(end)).last();
                if !end.is_some_and(|end| self.attempt(start..end, &[])) {
                    from = start + length / 2;
                }
            }
            length /= 2;
        }
    }

    /// Tries an edit at every token, last first since uses follow declarations. Tells whether any held.
    fn sweep(&mut self, edit: fn(&mut Self, usize) -> bool) -> bool {
        let before = self.tokens.len();
        for at in (0..before).rev() {
            while at < self.tokens.len() && Instant::now() < self.deadline && edit(self, at) {}
        }
        self.tokens.len() < before
    }

    /// The ends of the ranges from `start` whose brackets are balanced, nearest first.
    fn ends(&self, start: usize) -> impl Iterator<Item = usize> {
        let depths = self.tokens[start..].iter().scan(0, |depth, token| {
            *depth += i64::from(token.nesting);
            Some(*depth)
        });
        (start + 1..)
            .zip(depths.take_while(|&depth| depth >= 0))
            .filter(|&(_, depth)| depth == 0)
            .map(|(end, _)| end)
    }

    fn ends_statement(&self, end: usize) -> bool {
        self.tokens.get(end).is_none_or(|token| token.text == ";" || token.nesting < 0)
    }

    fn follows_separator(&self, at: usize) -> bool {
        at > 0 && self.tokens[at - 1].text == ";"
    }

    fn starts_statement(&self, at: usize) -> bool {
        self.follows_separator(at) || self.tokens[at].space.contains('\n')
    }

    /// Removes a statement or declaration, with the separator before or after it.
    fn remove_statement(&mut self, at: usize) -> bool {
        if !self.starts_statement(at) {
            return false;
        }
        // A subprogram has a `;` after each of its declarations, so its end may be some way off.
        let ends: Vec<usize> = self.ends(at).filter(|&end| self.ends_statement(end)).take(8).collect();
        ends.into_iter().any(|end| {
            let separator = usize::from(self.tokens.get(end).is_some_and(|token| token.text == ";"));
            self.attempt(at..end + separator, &[])
                || (self.follows_separator(at) && self.attempt(at - 1..end, &[]))
        })
    }

    /// Removes a few tokens, puts a constant in their place, or puts a bracket's contents in its place.
    fn simplify(&mut self, at: usize) -> bool {
        let ends: Vec<usize> = self.ends(at).take(10).collect();
        if self.tokens[at].nesting > 0 && ends.first().is_some_and(|&end| self.unwrap(at..end)) {
            return true;
        }
        let constants = ["1", "true"].map(|text| [Lexeme { space: " ", text, nesting: 0 }]);
        ends.into_iter().rev().any(|end| {
            self.attempt(at..end, &[]) || constants.iter().any(|constant| self.attempt(at..end, constant))
        })
    }

    fn unwrap(&mut self, bracket: Range<usize>) -> bool {
        self.contents(bracket.clone()).iter().any(|inner| self.attempt(bracket.clone(), inner))
    }

    /// Writes an index or argument instead of using it, which frees the declarations that its statement needs.
    fn expose(&mut self, at: usize) -> bool {
        if !self.starts_statement(at) {
            return false;
        }
        let Some(end) = self.ends(at).find(|&end| self.ends_statement(end)) else { return false };
        let [write, open, close] =
            [("write", 0), ("(", 1), (")", -1)].map(|(text, nesting)| Lexeme { space: "", text, nesting });
        self.contents(at..end)
            .iter()
            .any(|inner| self.attempt(at..end, &[&[write, open], &inner[..], &[close]].concat()))
    }

    /// What the first few brackets in a range hold.
    fn contents(&self, range: Range<usize>) -> Vec<Vec<Lexeme<'a>>> {
        let openings = range.filter(|&at| self.tokens[at].nesting > 0).take(8);
        openings.filter_map(|at| Some(self.tokens[at + 1..self.ends(at).next()? - 1].to_vec())).collect()
    }
}

fn spell(tokens: &[Lexeme<'_>]) -> String {
    let mut text: String = tokens.iter().flat_map(|token| [token.space, token.text]).collect();
    text.push('\n');
    text
}

fn tokens(mut rest: &str, language: Language) -> Vec<Lexeme<'_>> {
    let (mut tokens, mut open) = (Vec::new(), Vec::<&str>::new());
    loop {
        let (space, after) = rest.split_at(rest.len() - rest.trim_start().len());
        let Some(first) = after.chars().next() else { return tokens };
        let until = |close: &str| after.find(close).map_or(after.len(), |at| at + close.len());
        let length = match (language, first) {
            (Language::Calc, '@') | (Language::Guarded, '#') => {
                after.find(['\n', '\r']).unwrap_or(after.len())
            }
            (Language::Pascal, '/') if after.starts_with("//") => {
                after.find(['\n', '\r']).unwrap_or(after.len())
            }
            (_, '{') if is_like_pascal(language) => until("}"),
            (_, '(') if is_like_pascal(language) && after.starts_with("(*") => until("*)"),
            (_, '\'') if language.is_pascal() => after[1..].find('\'').map_or(after.len(), |at| at + 2),
            _ if is_in_word(first) => after.find(|c| !is_in_word(c)).unwrap_or(after.len()),
            _ => first.len_utf8(),
        };
        let text;
        (text, rest) = after.split_at(length);
        // The `case` of a record's variants has no `end` of its own.
        let is_in_record = open.last().is_some_and(|word| word.eq_ignore_ascii_case("record"));
        let nesting =
            if is_in_record && text.eq_ignore_ascii_case("case") { 0 } else { nesting(text, language) };
        match nesting {
            1 => open.push(text),
            -1 => drop(open.pop()),
            _ => {}
        }
        tokens.push(Lexeme { space, text, nesting });
    }
}

fn is_like_pascal(language: Language) -> bool {
    language == Language::MiniPascal || language.is_pascal()
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn nesting(text: &str, language: Language) -> i8 {
    match (text.to_ascii_lowercase().as_str(), language) {
        ("(" | "[" | "{", _) | ("if" | "do", Language::Guarded) | ("begin", Language::MiniPascal) => 1,
        (")" | "]" | "}", _) | ("endif" | "enddo", Language::Guarded) | ("end", Language::MiniPascal) => -1,
        ("begin" | "case" | "record" | "repeat", Language::Pascal | Language::IsoPascal) => 1,
        ("end" | "until", Language::Pascal | Language::IsoPascal) => -1,
        _ => 0,
    }
}
