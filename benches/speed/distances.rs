//! Distances on one thread, against a plain search and GUAVA.

use std::fs;

use anyhow::{Context, Result, ensure};
use constacyclic::Family;

use crate::bench::{Bench, PAPER, ROUNDS, Spent, family, flags, list, table, timed};
use crate::depth_first::lee_distance;

/// Prints each distance, and then the milliseconds that they took.
const GUAVA: &str = r#"
if LoadPackage("guava") = fail then Error("GUAVA is not installed"); fi;
codes := List(matrices, M -> GeneratorMatCode(M * Z(2), GF(2)));;
start := Runtime();; distances := List(codes, MinimumDistance);; spent := Runtime() - start;;
for d in distances do Print(d, "\n"); od; Print(spent, "\n");
"#;

/// The time to list `flags` with `d_lee`, and the distances of the codes other than zero.
fn ours(bench: &Bench, flags: &str) -> Result<(f64, Vec<u32>)> {
    let line = list(&format!("{flags} --with d_lee"));
    let distances = bench.output(&line)?.lines().filter_map(|row| row.split(',').nth(3)?.parse().ok()).collect();
    Ok((bench.race(ROUNDS, [&line])?[0], distances))
}

pub fn depth_first(bench: &Bench) -> Result<()> {
    let matrices: Vec<Vec<Vec<u32>>> =
        Family::new(8, 14, 3)?.self_dual_codes().map(|code| code.gray_matrix()).collect();
    let (expected, Spent { processor: plain, .. }) =
        timed(|| Ok(matrices.iter().map(|matrix| lee_distance(matrix)).collect::<Vec<u32>>()))?;
    let (time, distances) = ours(bench, &format!("{PAPER} --self-dual"))?;
    ensure!(distances == expected, "the distances differ");
    println!("`d_lee` is {:.0} times as fast as the plain search: {time:.2} s against {plain:.1} s.", plain / time);
    Ok(())
}

pub fn guava(bench: &Bench) -> Result<()> {
    let matrices = Family::new(2, 14, 1)?.codes().map(|code| code.gray_matrix()).filter(|matrix| !matrix.is_empty());
    fs::write(bench.path("codes.g"), format!("matrices := {:?};;{GUAVA}", matrices.collect::<Vec<_>>()))?;
    let output = bench.output("gap -q -A --quitonbreak codes.g")?;
    let mut expected: Vec<u32> = output.lines().filter_map(|line| line.parse().ok()).collect();
    let guava = f64::from(expected.pop().context("GAP printed nothing")?) / 1e3;
    let (time, distances) = ours(bench, "--modulus 2 --length 14 --gamma 1")?;
    ensure!(distances == expected, "the distances differ");
    println!("`d_lee` is {:.0} times as fast as GUAVA: {time:.3} s against {guava:.1} s.", guava / time);
    Ok(())
}

/// The command that shows the code of a generator on one thread.
fn show(listing: &str, generator: &str, column: &str) -> String {
    format!(
        "constacyclic show {} --generator '{generator}' --with {column} --format json --threads 1 --quiet",
        flags(listing)
    )
}

fn shown(bench: &Bench, line: &str) -> Result<serde_json::Value> {
    Ok(serde_json::from_str(&bench.output(line)?)?)
}

/// The lifts over Z4 of quadratic-residue codes.
pub fn long(bench: &Bench) -> Result<()> {
    let generator = |listing: &str| -> Result<String> {
        let factors = family(listing)?.factors();
        Ok(format!("({})({})", factors[0].f, factors[1].f))
    };
    table("Length | `gray_type` | `d_lee` | Seconds | Words a second | Two threads' speed ÷ one's");
    for listing in [47, 71, 79].map(|length| format!("4, {length}, 1, base-ring")) {
        let line = show(&listing, &generator(&listing)?, "d_lee");
        let (code, one) = timed(|| shown(bench, &line))?;
        let (_, two) = timed(|| shown(bench, &line.replace("--threads 1", "--threads 2")))?;
        let (time, gain) = (one.processor, one.clock / two.clock);
        let number = |value: &serde_json::Value| value.as_u64().context("no number");
        let (length, distance) = (number(&code["length"])?, number(&code["d_lee"])?);
        let rate = residues_visited(length, number(&code["gray_type"][0])?, distance) / time;
        println!("| {length} | {} | {distance} | {time:.2} | {rate:.1e} | {gain:.1} |", code["gray_type"]);
    }
    Ok(())
}

/// The words of a doubly even residue code in the last pass alone: those that keep to their share of the
/// greatest weight below the distance on every prefix of the information set.
fn residues_visited(length: u64, dimension: u64, distance: u64) -> f64 {
    let mut by_ones = vec![1.0];
    for prefix in 1..=dimension {
        by_ones.resize((prefix * ((distance - 1) / 4 * 4) / length) as usize + 1, 0.0);
        (1..by_ones.len()).rev().for_each(|ones| by_ones[ones] += by_ones[ones - 1]);
    }
    by_ones.iter().sum()
}

pub fn weights(bench: &Bench) -> Result<()> {
    table("Code | Words | Words covered a second");
    for (listing, generator) in [
        ("4, 63, 1, base-ring", "(x^63-1)/(f5 f6 f7)"),
        ("4, 21, 1", "(x^21-1)/(f3 f5)"),
        ("4, 17, 1+u", "<2 f1 f2, u f1 f2>"),
    ] {
        let line = show(listing, generator, "lee_weights");
        let ([time], code) = (bench.race(3, [&line])?, shown(bench, &line)?);
        let log_size = code["log_size"].as_i64().context("no size")?;
        println!("| {listing}: ⟨{generator}⟩ | 2^{log_size} | {:.1e} |", 2f64.powi(log_size as i32) / time);
    }
    let code = family("2, 23, 1")?.generated_by(["f1 f2"])?;
    let script = "LoadPackage(\"guava\");; C := GeneratorMatCode(M * Z(2), GF(2));; start := Runtime();; \
        W := WeightDistribution(C);; Print(Runtime() - start, \" \", W[9], \"\\n\");";
    fs::write(bench.path("weights.g"), format!("M := {:?};; {script}", code.gray_matrix()))?;
    let output = bench.output("gap -q -A --quitonbreak weights.g")?;
    let (guava, of_weight_8) =
        output.lines().last().and_then(|line| line.split_once(' ')).context("GAP printed nothing")?;
    let line = show("2, 23, 1", "f1 f2", "lee_weights");
    ensure!(shown(bench, &line)?["lee_weights"][1][1] == of_weight_8, "the distributions differ");
    let ([time], guava) = (bench.race(ROUNDS, [&line])?, guava.parse::<f64>()? / 1e3);
    println!("\n`lee_weights` is {:.0} times as fast as GUAVA: {time:.3} s against {guava:.2} s.", guava / time);
    Ok(())
}
