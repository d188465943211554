//! Those of a frame's symbols that are counted to choose its tables.

/// It is odd, since commas alternate with digits, and sequences often come in twos.
const PIECE: usize = 31;

/// Up to about `size` of `items`, in evenly spread pieces.
#[inline]
pub fn excerpt<T>(items: &[T], size: usize) -> impl Iterator<Item = &T> {
    items.chunks(PIECE).step_by(1 + items.len() / size).flatten()
}
