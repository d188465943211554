//! The search for the best codes, on one thread.

use std::fs;

use anyhow::Result;
use constacyclic::{Family, Job, Progress};

use crate::bench::{Bench, family, flags, table, timed};

const LISTINGS: &str = "4, 24, 3; 4, 28, 3; 4, 21, 1; 4, 23, 1; 2, 40, 1; 3, 27, 1; 8, 12, 7; 9, 12, 4; \
    8, 14, 3; 9, 12, 1; 4, 18, 1+2u; 4, 32, 3, self-dual; 4, 42, 1, base-ring; 4, 48, 1, base-ring";

/// Families over fields, each with a condition on its dimensions.
const LATTICES: [(&str, &str); 8] = [
    ("F23, 22, 1", ">=1"),
    ("F11, 30, 1", ">=1"),
    ("F7, 48, 1", "<=12"),
    ("F3, 80, 1", "<=28"),
    ("F2, 255, 1", "<=33"),
    ("F2, 127, 1", ">=78"),
    ("F9, 40, 1", ">=1"),
    ("F4, 63, 1", ">=1"),
];

pub fn best(bench: &Bench) -> Result<()> {
    table("Modulus, length, γ | Codes | Distances | Seconds");
    for listing in LISTINGS.split("; ") {
        let family = family(listing)?;
        let [time] = bench.race(1, [&format!("constacyclic best {} --out out --threads 1 --quiet", flags(listing))])?;

        let codes = if listing.ends_with("self-dual") { family.count_self_dual() } else { family.count() };
        println!("| {listing} | {codes} | {} | {time:.2} |", distances(bench, &family)?);
    }
    Ok(())
}

pub fn lattices(bench: &Bench) -> Result<()> {
    table("Field, length, γ | `log_size` | Codes | Distances | Seconds | Memory, MiB");
    for (listing, sizes) in LATTICES {
        let family = family(listing)?;
        let condition = format!("log_size{sizes}");
        let (_, codes) = &Job::new(&family).filter(condition.parse()?).count_by(&[], &Progress::new())?[0];
        let search = format!("constacyclic best {} --where {condition} --out out --threads 1 --quiet", flags(listing));
        let (memory, spent) = timed(|| bench.memory(&search))?;
        println!(
            "| {listing} | {sizes} | {codes} | {} | {:.2} | {memory:.0} |",
            distances(bench, &family)?,
            spent.processor
        );
    }
    Ok(())
}

/// Those of the search in the folder `out`.
fn distances(bench: &Bench, family: &Family) -> Result<serde_json::Value> {
    let state = fs::read(bench.path(&format!("out/best-n{}-1-of-1.json", family.length())))?;
    Ok(serde_json::from_slice::<serde_json::Value>(&state)?["distances"].take())
}

/// The memory of the last part of a split, when the states of all others are in the folder.
pub fn parts(bench: &Bench) -> Result<()> {
    table("Parts | Memory of one part, MiB | Memory to print the table, MiB");
    for parts in [1, 100, 1000] {
        let search = format!("constacyclic best {} --threads 1 --quiet --out split-{parts}", flags("4, 28, 3"));
        for part in 1..parts {
            bench.output(&format!("{search} --part {part}/{parts}"))?;
        }
        let last_part = bench.memory(&format!("{search} --part {parts}/{parts}"))?;
        println!("| {parts} | {last_part:.0} | {:.0} |", bench.memory(&search)?);
    }
    Ok(())
}
