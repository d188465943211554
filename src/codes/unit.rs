//! The constant λ = γ + uδ of a shift.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, refuse};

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

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let plain = text.trim().to_lowercase().replace(['−', '–'], "-").replace('·', "*").replace('_', "");
        let plain =
            plain.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(&plain).replace('-', "+-");
        let mut parts = [None; 2];
        for term in plain.strip_prefix('+').unwrap_or(&plain).split('+') {
            let (sign, term) = term.strip_prefix('-').map_or(("", term.trim()), |rest| ("-", rest.trim()));
            let beside_u =
                term.strip_suffix('u').or(term.strip_prefix("u*")).map(|rest| rest.trim_end_matches([' ', '*']));
            let number = beside_u.map_or(term, |digits| if digits.is_empty() { "1" } else { digits });
            let value = format!("{sign}{number}").parse::<i64>().ok();
            if value.is_none() || std::mem::replace(&mut parts[usize::from(beside_u.is_some())], value).is_some() {
                refuse!(
                    "`{text}` is no unit; write a whole number of up to 18 digits such as -1, or a sum such as 1+2u"
                );
            }
        }
        Ok(Self { gamma: parts[0].unwrap_or(0), delta: parts[1].unwrap_or(0) })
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
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        if self.delta == 0 { serializer.serialize_i64(self.gamma) } else { serializer.collect_str(self) }
    }
}
