//! The ranges of a text that match earlier ones. The row writer knows most of them without
//! searching, which is what makes compression cheap.

/// A shorter match mostly costs more to describe than to spell out.
pub const SHORTEST: usize = 9;
/// Pages of memory that are never touched cost nothing.
const CAPACITY: usize = 1 << 20;
/// A longer text could have more matches than there is room for.
pub const LONGEST_TEXT: usize = 4 << 20;
/// So many blank matches come before the first, for code that looks back.
pub const BLANKS: usize = 3;

/// The slack keeps the three arrays from competing for the same lines of the cache.
const ARRAY_LEN: usize = CAPACITY + 176;

/// Each field of [`Match`] in an array of its own, so that the compressor can take eight matches at a time.
#[derive(bytemuck::Zeroable)]
struct Arrays {
    starts: [u32; ARRAY_LEN],
    ends: [u32; ARRAY_LEN],
    distances: [u32; ARRAY_LEN],
}

/// Matches in the order of the text, none overlapping another.
pub struct MatchList {
    closed: Box<Arrays>,
    /// With the [`BLANKS`].
    len: usize,
    /// Shorter matches are left out.
    shortest: u32,
    /// The match after the closed ones, which may still grow.
    pub open: Match,
}

/// The bytes from `start` to `end` equal those `distance` earlier.
#[derive(Clone, Copy, Default)]
pub struct Match {
    pub start: usize,
    pub end: usize,
    pub distance: usize,
}

/// All matches of a text. Each slice begins with the [`BLANKS`].
#[derive(Clone, Copy)]
pub struct Finished<'a> {
    pub starts: &'a [u32],
    pub ends: &'a [u32],
    pub distances: &'a [u32],
}

impl MatchList {
    pub fn new() -> Self {
        Self::of_at_least(SHORTEST)
    }

    /// Keeps matches from this length on. The room here and in a block counts on more than four bytes.
    pub fn of_at_least(shortest: usize) -> Self {
        assert!(shortest > 4);
        Self { shortest: shortest as u32, closed: bytemuck::zeroed_box(), len: BLANKS, open: Match::default() }
    }

    pub fn clear(&mut self) {
        self.len = BLANKS;
        self.open = Match::default();
    }

    pub fn finish(&mut self) -> Finished<'_> {
        let last = std::mem::take(&mut self.open);
        self.push(last);
        let len = self.len.min(CAPACITY);
        let Arrays { starts, ends, distances } = &*self.closed;
        Finished { starts: &starts[..len], ends: &ends[..len], distances: &distances[..len] }
    }

    /// Notes a match that cannot grow any more. No match may be open before it.
    #[inline(always)]
    pub fn push(&mut self, Match { start, end, distance }: Match) {
        // The remainder spares a check of bounds. A short match is written too, and then overwritten, to spare a branch.
        let slot = self.len % CAPACITY;
        self.closed.starts[slot] = start as u32;
        self.closed.ends[slot] = end as u32;
        self.closed.distances[slot] = distance as u32;
        self.len += usize::from((end - start) as u32 >= self.shortest);
    }
}

/// The bytes from `at` on, the first in the lowest bits. Within eight bytes of the end it is 0, which no text of rows is.
#[inline(always)]
pub fn eight_bytes(text: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(text[at..].first_chunk().copied().unwrap_or([0; 8]))
}

/// How many bytes from `at` on equal those from `source` on, up to `most`. `text` must go on for eight bytes more.
#[inline(always)]
pub fn common_prefix(text: &[u8], at: usize, source: usize, most: usize) -> usize {
    let mut len = 0;
    loop {
        let difference = eight_bytes(text, at + len) ^ eight_bytes(text, source + len);
        len += difference.trailing_zeros() as usize / 8;
        if difference != 0 || len >= most {
            return len.min(most);
        }
    }
}

/// How many bytes before `end` equal those before `source_end`, up to `most`. It leaves out the first few of the text.
#[inline(always)]
pub fn common_suffix(text: &[u8], end: usize, source_end: usize, most: usize) -> usize {
    let mut len = 0;
    while len + 8 <= source_end {
        let difference = eight_bytes(text, end - len - 8) ^ eight_bytes(text, source_end - len - 8);
        len += difference.leading_zeros() as usize / 8;
        if difference != 0 || len >= most {
            break;
        }
    }
    len.min(most)
}
