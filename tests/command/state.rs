//! The state of a part of a search, read and written as docs/format.md describes it.

use serde::{Deserialize, Serialize};

use crate::program::Desk;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    pub format: u64,
    pub job: String,
    pub part: [u64; 2],
    pub open: Vec<Vec<u32>>,
    pub records: Vec<(String, u64)>,
    pub distances: u64,
    pub checksum: String,
}

impl State {
    pub fn read_if_there(desk: &Desk, file: &str) -> Option<Self> {
        Some(serde_json::from_slice(&std::fs::read(desk.path(file)).ok()?).unwrap())
    }

    #[track_caller]
    pub fn read(desk: &Desk, file: &str) -> Self {
        Self::read_if_there(desk, file).expect(file)
    }

    /// With a checksum that fits.
    pub fn write(mut self, desk: &Desk, file: &str) {
        self.checksum.clear();
        self.checksum = format!("{:016x}", xxhash_rust::xxh64::xxh64(&serde_json::to_vec(&self).unwrap(), 0));
        desk.write(file, serde_json::to_vec(&self).unwrap());
    }
}
