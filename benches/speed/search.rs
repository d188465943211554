//! The search and the pruning of conditions on one thread, against the release that visits every code.

use std::fs;
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::bench::{Bench, PAPER, family, flags, release, table};

/// The times of the release and of this program, which must print the same.
fn compare(bench: &Bench, old: &str, new: &str) -> Result<[f64; 2]> {
    let mut times = [0.0; 2];
    for ((time, name), line) in
        times.iter_mut().zip(["old", "new"]).zip([format!("{} {old}", release()?), format!("constacyclic {new}")])
    {
        let start = Instant::now();
        bench.save(&format!("{line} --threads 1 --quiet"), name)?;
        *time = start.elapsed().as_secs_f64();
    }
    ensure!(fs::read(bench.path("old"))? == fs::read(bench.path("new"))?, "the rows differ");
    Ok(times)
}

fn searches(bench: &Bench, listings: &str) -> Result<()> {
    table("Modulus, length, γ | Codes | Distances | Seconds | Speed ÷ the release's");
    for listing in listings.split("; ") {
        let (search, family) = (format!("best {}", flags(listing)), family(listing)?);
        bench.clear()?;
        let [old, new] = compare(bench, &search, &format!("{search} --out out"))?;
        let state: serde_json::Value =
            serde_json::from_slice(&fs::read(bench.path(&format!("out/best-n{}-1-of-1.json", family.length())))?)?;
        let codes = if listing.ends_with("self-dual") { family.count_self_dual() } else { family.count() };
        println!("| {listing} | {codes} | {} | {new:.2} | {:.0} |", state["distances"], old / new);
    }
    Ok(())
}

pub fn best(bench: &Bench) -> Result<()> {
    searches(bench, "4, 24, 3; 4, 21, 1; 4, 23, 1; 2, 40, 1; 3, 27, 1; 8, 12, 7; 9, 12, 4; 4, 32, 3, self-dual")
}

/// The release takes some 20 minutes for this.
pub fn best_28(bench: &Bench) -> Result<()> {
    searches(bench, "4, 28, 3")
}

/// Ten stretches of the paper's family, evenly spread. The release would take long over all of it.
pub fn bounds(bench: &Bench) -> Result<()> {
    let (mut old, mut new) = (0.0, 0.0);
    for start in (0..10).map(|stretch| 2_400_000 + 4_961_245 * stretch) {
        let list = format!("list {PAPER} --where d_lee>=20 --range {start}..{}", start + 150_000);
        let times = compare(bench, &list, &list)?;
        (old, new) = (old + times[0], new + times[1]);
    }
    println!("`d_lee>=20` is {:.0} times as fast as in the release: {new:.1} s against {old:.0} s.", old / new);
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
