//! What is searched: the slices of a listing, and how many codes lie below each node.

use super::orbits::Open;
use crate::codes::symmetry::Symmetry;
use crate::error::{Error, Result, refuse};
use crate::pruning::filter::{Filter, Viable};
use crate::request::column::Kind;
use crate::request::job::Job;
use crate::request::selection::Selection;
use crate::walk::listing::{Coset, Listing};
use crate::weights::Weight;

/// They are all held in memory.
const MOST_SLICES: usize = 1 << 22;

/// A node of the tree, or the task that begins there.
pub type Path = Vec<u32>;

/// One of the parts into which a search is split, numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub number: u64,
    pub of: u64,
}

impl Part {
    pub const WHOLE: Self = Self { number: 1, of: 1 };
}

pub struct Branch {
    pub coset: Coset,
    pub log_size: usize,
    /// The choices in it, and in it and all later slices of its group.
    pub codes: f64,
    codes_from_here: f64,
}

pub struct Space {
    pub listing: Listing,
    pub metric: Weight,
    pub filter: Option<Filter>,
    /// For the groups in the order of the search, if they are single components.
    pub viable: Option<Viable>,
    /// Those with the most slices come first, so that what is worked out for a slice is used again soon.
    pub groups: Vec<Vec<usize>>,
    /// By section and group.
    pub branches: Vec<Vec<Vec<Branch>>>,
    pub symmetries: Vec<Symmetry>,
}

impl Space {
    pub fn new(job: &Job, metric: Weight) -> Result<Self> {
        job.family.check_weight(metric)?;
        let mut job = job.unordered();
        let conditions = std::mem::take(&mut job.conditions);
        if job.sample.is_some() || !Selection::new(&job)?.is_whole_listing() {
            refuse!("a search covers a whole listing; leave out the range and the sample");
        }
        job.conditions = conditions;
        let (listing, p) = (Selection::new(&job)?.listing, job.family.prime() as f64);
        let (family, groups) = (&listing.family, listing.groups());
        let count = |group: usize| listing.cosets(0, group).take(MOST_SLICES).count();
        let mut order: Vec<usize> = (0..groups.len()).collect();
        order.sort_by_cached_key(|&group| {
            std::cmp::Reverse(if listing.section_count() == 0 { 0 } else { count(group) })
        });
        let mut held = 0;
        let mut branches = |section: usize, group: usize| {
            let branch = |coset: Coset| {
                let log_size = groups[group]
                    .iter()
                    .zip(&coset.shapes)
                    .map(|(&i, &shape)| family.components()[i].log_size(shape))
                    .sum();
                Branch { log_size, codes: power(p, coset.dimension), coset, codes_from_here: 0.0 }
            };
            let mut branches: Vec<Branch> =
                listing.cosets(section, group).take(MOST_SLICES - held).map(branch).collect();
            held += branches.len();
            if held == MOST_SLICES {
                refuse!("{family} has too many shapes to search; use a shorter length or a smaller modulus");
            }
            branches.iter_mut().rev().fold(0.0, |later, branch| {
                branch.codes_from_here = later + branch.codes;
                branch.codes_from_here
            });
            Ok(branches)
        };
        let section = |section: usize| order.iter().map(|&group| branches(section, group)).collect();
        let branches = (0..listing.section_count()).map(section).collect::<Result<_>>()?;
        let filter = (!job.conditions.is_empty()).then(|| Filter::new(family, &job.conditions, false));
        let viable =
            filter.as_ref().filter(|_| !job.self_dual).map(|filter| filter.viable_in(family, order.iter().copied()));
        let groups = order.iter().map(|&group| groups[group].clone()).collect();
        // Symmetries keep every column but the indices.
        let are_kept = job.conditions.iter().all(|condition| condition.column.entry().kind != Kind::Index);
        let symmetries = family.symmetries(if are_kept { Open::BITS as usize } else { 0 });
        Ok(Self { listing, metric, filter, viable, groups, branches, symmetries })
    }

    /// The number of siblings of the last node of `path`.
    pub fn siblings(&self, path: &[u32]) -> u32 {
        match path.len() {
            1 => self.branches.len() as u32,
            len if len <= 1 + self.groups.len() => self.branches[path[0] as usize][len - 2].len() as u32,
            _ => self.listing.family.base().p,
        }
    }

    /// Refuses a stored path that is no node.
    pub fn check(&self, path: &Path) -> Result<()> {
        let is_node = (1..=path.len()).all(|len| path[len - 1] < self.siblings(&path[..len]));
        if *path == [0] || !path.is_empty() && is_node && self.codes_below(path) >= 1.0 {
            return Ok(());
        }
        Err(Error::Damaged("a stored search does not fit its job; remove its file, and run that part again".into()))
    }

    /// The same on every machine, since parts rely on it.
    pub fn codes_below(&self, path: &[u32]) -> f64 {
        let (groups, counters) = (&self.branches[path[0] as usize], path.len().saturating_sub(1 + self.groups.len()));
        let of_group = |(k, branches): (usize, &Vec<Branch>)| {
            path.get(1 + k).map_or(branches[0].codes_from_here, |&n| branches[n as usize].codes)
        };
        groups.iter().enumerate().map(of_group).product::<f64>() / power(self.listing.family.prime() as f64, counters)
            * (1.0 + 1e-9)
    }

    pub fn codes_in_tasks(&self, tasks: &[Path]) -> f64 {
        tasks.iter().map(|task| self.codes_in_task(task)).sum()
    }

    pub fn codes_in_task(&self, path: &Path) -> f64 {
        let last = path[path.len() - 1];
        match path.len() {
            1 => (last..self.siblings(path)).map(|section| self.codes_below(&[section])).sum(),
            len if len <= 1 + self.groups.len() => {
                let branch = &self.branches[path[0] as usize][len - 2][last as usize];
                self.codes_below(path) / branch.codes * branch.codes_from_here
            }
            _ => self.codes_below(path) * f64::from(self.siblings(path) - last),
        }
    }
}

/// Unlike `powi`, this rounds in the same way everywhere.
pub fn power(base: f64, exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |power, _| power * base)
}
