//! Arithmetic over Z_{p^s}: numbers, polynomials, chain rings and matrices. Knows nothing of codes.

pub mod chain_ring;
pub mod decimal;
pub mod element;
pub mod factor;
pub mod hensel;
pub mod howell;
pub mod lanes;
pub mod modulus;
pub mod packed;
pub mod poly;
pub mod twisted;
pub mod vector;
