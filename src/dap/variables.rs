//! What the client sees of a stopped program: calls, scopes, variables and heap objects.

use serde::Deserialize;
use serde_json::{Value, json};

use super::requests::{Adapter, Answer};
use crate::debug::{DebugVariable, StackFrame, VariableKey};
use crate::messages::watch::adapter::AdapterText;
use crate::source::Position;

/// The most calls, variables or parts in one answer.
const MOST_ITEMS: usize = 10_000;
const MOST_OBJECTS: usize = 200;

/// Something that the client can open.
pub(super) enum Container {
    Variables(Vec<VariableKey>),
    /// The heap objects that a call's variables lead to.
    Objects {
        call: usize,
    },
    Parts(VariableKey),
    OperandStack,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StackTrace {
    start_frame: Option<usize>,
    levels: Option<usize>,
}

/// A frame's id is how many calls have come after it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Scopes {
    frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Variables {
    variables_reference: usize,
    filter: Option<String>,
    start: Option<usize>,
    count: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Evaluate {
    expression: String,
    frame_id: Option<usize>,
    context: Option<String>,
}

/// A count of 0 asks for all.
fn page_size(count: Option<usize>) -> usize {
    count.filter(|&count| count > 0).unwrap_or(MOST_ITEMS).min(MOST_ITEMS)
}

/// A variable as the protocol describes it, but for the reference to what it opens into.
fn described(variable: &DebugVariable<'_>) -> (Value, Option<Container>) {
    let mut description = json!({"name": variable.short_name(), "value": variable.value()});
    if let Some(name) = variable.type_name() {
        description["type"] = name.into();
    }
    let opened = variable.target().unwrap_or_else(|| variable.clone());
    let container = match opened.parts().len() {
        0 if opened.key() == variable.key() => None,
        0 => Some(Container::Variables(vec![opened.key()])),
        count => {
            if opened.is_array() {
                description["indexedVariables"] = count.min(i32::MAX as usize).into();
            }
            Some(Container::Parts(opened.key()))
        }
    };
    (description, container)
}

impl Adapter {
    pub fn as_client_counts(&self, Position { line, column }: Position) -> (u32, u32) {
        (line.saturating_sub(1 - self.first_line), column.saturating_sub(1 - self.first_column))
    }

    pub fn stack_trace(&self, StackTrace { start_frame, levels }: StackTrace) -> Answer {
        let launched = self.program()?;
        let frame = |(id, call): (usize, StackFrame<'_>)| {
            let mut frame = json!({"id": id, "name": call.title(), "line": 0, "column": 0});
            let path = launched.path_of(call.further_file());
            if let Some(position) = call.position().filter(|_| path.is_file()) {
                let (line, column) = self.as_client_counts(position);
                (frame["line"], frame["column"]) = (line.into(), column.into());
                let name = path.file_name().unwrap_or_default().display().to_string();
                frame["source"] = json!({"name": name, "path": path.display().to_string()});
            }
            frame
        };
        let calls =
            launched.session.calls().enumerate().skip(start_frame.unwrap_or(0)).take(page_size(levels));
        Ok(
            json!({"stackFrames": calls.map(frame).collect::<Vec<_>>(), "totalFrames": launched.session.depth() + 1}),
        )
    }

    pub fn scopes(&mut self, Scopes { frame_id: call }: Scopes) -> Answer {
        let session = &self.program()?.session;
        let frames = session.scopes(call, MOST_ITEMS).into_iter();
        let mut scopes: Vec<_> = frames.map(|(name, keys)| (name, Container::Variables(keys))).collect();
        if !session.objects(call, MOST_OBJECTS).is_empty() {
            scopes.push((self.say(AdapterText::HeapScope), Container::Objects { call }));
        }
        if call == 0 && session.stack().len() > 0 {
            scopes.push((self.say(AdapterText::StackScope), Container::OperandStack));
        }
        let scope = |(name, container)| json!({"name": name, "variablesReference": self.reference_to(Some(container)), "expensive": false});
        Ok(json!({"scopes": scopes.into_iter().map(scope).collect::<Vec<_>>()}))
    }

    pub fn variables(&mut self, request: Variables) -> Answer {
        let session = &self.program()?.session;
        let members: Vec<(Value, Option<Container>)> = match self.container(request.variables_reference) {
            None => return Err(self.say(AdapterText::NoSuchVariable)),
            Some(Container::Parts(key))
                if request.filter.as_deref() == Some("named") && session.variable(key.clone()).is_array() =>
            {
                Vec::new()
            }
            Some(Container::OperandStack) => {
                let values = session.stack().rev().enumerate().take(MOST_ITEMS);
                values
                    .map(|(depth, it)| (json!({"name": depth.to_string(), "value": it.to_string()}), None))
                    .collect()
            }
            Some(container) => {
                let page = self.members(container, request.start.unwrap_or(0), page_size(request.count));
                page.iter().map(described).collect()
            }
        };
        let variables: Vec<Value> = members.into_iter().map(|member| self.with_reference(member)).collect();
        Ok(json!({"variables": variables}))
    }

    /// What is typed in the console while the program runs is its input. Anything else names a variable.
    pub fn evaluate(&mut self, Evaluate { expression, frame_id, context }: Evaluate) -> Answer {
        if context.as_deref().is_none_or(|context| context == "repl") && self.try_typing(&expression) {
            return Ok(json!({"result": "", "variablesReference": 0}));
        }
        let call = self.program()?.session.calls().nth(frame_id.unwrap_or(0));
        let found = call.and_then(|call| call.find(&expression)).map(|variable| described(&variable));
        let mut body = self.with_reference(found.ok_or_else(|| self.say(AdapterText::NoSuchVariable))?);
        body["result"] = body["value"].clone();
        Ok(body)
    }

    pub fn member_named(&self, reference: usize, name: &str) -> Option<DebugVariable<'_>> {
        let container = self.container(reference)?;
        if let Container::Parts(key) = container {
            return self.launched.as_ref()?.session.variable(key.clone()).part_named(name);
        }
        self.members(container, 0, MOST_ITEMS).into_iter().find(|member| member.short_name() == name)
    }

    fn members(&self, container: &Container, start: usize, count: usize) -> Vec<DebugVariable<'_>> {
        let Some(session) = self.launched.as_ref().map(|launched| &launched.session) else {
            return Vec::new();
        };
        let page = |keys: &[VariableKey]| {
            keys.iter().skip(start).take(count).map(|key| session.variable(key.clone())).collect()
        };
        match container {
            Container::Variables(keys) => page(keys),
            Container::Objects { call } => page(&session.objects(*call, MOST_OBJECTS)),
            Container::Parts(key) => {
                let whole = session.variable(key.clone());
                (start..whole.parts().len()).take(count).map(|index| whole.part(index)).collect()
            }
            Container::OperandStack => Vec::new(),
        }
    }

    fn container(&self, reference: usize) -> Option<&Container> {
        self.containers.get(reference.checked_sub(1)?)
    }

    fn reference_to(&mut self, container: Option<Container>) -> usize {
        let Some(container) = container else { return 0 };
        self.containers.push(container);
        self.containers.len()
    }

    fn with_reference(&mut self, (mut description, container): (Value, Option<Container>)) -> Value {
        description["variablesReference"] = self.reference_to(container).into();
        description
    }
}
