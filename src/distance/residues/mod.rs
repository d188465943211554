//! Long codes over Z4, after Kiermaier and Wassermann.
//!
//! A word weighs as much as its residue mod 2, plus a fixed amount for each entry 2. So it is enough to
//! visit the light words of the binary residue code, up to shifts and multipliers. The twos of the words above one of
//! those form a coset of the torsion code punctured on its support, of which only a few light words matter.

mod bits;
mod code;
mod lifter;
mod multipliers;

use self::bits::MOST_COLUMNS;
pub use self::code::Z4Code;
use self::lifter::Lifter;
use self::multipliers::Multipliers;
use super::covers::OVERRUN_OF_ESTIMATES;
use super::divisibility::Divisibility;
use super::form::{Scratch, WeightedForm};
use super::metric::Metric;
use super::passes::Passes;
use super::strategies;
use super::visitor::Halt;
use super::word_search::WordSearch;

/// Whether a code that a shift maps to itself is better searched through its residues.
pub fn suit(form: WeightedForm<'_>) -> bool {
    let odd_entries_weigh_one = matches!(form.weight, Metric::Lee | Metric::Euclid);
    // Codes of a low rate have too many words above each residue.
    let has_high_rate = 4 * form.rows.row_count() >= form.columns;
    form.ring.q == 4 && form.columns <= MOST_COLUMNS && odd_entries_weigh_one && has_high_rate
}

/// Searches the words that have an odd entry, by the rising weight of their residues. All others must have been
/// searched before, since this raises the lower bound. No pass begins that is expected to end after `budget` steps.
pub fn search_odd_words(code: &Z4Code, search: &mut WordSearch<'_>, budget: u64) -> Result<(), Halt> {
    let residues = code.residue_code();
    if residues.pivots.is_empty() {
        search.bounds.cover(search.bounds.heaviest_wanted);
        return Ok(());
    }
    let form = WeightedForm::new(&residues, Metric::HAMMING);
    let divisibility = Divisibility::of(form);
    let multipliers = &Multipliers::of(code);
    let mut passes = Passes::new(form, Some(code.step));
    let mut scratch = Scratch::default();
    search.most_steps = budget.saturating_mul(OVERRUN_OF_ESTIMATES);

    // Of the residues that have not been visited. A word is no lighter than its residue.
    let mut least_weight = divisibility.round_up(1);
    search.bounds.cover(least_weight - 1);
    while !search.bounds.are_settled() {
        let heaviest_residue = passes.next_weight(least_weight, search.bounds.heaviest_wanted, divisibility);
        least_weight = divisibility.round_up(heaviest_residue + 1);
        // The heavier words above these residues are left to the next pass, if there is one.
        let covered =
            if least_weight <= code.columns as u64 { least_weight - 1 } else { search.bounds.heaviest_wanted };
        let cover = passes.cover(heaviest_residue);
        passes.for_each(cover, search.progress, &mut |form, pass, rotation| {
            let mut lifter = Lifter { code, multipliers, rotation, heaviest_residue, covered, search: search.clone() };
            let outcome =
                strategies::run_cheapest(form, pass, rotation, search.steps..budget, &mut scratch, &mut lifter);
            *search = lifter.search;
            outcome
        })?;
        search.bounds.cover(covered);
    }
    Ok(())
}
