//! Noting matches from left to right. Those of a follow from its changes and its reference rows, without a look at the text.

use std::ops::Range;

use super::references::{Reference, References, Span};
use crate::codes::family::Family;
use crate::rows::fast::page::changing::PrintedA;
use crate::rows::fast::page::observer::TwoAs;
use crate::rows::zstd::matches::{Match, MatchList, common_prefix, common_suffix};

/// Where the rows of the current tile have the polynomials of their a on the page.
pub struct PrintedRows {
    polynomials: usize,
    /// From the first place of one polynomial to that of the next.
    stride: usize,
    /// By the number that a polynomial has among the reference rows. It is 0 if the row has not been printed.
    starts: Vec<u32>,
}

impl PrintedRows {
    pub fn new(family: &Family) -> Self {
        Self { polynomials: family.generator_count(), stride: family.length() + 1, starts: Vec::new() }
    }

    /// For a new tile of so many rows.
    pub fn clear(&mut self, rows: usize) {
        self.starts.clear();
        self.starts.resize(rows * self.polynomials, 0);
    }

    #[inline(always)]
    pub fn note(&mut self, row: usize, a: PrintedA<'_, false>) {
        for j in 0..self.polynomials {
            self.starts[row * self.polynomials + j] = a.coefficient(j * self.stride) as u32;
        }
    }

    /// Whether the page has an equal of the first polynomial of this row.
    #[inline(always)]
    pub fn has_equal(&self, references: &References, row: usize) -> bool {
        let reference = references.by_number[row * self.polynomials];
        reference.changes.is_empty() && self.starts[reference.number as usize] > 0
    }

    /// Without `NESTED`, a list must have one polynomial.
    #[inline(always)]
    pub fn with_references<'a, const NESTED: bool>(&'a mut self, all: &'a References) -> PrintedReferences<'a> {
        PrintedReferences {
            polynomials: if NESTED { self.polynomials } else { 1 },
            stride: self.stride,
            starts: &mut self.starts,
            references: &all.by_number,
            changes: &all.changes,
            all,
        }
    }
}

/// [`PrintedRows`] and their reference rows as plain slices, so that the loop of a streak need not look those up.
pub struct PrintedReferences<'a> {
    polynomials: usize,
    stride: usize,
    starts: &'a mut [u32],
    references: &'a [Reference],
    changes: &'a [Range<usize>],
    all: &'a References,
}

impl PrintedReferences<'_> {
    #[inline(always)]
    fn changes_from_above(&self, row: usize, j: usize) -> Span {
        self.all.from_above[usize::from(self.all.steps[row]) * self.polynomials + j]
    }
}

/// A match that goes on until it is interrupted, or is switched to another source:
///
/// ```text
/// 1238,46,false,…,"[7,11,7,6]","[6,0,6,2]"⏎
/// 1239,46,false,…,"[7,5,7,6]","[6,0,6,2]"⏎
/// ───^────────────────^────────────────────
///   one distance        another, since the new numeral is shorter
/// ```
pub struct OpenMatch<'a> {
    matches: &'a mut MatchList,
    /// The start of the match that has not ended yet.
    from: usize,
    /// How far back its source lies.
    pub distance: usize,
}

impl<'a> OpenMatch<'a> {
    /// Goes on with the open match.
    #[inline(always)]
    pub fn resume(matches: &'a mut MatchList) -> Self {
        Self { from: matches.open.start, distance: matches.open.distance, matches }
    }

    /// Whether the match starts at `start` or later.
    #[inline(always)]
    pub fn starts_at_or_after(&self, start: usize) -> bool {
        self.from >= start
    }

    /// Leaves the match open at `end`.
    #[inline(always)]
    pub fn suspend(self, end: usize) {
        self.matches.open = Match { start: self.from, end, distance: self.distance };
    }

    /// The match goes on after `new`.
    #[inline(always)]
    pub fn interrupt(&mut self, new: Range<usize>) {
        self.matches.push(Match { start: self.from, end: new.start, distance: self.distance });
        self.from = new.end;
    }

    /// From `at` on, the text matches that `distance` earlier.
    #[inline(always)]
    pub fn switch(&mut self, at: usize, distance: usize) {
        if distance != self.distance {
            self.interrupt(at..at);
            self.distance = distance;
        }
    }

    /// Notes what the start of `range` shares with the text from `start_like` on, and what its end shares with the
    /// text before `end_like`. The match goes on from there.
    #[inline(always)]
    pub fn compare(&mut self, text: &[u8], range: Range<usize>, start_like: usize, end_like: usize) {
        self.switch(range.start, range.start - start_like);
        let first_new = range.start + common_prefix(text, range.start, start_like, range.end - range.start);
        if first_new < range.end || self.distance != range.end - end_like {
            self.interrupt(first_new..range.end - common_suffix(text, range.end, end_like, range.end - first_new));
            self.distance = range.end - end_like;
        }
    }

    /// The match holds within a except at `changes`. If numerals differ in length, it must be one of the a above.
    #[inline(always)]
    pub fn interrupt_at<const ONE_DIGIT: bool>(&mut self, changes: &[Range<usize>], a: TwoAs<'_, ONE_DIGIT>) {
        for change in changes {
            let own = a.own.numerals(change);
            self.interrupt(own.clone());
            if !ONE_DIGIT {
                let above = a.above.numerals(change);
                self.distance = self.distance + (own.end - own.start) - (above.end - above.start);
            }
        }
    }

    /// Notes the a of a row of a tile by its reference rows. The row above must be the one before it in the tile.
    ///
    /// A row whose a starts at `alike_from` or later has the same text before it, so the open match can turn to that
    /// source without ending. It is 0 if every row has, and `usize::MAX` if none.
    #[inline(always)]
    pub fn follow_references<const ONE_DIGIT: bool>(
        &mut self,
        printed: &mut PrintedReferences<'_>,
        row: usize,
        a: TwoAs<'_, ONE_DIGIT>,
        alike_from: usize,
    ) {
        for j in 0..printed.polynomials {
            let number = row * printed.polynomials + j;
            let start = a.own.coefficient(j * printed.stride);
            let Reference { number: reference, mut changes } = printed.references[number];
            let mut source = printed.starts[reference as usize] as usize;
            printed.starts[number] = start as u32;
            if source == 0 {
                // The reference row lies before the page.
                std::hint::cold_path();
                source = a.above.coefficient(j * printed.stride);
                changes = printed.changes_from_above(row, j);
            }
            // A match that has only brackets so far holds for any source.
            let source_has_all_before = if j == 0 { source >= alike_from } else { start - self.from <= "],[".len() };
            if source_has_all_before {
                self.distance = start - source;
            } else {
                self.switch(start, start - source);
            }
            if !changes.is_empty() {
                self.interrupt_at(changes.of(printed.changes), a);
            }
        }
    }
}
