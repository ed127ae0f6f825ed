use super::export::reserved;
use super::{Error, ErrorKind, Phonology};
use crate::export::{NoMachine, pieces, text_bytes};
use crate::render::machine;
use serde::Serialize;
use std::path::Path;

/// A cascade as several machines in AT&T text, with scripts that run them one after the other.
///
/// ```
/// let chain = phonc::Grammar::parse("symbols a d t\nrule devoicing: d -> t / _ #")?.export_att_chain("de")?;
/// let names: Vec<&str> = chain.files.iter().map(|(name, _)| name.as_str()).collect();
/// assert_eq!(names, ["de.1.att", "de.syms", "de.foma", "de.hfst.sh"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AttChain {
    /// Names and contents, all for one folder: the machines in order, their symbols, and a script each for foma and HFST.
    pub files: Vec<(String, String)>,
    /// How many of them are machines.
    pub machines: usize,
    /// Where another tool will not spell a word as phonc does.
    pub notes: Vec<String>,
}

impl Phonology {
    /// For a cascade whose one AT&T machine is too large. The names of the files start with `stem`, which must not hold a
    /// control character. The files can go in any folder, and the foma script must be run from there.
    pub fn export_att_chain(&self, stem: &str) -> Result<AttChain, Error> {
        self.att_chain(None, stem)
    }

    /// Like [`Phonology::export_att_chain`], for files that go in `folder`. The foma script names that folder, so with an
    /// absolute path it can be run from anywhere.
    pub fn export_att_chain_in(&self, folder: &Path, stem: &str) -> Result<AttChain, Error> {
        if machine::is_usable_folder(folder) {
            return self.att_chain(Some(folder), stem);
        }
        let mut chain = self.att_chain(None, stem)?;
        chain.notes.push(machine::ONLY_FROM_ITS_FOLDER.to_string());
        Ok(chain)
    }

    fn att_chain(&self, folder: Option<&Path>, stem: &str) -> Result<AttChain, Error> {
        if let Some(reason) = machine::unusable_name(stem) {
            return Err(Error::new(ErrorKind::Unsupported, reason));
        }
        let (cascade, budget) = (&*self.compiled()?.as_written(), self.settings.budget());
        let machines = pieces(cascade, budget).and_then(|machines| {
            budget.admit_bytes(
                machines.iter().map(|machine| text_bytes(machine, &cascade.segments)).sum::<usize>() / 2,
            )?;
            Ok(machines)
        });
        let too_large = |limit| Error::over(limit, self.voice().no_export(stem, &NoMachine::TooLarge(limit)));
        let att = machine::att(&self.unless_cancelled(machines.map_err(too_large))?, &cascade.segments)
            .map_err(reserved)?;
        let (count, digits) = (att.machines.len(), att.machines.len().to_string().len());
        let names: Vec<String> = (1..=count).map(|number| format!("{stem}.{number:0digits$}.att")).collect();
        let others = [
            ("syms", att.symbols),
            ("foma", machine::foma_script(folder, stem, &names)),
            ("hfst.sh", machine::hfst_script(stem, &names)),
        ];
        let files = names
            .into_iter()
            .zip(att.machines)
            .chain(others.map(|(ending, text)| (format!("{stem}.{ending}"), text)));
        Ok(AttChain { files: files.collect(), machines: count, notes: att.caveats })
    }
}
