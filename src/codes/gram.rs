//! The size of the hull from a Gram matrix. That serves for λ² ≠ 1, where the hull is no ideal.
//!
//! A code C is closed under u, so it has the same dual under the inner product as under its part with u, which is a
//! form over Z_q. So C modulo its hull is as large as the row span of the Gram matrix of any words that span C. Let W
//! be the words of the residue J₁ that are orthogonal to the torsion J₂. The matrix has these blocks, of which only M
//! depends on a:
//!
//! ```text
//!                  lifts of W | other lifts | u·J₂
//! lifts of W            M     |      *      |  0
//! other lifts           *     |      *      |  B
//! u·J₂                  0     |      Bᵀ     |  0
//! ```
//!
//! Write |X| for the size of the row span of X. Then |B| = |J₁/W|. The words of u·J₂ are orthogonal to each other, so
//! B clears the rows and columns marked *, and the whole has the size |M|·|B|². Over the base ring there is only B.

use super::family::Family;
use super::lists::Lists;
use crate::algebra::howell;
use crate::algebra::layout::with_few_layouts;
use crate::algebra::modulus::Modulus;
use crate::algebra::multiples::Multiples;
use crate::algebra::poly::reversed;
use crate::algebra::smith;
use crate::algebra::vector::{Vector, pack};
use crate::error::Result;
use crate::progress::Progress;

/// What the Gram matrices of all codes with given shapes have in common.
pub struct Gram {
    /// log_p of the span of the whole matrix, if M is zero.
    log_span_without_m: usize,
    /// For each of some words that span W, its factors of the shifts x^t·g_j.
    factors: Vec<Vec<u32>>,
    /// Row t has entry t of each of those words.
    words_transposed: Vec<Vec<u32>>,
}

impl Gram {
    /// It eliminates these rows, one for each shift of each g_j. Those that vanish on the left then give W.
    ///
    /// ```text
    /// a column for each x^k·h_l | word    | factors
    /// ⟨x^t·g_j, x^k·h_l⟩        | x^t·g_j | e_(j,t)
    /// ```
    pub fn new(family: &Family, lists: Lists<&[u32]>, progress: &Progress) -> Result<Self> {
        let base = family.base();
        let length = family.length();
        let shifts = family.generator_count() * length;
        let word_columns = shifts..shifts + length;
        let factor_columns = word_columns.end..word_columns.end + shifts;

        let mut row = vec![0; factor_columns.end];
        let used = if family.alphabet().has_u { row.len() } else { shifts };
        let mut form = howell::new(base, used);
        // Over the base ring the code itself takes the place of J₂.
        let h = if family.alphabet().has_u { lists.h } else { lists.g };
        let torsion: Vec<Shifted> = family.split(h).map(|h| Shifted::new(family, h)).collect();
        for (j, g) in family.split(lists.g).enumerate() {
            for (t, word) in family.ring().multiples(g).rows().enumerate() {
                progress.check()?;
                let wrapped = if t == 0 { None } else { Some(g[length - t]) };
                for (h, products) in torsion.iter().zip(row.chunks_mut(length)) {
                    h.update_products(family, word, wrapped, products);
                }
                row[word_columns.clone()].copy_from_slice(word);
                row[factor_columns.clone()].fill(0);
                row[factor_columns.start + j * length + t] = 1;
                form.insert(&row[..used]);
                // The factors that give the word zero are of no use.
                form.truncate(form.rows_before(word_columns.end));
            }
        }

        let mut factors = Vec::new();
        let mut words_transposed = vec![Vec::new(); length];
        for number in form.rows_before(shifts)..form.row_count() {
            let row = form.row(number);
            factors.push(row[factor_columns.clone()].to_vec());
            for (entries, &entry) in words_transposed.iter_mut().zip(&row[word_columns.clone()]) {
                entries.push(entry);
            }
        }
        form.truncate(form.rows_before(shifts));
        Ok(Self { log_span_without_m: family.alphabet().rank() * form.log_size(), factors, words_transposed })
    }

    /// M, row after row. It is linear in g and a together, so for g = 0 it is what an increase of a adds.
    pub fn block(&self, family: &Family, g: &[u32], a: &[u32], progress: &Progress) -> Result<Vec<u32>> {
        let base = family.base();
        let size = self.factors.len();
        if size == 0 {
            return Ok(Vec::new());
        }
        // The part with u of the shifts of each g_j + u·a_j, and then that of the lifts of the words.
        let of_generator = |(g, a)| family.ring().multiples_with_u(g, a);
        let with_u: Vec<Multiples> = family.split(g).zip(family.split(a)).map(of_generator).collect();
        let shifts: Vec<&[u32]> = with_u.iter().flat_map(Multiples::rows).collect();
        let lifts = product(base, &self.factors, &shifts, progress)?;

        // The part with u of ⟨w + u·b, w′ + u·b′⟩ is ⟨b, w′⟩ + ⟨b′, w⟩.
        let halves = product(base, &lifts, &self.words_transposed, progress)?;
        drop(lifts);
        let mut block = Vec::with_capacity(size * size);
        for (i, row) in halves.iter().enumerate() {
            block.extend(row.iter().zip(&halves).map(|(&entry, other)| base.add(entry, other[i])));
        }
        Ok(block)
    }

    /// log_p of the size of a code modulo its hull, from its [`Gram::block`].
    pub fn log_span(&self, base: Modulus, block: &[u32], progress: &Progress) -> Result<usize> {
        Ok(self.log_span_without_m + smith::log_span(base, self.factors.len(), block, progress)?)
    }
}

/// A polynomial h, for the inner products of a word with its N shifts.
struct Shifted {
    multiples: Multiples,
    /// By k, γ² − 1 times the last entry of x^k·h.
    wrapping: Vec<u32>,
}

impl Shifted {
    fn new(family: &Family, h: &[u32]) -> Self {
        let ring = family.ring();
        Self { multiples: ring.multiples(h), wrapping: ring.base.scaled(&reversed(h), ring.epsilon().plain) }
    }

    /// Sets entry k of `products` to ⟨word, x^k·h⟩. If the word is x·v and they are those of v, `wrapped` is the
    /// last entry of v. Then all but one follow from ⟨x·v, x·w⟩ = ⟨v, w⟩ + (γ² − 1)·v_last·w_last.
    fn update_products(&self, family: &Family, word: &[u32], wrapped: Option<u32>, products: &mut [u32]) {
        let base = family.base();
        let length = word.len();
        let mut unknown = length;
        if let Some(wrapped) = wrapped {
            base.add_scaled(products, &self.wrapping, wrapped);
            products.copy_within(..length - 1, 1);
            unknown = 1;
        }
        for (k, product) in products[..unknown].iter_mut().enumerate() {
            *product = base.dot(word, self.multiples.row(k));
        }
    }
}

/// The product of two matrices, the right one of which has a row.
fn product(
    base: Modulus,
    left: &[Vec<u32>],
    right: &[impl AsRef<[u32]>],
    progress: &Progress,
) -> Result<Vec<Vec<u32>>> {
    let columns = right[0].as_ref().len();
    with_few_layouts!(base, columns, V => {
        let right: Vec<V> = right.iter().map(|row| pack(row.as_ref())).collect();
        let zero = V::zero(columns);
        let mut rows = Vec::with_capacity(left.len());
        for factors in left {
            progress.check()?;
            let mut sum = V::clone(&zero);
            for (row, &factor) in right.iter().zip(factors) {
                sum.add_scaled(row, factor, base);
            }
            rows.push(sum.entries(columns));
        }
        Ok(rows)
    })
}
