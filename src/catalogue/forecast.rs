//! From the rates of a trial to the rows, bytes and time of a whole selection.

use super::estimate::{Per, trial};
use crate::algebra::digits::approximate;
use crate::error::Result;
use crate::listing::request::selection::Selection;
use crate::progress::Progress;
use crate::search::count::RowBound;

/// What a trial says of a whole selection. Each is `None` if it was too slow to tell.
#[derive(Clone, Copy)]
pub struct Forecast {
    pub rows: Option<f64>,
    /// Of the frames of rows alone.
    pub bytes: Option<f64>,
    pub core_seconds: Option<f64>,
    /// Whether the trial has met mostly the rows that are scattered, which fill no chunk and so cost the most.
    pub errs_high: bool,
}

impl Forecast {
    /// To be shown. If the rows are known exactly and there are no suffix sums, it goes by rows, which may be so few that a
    /// trial by positions would miss them.
    pub fn new(selection: &Selection, level: i32, bound: Option<&RowBound>, progress: &Progress) -> Result<Self> {
        if let Some(rows) = bound.and_then(RowBound::exactly)
            && rows > 0.0
            && selection.conditions.is_some()
            && selection.suffix_sums.is_none()
        {
            let forecast = Self::by_trial(selection, level, Per::Row, rows, progress)?;
            if forecast.bytes.is_some() {
                return Ok(Self { errs_high: true, ..forecast });
            }
        }
        Self::without_bias(selection, level, bound, progress)
    }

    /// To refuse a job by, so it never [errs high](Forecast::errs_high).
    ///
    /// Goes by the candidates where a walk goes straight to those and their number is known, and otherwise by
    /// positions.
    pub fn without_bias(
        selection: &Selection,
        level: i32,
        bound: Option<&RowBound>,
        progress: &Progress,
    ) -> Result<Self> {
        let exact_rows = bound.and_then(RowBound::exactly);
        let has_suffix_sums = selection.suffix_sums.is_some();
        let forecast = match bound {
            Some(bound) if has_suffix_sums && bound.is_exact && exact_rows != Some(0.0) => {
                Self::by_trial(selection, level, Per::Row, approximate(&bound.rows), progress)?
            }
            Some(RowBound { rows, candidates: Some(candidates), .. }) => {
                Self::by_trial(selection, level, Per::Candidate, approximate(candidates), progress)?
                    .at_most(approximate(rows))
            }
            _ => Self::by_trial(selection, level, Per::Position, approximate(&selection.positions), progress)?,
        };
        Ok(Self { rows: exact_rows.or(forecast.rows), ..forecast })
    }

    /// With no more than so many rows, and fewer bytes to match.
    fn at_most(self, most_rows: f64) -> Self {
        match self.rows {
            Some(rows) if rows > most_rows => {
                Self { rows: Some(most_rows), bytes: self.bytes.map(|bytes| bytes * most_rows / rows), ..self }
            }
            _ => self,
        }
    }

    /// For a selection that has `count` of what the trial goes by.
    fn by_trial(selection: &Selection, level: i32, per: Per, count: f64, progress: &Progress) -> Result<Self> {
        let rates = trial(selection, level, per, progress)?;
        // The count may be too large for a float, and 0·∞ is not 0.
        let total = |rate: f64| if rate > 0.0 { rate * count } else { 0.0 };
        Ok(Self {
            rows: rates.map(|rates| total(rates.rows)),
            bytes: rates.map(|rates| total(rates.bytes)),
            core_seconds: rates.map(|rates| total(rates.seconds)),
            errs_high: false,
        })
    }
}
