//! The module `halfway._native`, on which the Python package stands. It converts values and calls the
//! library; `python/halfway/_native.pyi` describes it.
#![expect(
    clippy::needless_pass_by_value,
    reason = "PyO3 hands arguments over by value"
)]

mod call;
mod experiment;
mod implicit;
mod learned;
mod network;
mod result;

use std::ffi::OsString;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pyo3::create_exception!(
    halfway,
    Error,
    PyValueError,
    "Bad input, or work that could not be done."
);

/// The library's error, for Python.
fn error(cause: impl std::fmt::Display) -> PyErr {
    let text = cause.to_string();
    let text = text.strip_prefix("error: ").unwrap_or(&text);
    // Only an author of Rust can compile one more pair of a search and a heuristic.
    Error::new_err(match text.split_once("; add .combine::<") {
        Some((cause, _)) => format!("{cause}; use `batch-astar`, `astar` or a suboptimal search"),
        None => text.to_owned(),
    })
}

/// Runs the `halfway` command, which `program` would start again.
#[pyfunction]
fn command(program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    halfway::main_in(&program, arguments)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("Error", module.py().get_type::<Error>())?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<network::Graph>()?;
    module.add_class::<network::GraphSearcher>()?;
    module.add_class::<implicit::ImplicitSearcher>()?;
    module.add_function(wrap_pyfunction!(experiment::run, module)?)?;
    module.add_function(wrap_pyfunction!(experiment::solve, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
