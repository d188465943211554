//! All that a search must know of a weight. Each `match` here names every metric, so the compiler asks for a new one.
//!
//! [`Vector::sum_over_entries`] weighs a word by any function of its entries. A few shortcuts elsewhere serve only the
//! metrics that they name, and a new one is right without them: `kernels/divisor.rs`, `residues/` and `Family::metric`.

use crate::algebra::modulus::Modulus;
use crate::algebra::poly;
use crate::algebra::vector::Vector;

/// A weight of words over Z_q. It is a sum over their *symbols*, which are runs of equally many entries.
/// Each symbol adds a positive integer unless it is zero, and weighs as much as its negative.
///
/// The searches assume more of it, which the compiler cannot check. The second and third rule need only hold for
/// [`Metric::of_first_columns`].
/// - No symbol is lighter than the one whose only entry is 1.
/// - Among the entries that are congruent modulo a power of p, the one of the least size makes the lightest symbol.
/// - Clearing the last entries of a symbol does not make it heavier.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// An entry x weighs its *size* min(x, q − x).
    Lee,
    /// An entry weighs the square of its size.
    Euclid,
    /// A symbol is one or two elements of a Galois ring of this `degree`, and weighs 1. The code must be closed under w.
    Hamming { symbol_width: usize, degree: u32 },
    /// A symbol is one or two elements of a Galois ring of this `degree` m. It is *minimal* if they are the same multiple
    /// of q/p, and then weighs p^m grains. Any other weighs one grain less.
    Homogeneous { symbol_width: usize, degree: u32, grain: u64 },
}

/// Some symbols, and the weight of each.
#[derive(Clone, Copy)]
pub struct SymbolClass {
    pub weight: u64,
    pub symbols: f64,
}

impl Metric {
    /// The number of entries that are not zero.
    pub const HAMMING: Self = Self::hamming_over(1);

    /// The number of elements of a Galois ring of this degree that are not zero.
    pub const fn hamming_over(degree: usize) -> Self {
        Self::Hamming { symbol_width: degree, degree: degree as u32 }
    }

    /// Over a field, each pivot of a code is a whole symbol, and has one row for each of its entries.
    #[inline(always)]
    pub(super) fn rows_per_pivot(self, ring: Modulus) -> usize {
        if self.field_size(ring).is_some() { self.symbol_width() } else { 1 }
    }

    /// Whether a pivot 1 decides a whole symbol.
    #[inline(always)]
    pub(super) fn pivots_on_symbols(self, ring: Modulus) -> bool {
        self.rows_per_pivot(ring) == self.symbol_width()
    }

    /// The size of the field, if this is the Hamming weight over one.
    #[inline(always)]
    pub(super) fn field_size(self, ring: Modulus) -> Option<u32> {
        match self {
            Self::Hamming { symbol_width, degree } if symbol_width == degree as usize && ring.s == 1 => {
                Some(ring.p.pow(degree))
            }
            _ => None,
        }
    }

    /// The same if a layout of this degree can multiply by all its elements, and they are more than 0 and ±1.
    #[inline(always)]
    pub(super) fn field_of_layout(self, ring: Modulus, degree: usize) -> Option<u32> {
        self.field_size(ring).filter(|&size| size > 3 && self.symbol_width() == degree)
    }

    #[inline(always)]
    pub fn symbol_width(self) -> usize {
        match self {
            Self::Lee | Self::Euclid => 1,
            Self::Hamming { symbol_width, .. } | Self::Homogeneous { symbol_width, .. } => symbol_width,
        }
    }

    /// Divides the weight of every symbol.
    #[inline(always)]
    pub(super) fn grain(self) -> u64 {
        match self {
            Self::Lee | Self::Euclid | Self::Hamming { .. } => 1,
            Self::Homogeneous { grain, .. } => grain,
        }
    }

    /// No symbol but zero is lighter.
    #[inline(always)]
    pub fn of_lightest_symbol(self, ring: Modulus) -> u64 {
        self.of_entry(1, ring)
    }

    /// No symbol is heavier.
    pub fn of_heaviest_symbol(self, ring: Modulus) -> u64 {
        match self {
            Self::Lee | Self::Euclid | Self::Hamming { .. } => self.of_entry(ring.q / 2, ring),
            Self::Homogeneous { degree, grain, .. } => u64::from(ring.p).pow(degree) * grain,
        }
    }

    /// The least that a symbol weighs whose first entry that is not zero has this size.
    #[inline(always)]
    pub(super) fn of_entry(self, size: u32, ring: Modulus) -> u64 {
        match self {
            Self::Lee => size.into(),
            Self::Euclid => u64::from(size).pow(2),
            Self::Hamming { .. } => 1,
            Self::Homogeneous { symbol_width, degree, grain } => {
                let is_minimal = symbol_width == 1 && ring.valuation(size) == ring.s - 1;
                u64::from(ring.p.pow(degree) - 1 + u32::from(is_minimal)) * grain
            }
        }
    }

    /// The packed layouts weigh only [some widths](Vector::hamming_weight), and know minimal symbols only over Z_q.
    #[inline(always)]
    pub(super) fn needs_plain_layout(self, ring: Modulus) -> bool {
        match self {
            Self::Lee | Self::Euclid => false,
            Self::Hamming { symbol_width, .. } => symbol_width > 2 && !(ring.q == 2 && symbol_width.is_power_of_two()),
            Self::Homogeneous { degree, .. } => degree > 1,
        }
    }

    #[inline(always)]
    pub(super) fn of<V: Vector>(self, word: &V, ring: Modulus) -> u64 {
        if const { V::DEGREE > 1 } {
            return word.hamming_weight(V::DEGREE);
        }
        if let Some(entries) = word.as_plain()
            && self.needs_plain_layout(ring)
        {
            return self.symbol_by_symbol(entries, entries.len(), ring);
        }
        match self {
            Self::Lee => word.lee_weight(ring),
            Self::Euclid => word.euclidean_weight(ring),
            Self::Hamming { symbol_width, .. } => word.hamming_weight(symbol_width),
            Self::Homogeneous { symbol_width, grain, .. } => {
                let symbols = word.hamming_weight(symbol_width);
                (u64::from(ring.p - 1) * symbols + word.minimal_symbols(symbol_width, ring)) * grain
            }
        }
    }

    /// No word that has these entries in so many first columns weighs less on their symbols.
    #[inline(always)]
    pub(super) fn of_first_columns<V: Vector>(self, word: &V, columns: usize, ring: Modulus) -> u64 {
        if let Some(entries) = word.as_plain()
            && self.needs_plain_layout(ring)
        {
            // A symbol can be minimal with the last of these entries zero, and lighter with another.
            return self.symbol_by_symbol(&entries[..columns], columns - 1, ring);
        }
        let mut segment = word.clone();
        segment.truncate(columns);
        self.of(&segment, ring)
    }

    /// Only the symbols within the first `judged` entries can count as minimal.
    #[inline(never)]
    fn symbol_by_symbol(self, entries: &[u32], judged: usize, ring: Modulus) -> u64 {
        let width = self.symbol_width();
        let symbols = entries.chunks(width).filter(|symbol| !poly::is_zero(symbol)).count() as u64;
        let Self::Homogeneous { degree, grain, .. } = self else { return symbols };
        let is_minimal = |symbol: &&[u32]| {
            let (first, last) = (&symbol[..degree as usize], &symbol[width - degree as usize..]);
            ring.content(first) == ring.s - 1 && first.iter().eq(last)
        };
        let minimal_symbols = entries[..judged].chunks_exact(width).filter(is_minimal).count() as u64;
        symbols * self.of_lightest_symbol(ring) + minimal_symbols * grain
    }

    /// Calls `hot_loop`, a closure that must be inlined, with this weight. Where words are so short that asking each
    /// time which weight it is would cost, the loop gets a copy for each weight that the layout is used with.
    #[inline(always)]
    pub(super) fn as_constant<V: Vector, T>(self, hot_loop: impl FnOnce(Self) -> T) -> T {
        if const { V::DEGREE > 1 } {
            return hot_loop(Self::hamming_over(V::DEGREE));
        }
        match self {
            Self::HAMMING if const { V::IS_SHORT && !matches!(V::MODULUS, Some(4)) } => hot_loop(Self::HAMMING),
            Self::Lee if const { V::IS_SHORT && !matches!(V::MODULUS, Some(2 | 3)) } => hot_loop(Self::Lee),
            _ => hot_loop(self),
        }
    }

    /// Whether multiplying a symbol by any unit of Z_q keeps its weight. Otherwise only ±1 are known to.
    #[inline(always)]
    pub fn is_kept_by_all_units(self) -> bool {
        match self {
            Self::Lee | Self::Euclid => false,
            Self::Hamming { .. } | Self::Homogeneous { .. } => true,
        }
    }

    #[inline(always)]
    pub fn is_kept_by(self, unit: u32, ring: Modulus) -> bool {
        self.is_kept_by_all_units() || unit == 1 || unit == ring.q - 1
    }

    /// Whether an entry weighs no less than those of a smaller size. Otherwise a symbol that is too heavy rules
    /// out the others only if it is not minimal.
    #[inline(always)]
    pub(super) fn grows_with_size(self) -> bool {
        match self {
            Self::Lee | Self::Euclid | Self::Hamming { .. } => true,
            Self::Homogeneous { .. } => false,
        }
    }

    /// Calls `visit` with the symbols but zero of the subgroup of this `index` that a form leaves to one coordinate,
    /// up to the weight `heaviest`. It serves estimates only, and is not exact for large moduli or for several entries.
    pub(super) fn for_each_class(self, index: u64, heaviest: u64, ring: Modulus, mut visit: impl FnMut(SymbolClass)) {
        let symbols = (u64::from(ring.q).pow(self.symbol_width() as u32) / index - 1) as f64;
        let mut visit_if_light = |weight: u64, symbols: f64| {
            if weight <= heaviest {
                visit(SymbolClass { weight, symbols });
            }
        };
        match self {
            Self::Lee | Self::Euclid => {
                // Of very many sizes only some are looked at, and each stands for its neighbours.
                let lead = index as u32;
                let stride = ring.q / lead / 256 + 1;
                let sizes = (lead..=ring.q / 2).step_by(stride as usize * lead as usize);
                for size in sizes.take_while(|&size| self.of_entry(size, ring) <= heaviest) {
                    let signs = if 2 * size == ring.q { 1 } else { 2 };
                    visit_if_light(self.of_entry(size, ring), (signs * stride) as f64);
                }
            }
            Self::Hamming { .. } => visit_if_light(1, symbols),
            Self::Homogeneous { degree, .. } => {
                let minimal = symbols.min((ring.p.pow(degree) - 1) as f64);
                visit_if_light(self.of_lightest_symbol(ring), symbols - minimal);
                visit_if_light(self.of_heaviest_symbol(ring), minimal);
            }
        }
    }
}

/// Evaluates `$work` with `$V` as the tightest layout in which `$weight` weighs `$columns` elements of `$ring`.
macro_rules! with_layout_for {
    ($weight:expr, $ring:expr, $columns:expr, $V:ident => $work:expr) => {{
        let symbols = $columns / $weight.symbol_width();
        match $crate::algebra::layout::with_sliced_layout!($weight.field_size($ring).unwrap_or(0), symbols, $V => $work) {
            Some(outcome) => outcome,
            None if $weight.needs_plain_layout($ring) => {
                type $V = Vec<u32>;
                $work
            }
            None => $crate::algebra::layout::with_layout!($ring, $columns, $V => $work),
        }
    }};
}

pub(super) use with_layout_for;
