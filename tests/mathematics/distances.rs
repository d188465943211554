//! Distances against listing all words.

use constacyclic::{BigUint, Code, Family, Job, Progress, Weight};
use rayon::prelude::*;

use crate::oracle::{PerWeight, Space};
use crate::{families, family, named, numbers, of_every_kind, rows, with};

/// The distances, after checking that their words lie in the code and weigh as much.
fn attained(code: &Code) -> PerWeight<Option<u64>> {
    attained_in(code, Weight::ALL)
}

/// The same without the last two weights, which take long for large codes.
fn attained_in_sums(code: &Code) -> PerWeight<Option<u64>> {
    attained_in(code, &Weight::ALL[..Weight::Pair as usize])
}

fn attained_in(code: &Code, weights: &[Weight]) -> PerWeight<Option<u64>> {
    let (space, progress) = (Space::of(code.family()), Progress::new());
    let module = space.code(code);
    std::array::from_fn(|place| {
        let weight = Weight::ALL[place];
        if !weights.contains(&weight) || weight == Weight::Quantum && !space.has_quantum_codes() {
            return None;
        }
        let found = code.lightest_word(weight, &progress).unwrap()?;
        let word = space.word(&found.a, &found.b);
        assert_eq!(space.weight(&word, weight), found.weight, "{code:?}");
        assert_eq!(space.sum(&module, &vec![word]), module, "{code:?}");
        Some(found.weight)
    })
}

/// Some codes of each size up to `most_words`.
fn small_codes(family: &Family, most_words: u64) -> Vec<Code> {
    let sizes = 0..=most_words.ilog(family.prime());
    let of_size = |size: u32| {
        let rows = rows(&Job::new(family).filter(format!("log_size={size}").parse().unwrap()));
        let stride = rows.len() / 3 + 1;
        rows.into_iter().rev().step_by(stride).map(|row| family.code(row["index"].parse::<BigUint>().unwrap()).unwrap())
    };
    sizes.flat_map(of_size).collect()
}

#[test]
fn distances_are_those_of_listing_all_words() {
    let mut all = families(&[2, 3, 4, 5, 7, 8, 9], 1..=12);
    all.extend(families(&[13, 16, 25, 27], 2..=6).into_iter().filter(|family| family.unit().gamma % 4 != 2));
    all.extend(
        [
            (2, 21, 1),
            (2, 36, 1),
            (2, 70, 1),
            (4, 35, 1),
            (4, 40, 3),
            (4, 65, 1),
            (3, 26, 1),
            (3, 72, 1),
            (8, 20, 3),
            (5, 24, 1),
            (256, 3, 3),
            (256, 2, -1),
            (131, 5, 1),
            (10_007, 2, 1),
        ]
        .map(family),
    );
    all.extend(
        [(2, 10), (3, 6), (4, 4), (4, 6), (4, 7), (8, 2), (9, 3)].into_iter().flat_map(|(q, n)| of_every_kind(q, n)),
    );
    all.par_iter().for_each(|family| {
        let space = Space::of(family);
        for code in small_codes(family, 11_000) {
            assert_eq!(attained(&code), space.distances(&space.code(&code)), "{code:?}");
        }
    });
}

/// Each was found by listing every word, with another program.
#[test]
fn the_weights_of_papers() {
    for (name, generator, expected) in [
        ("8 7 1 base", "x^3 + 6x^2 + 5x + 7", [5, 8, 3]),
        ("4 7 1", "x^3 + 2x^2 + x + 3", [4, 12, 3]),
        ("5 4 1", "3x^3 + 4x^2 + 2x + 1", [6, 16, 4]),
        ("3 2 1+u", "u(x + 1)", [4, 6, 4]),
    ] {
        let [_, lee, _, homogeneous, gray_hamming, ..] = attained(&named(name).generated_by([generator]).unwrap());
        assert_eq!([lee, homogeneous, gray_hamming], expected.map(Some), "{name}");
    }
}

/// x → −x keeps both weights, but takes codes with γ = 1 and odd length to γ = −1.
#[test]
fn large_codes_keep_their_distances_under_an_isometry() {
    for (modulus, length, gamma) in [(4, 15, 1), (4, 21, 1), (8, 7, 3), (9, 9, 2), (5, 11, 2), (16, 7, 1)] {
        let (family, mirrored) = (family((modulus, length, gamma)), family((modulus, length, -gamma)));
        for row in rows(&with(Job::new(&family).sample(family.count().min(60u32.into()), 3), &["d_hamming", "d_lee"])) {
            let flipped = |column: &str| {
                numbers(&row[column])
                    .iter()
                    .enumerate()
                    .map(|(i, c)| format!("{c}(-x)^{i}"))
                    .collect::<Vec<_>>()
                    .join("+")
            };
            let image = mirrored
                .generated_by([format!("{} + u({})", flipped("g"), flipped("a")), format!("u({})", flipped("h"))]);
            assert_eq!(
                attained_in_sums(&image.unwrap())[..2],
                ["d_hamming", "d_lee"].map(|column| row[column].parse().ok())
            );
        }
    }
}

/// Reed–Solomon codes have the distance n − k + 1, here over fields too large to list a word's multiples.
#[test]
fn hamming_distances_over_large_fields() {
    for (p, n) in [(2_147_483_647u64, 9), (10_009, 12), (13, 12)] {
        let family = family((p, n, 1));
        let power = |base: u64, exponent: usize| (0..exponent).fold(1, |product, _| product * base % p);
        let roots = family.factors().into_iter().map(|factor| p - u64::from(factor.f[0]));
        let primitive = roots.into_iter().find(|&root| (1..n).all(|j| power(root, j) != 1)).unwrap();
        for zeros in 1..n {
            let generator: String = (0..zeros).map(|j| format!("(x-{})", power(primitive, j))).collect();
            let word = family
                .generated_by([generator])
                .unwrap()
                .lightest_word(constacyclic::Weight::Hamming, &Progress::new())
                .unwrap();
            assert_eq!(word.unwrap().weight, zeros as u64 + 1);
        }
    }
}

/// The extended lifts to Z4 of these binary quadratic-residue codes have transitive groups, and the Lee distances 8,
/// 12, 14 and 18 (Bonnecaze, Solé and Calderbank; Pless and Qian). Shortening keeps that distance. Puncturing takes at
/// most 2 from it, and a word shows that it does so, except at length 17, where all words are listed.
#[test]
fn lifted_quadratic_residue_codes() {
    for (length, factors, d_hamming, punctured_d_lee, shortened_d_lee) in
        [(17, "f2", 5, 7, 8), (23, "f2", 7, 10, 12), (31, "f2 f4 f5", 7, 12, 14), (47, "f2", 11, 16, 18)]
    {
        let family = family((4, length, 1));
        let punctured = attained_in_sums(&family.generated_by([factors]).unwrap());
        assert_eq!(punctured[..2], [Some(d_hamming), Some(punctured_d_lee)], "length {length}");
        let shortened = attained_in_sums(&family.generated_by([format!("f1 {factors}")]).unwrap());
        assert_eq!(shortened[..2], [Some(d_hamming + 1), Some(shortened_d_lee)], "length {length}");
    }
    let code = named("4 17 1 base").generated_by(["f2"]).unwrap();
    let space = Space::of(code.family());
    assert_eq!(space.distances(&space.code(&code))[..2], [Some(5), Some(7)]);
}

/// Long searches over Z4 go through the residue code. Those of twice the same words over Z8 do not.
#[test]
fn long_codes_over_z4_agree_between_the_two_searches() {
    let of_base_ring = [("31 1", 41), ("35 1", 17), ("41 1", 1), ("45 1", 211), ("47 -1", 5), ("46 -1", 13)];
    let names = of_base_ring.map(|(name, step)| (format!("{name} base"), step));
    for (name, step) in names.into_iter().chain([("23 -1".into(), 1_000_003)]) {
        let (family, doubled) = (named(&format!("4 {name}")), named(&format!("8 {name}")));
        for index in (0..u64::try_from(family.count()).unwrap()).step_by(step) {
            let code = family.code(index).unwrap();
            let [hamming, lee, euclid, _, gray_hamming, ..] = attained_in_sums(&code);
            let generators = [format!("2({}) + 2({})u", code.g(), code.a()), format!("2({})u", code.h())];
            let double = if family.is_base_ring() {
                doubled.generated_by([format!("2({})", code.g())])
            } else {
                doubled.generated_by(generators)
            };
            let of_double = attained_in_sums(&double.unwrap());
            assert_eq!(of_double[..3], [hamming, lee.map(|d| 2 * d), euclid.map(|d| 4 * d)], "{code:?}");
            assert_eq!(of_double[Weight::GrayHamming as usize], gray_hamming, "{code:?}");
        }
    }
}

/// The Hamming distance of a code over a field, after checking that a word attains it.
fn over_field(code: &Code) -> u64 {
    let word = code.lightest_word(constacyclic::Weight::Hamming, &Progress::new()).unwrap().unwrap();
    assert_eq!(word.a.iter().filter(|&&entry| entry != 0).count() as u64, word.weight);
    let with_word = code.family().generated_by([code.g().to_string(), word.a.to_string()]).unwrap();
    assert_eq!(&with_word, code);
    word.weight
}

/// With the distances of the literature.
#[test]
fn quadratic_residue_codes_over_small_fields() {
    for (name, distance) in
        [("2 79", 15), ("2 97", 15), ("2 103", 19), ("3 47", 14), ("3 59", 17), ("5 41", 13), ("7 31", 12)]
    {
        let family = named(&format!("{name} 1 base"));
        assert_eq!(over_field(&family.generated_by(["f2"]).unwrap()), distance, "{name}");
        assert_eq!(over_field(&family.generated_by(["f1 f2"]).unwrap()), distance + 1, "{name}");
    }
}

/// The zeros are α, α², …, α^(`designed_distance` − 1), for a root α of a primitive polynomial, given as bits.
fn binary_bch_code(primitive: u32, designed_distance: usize) -> Code {
    let degree = primitive.ilog2();
    let length = (1 << degree) - 1;
    let times_alpha = |&power: &u32| Some(if power >> (degree - 1) == 1 { power << 1 ^ primitive } else { power << 1 });
    let powers: Vec<u32> = std::iter::successors(Some(1), times_alpha).take(length).collect();
    let family = named(&format!("2 {length} 1 base"));
    let mut generator = String::new();
    for factor in family.factors() {
        let terms = || factor.f.iter().enumerate().filter(|&(_, &c)| c == 1);
        if (1..designed_distance).any(|j| terms().fold(0, |sum, (i, _)| sum ^ powers[i * j % length]) == 0) {
            generator += &format!("({})", factor.f);
        }
    }
    family.generated_by([generator]).unwrap()
}

/// No search could cover the weights below these distances.
#[test]
fn long_bch_codes() {
    for (primitive, dimension, distance) in [(0x211, 484, 7), (0x11d, 199, 15), (0x11d, 37, 91), (0x409, 973, 11)] {
        let code = binary_bch_code(primitive, distance);
        assert_eq!((code.log_size(), over_field(&code)), (dimension, distance as u64));
    }
}

/// Some of these are searched by forced zeros, some by look-up, and some are counted, themselves or by their duals.
#[test]
fn distances_are_the_first_weights_of_the_distributions() {
    let cases = [
        ("2 127 1 base", 28, 211),
        ("2 341 1 base", 30, 41),
        ("3 80 1 base", 16, 501),
        ("3 121 2 base", 15, 31),
        ("5 62 1 base", 10, 67),
        ("5 156 1 base", 9, 29),
        ("7 24 3 base", 9, 1),
        ("11 15 1 base", 7, 7),
        ("31 10 1 base", 5, 7),
        ("4 63 1 base", 26, 97),
        ("4 127 1 base", 28, 211),
    ];
    cases.par_iter().for_each(|&(name, most_log_size, step)| {
        let family = named(name);
        let degrees: Vec<usize> = family.factors().iter().map(|factor| factor.f.len() - 1).collect();
        let exponent = family.modulus().ilog(family.prime()) as usize;
        // Products of a few factors, which a simple recurrence picks.
        for seed in 1..=6 {
            let mut chosen: Vec<usize> = Vec::new();
            for i in (0..degrees.len()).map(|turn| (seed * step + turn * turn * seed + turn) % degrees.len()) {
                let log_size = exponent * (degrees[i] + chosen.iter().map(|&j| degrees[j]).sum::<usize>());
                if !chosen.contains(&i) && log_size <= most_log_size {
                    chosen.push(i);
                }
            }
            let product: String = chosen.iter().map(|i| format!("f{} ", i + 1)).collect();
            let large = family.generated_by([format!("1 {product}")]).unwrap();
            for code in [large.dual(), large] {
                let job = Job::new(code.family()).range(code.index(), Some(code.index() + 1u32));
                let (distance, weights) =
                    if exponent > 1 { ("d_lee", "lee_weights") } else { ("d_hamming", "hamming_weights") };
                let row = &rows(&with(job, &[distance, weights]))[0];
                let first_weight = row[weights].split("],[").nth(1).map_or("", |pair| pair.split(',').next().unwrap());
                assert_eq!(row[distance], first_weight, "{code:?}");
            }
        }
    });
}
