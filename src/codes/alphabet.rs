//! The ring that the entries of a codeword lie in.

use crate::algebra::element::Element;
use crate::algebra::modulus::Modulus;
use crate::algebra::triangular::Lead;

/// Z_q + uZ_q, or Z_q itself, which is the *base ring*.
///
/// All linear algebra is over Z_q, and takes an element of the alphabet as [`Alphabet::rank`] entries. So a
/// [`Modulus`] always stands for Z_q, and never names an alphabet: that of F_2 + uF_2 is 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alphabet {
    pub base: Modulus,
    pub has_u: bool,
}

impl Alphabet {
    /// The number of elements of Z_q in one of the alphabet.
    #[inline]
    pub fn rank(self) -> usize {
        if self.has_u { 2 } else { 1 }
    }

    /// It has p^this elements.
    #[inline]
    pub fn log_size(self) -> usize {
        self.rank() * self.base.s as usize
    }

    pub fn is_field(self) -> bool {
        self == self.residue_field()
    }

    /// Whether it is Z_{p²}, in which p has the square zero, and so can take the place of u.
    pub fn has_p_of_square_zero(self) -> bool {
        !self.has_u && self.base.s == 2
    }

    /// The alphabet modulo its maximal ideal.
    pub fn residue_field(self) -> Self {
        Self { base: self.base.field(), has_u: false }
    }

    /// The element that generates its minimal ideal.
    pub fn minimal_element(self) -> Lead {
        Lead::new(self.base, self.has_u, self.base.s - 1)
    }

    /// The names of the columns that end a row: first the shapes, and then the lists.
    pub fn shape_and_list_columns(self) -> (&'static [&'static str], &'static [&'static str]) {
        if self.has_u { (&["l", "m"], &["g", "a", "h"]) } else { (&["l"], &["g"]) }
    }

    /// The word a + ub as a vector over Z_q: its Gray image (b, a + b), with the two halves interleaved.
    pub fn image(self, a: &[u32], b: &[u32]) -> Vec<u32> {
        if !self.has_u {
            return a.to_vec();
        }
        let symbols: Vec<[u32; 2]> = a.iter().zip(b).map(|(&a, &b)| [b, self.base.add(a, b)]).collect();
        symbols.into_flattened()
    }

    /// The word with this image.
    pub fn preimage(self, image: &[u32]) -> Element {
        if !self.has_u {
            return Element { plain: image.to_vec(), with_u: vec![0; image.len()] };
        }
        let (plain, with_u) = image.chunks(2).map(|pair| (self.base.sub(pair[1], pair[0]), pair[0])).unzip();
        Element { plain, with_u }
    }
}
