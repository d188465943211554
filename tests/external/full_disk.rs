//! A disk that fills up during a run.

use crate::program::{Desk, PAPER, ends_with};

#[test]
#[ignore = "needs the right to mount"]
fn a_full_disk_costs_only_the_shards_in_progress() {
    let desk = Desk::new();
    let job = format!("constacyclic run {PAPER} --range 20000000..20400000 --shard-rows 5000");
    let script = format!(
        "mkdir disk; mount -t tmpfs -o size=1m none disk
         {job} --out disk/c 2> refusal || echo $? >> refusal
         mount -o remount,size=8m disk
         {job} --out disk/c --level 19 2> failure &
         until [[ -e disk/c/part-000001.csv.zst ]]; do sleep 0.01; done
         while kill -0 $!; do cat /dev/zero >> disk/filler || sleep 0.01; done 2> /dev/null
         wait $! || echo $? >> failure
         cp -r disk/c stopped; rm disk/filler
         {job} --out disk/c; cp -r disk/c resumed
         {job} --out clean"
    );
    desk.write("script", script);
    // The mount lives and ends with the script.
    ends_with(0, &mut desk.shell("unshare --map-root-user --mount bash -e script"));

    let [refusal, failure] = ["refusal", "failure"].map(|name| std::fs::read_to_string(desk.path(name)).unwrap());
    assert!(refusal.contains("free") && refusal.ends_with("\n2\n"), "{refusal}");
    assert!(failure.contains("No space") && failure.contains("To resume") && failure.ends_with("\n1\n"), "{failure}");
    let (clean, stopped) = (desk.texts("clean"), desk.texts("stopped"));
    assert!((1..clean.len()).contains(&stopped.len()) && stopped.iter().all(|(name, text)| *text == clean[name]));
    assert!(desk.texts("resumed") == clean);
}

/// A trial puts its 414 kB at over 600.
#[test]
#[ignore = "needs the right to mount"]
fn a_job_that_fits_is_not_refused_on_its_estimate() {
    let desk = Desk::new();
    let script = "mkdir disk; mount -t tmpfs -o size=560k none disk
        constacyclic run --modulus 4 --length 28 --gamma -1 --where 'log_size<=20' --where 'd_lee>=24' --out disk/c";
    desk.write("script", script);
    let (summary, _) = ends_with(0, &mut desk.shell("unshare --map-root-user --mount bash -e script"));
    assert!(summary.contains("is complete"), "{summary}");
}
