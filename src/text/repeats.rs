//! The stretches of a text that repeat earlier ones. The row writer knows most of them without
//! searching, which is what makes compression cheap.

use std::ops::Range;

use xxhash_rust::xxh3::xxh3_64;

/// A shorter repeat costs more to describe than to spell out.
const SHORTEST: u32 = 9;
/// Pages of memory that are never touched cost nothing.
const CAPACITY: usize = 1 << 20;
/// A longer text could have more repeats than there is room for.
pub const LONGEST_TEXT: usize = 4 << 20;
/// So many blank repeats come before the first, for code that looks back.
pub const BLANKS: usize = 3;
const RECALL_SLOTS: usize = 1 << 12;

/// The slack keeps the three arrays from competing for the same lines of the cache.
const ARRAY_LEN: usize = CAPACITY + 176;

/// Each field of [`Repeat`] in an array of its own, so that the compressor can take eight repeats at a time.
#[derive(bytemuck::Zeroable)]
struct Arrays {
    starts: [u32; ARRAY_LEN],
    ends: [u32; ARRAY_LEN],
    distances: [u32; ARRAY_LEN],
}

/// Repeats in the order of the text, none overlapping another.
pub struct Repeats {
    closed: Box<Arrays>,
    /// With the [`BLANKS`].
    len: usize,
    /// By hash, where a piece of text was last seen. Stale entries do no harm: all are compared.
    seen: Box<[u32; RECALL_SLOTS]>,
    /// The repeat after the closed ones, which may still grow.
    open: Repeat,
}

/// The bytes from `start` to `end` equal those `distance` earlier.
#[derive(Clone, Copy, Default)]
pub struct Repeat {
    pub start: usize,
    pub end: usize,
    pub distance: usize,
}

/// All repeats of a text. Each slice begins with the [`BLANKS`].
#[derive(Clone, Copy)]
pub struct Finished<'a> {
    pub starts: &'a [u32],
    pub ends: &'a [u32],
    pub distances: &'a [u32],
}

impl Repeats {
    pub fn new() -> Self {
        Self { closed: bytemuck::zeroed_box(), len: BLANKS, seen: bytemuck::zeroed_box(), open: Repeat::default() }
    }

    pub fn clear(&mut self) {
        self.len = BLANKS;
        self.open = Repeat::default();
        self.seen.fill(0);
    }

    pub fn finish(&mut self) -> Finished<'_> {
        let last = std::mem::take(&mut self.open);
        self.push(last);
        let len = self.len.min(CAPACITY);
        let Arrays { starts, ends, distances } = &*self.closed;
        Finished { starts: &starts[..len], ends: &ends[..len], distances: &distances[..len] }
    }

    /// Notes a repeat that cannot grow any more. No repeat may be open before it.
    #[inline(always)]
    pub fn push(&mut self, Repeat { start, end, distance }: Repeat) {
        // The remainder spares a check of bounds. A short repeat is written too, and then overwritten, to spare a branch.
        let slot = self.len % CAPACITY;
        self.closed.starts[slot] = start as u32;
        self.closed.ends[slot] = end as u32;
        self.closed.distances[slot] = distance as u32;
        self.len += usize::from((end - start) as u32 >= SHORTEST);
    }

    /// Hands the open repeat to a caller that goes on with [`Repeats::push`] alone, and ends with [`Repeats::reopen`].
    /// The text from `next` on will repeat that from `source` on. Returns where this repeat starts, which is
    /// earlier than `next` if it continues the open one.
    #[inline(always)]
    pub fn take_over(&mut self, next: usize, source: usize) -> usize {
        self.note(next..next, source);
        self.open.start
    }

    /// Takes back the open repeat after [`Repeats::take_over`].
    #[inline(always)]
    pub fn reopen(&mut self, repeat: Repeat) {
        self.open = repeat;
    }

    /// Notes that `range` repeats the text at `source`.
    #[inline(always)]
    pub fn note(&mut self, Range { start, end }: Range<usize>, source: usize) {
        debug_assert!(self.open.end <= start && start <= end && source < start);
        if start != self.open.end || start - source != self.open.distance {
            self.push(self.open);
            self.open.start = start;
            self.open.distance = start - source;
        }
        self.open.end = end;
    }

    /// Notes what the start of `range` shares with the text from `start_like` on, and what its
    /// end shares with the text before `end_like`. `text` must go on for eight bytes after it.
    #[inline(always)]
    pub fn compare(&mut self, text: &[u8], range: Range<usize>, start_like: usize, end_like: usize) {
        let mut prefix = 0;
        while prefix < range.len() {
            let difference = eight_bytes(text, range.start + prefix) ^ eight_bytes(text, start_like + prefix);
            prefix += difference.trailing_zeros() as usize / 8;
            if difference != 0 {
                break;
            }
        }
        let prefix = prefix.min(range.len());
        if prefix > 0 {
            self.note(range.start..range.start + prefix, start_like);
        }
        let suffix = common_suffix(&text[range.start + prefix..range.end], &text[..end_like]);
        if suffix > 0 {
            self.note(range.end - suffix..range.end, end_like - suffix);
        }
    }

    /// Remembers `range`, and returns where the same bytes were remembered before.
    #[inline]
    pub fn recall(&mut self, text: &[u8], range: Range<usize>) -> Option<usize> {
        let piece = &text[range.clone()];
        let slot = &mut self.seen[xxh3_64(piece) as usize % RECALL_SLOTS];
        let source = std::mem::replace(slot, range.start as u32) as usize;
        (source < range.start && text[source..source + piece.len()] == *piece).then_some(source)
    }
}

/// The bytes from `at` on, the first in the lowest bits. Within eight bytes of the end it is 0, which no text of rows is.
#[inline(always)]
pub fn eight_bytes(text: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(text[at..].first_chunk().copied().unwrap_or([0; 8]))
}

/// The number of bytes at the end in which both agree.
#[inline(always)]
pub fn common_suffix(text: &[u8], other: &[u8]) -> usize {
    text.iter().rev().zip(other.iter().rev()).take_while(|(a, b)| a == b).count()
}
