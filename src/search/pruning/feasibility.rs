//! Whether the choices so far can still end in a code that passes the conditions that split.
//!
//! Each group that has been begun has a *set* of contributions that it can end with: one, once its ideals are
//! chosen, and several while only some shapes are. The choices are feasible if one from each set, together
//! with one of the later sums of the [`SuffixSums`], passes. Sets go by numbers, so that all answers can be remembered.

use std::sync::Arc;

use crate::cache::Cache;
use crate::codes::family::Family;
use crate::codes::ideal::Shape;
use crate::error::Result;
use crate::hash::{HashMap, HashSet};
use crate::hash::{IndexSet, number_in};
use crate::listing::invariants::budget::Budget;
use crate::listing::invariants::formula::{Formula, Outcome};
use crate::listing::invariants::group::{Group, GroupShapes};
use crate::listing::invariants::invariant::{Contribution, Invariants};
use crate::listing::invariants::restriction::Restriction;
use crate::listing::request::suffix_sums::SuffixSums;
use crate::progress::Progress;

const CACHE_BYTES: usize = 2 << 20;
/// It is full when it remembers so many contributions and answers.
const MOST_ENTRIES: usize = 1 << 16;

/// The number of a set of contributions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SetNumber(usize);

impl SetNumber {
    const EMPTY: Self = Self(0);
    /// It has only the contribution of no group.
    pub const ZERO: Self = Self(1);
}

/// The choices in a group that have given shapes and the required flags. There are some.
pub struct CosetFibres {
    pub formula: Formula,
    fibres: Vec<Fibre>,
}

/// The choices of a [`CosetFibres`] that have one outcome.
struct Fibre {
    outcome: Outcome,
    contribution: Contribution,
    /// That of the first member alone. Empty if types do not matter.
    first_type: Vec<usize>,
}

/// What is known of the first member of a pair.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FirstMember {
    pub shape: Shape,
    /// `None` if its digits are not chosen, or types do not matter.
    pub gray_type: Option<Vec<usize>>,
}

/// One thread's answers for one [`SuffixSums`].
pub struct Feasibility<'a> {
    family: &'a Family,
    pub suffix_sums: &'a SuffixSums,
    progress: &'a Progress,
    /// By step, the set that its group had after it.
    chosen: Vec<SetNumber>,

    cosets: Cache<(Group, GroupShapes), Option<Arc<CosetFibres>>>,
    sets_of_shapes: Cache<(Group, GroupShapes), SetNumber>,
    verdicts_on_sets: Cache<(usize, SetNumber, SetNumber), bool>,
    // The numbers of sets are held all over, so these cannot forget anything. The owner starts afresh instead.
    sets: IndexSet<Vec<Contribution>>,
    sums: HashMap<(SetNumber, SetNumber), SetNumber>,
    sets_of_pairs: HashMap<(Group, FirstMember), SetNumber>,
    /// By step, whether the later sums can make a contribution pass.
    verdicts: Vec<HashMap<Contribution, bool>>,
    entries: usize,
}

impl Fibre {
    fn fits(&self, first_type: Option<&[usize]>) -> bool {
        first_type.is_none_or(|gray_type| gray_type == self.first_type)
    }
}

impl<'a> Feasibility<'a> {
    pub fn new(family: &'a Family, suffix_sums: &'a SuffixSums, progress: &'a Progress) -> Self {
        let mut sets = IndexSet::default();
        assert!(SetNumber(number_in(&mut sets, &Vec::new())) == SetNumber::EMPTY);
        assert!(
            SetNumber(number_in(&mut sets, &vec![suffix_sums.conditions.invariants.zero(family)])) == SetNumber::ZERO
        );
        Self {
            family,
            suffix_sums,
            progress,
            chosen: vec![SetNumber::ZERO; suffix_sums.steps.len()],
            cosets: Cache::with_budget(CACHE_BYTES),
            sets,
            sums: HashMap::default(),
            sets_of_pairs: HashMap::default(),
            verdicts: vec![HashMap::default(); suffix_sums.steps.len()],
            sets_of_shapes: Cache::with_budget(CACHE_BYTES),
            verdicts_on_sets: Cache::with_budget(CACHE_BYTES),
            entries: 0,
        }
    }

    /// Whether it holds so much that a new one should take its place.
    pub fn is_full(&self) -> bool {
        self.entries + self.sums.len() + self.sets_of_pairs.len() > MOST_ENTRIES
    }

    #[inline]
    fn invariants(&self) -> Invariants {
        self.suffix_sums.conditions.invariants
    }

    /// `None` if no choice with these shapes has the required flags.
    pub fn coset(&mut self, group: Group, shapes: GroupShapes) -> Result<Option<Arc<CosetFibres>>> {
        if let Some(known) = self.cosets.get(&(group, shapes)) {
            return Ok(known.clone());
        }
        self.progress.check()?;
        let coset = self.make_coset(group, shapes)?.map(Arc::new);
        let bytes = coset.as_ref().map_or(0, |coset| coset.formula.bytes() + 2 * size_of_val(&coset.fibres[..]));
        self.cosets.insert((group, shapes), coset.clone(), bytes);
        Ok(coset)
    }

    fn make_coset(&self, group: Group, shapes: GroupShapes) -> Result<Option<CosetFibres>> {
        let family = self.family;
        let Some(formula) = Formula::of_shapes(family, group, shapes, self.invariants()) else { return Ok(None) };
        let mut fibres = Vec::new();
        for outcome in formula.fibres(family, &Budget::unlimited(self.progress))?.into_keys() {
            let mut contribution = self.invariants().zero(family);
            let mut first_type = contribution.gray_type.clone();
            formula.write_contribution(family, &outcome, &mut contribution);
            formula.add_type(family, 0, &outcome, &mut first_type);
            fibres.push(Fibre { outcome, contribution, first_type });
        }
        Ok(if fibres.is_empty() { None } else { Some(CosetFibres { formula, fibres }) })
    }

    pub fn set_of(&mut self, mut contributions: Vec<Contribution>) -> SetNumber {
        contributions.retain(|contribution| self.suffix_sums.conditions.may_pass(contribution));
        contributions.sort_unstable();
        contributions.dedup();
        let known = self.sets.len();
        let set = SetNumber(number_in(&mut self.sets, &contributions));
        if self.sets.len() > known {
            self.entries += contributions.len();
        }
        set
    }

    /// What the choices with these shapes contribute.
    pub fn set_of_shapes(&mut self, group: Group, shapes: GroupShapes) -> Result<SetNumber> {
        if let Some(&known) = self.sets_of_shapes.get(&(group, shapes)) {
            return Ok(known);
        }
        let set = match self.coset(group, shapes)? {
            Some(coset) => self.set_of(coset.fibres.iter().map(|fibre| fibre.contribution.clone()).collect()),
            None => SetNumber::EMPTY,
        };
        self.sets_of_shapes.insert((group, shapes), set, 0);
        Ok(set)
    }

    /// What a pair can contribute, whatever its last member is.
    pub fn set_of_pair(&mut self, group: Group, first: FirstMember) -> Result<SetNumber> {
        let key = (group, first);
        if let Some(&known) = self.sets_of_pairs.get(&key) {
            return Ok(known);
        }
        let first = &key.1;
        let mut contributions = Vec::new();
        for last in group.last_shapes(self.family, self.invariants().required, first.shape, Shape::default()) {
            let Some(coset) = self.coset(group, GroupShapes { first: first.shape, last })? else { continue };
            let fibres = coset.fibres.iter().filter(|fibre| fibre.fits(first.gray_type.as_deref()));
            contributions.extend(fibres.map(|fibre| fibre.contribution.clone()));
            if !self.invariants().has_sums() {
                // All further ones are zero too.
                break;
            }
        }
        let set = self.set_of(contributions);
        self.sets_of_pairs.insert(key, set);
        Ok(set)
    }

    /// Notes the set that the group of this step has after it, and returns whether that is feasible.
    pub fn choose(&mut self, step: usize, set: SetNumber) -> bool {
        self.chosen[step] = set;
        let others = self.others(step, self.suffix_sums.steps[step].group);
        self.allow(step, others, set)
    }

    /// Whether the choices are feasible at this step, if its group has this `set` beside the `others`.
    pub fn allow(&mut self, step: usize, others: SetNumber, set: SetNumber) -> bool {
        if set == SetNumber::EMPTY || !self.invariants().has_sums() {
            return set != SetNumber::EMPTY;
        }
        if let Some(&known) = self.verdicts_on_sets.get(&(step, others, set)) {
            return known;
        }
        let mut verdict = false;
        for own in self.sets[set.0].clone() {
            verdict = verdict || self.can_pass(step, others, &own);
        }
        self.verdicts_on_sets.insert((step, others, set), verdict, 0);
        verdict
    }

    /// The possible sums of all groups that have been begun by `step`, except `own`.
    pub fn others(&mut self, step: usize, own: Group) -> SetNumber {
        let mut others = SetNumber::ZERO;
        if !self.invariants().has_sums() {
            return others;
        }
        for (number, earlier) in self.suffix_sums.steps[..=step].iter().enumerate() {
            // The set after either member stands for the whole pair, so the later one replaces the earlier.
            let is_outdated = earlier.of_partner.is_some_and(|later| number < later && later <= step);
            if earlier.group != own && !is_outdated {
                others = self.sum(others, self.chosen[number]);
            }
        }
        others
    }

    /// What the choices of a coset have in common that are feasible at this step, beside the `others`. `None` if
    /// there are none. It looks only at those in which the first member has this type, if one is given.
    pub fn restriction(
        &mut self,
        step: usize,
        others: SetNumber,
        coset: &CosetFibres,
        first_type: Option<&[usize]>,
    ) -> Option<Restriction> {
        let mut outcomes = Vec::new();
        for fibre in coset.fibres.iter().filter(|fibre| fibre.fits(first_type)) {
            if self.can_pass(step, others, &fibre.contribution) {
                outcomes.push(&fibre.outcome);
            }
        }
        coset.formula.restriction(self.family, outcomes.into_iter())
    }

    /// Whether `own`, one of the `others` and one of the later sums of the step pass together.
    fn can_pass(&mut self, step: usize, others: SetNumber, own: &Contribution) -> bool {
        let verdicts = &mut self.verdicts[step];
        let mut sum = own.clone();
        for other in &self.sets[others.0] {
            sum.add(other);
            let verdict = match verdicts.get(&sum) {
                Some(&known) => known,
                None => {
                    let verdict = self.suffix_sums.can_complete(step, &sum);
                    verdicts.insert(sum.clone(), verdict);
                    self.entries += 1;
                    verdict
                }
            };
            if verdict {
                return true;
            }
            sum.subtract(other);
        }
        false
    }

    /// All sums of one from each.
    #[inline]
    fn sum(&mut self, a: SetNumber, b: SetNumber) -> SetNumber {
        if a == SetNumber::ZERO {
            return b;
        }
        if let Some(&known) = self.sums.get(&(a, b)) {
            return known;
        }
        let mut sums = HashSet::default();
        for from_a in &self.sets[a.0] {
            sums.extend(self.sets[b.0].iter().map(|from_b| from_a.plus(from_b)));
        }
        let sum = self.set_of(sums.into_iter().collect());
        self.sums.insert((a, b), sum);
        sum
    }
}
