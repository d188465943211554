//! A search whose state is kept in a folder, so that it can be stopped, resumed and split.
//!
//! Each part of each length has one file, which is replaced whole. A file holds every record that its
//! part has relied on, so the files of all parts of one split give the table, however they were written.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh64::xxh64;

use super::folder::Folder;
use super::manifest::JobRecord;
use crate::codes::code::Code;
use crate::error::{Error, Result, refuse};
use crate::listing::job::Job;
use crate::listing::selection::Selection;
use crate::progress::Progress;
use crate::search::{self, State};
use crate::weights::Weight;

/// A change to the tree of the search, or to its split into parts, needs a new number.
const FORMAT: u64 = 1;
/// The state is saved early, and then ever more rarely up to this.
const LONGEST_GAP: Duration = Duration::from_secs(30);
const FIRST_GAP: Duration = Duration::from_millis(100);

/// What [`Job::best`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Best {
    /// For each `gray_type` but that of the zero code, in increasing order, the best code and its
    /// distance. `None` if only a part was searched.
    pub codes: Option<Vec<(Code, u64)>>,
    /// How many codes and subcodes were searched for light words.
    pub distances: u64,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    format: u64,
    job: String,
    part: (u64, u64),
    open: Vec<search::Path>,
    /// Indices with their distances.
    records: Vec<(String, u64)>,
    distances: u64,
    /// Of the text with this empty.
    checksum: String,
}

impl Saved {
    fn digest(&mut self) -> String {
        let held = std::mem::take(&mut self.checksum);
        self.checksum = format!("{:016x}", xxh64(serde_json::to_string(self).unwrap_or_default().as_bytes(), 0));
        held
    }
}

struct Store<'a> {
    folder: Folder,
    job: &'a Job,
    /// The flags that define the search.
    flags: String,
}

impl Job {
    /// For each type, the selected code with the greatest distance, and on a tie the lowest index. The
    /// search is exhaustive, on the current rayon thread pool. The job must have no range and no sample.
    ///
    /// With [`Job::out`], it keeps its state there, and resumes from it. With [`Job::part`] too, it does
    /// only that part. Without a part, it finishes whatever the parts in the folder have left.
    ///
    /// ```
    /// use constacyclic::{Family, Job, Progress, Weight};
    ///
    /// let job = Job::new(&Family::new(4, 7, 1)?).filter("lcd".parse()?);
    /// let best = job.best(Weight::Hamming, &Progress::new())?.codes.unwrap_or_default();
    /// assert_eq!(best.iter().map(|(_, distance)| *distance).collect::<Vec<u64>>(), [7, 2, 1]);
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn best(&self, weight: Weight, progress: &Progress) -> Result<Best> {
        self.check_part()?;
        let mut all = State::new();
        let Some(out) = &self.out else {
            if self.part.1 > 1 {
                refuse!("the parts of a search meet in a folder; add --out DIR");
            }
            search::run(self, weight, &mut all, progress, |_| Ok(Vec::new()))?;
            return Ok(Best { codes: Some(all.records), distances: all.distances });
        };
        let job = self.unordered();
        let selection = Selection::new(&job)?;
        let flags = JobRecord::new(&job, &selection).without_columns().flags(&selection);
        let store = Store {
            folder: Folder(out.clone()),
            job: self,
            flags: format!("{flags} --weight {weight:?}").to_lowercase(),
        };
        let stored = store.load_all()?;
        // Of several splits, the one that has the fewest parts left.
        let left = |parts: &u64| {
            parts - stored.iter().filter(|(part, state)| part.1 == *parts && state.is_done()).count() as u64
        };
        let parts = stored.iter().map(|(part, _)| part.1).min_by_key(left).unwrap_or(1);
        let own = if self.part.1 > 1 { vec![self.part] } else { (1..=parts).map(|part| (part, parts)).collect() };
        all.records = stored.iter().flat_map(|(_, state)| state.records.clone()).collect();
        for part in own {
            let mut state = stored.iter().find(|held| held.0 == part).map_or_else(State::new, |held| held.1.clone());
            if !state.is_done() {
                state.records = all.records;
                store.finish(part, weight, &mut state, progress)?;
                all.records = state.records;
            }
            all.distances += state.distances;
        }
        all.open.clear();
        search::run(self, weight, &mut all, progress, |_| Ok(Vec::new()))?;
        Ok(Best { codes: (self.part.1 == 1).then_some(all.records), distances: all.distances })
    }
}

impl Store<'_> {
    fn prefix(&self) -> String {
        format!("best-n{}-", self.job.family.length())
    }

    fn finish(&self, part: (u64, u64), weight: Weight, state: &mut State, progress: &Progress) -> Result<()> {
        if let Some(obstacle) = self.folder.write_obstacle() {
            return Err(Error::Input(obstacle));
        }
        fs::create_dir_all(&self.folder.0).map_err(Error::io("create the folder", &self.folder.0))?;
        self.folder.clear_leftovers(&self.folder.contents(0)?);
        let (begun, mut next) = (Instant::now(), FIRST_GAP);
        let outcome = search::run(&self.job.clone().part(part.0, part.1), weight, state, progress, |state| {
            if begun.elapsed() < next {
                return Ok(Vec::new());
            }
            self.save(part, state)?;
            // The records of other parts prune this one too.
            let others =
                self.load_all()?.into_iter().filter(|held| held.0 != part).flat_map(|held| held.1.records).collect();
            next = begun.elapsed() + begun.elapsed().min(LONGEST_GAP);
            Ok(others)
        });
        if matches!(outcome, Ok(()) | Err(Error::Interrupted)) {
            self.save(part, state)?;
        }
        outcome
    }

    fn save(&self, part: (u64, u64), state: &State) -> Result<()> {
        let mut saved = Saved {
            format: FORMAT,
            job: self.flags.clone(),
            part,
            open: state.open.iter().cloned().collect(),
            records: state.records.iter().map(|(code, distance)| (code.index().to_string(), *distance)).collect(),
            distances: state.distances,
            checksum: String::new(),
        };
        saved.digest();
        let mut draft = self.folder.draft(&format!("{}{}-of-{}.json", self.prefix(), part.0, part.1))?;
        draft.write(serde_json::to_string(&saved).unwrap_or_default().as_bytes())?;
        draft.commit().map(|()| self.folder.sync())
    }

    fn load_all(&self) -> Result<Vec<((u64, u64), State)>> {
        let mut names = self.folder.names()?;
        names.retain(|name| name.starts_with(&self.prefix()) && name.ends_with(".json"));
        names.iter().map(|name| self.load(&self.folder.0.join(name))).collect()
    }

    fn load(&self, path: &Path) -> Result<((u64, u64), State)> {
        let damaged = || Error::Damaged(format!("{} is damaged; remove it, and run that part again", path.display()));
        let json: serde_json::Value =
            serde_json::from_slice(&fs::read(path).map_err(Error::io("read", path))?).map_err(|_| damaged())?;
        if json["format"].as_u64().is_some_and(|format| format > FORMAT) {
            refuse!("{} is from a newer version; install that one", path.display());
        }
        let mut saved: Saved = serde_json::from_value(json).map_err(|_| damaged())?;
        if saved.digest() != saved.checksum || !(1..=saved.part.1).contains(&saved.part.0) {
            return Err(damaged());
        } else if saved.job != self.flags {
            refuse!("{} holds another search ({}); choose another --out", self.folder.0.display(), saved.job);
        }
        let record = |(index, distance): &(String, u64)| {
            Some((self.job.family.code(index.parse::<BigUint>().ok()?).ok()?, *distance))
        };
        let records = saved.records.iter().map(record).collect::<Option<_>>().ok_or_else(damaged)?;
        Ok((saved.part, State { open: saved.open.into(), records, distances: saved.distances }))
    }
}
