//! The quantum and the symbol-pair distance, against all words, all supports and published values.

use constacyclic::internals::count_work;
use constacyclic::{Code, Column, Family, Job, Progress, Value, Weight};
use rayon::prelude::*;

use crate::galois_rings::each_of;
use crate::oracle::Space;
use crate::{Row, named, rows, with};

/// After checking that a word of the code attains it, and that the column has it too.
fn distance(code: &Code, weight: Weight) -> Option<u64> {
    let found = code.lightest_word(weight, &Progress::new()).unwrap();
    let in_column = code.value(Column::Distance(weight), &Progress::new()).unwrap();
    assert_eq!(
        in_column.to_string(),
        found.as_ref().map(|word| word.weight.to_string()).unwrap_or_default(),
        "{code:?}"
    );

    let (found, space) = (found?, Space::of(code.family()));
    let (word, module) = (space.word(&found.a, &found.b), space.code(code));
    assert_eq!(space.weight(&word, weight), found.weight, "{code:?}");
    assert!(weight != Weight::Quantum || code.is_self_dual() || !space.is_in_hull_of_image(&word, &module), "{code:?}");
    assert_eq!(space.sum(&module, &vec![word]), module, "{code:?}");
    Some(found.weight)
}

fn is_degenerate(code: &Code, d_quantum: Option<u64>) -> bool {
    d_quantum.is_some() && d_quantum != distance(code, Weight::GrayHamming)
}

/// At most about so many, from all over the family.
fn some_codes(family: &Family, most: usize, is_wanted: impl Fn(&Code) -> bool) -> Vec<Code> {
    let codes: Vec<Code> = family.codes().filter(is_wanted).collect();
    codes.iter().step_by(codes.len() / most + 1).cloned().collect()
}

#[test]
fn published_quantum_codes() {
    for (length, dimension, expected) in [(5, 1, 3), (17, 9, 4), (17, 1, 7), (29, 1, 11)] {
        let job = Job::new(&named(&format!("F4 {length} 1 hermitian"))).filter("dual_containing".parse().unwrap());
        let best = job.best(Weight::Quantum, &Progress::new()).unwrap().codes.unwrap();
        let (code, found) = best.iter().find(|(code, _)| 2 * code.log_size() == length + dimension).unwrap();
        assert_eq!((*found, distance(code, Weight::Quantum)), (expected, Some(expected)));
    }
}

/// The theorem on repeated roots gives a word of weight 4, which lies in the hull.
#[test]
fn a_degenerate_code_with_repeated_roots() {
    let code = named("F2 42 1").generated_by(["x^20 + x^19 + x^18 + x^8 + x^7 + x^6 + x^2 + x + 1"]).unwrap();
    assert_eq!([Weight::Hamming, Weight::Quantum].map(|weight| distance(&code, weight)), [Some(4), Some(6)]);
}

#[test]
fn the_pair_distances_of_two_mds_codes() {
    let code = named("F4 5 1").with_zeros([1]).unwrap();
    assert_eq!([&code, &code.dual()].map(|code| distance(code, Weight::Pair)), [Some(4), Some(5)]);
}

/// Each kind has degenerate codes, for which some shortcut of the Hamming distance would be wrong.
#[test]
fn quantum_distances_are_those_of_all_words() {
    let repeated_roots = ["F2: 12 14 20 24: 1", "F3: 9 12: 1 -1", "F4: 10 12: 1 w", "F9: 6: 1 w^2"];
    let direct_sums = ["F2: 21 35 45: 1", "F4: 9 15 25: 1 w"];
    let with_u = ["F2+uF2: 4 6 7 8: 1 1+u", "F4+uF4: 3 4: 1 1+u"];
    // The shift moves the hull.
    let with_another_dual_family = ["F4+uF4: 3 4 5 6: w w+u 1+wu", "F8+uF8: 2 4: w w+u", "F4: 7 10: w", "F5: 6 10: 2"];
    for lines in [&repeated_roots[..], &direct_sums, &with_u, &with_another_dual_family] {
        let of_family = |family: &Family| {
            let space = Space::of(family);
            let most = 4096u64.ilog(family.alphabet().residue_field_size()) as usize;
            let is_degenerate = |code: &&Code| {
                let expected = space.quantum_distance(&space.code(code));
                assert_eq!(distance(code, Weight::Quantum), expected, "{code:?}");
                is_degenerate(code, expected)
            };
            some_codes(family, 40, |code| code.log_size() <= most).iter().filter(is_degenerate).count()
        };
        assert!(each_of(lines).par_iter().map(of_family).sum::<usize>() > 0, "{lines:?}");
    }
}

/// They have direct summands whose coordinates are not neighbours, and socles that are smaller than the code.
#[test]
fn pair_distances_are_those_of_all_words() {
    let lines = [
        "F2: 1 2 9 12 15 21 31: 1",
        "F3: 8 9 12: 1 -1",
        "F4: 9 10: 1 w",
        "F5: 10: 1 2",
        "Z4: 6 8 9: 1 -1",
        "F3+uF3: 6: 1 1+u",
        "GR(4,2)+uGR(4,2): 3: w",
    ];
    each_of(&lines).par_iter().for_each(|family| {
        let space = Space::of(family);
        let most = 4096u64.ilog(family.alphabet().residue_field_size()) as usize;
        for code in some_codes(family, 30, |code| code.log_size() <= most) {
            let expected = space.distributions(&space.code(&code))[Weight::Pair as usize].keys().nth(1).copied();
            assert_eq!(distance(&code, Weight::Pair), expected, "{code:?}");
        }
    });
}

/// These fields are so large that their searches go by forced zeros, and that their words cannot be listed.
#[test]
fn distances_over_large_fields_are_those_of_all_supports() {
    let families = each_of(&["F19: 9: 1", "F37: 9: -1", "F25: 10: 1", "F64: 9: 1", "F49: 8: w^6", "F17: 8: 1"]);
    families.par_iter().for_each(|family| {
        let (space, n) = (Space::of(family), family.length());
        // By the shift, it is enough to try those that have the first coordinate.
        let supports = || (1..1u32 << n).step_by(2);
        let pairs = |support: u32| ((support | support << 1 | support >> (n - 1)) % (1 << n)).count_ones().into();
        for code in some_codes(family, 24, |code| !code.is_self_dual()) {
            let module = space.code(&code);
            let words: Vec<(u32, _)> =
                supports().map(|support| (support, space.words_within(&module, support))).collect();
            let d_pair = words.iter().filter(|(_, basis)| !basis.is_empty()).map(|&(support, _)| pairs(support)).min();
            let outside =
                words.iter().filter(|(_, basis)| basis.iter().any(|word| !space.is_in_hull_of_image(word, &module)));
            let d_quantum = outside.map(|(support, _)| support.count_ones().into()).min();
            assert_eq!(
                [Weight::Pair, Weight::Quantum].map(|weight| distance(&code, weight)),
                [d_pair, d_quantum],
                "{code:?}"
            );
        }
    });
}

/// These searches are long enough to look words up, or to go through all words by orbits.
#[test]
fn the_quantum_distance_is_the_first_weight_that_the_hull_has_less_often() {
    let cases = [
        ("F2 93 1", 26),
        ("F2 105 1", 27),
        ("F2 56 1", 28),
        ("F4 45 1 hermitian", 13),
        ("F3 52 1", 15),
        ("F9 20 1 hermitian", 8),
    ];
    let degenerate = cases.par_iter().map(|&(name, most)| {
        let family = named(name);
        let weights = |code: &Code| match code.value(Column::HammingWeights, &Progress::new()).unwrap() {
            Value::Weights(weights) => weights,
            _ => panic!(),
        };
        let has_large_hull = |code: &Code| {
            (most - 4..=most).contains(&code.log_size())
                && (code.log_size() - 4..code.log_size()).contains(&code.log_hull())
        };
        let is_degenerate = |code: &&Code| {
            let hull = family.generated_by([code.g().to_string(), code.dual().g().to_string()]).unwrap().dual();
            let of_hull = weights(&hull);
            let expected = weights(code).into_iter().find(|term| !of_hull.contains(term)).map(|(weight, _)| weight);
            assert_eq!(distance(code, Weight::Quantum), expected, "{code:?}");
            is_degenerate(code, expected)
        };
        some_codes(&family, 8, has_large_hull).iter().filter(is_degenerate).count()
    });
    assert!(degenerate.sum::<usize>() > 3);
}

/// The first of its lightest words that a search by the shift would meet lie in the hull, though their shifts do not.
#[test]
fn the_shift_is_not_used_where_it_moves_the_hull() {
    let code = named("F4+uF4 35 w").code(6443u32).unwrap();
    assert_eq!([Weight::GrayHamming, Weight::Quantum].map(|weight| distance(&code, weight)), [Some(14); 2]);
}

/// Without a shift the passes rotate the code, but a word must be tested against the hull as it stands.
#[test]
fn a_rotated_word_is_tested_where_it_lies() {
    let family = named("F4+uF4 10 1+u");
    let (space, code) = (Space::of(&family), family.code(83u32).unwrap());
    assert_eq!([distance(&code, Weight::Quantum), space.quantum_distance(&space.code(&code))], [Some(8); 2]);
}

/// The sieve would mark a code with a word of its hull.
#[test]
fn the_rows_of_many_siblings_have_their_own_quantum_distances() {
    let mut degenerate = 0;
    for name in ["F2+uF2 12 1", "F4+uF4 4 1 hermitian", "F4+uF4 6 w"] {
        let family = named(name);
        let listed = rows(&with(Job::new(&family), &["d_gray_hamming", "d_quantum"]));
        degenerate += listed
            .iter()
            .filter(|row| !row["d_quantum"].is_empty() && row["d_quantum"] != row["d_gray_hamming"])
            .count();
        for (row, code) in listed.iter().zip(family.codes()).step_by(3) {
            assert_eq!(row["d_quantum"].parse().ok(), distance(&code, Weight::Quantum), "{code:?}");
        }
    }
    assert!(degenerate > 10);
}

/// A self-dual code has a distance only by convention. A code that holds it can have a greater one.
#[test]
fn a_self_dual_subcode_bounds_nothing() {
    let mut better_than_a_subcode = 0;
    for family in each_of(&["F2: 14 28 42: 1", "F2+uF2: 7 12: 1", "F9: 20: -1", "F4: 30: 1"]) {
        let job = Job::new(&family).filter("dual_containing".parse().unwrap());
        let all = rows(&with(job.clone(), &["d_quantum", "d_gray_hamming"]));
        let number = |row: &Row, column: &str| row[column].parse::<u64>().unwrap();
        for floor in 2..=6 {
            let expected: Vec<&Row> = all.iter().filter(|row| number(row, "d_quantum") >= floor).collect();
            let kept = rows(&job.clone().filter(format!("d_quantum>={floor}").parse().unwrap()));
            assert!(kept.iter().map(|row| &row["index"]).eq(expected.iter().map(|row| &row["index"])), "{family}");
        }
        let self_dual: Vec<Code> = family.self_dual_codes().collect();
        for row in all.iter().filter(|row| number(row, "d_quantum") > number(row, "d_gray_hamming")) {
            let code = family.code(number(row, "index")).unwrap();
            let is_lighter_subcode = |other: &Code| {
                family.generated_by([code.generators(), other.generators()]).unwrap() == code
                    && distance(other, Weight::Quantum) < Some(number(row, "d_quantum"))
            };
            better_than_a_subcode += usize::from(self_dual.iter().any(is_lighter_subcode));
        }
    }
    assert!(better_than_a_subcode > 0);
}

#[test]
fn a_pure_code_takes_hardly_more_work_than_its_hamming_distance() {
    for (name, zeros) in
        [("F4 53 1 hermitian", 1..=1), ("F2 103 1", 1..=1), ("F169 168 1 hermitian", 1..=9), ("F2 255 1", 1..=8)]
    {
        let work = |weight: Weight| {
            let code = named(name).with_zeros(zeros.clone()).unwrap();
            let (word, work) = count_work(1 << 40, |progress| code.lightest_word(weight, progress));
            (word.unwrap().unwrap().weight, work)
        };
        let [(d_hamming, of_hamming), (d_quantum, of_quantum)] = [Weight::Hamming, Weight::Quantum].map(work);
        assert!(d_quantum == d_hamming && of_quantum <= 2 * of_hamming, "{name}: {of_quantum} against {of_hamming}");
    }
}

#[test]
fn only_some_alphabets_have_quantum_codes() {
    for name in ["Z4 3 1", "F3+uF3 2 1", "GR(4,2) 3 1", "Z4+uZ4 1 1"] {
        let refusal = named(name).code(0u32).unwrap().value(Column::DQuantum, &Progress::new()).unwrap_err();
        assert!(refusal.to_string().contains("characteristic 2"), "{refusal}");
    }
}
