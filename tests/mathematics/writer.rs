//! The ways of the row writer that only some families reach, each with a family that does.

use constacyclic::{Job, Progress};

use crate::{named, text, with};

/// Chunks start inside tiles, and one chunk has several tiles or a part of one.
const ROWS: u32 = 9000;

/// Rows from a third of the way through the listing, and from its middle, where self-dual codes are likely.
fn check(name: &str, columns: &[&str]) {
    let family = named(name);
    for start in [family.count() / 3u32, family.count() / 2u32 - ROWS / 2] {
        let job = with(Job::new(&family).range(start.clone(), Some(&start + ROWS)), columns);

        // A condition that must see each row keeps the writer from using tiles.
        let listed = text(&job);
        let always = format!("index!={}", family.count());
        assert!(listed == text(&job.clone().filter(always.parse().unwrap())), "{name}: tiles differ from single rows");

        let folder = tempfile::tempdir().unwrap();
        job.out(folder.path()).shard_rows(ROWS.into()).run(&Progress::new()).unwrap();
        let shard = std::fs::File::open(folder.path().join("part-000000.csv.zst")).unwrap();
        assert!(zstd::decode_all(shard).unwrap() == listed, "{name}: the shard differs from the list");
    }
}

#[test]
fn lengthened_tiles_point_to_equal_polynomials() {
    check("9 12 1", &[]);
    check("8 6 1", &["gray_type"]);
}

#[test]
fn tiles_of_digits_point_to_polynomials_that_are_alike() {
    check("4 8 1", &[]);
    check("4 28 1+2u", &[]);
}

#[test]
fn polynomials_of_long_numerals_point_only_to_equals() {
    check("16 6 1", &[]);
    check("25 10 1", &[]);
}

#[test]
fn the_base_ring_points_to_rows_that_are_alike() {
    check("9 24 1 base", &[]);
    check("8 12 1 base", &["dual_index"]);
    check("4 105 1 base", &[]);
    check("17 16 1 base", &[]);
}

#[test]
fn the_digits_of_the_base_ring_change_g() {
    check("4 32 1 base", &[]);
    check("4 40 1 base", &["dual_index", "log_hull"]);
    check("9 27 8 base", &["gray_type"]);
    // Its components are so small that a tile has all their shapes.
    check("121 22 1 base", &[]);
}

#[test]
fn many_small_components_change_their_halves_in_every_row() {
    check("17 16 1", &[]);
    check("2 63 1", &[]);
    check("4 21 1", &[]);
}
