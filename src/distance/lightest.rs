//! The lightest word of a linear code over Z_q, in a [`Metric`].
//!
//! The code is first split into its direct summands. Each is then searched, by [`covers`] or through its [`residues`].

use super::covers;
use super::divisibility::Divisibility;
use super::form::{Kernels, Scratch, WeightedForm};
use super::kernels;
use super::metric::Metric;
use super::objective::NO_VALUE;
use super::passes::Passes;
use super::residues::{self, Z4Code};
use super::shift::Shift;
use super::shown_bounds::Elsewhere;
use super::socle;
use super::summands::{self, Summand};
use super::visitor::Halt;
use super::visitor::Visitor;
use super::window::{Found, Window};
use super::word_search::WordSearch;
use crate::algebra::howell::HowellForm;
use crate::algebra::matrix::Matrix;
use crate::error::Result;
use crate::progress::Progress;

/// Up to here, estimates would cost more than they save.
const SHORT_SEARCH_STEPS: u64 = 1 << 15;
/// Over larger fields, a plain cover of two symbols would take longer than the estimates.
const LARGEST_SMALL_FIELD: u32 = 16;

/// `None` for the zero code, and for any other in which no word has a value.
pub fn lightest(code: &Matrix, shift: Option<Shift>, window: Window, progress: &Progress) -> Result<Option<Found>> {
    progress.check()?;
    let form = canonical_form(code, window.weight, progress)?;
    if socle::decides(window.weight, code.ring) {
        let found = lightest(&socle::of(&*form, progress)?, shift, window, progress)?;
        return Ok(found.map(|found| Found { word: socle::lifted(&found.word, code.ring), ..found }));
    }
    lightest_in(&*form, shift, window, &mut Scratch::default(), progress)
}

fn canonical_form(code: &Matrix, weight: Metric, progress: &Progress) -> Result<Box<dyn Kernels>> {
    let tidy = false;
    let mut form = kernels::new_form(code.ring, code.columns, weight, tidy);
    <dyn HowellForm>::insert_all(&mut *form, code.rows(), progress)?;
    form.make_canonical(progress)?;
    Ok(form)
}

/// For a Howell form that has been made canonical.
pub(super) fn lightest_in(
    code: &dyn Kernels,
    shift: Option<Shift>,
    window: Window,
    scratch: &mut Scratch,
    progress: &Progress,
) -> Result<Option<Found>> {
    if code.row_count() == 0 {
        return Ok(None);
    }
    let form = WeightedForm::new(code, window.weight);

    // 1. One of the rows may already settle the question.
    let keeps_word = true;
    let mut search = covers::begin(form, window, keeps_word, progress);
    if search.bounds.upper == NO_VALUE {
        return Ok(None);
    }
    if search.bounds.are_settled() {
        return conclude(search).map(Some);
    }

    // 2. The lightest word of a direct sum lies in one summand.
    let shift = shift.filter(|shift| shift.can_keep(form, code));
    let summands = summands::split(form);
    if summands.len() > 1 && window.objective.splits_over_summands() {
        return lightest_of_summands(form, &summands, shift, window, progress).map(Some);
    }

    // 3. Most searches are short. Whatever halts one, its bounds are true, and tell whether to go on.
    let shift_step = shift.map(|shift| shift.step);
    let mut passes = Passes::new(form, shift_step);
    if !has_many_lightest_symbols(form) {
        let _ = covers::without_estimates(&mut search, &mut passes, window.budget.min(SHORT_SEARCH_STEPS), scratch);
    }

    // 4. The others are worth some thought.
    if !search.bounds.are_settled() && search.steps < window.budget {
        search.bounds.learn(Divisibility::of(form));
        let _ = match shift_step {
            Some(step) if residues::suit(form) => through_residues(&mut search, form, step, window.budget),
            _ => covers::with_estimates(&mut search, &mut passes, window.budget, scratch),
        };
    }
    conclude(search).map(Some)
}

/// If so, even the first cover may be far cheaper in another way than the plain one.
fn has_many_lightest_symbols(form: WeightedForm<'_>) -> bool {
    form.weight.field_size(form.ring).is_some_and(|size| size > LARGEST_SMALL_FIELD)
}

/// What a search has proved, unless it was interrupted.
fn conclude(search: WordSearch<'_>) -> Result<Found> {
    search.progress.check()?;
    Ok(Found { lower: search.bounds.proven_lower(), weight: search.bounds.upper, word: search.word })
}

fn lightest_of_summands(
    form: WeightedForm<'_>,
    summands: &[Summand],
    shift: Option<Shift>,
    mut window: Window,
    progress: &Progress,
) -> Result<Found> {
    let mut best = Found::NO_WORD;
    let mut searched: Vec<Matrix> = Vec::new();
    let mut originals =
        summands.iter().filter(|summand| !shift.is_some_and(|shift| summand.is_copy_under(shift))).peekable();
    while let Some(summand) = originals.next() {
        let matrix = summand.matrix(form);
        if searched.contains(&matrix) {
            continue;
        }
        let own_shift = shift.map(|shift| summand.own_shift(shift));
        let lower_elsewhere = if originals.peek().is_some() { 1 } else { best.lower };
        let shown = window.shown.of_part(1, Elsewhere { lower: lower_elsewhere, upper: best.weight });
        let Some(found) = lightest(&matrix, own_shift, Window { shown, ..window }, progress)? else { continue };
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

/// For a code over Z4 that a shift by `step` maps to itself, keeping weights.
fn through_residues(
    search: &mut WordSearch<'_>,
    form: WeightedForm<'_>,
    step: usize,
    budget: u64,
) -> std::result::Result<(), Halt> {
    let code = Z4Code::new(form, step);

    // The words without an odd entry are twice those of the torsion code, a binary code with the same shift.
    let ceiling = search.bounds.heaviest_wanted / code.weight_of_two + 1;
    let odd_words = Elsewhere { lower: search.bounds.proven_lower(), upper: search.bounds.upper };
    let shown = search.bounds.shown.of_part(code.weight_of_two, odd_words);
    let window = Window { ceiling, budget, shown, ..Window::at_least(Metric::HAMMING, 0) };
    let found = lightest(&code.torsion_matrix(), Some(Shift { step, factor: 1 }), window, search.progress)
        .map_err(|_| Halt)?
        .expect("a code that is not zero has torsion");
    let doubled: Vec<u32> = found.word.iter().map(|bit| 2 * bit).collect();
    search.meet(&doubled, found.weight * code.weight_of_two)?;
    if !found.answers(window) {
        return Err(Halt);
    }

    residues::search_odd_words(&code, search, budget)
}
