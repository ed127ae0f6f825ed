//! A machine from pairs.

use crate::answer::{shown, to_json};
use crate::choices::{self, Limits};
use crate::rules::Rules;
use crate::worker::{Job, interruptibly};
use phonc::{Delimiter, Encoding, Pairs};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde_json::json;

#[derive(FromPyObject)]
pub enum Data {
    File { name: String, content: Vec<u8>, encoding: Option<String>, delimiter: Option<String> },
    List(Vec<(String, String)>),
}

#[derive(FromPyObject)]
pub struct Method {
    algorithm: String,
    k: Option<usize>,
    direction: String,
    fill: bool,
}

fn named<T>(what: &str, name: Option<&str>, find: fn(&str) -> Option<T>) -> PyResult<Option<T>> {
    let unknown = |name| PyValueError::new_err(format!("there is no {what} called '{name}'"));
    name.map(|name| find(name).ok_or_else(|| unknown(name))).transpose()
}

#[pyfunction]
pub fn learn(
    py: Python,
    data: Data,
    method: Method,
    inventory: Option<&Rules>,
    limits: Limits,
) -> PyResult<(Rules, String)> {
    let learner = choices::learner(&method.algorithm, method.k, &method.direction)?.fill(method.fill);
    let inventory = inventory.map(|rules| rules.phonology.clone());
    let (encoding, delimiter) = match &data {
        Data::File { encoding, delimiter, .. } => (
            named("encoding", encoding.as_deref(), Encoding::named)?,
            named("delimiter", delimiter.as_deref(), Delimiter::named)?,
        ),
        Data::List(_) => (None, None),
    };
    interruptibly(py, &limits.settings(), move |Job { settings, .. }| {
        let pairs = match data {
            Data::File { name, content, .. } => Pairs::read(&name, &content, encoding, delimiter)?,
            Data::List(pairs) => Pairs::from_iter(pairs),
        };
        let doubts = pairs.notes(settings);
        let training = learner.prepare(pairs, inventory.as_ref(), settings)?;
        let learned = training.learn()?;
        let answer = json!({"learned": shown(&learned), "doubts": ([&doubts, training.notes()].concat())});
        Ok((Rules::new(&learned.machine, limits), to_json(answer)))
    })
}
