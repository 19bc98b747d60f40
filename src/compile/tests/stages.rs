//! What `pila show` and the analysis tell of a source.

use super::*;
use crate::compile::analysis::{Analysis, Uses};
use crate::compile::show::{self, ShowError, TreeFormat};
use crate::source::Locator;

fn shown(
    text: &str,
    show: impl Fn(&Source, &CompileOptions, &mut Vec<u8>) -> Result<(), ShowError>,
) -> Vec<String> {
    let mut out = Vec::new();
    show(&source("a.txt", text), &CompileOptions::default(), &mut out).unwrap();
    String::from_utf8(out).unwrap().lines().map(str::to_owned).collect()
}

fn single_spaced(lines: Vec<String>) -> Vec<String> {
    lines.iter().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn tokens_show_class_and_position() {
    let lines = shown("OUT x @ no\n <= 1.5;", |source, options, out| show::tokens(source, options, out));
    let expected =
        ["1:1 keyword OUT", "1:5 identifier x", "2:2 operator <=", "2:5 real 1.5", "2:8 punctuation ;"];
    assert_eq!(single_spaced(lines), expected);
}

#[test]
fn the_tree_shows_precedence_and_nesting() {
    let text = "program p; var a: ^integer; begin while true do ^a := 1 + 2 * 3 end.";
    let expected = [
        "program",
        "  variable declaration",
        "    name a",
        "    pointer",
        "      type integer",
        "  body",
        "    block",
        "      statement while",
        "        case",
        "          condition",
        "            constant true",
        "          assign",
        "            follow",
        "              name a",
        "            binary +",
        "              integer 1",
        "              binary *",
        "                integer 2",
        "                integer 3",
    ];
    let [indented, dot] = [TreeFormat::Indented, TreeFormat::Dot]
        .map(|format| shown(text, |source, options, out| show::tree(source, options, format, out)));
    assert_eq!(indented.iter().map(|line| line.split("  @").next().unwrap()).collect::<Vec<_>>(), expected);
    assert_eq!(dot.iter().filter(|line| line.contains("->")).count(), expected.len() - 1);
}

#[test]
fn symbols_show_scalars_laid_out_before_aggregates() {
    let text = "program types T: array int[3] variables t: T; n: int\nsubprograms subprogram f(v: T, & r: int) { } { }";
    let expected = [
        "scope level name kind size address declared type",
        "(main) 0 T type 3 - 1:15 array int[3]",
        "(main) 0 t variable 3 1 1:41 array int[3]",
        "(main) 0 n variable 1 0 1:47 int",
        "(main) 0 f subprogram 5 code 0 2:24 (array int[3], reference to int)",
        "f 1 v parameter 3 2 2:26 array int[3]",
        "f 1 r reference 1 1 2:34 int",
    ];
    assert_eq!(
        single_spaced(shown(text, |source, options, out| show::symbols(source, options, out))),
        expected
    );
}

#[test]
fn symbols_are_shown_up_to_a_syntax_error() {
    let text = "program variables a: array int[2]; n: Missing\nsubprograms subprogram f(x: int) variables y: int { x = ";
    let mut out = Vec::new();
    let Err(ShowError::Compile(errors)) =
        show::symbols(&source("a.guard", text), &CompileOptions::default(), &mut out)
    else {
        panic!("the errors are not given")
    };
    assert_eq!(errors.diagnostics().iter().map(|error| error.code()).collect::<Vec<_>>(), ["E301", "E201"]);
    let expected = [
        "scope level name kind size address declared type",
        "(main) 0 a variable 2 1 1:19 array int[2]",
        "(main) 0 n variable ? 0 1:36 ?",
        "(main) 0 f subprogram 2 - 2:24 (int)",
        "f 1 x parameter 1 0 2:26 int",
        "f 1 y variable 1 1 2:44 int",
    ];
    assert_eq!(single_spaced(String::from_utf8(out).unwrap().lines().map(str::to_owned).collect()), expected);
}

#[test]
fn each_use_leads_to_its_declaration_despite_errors() {
    let lines = [
        "program types L: int variables n: L subprograms",
        "subprogram f(n: int) types P: pointer L; L: struct { n: P } variables p: P",
        "{ p->.n = p; f(n + missing) }",
        "{ n = 1; f(",
    ];
    let source = source("a.guard", &lines.join("\n"));
    let analysis = Analysis::of(&source, &CompileOptions::default(), Uses::Recorded);
    let mut locator = Locator::new(source.text());
    let uses = analysis.uses.iter().map(|found| {
        format!("{}>{}", locator.locate(found.span.start), locator.locate(found.declaration.start))
    });
    let expected = "1:35>1:15 2:39>2:42 2:57>2:28 2:74>2:28 3:3>2:71 3:7>2:54 3:11>2:71 3:14>2:12 3:16>2:14 4:3>1:32 4:10>2:12";
    assert_eq!(uses.collect::<Vec<_>>().join(" "), expected);
    assert_eq!(analysis.errors.unwrap().diagnostics().len(), 2);
    assert!(Analysis::of(&source, &CompileOptions::default(), Uses::Ignored).uses.is_empty());
}
