//! A shard says what it is, and `run`, `verify`, `report` and the reader all go by that.

use std::fs;

use constacyclic::{Catalogue, Progress};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use xxhash_rust::xxh64::xxh64;

use crate::program::{Desk, ends_with, in_project};

const SEAL_BYTES: usize = 88;
/// Its first shard has no rows, and the other three have some.
const JOB: &str = "--modulus 4 --length 7 --gamma 1 --where 'd_lee>=12' --shard-rows 300";
const MARK: &str = "part-000000.empty";
const SHARD: &str = "part-000002.csv.zst";

/// The text that `Catalogue::list` writes, and its error.
pub fn read(desk: &Desk, folder: &str) -> (Vec<u8>, String) {
    let mut text = Vec::new();
    let outcome = Catalogue::open(desk.path(folder)).unwrap().list(&mut text, &Progress::new());
    (text, outcome.err().map_or(String::new(), |error| error.to_string()))
}

/// Where each frame starts, and where the last one ends.
pub fn frame_boundaries(shard: &[u8]) -> Vec<usize> {
    let next = |&at: &usize| Some(at + zstd::zstd_safe::find_frame_compressed_size(&shard[at..]).ok()?);
    std::iter::successors(Some(0), next).collect()
}

/// Returns the message of `report`.
#[track_caller]
fn all_readers_refuse(desk: &Desk, name: &str, words: &str) -> String {
    let error = read(desk, "c").1;
    assert!(error.contains(name) && error.contains(words) && error.contains("constacyclic run"), "{error}");
    desk.fails(1, "verify c --quiet", &[name, "constacyclic run"]);
    let message = desk.fails(1, "report c --quiet", &[name, words]);
    assert!(!desk.path("c/report.html").exists());
    message
}

#[test]
fn the_seal_is_as_the_format_page_says() {
    let desk = Desk::new();
    desk.ok("run --modulus 4 --length 7 --gamma 1 --where 'log_size=14' --shard-rows 50 --out c");
    let mut files = desk.files("c");
    let manifest: Value = serde_json::from_slice(&files.remove("manifest.json").unwrap()).unwrap();
    assert_eq!(manifest["format"], 4);
    assert!(files.keys().any(|name| name.ends_with(".empty")));
    let digest = Sha256::digest(json!([manifest["job"], manifest["shards"]]).to_string());

    let mut self_dual_in_all = 0;
    for (shard, bytes) in (0..).zip(files.values()) {
        let (body, seal) = bytes.split_at(bytes.len() - SEAL_BYTES);
        let text = String::from_utf8(zstd::decode_all(&bytes[..]).unwrap()).unwrap();
        let (rows, self_dual) = (text.lines().skip(1).count() as u64, text.matches("true").count() as u64);
        let mut expected = [&[0x5c, 0x2a, 0x4d, 0x18, 80, 0, 0, 0], &digest[..]].concat();
        expected.extend([shard, rows, self_dual, body.len() as u64, xxh64(body, 0)].map(u64::to_le_bytes).concat());
        expected.extend(xxh64(&expected, 0).to_le_bytes());
        assert_eq!(seal, expected);
        self_dual_in_all += self_dual;
    }
    assert_eq!(self_dual_in_all, 39);
}

#[test]
fn a_shard_under_a_condition_cannot_lose_a_frame() {
    let (desk, name) = (Desk::new(), "part-000000.csv.zst");
    let run = "run --modulus 4 --length 14 --gamma -1 --where 'log_size>=28' --out c";
    assert!(desk.ok(run).contains("168,139 codes"));
    let (good, texts) = (desk.files("c")[name].clone(), desk.texts("c"));
    let starts = frame_boundaries(&good);
    let without_a_frame = [&good[..starts[1]], &good[starts[2]..]].concat();
    for bytes in [&good[..starts[2]], &good[starts[1]..], &without_a_frame] {
        desk.write(&format!("c/{name}"), bytes);
        all_readers_refuse(&desk, name, "is truncated");
        assert!(desk.ok(run).contains("168,139 codes") && desk.texts("c") == texts);
    }
}

#[test]
fn a_cut_emptied_or_misplaced_shard_is_refused_and_written_again() {
    let desk = Desk::new();
    let summary = desk.ok(&format!("run {JOB} --out c"));
    let (files, texts) = (desk.files("c"), desk.texts("c"));
    let good = &files[SHARD];
    let mut with_damaged_digest = good.clone();
    with_damaged_digest[good.len() - 70] ^= 1;

    let cases: [(&str, &str, &[u8], &str); 10] = [
        (SHARD, SHARD, b"", "no bytes"),
        (SHARD, SHARD, &good[..good.len() - 1], "is truncated"),
        (SHARD, SHARD, &good[good.len() - SEAL_BYTES..], "is truncated"),
        (SHARD, SHARD, &with_damaged_digest, "corrupt"),
        (SHARD, SHARD, &files["part-000003.csv.zst"], "it is shard 3"),
        (SHARD, "part-000002.empty", b"", "no bytes"),
        (SHARD, "part-000002.empty", &files[MARK], "it is shard 0"),
        (SHARD, "part-000002.empty", good, "has rows"),
        (MARK, MARK, b"", "no bytes"),
        (MARK, "part-000000.csv.zst", &files[MARK], "has no rows"),
    ];
    for (removed, written, bytes, words) in cases {
        fs::remove_file(desk.path("c").join(removed)).unwrap();
        desk.write(&format!("c/{written}"), bytes);
        all_readers_refuse(&desk, written, words);
        assert!(desk.ok(&format!("plan {JOB} --out c")).contains("done    3 shards"));

        let (again, notes) = ends_with(0, &mut desk.command(&format!("run {JOB} --out c")));
        assert!(again == summary && notes.contains("replaced 1 shard"), "{again}{notes}");
        assert!(desk.texts("c") == texts && desk.names("c").iter().eq(files.keys()));
        desk.ok("verify c");
    }
}

#[test]
fn a_shard_of_another_job_is_refused_and_left_alone() {
    let others =
        [JOB.replace("d_lee>=12", "d_lee<=2"), JOB.replace("d_lee>=12", "d_lee>=11"), JOB.replace("300", "301")];
    for other in others {
        let desk = Desk::new();
        desk.ok(&format!("run {JOB} --out c"));
        desk.ok(&format!("run {other} --out other"));
        let texts = desk.texts("c");
        for (name, bytes) in desk.files("other").iter().filter(|(name, _)| name.starts_with("part-")) {
            desk.write(&format!("c/{name}"), bytes);
            let message = all_readers_refuse(&desk, name, "of another catalogue");
            let files = desk.files("c");
            desk.fails(2, &format!("run {JOB} --out c"), &[name, "of another catalogue"]);
            assert!(desk.files("c") == files);

            fs::remove_file(desk.path("c").join(name)).unwrap();
            ends_with(0, &mut desk.shell(message.lines().last().unwrap()));
            assert!(desk.texts("c") == texts);
        }
    }
}

#[test]
fn a_part_does_not_call_a_catalogue_complete_whose_other_shards_are_cut() {
    let desk = Desk::new();
    desk.ok(&format!("run {JOB} --out c"));
    desk.write(&format!("c/{SHARD}"), "");
    assert!(desk.ok(&format!("run {JOB} --out c --part 2/2")).contains("not complete yet"));
    assert!(desk.ok(&format!("run {JOB} --out c --part 1/2")).contains("c is complete"));
}

#[test]
fn a_recompressed_shard_is_judged_by_its_text_and_written_again() {
    let desk = Desk::new();
    desk.ok(&format!("run {JOB} --out c"));
    let whole = read(&desk, "c");
    desk.write(&format!("c/{SHARD}"), zstd::encode_all(&desk.texts("c")[SHARD][..], 9).unwrap());
    let verdict = desk.ok("verify c");
    assert!(verdict.contains("complete and undamaged") && verdict.contains(SHARD), "{verdict}");
    assert!(read(&desk, "c").1.contains("compressed again"));
    desk.fails(1, "report c", &[SHARD, "compressed again"]);

    ends_with(0, &mut desk.shell(verdict.lines().last().unwrap()));
    assert!(read(&desk, "c") == whole);
}

#[test]
fn an_older_format_keeps_its_manifest_and_its_checks() {
    let desk = Desk::new();
    desk.copy(&in_project("tests/data/format-1/whole"), "c");
    let (files, texts) = (desk.files("c"), desk.texts("c"));
    let run = "run --modulus 4 --length 3 --gamma 1 --out c";
    desk.write("c/part-000001.csv.zst", &files["part-000000.csv.zst"]);
    all_readers_refuse(&desk, "part-000001.csv.zst", "has other codes");
    fs::remove_file(desk.path("c/part-000001.csv.zst")).unwrap();

    for emptied in ["part-000001.empty", "part-000001.csv.zst"] {
        desk.write(&format!("c/{emptied}"), "");
        all_readers_refuse(&desk, emptied, "has");
        desk.ok(run);
        assert!(desk.texts("c") == texts && desk.names("c").iter().eq(files.keys()));
    }
    assert!(desk.files("c")["manifest.json"] == files["manifest.json"]);
}
