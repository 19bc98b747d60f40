//! Works out what the author of a syntax error meant. None of this runs for a correct program.

use super::grammar::{EFFECT, Level};
use super::irregular::is_blank;
use super::regroup::Statement;
use super::{Kind, Parser, Sink};
use crate::Language;
use crate::source::{Code, Problem, Span, quoted};

/// Longer words get no suggestion, which bounds the cost of comparing two.
const LONGEST_COMPARED: usize = 64;

/// The candidate that `word` is most likely a slip for. Of equally likely ones, the first.
pub(crate) fn closest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > LONGEST_COMPARED {
        return None;
    }
    let lower = word.to_lowercase();
    let distance = |candidate: &str| {
        let allowed = (word.len().max(candidate.len()) / 3).min(3);
        (word.len().abs_diff(candidate.len()) <= allowed)
            .then(|| strsim::osa_distance(&lower, &candidate.to_lowercase()))
            .filter(|&distance| distance <= allowed)
    };
    let near = candidates.filter(|&other| other != word).filter_map(|other| Some((distance(other)?, other)));
    near.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}

/// Words that minipascal lacks, with what to do instead.
type Lacking = [(&'static str, &'static str)];

/// Reserved words of standard Pascal and its common dialects.
const PASCAL_KEYWORDS: &Lacking = &[
    ("for downto repeat until", "use a `while` loop"),
    ("case", "use `if` and `else`"),
    ("goto label", "use `if` and `while`"),
    ("function", "use a procedure with a `var` parameter for the result"),
    ("forward", "nest one procedure inside the other"),
    ("record with", "use an array, or one variable for each field"),
    ("const", "use a variable, or write the number itself"),
    ("string file set", "the basic types are `integer` and `boolean`"),
    ("uses packed", "remove it"),
];

/// Their predeclared names, which a program may well declare for something else.
const PASCAL_NAMES: &Lacking = &[
    ("writeln", "use `write`, which takes one value and ends the line"),
    ("readln", "use `read`, which takes one variable"),
    ("exit halt break continue", "use `if` and `while`"),
    ("maxint", "write 9223372036854775807"),
    ("real double single char text", "the basic types are `integer` and `boolean`"),
    ("byte word longint shortint int64 cardinal", "use `integer`, which has 64 bits"),
    ("inc dec succ pred", "add or subtract 1"),
    ("abs sqr sqrt odd ord chr trunc round random length", "there are no built-in functions"),
];

/// The error at `span` for a word of standard Pascal that minipascal lacks, if `word` is one.
pub(crate) fn standard_pascal(word: &str, span: Span) -> Option<Problem> {
    lacking(PASCAL_KEYWORDS, word, span).or_else(|| lacking(PASCAL_NAMES, word, span))
}

fn lacking(table: &Lacking, word: &str, span: Span) -> Option<Problem> {
    let has_word = |words: &str| words.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    let (_, help) = table.iter().find(|(words, _)| has_word(words))?;
    Some(not_in_minipascal(&format!("`{word}` is"), span, help))
}

fn not_in_minipascal(subject: &str, span: Span, help: &str) -> Problem {
    let message = format!("{subject} standard Pascal, which minipascal does not have");
    Problem::new(Code::StandardPascal, span, message).help(help.to_owned())
}

impl<S: Sink> Parser<'_, S> {
    /// Whether a line ends between the last token and the current one.
    pub(super) fn at_line_start(&self) -> bool {
        Span { start: self.lexer.previous_span.end, end: self.span().start }
            .of(self.lexer.text)
            .contains(['\n', '\r'])
    }

    /// Adds to an error at the current token whatever the tokens around it suggest.
    pub(super) fn with_advice(&self, error: Problem) -> Problem {
        if self.language() == Language::MiniPascal
            && let Some(error) = self.standard_pascal_error(error.span)
        {
            return error;
        }
        if let Some(help) = self.advice_on_tokens() {
            return error.help(help);
        }
        let keyword_for = |word: Span| closest(word.of(self.lexer.text), self.lexer.grammar.keywords());
        match self.suspect_words().find_map(|word| Some((word, keyword_for(word)?))) {
            Some((word, keyword)) if word == error.span => error.help(format!("did you mean `{keyword}`?")),
            Some((word, keyword)) => {
                error.related(word, "this is not a keyword").help(format!("did you mean `{keyword}`?"))
            }
            None => error,
        }
    }

    /// The names near the error that may have been meant as keywords.
    fn suspect_words(&self) -> impl Iterator<Item = Span> {
        let text = self.lexer.text;
        [self.first, self.lexer.previous_span, self.span()].into_iter().filter(move |span| {
            let word = span.of(text);
            let next = text[span.end as usize..].trim_start_matches(is_blank);
            word.starts_with(char::is_alphabetic)
                && self.lexer.grammar.keyword(word.as_bytes()).is_none()
                && !next.starts_with([':', '=', ','])
        })
    }

    fn standard_pascal_error(&self, span: Span) -> Option<Problem> {
        let text = self.lexer.text;
        let error_for = |word: Span| match self.lexer.byte(word.end as usize) {
            b'(' => standard_pascal(word.of(text), span),
            _ => lacking(PASCAL_KEYWORDS, word.of(text), span),
        };
        if let Some((word, error)) = self.suspect_words().find_map(|word| Some((word, error_for(word)?))) {
            return Some(if word == span { error } else { error.related(word, "used here") });
        }
        let first = self.lexer.grammar.keyword(self.first.of(text).as_bytes());
        let (subject, help) = match (first, self.lexer.previous_kind, self.kind()) {
            (_, Kind::Natural, Kind::Dot) if self.next_byte().is_ascii_digit() => {
                ("real numbers are", "all numbers are integers")
            }
            (Some(Kind::Program), Kind::Name, Kind::OpenParen) => ("program parameters are", "remove them"),
            (Some(Kind::Read | Kind::Write), _, Kind::Comma) => {
                ("lists of values are", "use one statement for each")
            }
            (Some(Kind::Write), _, Kind::Colon) => ("field widths are", "remove the width"),
            _ => return None,
        };
        Some(not_in_minipascal(subject, span, help))
    }

    fn advice_on_tokens(&self) -> Option<String> {
        use Kind::*;
        use Language::*;
        let help = match (self.language(), self.lexer.previous_kind, self.kind()) {
            (Guarded, Semicolon, CloseBlock | Types | Variables | Subprograms | OpenBlock)
            | (Tiny, Semicolon, Ampersand | EndOfText) => {
                "remove the `;` before this: it separates, and none follows the last item"
            }
            (Guarded, CloseBlock, Subprogram) => "put a `;` between two subprograms",
            (Guarded, _, Subprogram) => "the section starts with `subprograms`, and no `;` comes before that",
            (Guarded, _, Colon) if self.next_byte() == b'=' => "an assignment is written with `=`",
            (Guarded, Program, Name) if matches!(self.next_byte(), b'(' | b';') => {
                "a program in guarded has no name, and one in minipascal has no parameters"
            }
            (Guarded | MiniPascal, _, Types | Variables) => {
                "each section comes once: types, variables, subprograms"
            }
            (MiniPascal, Equal, Equal) => "equality is written with one `=`",
            (MiniPascal, _, Else) => {
                "this `else` has no `if`: put several statements between `begin` and `end`"
            }
            (Calc, Semicolon, IntType | RealType) => "all declarations come before the first statement",
            (Tiny, Semicolon | Ampersand, RealType | BoolType) => "all declarations come before the `&&`",
            (Calc, Name | CloseParen, Assign) => {
                let fixed =
                    self.statement(self.span()).and_then(|statement| statement.with_assignment_freed());
                let rule = "only a bare name, with no parentheses or operator, stands left of `=`";
                return Some(fixed.map_or(rule.to_owned(), |fixed| format!("{rule}: write {fixed}")));
            }
            (_, _, Divide) if matches!(self.next_byte(), b'/' | b'*') => {
                let opening = self.lexer.grammar.comments.first()?.0;
                return Some(format!("a comment starts with `{opening}`"));
            }
            _ => return None,
        };
        Some(help.to_owned())
    }

    /// The byte right after the current token.
    fn next_byte(&self) -> u8 {
        self.lexer.byte(self.span().end as usize)
    }

    /// Help that depends on which tokens could have stood here.
    pub(super) fn advice_on_expected(&self, choices: &[Kind]) -> Option<String> {
        let word = self.span().of(self.lexer.text);
        match choices {
            [Kind::Name] if self.lexer.grammar.keyword(word.as_bytes()).is_some() => {
                Some(format!("{} is a keyword, so it cannot be a name", quoted(word)))
            }
            [Kind::Colon | Kind::Then | Kind::Do | Kind::CloseParen] if self.at(Kind::Assign) => {
                Some(format!("equality is written `{}`", self.lexer.grammar.spelling(Kind::Equal)))
            }
            [Kind::Assign] | [Kind::Semicolon, Kind::CloseBlock] if self.at(Kind::Equal) => {
                Some(format!("an assignment is written with `{}`", self.lexer.grammar.spelling(Kind::Assign)))
            }
            [Kind::Semicolon, ..] if self.at_line_start() && !self.at(Kind::EndOfText) => {
                Some("a `;` may be missing after the token before this one".to_owned())
            }
            _ => None,
        }
    }

    fn statement(&self, error: Span) -> Option<Statement<'_>> {
        Statement::new(self.lexer.text, self.lexer.grammar, self.first, error)
    }

    /// The error for a prefix operator, starting at `operator`, that binds too loosely to stand here.
    #[cold]
    pub(super) fn operand_needs_parentheses(&self, operator: Span, what: &str) -> Box<Problem> {
        let fixed = self.statement(operator).map(|statement| statement.with_operand_enclosed());
        let help = fixed
            .map_or("put it and its operand in parentheses".to_owned(), |fixed| format!("write {fixed}"));
        Box::new(Problem::new(Code::Syntax, self.span(), format!("{what} needs parentheses here")).help(help))
    }

    /// The error for the current operator, whose left operand has this level and binds too loosely.
    #[cold]
    pub(super) fn operator_needs_parentheses(&self, level: Level) -> Box<Problem> {
        let operator = quoted(self.span().of(self.lexer.text));
        let comparison = self.kind().is_comparison() && level != EFFECT;
        let left = match level {
            EFFECT => "`in`",
            _ if comparison => "another comparison",
            _ => "`or`",
        };
        let fixed = self.statement(self.span()).map(|statement| {
            let joined = comparison.then(|| statement.with_comparisons_enclosed()).flatten();
            joined.unwrap_or_else(|| statement.with_left_enclosed(level))
        });
        let help =
            fixed.map_or("put its left operand in parentheses".to_owned(), |fixed| format!("write {fixed}"));
        let message = format!("{operator} cannot follow {left} without parentheses");
        Box::new(Problem::new(Code::Syntax, self.span(), message).help(help))
    }

    /// The error for guarded's `p->next`.
    #[cold]
    pub(super) fn field_needs_dot(&self) -> Box<Problem> {
        let text = self.lexer.text;
        let before = &text[..self.lexer.previous_span.start as usize];
        let in_designator = |c: char| c.is_ascii_alphanumeric() || "_.[]->".contains(c);
        let pointer = before[before.trim_end_matches(in_designator).len()..].trim_start_matches(['-', '>']);
        let field = self.span().of(text);
        let help =
            format!("`->` only follows the pointer: write {}", quoted(&format!("{pointer}->.{field}")));
        let message = format!("expected `.` between `->` and the field {}", quoted(field));
        Box::new(Problem::new(Code::Syntax, self.span(), message).help(help))
    }
}
