//! `--ring`, `--hermitian` and `--minimal-polynomial`, through every command.

use std::fs;

use crate::common::parse_csv;
use crate::program::{Desk, ends_with};

const FAMILY: &str = "--ring 'GR(4,2)+uGR(4,2)' --length 2 --gamma w --hermitian";
const NAME: &str = "GR(4,2)+uGR(4,2)";

#[test]
fn a_modulus_and_the_name_of_its_ring_give_the_same_rows() {
    let desk = Desk::new();
    for (ring, modulus) in [("Z4+uZ4", "4"), ("Z4", "4 --base-ring"), ("F3+uF3", "3"), ("'GF(5)'", "5 --base-ring")] {
        for command in ["list", "best"] {
            let answer = |alphabet: String| desk.ok(&format!("{command} {alphabet} --length 6 --gamma -1"));
            assert_eq!(answer(format!("--ring {ring}")), answer(format!("--modulus {modulus}")));
        }
    }
    desk.ok("run --modulus 4 --length 3 --gamma 1 --out c");
    assert!(desk.ok("run --ring Z4+uZ4 --length 3 --gamma 1 --out c").contains("already complete"));
}

#[test]
fn whoever_means_another_ring_is_told_how_to_name_it() {
    let desk = Desk::new();
    let refusals: [(&str, &[&str]); 9] = [
        ("count --modulus 4 --gamma w", &["Z4+uZ4", "--ring F4"]),
        ("count --modulus 'GF(4)' --gamma 1", &["--ring 'F4'"]),
        ("show --modulus 4 --gamma 1 --generator x+w", &["--ring F4"]),
        ("count --ring F4 --modulus 4 --gamma 1", &["--ring", "--modulus"]),
        ("count --ring F4+uF4 --base-ring --gamma 1", &["--ring", "--base-ring"]),
        ("count --ring F8 --gamma 1 --hermitian", &["F8", "even degree"]),
        ("count --ring F4 --gamma 1+u", &["F4+uF4"]),
        ("list --ring F4 --gamma 1 --with d_lee", &["F4", "d_hamming"]),
        ("best --ring 'GR(4,2)' --gamma 1 --weight euclid", &["GR(4,2)", "d_homogeneous"]),
    ];
    for (arguments, words) in refusals {
        desk.fails(2, &format!("{arguments} --length 3"), words);
    }
}

#[test]
fn all_that_people_read_names_the_ring() {
    let desk = Desk::new();
    for command in ["count", "count --by log_size", "factors", "plan", "run --out c", "show --index 1"] {
        assert!(desk.ok(&format!("{command} {FAMILY}")).contains(NAME), "{command}");
    }
    for system in ["magma", "gap", "sage"] {
        assert!(desk.ok(&format!("show {FAMILY} --index 1 --format {system}")).contains(NAME), "{system}");
    }
    assert!(desk.ok("verify c --deep").contains(NAME));
    desk.ok("report c");
    let page = fs::read_to_string(desk.path("c/report.html")).unwrap();
    assert!([NAME, "Hermitian", "w^2 + w + 1"].iter().all(|words| page.contains(words)));
    assert!(desk.ok(&format!("count {FAMILY}")).contains("Hermitian"));
    assert_eq!(parse_csv(desk.ok(&format!("count {FAMILY} --format csv")).as_bytes())[0]["ring"], NAME);
}

#[test]
fn the_script_for_slurm_writes_the_catalogue_of_its_flags() {
    let desk = Desk::new();
    let input = "--ring F9+uF9 --length 3 --gamma w --minimal-polynomial w^2+1 --hermitian --with log_hull";
    desk.write("job.sh", desk.ok(&format!("slurm {input} --shard-rows 9 --tasks 2 --out parts")));
    ends_with(0, &mut desk.shell("for task in 1 2; do SLURM_ARRAY_TASK_ID=$task bash job.sh; done"));
    desk.ok("verify parts --deep");
    desk.ok("run --ring F9+uF9 --length 3 --gamma w^2 --hermitian --with log_hull --shard-rows 9 --out whole");
    assert_eq!(desk.texts("parts"), desk.texts("whole"));
}

#[test]
fn a_folder_is_not_shared_by_rings_or_inner_products() {
    let desk = Desk::new();
    for command in ["run", "best --weight hamming"] {
        let job = format!("{command} --length 3 --gamma 1 --out {}", &command[..3]);
        desk.ok(&format!("{job} --ring F4+uF4"));
        for other in ["--ring F4+uF4 --hermitian", "--ring F4", "--ring F8+uF8", "--modulus 4", "--modulus 2"] {
            desk.fails(2, &format!("{job} {other}"), &["--out"]);
        }
    }
}

#[test]
fn a_search_in_parts_ends_in_the_table_of_the_whole() {
    let desk = Desk::new();
    let search = "best --ring F4+uF4 --length 10 --gamma w --hermitian --where self_orthogonal";
    for part in 1..=3 {
        desk.ok(&format!("{search} --out s --part {part}/3"));
    }
    assert_eq!(desk.ok(&format!("{search} --out s")), desk.ok(search));
}

#[test]
fn each_alphabet_is_searched_in_the_weight_that_papers_use() {
    let desk = Desk::new();
    let usual = [("F4", "d_hamming"), ("F9+uF9", "d_gray_hamming"), ("'GR(4,2)'", "d_homogeneous"), ("F3", "d_lee")];
    for (ring, column) in usual {
        let table = desk.ok(&format!("best --ring {ring} --length 2 --gamma 1"));
        assert!(table.starts_with(&format!("length,gray_type,{column},")), "{table}");
    }
}

#[test]
fn a_job_file_names_a_ring_with_or_without_quotes() {
    let desk = Desk::new();
    let expected = desk.ok(&format!("list {FAMILY} --self-dual"));
    for (ring, gamma) in [("\"GR(4,2)+uGR(4,2)\"", "\"w\""), ("gr(4, 2) + u gr(4, 2)", "w"), (NAME, "'ω'")] {
        desk.write(
            "job.toml",
            format!("ring = {ring}\nlength = 2\ngamma = {gamma}\nhermitian = true\nself_dual = true"),
        );
        assert_eq!(desk.ok("list job.toml"), expected, "{ring}");
    }
}

#[test]
fn show_prints_the_quantum_code() {
    let desk = Desk::new();
    let show = |code: &str| desk.ok(&format!("show --gamma 1 --with d_quantum --ring {code}"));
    assert!(show("F4 --length 17 --hermitian --zeros 1,3").contains("[[17,1,7]] over F2\n"));
    assert!(show("F2 --length 7 --zeros 1").contains("[[7,1,3]] over F2\n"));
    assert!(show("F4 --length 5 --zeros 1").contains("[[5,3,3;2]] over F4, entanglement-assisted\n"));
    assert!(show("F2+uF2 --length 3 --generator u").contains("[[6,0,2]] over F2\n"));
    assert!(show("F2 --length 7 --zeros 0,1").contains("every word lies in the hull"));
    assert!(
        show("F2 --length 7 --zeros 1 --format json").contains(r#""quantum_code":{"n":7,"k":1,"d":3,"c":0,"q":2}"#)
    );

    let table = desk.ok("best --ring F4 --length 5 --gamma 1 --hermitian --weight quantum --where dual_containing");
    assert!(
        table.starts_with("length,gray_type,log_hull,d_quantum,d_hamming,index,") && table.contains("\n5,[3],2,3,3,"),
        "{table}"
    );
}
