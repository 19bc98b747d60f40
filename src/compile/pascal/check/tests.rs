//! Texts that are too large or too odd for the corpus.

use crate::syntax::pascal::ast::MAX_NESTING;
use crate::{CompileOptions, Language, Source};

/// The errors of a text, found and emitted on the stack that a thread has by default.
fn errors_of(text: String) -> String {
    let translate = move || {
        let options = CompileOptions { language: Some(Language::Pascal), ..CompileOptions::default() };
        let outcome = crate::compile::translate(&Source::new("a.pas", text.as_str()).unwrap(), &options);
        outcome.err().map(|errors| errors.to_string()).unwrap_or_default()
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(translate).unwrap().join().unwrap()
}

fn program(statement: &str) -> String {
    let variables = "var n: longint; s: string; b: boolean; a: array[0..9] of longint; d: array of byte;";
    format!("{variables} function f(x: longint): longint; begin end; begin {statement} end.")
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let count = MAX_NESTING - 10;
    for (open, close) in
        [("f(", ")"), ("a[", "]"), ("-(", ")"), ("abs(", ")"), ("succ(", ")"), ("n + (", ")")]
    {
        let errors = errors_of(program(&format!("n := {}n{}", open.repeat(count), close.repeat(count))));
        assert!(
            errors.is_empty() || errors.matches("error[").eq(["error["]) && errors.contains("E502"),
            "{errors}"
        );
    }
    for open in ["if b then ", "while b do ", "for n in a do ", "case s of 'a': ", "repeat "] {
        let close = if open.starts_with("case") {
            " end"
        } else if open == "repeat " {
            " until b"
        } else {
            ""
        };
        let errors = errors_of(program(&format!("{}n := 1{}", open.repeat(count), close.repeat(count))));
        assert_eq!(errors, "");
    }
}

#[test]
fn a_long_chain_is_no_nesting() {
    for (target, link) in [("n", " + n"), ("s", " + s"), ("b", " or b"), ("s", " + 'a'")] {
        assert_eq!(errors_of(program(&format!("{target} := {target}{}", link.repeat(20_000)))), "");
    }
}

#[test]
fn a_chain_that_conversions_make_deep_is_refused() {
    for statement in
        [format!("n := n{}", " shl 1".repeat(20_000)), format!("d := d{}", " + d".repeat(20_000))]
    {
        assert!(errors_of(program(&statement)).contains("E502"));
    }
}

#[test]
fn types_that_are_deep_through_their_names_are_refused() {
    let types: String = (1..5_000).map(|n| format!("t{n} = array[0..0] of t{};\n", n - 1)).collect();
    let errors = errors_of(format!("type t0 = byte; {types} begin end."));
    assert_eq!(errors.matches("E502").count(), 1, "{errors}");
}

#[test]
fn pointers_that_lead_back_to_themselves_are_compared_in_finite_time() {
    let errors = errors_of("type p = ^p; q = ^q; var a: p; b: q; begin a := b end.".to_owned());
    assert!(errors.contains("E402"), "{errors}");
}
