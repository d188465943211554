//! The lightest word of a linear code over Z_q, in an [`ImageWeight`].
//!
//! The code is first split into its direct summands. Each is then searched by a [`WordSearch`].

use super::form::WeightedForm;
use super::image_weight::ImageWeight;
use super::lists::Lists;
use super::residues::ResidueSearch;
use super::shift::Shift;
use super::socle;
use super::summands::{self, Summand};
use super::window::{Found, Halt, Window};
use super::word_search::WordSearch;
use crate::algebra::echelon::Echelon;
use crate::algebra::layout::with_layout;
use crate::algebra::matrix::Matrix;
use crate::algebra::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// Up to here the plain search is as quick as going through the residue code.
const STEPS_BEFORE_RESIDUES: u64 = 1 << 15;

/// `None` for the zero code.
pub fn lightest(code: &Matrix, shift: Option<Shift>, window: Window, progress: &Progress) -> Result<Option<Found>> {
    progress.check()?;
    if socle::decides(window.weight, code.ring) {
        let found = lightest(&socle::of_matrix(code), shift, window, progress)?;
        return Ok(found.map(|found| Found { word: socle::lifted(&found.word, code.ring), ..found }));
    }
    with_layout!(code.ring, code.columns, V => {
        lightest_in(&code.howell::<V>(), code.columns, shift, window, &mut Lists::default(), progress)
    })
}

/// For a Howell form that has been made canonical.
pub(super) fn lightest_in<V: Vector>(
    code: &Echelon<V>,
    columns: usize,
    shift: Option<Shift>,
    window: Window,
    lists: &mut Lists<V>,
    progress: &Progress,
) -> Result<Option<Found>> {
    if code.pivots.is_empty() {
        return Ok(None);
    }
    let form = WeightedForm { ring: code.ring(), columns, weight: window.weight, pivots: &code.pivots };

    // 1. One of the rows may already settle the question.
    let mut search = WordSearch::new(form, window, progress);
    let outcome = search.weigh_rows();
    if outcome.is_err() {
        return conclude(&search, outcome).map(Some);
    }

    // 2. The lightest word of a direct sum lies in one summand.
    let shift = shift.filter(|shift| shift.can_keep(form, code));
    let summands = summands::split(form);
    if summands.len() > 1 {
        return lightest_of_summands(form, &summands, shift, window, progress).map(Some);
    }

    // 3. Search.
    let outcome = match shift {
        Some(shift) => search_with_shift(&mut search, shift.step, window.effort, lists),
        None => search.close_bounds(None, window.effort, lists),
    };
    conclude(&search, outcome).map(Some)
}

/// What a search has proved, unless it was interrupted.
fn conclude<V: Vector>(search: &WordSearch<'_, V>, outcome: std::result::Result<(), Halt>) -> Result<Found> {
    search.progress.check()?;
    // A shorter search has shown no bounds, and need not take the lock.
    if search.may_have_reported() {
        search.progress.set_distance_bounds(None);
    }
    let bounds = search.bounds;
    let lower = if outcome.is_ok() && !bounds.are_apart() { bounds.limit } else { bounds.lower };
    Ok(Found { lower: lower.min(bounds.upper), weight: bounds.upper, word: search.word.entries(search.form.columns) })
}

fn lightest_of_summands<V: Vector>(
    form: WeightedForm<'_, V>,
    summands: &[Summand],
    shift: Option<Shift>,
    mut window: Window,
    progress: &Progress,
) -> Result<Found> {
    let mut best = Found { lower: u64::MAX, weight: u64::MAX, word: Vec::new() };
    let mut searched: Vec<Matrix> = Vec::new();
    for summand in summands {
        if shift.is_some_and(|shift| summand.is_copy_under(shift)) {
            continue;
        }
        let matrix = summand.matrix(form.ring, form.pivots);
        if searched.contains(&matrix) {
            continue;
        }
        let own_shift = shift.map(|shift| summand.own_shift(shift));
        let found = lightest(&matrix, own_shift, window, progress)?.expect("a summand holds a row");
        best.lower = best.lower.min(found.lower);
        if found.weight < best.weight {
            best.weight = found.weight;
            best.word = summand.embed(&found.word, form.columns);
        }
        if best.weight < window.floor {
            // Nothing is known of the remaining summands.
            best.lower = 1;
            break;
        }
        window.ceiling = window.ceiling.min(best.weight);
        searched.push(matrix);
    }
    Ok(best)
}

/// For a code that a shift by `step` maps to itself, keeping weights.
fn search_with_shift<V: Vector>(
    search: &mut WordSearch<'_, V>,
    step: usize,
    effort: u64,
    lists: &mut Lists<V>,
) -> std::result::Result<(), Halt> {
    if effort <= STEPS_BEFORE_RESIDUES || !ResidueSearch::suits(search.form) {
        return search.close_bounds(Some(step), effort, lists);
    }
    search.close_bounds(Some(step), STEPS_BEFORE_RESIDUES, lists)?;
    if !search.bounds.are_apart() {
        return Ok(());
    }
    let residues = ResidueSearch::new(search.form, step);
    search_even_words(search, &residues, step)?;
    residues.search_odd_words(search)?;
    search.bounds.lower = search.bounds.limit;
    Ok(())
}

/// The words over Z4 without an odd entry are twice those of the torsion code, a binary code with the same shift.
fn search_even_words<V: Vector>(
    search: &mut WordSearch<'_, V>,
    residues: &ResidueSearch,
    step: usize,
) -> std::result::Result<(), Halt> {
    let ceiling = search.bounds.limit.div_ceil(search.form.weight.of_entry(2, search.form.ring));
    let window = Window { ceiling, ..Window::at_least(ImageWeight::HAMMING, 0) };
    let found = lightest(&residues.torsion_code(), Some(Shift { step, factor: 1 }), window, search.progress)
        .map_err(|_| Halt)?
        .expect("a code that is not zero has torsion");
    let doubled: Vec<u32> = found.word.iter().map(|bit| 2 * bit).collect();
    search.weigh(&V::from_entries(&doubled))
}
