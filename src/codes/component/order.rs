//! The shapes of a component in index order, and how many ideals come before each.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::ranking::{Location, Ranking};
use crate::codes::ideal::Shape;

/// The shapes that hold an ideal, in the order of the index.
#[derive(Debug)]
pub enum Order {
    /// Those of a chain ring.
    Closed(Ranking),
    /// Those of a table, or the few that a chain ring has over the base ring.
    Listed(ShapeList),
}

/// Shapes that are spelt out, in rising order.
#[derive(Debug)]
pub struct ShapeList {
    pub shapes: Vec<ListedShape>,
    /// The number of ideals before each shape, and then the number of all.
    ideals_before: Vec<u128>,
}

/// A shape that holds p^`places` ideals.
#[derive(Clone, Copy, Debug)]
pub struct ListedShape {
    pub shape: Shape,
    pub places: usize,
}

impl ShapeList {
    /// Where the shape is, or would be.
    fn position(&self, shape: Shape) -> usize {
        self.shapes.partition_point(|listed| listed.shape < shape)
    }

    fn locate(&self, rank: &BigUint) -> Location {
        let rank = rank.to_u128().expect("a rank is below the number of ideals");
        let position = self.ideals_before.partition_point(|&before| before <= rank) - 1;
        Location { shape: self.shapes[position].shape, within_shape: (rank - self.ideals_before[position]).into() }
    }
}

impl Order {
    /// `None` if the ideals are too many to number.
    pub fn listed(shapes: Vec<ListedShape>, p: u32) -> Option<Self> {
        let mut total = 0u128;
        let mut ideals_before = vec![total];
        for listed in &shapes {
            total = total.checked_add(u128::from(p).checked_pow(listed.places as u32)?)?;
            ideals_before.push(total);
        }
        Some(Self::Listed(ShapeList { shapes, ideals_before }))
    }

    /// The number of ideals.
    pub fn total(&self) -> BigUint {
        match self {
            Self::Closed(ranking) => ranking.total.clone(),
            Self::Listed(list) => list.ideals_before[list.shapes.len()].into(),
        }
    }

    pub fn shape_count(&self) -> usize {
        match self {
            Self::Closed(ranking) => ranking.shape_count(),
            Self::Listed(list) => list.shapes.len(),
        }
    }

    #[inline]
    pub fn next(&self, shape: Shape) -> Option<Shape> {
        match self {
            Self::Closed(ranking) => ranking.next(shape),
            Self::Listed(list) => list.shapes.get(list.position(shape) + 1).map(|next| next.shape),
        }
    }

    pub fn has(&self, shape: Shape) -> bool {
        match self {
            Self::Closed(ranking) => shape.m <= ranking.last_m(shape.l),
            Self::Listed(list) => list.shapes.get(list.position(shape)).is_some_and(|found| found.shape == shape),
        }
    }

    #[inline]
    pub fn places(&self, shape: Shape) -> usize {
        match self {
            Self::Closed(ranking) => ranking.places(shape),
            Self::Listed(list) => list.shapes[list.position(shape)].places,
        }
    }

    pub fn ideals_before(&self, shape: Shape) -> BigUint {
        match self {
            Self::Closed(ranking) => ranking.ideals_before(shape),
            Self::Listed(list) => list.ideals_before[list.position(shape)].into(),
        }
    }

    pub fn locate(&self, rank: &BigUint) -> Location {
        match self {
            Self::Closed(ranking) => ranking.locate(rank),
            Self::Listed(list) => list.locate(rank),
        }
    }
}
