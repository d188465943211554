//! From the bounds of one search to those of the distance that someone is waiting for.
//!
//! A search may be of only a part of the code, such as a summand, and one distance may take several searches.

use crate::progress::{Progress, Ticket};

/// How the bounds of a search bear on the distance that is asked for.
#[derive(Clone, Copy)]
pub struct ShownBounds {
    /// `None` until the distance has proved hard. Nothing is shown then.
    pub ticket: Option<Ticket>,
    /// A word of the searched code stands for one that is so many times as heavy.
    scale: u64,
    /// Whether it does at all. Otherwise the search gives only a lower bound.
    words_count: bool,
    elsewhere: Elsewhere,
}

/// Bounds on the least weight of the words that lie outside a part.
#[derive(Clone, Copy)]
pub struct Elsewhere {
    pub lower: u64,
    pub upper: u64,
}

impl ShownBounds {
    /// For a search of the very code whose distance is asked for.
    pub const OF_WHOLE_CODE: Self =
        Self { ticket: None, scale: 1, words_count: true, elsewhere: Elsewhere { lower: u64::MAX, upper: u64::MAX } };

    /// For a search of a smaller code, whose words stand for words of the searched one that are `scale` times as heavy.
    /// `elsewhere` is of the other words of the searched code, in its own weights.
    pub fn of_part(self, scale: u64, elsewhere: Elsewhere) -> Self {
        let elsewhere =
            Elsewhere { lower: self.overall_lower(elsewhere.lower), upper: self.overall_upper(elsewhere.upper) };
        Self { scale: self.scale * scale, elsewhere, ..self }
    }

    /// For a search of a distance that is at most that of the searched code, which has a word of the weight `upper`.
    pub fn of_lower_bound(self, upper: u64) -> Self {
        Self { words_count: false, ..self.of_part(1, Elsewhere { lower: u64::MAX, upper }) }
    }

    /// Shows what follows if the searched code has a distance from `lower` to `upper`.
    pub fn show(self, lower: u64, upper: u64, progress: &Progress) {
        if let Some(ticket) = self.ticket {
            progress.narrow_distance(ticket, self.overall_lower(lower), self.overall_upper(upper));
        }
    }

    fn overall_lower(self, of_searched_code: u64) -> u64 {
        of_searched_code.saturating_mul(self.scale).min(self.elsewhere.lower)
    }

    fn overall_upper(self, of_searched_code: u64) -> u64 {
        if !self.words_count {
            return self.elsewhere.upper;
        }
        of_searched_code.saturating_mul(self.scale).min(self.elsewhere.upper)
    }
}
