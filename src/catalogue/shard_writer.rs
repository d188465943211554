//! Writing one shard: its frames, its seal, and then its name.

use std::fs;
use std::io::ErrorKind;

use xxhash_rust::xxh64::Xxh64;

use super::folder::Draft;
use super::manifest::Stored;
use super::seal::Seal;
use super::shard_file::ShardFile;
use super::shards::{RowCount, ShardName};
use crate::error::{Error, Result};

/// A shard on its way to the disk.
pub struct ShardWriter<'a> {
    stored: &'a Stored,
    name: ShardName,
    draft: Draft,
    rows: RowCount,
    body_bytes: u64,
    body_checksum: Xxh64,
}

impl<'a> ShardWriter<'a> {
    pub fn new(stored: &'a Stored, name: ShardName) -> Result<Self> {
        let draft = stored.folder.draft(&name.to_string())?;
        Ok(Self { stored, name, draft, rows: RowCount::default(), body_bytes: 0, body_checksum: Xxh64::new(0) })
    }

    /// Appends a zstd frame that holds these rows.
    pub fn write(&mut self, frame: &[u8], rows: RowCount) -> Result<()> {
        self.rows += rows;
        self.body_bytes += frame.len() as u64;
        self.body_checksum.update(frame);
        unless_another_run_was_first(self.draft.write(frame), self.stored, self.name)
    }

    /// Seals the shard, and gives it its name. It replaces whatever stood for that shard.
    pub fn finish(self) -> Result<()> {
        let Self { stored, name, mut draft, rows, body_bytes, body_checksum } = self;
        let seal =
            Seal { job: stored.digest, shard: name.shard, rows, body_bytes, body_checksum: body_checksum.digest() };
        let committed = draft.write(&seal.to_bytes()).and_then(|()| draft.commit());
        unless_another_run_was_first(committed, stored, name)?;

        let with_other_ending = stored.path_of(ShardName { has_rows: !name.has_rows, ..name });
        match fs::remove_file(&with_other_ending) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            outcome => outcome.map_err(Error::io("remove", &with_other_ending)),
        }
    }
}

/// A run on another machine clears the drafts of finished shards. Losing one in that way loses nothing.
fn unless_another_run_was_first(outcome: Result<()>, stored: &Stored, name: ShardName) -> Result<()> {
    let Err(Error::Io { source, .. }) = &outcome else { return outcome };
    let has_lost_draft = matches!(source.kind(), ErrorKind::NotFound | ErrorKind::StaleNetworkFileHandle);
    if has_lost_draft && ShardFile::open(stored, name).is_ok() { Ok(()) } else { outcome }
}
