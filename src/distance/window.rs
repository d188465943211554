//! What a search for light words is asked, what it knows on the way, and what it answers.

use super::divisibility::Divisibility;
use super::metric::Metric;
use super::objective::{NO_VALUE, Objective};
use super::shown_bounds::ShownBounds;
use crate::progress::Progress;

/// The search ends early at a word lighter than `floor`, or at a lower bound of `ceiling`. Under another
/// objective than the weight, these and all that is found are values.
#[derive(Clone, Copy)]
pub struct Window {
    pub weight: Metric,
    pub objective: Objective,
    pub floor: u64,
    pub ceiling: u64,
    /// No word is lighter than this.
    pub known_lower: u64,
    /// What is known of all weights, beyond what the rows tell.
    pub divisibility: Divisibility,
    /// It gives up after about so many steps.
    pub budget: u64,
    pub shown: ShownBounds,
}

impl Window {
    /// For the exact distance, if that is at least `floor`.
    pub fn at_least(weight: Metric, floor: u64) -> Self {
        Self {
            weight,
            objective: Objective::Weight,
            floor,
            ceiling: u64::MAX,
            known_lower: 1,
            divisibility: Divisibility::NONE,
            budget: u64::MAX,
            shown: ShownBounds::OF_WHOLE_CODE,
        }
    }
}

/// The distance lies in `lower..=weight`, and the two are equal unless the window ended the search.
pub struct Found {
    pub lower: u64,
    /// That of the word, or its value under another objective. It is `u64::MAX` if no word has been met.
    pub weight: u64,
    pub word: Vec<u32>,
}

impl Found {
    /// For a code in which no word has a value.
    pub const NO_WORD: Self = Self { lower: NO_VALUE, weight: NO_VALUE, word: Vec::new() };

    /// Whether it tells all that the window asks.
    pub fn answers(&self, window: Window) -> bool {
        self.weight < window.floor || self.lower >= self.weight.min(window.ceiling)
    }

    /// What two searches of one code have found together.
    pub fn merged(self, other: Self) -> Self {
        let lower = self.lower.max(other.lower);
        let lighter = if other.weight < self.weight { other } else { self };
        Self { lower: lower.min(lighter.weight), ..lighter }
    }
}

/// What is known of a distance.
#[derive(Clone, Copy)]
pub enum Known {
    Exactly(u64),
    AtLeast(u64),
}

/// What a running search knows of the distance. Only `upper` and `floor` are values, and the others are weights.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub divisibility: Divisibility,
    /// The passes so far would have met a lightest word, if it weighed no more than this.
    pub covered: u64,
    /// No word is lighter than this, unless it is as heavy as `upper`. The window may have known more than the passes.
    pub lower: u64,
    /// The least value that has been seen.
    pub upper: u64,
    /// The greatest weight of a word that matters: one below the ceiling, and lighter than `upper`.
    pub heaviest_wanted: u64,
    /// Any value below this ends the search.
    floor: u64,
    /// That of the objective.
    surplus: u64,
    pub shown: ShownBounds,
}

impl Bounds {
    /// Before any word has been seen. `divisor` divides every weight.
    #[inline(always)]
    pub fn new(window: Window, divisor: u64) -> Self {
        let surplus = window.objective.surplus();
        let mut bounds = Self {
            divisibility: window.divisibility,
            covered: 0,
            lower: window.known_lower.saturating_sub(surplus).max(1),
            upper: u64::MAX,
            heaviest_wanted: window.ceiling.saturating_sub(1 + surplus),
            floor: window.floor,
            surplus,
            shown: window.shown,
        };
        bounds.learn(Divisibility::by(divisor));
        bounds
    }

    #[inline(always)]
    pub fn learn(&mut self, divisibility: Divisibility) {
        self.divisibility = self.divisibility.stricter(divisibility);
        self.lower = self.divisibility.round_up(self.lower);
        self.heaviest_wanted = self.divisibility.round_down(self.heaviest_wanted);
    }

    /// Takes note of a value below `upper`.
    pub fn lower_upper_to(&mut self, value: u64) {
        self.upper = value;
        self.heaviest_wanted =
            self.heaviest_wanted.min(self.divisibility.round_down(value.saturating_sub(1 + self.surplus)));
    }

    /// Only a word that is lighter can lower `upper`.
    #[inline(always)]
    pub fn least_useless_weight(&self) -> u64 {
        self.upper.saturating_sub(self.surplus)
    }

    /// Takes note that the passes for this weight are done.
    pub fn cover(&mut self, covered: u64) {
        self.covered = self.covered.max(covered);
        self.lower = self.lower.max(self.lightest_uncovered());
    }

    pub fn lightest_uncovered(&self) -> u64 {
        self.divisibility.round_up(self.covered + 1)
    }

    /// Whether the question of the window is answered.
    #[inline(always)]
    pub fn are_settled(&self) -> bool {
        self.lower > self.heaviest_wanted || self.upper < self.floor
    }

    /// No word at all is lighter. A pass does not see all that it covers, but only what is wanted.
    pub fn proven_lower(&self) -> u64 {
        let of_weights = self.lower.min(self.divisibility.round_up(self.heaviest_wanted + 1));
        of_weights.saturating_add(self.surplus).min(self.upper)
    }

    /// Shows the bounds to whoever watches.
    #[cold]
    pub fn report(&self, progress: &Progress) {
        self.shown.show(self.proven_lower(), self.upper, progress);
    }
}
