//! Distances over fields with m > 1, on one thread.

use anyhow::{Context, Result, ensure};

use crate::bench::{Bench, ROUNDS, family, table};
use crate::distances::{binary_image, show, shown};

/// In threes of about one length: the field, the length and the check polynomial. Each code is irreducible, so that no
/// symmetry spares any of its words.
const IRREDUCIBLE_CODES: [[(u32, u32, &str); 3]; 2] =
    [[(7, 33, "f5"), (8, 33, "f3"), (9, 37, "f2")], [(7, 66, "f9"), (8, 77, "f9"), (9, 74, "f3")]];
/// The family and the generator of pure codes.
const QUANTUM_CODES: [(&str, &str); 4] =
    [("F4, 61, 1, hermitian", "f2"), ("F9, 47, 1, hermitian", "f2"), ("F2, 103, 1", "f2"), ("F2+uF2, 103, 1", "f2")];

pub fn binary_images(bench: &Bench) -> Result<()> {
    table("Code over F4 | Seconds | Its binary image, seconds | Speed ÷ the image's");
    for length in [53, 61] {
        let listing = format!("F4, {length}, 1");
        let image = binary_image(&family(&listing)?.generated_by(["f1 f2"])?)?;
        let ours = show(&listing, "f1 f2", "d_hamming");
        let of_image = show(&format!("F2, {}, 1", 3 * length), &image.generators(), "d_hamming");
        let [time, image_time] = bench.race(3, [&ours, &of_image])?;
        let code = shown(bench, &ours)?;
        println!(
            "| [{length},{},{}] | {time:.3} | {image_time:.2} | {:.0} |",
            code["log_size"],
            code["d_hamming"],
            image_time / time
        );
    }
    let zeros = "constacyclic show --ring F256 --length 255 --gamma 1 --zeros 1..=32 --threads 1";
    let [time, without] = bench.race(ROUNDS, [&format!("{zeros} --with d_hamming"), zeros])?;
    println!(
        "\n`show` takes {time:.3} s for the Reed–Solomon code [255,223] with its distance, and {without:.3} s without."
    );
    Ok(())
}

/// What it takes to make, weigh and count one word.
pub fn words(bench: &Bench) -> Result<()> {
    table("Field | Length | ns a word | ÷ that over F7");
    for codes in IRREDUCIBLE_CODES {
        let mut over_f7 = None;
        for (field, length, check) in codes {
            let line = show(&format!("F{field}, {length}, 1"), &format!("(x^{length}-1)/{check}"), "hamming_weights");
            let dimension = shown(bench, &line)?["log_size"].as_u64().context("no size")?;
            let time = bench.race(3, [&line])?[0] * 1e9 / f64::from(field).powi(dimension as i32);
            println!("| F{field} | {length} | {time:.2} | {:.2} |", time / *over_f7.get_or_insert(time));
        }
    }
    Ok(())
}

pub fn quantum(bench: &Bench) -> Result<()> {
    table("Family | `log_size` | Distance | `d_quantum`, seconds | ÷ `d_gray_hamming`");
    for (listing, generator) in QUANTUM_CODES {
        let [quantum, hamming] = ["d_quantum", "d_gray_hamming"].map(|column| show(listing, generator, column));
        let [time, hamming_time] = bench.race(ROUNDS, [&quantum, &hamming])?;
        let code = shown(bench, &quantum)?;
        ensure!(code["d_quantum"] == shown(bench, &hamming)?["d_gray_hamming"], "the code is not pure");
        println!(
            "| {listing} | {} | {} | {time:.3} | {:.2} |",
            code["log_size"],
            code["d_quantum"],
            time / hamming_time
        );
    }
    Ok(())
}
