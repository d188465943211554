//! Hamming distances over fields with m > 1, in each layout and by each strategy.

use constacyclic::{BigUint, Code, Column, Family, Job, Progress, Value, Weight};
use rayon::prelude::*;

use crate::oracle::Space;
use crate::{named, rows};

/// After checking that a word of the code attains it.
fn distance(code: &Code) -> u64 {
    let word = code.lightest_word(Weight::Hamming, &Progress::new()).unwrap().unwrap();
    assert_eq!(word.a.iter().filter(|&&symbol| symbol != 0).count() as u64, word.weight);
    assert_eq!(&code.family().generated_by([code.g().to_string(), word.a.to_string()]).unwrap(), code);
    word.weight
}

/// Up to `most` codes of one dimension, from the first few thousand.
fn some_of_dimension(family: &Family, dimension: usize, most: usize) -> Vec<Code> {
    let mut text = [0; 1 << 20];
    let mut room = &mut text[..];
    let job = Job::new(family).filter(format!("log_size={dimension}").parse().unwrap());
    // It fails once the room is full.
    let _ = job.list(&mut room, &Progress::new());
    let written = (1 << 20) - room.len();
    let lines: Vec<&str> = str::from_utf8(&text[..written]).unwrap().lines().skip(1).collect();
    let indices = lines.iter().filter_map(|line| line.split_once(',')?.0.parse::<BigUint>().ok());
    indices.step_by(lines.len() / most + 1).map(|index| family.code(index).unwrap()).collect()
}

#[test]
fn quadratic_residue_codes_over_f4() {
    for (length, expected) in [(5, 4), (13, 6), (29, 12), (37, 12), (53, 16), (61, 18)] {
        let code = named(&format!("F4 {length} 1")).with_zeros([0, 1]).unwrap();
        assert_eq!((code.log_size(), distance(&code)), (length / 2, expected));
    }
}

#[test]
fn small_codes_of_every_layout_against_all_their_words() {
    let names = [
        "F4 63 w", "F4 85 1", "F4 255 1", "F8 63 1", "F8 73 1", "F8 133 1", "F9 40 w", "F9 80 1", "F9 140 1",
        "F16 51 1", "F25 24 1", "F27 26 1",
    ];
    names.par_iter().for_each(|name| {
        let family = named(name);
        let space = Space::of(&family);
        let dimensions = 1..=1100u64.ilog(family.alphabet().residue_field_size()) as usize;
        for code in dimensions.flat_map(|dimension| some_of_dimension(&family, dimension, 1)) {
            let words = &space.distributions(&space.code(&code))[Weight::Hamming as usize];
            assert_eq!(Some(&distance(&code)), words.keys().nth(1), "{code:?}");
            let expected = words.iter().map(|(&weight, &count)| (weight, count.into())).collect();
            assert_eq!(code.value(Column::HammingWeights, &Progress::new()).unwrap(), Value::Weights(expected));
        }
    });
}

/// The duals have a high rate, so their searches look words up. The small codes go by forced zeros.
#[test]
fn distances_are_the_first_weights_of_the_distributions() {
    let cases = [
        ("F4 63 1", 14),
        ("F4 85 1", 13),
        ("F8 21 1", 9),
        ("F8 63 1", 9),
        ("F8 73 1", 9),
        ("F9 20 w", 8),
        ("F9 40 1", 8),
        ("F9 80 1", 8),
        ("F16 15 1", 6),
        ("F16 51 1", 6),
        ("F25 24 1", 5),
        ("F27 26 1", 5),
        ("F64 21 1", 4),
    ];
    cases.par_iter().for_each(|&(name, dimension)| {
        for small in some_of_dimension(&named(name), dimension, 3) {
            for code in [small.dual(), small] {
                let Value::Weights(weights) = code.value(Column::HammingWeights, &Progress::new()).unwrap() else {
                    panic!()
                };
                assert_eq!(distance(&code), weights[1].0, "{code:?}");
            }
        }
    });
}

/// Putting the [3,2,2] code for each symbol gives a binary [3n,2k,2d], which is cyclic if 3 does not divide n.
#[test]
fn a_code_over_f4_has_half_the_distance_of_its_binary_image() {
    for length in [35, 43, 55, 65] {
        let (family, binary) = (named(&format!("F4 {length} 1")), named(&format!("F2 {} 1", 3 * length)));
        for row in rows(&Job::new(&family).sample(8u32, 1)).iter().filter(|row| row["log_size"] != "0") {
            let code = family.code(row["index"].parse::<BigUint>().unwrap()).unwrap();
            let bits = |symbol: u32| [symbol & 1, symbol >> 1, symbol.count_ones() % 2];
            let image: Vec<u32> = (0..3 * length).map(|place| bits(code.g()[place % length])[place % 3]).collect();
            let image = binary.generated_by([format!("{image:?}")]).unwrap();
            assert_eq!((image.log_size(), distance(&image)), (2 * code.log_size(), 2 * distance(&code)), "{code:?}");
        }
    }
}

#[test]
fn reed_solomon_codes_take_no_search() {
    let family = named("F256 255 1");
    for zeros in [1, 32, 127, 254] {
        let code = family.with_zeros(1..=zeros).unwrap();
        let (word, work) =
            constacyclic::internals::count_work(10, |progress| code.lightest_word(Weight::Hamming, progress));
        assert_eq!((word.unwrap().unwrap().weight, work), (zeros as u64 + 1, 0));
    }
}
