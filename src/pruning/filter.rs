//! Applying a job's conditions: to whole shapes and subcodes where those decide, and otherwise row by row.

use std::sync::Arc;

use num_traits::ToPrimitive;

use super::sieve::Sieve;
use crate::codes::family::Family;
use crate::codes::hamming;
use crate::codes::ideal::Shape;
use crate::error::Result;
use crate::progress::Progress;
use crate::request::column::{Column, Cost};
use crate::request::condition::Condition;
use crate::request::value::Cell;
use crate::walk::cursor::Cursor;
use crate::walk::tracking::choice::Stamp;
use crate::weights::{EntryWeight, PerWeight, Weight};

/// Entry [i][t]: can the later components complete a `log_size` of t in those up to i to one that passes?
pub type Viable = Vec<Vec<bool>>;

/// Each thread needs a clone of its own.
pub struct Filter {
    /// The cheapest first, so that no search is run for a row that fails anyway.
    conditions: Vec<Condition>,
    viable: Arc<Viable>,
    /// By weight, the least distance that can pass.
    floors: PerWeight<u64>,
    /// Whether the codes come in order, so that they share their subcodes.
    is_dense: bool,
    sieves: Vec<Sieve>,
}

impl Clone for Filter {
    fn clone(&self) -> Self {
        Self { conditions: self.conditions.clone(), viable: self.viable.clone(), sieves: Vec::new(), ..*self }
    }
}

impl Filter {
    pub fn new(family: &Family, conditions: &[Condition], is_dense: bool) -> Self {
        let (mut conditions, mut floors) = (conditions.to_vec(), PerWeight::<u64>::default());
        conditions.sort_by_key(|condition| condition.column.entry().cost);
        for (metric, condition) in
            conditions.iter().filter_map(|condition| Some((condition.column.weight()?, condition)))
        {
            floors[metric] = floors[metric].max(condition.bounds().0.to_u64().unwrap_or(u64::MAX));
        }
        let mut filter = Self { conditions, viable: Arc::default(), floors, is_dense, sieves: Vec::new() };
        filter.viable = Arc::new(filter.viable_in(family, 0..family.components().len()));
        filter
    }

    /// For the components in this order.
    pub fn viable_in(
        &self,
        family: &Family,
        order: impl DoubleEndedIterator<Item = usize> + ExactSizeIterator,
    ) -> Viable {
        let passes = |log_size: usize| self.conditions.iter().all(|condition| allows_size(family, condition, log_size));
        let mut viable: Viable = vec![(0..=family.log_space()).map(passes).collect()];
        for component in order.skip(1).rev().map(|i| &family.components()[i]) {
            // This component adds any multiple of d up to its whole size.
            let (later, degree, whole) =
                (&viable[viable.len() - 1], component.ring.degree, component.log_size(Shape::default()));
            let mut gap = vec![usize::MAX; later.len() + degree];
            for t in (0..later.len()).rev() {
                gap[t] = if later[t] { 0 } else { gap[t + degree].saturating_add(degree) };
            }
            viable.push(gap[..later.len() - whole].iter().map(|&gap| gap <= whole).collect());
        }
        viable.reverse();
        viable
    }

    /// By `log_size`, whether a code can pass.
    pub fn sizes(&self) -> &[bool] {
        &self.viable[self.viable.len() - 1]
    }

    pub fn floor(&self, metric: Weight) -> u64 {
        self.floors[metric]
    }

    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    pub fn is_decided_by_shapes(&self) -> bool {
        self.conditions.iter().all(|condition| condition.column.entry().cost == Cost::Shapes)
    }

    /// As [`Filter::hopeless_depth`], but not again for the shapes that were `approved`.
    #[inline]
    pub fn hopeless_since(
        &mut self,
        cursor: &mut Cursor,
        approved: &mut Stamp,
        progress: &Progress,
    ) -> Result<Option<usize>> {
        let mut now = *approved;
        let depth = if cursor.walk.choice.reshaped(&mut now) { self.hopeless_depth(cursor, progress)? } else { None };
        *approved = if depth.is_none() { now } else { Stamp::default() };
        Ok(depth)
    }

    /// A component such that no code can pass that has the current ideals before it and the current shape in it.
    pub fn hopeless_depth(&mut self, cursor: &mut Cursor, progress: &Progress) -> Result<Option<usize>> {
        let (mut log_size, last) = (0, self.viable.len() - 1);
        for (i, (ideal, component)) in cursor.ideals().iter().zip(cursor.family.components()).enumerate() {
            log_size += component.log_size(ideal.shape);
            if !self.viable[i][log_size] {
                return Ok(Some(i));
            }
        }
        for condition in &self.conditions {
            let entry = condition.column.entry();
            let passes = if entry.cost == Cost::Shapes {
                condition.accepts(condition.column.cell(cursor, progress)?)
            } else {
                !condition.requires(condition.column) || (entry.shapes)(cursor)
            };
            if !passes {
                return self.depth_of_light_socle(cursor, progress).map(|depth| depth.or(Some(last)));
            }
        }
        if self.sieves.is_empty() {
            let bounded = [(Weight::Lee, EntryWeight::Lee), (Weight::Euclid, EntryWeight::Euclid)]
                .into_iter()
                .filter(|pair| self.floors[pair.0] > 1);
            self.sieves.extend(bounded.map(|pair| Sieve::new(&cursor.family, pair.1, self.floors[pair.0])));
        }
        // In the self-dual listing it is not the last component that runs fastest.
        let settled = if self.is_dense && !cursor.walk.is_self_dual() { last } else { 0 };
        Ok(self.sieves.iter_mut().any(|sieve| sieve.rules_out(&cursor.walk.choice, settled, progress)).then_some(last))
    }

    /// A component such that the code is too light in Hamming weight even if it is zero in all later ones.
    fn depth_of_light_socle(&self, cursor: &Cursor, progress: &Progress) -> Result<Option<usize>> {
        let (family, floor) = (&cursor.family, self.floor(Weight::Hamming));
        let (mut socle, mut depth) = (hamming::socle(family, cursor.ideals()), None);
        for i in (1..socle.len()).rev().filter(|_| floor > 1) {
            socle[i] = family.components()[i].ring.multiplicity;
            if hamming::distance(family, &socle, progress)?.is_none_or(|distance| distance >= floor) {
                break;
            }
            depth = Some(i - 1);
        }
        Ok(depth)
    }

    /// Whether a code passes, given that its shapes are not hopeless.
    #[inline]
    pub fn accepts_row(&mut self, cursor: &mut Cursor, progress: &Progress) -> Result<bool> {
        let all = self.viable.len();
        if self.is_dense && self.sieves.iter_mut().any(|sieve| sieve.rules_out(&cursor.walk.choice, all, progress)) {
            return Ok(false);
        }
        for condition in self.conditions.iter().skip_while(|condition| condition.column.entry().cost == Cost::Shapes) {
            let cell = match condition.column.weight() {
                Some(metric) => Cell::Number(cursor.distance(metric, self.floor(metric), progress)?),
                None => condition.column.cell(cursor, progress)?,
            };
            if !condition.accepts(cell) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn allows_size(family: &Family, condition: &Condition, log_size: usize) -> bool {
    let orders = (1..=family.base().s as usize).rev();
    let size_of_type = |list: &[usize]| list.iter().zip(orders).map(|(k, i)| k * i).sum::<usize>();
    (condition.column != Column::LogSize || condition.accepts(Cell::Number(Some(log_size as u64))))
        && (!condition.requires(condition.column)
            || (condition.column.entry().sizes)((2 * log_size).cmp(&family.log_space())))
        && condition.required_list().map(size_of_type).is_none_or(|size| size == log_size)
}
