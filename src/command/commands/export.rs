//! The Gray image of a code as text to paste into Magma, GAP or Sage.
//!
//! GUAVA and Sage have no codes over rings, and GUAVA would silently take a modulus of 4 for GF(4).
//! So those two get only the matrix.

use crate::Code;
use crate::command::text::list;

pub fn magma(code: &Code) -> String {
    let q = code.family().modulus();
    let rows = rows(code);
    let size = format!("{}, {}", rows.len(), columns(code));
    let entries = rows.join(",\n").replace(['[', ']'], "");
    format!("// {}\nG := Matrix(IntegerRing({q}), {size}, [\n{entries}\n]);\nC := LinearCode(G);\n", caption(code))
}

pub fn gap(code: &Code) -> String {
    let q = code.family().modulus();
    let rows = rows(code).join(",\n");
    format!("# {}\nG := [\n{rows}\n] * One(Integers mod {q});;\n", caption(code))
}

pub fn sage(code: &Code) -> String {
    let q = code.family().modulus();
    let rows = rows(code).join(",\n");
    format!("# {}\nG = matrix(Integers({q}), [\n{rows}\n])\n", caption(code))
}

fn caption(code: &Code) -> String {
    let family = code.family();
    let subject = if family.is_base_ring() { "Code" } else { "The Gray image of code" };
    format!("{subject} {} of {family}: {}^{} words.", code.index(), family.prime(), code.log_size())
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
