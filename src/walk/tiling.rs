//! Cutting a listing into *tiles*: stretches that follow one pattern wherever they occur.
//!
//! Generators and index are sums over the components. So while only the fastest digits or components
//! change, a code is the first of its tile plus something that depends on its place in the tile alone.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Walk;
use crate::algebra::digits::from_digits;
use crate::codes::ideal::Shape;

/// Long enough that moving between tiles costs little, short enough that a pattern stays in the cache.
pub const MOST_TILE_CODES: usize = 1024;

/// Tiles with equal patterns differ from their first codes in the same way, as far as both reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// Every choice in the `count` fastest components, or pairs, within one section of the listing.
    Cycle { section: usize, count: usize },
    /// Within one shape of the last component, whose digits have these `terms`: every value of the
    /// `full` lowest digits, for some values of the next.
    Digits { terms: (Shape, usize), full: usize },
}

/// The small components that run fastest in one section of a listing.
#[derive(Default)]
struct Cycle {
    section: usize,
    count: usize,
    len: usize,
    components: Vec<usize>,
}

pub struct Tiling {
    /// Whether a tile may hold several shapes.
    mixes_shapes: bool,
    cycle: Option<Cycle>,
}

impl Tiling {
    pub fn new(mixes_shapes: bool) -> Self {
        Self { mixes_shapes, cycle: None }
    }

    /// The components whose shapes change within the current tile.
    pub fn inner_components(&self) -> &[usize] {
        self.cycle.as_ref().map_or(&[], |cycle| &cycle.components)
    }

    /// The pattern and the length of the tile that `walk` is in. `None` where there is no pattern:
    /// within a large self-dual pair, one step changes digits in a way that depends on the others.
    pub fn tile(&mut self, walk: &Walk) -> Option<(Pattern, usize)> {
        let section = walk.self_dual.as_ref().map_or(0, |walk| walk.section());
        self.cycle.take_if(|cycle| cycle.section != section);
        let cycle = self.cycle.get_or_insert_with(|| find_cycle(walk, section, self.mixes_shapes));
        if cycle.count > 0 {
            return Some((Pattern::Cycle { section, count: cycle.count }, cycle.len));
        }
        if walk.is_self_dual() {
            return None;
        }
        let (ideal, component) = walk.choice.ideals().last().zip(walk.family.components().last())?;
        let p = component.ring.base.p as usize;
        let full = (MOST_TILE_CODES.ilog(p) as usize).min(ideal.digits.len().saturating_sub(1));
        let block = p.pow(full as u32);
        let values = ideal.digits.get(full).map_or(1, |&digit| (p - digit as usize).min(MOST_TILE_CODES / block));
        // All shapes without digits share a pattern of their own.
        let terms = if ideal.digits.is_empty() {
            (Shape::default(), usize::MAX)
        } else {
            (component.shared_terms(ideal.shape).key, component.shared_terms(ideal.shape).first_place)
        };
        Some((Pattern::Digits { terms, full }, block * values))
    }

    /// How far `walk`, which is at `position`, is from the start of its tile.
    pub fn offset(&mut self, walk: &Walk, position: &BigUint) -> usize {
        let offset = match self.tile(walk) {
            None => BigUint::ZERO,
            Some((Pattern::Cycle { section, .. }, len)) => (position - walk.listing.section_start(section)) % len,
            Some((Pattern::Digits { full, .. }, _)) => {
                let ideals = walk.choice.ideals();
                from_digits(&ideals[ideals.len() - 1].digits[..full], walk.family.base().p)
            }
        };
        offset.to_usize().unwrap_or(0)
    }
}

impl Walk {
    /// Moves from the start of a tile to the start of the next.
    #[inline]
    pub fn leave_tile(&mut self, pattern: Pattern, len: usize) {
        let components = self.choice.ideals().len();
        match (pattern, &mut self.self_dual) {
            (Pattern::Cycle { count, .. }, Some(walk)) => walk.advance(count, &mut self.choice),
            (Pattern::Cycle { count, .. }, None) if count == components => {}
            (Pattern::Cycle { count, .. }, None) => self.advance_at(components - count - 1, 0),
            (Pattern::Digits { full, .. }, _) => {
                let shape = self.choice.ideals()[components - 1].shape;
                if let Some(digit) = self.choice.edit(components - 1, shape).digits.get_mut(full) {
                    *digit += len as u32 / self.family.base().p.pow(full as u32) - 1;
                }
                self.advance_at(components - 1, full);
            }
        }
    }
}

fn find_cycle(walk: &Walk, section: usize, mixes_shapes: bool) -> Cycle {
    let mut cycle = Cycle { section, len: 1, ..Cycle::default() };
    let mut add = |(components, choices): (Vec<usize>, BigUint)| {
        cycle.len = (choices * cycle.len).to_usize().filter(|&len| mixes_shapes && len <= MOST_TILE_CODES)?;
        cycle.count += 1;
        cycle.components.extend(components);
        Some(())
    };
    let groups = walk.listing.groups().into_iter().enumerate().rev();
    groups.map(|(group, members)| (members, walk.listing.choices(section, group))).try_for_each(&mut add);
    cycle
}
