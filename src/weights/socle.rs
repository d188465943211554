//! The Hamming weight over Z_q needs only the *socle* of a code: the words that p kills, as a code over F_p.
//!
//! Multiplying by p never enlarges a support, so some lightest word lies there.

use super::image_weight::ImageWeight;
use crate::algebra::layout::with_layout;
use crate::algebra::matrix::Matrix;
use crate::algebra::modulus::Modulus;
use crate::algebra::smith;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// Whether a search should take the socle in place of the code.
pub fn decides(weight: ImageWeight, ring: Modulus) -> bool {
    weight == ImageWeight::HAMMING && ring.s > 1
}

pub fn of_matrix(code: &Matrix, progress: &Progress) -> Result<Matrix> {
    with_layout!(code.ring, code.columns, V => of_rows(code.ring, code.columns, code.rows().map(V::from_entries).collect(), progress))
}

pub fn of_rows<V: Vector>(ring: Modulus, columns: usize, rows: Vec<V>, progress: &Progress) -> Result<Matrix> {
    let mut entries = Vec::new();
    for word in smith::socle(ring, rows, progress)? {
        entries.extend((0..columns).map(|column| ring.split(word.get(column), ring.q / ring.p).0));
    }
    Ok(Matrix { ring: ring.field(), columns, entries })
}

/// A word of the socle as a word of the code.
pub fn lifted(word: &[u32], ring: Modulus) -> Vec<u32> {
    ring.scaled(word, ring.q / ring.p)
}
