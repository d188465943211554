//! The columns of a catalogue. Everything about one is its entry here.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::value::Cell;
use crate::codes::family::Family;
use crate::error::{Error, Result, refuse};
use crate::progress::Progress;
use crate::walk::cursor::Cursor;
use crate::weights::Weight;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An integer of any size.
    Index,
    Integer,
    Boolean,
    List,
    Weights,
}

/// In rising order, which is that in which conditions are tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cost {
    /// All codes of given shapes have one value.
    Shapes,
    Quick,
    /// Quick if λ² = 1, and otherwise an elimination.
    Hull,
    /// Microseconds.
    Algebra,
    /// Exponential, and far from equal for all codes.
    Search,
}

pub struct Entry {
    pub name: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    pub cost: Cost,
    /// The weight whose minimum it is.
    pub metric: Option<Weight>,
    /// Whether a flag can be true for a code whose size compares so with half the space.
    pub sizes: fn(Ordering) -> bool,
    /// Whether it can be true for any code with the cursor's shapes.
    pub shapes: fn(&mut Cursor) -> bool,
    pub value: for<'a> fn(&'a mut Cursor, &Progress) -> Result<Cell<'a>>,
}

const USUAL: Entry = Entry {
    name: "",
    help: "",
    kind: Kind::Boolean,
    cost: Cost::Quick,
    metric: None,
    sizes: |_| true,
    shapes: |_| true,
    value: |_, _| Ok(Cell::Number(None)),
};

macro_rules! columns {
    ($(#[doc = $help:literal] $variant:ident $name:literal { $($field:ident: $value:expr),* $(,)? })*) => {
        /// A value that a catalogue can hold for each code, beside its shapes and generators.
        ///
        /// It parses from, and prints as, its name in the CSV header.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Column {
            $(#[doc = $help] $variant,)*
        }

        impl Column {
            /// Every column.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        static ENTRIES: &[Entry] = &[$(Entry { name: $name, help: $help, $($field: $value,)* ..USUAL }),*];
    };
}

columns! {
    /// The position of the code among all codes of its family. Always written.
    Index "index" { kind: Kind::Index, value: |code, _| Ok(Cell::Index(code.index())) }
    /// The code has p^`log_size` words. Always written.
    LogSize "log_size" { kind: Kind::Integer, cost: Cost::Shapes, value: |code, _| Ok(Cell::Number(Some(code.log_size() as u64))) }
    /// C = C^⊥. Always written.
    SelfDual "self_dual" {
        sizes: Ordering::is_eq,
        shapes: Cursor::may_be_self_dual,
        value: |code, _| Ok(Cell::Flag(code.is_self_dual())),
    }
    /// C ⊆ C^⊥.
    SelfOrthogonal "self_orthogonal" {
        cost: Cost::Hull,
        sizes: Ordering::is_le,
        value: |code, progress| Ok(Cell::Flag(code.hull_has_size(code.log_size(), progress)?)),
    }
    /// C^⊥ ⊆ C.
    DualContaining "dual_containing" {
        cost: Cost::Hull,
        sizes: Ordering::is_ge,
        value: |code, progress| Ok(Cell::Flag(code.hull_has_size(code.family.log_space() - code.log_size(), progress)?)),
    }
    /// C ∩ C^⊥ = 0.
    Lcd "lcd" {
        cost: Cost::Hull,
        shapes: |code| code.may_be_free(),
        value: |code, progress| Ok(Cell::Flag(code.may_be_free() && code.hull_has_size(0, progress)?)),
    }
    /// C ∩ C^⊥ has p^`log_hull` words.
    LogHull "log_hull" {
        kind: Kind::Integer,
        cost: Cost::Hull,
        value: |code, progress| Ok(Cell::Number(Some(code.log_hull(progress)? as u64))),
    }
    /// The index of C^⊥ in the family of λ⁻¹.
    DualIndex "dual_index" { kind: Kind::Index, value: |code, _| Ok(Cell::Index(code.dual_index())) }
    /// The numbers of cyclic summands of order p^s, p^(s−1), …, p.
    GrayType "gray_type" { kind: Kind::List, value: |code, _| Ok(Cell::List(code.gray_type())) }
    /// The minimum Hamming distance.
    DHamming "d_hamming" {
        kind: Kind::Integer,
        cost: Cost::Shapes,
        metric: Some(Weight::Hamming),
        value: |code, progress| Ok(Cell::Number(code.distance(Weight::Hamming, 0, progress)?)),
    }
    /// The minimum Lee distance of the Gray image.
    DLee "d_lee" {
        kind: Kind::Integer,
        cost: Cost::Search,
        metric: Some(Weight::Lee),
        value: |code, progress| Ok(Cell::Number(code.distance(Weight::Lee, 0, progress)?)),
    }
    /// The minimum Euclidean distance of the Gray image.
    DEuclid "d_euclid" {
        kind: Kind::Integer,
        cost: Cost::Search,
        metric: Some(Weight::Euclid),
        value: |code, progress| Ok(Cell::Number(code.distance(Weight::Euclid, 0, progress)?)),
    }
    /// Reading a word backwards gives a word of the code.
    Reversible "reversible" {
        cost: Cost::Algebra,
        shapes: |code| code.may_be_reversible(),
        value: |code, _| Ok(Cell::Flag(code.may_be_reversible() && code.code().is_reversible())),
    }
    /// How many words have each Lee weight.
    LeeWeights "lee_weights" {
        kind: Kind::Weights,
        cost: Cost::Search,
        value: |code, progress| Ok(Cell::Weights(code.code().distribution(Weight::Lee, progress)?)),
    }
    /// How many words have each Hamming weight.
    HammingWeights "hamming_weights" {
        kind: Kind::Weights,
        cost: Cost::Search,
        value: |code, progress| Ok(Cell::Weights(code.code().distribution(Weight::Hamming, progress)?)),
    }
}

impl Column {
    /// The columns that every row starts with.
    pub const ALWAYS: [Self; 3] = [Self::Index, Self::LogSize, Self::SelfDual];

    #[inline]
    pub(crate) fn entry(self) -> &'static Entry {
        &ENTRIES[self as usize]
    }

    /// Its value for the code under the cursor.
    #[inline]
    pub(crate) fn cell<'a>(self, cursor: &'a mut Cursor, progress: &Progress) -> Result<Cell<'a>> {
        (self.entry().value)(cursor, progress)
    }

    /// What the column means, in a sentence.
    pub fn help(self) -> &'static str {
        self.entry().help.trim()
    }

    /// The weight whose minimum it is, if it is a distance.
    pub fn weight(self) -> Option<Weight> {
        self.entry().metric
    }

    /// Whether its value takes a search or a count of words, which can take very long.
    pub fn is_searched(self) -> bool {
        self.entry().cost == Cost::Search || self.weight().is_some()
    }

    /// Whether a row takes microseconds at the least.
    pub(crate) fn is_slow(self, family: &Family) -> bool {
        self.entry().cost > Cost::Hull || self.entry().cost == Cost::Hull && !family.is_own_dual()
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.entry().name)
    }
}

impl FromStr for Column {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().to_lowercase().replace('-', "_");
        let Some(&column) = Self::ALL.iter().find(|column| column.entry().name == name) else {
            let names: Vec<&str> = ENTRIES.iter().map(|entry| entry.name).collect();
            refuse!("there is no column `{text}` to ask for; use one of {}", names.join(", "));
        };
        Ok(column)
    }
}
