//! Text that is printed once and then copied into many rows.

use std::num::NonZeroUsize;
use std::ops::Range;

use crate::codes::family::Family;
use crate::text::repeats::Repeats;
use crate::text::rows::halves::Halves;
use crate::text::rows::numerals::{COPY_BYTES, copy_padded};

/// The punctuation before and after the coefficients of g or of h, including that of a.
#[derive(Clone, Copy)]
pub struct Brackets {
    pub before: &'static [u8],
    pub after: &'static [u8],
}

impl Brackets {
    pub fn of(family: &Family) -> Halves<Self> {
        let is_nested = family.generator_count() > 1;
        let open: &[u8] = if is_nested { b",\"[[" } else { b",\"[" };
        let between: &[u8] = if is_nested { b"]]\",\"[[" } else { b"]\",\"[" };
        let close: &[u8] = if is_nested { b"]]\"\n" } else { b"]\"\n" };
        let between = if family.is_base_ring() { b"" } else { between };
        Halves { residue: Self { before: open, after: between }, torsion: Self { before: between, after: close } }
    }

    /// Within the snippet at `range`, the coefficients with the punctuation that g and h have in common:
    /// three bytes before them, and two after.
    fn shared_range(self, range: &Range<usize>) -> Range<usize> {
        range.start + self.before.len() - 3..range.end + 2 - self.after.len()
    }
}

/// The text of l and g, or of m and h.
#[derive(Default)]
pub struct HalfText {
    /// l or m, with the comma before it.
    pub numbers: Snippet,
    /// g or h, within its [`Brackets`].
    pub list: Snippet,
}

impl HalfText {
    #[inline]
    pub fn is_defined(&self) -> bool {
        !self.numbers.padded.is_empty()
    }

    pub fn forget(&mut self) {
        self.numbers.padded.clear();
    }

    /// The bytes that printing both snippets may touch.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.numbers.padded.len() + self.list.padded.len()
    }

    /// Takes note of a later copy of both snippets.
    #[inline(always)]
    pub fn was_printed_at(&mut self, numbers: usize, list: usize) {
        self.numbers.printed_at = NonZeroUsize::new(numbers);
        self.list.printed_at = NonZeroUsize::new(list);
    }
}

/// Some bytes of a row, and where the page last had them.
#[derive(Default)]
pub struct Snippet {
    /// The bytes, followed by [`COPY_BYTES`] of padding.
    padded: Vec<u8>,
    /// It is never 0, since a row starts with its index.
    printed_at: Option<NonZeroUsize>,
}

impl Snippet {
    /// Replaces the bytes by those that `write` appends.
    #[inline]
    pub fn define(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        self.padded.clear();
        write(&mut self.padded);
        self.padded.extend_from_slice(&[0; COPY_BYTES]);
        self.printed_at = None;
    }

    /// Returns its length. Bytes after that may be overwritten.
    #[inline(always)]
    pub fn print(&self, out: &mut [u8]) -> usize {
        copy_padded(out, &self.padded);
        self.padded.len() - COPY_BYTES
    }

    #[inline(always)]
    pub fn printed_at(&self) -> Option<usize> {
        self.printed_at.map(NonZeroUsize::get)
    }

    /// Notes what its new copy at `range` repeats. `above` is its place in the row above, and empty in the
    /// first row. It has `brackets` if it holds coefficients.
    #[inline(always)]
    pub fn note(
        &mut self,
        repeats: &mut Repeats,
        text: &[u8],
        range: Range<usize>,
        above: Range<usize>,
        brackets: Option<Brackets>,
    ) {
        let earlier = self.printed_at();
        self.printed_at = NonZeroUsize::new(range.start);
        match earlier {
            Some(source) => repeats.note(range, source),
            None => note_first_copy(repeats, text, range, above, brackets),
        }
    }
}

/// Coefficients may have been printed before, as g or as h. Failing that, the row above may share an end.
fn note_first_copy(
    repeats: &mut Repeats,
    text: &[u8],
    range: Range<usize>,
    above: Range<usize>,
    brackets: Option<Brackets>,
) {
    if let Some(brackets) = brackets {
        let shared = brackets.shared_range(&range);
        let recalled = repeats.recall(text, shared.clone());
        if let Some(source) = recalled {
            let rest = text[shared.end..range.end].iter();
            let also_equal = rest.zip(&text[source + shared.len()..]).take_while(|(own, other)| own == other).count();
            return repeats.note(shared.start..shared.end + also_equal, source);
        }
    }
    if !above.is_empty() {
        repeats.compare(text, range, above.start, above.end);
    }
}
