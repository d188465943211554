//! Numbered jobs on the thread pool.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::error::Result;

/// The results of the jobs from 0 to `count` − 1, or the error of the first that fails.
pub fn map<T: Send + Sync>(count: usize, job: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
    let results: Vec<OnceLock<Result<T>>> = (0..count).map(|_| OnceLock::new()).collect();
    until_one_fails(count, &|number| results[number].get_or_init(|| job(number)).is_ok());
    let mut values = Vec::with_capacity(count);
    for result in results {
        values.push(result.into_inner().expect("no job before this one has failed")?);
    }
    Ok(values)
}

/// Does the jobs up to the first that returns false, and perhaps some more.
///
/// Each use of a parallel iterator compiles rayon's machinery anew. This function is not generic, so it does so once.
pub fn until_one_fails(count: usize, job: &(dyn Fn(usize) -> bool + Sync)) {
    let first_failed = AtomicUsize::new(usize::MAX);
    (0..count).into_par_iter().with_max_len(1).for_each(|number| {
        if number < first_failed.load(Ordering::Relaxed) && !job(number) {
            first_failed.fetch_min(number, Ordering::Relaxed);
        }
    });
}
