//! What the comparison and its worker processes send each other.
//!
//! A frame is a tag, a count of fields, and each field after its length. Both ends are the same executable.

use std::borrow::Cow;
use std::io::{self, ErrorKind, Read, Write};
use std::time::Duration;

use super::record::{End, FaultText};
use crate::messages::command::EngineFailure;

/// A request to run a program once.
pub(super) struct Job<'a> {
    /// The name of the oracle.
    pub engine: Cow<'a, str>,
    pub object: Cow<'a, [u8]>,
    pub input: Cow<'a, [u8]>,
    pub memory: u64,
    /// The processor time after which the worker is ended.
    pub time_limit: Duration,
}

pub(super) enum WorkerMessage<'a> {
    /// The worker has started.
    Ready,
    Output(Cow<'a, [u8]>),
    /// The processor time that the run took. It comes just before the end.
    Time(Duration),
    End(End),
}

mod tag {
    pub const JOB: u8 = 0;
    pub const READY: u8 = 1;
    pub const OUTPUT: u8 = 2;
    pub const FINISHED: u8 = 3;
    pub const FAULT: u8 = 4;
    pub const STACK_OVERFLOW: u8 = 5;
    pub const ERROR: u8 = 6;
    pub const PANIC: u8 = 7;
    pub const TIME: u8 = 8;
}

impl Job<'_> {
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let (memory, time_limit) = (self.memory.to_le_bytes(), time_field(self.time_limit));
        write_frame(out, tag::JOB, &[self.engine.as_bytes(), &self.object, &self.input, &memory, &time_limit])
    }

    pub fn read(from: &mut impl Read) -> io::Result<Self> {
        let (tag::JOB, fields) = read_frame(from)? else { return Err(ErrorKind::InvalidData.into()) };
        let [engine, object, input, memory, time_limit] = exactly(fields)?;
        Ok(Self {
            engine: text(&engine).into(),
            object: object.into(),
            input: input.into(),
            memory: read_number(&mut &*memory)?,
            time_limit: time(&time_limit)?,
        })
    }
}

impl WorkerMessage<'_> {
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let (tag, fields): (u8, &[&[u8]]) = match self {
            Self::Ready => (tag::READY, &[]),
            Self::Output(bytes) => (tag::OUTPUT, &[bytes]),
            Self::Time(time) => (tag::TIME, &[&time_field(*time)]),
            Self::End(End::Finished) => (tag::FINISHED, &[]),
            Self::End(End::Fault(fault)) => (tag::FAULT, &[fault.report.as_bytes(), fault.fields.as_bytes()]),
            Self::End(End::StackOverflow(fault)) => {
                (tag::STACK_OVERFLOW, &[fault.report.as_bytes(), fault.fields.as_bytes()])
            }
            Self::End(End::Broke(EngineFailure::Error(cause))) => (tag::ERROR, &[cause.as_bytes()]),
            Self::End(End::Broke(EngineFailure::Panic(cause))) => (tag::PANIC, &[cause.as_bytes()]),
            Self::End(End::OutOfTime(_) | End::Broke(EngineFailure::Crash(_))) => {
                unreachable!("a worker does not live to tell of these")
            }
        };
        write_frame(out, tag, fields)
    }

    pub fn read(from: &mut impl Read) -> io::Result<Self> {
        let (tag, mut fields) = read_frame(from)?;
        let fault = |report: &[u8], fields: &[u8]| FaultText { report: text(report), fields: text(fields) };
        Ok(match (tag, &mut fields[..]) {
            (tag::READY, []) => Self::Ready,
            (tag::OUTPUT, [bytes]) => Self::Output(std::mem::take(bytes).into()),
            (tag::TIME, [field]) => Self::Time(time(field)?),
            (tag::FINISHED, []) => Self::End(End::Finished),
            (tag::FAULT, [report, fields]) => Self::End(End::Fault(fault(report, fields))),
            (tag::STACK_OVERFLOW, [report, fields]) => Self::End(End::StackOverflow(fault(report, fields))),
            (tag::ERROR, [cause]) => Self::End(End::Broke(EngineFailure::Error(text(cause)))),
            (tag::PANIC, [cause]) => Self::End(End::Broke(EngineFailure::Panic(text(cause)))),
            _ => return Err(ErrorKind::InvalidData.into()),
        })
    }
}

fn write_frame(out: &mut impl Write, tag: u8, fields: &[&[u8]]) -> io::Result<()> {
    out.write_all(&[tag, fields.len() as u8])?;
    for field in fields {
        out.write_all(&(field.len() as u64).to_le_bytes())?;
        out.write_all(field)?;
    }
    Ok(())
}

fn read_frame(from: &mut impl Read) -> io::Result<(u8, Vec<Vec<u8>>)> {
    let mut header = [0; 2];
    from.read_exact(&mut header)?;
    let [tag, count] = header;
    Ok((tag, (0..count).map(|_| read_field(from)).collect::<io::Result<_>>()?))
}

fn read_field(from: &mut impl Read) -> io::Result<Vec<u8>> {
    // A worker with damaged memory may send any length, so little is reserved before the bytes come.
    let length = read_number(from)?;
    let mut field = Vec::with_capacity(length.min(1 << 20) as usize);
    from.take(length).read_to_end(&mut field)?;
    if field.len() as u64 == length { Ok(field) } else { Err(ErrorKind::UnexpectedEof.into()) }
}

fn read_number(from: &mut impl Read) -> io::Result<u64> {
    let mut bytes = [0; 8];
    from.read_exact(&mut bytes)?;
    Ok(u64::from_le_bytes(bytes))
}

fn exactly<const COUNT: usize>(fields: Vec<Vec<u8>>) -> io::Result<[Vec<u8>; COUNT]> {
    fields.try_into().map_err(|_| ErrorKind::InvalidData.into())
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn time_field(time: Duration) -> [u8; 8] {
    u64::try_from(time.as_micros()).unwrap_or(u64::MAX).to_le_bytes()
}

fn time(mut field: &[u8]) -> io::Result<Duration> {
    read_number(&mut field).map(Duration::from_micros)
}
