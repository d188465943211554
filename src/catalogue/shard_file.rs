//! The one check that a file is the shard which its name says. `run`, `verify`, `report` and every reader open
//! shards through it.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;

use xxhash_rust::xxh64::Xxh64;

use super::manifest::Stored;
use super::seal::{SEAL_BYTES, Seal};
use super::shards::ShardName;
use crate::error::{Error, Result};
use crate::progress::Progress;

const READ_BYTES: u64 = 1 << 17;

/// What is wrong with the file of a shard. Its text follows the name of the file.
#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("is missing")]
    Missing,
    #[error("cannot be read: {0}")]
    Unreadable(io::Error),
    #[error("is truncated: it has no bytes")]
    NoBytes,
    #[error("is truncated, or was compressed again: it does not end with its seal")]
    Unsealed,
    #[error("is truncated or corrupt: it does not match its seal")]
    Corrupt,
    #[error("is a shard of another catalogue than the manifest describes")]
    Foreign,
    #[error("is misplaced: it is shard {0} of this catalogue")]
    Misplaced(u64),
    #[error("stands for a shard that has rows")]
    MarksShardWithRows,
    #[error("stands for a shard that has no rows, whose name ends in .empty")]
    HoldsShardWithoutRows,
    /// What only its text shows.
    #[error("{0}")]
    InText(String),
}

impl From<io::Error> for Fault {
    /// The system's errors have numbers, and those of the zstd decoder have none.
    fn from(error: io::Error) -> Self {
        if error.kind() == ErrorKind::NotFound {
            Self::Missing
        } else if error.raw_os_error().is_some() {
            Self::Unreadable(error)
        } else {
            Self::InText(format!("is truncated or corrupt ({error})"))
        }
    }
}

impl Fault {
    /// The error that names the file and the repair.
    pub fn into_error(self, stored: &Stored, name: ShardName) -> Error {
        let path = stored.path_of(name);
        let first_step = match self {
            Self::Unreadable(error) => return Error::io("read", &path)(error),
            Self::Missing => "",
            _ => "take that file out of the folder, and ",
        };
        let folder = stored.folder.0.to_string_lossy();
        Error::Damaged(format!(
            "{} {self}. `constacyclic verify` finds all such files. To repair this one, {first_step}run:\n  \
             constacyclic run {} --out {}",
            path.display(),
            stored.job.flags(&stored.selection),
            shlex::try_quote(&folder).expect("a folder that could be opened has no NUL in its name")
        ))
    }
}

/// The open file of a shard, whose end is what it should be.
pub struct ShardFile {
    pub file: File,
    /// `None` only in a catalogue of the formats 1 to 3.
    pub seal: Option<Seal>,
}

impl ShardFile {
    /// Takes constant time, since it reads only the seal.
    pub fn open(stored: &Stored, name: ShardName) -> std::result::Result<Self, Fault> {
        let file = File::open(stored.path_of(name))?;
        let len = file.metadata()?.len();
        if len == 0 && name.has_rows {
            return Err(Fault::NoBytes);
        }
        let seal = seal_at_the_end(&file, len)?;
        match seal {
            Some(seal) => check_seal(seal, stored, name, len)?,
            None if stored.needs_seals() => return Err(if len == 0 { Fault::NoBytes } else { Fault::Unsealed }),
            None if !name.has_rows && stored.rows_in(name.shard).is_some() => return Err(Fault::MarksShardWithRows),
            None => {}
        }
        Ok(Self { file, seal })
    }

    /// The same, but it also reads all bytes before the seal, and compares them with the checksum there.
    ///
    /// The outer error is an interruption.
    pub fn open_checked(
        stored: &Stored,
        name: ShardName,
        progress: &Progress,
    ) -> Result<std::result::Result<Self, Fault>> {
        let opened = Self::open(stored, name);
        let Ok(Self { file, seal: Some(seal) }) = &opened else { return Ok(opened) };
        let mut checksum = Xxh64::new(0);
        let mut piece = Vec::new();
        for start in (0..seal.body_bytes).step_by(READ_BYTES as usize) {
            progress.check()?;
            piece.resize(READ_BYTES.min(seal.body_bytes - start) as usize, 0);
            if let Err(error) = file.read_exact_at(&mut piece, start) {
                return Ok(Err(error.into()));
            }
            checksum.update(&piece);
        }
        Ok(if checksum.digest() == seal.body_checksum { opened } else { Err(Fault::Corrupt) })
    }
}

/// `None` if the file of this length ends with something else.
fn seal_at_the_end(file: &File, len: u64) -> std::result::Result<Option<Seal>, Fault> {
    let Some(start) = len.checked_sub(SEAL_BYTES as u64) else { return Ok(None) };
    let mut end = [0; SEAL_BYTES];
    file.read_exact_at(&mut end, start)?;
    if !Seal::has_header(&end) {
        return Ok(None);
    }
    Seal::from_bytes(&end).map(Some).ok_or(Fault::Corrupt)
}

/// Whether the seal belongs at the end of a file with this name and length.
fn check_seal(seal: Seal, stored: &Stored, name: ShardName, len: u64) -> std::result::Result<(), Fault> {
    if seal.job != stored.digest {
        Err(Fault::Foreign)
    } else if seal.shard != name.shard {
        Err(Fault::Misplaced(seal.shard))
    } else if seal.body_bytes != len - SEAL_BYTES as u64 {
        Err(Fault::Corrupt)
    } else if seal.rows.all > 0 && !name.has_rows {
        Err(Fault::MarksShardWithRows)
    } else if seal.rows.all == 0 && name.has_rows {
        Err(Fault::HoldsShardWithoutRows)
    } else {
        Ok(())
    }
}
