//! The choice among the layouts of a [`Vector`](super::vector::Vector).
//!
//! Work that is generic in the layout is compiled once for each line of a table below, and that is most of the build
//! time. So only inner loops are generic. They stand behind a trait object such as a [`Howell`](super::howell::Howell),
//! whose constructor chooses the layout.

/// Evaluates `$work` with `$V` as the tightest layout that holds `$columns` elements of `$ring`.
macro_rules! with_layout {
    ($ring:expr, $columns:expr, $V:ident => $work:expr) => {
        $crate::algebra::layout::choose!(($ring.q, $columns), $V, $work,
            (2, ..=64) => $crate::algebra::packed::Binary<1>,
            (2, ..=256) => $crate::algebra::packed::Binary<4>,
            (2, ..=2048) => $crate::algebra::packed::Binary<32>,
            (3, ..=64) => $crate::algebra::ternary::Ternary<1>,
            (3, ..=256) => $crate::algebra::ternary::Ternary<4>,
            (4, ..=64) => $crate::algebra::packed::Quaternary<1>,
            (4, ..=128) => $crate::algebra::packed::Quaternary<2>,
            (4, ..=512) => $crate::algebra::packed::Quaternary<8>,
            (..128, ..=32) => $crate::algebra::bytes::Bytes<2>,
            (..128, ..=64) => $crate::algebra::bytes::Bytes<4>,
            (..128, ..=128) => $crate::algebra::bytes::Bytes<8>,
            (..128, ..=512) => $crate::algebra::bytes::Bytes<32>,
            _ => Vec<u32>)
    };
}

/// The same with few layouts, for work that gains little from the others.
macro_rules! with_few_layouts {
    ($ring:expr, $columns:expr, $V:ident => $work:expr) => {
        $crate::algebra::layout::choose!(($ring.q, $columns), $V, $work,
            (4, ..=128) => $crate::algebra::packed::Quaternary<2>,
            (..128, ..=32) => $crate::algebra::bytes::Bytes<2>,
            (..128, ..=128) => $crate::algebra::bytes::Bytes<8>,
            (2, ..=2048) => $crate::algebra::packed::Binary<32>,
            _ => Vec<u32>)
    };
}

/// Matches (q, columns) against the lines of a table.
macro_rules! choose {
    ($size:expr, $V:ident, $work:expr, $($case:pat => $layout:ty),*) => {
        match $size {
            $($case => {
                type $V = $layout;
                $work
            })*
        }
    };
}

pub(crate) use {choose, with_few_layouts, with_layout};

#[cfg(test)]
mod tests {
    use crate::algebra::modulus::Modulus;
    use crate::algebra::vector::Vector;
    use crate::testing::seeded;
    use proptest::prelude::*;

    /// All that can be asked of a vector.
    #[derive(Debug, PartialEq)]
    struct Answers {
        entries: Vec<u32>,
        first_nonzero: Option<usize>,
        lee: u64,
        euclidean: u64,
        hamming: u64,
        hamming_of_pairs: u64,
        minimal: u64,
        minimal_pairs: u64,
    }

    /// The answers after each operation.
    fn mix<V: Vector>(ring: Modulus, a: &[u32], b: &[u32], factor: u32, column: usize) -> [Answers; 4] {
        let other = V::from_entries(b);
        let [mut sum, mut mix] = [a; 2].map(V::from_entries);
        sum.add(&other, ring);
        mix.add_scaled(&other, factor, ring);
        sum.truncate(column);
        mix.clear_before(column / 2);
        let rotated = other.rotated(column, a.len());
        [sum, mix, other.scaled(factor, ring), rotated].map(|vector| Answers {
            entries: vector.entries(a.len()),
            first_nonzero: vector.first_nonzero(),
            lee: vector.lee_weight(ring),
            euclidean: vector.euclidean_weight(ring),
            hamming: vector.hamming_weight(1),
            hamming_of_pairs: vector.hamming_weight(2),
            minimal: vector.minimal_symbols(1, ring),
            minimal_pairs: vector.minimal_symbols(2, ring),
        })
    }

    proptest! {
        #![proptest_config(seeded(512))]
        #[test]
        fn packed_layouts_agree_with_the_plain_one(
            q in prop::sample::select(&[2, 3, 4, 8, 9, 64, 125, 127, 128][..]),
            raw in prop_oneof![1..33usize, 1..300usize].prop_flat_map(|len| prop::collection::vec(any::<(u32, u32)>(), len)),
            factor: u32,
            column: u16,
        ) {
            let ring = Modulus::new(q).unwrap();
            let (a, b): (Vec<u32>, Vec<u32>) = raw.iter().map(|(x, y)| (x % ring.q, y % ring.q)).unzip();
            let factor = factor % ring.q;
            let column = usize::from(column) % a.len();
            prop_assert_eq!(with_layout!(ring, a.len(), V => mix::<V>(ring, &a, &b, factor, column)), mix::<Vec<u32>>(ring, &a, &b, factor, column));
        }
    }
}
