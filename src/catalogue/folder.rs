//! The files of a catalogue, and how they come into being without locks.
//!
//! A file is written under a temporary name, flushed to disk and then renamed, so a final name always
//! means a whole file. Two runs that write one shard write the same text, so either may win.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::fs::Access;
use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};
use tempfile::NamedTempFile;

use super::shards::{self, ShardName};
use crate::error::{Error, Result};

/// A temporary file is `.TARGET@SPACE@PID@RANDOM` with this ending. SPACE is the [`process_space`].
const TEMPORARY: &str = ".constacyclic-tmp";
/// Process numbers are reused, so one that seems alive protects a needless file only this long.
const GRACE: Duration = Duration::from_secs(3600);

/// The folder of a catalogue or of a search. It need not exist yet.
pub struct Folder(pub PathBuf);

/// The files in a folder, sorted by what their names say.
#[derive(Default)]
pub struct Contents {
    pub with_rows: BTreeSet<u64>,
    pub without_rows: BTreeSet<u64>,
    /// Files that look like shards, but are none of this catalogue's.
    pub strays: Vec<String>,
    temporaries: Vec<String>,
}

impl Contents {
    pub fn has(&self, shard: u64) -> bool {
        self.files_of(shard).next().is_some()
    }

    /// The files that stand for a shard, the one with rows first. A sound catalogue has exactly one.
    pub fn files_of(&self, shard: u64) -> impl Iterator<Item = ShardName> {
        let is_there =
            |name: &ShardName| if name.has_rows { &self.with_rows } else { &self.without_rows }.contains(&name.shard);
        [true, false].map(|has_rows| ShardName { shard, has_rows }).into_iter().filter(is_there)
    }
}

impl Folder {
    /// The names of its files, in order. A missing folder is empty.
    pub fn names(&self) -> Result<Vec<String>> {
        let entries = match fs::read_dir(&self.0) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries
                .and_then(Iterator::collect::<io::Result<Vec<_>>>)
                .map_err(Error::io("read the folder", &self.0))?,
        };
        let mut names: Vec<String> =
            entries.iter().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
        names.sort_unstable();
        Ok(names)
    }

    /// What `parse` makes of the first `count` names that it accepts, in any order. The listing stops there.
    pub fn find_names<T>(&self, count: usize, parse: impl Fn(&str) -> Option<T>) -> Vec<T> {
        let entries = fs::read_dir(&self.0).into_iter().flatten().map_while(io::Result::ok);
        entries.filter_map(|entry| parse(entry.file_name().to_str()?)).take(count).collect()
    }

    /// What the folder holds, for a catalogue of `shard_count` shards.
    pub fn contents(&self, shard_count: u64) -> Result<Contents> {
        let mut contents = Contents::default();
        for name in self.names()? {
            match ShardName::parse(&name).filter(|name| name.shard < shard_count) {
                Some(ShardName { shard, has_rows: true }) => {
                    contents.with_rows.insert(shard);
                }
                Some(ShardName { shard, has_rows: false }) => {
                    contents.without_rows.insert(shard);
                }
                // macOS keeps a file's attributes beside it on file systems that cannot hold them.
                _ if name.starts_with("._") => {}
                _ if name.ends_with(TEMPORARY) => contents.temporaries.push(name),
                _ if shards::looks_like_shard(&name) => contents.strays.push(name),
                _ => {}
            }
        }
        Ok(contents)
    }

    /// Removes the temporary files that no run can still need: those of dead processes on this
    /// machine, and those whose target `is_finished`, since their writers will find their work done.
    pub fn clear_leftovers(&self, contents: &Contents, is_finished: impl Fn(&str) -> bool) {
        for name in &contents.temporaries {
            let [target, space, pid, _] = name.split('@').collect::<Vec<&str>>()[..] else { continue };
            let (Some(target), Some(pid)) = (target.strip_prefix('.'), pid.parse::<u32>().ok()) else { continue };
            let Some(pid) = i32::try_from(pid).ok().and_then(Pid::from_raw) else { continue };
            let path = self.0.join(name);
            let finished = is_finished(target);
            let is_old = || {
                fs::metadata(&path)
                    .and_then(|file| file.modified())
                    .is_ok_and(|time| time.elapsed().is_ok_and(|age| age > GRACE))
            };
            let needless = if process_space().is_some_and(|own| own == space) {
                test_kill_process(pid) == Err(Errno::SRCH) || finished && is_old()
            } else {
                finished
            };
            if needless {
                // Another run may be clearing too, and a leftover that stays does no harm.
                let _ = fs::remove_file(path);
            }
        }
    }

    pub fn draft(&self, name: &str) -> Result<Draft> {
        let target = self.0.join(name);
        let file = tempfile::Builder::new()
            .prefix(&format!(".{name}@{}@{}@", process_space().unwrap_or_default(), std::process::id()))
            .suffix(TEMPORARY)
            // Opened as any other file, so that colleagues can read it and an error keeps its number.
            .make_in(&self.0, |path| File::create_new(path))
            .map_err(Error::io("write", &target))?;
        Ok(Draft { file, target })
    }

    /// Creates the folder and a file in it, unless another run has just done so.
    pub fn offer(&self, name: &str, text: &str) -> Result<()> {
        fs::create_dir_all(&self.0).map_err(Error::io("create the folder", &self.0))?;
        let mut draft = self.draft(name)?;
        draft.write(text.as_bytes())?;
        let Draft { file, target } = draft;
        // Without exclusive renames and hard links, two jobs that start in the same instant can both
        // pass. The seals then tell the shards of the one whose manifest was replaced.
        let outcome = flush(file.as_file()).and_then(|()| match file.persist_noclobber(&target) {
            Err(failure) if !target.exists() => Ok(failure.file.persist(&target).map(drop)?),
            outcome => Ok(outcome.map(drop)?),
        });
        // A failure does not matter if another run has produced the file.
        if !target.is_file() {
            outcome.map_err(Error::io("write", &target))?;
        }
        self.sync();
        Ok(())
    }

    /// Makes the renames durable, on file systems that can.
    pub fn sync(&self) {
        let _ = File::open(&self.0).and_then(|folder| flush(&folder));
    }

    /// The folder itself, or the one that it will be made in.
    fn nearest(&self) -> Option<PathBuf> {
        std::path::absolute(&self.0).ok()?.ancestors().find(|folder| folder.exists()).map(Path::to_path_buf)
    }

    /// Why no file can be made in the folder, if the system tells.
    pub fn write_obstacle(&self) -> Option<String> {
        let nearest = self.nearest()?;
        let reason = rustix::fs::access(&nearest, Access::WRITE_OK | Access::EXEC_OK).err()?;
        Some(format!("cannot write to {}: {reason}; choose another --out", nearest.display()))
    }

    /// The free space where the folder is or will be, if the system tells.
    pub fn free_bytes(&self) -> Option<u64> {
        // Apple's statvfs counts blocks in 32 bits, which wrap on large volumes.
        #[cfg(target_vendor = "apple")]
        let (usage, block) = rustix::fs::statfs(self.nearest()?).ok().map(|usage| (usage, u64::from(usage.f_bsize)))?;
        #[cfg(not(target_vendor = "apple"))]
        let (block, usage) = rustix::fs::statvfs(self.nearest()?).ok().map(|usage| (usage.f_frsize, usage))?;
        (usage.f_blocks > 0).then(|| usage.f_bavail.saturating_mul(block))
    }
}

/// A file on its way to a final name. Dropping it removes it.
pub struct Draft {
    file: NamedTempFile,
    target: PathBuf,
}

impl Draft {
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.as_file_mut().write_all(bytes).map_err(Error::io("write", &self.target))
    }

    pub fn commit(self) -> Result<()> {
        let Self { file, target } = self;
        flush(file.as_file()).and_then(|()| Ok(file.persist(&target).map(drop)?)).map_err(Error::io("write", &target))
    }
}

/// The strongest flush that the file system has. Some FUSE and SMB mounts have none.
fn flush(file: &File) -> io::Result<()> {
    let is_unsupported = |error: &io::Error| {
        Errno::from_io_error(error).is_some_and(|code| {
            [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOSYS, Errno::INVAL, Errno::NOTTY].contains(&code)
        })
    };
    // On macOS the first is a full flush, and the second a lesser one.
    let outcome =
        file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(rustix::fs::fsync(file)?) } else { Err(error) });
    outcome.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Where process numbers have one meaning: one PID namespace of one running kernel. Host names do not tell, since
/// machines may share one. `None` on systems other than Linux.
fn process_space() -> Option<String> {
    let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").ok()?;
    Some(format!("{}+{}", boot.trim(), fs::metadata("/proc/self/ns/pid").ok()?.ino()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draft_that_has_gone_is_not_saved_although_an_older_file_is_there() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = Folder(scratch.path().into());
        fs::write(folder.0.join("state.json"), "old").unwrap();
        let draft = folder.draft("state.json").unwrap();
        fs::remove_file(draft.file.path()).unwrap();
        assert!(matches!(draft.commit(), Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound));
    }
}
