//! Finding the repeats that the rows do not know of, such as the same long numerals or stretches of a
//! binary vector. It looks only between the known ones, and only from the start of a numeral.

use multiversion::multiversion;

use crate::text::repeats::{BLANKS, Finished, Repeat, Repeats};

const SLOT_BITS: u32 = 15;

pub struct Matcher {
    /// By hash, where some words of text were last seen.
    seen: Box<[u32; 1 << SLOT_BITS]>,
    repeats: Repeats,
}

impl Matcher {
    pub fn new() -> Self {
        Self { seen: bytemuck::zeroed_box(), repeats: Repeats::new() }
    }

    /// The `known` repeats, and between them some of at least so many `words` of eight bytes.
    pub fn add_to<'a>(&'a mut self, text: &[u8], known: Finished<'a>, words: usize) -> Finished<'a> {
        match words {
            0 => return known,
            1 => search::<1>(self, text, known),
            2 => search::<2>(self, text, known),
            _ => search::<3>(self, text, known),
        }
        self.repeats.finish()
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn search<const WORDS: usize>(matcher: &mut Matcher, text: &[u8], [starts, ends, distances]: Finished<'_>) {
    let Matcher { seen, repeats } = matcher;
    let word = |at: usize| u64::from_le_bytes(text[at..].first_chunk().copied().unwrap_or_default());
    let key = |at: usize| -> [u64; WORDS] { std::array::from_fn(|i| word(at + 8 * i)) };
    seen.fill(0);
    repeats.clear();
    let mut done = 0;
    for i in BLANKS..starts.len() {
        let (start, end, mut at) = (starts[i] as usize, ends[i] as usize, done);
        while at + 8 * WORDS <= start {
            let own = key(at);
            let hash =
                own.iter().fold(0u64, |hash, word| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15));
            let source = std::mem::replace(&mut seen[(hash >> (64 - SLOT_BITS)) as usize], at as u32) as usize;
            if source < at && key(source) == own {
                let before =
                    text[done..at].iter().rev().zip(text[..source].iter().rev()).take_while(|(a, b)| a == b).count();
                let (mut len, mut same) = (8 * WORDS, 8);
                while same == 8 && at + len < start {
                    same = (word(at + len) ^ word(source + len)).trailing_zeros() as usize / 8;
                    len += same;
                }
                done = start.min(at + len);
                repeats.push(Repeat { start: at - before, end: done, distance: at - source });
                at = done;
            } else {
                // To the next comma after a few bytes: the lowest byte that the subtraction borrows from.
                let commas = word(at + 4 * WORDS - 2) ^ u64::from_le_bytes([b','; 8]);
                let zeros = commas.wrapping_sub(u64::MAX / 255) & !commas & (u64::MAX / 255 * 128);
                at += 4 * WORDS - 1 + zeros.trailing_zeros() as usize / 8;
            }
        }
        repeats.push(Repeat { start, end, distance: distances[i] as usize });
        done = end;
    }
}
