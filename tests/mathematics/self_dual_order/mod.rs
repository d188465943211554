//! The self-dual listing, worked out from the rules of docs/format.md and compared with the library's.
//!
//! The library supplies only the factors and, for the solved form, the ideal of each rank in a component.

mod closed;
mod ring;
mod sections;
mod solved;

use self::closed::closed_sections;
use self::ring::Ring;
use self::sections::{Section, generators_at, has_closed_form, one_in_each_coset};
use self::solved::solved_section;
use crate::named;

#[test]
fn the_closed_form_over_fields() {
    check(&["2 7 1", "2 8 1", "2 32 1", "2 12 1", "2 28 1", "2 10 1", "3 9 1", "3 18 1", "3 12 2", "3 24 1", "5 20 1"]);
}

#[test]
fn the_closed_form_with_one_stratum() {
    check(&["4 7 1", "8 15 1", "8 5 3", "9 8 1", "25 4 1", "4 8 3", "8 12 3", "8 14 3"]);
}

#[test]
fn the_closed_form_with_a_unit_that_has_u() {
    check(&["2 7 1+u", "4 7 1+2u", "4 12 3+2u", "8 14 3+4u"]);
}

#[test]
fn the_closed_form_with_strata() {
    check(&["9 6 4", "27 8 4", "81 4 10", "27 6 4", "27 12 2", "27 24 4", "243 6 4", "25 20 6", "16 6 3", "64 4 3"]);
}

#[test]
fn the_closed_form_with_tied_strata() {
    check(&["32 3 3", "32 7 3", "32 5 5", "128 3 5", "256 3 3", "32 6 3", "32 14 3", "128 6 3", "32 12 3"]);
}

#[test]
fn the_closed_form_without_reciprocals() {
    check(&["5 4 2", "25 3 2", "125 15 2", "2401 3 2"]);
}

#[test]
fn the_solved_form_with_tables() {
    check(&["4 4 1", "4 6 1", "8 4 1", "9 3 1", "4 14 1", "4 4 1+2u", "27 3 10"]);
}

#[test]
fn the_solved_form_with_a_unit_that_has_u() {
    check(&["2 14 1+u", "3 4 1+u", "4 7 1+u", "4 6 3+u", "9 8 1+u", "8 4 3+2u"]);
}

#[test]
fn the_solved_form_with_a_tied_group() {
    check(&["9 8 4+u", "27 4 4+u", "16 7 3+u", "32 3 3+u", "27 6 4+u", "32 6 3+u", "16 6 5", "25 3 2+u"]);
}

#[test]
fn the_solved_form_over_the_base_ring() {
    check(&["4 7 1 base", "4 14 1 base", "8 4 1 base", "2 14 1 base", "9 8 4 base", "16 14 3 base", "8 3 1 base"]);
    check(&["121 11 1 base", "49 14 48 base"]);
}

/// Up to so many codes, all positions are compared. In a longer listing, one in each coset of each group is.
const SHORT_LISTING: usize = 100;

fn check(names: &[&str]) {
    for name in names {
        let family = named(name);
        let ring = Ring::of(&family);
        let sections = if has_closed_form(&ring) { closed_sections(&ring) } else { vec![solved_section(&ring)] };
        let count: usize = sections.iter().map(Section::size).sum();
        assert_eq!(family.count_self_dual(), count.into(), "{name}");

        let positions = if count <= SHORT_LISTING { (0..count).collect() } else { one_in_each_coset(&sections) };
        let mut codes = family.self_dual_codes();
        let mut next = 0;
        for position in positions {
            let code = codes.nth(position - next).unwrap();
            next = position + 1;
            let expected = ring.space.ideal(&generators_at(&ring, &sections, position));
            assert_eq!(ring.space.code(&code), expected, "{name}, position {position}");
        }
    }
}
