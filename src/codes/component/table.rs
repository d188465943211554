//! The ideals of a component whose A is no chain ring, from a table of the ideals of A.
//!
//! For each relation Σ r_j·g_j = 0 among the generators of J₁, that sum is u·c in R, and
//! c + Σ r_j·a_j must lie in J₂. A shape holds the solutions of this affine system modulo J₂.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::digit_basis::DigitBasis;
use crate::algebra::echelon::{Echelon, kernel, placed};
use crate::algebra::element::Element;
use crate::algebra::lattice::{self, Lattice, basis_rows, reversed};
use crate::algebra::local_ring::LocalRing;
use crate::algebra::packed::with_layout;
use crate::algebra::poly::{self, Poly};
use crate::algebra::vector::Vector;
use crate::codes::ideal::{Ideal, Shape};
use crate::error::Result;
use crate::progress::{Progress, lock};

/// Each pair J₁ ⊆ J₂ takes some microseconds, and 40 bytes.
pub const MOST_PAIRS: usize = 1 << 22;
/// The frames that are kept, of some kilobytes each.
const MOST_FRAMES: usize = 1 << 12;

#[derive(Debug)]
pub struct Table {
    pub ring: LocalRing,
    pub lattice: Lattice,
    frames: Mutex<FxHashMap<Shape, Arc<DigitBasis>>>,
    /// That of the last frame, since shapes come in order of their residues.
    system: Mutex<Option<(usize, System)>>,
}

/// The conditions on the a_j for one residue, with a block of columns for each relation.
#[derive(Clone, Debug)]
struct System {
    /// What each coordinate of the a_j contributes, in the order of a [`DigitBasis`].
    rows: Vec<Vec<u32>>,
    constant: Vec<u32>,
}

impl Table {
    pub fn new(ring: LocalRing, progress: &Progress) -> Result<Option<Self>> {
        Ok(Lattice::new(&ring, progress)?.map(|lattice| Self {
            ring,
            lattice,
            frames: Mutex::default(),
            system: Mutex::default(),
        }))
    }

    pub fn generators(&self, l: usize) -> Vec<Element> {
        self.lattice.bases[l].iter().map(|g| self.ring.reduce_element(&[g.clone(), Vec::new()])).collect()
    }

    fn system(&self, l: usize) -> System {
        let (ring, basis, n) = (&self.ring, &self.lattice.bases[l], self.ring.rank());
        let mut system = System { rows: vec![Vec::new(); basis.len() * n], constant: Vec::new() };
        for relation in lattice::relations(ring, basis) {
            let mut sum = Poly::new();
            for ((r, g), rows) in relation.iter().zip(basis).rev().zip(system.rows.chunks_mut(n)) {
                poly::add_scaled(ring.base, &mut sum, &poly::mul(ring.base, r, g), 1);
                let layers = std::iter::successors(Some(r.clone()), |r| Some(ring.mul(r, &ring.f)));
                let images = layers.flat_map(|r| ring.shifts(&r).take(ring.degree).collect::<Vec<Poly>>());
                rows.iter_mut().zip(images).for_each(|(row, image)| row.extend(image));
            }
            system.constant.extend(&ring.reduce_element(&[sum, Vec::new()])[1]);
        }
        system
    }

    /// Every shape that holds an ideal, in order, with its number of digits. `None` if there are too many.
    pub fn shapes(&self, progress: &Progress) -> Result<Option<Vec<(Shape, usize)>>> {
        let (residues, pairs) = (0..self.lattice.bases.len(), AtomicUsize::new(0));
        let are_few = residues.clone().into_par_iter().all(|l| {
            let mut count = 0;
            self.climb(l, |_, _, _| count += 1);
            pairs.fetch_add(count, Ordering::Relaxed) + count <= MOST_PAIRS
        });
        if !are_few {
            return Ok(None);
        }
        progress.begin_table(pairs.into_inner() as f64);
        let of_residue = |l: usize| {
            progress.check()?;
            let system = self.system(l);
            Ok(with_layout!(self.ring.base, system.constant.len(), V => shapes_of::<V>(self, l, &system, progress)))
        };
        Ok(Some(residues.into_par_iter().map(of_residue).collect::<Result<Vec<_>>>()?.concat()))
    }

    /// Visits each ideal that contains number `l` once, depth first. It gives the depth, the number,
    /// and the generator by which the ideal exceeds the last one of the depth before.
    #[inline(always)]
    fn climb(&self, l: usize, mut visit: impl FnMut(usize, usize, usize)) {
        let (mut seen, mut open) = (FxHashSet::default(), vec![(0, l, 0)]);
        while let Some((depth, m, new)) = open.pop() {
            visit(depth, m, new);
            let unseen = self.lattice.covers[m].iter().filter(|cover| seen.insert(cover.0));
            open.extend(unseen.map(|&(cover, new)| (depth + 1, cover, new)));
        }
    }

    /// The shape must hold an ideal.
    pub fn digit_basis(&self, shape: Shape) -> Arc<DigitBasis> {
        if let Some(frame) = lock(&self.frames).get(&shape) {
            return frame.clone();
        }
        let known = lock(&self.system).clone().filter(|known| known.0 == shape.l);
        let (ring, (_, System { rows, constant })) = (
            &self.ring,
            known.unwrap_or_else(|| {
                let system = (shape.l, self.system(shape.l));
                lock(&self.system).insert(system).clone()
            }),
        );
        let (n, split, unknowns) = (ring.rank(), constant.len(), rows.len());
        let torsion: Vec<Poly> = lattice::span(ring, &self.lattice.bases[shape.m]).collect();
        // The first column after the conditions counts how often the constant is taken.
        let marked = |row: Vec<u32>, mark: usize| [row, placed(&[1], mark, 1 + unknowns)].concat();
        let copies =
            |row: &Poly| (0..split).step_by(n).map(|at| placed(row, at, split + 1 + unknowns)).collect::<Vec<_>>();
        let mut all: Vec<Vec<u32>> = torsion.iter().flat_map(copies).collect();
        all.extend(std::iter::once(constant).chain(rows).zip(0..).map(|(row, mark)| marked(row, mark)));
        let mut solutions = kernel(ring.base, &all, split).into_iter().map(|row| row[1..].to_vec());
        let frame = Arc::new(DigitBasis::new(ring, solutions.next().unwrap_or_default(), solutions, &torsion));
        let mut frames = lock(&self.frames);
        if frames.len() >= MOST_FRAMES {
            frames.clear();
        }
        frames.insert(shape, frame.clone());
        frame
    }

    /// The shape and the a_j of the ideal that these reduced elements generate.
    pub fn generated(&self, elements: &[Element]) -> (Shape, Vec<Poly>) {
        let (ring, n) = (&self.ring, self.ring.rank());
        let mut rows = Vec::new();
        for element in elements {
            for [v, w] in std::iter::successors(Some(element.clone()), |last| Some(ring.times(last, &[0, 1]))).take(n) {
                rows.extend([[reversed(&v), reversed(&w)].concat(), placed(&reversed(&v), n, 2 * n)]);
            }
        }
        let [residue, torsion]: [Vec<Poly>; 2] = with_layout!(ring.base, 2 * n, V => {
            let form = Echelon::<V>::of(ring.base, &rows);
            [0..n, n..2 * n].map(|columns| basis_rows(&form, columns).map(|row| reversed(&row.entries(2 * n))).collect())
        });
        let number = |rows: &[Poly], start: usize| {
            self.lattice.numbers
                [&rows.iter().map(|row| poly::trim(&row[start..start + n]).to_vec()).collect::<Vec<Poly>>()]
        };
        (
            Shape { l: number(&residue, n), m: number(&torsion, 0) },
            residue.iter().map(|row| row[..n].to_vec()).collect(),
        )
    }

    pub fn ideal(&self, (shape, tails): (Shape, Vec<Poly>)) -> Ideal {
        Ideal { shape, digits: self.digit_basis(shape).digits(&self.ring, &tails) }
    }

    /// Elements that generate the image under x → x⁻¹ of the annihilator of `elements`.
    pub fn mirrored_annihilator(&self, elements: &[Element]) -> Vec<Element> {
        let (ring, n) = (&self.ring, self.ring.rank());
        let (mut rows, mut shifted) = (Vec::new(), elements.to_vec());
        for t in 0..n {
            let times_u = shifted.iter().flat_map(|[v, _]| placed(v, n, 2 * n));
            rows.push(times_u.chain(placed(&[1], n + t, 2 * n)).collect());
            rows.push([shifted.concat().concat(), placed(&[1], t, 2 * n)].concat());
            shifted = shifted.iter().map(|element| ring.times(element, &[0, 1])).collect();
        }
        // Reversing is that image, up to a power of x.
        kernel(ring.base, &rows, 2 * n * elements.len())
            .iter()
            .map(|row| [reversed(&row[..n]), reversed(&row[n..])])
            .collect()
    }
}

/// The image of the system plus J₂ in each block grows by a few rows from each J₂ to the next. Its
/// size gives the number of solutions, and there are some if it holds the constant.
fn shapes_of<V: Vector>(table: &Table, l: usize, system: &System, progress: &Progress) -> Vec<(Shape, usize)> {
    let (ring, lattice, n) = (&table.ring, &table.lattice, table.ring.rank());
    let (columns, log_ring) = (system.constant.len(), lattice.log_sizes[0]);
    let constant = V::from_entries(&system.constant);
    let (mut forms, mut shapes, mut order) = (vec![Echelon::<V>::of(ring.base, &system.rows)], Vec::new(), Vec::new());
    let mut padded = vec![0; 2 * columns + n];
    table.climb(l, |depth, m, new| order.push((depth, m, new)));
    progress.advance(order.len() as f64);
    for (depth, m, new) in order {
        let rows: Vec<Poly> = if depth == 0 {
            lattice::span(ring, &lattice.bases[m]).collect()
        } else {
            forms.resize(forms.len().max(depth + 1), Echelon::new(ring.base));
            let (below, above) = forms.split_at_mut(depth);
            above[0].clone_from(&below[depth - 1]);
            ring.shifts(&lattice.bases[m][new]).take(ring.degree).collect()
        };
        let form = &mut forms[depth];
        for row in rows {
            padded[columns..columns + n].copy_from_slice(&row);
            for at in (0..columns).step_by(n) {
                form.insert(V::from_entries(&padded[columns - at..][..columns]));
            }
        }
        if constant.is_zero() || form.reduced(constant.clone(), 0).is_zero() {
            let log_image = form.log_size() - columns / n * lattice.log_sizes[m];
            shapes.push((Shape { l, m }, lattice.bases[l].len() * (log_ring - lattice.log_sizes[m]) - log_image));
        }
    }
    shapes.sort_unstable();
    shapes
}
