//! Codes as plain submodules of Z_q^(2N), where (v, w) stands for v + uw.
//!
//! This shares no code and no theory with the library: no factoring, components or shapes. A code D
//! over the base ring stands as D + uD.

use std::collections::{BTreeMap, BTreeSet};

use constacyclic::{Code, Family, Weight};

pub type Word = Vec<u64>;
/// The canonical (Howell) basis of a module.
pub type Module = Vec<Word>;
/// One value for each of `Weight::ALL`.
pub type PerWeight<T> = [T; Weight::ALL.len()];

pub struct Space {
    pub p: u64,
    pub q: u64,
    pub n: usize,
    gamma: u64,
    delta: u64,
    pub base_ring: bool,
}

impl Space {
    pub fn of(family: &Family) -> Self {
        Self {
            p: family.prime(),
            q: family.modulus(),
            n: family.length(),
            gamma: family.unit().gamma as u64,
            delta: family.unit().delta as u64,
            base_ring: family.is_base_ring(),
        }
    }

    /// a + factor·b.
    fn mix(&self, a: &[u64], factor: u64, b: &[u64]) -> Word {
        a.iter().zip(b).map(|(x, y)| (x + factor * y) % self.q).collect()
    }

    fn times(&self, factor: u64, word: &[u64]) -> Word {
        word.iter().map(|x| factor * x % self.q).collect()
    }

    pub fn span(&self, mut rows: Vec<Word>) -> Module {
        let mut basis: Module = Vec::new();
        for column in 0..rows.first().map_or(0, Vec::len) {
            // Euclid's algorithm on whole rows, starting from the row (0, …, q, …, 0).
            let (mut lead, mut pivot) = (self.q, vec![0; rows.first().map_or(0, Vec::len)]);
            for row in &mut rows {
                let mut entry = row[column];
                while entry != 0 {
                    pivot = self.mix(&pivot, (self.q - lead / entry) % self.q, row);
                    (lead, entry) = (entry, lead % entry);
                    std::mem::swap(&mut pivot, row);
                }
            }
            if lead < self.q {
                basis.iter_mut().for_each(|row| *row = self.mix(row, self.q - row[column] / lead, &pivot));
                rows.push(self.times(self.q / lead, &pivot));
                basis.push(pivot);
            }
            rows.retain(|row| row.iter().any(|&x| x != 0));
        }
        basis
    }

    /// The additive order of the leading entry of each basis row.
    fn orders(&self, module: &Module) -> Vec<u64> {
        module.iter().map(|row| self.q / row.iter().find(|&&x| x != 0).unwrap()).collect()
    }

    pub fn log_size(&self, module: &Module) -> usize {
        self.orders(module).iter().map(|order| order.ilog(self.p) as usize).sum()
    }

    pub fn shift(&self, word: &[u64]) -> Word {
        let half = |half: &[u64]| [&[half[self.n - 1] * self.gamma % self.q], &half[..self.n - 1]].concat();
        let mut shifted: Word = word.chunks(self.n).flat_map(half).collect();
        shifted[self.n] = (shifted[self.n] + self.delta * word[self.n - 1]) % self.q;
        shifted
    }

    fn times_u(&self, word: &[u64]) -> Word {
        [&vec![0; self.n], &word[..self.n]].concat()
    }

    pub fn ideal(&self, generators: &[Word]) -> Module {
        let shifts = |word: Word| std::iter::successors(Some(word), |word| Some(self.shift(word))).take(self.n);
        self.span(generators.iter().flat_map(|word| shifts(word.clone()).chain(shifts(self.times_u(word)))).collect())
    }

    pub fn word(&self, v: &[u32], w: &[u32]) -> Word {
        v.iter().chain(w).map(|&x| u64::from(x)).collect()
    }

    pub fn generators(&self, g: &[u32], a: &[u32], h: &[u32]) -> Vec<Word> {
        let lifts = g.chunks(self.n).zip(a.chunks(self.n)).map(|(g, a)| self.word(g, a));
        lifts.chain(h.chunks(self.n).map(|h| self.word(&vec![0; self.n], h))).collect()
    }

    pub fn generated(&self, g: &[u32], a: &[u32], h: &[u32]) -> Module {
        self.ideal(&self.generators(g, a, h))
    }

    /// Whether all shifts of the generators are orthogonal to each other. They span the ideal over Z_q + uZ_q.
    pub fn is_self_orthogonal(&self, generators: &[Word]) -> bool {
        let shifts =
            |word: &Word| std::iter::successors(Some(word.clone()), |word| Some(self.shift(word))).take(self.n);
        let all_shifts = || generators.iter().flat_map(shifts);
        all_shifts().all(|x| all_shifts().all(|y| self.inner_product(&x, &y) == [0, 0]))
    }

    pub fn code(&self, code: &Code) -> Module {
        self.generated(code.g(), code.a(), code.h())
    }

    pub fn sum(&self, a: &Module, b: &Module) -> Module {
        self.span([&a[..], b].concat())
    }

    /// The words that the linear `map` sends into the span of `target`.
    fn preimage(&self, map: impl Fn(&[u64]) -> Word, target: Vec<Word>) -> Module {
        let unit = |i: usize| (0..2 * self.n).map(|j| u64::from(i == j)).collect::<Word>();
        let mut rows: Vec<Word> = (0..2 * self.n).map(|i| [map(&unit(i)), unit(i)].concat()).collect();
        let width = rows[0].len() - 2 * self.n;
        rows.extend(target.into_iter().map(|row| [row, vec![0; 2 * self.n]].concat()));
        let in_kernel = |row: &Word| row[..width].iter().all(|&x| x == 0);
        self.span(rows).into_iter().filter(in_kernel).map(|row| row[width..].to_vec()).collect()
    }

    /// The two parts of the Euclidean inner product over Z_q + uZ_q.
    pub fn inner_product(&self, x: &[u64], y: &[u64]) -> [u64; 2] {
        let dot = |a: &[u64], b: &[u64]| a.iter().zip(b).fold(0, |sum, (a, b)| (sum + a * b) % self.q);
        let ((v, w), (v2, w2)) = (x.split_at(self.n), y.split_at(self.n));
        [dot(v, v2), (dot(v, w2) + dot(w, v2)) % self.q]
    }

    pub fn dual(&self, module: &Module) -> Module {
        self.preimage(|word| module.iter().flat_map(|row| self.inner_product(word, row)).collect(), Vec::new())
    }

    pub fn reversed(&self, module: &Module) -> Module {
        self.span(
            module.iter().map(|row| row.chunks(self.n).flat_map(|half| half.iter().rev().copied()).collect()).collect(),
        )
    }

    /// From the sizes of C, pC, p²C, ….
    pub fn group_type(&self, module: &Module) -> Vec<usize> {
        let s = self.q.ilog(self.p);
        let size = |i: u32| {
            self.log_size(&self.span(module.iter().map(|row| self.times(self.p.pow(i) % self.q, row)).collect()))
        };
        let of_order_above = |i: u32| if i < s { size(i) - size(i + 1) } else { 0 };
        (0..s).rev().map(|i| of_order_above(i) - of_order_above(i + 1)).collect()
    }

    fn for_each_word(&self, rows: &[Word], orders: &[u64], word: &[u64], visit: &mut impl FnMut(&[u64])) {
        let Some((row, rest)) = rows.split_first() else { return visit(word) };
        (0..orders[0]).for_each(|c| self.for_each_word(rest, &orders[1..], &self.mix(word, c, row), visit));
    }

    pub fn weight(&self, word: &[u64], weight: Weight) -> u64 {
        let coordinates = word[..self.n].iter().zip(&word[self.n..]).filter(|&pair| pair != (&0, &0));
        coordinates.map(|(&a, &b)| self.weight_of_coordinate(a, b, weight)).fold(0, u64::saturating_add)
    }

    /// Of a + ub, which is not zero.
    fn weight_of_coordinate(&self, a: u64, b: u64, weight: Weight) -> u64 {
        let Self { p, q, .. } = *self;
        let sizes = || [b, (a + b) % q].map(|entry| entry.min(q - entry)).into_iter();
        match weight {
            Weight::Hamming => 1,
            Weight::Lee => sizes().sum(),
            Weight::Euclid => sizes().map(|size| size * size).sum(),
            Weight::GrayHamming => sizes().filter(|&size| size != 0).count() as u64,
            Weight::Homogeneous => {
                let alphabet_size = if self.base_ring { q } else { q * q };
                let is_minimal =
                    if self.base_ring { (a * p).is_multiple_of(q) } else { a == 0 && (b * p).is_multiple_of(q) };
                if is_minimal { alphabet_size / p } else { alphabet_size / p / p * (p - 1) }
            }
            _ => panic!("say here what a coordinate weighs in {weight:?}"),
        }
    }

    /// For each kind of weight, how many words have each.
    pub fn distributions(&self, module: &Module) -> PerWeight<BTreeMap<u64, u64>> {
        let has_no_u = |row: &&Word| row[..self.n].iter().any(|&x| x != 0);
        let rows: Module = module.iter().filter(|row| !self.base_ring || has_no_u(row)).cloned().collect();
        let mut counts: PerWeight<BTreeMap<u64, u64>> = Default::default();
        self.for_each_word(&rows, &self.orders(&rows), &vec![0; 2 * self.n], &mut |word| {
            for (counts, &weight) in counts.iter_mut().zip(Weight::ALL) {
                *counts.entry(self.weight(word, weight)).or_default() += 1;
            }
        });
        counts
    }

    /// The minimum distances, from all words.
    pub fn distances(&self, module: &Module) -> PerWeight<Option<u64>> {
        self.distributions(module).map(|counts| counts.into_keys().nth(1))
    }

    /// Every ideal, by adding one word at a time. A larger ideal always has a word that nilpotent
    /// elements send into the smaller one, so only those are tried. The nilpotents used are p, u and
    /// x^m − γ, where m is N without its factors p.
    pub fn all_ideals(&self) -> BTreeSet<Module> {
        let m = (1..=self.n).rfind(|&m| self.n.is_multiple_of(m) && !(m as u64).is_multiple_of(self.p)).unwrap();
        let nilpotents = |word: &[u64]| {
            let shifted = (0..m).fold(word.to_vec(), |word, _| self.shift(&word));
            [self.times(self.p, word), self.times_u(word), self.mix(&shifted, self.q - self.gamma, word)].concat()
        };
        let (mut found, mut open) = (BTreeSet::from([Module::new()]), vec![Module::new()]);
        while let Some(ideal) = open.pop() {
            let padding = |blocks: usize| vec![0; 2 * self.n * blocks];
            let thrice =
                (0..3).flat_map(|i| ideal.iter().map(move |row| [padding(i), row.clone(), padding(2 - i)].concat()));
            let (mut reached, mut new) = (ideal.clone(), Vec::new());
            for row in self.preimage(nilpotents, thrice.collect()) {
                let larger = self.sum(&reached, &vec![row.clone()]);
                if larger != reached {
                    reached = larger;
                    new.push(row);
                }
            }
            self.for_each_word(&new, &vec![self.p; new.len()], &padding(1), &mut |word| {
                let larger = self.sum(&ideal, &self.ideal(&[word.to_vec()]));
                if found.insert(larger.clone()) {
                    open.push(larger);
                }
            });
        }
        let without_u = |ideal: &Module| {
            self.ideal(&ideal.iter().map(|row| [&row[..self.n], &vec![0; self.n]].concat()).collect::<Vec<_>>())
        };
        found.retain(|ideal| !self.base_ring || without_u(ideal) == *ideal);
        found
    }
}
