//! The distances of many codes, beside a search of each alone and beside a run without them.

use anyhow::{Result, ensure};

use crate::bench::{Bench, PAPER, family, flags, list, run, table, timed};

const LISTINGS: &str = "8, 14, 3; 4, 28, 3; 4, 21, 1; 9, 12, 4; 4, 14, 1; 8, 12, 1; 9, 12, 1; 4, 14, 1+2u; \
    4, 21, 1+u; 9, 12, 4+u; 8, 28, 3, self-dual";
const ROWS: u32 = 300_000;
const SAMPLE: u32 = 2000;

pub fn stretches(bench: &Bench) -> Result<()> {
    beside_a_sample(bench, LISTINGS, ["d_lee", "d_euclid"])
}

pub fn other_weights(bench: &Bench) -> Result<()> {
    beside_a_sample(bench, "8, 14, 3; 9, 12, 4; 4, 21, 1+u; 5, 20, 1", ["d_homogeneous", "d_gray_hamming"])
}

/// A sample searches each code alone.
fn beside_a_sample(bench: &Bench, listings: &str, columns: [&str; 2]) -> Result<()> {
    let headers = columns.map(|column| format!("`{column}`: µs a row | ÷ a plain row | Speed ÷ alone"));
    table(&format!("Modulus, length, γ | {}", headers.join(" | ")));
    for listing in listings.split("; ") {
        let family = family(listing)?;
        let count = if listing.ends_with("self-dual") { family.count_self_dual() } else { family.count() };
        let start = (count - ROWS) / 2u32;
        let stretch = format!("{} --range {start}..{}", flags(listing), &start + ROWS);
        print!("| {listing} |");
        for column in columns {
            let with_column = format!("{stretch} --with {column}");
            let sample = |flags: &str| run(&format!("{flags} --sample {SAMPLE}"));
            let [plain, sieved, plain_sample, alone] =
                bench.race(3, [&run(&stretch), &run(&with_column), &sample(&stretch), &sample(&with_column)])?;
            let per_row = sieved / f64::from(ROWS);
            let per_row_alone = (alone - plain_sample) / f64::from(SAMPLE);
            print!(" {:.2} | {:.0} | {:.0} |", 1e6 * per_row, sieved / plain, per_row_alone / per_row);
        }
        println!();
    }
    Ok(())
}

/// All codes of the paper's example.
pub fn whole(bench: &Bench) -> Result<()> {
    table("Command | Seconds | ÷ the plain `run` | Memory, MiB");
    let [plain] = bench.race(3, [&run(PAPER)])?;
    println!("| `run` | {plain:.1} | 1.0 | {:.0} |", bench.memory(&run(PAPER))?);
    for (name, line) in [
        ("run --with d_lee", run(&format!("{PAPER} --with d_lee"))),
        ("count --by d_lee", format!("constacyclic count {PAPER} --by d_lee --threads 1 --quiet")),
        ("run --where d_lee>=20", run(&format!("{PAPER} --where d_lee>=20"))),
    ] {
        let (memory, spent) = timed(|| bench.memory(&line))?;
        println!("| `{name}` | {:.1} | {:.1} | {memory:.0} |", spent.processor, spent.processor / plain);
    }
    Ok(())
}

/// A lower bound on the distance, beside working out the distance of every code.
pub fn bounds(bench: &Bench) -> Result<()> {
    table("`--where` | Rows | Time ÷ that of `--with d_lee`");
    let line = list(&format!("{PAPER} --with d_lee --range 30000000..31000000"));
    let all = bench.output(&line)?;
    for floor in [2, 8, 12, 16] {
        let bounded = format!("{line} --where d_lee>={floor}");
        let passes = |row: &&str| row.split(',').nth(3).and_then(|d_lee| d_lee.parse::<u32>().ok()) >= Some(floor);
        let passing = bench.output(&bounded)?;
        ensure!(all.lines().filter(passes).eq(passing.lines().skip(1)), "the rows differ");
        let [plain, time] = bench.race(3, [&line, &bounded])?;
        println!("| `d_lee>={floor}` | {} | {:.2} |", passing.lines().count() - 1, time / plain);
    }
    Ok(())
}
