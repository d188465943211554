//! Finding the matches that the rows do not know of, such as the same long numerals or ranges of a
//! binary vector. It looks only between the known ones, and only from the start of a numeral.

use multiversion::multiversion;

use crate::hash::hash;
use crate::rows::zstd::matches::{BLANKS, Finished, Match, MatchList, common_suffix, eight_bytes};

const SLOT_BITS: u32 = 15;

/// How long a match must be for the [`Matcher`] to look for it. Between frames of equal size, the first here is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Matching {
    Off,
    From8Bytes,
    From16Bytes,
    From24Bytes,
}

impl Matching {
    pub const FASTEST_FIRST: [Self; 4] = [Self::Off, Self::From24Bytes, Self::From16Bytes, Self::From8Bytes];
}

/// A hash table of places in a text, and the matches that it has led to.
pub struct Matcher {
    /// By hash, where a key was last seen.
    seen: Box<[u32; 1 << SLOT_BITS]>,
    matches: MatchList,
}

impl Matcher {
    pub fn new() -> Self {
        Self { seen: bytemuck::zeroed_box(), matches: MatchList::new() }
    }

    /// The `known` matches, and some more between them.
    pub fn add_to<'a>(&'a mut self, text: &[u8], known: Finished<'a>, matching: Matching) -> Finished<'a> {
        match matching {
            Matching::Off => return known,
            Matching::From8Bytes => search::<1>(self, text, known),
            Matching::From16Bytes => search::<2>(self, text, known),
            Matching::From24Bytes => search::<3>(self, text, known),
        }
        self.matches.finish()
    }
}

/// Looks up keys of 8·`EIGHTS` bytes in each gap, and extends a key that was seen before in both directions.
///
/// ```text
/// … last match │       ← before │ key │ rest →       │ next known match …
///             done              at                 gap_end
/// ```
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn search<const EIGHTS: usize>(matcher: &mut Matcher, text: &[u8], known: Finished<'_>) {
    let Matcher { seen, matches } = matcher;
    seen.fill(0);
    matches.clear();
    let mut done = 0;
    for i in BLANKS..known.starts.len() {
        let gap_end = known.starts[i] as usize;
        let known_end = known.ends[i] as usize;
        let mut at = done;
        while at + 8 * EIGHTS <= gap_end {
            let key = key_at::<EIGHTS>(text, at);
            let source = std::mem::replace(&mut seen[slot_of(&key)], at as u32) as usize;
            if source < at && key_at::<EIGHTS>(text, source) == key {
                let before = common_suffix(text, at, source, at - done);
                done = end_of_found(text, at, source, 8 * EIGHTS, gap_end);
                matches.push(Match { start: at - before, end: done, distance: at - source });
                at = done;
            } else {
                // About half a key is skipped, and then the rest of a numeral.
                let skipped = at + 4 * EIGHTS - 2;
                at = skipped + bytes_before_comma(eight_bytes(text, skipped)) + 1;
            }
        }
        matches.push(Match { start: gap_end, end: known_end, distance: known.distances[i] as usize });
        done = known_end;
    }
}

#[inline(always)]
fn key_at<const EIGHTS: usize>(text: &[u8], at: usize) -> [u64; EIGHTS] {
    std::array::from_fn(|i| eight_bytes(text, at + 8 * i))
}

#[inline(always)]
fn slot_of<const EIGHTS: usize>(key: &[u64; EIGHTS]) -> usize {
    (hash(key) >> (64 - SLOT_BITS)) as usize
}

/// Where the text from `at` on stops repeating that from `source` on, or `limit`. The first `len` bytes agree.
#[inline(always)]
fn end_of_found(text: &[u8], at: usize, source: usize, mut len: usize, limit: usize) -> usize {
    let mut same = 8;
    while same == 8 && at + len < limit {
        same = (eight_bytes(text, at + len) ^ eight_bytes(text, source + len)).trailing_zeros() as usize / 8;
        len += same;
    }
    limit.min(at + len)
}

/// It is 8 if there is no comma.
#[inline(always)]
fn bytes_before_comma(bytes: u64) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    const TOP_BITS: u64 = u64::from_le_bytes([0x80; 8]);
    let zero_at_commas = bytes ^ u64::from_le_bytes([b','; 8]);
    // The lowest byte whose top bit the subtraction turns on is the lowest that is zero.
    let borrows = zero_at_commas.wrapping_sub(ONES) & !zero_at_commas & TOP_BITS;
    borrows.trailing_zeros() as usize / 8
}
