//! One thread's copy of the records, which it reads without a lock.

use std::sync::Arc;

use super::prefix::Prefix;
use super::records::{Record, Records};
use super::types::{TypeSet, Types};

/// The records as far as one thread has heard of them. An outdated one only prunes less.
#[derive(Default)]
pub struct KnownRecords {
    /// By [`super::types::TypeNumber`].
    by_type: Vec<Option<Arc<Record>>>,
    /// How many records had been set at the last look.
    heard: usize,
}

impl KnownRecords {
    #[inline]
    pub fn catch_up(&mut self, records: &Records, types: &mut Types) {
        let Some(news) = records.news_since(self.heard) else { return };
        for record in news.records {
            let number = types.number(&record.gray_type).0;
            if self.by_type.len() <= number {
                self.by_type.resize(number + 1, None);
            }
            self.by_type[number] = Some(record);
        }
        self.heard = news.count;
    }

    /// The least distance with which a code with this prefix could take the record of one of these types.
    #[inline]
    pub fn distance_to_reach(&self, set: TypeSet, types: &Types, prefix: &Prefix<'_>) -> u64 {
        let mut least = u64::MAX;
        for number in types.members(set) {
            let Some(Some(record)) = self.by_type.get(number.0) else { return 1 };
            if record.distance < least {
                // A tie goes to the lower index.
                let wins_a_tie = prefix.may_precede(record.code.ideals());
                least = if wins_a_tie { record.distance } else { record.distance + 1 };
            }
        }
        least
    }
}
