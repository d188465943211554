//! The weights that a distance can be measured in. **To add one, add it to the end of the list below.**
//!
//! Its column, its conditions, its word for `best --weight`, the sieve, the search and Python all follow from there.

use std::str::FromStr;

use super::alphabet::Alphabet;
use super::family::Family;
use super::symmetry::SymmetryGroup;
use crate::algebra::modulus::Modulus;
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
    /// How the Gray image is weighed. `None` if the alphabet has no such weight.
    metric: fn(Alphabet) -> Option<Metric>,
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
        kept_by: SymmetryGroup::ALL,
        metric: |alphabet| Some(of_coordinates(alphabet)),
    }
    /// The sum of min(x, p^s − x) over the entries x of the Gray image. It needs m = 1.
    Lee {
        name: "lee",
        help: "The minimum Lee distance of the Gray image.",
        kept_by: SymmetryGroup::OF_SIZES,
        metric: |alphabet| (alphabet.degree() == 1).then_some(Metric::Lee),
    }
    /// The sum of the squared Lee weights over the entries of the Gray image. It needs m = 1.
    Euclid {
        name: "euclid",
        help: "The minimum Euclidean distance of the Gray image.",
        kept_by: SymmetryGroup::OF_SIZES,
        metric: |alphabet| (alphabet.degree() == 1).then_some(Metric::Euclid),
    }
    /// The sum over the N coordinates of |R|/q for an element of the minimal ideal of the alphabet R that is not zero,
    /// and of (q − 1)·|R|/q² for one outside that ideal, where q = p^m. Over a field it is the Hamming weight.
    Homogeneous {
        name: "homogeneous",
        help: "The minimum homogeneous distance.",
        kept_by: SymmetryGroup::ALL,
        metric: |alphabet| Some(if alphabet.is_field() {
            of_coordinates(alphabet)
        } else {
            let grain = alphabet.residue_field_size().pow(alphabet.log_size() as u32 - 2);
            Metric::Homogeneous { symbol_width: alphabet.rank(), degree: alphabet.degree() as u32, grain }
        }),
    }
    /// The number of coordinates of the Gray image that are not zero.
    GrayHamming {
        name: "gray-hamming",
        help: "The minimum Hamming distance of the Gray image.",
        kept_by: SymmetryGroup::OF_GRAY_IMAGE,
        metric: |alphabet| Some(Metric::hamming_over(alphabet.degree())),
    }
}

/// The metric that counts the coordinates that are not zero.
fn of_coordinates(alphabet: Alphabet) -> Metric {
    Metric::Hamming { symbol_width: alphabet.rank(), degree: alphabet.degree() as u32 }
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
    /// The weight that papers use on this alphabet. For m = 1 that is Lee's, if s > 1 or p ≤ 3. Otherwise it is the
    /// Hamming weight over a field, that of the Gray image over a field with u, and the homogeneous weight for s > 1.
    pub fn usual_weight(&self) -> Weight {
        let Modulus { p, s, .. } = self.base();
        if self.alphabet().degree() == 1 && (s > 1 || p <= 3) {
            Weight::Lee
        } else if s > 1 {
            Weight::Homogeneous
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
        (weight.definition().metric)(self.alphabet()) == Some(of_coordinates(self.alphabet()))
    }

    /// The metric of a weight. Of those that agree on this alphabet, it is the one that is searched fastest.
    pub(crate) fn metric(&self, weight: Weight) -> Metric {
        // Over F_2 + uF_2, the Hamming weight of the Gray image is the homogeneous weight.
        const OF_TWO_BITS: Metric = Metric::Homogeneous { symbol_width: 2, degree: 1, grain: 1 };
        let q = self.base().q;
        let metric = match (weight.definition().metric)(self.alphabet()).expect("the weight has been checked") {
            Metric::Lee | Metric::Euclid if q <= 3 => Metric::HAMMING,
            OF_TWO_BITS if q == 2 => Metric::HAMMING,
            Metric::Homogeneous { symbol_width: 1, .. } if q == 4 => Metric::Lee,
            other => other,
        };
        // For λ = 1 + u, a search can use the shift only on whole coordinates.
        if metric == Metric::HAMMING && q == 2 && self.ring().delta != 0 { OF_TWO_BITS } else { metric }
    }

    /// Refuses a weight that the alphabet lacks, or whose values times the length could pass 64 bits.
    pub(crate) fn check_weight(&self, weight: Weight) -> Result<()> {
        let alphabet = self.alphabet();
        let size = u64::from(self.coefficients().size());
        let exists = |weight: Weight| (weight.definition().metric)(alphabet).is_some();
        let fits = |weight: Weight| {
            size * self.length() as u64 <= 1 << 31 || self.metric(weight).of_heaviest_symbol(self.base()) <= size
        };
        if exists(weight) && fits(weight) {
            return Ok(());
        }
        let others = Weight::ALL.iter().filter(|&&other| exists(other) && fits(other));
        let others: Vec<String> = others.map(|other| format!("{} ({})", other.name(), other.column_name())).collect();
        let (name, others) = (weight.name(), others.join(", "));
        if !exists(weight) {
            let is_field_with_u = alphabet.has_u && self.base().s == 1;
            let in_papers = if is_field_with_u { ". Papers often call gray-hamming the Lee weight" } else { "" };
            refuse!("{alphabet} has no {name} weight, which needs whole numbers; its weights are {others}{in_papers}");
        }
        refuse!(
            "{} needs the size of the base ring times the length to be at most 2^31; for {self} use one of {others}",
            weight.column_name()
        )
    }
}
