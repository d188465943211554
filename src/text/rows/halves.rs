//! The two halves of a row that its shapes decide: l with g, and m with h.

use std::ops::{Index, IndexMut};

use crate::algebra::lanes::Lanes;
use crate::codes::ideal::Shape;
use crate::codes::lists::Lists;

/// The columns that depend on the residues of a code, or those that depend on its torsions.
#[derive(Clone, Copy, PartialEq)]
pub enum Half {
    Residue,
    Torsion,
}

impl Half {
    pub const BOTH: [Self; 2] = [Self::Residue, Self::Torsion];

    /// l or m.
    #[inline]
    pub fn of_shape(self, shape: Shape) -> usize {
        match self {
            Self::Residue => shape.l,
            Self::Torsion => shape.m,
        }
    }

    /// g or h.
    #[inline]
    pub fn of_lists(self, lists: &Lists<Vec<Lanes>>) -> &[Lanes] {
        match self {
            Self::Residue => &lists.g,
            Self::Torsion => &lists.h,
        }
    }
}

/// One value for each [`Half`].
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Halves<T> {
    pub residue: T,
    pub torsion: T,
}

impl<T: Clone> Halves<T> {
    pub fn both(value: T) -> Self {
        Self { residue: value.clone(), torsion: value }
    }
}

impl<T> Index<Half> for Halves<T> {
    type Output = T;

    #[inline]
    fn index(&self, half: Half) -> &T {
        match half {
            Half::Residue => &self.residue,
            Half::Torsion => &self.torsion,
        }
    }
}

impl<T> IndexMut<Half> for Halves<T> {
    #[inline]
    fn index_mut(&mut self, half: Half) -> &mut T {
        match half {
            Half::Residue => &mut self.residue,
            Half::Torsion => &mut self.torsion,
        }
    }
}
