//! Files that are not the P-code they should be.

use crate::{Folder, SPLIT};

#[test]
fn every_changed_missing_or_extra_byte_is_status_4() {
    let folder = Folder::with(&[("a.calc", "out 7;")]);
    folder.run(0, "pila build a.calc && mkdir damaged");
    let intact = folder.read("a.pcode");
    for at in 0..=intact.len() {
        let (before, after) = intact.split_at(at);
        folder.write(&format!("damaged/extra-{at}"), [before, b"\n", after].concat());
        if let [byte, rest @ ..] = after {
            folder.write(&format!("damaged/changed-{at}"), [before, &[byte ^ 1 << (at % 8)], rest].concat());
            folder.write(&format!("damaged/missing-{at}"), [before, rest].concat());
            // Only its name can say that an empty file is meant as P-code.
            folder.write(&format!("damaged/cut-{at}{}", if at == 0 { ".pcode" } else { "" }), before);
        }
    }
    let ran = folder.run(0, "for file in damaged/*; do pila run $file; echo $?; pilavm $file; echo $?; done");
    let runs = 2 * (4 * intact.len() + 1);
    assert_eq!(ran.wrote(&"4\n".repeat(runs)).err.matches("P-code").count(), runs);
}

#[test]
fn other_files_are_named_for_what_they_are() {
    let folder = Folder::with(&[("a.calc", SPLIT), ("empty", ""), ("noise.pcode", "?\u{1}?")]);
    folder.run(4, "pilavm a.calc").said("source text").said("pilac");
    folder.run(4, "pilavm empty").said("empty");
    for command in ["pilavm", "pila run", "pila show pcode", "pila debug", "pila diff"] {
        folder
            .run(4, &format!("head -c 99 /dev/zero >> noise.pcode; {command} noise.pcode"))
            .said("not a P-code file");
    }
}
