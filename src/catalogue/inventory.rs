//! Which shards a run can leave as they are, by their seals alone.

use std::collections::BTreeSet;

use super::folder::Contents;
use super::manifest::Stored;
use super::shard_file::{Fault, ShardFile};
use super::shards::RowCount;
use crate::error::{Error, Result};
use crate::progress::Progress;

/// What a folder has of some shards. Those that are in neither set are missing.
pub struct Inventory {
    pub finished: BTreeSet<u64>,
    /// Those with a file that does not pass for them, and so must be written again.
    pub faulty: BTreeSet<u64>,
    /// The rows of all files that pass, if each of those has a seal.
    pub rows: Option<RowCount>,
}

impl Inventory {
    /// Refuses a shard of another catalogue, which a run must not replace.
    pub fn take(
        stored: &Stored,
        contents: &Contents,
        shards: impl IntoIterator<Item = u64>,
        progress: &Progress,
    ) -> Result<Self> {
        let mut inventory =
            Self { finished: BTreeSet::new(), faulty: BTreeSet::new(), rows: Some(RowCount::default()) };
        for name in shards.into_iter().flat_map(|shard| contents.files_of(shard)) {
            progress.check()?;
            match ShardFile::open(stored, name) {
                Ok(ShardFile { seal, .. }) => {
                    inventory.finished.insert(name.shard);
                    inventory.rows = inventory.rows.zip(seal).map(|(rows, seal)| rows + seal.rows);
                }
                // Another run has just replaced it by a file with the other ending.
                Err(Fault::Missing) => {}
                Err(fault @ Fault::Foreign) => return Err(Error::Input(fault.into_error(stored, name).to_string())),
                Err(fault @ Fault::Unreadable(_)) => return Err(fault.into_error(stored, name)),
                Err(_) => {
                    inventory.faulty.insert(name.shard);
                }
            }
        }
        inventory.finished = &inventory.finished - &inventory.faulty;
        Ok(inventory)
    }
}
