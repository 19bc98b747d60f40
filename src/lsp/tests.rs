//! The server, as an editor drives it.

use std::thread::{self, JoinHandle};

use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};

use super::document::Positions;
use super::{Parting, serve};
use crate::compile::CompileOptions;

const PASCAL: &str = "\
program shapes;
type point = record x, y: real end;
var origin: point; total: integer;
function norm(p: point): real; forward;
function norm(p: point): real;
begin norm := sqrt(sqr(p.x) + sqr(p.y)) end;
begin { 😀 } total := 1;
  with origin do x := total;
  writeln(norm(origin))
end.";

const GUARDED: &str = "\
program types Node: struct { value: int; next: pointer Node }
variables head: pointer Node; total: int
subprograms subprogram add(& sum: int, n: int) { sum = sum + n }
{ new head; add(total, head->.value); write total }";

struct Editor {
    connection: Connection,
    server: JoinHandle<Parting>,
    uri: String,
    text: String,
    /// The latest errors.
    errors: Vec<Value>,
}

impl Editor {
    fn opening(path: &str, text: &str) -> Self {
        let (connection, other_end) = Connection::memory();
        let server = thread::spawn(move || serve(&other_end, CompileOptions::default()));
        let mut editor = Self {
            connection,
            server,
            uri: format!("file://{path}"),
            text: text.to_owned(),
            errors: Vec::new(),
        };
        assert!(
            editor.request("initialize", json!({ "capabilities": {} })).unwrap()["capabilities"].is_object()
        );
        editor.notify("initialized", json!({}));
        let document = json!({ "uri": editor.uri, "languageId": "pila", "version": 1, "text": text });
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
        editor.await_errors();
        editor
    }

    fn notify(&self, method: &str, params: Value) {
        self.connection.sender.send(Notification::new(method.to_owned(), params).into()).unwrap();
    }

    fn await_errors(&mut self) {
        let Ok(Message::Notification(published)) = self.connection.receiver.recv() else { panic!() };
        self.errors = published.params["diagnostics"].as_array().unwrap().clone();
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.connection.sender.send(Request::new(1.into(), method.to_owned(), params).into()).unwrap();
        let Ok(Message::Response(response)) = self.connection.receiver.recv() else { panic!() };
        response.response_result.map_err(|error| error.message)
    }

    /// The position of the `‸` in a piece of the text.
    fn position(&self, marked: &str) -> Value {
        let offset = self.text.find(&marked.replace('‸', "")).unwrap() + marked.find('‸').unwrap();
        json!(Positions::new(&self.text).position(offset as u32))
    }

    fn ask(&mut self, method: &str, marked: &str, mut params: Value) -> Result<Value, String> {
        (params["textDocument"], params["position"]) = (json!({ "uri": self.uri }), self.position(marked));
        self.request(&format!("textDocument/{method}"), params)
    }

    fn at(&mut self, method: &str, marked: &str) -> Value {
        self.ask(method, marked, json!({ "context": { "includeDeclaration": true, "triggerKind": 1 } }))
            .unwrap()
    }

    /// Makes edits, which are in the order of the text.
    fn apply(&mut self, edits: &Value) {
        let mut changes = Vec::new();
        for edit in edits.as_array().unwrap().iter().rev() {
            let offset = |end: &str| {
                Positions::new(&self.text).offset(serde_json::from_value(edit["range"][end].clone()).unwrap())
            };
            let range = offset("start") as usize..offset("end") as usize;
            self.text.replace_range(range, edit["newText"].as_str().unwrap());
            changes.push(json!({ "range": edit["range"], "text": edit["newText"] }));
        }
        let document = json!({ "uri": self.uri, "version": 2 });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        self.await_errors();
    }

    fn error_lines(&self) -> Vec<String> {
        let line = |error: &Value| {
            format!("{} {}", error["range"]["start"]["line"], error["code"].as_str().unwrap())
        };
        self.errors.iter().map(line).collect()
    }

    fn completions(&mut self, marked: &str) -> Vec<String> {
        strings(&self.at("completion", marked), "label")
    }
}

fn strings(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap().to_owned()).collect()
}

fn starts(locations: &Value) -> Vec<Value> {
    locations.as_array().unwrap().iter().map(|location| location["range"]["start"].clone()).collect()
}

#[test]
fn errors_go_on_past_a_syntax_error_in_every_language() {
    let samples = [
        (
            "/a.pas",
            "var x: real;\nbegin\nx := 1 +;\ny := 2;\nx := 3\nx := true\nend.",
            "2 E201, 3 E301, 4 E201, 5 E402",
        ),
        ("/a.calc", "int x;\nx = 1 +;\ny = 2;\nx = 3\nx = 2.5;", "1 E201, 2 E301, 3 E201, 4 E402"),
        (
            "/a.guard",
            "program variables x: int {\nif x >: { y = 1 } endif;\nx = 1\nx = true }",
            "1 E201, 2 E201, 3 E402",
        ),
        (
            "/a.txt",
            "program p; var x: integer; begin\nx := * 1;\ny := 2;\nx := true end.",
            "1 E201, 2 E301, 3 E402",
        ),
        ("/a.tiny", "num x &&\nx = (1;\ny = 2;\nx = true", "1 E201, 2 E301, 3 E402"),
    ];
    for (path, text, expected) in samples {
        assert_eq!(Editor::opening(path, text).error_lines().join(", "), expected, "{text}");
    }
}

#[test]
fn a_name_whose_declaration_cannot_be_read_is_not_undeclared() {
    for (path, text) in [("/a.pas", "var a b: real;\nbegin b := 1 end."), ("/a.calc", "int a b;\nb = 1;")] {
        assert_eq!(Editor::opening(path, text).error_lines(), ["0 E201"], "{text}");
    }
}

#[test]
fn hover_gives_the_declaration() {
    let samples = [
        ("/a.pas", PASCAL, "} to‸tal", "total: integer"),
        ("/a.pas", PASCAL, "writeln(‸norm", "function norm(p: point): real"),
        ("/a.pas", PASCAL, "do x‸", "x: real"),
        ("/a.pas", PASCAL, "origin: ‸point", "type point = record x: real; y: real end"),
        ("/a.guard", GUARDED, "; ‸add(total", "subprogram add(&sum: int, n: int)"),
        ("/a.guard", GUARDED, "new ‸head", "head: pointer Node"),
        ("/a.calc", "real x; out X;", "‸X", "real x"),
    ];
    for (path, text, marked, expected) in samples {
        let hover = Editor::opening(path, text).at("hover", marked);
        assert_eq!(hover["contents"]["value"].as_str().unwrap().lines().nth(1), Some(expected));
    }
}

#[test]
fn definitions_and_references_count_utf16_units() {
    let mut editor = Editor::opening("/a.pas", PASCAL);
    assert_eq!(
        editor.at("definition", "x := ‸total")["range"]["start"],
        json!({ "line": 2, "character": 19 })
    );
    let expected =
        [(2, 19), (6, 13), (7, 22)].map(|(line, character)| json!({ "line": line, "character": character }));
    assert_eq!(starts(&editor.at("references", "; ‸total")), expected);
    assert_eq!(editor.at("definition", "‸writeln"), Value::Null);

    let mut editor = Editor::opening("/a.guard", GUARDED);
    assert_eq!(editor.at("definition", "->.‸value")["range"]["start"], editor.position("{ ‸value"));
    assert_eq!(starts(&editor.at("documentHighlight", "& ‸sum")).len(), 3);
}

#[test]
fn rename_reaches_forward_headings_results_and_with() {
    let mut editor = Editor::opening("/a.pas", PASCAL);
    for (marked, name) in [("writeln(‸norm", "size"), ("sqr(‸p.x", "q"), ("do ‸x", "across")] {
        let edit = editor.ask("rename", marked, json!({ "newName": name })).unwrap();
        editor.apply(&edit["changes"][&editor.uri].clone());
    }
    let expected =
        PASCAL.replace("norm", "size").replace("(p", "(q").replace(".x", ".across").replace(" x", " across");
    assert_eq!((editor.text.as_str(), editor.errors.len()), (expected.as_str(), 0));
}

#[test]
fn rename_refuses_what_would_change_a_meaning() {
    let mut editor = Editor::opening("/a.pas", PASCAL);
    let samples = [
        ("; ‸total", "x", "clash"),
        ("; ‸total", "ORIGIN", "clash"),
        ("; ‸total", "sqr", "clash"),
        ("; ‸total", "Begin", "cannot be a name"),
        ("; ‸total", "a b", "cannot be a name"),
        ("‸writeln", "print", "cannot be renamed"),
    ];
    for (marked, name, words) in samples {
        assert!(
            editor.ask("rename", marked, json!({ "newName": name })).unwrap_err().contains(words),
            "{name}"
        );
    }
}

#[test]
fn the_outline_nests_fields_and_parameters() {
    let samples = [
        ("/a.pas", PASCAL, "point[x y] origin[] total[] norm[p]"),
        ("/a.guard", GUARDED, "Node[value next] head[] total[] add[sum n]"),
    ];
    for (path, text, expected) in samples {
        let symbols = Editor::opening(path, text).at("documentSymbol", "‸program");
        let entry = |it: &Value| {
            format!("{}[{}]", it["name"].as_str().unwrap(), strings(&it["children"], "name").join(" "))
        };
        assert_eq!(symbols.as_array().unwrap().iter().map(entry).collect::<Vec<_>>().join(" "), expected);
    }
}

#[test]
fn completion_offers_fields_after_a_point_and_else_what_is_in_scope() {
    let half_typed = PASCAL.replace("  writeln", "  origin.\n  writeln");
    assert_eq!(Editor::opening("/a.pas", &half_typed).completions("origin.‸"), ["x", "y"]);
    let half_typed = GUARDED.replace("new head;", "total = ; head->.next->.");
    assert_eq!(Editor::opening("/a.guard", &half_typed).completions("next->.‸"), ["value", "next"]);

    let mut editor = Editor::opening("/a.pas", PASCAL);
    let mut offers = |marked: &str, name: &str| editor.completions(marked).iter().any(|label| label == name);
    assert!(offers("begin ‸norm", "p") && offers("begin ‸norm", "total") && offers("do ‸x", "y"));
    assert!(offers("‸writeln", "readln") && offers("‸writeln", "while"));
    assert!(!offers("‸writeln", "p") && !offers("‸writeln", "y") && !offers("= ‸record", "total"));
}

#[test]
fn semantic_tokens_cover_comments_line_by_line() {
    let tokens = Editor::opening("/a.pas", "var n: real; { a\n b } begin n := 1 end.")
        .at("semanticTokens/full", "‸var");
    let expected = [
        [0, 0, 3, 0, 0],
        [0, 4, 1, 6, 1],
        [0, 3, 4, 5, 2],
        [0, 6, 3, 1, 0],
        [1, 1, 3, 1, 0],
        [0, 4, 5, 0, 0],
        [0, 6, 1, 6, 0],
        [0, 2, 2, 4, 0],
        [0, 3, 1, 3, 0],
        [0, 2, 3, 0, 0],
    ];
    assert_eq!(tokens["data"], json!(expected.as_flattened()));
}

#[test]
fn a_quick_fix_removes_its_error() {
    let samples = [
        ("/a.pas", "var x: real;\nbegin\n  x := 1\n  writeln(x)\nend."),
        ("/a.calc", "int año_1, b;\nb = 1;"),
    ];
    for (path, text) in samples {
        let mut editor = Editor::opening(path, text);
        let (before, range) = (editor.errors.len(), editor.errors.last().unwrap()["range"].clone());
        let actions = editor
            .ask("codeAction", "‸;", json!({ "range": range, "context": { "diagnostics": [] } }))
            .unwrap();
        editor.apply(&actions[0]["edit"]["changes"][&editor.uri].clone());
        assert_eq!(editor.errors.len(), before - 1, "{}", editor.text);
    }
}

#[test]
fn names_and_errors_lead_into_units() {
    let folder = tempfile::tempdir().unwrap();
    let unit = "unit Tools; interface\nconst limit = 9;\nimplementation\nbegin limit := 1 end.";
    std::fs::write(folder.path().join("TOOLS.PAS"), unit).unwrap();
    let mut editor = Editor::opening(
        folder.path().join("a.pas").to_str().unwrap(),
        "uses tools; begin writeln(limit) end.",
    );
    let found = editor.at("definition", "‸limit");
    assert!(found["uri"].as_str().unwrap().ends_with("/TOOLS.PAS") && found["range"]["start"]["line"] == 1);
    assert_eq!(editor.errors[0]["relatedInformation"][0]["location"]["range"]["start"]["line"], 3);
}

#[test]
fn every_prefix_of_a_program_is_answered() {
    for (path, whole) in [("/a.pas", PASCAL), ("/a.guard", GUARDED)] {
        let mut editor = Editor::opening(path, "");
        for typed in whole.chars() {
            let end = json!(Positions::new(&editor.text).position(editor.text.len() as u32));
            editor.apply(&json!([{ "range": { "start": end, "end": end }, "newText": typed.to_string() }]));
            let marked = format!("{}‸", editor.text);
            for method in ["hover", "completion", "documentSymbol", "semanticTokens/full"] {
                editor.at(method, &marked);
            }
        }
        assert_eq!(editor.errors.len(), 0);
    }
}

#[test]
fn wrong_messages_are_refused_and_the_session_ends_in_order() {
    let mut editor = Editor::opening("/a.calc", "out 1;");
    editor.notify("textDocument/didChange", json!({ "textDocument": 7 }));
    assert!(editor.request("textDocument/hover", json!([])).unwrap_err().contains("malformed"));
    assert!(editor.request("no/such", Value::Null).is_err());
    let far = json!({ "textDocument": { "uri": editor.uri }, "position": { "line": u32::MAX, "character": u32::MAX } });
    assert_eq!(editor.request("textDocument/hover", far), Ok(Value::Null));
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.join().unwrap(), Parting::Orderly);
}
