//! Over the base ring Z_{p²} the closed form gets few small families, so it is compared with the tables here.

use std::collections::BTreeSet;

use constacyclic::internals::{into_tables, without_tables};
use constacyclic::{Column, Family, Job, Progress};
use rayon::prelude::*;

const COLUMNS: &str = "self_orthogonal dual_containing lcd log_hull gray_type reversible d_hamming d_lee d_euclid \
        d_homogeneous generators";

/// Each family with tables, and without.
fn twins() -> Vec<(Family, Family)> {
    let cyclic_over_z4 = [2, 4, 6, 8, 10, 12, 14, 16, 20].map(|length| (4, length, 1));
    let others = [(9, 3, 1), (9, 6, 8), (9, 9, 1), (9, 9, 8), (9, 12, 8), (25, 5, 1), (25, 5, 7), (49, 7, 18)];
    let twin = |(modulus, length, gamma): (u64, usize, i64)| {
        let family = Family::with_unit(modulus, length, gamma.into(), true, &Progress::new()).unwrap();
        (family.clone(), without_tables(&family).unwrap())
    };
    cyclic_over_z4.into_iter().chain(others).map(twin).collect()
}

fn columns() -> Vec<Column> {
    COLUMNS.split(' ').map(|name| name.parse().unwrap()).collect()
}

/// The rows without the cells that depend on the numbering. The generators tell the codes apart.
fn rows(job: Job) -> BTreeSet<Vec<String>> {
    let mut text = Vec::new();
    columns().into_iter().fold(job, Job::with).list(&mut text, &Progress::new()).unwrap();
    let mut rows = BTreeSet::new();
    for row in csv::Reader::from_reader(&text[..]).records() {
        let cells: Vec<String> = row.unwrap().iter().map(String::from).collect();
        assert!(rows.insert(cells[1..cells.len() - 2].to_vec()));
    }
    rows
}

#[test]
fn the_closed_form_has_the_rows_of_the_tables() {
    twins().par_iter().for_each(|(family, twin)| {
        assert!(rows(Job::new(family)) == rows(Job::new(twin)), "{family}");
        assert!(rows(Job::new(family).self_dual(true)) == rows(Job::new(twin).self_dual(true)), "{family}");
        for condition in ["self_dual", "self_orthogonal", "dual_containing", "reversible", "log_hull=4", "d_lee>=6"] {
            let passing = |family: &Family| rows(Job::new(family).filter(condition.parse().unwrap()));
            assert!(passing(family) == passing(twin), "{condition} in {family}");
        }
    });
}

#[test]
fn the_closed_form_has_the_counts_of_the_tables() {
    twins().par_iter().for_each(|(family, twin)| {
        for column in columns().into_iter().filter(|&column| column != Column::Generators).chain([Column::SelfDual]) {
            let counts = |family| Job::new(family).count_by(&[Column::LogSize, column], &Progress::new()).unwrap();
            assert!(counts(family) == counts(twin), "{column} in {family}");
        }
    });
}

#[test]
fn a_code_keeps_its_words_and_its_dual_in_the_order_of_the_tables() {
    twins().par_iter().for_each(|(family, twin)| {
        let order = into_tables(family, twin);
        let dual_order = into_tables(&family.dual(), &twin.dual());
        for code in twin.codes() {
            let in_family = order(&code);
            assert_eq!(in_family.generators(), code.generators());
            assert_eq!(in_family.dual(), dual_order(&code.dual()));
        }
    });
}
