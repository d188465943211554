//! The HTML page of a catalogue.

use std::fs;

use crate::program::Desk;

const JOB: &str = "run --modulus 4 --length 6 --gamma 3 --shard-rows 300";

fn page(desk: &Desk, folder: &str) -> String {
    desk.ok(&format!("report '{folder}'"));
    fs::read_to_string(desk.path(folder).join("report.html")).unwrap()
}

#[test]
fn it_has_the_totals_and_needs_no_network() {
    let desk = Desk::new();
    desk.ok(&format!("{JOB} --out plain"));
    desk.ok(&format!("{JOB} --out full --with gray_type,d_lee"));
    let [plain, full] = ["plain", "full"].map(|folder| page(&desk, folder));
    for page in [&plain, &full] {
        assert!(page.contains("1,035") && page.contains(">49<") && !page.contains("incomplete"));
        assert!(["src=", "href=\"http", "<script", "url(", "@import"].iter().all(|fetch| !page.contains(fetch)));
    }
    assert!(full.matches("<svg").count() > plain.matches("<svg").count() && plain.contains("<svg"));
    desk.ok("verify full");
}

#[test]
fn it_says_when_shards_are_missing_and_fails() {
    let desk = Desk::new();
    desk.ok(&format!("{JOB} --out c --part 1/2"));
    desk.fails(1, "report c --quiet", &["incomplete", "2 missing shards"]);
    let page = fs::read_to_string(desk.path("c/report.html")).unwrap();
    assert!(page.contains("incomplete") && page.contains("part-000001.csv.zst, part-000003.csv.zst"));
}

#[test]
fn a_self_dual_catalogue_gets_a_histogram_of_each_distance() {
    let desk = Desk::new();
    desk.ok(&format!("{JOB} --self-dual --with d_euclid,d_hamming --out c"));
    desk.ok("report c --out pages/c.html");
    let page = fs::read_to_string(desk.path("pages/c.html")).unwrap();
    let counts = desk.ok("count --modulus 4 --length 6 --gamma 3 --self-dual --by d_euclid --format csv");
    for row in crate::common::parse_csv(counts.as_bytes()) {
        assert!(page.contains(&format!("<title>d_euclid {}: {} codes", row["d_euclid"], row["total"])));
    }
    assert!(["Negacyclic codes", "Codes by d_hamming", "<th>generators</th>"].iter().all(|words| page.contains(words)));
    assert!(!desk.path("c/report.html").exists());
}

#[test]
fn the_best_codes_have_their_short_generators() {
    let desk = Desk::new();
    desk.ok("run --modulus 4 --length 6 --gamma 1 --with gray_type,d_lee,generators --out c");
    desk.ok("verify c --deep");
    let page = page(&desk, "c").replace(",\n", ", ").replace(" class=\"long\"", "");
    let best = desk.ok("best --modulus 4 --length 6 --gamma 1 --with generators");
    for row in crate::common::parse_csv(best.as_bytes()) {
        assert!(page.contains(&format!("<td>{}</td><td>{}</td></tr>", row["index"], row["generators"])), "{row:?}");
    }
}

#[test]
fn text_from_the_user_stays_text() {
    let desk = Desk::new();
    let folder = "<img src=x onerror=alert(1)>&amp";
    desk.ok(&format!("{JOB} --out '{folder}' --where 'log_size<9'"));
    let page = page(&desk, folder);
    assert!(!page.contains("<img") && page.contains("log_size&lt;9"));
}

/// Codes of one size with other hulls give quantum codes of other dimensions.
#[test]
fn only_stabiliser_codes_are_ranked_by_the_quantum_distance() {
    for (condition, is_ranked) in [("log_size>=1", false), ("dual_containing", true)] {
        let desk = Desk::new();
        desk.ok(&format!(
            "run --ring F4 --length 15 --gamma 1 --hermitian --with d_quantum --where {condition} --out c"
        ));
        desk.ok("report c");
        let page = std::fs::read_to_string(desk.path("c/report.html")).unwrap();
        assert_eq!(page.contains("<th>d_quantum</th>"), is_ranked);
    }
}
