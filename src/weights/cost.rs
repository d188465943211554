//! What a pass will cost, if the code is like a random one with the same pivots.
//!
//! Such a code gives a column with the pivot p^v each entry with the chance 1/p^v, and any other column each entry
//! with the chance 1/q. So the expected numbers of partial words follow position by position, by their weight.
//!
//! Codes with repeated roots often have sparse rows, which leave most words zero in most columns. So a position counts
//! as random only for a share of the words, its *density*. The others can have just the multiples of its pivots.

use super::form::WeightedForm;
use crate::algebra::echelon::Pivot;
use crate::algebra::vector::Vector;

/// Greater weights are counted in coarser units.
const MOST_CLASSES: usize = 32;
/// On a pivot 1, a word that can afford no entry costs only a look at what it has spent.
const STEPS_PER_LOOK: f64 = 0.2;
/// A typical partial word is a sum of so many rows.
const ROWS_PER_WORD: f64 = 3.0;

/// What is expected of a pass.
#[derive(Clone, Copy)]
pub struct Cost {
    /// The partial words that are made or tested.
    pub steps: f64,
    /// The words that keep to the caps and are no heavier than the weight that is covered.
    pub words: f64,
}

/// What a form does with the columns of one letter.
#[derive(Clone, Copy)]
pub struct Position {
    /// The pivots in these columns.
    pub pivots: usize,
    /// Those pivots reach one letter in so many: the product of the leads, with q for a column that has none.
    pub index: u64,
    /// The least lead, if there is a pivot.
    least_lead: u32,
    /// The share of the partial words that arrive with an entry which the pivots cannot clear.
    density: f64,
}

/// Expected numbers by weight, in some unit.
type ByWeight = [f64; MOST_CLASSES];

pub fn positions<V: Vector>(form: WeightedForm<'_, V>) -> Vec<Position> {
    let width = form.weight.letter_width();
    let empty = Position { pivots: 0, index: 1, least_lead: form.ring.q, density: 0.0 };
    let mut positions = vec![empty; form.columns / width];
    let mut rows_before = 0;
    for column in 0..form.columns {
        let position = &mut positions[column / width];
        let pivot = form.pivots.get(rows_before).filter(|pivot| pivot.column == column);
        let lead = pivot.map_or(form.ring.q, |pivot| pivot.lead);
        position.pivots += usize::from(pivot.is_some());
        position.index *= u64::from(lead);
        position.least_lead = position.least_lead.min(lead);
        if lead > 1 && rows_before > 0 {
            let has_remainder = |earlier: &&Pivot<V>| form.ring.split(earlier.row.get(column), lead).1 != 0;
            let rows = form.pivots[..rows_before].iter().filter(has_remainder).count();
            position.density = (ROWS_PER_WORD * rows as f64 / rows_before as f64).clamp(position.density, 1.0);
        }
        rows_before += usize::from(pivot.is_some());
    }
    positions
}

/// For a pass with these `caps` that covers the weights up to `covered`.
pub fn of_pass<V>(form: WeightedForm<'_, V>, positions: &[Position], caps: &[u64], covered: u64) -> Cost {
    let WeightedForm { ring, weight, .. } = form;
    let unit = weight.grain() * (covered / weight.grain() / MOST_CLASSES as u64 + 1);
    let letters_by_weight = |index: u64| {
        let mut letters: ByWeight = [0.0; MOST_CLASSES];
        letters[0] = 1.0;
        weight.for_each_class(index, covered, ring, |class| letters[(class.weight / unit) as usize] += class.letters);
        letters
    };
    let all_letters = letters_by_weight(1);
    // Those that the pivots of the last position reach, which mostly are those of the next.
    let mut reached_letters = all_letters;
    let mut reached_index = 1;

    let mut words: ByWeight = [0.0; MOST_CLASSES];
    let mut steps = 0.0;
    let mut row = 0;
    for position in positions.iter().skip_while(|position| position.pivots == 0) {
        if position.index != reached_index {
            reached_index = position.index;
            reached_letters = letters_by_weight(position.index);
        }
        let chance = position.density / position.index as f64;
        let cap = caps.get(row).copied().unwrap_or(covered);
        let classes = (cap / unit) as usize + 1;

        let mut next: ByWeight = [0.0; MOST_CLASSES];
        for class in 0..classes {
            let letters = chance * all_letters[class] + (1.0 - position.density) * reached_letters[class];
            if letters > 0.0 {
                for (next, earlier) in next[class..classes].iter_mut().zip(&words) {
                    *next += earlier * letters;
                }
            }
        }
        if position.pivots > 0 {
            let before: f64 = words[..classes].iter().sum();
            let after: f64 = next[..classes].iter().sum();
            if position.index == 1 && weight.letter_width() == 1 {
                steps += (after - before) + STEPS_PER_LOOK * before;
            } else {
                steps += position.pivots as f64 * (before + after);
            }
            // The words that begin here. Those with greater entries hardly count, and a second entry is free.
            let first_class = (weight.of_entry(position.least_lead, ring) / unit) as usize;
            if first_class < classes {
                next[first_class] += if position.pivots == 2 { f64::from(ring.q / position.least_lead) } else { 1.0 };
            }
            row += position.pivots;
        }
        words = next;
    }
    Cost { steps, words: words.iter().sum() }
}
