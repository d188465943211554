//! What `show` and `factors` say of the root α and its powers.

use serde_json::{Value, json};

use crate::{BigUint, Factor, Family};

/// The number, from 1, of the factor that has α for a root.
fn number_of_its_factor(family: &Family, factors: &[Factor]) -> usize {
    let one = 1 % family.order_of_alpha();
    1 + factors.iter().position(|factor| factor.zeros.contains(&one)).expect("α is one of the roots")
}

/// `α is a root of f2, of order 7`.
pub fn as_text(family: &Family, factors: &[Factor]) -> String {
    format!("α is a root of f{}, of order {}", number_of_its_factor(family, factors), family.order_of_alpha())
}

pub fn as_json(family: &Family, factors: &[Factor]) -> Value {
    json!({ "factor": number_of_its_factor(family, factors), "order": family.order_of_alpha() })
}

/// `α^i for i = 1, 2, 4`.
pub fn powers(exponents: &[u64]) -> String {
    let exponents: Vec<String> = exponents.iter().map(u64::to_string).collect();
    format!("α^i for i = {}", exponents.join(", "))
}

/// Whether the powers of α are the roots of x^N − λ themselves, and not only congruent to them.
pub fn gives_exact_roots(family: &Family) -> bool {
    let gamma = BigUint::from(family.gamma().unsigned_abs());
    family.unit().delta == 0 && gamma.modpow(&family.prime().into(), &family.modulus().into()) == gamma
}
