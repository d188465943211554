//! A selection of codes from a family, and what can be done with it.

use constacyclic::Family;
use pyo3::prelude::*;

use crate::source::Source;
use crate::threads::interruptibly;

#[pyclass(frozen)]
pub struct Job {
    pub family: Family,
    pub job: constacyclic::Job,
}

#[pymethods]
impl Job {
    fn rows(&self, py: Python<'_>) -> PyResult<Source> {
        let family = self.family.clone();
        let job = self.job.clone();
        interruptibly(py, move |_| Source::of_job(&family, job))
    }
}
