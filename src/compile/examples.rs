//! What `pila explain` says of an error code: its rule, a program that breaks it, and that program put right.

use std::fmt::Write;

use super::choice::check;
use super::options::CompileOptions;
use crate::language::Language::{self, *};
use crate::messages::Locale;
use crate::messages::compile::{Caption, ErrorCode};
use crate::pcode::text::assemble_in;
use crate::source::{CompileErrors, Source};

/// Rules are wrapped to this many characters.
const WIDTH: usize = 78;

/// A language, or none for P-code text, and a program in which `«wrong¦right»` marks the mistake.
fn example(code: ErrorCode) -> (Option<Language>, &'static str) {
    match code {
        ErrorCode::StrayCharacter => (Some(Pascal), "begin\n  writeln(«\"hello\"¦'hello'»)\nend."),
        ErrorCode::NonAsciiLetter => (Some(Pascal), "var «año¦year»: integer;\nbegin\nend."),
        ErrorCode::MalformedNumber => (Some(Calc), "out «007¦7»;"),
        ErrorCode::NumberOutOfRange => (Some(Calc), "out «10000000000000000000¦1e19»;"),
        ErrorCode::UnclosedComment => {
            (Some(Pascal), "{ Greets the world«¦ }»\nbegin\n  writeln('hello')\nend.")
        }
        ErrorCode::UnclosedString => (Some(Pascal), "begin\n  writeln('hello«¦'»)\nend."),
        ErrorCode::Directive => (Some(Pascal), "begin\n  {$ifdef unix} writeln('Unix') «¦{$endif}»\nend."),
        ErrorCode::Syntax => {
            (Some(Pascal), "begin\n  if odd(3) then writeln('odd')«;¦»\n  else writeln('even')\nend.")
        }
        ErrorCode::EmptyProgram => (Some(Pascal), "{ Nothing yet }«¦\nbegin\nend.»"),
        ErrorCode::StandardPascal => (Some(MiniPascal), "program p;\nbegin\n  «writeln¦write»(1)\nend."),
        ErrorCode::Unsupported => (Some(Pascal), "type point = «object¦record» x, y: real end;\nbegin\nend."),
        ErrorCode::Extension => {
            (Some(IsoPascal), "program p(output);\nconst last = «10 - 1¦9»;\nbegin\n  writeln(last)\nend.")
        }
        ErrorCode::Undeclared => (Some(Pascal), "var total: integer;\nbegin\n  «totl¦total» := 0\nend."),
        ErrorCode::WrongKindOfName => (Some(Pascal), "var a: integer;\n    b: «a¦integer»;\nbegin\nend."),
        ErrorCode::DuplicateName => (Some(Pascal), "var n: integer;\n    «N¦m»: real;\nbegin\nend."),
        ErrorCode::DuplicateField => (Some(Pascal), "type point = record x, «x¦y»: real end;\nbegin\nend."),
        ErrorCode::UnknownField => {
            (Some(Pascal), "var p: record x, y: real end;\nbegin\n  p.«z¦y» := 0\nend.")
        }
        ErrorCode::Unit => (Some(Pascal), "uses «maths¦math»;\nbegin\nend."),
        ErrorCode::Heading => (
            Some(Pascal),
            "procedure greet; forward;\n«¦procedure greet; begin writeln('hello') end;\n»begin\n  greet\nend.",
        ),
        ErrorCode::Label => (Some(Pascal), "label 9;\nbegin\n  goto 9;\n  «¦9: »writeln\nend."),
        ErrorCode::OperandTypes => (Some(Pascal), "begin\n  writeln(7.5 «div¦/» 2)\nend."),
        ErrorCode::AssignmentTypes => {
            (Some(Pascal), "var half: integer;\nbegin\n  half := 7 «/¦div» 2\nend.")
        }
        ErrorCode::ConditionType => {
            (Some(Pascal), "var n: integer;\nbegin\n  if n«¦ <> 0» then writeln(n)\nend.")
        }
        ErrorCode::IndexType => {
            (Some(Pascal), "var a: array[1..9] of real;\nbegin\n  a[9 «/¦div» 2] := 0\nend.")
        }
        ErrorCode::ArgumentType => {
            (Some(Pascal), "procedure show(n: integer); begin writeln(n) end;\nbegin\n  show(«'7'¦7»)\nend.")
        }
        ErrorCode::ArgumentCount => (
            Some(Pascal),
            "procedure show(a, b: integer); begin writeln(a, b) end;\nbegin\n  show(1«¦, 2»)\nend.",
        ),
        ErrorCode::ArgumentNotVariable => (
            Some(Pascal),
            "var n: integer;\nprocedure clear(var x: integer); begin x := 0 end;\nbegin\n  clear(n« + 1¦»)\nend.",
        ),
        ErrorCode::StatementOperand => {
            (Some(Pascal), "var a: array[1..2] of integer;\nbegin\n  writeln(a«¦[1], a[2]»)\nend.")
        }
        ErrorCode::ReversedBounds => (Some(Pascal), "var a: array[«9..1¦1..9»] of real;\nbegin\nend."),
        ErrorCode::TypeDefinition => (Some(Pascal), "var s: set of «integer¦0..255»;\nbegin\nend."),
        ErrorCode::Constant => {
            (Some(Pascal), "«var n: integer¦const n = 10»;\nvar a: array[1..n] of real;\nbegin\nend.")
        }
        ErrorCode::OutOfRange => (Some(Pascal), "var n: «integer¦longint»;\nbegin\n  n := 100000\nend."),
        ErrorCode::NotAssignable => {
            (Some(Pascal), "«const limit¦var limit: integer» = 10;\nbegin\n  limit := 20\nend.")
        }
        ErrorCode::ControlVariable => (
            Some(Pascal),
            "var i: integer;\nbegin\n  for i := 1 to 9 do\n    if i = 5 then «i := 9¦break»\nend.",
        ),
        ErrorCode::CaseLabel => (
            Some(Pascal),
            "begin\n  case random(9) of\n    0..5: writeln('low');\n    «5¦6»..8: writeln('high')\n  end\nend.",
        ),
        ErrorCode::MisplacedStatement => (Some(Pascal), "begin\n  if eof then «break¦exit»\nend."),
        ErrorCode::TooLarge => {
            (Some(Guarded), "program variables a: array int[«10000000000¦1000»]\n{ a[0] = 1 }")
        }
        ErrorCode::TooDeep => (
            Some(Pascal),
            "begin\n  writeln(«((((((((((((((((((((((((((((((((((((((((((((((((((\n    \
            ((((((((((((((((((((((((((((((((((((((((((((((((((\n    \
            ((((((((((((((((((((((((((((((((((((((((((((((((((\n    \
            ((((((((((((((((((((((((((((((((((((((((((((((((((\n    \
            1\n    \
            ))))))))))))))))))))))))))))))))))))))))))))))))))\n    \
            ))))))))))))))))))))))))))))))))))))))))))))))))))\n    \
            ))))))))))))))))))))))))))))))))))))))))))))))))))\n    \
            ))))))))))))))))))))))))))))))))))))))))))))))))))¦1»)\nend.",
        ),
        ErrorCode::Assembly => (None, "«jump away\n¦»stop"),
        ErrorCode::Unverifiable => (None, "«¦push.i 1\n»pop\nstop"),
        ErrorCode::StandardRule => (
            Some(IsoPascal),
            "program p(output);\nfunction one: integer;\nbegin «¦one := 1 »end;\nbegin\n  writeln(one)\nend.",
        ),
    }
}

/// The program with the mistake, and without it.
fn versions(marked: &str) -> [String; 2] {
    let (before, rest) = marked.split_once('«').unwrap_or((marked, ""));
    let (choice, after) = rest.split_once('»').unwrap_or_default();
    <[&str; 2]>::from(choice.split_once('¦').unwrap_or_default()).map(|part| format!("{before}{part}{after}"))
}

fn errors_of(language: Option<Language>, text: &str, locale: Locale) -> Option<CompileErrors> {
    let source =
        Source::new(format!("example.{}", language.map_or("asm", Language::extension)), text).ok()?;
    match language {
        Some(_) => check(&source, &CompileOptions { language, locale, ..CompileOptions::default() }).err(),
        None => assemble_in(&source, 1, locale).err(),
    }
}

/// The code may be in either case, and may lack its `E`.
pub(crate) fn explanation(code: &str, locale: Locale) -> Option<String> {
    let number = code.strip_prefix(['E', 'e']).unwrap_or(code);
    let code = *ErrorCode::ALL.iter().find(|known| &known.as_str()[1..] == number)?;
    let (language, marked) = example(code);
    let ([wrong, right], mut text) = (versions(marked), format!("{}:", code.as_str()));
    for word in code.rule(locale).split(' ') {
        let column = text.chars().rev().take_while(|&c| c != '\n').count();
        text.push(if column + 1 + word.chars().count() > WIDTH { '\n' } else { ' ' });
        text += word;
    }
    let error = errors_of(language, &wrong, locale)?.to_string();
    let parts = [
        (Caption::Example(language), wrong),
        (Caption::ExampleError, error),
        (Caption::ExampleMended, right),
    ];
    for (caption, part) in parts {
        _ = write!(text, "\n\n{}\n", caption.text(locale));
        part.lines().for_each(|line| _ = write!(text, "\n    {line}"));
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_example_has_just_its_own_error_and_its_mended_form_none() {
        for &code in ErrorCode::ALL {
            let (language, marked) = example(code);
            let [wrong, right] = versions(marked).map(|text| errors_of(language, &text, Locale::English));
            let codes: Vec<_> =
                wrong.iter().flat_map(|errors| errors.diagnostics()).map(|error| error.code()).collect();
            assert_eq!(codes, [code.as_str()], "{marked}");
            assert!(right.is_none(), "{}", right.unwrap());
        }
    }

    #[test]
    fn an_explanation_is_found_by_any_spelling_of_its_code() {
        let text = explanation("E301", Locale::English).unwrap();
        assert!(
            text.starts_with("E301: A name must be declared") && text.contains("\n      total := 0\n"),
            "{text}"
        );
        assert_eq!(
            [explanation("e301", Locale::English), explanation("301", Locale::English)],
            [Some(text.clone()), Some(text)]
        );
        assert!(explanation("E301", Locale::Spanish).unwrap().contains("Un nombre debe declararse"));
        assert_eq!(explanation("E999", Locale::English), None);
    }
}
