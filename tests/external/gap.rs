//! The exported text, run in GAP.

use serde_json::Value;

use crate::program::{Desk, ends_with};

/// The order of the group that the rows of G span, by the Smith form of their lifts.
const SIZE: &str = "q := Characteristic(G[1][1]);; n := Length(G[1]);;
lattice := Concatenation(List(G, row -> List(row, Int)), q * IdentityMat(n));;
Print(q^n / Product(DiagonalOfMat(SmithNormalFormIntegerMat(lattice))), \"\\n\");\n";

#[test]
#[ignore = "needs GAP"]
fn gap_finds_the_size_of_the_code() {
    let desk = Desk::new();
    let codes = [
        (8, 2u128, "--length 14 --gamma 3 --index 12345678"),
        (8, 2, "--length 14 --gamma 3 --index 49612450"),
        (4, 2, "--length 7 --gamma 1 --generator 'x^3+2x^2+x+3'"),
        (25, 5, "--length 5 --gamma 6 --index 4321 --dual"),
        (3, 3, "--length 6 --gamma -1 --index 17"),
    ];
    for (modulus, prime, code) in codes {
        let show = |format: &str| desk.ok(&format!("show --modulus {modulus} {code} --format {format}"));
        let log_size = serde_json::from_str::<Value>(&show("json")).unwrap()["log_size"].as_u64().unwrap();
        desk.write("code.g", show("gap") + SIZE);
        let (size, _) = ends_with(0, &mut desk.shell("gap -q -A --quitonbreak < code.g"));
        assert_eq!(size.trim(), prime.pow(log_size as u32).to_string(), "{code}");
    }
}

#[test]
#[ignore = "needs GAP with GUAVA"]
fn guava_gets_a_code_over_a_field() {
    let desk = Desk::new();
    let check = "Print(Size(LeftActingDomain(C)), \" \", WordLength(C), \" \", WeightDistribution(C), \"\\n\");\n";
    let codes = [
        ("2 --length 7 --base-ring --zeros 1 --with d_lee", "2 7 [ 1, 0, 0, 7, 7, 0, 0, 1 ]"),
        ("5 --length 4 --base-ring --zeros 1,2", "5 4 [ 1, 0, 0, 16, 8 ]"),
        ("3 --length 1 --generator u", "3 2 [ 1, 0, 2 ]"),
        ("3 --length 2 --base-ring --generator 0", "3 2 [ 1, 0, 0 ]"),
    ];
    for (code, expected) in codes {
        desk.write("code.g", desk.ok(&format!("show --gamma 1 --format gap --modulus {code}")) + check);
        assert_eq!(ends_with(0, &mut desk.shell("gap -q -A --quitonbreak < code.g")).0.trim(), expected);
    }
}
