//! A word that attains the distance of a code, as the library hands it out.

use super::code::Code;
use super::polynomial::Polynomial;
use super::{hamming, minimum_distance, socle};
use crate::algebra::element::Element;
use crate::algebra::poly;
use crate::codes::weight::Weight;
use crate::distance::{Metric, Window};
use crate::error::Result;
use crate::progress::Progress;

/// A word a + u·b of a code, of the least [`Weight`] of some kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LightestWord {
    /// Its weight, which is the minimum distance.
    pub weight: u64,
    /// The part without u.
    pub a: Polynomial,
    /// The coefficient of u.
    pub b: Polynomial,
}

impl Code {
    fn lightest_word_of_socle(&self, progress: &Progress) -> Result<Option<LightestWord>> {
        let socle = socle::of_ideals(self.family(), self.ideals());
        let Some(word) = hamming::lightest(self.family(), &socle, progress)? else { return Ok(None) };
        let ring = self.family().coefficients();
        let weight = poly::term_count(ring, &word) as u64;
        let zero = Polynomial::new(ring, &vec![0; word.len()]);
        let word = Polynomial::new(ring, &word);
        if !self.family().alphabet().has_u {
            Ok(Some(LightestWord { weight, a: word, b: zero }))
        } else {
            Ok(Some(LightestWord { weight, a: zero, b: word }))
        }
    }

    /// A word whose Gray image has the least Lee weight, or `None` for the zero code.
    ///
    /// ```
    /// use constacyclic::{Family, Progress};
    ///
    /// let code = Family::new(4, 7, 1)?.generated_by(["3x^3 + 2x^2 + 3x + 1"])?;
    /// let word = code.lightest_lee_word(&Progress::new())?;
    /// assert_eq!(word.map(|word| word.weight), Some(4));
    /// # Ok::<(), constacyclic::Error>(())
    /// ```
    pub fn lightest_lee_word(&self, progress: &Progress) -> Result<Option<LightestWord>> {
        self.lightest_word(Weight::Lee, progress)
    }

    /// A word of the least weight of this kind, or `None` for the zero code.
    pub fn lightest_word(&self, weight: Weight, progress: &Progress) -> Result<Option<LightestWord>> {
        let family = self.family();
        family.check_weight(weight)?;
        if family.socle_decides(weight) {
            self.lightest_word_of_socle(progress)
        } else {
            self.lightest_word_of_image(family.metric(weight), progress)
        }
    }

    fn lightest_word_of_image(&self, weight: Metric, progress: &Progress) -> Result<Option<LightestWord>> {
        let Some(found) = minimum_distance::of_ideals(
            self.family(),
            self.ideals(),
            self.lists(),
            Window::at_least(weight, 0),
            progress,
        )?
        else {
            return Ok(None);
        };
        let Element { plain, with_u } = self.family().alphabet().preimage(&found.word);
        let ring = self.family().coefficients();
        Ok(Some(LightestWord {
            weight: found.weight,
            a: Polynomial::new(ring, &plain),
            b: Polynomial::new(ring, &with_u),
        }))
    }
}
