//! `verify` names every kind of damage, and its advice repairs it.

use std::fs;
use std::io::Write;

use constacyclic::{Catalogue, Progress};
use proptest::prelude::*;

use crate::common::seeded;
use crate::program::{Desk, PAPER, ends_with};
use crate::seals::{frame_boundaries, read};

const VICTIM: &str = "part-000001.csv.zst";

/// Each shard has several frames.
fn catalogue(desk: &Desk, out: &str, start: u64) {
    desk.ok(&format!("run {PAPER} --range {start}..{} --shard-rows 20000 --out {out}", start + 60_000));
}

#[track_caller]
fn is_found_and_repaired(desk: &Desk, names: &[&str]) {
    let message = desk.fails(1, "verify c", names);
    assert_eq!(message.lines().filter(|line| line.contains(".csv.zst")).count(), names.len(), "{message}");
    names.iter().for_each(|name| drop(fs::remove_file(desk.path("c").join(name))));
    ends_with(0, &mut desk.shell(message.lines().last().unwrap()));
    assert!(desk.ok("verify c").contains("60,000 codes in 3 shards"));
}

#[test]
fn a_damaged_shard_is_named() {
    let desk = Desk::new();
    catalogue(&desk, "c", 20_000_000);
    catalogue(&desk, "other", 30_000_000);
    let (files, text) = (desk.files("c"), String::from_utf8(desk.texts("c")[VICTIM].clone()).unwrap());
    let good = &files[VICTIM];
    let boundaries = frame_boundaries(good);
    assert!(boundaries.len() > 4);
    let recompressed = |text: &str| zstd::encode_all(text.as_bytes(), 3).unwrap();
    let flipped = |at: usize| [&good[..at], &[good[at] ^ 4], &good[at + 1..]].concat();

    let mut versions = vec![
        good[..good.len() / 2].to_vec(),
        good[..good.len() - 1].to_vec(),
        good.repeat(2),
        [&good[..], b"junk"].concat(),
        files["part-000002.csv.zst"].clone(),
        desk.files("other")[VICTIM].clone(),
        recompressed(&text.replacen("false", "true", 1)),
        recompressed(&text.replacen("index", "Index", 1)),
        recompressed(text.trim_end()),
        text.clone().into(),
    ];
    // One that has lost only its seal has all its text.
    versions.extend(boundaries[..boundaries.len() - 2].iter().map(|&end| good[..end].to_vec()));
    versions.extend([0, good.len() / 3, good.len() / 2, good.len() - 1].map(flipped));
    for bytes in versions {
        desk.write(&format!("c/{VICTIM}"), bytes);
        is_found_and_repaired(&desk, &[VICTIM]);
    }
    desk.write(&format!("c/{VICTIM}"), recompressed(&text));
    desk.ok("verify c");
}

#[test]
fn missing_swapped_and_stray_shards_are_named() {
    let desk = Desk::new();
    catalogue(&desk, "c", 20_000_000);
    let files = desk.files("c");

    fs::remove_file(desk.path("c").join(VICTIM)).unwrap();
    is_found_and_repaired(&desk, &[VICTIM]);

    desk.write("c/part-000001.csv.zst", &files["part-000002.csv.zst"]);
    desk.write("c/part-000002.csv.zst", &files[VICTIM]);
    is_found_and_repaired(&desk, &[VICTIM, "part-000002.csv.zst"]);

    for stray in ["part-000003.csv.zst", "part-000001 (copy).csv.zst", "extra.csv.zst"] {
        desk.write(&format!("c/{stray}"), &files[VICTIM]);
        is_found_and_repaired(&desk, &[stray]);
    }

    fs::remove_file(desk.path("c").join(VICTIM)).unwrap();
    as_format_3(&desk, "c");
    desk.write("c/part-000001.empty", "");
    desk.fails(1, "verify c", &["part-000001.empty", "has rows"]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_damaged_manifest_is_an_error(
        place: prop::sample::Index,
        damage in prop::sample::select(vec!["", "0", "-1", "99999999999999999999999", "null", "\"x\"", "[]", "1e400"]),
    ) {
        let desk = Desk::new();
        let job = "run --modulus 4 --length 3 --gamma 1 --range 2..60 --shard-rows 20 --out c";
        desk.ok(job);
        let manifest = fs::read_to_string(desk.path("c/manifest.json")).unwrap();
        // Truncate it at a number, or replace that number.
        let numbers: Vec<usize> = manifest.match_indices(": ").map(|(at, _)| at + 2).filter(|&at| manifest.as_bytes()[at].is_ascii_digit()).collect();
        let (before, after) = manifest.split_at(*place.get(&numbers));
        let after = if damage.is_empty() { "" } else { after.trim_start_matches(|c: char| c.is_ascii_digit()) };
        desk.write("c/manifest.json", format!("{before}{damage}{after}"));
        let files = desk.files("c");
        for arguments in [job, "verify c", "report c"] {
            let output = desk.command(arguments).output().unwrap();
            prop_assert!(matches!(output.status.code(), Some(1 | 2)), "{}{}: {:?}", before, damage, output);
            prop_assert!(desk.files("c") == files);
        }
    }
}

/// Takes the seals away, which is all that tells format 4 from format 3.
fn as_format_3(desk: &Desk, folder: &str) {
    for (name, mut bytes) in desk.files(folder) {
        if name == "manifest.json" {
            bytes = String::from_utf8(bytes).unwrap().replace("\"format\": 4", "\"format\": 3").into();
        } else {
            bytes.truncate(*frame_boundaries(&bytes).iter().nth_back(1).unwrap());
        }
        desk.write(&format!("{folder}/{name}"), bytes);
    }
}

#[test]
fn no_row_of_a_foreign_shard_without_a_seal_is_read() {
    let cases = [
        ("--length 7 --gamma 1", "--length 7 --gamma 1 --with lcd", "other columns"),
        ("--length 7 --gamma 1 --with lcd", "--length 7 --gamma 1 --with reversible", "other columns"),
        ("--length 7 --gamma 1", "--length 7 --gamma 3", "other codes"),
        ("--length 7 --gamma 1", "--length 7 --gamma 1 --range 1..", "other codes"),
        ("--length 7 --gamma 1 --sample 900", "--length 7 --gamma 1 --sample 900 --seed 1", "other codes"),
        ("--length 7 --gamma 1 --where log_size>9", "--length 7 --gamma 3 --where log_size>9", "other codes"),
        (
            "--length 7 --gamma 1 --where log_size>9",
            "--length 7 --gamma 1 --where log_size>9 --range 300..",
            "other codes",
        ),
        (
            "--length 14 --gamma 3 --self-dual --where d_lee>=4",
            "--length 14 --gamma 3 --self-dual --where d_lee>=4 --range 300..",
            "other codes",
        ),
    ];
    for (own, other, words) in cases {
        let desk = Desk::new();
        desk.ok(&format!("run --modulus 4 {own} --shard-rows 300 --out c"));
        desk.ok(&format!("run --modulus 4 {other} --shard-rows 300 --out other"));
        as_format_3(&desk, "c");
        as_format_3(&desk, "other");
        assert!(read(&desk, "c") == (desk.ok(&format!("list --modulus 4 {own}")).into(), String::new()));

        desk.write(&format!("c/{VICTIM}"), &desk.files("other")[VICTIM]);
        let (text, error) = read(&desk, "c");
        assert!(error.contains(VICTIM) && error.contains(words), "{other}: {error}");
        assert!(text == desk.texts("c")["part-000000.csv.zst"]);
        desk.fails(1, "report c", &[VICTIM, words]);
    }
}

#[test]
fn no_row_is_read_before_its_checksum() {
    let desk = Desk::new();
    desk.ok(&format!("run {PAPER} --range 0..100000 --out c"));
    let shard = "part-000000.csv.zst";
    let sealed = desk.files("c")[shard].clone();
    let header = desk.texts("c")[shard].split_inclusive(|&byte| byte == b'\n').next().unwrap().to_vec();
    let mut damaged = sealed.clone();
    damaged[sealed.len() - 100] ^= 1;
    desk.write(&format!("c/{shard}"), damaged);
    let (text, error) = read(&desk, "c");
    assert!(text == header && error.contains("corrupt"), "{error}");

    // Without a seal, each frame has only its own checksum.
    desk.write(&format!("c/{shard}"), sealed);
    as_format_3(&desk, "c");
    let (as_written, text) = (desk.files("c")[shard].clone(), desk.texts("c")[shard].clone());
    // One frame of over 12 MB is too large to be held until its end.
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(&text).unwrap();
    let as_one_frame = encoder.finish().unwrap();

    for mut bytes in [as_written, as_one_frame] {
        desk.write(&format!("c/{shard}"), &bytes);
        assert!(read(&desk, "c") == (text.clone(), String::new()));

        let mut last_frame = 0;
        while let end = last_frame + zstd::zstd_safe::find_frame_compressed_size(&bytes[last_frame..]).unwrap()
            && end < bytes.len()
        {
            last_frame = end;
        }
        // A frame ends with its checksum.
        *bytes.last_mut().unwrap() ^= 1;
        desk.write(&format!("c/{shard}"), &bytes);
        let (read, error) = read(&desk, "c");
        assert!(error.contains("corrupt"), "{error}");
        assert!(read == if last_frame == 0 { header.clone() } else { zstd::decode_all(&bytes[..last_frame]).unwrap() });
    }
}

#[test]
fn a_shard_that_has_gone_is_called_missing_and_cannot_be_marked_empty() {
    let desk = Desk::new();
    catalogue(&desk, "c", 0);
    let opened = Catalogue::open(desk.path("c")).unwrap();
    fs::remove_file(desk.path("c").join(VICTIM)).unwrap();
    let error = opened.list(std::io::sink(), &Progress::new()).unwrap_err().to_string();
    assert!(error.contains("part-000001.csv.zst is missing"), "{error}");

    as_format_3(&desk, "c");
    desk.write("c/part-000001.empty", "");
    assert!(read(&desk, "c").1.contains("part-000001.empty stands for a shard that has rows"));
}
