//! The weight of the lightest word that is known of each sibling.

use super::gathering::Choices;
use super::holders::Holders;
use super::points::{Block, POINT_BITS, Point};
use crate::distance::Marks;

/// That of a sibling without a known word. It is above all weights of a family that is sieved.
pub const UNMARKED: u32 = u32::MAX / 2;
/// That of a point whose distance is not wanted. No word changes it.
pub const UNWANTED: u32 = 0;

pub fn none_wanted() -> Vec<u32> {
    vec![UNWANTED; 1 << POINT_BITS]
}

/// Moves the points whose marks are above `settled` to the front, and returns them.
pub fn keep_open<'a>(points: &'a mut [Point], marks: &[u32], settled: u64) -> &'a mut [Point] {
    let mut kept = 0;
    for i in 0..points.len() {
        let point = points[i];
        points.swap(kept, i);
        kept += usize::from(u64::from(marks[point as usize]) > settled);
    }
    &mut points[..kept]
}

/// The greatest mark that settles a code whose distance is at least `lower`, and matters only from `floor` on.
pub fn heaviest_settling(lower: u64, floor: u64) -> u64 {
    lower.max(floor.saturating_sub(1))
}

/// The marks of one block, while its supercode is searched.
pub struct BlockMarks<'a, 'open> {
    /// By point.
    pub marks: &'a mut [u32],
    pub holders: &'a mut dyn Holders,
    /// The block, until `holders` has entered it. Most supercodes have no word that is light enough.
    pub to_enter: Option<&'a [Choices]>,
    pub block: Block,
    pub floor: u64,
    pub lower: u64,
    /// The weight of a word that all these siblings have.
    pub upper: u64,
    /// Those that were open when `lower` was last raised, and how many of them still are.
    pub open: &'open mut [Point],
    pub still_open: usize,
}

impl Marks for BlockMarks<'_, '_> {
    fn open_codes(&self) -> usize {
        self.still_open
    }

    fn lower(&self) -> u64 {
        self.lower
    }

    fn heaviest_wanted(&self) -> u64 {
        self.upper - 1
    }

    fn mark(&mut self, word: &[u32], weight: u64) -> usize {
        if let Some(choices) = self.to_enter.take() {
            self.holders.enter(choices, self.block);
        }
        let Some(holders) = self.holders.of(word) else { return 0 };
        let settling = heaviest_settling(self.lower, self.floor).min(UNMARKED.into()) as u32;
        // All other points of the block are settled or unwanted, so only open ones are counted.
        self.still_open -= mark_sums(self.marks, self.block.base, holders, weight as u32, settling);
        holders.iter().map(Vec::len).product()
    }

    fn raise_lower(&mut self, lower: u64) {
        self.lower = lower;
        self.open = keep_open(std::mem::take(&mut self.open), self.marks, heaviest_settling(lower, self.floor));
        self.still_open = self.open.len();
    }
}

/// Marks the sums of `base` and one point of each list. Returns how many marks have fallen to `settling` or below.
fn mark_sums(marks: &mut [u32], base: Point, lists: &[Vec<Point>], weight: u32, settling: u32) -> usize {
    let (slowest, faster) = lists.split_last().expect("the siblings differ in some group");
    let mut settled = 0;
    for &point in slowest {
        if faster.is_empty() {
            let mark = &mut marks[(base | point) as usize];
            settled += usize::from(*mark > settling && weight <= settling);
            *mark = weight.min(*mark);
        } else {
            settled += mark_sums(marks, base | point, faster, weight, settling);
        }
    }
    settled
}
