//! What a pass by forced zeros will cost.

use super::form::WeightedForm;
use super::metric::Metric;

/// What it costs to clear one column in one row, and to weigh the result.
pub const STEPS_PER_CLEARING: u64 = 12;

/// For these `caps`, one for each column. `None` if this way is not for such a form.
pub fn expected_steps(form: WeightedForm<'_>, caps: &[u64]) -> Option<f64> {
    // Over F_2 and F_3 there are hardly any factors to try.
    if form.weight != Metric::HAMMING || form.ring.s > 1 || form.ring.p <= 3 {
        return None;
    }
    let pivot_columns: Vec<usize> = form.rows.heads().iter().map(|head| head.column).collect();
    let most_rows = caps[pivot_columns[pivot_columns.len() - 1]] as usize;
    let mut sets_by_size = vec![0.0; most_rows + 1];
    sets_by_size[0] = 1.0;
    for &column in &pivot_columns {
        for size in (1..=caps[column] as usize).rev() {
            sets_by_size[size] += sets_by_size[size - 1];
        }
    }
    let later_caps: Vec<u64> = other_columns(&pivot_columns, caps).iter().map(|column| column.cap).collect();
    let clearings: f64 =
        (1..=most_rows).map(|rows| sets_by_size[rows] * clearings_for_one_set(rows, &later_caps)).sum();
    Some(STEPS_PER_CLEARING as f64 * clearings)
}

/// For a set of so many rows, and the caps of the columns without a pivot.
fn clearings_for_one_set(rows: usize, caps: &[u64]) -> f64 {
    // The choices so far that still leave several words, by their number of zeros.
    let mut by_zeros = vec![0.0; rows];
    by_zeros[0] = 1.0;
    let mut clearings = 1.0;
    for (earlier_columns, &cap) in caps.iter().enumerate() {
        for zeros in (0..(rows - 1).min(earlier_columns + 1)).rev() {
            clearings += by_zeros[zeros] * (rows - 1 - zeros) as f64;
            by_zeros[zeros + 1] += by_zeros[zeros];
            let weight_if_passed_over = rows + earlier_columns + 1 - zeros;
            if weight_if_passed_over as u64 > cap {
                by_zeros[zeros] = 0.0;
            }
        }
    }
    clearings
}

/// A column without a pivot.
#[derive(Clone, Copy)]
pub struct OtherColumn {
    pub column: usize,
    /// The most that a word may weigh on all pivots, and on the other columns up to this one.
    pub cap: u64,
}

pub fn other_columns(pivot_columns: &[usize], caps: &[u64]) -> Vec<OtherColumn> {
    let last_pivot = pivot_columns[pivot_columns.len() - 1];
    let has_no_pivot = |column: &usize| pivot_columns.binary_search(column).is_err();
    (0..caps.len())
        .filter(has_no_pivot)
        .map(|column| OtherColumn { column, cap: caps[column.max(last_pivot)] })
        .collect()
}
