//! Rows that are ready before their chunk is delivered. One slow row must not hold back those before it.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use crate::progress::lock;

/// The text that one chunk has so far.
#[derive(Default)]
pub struct Beginning {
    /// Whole rows.
    pub text: Vec<u8>,
    /// Whether those are all that the chunk has.
    pub is_complete: bool,
}

/// Where the thread that makes a chunk shows its [`Beginning`]. Each has its own lock, since that is taken for every row.
#[derive(Clone, Default)]
pub struct Showcase(Arc<Mutex<Beginning>>);

impl Showcase {
    /// `text` is all rows of the chunk so far.
    pub fn show(&self, text: &[u8]) {
        let mut beginning = lock(&self.0);
        let shown = beginning.text.len();
        beginning.text.extend_from_slice(&text[shown..]);
    }

    pub fn complete(&self) {
        lock(&self.0).is_complete = true;
    }
}

/// The chunks that have been begun and not yet delivered, by number.
#[derive(Default)]
pub struct EarlyRows(Mutex<BTreeMap<u64, Showcase>>);

impl EarlyRows {
    pub fn begin(&self, chunk: u64) -> Showcase {
        lock(&self.0).entry(chunk).or_default().clone()
    }

    /// What the chunk has beyond its first `bytes`.
    pub fn beyond(&self, chunk: u64, bytes: usize) -> Option<Beginning> {
        let showcase = lock(&self.0).get(&chunk)?.clone();
        let beginning = lock(&showcase.0);
        Some(Beginning { text: beginning.text[bytes..].to_vec(), is_complete: beginning.is_complete })
    }

    pub fn forget(&self, chunk: u64) {
        lock(&self.0).remove(&chunk);
    }
}
