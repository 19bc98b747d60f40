//! Proposes text to leave out, so that a parse can go on past a syntax error.

use crate::source::Span;
use crate::syntax::grammar::Grammar;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::Token;
use crate::syntax::token::TokenKind::*;

/// The spans around an error whose removal may mend the text, the likeliest first: its statement or declaration
/// with a separator, its line, and its token. Also the offset of the token that ends that statement.
pub(crate) fn spans_to_skip(text: &str, grammar: &'static Grammar, error: Span) -> (Vec<Span>, u32) {
    let mut lexer = Lexer::new(text, grammar, 0, 1);
    // The token before the current item, and those before the items that hold the open blocks.
    let (mut before, mut outer) = (Token { span: Span::default(), ..lexer.previous() }, Vec::new());
    while lexer.token().span.start < error.start && lexer.token().kind != EndOfText {
        match lexer.token().kind {
            OpenBlock => outer.push(std::mem::replace(&mut before, lexer.token())),
            CloseBlock => before = outer.pop().unwrap_or(before),
            Semicolon | Types | Variables | Subprograms => before = lexer.token(),
            Ampersand if grammar.has_only_simple_statements => before = lexer.token(),
            _ => {}
        }
        lexer.advance();
    }
    let (mut spans, mut depth, mut first_block) = (Vec::new(), 0usize, None);
    loop {
        match lexer.token().kind {
            EndOfText => break,
            Semicolon | CloseBlock | Variables | Subprograms if depth == 0 => break,
            Ampersand if grammar.has_only_simple_statements && lexer.token().span != error => break,
            OpenBlock => {
                first_block.get_or_insert(lexer.token().span.before());
                depth += 1;
            }
            CloseBlock => depth -= 1,
            _ => {}
        }
        lexer.advance();
    }
    let (start, after) = (before.span.after(), lexer.token());
    let with_separator =
        |end: Span| if before.kind == Semicolon { before.span.to(end) } else { start.to(end) };
    // Without its head, a compound statement may still be a block, whose own statements are worth reading.
    spans.extend(first_block.into_iter().flat_map(|block| [start.to(block), with_separator(block)]));
    spans.push(if after.kind == Semicolon {
        start.to(after.span)
    } else {
        with_separator(after.span.before())
    });
    let line_start = text[..error.start as usize].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let line_length = text[line_start..].find(['\n', '\r']).unwrap_or(text.len() - line_start);
    spans.extend([Span::new(line_start, line_start + line_length), error]);
    spans.retain(|span| span.start < span.end);
    (spans, after.span.start)
}
