//! Sharing a pass among the threads, so that the word that is found does not depend on their number.
//!
//! The work is cut into *shares*. Each starts from the same bounds and learns nothing from the others, and their
//! findings are merged in order.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::enumeration::Pass;
use super::lists::{Lists, PartialWord, Piece};
use super::watcher::Watcher;
use super::window::Halt;
use crate::algebra::vector::Vector;
use crate::progress::Progress;

const WORDS_PER_SHARE: usize = 64;
/// So many shares are collected before the threads work them off.
pub const MOST_WAITING_SHARES: usize = 1024;

/// A search that can send out copies of itself, and take in what they find.
pub trait Sharable: Sized + Send + Sync {
    fn progress(&self) -> &Progress;

    /// The work so far.
    fn steps(&self) -> u64;

    /// A copy that knows all that this one does, and has taken no step.
    fn fork(&self) -> Self;

    fn join(&mut self, fork: Self) -> Result<(), Halt>;
}

/// A fork that has done its share.
struct Returned<S> {
    fork: S,
    outcome: Result<(), Halt>,
}

/// Has a fork of the search `work` on each of the `shares`.
pub fn work_off<S: Sharable, T: Sync>(
    search: &mut S,
    shares: &[T],
    work: impl Fn(&mut S, &T) -> Result<(), Halt> + Sync,
) -> Result<(), Halt> {
    let returned: Vec<OnceLock<Returned<S>>> = shares.iter().map(|_| OnceLock::new()).collect();
    let original = &*search;
    until_one_halts(shares.len(), &|number| {
        original.progress().check().map_err(|_| Halt)?;
        let mut fork = original.fork();
        let outcome = work(&mut fork, &shares[number]);
        returned[number].get_or_init(|| Returned { fork, outcome }).outcome
    });
    for share in returned {
        // Only an interruption leaves a gap before the first share that halts.
        let Returned { fork, outcome } = share.into_inner().ok_or(Halt)?;
        search.join(fork)?;
        outcome?;
    }
    Ok(())
}

/// Does the shares up to the first that halts, and perhaps some more. It is not generic, and so is compiled once.
fn until_one_halts(shares: usize, do_share: &(dyn Fn(usize) -> Result<(), Halt> + Sync)) {
    let first_halted = AtomicUsize::new(usize::MAX);
    (0..shares).into_par_iter().with_max_len(1).for_each(|number| {
        if number < first_halted.load(Ordering::Relaxed) && do_share(number).is_err() {
            first_halted.fetch_min(number, Ordering::Relaxed);
        }
    });
}

/// As [`Pass::run`]. The pieces that it cuts off its list are the shares.
pub fn run_on_all_threads<V: Vector, S: Sharable + Watcher<V>>(
    pass: &Pass<'_, V>,
    lists: &mut Lists<V>,
    search: &mut S,
) -> Result<(), Halt> {
    let mut dealer = Dealer { search, pass, waiting: Vec::new() };
    pass.run(lists, &mut dealer)?;
    dealer.deal()
}

/// Watches a pass for a search, and deals the pieces that are cut off out to the threads.
struct Dealer<'a, V, S> {
    search: &'a mut S,
    pass: &'a Pass<'a, V>,
    waiting: Vec<Share<V>>,
}

/// What one thread finishes in one go.
struct Share<V> {
    words: Vec<PartialWord<V>>,
    next_row: usize,
}

impl<V: Vector, S: Sharable + Watcher<V>> Dealer<'_, V, S> {
    fn deal(&mut self) -> Result<(), Halt> {
        let pass = self.pass;
        work_off(self.search, &std::mem::take(&mut self.waiting), |fork, share| {
            pass.run_on(Piece { words: &share.words, next_row: share.next_row }, &mut Lists::default(), fork)
        })
    }
}

impl<V: Vector, S: Sharable + Watcher<V>> Watcher<V> for Dealer<'_, V, S> {
    fn heaviest_wanted(&self) -> u64 {
        self.search.heaviest_wanted()
    }

    fn shown_below(&self) -> u64 {
        self.search.shown_below()
    }

    fn meet(&mut self, word: &V, weight: u64) -> Result<(), Halt> {
        self.search.meet(word, weight)
    }

    fn count_steps(&mut self, steps: u64) -> Result<(), Halt> {
        self.search.count_steps(steps)
    }

    fn adopt(&mut self, piece: Piece<'_, V>) -> Result<bool, Halt> {
        for words in piece.words.chunks(WORDS_PER_SHARE) {
            self.waiting.push(Share { words: words.to_vec(), next_row: piece.next_row });
        }
        if self.waiting.len() >= MOST_WAITING_SHARES {
            self.deal()?;
        }
        Ok(true)
    }
}
