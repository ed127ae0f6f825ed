//! Python's arguments as the library's options.

use crate::vocabulary;
use phonc::{Algorithm, Direction, Form, Format, Learner, Mapper, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

fn one_of<T: Copy>(argument: &str, given: &str, known: &[(&str, T)]) -> PyResult<T> {
    known.iter().find(|(name, _)| *name == given).map(|(_, value)| *value).ok_or_else(|| {
        let names = Vec::from_iter(known.iter().map(|(name, _)| format!("'{name}'"))).join(", ");
        PyValueError::new_err(format!("{argument} is '{given}', but must be one of {names}"))
    })
}

pub fn direction(name: &str) -> PyResult<Direction> {
    one_of("direction", name, &[("left", Direction::Left), ("right", Direction::Right)])
}

pub fn form(name: &str) -> PyResult<Form> {
    one_of("form", name, &[("minimal", Form::Minimal), ("isl", Form::Isl), ("osl", Form::Osl)])
}

pub fn format(name: &str) -> PyResult<Format> {
    use Format::{Att, Dot, Json, Pfst, Svg};
    one_of("the format", name, &[("pfst", Pfst), ("att", Att), ("json", Json), ("dot", Dot), ("svg", Svg)])
}

pub fn learner(algorithm: &str, k: Option<usize>, reading: &str) -> PyResult<Learner> {
    use Algorithm::{Islfla, Oslfia, Ostia, Sosfia};
    let known = [("islfla", Islfla), ("oslfia", Oslfia), ("sosfia", Sosfia), ("ostia", Ostia)];
    Ok(Learner::new(one_of("algorithm", algorithm, &known)?).window(k).direction(direction(reading)?))
}

#[derive(Clone, Copy, FromPyObject)]
pub struct Limits {
    max_states: Option<usize>,
    #[pyo3(from_py_with = or_all_cores)]
    pub threads: usize,
}

fn or_all_cores(threads: &Bound<PyAny>) -> PyResult<usize> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    Ok(threads.extract::<Option<usize>>()?.unwrap_or_else(cores))
}

impl Limits {
    pub fn settings(self) -> Settings {
        let settings = Settings::default().threads(self.threads).vocabulary(vocabulary::in_python);
        self.max_states.into_iter().fold(settings, Settings::max_states)
    }
}

/// How words are read and written.
#[derive(Clone, Copy, FromPyObject)]
pub struct Layout {
    segmented: Option<bool>,
    variants: usize,
    dots: bool,
    mark_guesses: bool,
    boundaries: bool,
}

impl Layout {
    pub fn of(self, mapper: Mapper) -> Mapper {
        let mapper = mapper
            .variants(self.variants)
            .dots(self.dots)
            .boundaries(self.boundaries)
            .mark_guesses(self.mark_guesses);
        self.segmented.into_iter().fold(mapper, Mapper::segmented)
    }
}
