//! How time and memory grow with the threads, the rows, the length and the tables.

use anyhow::Result;

use crate::bench::{Bench, PAPER, flags, list, run, table};

pub fn threads(bench: &Bench) -> Result<()> {
    let with = |more: &str| format!("constacyclic run {PAPER} --quiet --out out {more}");
    let lines = ["--threads 1", "--threads 2", "--threads 2 --shard-rows 50000000"].map(with);
    let times = bench.race_by_clock(3, lines.each_ref().map(String::as_str))?;
    table("Run | Speed ÷ one thread's | Memory, MiB");
    for ((label, line), time) in ["one thread", "two threads", "two threads, one shard"].iter().zip(&lines).zip(times) {
        println!("| {label} | {:.2} | {:.0} |", times[0] / time, bench.memory(line)?);
    }
    Ok(())
}

pub fn growth(bench: &Bench) -> Result<()> {
    table("Modulus, length, γ | Text, GB | ns a byte | Memory, MiB");
    for (listing, bytes) in [("4, 96, 3", 5e8), ("4, 96, 3", 5e9), ("4, 960, 3", 5e9)] {
        let (flags, _) = bench.middle(listing, bytes)?;
        let ([time], memory) = (bench.race(3, [&run(&flags)])?, bench.memory(&run(&flags))?);
        println!("| {listing} | {:.1} | {:.2} | {memory:.0} |", bytes / 1e9, 1e9 * time / bytes);
    }
    let hulls = "constacyclic run --modulus 1073741824 --length 1024 --gamma 3 --sample 4 --with log_hull --quiet --threads 2 --out out";
    println!("\nHulls at modulus 2^30 and length 1,024 take {:.0} MiB on two threads.\n", bench.memory(hulls)?);
    table("Modulus, length, γ | ms to list one row from the middle");
    for listing in ["4, 1024, 3", "4, 1024, 3+u", "4, 1024, 3, self-dual", "4, 1023, 1", "2147483647, 1024, 7"] {
        let [time] = bench.race(3, [&list(&bench.middle(listing, 1.0)?.0)])?;
        println!("| {listing} | {:.0} |", 1e3 * time);
    }
    Ok(())
}

/// The first row of every length, for each γ with δ = 0 and δ = 1. The time is summed over all cores.
pub fn tables(bench: &Bench) -> Result<()> {
    table("Modulus | Lengths to | Slowest family | Seconds | Memory, MiB");
    for (modulus, prime, longest) in [(4, 2, 15), (4, 2, 31), (8, 2, 14), (9, 3, 24)] {
        let line = |listing: &str| format!("constacyclic list {} --range 0..1 --quiet", flags(listing));
        let mut slowest = (0.0, String::new());
        for (length, gamma) in (1..=longest).flat_map(|n| (1..modulus).filter(|g| g % prime != 0).map(move |g| (n, g)))
        {
            for listing in ["", "+u"].map(|u| format!("{modulus}, {length}, {gamma}{u}")) {
                let [time] = bench.race(1, [&line(&listing)])?;
                slowest = if time > slowest.0 { (time, listing) } else { slowest };
            }
        }
        println!(
            "| {modulus} | {longest} | {} | {:.2} | {:.0} |",
            slowest.1,
            slowest.0,
            bench.memory(&line(&slowest.1))?
        );
    }
    Ok(())
}

/// `count` and the first row at every length over Z4 and Z9, and at some long ones. The time is summed over all cores.
pub fn base_ring(bench: &Bench) -> Result<()> {
    table("Modulus, γ | Lengths | Command | Slowest length | Seconds | ÷ that with γ = 3 or 4 | Most memory, MiB");
    let long = vec![256, 302, 508, 512, 1020, 1022, 1024];
    for (modulus, gamma, chain_gamma, name, lengths) in [
        (4, 1, 3, "to 128", Vec::from_iter(1..=128)),
        (9, 1, 4, "to 128", Vec::from_iter(1..=128)),
        (9, 8, 4, "to 128", Vec::from_iter(1..=128)),
        (4, 1, 3, "seven to 1,024", long),
    ] {
        for (command, more) in [("count", ""), ("list", "--range 0..1")] {
            let line = |length: usize, gamma: u64| {
                format!(
                    "constacyclic {command} {} {more} --quiet",
                    flags(&format!("{modulus}, {length}, {gamma}, base-ring"))
                )
            };
            let mut slowest = (0.0, 0);
            let mut most_memory: f64 = 0.0;
            for &length in &lengths {
                let [time] = bench.race(1, [&line(length, gamma)])?;
                if time > slowest.0 {
                    slowest = (time, length);
                }
                most_memory = most_memory.max(bench.memory(&line(length, gamma))?);
            }
            let (_, length) = slowest;
            let [time, of_chain] = bench.race(3, [&line(length, gamma), &line(length, chain_gamma)])?;
            let ratio = time / of_chain;
            println!(
                "| {modulus}, {gamma} | {name} | `{command}` | {length} | {time:.2} | {ratio:.0} | {most_memory:.0} |"
            );
        }
    }
    Ok(())
}
