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
        match parse(text) {
            Some(unit) => Ok(unit),
            None => refuse!(
                "`{text}` is no unit; write a whole number of up to 18 digits such as -1, or a sum such as 1+2u"
            ),
        }
    }
}

/// One term of a unit, with its coefficient.
enum Term {
    Plain(i64),
    WithU(i64),
}

/// `None` unless the text is a sum of at most one term without u and one with u.
fn parse(text: &str) -> Option<Unit> {
    let mut gamma = None;
    let mut delta = None;
    for term in as_plain_sum(text).split('+') {
        match parse_term(term)? {
            Term::Plain(value) if gamma.is_none() => gamma = Some(value),
            Term::WithU(value) if delta.is_none() => delta = Some(value),
            Term::Plain(_) | Term::WithU(_) => return None,
        }
    }
    Some(Unit { gamma: gamma.unwrap_or(0), delta: delta.unwrap_or(0) })
}

/// The text in ASCII and without outer brackets, with a `+` between each two terms: `(1 − u)` becomes `1 +- u`.
fn as_plain_sum(text: &str) -> String {
    let ascii = text.trim().to_lowercase().replace(['−', '–'], "-").replace('·', "*").replace('_', "");
    let inner = ascii.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(&ascii);
    let sum = inner.replace('-', "+-");
    sum.strip_prefix('+').unwrap_or(&sum).to_string()
}

fn parse_term(term: &str) -> Option<Term> {
    let (sign, unsigned) = match term.strip_prefix('-') {
        Some(rest) => ("-", rest.trim()),
        None => ("", term.trim()),
    };
    let number = |digits: &str| format!("{sign}{digits}").parse::<i64>().ok();
    let Some(beside_u) = unsigned.strip_suffix('u').or(unsigned.strip_prefix("u*")) else {
        return number(unsigned).map(Term::Plain);
    };
    let digits = beside_u.trim_end_matches([' ', '*']);
    number(if digits.is_empty() { "1" } else { digits }).map(Term::WithU)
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
