//! The column `generators`, against its definition in terms of the oracle's linear algebra.

use constacyclic::{BigUint, Code, Column, Family, Job};
use proptest::prelude::*;
use rayon::prelude::*;

use crate::oracle::{Module, Space, Word};
use crate::properties::any_family;
use crate::{named, of_every_kind, rows, seeded};

/// Reads one generator without the library.
fn read(space: &Space, text: &str) -> Word {
    let (outside, inside) = text.trim_end_matches(')').split_once("u(").unwrap_or((text, ""));
    let mut word = vec![0; 2 * space.n];
    for (sum, is_times_u) in [(outside, false), (inside, true)] {
        for term in sum.split(" + ").filter(|term| !term.is_empty()) {
            let start = if is_times_u || term.contains('u') { space.n } else { 0 };
            let term = term.replace('u', "");
            let (coefficient, degree) = match term.split_once('x') {
                None => (&term[..], 0),
                Some((coefficient, "")) => (coefficient, 1),
                Some((coefficient, power)) => (coefficient, power[1..].parse().unwrap()),
            };
            word[start + degree] = if coefficient.is_empty() { 1 } else { coefficient.parse().unwrap() };
        }
    }
    word
}

/// Both halves from the top degree down, so that the first entry that is not zero is the leading term.
fn top_down(space: &Space, word: &[u64]) -> Word {
    word.chunks(space.n).flat_map(|half| half.iter().rev().copied()).collect()
}

fn leading_column(row: &[u64]) -> usize {
    row.iter().position(|&entry| entry != 0).unwrap()
}

/// For each column, the least coefficient that a word can lead with there. It is q if none does.
fn least_leads(space: &Space, module: &Module) -> Vec<u64> {
    let mut leads = vec![space.q; 2 * space.n];
    for row in space.reversed(module) {
        leads[leading_column(&row)] = row[leading_column(&row)];
    }
    leads
}

/// Whether a monic polynomial, given from the top degree down, divides x^N − γ.
fn divides_the_binomial(family: &Family, monic: &[u64], modulus: u64) -> bool {
    let n = family.length();
    let mut rest = vec![0; n + 1];
    (rest[0], rest[n]) = (1, modulus - family.unit().gamma as u64 % modulus);
    for start in 0..=n + 1 - monic.len() {
        let factor = modulus - rest[start];
        for (entry, c) in rest[start..].iter_mut().zip(monic) {
            *entry = (*entry + factor * c) % modulus;
        }
    }
    rest.iter().all(|&entry| entry == 0)
}

fn check_definition(code: &Code) {
    let (family, text) = (code.family(), code.generators());
    let space = Space::of(family);
    let module = space.code(code);
    if module.is_empty() {
        return assert_eq!(text, "0");
    }
    let about = format!("{code:?}: {text}");
    let words: Vec<Word> = text.split(", ").map(|generator| read(&space, generator)).collect();
    assert_eq!(space.ideal(&words), module, "{about}");

    let leads = least_leads(&space, &module);
    let mut last_lead = (0, 0);
    for (i, word) in words.iter().enumerate() {
        let row = top_down(&space, word);
        let column = leading_column(&row);
        let (half, lead) = (column / space.n, row[column]);
        let end_of_half = (half + 1) * space.n;
        let polynomial = &row[column..end_of_half];

        assert!((half, lead) > last_lead, "out of order, {about}");
        last_lead = (half, lead);
        assert!(lead == leads[column] && polynomial.iter().all(|c| c % lead == 0), "not monic, {about}");
        assert!(leads[column + 1..end_of_half].iter().all(|&later| later > lead), "not the least degree, {about}");
        assert!(least_leads(&space, &space.ideal(&words[..i]))[column] > lead, "needless, {about}");

        let has_simple_roots = !(space.n as u64).is_multiple_of(space.p);
        if has_simple_roots || space.p == space.q {
            let monic: Vec<u64> = polynomial.iter().map(|c| c / lead).collect();
            assert!(divides_the_binomial(family, &monic, space.q / lead), "no divisor, {about}");
        }
        let first_lower_term = if has_simple_roots { end_of_half } else { column + 1 };
        assert!((first_lower_term..2 * space.n).all(|later| row[later] < leads[later]), "not reduced, {about}");
    }
    if space.base_ring && space.p == space.q {
        assert_eq!(words.len(), 1, "{about}");
    }
}

fn check_reading_back(code: &Code) {
    let reading = code.family().read_generators([code.generators()]).unwrap();
    assert_eq!((&reading.code, &reading.notes[..]), (code, &[][..]), "{}", code.generators());
    if let Some(products) = code.generators_in_factors() {
        assert_eq!(code.family().generated_by([&products]).unwrap(), *code, "{products}");
    }
}

#[test]
fn whole_families_of_every_kind() {
    let sizes = [(2, 4), (2, 6), (2, 7), (3, 3), (3, 4), (4, 1), (4, 2), (4, 3), (4, 4), (8, 1), (8, 2), (9, 2)];
    let mut all: Vec<Family> = sizes.into_iter().flat_map(|(q, n)| of_every_kind(q, n)).collect();
    let more = "4 6 1,4 6 3+u,4 7 1,4 7 3+u,4 14 1 base,8 7 5 base,8 4 1 base,9 3 1+u,9 3 4,16 2 5,16 3 3,5 20 1 base";
    all.extend(more.split(',').map(named));
    all.par_iter().for_each(|family| {
        let listed = rows(&Job::new(family).with(Column::Generators));
        assert_eq!(family.count(), listed.len().into());
        for (code, row) in family.codes().zip(listed) {
            assert_eq!(row["generators"], code.generators());
            check_definition(&code);
            check_reading_back(&code);
        }
    });
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn random_codes(family in any_family(30), bytes in prop::collection::vec(any::<u8>(), 400)) {
        let code = family.code(BigUint::from_bytes_le(&bytes) % family.count()).unwrap();
        check_definition(&code);
        check_reading_back(&code);
    }

    /// The same code from other generators: a unit times one, and the other plus a multiple of that.
    #[test]
    fn they_depend_on_the_code_alone(family in any_family(30), exponents: [u8; 4]) {
        let [a, b, c, d] = exponents.map(|exponent| exponent % 8);
        let (p, u) = (family.prime(), if family.is_base_ring() { "0" } else { "u" });
        let first = format!("(x - 1)^{a} f1 + {u} (x + 2)^{b}");
        let second = format!("{p} (x + 1)^{c}");
        let others = [format!("{second} + (x^{d} + 3)({first})"), format!("x^{d} (1 + {p}x + {u})({first})")];
        let code = family.generated_by([&first, &second]).unwrap();
        prop_assert_eq!(code.generators(), family.generated_by(others).unwrap().generators());
        check_definition(&code);
    }
}

#[test]
fn codes_as_papers_print_them() {
    for (name, given, short, products) in [
        ("2 7 1 base", "x^4 + x^2 + x", "x^3 + x + 1", Some("f2")),
        ("2 14 1 base", "x^5 f1^2 f2", "x^5 + x^2 + x + 1", Some("f1^2 f2")),
        ("4 7 1 base", "f1 f2 + 2 f2", "x^4 + x^3 + 3x^2 + 2x + 1, 2x^3 + 2x + 2", Some("f1 f2, 2 f2")),
        ("4 7 3 base", "x^3 + 2x^2 + x + 1", "x^3 + 2x^2 + x + 1", None),
        ("4 7 1", "<f1 f2 + u f2, 2u f2>", "x^4 + x^3 + 3x^2 + 2x + 1, u(x^3 + 2x^2 + x + 3)", Some("f1 f2, u f2")),
        ("4 3 1", "<2, u>", "2, u", Some("2, u")),
        ("4 3 1", "2 + ux", "2 + ux", Some("2 + ux")),
        ("4 4 3", "(x - 1)^3", "x^3 + x^2 + x + 1", Some("f1^3")),
        ("4 4 1", "1", "1", Some("1")),
        ("4 4 1", "0", "0", Some("0")),
    ] {
        let code = named(name).generated_by([given]).unwrap();
        assert_eq!((&code.generators()[..], code.generators_in_factors().as_deref()), (short, products), "{name}");
    }
}

#[test]
fn the_longest_codes_read_back() {
    for name in ["4 1023 1+u", "3 1024 2 base", "1073741824 255 1", "4 256 3"] {
        let family = named(name);
        check_reading_back(&family.code(family.count() * 5u32 / 13u32).unwrap());
    }
}
