//! Compressing a page of rows into one standard zstd frame.

mod bits;
mod excerpt;
mod frame;
mod fse;
mod literals;
mod sequences;

use std::io::{self, Write};

use self::frame::FrameEncoder;
use super::buffer::Buffer;
use super::rows::Page;
use crate::error::{Error, Result};
use crate::progress::Progress;

pub const LEVELS: std::ops::RangeInclusive<i32> = 1..=22;
/// Bounds the tables of libzstd's high levels to about 17 MiB.
const WINDOW_LOG: u32 = 20;
/// The high levels take up to a second for a megabyte, and an interruption should not wait for that.
const BYTES_BETWEEN_CHECKS: usize = 1 << 16;
/// At level 1, libzstd is tried on one page in so many. That costs about 1% of the time.
const PAGES_BETWEEN_TRIALS: u32 = 256;
/// libzstd takes over while our frames are larger than its by more than one part in so many. That
/// happens when the text has repeats that the rows do not know of, such as the same few long numerals.
const TOLERANCE: usize = 4;

pub struct Compressor {
    level: i32,
    encoder: FrameEncoder,
    rival: Buffer,
    pages_until_trial: u32,
}

impl Compressor {
    pub fn new(level: i32) -> Self {
        Self { level, encoder: FrameEncoder::new(), rival: Buffer::default(), pages_until_trial: 0 }
    }

    /// Replaces `out` by the frame, or by nothing if the page is empty. Above level 1 libzstd
    /// competes, and the smaller frame wins, because its low levels often lose.
    pub fn compress(&mut self, page: &mut Page, out: &mut Buffer, progress: &Progress) -> Result<()> {
        let text = page.text.as_slice();
        out.len = 0;
        if text.is_empty() {
            return Ok(());
        }
        let encoded = page.repeats.as_mut().is_some_and(|repeats| self.encoder.encode(text, repeats.finish(), out));
        self.pages_until_trial = self.pages_until_trial.saturating_sub(1);
        if !encoded || self.level > 1 || self.pages_until_trial == 0 {
            with_libzstd(text, self.level, &mut self.rival, progress)?;
            if encoded && out.len <= self.rival.len + self.rival.len / TOLERANCE {
                self.pages_until_trial = PAGES_BETWEEN_TRIALS;
            }
            if !encoded || self.rival.len < out.len {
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
