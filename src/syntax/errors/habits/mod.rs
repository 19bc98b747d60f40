//! Recognises the habits of C, Pascal and Python behind an error in a course language, and rewrites them.

mod pattern;
mod table;

use pattern::Surroundings;

use crate::messages::compile::{
    CompileError, ErrorCode, Expected, Habit, Help, Label, NameClass, PascalFeature,
};
use crate::source::{Mistake, quoted};
use crate::syntax::grammar::Grammar;

/// One habit, as [`pattern`] describes it.
#[derive(Debug)]
struct HabitRow {
    when: When,
    pattern: &'static str,
    habit: Habit,
    rewrite: Option<&'static str>,
    separator: &'static str,
}

/// The errors that a row explains.
#[derive(Clone, Copy, Debug)]
enum When {
    /// One of tokens or of syntax.
    Unreadable,
    /// A syntax error where this token would do.
    Wanting(&'static str),
    WantingName,
    Undeclared(NameClass),
}

impl When {
    fn holds_for(self, error: &CompileError) -> bool {
        let choices = match error {
            CompileError::UnexpectedToken { choices, .. } | CompileError::UnexpectedEnd { choices } => {
                &choices[..]
            }
            _ => &[],
        };
        match self {
            Self::Unreadable if matches!(error, CompileError::StandardPascal(PascalFeature::Strings)) => {
                false
            }
            Self::Unreadable => {
                matches!(
                    error.code(),
                    ErrorCode::StrayCharacter | ErrorCode::Syntax | ErrorCode::StandardPascal
                )
            }
            Self::Wanting(token) => choices.contains(&Expected::Token(token)),
            Self::WantingName => choices.contains(&Expected::Name),
            Self::Undeclared(class) => {
                matches!(error, CompileError::Undeclared { needed, .. } if *needed == class)
            }
        }
    }
}

/// If an error comes from a known habit, gives it the help for that instead of its own.
pub(crate) fn advise_on_habit(mistake: &mut Mistake, text: &str, grammar: &'static Grammar) {
    let rows = table::rows_of(grammar.language).iter().flat_map(|rows| rows.iter());
    let mut rows = rows.filter(|row| row.when.holds_for(&mistake.message)).peekable();
    if rows.peek().is_none() {
        return;
    }
    let surroundings = Surroundings::new(text, grammar, mistake.span.start);
    let Some((row, found)) = rows.find_map(|row| Some((row, surroundings.find(row.pattern)?))) else {
        return;
    };
    let rewritten = row.rewrite.map(|rewrite| surroundings.rewritten(&found, rewrite, row.separator));
    let shown = rewritten.as_ref().map(|(_, text)| text.split_whitespace().collect::<Vec<_>>().join(" "));
    let fixed = shown.filter(|shown| !shown.is_empty()).map(|shown| quoted(&shown));
    let related = mistake.related.take().filter(|(_, label)| matches!(label, Label::UsedHere));
    let help = Help::Habit { habit: row.habit, language: grammar.language, fixed };
    let advised = Mistake { related, fix: Vec::new(), ..mistake.clone() }.help(help);
    *mistake = match rewritten {
        Some((span, text)) => advised.replacing(span, text),
        None => advised,
    };
}
