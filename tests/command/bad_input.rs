//! Bad input exits 2 with the cause and the way out, and writes nothing.

use constacyclic::{Error, Family, Job, Progress};

use crate::program::{Desk, PAPER, ends_with};

#[test]
fn bad_families_are_refused_by_every_command() {
    let desk = Desk::new();
    let cases: [(&str, &[&str]); 16] = [
        ("--modulus 12 --length 3 --gamma 1", &["12", "prime power"]),
        ("--modulus 1 --length 3 --gamma 1", &["prime power"]),
        ("--modulus -4 --length 3 --gamma 1", &["out of range"]),
        ("--modulus 2147483648 --length 3 --gamma 1", &["2^31"]),
        ("--modulus 8 --length 3 --gamma 2", &["unit"]),
        ("--modulus 8 --length 3 --gamma -9223372036854775808", &["unit"]),
        ("--modulus 8 --length 0 --gamma 1", &["length", "1024"]),
        ("--modulus 8 --length 1025 --gamma 1", &["length", "1024"]),
        ("--modulus 4 --length 64 --gamma 1", &["out of reach", "gamma 3"]),
        ("--modulus 4 --length 3 --gamma 2+u", &["unit"]),
        ("--modulus 4 --length 3 --gamma 1+v", &["1+2u"]),
        ("--modulus 4 --length 3 --gamma 1+u --base-ring", &["without u"]),
        ("--modulus 4 --length two --gamma 1", &["whole number"]),
        ("--modulus 2 --length 1,024 --gamma 1", &["comma", "1024"]),
        ("--modulus 2 --length 1..=1,010 --gamma 1", &["comma", "1024"]),
        ("--modulus 4 --gamma 1", &["no length"]),
    ];
    for command in ["count", "factors", "list", "plan", "run", "slurm", "show --index 0", "best"] {
        cases.iter().for_each(|(family, words)| drop(desk.fails(2, &format!("{command} {family}"), words)));
    }
    assert_eq!(desk.names("."), [""; 0]);
}

#[test]
fn bad_selections_and_outputs_are_refused() {
    let desk = Desk::new();
    let cases: [(&str, &[&str]); 15] = [
        ("--range 9..3", &["backwards", "3..9"]),
        ("--range 49612451..49612460", &["past the end", "0..49612451"]),
        ("--self-dual --range 10087..", &["past the end", "0..10087"]),
        ("--range 5", &["1000..2000"]),
        ("--self-dual --sample 10088", &["10087"]),
        ("--seed 3", &["--sample"]),
        ("--with d_rank", &["d_rank", "d_lee"]),
        ("--where size=3", &["size", "log_size"]),
        ("--where log_size", &["log_size"]),
        ("--where 'lcd>=3'", &["lcd"]),
        ("--level 23", &["1 to 22"]),
        ("--shard-rows 0", &["1 or more"]),
        ("--part 0/4", &["1/K"]),
        ("--part 5/4", &["1/K"]),
        ("--threads 0", &["--threads"]),
    ];
    cases.iter().for_each(|(flags, words)| drop(desk.fails(2, &format!("run {PAPER} {flags}"), words)));
    desk.fails(2, &format!("show {PAPER} --index 49612451"), &["49612450"]);
    desk.fails(2, &format!("show {PAPER} --generator 'x^2 + + y'"), &["^"]);
    desk.fails(2, "verify nowhere", &["manifest"]);
    assert_eq!(desk.names("."), [""; 0]);
}

#[test]
fn bad_zeros_and_uses_of_generators_are_refused() {
    let desk = Desk::new();
    let family = "--modulus 5 --length 12 --gamma -1";
    desk.fails(2, &format!("show {family} --zeros 1,2"), &["α^2 is no root of x^12 + 1", "1 modulo 2"]);
    desk.fails(2, &format!("show {PAPER} --zeros 1"), &["2 divides the length 14", "generators"]);
    desk.fails(2, &format!("show {family} --zeros a^3"), &["1,3,5"]);
    desk.fails(2, &format!("show {family} --zeros 3..3"), &["empty"]);
    desk.fails(2, &format!("show {family} --zeros=-9223372036854775808..=9223372036854775807"), &["shorter range"]);
    desk.fails(2, &format!("show {family} --zeros 1 --index 0"), &["cannot be used with"]);
    desk.fails(2, &format!("list {family} --where generators=1"), &["takes no condition", "--with"]);
    desk.fails(2, &format!("count {family} --by generators"), &["list --with generators"]);
}

#[test]
fn hopeless_jobs_are_refused_with_the_ways_out() {
    let desk = Desk::new();
    let ways = ["--range", "--self-dual", "--sample"];
    assert!(desk.fails(2, "run --modulus 4 --length 96 --gamma 3", &ways).contains("shards"));
    let too_large = "--modulus 4 --length 64 --gamma 3 --shard-rows 1000000000000000000";
    assert!(desk.fails(2, &format!("run {too_large}"), &ways).contains("free"));
    assert!(desk.ok(&format!("plan {too_large}")).contains("would refuse"));
    // A trial meets rows of the first size rarely, and of the second never.
    for log_size in [192, 130] {
        let counted = format!("--modulus 4 --length 96 --gamma 3 --where log_size={log_size}");
        assert!(desk.ok(&format!("plan {counted}")).contains("would refuse"));
        assert!(desk.fails(2, &format!("run {counted}"), &ways).contains("need more than"));
    }
    assert_eq!(desk.names("."), [""; 0]);
}

#[test]
fn whatever_is_left_out_is_an_error_after_the_rows_that_there_are() {
    let desk = Desk::new();
    let fails = |arguments: &str| ends_with(2, &mut desk.command(&format!("{arguments} --quiet")));
    let (table, message) = fails("count --modulus 4 --length 1,64,3,96 --gamma 1 --format csv");
    assert_eq!(table, "modulus,length,gamma,total,self_dual\n4,1,1,7,3\n4,3,1,63,9\n");
    assert!(message.contains("lengths 64, 96") && message.contains("out of reach"), "{message}");

    for command in ["count", "best"] {
        let (table, message) = fails(&format!("{command} --modulus 4 --length 64,1 --gamma 1"));
        assert_eq!(table, desk.ok(&format!("{command} --modulus 4 --length 1 --gamma 1")));
        assert!(message.contains("length 64") && message.contains("out of reach"), "{message}");
    }

    // The square of this unit is not 1, and its self-dual codes of that length are out of reach.
    let (table, message) = fails("count --modulus 4 --length 1024,1 --gamma 3+u --format csv");
    assert!(table.contains(",\n4,1,3+u,7,") && message.contains("self-dual count of the length 1024"), "{message}");
    let (table, _) = fails("count --modulus 4 --length 1024,1 --gamma 3+u --self-dual");
    assert_eq!(table, desk.ok("count --modulus 4 --length 1 --gamma 3+u --self-dual"));
}

#[test]
fn a_type_with_too_few_or_too_many_entries_is_refused() {
    let desk = Desk::new();
    for command in ["count", "list", "plan", "run", "slurm", "best", "best --out s"] {
        for condition in ["gray_type=[1]", "gray_type!=[1]", "gray_type!=[1,0,0]"] {
            desk.fails(2, &format!("{command} --modulus 4 --length 1 --gamma 1 --where '{condition}'"), &["2 entries"]);
        }
    }
    assert_eq!(desk.names("."), [""; 0]);
}

#[test]
fn a_part_is_refused_where_it_would_be_ignored() {
    let (job, progress) = (Job::new(&Family::new(4, 3, 1).unwrap()).part(1, 2), Progress::new());
    assert!(matches!(job.list(std::io::sink(), &progress), Err(Error::Input(_))));
    assert!(matches!(job.count_by(&[], &progress), Err(Error::Input(_))));
}

#[test]
fn a_folder_that_is_not_the_jobs_is_left_untouched() {
    let desk = Desk::new();
    let job = format!("run {PAPER} --range 0..50 --out c");
    desk.ok(&job);
    let refused = |arguments: &str, words: &[&str]| {
        let before = desk.files("c");
        desk.fails(2, arguments, words);
        assert_eq!(desk.files("c"), before);
    };
    for change in ["--self-dual", "--with lcd", "--where log_size=84", "--sample 3"] {
        refused(&format!("{job} {change}"), &["another job", "--out"]);
    }
    refused(&format!("{job} --shard-rows 7"), &["cut differently"]);
    refused(&format!("{job}/manifest.json"), &["cannot be a folder"]);

    let manifest = String::from_utf8(desk.files("c")["manifest.json"].clone()).unwrap();
    desk.write("c/manifest.json", manifest.replace("\"format\": 4", "\"format\": 5"));
    for arguments in [&job, "verify c", "report c"] {
        refused(arguments, &["format 5", "newer"]);
    }
    std::fs::remove_file(desk.path("c/manifest.json")).unwrap();
    refused(&job, &["no manifest"]);
}
