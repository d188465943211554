//! Codes that are named by their zeros, against the textbooks and against evaluating their words.

use constacyclic::{Code, Error, Family, Progress, Weight};
use proptest::prelude::*;

use crate::oracle::Space;
use crate::properties::any_family;
use crate::{named, seeded};

fn distance(code: &Code, weight: Weight) -> u64 {
    code.lightest_word(weight, &Progress::new()).unwrap().unwrap().weight
}

fn with_zeros(name: &str, exponents: impl IntoIterator<Item = i64>) -> Code {
    named(name).with_zeros(exponents).unwrap()
}

#[test]
fn binary_bch_codes() {
    assert_eq!(with_zeros("2 7 1 base", [1]).generators(), "x^3 + x + 1");
    assert_eq!(with_zeros("2 15 1 base", [1, 3, 5]).generators(), "x^10 + x^8 + x^5 + x^4 + x^2 + x + 1");
    for (length, designed, dimension) in
        [(15, 5, 7), (15, 7, 5), (31, 7, 16), (31, 11, 11), (63, 11, 36), (127, 7, 106)]
    {
        let code = with_zeros(&format!("2 {length} 1 base"), 1..designed);
        assert_eq!((code.log_size(), distance(&code, Weight::Hamming)), (dimension, designed as u64));
    }
    // The Melas code.
    assert_eq!(distance(&with_zeros("2 31 1 base", [1, -1]), Weight::Hamming), 5);
}

#[test]
fn reed_solomon_codes_meet_the_singleton_bound() {
    // With α = 5, this is (x − 5)(x − 4).
    assert_eq!(with_zeros("7 6 1 base", [1, 2]).generators(), "x^2 + 5x + 6");
    for p in [5, 7, 11, 13] {
        for (first, count) in [(0, 1), (1, 2), (2, 3), (-1, p - 2)] {
            let code = with_zeros(&format!("{p} {} 1 base", p - 1), first..first + count);
            assert_eq!((code.log_size() as i64, distance(&code, Weight::Hamming) as i64), (p - 1 - count, count + 1));
        }
    }
}

#[test]
fn golay_codes() {
    let binary = with_zeros("2 23 1 base", [1]);
    assert_eq!(binary.generators(), "x^11 + x^9 + x^7 + x^6 + x^5 + x + 1");
    assert_eq!(binary.zeros().unwrap(), [1, 2, 3, 4, 6, 8, 9, 12, 13, 16, 18]);
    assert_eq!((binary.log_size(), distance(&binary, Weight::Hamming)), (12, 7));

    let ternary = with_zeros("3 11 1 base", [1]);
    assert_eq!(ternary.zeros().unwrap(), [1, 3, 4, 5, 9]);
    assert_eq!((ternary.log_size(), distance(&ternary, Weight::Hamming)), (6, 5));
}

/// The zeros α, α³, …, α^(2t−1) correct t errors in the Lee metric, if 2t − 1 < p.
#[test]
fn berlekamps_negacyclic_codes() {
    for (p, length, t, dimension) in
        [(5, 12, 1, 10), (5, 12, 2, 8), (7, 24, 2, 20), (7, 24, 3, 18), (11, 5, 2, 3), (5, 62, 2, 56)]
    {
        let code = with_zeros(&format!("{p} {length} -1 base"), (1..2 * t).step_by(2));
        assert_eq!(code.family().order_of_alpha(), 2 * length);
        assert_eq!((code.log_size(), distance(&code, Weight::Lee)), (dimension, 2 * t as u64 + 1), "{code:?}");
    }
}

#[test]
fn the_punctured_octacode() {
    let code = with_zeros("4 7 1 base", [1]);
    assert_eq!(code.generators(), "x^3 + 2x^2 + x + 3");
    assert_eq!((code.gray_type(), distance(&code, Weight::Lee)), (vec![4, 0], 4));
    // A check entry gives the octacode, which is self-dual and has the weights of the Nordstrom–Robinson code.
    let space = Space::of(&named("4 8 1 base"));
    let extended = |row: &Vec<u32>| [&row[..], &[3 * row.iter().sum::<u32>() % 4]].concat();
    let rows: Vec<Vec<u32>> = code.gray_matrix().iter().map(extended).collect();
    let octacode =
        space.span(rows.iter().flat_map(|row| [space.word(row, &[0; 8]), space.word(&[0; 8], row)]).collect());
    assert_eq!(space.dual(&octacode), octacode);
    let [_, lee, ..] = space.distributions(&octacode);
    assert_eq!(Vec::from_iter(lee), [(0, 1), (6, 112), (8, 30), (10, 112), (16, 1)]);
}

#[test]
fn another_alpha_gives_the_same_weights() {
    let weights = |name: &str, exponents: [i64; 2], multiplier: i64| {
        let code = with_zeros(name, exponents.map(|exponent| exponent * multiplier));
        let space = Space::of(code.family());
        (code.index(), space.distributions(&space.code(&code.dual())))
    };
    for (name, exponents, multiplier) in
        [("4 15 1 base", [1, 3], 7), ("5 12 -1 base", [1, 3], 7), ("3 10 -1", [1, 5], 11)]
    {
        let (own, other) = (weights(name, exponents, 1), weights(name, exponents, multiplier));
        assert!(own.0 != other.0 && own.1 == other.1, "{name}");
    }
}

#[test]
fn for_other_units_it_may_change_the_lee_distance() {
    let codes = [[1, 2], [3, 6]].map(|exponents| with_zeros("25 8 6 base", exponents));
    assert_eq!(codes.each_ref().map(|code| distance(code, Weight::Lee)), [6, 4]);
    for weight in [Weight::Hamming, Weight::Homogeneous] {
        assert_eq!(distance(&codes[0], weight), distance(&codes[1], weight));
    }
}

#[test]
fn what_names_no_code_is_refused() {
    for (name, exponent, words) in [
        ("5 12 -1 base", 2, "α^2 is no root of x^12 + 1, since α has the order 24; use exponents that are 1 modulo 2"),
        ("7 3 2", 0, "1 modulo 3, such as 1, 4 and 7"),
        ("7 3 2", i64::MIN + 1, "is no root of x^3 - 2"),
        ("4 14 1", 1, "2 divides the length 14"),
    ] {
        let Err(Error::Input(message)) = named(name).with_zeros([1, exponent]) else { panic!("{name}") };
        assert!(message.contains(words), "{message}");
    }
    assert_eq!(named("4 14 1").code(0u32).unwrap().zeros(), None);
    assert_eq!(named("4 7 1").generated_by(["f2", "2u"]).unwrap().zeros(), None);
}

/// F_p[x]/(f), in which α is x.
struct Field {
    p: u64,
    f: Vec<u64>,
}

impl Field {
    fn new(family: &Family, f: &[u32]) -> Self {
        Self { p: family.prime(), f: f.iter().map(|&c| u64::from(c) % family.prime()).collect() }
    }

    fn reduce(&self, mut a: Vec<u64>) -> Vec<u64> {
        let degree = self.f.len() - 1;
        while a.len() > degree {
            let (top, start) = (a.pop().unwrap(), a.len() - degree);
            for (entry, c) in a[start..].iter_mut().zip(&self.f) {
                *entry = (*entry + (self.p - c) * top) % self.p;
            }
        }
        a.resize(degree, 0);
        a
    }

    fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; a.len() + b.len()];
        for (i, x) in a.iter().enumerate() {
            for (j, y) in b.iter().enumerate() {
                product[i + j] = (product[i + j] + x * y) % self.p;
            }
        }
        self.reduce(product)
    }

    fn alpha_to(&self, exponent: u64) -> Vec<u64> {
        let mut power = vec![1];
        for bit in (0..64).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, &[0, 1]);
            }
        }
        power
    }

    fn vanishes(&self, polynomial: &[u32], exponent: u64) -> bool {
        let root = self.alpha_to(exponent);
        let mut value = Vec::new();
        for &c in polynomial.iter().rev() {
            value = self.mul(&value, &root);
            value[0] = (value[0] + u64::from(c)) % self.p;
        }
        value.iter().all(|&c| c == 0)
    }

    fn alpha_has_order(&self, order: u64) -> bool {
        let is_one = |exponent: u64| self.alpha_to(exponent) == self.reduce(vec![1]);
        let divisors = (1..=order.isqrt()).filter(|d| order.is_multiple_of(*d)).flat_map(|d| [d, order / d]);
        divisors.into_iter().all(|divisor| is_one(divisor) == (divisor == order))
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_exponents_are_those_of_the_roots(family in any_family(30), chosen: u32) {
        let (factors, order) = (family.factors(), family.order_of_alpha());
        let field = factors.iter().map(|factor| Field::new(&family, &factor.f)).find(|field| field.alpha_has_order(order)).unwrap();
        for factor in &factors {
            prop_assert_eq!(factor.zeros.len(), factor.f.len() - 1);
            prop_assert!(factor.zeros.is_sorted_by(|a, b| a < b));
            prop_assert!(factor.zeros.iter().all(|&i| i < order && field.vanishes(&factor.f, i)));
        }
        if (family.length() as u64).is_multiple_of(family.prime()) {
            return Ok(());
        }

        let is_chosen = |&(i, _): &(usize, _)| chosen >> i & 1 == 1;
        let given = factors.iter().enumerate().filter(is_chosen).map(|(_, factor)| factor.zeros[0] as i64 - order as i64);
        let code = family.with_zeros(given).unwrap();
        let mut vanishing: Vec<u64> = factors.iter().flat_map(|factor| factor.zeros.clone()).collect();
        vanishing.retain(|&i| field.vanishes(code.g(), i));
        vanishing.sort();
        prop_assert_eq!(code.zeros().unwrap(), vanishing.clone());
        let rank = (family.length() - vanishing.len()) * if family.is_base_ring() { 1 } else { 2 };
        prop_assert_eq!((code.gray_type()[0], code.gray_type().iter().sum::<usize>()), (rank, rank));
        prop_assert_eq!(vanishing.len(), factors.iter().enumerate().filter(is_chosen).map(|(_, factor)| factor.zeros.len()).sum::<usize>());
    }
}
