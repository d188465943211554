//! The affine system that the a_j of an ideal ⟨g_j + u·a_j⟩ + u·J₂ must solve.
//!
//! For each relation Σ r_j·g_j = 0 among the generators of J₁, that sum is u·c in R, and
//! c + Σ r_j·a_j must lie in J₂. A shape holds the solutions modulo J₂.

use super::digit_basis::DigitBasis;
use crate::algebra::echelon::kernel;
use crate::algebra::groebner::{self, Basis};
use crate::algebra::local_ring::LocalRing;
use crate::algebra::poly::{self, Poly};
use crate::algebra::vector::{basis_vector, placed};

/// The left sides for one residue J₁, which serve for every J₂. With n the rank of the ring, each relation has
/// a run of n columns, and each of the k generators has n rows, in the order of a [`DigitBasis`]:
///
/// ```text
///                           relation r  |  relation r′  | …
/// constant                      c       |       c′      |
/// rows, for a_k = x^t·f^i   r_k·x^t·f^i |  r′_k·x^t·f^i |
///       …
///       for a_1 = x^t·f^i   r_1·x^t·f^i |  r′_1·x^t·f^i |
/// ```
#[derive(Debug)]
pub struct System {
    pub constant: Vec<u32>,
    pub rows: Vec<Vec<u32>>,
}

impl System {
    pub fn new(ring: &LocalRing, residue: &Basis) -> Self {
        let n = ring.rank();
        let mut system = Self { constant: Vec::new(), rows: vec![Vec::new(); residue.len() * n] };
        for relation in groebner::relations(ring, residue) {
            let mut sum = Poly::new();
            for (r, g) in relation.iter().zip(residue) {
                poly::add_scaled(ring.base, &mut sum, &poly::mul(ring.base, r, g), 1);
            }
            system.constant.extend(ring.lift(sum).with_u);
            for (r, rows) in relation.into_iter().rev().zip(system.rows.chunks_mut(n)) {
                append_multiples(ring, r, rows);
            }
        }
        system
    }

    /// The solutions for a torsion J₂ that has some. They are the kernel of
    ///
    /// ```text
    /// one run for each relation | constant? | unknowns
    /// J₂ in any one run         |     0     |    0
    /// constant                  |     1     |    0
    /// rows[k]                   |     0     |   e_k
    /// ```
    ///
    /// Its first row takes the constant once, and so is a solution. The others span the homogeneous ones.
    pub fn solve(&self, ring: &LocalRing, torsion: &Basis) -> DigitBasis {
        let left = self.constant.len();
        let right = 1 + self.rows.len();
        let torsion: Vec<Poly> = groebner::span(ring, torsion).collect();
        let mut matrix = Vec::new();
        for row in &torsion {
            for start in (0..left).step_by(ring.rank()) {
                matrix.push(placed(row, start, left + right));
            }
        }
        for (k, row) in std::iter::once(&self.constant).chain(&self.rows).enumerate() {
            matrix.push([&row[..], &basis_vector(k, right)].concat());
        }

        let kernel = kernel(ring.base, &matrix, left);
        let (solution, homogeneous) = kernel.split_first().expect("the shape holds an ideal");
        assert_eq!(solution[0], 1, "the shape holds an ideal");
        let unknowns = |row: &Vec<u32>| row[1..].to_vec();
        DigitBasis::new(ring, unknowns(solution), homogeneous.iter().map(unknowns), &torsion)
    }
}

/// Appends r·x^t·f^i to row i·d + t.
fn append_multiples(ring: &LocalRing, r: Poly, rows: &mut [Vec<u32>]) {
    let mut multiple = r;
    for layer in rows.chunks_mut(ring.degree) {
        for (row, shifted) in layer.iter_mut().zip(ring.shifts(&multiple)) {
            row.extend(shifted);
        }
        multiple = ring.mul(&multiple, &ring.f);
    }
}
