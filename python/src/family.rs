//! A family of codes.

use constacyclic::BigUint;
use pyo3::prelude::*;

use crate::code::Code;
use crate::errors::to_exception;
use crate::job::Job;
use crate::threads::interruptibly;
use crate::values::integer;

/// The fields of the Python class `Factor`, as a dictionary.
#[derive(IntoPyObject)]
struct Factor {
    f: Vec<u32>,
    idempotent: Vec<u32>,
    idempotent_u: Vec<u32>,
    ideals: Py<PyAny>,
    zeros: Vec<u64>,
    reciprocal: usize,
    _text: String,
}

#[pyclass(frozen)]
pub struct Family(constacyclic::Family);

#[pymethods]
impl Family {
    #[new]
    fn new(py: Python<'_>, modulus: u64, length: usize, gamma: String, base_ring: bool) -> PyResult<Self> {
        interruptibly(py, move |progress| {
            constacyclic::Family::with_unit(modulus, length, gamma.parse()?, base_ring, progress).map(Self)
        })
    }

    #[staticmethod]
    fn of_code(code: &Code) -> Self {
        Self(code.0.family().clone())
    }

    fn parameters(&self) -> (u64, usize, String, bool) {
        (self.0.modulus(), self.0.length(), self.0.unit().to_string(), self.0.is_base_ring())
    }

    fn count(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        integer(py, &self.0.count())
    }

    fn code(&self, index: &[u8]) -> PyResult<Code> {
        self.0.code(BigUint::from_bytes_le(index)).map(Code).map_err(to_exception)
    }

    /// The code, and the notes on its generators.
    fn read_generators(&self, py: Python<'_>, generators: Vec<String>) -> PyResult<(Code, Vec<String>)> {
        let family = self.0.clone();
        let reading = interruptibly(py, move |_| family.read_generators(generators))?;
        Ok((Code(reading.code), reading.notes))
    }

    fn with_zeros(&self, py: Python<'_>, exponents: Vec<i64>) -> PyResult<Code> {
        let family = self.0.clone();
        interruptibly(py, move |_| family.with_zeros(exponents).map(Code))
    }

    fn factors(&self, py: Python<'_>) -> PyResult<Vec<Factor>> {
        let family = self.0.clone();
        let mut factors = Vec::new();
        for factor in interruptibly(py, move |_| Ok(family.factors()))? {
            factors.push(Factor {
                f: factor.f.to_vec(),
                idempotent: factor.idempotent.to_vec(),
                idempotent_u: factor.idempotent_u.to_vec(),
                ideals: integer(py, &factor.ideals)?,
                zeros: factor.zeros,
                reciprocal: factor.partner,
                _text: factor.f.to_string(),
            });
        }
        Ok(factors)
    }

    /// `range` and the size of `sample` are bytes, the lowest first.
    fn job(
        &self,
        self_dual: bool,
        columns: Vec<String>,
        conditions: Vec<String>,
        range: (Vec<u8>, Option<Vec<u8>>),
        sample: Option<(Vec<u8>, u64)>,
    ) -> PyResult<Job> {
        let number = |bytes: Vec<u8>| BigUint::from_bytes_le(&bytes);
        let (start, end) = range;
        let mut job = constacyclic::Job::new(&self.0).self_dual(self_dual).range(number(start), end.map(number));
        if let Some((size, seed)) = sample {
            job = job.sample(number(size), seed);
        }
        for name in columns {
            job = job.with(name.parse().map_err(to_exception)?);
        }
        for condition in conditions {
            job = job.filter(condition.parse().map_err(to_exception)?);
        }
        Ok(Job { family: self.0.clone(), job })
    }
}
