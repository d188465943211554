//! The two halves of a row that its shapes decide: l with g, and m with h.

use std::ops::{Index, IndexMut};

use crate::algebra::lanes::{self, Lanes};
use crate::algebra::modulus::Modulus;
use crate::codes::family::Family;
use crate::listing::walk::cursor::Packed;

/// The columns that depend on the residues of a code, or those that depend on its torsions.
#[derive(Clone, Copy, PartialEq)]
pub enum Half {
    Residue,
    Torsion,
}

impl Half {
    pub const BOTH: [Self; 2] = [Self::Residue, Self::Torsion];
}

/// The entries of l and g, or of m and h. It also serves for the increases of several halves, end to end.
#[derive(Clone, Default)]
pub struct HalfVectors {
    /// l or m, by component.
    pub numbers: Vec<Lanes>,
    /// g or h. It is empty over the base ring.
    pub list: Vec<Lanes>,
}

impl HalfVectors {
    pub fn zero(family: &Family) -> Self {
        let list_len = if family.alphabet().has_u { family.list_len() } else { 0 };
        Self { numbers: lanes::pack(&vec![0; family.components().len()]), list: lanes::pack(&vec![0; list_len]) }
    }

    /// Becomes this half of the code under a cursor.
    #[inline]
    pub fn read(&mut self, half: Half, code: &Packed<'_>) {
        let ideals = code.walk.ideals();
        self.numbers.resize(ideals.len().div_ceil(lanes::LANES), Lanes::default());
        for (number, ideal) in lanes::values_mut(&mut self.numbers).iter_mut().zip(ideals) {
            *number = if half == Half::Residue { ideal.shape.l } else { ideal.shape.m } as u32;
        }
        if code.walk.family().alphabet().has_u {
            self.list.clone_from(if half == Half::Residue { &code.lists.g } else { &code.lists.h });
        }
    }

    /// Appends what `own` exceeds `first` by. Numbers that fall wrap around.
    pub fn push_increase(&mut self, ring: Modulus, own: &Self, first: &Self) {
        for (own, first) in own.numbers.iter().zip(&first.numbers) {
            self.numbers.push(std::array::from_fn(|i| own[i].wrapping_sub(first[i])));
        }
        let start = self.list.len();
        self.list.extend_from_slice(&own.list);
        lanes::add_scaled(ring, &mut self.list[start..], &first.list, -1);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.numbers[..]) + size_of_val(&self.list[..])
    }
}

/// A half of some row: that of the first row of its tile, plus an increase.
#[derive(Clone, Copy)]
pub struct HalfSum<'a> {
    /// Which of the increases it has.
    pub number: usize,
    pub first: &'a HalfVectors,
    pub increases: &'a HalfVectors,
}

impl HalfSum<'_> {
    /// The entry of l or m for one component.
    #[inline]
    pub fn number_in(self, component: usize) -> usize {
        let increase = &self.increases.numbers[self.number * self.first.numbers.len()..];
        lanes::values(&self.first.numbers)[component].wrapping_add(lanes::values(increase)[component]) as usize
    }

    /// l or m, which is built in `room` of its length.
    #[inline(always)]
    pub fn numbers(self, room: &mut [Lanes]) -> &[Lanes] {
        let increase = &self.increases.numbers[self.number * room.len()..];
        for ((sum, first), increase) in room.iter_mut().zip(&self.first.numbers).zip(increase) {
            *sum = std::array::from_fn(|i| first[i].wrapping_add(increase[i]));
            lanes::keep_loop();
        }
        room
    }

    /// g or h, likewise.
    #[inline(always)]
    pub fn list(self, ring: Modulus, room: &mut [Lanes]) -> &[Lanes] {
        let increase = &self.increases.list[self.number * room.len()..];
        for ((sum, &first), &increase) in room.iter_mut().zip(&self.first.list).zip(increase) {
            *sum = lanes::add_lanes(ring, first, increase);
            lanes::keep_loop();
        }
        room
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
