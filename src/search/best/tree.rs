//! The tree that a search goes down, and how many codes lie below each node.
//!
//! A node is a *path*, a list of choices. In the whole listing of two components, `[0, 5, 2, 1, 0]` means:
//!
//! ```text
//! 0      the section: the whole listing has only this one
//! 5, 2   a coset for each group: here the shape of each component, in the order of `Tree::groups`
//! 1, 0   parameters, in the order of `Prefix::turns`: here the first two digits that are fixed
//! ```
//!
//! Three orders give a path its meaning. Saved searches store paths, so a change to any needs a new format number:
//!
//! | What | Order | Where |
//! |---|---|---|
//! | the groups, as they get their cosets | the most cosets first | [`Tree::new`] |
//! | the groups, as they get their parameters | that of their first components | `prefix.rs` |
//! | the parameters of a group | by stage, and within one the highest digit first; if self-dual, the last first | `plan.rs` |

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::listing::walk::listing::{Coset, Listing};
use crate::progress::Progress;

/// They are all held in memory.
const MOST_COSETS: usize = 1 << 22;
/// Makes up for rounding. The pieces of the parts depend on it, so it stays as it is.
const ROUNDING_MARGIN: f64 = 1.0 + 1e-9;

/// A node of the tree, or the task that begins there.
pub type Path = Vec<u32>;

/// What one entry of a path chooses.
#[derive(Clone, Copy)]
pub enum Branching {
    Section,
    Coset {
        group: usize,
    },
    /// The parameter that is fixed after `turn` others.
    Parameter {
        turn: usize,
    },
}

/// Where a coset stands in a [`Tree`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CosetAddress {
    pub section: usize,
    pub group: usize,
    pub number: usize,
}

/// A coset with its size and the numbers of codes that the search needs.
pub struct CountedCoset {
    pub coset: Coset,
    /// What its components add to the `log_size` of a code.
    pub log_size: usize,
    choices: f64,
    /// In it and in all later cosets of its group.
    choices_from_here: f64,
}

/// A listing, arranged for the search.
pub struct Tree {
    pub listing: Listing,
    /// The components of each group. Those with the most cosets come first, so that what is worked out for the
    /// cosets of the others is used again soon.
    pub groups: Vec<Vec<usize>>,
    /// By section and group.
    cosets: Vec<Vec<Vec<CountedCoset>>>,
    /// By section and group, what the later groups can add to a `log_size`, the most first.
    later_sizes: Vec<Vec<Vec<LaterSize>>>,
}

/// What some groups can add to a `log_size`, and in how many ways.
pub struct LaterSize {
    pub log_size: usize,
    pub choices: f64,
}

impl Tree {
    pub fn new(listing: Listing, progress: &Progress) -> Result<Self> {
        let groups = listing.groups();
        let mut order: Vec<usize> = (0..groups.len()).collect();
        if listing.section_count() > 0 {
            order.sort_by_cached_key(|&group| Reverse(listing.cosets(0, group).take(MOST_COSETS).count()));
        }

        let mut cosets = Vec::new();
        let mut room = MOST_COSETS;
        for section in 0..listing.section_count() {
            let mut of_section = Vec::new();
            for &group in &order {
                let of_group = counted(&listing, &groups[group], listing.cosets(section, group).take(room), progress)?;
                room -= of_group.len();
                if room == 0 {
                    let family = &listing.family;
                    return Err(Error::OutOfReach(format!(
                        "{family} has too many shapes to search; use a shorter length or a smaller modulus"
                    )));
                }
                of_section.push(of_group);
            }
            cosets.push(of_section);
        }
        let later_sizes = cosets.iter().map(|of_section| later_sizes(of_section)).collect();
        Ok(Self { groups: order.iter().map(|&group| groups[group].clone()).collect(), cosets, later_sizes, listing })
    }

    /// How many components the earlier groups have.
    pub fn components_before(&self, group: usize) -> usize {
        if self.listing.is_self_dual() { self.groups[..group].iter().map(Vec::len).sum() } else { group }
    }

    /// What entry number `depth` of a path chooses.
    #[inline]
    pub fn branching(&self, depth: usize) -> Branching {
        if depth == 0 {
            Branching::Section
        } else if depth <= self.groups.len() {
            Branching::Coset { group: depth - 1 }
        } else {
            Branching::Parameter { turn: depth - 1 - self.groups.len() }
        }
    }

    #[inline]
    pub fn coset(&self, address: CosetAddress) -> &CountedCoset {
        &self.cosets[address.section][address.group][address.number]
    }

    /// What the groups after this one can add to a `log_size`.
    #[inline]
    pub fn sizes_after(&self, address: CosetAddress) -> &[LaterSize] {
        &self.later_sizes[address.section][address.group]
    }

    /// The number of values that the entry after `parent` can take.
    #[inline]
    pub fn children(&self, parent: &[u32]) -> u32 {
        match self.branching(parent.len()) {
            Branching::Section => self.cosets.len() as u32,
            Branching::Coset { group } => self.cosets[parent[0] as usize][group].len() as u32,
            Branching::Parameter { .. } => self.listing.family.base().p,
        }
    }

    /// Refuses a stored task that is no node.
    pub fn check(&self, task: &Path) -> Result<()> {
        // Even an empty listing has the task that is the whole tree.
        let is_whole_tree = *task == [0];
        let is_in_range = || (0..task.len()).all(|depth| task[depth] < self.children(&task[..depth]));
        if is_whole_tree || !task.is_empty() && is_in_range() && self.ends_within_its_cosets(task) {
            return Ok(());
        }
        Err(Error::Damaged("a stored search does not fit its job; remove its file, and run that part again".into()))
    }

    /// Whether the path fixes no more parameters than its cosets have.
    fn ends_within_its_cosets(&self, path: &[u32]) -> bool {
        let Some((numbers, parameters)) = path[1..].split_at_checked(self.groups.len()) else { return true };
        let dimension =
            |(group, &number): (usize, &u32)| self.cosets[path[0] as usize][group][number as usize].coset.dimension;
        parameters.len() <= numbers.iter().enumerate().map(dimension).sum()
    }

    /// It is rounded in the same way on every machine, since parts rely on it.
    pub fn codes_below(&self, path: &[u32]) -> f64 {
        let mut codes = 1.0;
        for (group, cosets) in self.cosets[path[0] as usize].iter().enumerate() {
            codes *= match path.get(1 + group) {
                Some(&number) => cosets[number as usize].choices,
                None => cosets[0].choices_from_here,
            };
        }
        let parameters = path.len().saturating_sub(1 + self.groups.len());
        codes / power(self.listing.family.prime() as f64, parameters) * ROUNDING_MARGIN
    }

    pub fn codes_in_tasks(&self, tasks: &[Path]) -> f64 {
        tasks.iter().map(|task| self.codes_in_task(task)).sum()
    }

    /// Those below its node and the later siblings of that.
    pub fn codes_in_task(&self, task: &Path) -> f64 {
        let (&last, parent) = task.split_last().expect("a task has a node");
        let values = last..self.children(parent);
        match self.branching(parent.len()) {
            Branching::Section => values.map(|section| self.codes_below(&[section])).sum(),
            Branching::Coset { group } => {
                let coset = self.coset(CosetAddress { section: task[0] as usize, group, number: last as usize });
                self.codes_below(task) / coset.choices * coset.choices_from_here
            }
            Branching::Parameter { .. } => self.codes_below(task) * values.len() as f64,
        }
    }
}

fn counted(
    listing: &Listing,
    members: &[usize],
    cosets: impl Iterator<Item = Coset>,
    progress: &Progress,
) -> Result<Vec<CountedCoset>> {
    let family = &listing.family;
    let mut counted = Vec::new();
    for coset in cosets {
        progress.check()?;
        let log_size =
            members.iter().zip(&coset.shapes).map(|(&i, &shape)| family.components()[i].log_size(shape)).sum();
        let choices = power(family.prime() as f64, coset.dimension);
        counted.push(CountedCoset { coset, log_size, choices, choices_from_here: 0.0 });
    }
    let mut from_here = 0.0;
    for coset in counted.iter_mut().rev() {
        from_here += coset.choices;
        coset.choices_from_here = from_here;
    }
    Ok(counted)
}

fn later_sizes(cosets_by_group: &[Vec<CountedCoset>]) -> Vec<Vec<LaterSize>> {
    let mut by_group = vec![vec![LaterSize { log_size: 0, choices: 1.0 }]];
    for cosets in cosets_by_group[1..].iter().rev() {
        let mut own = BTreeMap::<usize, f64>::new();
        for coset in cosets {
            *own.entry(coset.log_size).or_default() += coset.choices;
        }
        let mut sums = BTreeMap::<usize, f64>::new();
        for (log_size, choices) in own {
            for later in &by_group[by_group.len() - 1] {
                *sums.entry(log_size + later.log_size).or_default() += choices * later.choices;
            }
        }
        by_group.push(sums.into_iter().rev().map(|(log_size, choices)| LaterSize { log_size, choices }).collect());
    }
    by_group.reverse();
    by_group
}

/// Unlike `powi`, this rounds in the same way everywhere.
pub fn power(base: f64, exponent: usize) -> f64 {
    (0..exponent).fold(1.0, |power, _| power * base)
}
