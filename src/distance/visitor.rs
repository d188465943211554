//! What a pass asks of, and tells, whoever started it.

use std::any::Any;

use super::metric::Metric;
use super::rotation::Rotation;

use crate::algebra::modulus::Modulus;
use crate::algebra::vector::{Vector, unpack};

/// Whoever wants the light words of a pass.
pub trait Visitor {
    /// This prunes: no partial word is followed that is heavier.
    fn heaviest_wanted(&self) -> u64;

    /// This reports: any whole word that turns up is met if it is lighter. It may be far above the heaviest wanted.
    fn shown_below(&self) -> u64;

    fn meet(&mut self, word: &dyn Word, weight: u64) -> Result<(), Halt>;

    /// Hears that so many more words have been made or tested.
    fn count_steps(&mut self, steps: u64) -> Result<(), Halt>;

    /// Has so many tasks of the pass done, on any threads.
    fn run_tasks(&mut self, tasks: usize, work: &DoTask<'_>) -> Result<(), Halt>;
}

/// Does the task with this number, for a visitor.
pub type DoTask<'a> = dyn Fn(usize, &mut dyn Visitor) -> Result<(), Halt> + Sync + 'a;

/// A word in whatever layout.
pub trait Word: Any {
    /// Fills `out` with its first entries.
    fn unpack(&self, out: &mut [u32]);

    /// As [`Rotation::is_picked_for`].
    fn picks(&self, rotation: &Rotation, own_weight: u64, weight: Metric, ring: Modulus) -> bool;
}

impl<V: Vector> Word for V {
    fn unpack(&self, out: &mut [u32]) {
        unpack(self, out);
    }

    fn picks(&self, rotation: &Rotation, own_weight: u64, weight: Metric, ring: Modulus) -> bool {
        rotation.is_picked_for(self, own_weight, weight, ring)
    }
}

/// The search stops early: it is interrupted, is out of steps, or has found a word that settles the question.
#[derive(Clone, Copy)]
pub struct Halt;
