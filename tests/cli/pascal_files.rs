//! A Pascal program's files on disk. The expected bytes and error numbers are Free Pascal's.

use crate::Folder;

/// Copies the first line of one file to another, and gives the error if there is one.
const COPY: &str = "var f, g: text; s: string;
begin assign(f, paramstr(1)); reset(f); readln(f, s); assign(g, paramstr(2)); rewrite(g); writeln(g, s); close(g) end.";

#[test]
fn text_files_are_written_appended_renamed_and_erased() {
    let program = "uses sysutils; var f: text; n: longint;
        begin
          assign(f, 'a.txt'); rewrite(f); writeln(f, 1); append(f); writeln(f, 2:3); close(f); rename(f, 'b.txt');
          assign(input, 'b.txt'); reset(input); assign(output, 'c.txt'); rewrite(output);
          while not seekeof do begin read(n); write(n * 10) end;
          close(input); close(output); assign(output, ''); rewrite(output);
          write(fileexists('a.txt'), fileexists('b.txt')); erase(f); write(fileexists('b.txt'));
          {$I-} reset(f); n := ioresult; write(n)
        end.";
    let folder = Folder::with(&[("a.pas", program)]);
    folder.run(0, "pila a.pas").wrote("FALSETRUEFALSE2");
    assert_eq!(folder.read("c.txt"), b"1020");
}

#[test]
fn a_typed_file_has_the_layout_of_free_pascal() {
    let program = "type item = record
            code: smallint; name: string[2]; case heavy: boolean of true: (weight: single); false: (a, b: byte) end;
        var f: file of item; x: item; u: file; bytes: array[1..20] of byte; n: longint;
        begin
          assign(f, 'items'); rewrite(f);
          x.code := -2; x.name := 'ab'; x.heavy := true; x.weight := 1; write(f, x, x, x);
          seek(f, 1); x.heavy := false; x.a := 7; x.b := 8; write(f, x); truncate(f); close(f);
          reset(f); read(f, x); write(filesize(f), filepos(f), x.code, x.name, x.weight:4:1);
          read(f, x); write(x.b, eof(f));
          {$I-} read(f, x); n := ioresult; write(n); {$I+}
          assign(u, 'items'); reset(u, 1); seek(u, 12); blockread(u, bytes, 20, n); write(' ', n, ' ', bytes[9])
        end.";
    let folder = Folder::with(&[("a.pas", program)]);
    folder.run(0, "pila a.pas").wrote("21-2ab 1.08TRUE100 12 7");
    assert_eq!(folder.read("items"), b"\xfe\xff\x02ab\x01\0\0\0\0\x80\x3f\xfe\xff\x02ab\0\0\0\x07\x08\0\0");
}

#[test]
fn a_typed_file_ends_with_its_last_whole_component() {
    let program = "var f: file of word; w: word;
        begin assign(f, 'odd'); reset(f); while not eof(f) do begin read(f, w); write(w, ' ') end end.";
    Folder::with(&[("a.pas", program), ("odd", "\x01\0\x02\0\x03")]).run(0, "pila a.pas").wrote("1 2 ");
}

#[test]
fn a_program_reaches_only_the_current_folder_and_those_that_are_added() {
    let folder = Folder::with(&[("copy.pas", COPY), ("beside.txt", "beside\n")]);
    folder.run(0, "mkdir -p work/below; echo own > work/own.txt; ln -s ../beside.txt work/link; ln -s ../new.txt work/loose");
    let copy = |status, rest: &str| folder.run(status, &format!("cd work; pila ../copy.pas {rest}"));
    copy(0, "-- below/../own.txt \"$PWD/below/a.txt\"");
    copy(0, "-- ../work/below/a.txt ''").wrote("own\n");
    for names in ["../beside.txt ''", "link ''", "own.txt ../new.txt", "own.txt \"$PWD/../new.txt\""] {
        copy(3, &format!("-- {names}")).said("outside the folders").said("`--dir`");
    }
    copy(3, "-- own.txt loose");
    copy(3, "-- own.txt none/../../new.txt");
    assert!(!folder.path("new.txt").exists());
    copy(0, "--dir .. -- link ../new.txt");
    assert_eq!(folder.read("new.txt"), b"beside\n");
    copy(3, "--no-files -- own.txt ''").said("may use no files");
    copy(2, "--dir none").said("no such folder");
}

#[test]
fn what_cannot_be_opened_is_named_and_nothing_waits() {
    let folder = Folder::with(&[("copy.pas", COPY)]);
    folder.run(3, "pila copy.pas -- $'no\\e'").said("the file `no\\u{1b}` does not exist");
    folder.run(3, "pila copy.pas --messages es -- no").said("el archivo `no` no existe");
    folder.run(3, "pila copy.pas -- .").said("is a folder or a device");
    folder.run(3, "mkfifo pipe; pila copy.pas -- pipe").said("is a folder or a device");
}

#[test]
fn open_files_are_flushed_however_the_run_ends() {
    let program = "var f: text; n: longint;
        begin
          assign(f, 'kept'); rewrite(f); write(f, 'text'); read(n);
          case n of 1: halt(1); 2: n := 1 div (n - 2); 3: begin writeln; flush(output); repeat until false end end
        end.";
    let folder = Folder::with(&[("a.pas", program)]);
    for (status, script) in [
        (0, "echo 0 | pila a.pas"),
        (1, "echo 1 | pila a.pas"),
        (3, "echo 2 | pila a.pas"),
        (3, "echo 3 | pila a.pas --time-limit 0.5"),
        (143, "mkfifo out; pila a.pas <<< 3 > out & read < out; kill $!; wait $!"),
    ] {
        folder.write("kept", "");
        folder.run(status, script);
        assert_eq!(folder.read("kept"), b"text", "{script}");
    }
}

#[test]
fn comparing_engines_changes_no_file() {
    let program = "uses sysutils; var f: text; s: string;
        begin
          assign(f, 'log'); append(f); write(f, '+'); reset(f); read(f, s); close(f); erase(f);
          randomize; write(s, random(1000000), now, gettickcount64)
        end.";
    let folder = Folder::with(&[("a.pas", program), ("log", "old")]);
    folder.run(0, "pila diff a.pas");
    assert_eq!(folder.read("log"), b"old");
}

#[test]
fn text_that_cannot_be_stored_is_an_error_even_at_the_end() {
    let folder =
        Folder::with(&[("a.pas", "var f: text; begin assign(f, 'big'); rewrite(f); write(f, 1:5000) end.")]);
    folder.run(3, "ulimit -f 1; pila a.pas").said("cannot use the file `big`");
}

#[test]
fn a_number_may_follow_a_files_byte_order_mark() {
    let program = "var f: text; n: longint; s: string;
        begin assign(f, 'data'); reset(f); read(f, n); reset(f); read(f, s); write(n, ' ', length(s)) end.";
    let folder = Folder::with(&[("a.pas", program), ("data", "\u{feff}12\r\n")]);
    folder.run(0, "pila a.pas").wrote("12 5");
    folder.write("data", b"\xff\xfe1\x002\0");
    folder.run(3, "pila a.pas").said("the file `data` is in UTF-16");
}

#[test]
fn arguments_name_the_files_of_an_iso_header() {
    let program = "program p(source, output, target); var source, target: text; n: integer;
        begin reset(source); read(source, n); rewrite(target); writeln(target, n + 1:3) end.";
    let folder = Folder::with(&[("a.pas", program), ("in", "41")]);
    for options in ["--lang iso-pascal", "--mode iso"] {
        assert_eq!(folder.run(0, &format!("pila a.pas {options} -- in out; cat out; rm out")).out, " 42\n");
    }
}
