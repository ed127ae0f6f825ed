//! `phonc._native`. It does the work away from Python's lock, and answers in JSON. `python/phonc` gives the results
//! their types, and `python/phonc/_native.pyi` declares what is here.

mod answer;
mod choices;
mod learning;
mod lines;
mod rules;
mod strings;
mod vocabulary;
mod worker;

#[pyo3::pymodule]
mod _native {
    use crate::answer::Failure;
    use pyo3::prelude::*;
    use std::ffi::OsString;
    use std::path::PathBuf;

    #[pymodule_export]
    use crate::learning::learn;
    #[pymodule_export]
    use crate::rules::{Rules, load};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const DATA_BYTES: usize = phonc::DATA_BYTES;

    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| phonc::cli::run(arguments))
    }

    #[pyfunction]
    fn write_file(py: Python, path: PathBuf, content: &[u8]) -> PyResult<()> {
        Ok(py.detach(|| phonc::cli::write_file(&path, content)).map_err(Failure::from)?)
    }
}
