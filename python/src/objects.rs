//! Families and codes.

use constacyclic::{BigUint, Column, Error, Job, Polynomial, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::errors::to_exception;
use crate::source::Source;
use crate::threads::interruptibly;

/// Through bytes, since Python limits the decimal digits that it converts.
fn integer(py: Python<'_>, number: &BigUint) -> PyResult<Py<PyAny>> {
    Ok(py.get_type::<PyInt>().call_method1("from_bytes", (number.to_bytes_le(), "little"))?.unbind())
}

/// The name and the meaning of each column.
#[pyfunction]
pub fn columns() -> Vec<(String, &'static str)> {
    Column::ALL.iter().map(|column| (column.to_string(), column.help())).collect()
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

    fn parameters(&self) -> (u64, usize, String, bool) {
        (self.0.modulus(), self.0.length(), self.0.unit().to_string(), self.0.is_base_ring())
    }

    fn count(&self, py: Python<'_>, self_dual: bool) -> PyResult<Py<PyAny>> {
        let family = self.0.clone();
        integer(py, &if self_dual { interruptibly(py, move |_| family.try_count_self_dual())? } else { family.count() })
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

    /// `range` and the size of `sample` are bytes, the lowest first.
    fn rows(
        &self,
        py: Python<'_>,
        self_dual: bool,
        columns: Vec<String>,
        conditions: Vec<String>,
        range: (Vec<u8>, Option<Vec<u8>>),
        sample: Option<(Vec<u8>, u64)>,
    ) -> PyResult<Source> {
        let (family, number) = (self.0.clone(), |bytes: Vec<u8>| BigUint::from_bytes_le(&bytes));
        interruptibly(py, move |_| {
            let job = Job::new(&family).self_dual(self_dual).range(number(range.0), range.1.map(number));
            let job = sample.into_iter().fold(job, |job, (size, seed)| job.sample(number(size), seed));
            let job = columns.iter().try_fold(job, |job, name| Ok::<_, Error>(job.with(name.parse()?)))?;
            Source::of_job(
                &family,
                conditions.iter().try_fold(job, |job, text| Ok::<_, Error>(job.filter(text.parse()?)))?,
            )
        })
    }
}

#[pyclass(frozen)]
pub struct Code(constacyclic::Code);

#[pymethods]
impl Code {
    fn family(&self) -> Family {
        Family(self.0.family().clone())
    }

    fn dual(&self, py: Python<'_>) -> PyResult<Self> {
        let code = self.0.clone();
        interruptibly(py, move |_| Ok(Self(code.dual())))
    }

    fn value(&self, py: Python<'_>, name: String) -> PyResult<Py<PyAny>> {
        let code = self.0.clone();
        match interruptibly(py, move |progress| code.value(name.parse()?, progress))? {
            Value::Flag(flag) => flag.into_py_any(py),
            Value::Number(number) => integer(py, &number),
            Value::List(list) => list.into_py_any(py),
            Value::Weights(pairs) => {
                let pair = |(weight, count): &(u64, BigUint)| Ok([weight.into_py_any(py)?, integer(py, count)?]);
                pairs.iter().map(pair).collect::<PyResult<Vec<_>>>()?.into_py_any(py)
            }
            _ => Ok(py.None()),
        }
    }

    /// l and m.
    fn shapes(&self) -> (Vec<usize>, Vec<usize>) {
        self.0.constituents().iter().map(|ideal| (ideal.l, ideal.m)).unzip()
    }

    /// For each of g, a and h, its text and its polynomials.
    fn lists(&self) -> [(String, Vec<Vec<u32>>); 3] {
        let both = |list: &Polynomial| (list.to_string(), list.parts().map(<[u32]>::to_vec).collect());
        [self.0.g(), self.0.a(), self.0.h()].map(both)
    }

    /// The lowest byte first. Unlike [`Code::value`] this takes no lock, so a forked process may ask an inherited code.
    fn index_bytes(&self) -> Vec<u8> {
        self.0.index().to_bytes_le()
    }

    fn index_text(&self) -> String {
        self.0.index().to_string()
    }

    fn gray_matrix(&self, py: Python<'_>) -> PyResult<Vec<Vec<u32>>> {
        let code = self.0.clone();
        interruptibly(py, move |_| Ok(code.gray_matrix()))
    }
}
