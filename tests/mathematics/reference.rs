//! Values computed outside this project.

use std::collections::BTreeMap;

use constacyclic::{Job, Progress};
use serde_json::Value;

use crate::{EXTRA_COLUMNS, family, named, rows, with};

/// The file has the histograms of a separate listing of all ideals by linear algebra.
#[test]
fn histograms_of_41_small_families() {
    let expected: Vec<Value> = serde_json::from_str(include_str!("../data/families.json")).unwrap();
    assert_eq!(expected.len(), 41);
    for expected in expected {
        let number = |key: &str| expected[key].as_u64().unwrap();
        let family =
            named(&format!("{} {} {}", number("modulus"), number("length"), expected["gamma"]).replace('"', ""));
        let rows = rows(&with(Job::new(&family), &EXTRA_COLUMNS));
        let histogram = |column: &str| {
            let mut counts: BTreeMap<String, u64> = BTreeMap::new();
            rows.iter().for_each(|row| *counts.entry(row[column].clone()).or_default() += 1);
            counts
        };
        assert_eq!((family.count(), family.count_self_dual()), (number("total").into(), number("self_dual").into()));
        for flag in ["self_dual", "self_orthogonal", "dual_containing", "lcd"] {
            assert_eq!(histogram(flag)["true"], number(flag), "{flag} of {family}");
        }
        for column in ["log_size", "log_hull", "gray_type", "d_hamming", "d_lee"] {
            assert_eq!(serde_json::to_value(histogram(column)).unwrap(), expected[column], "{column} of {family}");
        }
        let by_size = crate::common::count_by_size(&family)
            .into_iter()
            .map(|(size, count)| (size.to_string(), count.try_into().unwrap()));
        assert_eq!(by_size.collect::<BTreeMap<String, u64>>(), histogram("log_size"));
    }
}

/// From the closed form, and from the sizes of kernels found by elimination.
#[test]
fn larger_counts() {
    for (parameters, total, self_dual) in [
        ((8, 14, 3), 49_612_451u128, 10_087u64),
        ((8, 28, 3), 134_534_579_348_575, 20_243_755),
        ((4, 21, 1), 50_690_367, 8_073),
        ((4, 32, 3), 42_949_672_823, 393_211),
        ((4, 63, 1), 377_458_379_185_380_110_163, 23_868_478_413),
    ] {
        let family = family(parameters);
        assert_eq!((family.count(), family.count_self_dual()), (total.into(), self_dual.into()));
    }
}

/// By linear algebra, one component at a time, apart from the last two: those are published at
/// doi 10.1007/s10623-019-00629-6 and doi 10.1007/s12190-018-1188-6.
#[test]
fn counts_beyond_chain_rings() {
    for (name, total, self_dual) in [
        ("4 8 1", Some(91_011u32), Some(839u32)),
        ("4 12 1+2u", Some(4_441_095), Some(1_909)),
        ("4 14 1", Some(8_062_027), Some(3_031)),
        ("4 15 1+2u", Some(583_443), Some(945)),
        ("8 4 5", Some(6_859), Some(191)),
        ("9 6 1", Some(167_281), Some(121)),
        ("4 8 1 base", Some(135), None),
        ("4 16 1 base", Some(2_519), None),
        ("4 21 1 base", Some(729), None),
        ("4 30 1 base", None, Some(315)),
        ("9 24 1 base", Some(10_061_824), Some(544)),
    ] {
        let family = named(name);
        assert_eq!(
            (total.map(|_| family.count()), self_dual.map(|_| family.count_self_dual())),
            (total.map(Into::into), self_dual.map(Into::into))
        );
    }
}

/// From the same source as those below.
#[test]
fn cyclic_codes_of_even_length_over_z4() {
    for (length, generators, gray_type, d_lee) in [
        (10, "<x^6 + x^5 + 3x + 3, 2x^2 + 2>", [4, 4], 4),
        (10, "<x^5 + 3, 2>", [5, 5], 2),
        (14, "<x^5 + x^4 + 3x^3 + 3, 2x^4 + 2x^2 + 2x + 2>", [9, 1], 4),
        (30, "2x^16 + 2x^13 + 2x^11 + 2x^10 + 2x^7 + 2x^3 + 2x^2 + 2", [0, 14], 16),
    ] {
        let code = named(&format!("4 {length} 1 base")).generated_by([generators]).unwrap();
        assert_eq!(code.gray_type(), gray_type);
        assert_eq!(code.lightest_lee_word(&Progress::new()).unwrap().unwrap().weight, d_lee);
    }
}

/// Computed with Magma, and published at github.com/Gidowu/Z4-Cyclic-Negacyclic-Codes.
#[test]
fn cyclic_codes_over_z4() {
    for (length, generator, k1, k2, d_lee) in [
        (7, "3*x^3 + 2*x^2 + 3*x + 1", 4, 0, 4),
        (7, "3*x^4 + 3*x^3 + x^2 + 2*x + 3", 3, 0, 6),
        (7, "x^7 + 2*x^3 + 2*x + 1", 0, 4, 6),
        (15, "x^11 + x^10 + 3*x^9 + x^8 + 3*x^6 + x^4 + x^3 + 2*x^2 + 2*x + 1", 4, 4, 8),
        (23, "3*x^11 + 2*x^10 + x^9 + x^7 + x^6 + x^5 + 2*x^4 + 3*x + 1", 12, 0, 10),
    ] {
        let code = family((4, length, 1)).generated_by([generator]).unwrap();
        assert_eq!(code.gray_type(), [2 * k1, 2 * k2]);
        assert_eq!(code.lightest_lee_word(&Progress::new()).unwrap().unwrap().weight, d_lee);
    }
}

#[test]
fn inputs_of_kinds_that_trip_other_systems() {
    let factors: Vec<String> = family((25, 4, 1)).factors().iter().map(|factor| factor.f.to_string()).collect();
    assert_eq!(factors, ["x + 1", "x + 7", "x + 18", "x + 24"]);

    let repeated = family((2, 6, 1));
    assert_eq!(repeated.count(), 63u32.into());
    assert_eq!(
        repeated.codes().filter(|code| code.constituents().iter().all(|ideal| ideal.paper_type == "I")).count(),
        9
    );

    let cyclic = family((4, 7, 1));
    let zero = cyclic.generated_by(["0"]).unwrap();
    assert_eq!((zero.log_size(), zero.index() + 1u32, zero.dual().index()), (0, cyclic.count(), 0u32.into()));
    assert_eq!(zero.lightest_lee_word(&Progress::new()).unwrap(), None);
    assert_eq!(zero.lightest_word(constacyclic::Weight::Hamming, &Progress::new()).unwrap(), None);
    assert!(family((4, 1, 1)).generated_by(["2"]).unwrap().is_self_dual());

    let g = "x^3 + 2x^2 + x + 3 + u";
    for other in [g, "0", "x(x^3 + 2x^2 + x + 3 + u)"] {
        assert_eq!(cyclic.generated_by([g, other]).unwrap(), cyclic.generated_by([g]).unwrap());
    }
    assert_eq!(cyclic.generated_by(["x^7 + 1"]).unwrap(), cyclic.generated_by(["2"]).unwrap());
}
