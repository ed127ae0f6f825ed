use std::path::Path;

/// A program whose rules can be imported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tool {
    /// Its `map/CODE.csv`, with the files of that name in `pre`, `post` and `strip` beside `map`.
    Epitran,
    /// A `.lsc` file.
    Lexurgy,
    /// A project's `config.toml`, with the alphabet and the tests that it names.
    Snc2fst,
}

impl Tool {
    /// The one whose files have this extension.
    pub fn of_file(path: &Path) -> Option<Tool> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "csv" => Some(Tool::Epitran),
            "lsc" => Some(Tool::Lexurgy),
            "toml" => Some(Tool::Snc2fst),
            _ => None,
        }
    }
}
