//! A selection as plain CSV.

use std::io::{self, Write};

use num_bigint::BigUint;

use super::scan::{Form, Scan};
use crate::algebra::digits::approximate;
use crate::error::{Error, Result};
use crate::listing::job::Job;
use crate::listing::selection::Selection;
use crate::progress::Progress;

impl Job {
    /// The name of each column of its rows, with its type: `int64`, `text`, `bool` or `list`.
    pub fn column_types(&self) -> Result<Vec<(String, &'static str)>> {
        Ok(Selection::new(self)?.column_types())
    }

    /// Writes the header and all rows to `out`, in order.
    ///
    /// ```
    /// use constacyclic::{Family, Job, Progress};
    ///
    /// let mut csv = Vec::new();
    /// Job::new(&Family::new(4, 1, 1)?).self_dual(true).list(&mut csv, &Progress::new())?;
    /// assert_eq!(String::from_utf8_lossy(&csv).lines().count(), 1 + 3);
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn list(&self, mut out: impl Write + Send, progress: &Progress) -> Result<()> {
        let selection = Selection::new(self)?;
        let failed = |source: io::Error| Error::Io { action: "write the listing".into(), source };
        progress.begin(approximate(&selection.positions));
        out.write_all(selection.header().as_bytes()).map_err(failed)?;
        let scan = Scan { selection: &selection, form: Form::Text, threads: rayon::current_num_threads(), progress };
        let everything = std::iter::once((0, BigUint::ZERO..selection.positions.clone()));
        scan.run(everything, |_, batch| out.write_all(batch.bytes.as_slice()).map(|()| None).map_err(failed))?;
        out.flush().map_err(failed)
    }
}
