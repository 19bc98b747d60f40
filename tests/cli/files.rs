//! Files that change during a run, and output through links.

use std::io::Read;
use std::process::Stdio;

use crate::Folder;
use crate::running::{Running, read_all};

/// Large as source and as P-code. It writes 1, reads, adds 100,000, writes the sum, and fails on line 100,003.
fn large_program() -> String {
    format!("int x; out 1;\nin x;\n{}out x; out x / 0;", "x = x + 1;\n".repeat(100_000))
}

#[test]
fn a_run_does_not_depend_on_its_file() {
    let folder = Folder::with(&[("original.calc", &large_program())]);
    folder.run(0, "pila build original.calc");
    assert!(folder.read("original.pcode").len() > 256 << 10);
    for (extension, options, change) in [
        ("pcode", "", "echo short > a.pcode"),
        ("pcode", "--sanitize", "head -c 2000000 /dev/zero > a.pcode"),
        ("calc", "", "mv a.calc moved.calc"),
        ("calc", "", "echo 'out 2;' > a.calc"),
    ] {
        let script = format!("cp original.{extension} a.{extension}; exec pila run {options} a.{extension}");
        let mut running = Running::start(folder.shell(&script), |it| {
            it.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped())
        });
        let mut output = running.0.stdout.take().unwrap();
        output.read_exact(&mut [0; 2]).unwrap();
        folder.run(0, change);
        assert_eq!(running.is_given("5\n").ends().code(), Some(3), "{change}");
        assert_eq!(read_all(output), "100005\n", "{change}");
        let report = read_all(running.0.stderr.take().unwrap());
        assert!(report.contains(".calc:100003:14: runtime error: division by zero"), "{change}: {report}");
    }
}

#[test]
fn a_trace_shows_the_source_that_was_loaded() {
    let source =
        format!("int x; out 1;\nin x;\n{}out x + 2;", "@ a line to make the source large\n".repeat(10_000));
    let folder = Folder::with(&[("a.calc", &source)]);
    let command = folder.shell("exec pila run --trace a.calc 2> trace");
    let mut running = Running::start(command, |it| it.stdin(Stdio::piped()).stdout(Stdio::piped()));
    running.0.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();
    folder.write("a.calc", "");
    assert!(running.is_given("5\n").ends().success());
    assert!(String::from_utf8(folder.read("trace")).unwrap().contains("line 10003: out x + 2;"));
}

#[test]
fn output_follows_links_even_to_a_file_that_is_not_there_yet() {
    let folder = Folder::with(&[("a.calc", "out 7;")]);
    folder.run(0, "mkdir in; ln -s in/second first; ln -s target in/second; pila build a.calc -o first");
    folder.run(0, "test -L first && test -L in/second && pilavm in/target").wrote("7\n");
    folder.run(2, "ln -s loop loop; pila build a.calc -o loop").said("cannot write loop");
    folder.run(2, "ln -s no/folder lost; pila build a.calc -o lost").said("cannot write lost");
    folder.run(0, "test -L loop && test -L lost");
}

#[test]
fn output_to_a_name_for_a_descriptor_goes_to_that_descriptor() {
    let folder = Folder::with(&[("a.calc", "out 7;")]);
    folder.run(0, "pila build a.calc; ln -s /dev/fd/1 link");
    let expected = [b"before\n", &folder.read("a.pcode")[..], b"after\n"].concat();
    for script in [
        "{ echo before; pila build a.calc -o link; echo after; } > out",
        "echo before > out; pila build a.calc -o /dev/fd/5 5>> out; echo after >> out",
        "{ echo before; pila build a.calc -o link; echo after; } | cat > out",
        "exec 4> gone 5< gone; rm gone; { echo before; pilac a.calc link; echo after; } >&4; cat <&5 > out",
    ] {
        folder.run(0, &format!("{script}; test -L link"));
        assert_eq!(folder.read("out"), expected, "{script}");
    }
}
