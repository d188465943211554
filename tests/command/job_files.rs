//! Job files as people save them.

use crate::program::{Desk, in_project};

const CLEAN: &str =
    "# Générateurs\nmodulus = 4\nlength = 6\ngamma = -1\nself_dual = true\nwith = [\"lcd\", \"d_lee\"]\n";
const FLAGS: &str = "--modulus 4 --length 6 --gamma -1 --self-dual --with lcd,d_lee";

#[test]
fn every_way_of_saving_gives_the_same_rows() {
    let desk = Desk::new();
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{CLEAN}");
    let versions = [
        CLEAN.into(),
        marked.clone().into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.chars().map(|latin| latin as u8).collect(),
        CLEAN.replace("= ", "=\u{a0}").into(),
        CLEAN.replace("self_dual", "self-dual").into(),
        (CLEAN.replace("-1", "−1 # minus").replace("true", "True") + "range = 0..49").into(),
        CLEAN.replace("modulus", "MODULUS").replace("self_dual", "Self_Dual").into(),
        CLEAN.replace("= 4", "= \"4\"").replace("-1", "'-1'").replace("true", "\"true\"").into(),
        CLEAN.trim_end().replace("[\"lcd\", \"d_lee\"]", "\"lcd,d_lee\"").into(),
    ];
    let expected = desk.ok(&format!("list {FLAGS}"));
    assert_eq!(expected.lines().count(), 1 + 49);
    for (number, bytes) in versions.iter().enumerate() {
        desk.write("job.toml", bytes);
        assert_eq!(desk.ok("list job.toml"), expected, "version {number}");
    }
}

#[test]
fn a_string_of_several_lines_is_left_as_it_is() {
    let desk = Desk::new();
    let expected = desk.ok(&format!("list {FLAGS} --where 'd_lee>=4'"));
    for (assignment, quotes) in [("= ", "\"\"\""), ("= ", "'''"), ("=\u{a0}", "\"\"\"")] {
        desk.write("job.toml", format!("{CLEAN}where {assignment}{quotes}\nd_lee>=4\n{quotes}\nrange = 0..49"));
        assert_eq!(desk.ok("list job.toml"), expected);
    }
    desk.write("job.toml", format!("{CLEAN}out = '''\na\u{a0}b=1..2'''"));
    assert!(desk.ok("plan job.toml").starts_with("folder  a\u{a0}b=1..2\n"));
}

#[test]
fn flags_override_the_file() {
    let desk = Desk::new();
    desk.write("job.toml", CLEAN);
    assert_eq!(
        desk.ok("list job.toml --length 2 --self-dual=false --with gray_type"),
        desk.ok("list --modulus 4 --length 2 --gamma 3 --with gray_type")
    );
}

#[test]
fn the_conditions_of_the_file_and_of_the_flags_all_hold() {
    let (desk, family) = (Desk::new(), "--modulus 4 --length 3 --gamma 1");
    desk.write("job.toml", "modulus = 4\nlength = 3\ngamma = 1\nwhere = [\"self_dual\", \"d_hamming<3\"]");
    for command in ["count", "list", "best", "slurm"] {
        assert_eq!(
            desk.ok(&format!("--threads 1 {command} --where 'd_lee>=2' job.toml")),
            desk.ok(&format!("{command} {family} --where self_dual --where 'd_hamming<3' --where 'd_lee>=2'"))
        );
    }
    assert!(desk.ok("count job.toml --where 'log_size>=2' --format csv").ends_with("\n4,3,1,9\n"));
}

#[test]
fn a_key_that_selects_codes_is_obeyed_or_refused() {
    let desk = Desk::new();
    let cases: [(&str, &[&str]); 8] = [
        ("range = \"0..2\"", &["count", "best"]),
        ("sample = 2", &["count", "best"]),
        ("seed = 2", &["count", "best"]),
        ("part = \"1/2\"", &["count", "list", "plan", "slurm"]),
        ("index = 5", &["count", "best", "list", "plan", "run", "slurm"]),
        ("generator = \"x + 1\"", &["count", "best", "list", "run"]),
        ("zeros = 1", &["count", "best", "list", "run"]),
        ("dual = true", &["count", "best", "list", "run"]),
    ];
    for (line, commands) in cases {
        desk.write("job.toml", format!("{CLEAN}{line}"));
        for command in commands {
            desk.fails(2, &format!("{command} job.toml --quiet"), &["job.toml, line 7", "other codes", line]);
        }
    }
    assert_eq!(desk.names("."), ["job.toml"]);

    // These say nothing of which codes are counted. And no selection changes the factors, or the code of an index.
    desk.write("job.toml", format!("{CLEAN}out = \"c\"\nlevel = 19\nweight = \"euclid\""));
    assert!(desk.ok("count job.toml --format csv").ends_with(",49\n"));
    desk.write("job.toml", format!("{CLEAN}range = \"0..2\""));
    assert_eq!(desk.ok("factors job.toml"), desk.ok("factors --modulus 4 --length 6 --gamma -1"));
    assert!(desk.ok("show job.toml --index 675").starts_with("Code 675 "));
}

#[test]
fn a_generator_means_what_it_would_as_a_flag() {
    let (desk, show) = (Desk::new(), "show --length 7 --gamma 1 --base-ring");
    for (modulus, value, flag) in [
        (4, "[2, 2, 0, 2]", "2x^3+2x+2"),
        (4, "[3, 1, 2, -3]", "x^3+2x^2+x+3"),
        (4, "[\"x + 3\", 2]", "x+3,2"),
        (2, "0o15", "x^3+x^2+1"),
        (2, "[0xb, 0b11]", "x^3+x+1,x+1"),
    ] {
        desk.write("job.toml", format!("modulus = {modulus}\ngenerator = {value}"));
        assert_eq!(
            desk.ok(&format!("{show} job.toml")),
            desk.ok(&format!("{show} --modulus {modulus} --generator {flag}"))
        );
    }
}

#[test]
fn a_tilde_is_the_home_folder() {
    let desk = Desk::new();
    desk.write("job.toml", format!("{CLEAN}out = \"~/x\""));
    crate::program::ends_with(0, desk.command("run job.toml").env("HOME", desk.path("home")));
    assert_eq!((desk.names("."), desk.names("home")), (vec!["home".into(), "job.toml".into()], vec!["x".into()]));
}

#[test]
fn mistakes_name_the_file_the_line_and_the_cause() {
    let desk = Desk::new();
    let cases: [(&[u8], &str); 9] = [
        (b"shard_row = 5", "did you mean `shard_rows`"),
        (b"Self-Dual = false", "already set on line 5"),
        (b"length = 7", "duplicate"),
        (b"shard_rows = 1.000", "whole number"),
        (b"shard_rows = \"1,000\"", "whole number"),
        (b"out = my codes", "quotes"),
        (b"[output]", "no sections"),
        (b"out = \"caf\xe9\"", "UTF-8"),
        (b"where = [\"size>3\"]", "log_size"),
    ];
    for (line, cause) in cases {
        desk.write("my job.toml", [CLEAN.as_bytes(), line].concat());
        desk.fails(2, "run 'my job.toml'", &["my job.toml, line 7", cause]);
    }
}

#[test]
fn what_is_no_job_file_is_refused() {
    let desk = Desk::new();
    desk.write("huge.toml", vec![b'#'; 2 << 20]);
    desk.write("binary.toml", zstd::encode_all(CLEAN.as_bytes(), 1).unwrap());
    desk.write("deep.toml", format!("with = {}", "[".repeat(100_000)));
    desk.fails(2, "list huge.toml", &["huge.toml", "1 MiB"]);
    desk.fails(2, "list /dev/zero", &["1 MiB"]);
    desk.fails(2, "list binary.toml", &["binary.toml", "is binary"]);
    desk.fails(2, "list deep.toml", &["deep.toml, line 1"]);
    desk.fails(2, "list absent.toml", &["absent.toml", "check the path"]);
}

#[test]
fn the_example_jobs_are_valid() {
    let desk = Desk::new();
    desk.copy(&in_project("jobs"), "jobs");
    assert!(desk.names("jobs").len() >= 3);
    for name in desk.names("jobs") {
        assert!(desk.ok(&format!("plan jobs/{name}")).contains("shards"));
    }
}

#[test]
fn utf16_without_its_mark_is_refused_with_the_way_out() {
    let desk = Desk::new();
    desk.write("job.toml", CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    desk.fails(2, "list job.toml", &["save the job as UTF-8"]);
}
