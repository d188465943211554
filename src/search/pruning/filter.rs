//! Testing one code against the conditions that its shapes leave open.

use crate::error::Result;
use crate::listing::request::column::Cost;
use crate::listing::request::condition::Condition;
use crate::listing::request::conditions::Conditions;
use crate::listing::request::value::Cell;
use crate::listing::walk::cursor::Cursor;
use crate::progress::Progress;

/// Which conditions are tested for a code whose shapes are not infeasible.
#[derive(Clone, Copy)]
pub enum Tests {
    All,
    BeforeSearches,
    Searches,
}

impl Tests {
    #[inline]
    pub fn include(self, condition: &Condition) -> bool {
        match condition.column.cost() {
            Cost::Shapes => false,
            Cost::Quick | Cost::Algebra => !matches!(self, Self::Searches),
            Cost::Search => !matches!(self, Self::BeforeSearches),
        }
    }
}

/// Whether the code under the cursor passes these `tests`. The prefix test must have allowed its shapes.
#[inline]
pub fn passes(conditions: &Conditions, cursor: &mut Cursor, tests: Tests, progress: &Progress) -> Result<bool> {
    for condition in conditions.all().iter().filter(|condition| tests.include(condition)) {
        let cell = match condition.column.weight() {
            Some(weight) => Cell::Number(cursor.distance_if_at_least(weight, conditions.floor(weight), progress)?),
            None => condition.column.cell(cursor, progress)?,
        };
        if !condition.accepts(cell) {
            return Ok(false);
        }
    }
    Ok(true)
}
