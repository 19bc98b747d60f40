//! A worker process: it runs one job after another, until one crashes it or uses up its time.

use std::io::{self, BufReader, BufWriter, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::parent_id;
use std::sync::Arc;
use std::time::Duration;
use std::{ptr, thread};

use super::oracle::{Oracle, end_of};
use super::protocol::{Job, WorkerMessage};
use crate::Program;

/// The signal with which the system ends a worker whose processor time is up.
pub(super) const OUT_OF_TIME: libc::c_int = libc::SIGPROF;

/// Takes jobs from the socket that is standard input, until that is closed.
pub(crate) fn serve(oracle_named: impl Fn(&str) -> Option<Arc<dyn Oracle>>) -> io::Result<()> {
    let socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    let (mut jobs, mut replies) = (BufReader::new(&socket), BufWriter::new(&socket));
    prepare_process();
    WorkerMessage::Ready.write(&mut replies)?;
    loop {
        replies.flush()?;
        let job = match Job::read(&mut jobs) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(()),
            job => job?,
        };
        let program = Program::from_bytes(job.object);
        let start = processor_time();
        let end = end_of(|| {
            let oracle = oracle_named(&job.engine).expect("the comparison names one of its own engines");
            let program = program.expect("what was verified and written loads again");
            // A timer of zero would never run out.
            set_processor_timer(job.time_limit.max(Duration::from_micros(1)));
            oracle.run(&program, job.memory, &job.input, &mut OutputMessages(&mut replies))
        });
        set_processor_timer(Duration::ZERO);
        WorkerMessage::Time(processor_time() - start).write(&mut replies)?;
        WorkerMessage::End(end).write(&mut replies)?;
    }
}

fn prepare_process() {
    let no_core_files = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the pointer is that of a live value, and no handler is installed.
    unsafe {
        // Shrinking a crash repeats it hundreds of times.
        libc::setrlimit(libc::RLIMIT_CORE, &raw const no_core_files);
        libc::signal(OUT_OF_TIME, libc::SIG_DFL);
        libc::signal(libc::SIGBUS, libc::SIG_DFL);
    }
    // A worker in an endless loop would not notice that the comparison was killed.
    let parent = parent_id();
    let _ = thread::Builder::new().stack_size(64 << 10).spawn(move || {
        while parent_id() == parent {
            thread::sleep(Duration::from_millis(200));
        }
        // SAFETY: the call takes no pointer.
        unsafe { libc::raise(libc::SIGKILL) };
    });
}

fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is that of a live value.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &raw mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Has the system end this process after so much more processor time, or never if it is zero.
///
/// The engines then need no time limit of their own, which would change the native code that is being tested. And
/// processor time does not pass while the machine is busy with other work, or the job is suspended.
fn set_processor_timer(time: Duration) {
    // macOS refuses more than 10⁸ seconds.
    let time = time.min(Duration::from_secs(100_000_000));
    let timer = libc::itimerval {
        it_value: libc::timeval { tv_sec: time.as_secs() as _, tv_usec: time.subsec_micros() as _ },
        it_interval: libc::timeval { tv_sec: 0, tv_usec: 0 },
    };
    // SAFETY: the pointer is that of a live value.
    unsafe { libc::setitimer(libc::ITIMER_PROF, &raw const timer, ptr::null_mut()) };
}

/// Sends a program's output as it comes, so that it is known even if the run never ends.
struct OutputMessages<'a, W>(&'a mut W);

impl<W: Write> Write for OutputMessages<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        WorkerMessage::Output(bytes.into()).write(self.0).map(|()| bytes.len())
    }

    /// A short output goes with the end of the run, which saves waking the other process twice.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
