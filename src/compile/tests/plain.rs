//! The quick way through plain stretches is taken, and changes nothing.

use super::*;
use crate::generate::Recipe;
use crate::source::Span;
use crate::syntax::{Node, PlainEnd, PlainStretch, Sink};

/// The object file or the errors of a source, when every token goes through the general parser.
fn without_plain_stretches(source: &Source) -> Result<Vec<u8>, String> {
    struct NodesOnly<'a>(Translator<'a>);

    impl Sink for NodesOnly<'_> {
        fn node(&mut self, node: Node, span: Span) {
            self.0.node(node, span);
        }
    }

    let options = options_for(source);
    let context = Context::new(
        source.text(),
        grammar_of(options.first_language(source)),
        options.max_errors,
        Keep::DebugInfo,
    );
    let mut sink = NodesOnly(Translator::new(context));
    let (mistakes, ending) = pass::parse_into(source, &options, &mut sink);
    let (context, verdict) = pass::finish(source, &options, sink.0, mistakes, ending);
    verdict.map(|()| object_file(&debug_info::module(context, source))).map_err(|errors| errors.to_string())
}

/// With the language stated, so that a wrong minipascal program is not taken as Pascal.
fn options_for(source: &Source) -> CompileOptions {
    let options = CompileOptions::default();
    CompileOptions { language: Some(options.first_language(source)), ..options }
}

fn assert_both_ways_agree(source: &Source) {
    let quick = translate(source, &options_for(source)).map(|module| object_file(&module));
    assert!(
        quick.map_err(|errors| errors.to_string()) == without_plain_stretches(source),
        "{}",
        source.text()
    );
}

#[test]
fn plain_stretches_give_the_code_and_errors_of_the_general_parser() {
    for recipe in (0..60).map(Recipe::sample) {
        let (name, text) = (format!("random.{}", recipe.language().extension()), recipe.text());
        assert_both_ways_agree(&source(&name, &text));
        for (right, wrong) in [(" + ", " + true * "), (")", ""), (" * ", " < 1 < "), (";", " ")] {
            let at =
                text.match_indices(right).nth(text.matches(right).count() / 2).map_or(0, |found| found.0);
            assert_both_ways_agree(&source(
                &name,
                &format!("{}{}", &text[..at], text[at..].replacen(right, wrong, 1)),
            ));
        }
    }
}

#[test]
fn a_plain_stretch_may_end_at_any_token() {
    let deep = format!("{}n{}", "-(1 + ".repeat(9), ")".repeat(9));
    let programs = [
        (
            "a.calc",
            "int n; real r;",
            format!("n = 1; r = (real)n * -(r = 2.5) + n; n = {deep}; r = n; n = (int)r;"),
        ),
        ("a.calc", "int n; real r;", "n = 1; n = 2; r = n + (n < 1 % r);".to_owned()),
        (
            "a.pas",
            "program p; var n: integer; p: ^integer;",
            "begin if n < 1 then n := 2; n := n\n^p := n; n := +n * (2 + p^) end.".to_owned(),
        ),
        (
            "a.guard",
            "program variables n: int; b: boolean",
            "{ n = 1; b = n < 2 and not b; n = 3; b = n > 1 or n < 0 }".to_owned(),
        ),
        ("a.guard", "program variables n: int", "{ n = 1; n = n = 2 }".to_owned()),
        (
            "a.pas",
            "program p; type t = array[-300..2] of integer; var g: t; n: integer; procedure f(v: t; var r: t);",
            "begin n := g[v[n] - r[(g[1])]] * 2; r[v[0]] := -v[n] end; begin n := g[n] end.".to_owned(),
        ),
        (
            "a.guard",
            "program types T: array int[2] variables a: T; n: int",
            "{ n = a[n < 1]; n = a[ 1.5 ]; n = a[1][0]; n = T[0]; n = a[0].x; n = (a[n)] }".to_owned(),
        ),
        (
            "a.guard",
            "program variables a: array int[1]",
            format!("{{ write {}0{} }}", "a[".repeat(17), "]".repeat(17)),
        ),
        (
            "a.guard",
            "program variables g: int subprograms subprogram f(& n: int, & r: double) subprograms subprogram h()",
            "{ n = n + g; g = n } { n = n + g; r = r * n; r = n; g = n } { }".to_owned(),
        ),
        ("a.tiny", "num x; bool b &&", "x = 1; b = not (x < -2) and b; x = x - -x".to_owned()),
    ];
    for (name, declarations, statements) in programs {
        // The scanner's first batch ends after 2 KiB.
        for cut in 0..statements.len() {
            assert_both_ways_agree(&source(name, &format!("{declarations:0$}{statements}", 2048 - cut)));
        }
    }
}

#[test]
fn a_plain_stretch_may_find_the_code_buffer_full() {
    for length in 40..80 {
        let statements = format!("{}{}", "m = 1;".repeat(length), "n = n + 70000; n = m;".repeat(20));
        let text =
            format!("program subprograms subprogram f(& n: int, m: int) {{ {statements} m = n }} {{ }}");
        assert_both_ways_agree(&source("a.guard", &text));
    }
}

#[test]
fn a_run_of_assignments_reaches_the_sink_without_nodes() {
    struct NodeCounter<'a>(Translator<'a>, usize);

    impl Sink for NodeCounter<'_> {
        fn node(&mut self, node: Node, span: Span) {
            self.1 += 1;
            self.0.node(node, span);
        }

        fn plain_stretch(&mut self, stretch: &mut PlainStretch) -> PlainEnd {
            self.0.plain_stretch(stretch)
        }
    }

    let programs = [
        (Language::Calc, "int n; # n = 1;", "n = -(n + 1) * (int)2.5;"),
        (
            Language::Guarded,
            "program variables n: int subprograms subprogram f(& m: int) { # n = 1 } { }",
            "n = m % (n - 1); m = n;",
        ),
        (
            Language::MiniPascal,
            "program p; var n: integer; a: array[1..2] of integer; begin # n := 1 end.",
            "n := a[n div 2] + 1;",
        ),
        (Language::Tiny, "num x && # x = 1", "x = x * 2;"),
    ];
    for (language, program, statement) in programs {
        let nodes = |times: usize| {
            let (text, grammar) = (program.replace('#', &statement.repeat(times)), grammar_of(language));
            let sink = NodeCounter(Translator::new(Context::new(&text, grammar, 0, Keep::Code)), 0);
            let mut parser = Parser::new(Lexer::new(&text, grammar, 0, 0), sink);
            parser.program(|parser| parser.simple_statements(None)).unwrap();
            parser.sink.1
        };
        assert_eq!(nodes(1), nodes(5), "{language}");
    }
}
