//! The conditions that the groups of a code decide between them.

use num_traits::ToPrimitive;

use super::condition::Condition;
use super::conditions::Conditions;
use super::value::Cell;
use crate::codes::family::Family;
use crate::listing::invariants::invariant::{Contribution, Flag, Invariant, Invariants};

/// Those conditions of a job whose columns split. Every code that passes the job passes these.
#[derive(Clone, Default)]
pub struct SplitConditions {
    /// The sums that they test, and the flags that they require.
    pub invariants: Invariants,
    /// The flags that a code must lack.
    pub excluded: Vec<Flag>,
    on_sums: Vec<SumCondition>,
    /// By `log_size`, whether a code can pass the job. Empty if that is not asked.
    passing_sizes: Vec<bool>,
}

/// A condition on a size, a hull or a type.
#[derive(Clone)]
struct SumCondition {
    invariant: Invariant,
    condition: Condition,
    /// No number from this one on passes.
    end: usize,
}

impl SplitConditions {
    pub fn new(family: &Family, conditions: Option<&Conditions>) -> Self {
        Self::of(family, conditions, |_| true)
    }

    /// Only for the invariants that are `taken`. The other conditions still count as far as they limit the size.
    pub fn of(family: &Family, conditions: Option<&Conditions>, taken: impl Fn(Invariant) -> bool) -> Self {
        let mut split = Self::default();
        let Some(conditions) = conditions else { return split };
        for condition in conditions.all() {
            match condition.column.invariant(family).filter(|&invariant| taken(invariant)) {
                Some(Invariant::Flag(flag)) if !condition.requires_its_flag() => split.excluded.push(flag),
                Some(flag @ Invariant::Flag(_)) => split.invariants = split.invariants.with(flag),
                Some(sum) => split.add_sum(sum, condition),
                None => {
                    // A self-dual code has half the size, for example, whether or not that flag splits.
                    let limits_the_size = (0..=family.log_space()).any(|size| !condition.allows_size(family, size));
                    split.invariants.size |= limits_the_size;
                }
            }
        }
        if split.invariants.size {
            split.passing_sizes = conditions.passing_sizes().to_vec();
        }
        split
    }

    fn add_sum(&mut self, invariant: Invariant, condition: &Condition) {
        self.invariants = self.invariants.with(invariant);
        let end = if invariant == Invariant::Type { None } else { condition.end() };
        let end = end.and_then(|end| end.to_usize()).unwrap_or(usize::MAX);
        self.on_sums.push(SumCondition { invariant, condition: condition.clone(), end });
    }

    /// Just the flags that are required.
    pub fn flags_only(&self) -> Self {
        Self { invariants: self.invariants.flags_only(), ..Self::default() }
    }

    /// Whether one requires a flag, or asks for a type or a range of hulls. Sizes alone have a quicker way, and
    /// `!=` and `=false` mostly leave too many codes to be worth a seeker.
    pub fn are_selective(&self) -> bool {
        let selects = |sum: &SumCondition| sum.invariant != Invariant::Size && sum.condition.is_interval();
        self.invariants.has_flags() || self.on_sums.iter().any(selects)
    }

    /// Whether a code passes whose groups contribute this in all, if it has the right flags.
    pub fn accepts(&self, total: &Contribution) -> bool {
        let size_passes = self.passing_sizes.is_empty() || self.passing_sizes[total.log_size];
        size_passes && self.on_sums.iter().all(|sum| sum.condition.accepts(cell_of(sum.invariant, total)))
    }

    /// Whether it accepts `part` plus any one of the `rests`.
    pub fn accepts_with_any(&self, part: &Contribution, rests: &[Contribution]) -> bool {
        let mut total = part.clone();
        for rest in rests {
            total.add(rest);
            if self.accepts(&total) {
                return true;
            }
            total.subtract(rest);
        }
        false
    }

    /// Whether a code may pass if some of its groups contribute this. The others can only add to it.
    pub fn may_pass(&self, part: &Contribution) -> bool {
        self.on_sums.iter().all(|sum| match sum.invariant {
            Invariant::Size => part.log_size < sum.end,
            Invariant::Hull => part.log_hull < sum.end,
            Invariant::Type => {
                let fits = |required: &[usize]| part.gray_type.iter().zip(required).all(|(count, most)| count <= most);
                sum.condition.required_type().is_none_or(fits)
            }
            Invariant::Flag(_) => unreachable!("a flag is no sum"),
        })
    }
}

/// The value of a sum for a code whose groups contribute this in all.
pub fn cell_of(sum: Invariant, total: &Contribution) -> Cell<'_> {
    match sum {
        Invariant::Size => Cell::Number(Some(total.log_size as u64)),
        Invariant::Hull => Cell::Number(Some(total.log_hull as u64)),
        Invariant::Type => Cell::List(&total.gray_type),
        Invariant::Flag(_) => unreachable!("a flag is no sum"),
    }
}
