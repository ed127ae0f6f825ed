//! The words that a command is given.

use super::args::Words;
use super::output::protect_from_printing;
use super::{Done, Stop, fail_if, files};
use crate::{Encoding, Error, Stream, Totals};
use std::io::{self, Cursor, ErrorKind};
use std::path::Path;

impl Words {
    /// The files to read, with `-` for standard input.
    fn paths(&self) -> impl Iterator<Item = &Path> {
        let standard = (self.files.is_empty() && self.words.is_empty()).then_some(Path::new("-"));
        self.files.iter().map(|path| path.as_path()).chain(standard)
    }

    /// The words of `-w`, then each file, which is opened in its turn.
    pub fn streams(&self) -> Result<impl Iterator<Item = Stream<'static>>, Stop> {
        protect_from_printing(self.paths())?;
        let given = (!self.words.is_empty()).then(|| {
            let text = self.words.join("\n") + "\n";
            let size = text.len();
            Stream::new("--word", Ok(Cursor::new(text))).size(size).encoding(Some(Encoding::UTF_8))
        });
        let opened = self.paths().map(|path| {
            let name =
                if files::is_standard_stream(path) { "<stdin>".into() } else { path.to_string_lossy() };
            Stream::new(&name, files::open(path).map_err(|error| with_hint(error, path)))
                .size(std::fs::metadata(path).map_or(0, |metadata| metadata.len() as usize))
                .encoding(self.encoding)
                .piped(!files::is_plain_file(path))
                .typed(files::is_terminal(path))
        });
        Ok(given.into_iter().chain(opened))
    }
}

/// A dot may as well stand between syllables, as in `ka.ta`, so only these endings show that a file was meant.
const EXTENSIONS: [&str; 11] =
    ["csv", "gz", "json", "list", "lst", "pfst", "phon", "tsv", "txt", "wli", "words"];

/// A file that does not exist may be a word that was given without `-w`.
fn with_hint(error: io::Error, path: &Path) -> io::Error {
    let is_missing = matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename);
    let extension = path.extension().unwrap_or_default();
    if !is_missing || EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
        return error;
    }
    let word = path.to_string_lossy();
    let needs_quotes = word.contains(|c: char| !c.is_alphanumeric() && !"+-./".contains(c));
    let typed = if needs_quotes { format!("'{}'", word.replace('\'', "'\\''")) } else { word.into_owned() };
    io::Error::other(format!("there is no such file or folder; if this is a word, write `-w {typed}`"))
}

/// The faults have been told as they came.
pub fn status(outcome: Result<Totals, Error>) -> Done {
    let totals = outcome?;
    fail_if(totals.unmapped > 0 || totals.unreadable > 0)
}
