//! A run, as the fields of the package's `Result`.

use halfway::{Count, Run, SolveRequest};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

/// An algorithm, a heuristic and limits, each as an inline table of TOML.
pub(crate) type Method = (String, Option<String>, Option<String>);

pub(crate) fn request(domain: &str, (algorithm, heuristic, limits): Method) -> SolveRequest {
    let mut request = SolveRequest::new(domain).algorithm(algorithm);
    if let Some(heuristic) = heuristic {
        request = request.heuristic(heuristic);
    }
    if let Some(limits) = limits {
        request = request.limits(limits);
    }
    request
}

/// `path` is empty if none was found.
pub(crate) fn fields<'py, S: IntoPyObject<'py>>(
    py: Python<'py>,
    run: &Run<'_>,
    path: Vec<S>,
) -> PyResult<Bound<'py, PyTuple>> {
    let whole = run.whole_cost();
    let cost = whole.map_or_else(|| run.cost().into_py_any(py), |cost| cost.into_py_any(py))?;
    let [expanded, necessary, generated, reopened, calls] =
        Count::MAIN.map(|count| run.count(count));
    let fields = (
        run.status().name(),
        cost,
        (!path.is_empty()).then_some(path),
        expanded,
        necessary,
        generated,
        reopened,
        calls,
        run.seconds(),
        run.peak_bytes(),
        run.best_cost(),
        run.message(),
    );
    fields.into_pyobject(py)
}
