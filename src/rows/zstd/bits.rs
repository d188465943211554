//! A little-endian bit stream, as all of zstd's entropy coders write it.

/// The most bits that one [`BitWriter::put`] takes, since up to seven may be waiting.
pub const MOST_BITS: u32 = 56;

/// A string of `len` bits. The lowest is written first.
#[derive(Clone, Copy)]
pub struct Bits {
    pub value: u64,
    pub len: u32,
}

impl Bits {
    pub const NONE: Self = Self { value: 0, len: 0 };

    /// These bits, and above them the `later` ones.
    #[inline(always)]
    pub fn then(self, later: Self) -> Self {
        Self { value: self.value | later.value << self.len, len: self.len + later.len }
    }
}

/// Needs eight bytes of room beyond what it writes.
pub struct BitWriter<'a> {
    out: &'a mut [u8],
    /// Narrow, so that adding to it needs no check for overflow.
    len: u32,
    waiting: u64,
    waiting_bits: u32,
}

impl<'a> BitWriter<'a> {
    #[inline(always)]
    pub fn new(out: &'a mut [u8]) -> Self {
        Self { out, len: 0, waiting: 0, waiting_bits: 0 }
    }

    #[inline(always)]
    pub fn put(&mut self, value: u64, bits: u32) {
        debug_assert!(bits <= MOST_BITS && value >> bits == 0);
        self.waiting |= value << self.waiting_bits;
        self.waiting_bits += bits;
        self.out[self.len as usize..self.len as usize + 8].copy_from_slice(&self.waiting.to_le_bytes());
        self.len += self.waiting_bits / 8;
        self.waiting >>= self.waiting_bits & !7;
        self.waiting_bits %= 8;
    }

    #[inline(always)]
    pub fn put_bits(&mut self, bits: Bits) {
        self.put(bits.value, bits.len);
    }

    /// The number of bytes written, the last padded with zeros.
    #[inline(always)]
    pub fn finish(self) -> usize {
        self.len as usize + usize::from(self.waiting_bits > 0)
    }

    /// Ends a stream that is read backwards, whose reader looks for the last bit that is set.
    #[inline(always)]
    pub fn finish_with_mark(mut self) -> usize {
        self.put(1, 1);
        self.finish()
    }
}
