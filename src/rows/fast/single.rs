//! Printing one row from the cursor.

use multiversion::multiversion;

use super::changes::Changes;
use super::halves::{Half, HalfSum, HalfVectors, Halves};
use super::page::observer::Observer;
use super::page::{HalvesKey, Page, Row};
use super::values::write_values;
use crate::error::Result;
use crate::listing::request::column::Column;
use crate::listing::request::selection::Selection;
use crate::listing::walk::cursor::Cursor;
use crate::progress::Progress;

/// Prints rows that follow no pattern.
pub struct SingleWriter<'a> {
    /// Those after the index.
    columns: &'a [Column],
    progress: &'a Progress,
    index: Vec<u8>,
    values: Vec<u8>,
    changes: Changes,
    halves: Halves<HalfVectors>,
    /// The row is like the first of a tile, so this is what its halves grow by.
    zero: HalfVectors,
}

impl<'a> SingleWriter<'a> {
    pub fn new(selection: &'a Selection, progress: &'a Progress) -> Self {
        let columns = &selection.columns[1..];
        Self {
            columns,
            progress,
            index: Vec::new(),
            values: Vec::new(),
            changes: Changes::new(),
            halves: Halves::default(),
            zero: HalfVectors::zero(selection.family()),
        }
    }

    /// Adds the row of the code under the cursor.
    #[inline]
    pub fn write(&mut self, page: &mut Page<impl Observer>, cursor: &mut Cursor) -> Result<()> {
        write(self, page, cursor)
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn write<O: Observer>(writer: &mut SingleWriter<'_>, page: &mut Page<O>, cursor: &mut Cursor) -> Result<()> {
    writer.index.clear();
    cursor.index().write(&mut writer.index);
    writer.values.clear();
    write_values(cursor, writer.columns, &mut writer.values, writer.progress)?;

    let code = cursor.packed();
    let key = HalvesKey { shapes: code.walk.choice().shapes_version(), pattern: None };
    if !page.has_halves_for(key) {
        page.begin_halves(key, Halves::both(1));
        for half in Half::BOTH {
            writer.halves[half].read(half, &code);
        }
    }
    page.set_a(code.lists.changing(code.walk.family()), &mut writer.changes);
    let sum = |half: Half| HalfSum { number: 0, first: &writer.halves[half], increases: &writer.zero };
    page.write_row::<false>(Row {
        index: &writer.index,
        values: &writer.values,
        halves: Halves { residue: sum(Half::Residue), torsion: sum(Half::Torsion) },
        changes: &writer.changes,
        increment: None,
        in_tile: None,
    });
    Ok(())
}
