//! Loads the grammar or machine that a command names.

use super::args::PairsFormat;
use super::console::Console;
use super::{Done, Stop, fail_if, files};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::driver::{Grammar, Settings};
use crate::lower::Cascade;
use crate::runtime::{Plan, pfst};
use crate::text::pairs::Pairs;
use crate::text::{listed, nfd};
use std::ops::Range;
use std::path::Path;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub console: &'a Console,
    pub settings: Settings<'a>,
}

pub enum Loaded {
    Grammar(Box<Grammar>),
    Machine(Box<Plan>),
}

impl Context<'_> {
    /// A grammar may still have errors.
    pub fn load_unchecked(self, path: &Path) -> Result<Loaded, String> {
        let bytes = files::read(path).map_err(|error| error.to_string())?;
        if pfst::is_pfst(&bytes) || path.extension().is_some_and(|extension| extension == "pfst") {
            return pfst::read(&bytes)
                .map(|plan| Loaded::Machine(Box::new(plan)))
                .map_err(|reason| files::cannot_read(path, &reason));
        }
        Ok(Loaded::Grammar(Box::new(Grammar::load(
            &path.to_string_lossy(),
            &bytes,
            &files::read_import,
            self.settings,
        ))))
    }

    pub fn pairs(self, text: &str, path: &Path, format: &PairsFormat) -> Result<Pairs, String> {
        let pairs = Pairs::read(text.to_string(), format.delimiter)
            .map_err(|reason| files::cannot_read(path, &reason))?;
        Ok(pairs)
    }

    pub fn report_errors(self, grammar: &Grammar, diagnostics: &[Diagnostic]) -> Done {
        self.console.diagnostics(
            diagnostics.iter().filter(|diagnostic| diagnostic.is_error()),
            grammar.sources(),
            false,
        );
        fail_if(diagnostics.iter().any(Diagnostic::is_error))
    }

    /// A grammar has no errors, but may have a rule that can only be interpreted.
    pub fn load_runnable(self, path: &Path) -> Result<Loaded, Stop> {
        let loaded = self.load_unchecked(path)?;
        if let Loaded::Grammar(grammar) = &loaded {
            self.report_errors(grammar, &grammar.diagnostics)?;
        }
        Ok(loaded)
    }

    pub fn load(self, path: &Path) -> Result<Loaded, Stop> {
        self.compiled(self.load_runnable(path)?)
    }

    pub fn compiled(self, loaded: Loaded) -> Result<Loaded, Stop> {
        if let Loaded::Grammar(grammar) = &loaded
            && let Some(reason) = grammar.too_large()
        {
            self.console.diagnostics([reason], grammar.sources(), false);
            return Err(Stop::Fault("this command needs every rule compiled".to_string()));
        }
        Ok(loaded)
    }
}

impl Loaded {
    pub fn cascade(&self) -> &Cascade {
        match self {
            Loaded::Grammar(grammar) => &grammar.cascade,
            Loaded::Machine(plan) => &plan.cascade,
        }
    }

    /// `need` names the command or flag that needs the rules themselves.
    pub fn grammar(&self, need: &str) -> Result<&Grammar, Stop> {
        match self {
            Loaded::Grammar(grammar) => Ok(grammar),
            Loaded::Machine(_) => Err(Stop::Usage(format!(
                "{need} needs a .phon grammar; a .pfst machine does not hold its rules' text"
            ))),
        }
    }

    /// The files that it was read from, besides the one that was named.
    pub fn files(&self) -> Vec<&Path> {
        match self {
            Loaded::Grammar(grammar) => grammar.sources().file_names().map(Path::new).collect(),
            Loaded::Machine(_) => Vec::new(),
        }
    }

    pub fn rule_names(&self) -> Vec<&str> {
        match self {
            Loaded::Grammar(grammar) => grammar.rule_names(),
            Loaded::Machine(plan) => plan.cascade.stages.iter().map(|stage| stage.name.as_str()).collect(),
        }
    }

    pub fn find_rule(&self, name: &str) -> Result<usize, String> {
        let names = self.rule_names();
        names.iter().position(|known| nfd(known) == nfd(name)).ok_or_else(|| {
            let all = || {
                if names.is_empty() {
                    "there are no rules".to_string()
                } else {
                    format!("the rules are {}", listed(&names, "and"))
                }
            };
            format!(
                "there is no rule `{name}`; {}",
                did_you_mean(name, names.iter().copied()).unwrap_or_else(all)
            )
        })
    }

    pub fn part(self, range: Range<usize>, settings: Settings) -> Loaded {
        match self {
            _ if range.len() == self.rule_names().len() => self,
            Loaded::Grammar(grammar) => Loaded::Grammar(Box::new(grammar.part(range))),
            Loaded::Machine(plan) => Loaded::Machine(Box::new(Plan::new(
                plan.cascade.part(range),
                settings.pass_budget(),
                &|_, _| {},
            ))),
        }
    }

    /// One rule, or for `None` and `cascade` all of them.
    pub fn select(self, rule: Option<&str>, settings: Settings) -> Result<Loaded, String> {
        match rule.filter(|&name| name != "cascade").map(|name| self.find_rule(name)).transpose()? {
            Some(index) => Ok(self.part(index..index + 1, settings)),
            None => Ok(self),
        }
    }

    /// Fuses a grammar's rules, if they are all compiled.
    pub fn planned(self, settings: Settings) -> Loaded {
        match self {
            Loaded::Grammar(grammar) if grammar.too_large().is_none() => {
                Loaded::Machine(Box::new(grammar.plan(settings)))
            }
            other => other,
        }
    }
}
