//! The word of least Hamming weight in a constacyclic code over F_p, for any size of p.
//!
//! The first k columns are an information set, and a word of weight W has a shift with at most
//! k·W/n nonzero entries there. For each set of w rows of the systematic matrix, the search either
//! tries their (p − 1)^(w−1) combinations or, if that is fewer, the ways of making w − 1 of the other
//! columns vanish. The latter suffices because the zeros of a lightest word determine it.

use crate::algebra::howell::Matrix;
use crate::algebra::modulus::Modulus;
use crate::error::Result;
use crate::progress::Progress;

/// Words between two looks at the outside world.
const WORDS_PER_REPORT: u64 = 1 << 12;

struct Search<'a> {
    field: Modulus,
    progress: &'a Progress,
    dimension: usize,
    lower: usize,
    weight: usize,
    word: Vec<u32>,
    words_seen: u64,
}

/// `code` must not be zero.
pub fn lightest(code: &Matrix, progress: &Progress) -> Result<Vec<u32>> {
    let rows: Vec<Vec<u32>> = code.howell().into_iter().map(|pivot| pivot.row).collect();
    let (n, k, field) = (code.columns, rows.len(), code.ring);
    let mut search = Search { field, progress, dimension: k, lower: 1, weight: n + 1, word: Vec::new(), words_seen: 0 };
    for w in 1..=k {
        let by_zeros: f64 = (0..w - 1).map(|i| (n - k).saturating_sub(i) as f64 / (i + 1) as f64).product();
        let use_zeros = w - 1 <= n - k && by_zeros < f64::from(field.p - 1).powi(w as i32 - 1);
        search.choose_rows(&rows, w, &mut Vec::new(), use_zeros)?;
        search.lower = (n * (w + 1)).div_ceil(k);
        if search.is_done() {
            break;
        }
    }
    progress.set_distance_bounds(None);
    Ok(search.word)
}

impl Search<'_> {
    fn is_done(&self) -> bool {
        self.weight <= self.lower
    }

    fn choose_rows(
        &mut self,
        rows: &[Vec<u32>],
        count: usize,
        chosen: &mut Vec<Vec<u32>>,
        use_zeros: bool,
    ) -> Result<()> {
        if count == 0 {
            return if use_zeros {
                self.force_zeros(chosen, self.dimension)
            } else {
                self.combine(&chosen[0], &chosen[1..])
            };
        }
        for i in 0..=rows.len() - count {
            if self.is_done() {
                break;
            }
            chosen.push(rows[i].clone());
            self.choose_rows(&rows[i + 1..], count - 1, chosen, use_zeros)?;
            chosen.pop();
        }
        Ok(())
    }

    fn combine(&mut self, word: &[u32], rows: &[Vec<u32>]) -> Result<()> {
        let Some((row, rest)) = rows.split_first() else { return self.weigh(word) };
        let mut word = word.to_vec();
        (1..self.field.p).try_for_each(|_| {
            self.field.add_scaled(&mut word, row, 1);
            self.combine(&word, rest)
        })
    }

    /// Cuts the span of `basis` down by one more zero, in a column from `first` on.
    fn force_zeros(&mut self, basis: &[Vec<u32>], first: usize) -> Result<()> {
        if let [word] = basis {
            return self.weigh(word);
        }
        let field = self.field;
        for column in first..basis[0].len() + 2 - basis.len() {
            let Some(at) = basis.iter().position(|row| row[column] != 0) else { continue };
            let cleared = |row: &Vec<u32>| {
                let mut result = field.scaled(row, basis[at][column]);
                field.add_scaled(&mut result, &basis[at], field.neg(row[column]));
                result
            };
            let smaller: Vec<Vec<u32>> = basis[..at].iter().chain(&basis[at + 1..]).map(cleared).collect();
            self.force_zeros(&smaller, column + 1)?;
        }
        Ok(())
    }

    fn weigh(&mut self, word: &[u32]) -> Result<()> {
        let weight = word.iter().filter(|&&entry| entry != 0).count();
        if weight < self.weight {
            (self.weight, self.word) = (weight, word.to_vec());
        }
        self.words_seen += 1;
        if self.words_seen.is_multiple_of(WORDS_PER_REPORT) {
            self.progress.set_distance_bounds(Some((self.lower as u64, self.weight as u64)));
            self.progress.check()?;
        }
        Ok(())
    }
}
