//! The last symbol that a partial word can afford, over a field. Most words of a pass are made here.
//!
//! Such a word need only be weighed. The multiples of a row are their own negatives, so its weight is the Hamming
//! distance between the partial word and one of them, which takes no arithmetic in the field.

use multiversion::multiversion;

use super::packed_form::PackedForm;
use super::row_multiples::RowMultiples;
use crate::algebra::vector::Vector;
use crate::distance::visitor::{Halt, Visitor};

/// Shows the visitor the light sums of one of the `words` and a multiple of the pivot that begins at this `row`.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
pub fn weigh<V: Vector>(
    form: PackedForm<'_, V>,
    row: usize,
    words: &[V],
    visitor: &mut dyn Visitor,
) -> Result<(), Halt> {
    let width = if const { V::DEGREE > 1 } { V::DEGREE } else { form.weight.symbol_width() };
    for multiple in RowMultiples::of(form, row) {
        let shown_below = visitor.shown_below();
        for word in words {
            let weight = word.disagreement(&multiple.word).hamming_weight(width);
            if weight < shown_below {
                show_difference(form, word, &multiple.word, weight, visitor)?;
            }
        }
        visitor.count_steps(words.len() as u64)?;
    }
    Ok(())
}

#[cold]
fn show_difference<V: Vector>(
    form: PackedForm<'_, V>,
    word: &V,
    multiple: &V,
    weight: u64,
    visitor: &mut dyn Visitor,
) -> Result<(), Halt> {
    let mut difference = word.clone();
    difference.add_scaled(multiple, form.ring.q - 1, form.ring);
    visitor.meet(&difference, weight)
}
