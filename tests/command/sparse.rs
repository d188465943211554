//! The cost of a job follows what it selects. Going through these families would take years.

use crate::program::{Desk, ends_with};

#[test]
fn a_few_rows_of_a_vast_family_make_one_shard() {
    for (selection, rows) in [
        ("--length 96 --where log_size=2", "4"),
        ("--length 48 --where 'log_size<=20'", "50,297"),
        ("--length 96 --where 'index<3'", "3"),
        ("--length 96 --where 'd_hamming>=96'", "3"),
        ("--length 60 --where lcd", "16"),
        ("--length 24 --where self_dual --where reversible", "46,501"),
    ] {
        let (desk, job) = (Desk::new(), format!("--modulus 4 --gamma -1 {selection} --out c"));
        let plan = desk.ok(&format!("plan {job}"));
        assert!(plan.contains("memory") && plan.contains(&format!("rows    {rows}")), "{plan}");
        desk.write("job.sh", desk.ok(&format!("slurm {job}")));
        assert!(
            ends_with(0, &mut desk.shell("SLURM_ARRAY_TASK_ID=1 bash job.sh"))
                .0
                .contains(&format!(": {rows} codes in 1 shard"))
        );
        assert_eq!(desk.names("c"), ["manifest.json", "part-000000.csv.zst"]);
        assert!(desk.ok(&format!("run {job}")).contains("constacyclic verify c"));
        desk.write("c/._part-000000.csv.zst", "what macOS keeps beside a file");
        desk.ok("verify c");
    }
}

#[test]
fn scattered_rows_are_not_planned_as_if_they_were_neighbours() {
    let (desk, job) = (Desk::new(), "--modulus 4 --length 24 --gamma -1 --where log_size=12 --out c");
    let plan = desk.ok(&format!("plan {job}"));
    let size = plan.lines().find_map(|line| line.strip_prefix("size    about ")?.strip_suffix(" kB")).expect(&plan);
    desk.ok(&format!("run {job}"));
    let ratio =
        1e3 * size.parse::<f64>().unwrap() / desk.path("c/part-000000.csv.zst").metadata().unwrap().len() as f64;
    assert!((0.4..4.0).contains(&ratio), "{ratio}: {plan}");
}

#[test]
fn the_rows_under_a_flag_are_planned_exactly_and_a_job_that_cannot_fit_is_not_started() {
    let (desk, job) = (Desk::new(), "--modulus 4 --length 63 --gamma 1 --where self_orthogonal");
    let count = desk.ok(&format!("count {job}"));
    let count = count.split_whitespace().next_back().unwrap();
    assert!(desk.ok(&format!("plan {job}")).contains(&format!("rows    {count}, of ")));
    desk.fails(2, &format!("run {job} --out c"), &["the shards need"]);
    assert!(!desk.path("c").exists());

    let some = "--modulus 8 --length 14 --gamma 3 --where self_dual --range 30000000..";
    let rows = desk.ok(&format!("list {some}")).lines().count() - 1;
    assert!(desk.ok(&format!("plan {some}")).replace(',', "").contains(&format!("rows    {rows} of ")));
}

/// Equal shards would mostly be empty, since self-orthogonal codes are small and so come late.
#[test]
fn the_shards_of_a_sparse_job_follow_its_rows() {
    let (desk, job) = (Desk::new(), "--modulus 4 --length 24 --gamma -1 --where self_orthogonal --out c");
    let plan = desk.ok(&format!("plan {job}"));
    assert!(plan.contains("rows    6,403,777, of"), "{plan}");
    assert!(!desk.ok(&format!("slurm {job}")).contains("--shard-rows"));
    desk.ok(&format!("run {job} --part 2/2"));
    desk.fails(2, &format!("run {job} --shard-rows 1000000"), &["leave out --shard-rows"]);
    desk.ok(&format!("run {job}"));
    let names = desk.names("c");
    assert!(names.len() > 3 && !names.iter().any(|name| name.ends_with(".empty")), "{names:?}");
    assert!(desk.ok("verify c").contains("6,403,777 codes"));

    let manifest = std::fs::read_to_string(desk.path("c/manifest.json")).unwrap();
    desk.write("c/manifest.json", manifest.replacen("\"starts\": [\n      \"0\"", "\"starts\": [\"1\"", 1));
    desk.fails(1, "verify c", &["contradict"]);
}

/// The groups bound only the rows of the whole family, and those are more than either range has codes.
#[test]
fn a_range_of_a_sparse_job_is_cut_by_its_own_rows() {
    let desk = Desk::new();
    let none = "--modulus 4 --length 64 --gamma -1 --where self_orthogonal --range 0..10000000000000 --out none";
    assert!(desk.ok(&format!("plan {none}")).contains("rows    0, of"));
    desk.ok(&format!("run {none}"));
    assert_eq!(desk.names("none"), ["manifest.json", "part-000000.empty"]);

    let some = "--modulus 4 --length 24 --gamma -1 --where self_orthogonal --range 0..400000000";
    desk.ok(&format!("run {some} --out some"));
    assert!(!desk.names("some").iter().any(|name| name.ends_with(".empty")));
    // By testing each code of the range.
    assert!(desk.ok("verify some").contains("2,370,506 codes"));
}

/// Every code with this Hamming distance has that Lee distance too, so 52 pass.
#[test]
fn a_forecast_applies_each_condition_once() {
    let job = "--modulus 4 --length 6 --gamma 1 --where self_orthogonal --where 'd_hamming>=4' --where 'd_lee>=4'";
    let plan = Desk::new().ok(&format!("plan {job}"));
    let rows = plan.lines().find_map(|line| line.strip_prefix("rows    about ")?.split(' ').next()).expect(&plan);
    assert!((15.0..=52.0).contains(&rows.parse::<f64>().unwrap()), "{plan}");
}

#[test]
fn the_slow_way_to_the_self_dual_codes_points_to_the_flag() {
    let desk = Desk::new();
    let (_, note) = ends_with(0, &mut desk.command("list --modulus 4 --length 2 --gamma -1 --where self_dual"));
    assert!(note.contains("--self-dual"));
    for spelling in ["--self-dual", "--where self_dual"] {
        let count = desk.ok(&format!("count --modulus 4 --length 32 --gamma -1 {spelling} --format csv"));
        assert_eq!(count, "modulus,length,gamma,total\n4,32,3,393211\n");
    }
}

#[test]
fn the_total_is_given_where_the_self_dual_codes_are_out_of_reach() {
    let (desk, family) = (Desk::new(), "--modulus 9 --length 729 --gamma 4+u");
    let (table, note) = ends_with(2, &mut desk.command(&format!("count {family} --format csv")));
    assert!(table.ends_with(",\n") && table.len() > 300 && note.contains("out of reach"), "{table}{note}");
    desk.fails(2, &format!("list {family} --self-dual"), &["out of reach"]);
}
