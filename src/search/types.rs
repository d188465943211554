//! The types that the codes below a node can have. Types and sets of them go by numbers, and sums are remembered.

use rustc_hash::FxHashMap;

use crate::algebra::digits::increment;
use crate::codes::component::Component;
use crate::codes::ideal::{Ideal, Shape};
use crate::error::Result;
use crate::progress::Progress;

/// Items by number, and numbers by item.
#[derive(Default)]
pub struct Numbering {
    pub items: Vec<Vec<usize>>,
    numbers: FxHashMap<Vec<usize>, usize>,
}

impl Numbering {
    pub fn number(&mut self, item: &[usize]) -> usize {
        self.numbers.get(item).copied().unwrap_or_else(|| {
            self.numbers.insert(item.to_vec(), self.items.len());
            self.items.push(item.to_vec());
            self.items.len() - 1
        })
    }
}

#[derive(Default)]
pub struct Types {
    pub types: Numbering,
    pub sets: Numbering,
    pub sums: FxHashMap<(usize, usize), usize>,
    scratch: Vec<usize>,
}

struct Test {
    terms: Vec<(usize, u32)>,
    constant: u32,
    /// The number of counters that decide it.
    counters: usize,
    outcome: usize,
}

/// How the digits of one shape decide its type.
pub struct Decision {
    tests: Vec<Test>,
    /// Without tests, the set of all its types, until so many counters have fixed every digit.
    listed: Option<(usize, usize)>,
}

impl Types {
    #[inline]
    pub fn sum(&mut self, a: usize, b: usize) -> usize {
        self.sums.get(&(a, b)).copied().unwrap_or_else(|| self.new_sum(a, b))
    }

    fn new_sum(&mut self, a: usize, b: usize) -> usize {
        let mut set = Vec::new();
        for (&x, &y) in self.sets.items[a].iter().flat_map(|x| self.sets.items[b].iter().map(move |y| (x, y))) {
            self.scratch.clear();
            self.scratch.extend(self.types.items[x].iter().zip(&self.types.items[y]).map(|(x, y)| x + y));
            set.push(self.types.number(&self.scratch));
        }
        set.sort_unstable();
        set.dedup();
        *self.sums.entry((a, b)).or_insert(self.sets.number(&set))
    }

    /// For the ideals that have `digits(counters)`. `known` has, for each place, the number of counters that fix it.
    pub fn decision(
        &mut self,
        component: &Component,
        shape: Shape,
        (dimension, digits): (usize, impl Fn(&[u32]) -> Vec<u32>),
        known: &[usize],
        progress: &Progress,
    ) -> Result<Decision> {
        let field = component.ring.base.field();
        let Some(all) = component.type_tests(shape) else {
            let (mut counters, mut set) = (vec![0; dimension], Vec::new());
            loop {
                progress.check()?;
                let number = self.types.number(&component.gray_type(&Ideal { shape, digits: digits(&counters) }));
                set.extend((!set.contains(&number)).then_some(number));
                if increment(&mut counters, field.p).is_none() {
                    let counters = known.iter().copied().max().unwrap_or(0);
                    return Ok(Decision { tests: Vec::new(), listed: Some((self.sets.number(&set), counters)) });
                }
            }
        };
        // A test counts only where the earlier ones vanish, so those can take its latest digits out.
        let (mut tests, mut by_last_place) = (Vec::<Test>::new(), FxHashMap::<usize, usize>::default());
        for mut test in all {
            let last = loop {
                let last =
                    (0..known.len()).filter(|&place| test.coefficients[place] != 0).max_by_key(|&place| known[place]);
                let Some((place, earlier)) = last.and_then(|place| Some((place, &tests[*by_last_place.get(&place)?])))
                else {
                    break last;
                };
                let lead = earlier.terms.iter().find(|term| term.0 == place).map_or(1, |term| term.1);
                let factor = field.neg(field.mul(test.coefficients[place], field.inverse(lead)));
                for &(place, c) in &earlier.terms {
                    test.coefficients[place] = field.add(test.coefficients[place], field.mul(factor, c));
                }
                test.constant = field.add(test.constant, field.mul(factor, earlier.constant));
            };
            by_last_place.extend(last.map(|place| (place, tests.len())));
            tests.push(Test {
                terms: test.coefficients.into_iter().enumerate().filter(|term| term.1 != 0).collect(),
                constant: test.constant,
                counters: last.map_or(0, |place| known[place]),
                outcome: self.types.number(&test.gray_type),
            });
        }
        Ok(Decision { tests, listed: None })
    }

    /// The set of types that an ideal can end with, of whose counters so many are fixed.
    pub fn possible(&mut self, decision: &Decision, component: &Component, ideal: &Ideal, counters: usize) -> usize {
        self.scratch.clear();
        match decision.listed {
            Some((set, needed)) if counters < needed => return set,
            Some(_) => self.scratch.push(self.types.number(&component.gray_type(ideal))),
            None => {}
        }
        let p = u64::from(component.ring.base.p);
        for test in &decision.tests {
            let term = |&(place, c): &(usize, u32)| u64::from(c) * u64::from(ideal.digits[place]) % p;
            let is_open = counters < test.counters;
            if is_open || (test.terms.iter().map(term).sum::<u64>() + u64::from(test.constant)) % p != 0 {
                self.scratch.extend((self.scratch.last() != Some(&test.outcome)).then_some(test.outcome));
                if !is_open {
                    break;
                }
            }
        }
        self.sets.number(&self.scratch)
    }
}
