//! What earlier versions wrote. The files that these tests read are never to be made again.

use std::fs;

use crate::program::{Desk, in_project};

/// The catalogues in tests/data, with their jobs.
const CATALOGUES: [(&str, &str); 10] = [
    ("format-1/whole", "--modulus 4 --length 3 --gamma 1"),
    (
        "format-1/sample",
        "--modulus 4 --length 96 --gamma 3 --self-dual --sample 5 --seed 7 --with dual_index,gray_type",
    ),
    (
        "format-1/filtered",
        "--modulus 9 --length 3 --gamma 4 --range 10..200 --with log_hull,d_hamming --where d_lee>=6",
    ),
    ("format-1/sparse", "--modulus 4 --length 20 --gamma 3 --where log_size<=4"),
    ("format-1/index", "--modulus 4 --length 6 --gamma 3 --where index<30"),
    ("format-2/unit", "--modulus 4 --length 6 --gamma 3+u --sample 60 --with dual_index,gray_type"),
    ("format-2/table", "--modulus 8 --length 12 --gamma 1+2u --sample 60 --with dual_index,reversible,d_euclid"),
    ("format-2/self-dual", "--modulus 4 --length 14 --gamma 1+2u --self-dual --sample 60"),
    ("format-2/tied", "--modulus 9 --length 12 --gamma 2+3u --self-dual --range 0..60"),
    ("format-2/base-ring", "--modulus 4 --length 6 --gamma 1 --base-ring --with lee_weights,hamming_weights"),
];

#[test]
fn every_format_is_verified_resumed_and_reported() {
    for (name, job) in CATALOGUES {
        let desk = Desk::new();
        desk.copy(&in_project("tests/data").join(name), "c");
        let (texts, names) = (desk.texts("c"), desk.names("c"));
        desk.ok("verify c --deep");

        fs::remove_file(desk.path("c").join(texts.keys().next_back().unwrap())).unwrap();
        desk.fails(1, "verify c", &["missing"]);
        desk.ok(&format!("run {job} --out c"));
        assert_eq!((desk.texts("c"), desk.names("c")), (texts, names));
        desk.ok("report c");
    }
}
