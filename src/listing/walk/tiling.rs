//! Cutting a listing into *tiles*: ranges that follow one *pattern* wherever they occur.
//!
//! The lists and the index are sums over the components. So while only the fastest digits or groups
//! change, a code is the first of its tile plus something that depends on its place in the tile alone.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Walk;
use super::listing::Listing;
use crate::algebra::digits::small_value;
use crate::codes::component::SharedTerms;
use crate::remembered::Remembered;

/// Long enough that moving between tiles costs little, short enough that a pattern stays in the cache.
/// Only a lengthened tile has more.
pub const MOST_TILE_CODES: usize = 1024;
/// A tile with fewer codes is *lengthened* by one more group, if that has room.
const FEWEST_TILE_CODES: usize = 128;
/// The room for that: so many codes, and so many entries in one list of each.
const MOST_LENGTHENED_CODES: usize = 1 << 14;
const MOST_LENGTHENED_ENTRIES: usize = 1 << 19;

/// Names a pattern. Tiles with one key differ from their first codes in the same way, as far as both reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PatternKey {
    /// Every choice in the `count` fastest groups of one section.
    Groups { section: usize, count: usize },
    /// Within one shape of the last component: every value of its `full` lowest digits, for some values of the next.
    /// `terms` is `None` for a shape without digits.
    Digits { terms: Option<SharedTerms>, full: usize },
}

/// A range of `len` codes that follows a pattern.
#[derive(Clone, Copy)]
pub struct Tile {
    pub pattern: PatternKey,
    pub len: usize,
}

/// Finds the tile at each place of a listing.
pub struct Tiling<'a> {
    listing: &'a Listing,
    /// Whether a tile may hold several shapes.
    mixes_shapes: bool,
    /// By section, the tile of its fastest groups, if those are small enough for one.
    of_groups: Remembered<usize, Option<Tile>>,
}

impl<'a> Tiling<'a> {
    pub fn new(listing: &'a Listing, mixes_shapes: bool) -> Self {
        Self { listing, mixes_shapes, of_groups: Remembered::default() }
    }

    /// The tile that `walk` is in. `None` where there is no pattern: within a large self-dual group, one
    /// step changes the digits in a way that depends on the others.
    #[inline]
    pub fn tile(&mut self, walk: &Walk) -> Option<Tile> {
        if self.mixes_shapes {
            let section = walk.section();
            let of_groups = *self.of_groups.get_or_make(section, || tile_of_groups(self.listing, section));
            if of_groups.is_some() {
                return of_groups;
            }
        }
        if self.listing.is_self_dual() { None } else { Some(tile_of_digits(walk)) }
    }

    /// How far back from `walk`, which is at this position of the listing, a tile can start.
    pub fn offset(&mut self, walk: &Walk, position: &BigUint) -> usize {
        let Some(tile) = self.tile(walk) else { return 0 };
        match tile.pattern {
            PatternKey::Groups { section, .. } => {
                let offset = (position - self.listing.section_start(section)) % tile.len;
                offset.to_usize().expect("it is below the length of a tile")
            }
            PatternKey::Digits { full, .. } => {
                let last = &walk.ideals()[walk.ideals().len() - 1];
                small_value(&last.digits[..full], walk.family().base().p)
            }
        }
    }
}

/// Takes the fastest groups for as long as all their choices fit a tile.
fn tile_of_groups(listing: &Listing, section: usize) -> Option<Tile> {
    // The other families gain too little to pay for judging more shapes in each tile. And a section of the
    // self-dual listing may be too short to repay a long pattern.
    let family = &listing.family;
    let may_lengthen = (family.generator_count() > 1 || !family.alphabet().has_u) && !listing.is_self_dual();
    let lengthened = (MOST_LENGTHENED_ENTRIES / family.list_len()).clamp(MOST_TILE_CODES, MOST_LENGTHENED_CODES);
    let mut count = 0;
    let mut len = 1usize;
    for group in (0..listing.groups().len()).rev() {
        let most = if may_lengthen && len < FEWEST_TILE_CODES { lengthened } else { MOST_TILE_CODES };
        match (listing.choices(section, group) * len).to_usize() {
            Some(longer) if longer <= most => len = longer,
            _ => break,
        }
        count += 1;
    }
    if count == 0 { None } else { Some(Tile { pattern: PatternKey::Groups { section, count }, len }) }
}

/// For p = 3, a tile has up to 3⁶ = 729 codes: every value of the `full` = 6 lowest digits, for one value of the next.
/// For p = 37 it has every value of the lowest digit, for up to 27 values of the next, from the current one on.
/// So for large p, where a tile ends depends on where the walk began.
fn tile_of_digits(walk: &Walk) -> Tile {
    let last = walk.ideals().len() - 1;
    let ideal = &walk.ideals()[last];
    if ideal.digits.is_empty() {
        return Tile { pattern: PatternKey::Digits { terms: None, full: 0 }, len: 1 };
    }
    let p = walk.family().base().p as usize;
    // One digit is left to be the next.
    let full = (MOST_TILE_CODES.ilog(p) as usize).min(ideal.digits.len() - 1);
    let codes_per_value = p.pow(full as u32);
    let values_of_next = (p - ideal.digits[full] as usize).min(MOST_TILE_CODES / codes_per_value);
    let terms = walk.family().components()[last].shared_terms(ideal.shape);
    Tile { pattern: PatternKey::Digits { terms: Some(terms), full }, len: codes_per_value * values_of_next }
}

impl Walk {
    /// Moves from the start of a tile to the start of the next.
    #[inline]
    pub fn leave_tile(&mut self, tile: Tile) {
        match tile.pattern {
            PatternKey::Groups { count, .. } => self.advance_before(count),
            PatternKey::Digits { full, .. } => {
                let codes_per_value = self.family().base().p.pow(full as u32);
                self.advance_digit(full, tile.len as u32 / codes_per_value);
            }
        }
    }
}
