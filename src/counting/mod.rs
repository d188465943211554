//! How many codes have each combination of values: from the shapes where those decide, and otherwise one by one.

mod by_shapes;
mod counts;
mod one_by_one;

use num_bigint::BigUint;

pub use self::by_shapes::RowBound;
use self::by_shapes::by_shapes;
use self::one_by_one::one_by_one;
use crate::error::{Result, refuse};
use crate::progress::Progress;
use crate::request::column::{Column, Cost, Kind};
use crate::request::job::Job;
use crate::request::selection::Selection;
use crate::request::value::Value;

impl Job {
    /// For each combination of values in these scalar columns that occurs, in increasing order, the number
    /// of selected codes that have it. It works on the current rayon thread pool, and writes nothing.
    ///
    /// ```
    /// use constacyclic::{Column, Family, Job, Progress};
    ///
    /// let counts = Job::new(&Family::new(4, 7, 1)?).self_dual(true).count_by(&[Column::DLee], &Progress::new())?;
    /// assert_eq!(counts.iter().map(|(_, count)| count).sum::<constacyclic::BigUint>(), 39u32.into());
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn count_by(&self, columns: &[Column], progress: &Progress) -> Result<Vec<(Vec<Value>, BigUint)>> {
        if let Some(column) = columns.iter().find(|column| column.kind() == Kind::Weights) {
            refuse!("{column} is no scalar column, so codes are not counted by it; use `list --with {column}`");
        }
        let selection = Selection::new(&columns.iter().copied().fold(self.unordered(), Job::with))?;
        let is_decided = columns.iter().all(|column| column.cost() == Cost::Shapes) && selection.is_counted_by_shapes();
        let counts = if is_decided {
            by_shapes(&selection, columns, progress)
        } else {
            one_by_one(&selection, columns, progress)
        };
        Ok(counts?.into_iter().collect())
    }
}
