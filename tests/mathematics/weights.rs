//! Weight distributions and counts by column, against listing all words and all codes.

use std::collections::BTreeMap;

use constacyclic::{BigUint, Code, Column, Job, Progress, Value};
use rayon::prelude::*;

use crate::oracle::Space;
use crate::{named, of_every_kind, rows, with};

fn distribution(code: &Code, column: Column) -> Vec<(u64, BigUint)> {
    let Value::Weights(pairs) = code.value(column, &Progress::new()).unwrap() else {
        panic!("{column} is no distribution")
    };
    pairs
}

fn check(code: &Code) {
    let space = Space::of(code.family());
    for (column, counts) in
        [Column::HammingWeights, Column::LeeWeights].into_iter().zip(space.distributions(&space.code(code)))
    {
        assert!(
            distribution(code, column).into_iter().eq(counts.into_iter().map(|(w, n)| (w, n.into()))),
            "{column} of {code:?}"
        );
    }
}

#[test]
fn distributions_are_those_of_listing_all_words() {
    let all: Vec<_> = [(2, 6), (3, 3), (4, 2), (4, 3), (5, 2), (8, 2), (9, 1)]
        .into_iter()
        .flat_map(|(q, n)| of_every_kind(q, n))
        .collect();
    all.par_iter().for_each(|family| family.codes().step_by(3).for_each(|code| check(&code)));
    named("10007 1 1").codes().skip(1).for_each(|code| check(&code));
}

/// From 2^17 words on, only one coset of each orbit is visited.
#[test]
fn larger_codes_are_counted_by_orbits() {
    let cases = [
        ("4 14 3", 19),
        ("4 12 1", 18),
        ("4 7 1+u", 18),
        ("8 7 3", 18),
        ("3 13 1", 12),
        ("2 35 1", 19),
        ("4 31 1 base", 20),
        ("5 6 2", 8),
    ];
    cases.par_iter().for_each(|&(name, log_size)| {
        let family = named(name);
        let all = rows(&Job::new(&family).filter(format!("log_size={log_size}").parse().unwrap()));
        all.iter()
            .step_by(all.len() / 2 + 1)
            .for_each(|row| check(&family.code(row["index"].parse::<BigUint>().unwrap()).unwrap()));
    });
}

#[test]
fn published_distributions() {
    let pairs = |pairs: &[(u64, u32)]| pairs.iter().map(|&(weight, count)| (weight, count.into())).collect::<Vec<_>>();
    let punctured_octacode = named("4 7 1 base").generated_by(["x^3 + 2x^2 + x + 3"]).unwrap();
    let lee = [(0, 1), (4, 14), (5, 56), (6, 49), (7, 16), (8, 49), (9, 56), (10, 14), (14, 1)];
    assert_eq!(distribution(&punctured_octacode, Column::LeeWeights), pairs(&lee));
    let golay = named("2 23 1 base").generated_by(["f2"]).unwrap();
    let weights = [(0, 1), (7, 253), (8, 506), (11, 1288), (12, 1288), (15, 506), (16, 253), (23, 1)];
    assert_eq!(distribution(&golay, Column::HammingWeights), pairs(&weights));
}

#[test]
fn huge_codes_go_through_the_dual_or_are_refused() {
    let whole = named("4 200 3").code(0u32).unwrap();
    let lee = distribution(&whole, Column::LeeWeights);
    assert_eq!(
        (&lee[1].1, lee.iter().map(|(_, count)| count).sum::<BigUint>()),
        (&800u32.into(), BigUint::from(2u32).pow(800))
    );
    let refusal = named("8 14 3").code(0u32).unwrap().value(Column::LeeWeights, &Progress::new()).unwrap_err();
    assert!(refusal.to_string().contains("2^84 words"));
}

#[test]
fn counts_by_column_are_those_of_the_rows() {
    for name in ["4 6 3", "4 6 1+2u", "9 3 2+u", "4 14 1 base", "32 2 3"] {
        for (self_dual, condition) in [
            (false, "index>=0"),
            (true, "d_hamming<3"),
            (false, "d_hamming>1"),
            (false, "self_dual"),
            (false, "d_lee>4"),
        ] {
            let job = Job::new(&named(name)).self_dual(self_dual).filter(condition.parse().unwrap());
            for names in [&["log_size", "d_hamming"][..], &["gray_type", "d_lee", "lcd"], &[]] {
                let mut expected = BTreeMap::<Vec<String>, BigUint>::new();
                for row in rows(&with(job.clone(), names)) {
                    *expected.entry(names.iter().map(|&name| row[name].clone()).collect()).or_default() += 1u32;
                }
                let columns: Vec<Column> = names.iter().map(|name| name.parse().unwrap()).collect();
                let counts = job.count_by(&columns, &Progress::new()).unwrap().into_iter();
                assert_eq!(
                    expected,
                    counts.map(|(values, count)| (values.iter().map(Value::to_string).collect(), count)).collect()
                );
            }
        }
    }
}

#[test]
fn the_shapes_count_a_family_of_1e30_codes() {
    let family = named("4 96 3");
    let counts = Job::new(&family).count_by(&[Column::LogSize, Column::DHamming], &Progress::new()).unwrap();
    assert_eq!(counts.iter().map(|(_, count)| count).sum::<BigUint>(), family.count());
}
