//! Compressing a page of rows into one standard zstd frame.

mod bits;
mod excerpt;
mod frame;
mod fse;
mod literals;
mod matcher;
mod sequences;

use std::io::{self, Write};

use self::frame::FrameEncoder;
use self::matcher::Matcher;
use super::buffer::Buffer;
use super::repeats::Repeats;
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
/// How many words a repeat needs for the [`Matcher`] to look for it, the fastest first. With none it does not look.
const WAYS: [usize; 4] = [0, 3, 2, 1];

pub struct Compressor {
    level: i32,
    encoder: FrameEncoder,
    matcher: Matcher,
    rival: Buffer,
    /// One of the [`WAYS`], or else libzstd.
    way: Option<usize>,
    pages_until_trial: u32,
}

impl Compressor {
    pub fn new(level: i32) -> Self {
        Self {
            level,
            encoder: FrameEncoder::new(),
            matcher: Matcher::new(),
            rival: Buffer::default(),
            way: None,
            pages_until_trial: 0,
        }
    }

    /// Replaces `out` by the frame, or by nothing if the page is empty.
    pub fn compress(
        &mut self,
        text: &[u8],
        repeats: &mut Repeats,
        out: &mut Buffer,
        progress: &Progress,
    ) -> Result<()> {
        out.len = 0;
        if text.is_empty() {
            return Ok(());
        }
        let known = repeats.finish();
        let mut encode =
            |words: usize, out: &mut Buffer| self.encoder.encode(text, self.matcher.add_to(text, known, words), out);
        if self.pages_until_trial == 0 {
            with_libzstd(text, 1, &mut self.rival, progress)?;
            let is_small = |len: usize| len <= self.rival.len + self.rival.len / TOLERANCE;
            let mut sizes = WAYS
                .into_iter()
                .filter_map(|words| encode(words, out).then_some((out.len, words)))
                .filter(|size| is_small(size.0));
            self.way = if self.level > 1 { sizes.min() } else { sizes.next() }.map(|(_, words)| words);
            // A short page says little about the others.
            self.pages_until_trial = if text.len() < BYTES_BETWEEN_CHECKS { 1 } else { PAGES_BETWEEN_TRIALS };
        }
        self.pages_until_trial -= 1;
        let (is_encoded, competes) =
            (self.way.is_some_and(|words| encode(words, out)), self.level >= FIRST_COMPETING_LEVEL);
        if !is_encoded || competes {
            with_libzstd(text, if competes { self.level } else { 1 }, &mut self.rival, progress)?;
            if !is_encoded || self.rival.len < out.len {
                std::mem::swap(out, &mut self.rival);
            }
        }
        Ok(())
    }
}

/// Replaces `out` by a frame for any `text`.
pub fn with_libzstd(text: &[u8], level: i32, out: &mut Buffer, progress: &Progress) -> Result<()> {
    out.len = 0;
    let mut compress = || -> io::Result<()> {
        if level == 1 {
            // In one call, which spares libzstd a copy of the text.
            let mut compressor = zstd::bulk::Compressor::new(level)?;
            compressor.include_checksum(true)?;
            out.len = compressor.compress_to_buffer(text, out.room(zstd::zstd_safe::compress_bound(text.len())))?;
            return Ok(());
        }
        let mut encoder = zstd::Encoder::new(&mut *out, level)?;
        encoder.set_pledged_src_size(Some(text.len() as u64))?;
        encoder.include_checksum(true)?;
        encoder.window_log(WINDOW_LOG)?;
        for piece in text.chunks(BYTES_BETWEEN_CHECKS).take_while(|_| progress.check().is_ok()) {
            encoder.write_all(piece)?;
        }
        encoder.finish().map(drop)
    };
    let outcome = compress();
    progress.check()?;
    outcome.map_err(|source| Error::Io { action: "compress".into(), source })
}
