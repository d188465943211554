//! Arithmetic over Z_{p^s}: numbers, polynomials, local rings and matrices. Knows nothing of codes.

pub mod affine;
pub mod bytes;
pub mod chain_ring;
pub mod digits;
pub mod echelon;
pub mod element;
pub mod factor;
pub mod groebner;
pub mod hensel;
pub mod howell;
pub mod isomorphism;
pub mod lanes;
pub mod lattice;
pub mod layout;
pub mod local_ring;
pub mod matrix;
pub mod modulus;
pub mod multiples;
pub mod packed;
pub mod poly;
pub mod smith;
pub mod solutions;
pub mod ternary;
pub mod triangular;
pub mod twisted;
pub mod vector;
