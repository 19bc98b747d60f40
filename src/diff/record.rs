//! How a run went, and what counts as the same result.

use std::io::{self, Write};
use std::time::Duration;

use crate::messages::command::{Account, EngineFailure, OutputSummary};
use crate::{Fault, FaultKind};

/// What a run wrote: its start, and a summary of any more.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct CapturedOutput {
    pub start: Vec<u8>,
    more_bytes: u64,
    more_checksum: u32,
}

impl Write for CapturedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const KEPT: usize = 16 << 20;
        let (kept, more) = bytes.split_at(bytes.len().min(KEPT - self.start.len()));
        self.start.extend_from_slice(kept);
        let mut hasher = crc32fast::Hasher::new_with_initial(self.more_checksum);
        hasher.update(more);
        self.more_checksum = hasher.finalize();
        self.more_bytes += more.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl CapturedOutput {
    fn summary(&self) -> OutputSummary {
        let checksum = if self.more_bytes > 0 { Some(self.more_checksum) } else { None };
        OutputSummary { bytes: self.start.len() as u64 + self.more_bytes, checksum }
    }

    fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.start.split_inclusive(|&byte| byte == b'\n')
    }

    fn is_start_of(&self, other: &Self) -> bool {
        other.start.starts_with(&self.start)
    }
}

/// A run-time error as text, which can pass between processes.
#[derive(Debug, PartialEq)]
pub(crate) struct FaultText {
    pub report: String,
    /// Every field, also those that the report leaves out.
    pub fields: String,
}

#[derive(Debug, PartialEq)]
pub(crate) enum End {
    Finished,
    Fault(FaultText),
    StackOverflow(FaultText),
    /// The run was stopped after this long.
    OutOfTime(Duration),
    /// The engine itself went wrong.
    Broke(EngineFailure),
}

impl From<Fault> for End {
    fn from(fault: Fault) -> Self {
        let text = FaultText { report: fault.to_string(), fields: format!("{fault:?}") };
        if fault.kind() == FaultKind::StackOverflow { Self::StackOverflow(text) } else { Self::Fault(text) }
    }
}

#[derive(Debug)]
pub(crate) struct RunRecord {
    pub output: CapturedOutput,
    pub end: End,
    /// How long the run took, with any compiling, if it ended. A worker counts processor time.
    pub time: Duration,
}

impl RunRecord {
    pub fn is_broken(&self) -> bool {
        matches!(self.end, End::Broke(_))
    }

    pub fn is_out_of_time(&self) -> bool {
        matches!(self.end, End::OutOfTime(_))
    }

    /// Whether the program reached its end or a run-time error.
    pub fn has_ended(&self) -> bool {
        !self.is_broken() && !self.is_out_of_time()
    }

    /// Whether the run ended at a point that another engine need not share. An inlined call is not checked for
    /// room, so that holds for an overflow of the stack too.
    fn is_cut_short(&self) -> bool {
        matches!(self.end, End::StackOverflow(_) | End::OutOfTime(_))
    }

    /// A run that is cut short need only have been right until then. But one that runs out of time where the
    /// reference does not is taken to hang.
    pub fn agrees_with(&self, reference: &Self) -> bool {
        if self.is_broken() || reference.is_broken() || self.is_out_of_time() && !reference.is_out_of_time() {
            return false;
        }
        (self.output == reference.output && self.end == reference.end)
            || (self.is_cut_short() && self.output.is_start_of(&reference.output))
            || (reference.is_cut_short() && reference.output.is_start_of(&self.output))
    }

    /// What the run did after its first `same_lines` lines of output.
    fn account(&self, same_lines: usize) -> Account {
        let output = self.output.summary();
        match (self.output.lines().nth(same_lines), &self.end) {
            (_, End::Broke(failure)) => Account::Broke(failure.clone()),
            (Some(line), _) => Account::Wrote {
                text: line.trim_ascii_end().escape_ascii().to_string(),
                line: same_lines + 1,
            },
            (None, End::Finished) => Account::Finished(output),
            (None, End::Fault(fault) | End::StackOverflow(fault)) => {
                Account::Stopped { output, report: fault.report.replace('\n', "\n  ") }
            }
            (None, &End::OutOfTime(time)) => Account::StillRunning(time),
        }
    }
}

/// For each of two runs, the first thing that it did differently.
pub(crate) fn accounts(one: &RunRecord, other: &RunRecord) -> [Account; 2] {
    let same_lines =
        one.output.lines().zip(other.output.lines()).take_while(|(one, other)| one == other).count();
    [one, other].map(|outcome| outcome.account(same_lines))
}
