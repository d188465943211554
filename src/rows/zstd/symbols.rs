//! From matches to the symbols of sequences (RFC 8878, 3.1.1.3.2.1).
//!
//! A *sequence* is a match with the literals before it. It has three numbers: how many literals there are, the *offset*,
//! which stands for the distance, and how many bytes are matched. Each is written as a symbol and some extra bits.

use multiversion::multiversion;

use super::bits::Bits;
use super::fse::Counts;
use crate::rows::zstd::matches::{BLANKS, Finished};

const SHORTEST_MATCH: u32 = 3;

/// One value for each of the three numbers of a sequence.
#[derive(Clone, Copy, Default)]
pub struct PerNumber<T> {
    pub literals: T,
    pub offset: T,
    pub matched: T,
}

/// How lengths map to symbols: the tables of RFC 8878, 3.1.1.3.2.1.1, as a formula that needs no look-up.
struct LengthCode<const STEPS: usize> {
    steps: [Step; STEPS],
    /// From here on, each power of two has a symbol, which is its logarithm plus `top_offset`.
    top: u32,
    top_offset: u32,
}

/// From the length `from` on, a symbol stands for twice as many lengths. The `jump` keeps the symbols consecutive.
#[derive(Clone, Copy)]
struct Step {
    from: u32,
    jump: u32,
}

const LITERALS: LengthCode<4> = LengthCode {
    steps: [
        Step { from: 16, jump: 8 },
        Step { from: 24, jump: 6 },
        Step { from: 32, jump: 4 },
        Step { from: 48, jump: 3 },
    ],
    top: 64,
    top_offset: 19,
};
/// For the matched bytes beyond the [`SHORTEST_MATCH`].
const MATCHED: LengthCode<5> = LengthCode {
    steps: [
        Step { from: 32, jump: 16 },
        Step { from: 40, jump: 10 },
        Step { from: 48, jump: 6 },
        Step { from: 64, jump: 4 },
        Step { from: 96, jump: 3 },
    ],
    top: 128,
    top_offset: 36,
};

/// A number as a symbol, and the low bits that the symbol leaves open.
#[derive(Clone, Copy)]
struct Coded {
    symbol: u32,
    extra: u32,
    extra_len: u32,
}

impl Coded {
    #[inline(always)]
    fn new(number: u32, symbol: u32, extra_len: u32) -> Self {
        Self { symbol, extra: number & ((1 << extra_len) - 1), extra_len }
    }

    #[inline(always)]
    fn offset(offset: u32) -> Self {
        let log = log2(offset);
        Self::new(offset, log, log)
    }
}

impl<const STEPS: usize> LengthCode<STEPS> {
    #[inline(always)]
    fn code(&self, length: u32) -> Coded {
        let mut jumps = 0;
        let mut steps = 0;
        for step in self.steps {
            // AVX2 compares only signed numbers.
            let is_reached = u32::from(length as i32 >= step.from as i32);
            jumps += is_reached * step.jump;
            steps += is_reached;
        }
        let log = log2(length | 1);
        let (symbol, extra_len) =
            if length >= self.top { (log + self.top_offset, log) } else { ((length >> steps) + jumps, steps) };
        Coded::new(length, symbol, extra_len)
    }
}

/// For 1 ≤ `value` < 2^24. Unlike `ilog2`, this has vector instructions.
#[inline(always)]
fn log2(value: u32) -> u32 {
    ((value as i32 as f32).to_bits() >> 23) - 127
}

/// The three symbols of a sequence and the number of its extra bits, a byte each, so that one store writes them.
#[derive(Clone, Copy, Default)]
pub struct Symbols([u8; 4]);

impl Symbols {
    #[inline(always)]
    fn new(PerNumber { literals, offset, matched }: PerNumber<Coded>) -> Self {
        let extra_len = literals.extra_len + matched.extra_len + offset.extra_len;
        Self((literals.symbol | offset.symbol << 8 | matched.symbol << 16 | extra_len << 24).to_le_bytes())
    }

    #[inline(always)]
    pub fn each(&self) -> PerNumber<u8> {
        PerNumber { literals: self.0[0], offset: self.0[1], matched: self.0[2] }
    }

    #[inline(always)]
    fn extra_len(&self) -> u32 {
        self.0[3].into()
    }
}

/// The extra bits of a sequence. Lengths are below 2^17 and offsets below 2^23, so these are at most 54.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Extra {
    low: u32,
    high: u32,
}

impl Extra {
    #[inline(always)]
    fn new(PerNumber { literals, offset, matched }: PerNumber<Coded>) -> Self {
        let of_lengths = matched.extra << literals.extra_len | literals.extra;
        let len = literals.extra_len + matched.extra_len;
        // Two shifts, since one by 32 − len would overflow for len = 0.
        Self { low: offset.extra << len | of_lengths, high: offset.extra >> 1 >> (31 - len) }
    }

    #[inline(always)]
    pub fn bits(self, symbols: &Symbols) -> Bits {
        Bits { value: u64::from(self.low) | u64::from(self.high) << 32, len: symbols.extra_len() }
    }
}

/// A set that holds all symbols that occur, and perhaps a few more. Each needs a state, even if the excerpt misses it.
#[derive(Clone, Copy, Default)]
pub struct Occurring {
    /// A bit for each symbol modulo 32.
    remainders: u32,
    greatest: u32,
}

impl Occurring {
    #[inline(always)]
    fn add(&mut self, symbol: u32) {
        self.remainders |= 1 << (symbol % 32);
        self.greatest = self.greatest.max(symbol);
    }

    pub fn counted_once(self) -> Counts {
        std::array::from_fn(|symbol| self.remainders >> (symbol % 32) & u32::from(symbol <= self.greatest as usize))
    }
}

/// The sequences of a frame.
#[derive(Default)]
pub struct Sequences {
    pub symbols: Vec<Symbols>,
    pub extras: Vec<Extra>,
    pub occurring: PerNumber<Occurring>,
}

/// The matches, moved back by `steps`: its i-th is the one so many before the i-th. It has `count` of them, and no other blanks.
#[inline(always)]
fn moved_back(matches: Finished<'_>, steps: usize, count: usize) -> Finished<'_> {
    let first = BLANKS - steps;
    Finished {
        starts: &matches.starts[first..][..count],
        ends: &matches.ends[first..][..count],
        distances: &matches.distances[first..][..count],
    }
}

/// The loop has no branch and only 32-bit values, so that it takes eight matches at a time.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
pub fn translate(matches: Finished<'_>, out: &mut Sequences) {
    let count = matches.starts.len() - BLANKS;
    out.symbols.resize(count, Symbols::default());
    out.extras.resize(count, Extra::default());
    // Slices of one known length need no checks of bounds.
    let symbols = &mut out.symbols[..count];
    let extras = &mut out.extras[..count];
    let this = moved_back(matches, 0, count);
    let one_back = moved_back(matches, 1, count);
    let two_back = moved_back(matches, 2, count);
    let three_back = moved_back(matches, 3, count);

    let mut occurring = PerNumber::<Occurring>::default();
    for i in 0..count {
        let literals = this.starts[i] - one_back.ends[i];
        let matched = this.ends[i] - this.starts[i] - SHORTEST_MATCH;
        let history = History {
            one_back: one_back.distances[i],
            two_back: two_back.distances[i],
            three_back: three_back.distances[i],
            last_had_literals: one_back.starts[i] > two_back.ends[i],
        };
        let coded = PerNumber {
            literals: LITERALS.code(literals),
            offset: Coded::offset(history.offset(this.distances[i], literals > 0)),
            matched: MATCHED.code(matched),
        };
        extras[i] = Extra::new(coded);
        symbols[i] = Symbols::new(coded);
        occurring.literals.add(coded.literals.symbol);
        occurring.offset.add(coded.offset.symbol);
        occurring.matched.add(coded.matched.symbol);
    }
    out.occurring = occurring;
}

/// The distances of the three sequences before one. They tell enough of what the decoder remembers, with no state to carry.
struct History {
    one_back: u32,
    two_back: u32,
    three_back: u32,
    last_had_literals: bool,
}

impl History {
    /// The decoder remembers its recent distances, and the offsets up to 3 name those (RFC 8878, 3.1.1.5):
    ///
    /// ```text
    ///                    most recent   second   any distance
    /// with literals           1           2     distance + 3
    /// without literals                    1     distance + 3
    /// ```
    #[inline(always)]
    fn offset(&self, distance: u32, has_literals: bool) -> u32 {
        // A sequence that names the most recent distance leaves the decoder's memory as it was.
        let last_changed_nothing = (self.one_back == self.two_back) & self.last_had_literals;
        let second = if last_changed_nothing { self.three_back } else { self.two_back };
        let second_is_further_back = last_changed_nothing & (self.three_back == self.two_back);
        let is_second = (distance == second) & !second_is_further_back;
        let offset = if is_second { 1 + u32::from(has_literals) } else { distance + 3 };
        if (distance == self.one_back) & has_literals { 1 } else { offset }
    }
}
