//! One thread's copy of the incumbents, which it reads without a lock.

use std::sync::Arc;

use super::incumbents::{Incumbent, Incumbents};
use super::prefix::Prefix;
use super::types::{TypeSet, Types};

/// The incumbents as far as one thread has heard of them. An outdated one only prunes less.
#[derive(Default)]
pub struct KnownIncumbents {
    /// By [`super::types::TypeNumber`].
    by_type: Vec<Option<Arc<Incumbent>>>,
    /// How many incumbents had been set at the last look.
    heard: usize,
}

impl KnownIncumbents {
    #[inline]
    pub fn catch_up(&mut self, incumbents: &Incumbents, types: &mut Types) {
        let Some(news) = incumbents.news_since(self.heard) else { return };
        for incumbent in news.incumbents {
            let number = types.number(&incumbent.gray_type).0;
            if self.by_type.len() <= number {
                self.by_type.resize(number + 1, None);
            }
            self.by_type[number] = Some(incumbent);
        }
        self.heard = news.count;
    }

    /// The least distance with which a code with this prefix could beat the incumbent of one of these types.
    #[inline]
    pub fn distance_to_reach(&self, set: TypeSet, types: &Types, prefix: &Prefix<'_>) -> u64 {
        let mut least = u64::MAX;
        for number in types.members(set) {
            let Some(Some(incumbent)) = self.by_type.get(number.0) else { return 1 };
            if incumbent.distance < least {
                // A tie goes to the lower index.
                let wins_a_tie = prefix.may_precede(incumbent.code.ideals());
                least = if wins_a_tie { incumbent.distance } else { incumbent.distance + 1 };
            }
        }
        least
    }
}
