//! One code, as the library hands it out.

use std::fmt;
use std::sync::OnceLock;

use num_bigint::BigUint;

use super::cursor::Cursor;
use super::distance::lee::Window;
use super::distance::{self, hamming};
use super::family::Family;
use super::ideal::Ideal;
use super::{generated, gray};
use crate::algebra::element::Element;
use crate::error::{Result, refuse};
use crate::notation::paper::{Constituent, Polynomial, constituent};
use crate::progress::Progress;

/// A constacyclic code ⟨g + u·a, u·h⟩.
///
/// ```
/// use constacyclic::Family;
///
/// let family = Family::new(8, 14, 3)?;
/// let code = family.code(12_345_678u32)?;
/// assert_eq!(code.log_size(), 46);
/// assert_eq!(code.a()[..4], [7, 1, 7, 6]);
/// assert_eq!(code.dual().log_size(), 2 * 14 * 3 - 46);
/// assert_eq!(code.dual().dual(), code);
/// # Ok::<(), constacyclic::Error>(())
/// ```
#[derive(Clone)]
pub struct Code {
    family: Family,
    ideals: Vec<Ideal>,
    generators: [Polynomial; 3],
    /// Kept, since it takes an elimination if γ² ≠ 1.
    log_hull: OnceLock<usize>,
}

/// A word a + u·b of a code, of the least weight in some metric.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LightestWord {
    /// Its weight, which is the minimum distance.
    pub weight: u64,
    /// The part without u.
    pub a: Polynomial,
    /// The coefficient of u.
    pub b: Polynomial,
}

impl Family {
    /// The code with this index.
    pub fn code(&self, index: impl Into<BigUint>) -> Result<Code> {
        let (index, count) = (index.into(), self.count());
        if index >= count {
            refuse!("index {index} is past the end; the indices of this family are 0 to {}", count - 1u32);
        }
        Ok(Code::new(self, self.unrank(&index)))
    }
}

impl Code {
    pub(crate) fn generated(family: &Family, elements: &[Element]) -> Self {
        Self::new(family, family.rings().map(|ring| generated::ideal(ring, elements)).collect())
    }

    fn new(family: &Family, ideals: Vec<Ideal>) -> Self {
        Self::under(&mut Cursor::at(family, ideals))
    }

    pub(crate) fn under(cursor: &mut Cursor) -> Self {
        let generators = cursor.polynomials().map(|coefficients| Polynomial(coefficients.to_vec()));
        Self { family: cursor.family.clone(), ideals: cursor.ideals().to_vec(), generators, log_hull: OnceLock::new() }
    }

    fn cursor(&self) -> Cursor {
        Cursor::at(&self.family, self.ideals.clone())
    }

    fn polynomials(&self) -> [&[u32]; 3] {
        [self.g(), self.a(), self.h()]
    }

    /// The family that the code belongs to.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// Its position among all codes of the family.
    pub fn index(&self) -> BigUint {
        self.family.rank(&self.ideals)
    }

    /// The code has p^`log_size` words.
    pub fn log_size(&self) -> usize {
        self.family.log_size(&self.ideals)
    }

    /// The g of ⟨g + u·a, u·h⟩, with N coefficients.
    pub fn g(&self) -> &Polynomial {
        &self.generators[0]
    }

    /// The a of ⟨g + u·a, u·h⟩, with N coefficients.
    pub fn a(&self) -> &Polynomial {
        &self.generators[1]
    }

    /// The h of ⟨g + u·a, u·h⟩, with N coefficients.
    pub fn h(&self) -> &Polynomial {
        &self.generators[2]
    }

    /// Its ideal in each factor of the family.
    pub fn constituents(&self) -> Vec<Constituent> {
        self.family
            .rings()
            .zip(&self.ideals)
            .enumerate()
            .map(|(i, (ring, ideal))| constituent(i, ring, ideal))
            .collect()
    }

    /// The Euclidean dual, a code of the family of γ⁻¹.
    pub fn dual(&self) -> Code {
        Self::new(&self.family.dual(), self.cursor().dual().choice.ideals().to_vec())
    }

    /// Whether C = C^⊥.
    pub fn is_self_dual(&self) -> bool {
        2 * self.log_size() == self.family.log_space() && self.cursor().is_self_dual()
    }

    /// Whether C ⊆ C^⊥.
    pub fn is_self_orthogonal(&self) -> bool {
        self.log_hull() == self.log_size()
    }

    /// Whether C^⊥ ⊆ C.
    pub fn is_dual_containing(&self) -> bool {
        self.log_hull() == self.family.log_space() - self.log_size()
    }

    /// Whether C ∩ C^⊥ = 0.
    pub fn is_lcd(&self) -> bool {
        self.log_hull() == 0
    }

    /// C ∩ C^⊥ has p^`log_hull` words.
    pub fn log_hull(&self) -> usize {
        *self.log_hull.get_or_init(|| self.cursor().log_hull())
    }

    /// The numbers of cyclic summands of order p^s, p^(s−1), …, p.
    pub fn gray_type(&self) -> Vec<usize> {
        let mut summands = Vec::new();
        gray::group_type(&self.family, &self.ideals, &mut summands);
        summands
    }

    /// A generator matrix over Z_{p^s} of the image under a + u·b → (b, a + b), with 2N columns and
    /// one row for each cyclic summand, those of the greatest order first.
    pub fn gray_matrix(&self) -> Vec<Vec<u32>> {
        let rows = gray::spanning_matrix(self.family.ring(), self.polynomials()).standard_form();
        rows.iter().map(|row| gray::halves(row).concat()).collect()
    }

    /// A word of the least Hamming weight, or `None` for the zero code.
    pub fn lightest_hamming_word(&self, progress: &Progress) -> Result<Option<LightestWord>> {
        Ok(hamming::lightest(&self.family, &self.ideals, progress)?.map(|b| LightestWord {
            weight: b.iter().filter(|&&c| c != 0).count() as u64,
            a: Polynomial(vec![0; b.len()]),
            b: Polynomial(b),
        }))
    }

    /// A word whose Gray image has the least Lee weight, or `None` for the zero code.
    ///
    /// ```
    /// use constacyclic::{Family, Progress};
    ///
    /// let code = Family::new(4, 7, 1)?.generated_by(["3x^3 + 2x^2 + 3x + 1"])?;
    /// let word = code.lightest_lee_word(&Progress::new())?;
    /// assert_eq!(word.map(|word| word.weight), Some(4));
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn lightest_lee_word(&self, progress: &Progress) -> Result<Option<LightestWord>> {
        Ok(distance::search(&self.family, self.polynomials(), Window::EXACT, progress)?.map(|found| {
            let [b, mut a] = gray::halves(&found.word);
            self.family.base().add_scaled(&mut a, &b, self.family.base().neg(1));
            LightestWord { weight: found.weight, a: Polynomial(a), b: Polynomial(b) }
        }))
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.family == other.family && self.ideals == other.ideals
    }
}

impl Eq for Code {}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Code({} of {})", self.index(), self.family)
    }
}
