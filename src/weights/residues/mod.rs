//! Long codes over Z4, after Kiermaier and Wassermann.
//!
//! A word weighs as much as its residue mod 2, plus a fixed amount for each entry 2. So it is enough to
//! visit the light words of the binary residue code, up to shifts. The twos of the words above one of
//! those form a coset of the torsion code punctured on its support, of which only a few light words matter.

mod bits;
mod code;
mod pass;

use self::bits::{MOST_COLUMNS, Word};
use self::code::Z4Code;
use self::pass::{Goal, Pass};
use super::form::WeightedForm;
use super::window::Halt;
use super::word_search::WordSearch;
use crate::algebra::matrix::Matrix;
use crate::algebra::vector::Vector;

/// Takes over a [`WordSearch`] of a code over Z4 that a shift maps to itself.
pub struct ResidueSearch {
    code: Z4Code,
    weight_of_two: u64,
}

impl ResidueSearch {
    pub fn suits<V>(form: WeightedForm<'_, V>) -> bool {
        form.ring.q == 4
            && form.columns <= MOST_COLUMNS
            && form.weight.of_two_if_odd_entries_weigh_one().is_some()
            // Codes of a low rate have too many words above each residue.
            && 4 * form.pivots.len() >= form.columns
    }

    /// For a code that it [suits](Self::suits), and a shift by `step` columns.
    pub fn new<V: Vector>(form: WeightedForm<'_, V>, step: usize) -> Self {
        let rows: Vec<Word> = form.pivots.iter().map(|pivot| Word::of(&pivot.row.entries(form.columns))).collect();
        Self {
            code: Z4Code::new(&rows, form.columns, step),
            weight_of_two: form.weight.of_two_if_odd_entries_weigh_one().expect("the weight suits"),
        }
    }

    /// The binary words whose doubles lie in the code.
    pub fn torsion_code(&self) -> Matrix {
        self.code.torsion_matrix()
    }

    /// Searches the words that have an odd entry, by the rising weight of their residues. All others must have been
    /// searched before, since this raises the lower bound.
    pub fn search_odd_words<V: Vector>(&self, search: &mut WordSearch<'_, V>) -> Result<(), Halt> {
        let code = &self.code;
        if code.residues.is_empty() {
            return Ok(());
        }
        let divisor = code.divisor_of_residues();
        // The residues up to this weight have been visited.
        let mut done = 0;
        while u64::from(done + divisor) < search.bounds.limit && done < code.columns as u32 {
            let heaviest = self.heaviest_at_the_cost_of(done + divisor, divisor, search.bounds.limit);
            let next = u64::from(heaviest + divisor);
            // A word is no lighter than its residue, so a later pass can take those from `next` on, if there is one.
            let reach = if heaviest < code.columns as u32 { next } else { u64::MAX };
            let goal = Goal { heaviest, reach, weight_of_two: self.weight_of_two };
            for share in Pass::new(code, goal, search.bounds, search.progress).run()? {
                search.steps += share.nodes;
                if let Some(word) = share.word {
                    search.weigh(&V::from_entries(&word.entries(code.columns)))?;
                }
            }
            done = heaviest;
            search.bounds.lower = search.bounds.lower.max(next.min(search.bounds.limit));
        }
        Ok(())
    }

    /// Weights below `limit` that need no more ones on the information set than `weight` does go in one pass.
    fn heaviest_at_the_cost_of(&self, weight: u32, divisor: u32, limit: u64) -> u32 {
        let most_ones = |weight: u32| self.code.caps(weight).last().copied();
        let mut heaviest = weight;
        while u64::from(heaviest + divisor) < limit && most_ones(heaviest + divisor) == most_ones(weight) {
            heaviest += divisor;
        }
        heaviest
    }
}
