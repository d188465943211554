//! How many rows a job has, as far as that can be told before it runs.

use std::time::Duration;

use num_bigint::BigUint;

use super::by_groups::by_groups;
use super::one_by_one::one_by_one;
use crate::algebra::digits::approximate;
use crate::error::{Error, Result};
use crate::listing::invariants::budget::Budget;
use crate::listing::invariants::invariant::Invariant;
use crate::listing::request::column::Column;
use crate::listing::request::condition::Condition;
use crate::listing::request::selection::Selection;
use crate::listing::request::split_conditions::SplitConditions;
use crate::progress::Progress;

const TIME_FOR_SIZES: Duration = Duration::from_secs(1);
/// Beyond this length of the codes with simple roots, a Hamming distance can take long.
const LONGEST_QUICK_SOCLE: usize = 40;
/// So many codes of a range or a sample are worth a visit, if that ends in this time.
const MOST_CODES_VISITED: u32 = 4_000_000;
const TIME_FOR_VISITS: Duration = Duration::from_secs(2);

/// At most so many rows pass the conditions.
#[derive(Clone)]
pub struct RowBound {
    pub rows: BigUint,
    /// Whether exactly so many do.
    pub is_exact: bool,
    /// The same bound for the listing, before a range or a sample leaves codes out.
    pub in_listing: BigUint,
    /// How many codes a walk with suffix sums stops at. It is only sought for such a walk, if the rows are not exact.
    pub candidates: Option<BigUint>,
}

impl RowBound {
    fn new(selection: &Selection, in_listing: BigUint, is_exact: bool) -> Self {
        Self { rows: in_listing.clone().min(selection.positions.clone()), is_exact, in_listing, candidates: None }
    }

    /// About the number of rows, if it is known.
    pub fn exactly(&self) -> Option<f64> {
        if self.is_exact { Some(approximate(&self.rows)) } else { None }
    }
}

impl Selection {
    /// What the groups say. `None` if that would take long. It depends on the job alone.
    pub fn most_rows(&self, progress: &Progress) -> Result<Option<RowBound>> {
        let family = self.family();
        if self.conditions.is_none() {
            return Ok(Some(RowBound::new(self, self.listing.count(), true)));
        }
        let columns = || self.all_conditions().iter().map(|condition| condition.column);
        let has_long_socles = family.length() / family.components()[0].ring.multiplicity > LONGEST_QUICK_SOCLE;
        if has_long_socles && columns().any(|column| column == Column::DHamming) {
            return Ok(None);
        }

        let splits_beyond_sizes =
            columns().any(|column| column.invariant(family).is_some_and(|invariant| invariant != Invariant::Size));
        if !splits_beyond_sizes {
            return self.bound_by_sizes(self.groups_tell_its_rows(), progress);
        }
        match self.bound_by_all_that_split(progress)? {
            Some(bound) => Ok(Some(bound)),
            None => self.bound_by_sizes(false, progress),
        }
    }

    fn bound_by_all_that_split(&self, progress: &Progress) -> Result<Option<RowBound>> {
        let mut conditions = self.split_conditions();
        let on_distance = self.conditions_on_hamming_distance();
        let limit = self.time_for_groups();
        let Some(passing) = self.codes_passing(&conditions, &on_distance, limit, progress)? else { return Ok(None) };
        let mut bound = RowBound::new(self, passing, self.groups_tell_its_rows());
        if bound.is_exact || !self.has_all_positions() || self.suffix_sums.is_none() {
            return Ok(Some(bound));
        }

        // A seeker knows nothing of Hamming distances, or of the flags that a code must lack.
        if on_distance.is_empty() && conditions.excluded.is_empty() {
            bound.candidates = Some(bound.rows.clone());
        } else {
            conditions.excluded.clear();
            bound.candidates = self.codes_passing(&conditions, &[], limit, progress)?;
        }
        Ok(Some(bound))
    }

    /// From the sizes that the conditions leave, which is quick in nearly every family.
    fn bound_by_sizes(&self, is_exact: bool, progress: &Progress) -> Result<Option<RowBound>> {
        let is_size = |invariant: Invariant| invariant == Invariant::Size;
        let conditions = SplitConditions::of(self.family(), self.conditions.as_ref(), is_size);
        let passing =
            self.codes_passing(&conditions, &self.conditions_on_hamming_distance(), TIME_FOR_SIZES, progress)?;
        Ok(passing.map(|passing| RowBound::new(self, passing, is_exact)))
    }

    /// Of the listing. `None` if that takes longer than about `limit`.
    fn codes_passing(
        &self,
        conditions: &SplitConditions,
        on_distance: &[&Condition],
        limit: Duration,
        progress: &Progress,
    ) -> Result<Option<BigUint>> {
        let count = |budget: &Budget<'_>| by_groups(self, conditions, on_distance, &[], budget, 0.0);
        Ok(Budget::within(limit, progress, count)?.map(|counts| counts.into_values().sum()))
    }

    /// The groups know nothing of a range or a sample. So if that leaves few codes with quick conditions, this visits
    /// them.
    pub fn sharpen(&self, bound: Option<RowBound>) -> Result<Option<RowBound>> {
        let most = bound.as_ref().map_or(&self.positions, |bound| &bound.rows);
        let is_exact = bound.as_ref().is_some_and(|bound| bound.is_exact);
        let are_quick = self.all_conditions().iter().all(|condition| self.groups_tell(condition.column));
        // With suffix sums, a visit costs only the candidates, and those may be few in any range.
        let may_be_few = *most <= MOST_CODES_VISITED.into() || self.suffix_sums.is_some();
        if is_exact || !are_quick || !may_be_few {
            return Ok(bound);
        }
        match one_by_one(self, &[], &Progress::new().expiring_after(TIME_FOR_VISITS)) {
            Ok(counts) => {
                let in_listing = bound.map_or_else(|| self.listing.count(), |bound| bound.in_listing);
                Ok(Some(RowBound { rows: counts.into_values().sum(), is_exact: true, in_listing, candidates: None }))
            }
            Err(Error::Interrupted) => Ok(bound),
            Err(error) => Err(error),
        }
    }
}
