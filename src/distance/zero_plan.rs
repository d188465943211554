//! What a pass by forced zeros will cost.

use super::form::WeightedForm;
use crate::algebra::howell::HowellForm;

/// What it costs to clear one coordinate in one row, and to weigh the result.
const STEPS_PER_CLEARING: u64 = 12;
/// Through tables, a symbol takes as long as so many bytes of a word do in a step.
const BYTES_PER_TABULATED_SYMBOL: usize = 96;

pub fn steps_per_clearing(form: WeightedForm<'_>) -> u64 {
    if form.field_of_layout().is_some() {
        return STEPS_PER_CLEARING;
    }
    let symbols = form.columns / form.weight.symbol_width();
    STEPS_PER_CLEARING.max((BYTES_PER_TABULATED_SYMBOL * symbols / form.rows.bytes_per_word()) as u64)
}

/// For these `caps`, one for each coordinate. `None` if this way is not for such a form.
pub fn expected_steps(form: WeightedForm<'_>, caps: &[u64]) -> Option<f64> {
    // Over F_2 and F_3 there are hardly any factors to try.
    form.weight.field_size(form.ring).filter(|&size| size > 3)?;
    let pivots = pivot_coordinates(form.rows, form.weight.symbol_width());
    let most_rows = caps[pivots[pivots.len() - 1]] as usize;
    let mut sets_by_size = vec![0.0; most_rows + 1];
    sets_by_size[0] = 1.0;
    for &coordinate in &pivots {
        for size in (1..=caps[coordinate] as usize).rev() {
            sets_by_size[size] += sets_by_size[size - 1];
        }
    }
    let later_caps: Vec<u64> = other_coordinates(&pivots, caps).iter().map(|coordinate| coordinate.cap).collect();
    let clearings: f64 =
        (1..=most_rows).map(|rows| sets_by_size[rows] * clearings_for_one_set(rows, &later_caps)).sum();
    Some(steps_per_clearing(form) as f64 * clearings)
}

/// For a set of so many rows, and the caps of the coordinates without a pivot.
fn clearings_for_one_set(rows: usize, caps: &[u64]) -> f64 {
    // The choices so far that still leave several words, by their number of zeros.
    let mut by_zeros = vec![0.0; rows];
    by_zeros[0] = 1.0;
    let mut clearings = 1.0;
    for (earlier_coordinates, &cap) in caps.iter().enumerate() {
        for zeros in (0..(rows - 1).min(earlier_coordinates + 1)).rev() {
            clearings += by_zeros[zeros] * (rows - 1 - zeros) as f64;
            by_zeros[zeros + 1] += by_zeros[zeros];
            let weight_if_passed_over = rows + earlier_coordinates + 1 - zeros;
            if weight_if_passed_over as u64 > cap {
                by_zeros[zeros] = 0.0;
            }
        }
    }
    clearings
}

/// A coordinate without a pivot.
#[derive(Clone, Copy)]
pub struct OtherCoordinate {
    pub coordinate: usize,
    /// The most that a word may weigh on all pivots, and on the other coordinates up to this one.
    pub cap: u64,
}

/// Of a code over the field of this degree.
pub fn pivot_coordinates(form: &dyn HowellForm, degree: usize) -> Vec<usize> {
    form.heads().iter().step_by(degree).map(|head| head.column / degree).collect()
}

pub fn other_coordinates(pivots: &[usize], caps: &[u64]) -> Vec<OtherCoordinate> {
    let last_pivot = pivots[pivots.len() - 1];
    let has_no_pivot = |coordinate: &usize| pivots.binary_search(coordinate).is_err();
    (0..caps.len())
        .filter(has_no_pivot)
        .map(|coordinate| OtherCoordinate { coordinate, cap: caps[coordinate.max(last_pivot)] })
        .collect()
}
