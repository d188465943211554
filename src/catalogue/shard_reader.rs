//! Reading the rows of a shard. No row is handed out before its checksum is checked.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};

use zstd::zstd_safe::DCtx;

use super::folder::Contents;
use super::manifest::Stored;
use super::seal::Seal;
use super::shard_file::{Fault, ShardFile};
use super::shards::ShardName;
use super::spot_check;
use crate::error::{Error, Result};
use crate::progress::Progress;

/// The most text that is held at once. The frames that `run` writes are smaller, but a recompressed shard of the formats
/// 1 to 3 may be one frame.
const PIECE_BYTES: usize = 8 << 20;

/// Gives `take` the text of a shard after its header, in pieces of whole rows. A missing shard has none.
pub fn read_shard(
    stored: &Stored,
    contents: &Contents,
    shard: u64,
    progress: &Progress,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    for name in contents.files_of(shard) {
        let ShardFile { file, seal } =
            ShardFile::open_checked(stored, name, progress)?.map_err(|fault| fault.into_error(stored, name))?;
        if name.has_rows {
            let reader = ShardReader { stored, name, seal, progress, text: Vec::new(), has_header: false, rows: 0 };
            reader.read(BufReader::new(file), &mut take)?;
        }
    }
    progress.advance(stored.shards.len(shard));
    Ok(())
}

/// One shard of a catalogue, on its way from the disk.
struct ShardReader<'a> {
    stored: &'a Stored,
    name: ShardName,
    seal: Option<Seal>,
    progress: &'a Progress,
    /// Text that has passed its checksum and is not yet handed out.
    text: Vec<u8>,
    has_header: bool,
    rows: u64,
}

impl ShardReader<'_> {
    fn read(mut self, mut file: BufReader<File>, take: &mut impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let mut context = DCtx::create();
        while !file.fill_buf().map_err(|error| self.failed(error))?.is_empty() {
            self.read_frame(&mut file, &mut context, take)?;
        }
        // A shard that ends between two frames is still valid zstd.
        if self.rows == 0 || !self.text.is_empty() || self.expected_rows().is_some_and(|rows| self.rows < rows) {
            return Err(self.failed(Fault::InText(format!("is truncated: it ends after {} rows", self.rows))));
        }
        Ok(())
    }

    fn expected_rows(&self) -> Option<u64> {
        match self.seal {
            Some(seal) => Some(seal.rows.all),
            None => self.stored.rows_in(self.name.shard),
        }
    }

    fn read_frame(
        &mut self,
        file: &mut BufReader<File>,
        context: &mut DCtx<'static>,
        take: &mut impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let start = file.stream_position().map_err(|error| self.failed(error))?;
        let held = self.text.len();
        let mut frame = zstd::Decoder::with_context(&mut *file, context).single_frame();
        let may_have_more = self.append_piece(&mut frame)?;
        if !may_have_more {
            return self.hand_out(take);
        }
        // The frame is too large to hold. So it is decoded once for the checksum at its end, and again for its rows.
        self.text.truncate(held);
        while self.append_piece(&mut frame)? {
            self.text.truncate(held);
        }
        self.text.truncate(held);
        drop(frame);
        file.seek(SeekFrom::Start(start)).map_err(|error| self.failed(error))?;
        let mut frame = zstd::Decoder::with_context(file, context).single_frame();
        while self.append_piece(&mut frame)? {
            self.hand_out(take)?;
        }
        self.hand_out(take)
    }

    /// Returns whether the frame may have more.
    fn append_piece(&mut self, frame: &mut impl Read) -> Result<bool> {
        self.progress.check()?;
        let len = frame.take(PIECE_BYTES as u64).read_to_end(&mut self.text).map_err(|error| self.failed(error))?;
        Ok(len == PIECE_BYTES)
    }

    /// Checks and hands out the whole lines of the text, and keeps the rest.
    fn hand_out(&mut self, take: &mut impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let in_text = |problem: &str| Fault::InText(problem.into());
        let end = memchr::memrchr(b'\n', &self.text).map_or(0, |last| last + 1);
        let mut lines = &self.text[..end];
        if !self.has_header && !lines.is_empty() {
            lines = lines
                .strip_prefix(self.stored.selection.header().as_bytes())
                .ok_or_else(|| self.failed(in_text("has other columns, so it is of another catalogue")))?;
            self.has_header = true;
        }
        if !lines.is_empty() {
            let count = count_lines(lines);
            if self.expected_rows().is_some_and(|rows| self.rows + count > rows) {
                return Err(self.failed(in_text("has too many rows, so it is of another catalogue or was edited")));
            }
            let needs_spot_check = self.seal.is_none() && self.rows == 0;
            if needs_spot_check && !spot_check::first_rows_belong(self.stored, self.name.shard, lines, count) {
                let problem = "has other codes, so it is of another catalogue or another place in this one";
                return Err(self.failed(in_text(problem)));
            }
            self.rows += count;
            take(lines)?;
        }
        self.text.drain(..end);
        Ok(())
    }

    fn failed(&self, fault: impl Into<Fault>) -> Error {
        fault.into().into_error(self.stored, self.name)
    }
}

fn count_lines(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}
