//! The rows that span the ideal of one word over Z_q.

use super::twisted::TwistedRing;

/// The multiples of a word by 1, x, x², …, as rows over Z_q.
///
/// They are kept as λ times the word, followed by the word, since each multiple is a window of that:
///
/// ```text
/// |   λ·word   |    word    |
///          └─ x^t·word ─┘        t coordinates before the middle
/// ```
///
/// This table is linear in the word, so an [`AffineTable`](super::affine::AffineTable) can hold it.
#[derive(Clone, Copy)]
pub struct Multiples<Table = Vec<u32>> {
    pub table: Table,
    /// The number of entries in one coordinate.
    pub width: usize,
}

impl TwistedRing {
    /// Those of an element of A.
    pub fn multiples(self, word: &[u32]) -> Multiples {
        let mut table = self.base.scaled(word, self.gamma);
        table.extend_from_slice(word);
        Multiples { table, width: 1 }
    }

    /// The parts with u of those of the element `plain` + u·`with_u` of R.
    pub fn multiples_with_u(self, plain: &[u32], with_u: &[u32]) -> Multiples {
        // λ·(a + ub) = γ·a + u·(γ·b + δ·a).
        let mut multiples = self.multiples(with_u);
        self.base.add_scaled(&mut multiples.table, plain, self.delta);
        multiples
    }
}

impl<Table: AsRef<[u32]>> Multiples<Table> {
    /// x^t times the word, for t up to N.
    #[inline]
    pub fn row(&self, t: usize) -> &[u32] {
        let table = self.table.as_ref();
        let columns = table.len() / 2;
        &table[columns - t * self.width..][..columns]
    }

    /// The first N rows. In a component of rank r, the first r span as much.
    #[inline]
    pub fn rows(&self) -> impl Iterator<Item = &[u32]> {
        let table = self.table.as_ref();
        table[1..].windows(table.len() / 2).rev().step_by(self.width)
    }
}
