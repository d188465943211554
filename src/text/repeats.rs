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

/// The slack keeps the three columns from competing for the same lines of the cache.
type Column = [u32; CAPACITY + 176];

/// Repeats in the order of the text, none overlapping another.
pub struct Repeats {
    /// The bytes from each start to its end equal those its distance earlier.
    columns: Box<[Column; 3]>,
    len: usize,
    /// By hash, where a piece of text was last seen. Stale entries do no harm: all are compared.
    seen: Box<[u32; RECALL_SLOTS]>,
    /// The repeat after those in the columns, which may still grow.
    open: Repeat,
}

#[derive(Clone, Copy, Default)]
pub struct Repeat {
    pub start: usize,
    pub end: usize,
    pub distance: usize,
}

/// The starts, the ends and the distances, each after the [`BLANKS`].
pub type Finished<'a> = [&'a [u32]; 3];

impl Repeats {
    pub fn new() -> Self {
        Self { columns: bytemuck::zeroed_box(), len: BLANKS, seen: bytemuck::zeroed_box(), open: Repeat::default() }
    }

    pub fn clear(&mut self) {
        (self.len, self.open) = (BLANKS, Repeat::default());
        self.seen.fill(0);
    }

    pub fn finish(&mut self) -> Finished<'_> {
        let last = std::mem::take(&mut self.open);
        self.push(last);
        self.columns.each_ref().map(|column| &column[..self.len.min(CAPACITY)])
    }

    /// Records a repeat that cannot grow any more. No repeat may be open before it.
    #[inline(always)]
    pub fn push(&mut self, Repeat { start, end, distance }: Repeat) {
        for (column, value) in self.columns.iter_mut().zip([start, end, distance]) {
            column[self.len % CAPACITY] = value as u32;
        }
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

    /// Records that `range` repeats the text at `source`.
    #[inline(always)]
    pub fn note(&mut self, Range { start, end }: Range<usize>, source: usize) {
        debug_assert!(self.open.end <= start && start <= end && source < start);
        if start != self.open.end || start - source != self.open.distance {
            self.push(self.open);
            (self.open.start, self.open.distance) = (start, start - source);
        }
        self.open.end = end;
    }

    /// Records what the start of `range` shares with the text from `earlier.start` on, and what its
    /// end shares with the text before `earlier.end`. `text` must go on for eight bytes after it.
    #[inline(always)]
    pub fn compare(&mut self, text: &[u8], range: Range<usize>, earlier: Range<usize>) {
        let word = |at: usize| u64::from_le_bytes(text[at..].first_chunk().copied().unwrap_or_default());
        let mut prefix = 0;
        while prefix < range.len() {
            let difference = word(range.start + prefix) ^ word(earlier.start + prefix);
            prefix += difference.trailing_zeros() as usize / 8;
            if difference != 0 {
                break;
            }
        }
        let prefix = prefix.min(range.len());
        if prefix > 0 {
            self.note(range.start..range.start + prefix, earlier.start);
        }
        let rest = text[range.start + prefix..range.end].iter().rev();
        let suffix = rest.zip(text[..earlier.end].iter().rev()).take_while(|(a, b)| a == b).count();
        if suffix > 0 {
            self.note(range.end - suffix..range.end, earlier.end - suffix);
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
