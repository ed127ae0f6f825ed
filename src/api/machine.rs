use super::{Error, ErrorKind, Phonology};
use crate::compiler::{self, Loaded};
use crate::render::failures;
use crate::runtime::{Layout, Mapper, Outcome, pfst};
use crate::settings::Settings;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

/// A compiled grammar, or a learned function. It has the methods of a [`Phonology`], and can be shared
/// between threads.
///
/// ```
/// use phonc::{Grammar, Machine};
///
/// let saved = Grammar::parse("symbols a d t\nrule r: d -> t / _ #")?.compile()?.to_bytes();
/// assert_eq!(Machine::from_bytes(&saved)?.apply("dad, ada")?, "dat, ada");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Machine {
    phonology: Phonology,
    machine: Arc<compiler::Machine>,
}

impl Machine {
    /// Stands for a file name where there is none.
    pub(super) const UNNAMED: &str = "machine.pfst";

    pub(super) fn new(name: &str, machine: compiler::Machine, settings: &Settings) -> Machine {
        let machine = Arc::new(machine);
        let loaded = Loaded::Machine(machine.clone());
        Machine {
            phonology: Phonology { name: name.to_string(), loaded, settings: settings.clone() },
            machine,
        }
    }

    /// The same machine, with other settings for the work from here on.
    pub fn with_settings(&self, settings: &Settings) -> Machine {
        Machine { phonology: self.phonology.with_settings(settings), machine: self.machine.clone() }
    }

    /// Maps each word of `text`, and copies white space and punctuation. One call on a long text
    /// is much faster than a call for each word.
    pub fn apply(&self, text: &str) -> Result<String, Error> {
        map_text(self, text)
    }

    /// How many passes [`Machine::apply`] makes over a word.
    pub fn passes(&self) -> usize {
        self.machine.plan.sizes().len()
    }

    /// The content of a `.pfst` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let compiler::Machine { plan, source, .. } = &*self.machine;
        let whole =
            source.as_ref().and_then(|rules| plan.reading_marks(rules, self.settings.lowering_budget()));
        pfst::write(whole.as_deref().unwrap_or(plan))
    }

    /// Validates and loads the content of a `.pfst` file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Machine, Error> {
        let unreadable = |fault| {
            Error::new(
                ErrorKind::Unreadable { file: Machine::UNNAMED.to_string() },
                failures::cannot_load(fault),
            )
        };
        Ok(Machine::new(
            Machine::UNNAMED,
            compiler::Machine::new(pfst::read(bytes).map_err(unreadable)?, None),
            &Settings::default(),
        ))
    }
}

pub(super) fn map_text(phonology: &Phonology, text: &str) -> Result<String, Error> {
    let (mut mapper, mut outcome) =
        (Mapper::new(phonology.loaded.engine(), Layout::default()), Outcome::default());
    mapper.map_spilling(text.as_bytes(), &mut outcome, &mut |_| !phonology.settings.is_cancelled());
    phonology.unless_cancelled(
        outcome.into_result().map_err(|unmapped| Error::in_text(&unmapped, text, phonology.voice())),
    )
}

impl Deref for Machine {
    type Target = Phonology;

    fn deref(&self) -> &Phonology {
        &self.phonology
    }
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Machine").field("passes", &self.passes()).finish_non_exhaustive()
    }
}
