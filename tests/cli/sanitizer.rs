//! `--sanitize`: what it finds, where it says so, and what it lets pass.

use crate::Folder;

const DECLARATIONS: &str = "program
types Pair: struct { a: int; b: int }; Wide: struct { a: double; b: double }
variables i: int; j: int; s: Pair; t: Pair; w: Wide; p: pointer Pair; q: pointer Pair
subprograms
subprogram local(first: boolean) variables n: int { if first: { n = 1 } endif; write n };
subprogram part(copy: Pair) { write copy.a };
subprogram stale(& x: int) { delete p; new q; q->.b = 1; x = 2 };
subprogram nested(& x: Pair) subprograms subprogram inner() { t = x } { delete p; inner() };
subprogram relay(& x: Pair) { stale(x.b) }
";

/// The statements are line 10, from column 3.
fn with_statements(statements: &str) -> Folder {
    Folder::with(&[("a.guard", &format!("{DECLARATIONS}{{ {statements} }}"))])
}

#[test]
fn mistakes_are_errors_with_their_positions_only_under_the_sanitizer() {
    let least = "i = -9223372036854775807 - 1";
    for (statements, position, words) in [
        ("i = j", "10:7", "`j` is read, but was never assigned"),
        ("local(true); local(false)", "5:86", "`n`"),
        ("s.a = 1; t = s; i = t.b", "10:23", "`t.b`"),
        ("s.a = 1; w = s; write w.b", "10:25", "`w.b`"),
        ("s.b = 1; part(s)", "6:37", "`copy.a`"),
        ("new p; p->.a = 1; delete p; new p; i = p->.a", "10:42", "`.a` of a heap object"),
        ("i = 9223372036854775807 + 1", "10:27", "overflow in 9223372036854775807 + 1"),
        ("i = 4294967296 * 2147483648", "10:18", "overflow"),
        (&format!("{least}; i = i - 1"), "10:39", "overflow"),
        (&format!("{least}; i = -i"), "10:37", "overflow"),
        (&format!("{least}; i = i / -1"), "10:39", "overflow"),
        ("new p; stale(p->.b)", "7:", "deleted"),
        ("new p; relay(p->)", "7:", "deleted"),
        ("new p; nested(p->)", "8:", "deleted"),
    ] {
        let folder = with_statements(statements);
        folder.run(0, "pila run a.guard");
        folder.run(3, "pila run --sanitize a.guard").said(&format!("a.guard:{position}")).said(words);
    }
}

#[test]
fn sound_programs_pass_in_silence() {
    for (statements, output) in [
        ("s.a = 1; t = s; w = t; part(t); write w.a", "1\n1.0\n"),
        ("i = -9223372036854775807 - 1; write i % -1", "0\n"),
        ("new p; stale(i); write i; delete q", "2\n"),
    ] {
        assert_eq!(with_statements(statements).run(0, "pila run --sanitize a.guard").wrote(output).err, "");
    }
    let folder = Folder::with(&[("a.tiny", "num a; num b && a = 1")]);
    folder.run(0, "pila run --sanitize a.tiny").wrote("a = 1.0\nb = 0.0\n");
}

#[test]
fn leaks_are_listed_by_where_they_were_made() {
    let folder = with_statements("i = 0; do i < 3: { new p; i = i + 1 } enddo; delete p; new q");
    let expected = "a.guard:10:22: leak: 2 objects made here were never deleted\n\
        a.guard:10:58: leak: 1 object made here was never deleted\n";
    assert_eq!(folder.run(0, "pila run --sanitize a.guard").err, expected);
    folder.run(0, "pila build a.guard; pilavm a.pcode trace --sanitize").said("stored: i = 3").said(expected);
}

#[test]
fn each_check_can_be_chosen_or_left_out() {
    let folder = with_statements("new p; i = j; i = 9223372036854775807; i = i + 1");
    folder.run(3, "pila run --sanitize=overflow,unassigned a.guard").said("`j` is read");
    for choice in ["overflow", "no-unassigned"] {
        folder.run(3, &format!("pila run --sanitize={choice} a.guard")).said("9223372036854775807 + 1");
    }
    folder.run(0, "pila run --sanitize=no-unassigned,no-overflow a.guard").said("never deleted");
    assert_eq!(folder.run(0, "pila run --sanitize=deleted a.guard").err, "");
    folder.run(2, "pila run --sanitize=all-of-them a.guard").said("no-leaks");
}
