//! A polynomial, as the library hands it out.

use std::fmt;

use crate::algebra::poly;

/// A polynomial over Z_{p^s}. It prints as `x^3 + 6x^2 + 5x + 7`, and derefs to its coefficients,
/// constant term first.
///
/// Where a family needs several generators, [`g`](crate::Code::g), `a` and `h` of a code hold them all.
/// Such a value prints as a list, derefs to all its coefficients in a row, and has several [`parts`](Self::parts).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial {
    pub(super) coefficients: Vec<u32>,
    /// The number of polynomials, which are all of one length.
    pub(super) count: usize,
}

impl Polynomial {
    pub(crate) fn new(coefficients: Vec<u32>) -> Self {
        Self { coefficients, count: 1 }
    }

    /// The coefficients of each polynomial that it holds.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.coefficients.chunks((self.len() / self.count).max(1))
    }
}

impl std::ops::Deref for Polynomial {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.coefficients
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.count == 1 {
            return f.pad(&poly::display(self));
        }
        let polynomials: Vec<String> = self.parts().map(poly::display).collect();
        f.pad(&format!("[{}]", polynomials.join(", ")))
    }
}
