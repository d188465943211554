//! Shared by the tests of the library and of the command.

use std::collections::HashMap;

use constacyclic::{BigUint, Column, Family, Job, Progress};

use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..Config::default() }
}

pub type Row = HashMap<String, String>;

pub fn parse_csv(text: &[u8]) -> Vec<Row> {
    csv::Reader::from_reader(text).deserialize().map(Result::unwrap).collect()
}

/// Each `log_size` that occurs, in increasing order, with the number of codes that have it.
pub fn count_by_size(family: &Family) -> Vec<(usize, BigUint)> {
    let counts = Job::new(family).count_by(&[Column::LogSize], &Progress::new()).unwrap();
    counts.into_iter().map(|(values, count)| (values[0].to_string().parse().unwrap(), count)).collect()
}
