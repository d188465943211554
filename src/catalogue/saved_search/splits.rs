//! Gathering the parts in a folder, which may be of several splits, and finishing the split that has come furthest.

use std::collections::BTreeMap;

use super::files::Files;
use super::part;
use crate::error::{Error, Result};
use crate::listing::request::job::Part;
use crate::progress::Progress;
use crate::search::best::Search;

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
    probes: u64,
}

/// What the states in a folder say.
#[derive(Default)]
struct Survey {
    splits: BTreeMap<Split, Work>,
    /// The error of the first state that is damaged or cannot be read.
    unreadable: Option<Error>,
}

/// How far the split with the most work has come, or one that is finished.
pub struct Gathered {
    pub probes: u64,
    pub is_finished: bool,
}

/// Leaves the final incumbents in `search`. Returns the number of probes that the split has made.
pub fn finish_furthest(search: &Search, files: &Files, progress: &Progress) -> Result<u64> {
    part::join_neighbours(search, files)?;
    let Survey { splits, unreadable } = survey(search, files, progress)?;
    // Parts never list the folder, so what their kills have left is cleared here. A search has no shards, and
    // no file of it is ever final.
    files.folder.clear_leftovers(&files.folder.contents(0)?, |_| false);

    if let Some(work) = finished(&splits) {
        return Ok(work.probes);
    }
    // It may hold weeks of work, which only the user should give up.
    if let Some(error) = unreadable {
        return Err(error);
    }
    let parts = furthest(&splits, files.format);
    let mut probes = 0;
    for number in 1..=parts {
        probes += part::finish(search, files, Part { number, of: parts }, progress)?;
    }
    Ok(probes)
}

/// Leaves the best saved codes in `search`. `None` if no part has saved a state.
pub fn gather(search: &Search, files: &Files, progress: &Progress) -> Result<Option<Gathered>> {
    part::join_neighbours(search, files)?;
    let Survey { splits, unreadable } = survey(search, files, progress)?;
    if let Some(work) = finished(&splits) {
        return Ok(Some(Gathered { probes: work.probes, is_finished: true }));
    }
    if let Some(error) = unreadable {
        return Err(error);
    }
    Ok(splits.values().map(|work| work.probes).max().map(|probes| Gathered { probes, is_finished: false }))
}

/// That of a split all of whose parts are finished.
fn finished(splits: &BTreeMap<Split, Work>) -> Option<&Work> {
    splits.iter().find(|(split, work)| work.finished_parts == split.parts).map(|(_, work)| work)
}

/// Reads one state at a time, and teaches `search` the incumbents of each.
fn survey(search: &Search, files: &Files, progress: &Progress) -> Result<Survey> {
    let mut survey = Survey::default();
    for part in files.folder.names()?.iter().filter_map(|name| files.part_named(name)) {
        progress.check()?;
        match files.read_state(part) {
            Ok(Some(state)) => {
                search.learn(&state.incumbents);
                let work = survey.splits.entry(Split { parts: part.of, format: state.format }).or_default();
                work.finished_parts += u64::from(state.is_finished);
                work.probes += state.probes;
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

/// The number of parts of the split that has come furthest, among those of the `format` that can be resumed.
///
/// Parts take about equal time, so a split with most of them finished is known to have little left. Without one, the
/// probes tell which has had the most work. The share of the codes that is settled does not: most go in the first moments.
fn furthest(splits: &BTreeMap<Split, Work>, format: u64) -> u64 {
    let resumable = || splits.iter().filter(|(split, _)| split.format == format);
    let finished_share = |(split, work): &(&Split, &Work)| work.finished_parts as f64 / split.parts as f64;
    let most_finished = resumable().max_by(|a, b| finished_share(a).total_cmp(&finished_share(b)));
    let mostly_finished = most_finished.filter(|split| finished_share(split) > 0.5);
    let most_probed = resumable().max_by_key(|(_, work)| (work.probes, work.finished_parts));
    mostly_finished.or(most_probed).map_or(1, |(split, _)| split.parts)
}
