//! Reading whole files within limits, and writing them atomically.

use super::console::print;
use super::{Done, Stop};
use crate::limits;
use crate::text::{Unreadable, decode};
use encoding_rs::Encoding;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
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

pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    read_at_most(path, limits::DATA_BYTES).map_err(|error| cannot_read(path, &reason(&error)))
}

/// A file that a grammar names. A pipe or a device could block for ever, so it must be a plain file.
pub fn read_import(path: &Path) -> io::Result<Vec<u8>> {
    match std::fs::metadata(path)?.is_file() {
        true => read_at_most(&Path::new(".").join(path), limits::GRAMMAR_BYTES),
        false => Err(io::Error::other("it is not a plain file")),
    }
}

pub fn read_text(path: &Path, encoding: Option<&'static Encoding>) -> Result<String, String> {
    decode(&read(path)?, encoding).map_err(|reason| cannot_read(path, &reason))
}

/// Refuses an output that would replace one of the command's own inputs.
pub fn protect<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Done {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    match inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        true => Err(Stop::Usage(format!(
            "{} is an input of this command; choose another output",
            output.display()
        ))),
        false => Ok(()),
    }
}

/// The file is either wholly new or as it was, whenever the program is stopped.
pub fn write(path: &Path, bytes: &[u8]) -> Done {
    if is_standard_stream(path) {
        return print(bytes);
    }
    let replace = || {
        let existing = std::fs::metadata(path).ok();
        // A device or pipe is written to, not replaced.
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return std::fs::write(path, bytes);
        }
        let path = path.canonicalize().unwrap_or(path.to_path_buf());
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut file = tempfile::Builder::new()
            .prefix(".phonc")
            .make_in(folder, |path| std::fs::File::create_new(path))?;
        file.write_all(bytes)?;
        existing.map_or(Ok(()), |metadata| file.as_file().set_permissions(metadata.permissions()))?;
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|error| error.error)
    };
    replace().map_err(|error| Stop::Fault(format!("cannot write {}: {}", path.display(), reason(&error))))
}
