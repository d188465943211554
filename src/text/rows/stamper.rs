//! Printing a tile from its first code and its pattern, without moving the cursor.

use std::ops::Range;

use multiversion::multiversion;

use super::changes::Changes;
use super::page::{Page, Row};
use super::pattern::{Run, Tile};
use super::scalars::{Scalars, write_flag, write_number};
use super::streak::{self, Streak, count_up};
use crate::algebra::lanes::{self, Lanes};
use crate::codes::ideal::Shape;
use crate::codes::self_dual::check::{Equations, shapes_allow};
use crate::walk::cursor::Cursor;
use crate::walk::tracking::decimal::Decimal;

/// What the shapes of a run say about self-duality.
enum Verdict {
    Unknown,
    Never,
    Depends(Box<Watch>),
}

struct Watch {
    conditions: Equations,
    /// The first of the conditions in the syndromes.
    first: usize,
    /// The syndrome of each step that the run takes.
    steps: Vec<Lanes>,
}

#[derive(Default)]
pub struct Stamper {
    /// By run, for as long as the outer shapes stay.
    verdicts: Vec<Verdict>,
    /// The condition for self-duality that failed last.
    suspect: usize,
    shapes: Vec<Shape>,
    log_size: usize,
    index: Decimal,
    index_text: Vec<u8>,
    scalars: Vec<u8>,
    first_changes: Changes,
    start: Vec<Lanes>,
    a_starts: Vec<u32>,
    seam: Vec<u8>,
}

/// One tile to print. The cursor is on its first code.
pub struct Task<'a> {
    pub tile: &'a Tile,
    pub rows: Range<usize>,
    /// The columns after `self_dual`.
    pub more_scalars: &'a Scalars<'a>,
}

impl Stamper {
    /// To be called when the pattern, the page or the shapes under the cursor have changed.
    pub fn reset(&mut self, page: &mut Page, cursor: &Cursor, tile: &Tile) {
        page.forget_sides([tile.sides[0].len(), tile.sides[1].len()]);
        self.verdicts.clear();
        self.verdicts.resize_with(tile.runs.len(), || Verdict::Unknown);
        self.shapes.clear();
        self.shapes.extend(cursor.ideals().iter().map(|ideal| ideal.shape));
        self.log_size = cursor.log_size();
    }

    /// Returns the number of self-dual rows.
    pub fn write(&mut self, page: &mut Page, cursor: &mut Cursor, task: &Task<'_>) -> u64 {
        let (base, tile) = (cursor.family.base(), task.tile);
        self.index.clone_from(cursor.index());
        self.start.clone_from(&cursor.generators.follow(&cursor.walk.choice).a);
        for next in &tile.moves[1..=task.rows.start] {
            lanes::add(base, &mut self.start, &tile.steps[usize::from(next.step)].increase);
            self.index.add_scaled(&tile.steps[usize::from(next.step)].index_increase, 1);
        }
        page.set_a(&self.start, &mut self.first_changes);
        self.index_text.clear();
        self.index.write(&mut self.index_text);
        self.a_starts.clear();
        self.a_starts.resize(task.rows.end, 0);
        write_runs(self, page, cursor, task)
    }

    /// Prints the sides of a run, and judges its shapes, unless that has been done.
    #[inline(always)]
    fn enter(&mut self, page: &mut Page, cursor: &Cursor, task: &Task<'_>, number: usize) {
        if matches!(self.verdicts[number], Verdict::Unknown) {
            let run = &task.tile.runs[number];
            let log_size = self.log_size.wrapping_add_signed(run.log_size_increase);
            let to_judge = 2 * log_size == cursor.family.log_space() && !cursor.walk.is_self_dual();
            self.verdicts[number] = Verdict::Never;
            if to_judge || page.lacks(0, run.sides[0]) || page.lacks(1, run.sides[1]) {
                self.meet(page, cursor, task, number, to_judge);
            }
        }
    }

    #[inline(never)]
    fn meet(&mut self, page: &mut Page, cursor: &Cursor, task: &Task<'_>, number: usize, to_judge: bool) {
        let (tile, run, family) = (task.tile, &task.tile.runs[number], &cursor.family);
        tile.inner.iter().zip(&run.shapes).for_each(|(&i, &shape)| self.shapes[i] = shape);
        let polynomial = |side: usize, out: &mut Vec<Lanes>| {
            out.clone_from([&cursor.generators.g, &cursor.generators.h][side]);
            lanes::add(family.base(), out, &tile.sides[side][run.sides[side]]);
        };
        for side in 0..2 {
            if page.lacks(side, run.sides[side]) {
                polynomial(side, &mut self.start);
                let exponents = self.shapes.iter().map(|shape| if side == 0 { shape.l } else { shape.m });
                page.define(side, run.sides[side], exponents, &self.start);
            }
        }
        if to_judge && shapes_allow(family, |i| self.shapes[i]) {
            polynomial(0, &mut self.start);
            let conditions = Equations::new(family, &lanes::values(&self.start)[..family.list_len()]);
            self.verdicts[number] = Verdict::Depends(Box::new(Watch::new(conditions, self.suspect, tile, number)));
        }
    }

    #[inline(always)]
    fn format_scalars(&mut self, run: &Run, self_dual: bool, more: &[u8]) {
        self.scalars.clear();
        self.scalars.push(b',');
        write_number(&mut self.scalars, self.log_size.wrapping_add_signed(run.log_size_increase) as u64);
        self.scalars.push(b',');
        write_flag(&mut self.scalars, self_dual);
        if !more.is_empty() {
            self.scalars.extend_from_slice(more);
        }
    }
}

impl Watch {
    fn new(conditions: Equations, first: usize, tile: &Tile, run: usize) -> Self {
        let start = run.checked_sub(1).map_or(0, |previous| tile.runs[previous].end);
        let mut syndromes: Vec<Option<Lanes>> = vec![None; tile.steps.len()];
        for next in tile.moves.iter().take(tile.runs[run].end).skip(start + 1) {
            let step = usize::from(next.step);
            syndromes[step].get_or_insert_with(|| {
                conditions.syndrome_of_increase(first, lanes::values(&tile.steps[step].increase))
            });
        }
        Self { conditions, first, steps: syndromes.into_iter().map(Option::unwrap_or_default).collect() }
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn write_runs(stamper: &mut Stamper, page: &mut Page, cursor: &Cursor, task: &Task<'_>) -> u64 {
    let (base, tile, all_self_dual) = (cursor.family.base(), task.tile, cursor.walk.is_self_dual());
    let (mut row, mut self_dual_rows) = (task.rows.start, 0);
    let mut number = tile.runs.partition_point(|run| run.end <= row);
    let mut stretches = &task.more_scalars.stretches[..];
    while row < task.rows.end {
        stretches = &stretches[usize::from(row == stretches[0].end)..];
        number += usize::from(row == tile.runs[number].end);
        stamper.enter(page, cursor, task, number);
        let (run, next, is_first) = (&tile.runs[number], tile.moves[row], row == task.rows.start);
        if !is_first {
            let step = &tile.steps[usize::from(next.step)];
            lanes::add(base, &mut page.a, &step.increase);
            if all_self_dual {
                stamper.index.add_scaled(&step.index_increase, 1);
                stamper.index_text.clear();
                stamper.index.write(&mut stamper.index_text);
            } else if count_up(&mut stamper.index_text).is_none() {
                stamper.index_text.fill(b'0');
                stamper.index_text.insert(0, b'1');
            }
        }
        let self_dual = match &stamper.verdicts[number] {
            Verdict::Depends(watch) => watch
                .conditions
                .first_failing(lanes::values(&page.a), stamper.suspect)
                .map(|failing| stamper.suspect = failing)
                .is_none(),
            _ => all_self_dual,
        };
        stamper.format_scalars(run, self_dual, &task.more_scalars.text[stretches[0].text.clone()]);
        page.write(Row {
            index: &stamper.index_text,
            scalars: &stamper.scalars,
            sides: run.sides,
            changes: if is_first { &stamper.first_changes } else { &tile.steps[usize::from(next.step)].changes },
            twin: Some(stamper.a_starts[usize::from(next.twin)] as usize).filter(|&start| start > 0),
        });
        stamper.a_starts[row] = page.marks.a as u32;
        self_dual_rows += u64::from(self_dual);
        row += 1;

        let rows = row..run.end.min(stretches[0].end);
        if !self_dual && !rows.is_empty() {
            let syndrome = match &stamper.verdicts[number] {
                Verdict::Depends(watch) => {
                    Some((watch.conditions.syndrome(watch.first, lanes::values(&page.a)), &watch.steps[..]))
                }
                _ => None,
            };
            let (a_starts, seam) = (&mut stamper.a_starts[..], &mut stamper.seam);
            row = streak::write(page, Streak { base, tile, rows, a_starts, syndrome, seam });
            stamper.index_text.copy_from_slice(&page.text.as_slice()[page.marks.index..page.marks.scalars]);
        }
    }
    self_dual_rows
}
