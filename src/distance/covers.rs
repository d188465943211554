//! Raising the lower bound of a search, one cover after another, until it meets the lightest word seen.

use std::sync::Arc;

use super::form::{Pass, Scratch, WeightedForm};
use super::objective::{NO_VALUE, Objective, Valuation};
use super::passes::Passes;
use super::rotation::Rotation;
use super::strategies;
use super::visitor::Halt;
use super::window::{Bounds, Window};
use super::word_search::WordSearch;
use crate::algebra::howell::HowellForm;
use crate::algebra::matrix::Matrix;
use crate::progress::Progress;

/// Without estimates, a cover may take so many times the budget before it is broken off.
const OVERRUN_WITHOUT_ESTIMATES: u64 = 16;
/// The same for a pass that was expected to stay within the budget.
pub const OVERRUN_OF_ESTIMATES: u64 = 2;

/// A search that has seen the rows. They may have settled it.
///
/// It weighs them even if the window wants no word. They cost little, and the lightest can rule out every code that
/// holds this one, once the caller has raised its floor.
pub fn begin<'a>(form: WeightedForm<'_>, window: Window, keeps_word: bool, progress: &'a Progress) -> WordSearch<'a> {
    let mut search = WordSearch::new(Bounds::new(window, form.divisor()), progress);
    if window.objective != Objective::Weight {
        see_values_of_rows(&mut search, form, window.objective);
        return search;
    }
    let enough = search.bounds.lower.max(window.floor.saturating_sub(1));
    let (row, weight) = form.rows.lightest_row(form.weight, enough);
    search.bounds.lower_upper_to(weight);
    if keeps_word {
        search.word = form.rows.row(row);
    }
    search
}

/// If no row has a value, then no word has, and that settles the search.
fn see_values_of_rows(search: &mut WordSearch<'_>, form: WeightedForm<'_>, objective: Objective) {
    let rows: Vec<Vec<u32>> = <dyn HowellForm>::rows(form.rows).collect();
    let valuation = Valuation::new(
        objective,
        form.weight,
        Matrix { ring: form.ring, columns: form.columns, entries: rows.concat() },
    );
    search.word = vec![0; form.columns];
    for row in &rows {
        let weight = form.weight.of(row, form.ring);
        if weight < search.bounds.upper {
            // Even a row that settles the search does not end this, since `Objective::surplus` relies on all.
            let _ = search.offer(row, valuation.of(row, weight));
        }
    }
    if search.bounds.upper == NO_VALUE {
        search.bounds.lower = NO_VALUE;
    }
    search.valuation = Some(Arc::new(valuation));
}

/// For a search that is too short to pay for estimates: plain passes on one thread, from the lower bound on.
/// No cover begins after `budget` steps.
pub fn without_estimates(
    search: &mut WordSearch<'_>,
    passes: &mut Passes<'_>,
    budget: u64,
    scratch: &mut Scratch,
) -> Result<(), Halt> {
    search.most_steps = budget.saturating_mul(OVERRUN_WITHOUT_ESTIMATES);
    while !search.bounds.are_settled() && search.steps <= budget {
        let least_weight = search.bounds.lower;
        cover_from(least_weight, search, passes, |search, form, pass, _| form.rows.run(pass, scratch, search))?;
    }
    Ok(())
}

/// Does each pass in its cheapest [strategy](strategies), and begins none that is expected to end after `budget` steps.
///
/// It does not leap to a lower bound that the window knew. If that bound is the distance, a word that attains it
/// mostly turns up in a much cheaper cover.
pub fn with_estimates(
    search: &mut WordSearch<'_>,
    passes: &mut Passes<'_>,
    budget: u64,
    scratch: &mut Scratch,
) -> Result<(), Halt> {
    search.most_steps = budget.saturating_mul(OVERRUN_OF_ESTIMATES);
    while !search.bounds.are_settled() {
        let least_weight = search.bounds.lightest_uncovered();
        cover_from(least_weight, search, passes, |search, form, pass, rotation| {
            strategies::run_cheapest(form, pass, rotation, search.steps..budget, scratch, search)
        })?;
    }
    Ok(())
}

/// Covers `least_weight`, and the next weights that cost little more. `run` does one pass.
fn cover_from<'a>(
    least_weight: u64,
    search: &mut WordSearch<'a>,
    passes: &mut Passes<'_>,
    mut run: impl FnMut(&mut WordSearch<'a>, WeightedForm<'_>, &Pass<'_>, &Rotation) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let covered = passes.next_weight(least_weight, search.bounds.heaviest_wanted, search.bounds.divisibility);
    let cover = passes.cover(covered);
    passes.for_each(cover, search.progress, &mut |form, pass, rotation| {
        let upper_before = search.bounds.upper;
        search.first_column = rotation.start;
        let outcome = run(search, form, pass, rotation);
        // A lighter word is rotated back, even if it stops the search.
        if search.bounds.upper < upper_before && !search.word.is_empty() {
            search.word.rotate_right(rotation.start);
        }
        outcome
    })?;
    search.bounds.cover(covered);
    Ok(())
}
