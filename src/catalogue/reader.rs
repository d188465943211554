//! What a reader needs to know of a stored catalogue.

use std::fmt;
use std::io::Write;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::folder::Contents;
use super::manifest::Stored;
use super::shard_reader::read_shard;
use super::shards::ShardName;
use crate::algebra::digits::approximate;
use crate::codes::family::Family;
use crate::error::{Error, Result};
use crate::progress::Progress;

/// A catalogue as its manifest and the names of its files describe it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Catalogue {
    /// The family of its codes.
    pub family: Family,
    /// The name of each column, with its type: `int64`, `text`, `bool` or `list`.
    pub columns: Vec<(String, &'static str)>,
    /// The shards with rows, in order, each with its number of rows unless conditions leave that open.
    pub shards: Vec<(PathBuf, Option<u64>)>,
    /// The number of shards that have not been written.
    pub shards_missing: u64,
    /// It is never changed, so no panic can leave it half done.
    opened: Arc<AssertUnwindSafe<Opened>>,
}

/// What was found in the folder when the catalogue was opened.
struct Opened {
    stored: Stored,
    contents: Contents,
}

impl fmt::Debug for Opened {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stored.folder.0.fmt(f)
    }
}

impl Catalogue {
    /// Reads the manifest in `folder` and lists its files. They are checked when they are read.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(folder, &Progress::new())
    }

    /// The same, but it can be cancelled. Building the family and its self-dual listing can take seconds.
    pub fn open_with(folder: impl AsRef<Path>, progress: &Progress) -> Result<Self> {
        let stored = Stored::open(folder.as_ref(), progress)?;
        let contents = stored.folder.contents(stored.shard_count)?;
        let shard = |&shard: &u64| (stored.path_of(ShardName { shard, has_rows: true }), stored.rows_in(shard));
        Ok(Self {
            family: stored.selection.family().clone(),
            columns: stored.selection.column_types(),
            shards: contents.with_rows.iter().map(shard).collect(),
            shards_missing: (0..stored.shard_count).filter(|&shard| !contents.has(shard)).count() as u64,
            opened: Arc::new(AssertUnwindSafe(Opened { stored, contents })),
        })
    }

    /// Writes the header and the rows of the shards that it found to `out`, as [`Job::list`](crate::Job::list) does.
    ///
    /// It stops with [`Error::Damaged`] at a shard that is gone, truncated, corrupt, misplaced or of another catalogue.
    /// No row is written before its checksum is checked.
    ///
    /// ```
    /// use constacyclic::{Catalogue, Family, Job, Progress};
    ///
    /// let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::new());
    /// let job = Job::new(&Family::new(4, 7, 1)?).shard_rows(500).out(folder.path());
    /// job.run(&progress)?;
    ///
    /// let (mut stored, mut made) = (Vec::new(), Vec::new());
    /// Catalogue::open(folder.path())?.list(&mut stored, &progress)?;
    /// job.list(&mut made, &progress)?;
    /// assert_eq!(stored, made);
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn list(&self, mut out: impl Write, progress: &Progress) -> Result<()> {
        let Opened { stored, contents } = &**self.opened;
        out.write_all(stored.selection.header().as_bytes()).map_err(Error::output)?;
        progress.begin(approximate(&stored.shards.positions));
        for shard in 0..stored.shard_count {
            read_shard(stored, contents, shard, progress, |rows| out.write_all(rows).map_err(Error::output))?;
        }
        out.flush().map_err(Error::output)
    }
}
