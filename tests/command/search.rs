//! A search that is stopped, resumed and split.

use std::time::Duration;

use crate::program::{Desk, wait_until};

const SEARCH: &str = "best --modulus 4 --length 24 --gamma -1";

#[test]
fn kills_and_parts_end_in_the_same_table() {
    let desk = Desk::new();
    let table = desk.ok(SEARCH);
    for (part, milliseconds) in [(1, 0), (1, 150), (2, 40), (2, 400)] {
        let mut child = desk.command(&format!("{SEARCH} --out s --part {part}/3")).spawn().unwrap();
        wait_until(|| desk.path(&format!("s/best-n24-{part}-of-3.json")).exists());
        std::thread::sleep(Duration::from_millis(milliseconds));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert_eq!(desk.ok(&format!("{SEARCH} --out s --part 3/3")), "");
    assert!(desk.ok(&format!("{SEARCH} --out s")) == table);
    let finished = desk.files("s");
    assert!(desk.ok(&format!("{SEARCH} --out s")) == table && desk.files("s") == finished);
}

#[test]
fn another_search_or_a_damaged_state_is_refused() {
    let desk = Desk::new();
    let search = "best --modulus 4 --length 6 --gamma 1+u --out s";
    desk.ok(search);
    for change in ["--self-dual", "--weight euclid", "--where lcd"] {
        desk.fails(2, &format!("{search} {change}"), &["another search", "--out"]);
    }
    desk.fails(2, &format!("{SEARCH} --part 1/2"), &["--out"]);
    let state = String::from_utf8(desk.files("s")["best-n6-1-of-1.json"].clone()).unwrap();
    desk.write("s/best-n6-1-of-1.json", state.replacen(",24]", ",25]", 1));
    desk.fails(1, search, &["best-n6-1-of-1.json is damaged"]);
}
