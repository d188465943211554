//! Rows that are ready before their chunk is delivered. One slow row must not hold back those before it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::error::{Error, Result};
use crate::hash::HashMap;
use crate::progress::lock;

/// The text that one chunk has so far.
#[derive(Default)]
pub struct ReadyRows {
    /// Whole rows.
    pub text: Vec<u8>,
    /// Whether those are all that the chunk has.
    pub is_complete: bool,
}

/// Where the thread that makes a chunk shows its [`ReadyRows`]. Each has its own lock, since that is taken for every row.
pub struct Preview {
    ready: Arc<Mutex<ReadyRows>>,
    is_abandoned: Arc<AtomicBool>,
}

impl Preview {
    /// `text` is all rows of the chunk so far. Fails if nobody wants any more.
    pub fn show(&self, text: &[u8]) -> Result<()> {
        if self.is_abandoned.load(Ordering::Relaxed) {
            return Err(Error::Interrupted);
        }
        let mut ready = lock(&self.ready);
        let shown = ready.text.len();
        ready.text.extend_from_slice(&text[shown..]);
        Ok(())
    }

    pub fn complete(&self) {
        lock(&self.ready).is_complete = true;
    }
}

/// The chunks that have been begun and not yet delivered.
#[derive(Default)]
pub struct EarlyRows {
    by_chunk: Mutex<HashMap<u64, Arc<Mutex<ReadyRows>>>>,
    is_abandoned: Arc<AtomicBool>,
}

impl EarlyRows {
    pub fn begin(&self, chunk: u64) -> Preview {
        let ready = lock(&self.by_chunk).entry(chunk).or_default().clone();
        Preview { ready, is_abandoned: self.is_abandoned.clone() }
    }

    /// What the chunk has beyond its first `bytes`.
    pub fn beyond(&self, chunk: u64, bytes: usize) -> Option<ReadyRows> {
        let ready = lock(&self.by_chunk).get(&chunk)?.clone();
        let ready = lock(&ready);
        Some(ReadyRows { text: ready.text[bytes..].to_vec(), is_complete: ready.is_complete })
    }

    pub fn forget(&self, chunk: u64) {
        lock(&self.by_chunk).remove(&chunk);
    }

    /// Makes every chunk stop after its current row.
    pub fn abandon(&self) {
        self.is_abandoned.store(true, Ordering::Relaxed);
    }
}
