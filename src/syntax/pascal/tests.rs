//! The parser, by the trees and the errors that it gives. What each mode accepts is what Free Pascal 3.2.2 does.

use std::fs;

use bumpalo::Bump;

use super::ast::{Declaration, Expression, ExpressionKind, MAX_NESTING, Module, ModuleKind, StatementKind};
use super::{Dialect, Reader, Settings, Switches};
use crate::language::PascalMode::{self, Delphi, Fpc, Iso, ObjFpc, Tp};
use crate::messages::Locale;
use crate::source::{CompileErrors, Source};

fn read<T>(source: &Source, dialect: Dialect, look: impl FnOnce(&Module, &Reader) -> T) -> T {
    let arena = Bump::new();
    let mut reader =
        Reader::new(&arena, source, Settings { dialect, wrap: false, folders: Vec::new(), max_errors: 0 });
    look(reader.main(), &reader)
}

fn source(text: impl Into<Vec<u8>>) -> Source {
    Source::new("a.pas", text).unwrap()
}

/// The errors that a translation lists, rendered.
fn errors_in(source: &Source, dialect: Dialect) -> String {
    read(source, dialect, |_, reader| {
        CompileErrors::in_files(&reader.files, reader.errors.listed.clone(), None, Locale::English)
            .to_string()
    })
}

fn errors(text: &str) -> String {
    errors_in(&source(text), Dialect::of(Fpc))
}

/// Looks at the value of a program's first constant.
fn constant<T>(source: &Source, mode: PascalMode, look: impl FnOnce(&Expression) -> T) -> T {
    assert_eq!(errors_in(source, Dialect::of(mode)), "");
    read(source, Dialect::of(mode), |module, _| {
        let ModuleKind::Program(program) = module.kind else { panic!() };
        let [Declaration::Constants([first, ..]), ..] = program.block.declarations else { panic!() };
        look(&first.value)
    })
}

/// With parentheses around each operation.
fn grouped(expression: &Expression) -> String {
    match expression.kind {
        ExpressionKind::Integer(value) => value.to_string(),
        ExpressionKind::Unary { operator, operand } => {
            format!("({} {})", operator.spelling(), grouped(operand))
        }
        ExpressionKind::Chain { first, rest } => rest.iter().fold(grouped(first), |left, operation| {
            format!("({left} {} {})", operation.operator.spelling(), grouped(&operation.right))
        }),
        other => format!("{other:?}"),
    }
}

#[test]
fn operators_group_as_each_mode_has_it() {
    let samples = [
        (Fpc, "1 + 2 * 3 - 4 < 5 = 6", "((((1 + (2 * 3)) - 4) < 5) = 6)"),
        (Fpc, "-1 and 2 xor not 3 << 4", "(((- 1) and 2) xor ((not 3) shl 4))"),
        (Fpc, "-2 ** 3 ** 4 * not 5 ** 6", "((- ((2 ** 3) ** 4)) * ((not 5) ** 6))"),
        (Fpc, "-7 mod 3", "((- 7) mod 3)"),
        (Iso, "-7 mod 3 + 1", "((- (7 mod 3)) + 1)"),
        (Iso, "2 * -7 mod 3", "(2 * (- (7 mod 3)))"),
    ];
    for (mode, text, expected) in samples {
        assert_eq!(constant(&source(format!("const c = {text}; begin end.")), mode, grouped), expected);
    }
}

#[test]
fn numbers_have_their_values() {
    let samples = [
        ("$fF", "255"),
        ("&17", "15"),
        ("%101", "5"),
        ("$FFFFFFFFFFFFFFFF", "-1"),
        ("0009223372036854775807", "9223372036854775807"),
        ("9223372036854775808", "Unsigned(9223372036854775808)"),
        ("100000000000000000000", "Real(1e20)"),
        ("1.", "Real(1.0)"),
        ("1.e2", "Real(100.0)"),
        ("25E-1", "Real(2.5)"),
    ];
    for (text, expected) in samples {
        assert_eq!(constant(&source(format!("const c = {text}; begin end.")), Fpc, grouped), expected);
    }
}

#[test]
fn a_string_keeps_the_bytes_of_its_file() {
    let bytes_of = |file: Vec<u8>| {
        constant(&source(file), Fpc, |value| match value.kind {
            ExpressionKind::String(bytes) => bytes.to_vec(),
            other => panic!("{other:?}"),
        })
    };
    let samples: [(&[u8], &[u8]); 5] = [
        (b"'it''s'", b"it's"),
        (b"''''", b"'"),
        (b"^a'b'#13#$41^[", b"\x01b\rA\x1b"),
        (b"'{ // (*'", b"{ // (*"),
        (b"'\xf1\x81 \xc3\xb1'", b"\xf1\x81 \xc3\xb1"),
    ];
    for (literal, expected) in samples {
        assert_eq!(bytes_of([b"{ \xe9 } const c = ", literal, b"; begin end."].concat()), expected);
    }
    assert_eq!(
        bytes_of("const c = 'ñ'; begin end.".encode_utf16().flat_map(u16::to_le_bytes).collect()),
        "ñ".as_bytes()
    );
}

#[test]
fn each_mode_takes_what_free_pascal_does() {
    const ALL: &[PascalMode] = &PascalMode::ALL;
    let samples: [(&str, &[PascalMode]); 24] = [
        ("{ a { b } c } begin end.", &[Fpc, ObjFpc]),
        ("(* a (* b *) begin end.", &[Delphi, Tp, Iso]),
        ("(* { *) { // } (*) *) begin end. text", ALL),
        ("{ a *) begin end.", &[]),
        ("program a.b(input); label 1, a; begin goto 1; 1: a: i += 1 // x\nend.", ALL),
        ("begin i := %101 + &17 end.", &[Fpc, ObjFpc]),
        ("var &begin: array(.1..2.) of t; begin end.", ALL),
        ("var class, try: t; begin end.", &[Fpc, Tp, Iso]),
        ("var operator: t; begin end.", &[Delphi, Tp, Iso]),
        ("var string, unit, shl: t; begin end.", &[Iso]),
        ("procedure p(out a: t); begin end; begin end.", &[ObjFpc, Delphi]),
        ("procedure p(out: t); begin end; begin end.", ALL),
        ("procedure p(a: t = 1); begin end; begin end.", &[ObjFpc, Delphi]),
        ("procedure p(function f: t); begin end; begin end.", &[Iso]),
        ("function f: t; forward; function f; begin end; begin end.", &[Delphi, Tp, Iso]),
        ("procedure p inline; far; begin end; begin end.", ALL),
        ("var p: procedure; cdecl; q: t deprecated; begin end.", ALL),
        ("type r = record case b: (x, y) of x: (); y: (a: t;); end; e = (a := 1, b = 3); begin end.", ALL),
        ("const c: r = (a: (1 + 2) * 3; b: ((1, 2), (3, 4));); begin end.", ALL),
        ("begin case a of 1: if a then b; else c; d end; if a then else; (a) := 1 end.", ALL),
        ("begin case a of end end.", &[]),
        ("var a, b: t = 1; begin end.", &[]),
        ("procedure p(a: array[1..2] of t); begin end; begin end.", &[]),
        ("var begin end.", &[]),
    ];
    for (text, expected) in samples {
        let modes: Vec<_> = ALL
            .iter()
            .copied()
            .filter(|&mode| errors_in(&source(text), Dialect::of(mode)).is_empty())
            .collect();
        assert_eq!(modes, expected, "{text}");
    }
}

#[test]
fn the_standard_names_each_extension_once() {
    let samples = [
        ("var a_b, c_d: t; begin", "`_` in names"),
        ("// a\nbegin", "`//` comments"),
        ("uses crt; begin", "no `uses`"),
        ("var a: t; const b = 1; begin", "in this order"),
        ("var a: t; var b: t; begin", "in this order"),
        ("procedure q; begin end; var b: t; begin", "in this order"),
        ("label a; begin", "only numbers as labels"),
        ("label 10000; begin", "above 9999"),
        ("const a: t = 1; begin", "typed constants"),
        ("const a = (1); begin", "not an expression"),
        ("type a = 1..n - 1; begin", "not an expression"),
        ("var a: t = 1; begin", "initial value"),
        ("var a: string[9]; begin", "no `string`"),
        ("type a = array of t; begin", "without bounds"),
        ("type a = procedure; begin", "procedural types"),
        ("type a = record case (x, y) of x: () end; begin", "variant's tag"),
        ("procedure q(const a: t); begin end; begin", "`const` parameters"),
        ("procedure q(a: array of t); begin end; begin", "open arrays"),
        ("procedure q; inline; begin end; begin", "but `forward`"),
        ("begin q()", "empty list"),
        ("begin a := $1", "only decimal"),
        ("begin a := #13", "character codes"),
        ("begin a := ''", "empty string"),
        ("begin a := 1. + 2", "malformed number"),
        ("begin a := 10div 2", "touches"),
        ("begin a := 9223372036854775808", "out of range"),
        ("begin a += 1", "only with `:=`"),
        ("begin a := b xor c", "no `xor`"),
        ("begin a := b ** c", "no `**`"),
        ("begin a := b * -c", "around a sign"),
        ("begin a := b = c = d", "two comparisons"),
        ("begin a := f(x)^", "only after a variable"),
        ("begin case a of 1: else b end", "no `else`"),
        ("begin case a of 1: ; otherwise b end", "no `otherwise`"),
        ("begin case a of 1..2: end", "no ranges"),
        ("begin for a in b do", "`for ... in`"),
        ("begin 1: 2:", "at most one label"),
    ];
    for (text, words) in samples {
        let errors = errors_in(&source(format!("program p; {text} end.")), Dialect::STANDARD);
        assert!(errors.contains(words) && errors.matches("error[").count() == 1, "{text}: {errors}");
    }
    let standard = "program p(output); (* a } { $I b *) type t = @u; \
        procedure q(var a: array(.l..h: t; m..n: t.) of packed array[i..j: t] of c; function f(x: t): t); forward; \
        procedure q; begin a[1]@.b := -1 + 2; if a < -1 then end; begin end.";
    assert_eq!(errors_in(&source(standard), Dialect::STANDARD), "");
}

#[test]
fn conditions_choose_the_text() {
    let samples = [
        "{$ifdef FPC} 1 {$else} 2 {$endif}",
        "{$define a}{$undef b}{$if defined(A) and not defined(b) or (FPC_FULLVERSION < 30000)} 1 {$ifend}",
        "{$if 1 > 2} 2 {$elseif 2 <> 3} 1 {$elseif true} 3 {$else} 4 {$endif}",
        "{$ifdef windows} {$if unknown} {$error no} {$else} '{$endif}' // {$endif}\n {$endif} {$else} 1 {$endif}",
        "(*$R-*){$ifopt R-} 1 {$endif}",
        "{ {$define a} } {$ifndef a} 1 {$endif}",
    ];
    for text in samples {
        assert_eq!(constant(&source(format!("const c = {text}; begin end.")), Fpc, grouped), "1", "{text}");
    }
    for text in [
        "{$endif}",
        "{$ifdef a}",
        "{$ifndef a}",
        "{$ifdef a}{$else}{$else}{$endif}",
        "{$if a}{$endif}",
        "{$error no}",
    ] {
        assert!(errors(&format!("{text} begin end.")).contains("E107"), "{text}");
    }
}

#[test]
fn a_switch_holds_from_the_next_token_on() {
    let text = "begin a; {$I-,R-} b {$IOCHECKS ON}; c; {$push}{$i-} d; {$pop} e end.";
    let checked = read(&source(text), Dialect::of(Fpc), |module, _| {
        let ModuleKind::Program(program) = module.kind else { panic!() };
        let calls = program.block.statements.iter().map(|statement| match statement.kind {
            StatementKind::Call(call) => call.switches.has(Switches::IO_CHECKS),
            other => panic!("{other:?}"),
        });
        calls.collect::<Vec<_>>()
    });
    assert_eq!(checked, [true, false, true, false, true]);
}

#[test]
fn a_mode_counts_only_before_the_first_declaration() {
    let mode = |text: &str| read(&source(text), Dialect::of(Fpc), |module, _| module.dialect.mode);
    assert_eq!(mode("program p; {$MODE Delphi} uses a; begin end."), Delphi);
    assert_eq!(mode("uses a; {$mode delphi} begin end."), Fpc);
}

#[test]
fn included_files_are_found_only_below_the_folder_of_an_opened_source() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("program");
    fs::create_dir_all(folder.join("Parts")).unwrap();
    let files = [
        ("../secret.inc", "a"),
        ("Parts/ONE.INC", "a;\n{$I two}"),
        ("Parts/two.pas", "b c"),
        ("loop.inc", "{$I loop}"),
    ];
    files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
    let including = |name: &str| {
        fs::write(folder.join("main.pas"), format!("begin {{$I {name}}} end.")).unwrap();
        errors_in(&Source::open(folder.join("main.pas")).unwrap(), Dialect::of(Fpc))
    };
    assert!(including("'parts\\one'").contains("Parts/two.pas:1:3: error[E201]"));
    assert!(including("loop").contains("E502"));
    for outside in ["../secret.inc", root.path().join("secret.inc").to_str().unwrap()] {
        assert!(including(outside).contains("is not beside the program"));
    }
    let unopened = Source::new(folder.join("main.pas").to_str().unwrap(), "begin {$I loop} end.").unwrap();
    assert!(errors_in(&unopened, Dialect::of(Fpc)).contains("is not beside the program"));
}

#[test]
fn indentation_locates_a_missing_end_or_begin() {
    let lacks_end = "begin\n  while a do begin\n    if b then begin\n      c\n  end;\n  d\nend.";
    assert!(
        errors(lacks_end).contains("3 |     if b then begin\n    |               ----- by the indentation")
    );
    let lacks_begin = "begin\n  while a do\n    b;\n    c\n  end;\n  d\nend.";
    assert!(
        errors(lacks_begin)
            .contains("5 |   end;\n    |      ^\n    |   --- by the indentation, this `end` has no `begin`")
    );
}

#[test]
fn what_pila_lacks_is_named_in_one_error() {
    let samples = [
        ("type t = class(u) a: v end; begin end.", "classes"),
        ("{$mode objfpc} type t = class private a: v; end; begin end.", "classes"),
        ("procedure t.p; begin end; begin end.", "classes"),
        ("type generic t<u> = record end; begin end.", "generics"),
        ("begin try a := 1 except end end.", "exceptions"),
        ("operator + (a, b: t) c: t; begin end; begin end.", "operator overloading"),
        ("begin asm nop end end.", "assembler"),
        ("var a: t absolute b; begin end.", "`absolute`"),
        ("procedure p; external 'c'; begin end.", "external"),
    ];
    for (text, words) in samples {
        let errors = errors(text);
        assert!(
            errors.contains("E204") && errors.contains(words) && errors.matches("error[").count() == 1,
            "{errors}"
        );
    }
}

#[test]
fn nesting_is_limited_and_chains_are_not() {
    let nests = [
        ("begin a := ", "(", "1", ")"),
        ("begin a := ", "-", "1", ""),
        ("begin a := b", "", "", ".c"),
        ("begin a := b[", "1,", "1]", ""),
        ("begin a := ", "(", "b", ").c.c.c.c * 1 + 1"),
        ("begin ", "if a then ", "", ""),
        ("begin with ", "a, ", "a do", ""),
        ("const a: t = ", "(", "1", ")"),
        ("type a = ", "array of ", "t", ""),
        ("type a = array[", "t, ", "t] of t", ""),
        ("type a = record ", "case t of 1: (", "", ")"),
        ("", "procedure p; ", "", "begin end; "),
    ];
    for (start, opening, middle, closing) in nests {
        for count in [MAX_NESTING + 1, 20_000] {
            let text = format!("{start}{}{middle}{}", opening.repeat(count), closing.repeat(count));
            assert!(errors(&text).contains("E502"), "{opening}{closing}");
        }
    }
    let chains =
        format!("begin a := {}1; {} end.", "b.c * 2 + ".repeat(20_000), "if a then b else ".repeat(20_000));
    assert_eq!(errors(&chains), "");
}
