//! One thread's way down the tree.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::block::{Block, Counter};
use super::orbits::{Open, Orbits};
use super::records::{Record, Records};
use super::space::{Part, Path, Space, power};
use super::types::Types;
use crate::algebra::digits::approximate;
use crate::codes::code::Code;
use crate::codes::hamming;
use crate::codes::ideal::Ideal;
use crate::error::Result;
use crate::progress::Progress;
use crate::pruning::filter::Filter;
use crate::pruning::subcodes::{Ladder, Subcodes};
use crate::walk::cursor::Cursor;
use crate::weights::lightest::{Window, lightest};
use crate::weights::{EntryWeight, Method, Weight};

/// A task ends after this long.
const TASK_TIME: std::time::Duration = std::time::Duration::from_millis(30);
const NODES_BETWEEN_CHECKS: u64 = 64;
/// A listing is dealt out in about so many pieces for each part.
const PIECES_PER_PART: f64 = 1024.0;
/// A thread forgets what it has worked out beyond these sizes.
const MOST_BLOCKS: usize = 1 << 13;
const MOST_SUMS: usize = 1 << 20;

/// What is known at a node of the codes below it.
#[derive(Clone, Copy, Default)]
struct Node {
    /// The sum of the sizes so far, while slices are chosen.
    log_size: usize,
    types: usize,
    /// The weight of a word that they all have.
    bound: u64,
    /// The top of the tower.
    level: usize,
    symmetries: Open,
    is_owned: bool,
}

pub struct Descent<'a> {
    space: &'a Space,
    records: &'a Records,
    part: Part,
    progress: &'a Progress,
    subcodes: Subcodes,
    types: Types,
    orbits: Orbits<'a>,
    /// By type, as far as this thread has heard, and how many records had been set by then.
    holders: (Vec<Option<Arc<Record>>>, usize),
    known_blocks: FxHashMap<[u32; 3], Arc<Block>>,
    tester: Option<(Filter, Cursor)>,
    /// The codes in a piece that falls to one part.
    piece: f64,

    task: Path,
    path: Path,
    nodes: u64,
    deadline: Option<std::time::Instant>,
    left: Vec<Path>,

    /// By group, its block and the number of its counters that are fixed.
    blocks: Vec<(Arc<Block>, usize)>,
    /// The group of each counter, in the order in which they are fixed.
    turns: Vec<usize>,
    /// By component.
    ladders: Vec<Arc<Ladder>>,
    ideals: Vec<Ideal>,
    sets: Vec<usize>,
    /// By component, its group and side.
    homes: Vec<(usize, usize)>,
}

impl<'a> Descent<'a> {
    pub fn new(space: &'a Space, records: &'a Records, part: Part, progress: &'a Progress) -> Self {
        let (family, count) = (&space.listing.family, space.listing.family.components().len());
        let mut homes = vec![(0, 0); count];
        for (group, members) in space.groups.iter().enumerate() {
            members.iter().enumerate().for_each(|(side, &i)| homes[i] = (group, side));
        }
        let (types, holders, known_blocks, task, path, left, blocks, turns, ladders) = Default::default();
        Self {
            subcodes: Subcodes::new(
                family,
                if let Method::Search(weight) = space.metric.method() { weight } else { EntryWeight::Lee },
            ),
            orbits: Orbits::new(family, &space.symmetries),
            tester: space.filter.clone().map(|filter| (filter, Cursor::at(family, Vec::new()))),
            piece: approximate(&space.listing.count()) / part.of as f64 / PIECES_PER_PART,
            ideals: vec![Ideal::default(); count],
            sets: vec![0; count],
            nodes: 0,
            deadline: None,
            space,
            records,
            part,
            progress,
            types,
            holders,
            known_blocks,
            task,
            path,
            left,
            blocks,
            turns,
            ladders,
            homes,
        }
    }

    pub fn is_bloated(&self) -> bool {
        self.types.sums.len() > MOST_SUMS
    }

    /// Returns the tasks that are left of this one, the deepest first, and the number of subcodes searched.
    pub fn run(&mut self, task: &Path) -> Result<(Vec<Path>, u64)> {
        (self.task, self.subcodes.probes) = (task.clone(), 0);
        self.deadline = Some(std::time::Instant::now() + TASK_TIME);
        self.path.clear();
        let nothing = self.types.types.number(&vec![0; self.space.listing.family.base().s as usize]);
        let types = self.types.sets.number(&[nothing]);
        self.children(Node { types, bound: u64::MAX, is_owned: self.part == Part::WHOLE, ..Node::default() })?;
        Ok((std::mem::take(&mut self.left), self.subcodes.probes))
    }

    fn children(&mut self, node: Node) -> Result<()> {
        let (depth, groups) = (self.path.len(), self.space.groups.len());
        let start = if self.task.starts_with(&self.path) { self.task.get(depth).copied().unwrap_or(0) } else { 0 };
        self.path.push(start);
        let end = if depth + 1 < self.task.len() { start + 1 } else { self.space.siblings(&self.path) };
        for value in start..end {
            self.path[depth] = value;
            self.nodes += 1;
            if self.nodes.is_multiple_of(NODES_BETWEEN_CHECKS) {
                self.check()?;
            }
            if self.deadline.is_none() && value > start {
                self.left.push(self.path.clone());
                break;
            }
            let is_piece =
                !node.is_owned && self.space.codes_below(&self.path) <= self.piece.max(1.5) && depth >= groups;
            if is_piece && self.owner_of_piece() != self.part.number {
                continue;
            }
            let node = Node { is_owned: node.is_owned || is_piece, ..node };
            match depth {
                0 => self.children(node)?,
                _ if depth <= groups => self.choose_slice(node, depth - 1, value)?,
                _ if self.set_counter(node, depth - 1 - groups, value)? => {}
                _ => break,
            }
        }
        self.path.pop();
        Ok(())
    }

    /// The part that the current node falls to.
    fn owner_of_piece(&self) -> u64 {
        let bytes: Vec<u8> = self.path.iter().flat_map(|n| n.to_le_bytes()).collect();
        xxh3_64(&bytes) % self.part.of + 1
    }

    /// Looks at the clock and for an interruption. It follows every step that can take long, so that the task
    /// hands back what it has settled before it begins another.
    fn check(&mut self) -> Result<()> {
        self.deadline.take_if(|deadline| std::time::Instant::now() > *deadline);
        self.progress.check()
    }

    fn choose_slice(&mut self, mut node: Node, group: usize, number: u32) -> Result<()> {
        let (space, key) = (self.space, [self.path[0], group as u32, number]);
        let branch = &space.branches[key[0] as usize][group][number as usize];
        node.log_size += branch.log_size;
        if space.viable.as_ref().is_some_and(|viable| !viable[group][node.log_size]) {
            return Ok(());
        }
        let block = match self.known_blocks.get(&key) {
            Some(block) => block.clone(),
            None => {
                self.check()?;
                if self.known_blocks.len() * (16 + space.listing.family.length()) > 48 * MOST_BLOCKS {
                    self.known_blocks.clear();
                }
                let block = Block::new(
                    space,
                    &space.groups[group],
                    branch,
                    &mut self.subcodes,
                    &mut self.types,
                    self.progress,
                )?;
                // The slices of the first group come only once.
                let block = Arc::new(block);
                self.known_blocks.extend((group > 0).then(|| (key, block.clone())));
                block
            }
        };
        for (side, &set) in block.sides.iter().zip(&block.sets) {
            node.types = self.types.sum(node.types, set);
            self.sets[side.component] = set;
            self.ideals[side.component].shape = side.origin.shape;
            self.ideals[side.component].digits.clone_from(&side.origin.digits);
        }
        self.blocks.truncate(group);
        self.blocks.push((block, 0));
        if group + 1 < space.groups.len() { self.children(node) } else { self.enter_shapes(node) }
    }

    fn enter_shapes(&mut self, mut node: Node) -> Result<()> {
        let (family, floor) = (&self.space.listing.family, self.floor(node.types));
        node.symmetries = Open::MAX;
        if node.log_size == 0 || !self.may_be_lowest(&mut node) {
            return Ok(());
        }
        if let Some((filter, cursor)) = &mut self.tester {
            cursor.walk.choice.assign(&self.ideals);
            let is_hopeless = filter.hopeless_depth(cursor, self.progress)?.is_some();
            self.check()?;
            if is_hopeless {
                return Ok(());
            }
        }
        self.ladders.clear();
        self.ladders.extend(self.homes.iter().map(|&(group, side)| self.blocks[group].0.sides[side].ladder.clone()));
        node.bound = match self.space.metric {
            Weight::Hamming => {
                self.subcodes.probes += 1;
                let distance = hamming::distance(family, &hamming::socle(family, &self.ideals), self.progress)?;
                self.check()?;
                distance.unwrap_or(0)
            }
            _ => self.subcodes.core_bound(&self.ladders, floor, self.progress),
        };
        if node.bound < floor {
            return Ok(());
        }
        // The components go in the order of the index, so that ties are cut off early.
        self.turns.clear();
        for &(group, _) in self.homes.iter().filter(|home| home.1 == 0) {
            self.turns.extend(std::iter::repeat_n(group, self.blocks[group].0.counters.len()));
        }
        if self.space.metric != Weight::Hamming {
            self.subcodes.build_core(&self.ladders);
        }
        (0..self.blocks.len()).for_each(|group| self.build_steps(&mut node, group));
        self.go_on(node, 0, node.level > 0, floor)
    }

    /// Returns whether later values are still worth trying.
    fn set_counter(&mut self, mut node: Node, turn: usize, value: u32) -> Result<bool> {
        let (family, group) = (&self.space.listing.family, self.turns[turn]);
        let (block, fixed) = (self.blocks[group].0.clone(), self.blocks[group].1);
        let add = |ideals: &mut [Ideal], factor: u32| match &block.counters[fixed] {
            Counter::Digit(place) => {
                let digit = &mut ideals[block.sides[0].component].digits[*place];
                *digit = family.base().add(*digit, factor);
            }
            Counter::Term(terms) => block.sides.iter().zip(terms).for_each(|(side, term)| {
                let Ideal { shape, digits } = &mut ideals[side.component];
                family.base().add_scaled(digits, term, factor);
                family.components()[side.component].carry(*shape, digits, 0);
            }),
        };
        add(&mut self.ideals, value);
        // A higher digit only raises the index.
        let is_hopeless = matches!(block.counters[fixed], Counter::Digit(_)) && node.bound < self.floor(node.types);
        self.blocks[group].1 += 1;
        let mut changed = Vec::new();
        for (side, i) in block.sides.iter().map(|side| (side, side.component)).filter(|_| !is_hopeless) {
            if self.types.sets.items[self.sets[i]].len() > 1 {
                let set = self.types.possible(&side.decision, &family.components()[i], &self.ideals[i], fixed + 1);
                changed.extend((set != self.sets[i]).then(|| (i, std::mem::replace(&mut self.sets[i], set))));
            }
        }
        if !changed.is_empty() {
            node.types = self.sets[1..].iter().fold(self.sets[0], |sum, &set| self.types.sum(sum, set));
        }
        let floor = self.floor(node.types);
        let completes_group = fixed + 1 == block.counters.len();
        if !is_hopeless && node.bound >= floor && (!completes_group || self.may_be_lowest(&mut node)) {
            let level = node.level;
            self.build_steps(&mut node, group);
            self.go_on(node, turn + 1, node.level > level, floor)?;
        }
        changed.into_iter().for_each(|(i, set)| self.sets[i] = set);
        self.blocks[group].1 -= 1;
        add(&mut self.ideals, family.base().neg(value));
        Ok(!is_hopeless)
    }

    fn may_be_lowest(&mut self, node: &mut Node) -> bool {
        let is_fixed = |i: usize| self.blocks[self.homes[i].0].1 == self.blocks[self.homes[i].0].0.counters.len();
        self.orbits.narrow(node.symmetries, &self.ideals, is_fixed).map(|open| node.symmetries = open).is_some()
    }

    /// Adds to the tower the steps that the last counter of a group has completed.
    fn build_steps(&mut self, node: &mut Node, group: usize) {
        let (block, fixed) = &self.blocks[group];
        for &(side, step) in block.steps[*fixed].iter().filter(|_| self.space.metric != Weight::Hamming) {
            node.level += 1;
            self.subcodes.build_step(
                node.level,
                &block.sides[side].ladder,
                step,
                &self.ideals[block.sides[side].component].digits,
            );
        }
    }

    fn go_on(&mut self, mut node: Node, turn: usize, has_grown: bool, floor: u64) -> Result<()> {
        let family = &self.space.listing.family;
        if has_grown {
            let codes = power(family.prime() as f64, (self.turns.len() - turn).min(16));
            node.bound = node.bound.min(self.subcodes.probe(floor, codes, self.progress));
        }
        if node.bound < floor {
            return Ok(());
        } else if turn < self.turns.len() {
            return self.children(node);
        }
        self.judge_code(node, floor)?;
        self.check()
    }

    /// At a leaf: offers the code as a record if it passes the conditions and its distance is at least `floor`.
    fn judge_code(&mut self, mut node: Node, floor: u64) -> Result<()> {
        let (family, metric) = (&self.space.listing.family, self.space.metric);
        if let Some((filter, cursor)) = &mut self.tester {
            cursor.walk.choice.assign(&self.ideals);
            if !filter.accepts_row(cursor, self.progress)? {
                return Ok(());
            }
        }
        if let Method::Search(weight) = metric.method() {
            self.subcodes.probes += 1;
            let window = Window { weight, floor, ceiling: node.bound };
            let found = lightest(&self.subcodes.tower.matrix(node.level), family.shift(), window, self.progress)?;
            node.bound = found.map_or(0, |found| found.weight.min(node.bound));
        }
        if node.bound >= floor {
            let gray_type = self.types.types.items[self.types.sets.items[node.types][0]].clone();
            self.records.offer(Record {
                gray_type,
                code: Code::new(family, self.ideals.clone()),
                distance: node.bound,
            });
        }
        Ok(())
    }

    /// The least distance with which a code below the current node could take the record of one of these types.
    fn floor(&mut self, set: usize) -> u64 {
        for record in self.records.news(&mut self.holders.1) {
            let number = self.types.types.number(&record.gray_type);
            self.holders.0.resize(self.holders.0.len().max(number + 1), None);
            self.holders.0[number] = Some(record);
        }
        let mut floor = u64::MAX;
        for &number in &self.types.sets.items[set] {
            floor = match self.holders.0.get(number).and_then(Option::as_ref) {
                Some(record) if record.distance >= floor => floor,
                Some(record) => record.distance + u64::from(!self.may_precede(record.code.ideals())),
                None => 1,
            };
        }
        floor.max(self.tester.as_ref().map_or(0, |(filter, _)| filter.floor(self.space.metric)))
    }

    /// Whether a code below the current node can have a lower index than this one.
    fn may_precede(&self, other: &[Ideal]) -> bool {
        let least = |((ideal, other), &(group, side)): ((&Ideal, &Ideal), &(usize, usize))| {
            let ((block, fixed), is_whole) = (&self.blocks[group], self.space.listing.self_dual.is_none());
            let digit = |(&digit, known): (&u32, &usize)| if is_whole || known <= fixed { digit } else { 0 };
            let digits = ideal.digits.iter().zip(&block.sides[side].known).rev().map(digit);
            ideal.shape.cmp(&other.shape).then_with(|| digits.cmp(other.digits.iter().rev().copied()))
        };
        self.ideals.iter().zip(other).zip(&self.homes).map(least).find(|order| order.is_ne()) == Some(Ordering::Less)
    }
}
