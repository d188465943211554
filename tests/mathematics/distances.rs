//! Distances against listing all words.

use constacyclic::{BigUint, Code, Family, Job, Progress, Weight};
use rayon::prelude::*;

use crate::oracle::Space;
use crate::{families, family, named, numbers, of_every_kind, rows, with};

/// The distances, after checking that their words lie in the code and weigh as much.
fn attained(code: &Code) -> [Option<u64>; 5] {
    let (space, progress) = (Space::of(code.family()), Progress::new());
    let module = space.code(code);
    [(0, Weight::Hamming), (1, Weight::Lee), (2, Weight::Euclid), (3, Weight::Homogeneous), (4, Weight::GrayHamming)]
        .map(|(place, weight)| {
            let found = code.lightest_word(weight, &progress).unwrap()?;
            let word = space.word(&found.a, &found.b);
            assert_eq!(space.weights(&word)[place], found.weight, "{code:?}");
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
    all.extend(families(&[13, 16, 25, 27], 2..=6).into_iter().filter(|family| family.gamma() % 4 != 2));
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
        let [_, lee, _, homogeneous, gray_hamming] = attained(&named(name).generated_by([generator]).unwrap());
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
            assert_eq!(attained(&image.unwrap())[..2], ["d_hamming", "d_lee"].map(|column| row[column].parse().ok()));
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
            let word = family.generated_by([generator]).unwrap().lightest_hamming_word(&Progress::new()).unwrap();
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
        let punctured = attained(&family.generated_by([factors]).unwrap());
        assert_eq!(punctured[..2], [Some(d_hamming), Some(punctured_d_lee)], "length {length}");
        let shortened = attained(&family.generated_by([format!("f1 {factors}")]).unwrap());
        assert_eq!(shortened[..2], [Some(d_hamming + 1), Some(shortened_d_lee)], "length {length}");
    }
    let code = named("4 17 1 base").generated_by(["f2"]).unwrap();
    let space = Space::of(code.family());
    assert_eq!(space.distances(&space.code(&code))[..2], [Some(5), Some(7)]);
}

/// Long searches over Z4 go through the residue code. Those of twice the same words over Z8 do not.
#[test]
fn long_codes_over_z4_agree_between_the_two_searches() {
    for (length, step) in [(31, 41), (35, 17), (41, 1), (45, 211)] {
        let (family, doubled) = (named(&format!("4 {length} 1 base")), named(&format!("8 {length} 1 base")));
        for code in family.codes().step_by(step) {
            let [hamming, lee, euclid, homogeneous, gray_hamming] = attained(&code);
            let double = doubled.generated_by([format!("2({})", code.g())]).unwrap();
            assert_eq!(
                attained(&double),
                [hamming, lee.map(|d| 2 * d), euclid.map(|d| 4 * d), homogeneous.map(|d| 2 * d), gray_hamming],
                "{code:?}"
            );
        }
    }
}
