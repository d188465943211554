//! The sequences section of a block (RFC 8878, 3.1.1.3.2), with one set of tables for a whole frame.
//!
//! ```text
//! section    │ number of sequences, 1 or 2 bytes │ modes, 1 byte │ three tables, once in a frame │ stream │
//! stream     │ extra bits of the last │ last but one │ … │ first │ three states │ 1 │
//! sequence   │ shed by the states of: offset, matched, literals │ extra bits of: literals, matched, offset │
//! ```

use std::ops::Range;

use multiversion::multiversion;

use super::bits::{BitWriter, Bits, MOST_BITS};
use super::excerpt::excerpt;
use super::fse::{ACCURACY, FseTable, SYMBOLS};
use super::symbols::{Extra, PerNumber, Sequences, Symbols};
use crate::rows::buffer::Buffer;

/// About so many sequences are counted to choose the tables.
const SAMPLE: usize = 2048;

/// Two bits for each table, from the top. 2 says that it follows, and 3 that it is as in the block before.
const TABLES_FOLLOW: u8 = 0b1010_1000;
const TABLES_AS_BEFORE: u8 = 0b1111_1100;

/// The tables of a frame, and the means to write its sections.
pub struct SequenceCoder<'a> {
    sequences: &'a Sequences,
    tables: PerNumber<FseTable>,
    /// Whether a block has carried the tables.
    is_described: bool,
}

impl<'a> SequenceCoder<'a> {
    pub fn new(sequences: &'a Sequences) -> Self {
        let mut literals = sequences.occurring.literals.counted_once();
        let mut offset = sequences.occurring.offset.counted_once();
        let mut matched = sequences.occurring.matched.counted_once();
        excerpt(&sequences.symbols, SAMPLE).for_each(|symbols| {
            let symbol = symbols.each();
            literals[usize::from(symbol.literals) % SYMBOLS] += 1;
            offset[usize::from(symbol.offset) % SYMBOLS] += 1;
            matched[usize::from(symbol.matched) % SYMBOLS] += 1;
        });
        let tables = PerNumber {
            literals: FseTable::new(&literals),
            offset: FseTable::new(&offset),
            matched: FseTable::new(&matched),
        };
        Self { sequences, tables, is_described: false }
    }

    /// A block holds fewer than 0x7f00 sequences, since every match has more than four bytes.
    pub fn write(&mut self, block: Range<usize>, out: &mut Buffer) {
        debug_assert!(block.len() < 0x7f00);
        match block.len() {
            0 => return out.push(&[0]),
            count @ ..128 => out.push(&[count as u8]),
            count => out.push(&(0x8000 | count as u16).to_be_bytes()),
        }
        if self.is_described {
            out.push(&[TABLES_AS_BEFORE]);
        } else {
            out.push(&[TABLES_FOLLOW]);
            self.tables.literals.describe(out);
            self.tables.offset.describe(out);
            self.tables.matched.describe(out);
            self.is_described = true;
        }
        let symbols = &self.sequences.symbols[block.clone()];
        let extras = &self.sequences.extras[block];
        out.len += write_stream(&self.tables, symbols, extras, out.room(10 * symbols.len() + 16));
    }
}

/// The decoder reads backwards, so everything is written in the reverse of its order.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn write_stream(tables: &PerNumber<FseTable>, symbols: &[Symbols], extras: &[Extra], out: &mut [u8]) -> usize {
    let mut bits = BitWriter::new(out);
    let last = symbols.len() - 1;
    let symbol = symbols[last].each();
    let mut states = PerNumber {
        literals: tables.literals.first_state(symbol.literals),
        offset: tables.offset.first_state(symbol.offset),
        matched: tables.matched.first_state(symbol.matched),
    };
    bits.put_bits(extras[last].bits(&symbols[last]));
    for (symbols, extra) in symbols[..last].iter().zip(&extras[..last]).rev() {
        let extra = extra.bits(symbols);
        let symbol = symbols.each();
        let of_offset = tables.offset.encode(&mut states.offset, symbol.offset);
        let of_matched = tables.matched.encode(&mut states.matched, symbol.matched);
        let of_literals = tables.literals.encode(&mut states.literals, symbol.literals);
        let mut shed = of_offset.then(of_matched).then(of_literals);
        // Nearly always, one `put` takes the whole sequence.
        if extra.len > MOST_BITS - 3 * ACCURACY {
            std::hint::cold_path();
            bits.put_bits(shed);
            shed = Bits::NONE;
        }
        bits.put_bits(shed.then(extra));
    }
    for state in [states.matched, states.offset, states.literals] {
        bits.put((state % (1 << ACCURACY)).into(), ACCURACY);
    }
    bits.finish_with_mark()
}
