use super::Messages;
use crate::import::{self, Tool};
use crate::render::Voice;
use crate::render::import::{caution, note};
use crate::settings::Settings;
use std::io;
use std::path::{Path, PathBuf};

/// Another tool's rules as a grammar that gives what that tool gives.
///
/// ```
/// use phonc::{Grammar, Import, Settings, Tool};
///
/// let source = b"lenition:\n  {p, t} => {b, d} / a _ a";
/// let import = Import::of(Tool::Lexurgy, "old.lsc", source, |path| std::fs::read(path), &Settings::default())?;
/// assert!(import.grammar.contains("rule lenition: {p, t} -> {b, d} / a _ a"));
/// assert_eq!(Grammar::parse(&import.grammar)?.interpret("katapa")?, "kadaba");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The text of a `.phon` file, which names no other. A comment marks each rule that does what the tool does, but
    /// probably not what its author meant.
    pub grammar: String,
    /// The files that it was made from, the given one first.
    pub files: Vec<PathBuf>,
    /// What those comments say, at the places in the source.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) warnings: Messages,
}

impl Import {
    /// Reads the `tool`'s file at `path` from `source`. `read` fetches the files that go with it, and must fail with
    /// [`io::ErrorKind::NotFound`] for one that does not exist. There is an error for each construct that cannot be stated.
    pub fn of(
        tool: Tool,
        path: &str,
        source: &[u8],
        read: impl Fn(&Path) -> io::Result<Vec<u8>>,
        settings: &Settings,
    ) -> Result<Import, Messages> {
        match import::import(tool, path, source, &read, settings) {
            (sources, Ok(draft)) => Ok(Import {
                grammar: draft.text(note),
                files: sources.files().map(|file| sources.file_name(file).into()).collect(),
                warnings: Messages::new(
                    draft.cautions.iter().map(|found| caution(found.span, &found.what)),
                    &sources.into(),
                ),
            }),
            (sources, Err(obstacles)) => Err(Messages::new(
                obstacles.iter().map(|found| Voice(settings).obstacle(tool, found)),
                &sources.into(),
            )),
        }
    }
}
