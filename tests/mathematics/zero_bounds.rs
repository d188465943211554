//! What the zeros of a code tell of its weights, against its weight distribution.

use constacyclic::internals::{bound_from_zeros, weight_classes_from_zeros};
use constacyclic::{Column, Family, Job, Progress, Value};

#[test]
fn no_word_is_lighter_than_the_bound_or_has_a_weight_that_is_ruled_out() {
    let binary = [7, 14, 15, 17, 21, 23, 24, 31, 33, 35].map(|length| (2, length, 1));
    let others = [(3, 11, 1), (3, 13, 2), (3, 14, 2), (3, 12, 1), (3, 20, 2), (4, 15, 1), (4, 6, 3), (9, 8, 2)];
    let larger = [(5, 6, 2), (5, 12, 1), (5, 12, 3), (5, 13, 4), (7, 8, 3), (7, 9, 2), (7, 12, 1), (13, 7, 5)];
    let progress = Progress::new();
    let mut divisors = Vec::new();
    let of_integers = binary.into_iter().chain(others).chain(larger);
    let of_integers = of_integers
        .map(|(modulus, length, gamma)| Family::with_unit(modulus, length, i64::into(gamma), true, &progress).unwrap());
    let of_extensions =
        ["F4 15 1", "F4 17 1", "F4 21 w", "F8 9 1", "F8 7 w", "F9 10 1", "F9 10 w", "F9 10 -1", "F16 5 w"];
    for family in of_integers.chain(of_extensions.map(crate::named)) {
        for code in family.codes().filter(|code| code.log_size() > 0) {
            let Value::Weights(weights) = code.value(Column::HammingWeights, &progress).unwrap() else { panic!() };
            assert!(bound_from_zeros(&code, u64::MAX) <= weights[1].0, "{code:?}");
            let (divisor, remainder) = weight_classes_from_zeros(&code);
            assert!(weights.iter().all(|(weight, _)| [0, remainder].contains(&(weight % divisor))), "{code:?}");
            divisors.push(divisor);
        }
    }
    assert!([2, 3, 4, 5, 7, 8, 9, 16].iter().all(|divisor| divisors.contains(divisor)));
}

/// The code of the ovoid over F4 has the weights 12 and 16. The others are simplex codes.
#[test]
fn the_zeros_give_divisors_over_larger_fields() {
    for (name, dimension, divisor) in [("F4 17 1", 4, 4), ("F8 73 1", 3, 64), ("F9 10 w", 2, 9)] {
        let divisors =
            crate::rows(&Job::new(&crate::named(name)).filter(format!("log_size={dimension}").parse().unwrap()))
                .into_iter()
                .map(|row| {
                    weight_classes_from_zeros(&crate::named(name).code(row["index"].parse::<u64>().unwrap()).unwrap()).0
                });
        assert_eq!(divisors.max(), Some(divisor), "{name}");
    }
}

/// The quadratic-residue code of length 17 has the distance 5.
#[test]
fn the_bound_of_hartmann_and_tzeng_can_exceed_the_bch_bound() {
    let code = crate::named("2 17 1 base").generated_by(["f2"]).unwrap();
    assert_eq!(bound_from_zeros(&code, 0), 4);
    assert_eq!(bound_from_zeros(&code, u64::MAX), 5);
}
