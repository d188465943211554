//! Sorting the codes that a walk stops at into sets of siblings.

use std::ops::Range;

use super::points::{Packing, Point};
use crate::hash::HashMap;
use crate::listing::walk::Walk;
use crate::listing::walk::listing::CosetName;

/// The choices that some siblings make in one group: those of a coset whose first parameters run.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Choices {
    pub group: usize,
    pub coset: CosetName,
    pub running: usize,
    /// The other parameters. Mostly there are none.
    pub fixed: Vec<u32>,
}

/// Siblings whose distances are wanted.
pub struct Gathered {
    /// From the last group to the first, as their fields lie in a point.
    pub choices: Vec<Choices>,
    pub codes: Vec<Wanted>,
}

/// One of them.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub point: Point,
    /// How many codes of the range were gathered before it.
    pub number: u32,
}

/// The sets of siblings so far.
pub struct Gathering {
    packing: Packing,
    sets: Vec<Gathered>,
    /// Where a set is in `sets`.
    places: HashMap<Vec<Choices>, usize>,
    /// Those of the last code.
    choices: Vec<Choices>,
}

impl Gathering {
    pub fn new(packing: Packing) -> Self {
        Self { packing, sets: Vec::new(), places: HashMap::default(), choices: Vec::new() }
    }

    pub fn set_count(&self) -> usize {
        self.sets.len()
    }

    /// Adds the codes that come so many `steps` after that of the walk, and differ from it only in parameters
    /// that run. The first of them has this `number`.
    pub fn add(&mut self, walk: &Walk, steps: Range<usize>, number: u32) {
        let packing = self.packing;
        let mut point = self.read(walk);
        let place = match self.places.get(&self.choices) {
            Some(&known) => known,
            None => {
                self.places.insert(self.choices.clone(), self.sets.len());
                self.sets.push(Gathered { choices: self.choices.clone(), codes: Vec::new() });
                self.sets.len() - 1
            }
        };
        for _ in 0..steps.start {
            point = packing.next(point);
        }
        self.sets[place].codes.extend((number..number + steps.len() as u32).map(|number| {
            let wanted = Wanted { point, number };
            point = packing.next(point);
            wanted
        }));
    }

    /// Takes the choices from the code of the walk, and returns its point. The fastest parameters run, as many as fit.
    fn read(&mut self, walk: &Walk) -> Point {
        let mut point = 0;
        let mut fields = 0;
        self.choices.clear();
        for group in (0..walk.group_count()).rev() {
            let parameters = walk.parameters(group);
            let (running, fixed) = parameters.split_at(parameters.len().min(self.packing.fields() - fields));
            for &parameter in running {
                point |= self.packing.placed(parameter, fields);
                fields += 1;
            }
            self.choices.push(Choices {
                group,
                coset: walk.coset(group),
                running: running.len(),
                fixed: fixed.to_vec(),
            });
        }
        point
    }

    /// Hands over all sets, and starts afresh.
    pub fn take(&mut self) -> Vec<Gathered> {
        self.places.clear();
        std::mem::take(&mut self.sets)
    }
}
