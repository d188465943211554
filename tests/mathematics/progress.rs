//! What a long computation shows of itself, and that it stops when it is told to.

use std::time::Duration;

use constacyclic::{Code, Column, Error, Family, Job, Progress, Weight};

use crate::named;

/// Watches the search for a distance until it ends, or has shown so many bounds. Returns those.
fn bounds_shown(code: &Code, weight: Weight, enough: usize) -> Vec<(u64, u64)> {
    let progress = Progress::new();
    let mut shown: Vec<(u64, u64)> = Vec::new();
    std::thread::scope(|scope| {
        let search = scope.spawn(|| code.lightest_word(weight, &progress));
        while !search.is_finished() {
            shown.extend(progress.distance_bounds());
            if shown.len() >= enough {
                progress.cancel();
            }
            std::thread::sleep(Duration::from_micros(200));
        }
        let was_interrupted = matches!(search.join().unwrap(), Err(Error::Interrupted));
        assert_eq!(progress.distance_bounds().is_some(), was_interrupted);
    });
    shown.extend(progress.distance_bounds());
    shown.dedup();
    assert!(shown.is_sorted_by(|earlier, later| earlier.0 <= later.0 && earlier.1 >= later.1), "{shown:?}");
    shown
}

/// The search of this BCH code takes years. Its threads meet words of many weights.
#[test]
fn the_bounds_on_a_distance_never_get_worse() {
    let code = named("2 1023 1 base").with_zeros(1..=362).unwrap();
    let shown = bounds_shown(&code, Weight::Hamming, 5000);
    assert!(shown.iter().all(|&(lower, upper)| lower == 363 && upper > 363), "{shown:?}");
}

/// The quadratic-residue codes [103,51,20] and (71, 4^35, 22), where only a part of the code is searched at a time.
#[test]
fn the_bounds_are_those_of_the_distance_that_is_asked_for() {
    for (family, generator, weight, distance) in [
        ("2 103 1 base", "f1 f2", Weight::Hamming, 20),
        ("2 206 1 base", "f1^2 f2^2 f3", Weight::Hamming, 40),
        ("2 103 1", "f1 f2", Weight::Lee, 20),
        ("4 71 1 base", "f1 f2", Weight::Lee, 22),
        ("4 103 1 base", "2 f1 f2", Weight::Lee, 40),
    ] {
        let code = named(family).generated_by([generator]).unwrap();
        let shown = bounds_shown(&code, weight, usize::MAX);
        assert!(shown.iter().all(|&(lower, upper)| lower <= distance && distance <= upper), "{family}: {shown:?}");
    }
}

/// The pause only lets the work get under way. A loop that does not look up would end without an error, if ever.
#[track_caller]
fn stops<T: Send>(work: impl FnOnce(&Progress) -> Result<T, Error> + Send) {
    let progress = Progress::new();
    std::thread::scope(|scope| {
        let running = scope.spawn(|| work(&progress));
        std::thread::sleep(Duration::from_millis(500));
        progress.cancel();
        assert!(matches!(running.join().unwrap(), Err(Error::Interrupted)));
    });
}

#[test]
fn work_on_the_largest_families_stops_when_it_is_cancelled() {
    stops(|progress| named("2147483647 1 1").code(1u32)?.value(Column::HammingWeights, progress));
    stops(|progress| Job::new(&named("2147483647 1023 1 base")).count_by(&[Column::DHamming], progress));
    stops(|progress| Job::new(&named("2147483647 1024 7")).best(Weight::Lee, progress));
    stops(|progress| Job::new(&named("2 1024 1")).best(Weight::Lee, progress));
}

#[test]
fn the_work_before_the_first_row_can_be_cancelled() {
    let (family, progress) = (named("4 14 1+2u"), Progress::new());
    progress.cancel();
    let job = Job::new(&family).self_dual(true);
    assert!(matches!(job.column_types(&progress), Err(Error::Interrupted)));
    assert!(matches!(job.count_by(&[], &progress), Err(Error::Interrupted)));
    assert!(matches!(family.code(0u32).unwrap().gray_matrix_with(&progress), Err(Error::Interrupted)));
    assert!(matches!(Family::with_unit(4, 7, 1.into(), false, &progress), Err(Error::Interrupted)));
}
