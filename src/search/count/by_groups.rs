//! Counting without visiting any code, where all columns and conditions split or are the Hamming distance.
//!
//! A flag holds if it holds in each group, so the codes that have some flags are a product. Those that lack a flag
//! are not, and come by inclusion and exclusion.

use std::time::Duration;

use num_traits::Zero;

use super::counts::Counts;
use super::product::Product;
use crate::error::Result;
use crate::listing::invariants::budget::Budget;
use crate::listing::invariants::generating_polynomial::Survey;
use crate::listing::invariants::invariant::{Contribution, Flag, Invariant, Invariants};
use crate::listing::request::column::Column;
use crate::listing::request::condition::Condition;
use crate::listing::request::selection::Selection;
use crate::listing::request::split_conditions::SplitConditions;
use crate::listing::request::value::Value;
use crate::listing::walk::listing::Listing;
use crate::progress::Progress;

impl Selection {
    /// Whether the groups tell the values in this column.
    pub(super) fn groups_tell(&self, column: Column) -> bool {
        let family = self.family();
        // Such a listing has its types from a visit to each choice of a group, which gains nothing if there is only
        // one.
        let is_one_listed_group =
            self.listing.is_self_dual() && !family.is_own_dual() && self.listing.groups().len() == 1;
        if column == Column::GrayType && is_one_listed_group {
            return false;
        }
        column == Column::DHamming || column.invariant(family).is_some()
    }

    pub(super) fn conditions_on_hamming_distance(&self) -> Vec<&Condition> {
        self.all_conditions().iter().filter(|condition| condition.column == Column::DHamming).collect()
    }

    /// The combinations of values in these columns that the codes have which pass the conditions that split. `None`
    /// unless the groups tell that in about this time.
    pub fn values_that_may_occur(
        &self,
        columns: &[Column],
        limit: Duration,
        progress: &Progress,
    ) -> Result<Option<Vec<Vec<Value>>>> {
        if !columns.iter().all(|&column| self.groups_tell(column)) {
            return Ok(None);
        }
        let count = |budget: &Budget<'_>| by_groups(self, &self.split_conditions(), &[], columns, budget, 0.0);
        Ok(Budget::within(limit, progress, count)?.map(|counts| counts.into_keys().collect()))
    }

    /// Whether no range or sample leaves out a code, and the groups tell which pass the conditions.
    pub(super) fn groups_tell_its_rows(&self) -> bool {
        self.has_all_positions() && self.all_conditions().iter().all(|c| self.groups_tell(c.column))
    }
}

/// Of all codes of the listing that pass the `conditions` and those on the Hamming distance. It advances the progress
/// by `codes_to_report`.
pub fn by_groups(
    selection: &Selection,
    conditions: &SplitConditions,
    on_distance: &[&Condition],
    columns: &[Column],
    budget: &Budget<'_>,
    codes_to_report: f64,
) -> Result<Counts> {
    let listing = &selection.listing;
    let family = &listing.family;
    let mut invariants = conditions.invariants;
    let mut open_flags = conditions.excluded.clone();
    let mut other_columns = Vec::new();
    for &column in columns {
        match column.invariant(family) {
            Some(Invariant::Flag(flag)) => open_flags.push(flag),
            Some(sum) => {
                invariants = invariants.with(sum);
                other_columns.push(column);
            }
            None => other_columns.push(column),
        }
    }
    open_flags.sort_unstable();
    open_flags.dedup();

    // 1. For each set of the open flags, count the codes that have at least those. Bit k of a set stands for flag k.
    let sets = 1usize << open_flags.len();
    let has =
        |set: usize, flag: Flag| open_flags.iter().enumerate().any(|(k, &open)| open == flag && set >> k & 1 == 1);
    let may_pass = |part: &Contribution| conditions.may_pass(part);
    let mut by_set = Vec::with_capacity(sets);
    for set in 0..sets {
        let flags = open_flags.iter().filter(|&&flag| has(set, flag));
        let invariants = flags.fold(invariants, |invariants, &flag| invariants.with(Invariant::Flag(flag)));
        let Source { listing, invariants } = Source::quickest(listing, invariants);
        let survey = Survey { family, invariants, may_pass: &may_pass, budget };
        let product =
            Product { selection, listing: &listing, survey, columns: &other_columns, conditions, on_distance };
        by_set.push(product.count(codes_to_report / sets as f64)?);
    }

    // 2. Flag by flag, take away the codes that have more than their set.
    for k in 0..open_flags.len() {
        for set in (0..sets).filter(|set| set >> k & 1 == 0) {
            let [without, with] = by_set.get_disjoint_mut([set, set | 1 << k]).expect("the two sets differ");
            for (values, count) in with.iter() {
                budget.progress.check()?;
                *without.get_mut(values).expect("a code with more flags has the fewer too") -= count;
            }
        }
    }

    // 3. Put the flags among the other values. Each set that is left has other flags in its columns.
    let mut counts = Vec::new();
    for (set, of_set) in by_set.into_iter().enumerate() {
        if conditions.excluded.iter().any(|&flag| has(set, flag)) {
            continue;
        }
        for (others, count) in of_set.into_iter().filter(|(_, count)| !count.is_zero()) {
            budget.progress.check()?;
            let mut others = others.into_iter();
            let mut values = Vec::with_capacity(columns.len());
            for column in columns {
                values.push(match column.invariant(family) {
                    Some(Invariant::Flag(flag)) => Value::Flag(has(set, flag)),
                    _ => others.next().expect("each other column has a value"),
                });
            }
            counts.push((values, count));
        }
    }
    Ok(counts.into_iter().collect())
}

/// A listing, and what to ask of its groups.
struct Source {
    listing: Listing,
    invariants: Invariants,
}

impl Source {
    /// The self-dual listing knows its shapes at once. For anything more, it is a required flag in the whole listing.
    fn quickest(listing: &Listing, invariants: Invariants) -> Self {
        let self_dual = Invariant::Flag(Flag::SelfDual);
        let asks_more_than_shapes = invariants.gray_type || invariants.needs_partners();
        if listing.is_self_dual() && asks_more_than_shapes && self_dual.splits_in(&listing.family) {
            return Self { listing: Listing::whole(&listing.family), invariants: invariants.with(self_dual) };
        }
        Self { listing: listing.clone(), invariants }
    }
}
