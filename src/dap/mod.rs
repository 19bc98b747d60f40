//! A debug adapter, through which an editor drives a [`Session`](crate::Session) in the Debug Adapter Protocol.
//!
//! One thread only reads requests. The other answers them, and between them runs the program a batch of instructions
//! at a time.

mod breakpoints;
mod launch;
mod requests;
mod running;
#[cfg(test)]
mod tests;
mod variables;
mod wire;

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc::{self, TryRecvError};
use std::thread;

use crate::messages::Locale;
use requests::{Adapter, Continuation};

/// Answers one client until it disconnects or its input ends.
pub(crate) fn serve(
    input: impl Read + Send + 'static,
    mut output: impl Write,
    locale: Locale,
) -> io::Result<()> {
    let (sender, requests) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(request) = wire::read_request(&mut input).transpose() {
            let is_last = request.is_err();
            if sender.send(request).is_err() || is_last {
                break;
            }
        }
    })?;
    let (mut adapter, mut sequence) = (Adapter::new(locale), 0);
    loop {
        let next =
            if adapter.is_running() { requests.try_recv() } else { requests.recv().map_err(Into::into) };
        let continuation = match next {
            Ok(request) => adapter.answer(request?),
            Err(TryRecvError::Empty) => {
                adapter.run_batch();
                Continuation::Serve
            }
            Err(TryRecvError::Disconnected) => Continuation::End,
        };
        for message in adapter.take_messages() {
            sequence += 1;
            wire::write_message(&mut output, sequence, message)?;
        }
        if continuation == Continuation::End {
            return Ok(());
        }
    }
}
