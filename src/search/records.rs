//! The best code of each type so far, which all threads share.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use crate::codes::code::Code;
use crate::progress::lock;

pub struct Record {
    pub gray_type: Vec<usize>,
    pub code: Code,
    pub distance: u64,
}

type Holders = BTreeMap<Vec<usize>, Arc<Record>>;

#[derive(Default)]
pub struct Records {
    /// The holders, and every record in the order in which it was set, for threads to catch up on.
    state: Mutex<(Holders, Vec<Arc<Record>>)>,
    len: AtomicUsize,
}

impl Records {
    pub fn offer(&self, record: Record) {
        let (holders, history) = &mut *lock(&self.state);
        let beats = |held: &Arc<Record>| {
            (record.distance, Reverse(record.code.ideals())) > (held.distance, Reverse(held.code.ideals()))
        };
        if holders.get(&record.gray_type).is_none_or(beats) {
            history.push(Arc::new(record));
            holders.insert(history[history.len() - 1].gray_type.clone(), history[history.len() - 1].clone());
            self.len.store(history.len(), Ordering::Relaxed);
        }
    }

    /// The records that were set after the first `seen`, which moves to now.
    #[inline]
    pub fn news(&self, seen: &mut usize) -> Vec<Arc<Record>> {
        if self.len.load(Ordering::Relaxed) == *seen {
            return Vec::new();
        }
        let history = &lock(&self.state).1;
        history[std::mem::replace(seen, history.len())..].to_vec()
    }

    /// The holders, in order of type.
    pub fn holders(&self) -> Vec<(Code, u64)> {
        lock(&self.state).0.values().map(|record| (record.code.clone(), record.distance)).collect()
    }

    pub fn offer_all(&self, codes: Vec<(Code, u64)>) {
        codes
            .into_iter()
            .for_each(|(code, distance)| self.offer(Record { gray_type: code.gray_type(), code, distance }));
    }
}
