//! Accidents and parts: every file under a final name is whole, and the end equals a clean run.

use std::collections::BTreeMap;
use std::fs;
use std::process::Child;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use xxhash_rust::xxh64::xxh64;

use crate::program::{Desk, PAPER, ends_with, wait_until};
use crate::running::Running;

fn job(rest: &str) -> String {
    format!("run {PAPER} --range 20000000..20200000 --shard-rows 5000 {rest}")
}

fn clean_texts(desk: &Desk) -> BTreeMap<String, Vec<u8>> {
    desk.ok(&job("--out clean --threads 1"));
    desk.texts("clean")
}

fn send(child: &Child, signal: Signal) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

#[test]
fn kills_at_random_moments_lose_only_the_shards_in_progress() {
    let desk = Desk::new();
    let clean = clean_texts(&desk);
    let mut unfinished = 0;
    for moment in 0..60 {
        let (out, random) = (format!("c{}", moment / 6), xxh64(&[], moment));
        let done = desk.shards(&out).len();
        let mut child = desk.command(&job(&format!("--out {out} --threads 3"))).spawn().unwrap();
        // A third of the kills come during start-up, and the others after some new shards.
        wait_until(|| desk.shards(&out).len() >= clean.len().min(done + (random % 3) as usize));
        std::thread::sleep(Duration::from_micros((random >> 8) % 6000));
        child.kill().unwrap();
        child.wait().unwrap();

        let texts = desk.texts(&out);
        assert!(texts.len() >= done && texts.iter().all(|(name, text)| *text == clean[name]));
        unfinished += usize::from(texts.len() < clean.len());
        if moment % 6 == 5 {
            desk.ok(&job(&format!("--out {out}")));
            assert!(desk.texts(&out) == clean);
            assert_eq!(desk.names(&out), desk.names("clean"));
        }
    }
    assert!(unfinished > 0);
}

#[test]
fn a_signal_ends_the_run_with_the_command_that_resumes_it() {
    for signal in [Signal::INT, Signal::TERM] {
        let desk = Desk::new();
        let child =
            desk.command(&format!("run {PAPER} --shard-rows 5000 --level 19 --out 'my codes'")).spawn().unwrap();
        wait_until(|| !desk.shards("my codes").is_empty());
        send(&child, signal);
        let output = child.wait_with_output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(message.contains("To resume") && message.contains("--out 'my codes'"), "{message}");
        assert_eq!(desk.names("my codes").len(), 1 + desk.texts("my codes").len());
        desk.fails(1, "verify 'my codes'", &["missing"]);
    }
}

#[test]
fn a_signal_that_is_ignored_stays_ignored() {
    let desk = Desk::new();
    let script = format!("trap '' INT; exec constacyclic run {PAPER} --shard-rows 1000 --level 19 --out c");
    let mut running = Running(desk.shell(&script).spawn().unwrap());
    wait_until(|| !desk.shards("c").is_empty());
    send(&running.0, Signal::INT);
    let enough = desk.shards("c").len() + 50;
    wait_until(|| running.0.try_wait().unwrap().is_some() || desk.shards("c").len() > enough);
    assert!(running.0.try_wait().unwrap().is_none());
    send(&running.0, Signal::TERM);
    assert_eq!(running.0.wait().unwrap().code(), Some(1));
}

#[test]
fn a_write_error_leaves_a_catalogue_that_resumes() {
    let desk = Desk::new();
    let clean = clean_texts(&desk);
    desk.ok(&job("--out c --part 1/2"));
    let (_, message) = ends_with(1, &mut desk.shell(&format!("ulimit -f 8; constacyclic {}", job("--out c"))));
    assert!(message.contains("part-0000") && message.contains("To resume"), "{message}");
    assert_eq!(desk.names("c").len(), 1 + 20);
    desk.ok(&job("--out c"));
    assert!(desk.texts("c") == clean);
}

#[test]
fn a_finished_job_is_not_written_again() {
    let desk = Desk::new();
    assert!(desk.ok(&job("--out c")).starts_with("c is complete: 200,000 codes in 40 shards"));
    let modified = || fs::metadata(desk.path("c/part-000007.csv.zst")).unwrap().modified().unwrap();
    let before = modified();
    assert!(desk.ok(&job("--out c --level 3").replace("--gamma 3", "--gamma -5")).contains("already complete"));
    assert_eq!(modified(), before);
}

#[test]
fn parts_are_disjoint_and_even() {
    let desk = Desk::new();
    for (part, done) in [(2, 13), (1, 27), (1, 27), (3, 40)] {
        let summary = desk.ok(&job(&format!("--out c --part {part}/3")));
        assert_eq!((desk.shards("c").len(), summary.contains("not complete")), (done, done < 40));
    }
    desk.ok("verify c");
}

#[test]
fn parts_may_start_together_and_overlap() {
    let desk = Desk::new();
    let start = |part: &str| desk.command(&job(&format!("--out new/c --part {part}"))).spawn().unwrap();
    for child in ["1/3", "2/3", "3/3", "2/3", "1/2", "1/1", "50/50"].map(start) {
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    assert!(desk.texts("new/c") == clean_texts(&desk));
    assert_eq!(desk.names("new/c"), desk.names("clean"));
}

#[test]
fn clearing_leftovers_spares_live_runs_and_the_users_files() {
    let desk = Desk::new();
    let slow = format!("run {PAPER} --range 20000000..20060000 --shard-rows 30000 --out c --threads 1");
    let temporaries = || desk.names("c").into_iter().filter(|name| name.starts_with(".part")).collect::<Vec<_>>();
    let mut stopped = desk.command(&format!("{slow} --level 19")).spawn().unwrap();
    wait_until(|| !temporaries().is_empty());
    send(&stopped, Signal::STOP);
    let own = ["notes.txt", "draft.tmp", ".hidden", "mine.constacyclic-tmp"];
    own.iter().for_each(|name| desk.write(&format!("c/{name}"), "mine"));

    let live = temporaries();
    desk.ok(&slow);
    assert_eq!(temporaries(), live);
    send(&stopped, Signal::CONT);
    assert!(stopped.wait().unwrap().success());

    desk.ok("verify c");
    assert_eq!(desk.names("c").len(), 1 + 2 + own.len());
}

#[test]
fn shards_that_a_condition_empties_count_as_done() {
    let desk = Desk::new();
    let selection = "--modulus 4 --length 6 --gamma 3 --where log_size=20";
    let job = format!("run {selection} --shard-rows 100 --out c");
    desk.ok(&job);
    assert!(desk.names("c").iter().any(|name| name.ends_with(".empty")));
    let rows: Vec<usize> = desk.texts("c").values().map(|text| text.split(|&byte| byte == b'\n').count() - 2).collect();
    assert!(!rows.contains(&0));
    assert_eq!(1 + rows.iter().sum::<usize>(), desk.ok(&format!("list {selection}")).lines().count());
    assert!(desk.ok(&job).contains("already complete"));
    desk.ok("verify c --deep");
}
