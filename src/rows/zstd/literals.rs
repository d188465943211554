//! The literals section of a block (RFC 8878, 3.1.1.3.1), with one Huffman code for a whole frame.
//!
//! ```text
//! section  │ header, 5 │ description of the code │ sizes of three streams, 6 │ four streams │    in bytes
//! header   │ type, 2 │ size format, 2 │ literals, 18 │ bytes after the header, 18 │              in bits, lowest first
//! ```
//!
//! Only the first coded section of a frame has the description. Each stream holds a quarter of the literals.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use multiversion::multiversion;

use super::bits::{BitWriter, Bits, MOST_BITS};
use super::excerpt::excerpt;
use crate::rows::buffer::Buffer;

/// Every byte that a row can hold outside a column of text, in increasing order. Each gets a code, so that a sample of
/// the literals is enough to choose the lengths.
pub const ALPHABET: &[u8] = b"\n\",0123456789[]aeflrstu";
const LONGEST_CODE: u32 = 11;
/// Fewer literals are stored as they are.
const FEWEST_CODED: usize = 32;
/// About so many literals are counted to choose the code.
const SAMPLE: usize = 4096;

const HEADER_BYTES: usize = 5;
const STREAMS: usize = 4;
/// The size of the last stream is implied.
const JUMP_TABLE_BYTES: usize = 2 * (STREAMS - 1);
/// The types of a coded section.
const WITH_DESCRIPTION: u64 = 2;
const CODE_AS_BEFORE: u64 = 3;
/// The size format that is drawn above.
const FOUR_LONG_STREAMS: u64 = 3;

/// The codes of two bytes, and their lengths, by the value of both as a little-endian `u16`.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Pairs {
    codes: [u32; 1 << 16],
    lengths: [u8; 1 << 16],
}

impl Pairs {
    #[inline(always)]
    fn get(&self, bytes: [u8; 2]) -> Bits {
        let pair = usize::from(u16::from_le_bytes(bytes));
        Bits { value: self.codes[pair].into(), len: self.lengths[pair].into() }
    }

    fn set(&mut self, bytes: [u8; 2], code: Bits) {
        let pair = usize::from(u16::from_le_bytes(bytes));
        self.codes[pair] = code.value as u32;
        self.lengths[pair] = code.len as u8;
    }
}

/// The Huffman code of a frame, and the means to write its sections.
pub struct LiteralCoder {
    /// The code of each byte.
    singles: [Bits; 256],
    pairs: Box<Pairs>,
    /// The description of the code, until a block has carried it.
    description: Vec<u8>,
}

impl LiteralCoder {
    pub fn new() -> Self {
        Self { singles: [Bits::NONE; 256], pairs: bytemuck::zeroed_box(), description: Vec::new() }
    }

    /// Chooses the code for a frame with these literals.
    pub fn prepare(&mut self, literals: &[u8]) {
        debug_assert!(literals.iter().all(|byte| ALPHABET.contains(byte)));
        let mut counts = [0u32; 256];
        // Unlike a loop, `for_each` goes through each piece of the excerpt as a plain slice.
        excerpt(literals, SAMPLE).for_each(|&byte| counts[usize::from(byte)] += 1);
        let lengths = code_lengths(ALPHABET.iter().map(|&byte| counts[usize::from(byte)]).collect());
        let longest = *lengths.iter().max().expect("the alphabet has bytes");
        self.assign_codes(&lengths, longest);
        self.tabulate_pairs();
        self.description = describe(&lengths, longest);
    }

    /// Codes count up from the longest, in the order of the bytes within one length.
    fn assign_codes(&mut self, lengths: &[u32], longest: u32) {
        let mut value = 0;
        for len in (1..=longest).rev() {
            for (&byte, &own_len) in ALPHABET.iter().zip(lengths) {
                if own_len == len {
                    self.singles[usize::from(byte)] = Bits { value, len };
                    value += 1;
                }
            }
            value >>= 1;
        }
    }

    fn tabulate_pairs(&mut self) {
        for &first in ALPHABET {
            for &second in ALPHABET {
                // Streams are read backwards, so the later byte is written first.
                let code = self.singles[usize::from(second)].then(self.singles[usize::from(first)]);
                self.pairs.set([first, second], code);
            }
        }
    }

    pub fn write(&mut self, literals: &[u8], out: &mut Buffer) {
        if literals.len() < FEWEST_CODED {
            // A raw section: its header is one byte, with three zero bits below the size.
            out.push(&[(literals.len() as u8) << 3]);
            out.push(literals);
            return;
        }
        let section_type = if self.description.is_empty() { CODE_AS_BEFORE } else { WITH_DESCRIPTION };
        let jump_table = HEADER_BYTES + self.description.len();
        let section = out.room(jump_table + 2 * literals.len() + 32);
        section[HEADER_BYTES..jump_table].copy_from_slice(&self.description);
        self.description.clear();

        let mut len = jump_table + JUMP_TABLE_BYTES;
        for (i, stream) in literals.chunks(literals.len().div_ceil(STREAMS)).enumerate() {
            let stream_len = write_stream(self, stream, &mut section[len..]);
            if i < STREAMS - 1 {
                section[jump_table + 2 * i..][..2].copy_from_slice(&(stream_len as u16).to_le_bytes());
            }
            len += stream_len;
        }
        let sizes = literals.len() as u64 | ((len - HEADER_BYTES) as u64) << 18;
        let header = section_type | FOUR_LONG_STREAMS << 2 | sizes << 4;
        section[..HEADER_BYTES].copy_from_slice(&header.to_le_bytes()[..HEADER_BYTES]);
        out.len += len;
    }
}

/// Writes the literals from the last to the first, eight at a time.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn write_stream(coder: &LiteralCoder, literals: &[u8], out: &mut [u8]) -> usize {
    let mut bits = BitWriter::new(out);
    let (head, eights) = literals.as_rchunks::<8>();
    for eight in eights.iter().rev() {
        let pair = |i: usize| coder.pairs.get(eight.as_chunks().0[i]);
        let first_four = pair(1).then(pair(0));
        let last_four = pair(3).then(pair(2));
        if first_four.len + last_four.len <= MOST_BITS {
            bits.put_bits(last_four.then(first_four));
        } else {
            bits.put_bits(last_four);
            bits.put_bits(first_four);
        }
    }
    for &byte in head.iter().rev() {
        bits.put_bits(coder.singles[usize::from(byte)]);
    }
    bits.finish_with_mark()
}

/// Four bits for each byte below the last of the alphabet, whose own are implied (RFC 8878, 4.2.1.1).
/// They are 0 for a byte without a code, 1 for the longest codes, and one more for each bit less.
fn describe(lengths: &[u32], longest: u32) -> Vec<u8> {
    let (&last, listed_bytes) = ALPHABET.split_last().expect("the alphabet has bytes");
    let mut nibbles = [0u8; 128];
    for (&byte, &len) in listed_bytes.iter().zip(lengths) {
        nibbles[usize::from(byte)] = (longest + 1 - len) as u8;
    }
    // A first byte above 127 says that they are not compressed, and how many they are.
    let mut description = vec![127 + last];
    for pair in nibbles.chunks(2).take(usize::from(last).div_ceil(2)) {
        description.push(pair[0] << 4 | pair[1]);
    }
    description
}

/// A tree in Huffman's algorithm. The rarest is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Tree {
    count: u32,
    /// A bit for each symbol among its leaves.
    symbols: u32,
}

/// Huffman's code lengths, with the rare symbols made commoner until no code is too long.
fn code_lengths(counts: Vec<u32>) -> Vec<u32> {
    let mut least_count = (counts.iter().sum::<u32>() >> LONGEST_CODE).max(1);
    loop {
        let lengths = huffman_lengths(&counts, least_count);
        if lengths.iter().all(|&length| length <= LONGEST_CODE) {
            return lengths;
        }
        least_count *= 2;
    }
}

fn huffman_lengths(counts: &[u32], least_count: u32) -> Vec<u32> {
    let leaf = |(symbol, &count): (usize, &u32)| Reverse(Tree { count: count.max(least_count), symbols: 1 << symbol });
    let mut trees: BinaryHeap<Reverse<Tree>> = counts.iter().enumerate().map(leaf).collect();
    let mut lengths = vec![0; counts.len()];
    while let Some(Reverse(rarest)) = trees.pop() {
        let Some(Reverse(next)) = trees.pop() else { break };
        let joined = Tree { count: rarest.count + next.count, symbols: rarest.symbols | next.symbols };
        for (symbol, length) in lengths.iter_mut().enumerate() {
            *length += joined.symbols >> symbol & 1;
        }
        trees.push(Reverse(joined));
    }
    lengths
}
