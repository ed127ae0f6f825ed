//! Opening files, and reading whole ones within limits.

use crate::limits;
use crate::runtime::{Plan, pfst};
use crate::text::{Unreadable, decode};
use encoding_rs::Encoding;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::Path;

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn is_terminal(path: &Path) -> bool {
    is_standard_stream(path) && io::stdin().is_terminal()
}

/// False for a pipe or a terminal, whose writer may be waiting for an answer.
pub fn is_plain_file(path: &Path) -> bool {
    let path = if is_standard_stream(path) { Path::new("/dev/stdin") } else { path };
    path.is_file()
}

pub fn reason(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file or folder".to_string(),
        ErrorKind::IsADirectory => "it is a folder".to_string(),
        ErrorKind::PermissionDenied => "permission is denied".to_string(),
        _ => error.to_string(),
    }
}

pub fn stream_reason(fault: &Unreadable) -> String {
    match fault {
        Unreadable::Failed(error) => reason(error),
        Unreadable::NotText(reason) => reason.to_string(),
    }
}

pub fn cannot_read(path: &Path, reason: &(impl std::fmt::Display + ?Sized)) -> String {
    format!("cannot read {}: {reason}", path.display())
}

pub fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if is_standard_stream(path) { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) })
}

fn read_at_most(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let too_large =
        || io::Error::other(format!("it is larger than the limit of {} MiB", limit / limits::MEBIBYTE));
    let size = std::fs::metadata(path).map_or(0, |metadata| metadata.len());
    let mut bytes =
        Vec::with_capacity(usize::try_from(size).ok().filter(|&size| size <= limit).ok_or_else(too_large)?);
    open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

pub fn read(path: &Path) -> Result<Vec<u8>, crate::Error> {
    read_at_most(path, limits::DATA_BYTES)
        .map_err(|error| crate::Error::unreadable(&path.to_string_lossy(), &error))
}

/// A file that a grammar names. A pipe or a device could block for ever, so it must be a plain file.
pub fn read_import(path: &Path) -> io::Result<Vec<u8>> {
    match std::fs::metadata(path)?.is_file() {
        true => read_at_most(&Path::new(".").join(path), limits::GRAMMAR_BYTES),
        false => Err(io::Error::other("it is not a plain file")),
    }
}

/// The content of a `.pfst`, unless it would be too large to be read again.
pub fn pfst_of(plan: &Plan) -> Result<Vec<u8>, String> {
    pfst::write_within(plan, limits::DATA_BYTES).ok_or_else(|| {
        let limit = limits::DATA_BYTES / limits::MEBIBYTE;
        format!("the .pfst would be larger than the limit of {limit} MiB, and could not be read again")
    })
}

pub fn read_text(path: &Path, encoding: Option<&'static Encoding>) -> Result<String, String> {
    decode(&read(path).map_err(|error| error.to_string())?, encoding)
        .map_err(|reason| cannot_read(path, &reason))
}

pub fn read_words(path: &Path, encoding: Option<crate::Encoding>) -> Result<crate::WordList, crate::Error> {
    crate::WordList::read(&path.to_string_lossy(), &read(path)?, encoding)
}
