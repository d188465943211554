//! The sieve against one search for each code.

use std::collections::BTreeMap;

use constacyclic::{BigUint, Column, Family, Job, Progress, Value, Weight};
use proptest::prelude::*;
use rayon::prelude::*;

use crate::selections::passes;
use crate::{Row, named, of_every_kind, rows, seeded, with};

/// The columns of all weights that the sieve can be asked for.
fn distances() -> impl Iterator<Item = Column> {
    Weight::ALL
        .iter()
        .filter(|&&weight| ![Weight::Hamming, Weight::Pair, Weight::Quantum].contains(&weight))
        .map(|&weight| Column::Distance(weight))
}

/// Families with large sets of siblings: chain rings, tables, units with u, and primes whose digits leave gaps in a point.
const LARGE: &str = "8 14 3,4 28 3,4 32 3,4 21 1,8 7 5,8 8 3,9 12 4,9 8 1,27 3 4,2 24 1,3 18 1,5 10 2,7 7 1,25 5 6,16 6 3,\
    4 12 1,4 14 1,8 6 1,8 4 7,9 6 1,9 9 1,4 14 1+2u,4 15 1+u,4 12 3+u,4 8 1+u,8 6 3+2u,9 6 4+3u,9 6 1+u,2 15 1+u,4 64 3,\
    4 32 1 base,4 38 1 base,4 40 1 base,9 27 8 base";

/// The rows of a job that is sieved, after checking each distance by a search of its code alone.
fn checked_rows(family: &Family, job: &Job) -> Vec<Row> {
    let all = rows(&distances().fold(job.clone(), Job::with));
    for row in &all {
        let code = family.code(row["index"].parse::<BigUint>().unwrap()).unwrap();
        for column in distances().map(|column| column.to_string()) {
            let column = column.as_str();
            let alone = code.value(column.parse().unwrap(), &Progress::new()).unwrap();
            assert_eq!(row[column], alone.to_string(), "{column} of {code:?} in {job:?}");
        }
    }
    all
}

fn filtered(job: &Job, conditions: &str) -> Job {
    conditions.split(' ').fold(job.clone(), |job, condition| job.filter(condition.parse().unwrap()))
}

fn indices<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Vec<&'a String> {
    rows.into_iter().map(|row| &row["index"]).collect()
}

fn small_families() -> Vec<Family> {
    let of_each_kind = [(2, 12), (3, 6), (4, 3), (4, 6), (4, 7), (5, 4), (8, 2), (9, 3)];
    let mut all: Vec<Family> = of_each_kind.into_iter().flat_map(|(q, n)| of_every_kind(q, n)).collect();
    all.extend(["4 8 3", "8 4 3", "8 3 5", "5 5 2", "5 3 2+u", "9 4 4+u", "37 2 1", "121 2 1", "1024 1 3"].map(named));
    all
}

#[test]
fn whole_families_of_every_kind() {
    small_families().par_iter().for_each(|family| {
        assert_eq!(BigUint::from(checked_rows(family, &Job::new(family)).len()), family.count());
        let self_dual = checked_rows(family, &Job::new(family).self_dual(true));
        assert_eq!(BigUint::from(self_dual.len()), family.count_self_dual());
    });
}

/// A count goes by the orbits of the symmetries, and the rows do not.
#[test]
fn counts_are_those_of_the_rows() {
    let columns = [
        Column::LogSize,
        Column::Reversible,
        Column::LogHull,
        Column::DLee,
        Column::DEuclid,
        Column::DHomogeneous,
        Column::DGrayHamming,
    ];
    let mut families = small_families();
    families
        .extend(["4 9 1", "4 10 1", "4 10 1+u", "3 8 1", "2 15 1", "8 6 3", "4 21 1 base", "9 8 1 base"].map(named));
    families.par_iter().for_each(|family| {
        let whole = Job::new(family);
        for job in [filtered(&whole, "d_lee>=4 self_orthogonal"), whole.clone().self_dual(true), whole] {
            let mut expected = BTreeMap::<Vec<String>, BigUint>::new();
            for row in rows(&columns.iter().copied().fold(job.clone(), Job::with)) {
                *expected.entry(columns.map(|column| row[&column.to_string()].clone()).into()).or_default() += 1u32;
            }
            let counted = job.count_by(&columns, &Progress::new()).unwrap().into_iter();
            let as_text = counted.map(|(values, count)| (values.iter().map(Value::to_string).collect(), count));
            assert_eq!(as_text.collect::<BTreeMap<Vec<String>, BigUint>>(), expected, "{job:?}");
        }
    });
}

proptest! {
    // A case takes seconds, so only the thorough build of `.ci/run` has more than one.
    #![proptest_config(seeded(if cfg!(debug_assertions) { 3 } else { 1 }))]
    /// The ranges start and end anywhere, so they cut through sets of siblings.
    #[test]
    fn ranges_of_large_families(place: u32, len in 300..1200u32, quantile in 0..100usize) {
        LARGE.split(',').collect::<Vec<&str>>().par_iter().map(|name| named(name)).for_each(|family| {
            for (self_dual, count) in [(false, family.count()), (true, family.count_self_dual())] {
                let start: BigUint = (count * place) >> 32;
                let job = Job::new(&family).self_dual(self_dual).range(start.clone(), Some(start + len));
                let all = checked_rows(&family, &with(job.clone(), &["log_hull"]));
                let Some(row) = all[all.len() * quantile / 100..].iter().find(|row| row["log_size"] != "0") else { continue };
                let (lee, euclid, hull) = (&row["d_lee"], &row["d_euclid"], &row["log_hull"]);
                for conditions in [
                    format!("d_lee>={lee}"),
                    format!("d_lee<={lee} d_euclid>{euclid}"),
                    format!("log_hull={hull} d_euclid={euclid}"),
                    format!("d_homogeneous>={} d_gray_hamming>={}", row["d_homogeneous"], row["d_gray_hamming"]),
                ] {
                    let expected = all.iter().filter(|row| conditions.split(' ').all(|part| passes(row, part)));
                    assert_eq!(indices(&rows(&filtered(&job, &conditions))), indices(expected), "{conditions} in {job:?}");
                }
            }
        });
    }
}

/// Only long stretches have blocks of many groups, with more siblings than a point can name.
#[test]
fn long_stretches_agree_with_samples() {
    ["8 14 3", "9 12 4", "4 28 3", "4 14 1+2u", "3 27 1"].par_iter().map(|name| named(name)).for_each(|family| {
        let start = family.count() / 2u32;
        let job = Job::new(&family).with(Column::DLee).range(start.clone(), Some(start + 150_000u32));
        let text = String::from_utf8(crate::text(&job)).unwrap();
        let sieved: std::collections::HashSet<&str> = text.lines().collect();
        let alone = String::from_utf8(crate::text(&job.sample(400u32, 1))).unwrap();
        assert_eq!((sieved.len(), alone.lines().count()), (150_001, 401));
        for line in alone.lines() {
            assert!(sieved.contains(line), "{line} in {family}");
        }
    });
}
