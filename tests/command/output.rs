//! What the commands print.

use std::io::Read;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::common::parse_csv;
use crate::program::{Desk, PAPER, ends_with, wait_until};
use crate::running::Running;

#[test]
fn the_listing_does_not_depend_on_the_threads() {
    let desk = Desk::new();
    for job in [format!("list {PAPER} --range 12300000..12350000"), "best --modulus 4 --length 6,7 --gamma 3".into()] {
        assert!(desk.ok(&format!("{job} --threads 1")) == desk.ok(&format!("{job} --threads 5")));
    }
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_full_device_does_not() {
    let desk = Desk::new();
    let mut child = desk.command("list --modulus 4 --length 96 --gamma 3").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 1000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    if std::path::Path::new("/dev/full").exists() {
        for command in ["list", "count", "factors"] {
            ends_with(1, &mut desk.shell(&format!("constacyclic {command} {PAPER} > /dev/full")));
        }
    }
}

#[test]
fn show_agrees_with_the_row_and_the_dual_leads_back() {
    let desk = Desk::new();
    let show =
        |flags: &str| -> Value { serde_json::from_str(&desk.ok(&format!("show {flags} --format json"))).unwrap() };
    let (family, with) =
        ("--modulus 25 --length 5 --gamma 6", "--with lcd,log_hull,dual_index,gray_type,d_hamming,d_lee,generators");
    let code = show(&format!("{family} --index 4321 {with}"));
    for (column, value) in &parse_csv(desk.ok(&format!("list {family} --range 4321..4322 {with}")).as_bytes())[0] {
        assert_eq!(code[column].to_string().trim_matches('"'), value);
    }
    let dual = show(&format!("{family} --index 4321 --dual"));
    assert_eq!(
        (&dual["gamma"], &dual["index"], &dual["dual_index"]),
        (&json!(21), &code["dual_index"], &json!("4321"))
    );
    let generators = format!("--generator '{} + u{}' --generator 'u{}'", code["g"], code["a"], code["h"]);
    assert_eq!(show(&format!("{family} {generators}"))["index"], "4321");
}

#[test]
fn show_leads_with_short_generators_and_takes_zeros() {
    let desk = Desk::new();
    let family = "--modulus 2 --length 15 --gamma 1 --base-ring";
    let text = desk.ok(&format!("show {family} --zeros 1,3"));
    let start = "\n\nC = ⟨x^8 + x^7 + x^6 + x^4 + 1⟩\n  = ⟨f3 f5⟩\nIts zeros are α^i for i = 1, 2, 3, 4, 6, 8, 9, 12.\n\
        Here α is a root of f3, of order 15.";
    assert!(text.contains(start), "{text}");
    desk.write("job.toml", "zeros = [1, 3]");
    for same in [
        "--zeros 1..=4",
        "--zeros [1..3]",
        "--zeros '{-14, 18}'",
        "--zeros 1..2 --zeros 3",
        "job.toml",
        "--generator 'f3 f5'",
    ] {
        assert_eq!(desk.ok(&format!("show {family} {same}")), text, "{same}");
    }
    assert!(desk.ok(&format!("show {family} job.toml --index 0")).contains("It has no zeros."));
    assert!(desk.ok("show --modulus 4 --length 7 --gamma -1 --zeros 1").contains("Modulo 2, its zeros"));
    assert!(desk.ok("factors --modulus 4 --length 7 --gamma -1").contains("only modulo 2"));
    assert!(desk.ok("show --modulus 25 --length 8 --gamma 6 --zeros 1").contains("perhaps other Lee weights"));
    assert!(!text.contains("perhaps") && !desk.ok(&format!("factors {family}")).contains("only modulo"));
    assert!(!desk.ok("show --modulus 4 --length 7 --gamma 1 --generator 2").contains("zeros"));

    let json = |command: &str| -> Value {
        serde_json::from_str(&desk.ok(&format!("{command} {family} --format json"))).unwrap()
    };
    let (code, factors) = (json("show --zeros 5"), json("factors"));
    assert_eq!((&code["generators"], &code["zeros"]), (&json!("x^2 + x + 1"), &json!([5, 10])));
    assert_eq!(factors["components"][1]["zeros"], code["zeros"]);
    assert_eq!([&factors["alpha"], &code["alpha"]], [&json!({ "factor": 3, "order": 15 }); 2]);
}

#[test]
fn plan_estimates_the_bytes_within_a_quarter() {
    let desk = Desk::new();
    let jobs = [
        "--modulus 4 --length 14 --gamma 3".into(),
        "--modulus 4 --length 12 --gamma 3 --where lcd=false --with gray_type".into(),
        "--modulus 4 --length 96 --gamma 3 --sample 2000".into(),
        format!("{PAPER} --self-dual"),
    ];
    for (out, job) in jobs.iter().enumerate() {
        let plan = desk.ok(&format!("plan {job} --out {out}"));
        let size: Vec<&str> = plan.lines().find(|line| line.starts_with("size")).unwrap().split_whitespace().collect();
        let planned = size[2].parse::<f64>().unwrap() * if size[3] == "kB" { 1e3 } else { 1e6 };
        assert!(!desk.path(&out.to_string()).exists());
        desk.ok(&format!("run {job} --out {out}"));
        let actual = desk.files(&out.to_string()).values().map(Vec::len).sum::<usize>() as f64;
        assert!((0.75..1.25).contains(&(planned / actual)), "{job}: {actual} bytes, but\n{plan}");
    }
}

/// Our own frames have codes only for the bytes that rows were known to hold.
#[test]
fn every_column_survives_compression() {
    let desk = Desk::new();
    for column in constacyclic::Column::ALL {
        let modulus = if *column == constacyclic::Column::DQuantum { 2 } else { 4 };
        let job = format!("--modulus {modulus} --length 6 --gamma 1 --with {column}");
        for level in [1, 9] {
            let out = format!("{column}-{level}");
            desk.ok(&format!("run {job} --level {level} --out {out}"));
            let text = zstd::decode_all(&desk.files(&out)["part-000000.csv.zst"][..]).unwrap();
            assert!(text == desk.ok(&format!("list {job}")).as_bytes(), "{column}");
        }
    }
}

#[test]
fn higher_levels_give_smaller_files() {
    let desk = Desk::new();
    let size = |level: u32| {
        desk.ok(&format!("run {PAPER} --range 20000000..20010000 --level {level} --out {level}"));
        desk.files(&level.to_string())["part-000000.csv.zst"].len()
    };
    let sizes = [1, 3, 9, 19].map(size);
    assert!(sizes.is_sorted_by(|a, b| a >= b) && sizes[3] < sizes[0], "{sizes:?}");
}

#[test]
fn the_slurm_script_keeps_odd_paths_as_text() {
    let desk = Desk::new();
    let out = "a b'c\"; touch hacked; $(touch hacked) `touch hacked` #SBATCH --hold";
    desk.fails(2, &format!("slurm {PAPER} --out 'a\n#SBATCH --hold'"), &["one line"]);
    let job = format!(
        "--modulus 4 --length 6 --gamma -1 --where 'd_lee>=4' --shard-rows 300 --out={}",
        shlex::try_quote(out).unwrap()
    );
    desk.write("job.sh", desk.ok(&format!("slurm {job} --tasks 2")));
    ends_with(0, &mut desk.shell("for task in 2 1; do SLURM_ARRAY_TASK_ID=$task bash job.sh; done"));
    assert!(desk.ok(&format!("run {job}")).contains("already complete"));
    assert_eq!(desk.names("."), [out, "job.sh"]);
}

#[test]
fn a_long_search_can_be_interrupted() {
    let desk = Desk::new();
    let job = "run --modulus 4 --length 255 --gamma 1 --sample 40 --with d_lee --out c";
    let child = desk.command(job).spawn().unwrap();
    wait_until(|| desk.path("c/manifest.json").exists());
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1));
    assert_eq!(desk.names("c"), ["manifest.json"]);
}

#[test]
fn every_command_has_an_example_and_completions() {
    let desk = Desk::new();
    let completions = desk.ok("completions bash");
    for command in "count factors list plan run slurm verify show best report completions".split(' ') {
        assert!(desk.ok(&format!("{command} --help")).contains(&format!("  constacyclic {command} ")));
        assert!(completions.contains(command));
    }
    desk.write("completions.bash", completions);
    ends_with(0, &mut desk.shell("bash -n completions.bash"));
}

#[test]
fn show_names_the_ring_and_keeps_its_notes_apart() {
    let desk = Desk::new();
    let show = |generator: &str| {
        let command = format!("show --modulus 4 --length 7 --gamma 1 --generator '{generator}'");
        crate::program::ends_with(0, &mut desk.command(&command))
    };
    let (text, notes) = show("x^3 + 2x^2 + x + 1");
    assert!(text.contains("Z4+uZ4 (u² = 0)") && !text.contains("note"), "{text}");
    assert!(notes.starts_with("note: ") && notes.contains("does not divide x^7 - 1"), "{notes}");
    assert_eq!(show("x^3 + 2x^2 + x + 3").1, "");

    let too_large = "show --modulus 8 --length 31 --gamma 1 --generator f1 --with lee_weights";
    assert!(!desk.fails(2, too_large, &["log_size is at most 44", "leave out that column"]).contains("--where"));
    desk.fails(2, "list --modulus 8 --length 31 --gamma 1 --with lee_weights", &["log_size is at most 44", "--where"]);
}

#[test]
fn an_export_is_over_a_field_if_it_can_be_and_has_the_columns_that_are_asked_for() {
    let desk = Desk::new();
    for (format, over_field, over_ring) in [
        ("magma", "Matrix(GF(5), ", "IntegerRing(25)"),
        ("gap", "GeneratorMatCode(G, GF(5))", "One(Integers mod 25)"),
        ("sage", "matrix(GF(5), ", "Integers(25)"),
    ] {
        let export = |flags: &str| desk.ok(&format!("show --length 6 --gamma 1 --zeros 1 --format {format} {flags}"));
        assert!(export("--modulus 5").contains(over_field) && export("--modulus 25").contains(over_ring));
        assert!(export("--modulus 5").contains("duality") && !export("--modulus 5 --base-ring").contains("duality"));
        assert!(export("--modulus 5 --with d_hamming").contains(" d_hamming        2, attained by "));
    }
}

#[test]
fn rows_that_are_ready_do_not_wait_for_a_slow_one() {
    // Codes 0 to 2 have distances that are found at once. That of code 3 takes years.
    for threads in [1, 2] {
        let desk = Desk::new();
        let list = format!("list --modulus 8 --length 199 --gamma 1 --base-ring --with d_lee --threads {threads}");
        let rows = std::fs::File::create(desk.path("rows")).unwrap();
        let _running = Running(desk.command(&list).stdout(rows).spawn().unwrap());
        let ready = desk.ok(&format!("{list} --range 0..3"));
        wait_until(|| std::fs::read_to_string(desk.path("rows")).unwrap() == ready);
    }
}
