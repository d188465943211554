//! The rows that the table of a search can have. The codes that compete for one row form a *category*.

use std::time::Duration;

use num_traits::ToPrimitive;

use crate::error::Result;
use crate::listing::request::column::Column;
use crate::listing::request::selection::Selection;
use crate::listing::request::value::Value;
use crate::progress::Progress;

/// Without them a search only prunes less, so they get no more than this.
const MOST_TIME: Duration = Duration::from_millis(50);

/// The categories of the codes that pass the conditions that split.
pub struct Categories {
    /// By `log_size`, their types.
    by_size: Vec<Vec<Vec<usize>>>,
}

impl Categories {
    /// `None` if it would take long to tell.
    pub fn new(selection: &Selection, progress: &Progress) -> Result<Option<Self>> {
        let columns = [Column::LogSize, Column::GrayType];
        let Some(rows) = selection.values_that_may_occur(&columns, MOST_TIME, progress)? else { return Ok(None) };
        let mut by_size = vec![Vec::new(); selection.family().log_space() + 1];
        for row in rows {
            let [Value::Number(log_size), Value::List(gray_type)] = &row[..] else {
                unreachable!("these are the columns")
            };
            by_size[log_size.to_usize().expect("a size is small")].push(gray_type.clone());
        }
        // The zero code has no distance.
        by_size[0].clear();
        Ok(Some(Self { by_size }))
    }

    /// One more than the greatest `log_size`.
    pub fn sizes(&self) -> usize {
        self.by_size.len()
    }

    #[inline]
    pub fn of_size(&self, log_size: usize) -> &[Vec<usize>] {
        &self.by_size[log_size]
    }
}
