//! The ideals of a component whose A is no chain ring, from a table of the ideals of A and linear algebra.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use super::digit_basis::DigitBasis;
use super::system::System;
use crate::algebra::echelon::{Echelon, kernel};
use crate::algebra::element::Element;
use crate::algebra::groebner::{self, Basis};
use crate::algebra::lattice::Lattice;
use crate::algebra::local_ring::LocalRing;
use crate::algebra::packed::with_layout;
use crate::algebra::poly::{self, Poly, reversed};
use crate::algebra::vector::{Vector, basis_vector, placed};
use crate::cache::Cache;
use crate::codes::ideal::{Ideal, Shape};
use crate::error::Result;
use crate::progress::{Progress, lock};
use crate::remembered::Remembered;

/// Room for some thousand digit bases.
const DIGIT_BASIS_BYTES: usize = 32 << 20;

/// The ideals of A, and what has been worked out so far about those of R. All threads share it.
#[derive(Debug)]
pub struct Table {
    pub ring: LocalRing,
    pub lattice: Lattice,
    digit_bases: Mutex<Cache<Shape, Arc<DigitBasis>>>,
    /// By the number of its residue. One is enough, since shapes come in order of their residues.
    last_system: Mutex<Remembered<usize, Arc<System>>>,
}

/// An ideal of R by its shape and its a_j, which have not been turned into digits.
pub struct NormalForm {
    pub shape: Shape,
    a: Vec<Poly>,
}

impl Table {
    /// `None` if A has too many ideals.
    pub fn new(ring: LocalRing, progress: &Progress) -> Result<Option<Self>> {
        let Some(lattice) = Lattice::new(&ring, progress)? else { return Ok(None) };
        let digit_bases = Mutex::new(Cache::with_budget(DIGIT_BASIS_BYTES));
        Ok(Some(Self { ring, lattice, digit_bases, last_system: Mutex::default() }))
    }

    pub fn generators(&self, number: usize) -> Vec<Element> {
        self.lattice.bases[number].iter().map(|g| self.ring.lift(g.clone())).collect()
    }

    /// The least degree, in multiples of d, at which ideal `number` has the leading coefficient p^`valuation`.
    pub fn torsion_exponent(&self, number: usize, valuation: u32) -> usize {
        let basis = &self.lattice.bases[number];
        match groebner::last_generator_dividing(basis, self.ring.base.p.pow(valuation)) {
            Some(j) => (basis[j].len() - 1) / self.ring.degree,
            None => self.ring.multiplicity,
        }
    }

    /// The shape must hold an ideal. No lock is held while the basis is worked out.
    pub fn digit_basis(&self, shape: Shape) -> Arc<DigitBasis> {
        if let Some(known) = lock(&self.digit_bases).get(&shape) {
            return known.clone();
        }
        let basis = Arc::new(self.system(shape.l).solve(&self.ring, &self.lattice.bases[shape.m]));
        lock(&self.digit_bases).insert(shape, basis.clone(), basis.bytes());
        basis
    }

    fn system(&self, l: usize) -> Arc<System> {
        if let Some(known) = lock(&self.last_system).get(l) {
            return known.clone();
        }
        let system = Arc::new(System::new(&self.ring, &self.lattice.bases[l]));
        lock(&self.last_system).set(l, system.clone());
        system
    }

    /// The ideal that these reduced elements generate.
    pub fn generated(&self, elements: &[Element]) -> Ideal {
        let NormalForm { shape, a } = self.normal_form(elements);
        Ideal { shape, digits: self.digit_basis(shape).digits(&self.ring, &a) }
    }

    /// Of the ideal that these reduced elements generate. Each shift v + u·w of each element gives two rows,
    /// in which both halves run from the top degree down:
    ///
    /// ```text
    /// without u | with u                        without u | with u
    ///     v     |   w       whose Howell form      g_j    |  a_j
    ///     0     |   v       has among its rows      0     |  h_j
    /// ```
    pub fn normal_form(&self, elements: &[Element]) -> NormalForm {
        let n = self.ring.rank();
        let mut rows = Vec::new();
        for element in elements {
            let mut shifted = element.clone();
            for _ in 0..n {
                let v = reversed(&shifted.plain);
                rows.push([&v[..], &reversed(&shifted.with_u)].concat());
                rows.push(placed(&v, n, 2 * n));
                shifted = self.times_x(&shifted);
            }
        }
        with_layout!(self.ring.base, 2 * n, V => self.read_normal_form(&Echelon::<V>::of(self.ring.base, &rows)))
    }

    fn read_normal_form<V: Vector>(&self, form: &Echelon<V>) -> NormalForm {
        let n = self.ring.rank();
        let generators = |pivot_columns: Range<usize>| {
            groebner::basis_rows(form, pivot_columns).map(|row| from_reversed_halves(&row.entries(2 * n)))
        };
        let mut residue = Basis::new();
        let mut a = Vec::new();
        for lift in generators(0..n) {
            residue.push(poly::trim(&lift.plain).to_vec());
            a.push(lift.with_u);
        }
        let torsion: Basis = generators(n..2 * n).map(|h| poly::trim(&h.with_u).to_vec()).collect();
        NormalForm { shape: Shape { l: self.lattice.numbers[&residue], m: self.lattice.numbers[&torsion] }, a }
    }

    /// Elements that generate the image under x → x⁻¹ of the annihilator of the reduced `elements`. The annihilator
    /// is the kernel of this matrix, in which x^t times an element is v + u·w:
    ///
    /// ```text
    ///         the product with each element | the multiplier
    /// u·x^t         0 | v      …            |    0  | e_t
    ///   x^t         v | w      …            |   e_t |  0
    /// ```
    pub fn mirrored_annihilator(&self, elements: &[Element]) -> Vec<Element> {
        let n = self.ring.rank();
        let mut rows = Vec::new();
        let mut shifted = elements.to_vec();
        for t in 0..n {
            let mut row_with_u = Vec::new();
            let mut plain_row = Vec::new();
            for element in &mut shifted {
                row_with_u.extend(placed(&element.plain, n, 2 * n));
                plain_row.extend(&element.plain);
                plain_row.extend(&element.with_u);
                *element = self.times_x(element);
            }
            row_with_u.extend(basis_vector(n + t, 2 * n));
            plain_row.extend(basis_vector(t, 2 * n));
            rows.extend([row_with_u, plain_row]);
        }
        // Reversing is that image, up to a power of x.
        kernel(self.ring.base, &rows, 2 * n * elements.len()).iter().map(|row| from_reversed_halves(row)).collect()
    }

    fn times_x(&self, element: &Element) -> Element {
        self.ring.times(element, &[0, 1])
    }
}

fn from_reversed_halves(row: &[u32]) -> Element {
    let (plain, with_u) = row.split_at(row.len() / 2);
    Element { plain: reversed(plain), with_u: reversed(with_u) }
}
