//! From the points of a set of siblings to their ideals, and to what a block of them has in common.

use std::ops::Range;
use std::sync::Arc;

use super::gathering::Choices;
use super::points::{Packing, Point};
use crate::algebra::affine::AffineTable;
use crate::algebra::lanes::Lanes;
use crate::cache::Cache;
use crate::error::Result;
use crate::listing::walk::listing::Listing;
use crate::progress::Progress;
use crate::search::pruning::filtration::{Filtration, Filtrations};

const CACHE_BYTES: usize = 4 << 20;

/// A set of siblings, by component.
pub struct Siblings {
    pub packing: Packing,
    /// The slowest first.
    pub members: Vec<Member>,
}

/// The ideals that the siblings have in one component.
pub struct Member {
    ideals: Arc<RunningIdeals>,
    packing: Packing,
    /// Those of a point that hold the parameters of its group.
    fields: Range<usize>,
}

/// The ideals that one member of a group has while some parameters run.
struct RunningIdeals {
    filtration: Arc<Filtration>,
    /// From those parameters. They are not carried, which changes no word modulo u·J₂.
    digits: AffineTable,
}

/// The [`RunningIdeals`] that one thread has needed.
pub struct KnownChoices<'a> {
    listing: &'a Listing,
    groups: Vec<Vec<usize>>,
    /// By member.
    known: Cache<Choices, Vec<Arc<RunningIdeals>>>,
}

impl<'a> KnownChoices<'a> {
    pub fn new(listing: &'a Listing) -> Self {
        Self { listing, groups: listing.groups(), known: Cache::with_budget(CACHE_BYTES) }
    }

    pub fn siblings(
        &mut self,
        all_choices: &[Choices],
        filtrations: &mut Filtrations,
        progress: &Progress,
    ) -> Result<Siblings> {
        let packing = Packing::new(self.listing.family.base().p);
        let mut members = Vec::with_capacity(self.listing.family.components().len());
        let mut fields = 0..0;
        for choices in all_choices {
            fields = fields.end..fields.end + choices.running;
            let slot = match self.known.slot(choices) {
                Some(slot) => slot,
                None => {
                    let ideals = self.running_ideals(choices, filtrations, progress)?;
                    // A filtration stays in memory for as long as it is held here.
                    let bytes = ideals.iter().map(|ideals| ideals.filtration.bytes_at_most(&self.listing.family)).sum();
                    self.known.insert(choices.clone(), ideals, bytes)
                }
            };
            for ideals in &self.known[slot] {
                members.push(Member { ideals: ideals.clone(), packing, fields: fields.clone() });
            }
        }
        members.reverse();
        Ok(Siblings { packing, members })
    }

    fn running_ideals(
        &self,
        choices: &Choices,
        filtrations: &mut Filtrations,
        progress: &Progress,
    ) -> Result<Vec<Arc<RunningIdeals>>> {
        let coset = self.listing.coset(choices.group, choices.coset);
        let mut by_member = Vec::new();
        for (member, &i) in self.groups[choices.group].iter().enumerate() {
            let digits_at = |running: &[u32]| self.listing.digits(&coset, member, &[running, &choices.fixed].concat());
            by_member.push(Arc::new(RunningIdeals {
                filtration: filtrations.of(i, coset.shapes[member], progress)?,
                digits: AffineTable::of(self.listing.family.base(), choices.running, digits_at),
            }));
        }
        Ok(by_member)
    }
}

impl Siblings {
    /// The fields by which to split a block, so that one more stage is decided in each smaller block. Some must be `varying`.
    pub fn fields_to_split(&self, varying: Point) -> Point {
        for member in &self.members {
            if let Some(stage) = member.filtration().stages.get(member.decided_stages(varying)) {
                let reaches_stage = |&field: &usize| member.first_place_of(field) < stage.places.end;
                return member
                    .varying_fields(varying)
                    .filter(reaches_stage)
                    .map(|field| self.packing.mask(field))
                    .sum();
            }
        }
        unreachable!("siblings differ in some digit")
    }
}

impl Member {
    #[inline]
    pub fn filtration(&self) -> &Arc<Filtration> {
        &self.ideals.filtration
    }

    /// Those of one sibling. They are built in `room`.
    pub fn digits<'a>(&self, point: Point, room: &'a mut Vec<Lanes>) -> &'a [u32] {
        let mut parameters = [0; Point::BITS as usize];
        for (parameter, field) in parameters.iter_mut().zip(self.fields.clone()) {
            *parameter = self.packing.get(point, field);
        }
        self.ideals.digits.evaluate(&parameters[..self.fields.len()], room)
    }

    /// How many stages of its filtration are the same for all siblings that differ only in the `varying` fields.
    pub fn decided_stages(&self, varying: Point) -> usize {
        let stages = &self.filtration().stages;
        match self.varying_fields(varying).map(|field| self.first_place_of(field)).min() {
            Some(first_varying) => stages.partition_point(|stage| stage.places.end <= first_varying),
            None => stages.len(),
        }
    }

    fn varying_fields(&self, varying: Point) -> impl Iterator<Item = usize> {
        self.packing.fields_among(self.fields.clone(), varying)
    }

    /// The lowest digit that the parameter in this field changes.
    fn first_place_of(&self, field: usize) -> usize {
        self.ideals.digits.first_output_of(field - self.fields.start)
    }
}
