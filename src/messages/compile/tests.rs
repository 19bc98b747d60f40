//! The Spanish of compile errors. The corpus holds the English, and checks that every case differs in Spanish.

use crate::pcode::text::assemble_in;
use crate::{CompileOptions, Locale, Source};

fn in_spanish(name: &str, text: &str, max_errors: usize) -> String {
    let source = Source::new(name, text).unwrap();
    let options = CompileOptions { locale: Locale::Spanish, max_errors, ..CompileOptions::default() };
    let errors = match name {
        "a.asm" => assemble_in(&source, max_errors, Locale::Spanish).map(drop),
        _ => crate::compile::check(&source, &options),
    };
    errors.unwrap_err().to_string()
}

#[test]
fn only_the_prefix_and_the_code_stay_as_they_are() {
    let expected = [
        "a.txt:1:12: error[E303]: `A` ya se ha declarado en este ámbito",
        "  1 | int a; int A; out (a;",
        "    |            ^",
        "    |     - la primera declaración está aquí",
        "    = ayuda: este lenguaje no distingue mayúsculas de minúsculas en los nombres",
        "a.txt:1:21: error[E201]: se esperaba `)`, pero aparece `;`",
        "  1 | int a; int A; out (a;",
        "    |                     ^",
        "    |                   - este `(` sigue abierto",
        "    = ayuda: añade `)`",
        "    = nota: se ha supuesto que el lenguaje es calc, por cómo empieza el texto",
    ];
    assert_eq!(in_spanish("a.txt", "int a; int A; out (a;", 0), expected.join("\n"));
}

#[test]
fn sentences_agree_in_gender_and_number() {
    let subprograms = "program subprograms subprogram f(a: int) { }; subprogram g(a: int, b: int) { }";
    let cases = [
        ("a.calc", "out x;", "no se ha declarado la variable `x`"),
        ("a.guard", "program variables x: T { }", "no se ha declarado el tipo `T`"),
        ("a.guard", "program { f() }", "ayuda: un subprograma debe declararse antes de usarse"),
        ("a.txt", "program p; var x: integer; begin x end.", "`x` es una variable, no un procedimiento"),
        ("a.guard", &format!("{subprograms} {{ f() }}"), "`f` recibe 1 argumento, pero la llamada le pasa 0"),
        (
            "a.guard",
            &format!("{subprograms} {{ g(1) }}"),
            "`g` recibe 2 argumentos, pero la llamada le pasa 1",
        ),
        ("a.calc", "out −1;", "el signo menos `−` (U+2212) no inicia ningún símbolo de calc"),
        ("a.calc", "out —1;", "la raya `—` (U+2014) no inicia"),
        ("a.calc", "x; x;", "\nhay 1 error más, que no se muestra"),
        ("a.calc", "x; x; x;", "\nhay 2 errores más, que no se muestran"),
        ("a.guard", "program { write 1", "se esperaba `;` o `}`, pero el texto se acaba"),
        ("a.tiny", "num x && x = x + true", "`+` necesita dos números, no `num` y `bool`"),
        (
            "a.txt",
            "program p; begin writeln(x) end.",
            "`writeln` es de Pascal estándar, y no existe en minipascal",
        ),
        ("a.asm", "jump away", "error[E601]: no existe la etiqueta `away`"),
        ("a.asm", "push.i x", "error[E601]: se esperaba un entero, pero aparece `x`"),
        ("a.asm", "summa", "ayuda: ¿querías decir `suma`?"),
        ("a.asm", "add\nstop", "la pila está vacía"),
    ];
    for (name, text, words) in cases {
        let errors = in_spanish(name, text, 1);
        assert!(errors.contains(words), "{errors}");
    }
}
