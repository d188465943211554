//! The word of least Hamming weight in a constacyclic code over F_p, for any size of p.
//!
//! The first k columns are an information set, and a word of weight W has a shift with at most
//! k·W/n nonzero entries there. For each set of w rows of the systematic matrix, the search either
//! tries their (p − 1)^(w−1) combinations or, if that is fewer, the ways of making w − 1 of the other
//! columns vanish. The latter suffices because the zeros of a lightest word determine it.

use crate::algebra::matrix::Matrix;
use crate::algebra::modulus::Modulus;
use crate::error::Result;
use crate::progress::Progress;

/// Words between two looks at the outside world.
const WORDS_PER_REPORT: u64 = 1 << 12;

/// `code` must not be zero.
pub fn lightest(code: &Matrix, progress: &Progress) -> Result<Vec<u32>> {
    let rows = code.howell_rows();
    let n = code.columns;
    let k = rows.len();
    let mut search = SupportSearch {
        field: code.ring,
        progress,
        dimension: k,
        lower: 1,
        upper: n + 1,
        word: Vec::new(),
        words_seen: 0,
    };
    for w in 1..=k {
        let trial = Trial::cheaper(code.ring, w, n - k);
        search.choose_rows(&rows, w, &mut Vec::new(), trial)?;
        search.lower = (n * (w + 1)).div_ceil(k);
        if search.is_done() {
            break;
        }
    }
    progress.set_distance_bounds(None);
    Ok(search.word)
}

/// Which words in the span of some rows are tried.
#[derive(Clone, Copy)]
enum Trial {
    Combinations,
    Zeros,
}

impl Trial {
    /// For so many `rows`, and so many columns outside the information set.
    fn cheaper(field: Modulus, rows: usize, other_columns: usize) -> Self {
        let zeros = rows - 1;
        if zeros > other_columns {
            return Self::Combinations;
        }
        let sets_of_zeros: f64 = (0..zeros).map(|i| (other_columns - i) as f64 / (i + 1) as f64).product();
        let combinations = f64::from(field.p - 1).powi(zeros as i32);
        if sets_of_zeros < combinations { Self::Zeros } else { Self::Combinations }
    }
}

/// A search of one code, and what it has found so far.
struct SupportSearch<'a> {
    field: Modulus,
    progress: &'a Progress,
    dimension: usize,
    /// No word is lighter than this, unless it is as heavy as `word`.
    lower: usize,
    /// The weight of `word`.
    upper: usize,
    word: Vec<u32>,
    words_seen: u64,
}

impl SupportSearch<'_> {
    fn is_done(&self) -> bool {
        self.upper <= self.lower
    }

    /// Tries each way of adding `count` of the `rows` to those `chosen`.
    fn choose_rows(&mut self, rows: &[Vec<u32>], count: usize, chosen: &mut Vec<Vec<u32>>, trial: Trial) -> Result<()> {
        if count == 0 {
            return match trial {
                Trial::Combinations => self.combine(&chosen[0], &chosen[1..]),
                Trial::Zeros => self.force_zeros(chosen, self.dimension),
            };
        }
        for i in 0..=rows.len() - count {
            if self.is_done() {
                break;
            }
            chosen.push(rows[i].clone());
            self.choose_rows(&rows[i + 1..], count - 1, chosen, trial)?;
            chosen.pop();
        }
        Ok(())
    }

    /// Tries `word` plus a nonzero multiple of each of the `rows`.
    fn combine(&mut self, word: &[u32], rows: &[Vec<u32>]) -> Result<()> {
        let Some((row, rest)) = rows.split_first() else { return self.weigh(word) };
        let mut word = word.to_vec();
        for _ in 1..self.field.p {
            self.field.add_scaled(&mut word, row, 1);
            self.combine(&word, rest)?;
        }
        Ok(())
    }

    /// Cuts the span of `basis` down by one more zero, in a column from `first` on, until one word is left.
    fn force_zeros(&mut self, basis: &[Vec<u32>], first: usize) -> Result<()> {
        if let [word] = basis {
            return self.weigh(word);
        }
        let later_zeros = basis.len() - 2;
        for column in first..basis[0].len() - later_zeros {
            if let Some(smaller) = vanishing_at(self.field, basis, column) {
                self.force_zeros(&smaller, column + 1)?;
            }
        }
        Ok(())
    }

    fn weigh(&mut self, word: &[u32]) -> Result<()> {
        let weight = word.iter().filter(|&&entry| entry != 0).count();
        if weight < self.upper {
            self.upper = weight;
            self.word = word.to_vec();
        }
        self.words_seen += 1;
        if self.words_seen.is_multiple_of(WORDS_PER_REPORT) {
            self.progress.set_distance_bounds(Some((self.lower as u64, self.upper as u64)));
            self.progress.check()?;
        }
        Ok(())
    }
}

/// A basis of the words in the span of `basis` that vanish in `column`, or `None` if they all do.
///
/// Unlike a step of `Echelon` it takes any column, and multiplies crosswise, which saves an inverse for each word.
fn vanishing_at(field: Modulus, basis: &[Vec<u32>], column: usize) -> Option<Vec<Vec<u32>>> {
    let at = basis.iter().position(|row| row[column] != 0)?;
    let pivot_row = &basis[at];
    let mut smaller = Vec::with_capacity(basis.len() - 1);
    for row in basis[..at].iter().chain(&basis[at + 1..]) {
        let mut cleared = field.scaled(row, pivot_row[column]);
        field.add_scaled(&mut cleared, pivot_row, field.neg(row[column]));
        smaller.push(cleared);
    }
    Some(smaller)
}
