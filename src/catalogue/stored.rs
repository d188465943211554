//! What a reader needs to know of a stored catalogue.

use std::path::{Path, PathBuf};

use num_traits::ToPrimitive;

use super::folder::Folder;
use super::manifest::Stored;
use super::shards::{self, ROWS};
use crate::codes::family::Family;
use crate::error::Result;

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
}

impl Catalogue {
    /// Reads the manifest in `folder` and lists its files. Only [`verify`](crate::verify) proves them sound.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let (stored, folder) = (Stored::open(folder.as_ref())?, Folder(folder.as_ref().into()));
        let contents = folder.contents(stored.shard_count)?;
        let shard = |&shard: &u64| {
            let range = stored.shards.range(shard);
            (
                folder.0.join(shards::name(shard, ROWS)),
                (range.end - range.start).to_u64().filter(|_| stored.selection.filter.is_none()),
            )
        };
        Ok(Self {
            family: stored.selection.family().clone(),
            columns: stored.selection.column_types(),
            shards: contents.with_rows.iter().map(shard).collect(),
            shards_missing: (0..stored.shard_count).filter(|&shard| !contents.has(shard)).count() as u64,
        })
    }
}
