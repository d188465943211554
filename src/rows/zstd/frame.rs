//! A zstd frame (RFC 8878) written straight from rows and their known matches.
//!
//! libzstd spends its time searching for matches and rebuilding its tables for every block. Here the
//! matches are given, and the tables are made once for the frame.
//!
//! ```text
//! frame   │ MAGIC, 4 │ DESCRIPTOR, 1 │ size of the text, 4 │ block │ … │ block │ checksum, 4 │    in bytes
//! block   │ header, 3 │ literals section │ sequences section │
//! header  │ is last, 1 │ type, 2 │ size of both sections, 21 │                                    in bits, lowest first
//! ```

use multiversion::multiversion;
use xxhash_rust::xxh64::xxh64;

use super::literals::LiteralCoder;
use super::sequences::SequenceCoder;
use super::symbols::{Sequences, translate};
use crate::rows::buffer::Buffer;
use crate::rows::zstd::matches::{BLANKS, Finished, LONGEST_TEXT};

const MAGIC: u32 = 0xfd2f_b528;
/// A four-byte content size, which is also the window, and a checksum.
const DESCRIPTOR: u8 = 0b1010_0100;
/// The most text that a block may stand for.
const BLOCK_LIMIT: usize = 1 << 17;
const BLOCK_HEADER_BYTES: usize = 3;
/// The type of every block here.
const COMPRESSED_BLOCK: usize = 2;
/// Literals are copied a register at a time.
const PIECE: usize = 32;

/// Where a block ends among the sequences and the literals of its frame.
#[derive(Clone, Copy, Default)]
struct BlockEnd {
    sequences: usize,
    literals: usize,
}

/// Writes frames, and keeps its buffers from one to the next.
pub struct FrameEncoder {
    literals: Buffer,
    sequences: Sequences,
    blocks: Vec<BlockEnd>,
    literal_coder: LiteralCoder,
}

impl FrameEncoder {
    pub fn new() -> Self {
        Self {
            literals: Buffer::default(),
            sequences: Sequences::default(),
            blocks: Vec::new(),
            literal_coder: LiteralCoder::new(),
        }
    }

    /// Replaces `out` by a frame for `text`, whose bytes must be those of rows. Returns `false` if
    /// the text does not suit: it is tiny, huge, or goes on for a whole block without a match.
    #[must_use]
    pub fn encode(&mut self, text: &[u8], matches: Finished<'_>, out: &mut Buffer) -> bool {
        if text.len() > LONGEST_TEXT || !self.cut_into_blocks(text, matches) {
            return false;
        }
        translate(matches, &mut self.sequences);
        self.literal_coder.prepare(self.literals.as_slice());
        let mut sequence_coder = SequenceCoder::new(&self.sequences);

        out.len = 0;
        out.push(&MAGIC.to_le_bytes());
        out.push(&[DESCRIPTOR]);
        out.push(&(text.len() as u32).to_le_bytes());
        let mut previous = BlockEnd::default();
        for (i, &end) in self.blocks.iter().enumerate() {
            // The header is filled in once the size is known.
            out.push(&[0; BLOCK_HEADER_BYTES]);
            let start = out.len;
            self.literal_coder.write(&self.literals.as_slice()[previous.literals..end.literals], out);
            sequence_coder.write(previous.sequences..end.sequences, out);
            let size = out.len - start;
            // The format wants a block smaller than its window.
            if size >= text.len().min(BLOCK_LIMIT) {
                return false;
            }
            let is_last = i + 1 == self.blocks.len();
            let header = usize::from(is_last) | COMPRESSED_BLOCK << 1 | size << 3;
            out.with_room(0)[start - BLOCK_HEADER_BYTES..start]
                .copy_from_slice(&header.to_le_bytes()[..BLOCK_HEADER_BYTES]);
            previous = end;
        }
        out.push(&(xxh64(text, 0) as u32).to_le_bytes());
        true
    }

    /// Ends each block after a match, and gathers the literals. Returns `false` if a block has no match to end with.
    fn cut_into_blocks(&mut self, text: &[u8], matches: Finished<'_>) -> bool {
        debug_assert!(are_true(matches, text));
        let starts = &matches.starts[BLANKS..];
        let ends = &matches.ends[BLANKS..];
        self.blocks.clear();
        self.literals.len = 0;
        // Where the next block starts, among the matches and in the text.
        let mut first = 0;
        let mut position = 0;
        loop {
            let limit = position + BLOCK_LIMIT;
            let end = ends.partition_point(|&end| (end as usize) < limit);
            let room = self.literals.room(BLOCK_LIMIT + PIECE);
            self.literals.len += gather(text, &mut position, &starts[first..end], &ends[first..end], room);
            let is_last = text.len() < limit;
            if is_last {
                self.literals.push(&text[position..]);
            }
            self.blocks.push(BlockEnd { sequences: end, literals: self.literals.len });
            if is_last {
                return true;
            }
            if end == first {
                return false;
            }
            first = end;
        }
    }
}

fn are_true(matches: Finished<'_>, text: &[u8]) -> bool {
    (BLANKS..matches.starts.len()).all(|i| {
        let start = matches.starts[i] as usize;
        let source = start - matches.distances[i] as usize;
        text[source..].starts_with(&text[start..matches.ends[i] as usize])
    })
}

/// Copies what lies before each match, and moves `position` past the last. Returns the number of bytes.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn gather(text: &[u8], position: &mut usize, starts: &[u32], ends: &[u32], out: &mut [u8]) -> usize {
    // Both fit 32 bits, so the sums below need no check for overflow.
    let mut from = *position as u32 as usize;
    let mut len = 0u32;
    for (&start, &end) in starts.iter().zip(ends) {
        let count = start as usize - from;
        let to = len as usize;
        // A whole piece is copied even for fewer bytes. The next copy overwrites the excess.
        match (text.get(from..from + PIECE), out.get_mut(to..to + PIECE)) {
            (Some(piece), Some(room)) if count <= PIECE => room.copy_from_slice(piece),
            _ => copy_long(&mut out[to..to + count], &text[from..from + count]),
        }
        from = end as usize;
        len += count as u32;
    }
    *position = from;
    len as usize
}

/// Out of line, or the optimiser would make the short copies calls as well.
#[inline(never)]
fn copy_long(to: &mut [u8], from: &[u8]) {
    to.copy_from_slice(from);
}

#[cfg(test)]
mod tests {
    use super::super::literals::ALPHABET;
    use super::super::matcher::{Matcher, Matching};
    use super::*;
    use crate::rows::zstd::matches::{Match, MatchList};
    use crate::testing::seeded;
    use proptest::prelude::*;

    fn length() -> impl Strategy<Value = usize> {
        prop_oneof![4 => 0..4usize, 8 => 0..140usize, 1 => (0..16u32, any::<u16>()).prop_map(|(shift, n)| usize::from(n >> shift))]
    }

    proptest! {
        #![proptest_config(seeded(300))]
        #[test]
        fn libzstd_decodes_any_literals_and_matches(
            ranges in prop::collection::vec((length(), length(), prop_oneof![1..6usize, any::<usize>()]), 0..400),
            skew in 1..12u32,
            trailing in length(),
            matching in prop::sample::select(&Matching::FASTEST_FIRST[..]),
        ) {
            let (mut text, mut matches) = (Vec::new(), MatchList::new());
            let add_literals = |text: &mut Vec<u8>, count: usize| for _ in 0..count {
                let random = (xxh64(&[], text.len() as u64) >> 11) as f64 / (1u64 << 53) as f64;
                text.push(ALPHABET[(random.powi(skew as i32) * ALPHABET.len() as f64) as usize]);
            };
            add_literals(&mut text, 200);
            for (literals, matched, distance) in ranges {
                add_literals(&mut text, literals / 2);
                let (start, distance) = (text.len(), 1 + distance % text.len());
                (0..matched + 5).for_each(|_| text.push(text[text.len() - distance]));
                matches.push(Match { start, end: text.len(), distance });
            }
            add_literals(&mut text, 1000 + trailing);

            let mut frame = Buffer::default();
            prop_assert!(FrameEncoder::new().encode(&text, Matcher::new().add_to(&text, matches.finish(), matching), &mut frame));
            prop_assert!(zstd::decode_all(frame.as_slice()).unwrap() == text);
        }
    }

    #[test]
    fn unsuitable_texts_are_declined() {
        for text in [&b"1\n"[..], &[b'1'; BLOCK_LIMIT]] {
            assert!(!FrameEncoder::new().encode(text, MatchList::new().finish(), &mut Buffer::default()));
        }
    }
}
