//! How the search goes through one coset: the order of its parameters, and what each decides.
//!
//! The parameters that reach the lowest digits go first, since those decide the first stages of a filtration.

use std::sync::Arc;

use super::table_order::{LeastNumbers, TableOrder};
use super::tree::{CosetAddress, Tree};
use super::type_rule::TypeRule;
use super::types::{TypeSet, Types};
use crate::algebra::affine::AffineTable;
use crate::cache::Cache;
use crate::codes::family::Family;
use crate::codes::ideal::Ideal;
use crate::error::Result;
use crate::listing::walk::listing::{Coset, Listing};
use crate::progress::Progress;
use crate::remembered::Remembered;
use crate::search::pruning::filtration::{Filtration, Filtrations};

const CACHE_BYTES: usize = 24 << 20;

/// What is worked out once for a coset. Its parameters are numbered in the order in which they are fixed.
pub struct CosetPlan {
    pub members: Vec<MemberPlan>,
    pub dimension: usize,
    /// Entry k has the stages that the first k parameters complete, and fewer do not.
    pub stages_completed: Vec<Vec<StageOf>>,
}

/// The share of one component in a [`CosetPlan`].
pub struct MemberPlan {
    pub component: usize,
    /// The ideal at which all parameters are zero.
    pub origin: Ideal,
    digits: Digits,
    /// By place, the number of parameters that fix its digit.
    pub fixed_after: Vec<usize>,
    /// Only where a table decides the order of its ideals.
    pub least_numbers: Option<LeastNumbers>,
    pub filtration: Arc<Filtration>,
    pub type_rule: TypeRule,
    /// The types of all its ideals.
    pub types: TypeSet,
}

/// How the digits of a member depend on the parameters.
enum Digits {
    /// In the whole listing the parameters are the digits, so no table and no carry is needed. This has their places.
    Themselves(Vec<usize>),
    Affine(AffineTable),
}

/// One stage in the filtration of one member.
#[derive(Clone, Copy)]
pub struct StageOf {
    pub member: usize,
    pub stage: usize,
}

/// The plans that one thread has needed.
pub struct Plans<'a> {
    tree: &'a Tree,
    table_order: &'a TableOrder,
    progress: &'a Progress,
    /// The cosets of the first group come one after the other, and only a new task comes back to the last.
    of_first_group: Remembered<CosetAddress, Arc<CosetPlan>>,
    of_others: Cache<CosetAddress, Arc<CosetPlan>>,
}

impl<'a> Plans<'a> {
    pub fn new(tree: &'a Tree, table_order: &'a TableOrder, progress: &'a Progress) -> Self {
        Self {
            tree,
            table_order,
            progress,
            of_first_group: Remembered::default(),
            of_others: Cache::with_budget(CACHE_BYTES),
        }
    }

    #[inline]
    pub fn known(&self, address: CosetAddress) -> Option<Arc<CosetPlan>> {
        let known = if address.group == 0 { self.of_first_group.get(address) } else { self.of_others.get(&address) };
        known.cloned()
    }

    pub fn make(
        &mut self,
        address: CosetAddress,
        filtrations: &mut Filtrations,
        types: &mut Types,
    ) -> Result<Arc<CosetPlan>> {
        let listing = &self.tree.listing;
        let coset = &self.tree.coset(address).coset;
        let mut members = Vec::new();
        for (member, &component) in self.tree.groups[address.group].iter().enumerate() {
            let filtration = filtrations.of(component, coset.shapes[member], self.progress)?;
            members.push(MemberPlan::new(listing, self.table_order, coset, member, filtration, types, self.progress)?);
        }

        let mut stages_completed = vec![Vec::new(); coset.dimension + 1];
        for (member, plan) in members.iter().enumerate() {
            for (stage, needs) in plan.filtration.stages.iter().enumerate() {
                let parameters = plan.fixed_after[..needs.places.end].iter().max().expect("a stage needs a digit");
                stages_completed[*parameters].push(StageOf { member, stage });
            }
        }

        let plan = Arc::new(CosetPlan { members, dimension: coset.dimension, stages_completed });
        if address.group == 0 {
            self.of_first_group.set(address, plan.clone());
        } else {
            let least_numbers = plan.members.iter().filter_map(|member| member.least_numbers.as_ref());
            let bytes = 64 * (16 + listing.family.length()) + least_numbers.map(LeastNumbers::bytes).sum::<usize>();
            self.of_others.insert(address, plan.clone(), bytes);
        }
        Ok(plan)
    }
}

impl MemberPlan {
    fn new(
        listing: &Listing,
        table_order: &TableOrder,
        coset: &Coset,
        member: usize,
        filtration: Arc<Filtration>,
        types: &mut Types,
        progress: &Progress,
    ) -> Result<Self> {
        let component = &listing.family.components()[filtration.component];
        let shape = coset.shapes[member];
        let digits = Digits::new(listing, coset, member, &filtration, progress)?;
        let origin = Ideal { shape, digits: digits.origin() };
        let fixed_after = digits.fixed_after(coset.dimension);
        let least_numbers = match &digits {
            Digits::Themselves(places) => table_order.least_numbers(filtration.component, shape, places),
            Digits::Affine(_) => None,
        };
        let type_rule = match component.type_tests(shape) {
            Some(tests) => TypeRule::from_tests(component.ring.base.field(), tests, &fixed_after, types),
            None => {
                TypeRule::by_formula(listing, coset, (member, filtration.component), &fixed_after, types, progress)?
            }
        };
        let types = type_rule.possible(&listing.family, &origin, 0, types, &mut Vec::new());
        Ok(Self {
            component: filtration.component,
            origin,
            digits,
            fixed_after,
            least_numbers,
            filtration,
            type_rule,
            types,
        })
    }

    /// Changes one parameter of the member's ideal by `amount`.
    #[inline]
    pub fn add(&self, family: &Family, ideal: &mut Ideal, parameter: usize, amount: i32) {
        match &self.digits {
            Digits::Themselves(places) => {
                let digit = &mut ideal.digits[places[parameter]];
                *digit = digit.strict_add_signed(amount);
            }
            Digits::Affine(table) => {
                table.add_term_to_entries(&mut ideal.digits, parameter, amount);
                family.components()[self.component].carry(ideal.shape, &mut ideal.digits, 0);
            }
        }
    }
}

impl Digits {
    fn new(
        listing: &Listing,
        coset: &Coset,
        member: usize,
        filtration: &Filtration,
        progress: &Progress,
    ) -> Result<Self> {
        if !listing.is_self_dual() {
            // Within a stage the highest digit goes first, since it says most about the index.
            return Ok(Self::Themselves(
                filtration.stages.iter().flat_map(|stage| stage.places.clone().rev()).collect(),
            ));
        }
        // In the listing it is the last parameter that reaches lowest.
        let digits_at = |parameters: &[u32]| {
            let reversed: Vec<u32> = parameters.iter().rev().copied().collect();
            listing.digits(coset, member, &reversed)
        };
        let mut table = AffineTable::new(listing.family.base(), &digits_at(&vec![0; coset.dimension]));
        for parameter in 0..coset.dimension {
            progress.check()?;
            table.learn_term(parameter, coset.dimension, digits_at);
        }
        Ok(Self::Affine(table))
    }

    fn origin(&self) -> Vec<u32> {
        match self {
            Self::Themselves(places) => vec![0; places.len()],
            Self::Affine(table) => table.origin().to_vec(),
        }
    }

    /// By place, the number of parameters that fix its digit.
    fn fixed_after(&self, dimension: usize) -> Vec<usize> {
        let mut fixed_after = vec![0; self.origin().len()];
        for parameter in 0..dimension {
            match self {
                Self::Themselves(places) => fixed_after[places[parameter]] = parameter + 1,
                // Carries can reach every higher place.
                Self::Affine(table) => fixed_after[table.first_output_of(parameter)..].fill(parameter + 1),
            }
        }
        fixed_after
    }
}
