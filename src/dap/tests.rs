//! The adapter before a client in memory.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::requests::Adapter;
use super::serve;
use super::wire::{Request, read_json};
use crate::Locale;

const LIST: &str = "program
types Node: struct { key: int; next: pointer Node }
variables head: pointer Node; n: int; seen: array int[100000]
subprograms subprogram add(& list: pointer Node, key: int)
variables node: pointer Node
{
  new node;
  node->.key = key;
  node->.next = list;
  list = node
}
{
  read n;
  do n > 0: {
    add(head, n);
    seen[n] = 7;
    write n * 11;
    read n
  } enddo;
  write 1 / (n + 1)
}";

struct Client {
    adapter: Adapter,
    folder: TempDir,
    events: Vec<Value>,
}

impl Client {
    /// Launches the first of the files, and stands before its first instruction.
    fn launch(files: &[(&str, &str)], mut configuration: Value) -> Self {
        let folder = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        (configuration["program"], configuration["cwd"]) = (files[0].0.into(), json!(folder.path()));
        configuration["stopOnEntry"] = true.into();
        let mut client = Self { adapter: Adapter::new(Locale::English), folder, events: Vec::new() };
        client.ask("initialize", json!({}));
        client.ask("launch", configuration);
        client.ask("configurationDone", Value::Null);
        client
    }

    fn with_list(input: &str) -> Self {
        Self::launch(&[("list.guard", LIST), ("in", input)], json!({"input": "in"}))
    }

    /// Gives the whole response, once the program has stopped again.
    fn ask(&mut self, command: &str, arguments: Value) -> Value {
        self.adapter.answer(Request { seq: 1, command: command.into(), arguments });
        while self.adapter.is_running() {
            self.adapter.run_batch();
        }
        let mut messages = self.adapter.take_messages();
        let response = messages.remove(0);
        assert_eq!(response["type"], "response");
        self.events.extend(messages);
        response
    }

    #[track_caller]
    fn body(&mut self, command: &str, arguments: Value) -> Value {
        let mut response = self.ask(command, arguments);
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    /// Moves, and gives the reason and the line of the stop.
    fn go(&mut self, command: &str) -> (String, u64) {
        self.body(command, json!({}));
        let reason = self.events.last().unwrap()["body"]["reason"].as_str().unwrap().to_owned();
        (reason, self.body("stackTrace", json!({}))["stackFrames"][0]["line"].as_u64().unwrap())
    }

    fn break_at(&mut self, file: &str, lines: &[u32]) -> Value {
        let (path, lines) =
            (self.folder.path().join(file), Vec::from_iter(lines.iter().map(|it| json!({"line": it}))));
        self.body("setBreakpoints", json!({"source": {"path": path}, "breakpoints": lines}))["breakpoints"]
            .take()
    }

    fn value(&mut self, expression: &str) -> Value {
        self.body("evaluate", json!({"expression": expression, "context": "hover"}))["result"].take()
    }

    fn open(&mut self, item: &Value) -> Value {
        self.body("variables", json!({"variablesReference": item["variablesReference"]}))["variables"].take()
    }

    fn printed(&self, category: &str) -> String {
        let bodies =
            self.events.iter().map(|event| &event["body"]).filter(|body| body["category"] == category);
        bodies.filter_map(|body| body["output"].as_str()).collect()
    }

    fn exit_code(&self) -> Option<u64> {
        self.events.iter().find_map(|event| event["body"]["exitCode"].as_u64())
    }
}

#[test]
fn breakpoints_and_steps_work_both_ways_and_a_replay_prints_nothing() {
    let mut client = Client::with_list("4 5 0");
    let placed = client.break_at("list.guard", &[6, 99]);
    assert_eq!((&placed[0]["line"], &placed[1]["verified"]), (&json!(7), &json!(false)));
    for (command, reason, line) in [
        ("continue", "breakpoint", 7),
        ("next", "step", 8),
        ("stepOut", "step", 16),
        ("continue", "breakpoint", 7),
        ("stepBack", "step", 15),
        ("reverseContinue", "breakpoint", 7),
        ("reverseContinue", "entry", 13),
    ] {
        assert_eq!(client.go(command), (reason.into(), line), "{command}");
    }
    client.break_at("list.guard", &[]);
    client.body("continue", json!({}));
    assert_eq!((client.printed("stdout"), client.exit_code()), ("44\n55\n1\n".into(), Some(0)));
}

#[test]
fn variables_objects_and_pages_of_arrays_open() {
    let mut client = Client::with_list("4 5 0");
    client.break_at("list.guard", &[10]);
    client.go("continue");
    client.go("continue");
    let scopes = client.body("scopes", json!({"frameId": 0}))["scopes"].take();
    assert_eq!([0, 1, 2].map(|index| &scopes[index]["name"]), ["add", "main", "Heap"]);
    let locals = client.open(&scopes[0]);
    let node = client.open(&locals[2]);
    assert_eq!([&node[0]["name"], &node[0]["value"]], ["key", "5"]);
    assert_eq!(client.open(&node[1])[0]["value"], "4");
    assert_eq!(client.open(&scopes[2]).as_array().unwrap().len(), 2);

    let seen = client.open(&scopes[1])[2].take();
    assert_eq!(seen["indexedVariables"], 100_000);
    let page = json!({"variablesReference": seen["variablesReference"], "start": 4, "count": 1});
    assert_eq!(
        client.body("variables", page)["variables"],
        json!([{"name": "[4]", "value": "7", "variablesReference": 0}])
    );
    assert_eq!([client.value("node->.next->.key"), client.value("seen[head->.key]")], ["4", "7"]);
    for wrong in ["", "nobody", "seen[100000]", "seen[", "n.key", "n^", "seen['é']", "n n"] {
        assert_eq!(client.ask("evaluate", json!({"expression": wrong}))["success"], false, "{wrong}");
    }
}

#[test]
fn a_data_breakpoint_stops_at_each_change_in_both_directions() {
    let mut client = Client::with_list("4 5 4 0");
    let seen = client.body("evaluate", json!({"expression": "seen"}));
    let query = json!({"variablesReference": seen["variablesReference"], "name": "[4]"});
    let id = client.body("dataBreakpointInfo", query)["dataId"].take();
    client.body("setDataBreakpoints", json!({"breakpoints": [{"dataId": id}]}));
    client.break_at("list.guard", &[20]);
    assert_eq!((client.go("continue").0, client.value("seen[4]")), ("data breakpoint".into(), json!("7")));
    // Storing the same value again is no change.
    assert_eq!(client.go("continue"), ("breakpoint".into(), 20));
    assert_eq!(client.go("reverseContinue"), ("data breakpoint".into(), 16));
    assert_eq!([client.value("seen[4]"), client.value("seen[5]")], ["0", "0"]);
}

#[test]
fn a_run_time_error_stays_open_until_the_program_is_continued() {
    let mut client = Client::with_list("-1");
    assert_eq!(client.go("continue"), ("exception".into(), 20));
    assert_eq!(client.body("exceptionInfo", json!({}))["description"], "division by zero");
    assert_eq!((client.value("n"), client.exit_code()), (json!("-1"), None));
    client.body("continue", json!({}));
    assert_eq!(client.exit_code(), Some(3));
}

#[test]
fn input_is_typed_in_the_console_and_asked_for_again_after_a_typo() {
    let mut client = Client::launch(&[("list.guard", LIST)], json!({}));
    client.body("continue", json!({}));
    for line in ["2", "x3 9", "3", "^D"] {
        client.body("evaluate", json!({"expression": line, "context": "repl"}));
    }
    assert_eq!(client.printed("stdout"), "22\n33\n");
    let errors = client.printed("stderr");
    assert!(errors.contains("`x3` is not an integer") && errors.contains("end of input"), "{errors}");
}

#[test]
fn a_restart_reads_the_file_again_and_keeps_the_breakpoints() {
    let mut client = Client::with_list("4 0");
    client.break_at("list.guard", &[18]);
    fs::write(client.folder.path().join("list.guard"), LIST.replace("* 11", "* 100")).unwrap();
    client.body("restart", json!({}));
    assert_eq!(
        (client.go("continue"), client.printed("stdout")),
        (("breakpoint".into(), 18), "400\n".into())
    );
}

#[test]
fn a_program_that_does_not_compile_fails_the_launch() {
    let mut client = Client::launch(&[("bad.calc", "out x;")], json!({}));
    assert!(client.printed("stderr").contains("bad.calc:1:5: error"));
    assert_eq!(client.ask("continue", json!({}))["success"], false);
}

#[test]
fn bad_messages_get_errors_and_the_adapter_goes_on() {
    let requests =
        ["{", "[]", r#"{"command": "scopes", "arguments": {"frameId": -1}}"#, r#"{"command": "threads"}"#];
    let input: String = requests.map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len())).concat();
    let mut output = Vec::new();
    serve(std::io::Cursor::new(input + "Content-Length: 99999999999\r\n\r\n{"), &mut output, Locale::English)
        .unwrap();
    let mut output = &output[..];
    let successes = std::iter::from_fn(|| read_json(&mut output).unwrap())
        .map(|body| serde_json::from_slice::<Value>(&body).unwrap()["success"] == true);
    assert_eq!(Vec::from_iter(successes), [false, false, false, true]);
}

#[test]
fn a_pascal_program_has_units_arguments_files_and_its_own_exit_status() {
    let main = "uses saving;\nbegin\n  save(paramstr(1));\n  halt(7)\nend.";
    let unit = "unit saving; interface procedure save(s: string); implementation
procedure save(s: string); var f: text;
begin
  assign(f, 'saved'); rewrite(f); write(f, s); close(f)
end;
end.";
    let mut client = Client::launch(&[("main.pas", main), ("saving.pas", unit)], json!({"args": ["año"]}));
    client.break_at("saving.pas", &[4]);
    assert_eq!((client.go("continue"), client.value("S")), (("breakpoint".into(), 4), json!("'año'")));
    let frames = client.body("stackTrace", json!({}))["stackFrames"].take();
    assert_eq!([0, 1].map(|index| &frames[index]["source"]["name"]), ["saving.pas", "main.pas"]);
    client.body("continue", json!({}));
    assert_eq!(client.exit_code(), Some(7));
    assert_eq!(fs::read_to_string(client.folder.path().join("saved")).unwrap(), "año");
}
