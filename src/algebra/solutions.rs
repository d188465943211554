//! The strings of digits x with constant + Σ x_k·image_k = 0 over Z_q, in rising order. The first digit is the lowest.
//!
//! The digits run from 0 to p − 1, and p times each image must lie in the span of the later ones, as it does for the
//! terms of an ideal. So sums carry upwards, and the solutions need not be an affine space over F_p.
//!
//! Over Z_4, take x + y = 0 with the digits x₀, y₀, x₁, y₁ and the images 1, 1, 2, 2. Its solutions are
//!
//! ```text
//! x₀ y₀ x₁ y₁
//!  0  0  0  0    and  0 0 1 1
//!  1  1  1  0    and  1 1 0 1
//! ```
//!
//! Call a place *linear* if p times its image is zero, as for x₁ and y₁. The solutions that agree at all other places
//! form an affine space over F_p, here a line of the table. Those spaces are *translates* of one another, so one basis
//! and one solution from each describe them all. With the highest digit as the pivot, each can be gone through in
//! order.

use std::ops::Range;
use std::sync::Arc;

use super::digits::increment;
use super::howell::{self, Howell};
use super::modulus::Modulus;
use super::poly;
use super::vector::placed;

/// The translates are held in memory, and may have so many digits in all.
const MOST_TRANSLATE_DIGITS: f64 = (1 << 21) as f64;

/// The left side of such equations, eliminated once for any constant. Its rows are
///
/// ```text
/// equations | the places, those that were tried last on the left
/// slack     | 0
/// image_k   | e_k      for each *bound* place: one whose image the earlier rows do not span
/// ```
///
/// The *slack* stands for further unknowns whose values do not matter, so images count only modulo its span.
///
/// The other places are *free*. The linear ones are tried first and from the lowest up, so that a free one is the
/// highest digit of its vector in the basis. The others are tried from the highest down. So p times an image always
/// lies in the span of those tried before, each bound place gets the pivot p, and a reduced row has digits below p.
pub struct Solver {
    ring: Modulus,
    equations: usize,
    form: Howell,
    /// By column after the equations.
    places: Vec<usize>,
    digit_count: usize,
    /// For each free place that is not linear, its row.
    carrying_rows: Vec<Vec<u32>>,
    basis: Arc<Basis>,
}

/// By place, if it is free and linear, the difference of two solutions that has a 1 there and 0 at the other free
/// places. Only its digits below that place are kept, without the zeros at the top.
type Basis = Vec<Option<Vec<u32>>>;

/// The solutions for one constant.
pub struct Solutions {
    field: Modulus,
    basis: Arc<Basis>,
    /// Of each translate, the solution that is zero at the free linear places. They are in rising order.
    translates: Vec<Vec<u32>>,
}

/// The solutions that have given digits from some place up.
struct Branch<'a> {
    solutions: &'a Solutions,
    translates: Range<usize>,
    /// What the free digits so far add to each translate.
    shift: &'a mut Vec<u32>,
}

impl Solver {
    /// The digits at the `zero_places` lowest places are to be zero. The equations need only hold up to the span of
    /// the `slack`. `None` if the translates are too many.
    pub fn new(
        ring: Modulus,
        equations: usize,
        images: &[Vec<u32>],
        zero_places: usize,
        slack: &[Vec<u32>],
    ) -> Option<Self> {
        let unknowns = zero_places..images.len();
        let columns = equations + unknowns.len();
        let mut form = howell::of(ring, columns, slack.iter().map(|row| placed(row, 0, columns)));
        let is_linear =
            |&place: &usize| form.contains(&placed(&ring.scaled(&images[place], ring.p % ring.q), 0, columns));
        let (linear, carrying): (Vec<usize>, Vec<usize>) = unknowns.partition(is_linear);
        let places: Vec<usize> = carrying.iter().chain(linear.iter().rev()).copied().collect();

        let mut free_rows = Vec::new();
        for (column, &place) in places.iter().enumerate().rev() {
            let mut row = placed(&images[place], 0, columns);
            row[equations + column] = 1;
            let row = form.reduced(row);
            if row[..equations].iter().all(|&value| value == 0) {
                free_rows.push((place, row));
            } else {
                form.insert(&row);
            }
        }

        let mut solver = Self {
            ring,
            equations,
            form,
            places,
            digit_count: images.len(),
            carrying_rows: Vec::new(),
            basis: Arc::default(),
        };
        let mut basis = vec![None; images.len()];
        for (place, row) in free_rows {
            if linear.contains(&place) {
                basis[place] = Some(poly::trim(&solver.digits_in(&row)[..place]).to_vec());
            } else {
                solver.carrying_rows.push(row);
            }
        }
        solver.basis = Arc::new(basis);
        let translate_digits = f64::from(ring.p).powi(solver.carrying_rows.len() as i32) * images.len() as f64;
        if translate_digits <= MOST_TRANSLATE_DIGITS { Some(solver) } else { None }
    }

    /// `None` if there are none.
    pub fn solutions(&self, constant: &[u32]) -> Option<Solutions> {
        let origin = self.form.reduced(placed(constant, 0, self.equations + self.places.len()));
        if origin[..self.equations].iter().any(|&value| value != 0) {
            return None;
        }
        let mut translates = vec![self.digits_in(&origin)];
        let mut free_digits = vec![0; self.carrying_rows.len()];
        while increment(&mut free_digits, self.ring.p).is_some() {
            let mut row = origin.clone();
            for (difference, &digit) in self.carrying_rows.iter().zip(&free_digits) {
                self.ring.add_scaled(&mut row, difference, digit);
            }
            translates.push(self.digits_in(&self.form.reduced(row)));
        }
        translates.sort_unstable_by(|a, b| a.iter().rev().cmp(b.iter().rev()));
        Some(Solutions { field: self.ring.field(), basis: self.basis.clone(), translates })
    }

    /// Whether every string of digits is a solution for this constant.
    pub fn is_solved_by_all(&self, constant: &[u32]) -> bool {
        let free_places = self.carrying_rows.len() + self.basis.iter().flatten().count();
        free_places == self.digit_count && self.form.contains(&placed(constant, 0, self.equations + self.places.len()))
    }

    /// Those of a reduced row, by place.
    fn digits_in(&self, row: &[u32]) -> Vec<u32> {
        let mut digits = vec![0; self.digit_count];
        for (&place, &digit) in self.places.iter().zip(&row[self.equations..]) {
            debug_assert!(digit < self.ring.p);
            digits[place] = digit;
        }
        digits
    }

    /// About the memory that it holds.
    pub fn bytes(&self) -> usize {
        let rows = self.form.row_count() + self.digit_count;
        size_of::<Self>() + rows * (64 + size_of::<u32>() * (self.equations + self.digit_count))
    }
}

impl Solutions {
    /// Raises `digits` to the least solution that is not below them. Returns false, and leaves them, if there is none.
    pub fn raise(&self, digits: &mut [u32], room: &mut Vec<u32>) -> bool {
        // 1. Follow the digits from the top while some solution has them, and note the last place that allows a higher
        //    one.
        let mut branch = self.all(room);
        let mut exit = None;
        let mut is_solution = true;
        for (place, &digit) in digits.iter().enumerate().rev() {
            if let Some(higher) = branch.least_digit(place, digit + 1) {
                exit = Some((place, higher));
            }
            if branch.least_digit(place, digit) != Some(digit) {
                is_solution = false;
                break;
            }
            branch.take(place, digit);
        }
        if is_solution {
            return true;
        }

        // 2. Take the higher digit there, and the least ones below it.
        let Some((exit, higher)) = exit else { return false };
        digits[exit] = higher;
        let mut branch = self.all(room);
        for (place, digit) in digits.iter_mut().enumerate().rev() {
            if place < exit {
                *digit = branch.least_digit(place, 0).expect("a branch holds a solution");
            }
            branch.take(place, *digit);
        }
        true
    }

    fn all<'a>(&'a self, room: &'a mut Vec<u32>) -> Branch<'a> {
        room.clear();
        room.resize(self.basis.len(), 0);
        Branch { solutions: self, translates: 0..self.translates.len(), shift: room }
    }
}

impl Branch<'_> {
    /// The least digit from `least` on that a solution has at the next place.
    #[inline(always)]
    fn least_digit(&self, place: usize, least: u32) -> Option<u32> {
        let Solutions { field, basis, translates } = self.solutions;
        if basis[place].is_some() {
            return if least < field.p { Some(least) } else { None };
        }
        let mut rest = &translates[self.translates.clone()];
        if let [only] = rest {
            let digit = field.add(only[place], self.shift[place]);
            return if digit >= least { Some(digit) } else { None };
        }
        let mut best = None;
        while let Some(first) = rest.first() {
            let digit = field.add(first[place], self.shift[place]);
            if digit >= least && best.is_none_or(|best| digit < best) {
                best = Some(digit);
            }
            rest = &rest[rest.partition_point(|translate| translate[place] == first[place])..];
        }
        best
    }

    /// Keeps the solutions that have this digit at the next place. There must be some.
    #[inline(always)]
    fn take(&mut self, place: usize, digit: u32) {
        let Solutions { field, basis, translates } = self.solutions;
        if let Some(difference) = &basis[place] {
            if digit != 0 && !difference.is_empty() {
                field.add_scaled(self.shift, difference, digit);
            }
        } else if self.translates.len() > 1 {
            let wanted = field.sub(digit, self.shift[place]);
            let own = &translates[self.translates.clone()];
            let start = self.translates.start;
            self.translates = start + own.partition_point(|translate| translate[place] < wanted)
                ..start + own.partition_point(|translate| translate[place] <= wanted);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(256))]
        /// The unknowns are two elements of Z_q in base p, with their digits interleaved.
        #[test]
        fn the_solutions_come_in_order(
            q in prop::sample::select(&[2u64, 4, 8, 16, 3, 9, 27, 5, 25][..]),
            raw: [[u32; 2]; 4],
            scale in 0..3u32,
            zero_places in 0..3usize,
            has_slack: bool,
        ) {
            let ring = Modulus::new(q).unwrap();
            let [first, second, constant, slack] = raw.map(|row| row.map(|entry| entry % ring.q));
            let second = ring.scaled(&second, ring.pow(ring.p, scale.into()));
            let slack = ring.scaled(&slack, u32::from(has_slack));
            let powers = (0..ring.s).map(|k| ring.p.pow(k));
            let images: Vec<Vec<u32>> = powers.flat_map(|power| [ring.scaled(&first, power), ring.scaled(&second, power)]).collect();
            let solver = Solver::new(ring, 2, &images, zero_places, std::slice::from_ref(&slack)).unwrap();
            let solutions = solver.solutions(&constant);

            // From the top down, so that the last solution seen is the least that is not below the digits.
            let mut next = None;
            for number in (0..q * q).rev() {
                let digits = crate::algebra::digits::to_digits(&number.into(), ring.p, images.len());
                let mut value = constant.to_vec();
                for (image, &digit) in images.iter().zip(&digits) {
                    ring.add_scaled(&mut value, image, digit);
                }
                if digits[..zero_places].iter().all(|&digit| digit == 0) && (0..ring.q).any(|k| value == ring.scaled(&slack, k)) {
                    next = Some(digits.clone());
                }
                let mut raised = digits;
                let is_found = solutions.as_ref().is_some_and(|solutions| solutions.raise(&mut raised, &mut Vec::new()));
                prop_assert_eq!(is_found.then_some(raised), next.clone());
            }
        }
    }
}
