//! Messages in and out. A faulty one is answered with an error, and the next is read.

use crate::DATA_BYTES;
use lsp_server::{ErrorCode, Message, ResponseError};
use serde::Serialize;
use serde_json::Value;
use std::io::{self, BufRead, Read, Write};

const HEADER_BYTES: u64 = 4096;

/// What could not be taken for a message.
pub struct Malformed {
    code: ErrorCode,
    reason: String,
    id: Value,
}

/// lsp-server's responses cannot have the null id that this may need.
#[derive(Serialize)]
struct Failure<'a> {
    jsonrpc: &'a str,
    id: &'a Value,
    error: ResponseError,
}

impl Malformed {
    fn unparsed(reason: impl ToString) -> Malformed {
        Malformed { code: ErrorCode::ParseError, reason: reason.to_string(), id: Value::Null }
    }

    pub fn answer(&self, output: &mut impl Write) -> io::Result<()> {
        let error = ResponseError { code: self.code as i32, message: self.reason.clone(), data: None };
        let body = serde_json::to_string(&Failure { jsonrpc: "2.0", id: &self.id, error })?;
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| output.flush())
    }
}

/// `None` at the end of the stream.
pub fn receive(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let Some(length) = content_length(input)? else {
        return Some(Err(Malformed::unparsed("the header has no Content-Length")));
    };
    let mut content = input.take(length);
    if length > DATA_BYTES as u64 {
        io::copy(&mut content, &mut io::sink()).ok()?;
        let limit = DATA_BYTES >> 20;
        return Some(Err(Malformed::unparsed(format!("a message has at most {limit} MiB"))));
    }
    let mut body = Vec::new();
    content.read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(serde_json::from_slice(&body).map_err(Malformed::unparsed).and_then(message))
}

/// The field may follow junk, as it does when the last message was longer than it said.
fn content_length(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        input.take(HEADER_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let field = String::from_utf8_lossy(&line).to_lowercase();
        match field.rsplit_once("content-length:") {
            Some((_, value)) => length = value.trim().parse().ok(),
            None if field.trim().is_empty() => return Some(length),
            None => {}
        }
    }
}

fn message(value: Value) -> Result<Message, Malformed> {
    let id = value.get("id").cloned().filter(|id| id.is_number() || id.is_string());
    let is_object = value.is_object();
    // A request whose id does not fit would pass for a notification, and go unanswered.
    let is_faithful =
        |message: &Message| is_object && (id.is_none() || !matches!(message, Message::Notification(_)));
    serde_json::from_value(value).ok().filter(is_faithful).ok_or_else(|| Malformed {
        code: ErrorCode::InvalidRequest,
        reason: "this is neither a request, a response nor a notification".to_string(),
        id: id.unwrap_or_default(),
    })
}
