//! The quantum code that `show` prints with `d_quantum`.

use std::fmt;

use serde_json::json;

use crate::{Code, InnerProduct};

/// From an [n, k] code with a hull of dimension h: [[n, k − h, d; n − k − h]].
pub struct QuantumCode {
    length: usize,
    dimension: usize,
    distance: u64,
    /// The entangled pairs that it needs. A stabiliser code needs none.
    entangled_pairs: usize,
    field_size: u64,
}

impl QuantumCode {
    /// `distance` is the `d_quantum` of the code.
    pub fn new(code: &Code, distance: u64) -> Self {
        let family = code.family();
        let length = if family.is_base_ring() { family.length() } else { 2 * family.length() };
        let size = family.alphabet().residue_field_size();
        Self {
            length,
            dimension: code.log_size() - code.log_hull(),
            distance,
            entangled_pairs: length - code.log_size() - code.log_hull(),
            field_size: if family.inner_product() == InnerProduct::Hermitian { size.isqrt() } else { size },
        }
    }

    pub fn as_json(&self) -> serde_json::Value {
        json!({ "n": self.length, "k": self.dimension, "d": self.distance, "c": self.entangled_pairs, "q": self.field_size })
    }
}

impl fmt::Display for QuantumCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { length, dimension, distance, entangled_pairs, field_size } = self;
        match entangled_pairs {
            0 => write!(f, "[[{length},{dimension},{distance}]] over F{field_size}"),
            _ => write!(
                f,
                "[[{length},{dimension},{distance};{entangled_pairs}]] over F{field_size}, entanglement-assisted"
            ),
        }
    }
}
