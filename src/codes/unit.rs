//! The constant λ = γ + uδ of a shift.

use std::fmt;

/// The constant γ + uδ of a constacyclic shift. It parses from `3`, `-1`, `1+u` or `-1 + 2*u`.
///
/// ```
/// let unit: constacyclic::Unit = "2u + 1".parse()?;
/// assert_eq!((unit.gamma, unit.delta), (1, 2));
/// assert_eq!(unit.to_string(), "1+2u");
/// # Ok::<(), constacyclic::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Unit {
    /// The part without u, which p must not divide.
    pub gamma: i64,
    /// The coefficient of u.
    pub delta: i64,
}

impl From<i64> for Unit {
    fn from(gamma: i64) -> Self {
        Self { gamma, delta: 0 }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self.delta {
            0 => self.gamma.to_string(),
            1 => format!("{}+u", self.gamma),
            delta => format!("{}{delta:+}u", self.gamma),
        })
    }
}

/// A number if it has no u, and otherwise text.
impl serde::Serialize for Unit {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.delta == 0 { serializer.serialize_i64(self.gamma) } else { serializer.collect_str(self) }
    }
}
