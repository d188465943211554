//! Shared by the unit tests.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::algebra::echelon::Echelon;
use crate::algebra::howell::HowellForm;
use crate::algebra::matrix::Matrix;
use crate::algebra::modulus::Modulus;
use crate::progress::Progress;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..ProptestConfig::default() }
}

pub fn any_modulus() -> impl Strategy<Value = Modulus> {
    const MODULI: &[u64] =
        &[2, 3, 4, 5, 7, 8, 9, 16, 25, 27, 49, 64, 121, 65_537, 1 << 30, 1_162_261_467, 2_147_117_569, 2_147_483_647];
    prop::sample::select(MODULI).prop_map(|q| Modulus::new(q).unwrap())
}

/// The reduced Howell form. It takes the plain layout, so that the unit tests need not compile the others.
pub fn plain_form(code: &Matrix) -> Echelon<Vec<u32>> {
    let mut form = Echelon::new(code.ring, code.columns);
    code.rows().for_each(|row| form.insert(row));
    form.make_canonical(&Progress::new()).unwrap();
    form
}
