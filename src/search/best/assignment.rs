//! The task that a thread is working on: which nodes are its own, and what it hands back when its time is up.

use std::ops::Range;
use std::time::{Duration, Instant};

use xxhash_rust::xxh3::xxh3_64;

use super::tree::{Path, Tree};
use crate::algebra::digits::approximate;
use crate::error::Result;
use crate::listing::request::job::Part;
use crate::progress::Progress;

/// A task ends after this long.
const TASK_TIME: Duration = Duration::from_millis(30);
const NODES_BETWEEN_CHECKS: u64 = 64;
/// A listing is dealt out in about so many pieces for each part.
const PIECES_PER_PART: f64 = 1024.0;
/// A single code is always a piece, whatever the rounding.
const SMALLEST_PIECE: f64 = 1.5;

/// Which part the codes below a node fall to.
#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    /// The node is above the pieces.
    Undecided,
    ThisPart,
    AnotherPart,
}

/// One task of one part, and the node that it has reached.
pub struct Assignment<'a> {
    tree: &'a Tree,
    part: Part,
    progress: &'a Progress,
    codes_per_piece: f64,

    task: Path,
    path: Path,
    nodes: u64,
    deadline: Instant,
    is_overdue: bool,
    /// The tasks that are handed back, the deepest first.
    left: Vec<Path>,
}

impl<'a> Assignment<'a> {
    /// At the root, without a task.
    pub fn new(tree: &'a Tree, part: Part, progress: &'a Progress) -> Self {
        let codes_per_piece = approximate(&tree.listing.count()) / part.of as f64 / PIECES_PER_PART;
        Self {
            tree,
            part,
            progress,
            codes_per_piece: codes_per_piece.max(SMALLEST_PIECE),
            task: Path::new(),
            path: Path::new(),
            nodes: 0,
            deadline: Instant::now(),
            is_overdue: false,
            left: Vec::new(),
        }
    }

    pub fn begin(&mut self, task: &Path) {
        assert!(self.path.is_empty() && self.left.is_empty(), "the last task has ended");
        self.task.clone_from(task);
        self.deadline = Instant::now() + TASK_TIME;
        self.is_overdue = false;
    }

    /// The tasks that are left of this one, the deepest first.
    pub fn end(&mut self) -> Vec<Path> {
        std::mem::take(&mut self.left)
    }

    /// The current node.
    #[inline]
    pub fn path(&self) -> &[u32] {
        &self.path
    }

    /// The children of the current node that the task has to visit. On the way down to its node, that is one.
    #[inline]
    pub fn children(&self) -> Range<u32> {
        let depth = self.path.len();
        match self.task.get(depth) {
            Some(&value) if depth + 1 < self.task.len() => value..value + 1,
            Some(&value) => value..self.tree.children(&self.path),
            None => 0..self.tree.children(&self.path),
        }
    }

    #[inline]
    pub fn enter(&mut self, child: u32) -> Result<()> {
        self.path.push(child);
        self.nodes += 1;
        if self.nodes.is_multiple_of(NODES_BETWEEN_CHECKS) { self.check() } else { self.progress.check() }
    }

    #[inline]
    pub fn leave(&mut self) {
        self.path.pop();
    }

    /// Looks at the clock and for an interruption. It is called around every step that can take long, so that
    /// the task hands back what it has settled before it begins another.
    pub fn check(&mut self) -> Result<()> {
        self.is_overdue = self.is_overdue || Instant::now() > self.deadline;
        self.progress.check()
    }

    /// Whether the time was up at the last check.
    #[inline]
    pub fn is_overdue(&self) -> bool {
        self.is_overdue
    }

    /// Makes a new task of the current node and its later siblings.
    pub fn hand_back(&mut self) {
        self.left.push(self.path.clone());
    }

    pub fn owner_of_root(&self) -> Owner {
        if self.part == Part::WHOLE { Owner::ThisPart } else { Owner::Undecided }
    }

    /// That of the current node. The first nodes that have all their shapes and few enough codes below them are
    /// the *pieces*, and a hash of its path gives each piece to one part.
    #[inline]
    pub fn owner(&self, of_parent: Owner) -> Owner {
        if of_parent != Owner::Undecided {
            return of_parent;
        }
        let has_all_shapes = self.path.len() > self.tree.groups.len();
        let is_piece = has_all_shapes && self.tree.codes_below(&self.path) <= self.codes_per_piece;
        if !is_piece {
            return Owner::Undecided;
        }
        let bytes: Vec<u8> = self.path.iter().flat_map(|value| value.to_le_bytes()).collect();
        if xxh3_64(&bytes) % self.part.of + 1 == self.part.number { Owner::ThisPart } else { Owner::AnotherPart }
    }
}
