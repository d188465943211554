//! Visiting the codes of a selection that pass its conditions, and skipping the others in bulk where possible.
//!
//! Writing rows and counting codes both go through here.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::filter::{self, Tests};
use super::prefix_test::{Infeasible, PrefixTest};
use super::seeker::{Cut, Seeker};
use super::shape_orbits::ShapeOrbits;
use super::sieved::SievedCodes;
use crate::error::Result;
use crate::listing::request::selection::Selection;
use crate::listing::walk::cursor::Cursor;
use crate::listing::walk::tiling::{Tile, Tiling};
use crate::progress::Progress;

/// How many infeasible shapes a walk passes beyond its own range, to spare the next one the visit.
const SKIPS_AHEAD: usize = 256;
/// So many steps from code to code cost about as much as seeking.
const MOST_STEPS: u32 = 64;
/// Fewer consecutive codes of a sieved range do not repay finding their tiles.
const FEWEST_TILED: usize = 64;

/// Consecutive positions of a selection. [`Selection::locate`] turns them into those of the listing.
#[derive(Clone, Copy)]
pub struct WalkRange<'a> {
    /// No more than a `u64` can count, unless they are from [`FilteredWalk::cut`].
    pub positions: &'a Range<BigUint>,
    /// If the range ends among infeasible codes, those are skipped as far as this position.
    pub skip_limit: &'a BigUint,
    /// Its codes that may pass, if the sieve has been through it.
    pub sieved: Option<SievedCodes<'a>>,
}

/// What the cursor is on when a visitor is called.
pub enum Stop<'a> {
    /// A code that passes. Its `offset` from the start of the range is known only to a walk that counts positions.
    Code { offset: Option<u64> },
    /// A code that was tested and failed. A visitor that has something to attend to gets its chance.
    FailedCode,
    /// The first code of a tile, all of whose codes pass.
    Tile(TileStop<'a>),
}

/// A tile that reaches into the range.
pub struct TileStop<'a> {
    pub tile: Tile,
    /// Those of its codes that lie in the range.
    pub rows: Range<usize>,
    /// How far the first of them is from the start of the range.
    pub offset: u64,
    /// What the sieve has found of them.
    pub sieved: Option<SievedCodes<'a>>,
    origin: &'a BigUint,
    after_origin: u64,
}

impl TileStop<'_> {
    /// The position in the listing of one of its codes.
    pub fn position_of(&self, row: usize) -> BigUint {
        self.origin + (self.after_origin + row as u64)
    }
}

/// One thread's way through ranges of a selection.
pub struct FilteredWalk<'a> {
    selection: &'a Selection,
    progress: &'a Progress,
    cursor: Cursor,
    /// `None` if there are no conditions.
    prefix_test: Option<PrefixTest<'a>>,
    tests: Tests,
    /// If the selection has suffix sums, this guides the cursor.
    seeker: Option<Seeker<'a>>,
    /// If given, it stops only at the codes that stand for their orbits.
    orbits: Option<ShapeOrbits<'a>>,
    /// `None` if it stops at each code.
    tiling: Option<Tiling<'a>>,
}

impl<'a> FilteredWalk<'a> {
    /// A walk that stops at each code.
    pub fn new(selection: &'a Selection, progress: &'a Progress) -> Self {
        // A seeker stops only where the sums and flags are feasible, so the test need not look at those again.

        let prefix_test = selection.conditions.as_ref().map(|conditions| {
            PrefixTest::new(selection.family(), conditions, conditions.viable_sizes(), None, progress)
        });
        let seeker =
            selection.suffix_sums.as_ref().map(|suffix_sums| Seeker::new(selection.family(), suffix_sums, progress));
        let cursor = Cursor::new(&selection.listing);
        Self { selection, progress, cursor, prefix_test, tests: Tests::All, seeker, orbits: None, tiling: None }
    }

    /// From now on it stops at whole tiles, wherever the selection has any, or the ranges have if they `are_sieved`.
    pub fn use_tiles(&mut self, are_sieved: bool) {
        self.tiling = None;
        if are_sieved || self.selection.is_decided_by_shapes() {
            // Under a condition, shapes pass or fail one by one. But the sieve has dealt with that.
            let mixes_shapes = are_sieved || self.prefix_test.is_none();
            self.tiling = Some(Tiling::new(&self.selection.listing, mixes_shapes));
        }
    }

    /// For the sieve. From now on it tests no condition that takes a search, and stops at tiles that have one shape.
    pub fn leave_searches_out(&mut self) {
        self.tests = Tests::BeforeSearches;
        if !self.selection.all_conditions().iter().any(|condition| self.tests.include(condition)) {
            let mixes_shapes = false;
            self.tiling = Some(Tiling::new(&self.selection.listing, mixes_shapes));
        }
    }

    /// From now on it skips all shapes but the least of each orbit.
    pub fn keep_to_least_shapes(&mut self, orbits: ShapeOrbits<'a>) {
        self.orbits = Some(orbits);
    }

    pub fn stop_using_tiles(&mut self) {
        self.tiling = None;
    }

    /// Cuts off as much from the start of these positions as has `most` codes to stop at.
    pub fn cut(&mut self, positions: &Range<BigUint>, most: u64) -> Result<Cut> {
        if let Some(seeker) = &mut self.seeker {
            return seeker.cut(self.selection, positions, most);
        }
        let codes = (&positions.end - &positions.start).to_u64().map_or(most, |left| left.min(most));
        Ok(Cut { end: &positions.start + codes, codes })
    }

    /// The next range for the sieve. It starts at the first of these positions at which the walk may stop, and has up
    /// to `most_codes` of those, within `most_positions`.
    pub fn cut_closely(
        &mut self,
        positions: &Range<BigUint>,
        most_codes: u64,
        most_positions: u32,
    ) -> Result<Range<BigUint>> {
        let start = self.cut(positions, 0)?.end;
        let limit = positions.end.clone().min(&start + most_positions);
        let end = self.cut(&(start.clone()..limit), most_codes)?.end;
        Ok(start..end)
    }

    /// Calls `visitor` at each stop, in order. It must not move the cursor.
    ///
    /// | If | It goes |
    /// |---|---|
    /// | the range is sieved | to the codes that the sieve has left, and through the tiles where many are consecutive |
    /// | the selection has suffix sums | to the candidates of the seeker |
    /// | the selection is a sample | to each code that is drawn |
    /// | otherwise | through all tiles or codes, and past infeasible shapes |
    ///
    /// Returns the number of positions dealt with, which is more than the range has if those after it hold no row.
    pub fn visit(
        &mut self,
        range: WalkRange<'_>,
        mut visitor: impl FnMut(&mut Cursor, Stop<'_>) -> Result<()>,
    ) -> Result<BigUint> {
        if let Some(sieved) = range.sieved {
            self.visit_sieved(sieved, visitor)?;
            return Ok(&range.positions.end - &range.positions.start);
        }
        if let Some(mut seeker) = self.seeker.take() {
            let end = self.visit_candidates(&mut seeker, range, visitor);
            self.seeker = Some(seeker);
            return Ok(end? - &range.positions.start);
        }
        let count = (&range.positions.end - &range.positions.start).to_u64().expect("the range has been cut");
        if self.selection.shuffle.is_none() && count > 0 {
            return self.visit_in_order(range, count, visitor);
        }
        for draw in 0..count {
            self.cursor.walk.seek(&self.selection.locate(&(&range.positions.start + draw)));
            if self.judge_shapes()?.is_none() {
                let stop = self.judge_code(self.tests, None)?;
                visitor(&mut self.cursor, stop)?;
            }
        }
        Ok(count.into())
    }

    /// These codes have passed all conditions but those on distances that the sieve has left open.
    fn visit_sieved(
        &mut self,
        mut codes: SievedCodes<'_>,
        mut visitor: impl FnMut(&mut Cursor, Stop<'_>) -> Result<()>,
    ) -> Result<()> {
        // The offset of the code under the cursor, if that is known.
        let mut here = None;
        while codes.len() > 0 {
            let consecutive = codes.take_consecutive();
            if self.tiling.is_some() && consecutive.len() >= FEWEST_TILED && self.all_pass(consecutive) {
                let positions = &(consecutive.position(0)..consecutive.position(0) + consecutive.len());
                let range = WalkRange { positions, skip_limit: &positions.end, sieved: Some(consecutive) };
                let prefix_test = self.prefix_test.take();
                let outcome = self.visit_in_order(range, consecutive.len() as u64, &mut visitor);
                self.prefix_test = prefix_test;
                outcome?;
                here = None;
                continue;
            }
            for number in 0..consecutive.len() {
                self.progress.check()?;
                let offset = consecutive.offset(number);
                match here {
                    Some(here) if offset - here <= MOST_STEPS => {
                        (here..offset).for_each(|_| self.cursor.walk.advance())
                    }
                    _ => self.cursor.walk.seek(&self.selection.locate(&consecutive.position(number))),
                }
                here = Some(offset);
                consecutive.tell(number, &mut self.cursor);
                let stop = self.judge_code(Tests::Searches, None)?;
                visitor(&mut self.cursor, stop)?;
            }
        }
        Ok(())
    }

    /// Whether the sieve has left no condition open for these codes.
    fn all_pass(&self, codes: SievedCodes<'_>) -> bool {
        let mut on_distances =
            self.selection.all_conditions().iter().filter(|condition| Tests::Searches.include(condition));
        on_distances.all(|condition| codes.has_all(condition.column))
    }

    /// Returns the position that it has reached.
    fn visit_candidates(
        &mut self,
        seeker: &mut Seeker<'_>,
        range: WalkRange<'_>,
        mut visitor: impl FnMut(&mut Cursor, Stop<'_>) -> Result<()>,
    ) -> Result<BigUint> {
        let mut verdict = None;
        let mut has_candidate = seeker.seek(self.selection, range.positions)?;
        while has_candidate {
            seeker.guide(&mut self.cursor);
            verdict = self.judge_shapes()?;
            if let Some(infeasible) = verdict {
                has_candidate = seeker.leave_shape(infeasible.component)?;
            } else {
                let stop = self.judge_code(self.tests, None)?;
                visitor(&mut self.cursor, stop)?;
                has_candidate = seeker.advance()?;
            }
        }
        if verdict.is_none() {
            return Ok(range.positions.end.clone());
        }

        // It has ended among shapes that other conditions rule out, and those may go on.
        has_candidate = seeker.seek(self.selection, &(range.positions.end.clone()..range.skip_limit.clone()))?;
        for _ in 0..SKIPS_AHEAD {
            if !has_candidate {
                break;
            }
            seeker.guide(&mut self.cursor);
            let Some(infeasible) = self.judge_shapes()? else { break };
            has_candidate = seeker.leave_shape(infeasible.component)?;
        }
        Ok(if has_candidate { seeker.position(self.selection) } else { range.skip_limit.clone() })
    }

    /// The walk goes back to the start of its tile, and counts from there. `origin` and `start` are in the listing:
    ///
    /// ```text
    /// origin     start                          end     skip_limit
    ///   |--lag---|------------count------------|...........|
    ///   |-----------done----------->
    /// ```
    fn visit_in_order(
        &mut self,
        range: WalkRange<'_>,
        count: u64,
        mut visitor: impl FnMut(&mut Cursor, Stop<'_>) -> Result<()>,
    ) -> Result<BigUint> {
        let start = self.selection.locate(&range.positions.start);
        let lag = self.seek_tile(&start);
        let origin = start - lag;
        let end = lag + count;

        let mut sieved = range.sieved;
        let mut done = 0;
        while done < end {
            if let Some(infeasible) = self.judge_shapes()? {
                let mut reached = BigUint::from(done);
                self.cursor.walk.skip(infeasible.component, &mut reached);
                match reached.to_u64() {
                    Some(reached) if reached <= end => done = reached,
                    _ => return self.skip_ahead(reached - lag, range.skip_limit - &range.positions.start),
                }
            } else if let Some(tile) = self.tile() {
                let rows = lag.saturating_sub(done) as usize..(end - done).min(tile.len as u64) as usize;
                let offset = done.saturating_sub(lag);
                let sieved = sieved.as_mut().map(|sieved| sieved.take(rows.len()));
                let stop = TileStop { tile, rows, offset, sieved, origin: &origin, after_origin: done };
                visitor(&mut self.cursor, Stop::Tile(stop))?;
                self.cursor.walk.leave_tile(tile);
                done += tile.len as u64;
            } else {
                if let Some(sieved) = &mut sieved {
                    sieved.take(1).tell(0, &mut self.cursor);
                }
                let stop = self.judge_code(self.tests, Some(done - lag))?;
                visitor(&mut self.cursor, stop)?;
                self.cursor.walk.advance();
                done += 1;
            }
        }
        Ok(count.into())
    }

    /// Moves to the start of the tile that holds a position of the listing. Returns how far before it that is.
    fn seek_tile(&mut self, position: &BigUint) -> u64 {
        self.cursor.walk.seek(position);
        let Some(tiling) = &mut self.tiling else { return 0 };
        let lag = tiling.offset(&self.cursor.walk, position) as u64;
        if lag > 0 {
            self.cursor.walk.seek(&(position - lag));
        }
        lag
    }

    /// Goes on skipping infeasible shapes. `covered` positions have been dealt with, and up to `most` may be.
    fn skip_ahead(&mut self, mut covered: BigUint, most: BigUint) -> Result<BigUint> {
        for _ in 0..SKIPS_AHEAD {
            if covered >= most {
                break;
            }
            let Some(infeasible) = self.judge_shapes()? else { break };
            self.cursor.walk.skip(infeasible.component, &mut covered);
        }
        Ok(covered.min(most))
    }

    #[inline]
    fn tile(&mut self) -> Option<Tile> {
        self.tiling.as_mut()?.tile(&self.cursor.walk)
    }

    #[inline]
    fn judge_shapes(&mut self) -> Result<Option<Infeasible>> {
        self.progress.check()?;
        // The prefix test goes first, since it can skip far more than one shape.
        if let Some(test) = &mut self.prefix_test
            && let Some(infeasible) = test.first_infeasible(&mut self.cursor, self.selection.shuffle.is_none())?
        {
            return Ok(Some(infeasible));
        }
        if let Some(orbits) = &mut self.orbits
            && orbits.codes_stood_for(self.cursor.walk.choice()) == 0
        {
            return Ok(Some(Infeasible { component: self.cursor.ideals().len() - 1 }));
        }
        Ok(None)
    }

    #[inline]
    fn judge_code(&mut self, tests: Tests, offset: Option<u64>) -> Result<Stop<'static>> {
        let passes = match &self.selection.conditions {
            Some(conditions) if self.prefix_test.is_some() => {
                filter::passes(conditions, &mut self.cursor, tests, self.progress)?
            }
            _ => true,
        };
        Ok(if passes { Stop::Code { offset } } else { Stop::FailedCode })
    }
}
