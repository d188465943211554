//! Containers, limited file systems and limited memory.

use crate::program::{Desk, PAPER, ends_with, in_project};

#[test]
#[ignore = "needs PID namespaces"]
fn parts_in_containers_spare_each_others_files() {
    let desk = Desk::new();
    let job = format!("constacyclic run {PAPER} --range 20000000..20060000 --shard-rows 30000 --out c --threads 1");
    let script = format!(
        "{job} --part 1/2 --level 19 & slow=$!
         until compgen -G 'c/.part*' > /dev/null; do sleep 0.01; done
         kill -STOP $slow; unshare --map-root-user --pid --fork {job} --part 2/2; kill -CONT $slow; wait $slow"
    );
    ends_with(0, &mut desk.shell(&script));
    desk.ok("verify c");
}

/// Another machine has the same host name and the same number of its PID namespace, and knows none of our processes.
#[test]
#[ignore = "needs the right to mount"]
fn machines_with_one_host_name_spare_each_others_drafts() {
    let desk = Desk::new();
    let job = format!("constacyclic run {PAPER} --range 20000000..20060000 --shard-rows 30000 --out c --threads 1");
    let script = format!(
        "cat /proc/sys/kernel/random/uuid > other_boot; mount --bind other_boot /proc/sys/kernel/random/boot_id
         {job} --part 1/2 --level 19 &
         until compgen -G 'c/.part*' > /dev/null; do sleep 0.01; done
         kill -KILL $!; wait"
    );
    desk.write("script", script);
    ends_with(0, &mut desk.shell("unshare --map-root-user --mount bash -e script"));
    let has_draft = || desk.names("c").iter().any(|name| name.starts_with(".part-000000"));

    ends_with(0, &mut desk.shell(&format!("{job} --part 2/2")));
    // A file that is not the shard does not make the draft needless.
    desk.write("c/part-000000.csv.zst", "");
    ends_with(0, &mut desk.shell(&format!("{job} --part 2/2")));
    assert!(has_draft());
    ends_with(0, &mut desk.shell(&job));
    assert!(!has_draft());
}

#[test]
#[ignore = "needs Linux with seccomp"]
fn a_file_system_without_links_or_flushes_will_do() {
    let (desk, source) = (Desk::new(), in_project("tests/external/limited.c"));
    let limited = format!("cc -shared -fPIC '{}' -o limited.so; export LD_PRELOAD=$PWD/limited.so", source.display());
    ends_with(
        0,
        &mut desk.shell(&format!("{limited}; constacyclic run {PAPER} --self-dual --out c; ! ln c/manifest.json link")),
    );
    desk.ok("verify c");
}

#[test]
#[ignore = "needs the right to mount"]
fn a_read_only_folder_is_noticed_before_any_work() {
    let desk = Desk::new();
    desk.ok(&format!("run {PAPER} --self-dual --out c"));
    let script = format!(
        "mount --bind c c; mount -o remount,bind,ro c
         constacyclic plan {PAPER} --out c/new
         constacyclic run {PAPER} --out c/new || echo status $?
         constacyclic report c || constacyclic report c --out page.html"
    );
    desk.write("script", script);
    let (out, messages) = ends_with(0, &mut desk.shell("unshare --map-root-user --mount bash -e script"));
    assert!(["would refuse: cannot write", "status 2", "page.html"].iter().all(|words| out.contains(words)), "{out}");
    assert!(messages.contains("--out") && !messages.contains("resume"), "{messages}");
}
