//! The adapter's state, and which code answers each request.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::breakpoints::Breakpoints;
use super::launch::{Configuration, Launched};
use super::running::Activity;
use super::variables::Container;
use super::wire::{self, Request};
use crate::debug::{Direction, Stride};
use crate::messages::Locale;
use crate::messages::watch::adapter::AdapterText;
use crate::source::quoted;

/// A program has one thread.
pub(super) const THREAD: u32 = 1;

/// The body of a response, or the message of its failure.
pub(super) type Answer<T = Value> = Result<T, String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Continuation {
    Serve,
    End,
}

pub(super) struct Adapter {
    pub locale: Locale,
    pub launched: Option<Launched>,
    pub activity: Activity,
    pub breakpoints: Breakpoints,
    /// What each reference to variables stands for, from 1 on, until the program moves.
    pub containers: Vec<Container>,
    /// The numbers that the client gives to a file's first line and a line's first column.
    pub first_line: u32,
    pub first_column: u32,
    messages: Vec<Value>,
}

impl Adapter {
    pub fn new(locale: Locale) -> Self {
        Self {
            locale,
            launched: None,
            activity: Activity::Paused,
            breakpoints: Breakpoints::default(),
            containers: Vec::new(),
            first_line: 1,
            first_column: 1,
            messages: Vec::new(),
        }
    }

    /// What is to be sent, in order.
    pub fn take_messages(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.messages)
    }

    pub fn send_event(&mut self, name: &str, body: Value) {
        self.messages.push(wire::event(name, body));
    }

    /// A response comes before the events that its request causes.
    pub fn answer(&mut self, request: Request) -> Continuation {
        let first_event = self.messages.len();
        let outcome = self.dispatch(&request.command, &request.arguments);
        self.messages.insert(first_event, wire::response(&request, outcome));
        if request.command == "disconnect" { Continuation::End } else { Continuation::Serve }
    }

    fn dispatch(&mut self, command: &str, arguments: &Value) -> Answer {
        let fine_or =
            |stride| if arguments["granularity"] == "instruction" { Stride::Instruction } else { stride };
        match command {
            "initialize" => Ok(self.initialize(arguments)),
            "launch" => {
                self.launch(self.parse(arguments)?)?;
                // Breakpoints are asked for only now, when they can be placed.
                self.send_event("initialized", json!({}));
                Ok(json!({}))
            }
            "configurationDone" => self.start(),
            "restart" => self.restart(&arguments["arguments"]),
            "setBreakpoints" => self.set_breakpoints(self.parse(arguments)?),
            "dataBreakpointInfo" => self.offer_watchpoint(self.parse(arguments)?),
            "setDataBreakpoints" => self.set_watchpoints(self.parse(arguments)?),
            "continue" => self.begin(Stride::Continue, Direction::Forwards),
            "next" => self.begin(fine_or(Stride::Over), Direction::Forwards),
            "stepIn" => self.begin(fine_or(Stride::Statement), Direction::Forwards),
            "stepOut" => self.begin(Stride::Out, Direction::Forwards),
            "stepBack" => self.begin(fine_or(Stride::Over), Direction::Backwards),
            "reverseContinue" => self.begin(Stride::Continue, Direction::Backwards),
            "pause" => self.pause(),
            "exceptionInfo" => self.describe_fault(),
            "threads" => Ok(json!({"threads": [{"id": THREAD, "name": self.say(AdapterText::ThreadName)}]})),
            "stackTrace" => self.stack_trace(self.parse(arguments)?),
            "scopes" => self.scopes(self.parse(arguments)?),
            "variables" => self.variables(self.parse(arguments)?),
            "evaluate" => self.evaluate(self.parse(arguments)?),
            "setExceptionBreakpoints" | "disconnect" => Ok(json!({})),
            _ => Err(self.say(AdapterText::UnknownRequest(&quoted(command)))),
        }
    }

    fn initialize(&mut self, arguments: &Value) -> Value {
        self.first_line = u32::from(arguments["linesStartAt1"] != false);
        self.first_column = u32::from(arguments["columnsStartAt1"] != false);
        json!({
            "supportsConfigurationDoneRequest": true,
            "supportsStepBack": true,
            "supportsRestartRequest": true,
            "supportsDataBreakpoints": true,
            "supportsEvaluateForHovers": true,
            "supportsExceptionInfoRequest": true,
            "supportsSteppingGranularity": true,
            "supportsDelayedStackTraceLoading": true,
        })
    }

    /// All the errors go to the console, and the first line to the client's own box for them.
    fn launch(&mut self, configuration: Configuration) -> Answer<()> {
        (self.activity, self.containers) = (Activity::Paused, Vec::new());
        self.launched = None;
        let launched = configuration.launch(self.locale).map_err(|errors| {
            self.print("stderr", &format!("{errors}\n"));
            errors.lines().next().unwrap_or_default().to_owned()
        })?;
        self.breakpoints.place_in(self.launched.insert(launched));
        Ok(())
    }

    /// The files are read again, since they may have been edited.
    fn restart(&mut self, configuration: &Value) -> Answer {
        let mut configuration: Configuration = if configuration.is_object() {
            self.parse(configuration)?
        } else {
            self.program()?.configuration.clone()
        };
        configuration.is_restart = true;
        self.launch(configuration).inspect_err(|_| self.send_event("terminated", json!({})))?;
        self.start()
    }

    fn parse<T: DeserializeOwned>(&self, arguments: &Value) -> Answer<T> {
        T::deserialize(arguments).map_err(|error| self.say(AdapterText::BadArguments(&error.to_string())))
    }

    pub fn program(&self) -> Answer<&Launched> {
        self.launched.as_ref().ok_or_else(|| self.say(AdapterText::NotLaunched))
    }

    pub fn program_mut(&mut self) -> Answer<&mut Launched> {
        self.launched.as_mut().ok_or_else(|| AdapterText::NotLaunched.text(self.locale))
    }

    pub fn say(&self, text: AdapterText<'_>) -> String {
        text.text(self.locale)
    }

    pub fn print(&mut self, category: &str, text: &str) {
        if !text.is_empty() {
            self.send_event("output", json!({"category": category, "output": text}));
        }
    }
}
