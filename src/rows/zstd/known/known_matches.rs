//! What a page notes of a row that is printed in full: each column repeats the row that last had it.
//!
//! ```text
//! 1238,46,false,"[3,3,3]","[2,3,2]","[2,2,2,6]","[7,1,7,6]","[6,0,6,2]"⏎     the last row with this l
//! 1262,44,false,"[3,3,4]","[2,3,1]","[2,0,2,6]","[5,1,3,6]","[6,4,6,2]"⏎     the last row with this m
//! 1291,47,false,"[3,3,3]","[2,3,1]","[2,2,2,6]","[7,1,7,6]","[6,4,6,2]"⏎
//!        └─── first ─────┘└ second ┘└─────── first ──────┘└── second ───…    and on into the next index
//! ```

use std::ops::Range;
use std::sync::Arc;

use super::open_match::{OpenMatch, PrintedRows};
use super::references::References;
use super::streak::StreakMatches;
use crate::cache::Cache;
use crate::codes::alphabet::Alphabet;
use crate::codes::family::Family;
use crate::hash::hash;
use crate::listing::walk::tiling::PatternKey;
use crate::rows::fast::changes::{SHORTEST_KEPT, changed_count};
use crate::rows::fast::halves::Halves;
use crate::rows::fast::page::changing::PrintedA;
use crate::rows::fast::page::half::{Brackets, Snippet};
use crate::rows::fast::page::layout::Layout;
use crate::rows::fast::page::observer::{Observer, PrintedRow};
use crate::rows::fast::pattern::Pattern;
use crate::rows::zstd::matches::{Match, MatchList, SHORTEST};

const REFERENCE_BYTES: usize = 4 << 20;
const RECALL_SLOTS: usize = 1 << 12;
/// An index and values of more bytes may have enough in common with the row above to be worth more matches.
const SHORT_HEAD: usize = 32;
/// Over the base ring most literals are coefficients, so that even the brackets between l and g are worth a match.
const SHORTEST_OVER_BASE_RING: usize = "]\",\"[".len();

/// The matches of a page, and what it takes to note more.
pub struct KnownMatches {
    pub matches: MatchList,
    family: Family,
    known_references: Cache<PatternKey, Arc<References>>,
    /// These two are of the current tile.
    references: Arc<References>,
    printed: PrintedRows,
    seen: Seen,
    alphabet: Alphabet,
    brackets: Halves<Brackets>,
}

impl KnownMatches {
    pub fn new(family: &Family) -> Self {
        let shortest = if family.alphabet().has_u { SHORTEST } else { SHORTEST_OVER_BASE_RING };
        Self {
            matches: MatchList::of_at_least(shortest),
            family: family.clone(),
            known_references: Cache::with_budget(REFERENCE_BYTES),
            references: Arc::default(),
            printed: PrintedRows::new(family),
            seen: Seen(bytemuck::zeroed_box()),
            alphabet: family.alphabet(),
            brackets: Brackets::of_lists(family),
        }
    }
}

impl Observer for KnownMatches {
    type OfStreak<'a, const NESTED: bool> = StreakMatches<'a, NESTED>;

    fn begin_page(&mut self) {
        self.matches.clear();
        self.seen.0.fill(0);
    }

    fn begin_tile(&mut self, key: PatternKey, pattern: &Pattern, end: usize) {
        let slot = self.known_references.slot(&key).unwrap_or_else(|| {
            let references = References::of(&self.family, key, pattern);
            let bytes = references.bytes();
            self.known_references.insert(key, Arc::new(references), bytes)
        });
        self.references = self.known_references[slot].clone();
        self.printed.clear(end);
    }

    #[inline(always)]
    fn name_last_row(&mut self, row: usize, a: PrintedA<'_, false>) {
        self.printed.note(row, a);
    }

    #[inline(always)]
    fn begin_streak<const NESTED: bool>(&mut self, last: Layout) -> StreakMatches<'_, NESTED> {
        let mut notes = OpenMatch::resume(&mut self.matches);
        notes.switch(last.end, last.end - last.index);
        StreakMatches { notes, printed: self.printed.with_references::<NESTED>(&self.references), first_a: last.a }
    }

    /// It leaves a match open, whose source is at the end of a row too.
    #[inline(always)]
    fn see_row<const ONE_DIGIT: bool>(&mut self, text: &[u8], row: PrintedRow<'_, ONE_DIGIT>) {
        let PrintedRow { own, above, earlier: Halves { residue, torsion }, .. } = row;
        if own.index == 0 {
            self.matches.open = Match { start: own.end, end: own.end, distance: own.end };
            return;
        }
        let mut notes = OpenMatch::resume(&mut self.matches);

        // 1. The index and the values. Their end is compared with what stood before the last copy of this l.
        let l_like = residue.numbers.start().unwrap_or(above.l);
        if own.l - own.index <= SHORT_HEAD {
            notes.compare(text, own.index..own.l, own.index - notes.distance, l_like);
        } else {
            notes.compare(text, own.index..own.values, above.index, above.values);
            notes.compare(text, own.values..own.l, above.values, l_like);
        }

        // 2. l, m and g. The match goes on through an l that has been printed before.
        if residue.numbers.start().is_none() {
            notes.compare(text, own.l..own.m, above.l, above.m);
        }
        if self.alphabet.has_u {
            match torsion.numbers.start() {
                Some(source) => notes.switch(own.m, own.m - source),
                None => notes.compare(text, own.m..own.g, above.m, above.g),
            }
            let list = List { own: own.g..own.a, above: above.g..above.a, brackets: &self.brackets.residue };
            list.note(text, residue.list, &mut self.seen, &mut notes);
        }

        // 3. a. Where the shapes change, it can fall back to a value from before the tile.
        let may_recur = self.alphabet.has_u
            && row.has_new_shapes
            && changed_count(row.changes) > SHORTEST_KEPT
            && !row.in_tile.is_some_and(|number| self.printed.has_equal(&self.references, number));
        let recalled = if may_recur { self.seen.recall(text, own.a..own.h) } else { None };
        if let Some(source) = recalled {
            notes.switch(own.a, own.a - source);
        } else if let Some(number) = row.in_tile {
            // Any row has the brackets before a.
            let is_at_brackets = !self.alphabet.has_u && notes.starts_at_or_after(own.m - "]\"".len());
            let alike_from = if is_at_brackets { 0 } else { usize::MAX };
            notes.follow_references(
                &mut self.printed.with_references::<true>(&self.references),
                number,
                row.a,
                alike_from,
            );
        } else {
            notes.switch(own.a, own.a - above.a);
            notes.interrupt_at(row.changes, row.a);
        }

        // 4. h. Over the base ring it is only the brackets that close every g.
        if self.alphabet.has_u {
            let list = List { own: own.h..own.end, above: above.h..above.end, brackets: &self.brackets.torsion };
            list.note(text, torsion.list, &mut self.seen, &mut notes);
        }
        notes.suspend(own.end);
    }
}

/// Where a g or an h stands with its brackets, and that of the row above.
struct List<'a> {
    own: Range<usize>,
    above: Range<usize>,
    brackets: &'a Brackets,
}

impl List<'_> {
    #[inline(always)]
    fn note(self, text: &[u8], earlier: Snippet, seen: &mut Seen, notes: &mut OpenMatch<'_>) {
        let Self { own, above, brackets } = self;
        if let Some(source) = earlier.start() {
            return notes.switch(own.start, own.start - source);
        }
        // The coefficients may have been printed before, as g or as h. Failing that, the row above may share an end.
        let shared = brackets.shared_range(&own);
        if let Some(source) = seen.recall(text, shared.clone()) {
            notes.compare(text, own.start..shared.start, own.start - notes.distance, source);
            notes.compare(text, shared.end..own.end, source + shared.len(), above.end);
        } else {
            notes.compare(text, own, above.start, above.end);
        }
    }
}

/// By hash, where a piece of text was last seen. Stale entries do no harm: all are compared.
struct Seen(Box<[u32; RECALL_SLOTS]>);

impl Seen {
    /// Remembers `range`, and returns where the same bytes were remembered before.
    fn recall(&mut self, text: &[u8], range: Range<usize>) -> Option<usize> {
        let piece = &text[range.clone()];
        let slot = &mut self.0[hash(piece) as usize % RECALL_SLOTS];
        let source = std::mem::replace(slot, range.start as u32) as usize;
        if text[source..].starts_with(piece) { Some(source) } else { None }
    }
}
