//! P-code text as a program of its own.

use crate::Folder;

#[test]
fn a_listing_is_run_and_shown_without_being_assembled_first() {
    let folder = Folder::with(&[("a.calc", "out 6 * 7;"), ("bad.asm", "nonsense")]);
    folder
        .run(0, "pila show pcode a.calc > a.asm; cp a.asm b.PASM; pila run a.asm; pila b.PASM")
        .wrote("42\n42\n");
    assert!(folder.run(0, "pila show pcode a.asm").out.contains("mul.i"));
    folder.run(1, "pila run bad.asm").said("bad.asm:1:1: error");
    folder.run(0, "cp a.calc c.asm; pila run --lang calc c.asm").wrote("42\n");
}

#[test]
fn the_courses_own_p_code_needs_its_flag_and_is_told_so() {
    let folder = Folder::with(&[("a.asm", "apilaEnt(1)\napilaEnt(2)\nimprime()\nimprime()")]);
    for command in ["asm", "run"] {
        folder.run(1, &format!("pila {command} a.asm")).said("`--course`");
    }
    folder.run(0, "pila asm --course a.asm; pilavm a.pcode; pila run --course a.asm").wrote("2\n2\n2\n2\n");
}
