//! The frontiers of partial words that an enumeration works on.

/// A sum of the rows so far.
#[derive(Clone)]
pub struct PartialWord<V> {
    pub word: V,
    /// Its weight up to the last pivot so far.
    pub spent: u64,
}

/// The memory of enumerations, which one can leave to the next.
pub struct Frontiers<V> {
    /// The frontiers that are being worked on, end to end, and then room for more.
    pub words: Vec<PartialWord<V>>,
    /// Where the last frontier ends.
    pub end: usize,
    /// The words of the last frontier that can afford one more entry.
    pub affording: Vec<u32>,
    /// Copies of those that can afford just one more symbol, and then room for more.
    pub nearly_exhausted: Vec<V>,
    /// By its entry on a pivot, what makes that entry of a word smallest. Empty if too few words would use them.
    pub corrections: Vec<V>,
    /// The words that have left the last frontier to be looked up, and then room for more.
    pub due: Vec<PartialWord<V>>,
}

impl<V> Default for Frontiers<V> {
    fn default() -> Self {
        Self {
            words: Vec::new(),
            end: 0,
            affording: Vec::new(),
            nearly_exhausted: Vec::new(),
            corrections: Vec::new(),
            due: Vec::new(),
        }
    }
}

impl<V: Clone> Frontiers<V> {
    /// All words of the frontiers, and room for `more` after them. `filler` is any word.
    #[inline(always)]
    pub fn with_room_for(&mut self, more: usize, filler: &V) -> (&[PartialWord<V>], &mut [PartialWord<V>]) {
        if self.words.len() < self.end + more {
            self.grow(more, filler.clone());
        }
        let (earlier, room) = self.words.split_at_mut(self.end);
        (earlier, room)
    }

    /// Moves those of the `affording` words that have `spent` so much to the start of `nearly_exhausted`, and returns
    /// their number. There must be some affording ones.
    #[inline(always)]
    pub fn set_aside(&mut self, affording: &mut Vec<u32>, spent: u64) -> usize {
        if self.nearly_exhausted.len() < affording.len() {
            self.nearly_exhausted.resize(affording.len(), self.words[0].word.clone());
        }
        let (numbers, aside) = (&mut affording[..], &mut self.nearly_exhausted[..]);
        let mut kept = 0;
        for i in 0..numbers.len() {
            // It is written to both lists, and counted in one, which needs no branch.
            let partial = &self.words[numbers[i] as usize];
            aside[i - kept].clone_from(&partial.word);
            numbers[kept] = numbers[i];
            kept += usize::from(partial.spent != spent);
        }
        let moved = affording.len() - kept;
        affording.truncate(kept);
        moved
    }

    #[cold]
    fn grow(&mut self, more: usize, filler: V) {
        self.words.resize(2 * (self.end + more), PartialWord { word: filler, spent: 0 });
    }
}

/// Keeps those of some `words` that have spent at most `most`.
#[inline(always)]
pub fn keep_affording<V>(affording: &mut Vec<u32>, words: &[PartialWord<V>], most: Option<u64>) {
    let Some(most) = most else { return affording.clear() };
    let numbers = &mut affording[..];
    let mut kept = 0;
    for i in 0..numbers.len() {
        let number = numbers[i];
        numbers[kept] = number;
        kept += usize::from(words[number as usize].spent <= most);
    }
    affording.truncate(kept);
}
