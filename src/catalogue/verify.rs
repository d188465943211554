//! Proving a catalogue complete and undamaged, by making its text again and comparing every byte.
//!
//! Making the text is faster than decompressing it, and catches what no stored checksum can: a shard
//! that was edited, or moved from another place, along with its checksum.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;

use rayon::prelude::*;

use super::folder::{Contents, Folder};
use super::manifest::Stored;
use super::shards::{self, NO_ROWS, ROWS, RowCount};
use crate::algebra::digits::approximate;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::text::scan::{Form, Scan};

/// With this many shards for each thread, giving each thread its own shards balances well.
const SHARDS_PER_THREAD: u64 = 4;
const READ_BYTES: usize = 1 << 17;

/// The findings of [`verify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// The number of shards that the catalogue should have.
    pub shards: u64,
    /// The number of rows in its sound shards.
    pub rows: u64,
    /// How many of those are self-dual.
    pub self_dual: u64,
    /// The name of each missing, damaged or stray file, with what is wrong. Empty if all is well.
    pub faults: Vec<(String, String)>,
    /// The flags of `constacyclic run`, apart from `--out`, that write the missing shards.
    pub flags: String,
}

/// What the check of one shard came to.
enum Finding {
    Sound(RowCount),
    Faulty { problem: String },
}

/// Checks the catalogue in `folder`, on the current rayon thread pool, and changes nothing.
///
/// If `deep`, it also recomputes each size and self-duality from g, a and h by linear algebra, and for about one
/// row in 16 the distances that the shapes do not decide, by a search of that code alone.
pub fn verify(folder: impl AsRef<Path>, deep: bool, progress: &Progress) -> Result<Verdict> {
    let folder = Folder(folder.as_ref().into());
    let mut stored = Stored::open(&folder.0)?;
    stored.selection.look_ahead(progress)?;
    let contents = folder.contents(stored.shard_count)?;
    progress.begin(approximate(&stored.shards.positions));

    let threads = rayon::current_num_threads();
    let check = |shard: u64, threads: usize| {
        let form = if deep { Form::CheckedText } else { Form::Text };
        let scan = Scan { selection: &stored.selection, form, threads, progress, early: None };
        match check_shard(&scan, &stored, &folder, &contents, shard) {
            Err(Error::Damaged(problem)) => Ok(Finding::Faulty { problem }),
            outcome => outcome.map(Finding::Sound),
        }
    };
    let numbers = 0..stored.shard_count;
    let findings: Vec<Finding> = if stored.shard_count >= SHARDS_PER_THREAD * threads as u64 {
        numbers.into_par_iter().map(|shard| check(shard, 1)).collect::<Result<_>>()?
    } else {
        numbers.map(|shard| check(shard, threads)).collect::<Result<_>>()?
    };

    let flags = stored.job.flags(&stored.selection);
    let mut verdict = Verdict { shards: stored.shard_count, rows: 0, self_dual: 0, faults: Vec::new(), flags };
    for (shard, finding) in (0..).zip(findings) {
        match finding {
            Finding::Sound(rows) => {
                verdict.rows += rows.all;
                verdict.self_dual += rows.self_dual;
            }
            Finding::Faulty { problem } => {
                let ending = if contents.without_rows.contains(&shard) && !contents.with_rows.contains(&shard) {
                    NO_ROWS
                } else {
                    ROWS
                };
                verdict.faults.push((shards::name(shard, ending), problem));
            }
        }
    }
    let doubled = contents.with_rows.intersection(&contents.without_rows).map(|&shard| shards::name(shard, NO_ROWS));
    let strays = doubled.chain(contents.strays.iter().cloned());
    verdict.faults.extend(strays.map(|name| (name, "stray: it is no shard of this catalogue".into())));
    Ok(verdict)
}

/// A fault of the shard is an [`Error::Damaged`].
fn check_shard(scan: &Scan<'_>, stored: &Stored, folder: &Folder, contents: &Contents, shard: u64) -> Result<RowCount> {
    if !contents.has(shard) {
        scan.progress.advance(stored.shards.len(shard));
        return Err(Error::Damaged("missing".into()));
    }
    let mut comparer = None;
    if contents.with_rows.contains(&shard) {
        let mut opened = ShardComparer::open(&folder.0.join(shards::name(shard, ROWS)))?;
        opened.expect(stored.selection.header().as_bytes(), 0)?;
        comparer = Some(opened);
    }
    let mut rows = RowCount::default();
    scan.run(std::iter::once(stored.shards.to_scan(shard)), |_, batch| {
        match &mut comparer {
            Some(comparer) => comparer.expect(batch.bytes.as_slice(), 1 + rows.all)?,
            None if batch.written.rows > 0 => {
                return Err(Error::Damaged("marks the shard as empty, but it has rows".into()));
            }
            None => {}
        }
        rows += RowCount::of(batch);
        Ok(None)
    })?;
    if let Some(mut comparer) = comparer {
        if rows.all == 0 {
            return Err(Error::Damaged("stray: this shard has no rows, and so no such file".into()));
        }
        let rest = comparer.next_bytes()?;
        if !rest.is_empty() {
            return Err(Error::Damaged(format!("goes on after its last row, line {}", rows.all + 1)));
        }
    }
    Ok(rows)
}

/// The text of a stored shard, compared byte by byte with the text that it should have.
struct ShardComparer(BufReader<zstd::Decoder<'static, BufReader<File>>>);

impl ShardComparer {
    fn open(path: &Path) -> Result<Self> {
        if path.metadata().is_ok_and(|file| file.len() == 0) {
            return Err(Error::Damaged("empty: it has no bytes".into()));
        }
        let decoder = File::open(path).and_then(zstd::Decoder::new);
        let decoder = decoder.map_err(|error| Error::Damaged(format!("cannot be opened: {error}")))?;
        Ok(Self(BufReader::with_capacity(READ_BYTES, decoder)))
    }

    fn next_bytes(&mut self) -> Result<&[u8]> {
        self.0.fill_buf().map_err(|error| Error::Damaged(format!("truncated or corrupt: {error}")))
    }

    /// Reads `text`, which should follow the first `lines` lines.
    fn expect(&mut self, text: &[u8], lines: u64) -> Result<()> {
        let line_at = |offset: usize| lines + 1 + text[..offset].iter().filter(|&&byte| byte == b'\n').count() as u64;
        let mut done = 0;
        while done < text.len() {
            let found = self.next_bytes()?;
            let len = found.len().min(text.len() - done);
            if len == 0 {
                return Err(Error::Damaged(format!("truncated: it ends at line {}", line_at(done))));
            }
            if found[..len] != text[done..done + len] {
                let same = found.iter().zip(&text[done..]).take_while(|(a, b)| a == b).count();
                return Err(Error::Damaged(format!("line {} is not what the job gives there", line_at(done + same))));
            }
            self.0.consume(len);
            done += len;
        }
        Ok(())
    }
}
