//! The language of messages, and the advice that names options.

use crate::Folder;
use crate::session::Session;

const ENGLISH: &str = "division by zero";
const SPANISH: &str = "división por cero";

fn dividing_by_zero() -> Folder {
    let folder = Folder::with(&[("a.calc", "out 1 / 0;"), ("wrong.calc", "out x;"), ("wrong.pasm", "fly")]);
    folder.run(0, "pila build a.calc");
    folder
}

#[test]
fn the_option_comes_before_the_variable_and_the_locale_is_ignored_off_a_terminal() {
    let folder = dividing_by_zero();
    for (script, words) in [
        ("pila run --messages es a.calc", SPANISH),
        ("pila --messages ES run a.calc", SPANISH),
        ("pila run --sanitize --messages es a.calc", SPANISH),
        ("PILA_MESSAGES=es pila run a.calc", SPANISH),
        ("PILA_MESSAGES=es pilavm a.pcode", SPANISH),
        ("PILA_MESSAGES=es pilavm --messages en a.pcode", ENGLISH),
        ("PILA_MESSAGES= pila run a.calc", ENGLISH),
        ("LANG=es_ES.UTF-8 pila run a.calc", ENGLISH),
        ("pilavm a.pcode traza", ENGLISH),
    ] {
        folder.run(3, script).said(&format!("a.calc:1:7: runtime error: {words}"));
    }
}

#[test]
fn on_a_terminal_the_locale_chooses() {
    let folder = dividing_by_zero();
    for (variables, words) in [
        ("LANG=es_MX.UTF-8", SPANISH),
        ("LANG=es", SPANISH),
        ("LANG=en_GB.UTF-8 LC_MESSAGES=es_ES@euro", SPANISH),
        ("LANG=ca_ES.UTF-8 LANGUAGE=ca:es:en", SPANISH),
        ("LANG=es_ES.UTF-8 LC_ALL=C LANGUAGE=es", ENGLISH),
        ("LANG=es_ES.UTF-8 PILA_MESSAGES=en", ENGLISH),
        ("LANG=et_EE.UTF-8", ENGLISH),
    ] {
        Session::start(&folder, &format!("{variables} pila run a.calc")).sees(words);
    }
}

#[test]
fn traza_is_spanish_on_a_terminal_unless_told_otherwise() {
    let folder = dividing_by_zero();
    Session::start(&folder, "pilavm a.pcode traza")
        .sees("q sale")
        .types(" ")
        .sees("apilaEnt")
        .types("c")
        .sees(SPANISH);
    for script in ["pilavm a.pcode trace", "pilavm a.pcode traza --messages en"] {
        Session::start(&folder, script).sees("q quits").types(" ").sees("push.i").types("c").sees(ENGLISH);
    }
}

#[test]
fn every_command_reports_in_both_languages() {
    let folder = dividing_by_zero();
    folder.run(0, "head -c 30 a.pcode > short.pcode");
    for (status, command, same_start) in [
        (1, "pila check wrong.calc", "wrong.calc:1:5: error[E301]: "),
        (1, "pila check --format json wrong.calc", "{\"code\":\"E301\",\"column\":5,"),
        (1, "pila build wrong.calc", "wrong.calc:1:5: error[E301]: "),
        (1, "pilac wrong.calc b", "wrong.calc:1:5: error[E301]: "),
        (1, "pila show pcode wrong.calc", "wrong.calc:1:5: error[E301]: "),
        (1, "pila asm wrong.pasm", "wrong.pasm:1:1: error"),
        (2, "pila run missing", "error: "),
        (2, "pila check /bin/sh", "error: /bin/sh "),
        (2, "pila debug a.calc", "error: "),
        (2, "pila gen --lang tiny --ending null-pointer", "error: "),
        (4, "pilavm a.calc", "error: a.calc: "),
        (4, "pilavm short.pcode", "error: short.pcode: "),
        (0, "pila diff --random 0", ""),
    ] {
        let [english, spanish] = ["en", "es"]
            .map(|language| folder.run(status, &format!("{command} --messages {language} 2>&1")).out);
        assert!(english.starts_with(same_start) && spanish.starts_with(same_start), "{english}{spanish}");
        assert_ne!(english, spanish);
    }
    folder.run(2, "pila run --messages es missing").said("no se puede leer missing: no existe");
}

#[test]
fn advice_names_the_option_that_helps() {
    let folder = Folder::with(&[
        ("unnamed", "int y; out ;"),
        ("twice.calc", "out x; out z;"),
        ("deep.guard", "program subprograms subprogram f() { f() } { f() }"),
        ("large.guard", "program variables a: array int[1000] { a[0] = 1 }"),
    ]);
    for language in ["en", "es"] {
        let run = |status, command| folder.run(status, &format!("pila {command} --messages {language}"));
        run(1, "check unnamed").said("`--lang`");
        run(1, "check --max-errors 1 twice.calc").said("--max-errors");
        run(3, "run --memory 1M deep.guard").said("; `--memory` ");
        run(3, "run --memory 1K large.guard").said("; `--memory` ");
    }
}
