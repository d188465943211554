//! The search and the pruning of conditions, on one thread.

use std::fs;

use anyhow::{Result, ensure};

use crate::bench::{Bench, PAPER, family, flags, list, table, timed};

const LISTINGS: &str = "4, 24, 3; 4, 28, 3; 4, 21, 1; 4, 23, 1; 2, 40, 1; 3, 27, 1; 8, 12, 7; 9, 12, 4; \
    4, 32, 3, self-dual";

pub fn best(bench: &Bench) -> Result<()> {
    table("Modulus, length, γ | Codes | Distances | Seconds");
    for listing in LISTINGS.split("; ") {
        let family = family(listing)?;
        let [time] = bench.race(1, [&format!("constacyclic best {} --out out --threads 1 --quiet", flags(listing))])?;
        let state: serde_json::Value =
            serde_json::from_slice(&fs::read(bench.path(&format!("out/best-n{}-1-of-1.json", family.length())))?)?;
        let codes = if listing.ends_with("self-dual") { family.count_self_dual() } else { family.count() };
        println!("| {listing} | {codes} | {} | {time:.2} |", state["distances"]);
    }
    Ok(())
}

/// A bound on the distance, beside working out the distance of every code. That would take long over all of the
/// paper's family, so both get ten stretches of it, evenly spread.
pub fn bounds(bench: &Bench) -> Result<()> {
    let (mut bounded, mut plain) = (0.0, 0.0);
    for start in (0..10).map(|stretch| 2_400_000 + 4_961_245 * stretch) {
        let line = list(&format!("{PAPER} --with d_lee --range {start}..{}", start + 15_000));
        let (passing, spent) = timed(|| bench.output(&format!("{line} --where d_lee>=20")))?;
        bounded += spent.processor;
        let (all, spent) = timed(|| bench.output(&line))?;
        plain += spent.processor;

        let passes = |row: &&str| row.split(',').nth(3).and_then(|d_lee| d_lee.parse::<u32>().ok()) >= Some(20);
        ensure!(all.lines().filter(passes).eq(passing.lines().skip(1)), "the rows differ");
    }
    println!(
        "`--where d_lee>=20` is {:.0} times as fast as `--with d_lee`: {bounded:.1} s against {plain:.0} s.",
        plain / bounded
    );
    Ok(())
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
