//! The weights that a distance can be measured in. **To add one, add it to the end of the list below.**
//!
//! Its column, its conditions, its word for `best --weight`, the sieve, the search and Python all follow from there.

use std::str::FromStr;

use super::alphabet::Alphabet;
use super::family::Family;
use super::symmetry::SymmetryGroup;
use crate::distance::Metric;
use crate::error::{Error, Result, refuse};

/// All that is known of a [`Weight`].
pub(crate) struct Definition {
    /// Its word on the command line and in a saved search. Its column is named after it.
    name: &'static str,
    /// The help of that column.
    pub help: &'static str,
    /// The symmetries that keep the weight of every word. A search uses no others.
    pub kept_by: SymmetryGroup,
    /// How the Gray image is weighed.
    metric: fn(Alphabet) -> Metric,
}

/// Makes the enum [`Weight`] and the table of its definitions out of one list.
macro_rules! weights {
    ($($(#[$doc:meta])* $variant:ident { $($field:ident: $value:expr,)* })*) => {
        /// What a distance measures. It parses from its [name](Weight::name), or from that of its column.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Weight { $($(#[$doc])* $variant,)* }

        impl Weight {
            /// Every weight.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        static DEFINITIONS: &[Definition] = &[$(Definition { $($field: $value,)* }),*];
    };
}

weights! {
    /// The number of the N coordinates that are not zero.
    Hamming {
        name: "hamming",
        help: "The minimum Hamming distance.",
        kept_by: SymmetryGroup::All,
        metric: |alphabet| Metric::Hamming { symbol_width: alphabet.rank() },
    }
    /// The sum of min(x, p^s − x) over the entries x of the Gray image.
    Lee {
        name: "lee",
        help: "The minimum Lee distance of the Gray image.",
        kept_by: SymmetryGroup::SignsOfU,
        metric: |_| Metric::Lee,
    }
    /// The sum of the squared Lee weights over the entries of the Gray image.
    Euclid {
        name: "euclid",
        help: "The minimum Euclidean distance of the Gray image.",
        kept_by: SymmetryGroup::SignsOfU,
        metric: |_| Metric::Euclid,
    }
    /// The sum over the N coordinates of |R|/p for an element of the minimal ideal of the alphabet R that is not zero,
    /// and of (p − 1)·|R|/p² for one outside that ideal. Over a field it is the Hamming weight.
    Homogeneous {
        name: "homogeneous",
        help: "The minimum homogeneous distance.",
        kept_by: SymmetryGroup::All,
        metric: |alphabet| if alphabet.is_field() {
            Metric::HAMMING
        } else {
            let grain = u64::from(alphabet.base.p).pow(alphabet.log_size() as u32 - 2);
            Metric::Homogeneous { symbol_width: alphabet.rank(), grain }
        },
    }
    /// The number of entries of the Gray image that are not zero.
    GrayHamming {
        name: "gray-hamming",
        help: "The minimum Hamming distance of the Gray image.",
        kept_by: SymmetryGroup::SignsOfU,
        metric: |_| Metric::HAMMING,
    }
}

/// One value for each weight, at `weight as usize`.
pub type PerWeight<T> = [T; Weight::ALL.len()];

impl Weight {
    /// The word for it on the command line and in a saved search.
    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The name of the column of its distance.
    pub(crate) fn column_name(self) -> String {
        format!("d_{}", self.name().replace('-', "_"))
    }

    #[inline]
    pub(crate) fn definition(self) -> &'static Definition {
        &DEFINITIONS[self as usize]
    }
}

impl FromStr for Weight {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let word = text.trim().to_lowercase().replace('_', "-");
        let word = word.strip_prefix("d-").unwrap_or(&word);
        let names: Vec<&str> = Self::ALL.iter().map(|weight| weight.name()).collect();
        match names.iter().position(|&name| name == word) {
            Some(place) => Ok(Self::ALL[place]),
            None => refuse!("there is no weight `{text}`; use one of {}", names.join(", ")),
        }
    }
}

impl Family {
    /// The weight that papers use on this alphabet: Lee's, except over F_p and F_p + uF_p for p ≥ 5. There it is the
    /// Hamming weight, of the code over F_p and of its Gray image over F_p + uF_p.
    pub fn usual_weight(&self) -> Weight {
        if self.base().s > 1 || self.base().p <= 3 {
            Weight::Lee
        } else if self.alphabet().has_u {
            Weight::GrayHamming
        } else {
            Weight::Hamming
        }
    }

    /// Whether the weight counts the coordinates that are not zero. The shapes of a code then decide its distance,
    /// through its [socle](super::socle).
    #[inline]
    pub(crate) fn socle_decides(&self, weight: Weight) -> bool {
        (weight.definition().metric)(self.alphabet()) == Metric::Hamming { symbol_width: self.alphabet().rank() }
    }

    /// The metric of a weight. Of those that agree on this alphabet, it is the one that is searched fastest.
    pub(crate) fn metric(&self, weight: Weight) -> Metric {
        // Over F_2 + uF_2, the Hamming weight of the Gray image is the homogeneous weight.
        const OF_TWO_BITS: Metric = Metric::Homogeneous { symbol_width: 2, grain: 1 };
        let q = self.base().q;
        let metric = match (weight.definition().metric)(self.alphabet()) {
            Metric::Lee | Metric::Euclid if q <= 3 => Metric::HAMMING,
            OF_TWO_BITS if q == 2 => Metric::HAMMING,
            Metric::Homogeneous { symbol_width: 1, .. } if q == 4 => Metric::Lee,
            other => other,
        };
        // For λ = 1 + u, a search can use the shift only on whole coordinates.
        if metric == Metric::HAMMING && q == 2 && self.ring().delta != 0 { OF_TWO_BITS } else { metric }
    }

    /// Refuses a weight whose values, times the length, could pass 64 bits.
    pub(crate) fn check_weight(&self, weight: Weight) -> Result<()> {
        let is_large = self.modulus() * self.length() as u64 > 1 << 31;
        if is_large && self.metric(weight).of_heaviest_symbol(self.base()) > self.modulus() {
            let column = weight.column_name();
            refuse!(
                "{column} needs the modulus times the length to be at most 2^31; use d_lee or d_hamming for {self}"
            );
        }
        Ok(())
    }
}
