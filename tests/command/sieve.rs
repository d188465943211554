//! Distances do not depend on how a job is cut, and can be interrupted.

use std::io::Read;

use rustix::process::{Pid, Signal, kill_process};

use crate::program::{Desk, PAPER, wait_until};

/// The rows of a catalogue, without the header of each shard.
fn rows(desk: &Desk, folder: &str) -> String {
    let texts = desk.texts(folder).into_values().map(|text| String::from_utf8(text).unwrap());
    texts.map(|text| text.split_once('\n').unwrap().1.to_owned()).collect()
}

#[test]
fn threads_shards_and_parts_may_cut_through_siblings() {
    for asked in ["--with d_lee,d_euclid", "--where d_lee>=10", "--with d_lee --where log_size!=45"] {
        let desk = Desk::new();
        let job = format!("{PAPER} --range 24650003..24662000 {asked}");
        // A sample of all codes searches each alone.
        let alone = desk.ok(&format!("list {job} --sample 11997"));
        let mut expected: Vec<&str> = alone.split_inclusive('\n').skip(1).collect();
        expected.sort();
        assert!(expected.len() > 100);

        desk.ok(&format!("run {job} --out whole --threads 1"));
        for part in 1..=3 {
            desk.ok(&format!("run {job} --out cut --shard-rows 777 --part {part}/3 --threads {part}"));
        }
        assert!(rows(&desk, "whole") == expected.concat());
        assert!(rows(&desk, "cut") == expected.concat());
        assert!(desk.ok(&format!("list {job} --threads 5")).ends_with(&expected.concat()));
        desk.ok("verify cut --deep");
    }
}

#[test]
fn a_sieved_run_can_be_interrupted_and_keeps_its_shards() {
    let desk = Desk::new();
    let child = desk.command(&format!("run {PAPER} --with d_lee --shard-rows 5000 --out c")).spawn().unwrap();
    wait_until(|| desk.shards("c").len() >= 3);
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1));
    let listed = desk.ok(&format!("list {PAPER} --with d_lee --range 0..10000"));
    assert!(rows(&desk, "c").starts_with(listed.split_once('\n').unwrap().1));
}

#[test]
fn a_closed_pipe_stops_the_sieve() {
    let desk = Desk::new();
    let mut child = desk.command("list --modulus 4 --length 60 --gamma 3 --with d_lee --threads 3").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100_000]).unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(0));
}
