//! Opening files, and reading whole ones within limits.

use crate::{DATA_BYTES, Encoding, Error, WordList};
use std::io::{self, IsTerminal, Read};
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

pub fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if is_standard_stream(path) { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) })
}

fn read_at_most(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let too_large = || io::Error::other(format!("it is larger than the limit of {} MiB", limit >> 20));
    let size = std::fs::metadata(path).map_or(0, |metadata| metadata.len());
    let mut bytes =
        Vec::with_capacity(usize::try_from(size).ok().filter(|&size| size <= limit).ok_or_else(too_large)?);
    open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    read_at_most(path, DATA_BYTES).map_err(|error| Error::unreadable(&path.to_string_lossy(), &error))
}

/// Reads a file that a grammar names. A pipe or a device could block for ever, so it must be a plain file.
pub fn read_import(path: &Path) -> io::Result<Vec<u8>> {
    match std::fs::metadata(path)?.is_file() {
        true => read_at_most(&Path::new(".").join(path), DATA_BYTES),
        false => Err(io::Error::other("it is not a plain file")),
    }
}

pub fn read_words(path: &Path, encoding: Option<Encoding>) -> Result<WordList, Error> {
    WordList::read(&path.to_string_lossy(), &read(path)?, encoding)
}
