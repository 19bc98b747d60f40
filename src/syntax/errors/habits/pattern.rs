//! Matches a pattern against the text around an error, cut into the tokens of any common language.
//!
//! A pattern is a list of elements with spaces between them:
//!
//! | Element | What it matches |
//! |---|---|
//! | `N`, `W`, `0` | A name; any word; a number. |
//! | `T`, `F`, `U` | A word for a basic type: any that the language has; one that it calls otherwise; one that it lacks. |
//! | `D`, `E`, `O` | A designator; an expression; an expression with no "and" or "or". |
//! | `L` | Two or more expressions with commas between them. |
//! | `B`, `R` | A block in braces; the rest of the line. |
//! | `?`, `$`, `~T` | Any token; the end of the text; no token, unless a type comes next. |
//! | `«`, `»` | The start and the end of the part to rewrite, which is otherwise the whole. |
//! | anything else | That token, or one of several with `¦` between them. |
//!
//! The error must be at the element that starts with `‸`, or without one anywhere in the match.
//!
//! In a rewrite, `$1` to `$9` are what the letters and `0` matched, and `$(1)` adds parentheses where an operand needs
//! them. One with `$*` is repeated for each item of the list. `:=` is the language's assignment.

use std::ops::Range;

use crate::source::Span;
use crate::syntax::characters::{first_word, is_blank};
use crate::syntax::grammar::Grammar;
use crate::syntax::token::TokenKind;

/// How much text is looked at before an error, and after it.
const BYTES_BEFORE: usize = 200;
const BYTES_AFTER: usize = 1000;

/// No match starts further before its error.
const TOKENS_BEFORE: usize = 16;

const PAIRS: [&str; 21] = [
    ":=", "==", "!=", "<>", "<=", ">=", "=<", "=>", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "->",
    "..", "//", "/*", "**",
];

/// The tokens that no expression holds outside its brackets.
const EXPRESSION_ENDS: &str = "; , : := .. { } += -= *= /= ++ // if then else elif while do for to begin end endif enddo \
    write out read in print var variables";

const TYPE_WORDS: [(&str, &[TokenKind]); 4] = [
    ("int integer long longint short", &[TokenKind::IntType, TokenKind::RealType]),
    ("real double float num number", &[TokenKind::RealType]),
    ("bool boolean", &[TokenKind::BoolType]),
    ("char string str", &[]),
];

fn is_among(words: &str, word: &str) -> bool {
    words.split_ascii_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

/// The tokens around an error.
pub(super) struct Surroundings<'a> {
    text: &'a str,
    grammar: &'static Grammar,
    tokens: Vec<Span>,
    /// The index of the error's token, which is one past the last at the end of the text.
    error: usize,
}

/// What a pattern has matched, as ranges of tokens.
pub(super) struct Match {
    rewritten: Range<usize>,
    captures: Vec<(char, Range<usize>)>,
}

impl<'a> Surroundings<'a> {
    pub fn new(text: &'a str, grammar: &'static Grammar, error: u32) -> Self {
        let mut at = text.ceil_char_boundary((error as usize).saturating_sub(BYTES_BEFORE));
        if at > 0 {
            at += text[at..error as usize].find(['\n', '\r']).unwrap_or(0);
        }
        let (end, mut tokens) = (text.floor_char_boundary(error as usize + BYTES_AFTER), Vec::new());
        while let Some(first) = text[at..end].chars().next() {
            let rest = &text[at..end];
            if let Some((_, closing)) = grammar.comments.iter().find(|comment| rest.starts_with(comment.0)) {
                let length = closing
                    .map_or(rest.find(['\n', '\r']), |closing| Some(rest.find(closing)? + closing.len()));
                at += length.unwrap_or(rest.len());
            } else if is_blank(first) {
                at += first.len_utf8();
            } else {
                let length = token_length(rest, first);
                tokens.push(Span::new(at, at + length));
                at += length;
            }
        }
        let error = tokens.partition_point(|token| token.end <= error);
        Self { text, grammar, tokens, error }
    }

    /// The match that starts earliest.
    pub fn find(&self, pattern: &str) -> Option<Match> {
        (self.error.saturating_sub(TOKENS_BEFORE)..=self.error)
            .find_map(|start| self.match_at(pattern, start))
    }

    fn match_at(&self, pattern: &str, start: usize) -> Option<Match> {
        let (mut at, mut from, mut to, mut captures) = (start, start, None, Vec::new());
        for mut element in pattern.split(' ') {
            if let Some(anchored) = element.strip_prefix('‸') {
                if at != self.error {
                    return None;
                }
                element = anchored;
            }
            match element {
                "«" => from = at,
                "»" => to = Some(at),
                "N" | "W" | "0" | "T" | "F" | "U" | "D" | "E" | "O" | "L" | "B" | "R" => {
                    let class = element.chars().next()?;
                    let end = self.class_end(class, at)?;
                    captures.push((class, std::mem::replace(&mut at, end)..end));
                }
                "~T" if self.type_word(self.word(at)).is_some() => return None,
                "~T" => {}
                _ => at = element.split('¦').find_map(|literal| self.literal_end(literal, at))?,
            }
        }
        let covers_error = self.error < at || self.error == self.tokens.len() && at == self.error;
        if covers_error { Some(Match { rewritten: from..to.unwrap_or(at), captures }) } else { None }
    }

    /// It is empty past the last token.
    fn word(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.of(self.text))
    }

    fn literal_end(&self, literal: &str, at: usize) -> Option<usize> {
        match (literal, self.word(at)) {
            ("$", "") => Some(at),
            (_, "") => None,
            (_, word) if literal == "?" || literal.eq_ignore_ascii_case(word) => Some(at + 1),
            _ => None,
        }
    }

    fn class_end(&self, class: char, at: usize) -> Option<usize> {
        let word = self.word(at);
        let is_word = word.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let matches = match class {
            'W' => is_word,
            'N' => is_word && self.grammar.keyword(word.as_bytes()).is_none(),
            '0' => word.starts_with(|c: char| c.is_ascii_digit()),
            'T' => self.type_word(word).is_some_and(|own| !own.is_empty()),
            'F' => self.type_word(word).is_some_and(|own| !own.is_empty() && !own.eq_ignore_ascii_case(word)),
            'U' => self.type_word(word) == Some(""),
            'D' => return self.designator_end(at),
            'L' => {
                return self
                    .items(at)
                    .filter(|items| items.len() > 1)
                    .and_then(|items| Some(items.last()?.end));
            }
            'B' => return self.brackets_end(at).filter(|_| word == "{"),
            'R' => {
                return Some(
                    (at..self.tokens.len()).find(|&next| self.starts_line(next)).unwrap_or(self.tokens.len()),
                );
            }
            _ => return self.expression_end(at, class == 'O'),
        };
        if matches { Some(at + 1) } else { None }
    }

    /// The language's word for a type that some language calls so. It is empty if there is none.
    fn type_word(&self, word: &str) -> Option<&'static str> {
        let (_, kinds) = TYPE_WORDS.iter().find(|(words, _)| is_among(words, word))?;
        Some(kinds.iter().map(|&kind| self.grammar.spelling(kind)).find(|own| !own.is_empty()).unwrap_or(""))
    }

    fn starts_line(&self, at: usize) -> bool {
        at > 0
            && self.tokens[at - 1].after().to(self.tokens[at].before()).of(self.text).contains(['\n', '\r'])
    }

    fn brackets_end(&self, opening: usize) -> Option<usize> {
        let mut depth = 0;
        let closing = (opening..self.tokens.len()).find(|&at| {
            depth +=
                i32::from(is_among("( [ {", self.word(at))) - i32::from(is_among(") ] }", self.word(at)));
            depth <= 0
        });
        closing.map(|at| at + 1)
    }

    fn designator_end(&self, start: usize) -> Option<usize> {
        let mut at = self.class_end('N', start)?;
        loop {
            at = match self.word(at) {
                "[" => self.brackets_end(at)?,
                "." => self.class_end('N', at + 1)?,
                follow if !follow.is_empty() && follow == self.grammar.spelling(TokenKind::Follow) => at + 1,
                _ => return Some(at),
            };
        }
    }

    fn expression_end(&self, start: usize, ends_at_logic: bool) -> Option<usize> {
        let (mut at, mut follows_operand) = (start, false);
        loop {
            let word = self.word(at);
            let is_logic = is_among("and or && || & |", word);
            let is_operator = is_logic || is_among("not div mod toint todouble", word);
            let is_operand =
                !is_operator && word.starts_with(|c: char| c.is_alphanumeric() || "_\"'".contains(c));
            let ends = word.is_empty()
                || is_among(EXPRESSION_ENDS, word)
                || is_among(") ]", word)
                || word == self.grammar.spelling(TokenKind::Assign)
                || is_logic && ends_at_logic
                || is_operand && follows_operand;
            if ends {
                return if follows_operand { Some(at) } else { None };
            }
            follows_operand = is_operand || is_among("( [ -> ^", word);
            at = if is_among("( [", word) { self.brackets_end(at)? } else { at + 1 };
        }
    }

    fn items(&self, start: usize) -> Option<Vec<Range<usize>>> {
        let (mut items, mut at) = (Vec::new(), start);
        loop {
            let end = self.expression_end(at, false)?;
            items.push(at..end);
            if self.word(end) != "," {
                return Some(items);
            }
            at = end + 1;
        }
    }

    fn span(&self, tokens: &Range<usize>) -> Span {
        match &self.tokens[tokens.clone()] {
            [] => self
                .tokens
                .get(tokens.start)
                .map_or(Span::new(self.text.len(), self.text.len()), |next| next.before()),
            [first, .., last] => first.to(*last),
            [only] => *only,
        }
    }

    /// The text to replace, and what replaces it. `separator` joins the repetitions for a list.
    pub fn rewritten(&self, found: &Match, rewrite: &str, separator: &str) -> (Span, String) {
        let list =
            found.captures.iter().find(|capture| capture.0 == 'L').and_then(|list| self.items(list.1.start));
        let items = list.unwrap_or_else(|| vec![Range::default()]);
        let rewrite = rewrite.replace(":=", self.grammar.spelling(TokenKind::Assign));
        let texts: Vec<_> = items.iter().map(|item| self.filled(found, &rewrite, item)).collect();
        (self.span(&found.rewritten), texts.join(separator))
    }

    fn filled(&self, found: &Match, rewrite: &str, item: &Range<usize>) -> String {
        let mut pieces = rewrite.split('$');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (key, rest) = piece.split_at(if piece.starts_with('(') { 3 } else { 1 });
            let (class, tokens) = match key.trim_matches(['(', ')']).parse::<usize>() {
                Ok(number) => found.captures[number - 1].clone(),
                Err(_) => ('E', item.clone()),
            };
            let text = self.span(&tokens).of(self.text);
            let is_whole = [self.designator_end(tokens.start), self.brackets_end(tokens.start)]
                .contains(&Some(tokens.end));
            match class {
                'T' | 'F' => filled += self.type_word(text).unwrap_or(text),
                _ if key.starts_with('(') && !is_whole => filled += &format!("({text})"),
                _ => filled += text,
            }
            filled += rest;
        }
        filled
    }
}

fn token_length(text: &str, first: char) -> usize {
    let digits_end = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    if first.is_ascii_digit() {
        let whole = digits_end(0);
        if text[whole..].starts_with('.') && digits_end(whole + 1) > whole + 1 {
            digits_end(whole + 1)
        } else {
            whole
        }
    } else if matches!(first, '"' | '\'') {
        text[1..].find([first, '\n', '\r']).map_or(1, |length| length + 2)
    } else if PAIRS.iter().any(|pair| text.starts_with(pair)) {
        2
    } else {
        first_word(text).len().max(first.len_utf8())
    }
}
