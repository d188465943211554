//! The sequences section of a block (RFC 8878, 3.1.1.3.2), with one set of tables for a whole frame.

use std::ops::Range;

use multiversion::multiversion;

use super::bits::{BitWriter, MOST_BITS};
use super::excerpt::excerpt;
use super::fse::{ACCURACY, Counts, SYMBOLS, Table};
use crate::text::buffer::Buffer;
use crate::text::repeats::{BLANKS, Finished};

const SHORTEST_MATCH: u32 = 3;
/// About so many sequences are counted to choose the tables.
const SAMPLE: usize = 2048;

/// How lengths map to symbols: at each rung, a symbol gets one more extra bit and its number jumps.
/// From `top` on, each power of two has a symbol, which is its logarithm plus `top_offset`.
struct Ladder<const RUNGS: usize> {
    rungs: [(u32, u32); RUNGS],
    top: u32,
    top_offset: u32,
}

const LITERALS: Ladder<4> = Ladder { rungs: [(16, 8), (24, 6), (32, 4), (48, 3)], top: 64, top_offset: 19 };
const MATCHES: Ladder<5> = Ladder { rungs: [(32, 16), (40, 10), (48, 6), (64, 4), (96, 3)], top: 128, top_offset: 36 };

impl<const RUNGS: usize> Ladder<RUNGS> {
    /// The symbol and its number of extra bits.
    #[inline(always)]
    fn symbol(&self, length: u32) -> (u32, u32) {
        let (mut jump, mut bits) = (0, 0);
        for (rung, increase) in self.rungs {
            let reached = u32::from(length as i32 >= rung as i32);
            (jump, bits) = (jump + reached * increase, bits + reached);
        }
        let log = log2(length | 1);
        if length >= self.top { (log + self.top_offset, log) } else { ((length >> bits) + jump, bits) }
    }
}

/// For 1 ≤ `value` < 2^24. Unlike `ilog2`, this has vector instructions.
#[inline(always)]
fn log2(value: u32) -> u32 {
    ((value as i32 as f32).to_bits() >> 23) - 127
}

/// Each says to copy some literals and then some earlier text, in three symbols and their extra bits.
#[derive(Default)]
pub struct Sequences {
    /// The symbols for the literals, the offset and the match, and then the number of extra bits.
    symbols: Vec<[u8; 4]>,
    /// Lengths are below 2^17 and offsets below 2^23, so these are at most 54 bits. The low half is first.
    extras: Vec<[u32; 2]>,
    /// For each of the three kinds, the set of the symbols that occur modulo 32, and the greatest.
    used: [(u32, u32); 3],
}

/// The loop has no branch and only 32-bit values, so that it takes eight repeats at a time.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub fn translate(repeats: Finished<'_>, out: &mut Sequences) {
    let count = repeats[0].len() - BLANKS;
    out.symbols.resize(count, [0; 4]);
    out.extras.resize(count, [0; 2]);
    let (symbols, extras) = (&mut out.symbols[..count], &mut out.extras[..count]);
    let back = |column: usize, back: usize| &repeats[column][BLANKS - back..][..count];
    let (starts, ends) = ([back(0, 0), back(0, 1)], [back(1, 0), back(1, 1), back(1, 2)]);
    let distances = [back(2, 0), back(2, 1), back(2, 2), back(2, 3)];

    let mut used = [(0, 0); 3];
    for i in 0..count {
        let (literals, matched) = (starts[0][i] - ends[1][i], ends[0][i] - starts[0][i] - SHORTEST_MATCH);
        // The decoder remembers its last distinct offsets. The second is known if it is not too far back.
        let [distance, first, before, older] = [distances[0][i], distances[1][i], distances[2][i], distances[3][i]];
        let first_was_reused = (first == before) & (starts[1][i] > ends[2][i]);
        let is_second =
            (distance == if first_was_reused { older } else { before }) & !(first_was_reused & (older == before));
        // Without literals, the numbering skips the most recent offset.
        let offset = if is_second { 1 + u32::from(literals > 0) } else { distance + 3 };
        let offset = if (distance == first) & (literals > 0) { 1 } else { offset };

        let ((literal_symbol, literal_bits), (match_symbol, match_bits)) =
            (LITERALS.symbol(literals), MATCHES.symbol(matched));
        let (offset_bits, length_bits) = (log2(offset), literal_bits + match_bits);
        let low = |value: u32, bits: u32| value & ((1 << bits) - 1);
        let lengths = low(matched, match_bits) << literal_bits | low(literals, literal_bits);
        extras[i] =
            [low(offset, offset_bits) << length_bits | lengths, low(offset, offset_bits) >> 1 >> (31 - length_bits)];
        symbols[i] =
            (literal_symbol | offset_bits << 8 | match_symbol << 16 | (length_bits + offset_bits) << 24).to_le_bytes();
        let note = |(set, greatest): (u32, u32), symbol: u32| (set | 1 << (symbol % 32), greatest.max(symbol));
        used = [note(used[0], literal_symbol), note(used[1], offset_bits), note(used[2], match_symbol)];
    }
    out.used = used;
}

pub struct SequenceCoder<'a> {
    sequences: &'a Sequences,
    tables: [Table; 3],
    described: bool,
}

impl<'a> SequenceCoder<'a> {
    pub fn new(sequences: &'a Sequences) -> Self {
        let once = |(set, greatest): (u32, u32)| {
            std::array::from_fn(|symbol| set >> (symbol % 32) & u32::from(symbol <= greatest as usize))
        };
        let mut counts: [Counts; 3] = sequences.used.map(once);
        excerpt(&sequences.symbols, SAMPLE)
            .for_each(|symbols| (0..3).for_each(|kind| counts[kind][usize::from(symbols[kind]) % SYMBOLS] += 1));
        Self { sequences, tables: counts.each_ref().map(Table::new), described: false }
    }

    /// A block holds fewer than 0x7f00 sequences, since every repeat has more than four bytes.
    pub fn write(&mut self, block: Range<usize>, out: &mut Buffer) {
        debug_assert!(block.len() < 0x7f00);
        match block.len() {
            0 => return out.push(&[0]),
            count @ ..128 => out.push(&[count as u8]),
            count => out.push(&(0x8000 | count as u16).to_be_bytes()),
        }
        if std::mem::replace(&mut self.described, true) {
            out.push(&[0b1111_1100]); // All three tables as before.
        } else {
            out.push(&[0b1010_1000]); // All three tables follow.
            self.tables.iter().for_each(|table| table.describe(out));
        }
        let (symbols, extras) = (&self.sequences.symbols[block.clone()], &self.sequences.extras[block]);
        out.len += write_stream(&self.tables, symbols, extras, out.room(10 * symbols.len() + 16));
    }
}

/// The decoder reads backwards, so everything is written in the reverse of its order.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn write_stream(tables: &[Table; 3], symbols: &[[u8; 4]], extras: &[[u32; 2]], out: &mut [u8]) -> usize {
    let (mut bits, last) = (BitWriter::new(out), symbols.len() - 1);
    let mut states: [u32; 3] = std::array::from_fn(|kind| tables[kind].first_state(symbols[last][kind]));
    let joined = |[low, high]: [u32; 2]| u64::from(low) | u64::from(high) << 32;
    bits.put(joined(extras[last]), symbols[last][3].into());
    for (symbols, &extra) in symbols[..last].iter().zip(&extras[..last]).rev() {
        let (mut value, mut length, extra, extra_bits) = (0, 0, joined(extra), u32::from(symbols[3]));
        for kind in [1, 2, 0] {
            let (shed, shed_bits) = tables[kind].encode(&mut states[kind], symbols[kind]);
            (value, length) = (value | shed << length, length + shed_bits);
        }
        if extra_bits > MOST_BITS - 3 * ACCURACY {
            std::hint::cold_path();
            bits.put(std::mem::take(&mut value), std::mem::take(&mut length));
        }
        bits.put(value | extra << length, length + extra_bits);
    }
    for kind in [2, 1, 0] {
        bits.put((states[kind] % (1 << ACCURACY)).into(), ACCURACY);
    }
    bits.finish_with_mark()
}
