//! Raising the lower bound of a search, one cover after another, until it meets the lightest word seen.

use super::enumeration::Pass;
use super::form::WeightedForm;
use super::lists::Lists;
use super::passes::Passes;
use super::rotation::Rotation;
use super::ways;
use super::window::{Bounds, Halt, Window};
use super::word_search::WordSearch;
use crate::algebra::vector::Vector;
use crate::progress::Progress;

/// Without estimates, a cover may take so many times the effort before it is broken off.
const OVERRUN_WITHOUT_ESTIMATES: u64 = 16;
/// The same for a pass that was expected to stay within the effort.
pub const OVERRUN_OF_ESTIMATES: u64 = 2;

/// A search that has seen the rows. They may have settled it.
///
/// It weighs them even if the window wants no word. They cost little, and the lightest can rule out every code that
/// holds this one, once the caller has raised its floor.
#[inline(always)]
pub fn begin<'a, V: Vector>(form: WeightedForm<'_, V>, window: Window, progress: &'a Progress) -> WordSearch<'a, V> {
    let mut search = WordSearch::new(Bounds::new(window, form.divisor()), form.pivots[0].row.clone(), progress);
    for pivot in form.pivots {
        let weight = form.weigh(&pivot.row);
        if weight < search.bounds.upper {
            search.keep(&pivot.row, weight);
        }
        if weight < window.floor || weight <= search.bounds.lower {
            break;
        }
    }
    search
}

/// For a search that is too short to pay for estimates: plain passes on one thread, from the lower bound on.
/// No cover begins after `effort` steps.
pub fn without_estimates<V: Vector>(
    search: &mut WordSearch<'_, V>,
    passes: &mut Passes<'_, V>,
    effort: u64,
    lists: &mut Lists<V>,
) -> Result<(), Halt> {
    search.most_steps = effort.saturating_mul(OVERRUN_WITHOUT_ESTIMATES);
    while !search.bounds.are_settled() && search.steps <= effort {
        let least_weight = search.bounds.lower;
        cover_from(least_weight, search, passes, |search, pass, _| pass.run(lists, search))?;
    }
    Ok(())
}

/// Does each pass in its cheapest [way](ways), and begins none that is expected to end after `effort` steps.
///
/// It does not leap to a lower bound that the window knew. If that bound is the distance, a word that attains it
/// mostly turns up in a much cheaper cover.
pub fn with_estimates<V: Vector>(
    search: &mut WordSearch<'_, V>,
    passes: &mut Passes<'_, V>,
    effort: u64,
    lists: &mut Lists<V>,
) -> Result<(), Halt> {
    search.most_steps = effort.saturating_mul(OVERRUN_OF_ESTIMATES);
    while !search.bounds.are_settled() {
        let least_weight = search.bounds.lightest_uncovered();
        cover_from(least_weight, search, passes, |search, pass, rotation| {
            ways::run_cheapest(pass, rotation, effort, lists, search)
        })?;
    }
    Ok(())
}

/// Covers `least_weight`, and the next weights that cost little more. `run` does one pass.
fn cover_from<'a, V: Vector>(
    least_weight: u64,
    search: &mut WordSearch<'a, V>,
    passes: &mut Passes<'_, V>,
    mut run: impl FnMut(&mut WordSearch<'a, V>, &Pass<'_, V>, &Rotation) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let covered = passes.next_weight(least_weight, search.bounds.heaviest_wanted, search.bounds.divisibility);
    let cover = passes.cover(covered);
    passes.for_each(cover, search.progress, |pass, rotation| {
        let upper_before = search.bounds.upper;
        let outcome = run(search, pass, rotation);
        // A lighter word is rotated back, even if it stops the search.
        if rotation.start > 0 && search.bounds.upper < upper_before {
            search.word = search.word.rotated(pass.form.columns - rotation.start, pass.form.columns);
        }
        outcome
    })?;
    search.bounds.cover(covered);
    Ok(())
}
