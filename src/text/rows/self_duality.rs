//! Telling the self-dual rows of a tile, at the cost of one vector sum for each row that is not.
//!
//! For given shapes, self-duality is a set of affine equations in a. The values of eight of them are the
//! *syndrome*, which grows by a fixed vector with each increment of a. Only where it is zero are all equations tested.

use super::pattern::Pattern;
use crate::algebra::lanes::{self, Lanes};
use crate::algebra::modulus::Modulus;
use crate::codes::self_dual::check::Equations;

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
        let end = pattern.by_shapes[number].end.min(pattern.rows.len());
        let mut increases = vec![Lanes::default(); pattern.increments.len()];
        let mut is_known = vec![false; pattern.increments.len()];
        for &row in &pattern.rows[start + 1..end] {
            let increment = usize::from(row.increment);
            if !is_known[increment] {
                increases[increment] =
                    equations.syndrome_of_increase(first, lanes::values(&pattern.increment_to(row).a));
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
