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

#[derive(Default)]
pub struct Records {
    holders: Mutex<Holders>,
    /// How many records have been set. The next one gets this as its serial number.
    count: AtomicUsize,
}

/// The records that stand. One that is beaten is forgotten.
#[derive(Default)]
struct Holders {
    serial_by_type: BTreeMap<Vec<usize>, usize>,
    /// In the order in which they were set, for threads to catch up on.
    by_serial: BTreeMap<usize, Arc<Record>>,
}

impl Record {
    fn beats(&self, other: &Self) -> bool {
        (self.distance, Reverse(self.code.ideals())) > (other.distance, Reverse(other.code.ideals()))
    }
}

impl Records {
    pub fn offer(&self, record: Record) {
        let mut holders = lock(&self.holders);
        if let Some(&held) = holders.serial_by_type.get(&record.gray_type) {
            if !record.beats(&holders.by_serial[&held]) {
                return;
            }
            holders.by_serial.remove(&held);
        }
        let serial = self.count.fetch_add(1, Ordering::Relaxed);
        holders.serial_by_type.insert(record.gray_type.clone(), serial);
        holders.by_serial.insert(serial, Arc::new(record));
    }

    /// The records that stand and were set after the first `seen`, which moves to now.
    #[inline]
    pub fn news(&self, seen: &mut usize) -> Vec<Arc<Record>> {
        if self.count.load(Ordering::Relaxed) == *seen {
            return Vec::new();
        }
        let holders = lock(&self.holders);
        let news = holders.by_serial.range(*seen..).map(|(_, record)| record.clone()).collect();
        *seen = self.count.load(Ordering::Relaxed);
        news
    }

    /// The holders, in order of type.
    pub fn holders(&self) -> Vec<(Code, u64)> {
        let holders = lock(&self.holders);
        let records = holders.serial_by_type.values().map(|serial| &holders.by_serial[serial]);
        records.map(|record| (record.code.clone(), record.distance)).collect()
    }
}
