//! Breakpoints on lines, and on data.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::{Value, json};

use super::launch::Launched;
use super::requests::{Adapter, Answer};
use crate::debug::VariableKey;
use crate::messages::watch::adapter::AdapterText;
use crate::source::Position;

#[derive(Default)]
pub(super) struct Breakpoints {
    /// The lines that the client asked for in each file, counted from 1.
    lines: BTreeMap<PathBuf, Vec<u32>>,
    /// The variables that the client may watch. An index is a data id.
    offered: Vec<VariableKey>,
}

#[derive(Deserialize)]
pub(super) struct SetBreakpoints {
    source: SourceFile,
    #[serde(default)]
    breakpoints: Vec<LineBreakpoint>,
}

#[derive(Deserialize)]
struct SourceFile {
    path: PathBuf,
}

#[derive(Deserialize)]
struct LineBreakpoint {
    line: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct WatchpointQuery {
    variables_reference: Option<usize>,
    frame_id: Option<usize>,
    name: String,
}

#[derive(Deserialize)]
pub(super) struct SetWatchpoints {
    breakpoints: Vec<DataBreakpoint>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct DataBreakpoint {
    data_id: String,
}

impl Breakpoints {
    /// Gives a program that has just been loaded the breakpoints on lines. Those on data belonged to the last one.
    pub fn place_in(&mut self, launched: &mut Launched) {
        self.offered.clear();
        for (path, lines) in &self.lines {
            place(launched, path, lines);
        }
    }
}

/// Where each breakpoint of a file has come to lie.
fn place(launched: &mut Launched, path: &Path, lines: &[u32]) -> Vec<Option<Position>> {
    let file = launched.file_at(path).filter(|_| !launched.configuration.no_debug);
    lines.iter().map(|&line| launched.session.set_breakpoint_in(file.as_ref()?.as_deref(), line)).collect()
}

impl Adapter {
    pub fn set_breakpoints(&mut self, SetBreakpoints { source, breakpoints }: SetBreakpoints) -> Answer {
        let lines = breakpoints.iter().map(|it| it.line.saturating_add(1 - self.first_line)).collect();
        self.breakpoints.lines.insert(source.path.clone(), lines);
        let mut placed = vec![None; breakpoints.len()];
        if let Some(launched) = &mut self.launched {
            launched.session.clear_breakpoints();
            for (path, lines) in &self.breakpoints.lines {
                let positions = place(launched, path, lines);
                if *path == source.path {
                    placed = positions;
                }
            }
        }
        let described = |position| match position {
            Some(position) => {
                let (line, column) = self.as_client_counts(position);
                json!({"verified": true, "line": line, "column": column})
            }
            None => json!({"verified": false, "message": self.say(AdapterText::NoStatement)}),
        };
        Ok(json!({"breakpoints": placed.into_iter().map(described).collect::<Vec<_>>()}))
    }

    pub fn offer_watchpoint(&mut self, query: WatchpointQuery) -> Answer {
        let session = &self.program()?.session;
        let found = match query.variables_reference {
            Some(reference) => self.member_named(reference, &query.name),
            None => session.calls().nth(query.frame_id.unwrap_or(0)).and_then(|call| call.find(&query.name)),
        };
        let Some((key, name)) = found.map(|variable| (variable.key(), variable.name())) else {
            return Ok(json!({"dataId": Value::Null, "description": self.say(AdapterText::NoSuchVariable)}));
        };
        let id = self.breakpoints.offered.len().to_string();
        self.breakpoints.offered.push(key);
        Ok(json!({"dataId": id, "description": name, "accessTypes": ["write"]}))
    }

    pub fn set_watchpoints(&mut self, SetWatchpoints { breakpoints }: SetWatchpoints) -> Answer {
        let key_of =
            |it: &DataBreakpoint| self.breakpoints.offered.get(it.data_id.parse::<usize>().ok()?).cloned();
        let keys: Vec<Option<VariableKey>> = breakpoints.iter().map(key_of).collect();
        let described: Vec<Value> = keys.iter().map(|key| json!({"verified": key.is_some()})).collect();
        let session = &mut self.program_mut()?.session;
        session.clear_watchpoints();
        keys.into_iter().flatten().for_each(|key| session.watch(key));
        Ok(json!({"breakpoints": described}))
    }
}
