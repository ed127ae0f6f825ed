use super::args::Fmt;
use super::context::Context;
use super::output::Output;
use super::{Done, Stop, console, fail_if, files};
use std::path::Path;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A file with an error does not keep the others from being done.
pub fn run(fmt: &Fmt, context: &Context) -> Done {
    let mut failed = false;
    for path in &fmt.grammars {
        match format_file(path, fmt.check, context) {
            Err(Stop::Fault(message)) => context.console.error(&message),
            Err(Stop::Reported) => {}
            other => {
                other?;
                continue;
            }
        }
        failed = true;
    }
    fail_if(failed)
}

fn format_file(path: &Path, only_checks: bool, context: &Context) -> Done {
    let (name, before) = (path.to_string_lossy(), files::read(path)?);
    let after = match crate::format(&name, &before, files::read_import, &context.settings) {
        Ok(text) => saved_like(text, &before),
        Err(messages) => return context.report_errors(&messages),
    };
    match (only_checks, after == before) {
        (true, false) => console::print(format!("{name}\n")).and(Err(Stop::Reported)),
        (false, is_same) if !is_same || files::is_standard_stream(path) => {
            Output::new(path, [])?.write(&after)
        }
        _ => Ok(()),
    }
}

/// With the line ends, the byte-order mark and the encoding that the file had.
fn saved_like(mut text: String, before: &[u8]) -> Vec<u8> {
    let first_end = before.iter().position(|&byte| byte == b'\n').unwrap_or(0);
    if before[..first_end].ends_with(b"\r") || before[..first_end].ends_with(b"\r\0") {
        text = text.replace('\n', "\r\n");
    }
    let marked = || BYTE_ORDER_MARK.encode_utf16().chain(text.encode_utf16());
    match before {
        [0xff, 0xfe, ..] => marked().flat_map(u16::to_le_bytes).collect(),
        [0xfe, 0xff, ..] => marked().flat_map(u16::to_be_bytes).collect(),
        _ if before.starts_with(BYTE_ORDER_MARK.as_bytes()) => {
            (BYTE_ORDER_MARK.to_string() + &text).into_bytes()
        }
        _ => text.into_bytes(),
    }
}
