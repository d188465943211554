//! `list`, `count` and `best` share one test on a prefix. So they agree, and none does much more work than the others.

use std::collections::{BTreeMap, BTreeSet};

use constacyclic::internals::count_work;
use constacyclic::{BigUint, Column, Job, Weight};
use proptest::prelude::*;
use rayon::prelude::*;

use crate::common::parse_csv;
use crate::selections::passes;
use crate::{Row, named, rows, seeded, weights_of, with};

/// A count or a search may take so many times the work of a list, and so much more for setting up.
const TIMES_THE_LIST: u64 = 10;
const SET_UP: u64 = 30_000;
/// A list that takes more is too long for this test.
const MOST_WORK: u64 = 300_000;

/// Some are small. Most have far too many codes or shapes to visit, so that a missing rule shows.
const FAMILIES: [&str; 14] = [
    "4 7 1",
    "8 4 3+2u",
    "9 6 8 base",
    "4 20 3",
    "4 28 3",
    "4 21 1",
    "3 18 1",
    "8 14 3",
    "4 30 1 base",
    "2 63 1 base",
    "2 127 1 base",
    "3 80 1 base",
    "4 63 1 base",
    "13 24 1 base",
];

fn filtered(job: Job, conditions: &[String]) -> Job {
    conditions.iter().fold(job, |job, condition| job.filter(condition.parse().unwrap()))
}

/// Reads the table of a count and of a search off a list. Returns false if the list is too long for that.
fn check(job: &Job, by: &str, weight: Weight) -> bool {
    let distance = Column::Distance(weight).to_string();
    let work_of_list = |columns: &[&str]| {
        let mut text = Capped(Vec::new());
        let (outcome, work) = count_work(MOST_WORK, |progress| with(job.clone(), columns).list(&mut text, progress));
        let listed = outcome.ok().map(|()| parse_csv(&text.0))?;
        Some((SET_UP + TIMES_THE_LIST * (work + listed.len() as u64), listed))
    };

    let Some((allowed, listed)) = work_of_list(&[by]) else { return false };
    let mut expected = BTreeMap::<String, BigUint>::new();
    for row in &listed {
        *expected.entry(row[by].clone()).or_default() += 1u32;
    }
    let (counts, _) = count_work(allowed, |progress| job.count_by(&[by.parse().unwrap()], progress));
    let counts = counts.unwrap_or_else(|_| panic!("count --by {by} takes over {allowed} for {job:?}"));
    let counts: BTreeMap<String, BigUint> =
        counts.into_iter().map(|(values, count)| (values[0].to_string(), count)).collect();
    assert_eq!(counts, expected, "{by} of {job:?}");

    let Some((allowed, listed)) = work_of_list(&["gray_type", &distance]) else { return false };
    let mut expected = BTreeMap::<Vec<usize>, (u64, BigUint)>::new();
    for row in listed.iter().filter(|row| row["log_size"] != "0") {
        let own: (u64, BigUint) = (row[&distance].parse().unwrap(), row["index"].parse().unwrap());
        let best = expected.entry(serde_json::from_str(&row["gray_type"]).unwrap()).or_insert(own.clone());
        if own.0 > best.0 || own.0 == best.0 && own.1 < best.1 {
            *best = own;
        }
    }
    let (best, _) = count_work(allowed, |progress| job.best(weight, progress));
    let best = best.unwrap_or_else(|_| panic!("best in {distance} takes over {allowed} for {job:?}")).codes.unwrap();
    let best: BTreeMap<_, _> =
        best.into_iter().map(|(code, distance)| (code.gray_type(), (distance, code.index()))).collect();
    assert_eq!(best, expected, "{distance} of {job:?}");
    true
}

/// An output that refuses a long list. Plain rows take hardly any work.
struct Capped(Vec<u8>);

impl std::io::Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        if self.0.len() + bytes.len() > 4 << 20 {
            Err(std::io::ErrorKind::StorageFull.into())
        } else {
            self.0.write(bytes)
        }
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// Conditions of some kind that leave few codes. `place` is a fraction of 2^32.
fn conditions(name: &str, kind: usize, place: u32, small: usize) -> Vec<String> {
    let family = named(name);
    let index: BigUint = (family.count() * place) >> 32;
    let log_space = family.code(0u32).unwrap().log_size();
    let last = family.code(family.count() - 2u32 - small).unwrap();
    match kind {
        0 => vec![format!("index>={index}"), format!("index<{}", &index + 1u32 + 9 * small)],
        1 => vec![format!("index<{}", 5 * small)],
        2 => vec![format!("log_size<={}", 4 + small)],
        3 => vec![format!("log_size>={}", log_space - 4 - small)],
        4 => vec![format!("gray_type={:?}", last.gray_type())],
        5 => vec![format!("d_hamming>={}", family.length() * (small + 6) / 14)],
        6 => vec![format!("d_lee>={}", family.length() * (small + 6) / 10), format!("log_size<={}", 6 + small)],
        7 => vec!["self_orthogonal".into(), format!("log_size={}", 3 + small)],
        8 => vec!["reversible".into(), format!("log_size>={}", log_space - 6 - small)],
        _ => vec!["lcd".into(), format!("log_size<={}", 8 + small)],
    }
}

#[test]
fn no_count_or_search_takes_much_more_work_than_a_list() {
    let by = prop::sample::select(&["d_hamming", "gray_type", "log_hull", "self_orthogonal", "d_lee"][..]);
    let weight = prop::sample::select(&[Weight::Lee, Weight::Hamming][..]);
    let jobs = (prop::sample::select(&FAMILIES[..]), 0..10usize, any::<u32>(), 0..6usize, by, weight);
    let checked = std::cell::Cell::new(0);
    let mut runner = proptest::test_runner::TestRunner::new(ProptestConfig { max_shrink_iters: 0, ..seeded(120) });
    let outcome = runner.run(&jobs, |(name, kind, place, small, by, weight)| {
        let job = filtered(Job::new(&named(name)), &conditions(name, kind, place, small));
        checked.set(checked.get() + usize::from(check(&job, by, weight)));
        Ok(())
    });
    outcome.unwrap();
    assert!(checked.get() > 80, "only {} lists were short enough", checked.get());
}

/// The rows that a condition should keep come from a list without conditions, which prunes nothing. Every value that
/// occurs is tried as a bound, so a rule that is off by one fails here. Some of these families have MDS codes.
#[test]
fn no_rule_refuses_a_code_that_passes() {
    ["7 6 1 base", "5 4 1", "2 15 1 base", "4 7 1 base", "2 6 1", "4 3 1+u", "9 4 8 base"].par_iter().for_each(
        |name| {
            let whole = Job::new(&named(name));
            let mut columns = vec![Column::LogSize, Column::LogHull, Column::SelfOrthogonal, Column::Reversible];
            columns.extend(weights_of(whole.family()).into_iter().map(Column::Distance));
            let all = rows(&columns.iter().copied().fold(whole.clone(), Job::with));
            for column in columns.iter().map(Column::to_string) {
                let values: BTreeSet<&String> =
                    all.iter().map(|row| &row[&column]).filter(|value| !value.is_empty()).collect();
                for value in values {
                    let operators: &[&str] = if value.parse::<bool>().is_ok() { &["="] } else { &["=", ">=", "<="] };
                    for condition in operators.iter().map(|operator| format!("{column}{operator}{value}")) {
                        let job = whole.clone().filter(condition.parse().unwrap());
                        let expected = all.iter().filter(|row| passes(row, &condition)).map(|row| &row["index"]);
                        assert!(rows(&job).iter().map(|row| &row["index"]).eq(expected), "{condition} in {name}");
                        assert!(check(&job, "log_size", Weight::Lee));
                    }
                }
            }
        },
    );
}

#[test]
fn rules_that_one_command_once_lacked() {
    assert!(check(&filtered(Job::new(&named("2 255 1 base")), &["log_size=8".into()]), "d_hamming", Weight::Hamming));
    assert!(check(&filtered(Job::new(&named("4 20 3")), &["index<10".into()]), "d_lee", Weight::Lee));
    let count =
        |progress: &_| Job::new(&named("4 46 1 base")).count_by(&["self_orthogonal".parse().unwrap()], progress);
    assert!(count_work(SET_UP, count).0.is_ok());
}

/// Bounds on the index are a rule in the self-dual listing too, and in a search they apply digit by digit.
#[test]
fn every_pair_of_bounds_on_the_index_keeps_the_codes_between_them() {
    for (name, self_dual) in [("3 3 1", false), ("2 6 1", false), ("4 6 3", true), ("2 14 1", true)] {
        let job = Job::new(&named(name)).self_dual(self_dual);
        let all = rows(&job);
        let index = |row: &Row| row["index"].parse::<u64>().unwrap();
        for (first, last) in
            all.iter().step_by(3).flat_map(|first| all.iter().step_by(5).map(move |last| (index(first), index(last))))
        {
            let bounded = filtered(job.clone(), &[format!("index>={first}"), format!("index<={last}")]);
            let expected = all.iter().filter(|row| (first..=last).contains(&index(row)));
            assert!(rows(&bounded).iter().eq(expected), "{bounded:?}");
            assert!(check(&bounded, "log_size", Weight::Lee));
        }
    }
}
