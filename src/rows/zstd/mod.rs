//! Compressing a page of rows into one standard zstd frame.
//!
//! ```text
//! text and its known matches ─ matcher ─ more matches ─ frame ─┬─ literals    the bytes outside matches, by Huffman
//!                                                              └─ sequences   the matches, as symbols, by fse
//! ```
//!
//! A *match* is some bytes that equal earlier ones. Most are [`known`] from how the rows were printed. Frames, blocks,
//! literals, sequences and their symbols are those of RFC 8878. libzstd takes the pages that this does not suit.

mod bits;
mod excerpt;
mod frame;
mod fse;
mod known;
mod literals;
mod matcher;
mod matches;
mod sequences;
mod symbols;

use std::io::{self, Write};

use self::frame::FrameEncoder;
pub use self::known::KnownMatches;
use self::matcher::{Matcher, Matching};
use self::matches::{Finished, MatchList};
use super::buffer::Buffer;
use crate::error::{Error, Result};
use crate::progress::Progress;

pub const LEVELS: std::ops::RangeInclusive<i32> = 1..=22;
/// Bounds the tables of libzstd's high levels to about 17 MiB.
const WINDOW_LOG: u32 = 20;
/// The high levels take up to a second for a megabyte, and an interruption should not wait for that.
const BYTES_BETWEEN_CHECKS: usize = 1 << 16;
/// From this level on, libzstd competes for every frame. Below it, that gains about 1% for many times the time.
const FIRST_COMPETING_LEVEL: i32 = 19;
/// The way to compress is chosen anew on one page in so many. That costs about 1% of the time.
const PAGES_BETWEEN_TRIALS: u32 = 256;
/// The fastest way is taken whose frame is within one part in so many of libzstd's at level 1.
const TOLERANCE: usize = 5;

/// Compresses one page after another, in the way that did best on a recent one.
pub struct Compressor {
    level: i32,
    /// Whether pages can have bytes that our own frames have no code for.
    has_free_text: bool,
    encoder: FrameEncoder,
    matcher: Matcher,
    /// The frame that libzstd has made.
    rival: Buffer,
    way: Way,
    pages_until_trial: u32,
}

/// Who makes the frames.
#[derive(Clone, Copy)]
enum Way {
    Own(Matching),
    Libzstd,
}

impl Compressor {
    pub fn new(level: i32, has_free_text: bool) -> Self {
        Self {
            level,
            has_free_text,
            encoder: FrameEncoder::new(),
            matcher: Matcher::new(),
            rival: Buffer::default(),
            way: Way::Libzstd,
            pages_until_trial: 0,
        }
    }

    /// Replaces `out` by the frame, or by nothing if the page is empty.
    pub fn compress(
        &mut self,
        text: &[u8],
        matches: &mut MatchList,
        out: &mut Buffer,
        progress: &Progress,
    ) -> Result<()> {
        out.len = 0;
        if text.is_empty() {
            return Ok(());
        }
        let known = matches.finish();

        // 1. Now and then, try the ways on this page.
        if self.pages_until_trial == 0 {
            self.way = self.try_ways(text, known, out, progress)?;
            // A short page says little about the others.
            self.pages_until_trial = if text.len() < BYTES_BETWEEN_CHECKS { 1 } else { PAGES_BETWEEN_TRIALS };
        }
        self.pages_until_trial -= 1;

        // 2. Make a frame of our own, if that is the way and the page suits it.
        let has_own_frame = match self.way {
            Way::Own(matching) => self.encode(text, known, matching, out),
            Way::Libzstd => false,
        };

        // 3. libzstd stands in, or competes.
        let competes = self.level >= FIRST_COMPETING_LEVEL;
        if !has_own_frame || competes {
            with_libzstd(text, if competes { self.level } else { 1 }, &mut self.rival, progress)?;
            if !has_own_frame || self.rival.len < out.len {
                std::mem::swap(out, &mut self.rival);
            }
        }
        Ok(())
    }

    /// Among our ways whose frame is within the [`TOLERANCE`], the fastest at level 1 and the smallest above it.
    fn try_ways(&mut self, text: &[u8], known: Finished<'_>, scratch: &mut Buffer, progress: &Progress) -> Result<Way> {
        if self.has_free_text {
            return Ok(Way::Libzstd);
        }
        with_libzstd(text, 1, &mut self.rival, progress)?;
        let most_bytes = self.rival.len + self.rival.len / TOLERANCE;
        let mut small_enough = Vec::new();
        for matching in Matching::FASTEST_FIRST {
            let is_encoded = self.encode(text, known, matching, scratch);
            if is_encoded && scratch.len <= most_bytes {
                if self.level == 1 {
                    return Ok(Way::Own(matching));
                }
                small_enough.push(Candidate { bytes: scratch.len, matching });
            }
        }
        Ok(small_enough.into_iter().min().map_or(Way::Libzstd, |best| Way::Own(best.matching)))
    }

    /// Replaces `out` by a frame of our own. Returns `false` if the text does not suit.
    fn encode(&mut self, text: &[u8], known: Finished<'_>, matching: Matching, out: &mut Buffer) -> bool {
        let matches = self.matcher.add_to(text, known, matching);
        self.encoder.encode(text, matches, out)
    }
}

/// How one of our ways did in a trial. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    bytes: usize,
    matching: Matching,
}

/// Replaces `out` by a frame for any `text`.
pub fn with_libzstd(text: &[u8], level: i32, out: &mut Buffer, progress: &Progress) -> Result<()> {
    out.len = 0;
    let outcome = if level == 1 { in_one_call(text, out) } else { in_pieces(text, level, out, progress) };
    // An interruption makes `in_pieces` fail, so it comes first.
    progress.check()?;
    outcome.map_err(|source| Error::Io { action: "compress".into(), source })
}

/// At level 1. One call spares libzstd a copy of the text.
fn in_one_call(text: &[u8], out: &mut Buffer) -> io::Result<()> {
    let mut compressor = zstd::bulk::Compressor::new(1)?;
    compressor.include_checksum(true)?;
    out.len = compressor.compress_to_buffer(text, out.room(zstd::zstd_safe::compress_bound(text.len())))?;
    Ok(())
}

fn in_pieces(text: &[u8], level: i32, out: &mut Buffer, progress: &Progress) -> io::Result<()> {
    let mut encoder = zstd::Encoder::new(out, level)?;
    encoder.set_pledged_src_size(Some(text.len() as u64))?;
    encoder.include_checksum(true)?;
    encoder.window_log(WINDOW_LOG)?;
    for piece in text.chunks(BYTES_BETWEEN_CHECKS) {
        if progress.check().is_err() {
            break;
        }
        encoder.write_all(piece)?;
    }
    encoder.finish()?;
    Ok(())
}
