//! The tallies of the groups of the self-dual listing, by size and type.

use num_bigint::BigUint;
use num_traits::Pow;

use crate::algebra::digits::increment;
use crate::codes::socle;
use crate::error::Result;
use crate::listing::invariants::measure::Contribution;
use crate::listing::invariants::tally::{Survey, Tallies, Tally};
use crate::listing::walk::listing::{Coset, Listing};
use crate::listing::walk::tracking::choice::Choice;
use crate::listing::walk::tracking::contributions::ContributionTracker;
use crate::listing::walk::tracking::digit_map::DigitMap;

const NANOSECONDS_FOR_A_COSET: f64 = 400.0;
const NANOSECONDS_FOR_A_CHOICE: f64 = 300.0;

/// By the exponents of the group in the socle, if it `has_socles`. The shapes give the size, and a type takes a visit.
pub fn tallies(
    listing: &Listing,
    section: usize,
    group: usize,
    survey: Survey<'_>,
    has_socles: bool,
) -> Result<Tallies<Vec<usize>>> {
    let family = &listing.family;
    let members = &listing.groups()[group];
    let mut tallies = Tallies::<Vec<usize>>::new();
    for coset in listing.cosets(section, group) {
        survey.effort.charge(NANOSECONDS_FOR_A_COSET)?;
        let exponents = if has_socles { socle::exponents(family, members, &coset.shapes) } else { Vec::new() };
        let tally = tallies.entry(exponents).or_default();
        if survey.measures.gray_type {
            add_each_choice(tally, listing, members, &coset, survey)?;
            continue;
        }
        let mut contribution = Contribution::default();
        if survey.measures.size {
            let sizes = members.iter().zip(&coset.shapes).map(|(&i, &shape)| family.components()[i].log_size(shape));
            contribution.log_size = sizes.sum();
        }
        survey.add(tally, &contribution, BigUint::from(family.base().p).pow(coset.dimension));
    }
    Ok(tallies)
}

/// Goes through the codes that have a choice of the coset in its group, and zero in all others.
fn add_each_choice(
    tally: &mut Tally,
    listing: &Listing,
    members: &[usize],
    coset: &Coset,
    survey: Survey<'_>,
) -> Result<()> {
    let family = &listing.family;
    let p = family.base().p;
    survey.effort.charge(f64::from(p).powi(coset.dimension as i32) * NANOSECONDS_FOR_A_CHOICE)?;

    let zero_code = family.components().iter().map(|component| component.first(component.zero())).collect();
    let mut choice = Choice::new(family, zero_code);
    let mut tracker = ContributionTracker::new(family, survey.measures);
    let mut digit_maps: Vec<DigitMap<()>> = members.iter().map(|_| DigitMap::new(members.len())).collect();
    let mut coordinates = vec![0; coset.dimension];
    loop {
        survey.effort.progress.check()?;
        for (member, &i) in members.iter().enumerate() {
            let ideal = choice.edit(i, coset.shapes[member]);
            let digits_of = |coordinates: &[u32]| listing.digits(coset, member, coordinates);
            digit_maps[member].follow(&family.components()[i], (), &coordinates, ideal, digits_of);
        }
        let contribution = tracker.follow(&choice).expect("sizes and types require no flag");
        survey.add(tally, contribution, 1u32.into());
        let has_moved = increment(&mut coordinates, p).is_some();
        if !has_moved {
            return Ok(());
        }
    }
}
