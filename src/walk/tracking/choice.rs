//! One ideal for each component, with a record of what has changed.

use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

pub struct Choice {
    ideals: Vec<Ideal>,
    /// The time of the last edit of each ideal.
    edited: Vec<u64>,
    reshaped: u64,
    clock: u64,
}

/// The time at which a follower last looked. The default is "never".
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Stamp(u64);

impl Choice {
    /// The whole space.
    pub fn new(family: &Family) -> Self {
        let count = family.components().len();
        Self { ideals: vec![Ideal::default(); count], edited: vec![1; count], reshaped: 1, clock: 1 }
    }

    #[inline]
    pub fn ideals(&self) -> &[Ideal] {
        &self.ideals
    }

    /// Gives component `i` this shape, and hands out its digits for the caller to fill.
    #[inline]
    pub fn edit(&mut self, i: usize, shape: Shape) -> &mut Ideal {
        self.clock += 1;
        self.edited[i] = self.clock;
        if std::mem::replace(&mut self.ideals[i].shape, shape) != shape {
            self.reshaped = self.clock;
        }
        &mut self.ideals[i]
    }

    pub fn assign(&mut self, ideals: &[Ideal]) {
        for (i, ideal) in ideals.iter().enumerate() {
            if self.ideals[i] != *ideal {
                self.edit(i, ideal.shape).digits.clone_from(&ideal.digits);
            }
        }
    }

    /// The ideals that were edited since `seen`, which moves to now.
    #[inline]
    pub fn changes(&self, seen: &mut Stamp) -> impl Iterator<Item = (usize, &Ideal)> + use<'_> {
        let since = std::mem::replace(&mut seen.0, self.clock);
        let candidates = if since == self.clock { &[] } else { &self.ideals[..] };
        candidates.iter().enumerate().filter(move |&(i, _)| self.edited[i] > since)
    }

    /// Whether anything was edited since `seen`, which moves to now.
    #[inline]
    pub fn changed(&self, seen: &mut Stamp) -> bool {
        std::mem::replace(&mut seen.0, self.clock) < self.clock
    }

    /// Whether a shape changed since `seen`, which moves to now.
    #[inline]
    pub fn reshaped(&self, seen: &mut Stamp) -> bool {
        std::mem::replace(&mut seen.0, self.clock) < self.reshaped
    }
}
