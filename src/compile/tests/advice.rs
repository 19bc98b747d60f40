//! Beginners' mistakes get help, and the rewrite that a help stands for removes its error.

use std::fs;
use std::path::Path;

use crate::{CompileOptions, Diagnostic, Language, Source, check};

/// Texts for the `#` of a frame, each with words of its help.
type Samples = &'static [(&'static str, &'static str)];

/// Programs in which making each fix in turn leaves no error.
const MENDED: &[(Language, &str, Samples)] = &[
    (
        Language::Calc,
        "#",
        &[
            ("int x x = 3;", "add `;`"),
            ("int x; x = 1\nout x", "add `;`"),
            ("int x, y, z; x = 3;", "`int x; int y; int z`"),
            ("int x = 3; out x;", "`int x; x = 3`"),
            ("float x; x = 3,5; x = .5; x = 2.0; x = 007;", "write `real`"),
            ("var x: integer; x := 1;", "`int x`"),
            ("int x; x++; x--; ++x; x += 2; x *= x + 1;", "`x = x + 1`"),
            ("int x; in(x); read(x); x = input(); cin >> x;", "`in x`"),
            ("int x; print(x + 1); cout << x; print x; out x, x;", "`out x + 1`"),
            ("int x; out int(2.5); out float(x);", "`(int)2.5`"),
            ("int x; out x > 0 and x < 9; out not x; out x mod 2; out x <> true;", "`(x > 0) && (x < 9)`"),
            ("int x; out (int)-2.5; (x) = 1; out 1 < 2 < 3; x = in x;", "`out (int)(-2.5);`"),
            ("// sum\nint total; out totl − 1;", "write `@`"),
            ("out (1 + 2;", "add `)`"),
        ],
    ),
    (
        Language::Guarded,
        "program variables # { }",
        &[
            ("x, y: int", "`x: int; y: int`"),
            ("int x, y; float z", "`x: int; y: int`"),
            ("x: real; b: bool; n: integer;", "remove the `;`"),
            ("x: real", "write `double`"),
            ("a: array[10] int; b: array[2] of int; c: int[3]; d[4]: int", "`array int[10]`"),
            ("p: ^int; q: int*", "`pointer int`"),
            (
                "x: int subprograms subprogram f(a, b: int; var c: int) { } subprogram g { }",
                "`a: int, b: int`",
            ),
        ],
    ),
    (
        Language::Guarded,
        "program variables x: int; p: pointer struct { n: int }; m: array array int[2][2] { # }",
        &[
            ("if x > 0: { write x } else { write 0 } endif", "`[] true:`"),
            ("if x > 0: { } else if x < 0: { } elif x == 0: { }", "`[] x < 0:`"),
            ("if x > 0: { write x } x <= 0: { write 0 } endif", "`[] x <= 0:`"),
            ("if (x > 0) { x := 1 } fi; if x = 1 then { } endif", "add `:`"),
            ("while x < 3: { x++ }; while (x <> 0) { x -= 1 }", "`do x < 3: { x++ } enddo`"),
            ("read(x); print(x); write x, x; new(p); free(p)", "`read x`"),
            ("if x > 0 && x < 9 || !(x == 1): { } endif", "`(x > 0) and (x < 9)`"),
            ("x = p->n; p^.n = m[0, 1]; p = nil", "`p->.n`"),
            ("x = 1\nwrite x;", "add `;`"),
            ("wirte x", "did you mean `write`"),
        ],
    ),
    (
        Language::MiniPascal,
        "#",
        &[
            ("var x: integer; begin x := 1 end.", "`program p;`"),
            ("program p; var x: int; begin write(x, x); readln(x, x) end.", "write `integer`"),
            (
                "program p; var m: array[0..2, 0..2] of integer; begin m[1,1] := 1 end.",
                "`array[0..2] of array[0..2] of`",
            ),
            ("program p; var x: integer; begin inc(x); x++; print(x); write x end.", "`x := x + 1`"),
            (
                "program p; var int x; begin x = 1; if x == 1 do x := x % 2; while x != 1 x := 1 end.",
                "`x: integer`",
            ),
            ("program p; begin // one\nif true && false then write(1) end.", "`{ one }`"),
        ],
    ),
    (
        Language::Tiny,
        "#",
        &[
            ("int x && x = 1", "write `num`"),
            ("num x; bool b && b = b && b", "`b and b`"),
            ("num x, y; x = 1", "`num x; num y`"),
            ("x: num\nx := 1; x += 1;", "`num x`"),
            ("num x; bool b && b = x + 1 > 2; b = True", "`b = (x + 1) > 2`"),
        ],
    ),
    (
        Language::Pascal,
        "var x, i: integer; r: real; begin # end.",
        &[
            ("if x > 0 then x := 1; else x := 2", "remove the `;` before `else`"),
            ("x = 1; for i = 1 to 2 do x : = 2", "written with `:=`"),
            ("if x := 1 then; while x == 1 do; if x => 1 then; if x < > 1 then", "written `=`"),
            ("if (x != 1) && !(x%2 = 0) || true then", "\"differs\" as `<>`"),
            ("x := 1\nwriteln(x) x := 2", "add `;`"),
            ("if x > 0 x := 1; while x > 0 then; if x > 0: x := 1; case x 1: end", "add `then`"),
            ("x++; i--", "`x := x + 1`"),
            ("r := .5; r := 2,5", "digits on both sides"),
            ("writeln(\"it's\"); writeln(‘a’); writeln('it's')", "`'it''s'`"),
            ("writeln('a' x); writeln(x,); writeln((x + 1);", "add `,`"),
            ("whlie x > 0 do x := 0; if x > 0 thne x := 0", "did you mean `while`"),
            ("if x > 0 then x := 1 elif x < 0 then x := 2", "`else if`"),
            ("if x > 0 then begin end if; case x of 1: ; else: end", "remove the `if`"),
            ("# note\nx := 2 × 3", "starts with `//`"),
        ],
    ),
    (
        Language::Pascal,
        "#",
        &[
            ("begin end", "a point follows"),
            ("procedure p; begin end. begin end;", "a point follows"),
            ("program p;; x: integer; begin end.", "remove the `;`"),
            ("const n := 1; type t: real; var x: t := 1; begin end.", "with `=`"),
            ("var int x; y real; begin end.", "`x: integer`"),
            ("var a: array[10] of real; begin end.", "`1..10`"),
            ("procedure f(a: real, b: real): real; begin f := a end; begin end.", "a `;` follows"),
            ("var begin end.", "remove the `var`"),
            ("begin\n  if true then begin\n    writeln;\nend.", "needs an `end`"),
        ],
    ),
];

/// Programs that no rewrite mends, with the words of their first error's help.
const ADVISED: &[(Language, &str, &str)] = &[
    (Language::Calc, "int x; if (x > 0) out x;", "no conditions, loops"),
    (Language::Calc, "int main() { out 1; }", "no conditions, loops"),
    (Language::Calc, "int x = 1; int y; out y;", "after all the declarations"),
    (Language::Calc, "string s; out 1;", "`int`, `real`"),
    (Language::Calc, "out sqrt(2);", "no functions"),
    (Language::Calc, "out 2 ** 3;", "powers"),
    (Language::Calc, "x = 1;", "`int x`"),
    (Language::Guarded, "program subprograms subprogram f(n: int) { return n } { }", "`& r: int`"),
    (Language::Guarded, "program { int x = 1 }", "in their section"),
    (Language::Guarded, "program variables x: int = 1 { }", "gives no value"),
    (Language::Guarded, "program variables i: int { for (i = 0; i < 9; i++) { } }", "the only loop"),
    (Language::Guarded, "program variables x: int { if x > 0: write x endif }", "between `{` and `}`"),
    (Language::Guarded, "program variables s: string { }", "`int`, `double`, `boolean`"),
    (Language::MiniPascal, "program p; var x: integer; begin x := abs(x) end.", "no built-in functions"),
    (Language::Tiny, "num x && print(x)", "no input or output"),
    (Language::Tiny, "num x && if x > 0 x = 1", "no conditions"),
    (
        Language::Pascal,
        "var i: integer; begin for (i = 0; i < 9; i++) writeln(i) end.",
        "`for i := 1 to n do`",
    ),
    (Language::Pascal, "function f: integer; begin return 1 end; begin end.", "its own name"),
    (Language::Pascal, "begin int x = 1 end.", "`x: integer`"),
    (Language::Pascal, "begin var x := 1 end.", "before the `begin`"),
    (Language::Pascal, "begin if true { writeln(1); } end.", "enclose a comment"),
    (Language::Pascal, "begin if true then writeln; writeln; else writeln end.", "between `begin` and `end`"),
    (Language::Pascal, "var x: integer; x := 1 end.", "put `begin`"),
    (Language::Pascal, "var to: integer; begin end.", "is a keyword"),
    (Language::Pascal, "procedure p(s: string[9]); begin end; begin end.", "give `string[9]` a name"),
    (Language::Pascal, "procedure p(out x: real); begin end; begin end.", "`{$mode objfpc}`"),
    (Language::Pascal, "label 1; procedure p; begin goto 1 end; begin p; 1: end.", "`{$mode iso}`"),
    (Language::Pascal, "{ a { b } begin end.", "`{$mode iso}`"),
    (Language::IsoPascal, "program p; var i: integer; begin inc(i) end.", "as pascal"),
];

fn errors(language: Language, text: &str) -> Vec<Diagnostic> {
    let options = CompileOptions { language: Some(language), ..CompileOptions::default() };
    check(&Source::new("a", text).unwrap(), &options)
        .err()
        .map_or(Vec::new(), |errors| errors.diagnostics().to_vec())
}

fn fixed(text: &str, error: &Diagnostic) -> String {
    let mut text = text.to_owned();
    error.fix().iter().rev().for_each(|part| text.replace_range(part.range.clone(), &part.text));
    text
}

/// What is wrong with the help and the fixes of a program.
fn fault(language: Language, mut text: String, words: &str) -> Option<String> {
    const MOST_FIXES: usize = 12;
    let found = errors(language, &text);
    if !found.iter().any(|error| error.help().is_some_and(|help| help.contains(words))) {
        return Some(format!("{text}\nlacks {words}\n{}", found.first()?));
    }
    for _ in 0..MOST_FIXES {
        let error = errors(language, &text).into_iter().next()?;
        if error.fix().is_empty() {
            return Some(format!("{text}\nhas no fix for\n{error}"));
        }
        text = fixed(&text, &error);
    }
    Some(format!("{text}\nis never mended"))
}

#[test]
fn making_the_fixes_mends_a_beginners_program() {
    let mut faults = Vec::new();
    for &(language, frame, samples) in MENDED {
        for (sample, words) in samples {
            let text = frame.replace('#', sample);
            assert!(!errors(language, &text).is_empty(), "{text}");
            faults.extend(fault(language, text, words));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_habit_with_no_counterpart_gets_one_error_and_the_rule() {
    let is_wrong = |&&(language, text, words): &&(Language, &str, &str)| !matches!(&errors(language, text)[..], [only] if only.help().is_some_and(|help| help.contains(words)));
    let shown = |&(language, text, _): &(Language, &str, &str)| {
        errors(language, text).iter().map(|it| format!("{it}\n")).collect()
    };
    assert_eq!(ADVISED.iter().filter(is_wrong).map(shown).collect::<Vec<String>>().join("\n"), "");
}

#[test]
fn every_fix_in_the_corpus_removes_its_error() {
    let mut fixes = 0;
    for language in Language::ALL {
        let folder =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(language.name()).join("incorrect");
        let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let is_program = |path: &Path| path.extension().is_some_and(|found| found == language.extension());
        for path in paths.filter(|path| is_program(path) && path.with_extension("errors").exists()) {
            let source = Source::open(&path).unwrap();
            for error in errors(language, source.text()).iter().filter(|error| !error.fix().is_empty()) {
                let is_same =
                    |other: &Diagnostic| (other.start(), other.message()) == (error.start(), error.message());
                assert!(
                    !errors(language, &fixed(source.text(), error)).iter().any(is_same),
                    "{}: {error}",
                    path.display()
                );
                fixes += 1;
            }
        }
    }
    assert!(fixes >= 20);
}

#[test]
fn a_missing_semicolon_is_shown_first_at_the_end_of_its_line() {
    for (language, text) in
        [(Language::Calc, "\nout 1\n\nout 2;"), (Language::Pascal, "begin\nwrite\n\nwrite end.")]
    {
        let rendered = errors(language, text)[0].to_string();
        let lines: Vec<_> = rendered.lines().collect();
        assert!(lines[0].starts_with("a:4:1: error[E201]") && lines[1].starts_with("  2 | "), "{rendered}");
        assert_eq!(lines[2], "    |      - `;` is missing here");
    }
}
