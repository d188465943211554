//! Whatever goes by orbits or prunes the lattice, against looking at each code on its own.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use constacyclic::{BigUint, Code, Column, Family, Job, Progress, Value, Weight};
use rayon::prelude::*;

use crate::galois_rings::each_of;
use crate::rows;

/// They have scalars that change hulls or reversal, constants that a multiplier moves, and repeated roots.
const FAMILIES: &[&str] = &[
    "F2: 14 21 31: 1",
    "F2+uF2: 6 7: 1 1+u",
    "F3: 8 10: 1 -1",
    "F5: 8 12: 1 2 -1",
    "F7: 6 8: 1 3 -1",
    "F13: 6: 1 5 -1",
    "F4: 6 9 15 17: 1 w",
    "F8: 7 9: 1 w",
    "F9: 4 8 10: 1 w w^2 -1",
    "F16: 5 6: 1 w^3",
    "F5+uF5: 4: 1 2 1+u",
    "F4+uF4: 3 5: 1 w w+u",
    "Z9: 8: 1 -1 2",
    "GR(4,2): 3 6 9: 1 -1 w 1+2w",
];
const CONDITIONS: [&str; 7] =
    ["log_size>=1", "lcd", "log_hull=1", "self_orthogonal", "dual_containing", "reversible", "self_dual"];

/// `None` if the alphabet has no such weight. A lightest word always takes a search of that very code.
fn distances_alone(codes: &[Code], weight: Weight) -> Option<Vec<Option<u64>>> {
    codes.iter().map(|code| Some(code.lightest_word(weight, &Progress::new()).ok()?.map(|word| word.weight))).collect()
}

fn check_search(job: &Job, weight: Weight, passing: &[(&Code, u64)]) {
    let mut expected = BTreeMap::new();
    for &(code, distance) in passing {
        let entry = (Reverse(distance), code.index());
        let best = expected
            .entry((code.gray_type(), (weight == Weight::Quantum).then(|| code.log_hull())))
            .or_insert(entry.clone());
        *best = entry.min(best.clone());
    }
    let found = job.best(weight, &Progress::new()).unwrap().codes.unwrap();
    assert!(
        found.iter().map(|(code, distance)| (Reverse(*distance), code.index())).eq(expected.into_values()),
        "{weight:?} of {job:?}"
    );
}

fn check_count_and_list(job: &Job, weight: Weight, passing: &[(&Code, u64)]) {
    let column = Column::Distance(weight);
    let floor = passing.iter().map(|&(_, distance)| distance).sum::<u64>().div_ceil(passing.len().max(1) as u64);
    let job = job.clone().filter(format!("{column}>={floor}").parse().unwrap());
    let above = || passing.iter().filter(|&&(_, distance)| distance >= floor);

    let listed = rows(&job).into_iter().map(|row| (row["index"].clone(), row[&column.to_string()].clone()));
    assert!(listed.eq(above().map(|(code, distance)| (code.index().to_string(), distance.to_string()))), "{job:?}");

    let mut expected = BTreeMap::<Vec<Value>, BigUint>::new();
    for &(_, distance) in above() {
        *expected.entry(vec![Value::Number(distance.into())]).or_default() += 1u32;
    }
    assert!(job.count_by(&[column], &Progress::new()).unwrap().into_iter().eq(expected), "{job:?}");
}

fn check(family: &Family) {
    let codes: Vec<Code> = family.codes().collect();
    let jobs = CONDITIONS.map(|condition| Job::new(family).filter(condition.parse().unwrap()));
    let indices =
        jobs.each_ref().map(|job| rows(job).iter().map(|row| row["index"].parse().unwrap()).collect::<Vec<usize>>());
    for &weight in Weight::ALL {
        let Some(distances) = distances_alone(&codes, weight) else { continue };
        for (job, indices) in jobs.iter().zip(&indices) {
            let passing: Vec<(&Code, u64)> =
                indices.iter().filter_map(|&index| Some((&codes[index], distances[index]?))).collect();
            check_search(job, weight, &passing);
            check_count_and_list(job, weight, &passing);
        }
    }
}

#[test]
fn searches_counts_and_lists_agree_with_each_code_alone() {
    each_of(FAMILIES).par_iter().for_each(check);
}

#[test]
fn a_search_over_a_field_looks_at_few_codes() {
    for (name, most) in [("F19 18 1", 8_000), ("F4 45 1", 8_000), ("F9 20 1", 2_000)] {
        let family = crate::named(name);
        let distances = Job::new(&family).best(Weight::Hamming, &Progress::new()).unwrap().distances;
        assert!(distances < most, "{distances} of the {} codes of {name}", family.count());
    }
}
