//! Counting without visiting any code, where the shapes decide all columns and conditions.

use num_bigint::BigUint;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::counts::{Counts, merged};
use crate::algebra::digits::approximate;
use crate::codes::hamming;
use crate::codes::ideal::Shape;
use crate::error::Result;
use crate::progress::Progress;
use crate::request::column::Column;
use crate::request::selection::Selection;
use crate::request::value::Cell;
use crate::walk::listing::{Coset, Listing};

/// Products of machine words that take well under a second.
const QUICK_WORK: f64 = 2e8;

/// For some components: each choice of their socle exponents, with the number of codes of each size.
type Classes = Vec<(Vec<usize>, Vec<(usize, BigUint)>)>;

/// At most so many rows pass the conditions.
pub struct RowBound {
    pub rows: BigUint,
    /// Whether exactly so many do.
    pub is_exact: bool,
}

impl Selection {
    /// Whether the shapes of the whole listing say how many rows it has.
    pub(super) fn is_counted_by_shapes(&self) -> bool {
        self.is_decided_by_shapes() && self.positions == self.listing.count()
    }

    /// What the shapes of the whole listing say. `None` if that would take long. It depends on the job alone.
    pub fn most_rows(&self) -> Option<RowBound> {
        let family = self.family();
        let Some(conditions) = &self.conditions else {
            return Some(RowBound { rows: self.positions.clone(), is_exact: true });
        };
        let has_socles = conditions.all().iter().any(|condition| condition.column == Column::DHamming);
        let (components, multiplicity) = (family.components(), family.components()[0].ring.multiplicity);
        let classes = if has_socles {
            (multiplicity as f64 + 1.0).powi(components.len() as i32)
        } else {
            components.len() as f64
        };
        let shapes = if has_socles || self.listing.self_dual.is_some() {
            components.iter().map(|component| component.shape_count()).sum()
        } else {
            0
        };
        let sizes = components
            .iter()
            .skip(1)
            .map(|component| component.log_size(Shape::default()) / component.ring.degree)
            .max()
            .unwrap_or(1);
        let work = (classes * (family.log_space() * sizes) as f64 + 20.0 * shapes as f64)
            * (1 + family.count().bits() / 64) as f64;
        if work > QUICK_WORK || has_socles && family.length() / multiplicity > 40 {
            return None;
        }
        let rows = by_shapes(self, &[], &Progress::new()).ok()?.into_values().sum::<BigUint>();
        Some(RowBound { rows: rows.min(self.positions.clone()), is_exact: self.is_counted_by_shapes() })
    }
}

/// The shapes decide the size, which is a sum, and the socle, which gives the Hamming distance.
pub fn by_shapes(selection: &Selection, columns: &[Column], progress: &Progress) -> Result<Counts> {
    let (listing, conditions) =
        (&selection.listing, selection.conditions.as_ref().map_or(&[][..], |conditions| conditions.all()));
    let on_distance: Vec<_> = conditions.iter().filter(|condition| condition.column == Column::DHamming).collect();
    let has_socles = columns.contains(&Column::DHamming) || !on_distance.is_empty();
    let add = |counts: &mut Counts, socle: &[usize], sizes: &[(usize, BigUint)]| {
        progress.advance(sizes.iter().map(|(_, count)| approximate(count)).sum());
        let mut sizes = sizes
            .iter()
            .filter(|(size, _)| selection.conditions.iter().all(|conditions| conditions.passing_sizes()[*size]))
            .peekable();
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
        let factors: Vec<(&[usize], &Classes)> = groups.iter().map(Vec::as_slice).zip(&classes).collect();
        combine(&factors, vec![0; listing.family.components().len()], &[(0, 1u32.into())], &add, progress)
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
        let factors = || members.iter().map(|&i| &components[i]).zip(&shapes);
        let socle = factors()
            .map(|(component, shape)| if has_socles { component.torsion_exponent(shape.m, base.s - 1) } else { 0 })
            .collect();
        *classes
            .entry(socle)
            .or_default()
            .entry(factors().map(|(component, &shape)| component.log_size(shape)).sum())
            .or_default() += &powers[dimension];
    }
    Ok(classes.into_iter().map(|(socle, sizes)| (socle, sizes.into_iter().collect())).collect())
}

fn combine(
    factors: &[(&[usize], &Classes)],
    socle: Vec<usize>,
    sizes: &[(usize, BigUint)],
    add: &(impl Fn(&mut Counts, &[usize], &[(usize, BigUint)]) -> Result<()> + Sync),
    progress: &Progress,
) -> Result<Counts> {
    let Some(((members, classes), later)) = factors.split_first() else {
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
