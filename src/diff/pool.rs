//! Runs jobs in worker processes, so that a crash or a hang in an engine is only an outcome.

use std::io::{self, BufReader, BufWriter, ErrorKind, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use super::protocol::{Job, WorkerMessage};
use super::record::{CapturedOutput, End, RunRecord};
use super::worker::OUT_OF_TIME;
use crate::messages::command::EngineFailure;

/// WorkerProcess processes, as many as there have been jobs at once. Each serves until it breaks.
pub(super) struct Pool {
    /// Makes a command that calls [`super::serve`].
    worker_command: Box<dyn Fn() -> Command + Sync>,
    idle: Mutex<Vec<WorkerProcess>>,
}

struct WorkerProcess {
    process: Child,
    socket: BufReader<UnixStream>,
}

impl Pool {
    pub fn new(worker_command: impl Fn() -> Command + Sync + 'static) -> Self {
        Self { worker_command: Box::new(worker_command), idle: Mutex::default() }
    }

    /// Fails only if no worker can be started.
    pub fn run(&self, job: &Job<'_>) -> io::Result<RunRecord> {
        let idle_worker = self.idle().pop();
        let mut worker = match idle_worker {
            Some(worker) => worker,
            None => WorkerProcess::start((self.worker_command)())?,
        };
        let (mut output, mut time) = (CapturedOutput::default(), Duration::ZERO);
        let end = match worker.run(job, &mut output, &mut time) {
            Ok(end) => end,
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => {
                End::OutOfTime(job.time_limit)
            }
            Err(_) => match worker.stop()? {
                status if status.signal() == Some(OUT_OF_TIME) => End::OutOfTime(job.time_limit),
                status => End::Broke(EngineFailure::Crash(status.to_string())),
            },
        };
        let outcome = RunRecord { output, end, time };
        if outcome.has_ended() {
            self.idle().push(worker);
        }
        Ok(outcome)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<WorkerProcess>> {
        self.idle.lock().expect("taking or returning a worker cannot panic")
    }
}

impl WorkerProcess {
    fn start(mut command: Command) -> io::Result<Self> {
        let (ours, theirs) = UnixStream::pair()?;
        let process =
            command.stdin(OwnedFd::from(theirs)).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        // The command holds the worker's end, and the worker's death shows only once that is closed.
        drop(command);
        let mut worker = Self { process, socket: BufReader::new(ours) };
        match WorkerMessage::read(&mut worker.socket) {
            Ok(WorkerMessage::Ready) => Ok(worker),
            _ => Err(io::Error::other(worker.stop()?.to_string())),
        }
    }

    fn run(&mut self, job: &Job<'_>, output: &mut CapturedOutput, time: &mut Duration) -> io::Result<End> {
        // A deadlock uses no processor time. The margin is for a machine that is busy with other work.
        let longest_silence = job.time_limit.saturating_mul(3).saturating_add(Duration::from_secs(10));
        self.socket.get_ref().set_read_timeout(Some(longest_silence))?;
        let mut jobs = BufWriter::with_capacity(64 << 10, self.socket.get_ref());
        job.write(&mut jobs)?;
        jobs.into_inner()?;
        loop {
            match WorkerMessage::read(&mut self.socket)? {
                WorkerMessage::Output(bytes) => output.write_all(&bytes)?,
                WorkerMessage::Time(taken) => *time = taken,
                WorkerMessage::End(end) => return Ok(end),
                WorkerMessage::Ready => return Err(ErrorKind::InvalidData.into()),
            }
        }
    }

    /// Ends the process. If it was ending already, the status says why.
    fn stop(&mut self) -> io::Result<ExitStatus> {
        self.process.kill()?;
        self.process.wait()
    }
}

impl Drop for WorkerProcess {
    fn drop(&mut self) {
        let _ = self.stop();
    }
}
