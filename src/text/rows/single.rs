//! Printing one row from the cursor.

use multiversion::multiversion;

use super::changes::{Changes, changing_list};
use super::halves::{Half, Halves};
use super::page::{HalvesKey, Page, Row};
use super::values::write_values;
use crate::error::Result;
use crate::progress::Progress;
use crate::request::column::Column;
use crate::request::selection::Selection;
use crate::walk::cursor::{Cursor, Packed};

/// Prints rows that follow no pattern.
pub struct SingleWriter<'a> {
    /// Those after the index.
    columns: &'a [Column],
    progress: &'a Progress,
    index: Vec<u8>,
    values: Vec<u8>,
    changes: Changes,
}

impl<'a> SingleWriter<'a> {
    pub fn new(selection: &'a Selection, progress: &'a Progress) -> Self {
        let columns = &selection.columns[1..];
        Self { columns, progress, index: Vec::new(), values: Vec::new(), changes: Changes::new() }
    }

    /// Adds the row of the code under the cursor.
    #[inline]
    pub fn write(&mut self, page: &mut Page, cursor: &mut Cursor) -> Result<()> {
        write(self, page, cursor)
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn write(writer: &mut SingleWriter<'_>, page: &mut Page, cursor: &mut Cursor) -> Result<()> {
    writer.index.clear();
    cursor.index().write(&mut writer.index);
    writer.values.clear();
    write_values(cursor, writer.columns, &mut writer.values, writer.progress)?;

    let Packed { lists, walk } = cursor.packed();
    let key = HalvesKey { shapes: walk.choice().shapes_version(), pattern: None };
    if !page.has_halves_for(key) {
        page.begin_halves(key, Halves::both(1));
        for half in Half::BOTH {
            page.define_half(half, 0, walk.ideals().iter().map(|ideal| ideal.shape), half.of_lists(lists));
        }
    }
    page.set_a(changing_list(walk.family(), lists), &mut writer.changes);
    page.write_row(Row {
        index: &writer.index,
        values: &writer.values,
        halves: Halves::both(0),
        changes: &writer.changes,
        same_a_at: None,
    });
    Ok(())
}
