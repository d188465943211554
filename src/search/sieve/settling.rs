//! Settling the distances of one set of siblings, block by block.
//!
//! The siblings in a block contain one subcode, and lie in one supercode. Both stand on a stack with one of them:
//!
//! ```text
//! height + 2    the supercode    its words mark the siblings that hold them
//! height + 1    one sibling      it tells what a search of each alone would cost
//! height        the subcode      one light word of it bounds all their distances
//! …             the subcodes of the larger blocks
//! ```
//!
//! A block that is not settled by these is split. The smaller blocks have larger subcodes and smaller supercodes.

use super::gathering::Choices;
use super::holders::Holders;
use super::marks::{BlockMarks, UNMARKED, heaviest_settling, keep_open};
use super::points::{Block, Point};
use super::siblings::{Member, Siblings};
use crate::algebra::lanes::Lanes;
use crate::distance::{FEWEST_CODES, Window};
use crate::error::Result;
use crate::hash::HashMap;
use crate::progress::Progress;
use crate::search::pruning::filtration::Filtrations;
use crate::search::pruning::subcodes::Subcodes;

/// The probe of a subcode may take so many steps for each open code, within the two bounds below.
const PROBE_STEPS_PER_CODE: u64 = 64;
const LEAST_PROBE_STEPS: u64 = 1 << 10;
const MOST_PROBE_STEPS: u64 = 1 << 16;
/// A code that takes more steps alone is left to whoever prints it, so that it holds up no other row.
const MOST_STEPS_ALONE: u64 = 1 << 15;

/// The work on one set of siblings in one weight.
pub struct Settling<'a> {
    pub choices: &'a [Choices],
    pub siblings: &'a Siblings,
    /// A distance below this is not needed exactly.
    pub floor: u64,
    pub progress: &'a Progress,

    /// By point. At the end each is the distance, or below the floor, or the code is `unfinished`.
    pub marks: &'a mut [u32],
    /// Lower bounds for the codes that would take long.
    pub unfinished: HashMap<Point, u64>,

    pub subcodes: &'a mut Subcodes,
    pub filtrations: &'a mut Filtrations,
    pub holders: &'a mut dyn Holders,
    pub digits: Vec<Lanes>,
}

/// What is known of the open codes of a block.
#[derive(Clone, Copy)]
struct Node {
    /// The fields that vary in the block. `None` above all blocks, where the subcode is the common one.
    varying: Option<Point>,
    /// That of their subcode on the stack.
    height: usize,
    /// Bounds on their distances.
    lower: u64,
    upper: u64,
}

impl Settling<'_> {
    /// For codes that are not yet marked.
    pub fn run(&mut self, points: &mut [Point]) -> Result<()> {
        self.subcodes.begin_with_common(self.siblings.members.iter().map(Member::filtration), self.progress)?;
        let root = Node { varying: None, height: 0, lower: 1, upper: UNMARKED.into() };
        self.settle(root, points)
    }

    fn settle(&mut self, parent: Node, open: &mut [Point]) -> Result<()> {
        self.progress.check()?;
        if open.len() < FEWEST_CODES {
            return open.iter().try_for_each(|&point| self.search_alone(parent, point));
        }

        // 1. Subcode: any light word of it is in all these codes.
        let block = self.siblings.packing.block_around(open);
        let mut node = self.grow_subcode(parent, block)?;
        let budget = (PROBE_STEPS_PER_CODE * open.len() as u64).clamp(LEAST_PROBE_STEPS, MOST_PROBE_STEPS);
        let lightest = self.subcodes.probe_within(self.window(node, budget), self.progress)?;
        if lightest < node.upper {
            node.upper = lightest;
            self.mark_all(open, lightest);
        }
        if node.upper <= heaviest_settling(node.lower, self.floor) {
            return Ok(());
        }

        // 2. Supercode: its lighter words mark their holders, by rising weight.
        self.stack_supercode(node, block)?;
        let mut marks = BlockMarks {
            marks: self.marks,
            holders: self.holders,
            to_enter: Some(self.choices),
            block,
            floor: self.floor,
            lower: node.lower,
            upper: node.upper,
            still_open: open.len(),
            open,
        };
        self.subcodes.sift(&mut marks, self.progress)?;
        let BlockMarks { open, lower, .. } = marks;
        node.lower = lower;

        // 3. Split what is left.
        let open = keep_open(open, self.marks, heaviest_settling(lower, self.floor));
        let fields = self.siblings.fields_to_split(block.varying);
        open.sort_unstable_by_key(|point| point & fields);
        for in_block in open.chunk_by_mut(|a, b| a & fields == b & fields) {
            self.settle(node, in_block)?;
        }
        Ok(())
    }

    fn search_alone(&mut self, parent: Node, point: Point) -> Result<()> {
        let upper = self.marks[point as usize].into();
        let node = Node { upper, ..self.grow_subcode(parent, Block::of_one(point))? };
        let Some(found) = self.subcodes.search(node.height, self.window(node, MOST_STEPS_ALONE), self.progress)? else {
            // It is the zero code, and whoever prints it finds that again.
            self.unfinished.insert(point, node.lower);
            return Ok(());
        };
        let upper = upper.min(found.weight);
        self.marks[point as usize] = upper as u32;
        if upper > heaviest_settling(found.lower, self.floor) {
            self.unfinished.insert(point, found.lower);
        }
        Ok(())
    }

    fn window(&self, node: Node, budget: u64) -> Window {
        Window { ceiling: node.upper, known_lower: node.lower, budget, ..self.subcodes.window(self.floor) }
    }

    fn mark_all(&mut self, points: &[Point], weight: u64) {
        for &point in points {
            let mark = &mut self.marks[point as usize];
            *mark = (weight as u32).min(*mark);
        }
    }

    /// The node of a block within that of `parent`. Its subcode becomes the top of the stack.
    fn grow_subcode(&mut self, parent: Node, block: Block) -> Result<Node> {
        self.subcodes.begin(parent.height + 1);
        for member in &self.siblings.members {
            let on_stack = parent.varying.map_or(0, |varying| member.decided_stages(varying));
            let stages = on_stack..member.decided_stages(block.varying);
            if stages.is_empty() {
                continue;
            }
            let digits = member.digits(block.base, &mut self.digits);
            for stage in stages {
                self.subcodes.add_stage(self.filtrations, member.filtration(), stage, digits, self.progress)?;
            }
        }
        Ok(Node { varying: Some(block.varying), height: parent.height + 1, ..parent })
    }

    /// Puts one sibling and then the supercode on top of the subcode of a block.
    fn stack_supercode(&mut self, node: Node, block: Block) -> Result<()> {
        let sibling = self.grow_subcode(node, Block::of_one(block.base))?;
        self.subcodes.begin(sibling.height + 1);
        for member in &self.siblings.members {
            self.subcodes.add_spread(
                self.filtrations,
                member.filtration(),
                member.decided_stages(block.varying),
                self.progress,
            )?;
        }
        Ok(())
    }
}
