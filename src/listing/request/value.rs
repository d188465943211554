//! What a column holds for one code.

use std::fmt;

use num_bigint::BigUint;

use crate::distance::distribution::Distribution;
use crate::listing::walk::tracking::decimal::Decimal;

/// The value of a [`Column`](crate::Column). It prints as in a catalogue, without the quotes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A distance of the zero code.
    Missing,
    /// True or false.
    Flag(bool),
    /// A size, a distance or an index.
    Number(BigUint),
    /// A `gray_type`.
    List(Vec<usize>),
    /// Each weight that occurs, rising, with its number of words.
    Weights(Vec<(u64, BigUint)>),
    /// The `generators`.
    Text(String),
}

/// A [`Value`] as a cursor lends it, which takes no allocation unless it is a distribution or text.
pub enum Cell<'a> {
    Flag(bool),
    Number(Option<u64>),
    Index(&'a mut Decimal),
    List(&'a [usize]),
    Weights(Distribution),
    Text(String),
}

impl From<Cell<'_>> for Value {
    fn from(cell: Cell<'_>) -> Self {
        match cell {
            Cell::Flag(flag) => Self::Flag(flag),
            Cell::Number(number) => number.map_or(Self::Missing, |number| Self::Number(number.into())),
            Cell::Index(index) => Self::Number(index.value()),
            Cell::List(list) => Self::List(list.to_vec()),
            Cell::Weights(weights) => Self::Weights(weights),
            Cell::Text(text) => Self::Text(text),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |items: Vec<String>| format!("[{}]", items.join(","));
        f.pad(&match self {
            Self::Missing => String::new(),
            Self::Flag(flag) => flag.to_string(),
            Self::Number(number) => number.to_string(),
            Self::List(numbers) => list(numbers.iter().map(usize::to_string).collect()),
            Self::Weights(pairs) => list(pairs.iter().map(|(weight, count)| format!("[{weight},{count}]")).collect()),
            Self::Text(text) => text.clone(),
        })
    }
}
