//! The shapes of a component in index order, and the position of each ideal among all.

use num_bigint::BigUint;
use num_traits::{Pow, ToPrimitive};

use super::ranking::Ranking;
use super::{Component, Kind};
use crate::algebra::digits::{from_digits, to_digits};
use crate::codes::ideal::{Ideal, Shape};

#[derive(Debug)]
pub enum Order {
    /// All shapes of a chain ring.
    Closed(Ranking),
    /// Each shape with its number of digits, and the number of ideals before each and after the last.
    Listed(Vec<(Shape, usize)>, Vec<u128>),
}

impl Order {
    /// `None` if the ideals are too many to number.
    pub fn listed(shapes: Vec<(Shape, usize)>, p: u32) -> Option<Self> {
        let mut offsets = vec![0u128];
        for &(_, places) in &shapes {
            offsets.push(offsets[offsets.len() - 1].checked_add(u128::from(p).checked_pow(places as u32)?)?);
        }
        Some(Self::Listed(shapes, offsets))
    }

    pub fn total(&self) -> BigUint {
        match self {
            Self::Closed(ranking) => ranking.total.clone(),
            Self::Listed(shapes, offsets) => offsets[shapes.len()].into(),
        }
    }
}

fn position(shapes: &[(Shape, usize)], shape: Shape) -> usize {
    shapes.partition_point(|&(other, _)| other < shape)
}

impl Component {
    #[inline]
    pub fn next_shape(&self, shape: Shape) -> Option<Shape> {
        match &self.order {
            Order::Closed(ranking) => ranking.next(shape),
            Order::Listed(shapes, _) => shapes.get(position(shapes, shape) + 1).map(|next| next.0),
        }
    }

    pub fn shapes(&self) -> impl Iterator<Item = Shape> {
        std::iter::successors(Some(Shape::default()), |&shape| self.next_shape(shape))
    }

    /// The number of shapes.
    pub fn shape_count(&self) -> usize {
        match &self.order {
            Order::Closed(_) => (self.zero().l + 1) * (self.zero().l + 2) / 2,
            Order::Listed(shapes, _) => shapes.len(),
        }
    }

    /// Whether any ideal has this shape.
    pub fn has(&self, shape: Shape) -> bool {
        match &self.order {
            Order::Closed(_) => shape.m <= shape.l,
            Order::Listed(shapes, _) => shapes.get(position(shapes, shape)).is_some_and(|found| found.0 == shape),
        }
    }

    /// The shape has p^this ideals.
    #[inline]
    pub fn places(&self, shape: Shape) -> usize {
        match (&self.order, &self.kind) {
            (Order::Listed(shapes, _), _) => shapes[position(shapes, shape)].1,
            (_, Kind::Chain(chain)) => chain.layers(shape).len() * self.ring.degree,
            (_, Kind::Table(_)) => 0,
        }
    }

    /// The first ideal of a shape.
    pub fn first(&self, shape: Shape) -> Ideal {
        Ideal { shape, digits: vec![0; self.places(shape)] }
    }

    /// The number of ideals before the first one of this shape.
    pub fn ideals_before(&self, shape: Shape) -> BigUint {
        match &self.order {
            Order::Closed(ranking) => ranking.offset(shape),
            Order::Listed(shapes, offsets) => offsets[position(shapes, shape)].into(),
        }
    }

    pub fn rank(&self, ideal: &Ideal) -> BigUint {
        self.ideals_before(ideal.shape) + from_digits(&ideal.digits, self.ring.base.p)
    }

    pub fn unrank(&self, rank: &BigUint) -> Ideal {
        let (shape, value) = match &self.order {
            Order::Closed(ranking) => ranking.locate(rank),
            Order::Listed(shapes, offsets) => {
                let at = offsets.partition_point(|&offset| Some(offset) <= rank.to_u128()) - 1;
                (shapes[at].0, rank - offsets[at])
            }
        };
        Ideal { shape, digits: to_digits(&value, self.ring.base.p, self.places(shape)) }
    }

    /// Entry c is the number of ideals with p^(c·d) elements, which is never zero.
    pub fn count_by_size(&self) -> Vec<BigUint> {
        let shapes = match &self.order {
            Order::Closed(ranking) => return ranking.by_size(),
            Order::Listed(shapes, _) => shapes,
        };
        let mut counts = vec![BigUint::ZERO; self.log_size(Shape::default()) / self.ring.degree + 1];
        for &(shape, places) in shapes {
            counts[self.log_size(shape) / self.ring.degree] += BigUint::from(self.ring.base.p).pow(places);
        }
        counts
    }

    /// The numbers of ideals of the paper's types I to V, if it has all of the paper's shapes.
    pub fn count_by_type(&self) -> Option<[BigUint; 5]> {
        match (&self.order, &self.kind) {
            (Order::Closed(ranking), Kind::Chain(chain)) if chain.is_split() => Some(ranking.by_type()),
            _ => None,
        }
    }
}
