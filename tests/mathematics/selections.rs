//! Conditions and samples.

use std::collections::BTreeSet;

use constacyclic::{BigUint, Job};

use crate::{EXTRA_COLUMNS, Row, family, named, rows, with};

pub fn indices(job: &Job) -> Vec<String> {
    rows(job).iter().map(|row| row["index"].clone()).collect()
}

pub fn passes(row: &Row, condition: &str) -> bool {
    let (column, rest) = condition.split_at(condition.find(['=', '<', '>', '!']).unwrap());
    let (operator, value) = rest.split_at(rest.find(|c| !"=<>!".contains(c)).unwrap());
    let order = (row[column].len(), row[column].as_str()).cmp(&(value.len(), value));
    let symbol = ["<", "=", ">"][(order as i32 + 1) as usize];
    !row[column].is_empty() && if operator == "!=" { order.is_ne() } else { operator.contains(symbol) }
}

#[test]
fn conditions_keep_exactly_the_rows_that_pass() {
    let conditions = [
        "log_size=12",
        "log_size<3",
        "log_size!=12",
        "log_size>=9 log_size<=13",
        "log_size=999",
        "index>=1000",
        "index<3",
        "index>400 index<=500 log_size>9",
        "index<0",
        "reversible=true",
        "d_euclid>=12",
        "self_dual=true",
        "self_dual=false",
        "lcd=true",
        "self_orthogonal=true",
        "dual_containing!=false",
        "log_hull>4",
        "dual_index<77",
        "gray_type=[4,4]",
        "gray_type!=[6,0]",
        "d_hamming=2",
        "d_hamming>2 log_size>4",
        "d_lee>=8",
        "d_lee>4 lcd=false",
        "d_lee=6",
        "d_lee<=3",
        "d_lee!=4",
        "d_lee>=99",
    ];
    for family in ["4 7 1", "4 6 3", "9 6 4", "4 6 1+u"].map(named) {
        let whole = Job::new(&family);
        let part = whole.clone().range(333u32.into(), Some(1001u32.into()));
        let first = whole.clone().range(0u32.into(), Some(2000u32.into()));
        for job in [first, whole.self_dual(true), part.clone(), part.sample(100u32, 5)] {
            let all = rows(&with(job.clone(), &EXTRA_COLUMNS));
            for condition in conditions {
                let kept = rows(&condition.split(' ').fold(job.clone(), |job, part| job.filter(part.parse().unwrap())));
                let expected: Vec<&Row> =
                    all.iter().filter(|row| condition.split(' ').all(|part| passes(row, part))).collect();
                assert_eq!(kept.len(), expected.len(), "{condition} in {family}");
                assert!(
                    kept.iter().zip(expected).all(|(kept, row)| kept.iter().all(|(name, value)| row[name] == *value))
                );
            }
        }
    }
}

/// Generating these families would take years.
#[test]
fn conditions_on_the_size_skip_the_rest_of_a_huge_family() {
    for (parameters, size) in [((8, 28, 3), 5), ((8, 28, 3), 160), ((4, 96, 3), 7), ((4, 63, 1), 6), ((4, 256, 3), 12)]
    {
        let family = family(parameters);
        let found = indices(&Job::new(&family).filter(format!("log_size={size}").parse().unwrap()));
        let expected =
            crate::common::count_by_size(&family).into_iter().find(|&(log_size, _)| log_size == size).unwrap().1;
        assert_eq!(BigUint::from(found.iter().collect::<BTreeSet<_>>().len()), expected);
    }
}

#[test]
fn a_sample_of_everything_is_a_permutation_and_starts_with_every_smaller_one() {
    for (parameters, self_dual) in [((4, 7, 1), false), ((4, 7, 1), true), ((5, 4, 2), false)] {
        let job = Job::new(&family(parameters)).self_dual(self_dual);
        let all = indices(&job);
        let sample = indices(&job.clone().sample(all.len(), 9));
        assert_eq!(sample.iter().collect::<BTreeSet<_>>(), all.iter().collect());
        assert_eq!(indices(&job.sample(2u32, 9)), sample[..2]);
    }
}

#[test]
fn every_ordered_pair_is_drawn_equally_often() {
    let job = Job::new(&family((4, 1, 1)));
    let mut counts = std::collections::HashMap::new();
    (0..4200).for_each(|seed| *counts.entry(indices(&job.clone().sample(2u32, seed))).or_insert(0.0) += 1.0);
    let chi_square: f64 = counts.values().map(|count| (count - 100.0f64).powi(2) / 100.0).sum();
    // With 41 degrees of freedom, 75 is passed once in a thousand times.
    assert!(counts.len() == 42 && chi_square < 75.0, "{chi_square}");
}

/// Users cite these. A separate program made them from the recipe in docs/format.md.
#[test]
fn samples_never_change() {
    assert_eq!(indices(&Job::new(&family((8, 14, 3))).sample(3u32, 1)), ["30122090", "2080576", "48505424"]);
    assert_eq!(
        indices(&Job::new(&family((4, 640, 3))).sample(1u32, u64::MAX))[0][..30],
        *"536779635927040346243923620097"
    );
}

/// Ranges and samples of stored catalogues are positions in this order.
#[test]
fn the_self_dual_order_never_changes() {
    let digest = |parameters| {
        let job = Job::new(&family(parameters)).self_dual(true);
        xxhash_rust::xxh64::xxh64(indices(&job).join(",").as_bytes(), 0)
    };
    let digests =
        [(8, 14, 3), (4, 12, 3), (32, 6, 3), (16, 7, 3), (3, 12, 1), (27, 4, 4), (2, 16, 1), (25, 4, 2)].map(digest);
    assert_eq!(
        digests,
        [
            2618822886478319049,
            5479563923261240634,
            4970979112157020918,
            8072988909538402669,
            15222585407923036984,
            14492235160562854413,
            3795631109585378949,
            12220107220195849268
        ]
    );
}
