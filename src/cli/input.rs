//! The words that a command is given.

use super::args::Words;
use super::output::protect_from_printing;
use super::{Done, Stop, fail_if, files};
use crate::{Encoding, Error, Stream, Totals};
use std::io::Cursor;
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
            Stream::new(&name, files::open(path))
                .size(std::fs::metadata(path).map_or(0, |metadata| metadata.len() as usize))
                .encoding(self.encoding)
                .piped(!files::is_plain_file(path))
                .typed(files::is_terminal(path))
        });
        Ok(given.into_iter().chain(opened))
    }
}

/// The faults have been told as they came.
pub fn status(outcome: Result<Totals, Error>) -> Done {
    let totals = outcome?;
    fail_if(totals.unmapped > 0 || totals.unreadable > 0)
}
