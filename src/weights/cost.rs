//! What a pass will cost, if the code is like a random one with the same pivots.
//!
//! Such a code gives a column with the pivot p^v each entry with the chance 1/p^v, and any other column each entry
//! with the chance 1/q. So the expected numbers of partial words follow column by column, by their weight.
//!
//! Codes with repeated roots often have sparse rows, which leave most words zero in most columns. So a column counts as
//! random only for a share of the words, its *density*. The others can have just the multiples of its pivot.

use super::form::WeightedForm;
use crate::algebra::echelon::Pivot;
use crate::algebra::vector::Vector;

/// Greater weights are counted in coarser units.
const MOST_CLASSES: usize = 32;
/// On a pivot 1, a word that can afford no entry costs only a look at what it has spent.
const STEPS_PER_LOOK: f32 = 0.2;
/// A typical partial word is a sum of so many rows.
const ROWS_PER_WORD: f32 = 3.0;

/// What is expected of a pass.
#[derive(Clone, Copy)]
pub struct Cost {
    /// The partial words that are made or tested.
    pub steps: f64,
    /// The words that keep to the caps and are no heavier than the weight that is covered.
    pub words: f64,
}

/// Expected numbers by weight, in some unit.
type ByWeight = [f32; MOST_CLASSES];

/// By column, the share of the partial words that arrive with an entry which the pivot there cannot clear.
pub fn densities<V: Vector>(form: WeightedForm<'_, V>) -> Vec<f32> {
    let mut densities = vec![0.0; form.columns];
    let mut rows_before = 0;
    for (column, density) in densities.iter_mut().enumerate() {
        let pivot = form.pivots.get(rows_before).filter(|pivot| pivot.column == column);
        let lead = pivot.map_or(form.ring.q, |pivot| pivot.lead);
        if lead > 1 && rows_before > 0 {
            let has_remainder = |earlier: &&Pivot<V>| form.ring.split(earlier.row.get(column), lead).1 != 0;
            let rows = form.pivots[..rows_before].iter().filter(has_remainder).count();
            *density = (ROWS_PER_WORD * rows as f32 / rows_before as f32).min(1.0);
        }
        rows_before += usize::from(pivot.is_some());
    }
    densities
}

/// For a pass with these `caps` that covers the weights up to `covered`.
pub fn of_pass<V>(form: WeightedForm<'_, V>, densities: &[f32], caps: &[u64], covered: u64) -> Cost {
    let unit = covered / MOST_CLASSES as u64 + 1;
    // By valuation of the lead, where a column without a pivot has that of q.
    let leads = (0..=form.ring.s).map(|valuation| form.ring.p.pow(valuation));
    let multiples: Vec<ByWeight> = leads.map(|lead| multiples_by_weight(form, lead, covered, unit)).collect();

    let mut words: ByWeight = [0.0; MOST_CLASSES];
    let mut steps = 0.0;
    let mut row = 0;
    for (column, density) in densities.iter().enumerate().skip(form.pivots[0].column) {
        let pivot = form.pivots.get(row).filter(|pivot| pivot.column == column);
        let lead = pivot.map_or(form.ring.q, |pivot| pivot.lead);
        let of_lead = &multiples[form.ring.valuation(lead) as usize];
        let chance = density / lead as f32;
        let cap = caps.get(row).copied().unwrap_or(covered);
        let classes = (cap / unit) as usize + 1;

        let mut next: ByWeight = [0.0; MOST_CLASSES];
        for weight in 0..classes {
            let entries = chance * multiples[0][weight] + (1.0 - density) * of_lead[weight];
            if entries > 0.0 {
                for (next, earlier) in next[weight..classes].iter_mut().zip(&words) {
                    *next += earlier * entries;
                }
            }
        }
        if pivot.is_some() {
            let before: f32 = words[..classes].iter().sum();
            let after: f32 = next[..classes].iter().sum();
            steps += if lead == 1 { (after - before) + STEPS_PER_LOOK * before } else { before + after };
            // The words that begin here. Those with greater entries hardly count.
            if let Some(count) = next[..classes].get_mut((form.weight.of_entry(lead.into()) / unit) as usize) {
                *count += 1.0;
            }
            row += 1;
        }
        words = next;
    }
    Cost { steps: f64::from(steps), words: words.iter().sum::<f32>().into() }
}

/// How many multiples of `lead` in Z_q have each weight.
fn multiples_by_weight<V>(form: WeightedForm<'_, V>, lead: u32, heaviest: u64, unit: u64) -> ByWeight {
    let (q, lead) = (u64::from(form.ring.q), u64::from(lead));
    let mut entries: ByWeight = [0.0; MOST_CLASSES];
    entries[0] = 1.0;
    // Of very many multiples only some are looked at, and each stands for its neighbours.
    let stride = q / lead / 256 + 1;
    for size in (lead..=q / 2).step_by((stride * lead) as usize) {
        let weight = form.weight.of_entry(size);
        if weight > heaviest {
            break;
        }
        entries[(weight / unit) as usize] += if 2 * size == q { 1.0 } else { 2.0 * stride as f32 };
    }
    entries
}
