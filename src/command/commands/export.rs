//! The Gray image of a code as text to paste into Magma, GAP or Sage.
//!
//! Each text builds a generator matrix `G`, and the code `C` where the system has such codes. GUAVA and Sage have
//! none over rings, and GUAVA would silently take a modulus of 4 for GF(4).

use crate::Code;
use crate::command::text::list;

/// `facts` become comments, here and below.
pub fn magma(code: &Code, facts: &[String]) -> String {
    let q = code.family().modulus();
    let ring = if is_over_field(code) { format!("GF({q})") } else { format!("IntegerRing({q})") };
    let rows = rows(code);
    let size = format!("{}, {}", rows.len(), columns(code));
    let entries = rows.join(",\n").replace(['[', ']'], "");
    format!("{}G := Matrix({ring}, {size}, [\n{entries}\n]);\nC := LinearCode(G);\n", comments("//", code, facts))
}

pub fn gap(code: &Code, facts: &[String]) -> String {
    let q = code.family().modulus();
    let start = format!("{}G := [\n{}\n]", comments("#", code, facts), rows(code).join(",\n"));
    if !is_over_field(code) {
        return format!("{start} * One(Integers mod {q});;\n");
    }
    // GUAVA fails on a matrix of zeros.
    let construction = match code.log_size() {
        0 => format!("NullCode({}, GF({q}))", columns(code)),
        _ => format!("GeneratorMatCode(G, GF({q}))"),
    };
    format!("{start} * One(GF({q}));;\nif LoadPackage(\"guava\", false) = true then C := {construction};; fi;\n")
}

pub fn sage(code: &Code, facts: &[String]) -> String {
    let q = code.family().modulus();
    let comments = comments("#", code, facts);
    let rows = rows(code).join(",\n");
    if is_over_field(code) {
        format!("{comments}G = matrix(GF({q}), [\n{rows}\n])\nC = LinearCode(G)\n")
    } else {
        format!("{comments}G = matrix(Integers({q}), [\n{rows}\n])\n")
    }
}

fn is_over_field(code: &Code) -> bool {
    code.family().modulus() == code.family().prime()
}

/// Lines that start with `sign`.
fn comments(sign: &str, code: &Code, facts: &[String]) -> String {
    let family = code.family();
    let subject = if family.is_base_ring() { "Code" } else { "The Gray image of code" };
    let mut lines =
        vec![format!("{subject} {} of {family}: {}^{} words.", code.index(), family.prime(), code.log_size())];
    // Modulo 2 the signs make no difference.
    if !family.is_base_ring() && family.modulus() > 2 {
        lines.push("The Gray map does not keep duality: the image of a self-dual code need not be self-dual.".into());
        lines.push(format!(
            "The dual of this image is the image of the dual code with its first {} columns negated.",
            family.length()
        ));
    }
    lines.iter().chain(facts).map(|line| format!("{sign} {line}\n")).collect()
}

fn columns(code: &Code) -> usize {
    code.family().length() * if code.family().is_base_ring() { 1 } else { 2 }
}

/// The zero code gets one zero row, which tells the length.
fn rows(code: &Code) -> Vec<String> {
    let mut matrix = code.gray_matrix();
    if matrix.is_empty() {
        matrix.push(vec![0; columns(code)]);
    }
    matrix.iter().map(|row| format!("  {}", list(row))).collect()
}
