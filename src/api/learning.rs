use super::error::unless_cancelled;
use super::{Error, ErrorKind, Machine, Pairs, Phonology};
use crate::fst::Direction;
use crate::learn::{self, Algorithm, BadData, Data, NoSample, NotLearned, Options, Sample};
use crate::limits;
use crate::render::{Voice, learning};
use crate::runtime::PassSize;
use crate::settings::{Settings, Task};
use serde::Serialize;
use std::fmt;

/// An algorithm with its options.
///
/// ```
/// use phonc::{Algorithm, Grammar, Learner, Pairs, Settings};
///
/// let grammar = Grammar::parse("symbols a d t\nrule devoicing: d -> t / _ #")?;
/// let learner = Learner::new(Algorithm::Islfla);
/// let pairs: Pairs = grammar.sample(&learner)?.pairs.into_iter().map(|pair| (pair.input, pair.output)).collect();
/// let learned = learner.prepare(pairs, None, &Settings::default())?.learn()?;
/// assert_eq!((learned.k, learned.machine.compare(&grammar)?.difference), (Some(2), None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Learner {
    algorithm: Algorithm,
    k: Option<usize>,
    direction: Direction,
    fill: bool,
}

/// Pairs that are cut into segments and known to be a function, ready to be learned from.
pub struct Training {
    learner: Learner,
    settings: Settings,
    file: String,
    data: Data,
    notes: Vec<String>,
}

/// A machine that agrees with every training pair. It displays as a one-line summary.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Learned {
    /// The machine, which is minimal.
    #[serde(skip)]
    pub machine: Machine,
    /// What learned it.
    pub algorithm: Algorithm,
    /// The window that fits, unless the algorithm has none.
    pub k: Option<usize>,
    /// The distinct pairs.
    pub pairs: usize,
    /// Its direction and states.
    #[serde(flatten)]
    pub pass: PassSize,
    /// Whether some words have no output.
    pub partial: bool,
    /// Whether some outputs rest on a guess.
    pub guesses: bool,
    /// What a user should know before trusting it.
    pub notes: Vec<String>,
}

impl Learner {
    /// It reads left to right, takes the least k that fits, and does not guess.
    pub fn new(algorithm: Algorithm) -> Learner {
        Learner { algorithm, k: None, direction: Direction::Left, fill: false }
    }

    /// k, from 1 to 64. OSTIA takes none.
    pub fn window(self, k: Option<usize>) -> Learner {
        Learner { k, ..self }
    }

    /// The end of the word at which reading starts.
    pub fn direction(self, direction: Direction) -> Learner {
        Learner { direction, ..self }
    }

    /// Whether to guess the transitions that the data does not show.
    pub fn fill(self, fill: bool) -> Learner {
        Learner { fill, ..self }
    }

    /// Cuts the pairs into segments: at spaces if any form has them, or else into those of `inventory`,
    /// or else into graphemes. The features of an `inventory` guide the guesses.
    pub fn prepare(
        &self,
        pairs: Pairs,
        inventory: Option<&Phonology>,
        settings: &Settings,
    ) -> Result<Training, Error> {
        self.check_window()?;
        let (Pairs { name: file, pairs }, cascade) = (pairs, inventory.map(|known| known.loaded.cascade()));
        if pairs.count() == 0 {
            return Err(Error::new(ErrorKind::Data { lines: Vec::new() }, learning::no_pairs(&file)));
        }
        let (spaced, wanted) = (pairs.first_spaced(), pairs.iter().take_while(|_| !settings.is_cancelled()));
        let data = Data::new(wanted, spaced.is_some(), cascade, self.direction).map_err(|fault| {
            let kind = match &fault {
                BadData::Form { line, .. } => ErrorKind::Data { lines: vec![*line] },
                BadData::NotAFunction(clashes) => {
                    ErrorKind::Data { lines: clashes.iter().flatten().map(|pair| pair.line).collect() }
                }
                BadData::TooLarge(..) | BadData::TooManySegments => ErrorKind::Limit,
            };
            Error::new(kind, learning::bad_data(&file, &fault))
        })?;
        let doubtful = spaced.filter(|_| data.has_mostly_single_segments());
        let notes = Vec::from_iter(doubtful.map(|line| learning::spaces_taken_for_cuts(&file, line)));
        unless_cancelled(
            settings,
            Ok(Training { learner: *self, settings: settings.clone(), file, data, notes }),
        )
    }

    fn check_window(&self) -> Result<(), Error> {
        match self.k.is_none_or(|k| self.algorithm.tape().is_some() && (1..=limits::WINDOW).contains(&k)) {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Unsupported, learning::bad_window(self.algorithm))),
        }
    }
}

impl Training {
    /// What is doubtful about the way in which the pairs were cut.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// If no machine fits, the error names the pairs that clash, and says what to try.
    pub fn learn(&self) -> Result<Learned, Error> {
        let (
            Training { learner: Learner { algorithm, k, direction, fill }, settings, file, data, .. },
            voice,
        ) = (self, Voice(&self.settings));
        let progress = |done, total| settings.report(Task::Learning, done, total);
        let options = Options {
            algorithm: *algorithm,
            k: *k,
            fill: *fill,
            budget: settings.budget(),
            progress: &progress,
        };
        let learned = learn::learn(data, options).map_err(|fault| {
            let kind = match &fault {
                NotLearned::TooLarge(_) => ErrorKind::Limit,
                NotLearned::Misfit(misfit) => {
                    ErrorKind::Data { lines: misfit.pairs.iter().map(|pair| pair.line).collect() }
                }
            };
            Error::new(kind, voice.not_learned(file, &fault, options, *direction))
        });
        let learned = unless_cancelled(settings, learned)?;
        Ok(Learned {
            algorithm: *algorithm,
            k: learned.k,
            pairs: data.examples.len(),
            pass: learned.plan.sizes()[0],
            partial: learned.plan.cascade.partial,
            guesses: learned.plan.attested.is_some(),
            notes: voice.learned_notes(&learned, data.longest_input()),
            machine: Machine::new(
                Machine::UNNAMED,
                crate::compiler::Machine::new(learned.plan, None),
                settings,
            ),
        })
    }
}

impl Phonology {
    /// Pairs from which the learner recovers this function, whatever true pairs are added.
    pub fn sample(&self, learner: &Learner) -> Result<Sample, Error> {
        let Learner { algorithm, k, direction, .. } = *learner;
        learner.check_window()?;
        self.unless_cancelled(
            learn::sample(self.compiled()?, algorithm, k, direction, self.settings.budget()).map_err(
                |fault| {
                    let kind = match &fault {
                        NoSample::NoMachine(fault) if fault.limit().is_none() => ErrorKind::NotInClass,
                        NoSample::NotLocal | NoSample::Narrow { .. } => ErrorKind::NotInClass,
                        _ => ErrorKind::Limit,
                    };
                    Error::new(kind, self.voice().no_sample(&fault, algorithm, direction))
                },
            ),
        )
    }
}

impl fmt::Display for Learned {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&learning::summary(self.algorithm, self.k, self.pairs, self.pass))
    }
}

impl fmt::Debug for Training {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Training")
            .field("learner", &self.learner)
            .field("file", &self.file)
            .finish_non_exhaustive()
    }
}
