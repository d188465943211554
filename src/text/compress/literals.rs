//! The literals section of a block (RFC 8878, 3.1.1.3.1), with one Huffman code for a whole frame.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiversion::multiversion;

use super::bits::{BitWriter, MOST_BITS};
use super::excerpt::excerpt;
use crate::text::buffer::Buffer;

/// Every byte that a row can hold, in increasing order. Each gets a code, so that a sample of the
/// literals is enough to choose the lengths.
pub const ALPHABET: &[u8] = b"\n\",0123456789[]aeflrstu";
const LONGEST_CODE: u32 = 11;
/// Fewer literals are stored as they are.
const FEWEST_CODED: usize = 32;
/// About so many literals are counted to choose the code.
const SAMPLE: usize = 4096;

/// The codes of two bytes, and their lengths, by the value of both as a little-endian `u16`.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Pairs {
    codes: [u32; 1 << 16],
    lengths: [u8; 1 << 16],
}

pub struct LiteralCoder {
    /// By byte, the code and its length.
    singles: [(u32, u32); 256],
    pairs: Box<Pairs>,
    /// The description of the code, until a block has carried it.
    description: Vec<u8>,
}

impl LiteralCoder {
    pub fn new() -> Self {
        Self { singles: [(0, 0); 256], pairs: bytemuck::zeroed_box(), description: Vec::new() }
    }

    /// Chooses the code for a frame with these literals.
    pub fn prepare(&mut self, literals: &[u8]) {
        debug_assert!(literals.iter().all(|byte| ALPHABET.contains(byte)));
        let mut counts = [0u32; 256];
        excerpt(literals, SAMPLE).for_each(|&byte| counts[usize::from(byte)] += 1);
        let lengths = code_lengths(ALPHABET.iter().map(|&byte| counts[usize::from(byte)]).collect());
        let longest = lengths.iter().copied().max().unwrap_or(0);

        // Codes count up from the longest, in the order of the bytes within one length.
        let mut weights = [0u8; 128];
        let mut code = 0;
        for length in (1..=longest).rev() {
            for (&byte, _) in ALPHABET.iter().zip(&lengths).filter(|&(_, &own)| own == length) {
                self.singles[usize::from(byte)] = (code, length);
                weights[usize::from(byte)] = (longest + 1 - length) as u8;
                code += 1;
            }
            code >>= 1;
        }
        for &first in ALPHABET {
            for &second in ALPHABET {
                // Streams are read backwards, so the later byte takes the lower bits.
                let (high, low) = (self.singles[usize::from(first)], self.singles[usize::from(second)]);
                let pair = usize::from(u16::from_le_bytes([first, second]));
                (self.pairs.codes[pair], self.pairs.lengths[pair]) = (high.0 << low.1 | low.0, (high.1 + low.1) as u8);
            }
        }
        // The weight of the last byte is implied.
        let listed = usize::from(ALPHABET[ALPHABET.len() - 1]);
        weights[listed] = 0;
        self.description = vec![127 + listed as u8];
        self.description.extend(weights.chunks(2).take(listed.div_ceil(2)).map(|pair| pair[0] << 4 | pair[1]));
    }

    pub fn write(&mut self, literals: &[u8], out: &mut Buffer) {
        if literals.len() < FEWEST_CODED {
            out.push(&[(literals.len() as u8) << 3]);
            return out.push(literals);
        }
        const HEADER: usize = 5;
        let block_type: u64 = if self.description.is_empty() { 3 } else { 2 };
        let section = out.room(HEADER + self.description.len() + 2 * literals.len() + 32);
        let jump_table = HEADER + self.description.len();
        section[HEADER..jump_table].copy_from_slice(&self.description);
        self.description.clear();

        let mut len = jump_table + 6;
        for (i, stream) in literals.chunks(literals.len().div_ceil(4)).enumerate() {
            let stream_len = write_stream(self, stream, &mut section[len..]);
            if i < 3 {
                section[jump_table + 2 * i..][..2].copy_from_slice(&(stream_len as u16).to_le_bytes());
            }
            len += stream_len;
        }
        // Size format 3: four streams, and 18 bits for each size.
        let header = block_type | 3 << 2 | (literals.len() as u64) << 4 | ((len - HEADER) as u64) << 22;
        section[..HEADER].copy_from_slice(&header.to_le_bytes()[..HEADER]);
        out.len += len;
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn write_stream(coder: &LiteralCoder, literals: &[u8], out: &mut [u8]) -> usize {
    let mut bits = BitWriter::new(out);
    let join = |high: (u64, u32), low: (u64, u32)| (high.0 << low.1 | low.0, high.1 + low.1);
    let (head, groups) = literals.as_rchunks::<8>();
    for group in groups.iter().rev() {
        let pair = |i: usize| {
            let pair = usize::from(u16::from_le_bytes(group.as_chunks().0[i]));
            (u64::from(coder.pairs.codes[pair]), u32::from(coder.pairs.lengths[pair]))
        };
        let (high, low) = (join(pair(0), pair(1)), join(pair(2), pair(3)));
        if high.1 + low.1 <= MOST_BITS {
            let (value, length) = join(high, low);
            bits.put(value, length);
        } else {
            bits.put(low.0, low.1);
            bits.put(high.0, high.1);
        }
    }
    for &byte in head.iter().rev() {
        let (value, length) = coder.singles[usize::from(byte)];
        bits.put(value.into(), length);
    }
    bits.finish_with_mark()
}

/// Huffman's code lengths, with the rare symbols made commoner until no code is too long.
fn code_lengths(counts: Vec<u32>) -> Vec<u32> {
    let mut floor = (counts.iter().sum::<u32>() >> LONGEST_CODE).max(1);
    loop {
        let mut lengths = vec![0; counts.len()];
        // Each tree is its count and the set of its symbols.
        let mut trees: BinaryHeap<Reverse<(u32, u32)>> =
            counts.iter().enumerate().map(|(symbol, &count)| Reverse((count.max(floor), 1 << symbol))).collect();
        while let (Some(Reverse(a)), Some(Reverse(b))) = (trees.pop(), trees.pop()) {
            lengths.iter_mut().enumerate().for_each(|(symbol, length)| *length += (a.1 | b.1) >> symbol & 1);
            trees.push(Reverse((a.0 + b.0, a.1 | b.1)));
        }
        if lengths.iter().all(|&length| length <= LONGEST_CODE) {
            return lengths;
        }
        floor *= 2;
    }
}
