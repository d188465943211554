//! Finite State Entropy tables (RFC 8878, 4.1), for encoding.
//!
//! The decoder has a table in which each row names a symbol, and a symbol has rows in proportion to its count: its *share*.
//! It emits the symbol of its row, and reads a few bits that lead to the next row. The encoder takes the same path backwards.

use super::bits::{BitWriter, Bits};
use crate::rows::buffer::Buffer;

/// All three kinds of sequence symbol allow this accuracy, and it leaves room for every symbol.
pub const ACCURACY: u32 = 8;
const STATES: usize = 1 << ACCURACY;
/// The format deals out the rows in steps of this. It is odd, so every row is met once.
const ROW_STEP: usize = STATES / 2 + STATES / 8 + 3;
/// A description gives the accuracy less this.
const LEAST_ACCURACY: u32 = 5;
pub const SYMBOLS: usize = 64;

/// A number for each symbol.
pub type Counts = [u32; SYMBOLS];

/// A state is its row in the decoder's table, plus [`STATES`].
pub struct FseTable {
    shares: Counts,
    /// Each symbol's states in increasing order, symbol after symbol.
    states: [u16; STATES],
    /// By symbol. There is one for every byte, which spares a check of bounds.
    transitions: [Transition; 256],
}

/// How to encode one symbol: a state sheds its low bits until the rest lies in share..2·share, and that picks the next state.
#[derive(Clone, Copy, Default)]
struct Transition {
    /// Added to a state and shifted down by 16, it gives the number of bits to shed.
    bits_offset: u32,
    /// Added to the rest, it gives a position in `states`.
    position_offset: u32,
}

impl FseTable {
    pub fn new(counts: &Counts) -> Self {
        let shares = normalise(counts);
        let mut transitions = [Transition::default(); 256];
        // By symbol, where its next state goes in `states`.
        let mut next = [0; SYMBOLS];
        let mut first = 0u32;
        for (symbol, &share) in shares.iter().enumerate() {
            if share == 0 {
                continue;
            }
            // States below share·2^most_bits shed one bit less, since the sum then borrows from bit 16.
            let most_bits = ACCURACY - share.ilog2();
            transitions[symbol] = Transition {
                bits_offset: (most_bits << 16).wrapping_sub(share << most_bits),
                position_offset: first.wrapping_sub(share),
            };
            next[symbol] = first as usize;
            first += share;
        }
        let mut states = [0; STATES];
        for (row, &symbol) in symbols_of_rows(&shares).iter().enumerate() {
            states[next[symbol]] = (STATES + row) as u16;
            next[symbol] += 1;
        }
        Self { shares, states, transitions }
    }

    /// A state that decodes as `symbol`.
    #[inline(always)]
    pub fn first_state(&self, symbol: u8) -> u32 {
        let mut state = STATES as u32;
        self.encode(&mut state, symbol);
        state
    }

    /// Moves to a state that decodes as `symbol`. Returns the bits that lead back.
    #[inline(always)]
    pub fn encode(&self, state: &mut u32, symbol: u8) -> Bits {
        let Transition { bits_offset, position_offset } = self.transitions[usize::from(symbol)];
        let bits = state.wrapping_add(bits_offset) >> 16;
        let rest = *state >> bits;
        let shed = *state ^ (rest << bits);
        *state = self.states[rest.wrapping_add(position_offset) as usize % STATES].into();
        Bits { value: shed.into(), len: bits }
    }

    /// Writes the shares, from which the decoder builds its table (RFC 8878, 4.1.1).
    pub fn describe(&self, out: &mut Buffer) {
        let mut bits = BitWriter::new(out.room(2 * SYMBOLS + 16));
        bits.put((ACCURACY - LEAST_ACCURACY).into(), 4);
        let mut remaining = STATES as u32;
        let mut symbol = 0;
        while remaining > 0 {
            let share = self.shares[symbol];
            bits.put_bits(share_bits(share, remaining));
            remaining -= share;
            symbol += 1;
            if share == 0 {
                // The number of further zeros follows, two bits at a time. A 3 says that it goes on.
                let zeros = self.shares[symbol..].iter().take_while(|&&share| share == 0).count();
                for _ in 0..zeros / 3 {
                    bits.put(3, 2);
                }
                bits.put(zeros as u64 % 3, 2);
                symbol += zeros;
            }
        }
        out.len += bits.finish();
    }
}

/// The decoder's table: the symbol that each row emits.
fn symbols_of_rows(shares: &Counts) -> [usize; STATES] {
    let mut symbols = [0; STATES];
    let mut row = 0;
    for (symbol, &share) in shares.iter().enumerate() {
        for _ in 0..share {
            symbols[row] = symbol;
            row = (row + ROW_STEP) % STATES;
        }
    }
    symbols
}

/// The value is share + 1, out of remaining + 2 possible ones. The least take a bit less.
fn share_bits(share: u32, remaining: u32) -> Bits {
    let value = share + 1;
    let len = (remaining + 1).ilog2() + 1;
    let short_values = (1 << len) - (remaining + 2);
    if value < short_values {
        Bits { value: value.into(), len: len - 1 }
    } else if value < 1 << (len - 1) {
        Bits { value: value.into(), len }
    } else {
        Bits { value: (value + short_values).into(), len }
    }
}

/// Shares of the states in proportion to `counts`: at least one for a symbol that occurs, and for
/// at least two symbols, as the format demands.
fn normalise(counts: &Counts) -> Counts {
    let occurring = |counts: &Counts| counts.iter().filter(|&&count| count > 0).count();
    let mut counts = *counts;
    for symbol in 0..2 {
        if occurring(&counts) < 2 {
            counts[symbol] = counts[symbol].max(1);
        }
    }
    let total: u64 = counts.iter().copied().map(u64::from).sum();
    let spare = (STATES - occurring(&counts)) as u64;
    let mut shares = counts.map(|count| u32::from(count > 0) + (u64::from(count) * spare / total) as u32);
    // What the rounding has left goes where it does least harm.
    let commonest = (0..SYMBOLS).max_by_key(|&symbol| counts[symbol]).expect("there are symbols");
    shares[commonest] += STATES as u32 - shares.iter().sum::<u32>();
    shares
}
