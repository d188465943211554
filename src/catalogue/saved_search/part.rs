//! Taking one part to its end: resuming it, saving it, and trading incumbents with its neighbours.
//!
//! A part reads its own state and the shared incumbents, so its cost does not depend on the number of parts.

use std::fs;
use std::time::Duration;

use super::files::Files;
use crate::error::{Error, Result};
use crate::listing::request::job::Part;
use crate::progress::Progress;
use crate::search::best::{Agenda, Search, Tasks};
use crate::ticker::with_ticks;

/// The state is saved early, and then ever more rarely.
const FIRST_GAP: Duration = Duration::from_millis(100);
/// The manual promises half a minute, and a save takes time too.
const LONGEST_GAP: Duration = Duration::from_secs(20);
/// Where there are no shared incumbents, so many states stand in for them.
const STATES_CONSULTED: usize = 2;

/// Learns the incumbents that are known in the folder. The only errors are that it holds another search, or a newer one.
pub fn join_neighbours(search: &Search, files: &Files) -> Result<()> {
    if let Some(incumbents) = if_readable(files.read_shared_incumbents())? {
        search.learn(&incumbents);
        return Ok(());
    }
    for part in files.folder.find_names(STATES_CONSULTED, |name| files.part_named(name)) {
        if let Some(state) = if_readable(files.read_state(part))? {
            search.learn(&state.incumbents);
        }
    }
    Ok(())
}

/// Takes a file that cannot be read, or is damaged, for a missing one.
fn if_readable<T>(read: Result<Option<T>>) -> Result<Option<T>> {
    match read {
        Err(Error::Io { .. } | Error::Damaged(_)) => Ok(None),
        other => other,
    }
}

/// Returns the number of probes that the part has made, in all its runs.
pub fn finish(search: &Search, files: &Files, part: Part, progress: &Progress) -> Result<u64> {
    let Some(state) = files.read_state(part)? else {
        return work_and_save(search, files, part, Agenda::at_the_start(), progress);
    };
    search.learn(&state.incumbents);
    // An older format dealt out other pieces, so its finished parts count only all together.
    if state.is_finished && (state.format == files.format || split_may_be_complete(files, part.of, state.format)) {
        return Ok(state.probes);
    }
    work_and_save(search, files, part, state.agenda, progress)
}

/// A state that cannot be read may be a finished one, and redoing this part would then undo the whole split.
fn split_may_be_complete(files: &Files, parts: u64, format: u64) -> bool {
    (1..=parts).all(|number| match files.read_state(Part { number, of: parts }) {
        Ok(Some(state)) => state.is_finished && state.format == format,
        Ok(None) => false,
        Err(_) => true,
    })
}

fn work_and_save(search: &Search, files: &Files, part: Part, agenda: Agenda, progress: &Progress) -> Result<u64> {
    if let Some(obstacle) = files.folder.write_obstacle() {
        return Err(Error::Input(obstacle));
    }
    fs::create_dir_all(&files.folder.0).map_err(Error::io("create the folder", &files.folder.0))?;

    let tasks = Tasks::new(agenda);
    let save = || {
        // Another process may have finished the same part, and that must not be undone.
        if let Ok(Some(state)) = files.read_state(part)
            && state.is_finished
            && state.format == files.format
        {
            search.learn(&state.incumbents);
            tasks.stop();
            return Ok(());
        }
        // In this order, the incumbents include all that the finished tasks have found or relied on.
        let agenda = tasks.agenda();
        files.write_state(part, &agenda, &search.incumbents())?;
        if part != Part::WHOLE {
            trade_incumbents(search, files);
        }
        Ok(())
    };
    // This shows at once that saving works, and whose folder it is.
    save()?;
    let save_or_stop = || save().inspect_err(|_| tasks.stop());
    let outcome = with_ticks(gap_between_saves, save_or_stop, || search.work_off(part, &tasks, progress));
    save()?;
    outcome?;
    Ok(tasks.agenda().probes)
}

fn gap_between_saves(time_so_far: Duration) -> Duration {
    time_so_far.clamp(FIRST_GAP, LONGEST_GAP)
}

/// Learns the shared incumbents, and replaces them if that leaves better ones here.
///
/// They only help to prune, so no failure matters. If two parts write at once, the loser writes again at its next save.
fn trade_incumbents(search: &Search, files: &Files) {
    let shared = match files.read_shared_incumbents() {
        Ok(shared) => shared,
        Err(Error::Damaged(_)) => None,
        // The file may be sound, so it is left alone.
        Err(_) => return,
    };
    if let Some(shared) = &shared {
        search.learn(shared);
    }
    let own = search.incumbents();
    if shared.as_ref() != Some(&own) {
        let _ = files.write_shared_incumbents(&own);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saves_are_never_half_a_minute_apart() {
        for seconds in [0, 1, 29, 30, 3600, 1 << 30] {
            assert!(gap_between_saves(Duration::from_secs(seconds)) < Duration::from_secs(30));
        }
    }
}
