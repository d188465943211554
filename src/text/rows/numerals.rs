//! Printing a vector of coefficients in decimal, each followed by a comma.

use std::ops::Range;

use crate::algebra::lanes::{self, LANES, Lanes};
use crate::codes::family::Family;

/// Text is copied in units of this size, and so up to this much too far.
pub const COPY_UNIT: usize = 32;
/// Numerals up to this modulus come from a table. One with its comma then has at most five bytes.
const TABLE_LEN: usize = 1 << 13;
/// So many are printed with one check of the room. The last group may go past the end of the list.
const GROUP: usize = 4;
/// Room for a group of numerals from the table, wherever a byte of their lengths can point.
const WINDOW: usize = 256 + 8;

pub struct Numerals {
    length: usize,
    /// The places of the zeros between the polynomials of a list, which print as `],[`.
    joints: Vec<usize>,
    /// The most bytes of a numeral with its comma.
    widest: usize,
    method: Method,
}

enum Method {
    OneDigit,
    /// By value, an entry of [`tabulate`].
    Table(Box<[u64; TABLE_LEN]>),
    /// At x + y·q, the entry for x and y. It also holds q.
    Pairs(Box<[u64; TABLE_LEN]>, u32),
    Division,
}

/// Where each coefficient starts within a printed list, and then the length of the list, then padding.
pub type Offsets = Vec<u32>;

impl Numerals {
    pub fn new(family: &Family) -> Self {
        let q = family.base().q as usize;
        let method = match q {
            ..=10 => Method::OneDigit,
            _ if q * q <= TABLE_LEN => Method::Pairs(tabulate((0..q * q).map(|xy| [xy % q, xy / q])), q as u32),
            11..=TABLE_LEN => Method::Table(tabulate((0..q).map(|x| [x]))),
            _ => Method::Division,
        };
        let joints = (family.length()..family.list_len()).step_by(family.length() + 1).collect();
        Self { length: family.list_len(), joints, widest: (q - 1).ilog10() as usize + 2, method }
    }

    pub fn length(&self) -> usize {
        self.length
    }

    pub fn have_one_digit(&self) -> bool {
        matches!(self.method, Method::OneDigit)
    }

    pub fn new_offsets(&self) -> Offsets {
        (0..=(self.length + LANES) as u32).map(|i| 2 * i).collect()
    }

    /// The most bytes that a list has.
    #[inline]
    pub fn longest(&self) -> usize {
        self.widest * self.length
    }

    /// The room that [`Numerals::write`] needs.
    #[inline]
    pub fn room(&self) -> usize {
        self.longest() + WINDOW
    }

    /// Returns the length of the list without its last comma. Bytes after that may be overwritten.
    #[inline(always)]
    pub fn write(&self, values: &[Lanes], out: &mut [u8], offsets: &mut [u32]) -> usize {
        let mut len = 0;
        match &self.method {
            Method::OneDigit => {
                for (&block, out) in values.iter().zip(out.as_chunks_mut::<16>().0) {
                    *out = digits(block);
                    lanes::keep_loop();
                }
                self.join(out, |place| 2 * place);
                return 2 * self.length - 1;
            }
            Method::Table(table) => {
                let groups = lanes::values(values).as_chunks::<GROUP>().0;
                for (group, ends) in groups.iter().zip(offsets[1..].as_chunks_mut::<GROUP>().0) {
                    let (window, mut used) = (&mut out[len..len + WINDOW], 0u8);
                    for (&value, end) in group.iter().zip(ends) {
                        let entry = table[value as usize % TABLE_LEN];
                        window[usize::from(used)..][..8].copy_from_slice(&entry.to_le_bytes());
                        used += (entry >> 56) as u8;
                        *end = len as u32 + u32::from(used);
                    }
                    len += usize::from(used);
                }
            }
            Method::Pairs(table, q) => {
                let pairs = lanes::values(values).as_chunks().0;
                for (&[x, y], ends) in pairs.iter().zip(offsets[1..self.length + 2].as_chunks_mut().0) {
                    let entry = table[(x + y * q) as usize % TABLE_LEN];
                    out[len..len + 8].copy_from_slice(&entry.to_le_bytes());
                    let middle = len + usize::from((entry >> 48) as u8);
                    len += (entry >> 56) as usize;
                    *ends = [middle as u32, len as u32];
                }
            }
            Method::Division => {
                for (&value, end) in lanes::values(values)[..self.length].iter().zip(&mut offsets[1..]) {
                    len += write_divided(value, &mut out[len..]);
                    *end = len as u32;
                }
            }
        }
        self.join(out, |place| offsets[place] as usize);
        offsets[self.length] as usize - 1
    }

    /// Turns each `,0,` between two polynomials into `],[`.
    #[inline(always)]
    pub fn join(&self, out: &mut [u8], offset: impl Fn(usize) -> usize) {
        for &joint in &self.joints {
            out[offset(joint) - 1..][..3].copy_from_slice(b"],[");
        }
    }

    /// As [`Numerals::write`], but copies all outside `changes` from an earlier list and its offsets.
    #[inline(always)]
    pub fn rewrite(
        &self,
        values: &[u32],
        changes: &[Range<usize>],
        (old, old_offsets): (&[u8], &[u32]),
        out: &mut [u8],
        offsets: &mut [u32],
    ) -> usize {
        let (mut done, mut len) = (0, 0);
        let mut changes = changes.iter();
        loop {
            let change = changes.next();
            let kept_end = change.map_or(self.length, |change| change.start);
            let (from, to) = (old_offsets[done] as usize, old_offsets[kept_end] as usize);
            for at in (0..to - from).step_by(COPY_UNIT) {
                out[len + at..][..COPY_UNIT].copy_from_slice(&old[from + at..][..COPY_UNIT]);
                lanes::keep_loop();
            }
            for at in (done + 1..kept_end + 1).step_by(LANES) {
                let (new, old) = (&mut offsets[at..][..LANES], &old_offsets[at..][..LANES]);
                let moved: Lanes = std::array::from_fn(|i| old[i].wrapping_add(len.wrapping_sub(from) as u32));
                new.copy_from_slice(&moved);
                lanes::keep_loop();
            }
            len += to - from;
            let Some(change) = change else {
                self.join(out, |place| offsets[place] as usize);
                return len - 1;
            };
            for (&value, end) in values[change.clone()].iter().zip(&mut offsets[change.start + 1..]) {
                len += match &self.method {
                    Method::Table(table) | Method::Pairs(table, _) => {
                        let entry = table[value as usize % TABLE_LEN];
                        out[len..][..8].copy_from_slice(&entry.to_le_bytes());
                        usize::from((entry >> 48) as u8)
                    }
                    _ => write_divided(value, &mut out[len..]),
                };
                *end = len as u32;
            }
            done = change.end;
        }
    }
}

/// Each entry has numerals with their commas in its six low bytes, then the length of the first, and
/// then that of all.
fn tabulate<const N: usize>(entries: impl Iterator<Item = [usize; N]>) -> Box<[u64; TABLE_LEN]> {
    let mut table: Box<[u64; TABLE_LEN]> = bytemuck::zeroed_box();
    for (entry, values) in table.iter_mut().zip(entries) {
        let (mut bytes, mut len) = ([0; 8], 0);
        let ends = values.map(|value| {
            len += write_divided(value as u32, &mut bytes[len..]);
            len as u8
        });
        (bytes[6], bytes[7]) = (ends[0], ends[N - 1]);
        *entry = u64::from_le_bytes(bytes);
    }
    table
}

/// A block of numerals that all have one digit.
#[inline(always)]
pub fn digits(block: Lanes) -> [u8; 2 * LANES] {
    bytemuck::cast(block.map(|digit| (digit as u16 + u16::from_le_bytes(*b"0,")).to_le()))
}

fn write_divided(value: u32, out: &mut [u8]) -> usize {
    let mut buffer = itoa::Buffer::new();
    let numeral = buffer.format(value).as_bytes();
    out[..numeral.len()].copy_from_slice(numeral);
    out[numeral.len()] = b',';
    numeral.len() + 1
}
