//! Searching tables through the closed form, while ties still go to the lowest index.
//!
//! Over the base ring a table has no digits, so its codes would share no subcodes, and the search would visit each.
//! For q = p² the tree is therefore that of [`Family::without_tables`]. Only the order of the codes is that of the
//! tables, and this file gives it: for a whole ideal its number, and for some fixed digits the least that is left.

use rustc_hash::FxHashMap;

use crate::algebra::digits::small_value;
use crate::codes::code::Code;
use crate::codes::family::Family;
use crate::codes::ideal::{Ideal, Shape};

/// How the family of a job numbers the ideals of the family that is searched. Mostly the two are the same.
pub struct TableOrder {
    /// That of the job.
    family: Family,
    /// By component. It is empty where both families have the same ideals.
    numbers: Vec<FxHashMap<Shape, Vec<usize>>>,
}

/// For the ideals of one shape, the least number among those that have some first coordinates.
pub struct LeastNumbers {
    p: usize,
    /// By coordinate, the place of its digit.
    places: Vec<usize>,
    /// By the count of those coordinates, and then by the number that they spell, the first being the highest.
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

    /// For coordinates that are the digits at these `places`. `None` unless the table [decides](TableOrder::decides).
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
    /// Among the ideals that agree with these digits in the first `fixed` coordinates.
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

/// The closed form gets few small families otherwise, so it is compared with the tables here.
#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rayon::prelude::*;

    use super::*;
    use crate::progress::Progress;
    use crate::request::column::Column;
    use crate::request::job::Job;

    const COLUMNS: &str = "self_orthogonal dual_containing lcd log_hull gray_type reversible d_hamming d_lee d_euclid \
        d_homogeneous generators";

    /// Each family with tables, and without.
    fn twins() -> Vec<(Family, Family)> {
        let cyclic_over_z4 = [2, 4, 6, 8, 10, 12, 14, 16, 20].map(|length| (4, length, 1));
        let others = [(9, 3, 1), (9, 6, 8), (9, 9, 1), (9, 9, 8), (9, 12, 8), (25, 5, 1), (25, 5, 7), (49, 7, 18)];
        let twin = |(modulus, length, gamma): (u64, usize, i64)| {
            let family = Family::with_unit(modulus, length, gamma.into(), true, &Progress::new()).unwrap();
            (family.clone(), family.without_tables().unwrap())
        };
        cyclic_over_z4.into_iter().chain(others).map(twin).collect()
    }

    fn columns() -> Vec<Column> {
        COLUMNS.split(' ').map(|name| name.parse().unwrap()).collect()
    }

    /// The rows without the cells that depend on the numbering. The generators tell the codes apart.
    fn rows(job: Job) -> BTreeSet<Vec<String>> {
        let mut text = Vec::new();
        columns().into_iter().fold(job, Job::with).list(&mut text, &Progress::new()).unwrap();
        let mut rows = BTreeSet::new();
        for row in csv::Reader::from_reader(&text[..]).records() {
            let cells: Vec<String> = row.unwrap().iter().map(String::from).collect();
            assert!(rows.insert(cells[1..cells.len() - 2].to_vec()));
        }
        rows
    }

    #[test]
    fn the_closed_form_has_the_rows_of_the_tables() {
        twins().par_iter().for_each(|(family, twin)| {
            assert!(rows(Job::new(family)) == rows(Job::new(twin)), "{family}");
            assert!(rows(Job::new(family).self_dual(true)) == rows(Job::new(twin).self_dual(true)), "{family}");
            for condition in ["self_dual", "self_orthogonal", "dual_containing", "reversible", "log_hull=4", "d_lee>=6"]
            {
                let passing = |family: &Family| rows(Job::new(family).filter(condition.parse().unwrap()));
                assert!(passing(family) == passing(twin), "{condition} in {family}");
            }
        });
    }

    #[test]
    fn the_closed_form_has_the_counts_of_the_tables() {
        twins().par_iter().for_each(|(family, twin)| {
            for column in columns().into_iter().filter(|&column| column != Column::Generators).chain([Column::SelfDual])
            {
                let counts = |family| Job::new(family).count_by(&[Column::LogSize, column], &Progress::new()).unwrap();
                assert!(counts(family) == counts(twin), "{column} in {family}");
            }
        });
    }

    #[test]
    fn a_code_keeps_its_words_and_its_dual_in_the_order_of_the_tables() {
        twins().par_iter().for_each(|(family, twin)| {
            let order = TableOrder::new(family, twin);
            let dual_order = TableOrder::new(&family.dual(), &twin.dual());
            for code in twin.codes() {
                let in_family = order.code(code.ideals());
                assert_eq!(in_family.generators(), code.generators());
                assert_eq!(in_family.dual(), dual_order.code(code.dual().ideals()));
            }
        });
    }
}
