//! Gathering the parts in a folder, which may be of several splits, and finishing the split that has come furthest.

use std::collections::BTreeMap;

use super::files::{FORMAT, Files};
use super::part;
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::search::{Part, Search};

/// States belong together only if they agree in both of these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Split {
    parts: u64,
    format: u64,
}

/// What the parts of one split have done.
#[derive(Default)]
struct Work {
    finished_parts: u64,
    /// How many codes and subcodes they have searched for light words.
    distances: u64,
}

/// What the states in a folder say.
#[derive(Default)]
struct Survey {
    splits: BTreeMap<Split, Work>,
    /// Why the first state that could not be used was not.
    unreadable: Option<Error>,
}

/// Leaves the final records in `search`. Returns the number of codes and subcodes that the split has searched.
pub fn finish_furthest(search: &Search, files: &Files, progress: &Progress) -> Result<u64> {
    part::join_neighbours(search, files)?;
    let Survey { splits, unreadable } = survey(search, files, progress)?;
    files.folder.clear_leftovers(&files.folder.contents(0)?);

    if let Some((_, work)) = splits.iter().find(|(split, work)| work.finished_parts == split.parts) {
        return Ok(work.distances);
    }
    // It may hold weeks of work, which only the user should give up.
    if let Some(error) = unreadable {
        return Err(error);
    }
    let parts = furthest(&splits);
    let mut distances = 0;
    for number in 1..=parts {
        distances += part::finish(search, files, Part { number, of: parts }, progress)?;
    }
    Ok(distances)
}

/// Reads one state at a time, and teaches `search` the records of each.
fn survey(search: &Search, files: &Files, progress: &Progress) -> Result<Survey> {
    let mut survey = Survey::default();
    for part in files.folder.names()?.iter().filter_map(|name| files.part_named(name)) {
        progress.check()?;
        match files.read_state(part) {
            Ok(Some(state)) => {
                search.learn(&state.records);
                let work = survey.splits.entry(Split { parts: part.of, format: state.format }).or_default();
                work.finished_parts += u64::from(state.is_finished);
                work.distances += state.distances;
            }
            Ok(None) => {}
            Err(refusal @ Error::Input(_)) => return Err(refusal),
            Err(error) => {
                survey.unreadable.get_or_insert(error);
            }
        }
    }
    Ok(survey)
}

/// The number of parts of the split that has done the most work, among those that can be resumed.
///
/// All splits have about the same distances to find, so those measure the work. The share of the codes that is
/// settled does not: most are settled in the first moments.
fn furthest(splits: &BTreeMap<Split, Work>) -> u64 {
    let resumable = splits.iter().filter(|(split, _)| split.format == FORMAT);
    let furthest = resumable.max_by_key(|(_, work)| (work.distances, work.finished_parts));
    furthest.map_or(1, |(split, _)| split.parts)
}
