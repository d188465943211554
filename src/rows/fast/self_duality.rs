//! Telling the self-dual rows of a tile, at the cost of one vector sum for each row that is not.
//!
//! For given shapes, self-duality is a set of affine equations in a. The values of eight of them are the
//! *syndrome*, which grows by a fixed vector with each increment of a. Only where it is zero are all equations tested.

use super::pattern::Pattern;
use crate::algebra::lanes::{self, Lanes};
use crate::algebra::modulus::Modulus;
use crate::cache::Cache;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::codes::self_dual::check::{Equations, partner_in_family, shapes_allow, shapes_allow_in};

const VERDICT_BYTES: usize = 1 << 18;

/// Whether the shapes of a component and its reciprocal allow self-duality. With tables that takes many inner
/// products, and the same few pairs of shapes come up in tile after tile.
pub struct PairVerdicts(Cache<Pair, bool>);

/// A component, its shape and that of its reciprocal.
#[derive(PartialEq, Eq, Hash)]
struct Pair {
    component: usize,
    shapes: [Shape; 2],
}

impl Default for PairVerdicts {
    fn default() -> Self {
        Self(Cache::with_budget(VERDICT_BYTES))
    }
}

impl PairVerdicts {
    /// As [`shapes_allow`].
    pub fn shapes_allow(&mut self, family: &Family, shape: impl Fn(usize) -> Shape) -> bool {
        if family.generator_count() > 1 && family.components().len() > 1 {
            for component in (0..family.components().len()).rev() {
                let members = [component, partner_in_family(family, component)];
                let pair = Pair { component, shapes: members.map(&shape) };
                let slot = match self.0.slot(&pair) {
                    Some(slot) => slot,
                    None => self.0.insert(pair, shapes_allow_in(family, members.into_iter(), &shape), 0),
                };
                if !self.0[slot] {
                    return false;
                }
            }
        }
        // The pairs only reject early. The test of the contents takes all components together.
        shapes_allow(family, shape)
    }
}

/// Which rows with given shapes are self-dual.
pub enum SelfDuality {
    Never,
    Always,
    DependsOnA(Box<Test>),
}

/// The equations for given shapes, and what a pattern does to their syndrome.
pub struct Test {
    equations: Equations,
    /// The first equation of the syndrome.
    first: usize,
    /// By increment of the pattern, what the syndrome grows by. It is zero for those that these rows do not use.
    increases: Vec<Lanes>,
}

/// The syndrome of the current row of a streak.
pub struct Syndrome<'a> {
    value: Lanes,
    increases: &'a [Lanes],
}

impl SelfDuality {
    /// For the rows of `pattern.by_shapes[number]`. The syndrome starts at equation `first`, which is likely to fail.
    pub fn depending_on(equations: Equations, first: usize, pattern: &Pattern, number: usize) -> Self {
        let start = if number == 0 { 0 } else { pattern.by_shapes[number - 1].end };
        let end = pattern.by_shapes[number].end.min(pattern.steps.len());
        let mut increases = vec![Lanes::default(); pattern.increments.len()];
        let mut is_known = vec![false; pattern.increments.len()];
        for &step in &pattern.steps[start + 1..end] {
            let increment = usize::from(step);
            if !is_known[increment] {
                increases[increment] =
                    equations.syndrome_of_increase(first, lanes::values(&pattern.increment_to(step).a));
                is_known[increment] = true;
            }
        }
        Self::DependsOnA(Box::new(Test { equations, first, increases }))
    }

    /// Whether the row with this a is self-dual. Tries the equation `suspect` first, and sets that to one that fails.
    #[inline(always)]
    pub fn test(&self, a: &[u32], suspect: &mut usize) -> bool {
        match self {
            Self::Never => false,
            Self::Always => true,
            Self::DependsOnA(test) => test.equations.test(a, suspect),
        }
    }

    /// That of the row with this a, unless the shapes decide.
    #[inline(always)]
    pub fn syndrome(&self, a: &[u32]) -> Option<Syndrome<'_>> {
        match self {
            Self::Never | Self::Always => None,
            Self::DependsOnA(test) => {
                Some(Syndrome { value: test.equations.syndrome(test.first, a), increases: &test.increases })
            }
        }
    }
}

impl Syndrome<'_> {
    /// Follows a by one increment of the pattern.
    #[inline(always)]
    pub fn step(&mut self, ring: Modulus, increment: u16) {
        self.value = lanes::add_lanes(ring, self.value, self.increases[usize::from(increment)]);
    }

    /// If not, the row is not self-dual.
    #[inline(always)]
    pub fn vanishes(&self) -> bool {
        self.value == Lanes::default()
    }
}
