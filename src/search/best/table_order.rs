//! Searching tables through the closed form, while ties still go to the lowest index.
//!
//! Over the base ring a table has no digits, so its codes would share no subcodes, and the search would visit each.
//! For q = p² the tree is therefore that of [`Family::without_tables`]. Only the order of the codes is that of the
//! tables, and this file gives it: for a whole ideal its number, and for some fixed digits the least that is left.

use crate::algebra::digits::small_value;
use crate::codes::code::Code;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};
use crate::hash::HashMap;

/// How the family of a job numbers the ideals of the family that is searched. Mostly the two are the same.
pub struct TableOrder {
    /// That of the job.
    family: Family,
    /// By component. It is empty where both families have the same ideals.
    numbers: Vec<HashMap<Shape, Vec<usize>>>,
}

/// For the ideals of one shape, the least number among those that have some first parameters.
pub struct LeastNumbers {
    p: usize,
    /// By parameter, the place of its digit.
    places: Vec<usize>,
    /// By the count of those parameters, and then by the number that they spell, the first being the highest.
    least: Vec<Vec<usize>>,
}

impl TableOrder {
    pub fn new(family: &Family, searched: &Family) -> Self {
        let mut numbers = Vec::new();
        for (own, other) in searched.components().iter().zip(family.components()) {
            let with_numbers = |shape: Shape| Some((shape, own.numbers_in_table(other, shape)?));
            numbers.push(own.shapes().map_while(with_numbers).collect());
        }
        Self { family: family.clone(), numbers }
    }

    /// Whether the table of component `i` decides the order there, and not its shapes and digits.
    #[inline]
    pub fn decides(&self, i: usize) -> bool {
        !self.numbers[i].is_empty()
    }

    /// Of an ideal in a component whose table [decides](TableOrder::decides).
    pub fn number(&self, i: usize, ideal: &Ideal) -> usize {
        self.numbers[i][&ideal.shape][small_value(&ideal.digits, self.family.base().p)]
    }

    /// The code with these ideals, in the family of the job.
    pub fn code(&self, ideals: &[Ideal]) -> Code {
        let mut in_family = ideals.to_vec();
        for (i, ideal) in in_family.iter_mut().enumerate() {
            if self.decides(i) {
                let number = self.number(i, ideal);
                ideal.reset(Shape { l: number, m: number }, 0);
            }
        }
        Code::new(&self.family, in_family)
    }

    /// For parameters that are the digits at these `places`. `None` unless the table [decides](TableOrder::decides).
    pub fn least_numbers(&self, i: usize, shape: Shape, places: &[usize]) -> Option<LeastNumbers> {
        let numbers = self.numbers[i].get(&shape)?;
        let p = self.family.base().p as usize;

        // Where each ideal stands in `numbers`, in the order in which the search meets them.
        let mut positions = vec![0];
        for &place in places {
            let step = p.pow(place as u32);
            positions = positions.iter().flat_map(|&start| (0..p).map(move |digit| start + digit * step)).collect();
        }
        let mut least: Vec<Vec<usize>> = vec![positions.iter().map(|&position| numbers[position]).collect()];
        for _ in places {
            let of_parents = least[0].chunks(p).map(|siblings| *siblings.iter().min().expect("p is not zero"));
            least.insert(0, of_parents.collect());
        }
        Some(LeastNumbers { p, places: places.to_vec(), least })
    }
}

impl LeastNumbers {
    /// Among the ideals that agree with these digits in the first `fixed` parameters.
    #[inline]
    pub fn at(&self, digits: &[u32], fixed: usize) -> usize {
        let spelt = self.places[..fixed].iter().fold(0, |spelt, &place| spelt * self.p + digits[place] as usize);
        self.least[fixed][spelt]
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.least.iter().map(|level| size_of_val(&level[..])).sum()
    }
}
