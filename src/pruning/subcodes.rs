//! The subcodes that the low digits of a code decide, as rows for a [`CodeStack`].
//!
//! A code is no better than its subcodes. All codes of given shapes share one, their *core*. From there,
//! each *step* adds the words of one component that a few more of its digits decide.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::algebra::echelon::placed;
use crate::algebra::element::{self, Element};
use crate::algebra::lanes::{self, Lanes};
use crate::codes::component::SeriesWord;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::progress::Progress;
use crate::weights::EntryWeight;
use crate::weights::lightest::Window;
use crate::weights::stack::{self as tower, CodeStack};

/// The ladders and the bounds of cores start afresh at these sizes.
const LADDER_BYTES: usize = 8 << 20;
const REMEMBERED_CORES: usize = 1 << 20;
/// A look at a subcode may take so many nodes for each code that it could rule out, within these bounds.
const EFFORT_PER_CODE: f64 = 4.0;
const EFFORT: [f64; 2] = [1e3, 1e4];

/// The image shifts of a word at zero digits, and what each digit adds to them.
type Word = (Vec<Lanes>, Vec<Vec<Lanes>>);

pub struct Step {
    /// The digits that it needs beyond those of the earlier steps.
    pub places: Range<usize>,
    rungs: Vec<SeriesWord>,
    words: OnceLock<Vec<Word>>,
}

/// The steps of one shape of one component.
pub struct Ladder {
    pub component: usize,
    first: Ideal,
    /// Equal for shapes with the same core.
    core_number: usize,
    /// Image shifts, each with the number of them that are needed.
    core: Vec<(Vec<u32>, usize)>,
    pub steps: Vec<Step>,
}

pub struct Subcodes {
    family: Family,
    metric: EntryWeight,
    pub tower: Box<dyn CodeStack>,
    /// How many subcodes have been looked at.
    pub probes: u64,
    ladders: FxHashMap<(usize, Shape), Arc<Ladder>>,
    core_numbers: FxHashMap<(usize, Ideal), usize>,
    /// By core numbers, the weight of a word, and the floor that it was sought for.
    bounds: FxHashMap<Vec<usize>, (u64, u64)>,
    bytes: usize,
    key: Vec<usize>,
    word: Vec<Lanes>,
}

impl Subcodes {
    pub fn new(family: &Family, metric: EntryWeight) -> Self {
        let tower = tower::new(family.base(), family.image_len(), family.gray_width());
        let (ladders, core_numbers, bounds, key, word) = Default::default();
        Self { family: family.clone(), metric, tower, probes: 0, ladders, core_numbers, bounds, bytes: 0, key, word }
    }

    pub fn ladder(&mut self, i: usize, shape: Shape) -> Arc<Ladder> {
        if let Some(ladder) = self.ladders.get(&(i, shape)) {
            return ladder.clone();
        }
        if self.bytes > LADDER_BYTES {
            self.ladders.clear();
            self.bytes = 0;
        }
        let (family, component) = (&self.family, &self.family.components()[i]);
        let (first, mut steps) = (component.first(shape), Vec::<Step>::new());
        let (lifts, mut core) = (component.lifts(&first), Vec::<Element>::new());
        let mut counts = Vec::new();
        if first.digits.is_empty() {
            core.clone_from(&lifts);
            counts.resize(core.len(), component.log_size_in_a(shape.l).min(component.ring.rank()));
        }
        for rung in if first.digits.is_empty() { Vec::new() } else { component.composition_series(shape) } {
            match steps.last_mut() {
                None if rung.places == 0 => {
                    core.push(component.ring.times(&lifts[rung.generator], &rung.factor));
                    counts.push(component.ring.degree);
                }
                Some(step) if step.places.end == rung.places => step.rungs.push(rung),
                last => {
                    let places = last.map_or(0, |step| step.places.end)..rung.places;
                    steps.push(Step { places, rungs: vec![rung], words: OnceLock::new() });
                }
            }
        }
        core.extend(component.elements(&first).into_iter().skip(lifts.len()).filter(|_| !family.is_base_ring()));
        counts.resize(core.len(), component.log_size_in_a(shape.m).min(component.ring.rank()));
        let next = self.core_numbers.len();
        let core_number = *self.core_numbers.entry((i, component.generated(&core))).or_insert(next);
        let core: Vec<_> = core.iter().map(|word| family.image_shifts_in(i, word)).zip(counts).collect();
        self.bytes += (core.len() + steps.len() + 1) * (128 + 8 * family.image_len());
        self.ladders
            .entry((i, shape))
            .or_insert(Arc::new(Ladder { component: i, first, core_number, core, steps }))
            .clone()
    }

    /// Makes the core level 0 of the tower.
    pub fn build_core(&mut self, ladders: &[Arc<Ladder>]) {
        self.tower.begin(0);
        ladders
            .iter()
            .flat_map(|ladder| &ladder.core)
            .for_each(|(shifts, count)| self.tower.add_shifts(shifts, *count));
    }

    /// The weight of a word of the core, which is below `floor` if such a word is easily found.
    pub fn core_bound(&mut self, ladders: &[Arc<Ladder>], floor: u64, progress: &Progress) -> u64 {
        self.key.clear();
        self.key.extend(ladders.iter().map(|ladder| ladder.core_number));
        let (known, sought) = self.bounds.get(&self.key).copied().unwrap_or((u64::MAX, 0));
        if known < floor || floor <= sought {
            return known;
        }
        if self.bounds.len() * (8 + ladders.len()) > REMEMBERED_CORES {
            self.bounds.clear();
        }
        self.build_core(ladders);
        let codes = ladders.iter().map(|ladder| f64::from(self.family.base().p).powi(ladder.first.digits.len() as i32));
        let bound = self.probe(floor, 8.0 * codes.product::<f64>(), progress).min(known);
        self.bounds.insert(self.key.clone(), (bound, floor));
        bound
    }

    /// Makes `level` of the tower the one below and a step with these digits.
    pub fn build_step(&mut self, level: usize, ladder: &Ladder, step: usize, digits: &[u32]) {
        let (family, i, step) = (&self.family, ladder.component, &ladder.steps[step]);
        let component = &family.components()[i];
        let words = step.words.get_or_init(|| {
            let (lifts, places) = (component.lifts(&ladder.first), ladder.first.digits.len());
            let term = |place: usize| component.sum(ladder.first.shape, &placed(&[1], place, places));
            let terms: Vec<Vec<Vec<u32>>> = (0..step.places.end).map(term).collect();
            let word = |SeriesWord { generator, factor, .. }: &SeriesWord| {
                let image =
                    |element: &Element| lanes::pack(&family.image_shifts_in(i, &component.ring.times(element, factor)));
                (
                    image(&lifts[*generator]),
                    terms.iter().map(|a| image(&element::times_u(a[*generator].clone()))).collect(),
                )
            };
            self.bytes += step.rungs.len() * (step.places.end + 1) * (32 + 8 * family.image_len());
            step.rungs.iter().map(word).collect()
        });
        self.tower.begin(level);
        for (origin, terms) in words {
            self.word.clone_from(origin);
            sum(family, &mut self.word, terms, digits);
            self.tower.add_shifts(&lanes::values(&self.word)[..2 * family.image_len()], component.ring.degree);
        }
    }

    /// The weight of a word at the top of the tower, with an effort that suits so many `codes` above it.
    pub fn probe(&mut self, floor: u64, codes: f64, progress: &Progress) -> u64 {
        self.probes += 1;
        let window = Window { weight: self.metric, floor, ceiling: floor };
        self.tower.probe(window, (codes * EFFORT_PER_CODE).clamp(EFFORT[0], EFFORT[1]) as u64, progress)
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sum(family: &Family, word: &mut [Lanes], terms: &[Vec<Lanes>], digits: &[u32]) {
    for (term, &digit) in terms.iter().zip(digits).filter(|&(_, &digit)| digit != 0) {
        lanes::add_scaled(family.base(), word, term, digit as i32);
    }
}
