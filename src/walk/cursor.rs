//! A place in a listing, and the properties of the code there.
//!
//! Each is worked out when it is asked for, from what earlier codes left behind.

use super::Walk;
use super::listing::Listing;
use super::tracking::choice::Stamp;
use super::tracking::decimal::Decimal;
use super::tracking::dual::DualTracker;
use super::tracking::generators::Generators;
use super::tracking::group_type::TypeTracker;
use super::tracking::index::IndexTracker;
use crate::codes::code::Code;
use crate::codes::family::Family;
use crate::codes::gray;
use crate::codes::hamming;
use crate::codes::ideal::Ideal;
use crate::codes::lists::Lists;
use crate::codes::self_dual::check::{Equations, reciprocal_in_family, shapes_allow};
use crate::error::Result;
use crate::progress::Progress;
use crate::weights::lightest::Window;
use crate::weights::{Method, Weight};

pub struct Cursor {
    pub family: Family,
    pub walk: Walk,
    pub generators: Generators,
    index: IndexTracker,
    dual: Option<DualTracker>,
    group_type: TypeTracker,
    /// By weight. Known only if the search for it was not cut short.
    distances: [(Stamp, Option<u64>); 3],
    /// `None` while the shapes rule out self-duality.
    conditions: (Stamp, Option<Equations>),
    suspect: usize,
    log_hull: (Stamp, Option<usize>),
}

impl Cursor {
    pub fn new(listing: &Listing) -> Self {
        let family = &listing.family;
        Self {
            family: family.clone(),
            walk: Walk::new(listing),
            generators: Generators::new(family),
            index: IndexTracker::new(family),
            dual: None,
            group_type: TypeTracker::new(family),
            distances: Default::default(),
            conditions: Default::default(),
            suspect: 0,
            log_hull: Default::default(),
        }
    }

    /// A cursor on the code with these ideals.
    pub fn at(family: &Family, ideals: Vec<Ideal>) -> Self {
        let mut cursor = Self::new(&Listing::whole(family));
        cursor.walk.choice.assign(&ideals);
        cursor
    }

    #[inline]
    pub fn ideals(&self) -> &[Ideal] {
        self.walk.choice.ideals()
    }

    pub fn code(&mut self) -> Code {
        Code::new(&self.family, self.ideals().to_vec()).with_lists(self.lists())
    }

    #[inline]
    pub fn index(&mut self) -> &mut Decimal {
        self.index.follow(&self.walk.choice)
    }

    #[inline]
    pub fn lists(&mut self) -> Lists<&[u32]> {
        self.generators.follow(&self.walk.choice).lists()
    }

    #[inline]
    pub fn log_size(&self) -> usize {
        self.family.log_size(self.ideals())
    }

    /// Whether any code with the current shapes can be self-dual.
    #[inline]
    pub fn may_be_self_dual(&mut self) -> bool {
        if self.walk.is_self_dual() {
            return true;
        }
        if self.walk.choice.reshaped(&mut self.conditions.0) {
            let allowed = shapes_allow(&self.family, |i| self.ideals()[i].shape);
            self.conditions.1 =
                allowed.then(|| Equations::new(&self.family, self.generators.follow(&self.walk.choice).lists().g));
        }
        self.conditions.1.is_some()
    }

    #[inline]
    pub fn is_self_dual(&mut self) -> bool {
        if self.walk.is_self_dual() || !self.may_be_self_dual() {
            return self.walk.is_self_dual();
        }
        let a = self.generators.follow(&self.walk.choice).lists().a;
        self.conditions.1.as_ref().is_some_and(|conditions| {
            conditions.first_failing(a, self.suspect).map(|failing| self.suspect = failing).is_none()
        })
    }

    /// A code that meets its dual only in zero is a direct summand, so J₂ = J₁ and J₁ is free over Z_q.
    pub fn may_be_free(&self) -> bool {
        self.ideals().iter().zip(self.family.components()).all(|(Ideal { shape, .. }, part)| {
            shape.l == shape.m
                && part.torsion_exponent(shape.l, 0) == part.torsion_exponent(shape.l, part.ring.base.s - 1)
        })
    }

    /// Reversing swaps each component with its mate, and keeps the sizes of residue and torsion.
    pub fn may_be_reversible(&self) -> bool {
        let sizes = |i: usize| {
            [self.ideals()[i].shape.l, self.ideals()[i].shape.m]
                .map(|number| self.family.components()[i].log_size_in_a(number))
        };
        (0..self.ideals().len()).all(|i| sizes(i) == sizes(reciprocal_in_family(&self.family, i)))
    }

    #[inline]
    pub fn dual_index(&mut self) -> &mut Decimal {
        let dual = self.dual.get_or_insert_with(|| DualTracker::new(&self.family)).follow(&self.walk.choice);
        dual.index.follow(&dual.choice)
    }

    pub fn hull_has_size(&mut self, log_size: usize, progress: &Progress) -> Result<bool> {
        Ok(2 * log_size <= self.family.log_space() && self.log_hull(progress)? == log_size)
    }

    pub fn log_hull(&mut self, progress: &Progress) -> Result<usize> {
        let (family, choice) = (&self.family, &self.walk.choice);
        self.log_hull.1.take_if(|_| choice.changed(&mut self.log_hull.0));
        if let Some(known) = self.log_hull.1 {
            return Ok(known);
        }
        choice.changed(&mut self.log_hull.0);
        let dual = self.dual.get_or_insert_with(|| DualTracker::new(family)).follow(choice);
        Ok(*self.log_hull.1.insert(if family.is_own_dual() {
            family.log_intersection(choice.ideals(), dual.choice.ideals())
        } else {
            gray::log_hull(
                family,
                self.generators.follow(choice).lists(),
                dual.generators.follow(&dual.choice).lists(),
                progress,
            )?
        }))
    }

    #[inline]
    pub fn gray_type(&mut self) -> &[usize] {
        self.group_type.follow(&self.walk.choice)
    }

    /// The distance if it is at least `floor`. `None` if it is less, or for the zero code.
    pub fn distance(&mut self, metric: Weight, floor: u64, progress: &Progress) -> Result<Option<u64>> {
        let ((seen, known), choice) = (&mut self.distances[metric as usize], &self.walk.choice);
        if if metric == Weight::Hamming { choice.reshaped(seen) } else { choice.changed(seen) } {
            *known = None;
        }
        if known.is_none() && metric == Weight::Hamming {
            *known = hamming::distance(&self.family, &hamming::socle(&self.family, choice.ideals()), progress)?;
        } else if let (None, Method::Search(metric)) = (&known, metric.method()) {
            let found = gray::lightest(
                &self.family,
                self.generators.follow(choice).lists(),
                Window::at_least(metric, floor),
                progress,
            )?;
            *known = found.map(|found| found.weight).filter(|&weight| weight >= floor);
        }
        Ok(known.filter(|&distance| distance >= floor))
    }
}
