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

/// For the Hamming weight over a field with `$size` elements and so many `$symbols`: `Some($work)` in the sliced layout
/// that holds them, if there is one.
macro_rules! with_sliced_layout {
    ($size:expr, $symbols:expr, $V:ident => $work:expr) => {{
        use $crate::algebra::{packed::Binary, sliced::Sliced, ternary::Ternary};
        $crate::algebra::layout::choose!(($size, $symbols), $V, Some($work),
            (4, ..=64) => Sliced<Binary<1>, 2>,
            (4, ..=128) => Sliced<Binary<2>, 2>,
            (8, ..=64) => Sliced<Binary<1>, 3>,
            (8, ..=128) => Sliced<Binary<2>, 3>,
            (9, ..=64) => Sliced<Ternary<1>, 2>,
            (9, ..=128) => Sliced<Ternary<2>, 2>;
            None)
    }};
}

/// Matches (q, columns) against the lines of a table.
macro_rules! choose {
    ($size:expr, $V:ident, $work:expr, $($case:pat => $layout:ty),* $(; $otherwise:expr)?) => {
        match $size {
            $($case => {
                type $V = $layout;
                $work
            })*
            $(_ => $otherwise,)?
        }
    };
}

pub(crate) use {choose, with_few_layouts, with_layout, with_sliced_layout};

#[cfg(test)]
mod tests {
    use crate::algebra::field_vector::{FieldVector, Tabulated};
    use crate::algebra::galois_ring::GaloisRing;
    use crate::algebra::modulus::Modulus;
    use crate::algebra::packed::Binary;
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
            entries: Vector::entries(&vector, a.len()),
            first_nonzero: vector.first_nonzero(),
            lee: vector.lee_weight(ring),
            euclidean: vector.euclidean_weight(ring),
            hamming: vector.hamming_weight(1),
            hamming_of_pairs: vector.hamming_weight(2),
            minimal: vector.minimal_symbols(1, ring),
            minimal_pairs: vector.minimal_symbols(2, ring),
        })
    }

    /// What a search asks of a vector over a field, after each operation.
    fn mix_symbols<V: Vector>(
        field: GaloisRing,
        a: &[u32],
        b: &[u32],
        factor: u32,
        column: usize,
    ) -> [(Vec<u32>, Option<usize>, u64); 3] {
        let other = V::from_entries(b);
        let [mut sum, mut mix] = [a; 2].map(V::from_entries);
        sum.add(&other, field.base);
        mix.add_scaled(&other, factor, field.base);
        sum.truncate(column);
        mix.clear_before(column);
        let rotated = other.rotated(column - column % field.degree, a.len());
        [sum, mix, rotated].map(|vector| {
            (Vector::entries(&vector, a.len()), vector.first_nonzero(), vector.hamming_weight(field.degree))
        })
    }

    fn cleared<V: FieldVector>(a: V, b: V, coordinate: usize, columns: usize, field: GaloisRing) -> Vec<u32> {
        a.cleared(&b, coordinate, field).entries(columns, field)
    }

    proptest! {
        #![proptest_config(seeded(512))]
        #[test]
        fn layouts_over_fields_agree_with_the_plain_one(
            (p, degree) in prop::sample::select(&[(2, 2), (2, 3), (3, 2), (2, 4), (2, 8), (5, 2), (3, 3)][..]),
            raw in prop::collection::vec(any::<(u32, u32)>(), 1..=128),
            factor: u32,
            column: u16,
        ) {
            let field = GaloisRing::new(Modulus::new(p).unwrap(), degree).unwrap();
            let size = field.size();
            let (a, mut b): (Vec<u32>, Vec<u32>) = raw.iter().map(|(x, y)| (x % size, y % size)).unzip();
            let column = usize::from(column) % (degree * raw.len());
            let coordinate = column / degree;
            b[coordinate] = b[coordinate].max(1);
            let quotient = field.mul(a[coordinate], field.inverse(b[coordinate]));
            let (a, b, factor) = (field.polynomial(&a), field.polynomial(&b), factor % field.base.q);
            let mut difference = a.clone();
            field.add_scaled(&mut difference, &b, field.neg(quotient));

            let plain = mix_symbols::<Vec<u32>>(field, &a, &b, factor, column);
            if let Some((answers, of_sliced)) = with_sliced_layout!(size, raw.len(), V => (
                mix_symbols::<V>(field, &a, &b, factor, column),
                cleared(V::from_entries(&a), V::from_entries(&b), coordinate, a.len(), field),
            )) {
                prop_assert_eq!(&answers, &plain);
                prop_assert_eq!(&of_sliced, &difference);
            }
            if p == 2 && degree.is_power_of_two() {
                prop_assert_eq!(&mix_symbols::<Binary<32>>(field, &a, &b, factor, column), &plain);
            }
            let [tabulated_a, tabulated_b] = [&a, &b].map(|entries| Tabulated::from_entries(entries, field));
            prop_assert_eq!(cleared(tabulated_a, tabulated_b, coordinate, a.len(), field), difference);
        }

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
