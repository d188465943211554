//! Ruling out the codes of a listing by a lower bound on a distance, through the subcodes that they share.
//!
//! The verdicts form a tree: a root for the shapes, and a child for the digits of each [step](super::subcodes).

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::subcodes::{Ladder, Subcodes};
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::progress::Progress;
use crate::walk::tracking::choice::{Choice, Stamp};
use crate::weights::EntryWeight;

/// The tree starts afresh at this size.
const MOST_NODES: usize = 1 << 18;
const TOO_LIGHT: u32 = 0;

pub struct Sieve {
    subcodes: Subcodes,
    p: u64,
    floor: u64,
    seen: Stamp,
    ladders: Vec<Arc<Ladder>>,
    /// The component, the step, and the number of codes that share its subcode.
    steps: Vec<(usize, usize, f64)>,
    roots: FxHashMap<Vec<Shape>, u32>,
    /// By parent and digits.
    children: FxHashMap<(u32, u64), u32>,
    nodes: u32,
    /// The digits and the node at each level for the last code, and the nodes that the tower holds.
    path: Vec<(u64, u32)>,
    built: Vec<u32>,
}

impl Sieve {
    pub fn new(family: &Family, metric: EntryWeight, floor: u64) -> Self {
        let (seen, ladders, steps, roots, children, path, built) = Default::default();
        let (subcodes, p) = (Subcodes::new(family, metric), family.prime());
        Self { subcodes, p, floor, seen, ladders, steps, roots, children, nodes: 0, path, built }
    }

    /// Whether a word below the floor is found that the shapes and the first `settled` components decide.
    #[inline]
    pub fn rules_out(&mut self, choice: &Choice, settled: usize, progress: &Progress) -> bool {
        if choice.reshaped(&mut self.seen) || self.nodes as usize > MOST_NODES {
            self.enter_shapes(choice, progress);
        }
        for level in 1..=self.steps.len() {
            let ((i, step, codes), parent) = (self.steps[level - 1], self.path[level - 1].1);
            if parent == TOO_LIGHT || i >= settled {
                return parent == TOO_LIGHT;
            }
            let mut digits = choice.ideals()[i].digits[self.ladders[i].steps[step].places.clone()].iter();
            let Some(value) = digits.try_fold(0u64, |sum, &digit| sum.checked_mul(self.p)?.checked_add(digit.into()))
            else {
                return false;
            };
            if self.path.get(level).is_none_or(|held| held.0 != value) {
                self.path.truncate(level);
                let child = self.children.get(&(parent, value)).copied();
                let child = child.unwrap_or_else(|| self.judge(choice, value, codes, progress));
                self.path.push((value, child));
            }
        }
        self.path[self.steps.len()].1 == TOO_LIGHT
    }

    fn enter_shapes(&mut self, choice: &Choice, progress: &Progress) {
        if self.nodes as usize > MOST_NODES || self.roots.len() * (8 + self.ladders.len()) > MOST_NODES {
            (self.roots, self.children, self.built, self.nodes) = Default::default();
        }
        let shapes: Vec<Shape> = choice.ideals().iter().map(|ideal| ideal.shape).collect();
        self.steps.clear();
        self.path.clear();
        let known = self.roots.get(&shapes).copied();
        if known == Some(TOO_LIGHT) {
            return self.path.push((0, TOO_LIGHT));
        }
        self.ladders = shapes.iter().enumerate().map(|(i, &shape)| self.subcodes.ladder(i, shape)).collect();
        let root = known.unwrap_or_else(|| {
            self.built.clear();
            let bound = self.subcodes.core_bound(&self.ladders, self.floor, progress);
            self.node_for(bound)
        });
        self.roots.insert(shapes, root);
        self.path.push((0, root));
        let mut codes = 1.0;
        for ladder in self.ladders.iter().rev() {
            for (number, step) in ladder.steps.iter().enumerate().rev() {
                self.steps.push((ladder.component, number, codes));
                codes *= (self.p as f64).powi(step.places.len() as i32);
            }
        }
        self.steps.reverse();
    }

    fn node_for(&mut self, bound: u64) -> u32 {
        self.nodes += 1;
        if bound < self.floor { TOO_LIGHT } else { self.nodes }
    }

    /// Looks at the subcode of the level after the path.
    #[inline(never)]
    fn judge(&mut self, choice: &Choice, value: u64, codes: f64, progress: &Progress) -> u32 {
        let kept = self.built.iter().zip(&self.path).take_while(|(built, held)| **built == held.1).count();
        for level in kept..=self.path.len() {
            match level.checked_sub(1).map(|number| self.steps[number]) {
                Some((i, step, _)) => {
                    self.subcodes.build_step(level, &self.ladders[i], step, &choice.ideals()[i].digits)
                }
                None => self.subcodes.build_core(&self.ladders),
            }
        }
        let bound = self.subcodes.probe(self.floor, codes, progress);
        let child = self.node_for(bound);
        self.built.clear();
        self.built.extend(self.path.iter().map(|held| held.1).chain([child]));
        // The last step gives the code itself, which comes only once.
        if self.path.len() < self.steps.len() {
            self.children.insert((self.path[self.path.len() - 1].1, value), child);
        }
        child
    }
}
