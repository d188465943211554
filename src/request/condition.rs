//! A condition on one column, such as `d_lee>=8`.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::column::{Column, Kind};
use super::value::{Cell, Value};
use crate::error::{Error, Result, refuse};

/// A test of one column that a row must pass: `lcd`, `lcd=false`, `log_size=42`, `d_lee>=8`,
/// `gray_type=[4,2]`. The zero code has no distance, and passes no condition on one.
///
/// ```
/// let condition: constacyclic::Condition = "d_lee >= 8".parse()?;
/// assert_eq!(condition.to_string(), "d_lee>=8");
/// # Ok::<(), constacyclic::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub(crate) column: Column,
    operator: &'static str,
    value: Value,
}

/// Spellings and their meanings, longest first.
const OPERATORS: [(&str, &str); 11] = [
    (">=", ">="),
    ("<=", "<="),
    ("==", "="),
    ("!=", "!="),
    ("<>", "!="),
    ("≥", ">="),
    ("≤", "<="),
    ("≠", "!="),
    ("=", "="),
    (">", ">"),
    ("<", "<"),
];

impl Condition {
    #[inline]
    pub(crate) fn accepts(&self, cell: Cell<'_>) -> bool {
        self.accepts_order(match (cell, &self.value) {
            (Cell::Flag(flag), Value::Flag(value)) => flag.cmp(value),
            (Cell::Number(Some(number)), Value::Number(value)) => {
                value.to_u64().map_or(Ordering::Less, |value| number.cmp(&value))
            }
            (Cell::Index(index), Value::Number(value)) => index.value().cmp(value),
            (Cell::List(list), Value::List(value)) => list.cmp(value),
            _ => return false,
        })
    }

    #[inline]
    fn accepts_order(&self, order: Ordering) -> bool {
        match order {
            Ordering::Less => matches!(self.operator, "<" | "<=" | "!="),
            Ordering::Equal => matches!(self.operator, "=" | "<=" | ">="),
            Ordering::Greater => matches!(self.operator, ">" | ">=" | "!="),
        }
    }

    /// Whether it asks for this flag to be true.
    pub fn requires(&self, column: Column) -> bool {
        self.column == column && self.accepts(Cell::Flag(true))
    }

    pub(crate) fn is_interval(&self) -> bool {
        self.operator != "!="
    }

    /// The numbers that pass start here, and end before the second if they end.
    pub(crate) fn bounds(&self) -> (BigUint, Option<BigUint>) {
        let Value::Number(value) = &self.value else { return Default::default() };
        let [below, at, above] =
            [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| self.accepts_order(order));
        (if below { BigUint::ZERO } else { value + u32::from(!at) }, (!above).then(|| value + u32::from(at)))
    }

    /// The one list that passes, if there is only one.
    pub(crate) fn required_list(&self) -> Option<&[usize]> {
        if let (Value::List(list), "=") = (&self.value, self.operator) { Some(list) } else { None }
    }
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, rest) = text.split_at(text.find(['=', '!', '<', '>', '≥', '≤', '≠']).unwrap_or(text.len()));
        if name.trim().is_empty() {
            refuse!("`{text}` does not start with a column; write a condition such as lcd=false or d_lee>=8");
        }
        let column: Column = name.parse()?;
        let split =
            |&(spelling, operator): &(&str, &'static str)| Some((operator, rest.strip_prefix(spelling)?.trim()));
        let (operator, value) =
            OPERATORS.iter().find_map(split).unwrap_or(("=", if rest.is_empty() { "true" } else { "" }));
        let is_equality = matches!(operator, "=" | "!=");
        let (canonical, example) = match column.entry().kind {
            Kind::Boolean => {
                (value.to_lowercase().parse::<bool>().ok().filter(|_| is_equality).map(Value::Flag), "=false")
            }
            Kind::Index | Kind::Integer => (value.parse::<BigUint>().ok().map(Value::Number), ">=8"),
            Kind::List => {
                let list = serde_json::from_str::<Vec<u16>>(value.trim_matches('"')).ok().filter(|_| is_equality);
                (list.map(|list| Value::List(list.into_iter().map(usize::from).collect())), "=[4,2]")
            }
            Kind::Weights => refuse!("{column} is no scalar column, and takes no condition; add it with --with"),
        };
        match canonical {
            Some(value) => Ok(Self { column, operator, value }),
            None => refuse!(
                "`{text}` is no condition on {column}; write it like '{column}{example}', in quotes so that the shell \
                 leaves it alone"
            ),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.column, self.operator, self.value)
    }
}
