//! Whether a code that is only partly chosen can still lie between the bounds on the index.
//!
//! Indices compare like words in a dictionary: component by component, by the shape and then by the digits from the
//! top. So it is enough to go through those in turn, and to follow whether the code can still equal either bound.

use std::cmp::Ordering;

use num_bigint::BigUint;

use crate::codes::family::Family;
use crate::codes::ideal::Ideal;
use crate::listing::request::column::Column;
use crate::listing::request::conditions::Conditions;

/// The ideals of the first and the last code that the conditions on the index let pass.
pub struct IndexBounds {
    p: u32,
    /// `None` if no code passes.
    first_and_last: Option<[Vec<Ideal>; 2]>,
}

/// Whether a code equals the first and the last bound so far. A bound that it has left behind no longer matters.
type Ties = [bool; 2];

impl IndexBounds {
    /// `None` if there is no bound.
    pub fn new(family: &Family, conditions: &Conditions) -> Option<Self> {
        let mut range = BigUint::ZERO..family.count();
        for condition in conditions.all().iter().filter(|condition| condition.column == Column::Index) {
            condition.narrow(&mut range);
        }
        if range == (BigUint::ZERO..family.count()) {
            return None;
        }
        let first_and_last = if range.is_empty() {
            None
        } else {
            Some([family.unrank(&range.start), family.unrank(&(range.end - 1u32))])
        };
        Some(Self { p: family.base().p, first_and_last })
    }

    /// Only those components of the `ideals` count that `has_shape`, and only the digits that `is_fixed`, by component
    /// and place. The answer is exact if all have their shapes, and otherwise it may allow too much.
    pub fn allow(
        &self,
        ideals: &[Ideal],
        has_shape: &dyn Fn(usize) -> bool,
        is_fixed: &dyn Fn(usize, usize) -> bool,
    ) -> bool {
        let Some([first, last]) = &self.first_and_last else { return false };
        let mut possible: Vec<Ties> = vec![[true; 2]];
        for (i, own) in ideals.iter().enumerate() {
            let bounds = [&first[i], &last[i]];
            if !has_shape(i) {
                let as_bound = bounds.map(|ideal| bounds.map(|bound| ideal.cmp(bound)));
                let are_both_tied = possible == [[true; 2]] && bounds[0] == bounds[1];
                let between = [Ordering::Greater, Ordering::Less];
                possible =
                    if are_both_tied { possible } else { after(&possible, &[as_bound[0], as_bound[1], between]) };
                continue;
            }
            possible = after(&possible, &[bounds.map(|bound| own.shape.cmp(&bound.shape))]);
            // A bound that is still tied has this shape, and so as many digits.
            for place in (0..bounds[0].digits.len().max(bounds[1].digits.len())).rev() {
                let digits =
                    bounds.map(|bound| if bound.shape == own.shape { bound.digits.get(place).copied() } else { None });
                if digits == [None; 2] {
                    continue;
                }
                let [low, high] = digits.map(|digit| digit.unwrap_or(0));
                let values = if is_fixed(i, place) {
                    [own.digits[place]; 4]
                } else {
                    [low, (low + 1).min(self.p - 1), high.saturating_sub(1), high]
                };
                possible = after(&possible, &values.map(|value| [value.cmp(&low), value.cmp(&high)]));
            }
            if possible.is_empty() || possible.contains(&[false; 2]) {
                break;
            }
        }
        !possible.is_empty()
    }
}

/// The ties that are possible after one more shape or digit, which can compare with the two bounds in any of these ways.
fn after(possible: &[Ties], comparisons: &[[Ordering; 2]]) -> Vec<Ties> {
    let mut next = Vec::new();
    for &[equals_first, equals_last] in possible {
        for &[to_first, to_last] in comparisons {
            let is_outside = equals_first && to_first.is_lt() || equals_last && to_last.is_gt();
            let ties = [equals_first && to_first.is_eq(), equals_last && to_last.is_eq()];
            if !is_outside && !next.contains(&ties) {
                next.push(ties);
            }
        }
    }
    next
}
