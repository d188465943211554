//! One code.

use constacyclic::Polynomial;
use pyo3::prelude::*;

use crate::threads::interruptibly;
use crate::values::to_python;

#[pyclass(frozen)]
pub struct Code(pub constacyclic::Code);

#[pymethods]
impl Code {
    fn dual(&self, py: Python<'_>) -> PyResult<Self> {
        let code = self.0.clone();
        interruptibly(py, move |_| Ok(Self(code.dual())))
    }

    fn value(&self, py: Python<'_>, name: String) -> PyResult<Py<PyAny>> {
        let code = self.0.clone();
        to_python(py, &interruptibly(py, move |progress| code.value(name.parse()?, progress))?)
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
