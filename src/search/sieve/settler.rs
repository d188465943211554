//! The sieve for one set of siblings at a time.

use super::gathering::Gathered;
use super::holders::{self, Holders};
use super::marks::{self, UNMARKED, UNWANTED};
use super::points::Point;
use super::settling::Settling;
use super::siblings::{KnownChoices, Siblings};
use crate::codes::component::Component;
use crate::codes::family::Family;
use crate::distance::Known;
use crate::error::Result;
use crate::hash::HashMap;
use crate::listing::walk::listing::Listing;
use crate::progress::Progress;
use crate::search::pruning::filtration::Filtrations;
use crate::search::pruning::subcodes::Subcodes;

/// Within these limits every weight fits a mark, every tile fits a point, and the checks of a shape stay small.
const LARGEST_BASE_RING: u32 = 1024;
const LONGEST_IMAGE: usize = 512;
const SMALL_TABLE_BYTES: usize = 256 << 10;
const MOST_TABLE_BYTES: usize = 20 << 20;

/// What one thread keeps from one set of siblings to the next.
pub struct Settler<'a> {
    family: &'a Family,
    progress: &'a Progress,
    filtrations: Filtrations,
    choices: KnownChoices<'a>,
    holders: Box<dyn Holders + 'a>,
    /// By point. Between two sets, none is wanted.
    marks: Vec<u32>,
    open: Vec<Point>,
}

impl<'a> Settler<'a> {
    pub fn suits(family: &Family) -> bool {
        let has_siblings = family.components().iter().any(Component::has_digits);
        has_siblings && family.coefficients().size() <= LARGEST_BASE_RING && family.image_len() <= LONGEST_IMAGE
    }

    /// For a listing of a family that it [suits](Self::suits).
    pub fn new(listing: &'a Listing, progress: &'a Progress) -> Self {
        Self {
            family: &listing.family,
            progress,
            filtrations: Filtrations::new(&listing.family),
            choices: KnownChoices::new(listing),
            holders: holders::new(listing),
            marks: marks::none_wanted(),
            open: Vec::new(),
        }
    }

    /// Calls `answer` with the number and the distance of each code, in the weight of `subcodes`. For a distance below
    /// the `floor` it gives the weight of any word below that.
    ///
    /// It fails only if it is interrupted, and then so does every later call. So the marks that it leaves do no harm.
    pub fn settle(
        &mut self,
        set: &Gathered,
        subcodes: &mut Subcodes,
        floor: u64,
        mut answer: impl FnMut(usize, Known),
    ) -> Result<()> {
        let siblings = self.choices.siblings(&set.choices, &mut self.filtrations, self.progress)?;
        if !self.is_worth_tables(&siblings, set.codes.len()) {
            set.codes.iter().for_each(|code| answer(code.number as usize, Known::AtLeast(1)));
            return Ok(());
        }

        self.open.clear();
        self.open.extend(set.codes.iter().map(|code| code.point));
        for &point in &self.open {
            self.marks[point as usize] = UNMARKED;
        }

        let mut settling = Settling {
            choices: &set.choices,
            siblings: &siblings,
            floor,
            progress: self.progress,
            marks: &mut self.marks,
            unfinished: HashMap::default(),
            subcodes,
            filtrations: &mut self.filtrations,
            holders: &mut *self.holders,
            digits: Vec::new(),
        };
        settling.run(&mut self.open)?;

        let unfinished = settling.unfinished;
        for code in &set.codes {
            let mark = std::mem::replace(&mut self.marks[code.point as usize], UNWANTED);
            let known = unfinished.get(&code.point).map_or(Known::Exactly(mark.into()), |&lower| Known::AtLeast(lower));
            answer(code.number as usize, known);
        }
        Ok(())
    }

    /// The tables of a shape with hundreds of digits take far longer than the eliminations of a few codes.
    fn is_worth_tables(&self, siblings: &Siblings, codes: usize) -> bool {
        let bytes: usize = siblings.members.iter().map(|member| member.filtration().bytes_at_most(self.family)).sum();
        bytes <= MOST_TABLE_BYTES.min(SMALL_TABLE_BYTES + 2 * codes * self.family.image_len().pow(2))
    }
}
