//! How many codes have each combination of values: from the shapes where those decide, and otherwise one by one.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::algebra::digits::approximate;
use crate::codes::hamming;
use crate::codes::ideal::Shape;
use crate::error::{Result, refuse};
use crate::progress::Progress;
use crate::request::column::{Column, Cost, Kind};
use crate::request::job::Job;
use crate::request::selection::Selection;
use crate::request::value::{Cell, Value};
use crate::walk::cursor::Cursor;
use crate::walk::listing::{Coset, Listing};

/// A listing is cut into so many pieces for the threads.
const PIECES: u32 = 4096;
const CODES_BETWEEN_REPORTS: u64 = 1 << 12;
/// Products of machine words that take well under a second.
const QUICK_WORK: f64 = 2e8;

type Counts = BTreeMap<Vec<Value>, BigUint>;
/// For some components: each choice of their socle exponents, with the number of codes of each size.
type Classes = Vec<(Vec<usize>, Vec<(usize, BigUint)>)>;

impl Job {
    /// For each combination of values in these scalar columns that occurs, in increasing order, the number
    /// of selected codes that have it. It works on the current rayon thread pool, and writes nothing.
    ///
    /// ```
    /// use constacyclic::{Column, Family, Job, Progress};
    ///
    /// let counts = Job::new(&Family::new(4, 7, 1)?).self_dual(true).count_by(&[Column::DLee], &Progress::new())?;
    /// assert_eq!(counts.iter().map(|(_, count)| count).sum::<constacyclic::BigUint>(), 39u32.into());
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn count_by(&self, columns: &[Column], progress: &Progress) -> Result<Vec<(Vec<Value>, BigUint)>> {
        if let Some(column) = columns.iter().find(|column| column.entry().kind == Kind::Weights) {
            refuse!("{column} is no scalar column, so codes are not counted by it; use `list --with {column}`");
        }
        let selection = Selection::new(&columns.iter().copied().fold(self.unordered(), Job::with))?;
        let is_decided =
            columns.iter().all(|column| column.entry().cost == Cost::Shapes) && selection.is_decided_by_shapes();
        let counts = if is_decided {
            by_shapes(&selection, columns, progress)
        } else {
            one_by_one(&selection, columns, progress)
        };
        Ok(counts?.into_iter().collect())
    }

    /// The same codes, where their order does not matter: a condition `self_dual` becomes the direct listing.
    pub(crate) fn unordered(&self) -> Self {
        let mut job = self.clone();
        if self.sample.is_none() && self.start == BigUint::ZERO && self.end.is_none() {
            job.conditions.retain(|condition| !condition.requires(Column::SelfDual));
            job.self_dual |= job.conditions.len() < self.conditions.len();
        }
        job
    }
}

impl Selection {
    fn is_decided_by_shapes(&self) -> bool {
        self.shuffle.is_none()
            && self.positions == self.listing.count()
            && self.filter.iter().all(|filter| filter.is_decided_by_shapes())
    }

    /// At most so many rows pass, by what the shapes of the whole listing say, and whether that is exact.
    /// `None` if that would take long. It depends on the job alone.
    pub fn most_rows(&self) -> Option<(BigUint, bool)> {
        let (family, Some(filter)) = (self.family(), &self.filter) else { return Some((self.positions.clone(), true)) };
        let has_socles = filter.conditions().iter().any(|condition| condition.column == Column::DHamming);
        let (components, multiplicity) = (family.components(), family.components()[0].ring.multiplicity);
        let classes = if has_socles {
            (multiplicity as f64 + 1.0).powi(components.len() as i32)
        } else {
            components.len() as f64
        };
        let shapes = if has_socles || self.listing.self_dual.is_some() {
            components.iter().map(|part| part.shape_count()).sum()
        } else {
            0
        };
        let sizes =
            components.iter().skip(1).map(|part| part.log_size(Shape::default()) / part.ring.degree).max().unwrap_or(1);
        let work = (classes * (family.log_space() * sizes) as f64 + 20.0 * shapes as f64)
            * (1 + family.count().bits() / 64) as f64;
        if work > QUICK_WORK || has_socles && family.length() / multiplicity > 40 {
            return None;
        }
        let rows = by_shapes(self, &[], &Progress::new()).ok()?.into_values().sum::<BigUint>();
        Some((rows.min(self.positions.clone()), self.is_decided_by_shapes()))
    }
}

/// The shapes decide the size, which is a sum, and the socle, which gives the Hamming distance.
fn by_shapes(selection: &Selection, columns: &[Column], progress: &Progress) -> Result<Counts> {
    let (listing, conditions) =
        (&selection.listing, selection.filter.as_ref().map_or(&[][..], |filter| filter.conditions()));
    let on_distance: Vec<_> = conditions.iter().filter(|condition| condition.column == Column::DHamming).collect();
    let has_socles = columns.contains(&Column::DHamming) || !on_distance.is_empty();
    let add = |counts: &mut Counts, socle: &[usize], sizes: &[(usize, BigUint)]| {
        progress.advance(sizes.iter().map(|(_, count)| approximate(count)).sum());
        let mut sizes =
            sizes.iter().filter(|(size, _)| selection.filter.iter().all(|filter| filter.sizes()[*size])).peekable();
        let distance = if has_socles && sizes.peek().is_some() {
            hamming::distance(&listing.family, socle, progress)?
        } else {
            None
        };
        for (size, count) in
            sizes.filter(|_| on_distance.iter().all(|condition| condition.accepts(Cell::Number(distance))))
        {
            let value = |&column: &Column| {
                Cell::Number(if column == Column::LogSize { Some(*size as u64) } else { distance }).into()
            };
            *counts.entry(columns.iter().map(value).collect()).or_default() += count;
        }
        Ok(())
    };
    progress.begin(approximate(&selection.positions));
    let groups = listing.groups();
    let section = |section: usize| {
        let classes = (0..groups.len())
            .map(|group| classes(listing, section, group, has_socles, progress))
            .collect::<Result<Vec<_>>>()?;
        let parts: Vec<(&[usize], &Classes)> = groups.iter().map(Vec::as_slice).zip(&classes).collect();
        combine(&parts, vec![0; listing.family.components().len()], &[(0, 1u32.into())], &add, progress)
    };
    (0..listing.section_count()).map(section).try_fold(Counts::new(), |sum, counts| Ok(merged(sum, counts?)))
}

fn classes(listing: &Listing, section: usize, group: usize, has_socles: bool, progress: &Progress) -> Result<Classes> {
    let (components, members) = (listing.family.components(), &listing.groups()[group]);
    if !has_socles && listing.self_dual.is_none() {
        let sizes = (0..).step_by(components[group].ring.degree).zip(components[group].count_by_size());
        return Ok(vec![(vec![0], sizes.collect())]);
    }
    let (base, mut classes) = (listing.family.base(), FxHashMap::<Vec<usize>, FxHashMap<usize, BigUint>>::default());
    let mut powers = vec![BigUint::from(1u32)];
    for Coset { shapes, dimension, .. } in listing.cosets(section, group) {
        progress.check()?;
        (powers.len()..=dimension).for_each(|k| powers.push(&powers[k - 1] * base.p));
        let parts = || members.iter().map(|&i| &components[i]).zip(&shapes);
        let socle = parts()
            .map(|(part, shape)| if has_socles { part.torsion_exponent(shape.m, base.s - 1) } else { 0 })
            .collect();
        *classes
            .entry(socle)
            .or_default()
            .entry(parts().map(|(part, &shape)| part.log_size(shape)).sum())
            .or_default() += &powers[dimension];
    }
    Ok(classes.into_iter().map(|(socle, sizes)| (socle, sizes.into_iter().collect())).collect())
}

fn combine(
    parts: &[(&[usize], &Classes)],
    socle: Vec<usize>,
    sizes: &[(usize, BigUint)],
    add: &(impl Fn(&mut Counts, &[usize], &[(usize, BigUint)]) -> Result<()> + Sync),
    progress: &Progress,
) -> Result<Counts> {
    let Some(((members, classes), later)) = parts.split_first() else {
        let mut counts = Counts::new();
        return add(&mut counts, &socle, sizes).map(|()| counts);
    };
    let with_class = |(exponents, own_sizes): &(Vec<usize>, Vec<(usize, BigUint)>)| {
        let (mut socle, mut product) = (socle.clone(), FxHashMap::<usize, BigUint>::default());
        members.iter().zip(exponents).for_each(|(&i, &exponent)| socle[i] = exponent);
        for (own_size, own_count) in own_sizes {
            progress.check()?;
            sizes.iter().for_each(|(size, count)| *product.entry(size + own_size).or_default() += count * own_count);
        }
        combine(later, socle, &product.into_iter().collect::<Vec<_>>(), add, progress)
    };
    classes.par_iter().map(with_class).try_reduce(Counts::new, |a, b| Ok(merged(a, b)))
}

fn one_by_one(selection: &Selection, columns: &[Column], progress: &Progress) -> Result<Counts> {
    progress.begin(approximate(&selection.positions));
    let new_worker = || (Cursor::new(&selection.listing), selection.filter.clone());
    let piece = |(cursor, filter): &mut (Cursor, Option<crate::pruning::filter::Filter>), piece: u32| {
        let [start, end] = [piece, piece + 1].map(|piece| &selection.positions * piece / PIECES);
        let (len, mut done, mut reported) = (end - &start, BigUint::ZERO, 0.0);
        let (mut counts, mut values) = (FxHashMap::<Vec<Value>, u64>::default(), Vec::new());
        let mut approved = Default::default();
        for visits in 0u64.. {
            if done >= len || visits.is_multiple_of(CODES_BETWEEN_REPORTS) {
                let now = approximate((&done).min(&len));
                progress.advance(now - std::mem::replace(&mut reported, now));
            }
            progress.check()?;
            if done >= len {
                break;
            } else if visits == 0 || selection.shuffle.is_some() {
                cursor.walk.seek(&selection.locate(&(&start + &done)));
            }
            let depth =
                filter.as_mut().map_or(Ok(None), |filter| filter.hopeless_since(cursor, &mut approved, progress))?;
            if let Some(depth) = depth.filter(|_| selection.shuffle.is_none()) {
                cursor.walk.skip(depth, &mut done);
                continue;
            }
            if depth.is_none() && filter.as_mut().map_or(Ok(true), |filter| filter.accepts_row(cursor, progress))? {
                values.clear();
                columns
                    .iter()
                    .try_for_each(|&column| column.cell(cursor, progress).map(|cell| values.push(Value::from(cell))))?;
                match counts.get_mut(&values) {
                    Some(count) => *count += 1,
                    None => drop(counts.insert(values.clone(), 1)),
                }
            }
            cursor.walk.advance();
            done += 1u32;
        }
        Ok(counts.into_iter().map(|(values, count)| (values, count.into())).collect())
    };
    (0..PIECES).into_par_iter().map_init(new_worker, piece).try_reduce(Counts::new, |a, b| Ok(merged(a, b)))
}

fn merged(mut a: Counts, mut b: Counts) -> Counts {
    if a.len() < b.len() {
        std::mem::swap(&mut a, &mut b);
    }
    b.into_iter().for_each(|(values, count)| *a.entry(values).or_default() += count);
    a
}
