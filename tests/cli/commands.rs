//! Each command's ordinary work, its options and its wrong uses.

use crate::{Folder, SPLIT};

#[test]
fn source_and_pcode_run_by_every_route() {
    let folder = Folder::with(&[("a.calc", SPLIT), ("in", "12.75")]);
    for route in [
        "pila run a.calc < in",
        "pila run --input in --engine jit --memory 1M - < a.calc",
        "pila run --input in <(cat a.calc)",
        "pila build a.calc && pila run a.pcode < in",
        "pilac a.calc a.txt && pila run a.txt < in",
        "pilac --strip a.calc b && pilavm b normal < in",
        "pila build - -o - < a.calc | pilavm - --input in",
        "cp a.calc source.pcode && pila run source.pcode < in",
        "pila show pcode a.calc | pila asm - -o c && pilavm c < in",
    ] {
        assert_eq!(folder.run(0, route).wrote("12\n0.75\n").err, "");
    }
}

#[test]
fn wrong_usage_and_unusable_files_are_status_2() {
    let folder = Folder::with(&[("a.calc", SPLIT)]);
    for (command, words) in [
        ("pila", "Usage"),
        ("pilac a.calc", "OBJECT"),
        ("pilavm a.pcode slowly", "traza"),
        ("pila run --lang c a.calc", "minipascal"),
        ("pila run --memory 1X a.calc", "512M"),
        ("pila run missing.calc", "cannot read missing.calc"),
        ("pila run .", "folder"),
        ("pila run --input missing a.calc", "cannot read missing"),
        ("pila run --input . a.calc", "cannot read ."),
        ("pila run --engine jit --sanitize a.calc", "interpreter"),
        ("pila run --engine jit --max-steps 9 a.calc", "`--max-steps` runs on the interpreter"),
        ("pila run --time-limit 0 a.calc", "more than 0 seconds"),
        ("PILA_MESSAGES=fr pila run a.calc", "`en` and `es`"),
        ("pila build a.calc -o no/folder", "cannot write no/folder"),
        ("pila build - < a.calc", "`-o`"),
        ("pila build a.calc && pila check a.pcode", "is a P-code file"),
        ("pila show pcode --format dot a.calc", "show tree"),
        ("pila gen --lang tiny --ending null-pointer", "cannot end"),
        ("pila diff --random 1 a.calc", "cannot be used"),
        ("pila debug a.calc", "needs a terminal"),
    ] {
        folder.run(2, command).wrote("").said(words);
    }
}

#[test]
fn the_source_is_never_the_output() {
    let folder = Folder::with(&[("a.calc", SPLIT)]);
    folder.run(0, "ln -s a.calc soft && ln a.calc hard && ln -s a.calc a.pcode");
    for command in [
        "pilac a.calc ./a.calc",
        "pilac a.calc soft",
        "pilac hard a.calc",
        "pila build a.calc",
        "pilac - hard < soft",
    ] {
        folder.run(2, command).said("the source file itself");
    }
    assert_eq!(folder.read("a.calc"), SPLIT.as_bytes());
}

#[test]
fn a_failed_translation_writes_nothing() {
    let folder = Folder::with(&[("a.calc", "out x;"), ("a.pcode", "old"), ("b.pasm", "\nsuma\nstop")]);
    folder.run(1, "pila build a.calc").said("a.calc:1:5: error");
    folder.run(1, "pila asm b.pasm -o new").said("b.pasm:2:1: error");
    folder.run(0, "ls -A; cat a.pcode").wrote("a.calc\na.pcode\nb.pasm\nold");
}

#[test]
fn check_goes_through_every_file_and_counts_past_the_limit() {
    let many = "out x;\n".repeat(150);
    let folder = Folder::with(&[("good.calc", SPLIT), ("many.calc", &many), ("b\u{202e}.calc", "out\n y;")]);
    let shown = |command| folder.run(1, command).err.matches(": error").count();
    assert_eq!(shown("pila check many.calc good.calc b*"), 101);
    assert_eq!(shown("pila check --max-errors 0 many.calc"), 150);
    folder.run(1, "pila check --max-errors 3 many.calc").said("147 more");
    folder.run(2, "pila check missing b*").said("missing").said(":2:2: error");

    let json = folder.run(1, "pila check --format json good.calc b*").out;
    let error: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert!(json.is_ascii() && error["message"].as_str().unwrap().contains("`y`"));
    assert!(
        error["file"] == "b\u{202e}.calc"
            && error["line"] == 2
            && error["column"] == 2
            && error["code"] == "E301"
    );
}

#[test]
fn a_run_time_error_names_the_file_as_it_was_given() {
    let large = "@ a line to make the source large\n".repeat(10_000) + "out 1;\nout 1 / 0;";
    let folder = Folder::with(&[("a.calc", "out 1;\nout 1 / 0;"), ("large.calc", &large)]);
    for (command, start) in [
        ("pila run ./a.calc", "./a.calc:2:7"),
        ("pila run ./large.calc", "./large.calc:10002:7"),
        ("cat large.calc | pila run -", "<stdin>:10002:7"),
        ("pilac ./a.calc b && pilavm b", "a.calc:2:7"),
        ("pilac --strip a.calc b && pilavm b", "b: address"),
    ] {
        let ran = folder.run(3, command);
        assert!(ran.wrote("1\n").said("runtime error: division by zero").err.starts_with(start), "{ran:?}");
    }
}

#[test]
fn stats_follow_a_run_even_if_it_fails() {
    let folder = Folder::with(&[("a.calc", "out 1 / 0;")]);
    let ran = folder.run(3, "pila run --stats --engine jit a.calc");
    for words in ["division by zero", "\ncompile ", "\njit ", "\nrun ", "\ntotal ", "native code"] {
        ran.wrote("").said(words);
    }
}

#[test]
fn every_stage_is_shown() {
    let folder = Folder::with(&[("a.calc", SPLIT)]);
    for (stage, words) in [
        ("tokens", "3:12"),
        ("tree", "amount"),
        ("tree --format dot", "digraph"),
        ("symbols", "whole"),
        ("pcode", "sub.r"),
        ("pcode --mnemonics es", "castInt"),
    ] {
        assert!(folder.run(0, &format!("pila show {stage} a.calc")).out.contains(words), "{stage}");
    }
}

#[test]
fn symbols_are_shown_despite_errors() {
    let folder = Folder::with(&[("a.calc", "int first; real second; out missing;")]);
    let ran = folder.run(1, "pila show symbols a.calc");
    assert!(ran.said("a.calc:1:29: error").out.contains("first") && ran.out.contains("second"), "{ran:?}");
}

#[test]
fn native_listings_hold_the_operations_of_the_program() {
    let program = |operator| format!("real a; real b; out (in a) {operator} (in b);");
    let folder = Folder::with(&[("divides.calc", &program("/")), ("multiplies.calc", &program("*"))]);
    // Each pair is Cranelift's name for the instruction, which is also ARM's, and x86's.
    let (division, product) = (["fdiv", "divsd"], ["fmul", "mulsd"]);
    for stage in ["clif", "native"] {
        for (file, present, absent) in [("divides", division, product), ("multiplies", product, division)] {
            let listing = folder.run(0, &format!("pila show {stage} {file}.calc")).out;
            let holds = |names: [&str; 2]| names.iter().any(|name| listing.contains(name));
            assert!(holds(present) && !holds(absent), "{listing}");
        }
    }
}

#[test]
fn an_object_file_is_listed_beside_its_source_only_while_that_is_unchanged() {
    let folder = Folder::with(&[("a.calc", SPLIT)]);
    assert!(
        folder.run(0, "pila build a.calc; pila show pcode a.pcode").out.contains("; 3 | out amount - whole;")
    );
    assert!(!folder.run(0, "echo 'out 1;' >> a.calc; pila show pcode a.pcode").out.contains(" | "));
}

#[test]
fn generated_programs_run_and_the_engines_agree() {
    let folder = Folder::with(&[("a.calc", SPLIT), ("in", "12.75")]);
    folder.run(0, "pila gen --lang guarded --seed 3 --statements 20 > g; pila run g; pila build a.calc");
    folder.run(0, "pila diff g a.pcode --input in").wrote("the engines agree on 2 programs\n");
    folder.run(0, "pila diff --random 3 --seed 5").wrote("the engines agree on 3 programs\n");
}

#[test]
fn each_program_describes_itself() {
    let folder = Folder::with(&[]);
    for program in ["pila", "pilac", "pilavm"] {
        folder
            .run(0, &format!("{program} --version"))
            .wrote(&format!("{program} {}\n", env!("CARGO_PKG_VERSION")));
        assert!(folder.run(0, &format!("{program} --help")).out.contains("Example"));
    }
    assert!(folder.run(0, "source <(pila completions bash) && complete -p pila").out.contains("_pila"));
}

#[test]
fn a_code_is_explained_in_either_language() {
    let folder = Folder::with(&[]);
    let [english, spanish] =
        ["en", "es"].map(|it| folder.run(0, &format!("pila explain E301 --messages {it}")).out);
    assert!(english.contains("E301") && spanish.contains("E301") && english != spanish);
    folder.run(2, "pila explain E000").said("E000");
}
