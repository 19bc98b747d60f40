//! Moving the program, and telling the client why it stopped.

use serde_json::json;

use super::requests::{Adapter, Answer, THREAD};
use crate::debug::{Direction, Movement, StopReason, Stride};
use crate::messages::watch::adapter::AdapterText;
use crate::runtime::Fault;

/// How many instructions run between two looks for a request.
const BATCH: usize = 20_000;
/// The exit status of a run-time error, as the command line has it.
const FAULT_STATUS: u8 = 3;
/// The line that ends typed input. A console has no key for that.
pub(super) const END_OF_INPUT: &str = "^D";

pub(super) enum Activity {
    Paused,
    Running(Movement),
    /// The next instruction reads, and its input has not been typed.
    Waiting(Movement),
    /// The next instruction fails.
    Failed(Fault),
}

impl Adapter {
    pub fn is_running(&self) -> bool {
        matches!(self.activity, Activity::Running(_))
    }

    pub fn start(&mut self) -> Answer {
        let launched = self.program()?;
        if launched.configuration.stop_on_entry && !launched.configuration.no_debug {
            self.stop("entry", None);
        } else if launched.session.is_at_breakpoint() {
            self.stop("breakpoint", None);
        } else {
            self.begin(Stride::Continue, Direction::Forwards)?;
        }
        Ok(json!({}))
    }

    /// Continuing from a run-time error lets it end the program.
    pub fn begin(&mut self, stride: Stride, direction: Direction) -> Answer {
        let movement = self.program_mut()?.session.begin(stride, direction);
        self.containers.clear();
        let before = std::mem::replace(&mut self.activity, Activity::Running(movement));
        if let (Activity::Failed(_), Stride::Continue, Direction::Forwards) = (before, stride, direction) {
            self.exit(FAULT_STATUS);
        }
        Ok(json!({"allThreadsContinued": true}))
    }

    pub fn pause(&mut self) -> Answer {
        if let Activity::Running(_) | Activity::Waiting(_) = self.activity {
            self.stop("pause", None);
        }
        Ok(json!({}))
    }

    pub fn run_batch(&mut self) {
        let (&Activity::Running(movement), Some(launched)) = (&self.activity, &mut self.launched) else {
            return;
        };
        let reason = (0..BATCH).find_map(|_| launched.session.advance(movement));
        let (output, status) = (launched.session.take_fresh_output(), launched.session.exit_status());
        self.print("stdout", &output);
        match reason {
            None => {}
            Some(StopReason::Arrived) => self.stop("step", None),
            Some(StopReason::Breakpoint) => self.stop("breakpoint", None),
            Some(StopReason::Watchpoint(name)) => {
                self.stop("data breakpoint", Some(self.say(AdapterText::Changed(&name))));
            }
            Some(StopReason::AtStart) => self.stop("entry", None),
            Some(StopReason::HistoryEnds) => self.stop("step", Some(self.say(AdapterText::HistoryEnds))),
            Some(StopReason::NeedsInput) => {
                self.activity = Activity::Waiting(movement);
                self.print("console", &(self.say(AdapterText::TypeInput { end: END_OF_INPUT }) + "\n"));
            }
            Some(StopReason::Finished) => self.exit(status),
            Some(StopReason::Failed(fault)) => self.fail(fault),
        }
    }

    fn fail(&mut self, mut fault: Fault) {
        let Some(launched) = &mut self.launched else { return };
        if launched.configuration.has_typed_input() && launched.session.ask_again() {
            return self.print("stderr", &format!("{}\n", fault.message()));
        }
        fault.set_file(&launched.main_file.display().to_string());
        let stays_open = !launched.configuration.no_debug;
        self.print("stderr", &format!("{fault}\n"));
        if stays_open {
            self.stop("exception", Some(fault.message().to_owned()));
            self.activity = Activity::Failed(fault);
        } else {
            self.exit(FAULT_STATUS);
        }
    }

    pub fn describe_fault(&self) -> Answer {
        let Activity::Failed(fault) = &self.activity else { return Err(self.say(AdapterText::NoFault)) };
        Ok(json!({"exceptionId": Fault::TITLE, "description": fault.message(), "breakMode": "always"}))
    }

    /// Gives the program a line of input, if it is meant to be running.
    pub fn try_typing(&mut self, line: &str) -> bool {
        let (Activity::Running(movement) | Activity::Waiting(movement), Some(launched)) =
            (&self.activity, &mut self.launched)
        else {
            return false;
        };
        if line.trim() == END_OF_INPUT {
            launched.session.end_input();
        } else {
            launched.session.give_input(format!("{line}\n"));
        }
        self.activity = Activity::Running(*movement);
        true
    }

    fn stop(&mut self, reason: &str, description: Option<String>) {
        self.activity = Activity::Paused;
        let mut body = json!({"reason": reason, "threadId": THREAD, "allThreadsStopped": true});
        if let Some(description) = description {
            (body["description"], body["text"]) = (description.clone().into(), description.into());
        }
        self.send_event("stopped", body);
    }

    fn exit(&mut self, status: u8) {
        self.activity = Activity::Paused;
        self.send_event("exited", json!({"exitCode": status}));
        self.send_event("terminated", json!({}));
    }
}
