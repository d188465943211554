//! Distances on one thread, against a plain search and GUAVA.

use std::fs;

use anyhow::{Context, Result, ensure};
use constacyclic::{Code, Family};

use crate::bench::{Bench, PAPER, ROUNDS, Spent, family, flags, list, table, timed};
use crate::depth_first::lee_distance;

/// Where `gap-guava-bin` puts it. The variable `MINIMUM_WEIGHT` names another path.
const DEBIAN_MINIMUM_WEIGHT: &str = "/usr/libexec/x86_64-linux-gnu/gap/pkg/guava/bin/minimum-weight";
/// The field, the length, the generator, and the `--mod` that tells GUAVA which weights can occur.
const GUAVA_CASES: [(u32, u32, &str, u32); 7] = [
    (2, 103, "f1 f2", 4),
    (2, 103, "f2", 3),
    (3, 59, "f1 f2", 5),
    (3, 71, "f1 f2", 5),
    (4, 55, "f1 f2 f3 f5 f8 f9", 1),
    (4, 53, "f1 f2", 4),
    (4, 65, "f1 f2 f3 f6 f7 f9 f11 f12 f13", 1),
];
/// The modulus, the length, the generator and the column.
const LONG_CASES: [(u32, u32, &str, &str); 6] = [
    (2, 137, "f1 f2", "d_hamming"),
    (3, 83, "f1 f2", "d_hamming"),
    (5, 59, "f1 f2", "d_hamming"),
    (7, 47, "f1 f2", "d_hamming"),
    (4, 71, "f1 f2", "d_lee"),
    (4, 79, "f1 f2", "d_lee"),
];
const SMALL_OR_LARGE_CODES: [(&str, &str); 4] = [
    ("2, 511, 1, base-ring", "f5 f9 f20"),
    ("2, 511, 1, base-ring", "(x^511-1)/(f5 f9 f20)"),
    ("2, 255, 1, base-ring", "(x^255-1)/(f1 f3 f7 f12 f20 f31)"),
    ("3, 121, 1, base-ring", "(x^121-1)/(f2 f5 f9 f20)"),
];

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

/// The command that shows the code of a generator on one thread.
pub fn show(listing: &str, generator: &str, column: &str) -> String {
    format!(
        "constacyclic show {} --generator '{generator}' --with {column} --format json --threads 1 --quiet",
        flags(listing)
    )
}

pub fn shown(bench: &Bench, line: &str) -> Result<serde_json::Value> {
    Ok(serde_json::from_str(&bench.output(line)?)?)
}

/// Against the C program of GUAVA. It knows only F2 and F3, so it gets the binary image of a code over F4.
pub fn guava(bench: &Bench) -> Result<()> {
    let program = std::env::var("MINIMUM_WEIGHT").unwrap_or_else(|_| DEBIAN_MINIMUM_WEIGHT.into());
    table("Field | Code | `--mod` | GUAVA, seconds | `d_hamming`, seconds | Speed ÷ GUAVA's");
    for (field, length, generator, mode) in GUAVA_CASES {
        let listing = format!("F{field}, {length}, 1");
        let code = family(&listing)?.generated_by([generator])?;
        let (given, times_as_heavy, rounds) =
            if field == 4 { (binary_image(&code)?, 2, 1) } else { (code.clone(), 1, 3) };
        let matrix = given.gray_matrix();
        let mut text = format!("{} {} {}\n", matrix.len(), given.family().length(), given.family().prime());
        for row in &matrix {
            text += &row.iter().map(|entry| format!("{entry} ")).collect::<String>();
            text += "\n";
        }
        fs::write(bench.path("matrix"), text)?;

        let ours = show(&listing, generator, "d_hamming");
        let [time, guava] =
            bench.race(rounds, [&ours, &format!("{program} --cyclic --mod {mode} --out result matrix")])?;
        let distance = shown(bench, &ours)?["d_hamming"].as_u64().context("no distance")?;
        let expected = (times_as_heavy * distance).to_string();
        let result = fs::read_to_string(bench.path("result"))?;
        ensure!(result.split(|c: char| !c.is_ascii_digit()).any(|number| number == expected), "the distances differ");
        let code = format!("[{length},{},{distance}]", code.log_size());
        println!("| F{field} | {code} | {mode} | {guava:.2} | {time:.3} | {:.0} |", guava / time);
    }
    Ok(())
}

/// The cyclic [3n,2k,2d] code that has the [3,2,2] code in place of each symbol of F4, for a length that 3 does not divide.
pub fn binary_image(code: &Code) -> Result<Code> {
    let length = code.family().length();
    let bits = |symbol: u32| [symbol & 1, symbol >> 1, symbol.count_ones() % 2];
    let image: Vec<u32> = (0..3 * length).map(|place| bits(code.g()[place % length])[place % 3]).collect();
    Ok(family(&format!("F2, {}, 1", 3 * length))?.generated_by([format!("{image:?}")])?)
}

/// Quadratic-residue codes over other rings, and their even subcodes.
pub fn long(bench: &Bench) -> Result<()> {
    table("Modulus | Length | `gray_type` | Column | Distance | Seconds | Two threads' speed ÷ one's");
    for (modulus, length, generator, column) in LONG_CASES {
        let line = show(&format!("{modulus}, {length}, 1, base-ring"), generator, column);
        let (code, one) = timed(|| shown(bench, &line))?;
        let (_, two) = timed(|| shown(bench, &line.replace("--threads 1", "--threads 2")))?;
        let (gray_type, distance) = (&code["gray_type"], &code[column]);
        let gain = one.clock / two.clock;
        println!("| {modulus} | {length} | {gray_type} | `{column}` | {distance} | {:.2} | {gain:.1} |", one.processor);
    }
    Ok(())
}

/// Codes for which a search alone would be hopeless.
pub fn choice(bench: &Bench) -> Result<()> {
    table("Modulus, length, γ | Generator | Code | `d_hamming`, seconds | ÷ `hamming_weights`");
    for (listing, generator) in SMALL_OR_LARGE_CODES {
        let distance = show(listing, generator, "d_hamming");
        let [time, of_weights] = bench.race(3, [&distance, &show(listing, generator, "hamming_weights")])?;
        let code = shown(bench, &distance)?;
        let parameters = format!("[{},{},{}]", code["length"], code["log_size"], code["d_hamming"]);
        println!("| {listing} | {generator} | {parameters} | {time:.2} | {:.1} |", time / of_weights);
    }
    Ok(())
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
