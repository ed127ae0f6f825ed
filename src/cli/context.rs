//! What every command has, and the loading of the grammar or machine that it names.

use super::args::PairsFormat;
use super::console::Console;
use super::{Done, Stop, fail_if, files};
use crate::{Error, ErrorKind, Grammar, Messages, Pairs, Phonology, Settings};
use std::path::Path;

pub struct Context {
    pub console: Console,
    pub settings: Settings,
    pub threads: usize,
}

impl Context {
    pub fn try_load(&self, path: &Path) -> Result<Phonology, Error> {
        Phonology::load(&path.to_string_lossy(), &files::read(path)?, files::read_import, &self.settings)
    }

    /// A grammar may have a rule that can only be interpreted.
    pub fn load(&self, path: &Path) -> Result<Phonology, Stop> {
        self.try_load(path).map_err(|error| self.reported(error))
    }

    /// Mistakes are drawn on their source.
    pub fn reported(&self, error: Error) -> Stop {
        match error.kind() {
            ErrorKind::Grammar => {
                self.console.messages(error.messages().errors(), false);
                Stop::Reported
            }
            _ => error.into(),
        }
    }

    /// Shows the first of a grammar's quick warnings, which must not crowd out the results.
    pub fn load_with_warnings(&self, path: &Path) -> Result<Phonology, Stop> {
        const SHOWN: usize = 5;
        let phonology = self.load(path)?;
        let warnings = phonology.grammar().map(|grammar| grammar.warnings()).unwrap_or_default();
        self.console.messages(warnings.iter().take(SHOWN), false);
        if warnings.iter().nth(SHOWN).is_some() {
            self.console.note(&format!(
                "`phonc check` shows these warnings and {} more",
                warnings.iter().count() - SHOWN
            ));
        }
        Ok(phonology)
    }

    pub fn load_compiled(&self, path: &Path) -> Result<Phonology, Stop> {
        self.compiled(self.load(path)?, None)
    }

    /// One rule, or for `None` and `cascade` all of them, if that is compiled.
    pub fn compiled(&self, phonology: Phonology, rule: Option<&str>) -> Result<Phonology, Stop> {
        let chosen = match rule {
            None | Some("cascade") => phonology,
            Some(name) => phonology.rule(name).map_err(|error| self.reported(error))?,
        };
        let Some(warning) = chosen.too_large() else { return Ok(chosen) };
        self.console.messages([&warning].into_iter(), false);
        Err(Stop::Fault("this command needs every rule compiled".to_string()))
    }

    pub fn pairs(&self, path: &Path, format: &PairsFormat) -> Result<Pairs, Error> {
        let pairs =
            Pairs::read(&path.to_string_lossy(), &files::read(path)?, format.encoding, format.delimiter)?;
        self.console.notes(pairs.notes(&self.settings));
        Ok(pairs)
    }

    pub fn report_errors(&self, messages: &Messages) -> Done {
        self.console.messages(messages.errors(), false);
        fail_if(messages.errors().next().is_some())
    }
}

/// `need` names the command or flag that needs the rules themselves.
pub fn grammar_for(need: &str, phonology: &Phonology) -> Result<Grammar, Stop> {
    let misuse = || {
        Stop::Usage(format!("{need} needs a .phon grammar; a .pfst machine does not hold its rules' text"))
    };
    phonology.grammar().ok_or_else(misuse)
}

/// All cores, unless fewer were asked for or fit.
pub fn threads(asked: Option<u16>) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    asked.map_or_else(cores, usize::from).min(most_threads())
}

/// How many threads fit under `ulimit -v`. The allocator reserves address space for each.
fn most_threads() -> usize {
    #[cfg(target_os = "linux")]
    if let Some(bytes) = rustix::process::getrlimit(rustix::process::Resource::As).current {
        const BYTES_PER_THREAD: u64 = 256 << 20;
        return usize::try_from(bytes / BYTES_PER_THREAD).map_or(usize::MAX, |threads| threads.max(1));
    }
    usize::MAX
}
