//! Finite State Entropy tables (RFC 8878, 4.1), for encoding.

use super::bits::BitWriter;
use crate::text::buffer::Buffer;

/// All three kinds of sequence symbol allow this accuracy, and it leaves room for every symbol.
pub const ACCURACY: u32 = 8;
const STATES: usize = 1 << ACCURACY;
pub const SYMBOLS: usize = 64;

pub type Counts = [u32; SYMBOLS];

/// A state is its row in the decoder's table, plus [`STATES`].
pub struct Table {
    shares: Counts,
    /// Each symbol's states in increasing order, symbol after symbol.
    states: [u16; STATES],
    /// By symbol: what gives the number of bits to shed when added to a state and shifted down by
    /// 16, and what turns the rest of the state into a position in `states`.
    transitions: [(u32, u32); 256],
}

impl Table {
    pub fn new(counts: &Counts) -> Self {
        let shares = normalise(counts);
        let mut owners = [0; STATES];
        let mut row = 0;
        for (symbol, &share) in shares.iter().enumerate() {
            for _ in 0..share {
                owners[row] = symbol;
                row = (row + STATES / 2 + STATES / 8 + 3) % STATES;
            }
        }
        let mut table = Self { shares, states: [0; STATES], transitions: [(0, 0); 256] };
        let (mut next, mut first) = ([0; SYMBOLS], 0u32);
        for (symbol, &share) in shares.iter().enumerate().filter(|&(_, &share)| share > 0) {
            // A state sheds bits until it lies in share..2·share.
            let most_bits = ACCURACY - share.ilog2();
            table.transitions[symbol] = ((most_bits << 16).wrapping_sub(share << most_bits), first.wrapping_sub(share));
            next[symbol] = first as usize;
            first += share;
        }
        for (row, &symbol) in owners.iter().enumerate() {
            table.states[next[symbol]] = (STATES + row) as u16;
            next[symbol] += 1;
        }
        table
    }

    /// A state that decodes as `symbol`.
    #[inline(always)]
    pub fn first_state(&self, symbol: u8) -> u32 {
        let mut state = STATES as u32;
        self.encode(&mut state, symbol);
        state
    }

    /// Moves to a state that decodes as `symbol`. Returns the bits that lead back, and their number.
    #[inline(always)]
    pub fn encode(&self, state: &mut u32, symbol: u8) -> (u64, u32) {
        let (bits_offset, position_offset) = self.transitions[usize::from(symbol)];
        let bits = state.wrapping_add(bits_offset) >> 16;
        let rest = *state >> bits;
        let shed = *state ^ (rest << bits);
        *state = self.states[rest.wrapping_add(position_offset) as usize % STATES].into();
        (shed.into(), bits)
    }

    pub fn describe(&self, out: &mut Buffer) {
        let mut bits = BitWriter::new(out.room(2 * SYMBOLS + 16));
        bits.put(u64::from(ACCURACY) - 5, 4);
        let (mut remaining, mut symbol) = (STATES as u32, 0);
        while remaining > 0 {
            // The value is share + 1, out of remaining + 2 possible ones. The least take a bit less.
            let (share, width) = (self.shares[symbol], (remaining + 1).ilog2() + 1);
            let (value, short_values) = (share + 1, (1 << width) - (remaining + 2));
            match value {
                _ if value < short_values => bits.put(value.into(), width - 1),
                _ if value < 1 << (width - 1) => bits.put(value.into(), width),
                _ => bits.put((value + short_values).into(), width),
            }
            (remaining, symbol) = (remaining - share, symbol + 1);
            if share == 0 {
                let zeros = self.shares[symbol..].iter().take_while(|&&share| share == 0).count();
                (0..zeros / 3).for_each(|_| bits.put(3, 2));
                bits.put(zeros as u64 % 3, 2);
                symbol += zeros;
            }
        }
        out.len += bits.finish();
    }
}

/// Shares of the states in proportion to `counts`: at least one for a symbol that occurs, and for
/// at least two symbols, as the format demands.
fn normalise(counts: &Counts) -> Counts {
    let mut counts = *counts;
    for symbol in 0..2 {
        if counts.iter().filter(|&&count| count > 0).count() < 2 {
            counts[symbol] = counts[symbol].max(1);
        }
    }
    let total: u64 = counts.iter().copied().map(u64::from).sum();
    let spare = (STATES - counts.iter().filter(|&&count| count > 0).count()) as u64;
    let mut shares = counts.map(|count| u32::from(count > 0) + (u64::from(count) * spare / total) as u32);
    let commonest = (0..SYMBOLS).max_by_key(|&symbol| counts[symbol]).unwrap_or(0);
    shares[commonest] += STATES as u32 - shares.iter().sum::<u32>();
    shares
}
