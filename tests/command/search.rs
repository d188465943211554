//! A search that is stopped, resumed and split.

use std::fs;
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use crate::common::parse_csv;
use crate::program::{Desk, ends_with, in_project, wait_until};
use crate::running::Running;
use crate::state::State;

/// Takes seconds, so it can be stopped half way.
const LONG: &str = "best --modulus 4 --length 28 --gamma -1";
const SHORT: &str = "best --modulus 4 --length 14 --gamma -1";

/// Kills a search as soon as it has saved more work in `file`, and returns what it leaves there.
fn kill_after_a_save(desk: &Desk, search: &str, file: &str) -> State {
    let distances = || State::read_if_there(desk, file).map_or(0, |state| state.distances);
    let before = distances();
    let running = Running(desk.command(&format!("{search} --threads 1")).spawn().unwrap());
    wait_until(|| distances() > before);
    drop(running);
    State::read(desk, file)
}

#[test]
fn kills_and_parts_end_in_the_same_table() {
    let desk = Desk::new();
    let table = desk.ok(LONG);
    for part in [1, 1, 2] {
        let search = format!("{LONG} --out s --part {part}/3");
        let state = kill_after_a_save(&desk, &search, &format!("s/best-n28-{part}-of-3.json"));
        assert!(!state.open.is_empty(), "the kill came too late to test anything");
    }
    assert_eq!(desk.ok(&format!("{LONG} --out s --part 3/3")), "");
    assert!(desk.ok(&format!("{LONG} --out s")) == table);
    let finished = desk.files("s");
    assert!(desk.ok(&format!("{LONG} --out s")) == table && desk.files("s") == finished);
}

#[test]
fn more_columns_leave_the_table_and_its_saved_search_as_they_are() {
    let desk = Desk::new();
    let family = "--modulus 4 --length 6 --gamma 1+2u";
    let plain = parse_csv(desk.ok(&format!("best {family} --out s")).as_bytes());
    let saved = desk.files("s");
    let more = "--with generators,d_lee,gray_type,lcd,generators,lee_weights";
    let table = desk.ok(&format!("best {family} --out s {more}"));
    assert!(
        table.starts_with("length,gray_type,d_lee,d_hamming,index,log_size,self_dual,generators,lcd,lee_weights,l,")
    );
    assert!(desk.files("s") == saved);

    let listed = parse_csv(desk.ok(&format!("list {family} {more}")).as_bytes());
    let rows = parse_csv(table.as_bytes());
    assert_eq!(rows.len(), plain.len());
    for (row, plain) in rows.iter().zip(&plain) {
        let of_list = &listed[row["index"].parse::<usize>().unwrap()];
        assert!(plain.iter().chain(of_list).all(|(column, value)| row[column] == *value), "{row:?}");
    }
}

#[test]
fn the_state_is_saved_during_a_long_distance_and_keeps_the_records_before_it() {
    let (desk, file) = (Desk::new(), "s/best-n199-1-of-1.json");
    // The whole space and the next few codes are settled at once. A code of half the size takes years.
    let search = "best --modulus 8 --length 199 --gamma 1 --base-ring --out s --threads 1";
    let mut running = Running(desk.command(search).spawn().unwrap());
    wait_until(|| State::read_if_there(&desk, file).is_some_and(|state| !state.records.is_empty()));
    for _ in 0..2 {
        fs::remove_file(desk.path(file)).unwrap();
        wait_until(|| desk.path(file).exists());
    }
    let saved = State::read(&desk, file);

    fs::remove_file(desk.path(file)).unwrap();
    kill_process(Pid::from_child(&running.0), Signal::TERM).unwrap();
    assert_eq!(running.0.wait().unwrap().code(), Some(1));
    let last = State::read(&desk, file);
    assert!(!last.open.is_empty() && last.records.len() >= saved.records.len());
    assert_eq!(last.records.last(), Some(&("0".into(), 1)));
}

#[test]
fn a_slower_process_does_not_undo_a_finished_part() {
    let (desk, file) = (Desk::new(), "s/best-n199-1-of-1.json");
    let search = "best --modulus 8 --length 199 --gamma 1 --base-ring --out s --threads 1";
    let mut running = Running(desk.command(search).spawn().unwrap());
    wait_until(|| State::read_if_there(&desk, file).is_some_and(|state| !state.records.is_empty()));
    State { open: Vec::new(), ..State::read(&desk, file) }.write(&desk, file);
    kill_process(Pid::from_child(&running.0), Signal::TERM).unwrap();
    running.0.wait().unwrap();
    assert!(State::read(&desk, file).open.is_empty());
}

#[test]
fn a_part_hears_the_records_of_all_neighbours_without_opening_their_states() {
    let desk = Desk::new();
    let mut types_known = 0;
    for part in 1..=5 {
        desk.ok(&format!("{SHORT} --out s --part {part}/50"));
        let file = format!("s/best-n14-{part}-of-50.json");
        let state = State::read(&desk, &file);
        assert!(state.records.len() > types_known);
        types_known = state.records.len();
        // Whoever opens this pipe waits for ever.
        ends_with(0, &mut desk.shell(&format!("rm {file} && mkfifo {file}")));
    }
    let mut running = Running(desk.command(&format!("{SHORT} --out s --part 6/50")).spawn().unwrap());
    wait_until(|| running.0.try_wait().unwrap().is_some());
    desk.ok(&format!("{SHORT} --out alone --part 6/50"));
    assert!(State::read(&desk, "alone/best-n14-6-of-50.json").records.len() < types_known);
    assert!(State::read(&desk, "s/best-n14-6-of-50.json").records.len() >= types_known);
}

#[test]
fn no_file_of_a_neighbour_ends_a_part() {
    for damage in ["echo '{' > $file", "mkdir $file", "ln -s nowhere $file", "ln -s $file $file"] {
        let desk = Desk::new();
        let files = "best-n14-1-of-3.json records-n14.json";
        ends_with(0, &mut desk.shell(&format!("mkdir s; cd s; for file in {files}; do {damage}; done")));
        for part in [2, 3] {
            desk.ok(&format!("{SHORT} --out s --part {part}/3"));
        }
        ends_with(0, &mut desk.shell("rm -r s/best-n14-1-of-3.json"));
        assert!(desk.ok(&format!("{SHORT} --out s")) == desk.ok(SHORT), "{damage}");
    }
}

#[test]
fn a_damaged_state_stops_the_table_only_if_it_may_be_needed() {
    let desk = Desk::new();
    desk.ok(&format!("{SHORT} --out s --part 1/2"));
    desk.write("s/best-n14-1-of-1.json", "{");
    desk.fails(1, &format!("{SHORT} --out s"), &["best-n14-1-of-1.json is damaged"]);
    desk.ok(&format!("{SHORT} --out s --part 2/2"));
    assert!(desk.ok(&format!("{SHORT} --out s")) == desk.ok(SHORT));
}

#[test]
fn the_split_that_has_come_furthest_is_finished() {
    let desk = Desk::new();
    let table = desk.ok(LONG);
    let killed = kill_after_a_save(&desk, &format!("{LONG} --out s"), "s/best-n28-1-of-1.json");
    assert!(!killed.open.is_empty());
    // However much it has spent on poor records, the parts are known to have little left.
    State { distances: 1 << 40, ..killed }.write(&desk, "s/best-n28-1-of-1.json");
    let barely_started = State::read(&desk, "s/best-n28-1-of-1.json");
    for part in 1..=8 {
        desk.ok(&format!("{LONG} --out s --part {part}/10"));
    }
    assert!(desk.ok(&format!("{LONG} --out s")) == table);
    assert_eq!(State::read(&desk, "s/best-n28-1-of-1.json"), barely_started);
    assert!(State::read(&desk, "s/best-n28-10-of-10.json").open.is_empty());

    // The other way round, one finished part must not beat a whole search that is nearly done.
    desk.ok(&format!("{SHORT} --out t"));
    let mut nearly_done = State::read(&desk, "t/best-n14-1-of-1.json");
    nearly_done.open = vec![vec![0, 1]];
    nearly_done.write(&desk, "t/best-n14-1-of-1.json");
    desk.ok(&format!("{SHORT} --out t --part 1/10"));
    assert!(desk.ok(&format!("{SHORT} --out t")) == desk.ok(SHORT));
    assert!(!desk.path("t/best-n14-2-of-10.json").exists());
}

/// Makes the state of a part one of an older format, whose tasks mean something else.
fn make_older(desk: &Desk, file: &str, open: &[&[u32]]) {
    let state = State::read(desk, file);
    State { format: 0, open: open.iter().map(|task| task.to_vec()).collect(), ..state }.write(desk, file);
}

#[test]
fn an_unfinished_split_of_an_older_format_is_searched_again_with_its_records() {
    let desk = Desk::new();
    let table = desk.ok(SHORT);
    // The first task is a node of today's tree too, and the second is none.
    for (folder, task) in [("s", [0, 1]), ("t", [0, 999_999])] {
        desk.ok(&format!("{SHORT} --out {folder} --part 1/9"));
        // One part's records, so that a walk from the stored task cannot find the table.
        let part = State::read(&desk, &format!("{folder}/best-n14-1-of-9.json"));
        ends_with(0, &mut desk.shell(&format!("rm {folder}/*")));
        let file = format!("{folder}/best-n14-1-of-1.json");
        State { part: [1, 1], ..part }.write(&desk, &file);
        make_older(&desk, &file, &[&task]);
        assert!(desk.ok(&format!("{SHORT} --out {folder}")) == table);
    }

    // An older part 1 had other pieces than today's, so today's part 2 does not complete it.
    desk.ok(&format!("{SHORT} --out u --part 2/2"));
    let other_pieces = State::read(&desk, "u/best-n14-2-of-2.json");
    State { format: 0, part: [1, 2], ..other_pieces }.write(&desk, "u/best-n14-1-of-2.json");
    desk.copy(&desk.path("u"), "v");
    assert!(desk.ok(&format!("{SHORT} --out u")) == table);
    desk.ok(&format!("{SHORT} --out v --part 1/2"));
    assert_ne!(State::read(&desk, "v/best-n14-1-of-2.json").format, 0);

    // With the final records known from the start, far fewer distances are needed.
    desk.ok(&format!("{SHORT} --out w --threads 1"));
    let from_nothing = State::read(&desk, "w/best-n14-1-of-1.json").distances;
    make_older(&desk, "w/best-n14-1-of-1.json", &[&[0, 1]]);
    assert!(desk.ok(&format!("{SHORT} --out w --threads 1")) == table);
    assert!(State::read(&desk, "w/best-n14-1-of-1.json").distances < from_nothing);
}

/// Nearly all codes of these families have one shape. A word that they share is met before there is a record to beat.
#[test]
fn a_shared_word_rules_out_the_codes_of_a_large_factor() {
    for (modulus, length, gamma) in [(4, 19, 3), (4, 13, 1), (8, 13, 3)] {
        let desk = Desk::new();
        desk.ok(&format!("best --modulus {modulus} --length {length} --gamma {gamma} --out s --threads 1"));
        let distances = State::read(&desk, &format!("s/best-n{length}-1-of-1.json")).distances;
        assert!(distances < 1000, "{distances} distances at {modulus}, {length}, {gamma}");
    }
}

#[test]
fn a_finished_split_of_an_older_format_is_not_searched_again() {
    let desk = Desk::new();
    for part in 1..=2 {
        desk.ok(&format!("{SHORT} --out s --part {part}/2"));
        make_older(&desk, &format!("s/best-n14-{part}-of-2.json"), &[]);
    }
    let finished = desk.files("s");
    desk.ok(&format!("{SHORT} --out s --part 1/2"));
    assert!(desk.ok(&format!("{SHORT} --out s")) == desk.ok(SHORT) && desk.files("s") == finished);
}

#[test]
fn the_default_weight_is_the_one_that_papers_use() {
    let desk = Desk::new();
    let family = "--modulus 7 --length 16 --gamma 1 --base-ring";
    let rows = parse_csv(desk.ok(&format!("best {family}")).as_bytes());
    let distance_at = |dimension: usize| rows[dimension - 1]["d_hamming"].as_str();
    assert_eq!([5, 9, 12].map(distance_at), ["10", "6", "4"]);

    // A report ranks in the same way, if its catalogue has that distance.
    desk.ok(&format!("run {family} --with d_lee,d_hamming --where 'log_size=5' --out c"));
    desk.ok("report c");
    assert!(fs::read_to_string(desk.path("c/report.html")).unwrap().contains("<tr><td>5</td><td>10</td>"));

    let alphabets = [
        ("2", "lee"),
        ("3 --base-ring", "lee"),
        ("4", "lee"),
        ("25 --base-ring", "lee"),
        ("5 --base-ring", "hamming"),
        ("5", "gray-hamming"),
    ];
    for (alphabet, weight) in alphabets {
        let search = format!("best --length 3 --gamma 1 --modulus {alphabet}");
        assert_eq!(desk.ok(&search), desk.ok(&format!("{search} --weight {weight}")));
    }
}

#[test]
fn a_saved_search_resumes_in_the_weight_that_it_has() {
    let (desk, search) = (Desk::new(), "best --modulus 5 --gamma 1 --base-ring");
    // The default was the Lee weight when this was saved, at the length 6 alone.
    desk.copy(&in_project("tests/data/search-1/lee-over-f5"), "s");
    let in_lee = desk.ok(&format!("{search} --length 4,6,8 --weight lee"));
    assert_eq!(desk.ok(&format!("{search} --length 4,6,8 --out s")), in_lee);
    assert_eq!(desk.ok(&format!("{search} --length 7 --out s")), desk.ok(&format!("{search} --length 7")));
    desk.fails(2, &format!("{search} --length 6 --out s --weight hamming"), &["another search", "--weight lee"]);

    desk.ok(&format!("{search} --length 8 --weight euclid --out t --part 1/3"));
    desk.ok(&format!("{search} --length 8 --out t --part 2/3"));
    let in_euclid = desk.ok(&format!("{search} --length 8 --weight euclid"));
    assert_eq!(desk.ok(&format!("{search} --length 8 --out t")), in_euclid);
}

#[test]
fn another_search_or_a_damaged_state_is_refused() {
    let desk = Desk::new();
    let search = "best --modulus 4 --length 6 --gamma 1+u --out s";
    desk.ok(search);
    for change in ["--self-dual", "--weight euclid", "--where lcd"] {
        desk.fails(2, &format!("{search} {change}"), &["another search", "--out"]);
        desk.fails(2, &format!("{search} {change} --part 2/3"), &["another search", "--out"]);
    }
    desk.fails(2, &format!("{SHORT} --part 1/2"), &["--out"]);
    let state = String::from_utf8(desk.files("s")["best-n6-1-of-1.json"].clone()).unwrap();
    desk.write("s/best-n6-1-of-1.json", state.replacen(",24]", ",25]", 1));
    desk.fails(1, search, &["best-n6-1-of-1.json is damaged"]);
    desk.write("s/best-n6-1-of-1.json", r#"{"format":999}"#);
    desk.fails(2, search, &["newer version"]);
}

#[test]
fn a_stopped_search_tells_what_it_has() {
    let (desk, file) = (Desk::new(), "s/best-n255-1-of-1.json");
    // The codes of the highest rates come first, and those of a middle rate would take years.
    let search = "best --ring F4 --length 255 --gamma 1 --out s";
    desk.fails(2, &format!("{search} --so-far"), &["no folder s"]);
    desk.fails(2, "best --ring F4 --length 255 --gamma 1 --out . --so-far", &["holds no search", "without --so-far"]);
    desk.fails(2, "best --ring F4 --length 255 --gamma 1 --so-far", &["--out"]);
    assert!(!desk.path("s").exists());

    let running = desk.command(search).stderr(Stdio::piped()).spawn().unwrap();
    wait_until(|| State::read_if_there(&desk, file).is_some_and(|state| state.records.len() > 3));
    kill_process(Pid::from_child(&running), Signal::INT).unwrap();
    assert!(String::from_utf8(running.wait_with_output().unwrap().stderr).unwrap().contains("add --so-far"));

    let saved = desk.files("s");
    let (table, notes) =
        ends_with(0, &mut desk.command(&format!("{search} --so-far --length 5,255").replace("--length 255 ", "")));
    assert!(notes.contains("length 255 are not proved best") && notes.contains("no search of length 5"), "{notes}");
    let rows =
        parse_csv(table.as_bytes()).into_iter().map(|row| (row["index"].clone(), row["d_hamming"].parse().unwrap()));
    assert!(rows.eq(State::read(&desk, file).records) && desk.files("s") == saved);
    desk.fails(2, &format!("{search} --so-far --weight pair"), &["another search"]);
}

#[test]
fn the_codes_so_far_are_those_of_all_parts_and_at_last_the_table() {
    let (desk, search) = (Desk::new(), "best --ring F4 --length 21 --gamma 1 --hermitian --weight quantum");
    for part in 1..=3 {
        desk.ok(&format!("{search} --out s --part {part}/3"));
        let (table, notes) = ends_with(0, &mut desk.command(&format!("{search} --out s --part {part}/3 --so-far")));
        assert_eq!((table == desk.ok(search), notes.contains("not proved best")), (part == 3, part < 3));
    }
    desk.write("job.toml", "so-far = true\nout = 't'");
    desk.fails(2, &format!("{search} job.toml"), &["no folder t"]);
    assert_eq!(desk.ok(&format!("{search} job.toml --so-far=false")), desk.ok(&format!("{search} job.toml")));
}
