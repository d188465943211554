//! The columns that were asked for, worked out ahead of the rows of a tile.

use std::ops::Range;

use num_bigint::BigUint;

use crate::error::Result;
use crate::progress::Progress;
use crate::request::column::Column;
use crate::request::value::{Cell, Value};
use crate::walk::cursor::Cursor;
use crate::walk::listing::Listing;

/// Rows with the same values. The next stretch starts at row `end`.
pub struct Stretch {
    pub end: usize,
    pub text: Range<usize>,
}

pub struct Scalars<'a> {
    columns: &'a [Column],
    /// It visits every code, but follows only what the columns need.
    cursor: Cursor,
    position: Option<BigUint>,
    pub text: Vec<u8>,
    pub stretches: Vec<Stretch>,
}

impl<'a> Scalars<'a> {
    pub fn new(listing: &Listing, columns: &'a [Column]) -> Self {
        Self { columns, cursor: Cursor::new(listing), position: None, text: Vec::new(), stretches: Vec::new() }
    }

    /// Replaces the stretches by those of `rows`, of which the first is at the position `start()`.
    pub fn fill(&mut self, start: impl FnOnce() -> BigUint, rows: Range<usize>, progress: &Progress) -> Result<()> {
        self.text.clear();
        self.stretches.clear();
        if self.columns.is_empty() {
            self.stretches.push(Stretch { end: rows.end, text: 0..0 });
            return Ok(());
        }
        let start = start();
        if self.position.take().is_none_or(|position| position != start) {
            self.cursor.walk.seek(&start);
        }
        for row in rows.clone() {
            progress.check()?;
            let from = self.text.len();
            write(&mut self.cursor, self.columns, &mut self.text, progress)?;
            match self.stretches.last_mut() {
                Some(last) if self.text[last.text.clone()] == self.text[from..] => {
                    last.end = row + 1;
                    self.text.truncate(from);
                }
                _ => self.stretches.push(Stretch { end: row + 1, text: from..self.text.len() }),
            }
            self.cursor.walk.advance();
        }
        self.position = Some(start + rows.len());
        Ok(())
    }
}

/// Appends each value after a comma.
#[inline]
pub fn write(cursor: &mut Cursor, columns: &[Column], out: &mut Vec<u8>, progress: &Progress) -> Result<()> {
    for &column in columns {
        out.push(b',');
        match column.cell(cursor, progress)? {
            Cell::Flag(flag) => write_flag(out, flag),
            Cell::Number(number) => number.into_iter().for_each(|number| write_number(out, number)),
            Cell::Index(index) => index.write(out),
            Cell::List(list) => write_list(out, list.iter().copied()),
            weights @ Cell::Weights(_) => out.extend(format!("\"{}\"", Value::from(weights)).bytes()),
        }
    }
    Ok(())
}

#[inline]
pub fn write_flag(out: &mut Vec<u8>, flag: bool) {
    if flag { out.extend_from_slice(b"true") } else { out.extend_from_slice(b"false") }
}

#[inline]
pub fn write_number(out: &mut Vec<u8>, number: u64) {
    match number {
        0..10 => out.push(b'0' + number as u8),
        10..100 => out.extend_from_slice(&[b'0' + (number / 10) as u8, b'0' + (number % 10) as u8]),
        _ => out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
    }
}

/// Appends `"[1,2,3]"`.
#[inline]
pub fn write_list(out: &mut Vec<u8>, numbers: impl Iterator<Item = usize>) {
    let mut separator = b'[';
    out.push(b'"');
    for number in numbers {
        out.push(std::mem::replace(&mut separator, b','));
        write_number(out, number as u64);
    }
    out.extend_from_slice(b"]\"");
}
