//! The protocol's messages as bytes: a header with the length, an empty line, and JSON.

use std::io::{self, BufRead, ErrorKind, Read, Write};

use serde::Deserialize;
use serde_json::{Value, json};

const LONGEST_HEADER_LINE: u64 = 1024;

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Request {
    pub seq: i64,
    pub command: String,
    pub arguments: Value,
}

/// The next message's JSON, unless the input has ended.
pub(super) fn read_json(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.take(LONGEST_HEADER_LINE).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match (line.split_once(':'), length) {
            (Some((name, value)), _) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse::<u64>().ok();
            }
            (Some(_), _) => {}
            (None, Some(length)) if line.trim().is_empty() => {
                // Nothing is reserved on the word of the header.
                let mut body = Vec::new();
                let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
                return Ok(if is_whole { Some(body) } else { None });
            }
            (None, _) => return Err(ErrorKind::InvalidData.into()),
        }
    }
}

/// A message that is no request comes out as one without a command, so that it gets an error for its answer.
pub(super) fn read_request(input: &mut impl BufRead) -> io::Result<Option<Request>> {
    Ok(read_json(input)?.map(|body| serde_json::from_slice(&body).unwrap_or_default()))
}

pub(super) fn write_message(output: &mut impl Write, sequence: u64, mut message: Value) -> io::Result<()> {
    message["seq"] = sequence.into();
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

pub(super) fn event(name: &str, body: Value) -> Value {
    json!({"type": "event", "event": name, "body": body})
}

pub(super) fn response(request: &Request, outcome: Result<Value, String>) -> Value {
    let mut response = json!({
        "type": "response", "request_seq": request.seq, "command": request.command, "success": outcome.is_ok(),
    });
    match outcome {
        Ok(body) => response["body"] = body,
        Err(message) => (response["message"], response["body"]) = (message.into(), json!({})),
    }
    response
}
