//! Ruling out the codes of a listing by a lower bound on a distance, through the subcodes that they share.
//!
//! The verdicts form a tree: a root for the shapes, and a child for the digits of each [stage](super::filtration).

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::filtration::{Filtration, Filtrations};
use super::subcodes::Subcodes;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::progress::Progress;
use crate::walk::tracking::choice::{Choice, Version};
use crate::weights::EntryWeight;

/// The tree starts afresh at this size.
const MOST_NODES: usize = 1 << 18;
const TOO_LIGHT: u32 = 0;

/// Remembers which subcodes have a word below one floor.
pub struct Sieve {
    subcodes: Subcodes,
    known: Filtrations,
    p: u64,
    floor: u64,
    seen: Version,
    filtrations: Vec<Arc<Filtration>>,
    /// The component, the stage, and the number of codes that share its subcode.
    stages: Vec<(usize, usize, f64)>,
    roots: FxHashMap<Vec<Shape>, u32>,
    /// By parent and digits.
    children: FxHashMap<(u32, u64), u32>,
    nodes: u32,
    /// The digits and the node at each height for the last code, and the nodes that the stack holds.
    path: Vec<(u64, u32)>,
    built: Vec<u32>,
}

impl Sieve {
    pub fn new(family: &Family, weight: EntryWeight, floor: u64) -> Self {
        Self {
            subcodes: Subcodes::new(family, weight),
            known: Filtrations::new(family),
            p: family.prime(),
            floor,
            seen: Version::NEVER,
            filtrations: Vec::new(),
            stages: Vec::new(),
            roots: FxHashMap::default(),
            children: FxHashMap::default(),
            nodes: 0,
            path: Vec::new(),
            built: Vec::new(),
        }
    }

    /// Whether a word below the floor is found that the shapes and the first `settled` components decide.
    #[inline]
    pub fn rules_out(&mut self, choice: &Choice, settled: usize, progress: &Progress) -> bool {
        if choice.shapes_version() != self.seen || self.nodes as usize > MOST_NODES {
            self.seen = choice.shapes_version();
            self.enter_shapes(choice, progress);
        }
        for height in 1..=self.stages.len() {
            let ((i, stage, codes), parent) = (self.stages[height - 1], self.path[height - 1].1);
            if parent == TOO_LIGHT || i >= settled {
                return parent == TOO_LIGHT;
            }
            let mut digits = choice.ideals()[i].digits[self.filtrations[i].stages[stage].places.clone()].iter();
            let Some(value) = digits.try_fold(0u64, |sum, &digit| sum.checked_mul(self.p)?.checked_add(digit.into()))
            else {
                return false;
            };
            if self.path.get(height).is_none_or(|held| held.0 != value) {
                self.path.truncate(height);
                let child = self.children.get(&(parent, value)).copied();
                let child = child.unwrap_or_else(|| self.judge(choice, value, codes, progress));
                self.path.push((value, child));
            }
        }
        self.path[self.stages.len()].1 == TOO_LIGHT
    }

    fn enter_shapes(&mut self, choice: &Choice, progress: &Progress) {
        if self.nodes as usize > MOST_NODES || self.roots.len() * (8 + self.filtrations.len()) > MOST_NODES {
            (self.roots, self.children, self.built, self.nodes) = Default::default();
        }
        let shapes: Vec<Shape> = choice.ideals().iter().map(|ideal| ideal.shape).collect();
        self.stages.clear();
        self.path.clear();
        let known = self.roots.get(&shapes).copied();
        if known == Some(TOO_LIGHT) {
            return self.path.push((0, TOO_LIGHT));
        }
        self.filtrations = shapes.iter().enumerate().map(|(i, &shape)| self.known.of(i, shape)).collect();
        let root = known.unwrap_or_else(|| {
            self.built.clear();
            let bound = self.subcodes.probe_common(&self.filtrations, self.floor, progress);
            self.node_for(bound)
        });
        self.roots.insert(shapes, root);
        self.path.push((0, root));
        let mut codes = 1.0;
        for filtration in self.filtrations.iter().rev() {
            for (number, stage) in filtration.stages.iter().enumerate().rev() {
                self.stages.push((filtration.component, number, codes));
                codes *= (self.p as f64).powi(stage.places.len() as i32);
            }
        }
        self.stages.reverse();
    }

    fn node_for(&mut self, bound: u64) -> u32 {
        self.nodes += 1;
        if bound < self.floor { TOO_LIGHT } else { self.nodes }
    }

    /// Looks at the subcode of the height after the path.
    #[inline(never)]
    fn judge(&mut self, choice: &Choice, value: u64, codes: f64, progress: &Progress) -> u32 {
        let kept = self.built.iter().zip(&self.path).take_while(|(built, held)| **built == held.1).count();
        for height in kept..=self.path.len() {
            match height.checked_sub(1).map(|number| self.stages[number]) {
                Some((i, stage, _)) => self.subcodes.add_stage(
                    height,
                    &mut self.known,
                    &self.filtrations[i],
                    stage,
                    &choice.ideals()[i].digits,
                ),
                None => self.subcodes.begin_with_common(&self.filtrations),
            }
        }
        let bound = self.subcodes.probe(self.floor, codes, progress);
        let child = self.node_for(bound);
        self.built.clear();
        self.built.extend(self.path.iter().map(|held| held.1).chain([child]));
        // The last stage gives the code itself, which comes only once.
        if self.path.len() < self.stages.len() {
            self.children.insert((self.path[self.path.len() - 1].1, value), child);
        }
        child
    }
}
