//! The check of `verify --deep` catches wrong rows.

use constacyclic::internals::check_rows;
use constacyclic::{Column, Family, Job, Progress};

#[test]
fn wrong_sizes_and_flags_are_caught() {
    let family = Family::new(4, 2, 3).unwrap();
    let passes = |scalars: &str, a: &str| {
        let row = format!("7,{scalars},\"[2]\",\"[2]\",\"[2,0]\",\"{a}\",\"[2,0]\"\n");
        check_rows(&family, &Column::ALWAYS, row.as_bytes(), &Progress::new()).is_ok()
    };
    assert!(passes("4,true", "[0,0]"));
    assert!(!passes("4,false", "[0,0]"));
    assert!(!passes("5,true", "[0,0]"));
    assert!(!passes("4,true", "[0,4]"));
    assert!(!passes("4,true", "[0]"));
}

#[test]
fn wrong_distances_are_caught() {
    let family = Family::new(4, 2, 3).unwrap();
    let columns = [Column::Index, Column::LogSize, Column::SelfDual, Column::DEuclid, Column::DLee];
    let passes = |distances: &str| {
        let row = format!("8,4,true,{distances},\"[2]\",\"[2]\",\"[0,2]\",\"[1,0]\",\"[0,2]\"\n");
        check_rows(&family, &columns, row.as_bytes(), &Progress::new()).is_ok()
    };
    assert!(passes("4,4"));
    assert!(!passes("4,2"));
    assert!(!passes("8,4"));
    assert!(!passes("4,"));
}

/// The codes of an orbit share such a distance, so making the rows again would repeat a wrong one.
#[test]
fn a_distance_that_the_socle_decides_is_checked_too() {
    let family = crate::named("F4 5 1");
    for column in [Column::DHamming, Column::DPair, Column::DQuantum] {
        let text =
            String::from_utf8(crate::text(&Job::new(&family).range(1u32.into(), Some(2u32.into())).with(column)))
                .unwrap();
        let mut cells: Vec<&str> = text.lines().nth(1).unwrap().split(',').collect();
        let columns = [&Column::ALWAYS[..], &[column]].concat();
        assert!(check_rows(&family, &columns, cells.join(",").as_bytes(), &Progress::new()).is_ok());
        cells[3] = "2";
        assert!(check_rows(&family, &columns, cells.join(",").as_bytes(), &Progress::new()).is_err(), "{column}");
    }
}
