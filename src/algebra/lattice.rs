//! All ideals of a [`LocalRing`], found by climbing from zero through minimal extensions.
//!
//! An ideal is held as its reduced Gröbner basis: for each leading coefficient p^j that its
//! polynomials can have, the one of least degree, if that is less than for p^(j−1). This is p^j times
//! a monic polynomial, and is a row of the Howell form whose columns run from the top degree down.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::digits::increment;
use super::echelon::{Echelon, kernel, placed};
use super::local_ring::LocalRing;
use super::packed::with_layout;
use super::poly::{self, Poly};
use super::vector::Vector;
use crate::error::Result;
use crate::progress::Progress;

/// Beyond these, a table takes more than seconds.
pub const MOST_IDEALS: usize = 1 << 16;
const MOST_COVERS: usize = 1 << 20;

/// Generators without trailing zeros, the one of the highest degree first.
pub type Basis = Vec<Poly>;

/// Ideals are numbered from the whole ring down by size, and within a size in the order of their bases.
#[derive(Debug)]
pub struct Lattice {
    pub bases: Vec<Basis>,
    /// Each ideal has p^this elements.
    pub log_sizes: Vec<usize>,
    /// For each ideal, those just above it, each with the place of a generator that it lacks.
    pub covers: Vec<Vec<(usize, usize)>>,
    pub numbers: FxHashMap<Basis, usize>,
}

impl Lattice {
    /// `None` if the ring, which must be no chain ring, has too many ideals.
    pub fn new(ring: &LocalRing, progress: &Progress) -> Result<Option<Self>> {
        // Those between p^(s−2)·A and zero are already at least so many.
        if f64::from(ring.base.p).powi((ring.degree * (ring.multiplicity / 2)) as i32) >= MOST_IDEALS as f64 {
            return Ok(None);
        }
        let (mut found, mut level, mut edges) = (Vec::new(), vec![Basis::new()], 0);
        let mut log_size = 0;
        while !level.is_empty() {
            let mut above: Vec<Basis> = Vec::new();
            for batch in level.chunks(1024) {
                progress.check()?;
                let climb = |basis: &Basis| with_layout!(ring.base, ring.rank(), V => covers::<V>(ring, basis));
                let Some(lists) = batch.par_iter().map(climb).collect::<Option<Vec<_>>>() else { return Ok(None) };
                for (basis, covers) in batch.iter().zip(lists) {
                    edges += covers.len();
                    above.extend(covers.iter().map(|cover| cover.0.clone()));
                    found.push((Reverse(log_size), basis.clone(), covers));
                }
                if found.len() > MOST_IDEALS || edges > MOST_COVERS {
                    return Ok(None);
                }
            }
            above.par_sort_unstable();
            above.dedup();
            (level, log_size) = (above, log_size + ring.degree);
        }
        found.par_sort_unstable_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        let numbers: FxHashMap<Basis, usize> = found.iter().map(|ideal| ideal.1.clone()).zip(0..).collect();
        let numbered = |covers: &[(Basis, usize)]| covers.iter().map(|(basis, new)| (numbers[basis], *new)).collect();
        Ok(Some(Self {
            covers: found.iter().map(|ideal| numbered(&ideal.2)).collect(),
            log_sizes: found.iter().map(|ideal| ideal.0.0).collect(),
            bases: found.into_iter().map(|ideal| ideal.1).collect(),
            numbers,
        }))
    }
}

/// Polynomials that span the ideal over Z_q, one for each degree that it has.
pub fn span<'a>(ring: &'a LocalRing, basis: &'a Basis) -> impl Iterator<Item = Poly> + 'a {
    let ends = std::iter::once(ring.rank() + 1).chain(basis.iter().map(Vec::len));
    basis.iter().zip(ends).flat_map(|(g, end)| (0..end - g.len()).map(|t| placed(g, t, ring.rank())))
}

pub fn reversed(a: &[u32]) -> Poly {
    a.iter().rev().copied().collect()
}

/// Divides `a` by the basis, and returns the quotients. What is left of `a` is zero if it was in the ideal.
pub fn divide(ring: &LocalRing, a: &mut [u32], basis: &[Poly]) -> Vec<Poly> {
    let (base, mut quotients) = (ring.base, vec![vec![0; ring.rank()]; basis.len()]);
    for top in (0..a.len()).rev() {
        let Some(j) = basis.iter().position(|g| g.len() <= top + 1) else { break };
        let (g, start) = (&basis[j], top + 1 - basis[j].len());
        quotients[j][start] = base.split(a[top], g[g.len() - 1]).0;
        base.add_scaled(&mut a[start..], g, base.neg(quotients[j][start]));
    }
    quotients
}

/// Generators of the relations Σ r_j·g_j = 0. By Buchberger's criterion they come from the multiple of
/// the first generator that reaches the degree of F, and from p times each until it meets the next.
pub fn relations(ring: &LocalRing, basis: &Basis) -> Vec<Vec<Poly>> {
    let (base, lead) = (ring.base, |g: &Poly| g[g.len() - 1]);
    let relation = |j: usize, factor: Poly, first_divisor: usize| {
        let mut multiple = base.scaled(&ring.mul(&basis[j], &factor), base.neg(1));
        let mut relation = vec![vec![0; ring.rank()]; first_divisor];
        relation.extend(divide(ring, &mut multiple, &basis[first_divisor..]));
        base.add_scaled(&mut relation[j], &ring.reduce(&factor), 1);
        relation
    };
    let overflow = basis.first().map(|g| relation(0, placed(&[1], ring.rank() + 1 - g.len(), ring.rank() + 1), 0));
    let next_lead = |j: usize| basis.get(j + 1).map_or(base.q, lead);
    let steps = (0..basis.len()).map(|j| relation(j, vec![next_lead(j) / lead(&basis[j]) % base.q], j + 1));
    overflow.into_iter().chain(steps).collect()
}

/// The reduced rows that hold the basis of the ideal whose pivots lie in these columns.
pub fn basis_rows<V: Vector>(form: &Echelon<V>, columns: std::ops::Range<usize>) -> impl Iterator<Item = V> {
    let lead =
        move |i: usize| form.pivots.get(i).filter(|pivot| columns.contains(&pivot.column)).map(|pivot| pivot.lead);
    let is_last_of_its_lead = move |&i: &usize| lead(i).is_some() && lead(i) != lead(i + 1);
    (0..form.pivots.len()).filter(is_last_of_its_lead).map(|i| form.reduced(form.pivots[i].row.clone(), i + 1))
}

/// The minimal extensions of an ideal J are the lines in the socle of A/J, a space over the residue field.
fn covers<V: Vector>(ring: &LocalRing, basis: &Basis) -> Option<Vec<(Basis, usize)>> {
    let (base, n, d) = (ring.base, ring.rank(), ring.degree);
    let form = Echelon::<V>::of(base, span(ring, basis).map(|row| reversed(&row)));
    let extend = |form: &mut Echelon<V>, z: &Poly| {
        ring.shifts(z).take(d).for_each(|row| form.insert(V::from_entries(&reversed(&row))));
    };
    let mut rows: Vec<Poly> = span(ring, basis).flat_map(|row| [0, n].map(|at| placed(&row, at, 3 * n))).collect();
    let images = ring.shifts(&ring.f).zip(0..n);
    rows.extend(images.map(|(image, t)| [placed(&[base.p], t, n), image, placed(&[1], t, n)].concat()));

    let (mut reached, mut later, mut covers) = (form.clone(), Vec::<Poly>::new(), Vec::new());
    for z in kernel(base, &rows, 2 * n) {
        if reached.contains(&reversed(&z)) {
            continue;
        }
        extend(&mut reached, &z);
        let mut factors = vec![0; later.len()];
        loop {
            let (mut line, mut larger) = (z.clone(), form.clone());
            later.iter().zip(&factors).for_each(|(other, &factor)| base.add_scaled(&mut line, other, factor));
            extend(&mut larger, &line);
            let generators: Vec<Poly> = basis_rows(&larger, 0..n).map(|row| row.entries(n)).collect();
            let new = generators.iter().position(|g| !form.contains(g)).unwrap_or(0);
            covers.push((generators.iter().map(|g| poly::trim(&reversed(g)).to_vec()).collect(), new));
            if covers.len() > MOST_IDEALS {
                return None;
            } else if increment(&mut factors, base.p).is_none() {
                break;
            }
        }
        later.extend(ring.shifts(&z).take(d));
    }
    Some(covers)
}
