//! The three ways to do a pass, and the choice among them by their expected steps.

use super::cost;
use super::enumeration::Pass;
use super::forced_zeros;
use super::lists::Lists;
use super::look_up::{Plan, Tables};
use super::rotation::Rotation;
use super::sharing::{Sharable, run_on_all_threads};
use super::watcher::Watcher;
use super::window::Halt;
use crate::algebra::vector::Vector;

/// A plain pass that is expected to be shorter is not worth planning tables for.
const LEAST_STEPS_FOR_TABLES: f64 = (1 << 18) as f64;
/// If a search is expected to get so far, the pass is cut into shares for the threads. It is so even on one thread,
/// since the word that is found must not depend on their number.
const LEAST_STEPS_FOR_SHARING: f64 = (1 << 21) as f64;

/// How a pass comes by its words.
enum Way {
    /// The [enumeration](super::enumeration) makes every partial word.
    Plain,
    /// It makes only their beginnings, and [looks up](super::look_up) the rest.
    LookUp(Plan),
    /// Words are [solved for](forced_zeros) from their zeros.
    ForcedZeros,
}

/// A way, and the steps that it is expected to take.
struct PricedWay {
    way: Way,
    steps: f64,
}

/// Does a pass for `search`, unless that is expected to have taken more than `effort` steps by the end.
///
/// The search is shown all words up to the covered weight that keep to the caps. But over a field larger than F_3 it
/// may be shown only a lightest one, which would not do for the sieve.
pub fn run_cheapest<V: Vector, S: Sharable + Watcher<V>>(
    pass: &Pass<'_, V>,
    rotation: &Rotation,
    effort: u64,
    lists: &mut Lists<V>,
    search: &mut S,
) -> Result<(), Halt> {
    let caps_by_position = rotation.caps_by_position(pass.covered, pass.form);
    let PricedWay { way, steps } = cheapest(pass, &caps_by_position);
    let steps_at_end = search.steps() as f64 + steps;
    if steps_at_end as u64 > effort {
        return Err(Halt);
    }
    let is_shared = steps_at_end >= LEAST_STEPS_FOR_SHARING;
    let tables = match way {
        Way::ForcedZeros => return forced_zeros::run(pass.form, &caps_by_position, is_shared, search),
        Way::LookUp(plan) => Some(Tables::new(pass.form, &caps_by_position[..plan.end], &plan.openings, search)?),
        Way::Plain => None,
    };
    let pass = Pass { tables: tables.as_ref(), ..*pass };
    if is_shared { run_on_all_threads(&pass, lists, search) } else { pass.run(lists, search) }
}

fn cheapest<V: Vector>(pass: &Pass<'_, V>, caps_by_position: &[u64]) -> PricedWay {
    let form = pass.form;
    let positions = cost::positions(form);
    let mut best =
        PricedWay { way: Way::Plain, steps: cost::of_pass(form, &positions, pass.caps_by_pivot, pass.covered).steps };
    if let Some(steps) = forced_zeros::expected_steps(form, caps_by_position)
        && steps < best.steps
    {
        best = PricedWay { way: Way::ForcedZeros, steps };
    }
    if best.steps >= LEAST_STEPS_FOR_TABLES
        && let Some(plan) = Plan::cheapest(form, &positions, caps_by_position)
        && plan.steps < best.steps
    {
        best = PricedWay { steps: plan.steps, way: Way::LookUp(plan) };
    }
    best
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rustc_hash::FxHashSet;

    use super::*;
    use crate::algebra::matrix::Matrix;
    use crate::algebra::modulus::Modulus;
    use crate::progress::Progress;
    use crate::testing::seeded;
    use crate::weights::form::WeightedForm;
    use crate::weights::image_weight::ImageWeight;
    use crate::weights::look_up::Opening;
    use crate::weights::passes::Passes;
    use crate::weights::window::{Bounds, Window};
    use crate::weights::word_search::WordSearch;

    type Word = Vec<u32>;

    /// Entries of all valuations are equally likely, so that many codes are not free. The last row is not zero.
    fn any_code(moduli: &'static [u64]) -> impl Strategy<Value = Matrix> {
        (prop::sample::select(moduli), 2..7usize).prop_flat_map(|(q, half_length)| {
            let ring = Modulus::new(q).unwrap();
            let columns = 2 * half_length;
            let rows = 5000u32.ilog(ring.q).min(columns as u32 - 1) as usize;
            let row = (prop::collection::vec(0..ring.q, columns), 0..ring.s);
            prop::collection::vec(row, 1..=rows).prop_map(move |rows| {
                let mut entries: Vec<u32> = rows.iter().flat_map(|(row, v)| ring.scaled(row, ring.p.pow(*v))).collect();
                *entries.last_mut().unwrap() = ring.q / ring.p;
                Matrix { ring, columns, entries }
            })
        })
    }

    fn any_weight() -> impl Strategy<Value = ImageWeight> {
        prop::sample::select(vec![
            ImageWeight::Lee,
            ImageWeight::Euclid,
            ImageWeight::HAMMING,
            ImageWeight::Homogeneous { letter_width: 1, grain: 2 },
            ImageWeight::Homogeneous { letter_width: 2, grain: 1 },
        ])
    }

    /// But zero.
    fn all_words(code: &Matrix) -> FxHashSet<Word> {
        let mut words = FxHashSet::from_iter([vec![0; code.columns]]);
        for row in code.rows() {
            for mut word in words.clone() {
                for _ in 1..code.ring.q {
                    code.ring.add_scaled(&mut word, row, 1);
                    words.insert(word.clone());
                }
            }
        }
        words.retain(|word| !word.is_zero());
        words
    }

    /// Keeps all words that it is shown.
    struct Collector(FxHashSet<Word>);

    impl Watcher<Word> for Collector {
        fn heaviest_wanted(&self) -> u64 {
            u64::MAX
        }

        fn shown_below(&self) -> u64 {
            u64::MAX
        }

        fn meet(&mut self, word: &Word, _: u64) -> Result<(), Halt> {
            self.0.insert(word.clone());
            Ok(())
        }

        fn count_steps(&mut self, _: u64) -> Result<(), Halt> {
            Ok(())
        }
    }

    proptest! {
        #![proptest_config(seeded(1500))]
        #[test]
        fn any_tables_show_all_words_that_keep_to_the_caps(
            code in any_code(&[2, 3, 4, 5, 8, 9]),
            weight in any_weight(),
            covered_per_hundred in 30..100u64,
            extra_positions in 0..5usize,
            due_from in prop::collection::vec(0..9usize, 8),
        ) {
            let Matrix { ring, columns, .. } = code;
            let howell = code.howell::<Word>(&Progress::new()).unwrap();
            let form = WeightedForm { ring, columns, weight, pivots: &howell.pivots };
            let width = weight.letter_width();
            let words = all_words(&code);
            let covered = words.iter().map(|word| form.weigh(word)).max().unwrap().min(16) * covered_per_hundred / 100;
            let end = (howell.pivots.last().unwrap().column / width + 1 + extra_positions).min(columns / width);

            let mut seen = Collector(FxHashSet::default());
            let mut passes = Passes::new(form, Some(width));
            let cover = passes.cover(covered);
            let outcome = passes.for_each(cover, &Progress::new(), |pass, rotation| {
                let caps = rotation.caps_by_position(covered, form);
                // A table of very many tails would only slow the test down.
                let least_spent = caps[end - 1].saturating_sub(3 * weight.of_lightest_letter(ring)).max(1);
                let openings = (least_spent..=caps[end - 1]).zip(&due_from);
                let openings = openings.map(|(spent, &position)| Opening { spent, position: position.max(end.saturating_sub(3)) });
                let tables = Tables::new(form, &caps[..end], &openings.collect::<Vec<Opening>>(), &mut seen)?;
                Pass { tables: Some(&tables), ..*pass }.run(&mut Lists::default(), &mut seen)
            });
            prop_assert!(outcome.is_ok() && seen.0.is_subset(&words));

            let units: Vec<u32> = (1..ring.q).filter(|&unit| unit % ring.p != 0 && weight.is_kept_by(unit, ring)).collect();
            for word in &words {
                let keeps_to_cap = |letters: usize| {
                    form.weigh_through(word, letters * width - 1) * columns as u64 <= covered * (letters * width) as u64
                };
                if (1..=end).all(keeps_to_cap) {
                    prop_assert!(units.iter().any(|&unit| seen.0.contains(&ring.scaled(word, unit))), "{word:?}");
                }
            }
        }

        #[test]
        fn forced_zeros_meet_a_lightest_word_in_the_cover_of_its_weight(code in any_code(&[5, 7, 13]), is_shared: bool) {
            let howell = code.howell::<Word>(&Progress::new()).unwrap();
            let weight = ImageWeight::HAMMING;
            let form = WeightedForm { ring: code.ring, columns: code.columns, weight, pivots: &howell.pivots };
            let distance = all_words(&code).iter().map(|word| form.weigh(word)).min().unwrap();

            let progress = Progress::new();
            let mut search = WordSearch::new(Bounds::new(Window::at_least(weight, 0), 1), Vec::new(), &progress);
            let mut passes = Passes::new(form, None);
            let cover = passes.cover(distance);
            let _ = passes.for_each(cover, &Progress::new(), |pass, rotation| {
                forced_zeros::run(pass.form, &rotation.caps_by_position(distance, form), is_shared, &mut search)
            });
            prop_assert_eq!(search.bounds.upper, distance);
        }
    }
}
