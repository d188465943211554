//! A selection as plain CSV.

use std::io::{self, Write};
use std::sync::Mutex;
use std::time::Duration;

use num_bigint::BigUint;

use super::early::EarlyRows;
use super::scan::{Encoding, Scan, ShardRange};
use crate::algebra::digits::approximate;
use crate::error::{Error, Result};
use crate::listing::request::job::Job;
use crate::listing::request::selection::Selection;
use crate::progress::{Progress, lock};
use crate::ticker::with_ticks;

/// Once a row and all before it are ready, it waits no longer than this.
const FLUSH_GAP: Duration = Duration::from_millis(100);

impl Job {
    /// The name of each column of its rows, with its type: `int64`, `text`, `bool` or `list`.
    pub fn column_types(&self, progress: &Progress) -> Result<Vec<(String, &'static str)>> {
        self.check_types()?;
        Ok(Selection::new(self, progress)?.column_types())
    }

    /// Writes the header and all rows to `out`, in order. It flushes several times a second, so rows do not wait for slow ones after them.
    ///
    /// ```
    /// use constacyclic::{Family, Job, Progress};
    ///
    /// let mut csv = Vec::new();
    /// Job::new(&Family::new(4, 1, 1)?).self_dual(true).list(&mut csv, &Progress::new())?;
    /// assert_eq!(String::from_utf8_lossy(&csv).lines().count(), 1 + 3);
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn list(&self, out: impl Write + Send, progress: &Progress) -> Result<()> {
        self.check_for_direct_answer()?;
        let mut selection = Selection::new(self, progress)?;
        selection.look_ahead(progress)?;
        progress.begin(approximate(&selection.positions));
        let early = EarlyRows::default();
        let mut output = OrderedOutput { out, early: &early, chunk: 0, bytes_written: 0 };
        output.out.write_all(selection.header().as_bytes()).map_err(Error::output)?;
        let output = Mutex::new(output);

        let may_be_slow = selection.has_slow_rows() || selection.columns.iter().any(|column| column.is_searched());
        let scan = Scan {
            selection: &selection,
            form: Encoding::Text,
            threads: rayon::current_num_threads(),
            progress,
            early: may_be_slow.then_some(&early),
        };
        let everything =
            std::iter::once(ShardRange { shard: 0, positions: BigUint::ZERO..selection.positions.clone() });
        let stop_and_fail = |error: io::Error| {
            early.abandon();
            Error::output(error)
        };
        let write_chunks = || {
            scan.run(everything, |chunk, batch| {
                lock(&output).finish_chunk(chunk.number, batch.bytes.as_slice()).map_err(stop_and_fail)?;
                Ok(None)
            })
        };
        let flush = || lock(&output).flush().map_err(stop_and_fail);
        with_ticks(|_| FLUSH_GAP, flush, write_chunks)?;
        flush()
    }
}

/// The output, and how far into the chunks it has come.
struct OrderedOutput<'a, W> {
    out: W,
    early: &'a EarlyRows,
    /// The first chunk that is not written in full, and how much of it is.
    chunk: u64,
    bytes_written: usize,
}

impl<W: Write> OrderedOutput<'_, W> {
    /// Writes what is still unwritten of a chunk with this text.
    fn finish_chunk(&mut self, chunk: u64, text: &[u8]) -> io::Result<()> {
        if chunk == self.chunk {
            self.out.write_all(&text[self.bytes_written..])?;
            self.pass_chunk();
        }
        Ok(())
    }

    /// Writes the early rows that are next in order, and flushes.
    fn flush(&mut self) -> io::Result<()> {
        while let Some(more) = self.early.beyond(self.chunk, self.bytes_written) {
            self.out.write_all(&more.text)?;
            self.bytes_written += more.text.len();
            if !more.is_complete {
                break;
            }
            self.pass_chunk();
        }
        self.out.flush()
    }

    fn pass_chunk(&mut self) {
        self.early.forget(self.chunk);
        self.chunk += 1;
        self.bytes_written = 0;
    }
}
