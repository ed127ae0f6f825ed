use super::{Error, ErrorKind, Explanation, Grammar, Message, Messages, Report};
use crate::compiler::{self, Loaded};
use crate::evidence::Subject;
use crate::lint::{self, Space};
use crate::lower::Cascade;
use crate::phonology::RuleId;
use crate::render::{Voice, failures};
use crate::runtime::pfst;
use crate::settings::Settings;
use crate::text::closest;
use std::path::Path;
use std::{fmt, io};

/// A grammar or a machine: a map from underlying forms to surface forms, rule by rule.
///
/// [`Grammar`] and [`Machine`](crate::Machine) dereference to it, so they have all its methods. Clones
/// share the compiled rules, and can be sent to other threads.
///
/// ```
/// use phonc::{Answer, Phonology, Settings};
///
/// let source = b"symbols a b c\nrule first: a -> b\nrule second: b -> c / _ #";
/// let phonology = Phonology::load("g.phon", source, |path| std::fs::read(path), &Settings::default())?;
/// assert_eq!(phonology.rule_names(), ["first", "second"]);
/// assert_eq!(phonology.rule("first")?.check().cascade().isl(), Answer::Yes(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Phonology {
    pub(super) name: String,
    pub(super) loaded: Loaded,
    pub(super) settings: Settings,
}

impl Phonology {
    /// Reads the `content` of the grammar or `.pfst` at `path`. `read` fetches what a grammar imports, as
    /// for [`Grammar::load`]. The settings hold for all later work on it too.
    pub fn load(
        path: &str,
        content: &[u8],
        read: impl Fn(&Path) -> io::Result<Vec<u8>>,
        settings: &Settings,
    ) -> Result<Phonology, Error> {
        if pfst::is_pfst(content) || Path::new(path).extension().is_some_and(|extension| extension == "pfst")
        {
            let plan = pfst::read(content).map_err(|fault| Error::cannot_read(path, fault))?;
            let loaded = Loaded::Machine(compiler::Machine::new(plan, None).into());
            return Ok(Phonology { name: path.to_string(), loaded, settings: settings.clone() });
        }
        let grammar = Grammar::load_with(path, content, &read, settings).map_err(|messages| {
            Error::of_other_tool(path).unwrap_or_else(|| Error::in_grammar(path, messages))
        })?;
        grammar.unless_cancelled(Ok(Phonology::clone(&grammar)))
    }

    /// The same rules, with other settings for the work from here on.
    pub fn with_settings(&self, settings: &Settings) -> Phonology {
        Phonology { settings: settings.clone(), ..self.clone() }
    }

    /// `None` for a machine, which does not hold the text of its rules.
    pub fn grammar(&self) -> Option<Grammar> {
        let Loaded::Grammar(rules) = &self.loaded else { return None };
        Some(Grammar { phonology: self.clone(), rules: rules.clone() })
    }

    /// The file that it was loaded from, and all that this imports.
    pub fn files(&self) -> Vec<&Path> {
        match &self.loaded {
            Loaded::Grammar(grammar) => grammar.resolved.files().map(Path::new).collect(),
            Loaded::Machine(_) => vec![Path::new(&self.name)],
        }
    }

    /// In the order in which they apply.
    pub fn rule_names(&self) -> Vec<&str> {
        self.loaded.rule_names()
    }

    /// One rule alone, reading the inventory and all that the rules before it can write. For a `stage`, all up to it.
    pub fn rule(&self, name: &str) -> Result<Phonology, Error> {
        self.rules(Some(name), Some(name))
    }

    /// The rules from `first` to `last`, both included. `None` is that end of the cascade. Either may name a
    /// `stage` of a grammar; as `last`, its `aside` rules then apply too.
    pub fn rules(&self, first: Option<&str>, last: Option<&str>) -> Result<Phonology, Error> {
        let stage = |name| {
            if let Loaded::Grammar(grammar) = &self.loaded {
                Some(grammar).zip(grammar.stage(name?))
            } else {
                None
            }
        };
        if let Some((grammar, stage)) = stage(last) {
            let staged = Grammar::checked(&self.name, grammar.up_to(stage, &self.settings), &self.settings);
            return staged
                .map_err(|messages| Error::in_grammar(&self.name, messages))?
                .rules(first.filter(|_| first != last), None);
        }
        let start = match stage(first) {
            Some((_, stage)) => stage.rules_before,
            None => first.map_or(Ok(0), |name| self.find_rule(name).map(RuleId::index))?,
        };
        let end = last
            .map_or(Ok(self.rule_names().len()), |name| self.find_rule(name).map(|rule| rule.alone().end))?;
        if start >= end && first.is_some() {
            return Err(Error::new(ErrorKind::Unsupported, failures::RULES_OUT_OF_ORDER));
        }
        self.unless_cancelled(Ok(self.holding(self.loaded.part(start..end, &self.settings))))
    }

    /// The warning about a rule that is too large to compile, if there is one. Words can then still be
    /// mapped, but what needs a machine fails with [`ErrorKind::NotCompiled`].
    pub fn too_large(&self) -> Option<Message> {
        let Loaded::Grammar(grammar) = &self.loaded else { return None };
        Some(Message::new(self.voice().too_large(grammar.stopped.as_ref()?), &grammar.resolved.sources))
    }

    /// Classifies each rule and the cascade, and finds every warning.
    pub fn check(&self) -> Report {
        match &self.loaded {
            Loaded::Grammar(grammar) => Report::of_grammar(grammar, Space::Inventory, self.voice()),
            Loaded::Machine(machine) => Report::new(
                &lint::check_machine(&machine.plan, &self.settings),
                Messages::default(),
                self.voice(),
            ),
        }
    }

    /// The verdict on the whole, with the words that prove it. For one rule, take [`Phonology::rule`] first.
    pub fn explain(&self) -> Result<Explanation, Error> {
        self.unless_cancelled(Explanation::of(self))
    }

    /// The same for the parse into syllables. `None` if there is no `syllables` block.
    pub fn explain_syllables(&self) -> Result<Option<Explanation>, Error> {
        let subject = Subject::parse(self.loaded.cascade(), self.settings.budget());
        self.unless_cancelled(subject.map(|subject| Explanation::of_subject(self, &subject)).transpose())
    }

    pub(super) fn holding(&self, loaded: Loaded) -> Phonology {
        Phonology { loaded, name: self.name.clone(), settings: self.settings.clone() }
    }

    pub(super) fn voice(&self) -> Voice<'_> {
        Voice(&self.settings)
    }

    pub(super) fn find_rule(&self, name: &str) -> Result<RuleId, Error> {
        self.loaded.find_rule(name).ok_or_else(|| {
            let names = self.rule_names();
            let stages = if let Loaded::Grammar(grammar) = &self.loaded {
                &grammar.resolved.scope.stages[..]
            } else {
                &[]
            };
            let names = Vec::from_iter(stages.iter().map(|stage| stage.name.as_str()).chain(names));
            let similar = closest(name, names.iter().copied());
            Error::new(
                ErrorKind::UnknownName { similar: similar.map(str::to_string) },
                failures::no_such_rule(name, similar, &names),
            )
        })
    }

    /// The cascade, if it has a stage for every rule.
    pub(super) fn compiled(&self) -> Result<&Cascade, Error> {
        match &self.loaded {
            Loaded::Grammar(grammar) if grammar.stopped.is_some() => {
                let messages = Messages::new(
                    grammar.stopped.iter().map(|at| self.voice().too_large(at)),
                    &grammar.resolved.sources,
                );
                Err(Error::new(ErrorKind::NotCompiled, failures::NOT_COMPILED).with_messages(messages))
            }
            loaded => Ok(loaded.cascade()),
        }
    }

    pub(super) fn unless_cancelled<T>(&self, outcome: Result<T, Error>) -> Result<T, Error> {
        super::error::unless_cancelled(&self.settings, outcome)
    }
}

impl fmt::Debug for Phonology {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Phonology")
            .field("name", &self.name)
            .field("rules", &self.rule_names())
            .finish_non_exhaustive()
    }
}
