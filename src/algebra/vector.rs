//! What elimination and weight searches need of a vector over Z_q, and the plain layout.

use std::hash::Hash;

use multiversion::multiversion;

use super::galois_ring::GaloisRing;
use super::modulus::Modulus;

/// A vector over Z_q in some layout. It may be padded with zeros, so it does not know its length.
pub trait Vector: Clone + PartialEq + Hash + Send + Sync + 'static {
    /// The only q that it can hold, if there is only one.
    const MODULUS: Option<u32> = None;
    /// It keeps so many entries together as an element of a field. Above 1, it serves only the Hamming weight over that.
    const DEGREE: usize = 1;
    /// Whether a sum takes only a few instructions.
    const IS_SHORT: bool = size_of::<Self>() <= 64;

    fn from_entries(entries: &[u32]) -> Self;
    /// Fills `out` with its first entries.
    fn write_entries(&self, out: &mut [u32]);
    fn get(&self, column: usize) -> u32;
    fn first_nonzero(&self) -> Option<usize>;
    fn add(&mut self, other: &Self, ring: Modulus);
    /// Its entries, if it has the plain layout.
    #[inline(always)]
    fn as_plain(&self) -> Option<&[u32]> {
        None
    }

    /// How many entries it has, with the padding.
    fn capacity(&self) -> usize;

    /// The sum of a function of the entries, which must be 0 at 0. This serves any weight of single entries. The
    /// methods for particular weights are only quicker.
    #[inline(always)]
    fn sum_over_entries(&self, of_entry: impl Fn(u32) -> u64) -> u64 {
        (0..self.capacity()).map(|column| of_entry(self.get(column))).sum()
    }

    #[inline(always)]
    fn lee_weight(&self, ring: Modulus) -> u64 {
        self.sum_over_entries(|entry| ring.lee_weight(entry).into())
    }

    #[inline(always)]
    fn euclidean_weight(&self, ring: Modulus) -> u64 {
        self.sum_over_entries(|entry| u64::from(ring.lee_weight(entry)).pow(2))
    }

    /// Sets the entries from `column` on to zero.
    fn truncate(&mut self, column: usize);

    /// Sets the entries before `column` to zero.
    fn clear_before(&mut self, column: usize);

    /// How many runs of `symbol_width` entries are not zero. All layouts but the sliced ones know the widths 1 and 2.
    /// The binary one knows all powers of two, and the plain one all widths.
    fn hamming_weight(&self, symbol_width: usize) -> u64;

    /// It is zero exactly where the two agree. Its other entries need not be in Z_q, so it serves only for
    /// [`Vector::hamming_weight`]. This is quicker than a difference.
    fn disagreement(&self, other: &Self) -> Self;

    /// How many runs of 1 or 2 entries consist of one multiple of q/p that is not zero.
    fn minimal_symbols(&self, symbol_width: usize, ring: Modulus) -> u64;

    /// `self += factor · other`, for factor < q.
    fn add_scaled(&mut self, other: &Self, factor: u32, ring: Modulus);

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.first_nonzero().is_none()
    }

    #[inline(always)]
    fn scaled(&self, factor: u32, ring: Modulus) -> Self {
        let mut result = self.clone();
        result.add_scaled(self, ring.sub(factor, 1), ring);
        result
    }

    /// The number of the element of the field at a coordinate.
    #[inline(always)]
    fn symbol(&self, coordinate: usize) -> u32 {
        self.get(coordinate)
    }

    /// For the number of an element of the field.
    #[inline(always)]
    fn times(&self, factor: u32, field: GaloisRing) -> Self {
        self.scaled(factor, field.base)
    }

    /// A unit times this vector, plus the multiple of `by` that makes it vanish at a coordinate where `by` does not.
    #[inline(always)]
    fn cleared(&self, by: &Self, coordinate: usize, field: GaloisRing) -> Self {
        // Multiplying crosswise saves an inverse.
        let mut cleared = self.scaled(by.get(coordinate), field.base);
        cleared.add_scaled(by, field.base.neg(self.get(coordinate)), field.base);
        cleared
    }

    /// The vector of so many `columns` that starts at column `start` of this one, and wraps around.
    fn rotated(&self, start: usize, columns: usize) -> Self;

    /// The memory that it takes.
    fn size_in_bytes(&self) -> usize {
        size_of::<Self>()
    }

    fn zero(columns: usize) -> Self {
        pack(&vec![0; columns])
    }

    fn entries(&self, columns: usize) -> Vec<u32> {
        let mut entries = vec![0; columns];
        unpack(self, &mut entries);
        entries
    }
}

/// [`Vector::from_entries`], compiled for each kind of processor.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub fn pack<V: Vector>(entries: &[u32]) -> V {
    V::from_entries(entries)
}

/// Fills `out` with the first entries of a vector.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub fn unpack<V: Vector>(vector: &V, out: &mut [u32]) {
    vector.write_entries(out);
}

/// The plain layout, for any modulus and any length.
impl Vector for Vec<u32> {
    const IS_SHORT: bool = false;

    fn from_entries(entries: &[u32]) -> Self {
        entries.to_vec()
    }

    #[inline(always)]
    fn write_entries(&self, out: &mut [u32]) {
        out.copy_from_slice(&self[..out.len()]);
    }

    #[inline(always)]
    fn get(&self, column: usize) -> u32 {
        self[column]
    }

    fn first_nonzero(&self) -> Option<usize> {
        // Elimination asks this at each step. Whole runs of zeros are skipped with vector instructions.
        const RUN: usize = 16;
        let is_zero = |run: &&[u32; RUN]| run.iter().fold(0, |bits, entry| bits | entry) == 0;
        let start = RUN * self.as_chunks().0.iter().take_while(is_zero).count();
        let offset = self[start..].iter().position(|&entry| entry != 0)?;
        Some(start + offset)
    }

    #[inline(always)]
    fn add(&mut self, other: &Self, ring: Modulus) {
        for (x, &y) in self.iter_mut().zip(other) {
            *x = ring.add(*x, y);
        }
    }

    #[inline(always)]
    fn as_plain(&self) -> Option<&[u32]> {
        Some(self)
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        self.len()
    }

    fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self[..])
    }

    fn rotated(&self, start: usize, columns: usize) -> Self {
        [&self[start..columns], &self[..start]].concat()
    }

    #[inline(always)]
    fn truncate(&mut self, column: usize) {
        self[column..].fill(0);
    }

    #[inline(always)]
    fn clear_before(&mut self, column: usize) {
        self[..column].fill(0);
    }

    #[inline(always)]
    fn hamming_weight(&self, symbol_width: usize) -> u64 {
        if symbol_width == 1 {
            return self.iter().filter(|&&x| x != 0).count() as u64;
        }
        self.chunks(symbol_width).filter(|symbol| symbol.iter().any(|&x| x != 0)).count() as u64
    }

    #[inline(always)]
    fn disagreement(&self, other: &Self) -> Self {
        self.iter().zip(other).map(|(x, y)| x ^ y).collect()
    }

    #[inline(always)]
    fn minimal_symbols(&self, symbol_width: usize, ring: Modulus) -> u64 {
        let is_minimal = |symbol: &&[u32]| {
            symbol[0] != 0 && symbol[0] == symbol[symbol_width - 1] && symbol[0].is_multiple_of(ring.q / ring.p)
        };
        self.chunks_exact(symbol_width).filter(is_minimal).count() as u64
    }

    #[inline(always)]
    fn add_scaled(&mut self, other: &Self, factor: u32, ring: Modulus) {
        ring.add_scaled(self, other, factor);
    }
}

/// A row of `columns` entries that has `entries` from column `start` on, and zeros elsewhere.
pub fn placed(entries: &[u32], start: usize, columns: usize) -> Vec<u32> {
    let mut row = vec![0; columns];
    row[start..start + entries.len()].copy_from_slice(entries);
    row
}

/// The vector of `len` entries that has a 1 at `place`, and zeros elsewhere.
pub fn basis_vector(place: usize, len: usize) -> Vec<u32> {
    placed(&[1], place, len)
}
