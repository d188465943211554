//! How many rows a job has, as far as that can be told before it runs.

use std::time::Duration;

use num_bigint::BigUint;

use super::by_groups::by_groups;
use super::one_by_one::one_by_one;
use crate::algebra::digits::approximate;
use crate::error::{Error, Result};
use crate::groups::effort::Effort;
use crate::groups::measure::Measure;
use crate::progress::Progress;
use crate::request::column::Column;
use crate::request::selection::Selection;
use crate::request::split_conditions::SplitConditions;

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
    /// Whether the number tells how many codes a walk with an outlook stops at.
    pub counts_candidates: bool,
}

impl RowBound {
    fn exact(rows: BigUint) -> Self {
        Self { rows, is_exact: true, counts_candidates: false }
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
            return Ok(Some(RowBound::exact(self.positions.clone())));
        }
        let columns = || self.all_conditions().iter().map(|condition| condition.column);
        let has_long_socles = family.length() / family.components()[0].ring.multiplicity > LONGEST_QUICK_SOCLE;
        if has_long_socles && columns().any(|column| column == Column::DHamming) {
            return Ok(None);
        }

        let splits_beyond_sizes =
            columns().any(|column| column.measure(family).is_some_and(|measure| measure != Measure::Size));
        if !splits_beyond_sizes {
            return self.bound_by_sizes(self.groups_tell_its_rows(), progress);
        }
        match self.bound_by_all_that_split(progress)? {
            Some(bound) => Ok(Some(bound)),
            None => self.bound_by_sizes(false, progress),
        }
    }

    fn bound_by_all_that_split(&self, progress: &Progress) -> Result<Option<RowBound>> {
        let conditions = self.split_conditions();
        let rows = self.rows_passing(&conditions, self.time_for_groups(), progress)?;
        let counts_candidates = conditions.excluded.is_empty() && self.positions == self.listing.count();
        Ok(rows.map(|rows| RowBound { rows, is_exact: self.groups_tell_its_rows(), counts_candidates }))
    }

    /// From the sizes that the conditions leave, which is quick in nearly every family.
    fn bound_by_sizes(&self, is_exact: bool, progress: &Progress) -> Result<Option<RowBound>> {
        let is_size = |measure: Measure| measure == Measure::Size;
        let conditions = SplitConditions::of(self.family(), self.conditions.as_ref(), is_size);
        let rows = self.rows_passing(&conditions, TIME_FOR_SIZES, progress)?;
        Ok(rows.map(|rows| RowBound { rows, is_exact, counts_candidates: false }))
    }

    fn rows_passing(
        &self,
        conditions: &SplitConditions,
        limit: Duration,
        progress: &Progress,
    ) -> Result<Option<BigUint>> {
        let counts = Effort::within(limit, progress, |effort| by_groups(self, conditions, &[], effort, 0.0))?;
        Ok(counts.map(|counts| counts.into_values().sum::<BigUint>().min(self.positions.clone())))
    }

    /// The groups know nothing of a range or a sample. So if that leaves few codes with quick conditions, this visits
    /// them.
    pub fn sharpen(&self, bound: Option<RowBound>) -> Result<Option<RowBound>> {
        let most = bound.as_ref().map_or(&self.positions, |bound| &bound.rows);
        let is_exact = bound.as_ref().is_some_and(|bound| bound.is_exact);
        let are_quick = self.all_conditions().iter().all(|condition| self.groups_tell(condition.column));
        if is_exact || !are_quick || *most > MOST_CODES_VISITED.into() {
            return Ok(bound);
        }
        match one_by_one(self, &[], &Progress::expiring_after(TIME_FOR_VISITS)) {
            Ok(counts) => Ok(Some(RowBound::exact(counts.into_values().sum()))),
            Err(Error::Interrupted) => Ok(bound),
            Err(error) => Err(error),
        }
    }
}
